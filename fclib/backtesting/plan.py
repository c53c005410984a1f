"""Check a backtest's arguments, and cut its work into tasks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fclib.arguments import check_count, check_coverage, check_forecast_size
from fclib.backtesting.frames import each_series
from fclib.models import Model
from fclib.models.pool import leaves
from fclib.models.series import as_series
from fclib.models.settings import check_models
from fclib.numerics.lanes import WIDTH
from fclib.reading.naming import position

ORIGINS_PER_TASK = WIDTH  # enough to fill the samplers' lanes


@dataclass(frozen=True)
class Settings:
    horizon: int
    window: int | None
    paths: int
    coverage: tuple[float, ...]
    seed: int

    def __post_init__(self) -> None:
        check_forecast_size(self.horizon, self.paths)
        check_count("window", self.window, 3, optional=True)
        check_count("intervals", len(self.coverage), 0)
        check_count("seed", self.seed, 0)
        for coverage in self.coverage:
            check_coverage(coverage)


@dataclass(frozen=True)
class Task:
    """All models on one series, from a few origins, given as positions in the series."""

    series: pd.Series
    origins: range
    models: Mapping[str, Any]
    settings: Settings


def plan(
    y: pd.Series | pd.DataFrame,
    models: Mapping[str, Any],
    first_origin: Any,
    last_origin: Any,
    settings: Settings,
) -> list[Task]:
    check_models("models", models)
    tasks = []
    for series in _checked_series(y):
        origins = _origins(series, first_origin, last_origin, settings)
        for model in leaves(models):
            _check_first_sample(series, origins[0], model, settings.window)
        tasks += [
            Task(series, origins[start : start + ORIGINS_PER_TASK], models, settings)
            for start in range(0, len(origins), ORIGINS_PER_TASK)
        ]
    return tasks


def _checked_series(y: pd.Series | pd.DataFrame) -> list[pd.Series]:
    first, *others = map(as_series, each_series(y).values())
    for other in others:
        if other.index.dtype != first.index.dtype:
            raise ValueError(
                f"The series {first.name!r} and {other.name!r} differ in frequency. Give each "
                "frequency a backtest of its own."
            )
    return [first, *others]


def _origins(series: pd.Series, first_origin: Any, last_origin: Any, settings: Settings) -> range:
    index = series.index
    sample = f"{series.name!r}, which runs from {index[0]} to {index[-1]}"
    first = position(index, first_origin, "first_origin")
    last = len(index) if last_origin is None else position(index, last_origin, "last_origin")
    if not 0 <= first < len(index):
        raise ValueError(f"first_origin={first_origin} is outside {sample}. Choose one inside.")
    if last < first:
        raise ValueError(f"last_origin={last_origin} is before first_origin={first_origin}.")
    if first + settings.horizon >= len(index):
        raise ValueError(
            f"horizon={settings.horizon} from {index[first]} is beyond the sample of {sample}. "
            "Use a shorter horizon or an earlier first_origin."
        )
    if first + 1 < (settings.window or 0):
        raise ValueError(
            f"window={settings.window} is longer than the {first + 1} observations of "
            f"{series.name!r} up to {index[first]}. Use a shorter window or a later first_origin."
        )
    return range(first, min(last, len(index) - 2) + 1)


def _check_first_sample(series: pd.Series, origin: int, model: Any, window: int | None) -> None:
    """Refuse at once a design that could only give stand-ins."""
    size = window or origin + 1
    if isinstance(model, Model) and size < (needed := model.shortest(series.index)):
        raise ValueError(
            f"The sample of {series.name!r} up to {series.index[origin]} is too short for {model}: "
            f"it has {size} observations, and {needed} are needed. Use a "
            f"{'longer window' if window else 'later first_origin'} or a smaller model."
        )
