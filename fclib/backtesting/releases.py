"""A table of vintages: what was published when, and what came of each forecast."""

import re
from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
import pandas as pd

from fclib.models.common.series import as_series
from fclib.reading.periods import parse_label

Outcome = Literal["first", "latest"] | int
# A date after a series' code: ALFRED's INDPRO_20020115, or the Philadelphia Fed's IPT02M1.
CODED = re.compile(r"[a-z]\w*?(?:_(\d{8})|(\d\d)([mq]\d\d?))", re.IGNORECASE)


class Releases:
    """The vintages of one series, in order of publication."""

    def __init__(self, table: pd.DataFrame, name: Hashable) -> None:
        vintages = sorted(_dated(table, name), key=lambda vintage: vintage[0])
        dates, self.labels, self.series = zip(*vintages, strict=True)
        if (repeated := pd.Index(dates).duplicated()).any():
            raise ValueError(
                f"Two vintages have the date of {self.labels[repeated.argmax()]!r}. Keep one, or "
                "label them by their days of publication."
            )
        self.months = np.array([12 * year + month for year, month, _ in dates])
        self.starts = np.array([_number(series.index[0]) for series in self.series])
        self.ends = self.starts + [len(series) - 1 for series in self.series]
        self.values = [series.to_numpy() for series in self.series]

    def advances(self) -> np.ndarray:
        """The vintages that end later than all before them."""
        return np.flatnonzero(np.r_[True, self.ends[1:] > np.maximum.accumulate(self.ends)[:-1]])

    def outcomes(self, vintage: int, horizon: int, outcome: Outcome) -> np.ndarray:
        """What followed a vintage's last period, on its own base, as far as that is published."""
        origin, found = self.ends[vintage], []
        for target in range(origin + 1, origin + 1 + horizon):
            holders = np.flatnonzero((self.starts <= origin) & (target <= self.ends))
            if len(holders) and not isinstance(outcome, str):
                holders = holders[self.months[holders] >= self.months[holders[0]] + outcome]
            if not len(holders):
                break
            judge = holders[-1 if outcome == "latest" else 0]
            then, later = self.values[judge][np.array([origin, target]) - self.starts[judge]]
            # In this order, a level that was never revised comes back to the last digit.
            found.append(later + (self.values[vintage][-1] - then))
        return np.array(found)


def _dated(table: pd.DataFrame, name: Hashable) -> list[tuple[tuple[int, ...], Any, pd.Series]]:
    if not isinstance(table, pd.DataFrame) or not table.notna().any(axis=None):
        raise ValueError(
            "vintages must be a DataFrame of log levels, with a row per period and a column per "
            "date of publication. For a file, pass np.log(fclib.data.read(path))."
        )
    vintages = []
    for label, column in table.dropna(axis="columns", how="all").items():
        try:
            series = as_series(column.rename(name))
        except ValueError as error:
            raise ValueError(f"In the vintage {label!r}: {error}") from error
        vintages.append((_published(label, series.index[-1]), label, series))
    return vintages


def _published(label: Any, last: Any) -> tuple[int, ...]:
    """The year, month and day in the label of a vintage that ends in the period ``last``."""
    if isinstance(label, pd.Period):
        return label.start_time.timetuple()[:3]
    text = str(label).strip()
    date = parse_label(text)
    if not date and (coded := CODED.fullmatch(text)) and isinstance(last, pd.Period):
        year = last.year - 50 + (int(coded[2] or 0) - last.year + 50) % 100  # the nearest century
        date = parse_label(coded[1] or f"{year}{coded[3]}")
    if not date or date.swappable or date.year < 100:
        raise ValueError(
            f"The column {label!r} is not a plain date of publication. Label each vintage like "
            "2002-01 or 2002-01-15."
        )
    latest_month = date.month + {"annual": 11, "quarterly": 2}.get(date.kind, 0)
    if isinstance(last, pd.Period) and (date.year, latest_month) < _first_month(last):
        raise ValueError(
            f"The vintage {label!r} has a value for {last}, which had not begun. Remove any "
            "forecasts from it; or, if the periods are in the columns, transpose the table."
        )
    return date.year, date.month, date.day


def _first_month(period: pd.Period) -> tuple[int, int]:
    month = period.asfreq("M", "start")
    return month.year, month.month


def _number(period: Any) -> int:
    return int(getattr(period, "ordinal", period))
