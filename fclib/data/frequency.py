"""From months to quarters or years."""

from typing import Literal

import pandas as pd

from fclib.arguments import check_option
from fclib.reading.periods import FREQUENCIES, MONTHS_IN


def average(levels: pd.DataFrame, frequency: Literal["quarterly", "annual"]) -> pd.DataFrame:
    """The mean of each quarter or year. One that lacks any of its parts is a gap.

    >>> months = pd.period_range("2000-01", "2000-04", freq="M")
    >>> levels = pd.DataFrame({"USA": [1, 2, 3, 4]}, months)
    >>> average(levels, "quarterly")["USA"].tolist()
    [2.0, nan]
    """
    check_option("frequency", frequency, ("quarterly", "annual"))
    months = {code: MONTHS_IN[name] for name, code in FREQUENCIES.items()}
    own = months.get(levels.index.freqstr[0], 0) if isinstance(levels.index, pd.PeriodIndex) else 0
    if not 0 < own <= MONTHS_IN[frequency]:
        raise ValueError(f"levels needs an index of periods that are {frequency} or shorter.")
    groups = levels.groupby(levels.index.asfreq(FREQUENCIES[frequency]))
    return groups.mean().where(groups.count() == MONTHS_IN[frequency] // own)
