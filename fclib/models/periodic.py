"""The periodic autoregression, specified as Paap and Franses (1999) propose."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import special

from fclib.arguments import check_option
from fclib.models.common.base import Fit, dated, lag_names
from fclib.models.common.linear import LinearFit, LinearModel
from fclib.models.common.series import seasonal_period, seasons
from fclib.models.common.specification import SIGNIFICANCE, affordable, choose, observations_for
from fclib.models.periodic_restrictions import PeriodicRegression, Restricted
from fclib.models.seasonal import regression_candidate
from fclib.numerics.regression import Regression, lagged

TRENDS = ("quadratic", "seasonal", "common", "none")


@dataclass(frozen=True)
class PeriodicAR(LinearModel):
    r"""An autoregression in levels whose every coefficient depends on the season :math:`s`.

    .. math:: y_t = c_s + \tau_s t + \phi_{1s} y_{t-1} + \dots + \phi_{ps} y_{t-p} + \varepsilon_t

    Three choices are made in turn, each at 5%. First the order, from 1 up. Then periodic
    integration: whether the polynomial has a factor :math:`1 - \alpha_s L` with
    :math:`\prod_s \alpha_s = 1`. The signed root of its likelihood ratio has the Dickey-Fuller
    distribution (Boswijk and Franses, 1996). Last, the trend in :math:`y`. Starting from the most
    general, each simpler one is tested against it by likelihood ratio, until one is rejected.

    ``params`` are numbered by season, as in ``lag1_4``, with :math:`t = 0` at the last observation.
    An integrated fit also has ``alpha_1`` and so on.

    Parameters
    ----------
    lags, max_lags, shocks
        As in :class:`SeasonalAR`.
    integrated
        Impose or exclude periodic integration, instead of testing for it.
    trend
        Impose the trend in :math:`y`, instead of testing: ``"quadratic"`` (with
        ``integrated=True`` only), a line for each season, a ``"common"`` slope, or ``"none"``.
    quadratic
        Whether the tests may leave a quadratic trend. If not, a line for each season replaces it.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"])
    >>> PeriodicAR(lags=2).fit(y).choices["integrated"]
    True
    """

    _: KW_ONLY
    integrated: bool | None = None
    trend: Literal["quadratic", "seasonal", "common", "none"] | None = None
    quadratic: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("integrated", self.integrated, (None, True, False))
        check_option("trend", self.trend, (None, *TRENDS))
        if 0 in (self.lags, self.max_lags):
            raise ValueError("PeriodicAR works in levels, so lags or max_lags must be at least 1.")
        if self.trend == "quadratic" and not self.integrated:
            raise ValueError('trend="quadratic" arises only with integrated=True.')

    def _orders(self, index: pd.Index) -> range:
        orders = super()._orders(index)
        return range(max(orders[0], 1), orders.stop)

    def _shortest(self, index: pd.Index) -> int:
        orders = self._orders(index)
        return orders[-1] + observations_for(seasonal_period(index) * (orders[0] + 2))

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y, period, orders = (
            history.to_numpy(),
            seasonal_period(history.index),
            self._orders(history.index),
        )
        centre, unit = y.mean(), np.diff(y).std()
        design, target = lagged((y - centre) / unit, orders[-1])
        design = np.insert(design, 1, np.arange(1 - len(target), 1), axis=1)
        season = seasons(history.index)[-len(target) :]
        by_season = (design[:, :, None] * np.eye(period)[season, None]).reshape(len(target), -1)
        chosen, choices = choose(
            lambda lags: regression_candidate(lags, by_season[:, : period * (lags + 2)], target),
            affordable(orders, lambda lags: period * (lags + 2), len(target)),
            history.index,
        )
        design = design[:, : chosen.lags + 2]
        regression = PeriodicRegression(design, target, season, chosen.estimate)
        final, tests = self._restrict(regression)

        residuals = target - (design * final.coefficients[season]).sum(axis=1)
        ols = Regression(final.coefficients, unit * residuals)
        phi, slope = final.coefficients[:, 2:], unit * final.coefficients[:, 1]
        const = unit * final.coefficients[:, 0] + centre * (1 - phi.sum(axis=1))
        columns = {
            "const": const,
            "trend": slope,
            **dict(zip(lag_names(chosen.lags), phi.T, strict=True)),
        }
        if final.alpha is not None:
            columns["alpha"] = final.alpha
        params = {
            f"{name}_{s + 1}": values[s] for name, values in columns.items() for s in range(period)
        }
        coming = (season[-1] + 1 + np.arange(period)) % period
        return LinearFit(
            model=self,
            history=history,
            params=pd.Series(params | {"sigma": ols.sigma}),
            loglik=ols.loglik,
            residuals=dated(ols.residuals, history),
            choices=choices | tests,
            converged=final.converged,
            _errors=partial(regression.standard_errors, final, centre, unit),
            _const=const[coming],
            _slope=slope[coming],
            _level_lags=phi[coming],
            _sigma=ols.sigma,
            _shocks=self._resampled(ols.residuals),
        )

    def _restrict(self, regression: PeriodicRegression) -> tuple[Restricted, dict[str, Any]]:
        """Test for periodic integration, and then for simpler trends."""
        from statsmodels.tsa.adfvalues import mackinnonp  # slow to load

        n = regression.observations
        free, unit_root = (
            regression.restrict(False, "seasonal"),
            regression.unit_root,
        )
        ratio = n * np.log(unit_root.ssr / free.ssr)
        pvalue = mackinnonp(np.sign(regression.largest_root() - 1) * np.sqrt(ratio), "ct")
        integrated = bool(pvalue >= SIGNIFICANCE) if self.integrated is None else self.integrated

        general = final = unit_root if integrated else free
        if self.trend:
            final = regression.restrict(integrated, self.trend)
        else:
            for trend in TRENDS[TRENDS.index(general.trend) + 1 :]:
                simpler = regression.restrict(integrated, trend)
                statistic = max(n * np.log(simpler.ssr / general.ssr), 0)
                if (
                    special.chdtrc(simpler.restrictions - general.restrictions, statistic)
                    < SIGNIFICANCE
                ):
                    break
                final = simpler
            if final.trend == "quadratic" and not self.quadratic:
                final = regression.restrict(integrated, "seasonal")
        return final, {"integration_lr": ratio, "integrated": integrated, "trend": final.trend}
