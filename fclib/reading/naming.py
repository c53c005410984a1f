"""A period that an argument names: written as in a file, and read by the series' own calendar."""

import datetime
import re
from typing import Any, Literal

import numpy as np
import pandas as pd

from fclib.reading.periods import Label, parse_label

Edge = Literal["start", "end"]
NUMBERED = re.compile(r"(\d{4})([:. ]?)(\d\d?)")  # may count months or quarters


def position(
    index: pd.Index, period: Any, name: str, edge: Edge = "end", dayfirst: bool | None = None
) -> int:
    """How many steps after the start of ``index`` a period lies, inside it or not.

    A longer period, such as a year of months, stands for its part at that ``edge``.
    """
    try:
        if not isinstance(index, pd.PeriodIndex):
            return int(str(period).removesuffix(".0")) - int(index[0])
        found = {reading.asfreq(index.freq, edge) for reading in _readings(index, period, dayfirst)}
        first, *others = sorted(found)
    except (TypeError, ValueError, OverflowError, AttributeError) as error:
        raise ValueError(f"{name}={period!r} is not a period like {str(index[0])!r}.") from error
    if others:
        raise ValueError(f"{name}={period!r} may be {first} or {others[0]}. Write one of those.")
    return int(first.ordinal - index[0].ordinal)


def _readings(index: pd.PeriodIndex, period: Any, dayfirst: bool | None) -> list[pd.Period]:
    """All that it could mean."""
    if isinstance(period, pd.Period):
        # pd.Period("2015Q4") is a calendar quarter, but may have been meant as a fiscal one.
        same_unit = period.freqstr == f"{index.freqstr[0]}-DEC"
        return [period, *(_readings(index, str(period), dayfirst) if same_unit else ())]
    if isinstance(period, datetime.date | np.datetime64):
        return [] if pd.isna(period) else [pd.Period(period, index.freq)]
    if isinstance(period, float):  # 2008.10 has lost its last digit
        return _readings(index, int(period), dayfirst) if period.is_integer() else []
    text, unit = str(period).strip(), index.freqstr.partition("-")[0]
    label = parse_label(text)
    if (parts := NUMBERED.fullmatch(text)) and unit in ("M", "Q"):
        year, number = int(parts[1]), int(parts[3])
        if parts[2] == ":" and unit == "M":
            label = parse_label(f"{year}M{number}")
        elif unit == "Q" and number <= 4 and label:
            quarter = _period(Label("quarterly", year, 3 * number - 2), index)
            return [quarter] if parts[2] == ":" else [quarter, _period(label, index)]
    if unit not in ("M", "Q", "Y") and (
        not label or (label.kind == "date" and not label.swappable)
    ):
        return [pd.Period(text)]  # days or hours, which no file holds
    if not label:  # a far-off year is still a period, if it is written as pandas writes it
        return [own] if str(own := pd.Period(text, index.freq)) == text else []
    labels = [label]
    if label.swappable:
        swapped = label._replace(month=label.day, day=label.month)
        labels = {True: [label], False: [swapped], None: [label, swapped]}[dayfirst]
    if label.year < 100:
        years = [y for y in range(index[0].year, index[-1].year + 2) if y % 100 == label.year]
        labels = [one._replace(year=year) for one in labels for year in years]
    return [_period(one, index) for one in labels if one.month <= 12]


def _period(label: Label, index: pd.PeriodIndex) -> pd.Period:
    """Years and quarters are the series' own, which may be fiscal ones."""
    year_end = index.freqstr.partition("-")[2] if index.freqstr[0] in "QY" else "DEC"
    if label.kind in ("annual", "quarterly"):
        frequency = f"{'Y' if label.kind == 'annual' else 'Q'}-{year_end}"
        return pd.Period(ordinal=label.ordinal(label.kind), freq=frequency)
    day = datetime.date(label.year, label.month, label.day)
    return pd.Period(day, "M" if label.kind == "monthly" else "D")
