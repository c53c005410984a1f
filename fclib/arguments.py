"""Checks on arguments: series, counts, ranges and options."""

from collections.abc import Collection
from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

# Far above any real use, and below what would exhaust a computer or never end.
LIMITS = {
    "horizon": 10_000,
    "paths": 10_000_000,
    "draws": 1_000_000,
    "burn_in": 1_000_000,
    "starts": 10_000,
    "hits": 20_000,
    **dict.fromkeys(("lags", "max_lags", "span", "max_span", "delay", "max_delay"), 1_000),
    **dict.fromkeys(("intervals", "jobs"), 1_000),
}
MOST_VALUES = 250_000_000  # in one forecast's paths: 2 GB
DATES = ("datetime64", "datetime", "date", "timedelta64", "timedelta", "time", "period")
HOLDS_DATES = "holds dates, not numbers. Make them the index, with .set_index()."


def as_floats(values: ArrayLike, name: str) -> np.ndarray:
    """Numbers as floats. NumPy would make numbers of dates too, and drop an imaginary part."""
    flat = values if isinstance(values, pd.Series) else np.ravel(values)
    if isinstance(flat.dtype, pd.CategoricalDtype):
        flat = flat.astype(object)
    kind = pd.api.types.infer_dtype(flat)
    if kind in DATES:
        raise ValueError(f"{name} {HOLDS_DATES}")
    try:
        if kind == "complex":
            raise TypeError("it has complex ones")
        if isinstance(values, pd.Series):
            return values.to_numpy(dtype=float, na_value=np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{name} must hold numbers only ({error}). Labels and dates belong in the index."
        ) from error


def vector(values: ArrayLike, name: str, at_least: int = 1) -> np.ndarray:
    """One finite series as a float array."""
    array = as_floats(values, name)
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
    if int(value) > LIMITS.get(name, np.inf):
        raise ValueError(f"{name} may be at most {LIMITS[name]:,}, not {value:,}. Use fewer.")


def check_forecast_size(horizon: int, paths: int) -> None:
    check_count("horizon", horizon, 1)
    check_count("paths", paths, 2)
    if int(horizon) * int(paths) > MOST_VALUES:
        raise ValueError(
            f"paths times horizon may be at most {MOST_VALUES:,}, not {paths:,} times {horizon:,}. "
            "Use fewer paths."
        )


def check_between(name: str, value: float, low: float, high: float) -> None:
    if not low < value < high:
        raise ValueError(f"{name} must lie between {low} and {high}, not {value!r}.")
