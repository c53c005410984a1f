"""Check a model's series, and read its calendar."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fclib.arguments import HOLDS_DATES, as_floats
from fclib.models.common.errors import FitError
from fclib.reading.periods import parse_label

PERIODS_PER_YEAR = {"M": 12, "Q": 4, "Y": 1}
TIME_NAMES = ("ds", "date", "period", "time", "year", "month", "quarter")


def as_series(y: ArrayLike) -> pd.Series:
    """One finite series on consecutive periods, less any missing values at its ends."""
    if np.ndim(y) != 1:
        raise ValueError(f"y has shape {np.shape(y)}. Pass one series, such as y['USA'].")
    series = y if isinstance(y, pd.Series) else pd.Series(y)
    name = "y" if series.name is None else f"The series {series.name!r}"
    values = as_floats(series, name)
    _check_measures_something(series, name)
    present = np.flatnonzero(~np.isnan(values))
    if len(present) < 3:
        raise ValueError(f"{name} is too short: it has {len(present)} values. Pass a longer one.")
    kept = slice(present[0], present[-1] + 1)
    values, index = values[kept], _consecutive(series.index[kept], name)
    if np.isnan(values).any():
        raise ValueError(
            f"{name} has a gap at {index[np.isnan(values)][0]}. Fill it, or start after it "
            "(--start). If its file has a dash for zero, read it with dash='zero' (--dash zero)."
        )
    if np.isinf(values).any():
        raise ValueError(
            f"{name} is not finite at {index[np.isinf(values)][0]}. "
            "Correct the value; if it is the log of zero, model the series without logs."
        )
    if np.ptp(np.diff(values)) <= 1e-12 * np.abs(values).max():
        raise FitError(
            f"{name} is constant, or changes by a constant amount. A model needs one that varies."
        )
    return pd.Series(values, index, name=series.name, copy=True)  # pandas 2 would share them


def _check_measures_something(series: pd.Series, name: str) -> None:
    """Flags, and periods such as 200806, would pass for numbers."""
    if pd.api.types.infer_dtype(series) == "boolean":
        raise ValueError(f"{name} holds True and False. Leave it out, or use .astype(float).")
    if str(series.name).lower() not in TIME_NAMES:
        return
    labels = series.dropna()
    if len(labels) and labels.is_monotonic_increasing and all(map(parse_label, map(str, labels))):
        raise ValueError(f"{name} {HOLDS_DATES}")


def _consecutive(index: pd.Index, name: str) -> pd.Index:
    if isinstance(index, pd.DatetimeIndex):
        months = np.median(np.abs(np.diff(index.year * 12 + index.month)))
        frequencies = {1: "M", 3: "Q", 12: "Y"}
        if months not in frequencies:
            raise ValueError(
                f"The dates of {name} are not monthly, quarterly or annual. Use .to_period()."
            )
        index = index.to_period(frequencies[int(months)])
    if isinstance(index, pd.PeriodIndex):
        steps = np.diff(index.asi8)
    elif pd.api.types.is_integer_dtype(index):
        steps = np.diff(index)
    else:
        raise ValueError(
            f"{name} needs periods, dates or integers as its index. Use pd.PeriodIndex."
        )
    if (steps < 1).any():
        raise ValueError(
            f"{name} repeats a period or runs backwards after {index[:-1][steps < 1][0]}. "
            "Sort it, and keep one value a period."
        )
    if (steps > 1).any():
        raise ValueError(
            f"{name} has a gap after {index[:-1][steps > 1][0]}. Fill it, or start after it "
            "(--start)."
        )
    return index


def periods_per_year(index: pd.Index) -> int:
    """12 for months, 4 for quarters and 1 for anything else."""
    if not isinstance(index, pd.PeriodIndex):
        return 1
    return PERIODS_PER_YEAR.get(index.freqstr.split("-")[0], 1)


def seasonal_period(index: pd.Index) -> int:
    period = periods_per_year(index)
    if period == 1:
        raise ValueError(
            "A seasonal model needs quarterly or monthly data. Give the series such an index, as "
            "from pd.period_range."
        )
    return period


def seasons(index: pd.Index) -> np.ndarray:
    """Each period's place in its year, from 0."""
    period = periods_per_year(index)
    return index.asi8 % period if period > 1 else np.zeros(len(index), dtype=int)
