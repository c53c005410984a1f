"""The autoregression with a conjugate prior."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd
from scipy import linalg

from fclib.arguments import check_count
from fclib.models.common.base import Fit, lag_names
from fclib.models.common.bayesian import (
    BayesianFit,
    BayesianModel,
    check_prior,
    check_sampler,
    posterior,
)
from fclib.models.common.forecast import Forecast
from fclib.numerics.regression import lagged


@dataclass(frozen=True)
class BayesianAR(BayesianModel):
    r"""An :class:`AR` with normal shocks and the conjugate prior

    .. math:: b \mid \sigma^2 \sim N(0, \sigma^2 B_0 I), \qquad \sigma^2 \sim IG(c_0, C_0).

    The posterior is known, so the draws are independent and need no burn-in. :math:`C_0` is in
    squared units of the series, and adds :math:`2 C_0` to the sum of squared residuals.

    Parameters
    ----------
    lags
        The order.
    draws
        How many draws to keep.
    coefficient_variance
        :math:`B_0`.
    variance_prior
        The shape :math:`c_0` and the scale :math:`C_0`.
    window
        Fit only this many latest growth rates; earlier ones serve as their lags.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("uk_gdp")["gdp"])
    >>> BayesianAR(lags=1).fit(y, rng=1).params.round(1)["lag1"].item()
    0.4
    """

    draws: int = 5000
    _: KW_ONLY
    coefficient_variance: float = 100.0
    variance_prior: tuple[float, float] = (1.0, 0.01)
    window: int | None = None

    def __post_init__(self) -> None:
        check_sampler(self.lags, self.draws, self.coefficient_variance)
        check_prior("variance_prior", self.variance_prior)
        check_count("window", self.window, self.lags + 2, optional=True)

    def _shortest(self, index: pd.Index) -> int:
        return 1 + self.lags + self.window if self.window else super()._shortest(index)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        x, growth = (
            part[-(self.window or 0) :] for part in lagged(np.diff(history.to_numpy()), self.lags)
        )
        root = linalg.cholesky(x.T @ x + np.eye(self.lags + 1) / self.coefficient_variance)
        mean = linalg.cho_solve((root, False), x.T @ growth)
        residuals = growth - x @ mean
        shape, scale = self.variance_prior
        scale += (residuals @ residuals + mean @ mean / self.coefficient_variance) / 2
        sigma = np.sqrt(scale / rng.standard_gamma(shape + len(growth) / 2, self.draws))
        noise = linalg.solve_triangular(root, rng.standard_normal((self.lags + 1, self.draws)))
        draws = pd.DataFrame(
            np.vstack([mean[:, None] + sigma * noise, sigma]).T,
            columns=["const", *lag_names(self.lags), "sigma"],
        )
        return ConjugateFit(model=self, **posterior(history, draws, residuals, sigma.mean()))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ConjugateFit(BayesianFit):
    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        parameters = self._parameters(paths)
        return self._linear(parameters[:-1], np.tile(parameters[-1], (horizon, 1)), rng)
