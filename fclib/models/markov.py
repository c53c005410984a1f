"""Markov-switching autoregressions."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from fclib.arguments import check_between, check_count, check_option
from fclib.models.common.base import Fit, LaggedModel, ar_params, dated, lag_names
from fclib.models.common.errors import FitError
from fclib.models.common.forecast import Forecast
from fclib.models.markov_errors import standard_errors
from fclib.numerics.compile import in_place
from fclib.numerics.lane_math import fill_random
from fclib.numerics.lane_regression import aligned
from fclib.numerics.lanes import WIDTH, load, multiply_add, store, where, widen
from fclib.numerics.markov_em import LAGS, LEVEL, SIGMA, STAY, Problem
from fclib.numerics.markov_search import Search
from fclib.numerics.regression import lagged

MOST_HAMILTON_LAGS = 12


@dataclass(frozen=True)
class MarkovAR(LaggedModel):
    r"""An autoregression in growth whose regime :math:`s_t` is a hidden two-state Markov chain.

    With ``switching="mean"`` it is Hamilton's (1989) model, with a switching variance:

    .. math:: \Delta y_t - \mu_{s_t} = \sum_{j=1}^p \phi_j (\Delta y_{t-j} - \mu_{s_{t-j}})
              + \sigma_{s_t} \eta_t.

    With ``switching="all"`` each regime has its own autoregression:

    .. math:: \Delta y_t = c_{s_t} + \sum_{j=1}^p \phi_{j,s_t} \Delta y_{t-j} + \sigma_{s_t} \eta_t.

    Estimation is by EM with Kim's (1994) smoother, the chain starting from its stationary
    distribution. The likelihood is unbounded, so a start is discarded once a regime's
    :math:`\sigma` falls below a floor, or it holds fewer observations than it has parameters of
    its own, or, with a switching mean, :math:`|\mu_1 - \mu_0| \sum_j |\phi_j|` exceeds
    :math:`68 \sigma`. ``choices["discarded_starts"]`` counts those of the chosen order. Above the
    floor the highest peak may still be a regime that fits a few scattered points closely. A small
    ``choices["sigma_ratio"]``, the lesser :math:`\sigma` over the linear model's, warns of that.

    The regime with the lower average growth is ``low``. ``regimes`` holds smoothed probabilities,
    which use the whole sample. Forecasts start from the filtered ones and draw normal shocks.

    Parameters
    ----------
    lags, max_lags
        As in :class:`AR`. Hamilton's model tracks :math:`2^{p+1}` states, so its default stops at
        6 lags, and it takes 12 at most.
    switching
        What changes with the regime, besides the variance.
    starts
        Starting values for each order: a stylised recession, the best fit of the order below, and
        random ones. When the order is selected, the two with the best BIC get twice as many more.
        A start is left unfinished if it joins the highest, or if at its pace it has no prospect of
        putting its order among the best two, or of improving on one of those.
    least_sigma
        The floor, as a share of the linear model's :math:`\sigma`.
    least_stay
        Also discard a start once a staying probability falls below this. At 0.5, each regime is
        likelier to go on than to end, which rules out those made of scattered points.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> MarkovAR(lags=1).fit(y, rng=1).params[["stay_low", "stay_high"]].round(1).tolist()
    [0.8, 0.9]
    """

    _: KW_ONLY
    switching: Literal["mean", "all"] = "mean"
    starts: int = 10
    least_sigma: float = 0.1
    least_stay: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("switching", self.switching, ("mean", "all"))
        check_count("starts", self.starts, 1)
        check_between("least_sigma", self.least_sigma, 0, 1)
        if self.least_stay:
            check_between("least_stay", self.least_stay, 0, 1)
        if self.switching == "mean" and (self.lags or self.max_lags or 0) > MOST_HAMILTON_LAGS:
            raise ValueError(
                f"A switching mean takes at most {MOST_HAMILTON_LAGS} lags, since each doubles the "
                'work. Use fewer, or switching="all".'
            )

    def _default_lags(self, index: pd.Index) -> int:
        lags = super()._default_lags(index)
        return min(lags, 6) if self.switching == "mean" else lags

    def _shortest(self, index: pd.Index) -> int:
        lags = self._orders(index)[-1]
        return 1 + lags + 2 * self._parameter_count(lags)

    def _parameter_count(self, lags: int) -> int:
        return 6 + lags * (1 if self.switching == "mean" else 2)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        orders, changes = self._orders(history.index), np.diff(history.to_numpy())
        unit = changes.std()
        design, growth = lagged(changes / unit, orders[-1])
        searches: list[Search] = []

        def penalty(search: Search) -> float:
            return self._parameter_count(search.lags) * np.log(len(growth))

        def bic(search: Search) -> float:
            return penalty(search) - 2 * search.loglik

        for lags in orders:
            floors = self.least_sigma, self.least_stay
            search = Search(design[:, : lags + 1], growth, self.switching == "mean", *floors)
            runner_up = sorted(map(bic, searches))[1] if len(searches) > 1 else np.inf
            starts = search.first_starts(self.starts, searches[-1] if searches else None, rng)
            search.climb(starts, needed=(penalty(search) - runner_up) / 2)
            searches.append(search)
        if len(searches) > 1:
            for finalist in sorted(searches, key=bic)[:2]:
                finalist.climb(finalist.random_starts(2 * self.starts, rng))
        chosen = min(searches, key=bic)
        if chosen.theta is None:
            raise FitError(
                "From every start, a regime collapsed onto a few observations. "
                "Adjust outliers, or use more starts, a longer sample, or a lower least_sigma or "
                "least_stay."
            )
        return self._result(history, unit, chosen, chosen.theta)

    def _result(self, history: pd.Series, unit: float, search: Search, theta: np.ndarray) -> Fit:
        data = search.data
        filtered, weights = data.probabilities(theta)
        average = data.variables[:, -1] @ weights / weights.sum(axis=0)
        if average[0] > average[1]:
            theta, weights, filtered = theta[::-1], weights[:, ::-1], filtered[:, ::-1]

        histories = data.regimes[: filtered.shape[1], 1:]
        stay, sigma = expit(theta[:, STAY]), unit * np.exp(theta[:, SIGMA])
        level, phi = unit * theta[:, LEVEL], theta[:, LAGS:].copy()
        params = dict(zip(lag_names(phi.shape[1]), phi[0], strict=True)) if data.hamilton else {}
        for j, suffix in enumerate(("_low", "_high")):
            if data.hamilton:
                params |= {f"mean{suffix}": level[j], f"sigma{suffix}": sigma[j]}
            else:
                params |= ar_params([level[j], *phi[j]], sigma[j], suffix)
        staying = {"stay_low": stay[0], "stay_high": stay[1]}
        residuals = dated(unit * _forecast_errors(data, theta, filtered[:-1] @ histories), history)
        return MarkovFit(
            model=self,
            history=history,
            params=pd.Series(params | staying),
            loglik=search.loglik - len(residuals) * np.log(unit),
            residuals=residuals,
            choices={
                "lags": phi.shape[1],
                **staying,
                "sigma_ratio": sigma.min() / (unit * search.sigma),
                "discarded_starts": search.discarded,
            },
            converged=search.converged,
            regimes=pd.DataFrame(weights, residuals.index, ["low", "high"]),
            _errors=partial(standard_errors, data.variables, data.hamilton, theta, unit),
            _process=Process(
                stay,
                sigma,
                means=level if data.hamilton else np.zeros(2),
                intercepts=np.zeros(2) if data.hamilton else level,
                phi=phi,
            ),
            _states=histories,
            _filtered=filtered[-1],
        )


def _forecast_errors(data: Problem, theta: np.ndarray, past: np.ndarray) -> np.ndarray:
    """Growth less its expectation, given the filtered chance of regime 1 at each lag."""
    stay, lags = expit(theta[:, STAY]), data.variables[:, 1:-1]
    high = past[:, 0] * stay[1] + (1 - past[:, 0]) * (1 - stay[0])
    if data.hamilton:
        lags = lags - theta[0, LEVEL] - np.diff(theta[:, LEVEL]) * past[:, : lags.shape[1]]
    means = theta[:, LEVEL] + lags @ theta[:, LAGS:].T
    return data.variables[:, -1] - (1 - high) * means[:, 0] - high * means[:, 1]


class Process(NamedTuple):
    """Both variants as one: growth less its regime's mean follows that regime's autoregression."""

    stay: np.ndarray
    sigma: np.ndarray
    means: np.ndarray
    intercepts: np.ndarray
    phi: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MarkovFit(Fit):
    _process: Process
    _states: np.ndarray
    _filtered: np.ndarray

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        stay, sigma, means, intercepts, phi = self._process
        lags, blocks, y = phi.shape[1], -(-paths // WIDTH), self.history.to_numpy()
        # Without a switching mean a state is one regime, and both means are zero.
        centred = (
            np.diff(y)[: -1 - lags : -1] - means[self._states.take(np.arange(lags), 1, mode="clip")]
        )
        starts = np.ascontiguousarray(np.c_[centred[:, ::-1], self._states[:, 0]], dtype=float)
        first = rng.choice(len(self._filtered), (blocks, WIDTH), p=self._filtered)
        seeds = rng.integers(2**32, size=(blocks, 4, WIDTH), dtype=np.uint32)
        regimes = np.ascontiguousarray(np.c_[1 - stay, sigma, means, intercepts, phi])
        draws, levels = aligned(2, horizon + horizon % 2, WIDTH), np.empty((horizon, blocks, WIDTH))
        work = np.empty((lags + horizon, WIDTH))
        simulate(regimes, starts, first, y[-1], seeds, draws[0], draws[1], work, levels)
        return self._simulated(levels.reshape(horizon, -1)[:, :paths])


@in_place
def simulate(
    regimes: np.ndarray,
    starts: np.ndarray,
    first: np.ndarray,
    origin: float,
    seeds: np.ndarray,
    uniforms: np.ndarray,
    normals: np.ndarray,
    centred: np.ndarray,
    levels: np.ndarray,
) -> None:
    """Go on from the level ``origin``, a path in each lane of each block of ``levels``.

    A regime's row holds its chance of leaving, standard deviation, mean, intercept and lag
    coefficients. ``first`` gives each path a row of ``starts``: its last growth rates, each less
    its regime's mean, and then its regime.
    """
    lags = starts.shape[1] - 1
    for block in range(len(first)):
        fill_random(seeds[block], uniforms, normals)
        for lane in range(WIDTH):
            for i in range(lags + 1):
                centred[i, lane] = starts[first[block, lane], i]
        regime = load(centred, lags)
        level = regime * 0.0 + origin
        for step in range(len(levels)):
            u, shock = widen(load(uniforms, step)), widen(load(normals, step))
            leave = regime * (regimes[1, 0] - regimes[0, 0]) + regimes[0, 0]
            regime = where(u < leave, 1.0 - regime, regime)
            low, high = shock * regimes[0, 1] + regimes[0, 3], shock * regimes[1, 1] + regimes[1, 3]
            for lag in range(lags):
                earlier = load(centred, lags + step - 1 - lag)
                low = multiply_add(earlier, regimes[0, 4 + lag], low)
                high = multiply_add(earlier, regimes[1, 4 + lag], high)
            store(centred, lags + step, where(regime > 0.5, high, low))
            level = level + where(regime > 0.5, high + regimes[1, 2], low + regimes[0, 2])
            store(levels, (step, block), level)
