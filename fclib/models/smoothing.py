"""Damped exponential smoothing and the Theta method, estimated by statsmodels."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz

from fclib.models.common.base import Fit, Model, dated
from fclib.models.common.errors import FitError
from fclib.models.common.forecast import Forecast
from fclib.models.common.libraries import quietly, standardise
from fclib.models.common.series import seasonal_period
from fclib.models.common.uncertainty import likelihood_errors
from fclib.numerics.regression import Regression

MOST_STEPS = 1000  # of the optimiser


class Smoothed(NamedTuple):
    """An ETS model's estimates, less the initial state; its last state; and its errors."""

    weights: np.ndarray
    state: np.ndarray
    residuals: np.ndarray
    converged: bool
    standard_errors: Callable[[], np.ndarray]  # of the weights, the state and sigma


@dataclass(frozen=True, kw_only=True)
class Smoother(Model):
    seasonal: bool = False

    def _shortest(self, index: pd.Index) -> int:
        return 2 * seasonal_period(index) + 4 if self.seasonal else 8

    def _adjust(self, history: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        """The series less its seasonal pattern, and that pattern in the coming year."""
        y = history.to_numpy()
        if not self.seasonal:
            return y, np.zeros(1)
        from statsmodels.tsa.seasonal import seasonal_decompose  # slow to load

        period = seasonal_period(history.index)
        pattern = seasonal_decompose(y, period=period).seasonal
        if np.ptp(np.diff(y - pattern)) <= 1e-9 * np.ptp(y):
            raise FitError("The series is exactly a line and seasons. A model needs some noise.")
        return y - pattern, pattern[-period:]


@dataclass(frozen=True, kw_only=True)
class DampedTrend(Smoother):
    r"""Gardner and McKenzie's (1985) exponential smoothing, whose trend dies away.

    .. math:: y_t = \ell_{t-1} + \phi b_{t-1} + \varepsilon_t, \qquad
              \ell_t = \ell_{t-1} + \phi b_{t-1} + \alpha \varepsilon_t, \qquad
              b_t = \phi b_{t-1} + \beta \varepsilon_t

    statsmodels' ``ETSModel`` estimates it, with :math:`\phi` between 0.8 and 0.98. Forecasts are
    normal, with a variance corrected for degrees of freedom. ``params`` holds ``alpha``, ``beta``,
    ``phi``, ``sigma`` and the last ``level`` and ``slope``.

    Parameters
    ----------
    seasonal
        Take out a fixed seasonal pattern, by classical decomposition, and add it to the forecast.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("uk_gdp")["gdp"])
    >>> growth = DampedTrend().fit(y).forecast(20).mean.diff()
    >>> bool(abs(growth["2011"]) < abs(growth["1993"]))
    True
    """

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y, pattern = self._adjust(history)
        ets = _smooth(y, damped_trend=True)
        (alpha, beta, phi), (level, slope) = ets.weights, ets.state
        params = {"alpha": alpha, "beta": beta, "phi": phi, "level": level, "slope": slope}
        return _as_fit(self, history, params, ets, pattern, estimated=5)


@dataclass(frozen=True, kw_only=True)
class Theta(Smoother):
    r"""Assimakopoulos and Nikolopoulos's (2000) method: simple smoothing, plus half the trend.

    .. math:: \hat y_{T+h} = \ell_T + \frac{b}{2} \left(h - 1 + \frac{1 - (1 - \alpha)^T}{\alpha}
              \right)

    This is Hyndman and Billah's (2003) form. :math:`\ell_T` is the last level from statsmodels'
    simple exponential smoothing, and :math:`b` the slope of a least-squares line. Forecasts are
    normal, with the variance :math:`\sigma^2 (1 + (h - 1) \alpha^2)`, corrected for degrees of
    freedom. (statsmodels' ``ThetaModel`` has :math:`1 + (1 - \alpha)^2` for :math:`\alpha^2`, which
    makes the intervals of a noisy series far too wide.) ``params`` holds ``alpha``, ``sigma``,
    ``slope``, which is :math:`b / 2`, and ``level``, the forecast's value at :math:`h = 0`.

    Parameters
    ----------
    seasonal
        As in :class:`DampedTrend`.

    Examples
    --------
    >>> Theta().fit([0, 2, 5, 6, 8, 9, 12, 14]).forecast(2).mean.round().tolist()
    [15.0, 16.0]
    """

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y, pattern = self._adjust(history)
        ets = _smooth(y, damped_trend=False)
        alpha, slope = ets.weights[0], np.polyfit(np.arange(len(y)), y, 1)[0] / 2
        lag = (1 - (1 - alpha) ** len(y)) / alpha - 1  # of the smoothed level behind the trend
        params = {"alpha": alpha, "level": ets.state[0] + slope * lag, "slope": slope}
        return _as_fit(self, history, params, ets, pattern, estimated=2)


def _smooth(y: np.ndarray, damped_trend: bool) -> Smoothed:
    unit = np.diff(y).std()
    z = standardise(y - y[0], unit)
    model, params, converged = _estimate(z.tobytes(), damped_trend)
    fitted, states = model.smooth(params, return_raw=True)
    state = unit * states[-1]
    state[0] += y[0]
    residuals = unit * (z - fitted)
    errors = partial(_standard_errors, model, params, residuals)
    return Smoothed(params[: -len(state)], state, residuals, converged, errors)


@lru_cache(maxsize=4)  # a combination and its rivals smooth the same sample in turn
def _estimate(sample: bytes, damped_trend: bool) -> tuple[Any, np.ndarray, bool]:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel  # slow to load

    z = np.frombuffer(sample).copy()
    # statsmodels starts at alpha = 0.1, far from the optimum for most economic series.
    start = [0.7, 0.07, 0.95, 0, z[-1] / len(z)] if damped_trend else [0.7, 0]
    steps: list[Any] = []

    def note(step: Any) -> None:  # SciPy is slow to read the signature of a bare steps.append
        steps.append(step)

    with quietly():
        model = ETSModel(z, trend="add" if damped_trend else None, damped_trend=damped_trend)
        # The full results would cost a Hessian.
        params = model.fit(start, MOST_STEPS, disp=False, callback=note, return_params=True)
    return model, params, len(steps) < MOST_STEPS


def _standard_errors(model: Any, params: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """The last level and slope get none, for they are worked out and not estimated."""
    bounds = {0: (0, 1), 1: (0, params[0]), 2: (0.8, 0.98)} if model.damped_trend else {0: (0, 1)}
    weights = likelihood_errors(model.loglike, params, bounds)[: len(bounds)]
    return np.r_[weights, np.nan, np.nan, np.sqrt(np.mean(residuals**2) / (2 * len(residuals)))]


def _as_fit(
    model: Model,
    history: pd.Series,
    params: dict[str, float],
    ets: Smoothed,
    pattern: np.ndarray,
    estimated: int,
) -> Fit:
    errors = Regression(np.empty(0), ets.residuals)
    freedom = len(history) - estimated - (len(pattern) - 1)
    return SmoothingFit(
        model=model,
        history=history,
        params=pd.Series(params | {"sigma": errors.sigma}),
        loglik=errors.loglik,
        residuals=dated(ets.residuals, history),
        converged=ets.converged,
        _errors=ets.standard_errors,
        _pattern=pattern,
        _variance=ets.residuals @ ets.residuals / freedom,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SmoothingFit(Fit):
    _pattern: np.ndarray
    _variance: float

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        p = {"beta": 0.0, "phi": 1.0} | self.params.to_dict()
        trend = np.cumsum(p["phi"] ** np.arange(1, horizon + 1))
        mean = p["level"] + p["slope"] * trend + np.resize(self._pattern, horizon)
        responses = np.tril(toeplitz(np.r_[1, p["alpha"] + p["beta"] * trend[:-1]]))
        return self._normal(mean, self._variance * responses @ responses.T, paths, rng)
