"""Run a backtest's tasks, in parallel if asked, and gather what they return."""

import warnings
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from fclib.backtesting.plan import Settings, plan
from fclib.backtesting.result import Backtest
from fclib.backtesting.worker import run_task


def backtest(
    y: pd.Series | pd.DataFrame,
    models: Mapping[str, Any],
    *,
    first_origin: Any,
    last_origin: Any = None,
    horizon: int = 1,
    window: int | None = None,
    paths: int = 10_000,
    coverage: Sequence[float] = (0.5, 0.75, 0.9),
    seed: int = 0,
    jobs: int = 1,
    progress: bool = True,
) -> Backtest:
    """Fit every model afresh at every origin, forecast, and score against what happened.

    Where a model raises ``FitError``, a random walk with drift forecasts in its place, with a
    warning. A fit that did not converge is used as it is. ``Backtest.problems`` counts both.

    Parameters
    ----------
    y
        (Log) levels, a column per series. Series may start and end in different periods.
    models
        The models, by the names that they are to have in the result. Any object serves whose
        ``fit(y, rng)`` returns one with a method ``forecast(horizon, paths, rng)``.
    first_origin, last_origin
        The last period of the first sample, and of the last. A year stands for its final period.
        By default origins go on while there is an outcome to score.
    horizon
        Forecast from 1 to this many steps ahead.
    window
        Fit to this many latest observations. By default the sample expands.
    paths
        Simulated paths for each forecast.
    coverage
        The central intervals to keep.
    seed
        With the series' name, the model's name and the origin, it fixes every random draw.
    jobs
        Worker processes; -1 for one a core. The result does not depend on it.
    progress
        Show a progress bar.

    Examples
    --------
    >>> from fclib import data, models
    >>> y = np.log(data.load("uk_gdp"))
    >>> run = backtest(y, {"AR": models.AR(1)}, first_origin="1980", horizon=2, progress=False)
    >>> run.wide("error").loc["gdp", 2].shape
    (10, 1)
    """
    if not isinstance(jobs, Integral) or jobs == 0:
        raise ValueError(f"jobs must be a number of workers, or -1 for one a core, not {jobs!r}.")
    settings = Settings(horizon, window, paths, tuple(np.atleast_1d(coverage).tolist()), seed)
    tasks = plan(y, models, first_origin, last_origin, settings)
    results = []
    total = sum(len(task.origins) for task in tasks)
    with tqdm(
        total=total, desc="backtest", unit=" origins", leave=False, disable=not progress
    ) as bar:
        finished = Parallel(n_jobs=jobs, return_as="generator")(map(delayed(run_task), tasks))
        for task, result in zip(tasks, finished, strict=True):
            results.append(result)
            bar.update(len(task.origins))
    table, fits = (pd.concat(parts, ignore_index=True) for parts in zip(*results, strict=True))
    failed = fits[fits["failure"] != ""]
    if len(failed):
        warnings.warn(
            f"{len(failed)} of {len(fits)} fits failed, and a random walk with drift stood in. "
            f"See .problems and .fits. The first: {failed['failure'].iloc[0]}",
            stacklevel=2,
        )
    return Backtest(table, fits)
