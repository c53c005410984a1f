"""Autoregressions of growth with a conditional variance, estimated and simulated by arch."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fclib.arguments import check_count
from fclib.models.common.base import Fit, Model, dated, lag_names
from fclib.models.common.errors import FitError
from fclib.models.common.forecast import Forecast
from fclib.models.common.libraries import quietly, standardise


@dataclass(frozen=True)
class GarchAR(Model):
    r"""An autoregression of growth with GARCH(1, 1) variance and Student-t shocks.

    .. math:: \Delta y_t = c + \sum_{i=1}^p \phi_i \Delta y_{t-i} + \varepsilon_t, \qquad
              \varepsilon_t = \sigma_t z_t, \qquad
              \sigma_t^2 = \omega + \alpha \varepsilon_{t-1}^2 + \beta \sigma_{t-1}^2

    This is Bollerslev's (1987) model: :math:`z_t` is Student's t with :math:`\nu` degrees of
    freedom and unit variance. The package arch estimates it by maximum likelihood, and simulates
    the paths. ``params`` holds ``const``, the lags, ``omega``, ``alpha``, ``beta`` and ``nu``,
    and the fit's ``volatility`` is :math:`\sigma_t`.

    Parameters
    ----------
    lags
        :math:`p`, the order of the autoregression.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> GarchAR(3).fit(y).params[["alpha", "beta", "nu"]].round(1).tolist()
    [0.2, 0.3, 4.6]
    """

    lags: int = 1

    def __post_init__(self) -> None:
        check_count("lags", self.lags, 0)

    def _shortest(self, index: pd.Index) -> int:
        return 3 * self.lags + 20

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        parts = estimate(history, {"mean": "AR", "lags": self.lags, "dist": "t"})
        names = ["const", *lag_names(self.lags), "omega", "alpha", "beta", "nu"]
        units = parts["_unit"] ** np.r_[1, np.zeros(self.lags), 2, 0, 0, 0]
        parts["params"] = units * parts["params"].set_axis(names)
        parts["_errors"] = partial(_standard_errors, parts["_result"], units)
        return ArchFit(model=self, **parts)


def estimate(history: pd.Series, options: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of an ``ArchFit``, with ``params`` for growth of unit variance."""
    from arch import arch_model  # slow to load

    growth = np.diff(history.to_numpy())
    unit = growth.std()
    with quietly():
        model = arch_model(standardise(growth, unit), **{**options, "rescale": False})
        result = model.fit(disp="off", show_warning=False)
    if not np.isfinite(result.loglikelihood):
        raise FitError("arch found no finite likelihood. Use a longer sample or a simpler model.")
    residuals = unit * result.resid[~np.isnan(result.resid)]
    return {
        "history": history,
        "params": result.params.rename(None),
        "loglik": result.loglikelihood - len(residuals) * np.log(unit),
        "residuals": dated(residuals, history),
        "converged": result.convergence_flag == 0,
        "volatility": dated(unit * result.conditional_volatility[-len(residuals) :], history),
        "_errors": partial(_standard_errors, result, 1.0),
        "_result": result,
        "_unit": unit,
    }


def _standard_errors(result: Any, units: np.ndarray | float) -> np.ndarray:
    """arch's, which by default are robust to the shocks' distribution. At a bound it has none."""
    model, residuals = result.model, result.resid[~np.isnan(result.resid)]
    bounds = model.bounds() + model.volatility.bounds(residuals)
    bounds += model.distribution.bounds(residuals)
    inside = np.abs(np.transpose(bounds) - result.params.to_numpy()).min(axis=0) > 1e-6
    with quietly():
        try:
            return np.where(inside, units * result.std_err.to_numpy(), np.nan)
        except np.linalg.LinAlgError:  # the likelihood is flat
            return np.full(len(inside), np.nan)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArchFit(Fit):
    volatility: pd.Series
    _result: Any
    _unit: float

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        # arch ignores random_state here, and would draw from its distribution's own generator.
        shocks = type(self._result.model.distribution)(seed=rng)
        shape = self._result.params.to_numpy()[len(self.params) - shocks.num_params :]
        with quietly():
            growth = self._result.forecast(
                horizon=horizon, method="simulation", simulations=paths, rng=shocks.simulate(shape)
            )
            last = self.history.iloc[-1]
            levels = last + self._unit * growth.simulations.values[-1].T.cumsum(axis=0)
            mean = last + self._unit * growth.mean.to_numpy()[-1].cumsum()
        return self._simulated(levels, mean)
