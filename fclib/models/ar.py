"""The autoregression in growth rates."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from fclib.models.common.base import Fit, ar_params, dated
from fclib.models.common.linear import LinearFit, LinearModel, integrate
from fclib.models.common.uncertainty import regression_errors
from fclib.numerics.regression import lagged, least_squares, running_ssr


@dataclass(frozen=True)
class AR(LinearModel):
    r"""An autoregression in first differences, by least squares.

    .. math:: \Delta y_t = c + \phi_1 \Delta y_{t-1} + \dots + \phi_p \Delta y_{t-p} + \varepsilon_t

    Parameters
    ----------
    lags
        Fixes :math:`p`.
    max_lags
        Selects :math:`p`, from 0 up, by :math:`\text{BIC} = T \ln \hat\sigma^2 + (p + 1) \ln T`.
        All orders are fitted to the sample that the largest leaves. With neither argument the
        largest is a year of lags, and at least 2.
    shocks
        Draw future shocks from the residuals, or take them as normal. The mean is exact in both
        cases, and the estimates are treated as known.

    Examples
    --------
    >>> from fclib import data
    >>> y = np.log(data.load("uk_gdp")["gdp"])
    >>> AR(lags=1).fit(y).params.index.tolist()
    ['const', 'lag1', 'sigma']
    """

    def _shortest(self, index: pd.Index) -> int:
        return 2 * self._orders(index)[-1] + 5

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        design, growth = select_order(history, self._orders(history.index))
        ols = least_squares(design, growth)
        return LinearFit(
            model=self,
            history=history,
            params=pd.Series(ar_params(ols.coefficients, ols.sigma)),
            loglik=ols.loglik,
            residuals=dated(ols.residuals, history),
            choices={"lags": design.shape[1] - 1},
            _errors=partial(regression_errors, design, ols),
            _const=ols.coefficients[0],
            _level_lags=integrate(ols.coefficients[1:], 1),
            _sigma=ols.sigma,
            _shocks=self._resampled(ols.residuals),
        )


def select_order(history: pd.Series, orders: range) -> tuple[np.ndarray, np.ndarray]:
    """The regressors of the autoregression with the least BIC, and the growth that they explain."""
    design, growth = lagged(np.diff(history.to_numpy()), orders[-1])
    n, ssr = len(growth), running_ssr(design, growth)[-1]
    with np.errstate(divide="ignore"):  # an exact fit has log 0; estimation refuses it later
        lags = min(orders, key=lambda p: n * np.log(ssr[p]) + p * np.log(n))
    return design[:, : lags + 1], growth
