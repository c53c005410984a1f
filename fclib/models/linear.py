"""Forecasts of the models that are linear in their shocks."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from fclib.models.base import Fit
from fclib.models.forecast import Forecast


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LinearFit(Fit):
    """A fit whose level follows y[t] = const + slope * (t - origin) + sum(a[j] y[t-j]) + shock."""

    _const: float
    _slope: float = 0.0
    _level_lags: np.ndarray
    _sigma: float
    _shocks: np.ndarray | None  # resampled; None for normal shocks

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        drive = self._const + self._slope * np.arange(1, horizon + 1)
        mean = iterate(self._level_lags, self.history.to_numpy(), drive)
        response = iterate(self._level_lags, np.zeros(len(self._level_lags)), np.eye(horizon)[0])
        impact = np.tril(linalg.toeplitz(response))
        if self._shocks is None:
            return self._normal(mean, self._sigma**2 * impact @ impact.T, paths, rng)
        levels = impact @ rng.choice(self._shocks, (horizon, paths))
        levels += mean[:, None]
        return self._simulated(levels, mean)


def iterate(lags: np.ndarray, past: np.ndarray, drive: np.ndarray) -> np.ndarray:
    """Continue x[t] = drive[t] + sum(lags[j] x[t-1-j]) from the end of ``past``."""
    order = len(lags)
    values = np.concatenate([past[len(past) - order :], drive])
    for t in range(len(drive)):
        values[order + t] += values[t : order + t] @ lags[::-1]
    return values[order:]


def integrate(growth_lags: np.ndarray) -> np.ndarray:
    """The lag coefficients of the level, from those of its first difference."""
    return -np.convolve(np.r_[1, -growth_lags], [1, -1])[1:]
