"""A straight line, with autoregressive deviations from it."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
from scipy import linalg

from fclib.arguments import check_count
from fclib.models.common.base import Fit, LaggedModel, dated, lag_names
from fclib.models.common.linear import LinearFit
from fclib.models.common.uncertainty import regression_errors
from fclib.numerics.regression import Regression, lagged, least_squares


@dataclass(frozen=True)
class TrendAR(LaggedModel):
    r"""The trend-stationary model, with normal plug-in intervals.

    .. math:: y_t = c + \gamma t + u_t, \qquad
              u_t = \phi_1 u_{t-1} + \dots + \phi_p u_{t-p} + \varepsilon_t

    The line is fitted first (:math:`t = 0` at the first observation), and then the autoregression
    to the deviations from it.

    Parameters
    ----------
    lags, max_lags
        As in :class:`AR`.
    correction_window
        Correct the intercept (Clements and Hendry, 1996): add the mean of this many latest
        residuals to the equation at every step ahead. Intervals move, and keep their width.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("uk_gdp")["gdp"])
    >>> TrendAR(lags=2).fit(y).forecast(2).mean.round(1).tolist()
    [1276.0, 1276.2]
    """

    correction_window: int | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("correction_window", self.correction_window, 1, optional=True)

    def _shortest(self, index: pd.Index) -> int:
        lags = self._orders(index)[-1]
        return lags + max(lags + 5, self.correction_window or 0)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        time = np.arange(len(history))
        trend = np.column_stack([np.ones(len(time)), time])
        line = least_squares(trend, history.to_numpy())
        orders = self._orders(history.index)
        design, deviations = lagged(line.residuals, orders[-1])
        ols = min(
            (least_squares(design[:, 1 : lags + 1], deviations) for lags in orders),
            key=lambda fit: len(fit.coefficients) * np.log(len(deviations)) - 2 * fit.loglik,
        )
        (const, slope), phi = line.coefficients, ols.coefficients
        window = self.correction_window
        correction = ols.residuals[-window:].mean() if window else 0.0
        line_at_lags = const + slope * (time[-1] - np.arange(len(phi) + 1))
        return LinearFit(
            model=self,
            history=history,
            params=pd.Series(
                [const, slope, *phi, ols.sigma], ["const", "trend", *lag_names(len(phi)), "sigma"]
            ),
            loglik=ols.loglik,
            residuals=dated(ols.residuals, history),
            choices={"lags": len(phi)} | ({"correction": correction} if window else {}),
            _errors=partial(_standard_errors, trend, design[:, 1 : len(phi) + 1], ols),
            _const=np.r_[1, -phi] @ line_at_lags + correction,
            _slope=slope * (1 - phi.sum()),
            _level_lags=phi,
            _sigma=ols.sigma,
            _shocks=None,
        )


def _standard_errors(trend: np.ndarray, past: np.ndarray, ols: Regression) -> np.ndarray:
    """The line's allow for the autocorrelation around it, and are NaN unless that dies away."""
    from statsmodels.tsa.arima_process import ArmaProcess  # slow to load

    deviations, line = ArmaProcess(np.r_[1, -ols.coefficients]), np.full(2, np.nan)
    if deviations.isstationary:
        weights = np.linalg.pinv(trend).T
        spread = weights * linalg.matmul_toeplitz(deviations.acovf(len(trend)), weights)
        line = ols.sigma * np.sqrt(spread.sum(axis=0))
    return np.r_[line, regression_errors(past, ols)]
