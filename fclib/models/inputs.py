"""Checks on what a model is given: its series and its settings."""

from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Seed = int | np.random.Generator | np.random.SeedSequence | None
PERIODS_PER_YEAR = {"M": 12, "Q": 4, "Y": 1}


class FitError(ValueError):
    """The data are valid, but the model cannot be estimated on them or its forecast explodes."""


def as_series(y: ArrayLike) -> pd.Series:
    """One finite series on consecutive periods, less any missing values at its ends."""
    if np.ndim(y) != 1:
        raise ValueError(f"y has shape {np.shape(y)}. Pass one series, such as y['USA'].")
    series = pd.Series(y)
    name = "y" if series.name is None else f"The series {series.name!r}"
    try:
        values = series.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers only ({error}).") from error
    present = np.flatnonzero(~np.isnan(values))
    if len(present) < 3:
        raise ValueError(f"{name} is too short: it has {len(present)} values. Pass a longer one.")
    kept = slice(present[0], present[-1] + 1)
    values, index = values[kept], _consecutive(series.index[kept], name)
    if np.isnan(values).any():
        raise ValueError(
            f"{name} has a gap at {index[np.isnan(values)][0]}. Fill it, or start after it."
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
    return pd.Series(values, index, name=series.name)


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
            f"{name} has a gap after {index[:-1][steps > 1][0]}. Fill it, or start after it."
        )
    return index


def periods_per_year(index: pd.Index) -> int:
    """12 for months, 4 for quarters and 1 for anything else."""
    if not isinstance(index, pd.PeriodIndex):
        return 1
    return PERIODS_PER_YEAR.get(index.freqstr.split("-")[0], 1)


def check_count(name: str, value: object, at_least: int, optional: bool = False) -> None:
    if value is None and optional:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < at_least:
        raise ValueError(f"{name} must be a whole number of at least {at_least}, not {value!r}.")


def check_between(name: str, value: float, low: float, high: float) -> None:
    if not low < value < high:
        raise ValueError(f"{name} must lie between {low} and {high}, not {value!r}.")
