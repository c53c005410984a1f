"""Simulate the size and power of the tests whose errors overlap."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import signal

from fclib.evaluation import fluctuation, mincer_zarnowitz, model_confidence_set

rng = np.random.default_rng(0)


def overlapping(count: int, n: int, horizon: int) -> np.ndarray:
    """Independent series, each a moving sum of shocks as forecast errors are."""
    walks = rng.standard_normal((count, n + horizon)).cumsum(axis=1)
    return walks[:, horizon:] - walks[:, :-horizon]


def line(horizon: int, slope: float = 1, kernel: str = "auto") -> bool:
    forecast, error = overlapping(2, 200, horizon)
    return mincer_zarnowitz(slope * forecast + error, forecast, horizon, kernel=kernel).rejects()


def autoregression(horizon: int) -> bool:
    growth = signal.lfilter([1], [1, -0.5], rng.standard_normal(200 + horizon))
    level, forecast = growth.cumsum(), (1 - 0.5**horizon) * growth[:-horizon]
    return mincer_zarnowitz(level[horizon:] - level[:-horizon], forecast, horizon).rejects()


def windows(horizon: int, window: int = 60, since: int = 300, variance: str = "auto") -> bool:
    errors, rival = overlapping(2, 300, horizon)
    errors[since:] *= 0.4
    return fluctuation(errors, rival, horizon, window=window, variance=variance).rejects()


def drops(horizon: int, worst: float = 1, method: str = "auto") -> bool:
    errors = overlapping(8, 300, horizon).T * [*[1] * 7, worst]
    dropped = model_confidence_set(errors**2, horizon, draws=200, method=method) <= 0.1
    return dropped.any() if worst == 1 else dropped.iloc[-1]


CASES: dict[str, tuple[Callable[[int], bool], int]] = {
    "Mincer-Zarnowitz, 200 forecasts | Size": (line, 2000),
    "| Size, for the forecasts of an AR(1) with coefficient 0.5": (autoregression, 2000),
    '| Size with `kernel="bartlett"`': (partial(line, kernel="bartlett"), 2000),
    "| Power, if the slope is 0.5": (partial(line, slope=0.5), 1000),
    "| Power, if the slope is 0": (partial(line, slope=0), 1000),
    "Fluctuation, 300 forecasts | Size, in windows of 60": (windows, 2000),
    '| Size with `variance="window"`': (partial(windows, variance="window"), 200),
    "| Power in windows of 120, if one RMSE is 0.4 of the other": (
        partial(windows, window=120, since=0),
        1000,
    ),
    "| The same, if that is so in the second half only": (
        partial(windows, window=120, since=150),
        1000,
    ),
    "Model confidence set, 300 forecasts | Size, at 10%": (drops, 500),
    '| Size with `method="bootstrap"`': (partial(drops, method="bootstrap"), 200),
    "| Power to drop a model with twice the RMSE": (partial(drops, worst=2), 200),
}

if __name__ == "__main__":
    print("| Test | Case | 4 steps | 12 steps | Samples |\n|---|---|--:|--:|--:|")
    for label, (rejects, samples) in CASES.items():
        shares = [np.mean([rejects(horizon) for _ in range(samples)]) for horizon in (4, 12)]
        print(f"| {label} | {shares[0]:.0%} | {shares[1]:.0%} | {samples:,} |")
