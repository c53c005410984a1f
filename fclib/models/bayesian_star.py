"""The Bayesian logistic smooth-transition autoregression."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from fclib.arguments import check_between, check_count
from fclib.models.common.base import Fit, lag_names
from fclib.models.common.bayesian import (
    BayesianFit,
    LaneModel,
    by_lane,
    check_prior,
    check_sampler,
    dot,
    newest_first,
    posterior,
)
from fclib.models.common.forecast import Forecast
from fclib.numerics import transition_sampler as sampler
from fclib.numerics.lane_regression import Streams, in_lanes
from fclib.numerics.lanes import WIDTH
from fclib.numerics.regression import lagged


@dataclass(frozen=True)
class BayesianSTAR(LaneModel):
    r"""Lopes and Salazar's (2006) logistic smooth-transition autoregression in growth.

    .. math:: \Delta y_t = b' x_t + G_t \, c' x_t + \varepsilon_t, \qquad
              G_t = 1 / (1 + \exp(-\gamma (\Delta y_{t-d} - z)))

    Here :math:`x_t` is a constant and the lags. :math:`b`, :math:`c` and the variance have the
    prior of :class:`BayesianAR`, and the delay :math:`d` is uniform up to ``lags``. :math:`\gamma`
    and :math:`z` take Metropolis steps whose sizes adapt, during the burn-in, to accept 15 to 50%.
    ``params`` are ``const``, ``lag1`` and so on for :math:`b`, the same with ``_shift`` for
    :math:`c`, and ``sigma``, ``slope``, ``location`` and ``delay``. Residuals are taken at the most
    probable delay.

    Parameters
    ----------
    lags, draws, burn_in
        As in :class:`VolatilityAR`.
    coefficient_variance, variance_prior
        As in :class:`BayesianAR`.
    slope_prior
        The shape and rate of the gamma prior of :math:`\gamma`, which is per unit of the series.
    location_prior
        The mean and variance of the normal prior of :math:`z`; by default, those of growth.
    shape_deficit
        Taken from the shape of the variance's posterior, to match a sampler that counts too few
        degrees of freedom. It widens the forecasts.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> fit = BayesianSTAR(lags=2, draws=200, burn_in=100).fit(y, rng=1)
    >>> list(fit.draws)[-4:]
    ['sigma', 'slope', 'location', 'delay']
    """

    draws: int = 5000
    burn_in: int = 1000
    _: KW_ONLY
    coefficient_variance: float = 100.0
    variance_prior: tuple[float, float] = (1.0, 0.01)
    slope_prior: tuple[float, float] = (5.0, 0.25)
    location_prior: tuple[float, float] | None = None
    shape_deficit: float = 0.0

    def __post_init__(self) -> None:
        check_count("lags", self.lags, 1)
        check_sampler(self.lags, self.draws, self.coefficient_variance)
        check_count("burn_in", self.burn_in, 0)
        check_prior("variance_prior", self.variance_prior)
        check_prior("slope_prior", self.slope_prior)
        if self.shape_deficit:  # the shortest sample must still leave a positive shape
            check_between("shape_deficit", self.shape_deficit, 0, self.lags + 4)
        if self.location_prior is not None:
            check_prior("location_prior", self.location_prior, -np.inf)

    def _shortest(self, index: pd.Index) -> int:
        return 3 * self.lags + 10

    def _sample(
        self, histories: Sequence[pd.Series], growth: list[np.ndarray], streams: Streams
    ) -> list[Fit]:
        # The sampler sees growth of unit size, and the priors are restated to match.
        units = np.array([np.sqrt(np.mean(values**2)) for values in growth])
        scaled = [
            (g / unit).astype(np.float32).astype(float)
            for g, unit in zip(growth, units, strict=True)
        ]
        standardised, present = in_lanes(scaled, self.lags)
        rows = [
            np.c_[x[:, 0], x[:, :0:-1], target]
            for x, target in (lagged(g, self.lags) for g in scaled)
        ]
        plain = np.stack([row.T @ row for row in rows], axis=-1)
        mean, variance = self.location_prior or np.transpose([(g.mean(), g.var()) for g in growth])
        precision = np.vstack([np.ones(WIDTH), np.tile(units**-2, (self.lags, 1))] * 2)
        prior = sampler.Prior(
            precision / self.coefficient_variance,
            float(self.variance_prior[0] - self.shape_deficit),
            self.variance_prior[1] / units**2,
            float(self.slope_prior[0]),
            self.slope_prior[1] / units,
            mean / units,
            np.sqrt(variance) / units,
        )
        kept, acceptance = sampler.sample(
            standardised, present, plain, prior, streams, self.burn_in, self.draws
        )
        return list(map(self._result, histories, by_lane(kept), units, acceptance))

    def _result(self, history: pd.Series, kept: np.ndarray, unit: float, acceptance: float) -> Fit:
        b, c = map(newest_first, np.split(kept[:-4], 2))
        b[0], c[0] = unit * b[0], unit * c[0]
        names = ["const", *lag_names(self.lags)]
        names += [f"{name}_shift" for name in names] + ["sigma", "slope", "location", "delay"]
        chains = np.vstack([b, c, kept[-4:] * [[unit], [1 / unit], [unit], [1]]])
        draws = pd.DataFrame(chains.T, columns=names)

        delay = int(draws["delay"].mode()[0])
        likely = draws["delay"].to_numpy() == delay
        means = chains[:, likely].mean(axis=1)
        (b, c), (sigma, slope, location, _) = np.split(means[:-4], 2), means[-4:]
        x, growth = lagged(np.diff(history.to_numpy()), self.lags)
        weight = expit(slope * (x[:, delay] - location))
        residuals = growth - x @ b - weight * (x @ c)
        fields = posterior(history, draws, residuals, sigma, acceptance)
        regimes = pd.DataFrame({"high": weight}, fields["residuals"].index)
        return BayesianSTARFit(model=self, regimes=regimes, **fields)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BayesianSTARFit(BayesianFit):
    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        parameters, y = self._parameters(paths), self.history.to_numpy()
        (b, c), (sigma, slope, location, delay) = np.split(parameters[:-4], 2), parameters[-4:]
        lags, shocks = len(b) - 1, sigma * rng.standard_normal((horizon, paths))
        growth = np.vstack([np.tile(np.diff(y)[-lags:, None], paths), shocks])
        with np.errstate(over="ignore", invalid="ignore"):  # explosive paths are dropped below
            for step in range(horizon):
                past = growth[step : lags + step][::-1]
                weight = expit(slope * (past[delay.astype(int) - 1, np.arange(paths)] - location))
                low, shift = (part[0] + dot(part[1:], past) for part in (b, c))
                growth[lags + step] += low + weight * shift
            levels = y[-1] + growth[lags:].cumsum(axis=0)
        return self._mixture(levels, levels - shocks, np.tile(sigma, (horizon, 1)))
