"""Carry out one task. Paths are scored and dropped here, so memory does not grow with origins."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import ThreadpoolController

from fclib.backtesting.plan import Settings, Task
from fclib.backtesting.result import Backtest, bound_columns
from fclib.backtesting.storage import plain
from fclib.models import FitError, Forecast, Pool, RandomWalk
from fclib.models.pool import mix

FALLBACK = RandomWalk()
Report = dict[str, Any]


def run_task(task: Task) -> dict[str, Backtest]:
    """Each model's results."""
    series, settings = task.series, task.settings
    starts = [0 if settings.window is None else end + 1 - settings.window for end in task.origins]
    origins = [
        Origin(series.iloc[a : b + 1], settings) for a, b in zip(starts, task.origins, strict=True)
    ]
    scores: dict[str, list[dict[str, np.ndarray]]] = {name: [] for name in task.models}
    fits: dict[str, list[Report]] = {name: [] for name in task.models}
    # Threaded linear algebra adds in another order, and would make results depend on `jobs`.
    with _thread_pools().limit(limits=1):
        _fit_together(task.models, origins)
        for position in task.origins:
            origin = origins.pop(0)  # its paths go when the next one comes
            outcomes = series.to_numpy()[position + 1 : position + 1 + settings.horizon]
            for name, model in task.models.items():
                forecast, report = origin.forecast(name, model)
                key = {"series": series.name, "model": name, "origin": series.index[position]}
                fits[name].append(key | report)
                scores[name].append(_score(forecast, outcomes, settings))
    return {name: _gather(pd.DataFrame(fits[name]), scores[name]) for name in task.models}


def _fit_together(models: Mapping[str, Any], origins: list["Origin"]) -> None:
    """Let the models that can, a pool's members included, fit all the samples at once."""
    for name, model in models.items():
        if isinstance(model, Pool):
            _fit_together(model.members, origins)
        elif hasattr(model, "fit_many") and name not in origins[0].fits:
            histories = [origin.history.copy() for origin in origins]
            # After a failure each sample is fitted alone, so that only the bad ones fail.
            with suppress(FitError, np.linalg.LinAlgError):
                fits = model.fit_many(histories, [origin.streams(name)[0] for origin in origins])
                for origin, fit in zip(origins, fits, strict=True):
                    origin.fits[name] = model, fit


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


class Origin:
    """The forecasts from one sample. Each is made once, so that a pool can share its members'."""

    def __init__(self, history: pd.Series, settings: Settings) -> None:
        self.history, self.settings = history, settings
        self.fits: dict[str, tuple[Any, Any]] = {}  # models fitted in advance, and their fits
        self._made: dict[str, tuple[Any, tuple[Forecast, Report]]] = {}

    def forecast(self, name: str, model: Any) -> tuple[Forecast, Report]:
        if name not in self._made or self._made[name][0] != model:
            try:
                result = self._pool(model) if isinstance(model, Pool) else self._single(name, model)
            except Exception as error:
                where = f"{self.history.name!r} up to {self.history.index[-1]}"
                error.add_note(f"In model {name!r}, on {where}.")
                raise
            self._made[name] = model, result
        return self._made[name][1]

    def streams(self, name: str) -> list[np.random.Generator]:
        """Random streams for a fit and its forecast, from the seed and three names alone."""
        names = (self.history.name, name, self.history.index[-1])
        digest = hashlib.sha256("\0".join(map(str, names)).encode()).digest()
        return np.random.default_rng([self.settings.seed, int.from_bytes(digest)]).spawn(2)

    def _single(self, name: str, model: Any) -> tuple[Forecast, Report]:
        horizon, paths = self.settings.horizon, self.settings.paths
        fit_stream, path_stream = self.streams(name)
        try:
            fitted, fit = self.fits.get(name, (None, None))
            if fitted != model:
                fit = model.fit(self.history.copy(), rng=fit_stream)
            forecast = fit.forecast(horizon, paths=paths, rng=path_stream)
        except (FitError, np.linalg.LinAlgError) as error:
            forecast = FALLBACK.fit(self.history).forecast(horizon, paths, path_stream)
            return forecast, _report(forecast, False, str(error) or repr(error))
        if not isinstance(forecast, Forecast) or len(forecast.mean) != horizon:
            raise ValueError(
                f"forecast() must return a models.Forecast of {horizon} steps, "
                "made from paths of shape (paths, horizon)."
            )
        report = _report(forecast, getattr(fit, "converged", True))
        return forecast, report | {str(k): plain(v) for k, v in getattr(fit, "choices", {}).items()}

    def _pool(self, pool: Pool) -> tuple[Forecast, Report]:
        made = [self.forecast(name, model) for name, model in pool.members.items()]
        forecast = mix([forecast for forecast, _ in made])
        failures = [report["failure"] for _, report in made if report["failure"]]
        converged = all(report["converged"] for _, report in made)
        return forecast, _report(
            forecast, converged, f"In a member: {failures[0]}" if failures else ""
        )


def _report(forecast: Forecast, converged: bool, failure: str = "") -> Report:
    return {"converged": bool(converged), "failure": failure, "explosive_paths": forecast.explosive}


def _score(forecast: Forecast, outcomes: np.ndarray, settings: Settings) -> dict[str, np.ndarray]:
    steps = len(outcomes)
    mean, bounds = forecast.mean.to_numpy()[:steps], forecast.bounds(settings.coverage)[:steps]
    names = [name for coverage in settings.coverage for name in bound_columns(coverage)]
    return {
        "horizon": np.arange(1, steps + 1),
        "actual": outcomes,
        "mean": mean,
        "error": outcomes - mean,
        **forecast.scores(outcomes),
        **dict(zip(names, bounds.T, strict=True)),
    }


def _gather(fits: pd.DataFrame, scores: list[dict[str, np.ndarray]]) -> Backtest:
    rows = fits.index.repeat([len(score["horizon"]) for score in scores])
    table = fits.loc[rows, ["series", "model", "origin"]].reset_index(drop=True)
    for name in dict.fromkeys(name for score in scores for name in score):
        table[name] = np.concatenate([s.get(name, np.nan * s["horizon"]) for s in scores])
    table.insert(4, "target", table["origin"] + table["horizon"])
    return Backtest(table, fits)
