"""Checks on arguments: series, counts, ranges and options."""

from collections.abc import Collection
from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


def vector(values: ArrayLike, name: str, at_least: int = 1) -> np.ndarray:
    """One finite series as a float array."""
    array = np.asarray(values, dtype=float)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}. Pass one series at a time.")
    if len(array) < at_least:
        raise ValueError(f"{name} is too short: {len(array)} values, and {at_least} are needed.")
    if not np.isfinite(array).all():
        position = np.flatnonzero(~np.isfinite(array))[0]
        raise ValueError(f"{name} is missing or not finite at position {position}. Drop that row.")
    return array


def paired(first: ArrayLike, second: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Two series of forecast errors, which must refer to the same outcomes."""
    a, b = vector(first, "errors", 2), vector(second, "rival", 2)
    labelled = isinstance(first, pd.Series) and isinstance(second, pd.Series)
    if len(a) != len(b) or (labelled and not first.index.equals(second.index)):  # type: ignore[union-attr]
        raise ValueError(
            f"The two series of errors (lengths {len(a)} and {len(b)}) cover different periods. "
            "Compare forecasts of the same outcomes."
        )
    return a, b


def check_varies(values: np.ndarray, name: str) -> None:
    if np.ptp(values) == 0:
        raise ValueError(f"{name} is constant, and this needs values that vary.")


def check_horizon(horizon: int, observations: int) -> None:
    check_count("horizon", horizon, 1)
    if horizon >= observations:
        raise ValueError(
            f"horizon={horizon} is beyond the sample of {observations} forecasts. "
            "Use a shorter horizon or more forecasts."
        )


def check_option(name: str, value: object, options: Collection[object]) -> None:
    if value not in options:
        raise ValueError(f"Unknown {name} {value!r}. Choose from: {', '.join(map(str, options))}.")


def check_coverage(coverage: float) -> None:
    if not 0 < coverage < 1:
        raise ValueError(f"coverage must lie between 0 and 1, such as 0.9, not {coverage!r}.")


def check_count(name: str, value: object, at_least: int, optional: bool = False) -> None:
    if value is None and optional:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < at_least:
        raise ValueError(f"{name} must be a whole number of at least {at_least}, not {value!r}.")


def check_between(name: str, value: float, low: float, high: float) -> None:
    if not low < value < high:
        raise ValueError(f"{name} must lie between {low} and {high}, not {value!r}.")
