"""What the models that are linear in their shocks have in common."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import linalg

from fclib.arguments import check_option
from fclib.models.common.base import Fit, LaggedModel, resample
from fclib.models.common.forecast import Forecast

BATCH = 2048  # paths whose shocks stay in the processor's cache


@dataclass(frozen=True)
class LinearModel(LaggedModel):
    """A model whose future shocks are either resampled from its residuals or normal."""

    shocks: Literal["bootstrap", "normal"] = field(default="bootstrap", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("shocks", self.shocks, ("bootstrap", "normal"))

    def _resampled(self, residuals: np.ndarray) -> np.ndarray | None:
        return residuals - residuals.mean() if self.shocks == "bootstrap" else None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LinearFit(Fit):
    """A fit whose level follows y[t] = const + slope * (t - origin) + sum(a[j] y[t-j]) + shock.

    Each of const, slope and a may have a row per season, starting with the first one forecast.
    """

    _const: float | np.ndarray
    _slope: float | np.ndarray = 0.0
    _level_lags: np.ndarray
    _sigma: float
    _shocks: np.ndarray | None  # resampled; None for normal shocks

    def _disturbances(self, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """The expected errors of the equation, and how they depend on future shocks."""
        return np.zeros(horizon), np.eye(horizon)

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        # The next equations, stacked: weights @ (last values, future values) = drive + errors.
        lags = np.atleast_2d(self._level_lags)
        order = lags.shape[1]
        weights = np.zeros((horizon, order + horizon))
        for step in range(horizon):
            weights[step, step : step + order + 1] = np.r_[-lags[step % len(lags), ::-1], 1]
        expected, mixing = self._disturbances(horizon)
        drive = np.resize(self._const, horizon) + expected
        drive += np.resize(self._slope, horizon) * np.arange(1, horizon + 1)
        drive -= weights[:, :order] @ self.history.to_numpy()[len(self.history) - order :]
        solution = linalg.solve_triangular(weights[:, order:], np.c_[drive, mixing], lower=True)
        mean, impact = solution[:, 0], solution[:, 1:]
        if self._shocks is None:
            return self._normal(mean, self._sigma**2 * impact @ impact.T, paths, rng)
        levels, picks = np.empty((horizon, paths)), resample(self._shocks, (horizon, paths), rng)
        for first in range(0, paths, BATCH):
            batch = np.s_[:, first : first + BATCH]
            np.add(impact @ self._shocks.take(picks[batch]), mean[:, None], out=levels[batch])
        return self._simulated(levels, mean)


def integrate(lags: np.ndarray, *differences: int) -> np.ndarray:
    """The lag coefficients of the level, from those of its differences over these spans."""
    polynomial = np.r_[1, -lags]
    for span in differences:
        polynomial = np.convolve(polynomial, np.r_[1, np.zeros(span - 1), -1])
    return -polynomial[1:]
