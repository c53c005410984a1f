"""Run the contest, and forecast what comes next."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fclib.backtesting import Backtest, backtest, forecast_ahead
from fclib.backtesting.frames import one_series
from fclib.backtesting.result import bound_columns
from fclib.comparison.design import design, stretch
from fclib.comparison.entrants import entrants, is_seasonal
from fclib.comparison.result import Comparison
from fclib.comparison.scoring import COVERAGE, score
from fclib.models import Combination, Forecast, Pool
from fclib.models.common.series import as_series

PATHS = 4000


def compare(
    levels: pd.Series | pd.DataFrame,
    models: Iterable[str] | Mapping[str, Any] | None = None,
    *,
    horizon: int | None = None,
    seasonal: bool | None = None,
    log: bool | None = None,
    without: Any = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Comparison:
    """Race models on one series, rank them, forecast from its end, and recommend a forecast.

    The origins are the last two fifths of the sample, and at most 128. Models see the series in
    units of its typical change, so that the priors of Bayesian ones are weak whatever its units.

    Parameters
    ----------
    levels
        One series in its own units, not in logs. It may be a long frame, as for :func:`backtest`.
    models
        Class names, or models by name as for :func:`backtest`. By default, those that suit the
        series and its length.
    horizon
        By default a year, or three for annual data. Steps that the series is too short to test
        are forecast all the same, with a caution.
    seasonal
        Whether to use seasonal models. By default a test decides.
    log
        Whether to model the logarithm. By default, if every value is positive.
    without
        A period such as ``2020``, or a first and a last. Forecasts that span any of it are not
        scored. The models still see it.
    seed, jobs, scheduler, progress
        As in :func:`backtest`.

    Examples
    --------
    >>> from fclib import data
    >>> result = compare(data.load("uk_gdp"), ["RandomWalk", "AR"], progress=False)
    >>> result.forecasts["period"].astype(str).unique().tolist()
    ['1992', '1993', '1994']
    """
    series = as_series(one_series(levels) if isinstance(levels, pd.DataFrame) else levels)
    series = series.rename("y" if series.name is None else series.name)
    positive = bool((series > 0).all())
    if log and not positive:
        raise ValueError(
            "The series has zeros or negative values, so it has no logs. Leave log= out."
        )
    log = positive if log is None else log
    y = 100 * np.log(series) if log else series
    horizon, tested, first = design(y.index, horizon)
    unscored = stretch(y.index, first, without)
    adjust = seasonal is None or bool(seasonal)
    seasonal = is_seasonal(y) if seasonal is None else seasonal
    if isinstance(models, Mapping):
        chosen, too_long = dict(models), list[str]()
    else:
        names = [name.strip() for name in models.split(",")] if isinstance(models, str) else models
        chosen, too_long = entrants(y.iloc[: first + 1], seasonal, names, adjust)

    unit = y.iloc[: first + 1].diff().std()
    if unit <= 1e-9 * y.diff().std():  # the first sample is flat, but for rounding
        unit = y.diff().std()
    chosen = {
        name: _with_log_scale(model, 100 / unit if log else None) for name, model in chosen.items()
    }
    run = backtest(
        y / unit,
        chosen,
        first_origin=y.index[first],
        horizon=tested,
        paths=PATHS,
        coverage=COVERAGE,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
    )
    run = _in_units(run.without(*unscored) if unscored else run, unit)
    ahead = forecast_ahead(y / unit, chosen, horizon, PATHS, seed)
    forecasts = pd.concat([_forecast(y, name, *made, unit, log) for name, made in ahead.items()])
    notes = [
        "Models see 100 times the log of the series, so errors are in per cent."
        if log
        else (
            "No logs are taken"
            if positive
            else "The series has zeros or negative values, so no logs are taken"
        )
        + ", and errors are in its own units.",
        f"It is treated as {'seasonal' if seasonal else 'not seasonal'}.",
        *([f"It is too short for {', '.join(too_long)}."] if too_long else []),
    ]
    if unscored:
        span = " to ".join(map(str, dict.fromkeys(unscored)))
        notes.append(f"Forecasts that span {span} are not scored, but the models see those data.")
    elif without is not None:
        notes.append("The stretch to leave out lies outside the test, so it changes nothing.")
    forecasts = forecasts.reset_index(drop=True)
    return Comparison(series, run, score(run), forecasts, tuple(notes), _average(chosen))


def _with_log_scale(model: Any, log_scale: float | None) -> Any:
    """The model, with ``log_scale`` set on any ``Combination`` in it."""
    if type(model) is Pool:
        return Pool(
            {name: _with_log_scale(member, log_scale) for name, member in model.members.items()}
        )
    return replace(model, log_scale=log_scale) if isinstance(model, Combination) else model


def _average(chosen: Mapping[str, Any]) -> tuple[str, str] | None:
    """The name and kind of the first combination or, failing that, of the first pool."""
    for kind in (Combination, Pool):
        for name, model in chosen.items():
            if isinstance(model, kind):
                return name, kind.__name__
    return None


def _in_units(run: Backtest, unit: float) -> Backtest:
    table = run.table.copy()
    table[table.filter(regex="^(actual|mean|error|crps|lower_.*|upper_.*)$").columns] *= unit
    table[table.filter(like="log_score").columns] += np.log(unit)
    return replace(run, table=table)


def _forecast(
    y: pd.Series, name: str, forecast: Forecast, failure: str, unit: float, log: bool
) -> pd.DataFrame:
    """A model's forecasts from the end of the series, in the series' own units."""

    def restore(values: Any) -> np.ndarray:
        return np.exp(unit * np.asarray(values) / 100) if log else unit * np.asarray(values)

    columns = {
        "series": y.name,
        "model": name,
        "horizon": np.arange(1, len(forecast.mean) + 1),
        "period": [y.index[-1] + step for step in range(1, len(forecast.mean) + 1)],
        "mean": restore(forecast.paths).mean(axis=0) if log else restore(forecast.mean),
        "median": restore(forecast.quantile(0.5)),
    }
    for coverage in COVERAGE:
        columns |= zip(bound_columns(coverage), restore(forecast.interval(coverage)).T, strict=True)
    note = f"A random walk stood in. {failure}" if failure else ""
    return pd.DataFrame(columns | {"note": note})
