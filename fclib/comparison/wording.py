"""The recommendation and its limits, in words for a reader who is no forecaster."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fclib.backtesting import Backtest
from fclib.comparison.design import LEAST_OUTCOMES
from fclib.comparison.scoring import dominant_shocks

PERIOD_NAMES = {"M": "month", "Q": "quarter", "Y": "year"}
WHY = {
    "Combination": "It takes the middle of several simple forecasts, some of which carry the trend "
    "on in full while others let it fade. We prefer it to "
    "whichever model did best in the past, because such a lead is often luck and does not last.",
    "Pool": "It pools the forecasts of other models. We prefer it to whichever of them did best in "
    "the past, because such a lead is often luck and does not last.",
    "leader": "It did best in the past among the models that you chose. Such a lead is often luck, "
    "so an average of several models is usually safer.",
    "alone": "It is the only model that was run.",
}


def outlook(levels: pd.Series, coming: pd.DataFrame) -> str:
    """The first and last forecasts, with their 90% intervals, beside the latest value."""
    places = decimals(coming)
    shown = f"z,.{max(places, 0)}f"

    def expected(period: Any) -> str:
        row = coming.loc[period]
        lower, median, upper = (round(row[c], places) for c in ("lower_90", "median", "upper_90"))
        return f"{median:{shown}} in {period} (between {lower:{shown}} and {upper:{shown}})"

    ends = " and ".join(map(expected, coming.index[[0, -1]].unique()))
    return (
        f"The latest value is {levels.iloc[-1]:{shown}}, in {levels.index[-1]}. Expect about "
        f"{ends}. Ranges like these are meant to hold nine outcomes in ten."
    )


def decimals(coming: pd.DataFrame) -> int:
    """Enough to show the narrowest interval's width to two figures: -3 means thousands."""
    width = (coming["upper_90"] - coming["lower_90"]).min()
    return int(np.clip(1 - np.floor(np.log10(width)), -15, 12)) if 0 < width < np.inf else 2


def reason(name: str, kind: str, ranking: pd.DataFrame, run: Backtest) -> str:
    """Why ``name`` is recommended, and how it did in the backtest."""
    why = f"We recommend {name}. {WHY[kind]}"
    tested = _tested_periods(run)
    if tested < LEAST_OUTCOMES:
        return why
    rows, leader = ranking.reset_index().set_index("model"), ranking["model"].iloc[0]
    own, horizons = rows.loc[name], run.table["horizon"].nunique()
    record = f"Tried on {_count(tested, run)} of the past, "
    if name != leader:
        gap = own["relative RMSE"] / rows.loc[leader, "relative RMSE"] - 1
        beaten = horizons - int(own["horizons in MCS"])
        record += (
            f"it ranked {own['rank']:.0f} of {len(rows)}, with errors "
            f"{'under 1%' if gap < 0.01 else format(gap, '.0%')} larger than those of the leader, "
            f"{leader}. "
        ) + (
            f"At {beaten} of the {horizons} distances ahead it was beaten by more than chance "
            f"would explain, so look at the forecast of {leader} as well. Its"
            if beaten
            else "That gap could be chance. Its"
        )
    else:
        record += (
            f"it was the most accurate of {len(rows)} models, and its" if len(rows) > 1 else "its"
        )
    return f"{why} {record} ranges held {own['90% coverage']:.0%} of outcomes."


def cautions(run: Backtest, leader: str, coming: pd.DataFrame) -> list[str]:
    """What could not be tested, and what the ranking hangs on."""
    said, tested = [], _tested_periods(run)
    if tested < LEAST_OUTCOMES:
        said.append(
            f"The models could be tried on only {_count(tested, run)} of the past. That is too few "
            "to rank them or to check their ranges, so take the forecast as a rough guide."
        )
    if (reach := run.table["horizon"].max()) < len(coming):
        said.append(
            f"There are too few data to test forecasts more than {_count(reach, run)} ahead. Those "
            f"from {coming.index[reach]} on are untested, and so are their ranges."
        )
    if few := dominant_shocks(run):
        verdict = (
            f"{leader} leads without them too, but the scores say little of calmer times."
            if few.leader == leader
            else f"They decide the ranking: without them {few.leader} leads, and not {leader}."
        )
        first, last = few.periods[0], few.periods[-1]
        said.append(
            f"The surprises of {_listed(few.periods)}, just {len(few.periods)} of the "
            f"{_count(tested, run)} tested, make up {few.share:.0%} of the squared errors one step "
            f"ahead. {verdict} To leave a stretch out of the scoring, use without= (--without "
            f"{first}{f' {last}' if first < last <= first + tested // 4 else ''})."
        )
    if note := coming["note"].iloc[0]:
        said.append(f"The recommended model failed on the whole series. {note}")
    return said


def _tested_periods(run: Backtest) -> int:
    return run.table["target"].nunique()


def _count(number: int, run: Backtest) -> str:
    code = getattr(run.table["target"].iloc[0], "freqstr", " ")[0]
    return f"{number} {PERIOD_NAMES.get(code, 'period')}{'s' * (int(number) != 1)}"


def _listed(items: Sequence[Any]) -> str:
    *rest, last = map(str, items)
    return f"{', '.join(rest)} and {last}" if rest else last
