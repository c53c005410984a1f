"""The local linear trend, by the Kalman filter."""

from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy import optimize

from fclib.models.common.base import Fit, Model, dated
from fclib.models.common.forecast import Forecast
from fclib.models.common.uncertainty import likelihood_errors
from fclib.numerics.compile import in_place

GRID = np.pi / 2 * np.array([0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9])


@dataclass(frozen=True, kw_only=True)
class LocalLinearTrend(Model):
    r"""Harvey's (1989) trend whose level and slope both wander, by maximum likelihood.

    .. math:: y_t = \mu_t + \varepsilon_t, \qquad \mu_t = \mu_{t-1} + \beta_{t-1} + \eta_t, \qquad
              \beta_t = \beta_{t-1} + \zeta_t

    The first two observations fix the initial state. Forecasts are normal, with the variance

    .. math:: p_{11} + 2 h p_{12} + h^2 p_{22} + h \sigma_\eta^2
              + h (h - 1) (2h - 1) \sigma_\zeta^2 / 6 + \sigma_\varepsilon^2,

    where :math:`p` is the covariance of the last state. ``params`` holds the three standard
    deviations (``sigma_noise``, ``sigma_level``, ``sigma_slope``) and the last ``level`` and
    ``slope``.

    Parameters
    ----------
    fixed_slope
        Impose :math:`\sigma_\zeta = 0`.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("uk_gdp")["gdp"])
    >>> LocalLinearTrend(fixed_slope=True).fit(y).forecast(2).mean.round(1).tolist()
    [1278.5, 1280.3]
    """

    fixed_slope: bool = False

    def _shortest(self, index: pd.Index) -> int:
        return 10

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y = history.to_numpy(copy=True)
        unit = np.diff(y).std()
        standardised = (y - y[0]) / unit

        errors = np.empty(len(y) - 2)

        def loss(angles: np.ndarray) -> float:
            return -kalman_filter(standardised, angles, errors)[0] / len(y)

        grid = np.array(list(product(GRID, repeat=1 if self.fixed_slope else 2)))
        best = optimize.minimize(loss, min(grid, key=loss), method="SLSQP", tol=1e-13)
        loglik, scale, shares, state, covariance = kalman_filter(y, best.x, errors)
        names = ["sigma_noise", "sigma_level", "sigma_slope", "level", "slope"]
        sigmas = np.sqrt(scale * np.array(shares))
        state_covariance = scale * np.reshape(covariance, (2, 2))
        return LocalTrendFit(
            model=self,
            history=history,
            params=pd.Series([*sigmas, *state], names),
            loglik=loglik,
            residuals=dated(errors, history),
            converged=bool(best.success),
            _errors=partial(_standard_errors, y, sigmas, state_covariance),
            _state_covariance=state_covariance,
        )


def _standard_errors(y: np.ndarray, sigmas: np.ndarray, state_covariance: np.ndarray) -> np.ndarray:
    """The last state's are the filter's, which takes the variances as known."""
    errors, standardised = np.empty(len(y) - 2), (y - y[0]) / sigmas.max()

    def loglik(multiples: np.ndarray) -> float:
        noise, level, slope = trial = multiples * sigmas / sigmas.max()
        angles = np.arctan2([noise, slope], [level, np.hypot(noise, level)])
        at_best_scale, scale = kalman_filter(standardised, angles, errors)[:2]
        ratio = scale / (trial @ trial)
        return at_best_scale + len(errors) * (np.log(ratio) + 1 - ratio) / 2

    relative = likelihood_errors(loglik, np.ones(3), dict.fromkeys(range(3), (0.0,)))
    level, slope = np.sqrt(np.diag(state_covariance))
    observed = np.isnan(relative[0])  # without noise, the level is observed exactly
    return np.r_[sigmas * relative, np.nan if observed else level, slope]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LocalTrendFit(Fit):
    _state_covariance: np.ndarray

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        noise, level_shock, slope_shock, level, slope = self.params
        steps = np.arange(1, horizon + 1)
        state = np.column_stack([np.ones(horizon), steps])
        periods_since_shock = np.maximum(np.subtract.outer(steps, steps), 0)
        covariance = (
            state @ self._state_covariance @ state.T
            + level_shock**2 * np.minimum.outer(steps, steps)
            + slope_shock**2 * periods_since_shock @ periods_since_shock.T
            + noise**2 * np.eye(horizon)
        )
        return self._normal(level + slope * steps, covariance, paths, rng)


@in_place
def kalman_filter(y: np.ndarray, angles: np.ndarray, errors: np.ndarray) -> tuple:
    """Fill the one-step errors. The variances are given as angles, so that zero is no boundary.

    Returns the log likelihood at the best common scale, that scale, the shares of noise, level and
    slope in it, the last state, and its covariance before scaling.
    """
    first, second = np.sin(angles[0]), np.sin(angles[1]) if len(angles) > 1 else 0.0
    slope_shock = second * second
    noise = (1 - slope_shock) * (first * first)
    level_shock = (1 - slope_shock) * (1 - first * first)
    level, slope = y[1], y[1] - y[0]
    p11, p12, p22 = noise, noise, 2 * noise + level_shock + slope_shock
    n = len(y) - 2
    squares, log_variances, running = 0.0, 0.0, 1.0
    for t in range(n):
        level += slope
        p11, p12, p22 = p11 + 2 * p12 + p22 + level_shock, p12 + p22, p22 + slope_shock
        error, variance = y[t + 2] - level, p11 + noise
        level, slope = level + p11 / variance * error, slope + p12 / variance * error
        p11, p12, p22 = p11 * noise / variance, p12 * noise / variance, p22 - p12 * p12 / variance
        errors[t] = error
        squares += error * error / variance
        running *= variance
        if running > 1e100 or t == n - 1:  # one log per batch of terms is quicker
            log_variances, running = log_variances + np.log(running), 1.0
    scale = squares / n
    loglik = -0.5 * (n * (np.log(2 * np.pi * scale) + 1) + log_variances)
    return loglik, scale, (noise, level_shock, slope_shock), (level, slope), (p11, p12, p12, p22)
