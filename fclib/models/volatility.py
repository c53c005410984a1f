"""The autoregression with stochastic volatility."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
import pandas as pd

from fclib.arguments import check_count, check_option
from fclib.models.common.base import Fit, lag_names
from fclib.models.common.bayesian import (
    BayesianFit,
    LaneModel,
    by_lane,
    check_prior,
    check_sampler,
    newest_first,
    posterior,
)
from fclib.models.common.forecast import Forecast
from fclib.numerics import volatility_sampler as sampler
from fclib.numerics.lane_regression import Streams, in_lanes
from fclib.numerics.lanes import WIDTH
from fclib.numerics.regression import lagged


@dataclass(frozen=True)
class VolatilityAR(LaneModel):
    r"""An :class:`AR` whose shocks have the variance :math:`\exp(h_t)`, where

    .. math:: h_t = \mu + \phi (h_{t-1} - \mu) + \sigma u_t.

    The sampler is Kastner and Frühwirth-Schnatter's (2014): a normal mixture for the log of a
    squared shock, all of :math:`h` at once, and interweaving. :math:`\sigma^2` has a
    :math:`\chi^2_1` prior. ``params`` are ``const``, ``lag1`` and so on, ``mu``, ``phi``,
    ``sigma``, and ``h_last``, the log variance at the end of the sample.

    Parameters
    ----------
    lags
        The order.
    persistence_prior
        :math:`(\phi + 1) / 2` has a beta distribution with these two parameters.
    draws
        How many iterations to keep.
    burn_in
        How many to discard before them.
    process
        With ``"random_walk"``, :math:`\phi = 1`, and there is no ``mu`` or ``phi``.
    coefficient_variance
        The prior variance of the constant and of each lag's coefficient; their mean is 0.
    level_prior
        The prior mean and variance of :math:`\mu`, by default (0, 1000); for a random walk, of
        :math:`h_0`, by default (-9, 100).
    walk_prior
        For a random walk, the shape and scale of the inverse gamma prior of :math:`\sigma^2`.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> volatility = VolatilityAR(lags=2, draws=1000).fit(y, rng=1).volatility
    >>> bool(volatility["1975-01"] > volatility["1995-01"])
    True
    """

    persistence_prior: tuple[float, float] = (22.0, 0.5)
    draws: int = 5000
    burn_in: int = 1000
    _: KW_ONLY
    process: Literal["stationary", "random_walk"] = "stationary"
    coefficient_variance: float = 100.0
    level_prior: tuple[float, float] | None = None
    walk_prior: tuple[float, float] = (1.0, 0.01)

    def __post_init__(self) -> None:
        check_sampler(self.lags, self.draws, self.coefficient_variance)
        check_count("burn_in", self.burn_in, 0)
        check_option("process", self.process, ("stationary", "random_walk"))
        check_prior("persistence_prior", self.persistence_prior)
        check_prior("walk_prior", self.walk_prior)
        if self.level_prior is not None:
            check_prior("level_prior", self.level_prior, -np.inf)

    def _sample(
        self, histories: Sequence[pd.Series], growth: list[np.ndarray], streams: Streams
    ) -> list[Fit]:
        # The sampler sees growth of unit size, and the priors are restated to match.
        units = np.array([np.sqrt(np.mean(values**2)) for values in growth])
        standardised, present = in_lanes(
            [g / unit for g, unit in zip(growth, units, strict=True)], self.lags
        )
        walk, k = self.process == "random_walk", self.lags + 1
        mean, variance = self.level_prior or ((-9, 100) if walk else (0, 1000))
        precision = np.vstack([units**2, np.ones((self.lags, WIDTH))]) / self.coefficient_variance
        a, b = map(float, self.walk_prior if walk else self.persistence_prior)
        prior = sampler.Prior(precision, mean - 2 * np.log(units), float(variance), walk, a, b)
        kept, average, acceptance = sampler.sample(
            standardised, present, prior, streams, self.burn_in, self.draws
        )

        names = ["const", *lag_names(self.lags), "mu", "phi", "sigma", "h_last"]
        fits: list[Fit] = []
        for lane, (history, unit, chains) in enumerate(
            zip(histories, units, by_lane(kept), strict=False)
        ):
            coefficients, theta = newest_first(chains[:k]), chains[k:]
            coefficients[0] *= unit
            theta[[sampler.MU, sampler.LAST]] += 2 * np.log(unit)
            draws = pd.DataFrame(np.vstack([coefficients, theta]).T, columns=names)
            draws = draws.drop(columns=["mu", "phi"]) if walk else draws
            x, target = lagged(growth[lane], self.lags)
            volatility = unit * np.exp(average[: len(target), lane] / 2)
            fields = posterior(
                history, draws, target - x @ coefficients.mean(axis=1), volatility, acceptance[lane]
            )
            fits.append(VolatilityFit(model=self, **fields))
        return fits


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VolatilityFit(BayesianFit):
    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        rows = dict(zip(self.draws, self._parameters(paths), strict=True))
        mu, phi, sigma, h = (
            rows.pop("mu", 0),
            rows.pop("phi", 1),
            rows.pop("sigma"),
            rows.pop("h_last"),
        )
        log_variances = sigma * rng.standard_normal((horizon, paths))
        for step in range(horizon):
            h = log_variances[step] = log_variances[step] + mu + phi * (h - mu)
        return self._linear(np.array(list(rows.values())), np.exp(log_variances / 2), rng)
