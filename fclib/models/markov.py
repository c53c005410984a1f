"""Markov-switching autoregressions."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from fclib.arguments import check_between, check_count, check_option
from fclib.models.base import Fit, LaggedModel, ar_params, dated, lag_names
from fclib.models.errors import FitError
from fclib.models.forecast import Forecast
from fclib.numerics import markov_em as em
from fclib.numerics.compile import kernel
from fclib.numerics.hamilton import kim_smoother
from fclib.numerics.markov_em import LAGS, LEVEL, SIGMA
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
    its own; ``choices["discarded_starts"]`` counts those of the chosen order. Above the floor the
    highest peak may still be a regime that fits a few scattered points closely. A small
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
    least_sigma
        The floor, as a share of the linear model's :math:`\sigma`.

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

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("switching", self.switching, ("mean", "all"))
        check_count("starts", self.starts, 1)
        check_between("least_sigma", self.least_sigma, 0, 1)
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
        for lags in orders:
            search = Search(
                design[:, : lags + 1], growth, self.switching == "mean", self.least_sigma
            )
            search.climb(search.first_starts(self.starts, searches[-1] if searches else None, rng))
            searches.append(search)

        def bic(search: Search) -> float:
            return self._parameter_count(search.lags) * np.log(len(growth)) - 2 * search.loglik

        if len(searches) > 1:
            for finalist in sorted(searches, key=bic)[:2]:
                finalist.climb(finalist.random_starts(2 * self.starts, rng))
        chosen = min(searches, key=bic)
        if chosen.theta is None:
            raise FitError(
                "From every start, a regime collapsed onto a few observations. "
                "Adjust outliers, or use more starts, a longer sample or a lower least_sigma."
            )
        return self._result(history, unit, chosen, chosen.theta)

    def _result(self, history: pd.Series, unit: float, search: Search, theta: np.ndarray) -> Fit:
        data = search.data
        _, smoothed = _state_probabilities(data, theta)
        weights = smoothed @ np.eye(2)[data.regimes[:, 0]]
        average = data.variables[-1] @ weights / weights.sum(axis=0)
        if average[0] > average[1]:
            theta, weights = theta[::-1].copy(), weights[:, ::-1]
        filtered, _ = _state_probabilities(data, theta)
        errors, offsets = em.state_errors(data, theta)
        expected_errors = (data.predicted * (errors[data.regimes[:, 0]].T - offsets)).sum(axis=1)

        stay, sigma = em.staying(theta), unit * np.exp(theta[:, SIGMA])
        level, phi = unit * theta[:, LEVEL], theta[:, LAGS:].copy()
        params = dict(zip(lag_names(phi.shape[1]), phi[0], strict=True)) if data.hamilton else {}
        for j, suffix in enumerate(("_low", "_high")):
            if data.hamilton:
                params |= {f"mean{suffix}": level[j], f"sigma{suffix}": sigma[j]}
            else:
                params |= ar_params([level[j], *phi[j]], sigma[j], suffix)
        staying = {"stay_low": stay[0], "stay_high": stay[1]}
        residuals = dated(unit * expected_errors, history)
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
            _process=Process(
                stay,
                sigma,
                means=level if data.hamilton else np.zeros(2),
                intercepts=np.zeros(2) if data.hamilton else level,
                phi=phi,
            ),
            _states=data.regimes,
            _filtered=filtered[-1],
        )


def _state_probabilities(data: em.Problem, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Filtered, and smoothed."""
    em.run_filter(data, theta)
    filtered, smoothed = data.probabilities.copy(), data.probabilities.copy()
    kim_smoother(em.staying(theta), smoothed, data.predicted)
    return filtered, smoothed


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
        past = self.history.to_numpy(copy=True)[-1 - self.choices["lags"] :]
        first = rng.choice(len(self._filtered), paths, p=self._filtered)
        return self._simulated(simulate(self._process, past, self._states, first, horizon, rng))


@kernel
def simulate(
    process: Process,
    past: np.ndarray,
    states: np.ndarray,
    first: np.ndarray,
    horizon: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """Continue the levels in ``past``, a path from each of the states in ``first``."""
    lags = len(past) - 1
    levels, centred = np.empty((horizon, len(first))), np.empty(lags + horizon)
    for path, state in enumerate(first):
        for lag in range(lags):
            # Without a switching mean the state is short, and both means are zero.
            mean = process.means[states[state, min(lag, states.shape[1] - 1)]]
            centred[lags - 1 - lag] = past[lags - lag] - past[lags - lag - 1] - mean
        regime, level = states[state, 0], past[lags]
        for step in range(horizon):
            regime ^= rng.random() >= process.stay[regime]
            value = process.intercepts[regime] + process.sigma[regime] * rng.standard_normal()
            for lag in range(lags):
                value += process.phi[regime, lag] * centred[lags + step - 1 - lag]
            centred[lags + step] = value
            level += value + process.means[regime]
            levels[step, path] = level
    return levels
