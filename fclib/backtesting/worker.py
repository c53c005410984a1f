"""Carry out one task. Paths are scored and dropped here, so memory does not grow with origins."""

import hashlib
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import ThreadpoolController

from fclib.backtesting.plan import Settings, Task
from fclib.backtesting.result import bound_columns
from fclib.models import FitError, Forecast, RandomWalk

FALLBACK = RandomWalk()


def run_task(task: Task) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The task's rows of the table of forecasts, and of the table of fits."""
    series, settings = task.series, task.settings
    scores, fits = [], []
    # Threaded linear algebra adds in another order, and would make results depend on `jobs`.
    with _thread_pools().limit(limits=1):
        for origin in task.origins:
            start = 0 if settings.window is None else origin + 1 - settings.window
            outcomes = series.to_numpy()[origin + 1 : origin + 1 + settings.horizon]
            for name, model in task.models.items():
                history = series.iloc[start : origin + 1]
                key = {"series": series.name, "model": name, "origin": series.index[origin]}
                try:
                    forecast, report = _forecast(model, history, settings, key)
                except Exception as error:
                    error.add_note(f"In model {name!r}, on {series.name!r} up to {key['origin']}.")
                    raise
                fits.append(key | report)
                scores.append(_score(forecast, outcomes, settings))
    fit_table = pd.DataFrame(fits)
    return _score_table(fit_table, scores), fit_table


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def _streams(seed: int, key: dict[str, Any]) -> list[np.random.Generator]:
    """Random streams for a fit and its forecast, which depend on nothing but the seed and key."""
    digest = hashlib.sha256("\0".join(map(str, key.values())).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest)]).spawn(2)


def _forecast(
    model: Any, history: pd.Series, settings: Settings, key: dict[str, Any]
) -> tuple[Forecast, dict[str, Any]]:
    fit_stream, path_stream = _streams(settings.seed, key)
    try:
        fit = model.fit(history, rng=fit_stream)
        forecast = fit.forecast(settings.horizon, paths=settings.paths, rng=path_stream)
    except (FitError, np.linalg.LinAlgError) as error:
        forecast = FALLBACK.fit(history).forecast(settings.horizon, settings.paths, path_stream)
        return forecast, {
            "converged": False,
            "failure": str(error) or repr(error),
            "explosive_paths": 0,
        }
    if not isinstance(forecast, Forecast) or len(forecast.mean) != settings.horizon:
        raise ValueError(
            f"forecast() must return a models.Forecast of {settings.horizon} steps, "
            "made from paths of shape (paths, horizon)."
        )
    report = {
        "converged": getattr(fit, "converged", True),
        "failure": "",
        "explosive_paths": forecast.explosive,
    }
    return forecast, report | getattr(fit, "choices", {})


def _score(forecast: Forecast, outcomes: np.ndarray, settings: Settings) -> dict[str, np.ndarray]:
    steps = len(outcomes)
    mean, bounds = forecast.mean.to_numpy()[:steps], forecast._bounds(settings.coverage)[:steps]
    names = [name for coverage in settings.coverage for name in bound_columns(coverage)]
    return {
        "horizon": np.arange(1, steps + 1),
        "actual": outcomes,
        "mean": mean,
        "error": outcomes - mean,
        **forecast._scores(outcomes),
        **dict(zip(names, bounds.T, strict=True)),
    }


def _score_table(fits: pd.DataFrame, scores: list[dict[str, np.ndarray]]) -> pd.DataFrame:
    rows = fits.index.repeat([len(score["horizon"]) for score in scores])
    table = fits.loc[rows, ["series", "model", "origin"]].reset_index(drop=True)
    table = table.assign(**{name: np.concatenate([s[name] for s in scores]) for name in scores[0]})
    table.insert(4, "target", table["origin"] + table["horizon"])
    return table
