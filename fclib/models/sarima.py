"""The seasonal ARIMA model, with an exact likelihood for its moving average."""

from dataclasses import dataclass, field
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import scipy  # scipy.signal is slow to load, and this way it waits until it is used
from scipy import optimize

from fclib.models.common.base import Fit, dated, lag_names
from fclib.models.common.linear import LinearFit, LinearModel, integrate
from fclib.models.common.series import seasonal_period
from fclib.models.common.specification import Candidate, affordable, choose, observations_for
from fclib.models.common.uncertainty import likelihood_errors
from fclib.numerics.moving_average import banded_factor, profile_loss, whiten
from fclib.numerics.regression import lagged, least_squares

GRID = np.array(list(product((-0.95, -0.6, -0.2, 0.2, 0.6), (-0.9, -0.5, 0.0))))
LIMIT = 0.9999  # keeps the moving average invertible


@dataclass(frozen=True)
class SARIMA(LinearModel):
    r"""First and seasonal differences, with a free autoregression and two moving-average terms.

    .. math:: \phi(L) (1 - L)(1 - L^S) y_t = c + (1 + \theta_1 L)(1 + \theta_S L^S) \varepsilon_t

    The likelihood is conditional on the values that serve as lags, and exact in the moving average,
    whose coefficients (``ma`` and ``seasonal_ma``) are often close to -1. ``SARIMA(0,
    constant=False)`` is Box and Jenkins's airline model.

    Parameters
    ----------
    lags, max_lags, shocks
        As in :class:`SeasonalAR`.
    constant
        Include :math:`c`, which makes the trend quadratic.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"])
    >>> SARIMA(0, constant=False).fit(y).params[["ma", "seasonal_ma"]].round(1).tolist()
    [0.5, -0.7]
    """

    constant: bool = field(default=True, kw_only=True)

    def _shortest(self, index: pd.Index) -> int:
        orders = self._orders(index)
        return 2 * seasonal_period(index) + 1 + orders[-1] + observations_for(orders[0] + 3)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        period, orders = seasonal_period(history.index), self._orders(history.index)
        growth = np.diff(history.to_numpy())
        design, target = lagged(growth[period:] - growth[:-period], orders[-1])
        chosen, choices = choose(
            lambda lags: _estimate(lags, design[:, 1 - self.constant : lags + 1], target, period),
            affordable(orders, lambda lags: lags + 3, len(target)),
            history.index,
        )
        coefficients, theta, converged = chosen.estimate
        sigma = float(np.sqrt(np.mean(chosen.residuals**2)))
        names = ["const"] * self.constant + lag_names(chosen.lags) + ["ma", "seasonal_ma", "sigma"]
        estimates = np.r_[coefficients, theta, sigma]
        used = design[:, 1 - self.constant : chosen.lags + 1]
        return SARIMAFit(
            model=self,
            history=history,
            params=pd.Series(estimates, names),
            loglik=chosen.loglik,
            residuals=dated(chosen.residuals, history),
            choices=choices,
            converged=converged,
            _errors=partial(_standard_errors, used, target, period, estimates),
            _const=coefficients[0] if self.constant else 0.0,
            _level_lags=integrate(coefficients[int(self.constant) :], 1, period),
            _sigma=sigma,
            _shocks=self._resampled(chosen.residuals),
            _theta=theta,
        )


def _estimate(
    lags: int, design: np.ndarray, target: np.ndarray, period: int
) -> Candidate[tuple[np.ndarray, np.ndarray, bool]]:
    """Given the moving average the rest is generalised least squares, so search over that alone."""
    variables = np.ascontiguousarray(np.c_[design, target])
    standardised = variables / np.maximum(np.linalg.norm(variables, axis=0), 1e-300)
    losses = [profile_loss(theta, standardised, period) for theta in GRID]
    if not np.isfinite(losses).all():
        raise np.linalg.LinAlgError("the regressors are collinear")
    best = optimize.minimize(
        profile_loss,
        GRID[np.argmin(losses)],
        args=(standardised, period),
        method="SLSQP",
        bounds=[(-LIMIT, LIMIT)] * 2,
        tol=1e-12,
    )
    factor = banded_factor(best.x, period, len(target))
    white, _ = whiten(factor, variables)
    gls = least_squares(white[:, :-1], white[:, -1])

    def gradient() -> np.ndarray:
        shifts = [np.r_[np.zeros(lag - 1), 1] for lag in (1, period)]
        by_theta = [
            scipy.signal.lfilter(np.r_[0, shift], np.r_[1, theta * shift], gls.residuals)
            for theta, shift in zip(best.x, shifts, strict=True)
        ]
        return np.column_stack([white[:, :-1], *by_theta])

    loglik = gls.loglik - np.log(factor[:, 0]).sum()
    estimate = (gls.coefficients, best.x, bool(best.success))
    return Candidate(lags, loglik, design.shape[1] + 2, gls.residuals, gradient, estimate)


def _standard_errors(
    design: np.ndarray, target: np.ndarray, period: int, estimates: np.ndarray
) -> np.ndarray:
    (n, k), sigma = design.shape, estimates[-1]
    units = np.r_[sigma / np.sqrt(np.mean(design**2, axis=0)), 1, 1, sigma]

    def loglik(scaled: np.ndarray) -> float:
        errors = (target - design @ (scaled * units)[:k]) / (sigma * scaled[-1])
        white, log_determinant = whiten(banded_factor(scaled[k:-1], period, n), errors[:, None])
        return -n * np.log(scaled[-1]) - log_determinant - np.sum(white**2) / 2

    bounds = dict.fromkeys((k, k + 1), (-LIMIT, LIMIT))
    return units * likelihood_errors(loglik, estimates / units, bounds)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SARIMAFit(LinearFit):
    _theta: np.ndarray

    def _disturbances(self, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        n = len(self.residuals)
        factor = banded_factor(self._theta, seasonal_period(self.history.index), n + horizon)
        weights = np.zeros((horizon, n + horizon))
        for step, row in enumerate(factor[n:]):
            weights[step, n + step + 1 - len(row) : n + step + 1] = row[::-1]
        return weights[:, :n] @ self.residuals.to_numpy(), weights[:, n:]
