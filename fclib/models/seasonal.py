"""Autoregressions with a fixed seasonal pattern, or with seasonal unit roots."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from fclib.arguments import check_option
from fclib.models.common.base import Fit, dated, lag_names
from fclib.models.common.linear import LinearFit, LinearModel, integrate
from fclib.models.common.series import seasonal_period, seasons
from fclib.models.common.specification import Candidate, affordable, choose, observations_for
from fclib.models.common.uncertainty import regression_errors
from fclib.numerics.regression import Regression, lagged, least_squares


@dataclass(frozen=True)
class SeasonalAR(LinearModel):
    r"""An autoregression for unadjusted data, with :math:`S` = 4 or 12 seasons read from the index.

    .. math::

        \texttt{"fixed"}: \quad \phi(L) (y_t - y_{t-1}) &= \delta_{s(t)} + \varepsilon_t \\
        \texttt{"unit\_root"}: \quad \phi(L) (y_t - y_{t-S}) &= c + \varepsilon_t

    Parameters
    ----------
    lags, shocks
        As in :class:`AR`.
    max_lags
        Selects the order with the least BIC among those that pass, at 5%, the LM test for residual
        autocorrelation at lags 1 to :math:`S + 1`. If none passes, the least BIC is taken and
        ``choices["autocorrelated"]`` is 1. Orders whose parameters exceed two thirds of the
        observations are not tried, and singular ones are counted in ``choices["singular_orders"]``.
    seasonality
        Seasonal dummies, or seasonal differences.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"])
    >>> SeasonalAR(lags=0, seasonality="unit_root").fit(y).params.round(2).to_dict()
    {'const': 3.43, 'sigma': 5.3}
    """

    seasonality: Literal["fixed", "unit_root"] = field(default="fixed", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("seasonality", self.seasonality, ("fixed", "unit_root"))

    def _shortest(self, index: pd.Index) -> int:
        period, orders = seasonal_period(index), self._orders(index)
        lost, intercepts = (1, period) if self.seasonality == "fixed" else (period, 1)
        return lost + orders[-1] + observations_for(intercepts + orders[0])

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y, period, orders = (
            history.to_numpy(),
            seasonal_period(history.index),
            self._orders(history.index),
        )
        difference, count = (1, period) if self.seasonality == "fixed" else (period, 1)
        design, target = lagged(y[difference:] - y[:-difference], orders[-1])
        season = seasons(history.index)[-len(target) :] % count
        design = np.hstack([np.eye(count)[season], design[:, 1:]])
        chosen, choices = choose(
            lambda lags: regression_candidate(lags, design[:, : count + lags], target),
            affordable(orders, lambda lags: count + lags, len(target)),
            history.index,
        )
        ols = chosen.estimate
        intercepts, phi = np.split(ols.coefficients, [count])
        names = [f"season{s + 1}" for s in range(count)] if count > 1 else ["const"]
        return LinearFit(
            model=self,
            history=history,
            params=pd.Series(
                [*ols.coefficients, ols.sigma], [*names, *lag_names(len(phi)), "sigma"]
            ),
            loglik=ols.loglik,
            residuals=dated(ols.residuals, history),
            choices=choices,
            _errors=partial(regression_errors, chosen.gradient(), ols),
            _const=np.roll(intercepts, -season[-1] - 1),
            _level_lags=integrate(phi, difference),
            _sigma=ols.sigma,
            _shocks=self._resampled(ols.residuals),
        )


def regression_candidate(
    lags: int, design: np.ndarray, target: np.ndarray
) -> Candidate[Regression]:
    ols = least_squares(design, target)
    return Candidate(lags, ols.loglik, design.shape[1], ols.residuals, lambda: design, ols)
