"""Run the contest, and forecast what comes next."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fclib import evaluation
from fclib.arguments import check_count
from fclib.backtesting import Backtest, backtest, forecast_ahead
from fclib.backtesting.frames import one_series
from fclib.backtesting.result import bound_columns
from fclib.comparison.entrants import entrants, is_seasonal
from fclib.comparison.result import COVERAGE, Comparison
from fclib.models import Forecast
from fclib.models.series import as_series, periods_per_year

MOST_ORIGINS, LEAST_OUTCOMES, LEAST_WINDOW = 128, 8, 10
PATHS = 4000


def compare(
    levels: pd.Series | pd.DataFrame,
    models: Iterable[str] | Mapping[str, Any] | None = None,
    *,
    horizon: int | None = None,
    seasonal: bool | None = None,
    log: bool | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Comparison:
    """Race models on one series, rank them, and forecast from its end.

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
        By default a year, or three for annual data.
    seasonal
        Whether to use seasonal models. By default a test decides.
    log
        Whether to model the logarithm. By default, if every value is positive.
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
    horizon, first = _design(y, horizon)
    seasonal = is_seasonal(y) if seasonal is None else seasonal
    if isinstance(models, Mapping):
        chosen, too_long = dict(models), list[str]()
    else:
        names = [name.strip() for name in models.split(",")] if isinstance(models, str) else models
        chosen, too_long = entrants(y.iloc[: first + 1], seasonal, names)

    unit = y.iloc[: first + 1].diff().std()
    if unit <= 1e-9 * y.diff().std():  # the first sample is flat, but for rounding
        unit = y.diff().std()
    run = backtest(
        y / unit,
        chosen,
        first_origin=y.index[first],
        horizon=horizon,
        paths=PATHS,
        coverage=COVERAGE,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
    )
    run = _in_units(run, unit)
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
    return Comparison(series, run, _scores(run), forecasts.reset_index(drop=True), tuple(notes))


def _design(y: pd.Series, horizon: int | None) -> tuple[int, int]:
    """The horizon, and the position of the first origin."""
    check_count("horizon", horizon, 1, optional=True)
    longest = min(len(y) - LEAST_WINDOW - LEAST_OUTCOMES + 1, len(y) // 2)
    if longest < 1:
        raise ValueError(
            f"The series is too short: it has {len(y)} observations, and a contest needs "
            f"{LEAST_WINDOW + LEAST_OUTCOMES}."
        )
    if horizon is None:
        horizon = min(max(periods_per_year(y.index), 3), longest, max(len(y) // 6, 1))
    if horizon > longest:
        raise ValueError(
            f"horizon={horizon} is beyond what {len(y)} observations can test. Use {longest} at "
            "most."
        )
    origins = max(min(2 * len(y) // 5, MOST_ORIGINS), horizon + LEAST_OUTCOMES - 1)
    return horizon, len(y) - 1 - origins


def _in_units(run: Backtest, unit: float) -> Backtest:
    table = run.table.copy()
    table[table.filter(regex="^(actual|mean|error|crps|lower_.*|upper_.*)$").columns] *= unit
    table[table.filter(like="log_score").columns] += np.log(unit)
    return replace(run, table=table)


def _scores(run: Backtest) -> pd.DataFrame:
    scores = run.accuracy().drop(columns="log_score").droplevel("series")
    for coverage in COVERAGE:
        held = run.hits(coverage).groupby("horizon").mean()
        scores[f"coverage_{100 * coverage:g}"] = held.T.stack()
    squares = (run.wide("error") ** 2).groupby("horizon")
    pvalues = {
        h: evaluation.model_confidence_set(loss, min(h, len(loss) // 2)) for h, loss in squares
    }
    scores["mcs_pvalue"] = pd.DataFrame(pvalues).stack()
    return scores.reset_index()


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
