"""The autoregression with structural breaks, dated by Bai and Perron's procedure."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from fclib.arguments import check_between, check_count
from fclib.models.ar import select_order
from fclib.models.common.base import Fit, LaggedModel, ar_params, dated
from fclib.models.common.linear import LinearFit, integrate
from fclib.models.common.uncertainty import regime_errors
from fclib.numerics.regression import least_squares, split_ssr
from fclib.numerics.sup_f import critical_value


@dataclass(frozen=True)
class BreakAR(LaggedModel):
    r"""An :class:`AR` whose coefficients and variance all shift at unknown dates.

    The order is that of the linear model. Breaks are added one at a time while Bai and Perron's
    (1998) test of :math:`\ell + 1` against :math:`\ell` rejects, and each is then dated again
    between its neighbours (repartition). The test lets the variance differ by segment.

    Forecasts come from the last segment. Their shocks are the standardised residuals of all
    segments, scaled to the last. ``choices["break_dates"]`` lists the last period before each
    break, and ``params`` are numbered by segment, as in ``lag1_2``.

    Parameters
    ----------
    lags, max_lags
        As in :class:`AR`.
    max_breaks
        The most breaks to look for.
    trim
        The least share of the sample in a segment. A segment also has at least :math:`p + 3`
        observations.
    significance
        The level of each test.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> BreakAR(lags=1).fit(y).choices["break_dates"]
    '1982-01'
    """

    _: KW_ONLY
    max_breaks: int = 5
    trim: float = 0.15
    significance: float = 0.05

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("max_breaks", self.max_breaks, 0)
        check_between("trim", self.trim, 0, 0.5)
        check_between("significance", self.significance, 0, 1)

    def _shortest(self, index: pd.Index) -> int:
        return 3 * self._orders(index)[-1] + 7

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        design, growth = select_order(history, self._orders(history.index))
        search = BreakSearch(design, growth, self.trim)
        breaks = search.repartition(search.sequential(self.max_breaks, self.significance))
        edges = [0, *breaks, len(growth)]
        segments = [least_squares(design[a:b], growth[a:b]) for a, b in pairwise(edges)]
        params: dict[str, float] = {}
        for number, ols in enumerate(segments, 1):
            params |= ar_params(ols.coefficients, ols.sigma, f"_{number}")
        residuals = dated(np.concatenate([ols.residuals for ols in segments]), history)
        last, periods = segments[-1], residuals.index
        membership = np.repeat(np.eye(len(segments)), np.diff(edges), axis=0)
        return LinearFit(
            model=self,
            history=history,
            params=pd.Series(params),
            loglik=sum(ols.loglik for ols in segments),
            residuals=residuals,
            choices={
                "lags": design.shape[1] - 1,
                "breaks": len(breaks),
                "break_dates": " ".join(str(periods[row - 1]) for row in breaks),
            },
            regimes=pd.DataFrame(membership, periods, range(1, len(segments) + 1)),
            _errors=partial(regime_errors, design, [slice(*e) for e in pairwise(edges)], segments),
            _const=last.coefficients[0],
            _level_lags=integrate(last.coefficients[1:], 1),
            _sigma=last.sigma,
            _shocks=last.sigma * np.concatenate([ols.residuals / ols.sigma for ols in segments]),
        )


class BreakSearch:
    """The search in one regression. A break is the number of rows before it."""

    def __init__(self, design: np.ndarray, target: np.ndarray, trim: float) -> None:
        self.design, self.target, self.trim = design, target, trim
        self.rows, self.regressors = design.shape
        self.shortest = max(int(trim * self.rows), self.regressors + 2)

    def best_split(self, start: int, stop: int) -> int:
        """The least-squares date of one break among these rows."""
        before, after = split_ssr(self.design[start:stop], self.target[start:stop])
        allowed = slice(self.shortest, stop - start - self.shortest + 1)
        return start + self.shortest + int(np.argmin(before[allowed, -1] + after[allowed, -1]))

    def wald(self, start: int, split: int, stop: int) -> float:
        """The statistic for equal coefficients on both sides, each with its own variance."""
        estimates, covariance = [], np.zeros((self.regressors, self.regressors))
        for side in (slice(start, split), slice(split, stop)):
            ols = least_squares(self.design[side], self.target[side])
            estimates.append(ols.coefficients)
            covariance += ols.sigma**2 * np.linalg.inv(self.design[side].T @ self.design[side])
        change, n = estimates[1] - estimates[0], stop - start
        return float(change @ np.linalg.solve(covariance, change) * (n - 2 * self.regressors) / n)

    def sequential(self, max_breaks: int, significance: float) -> list[int]:
        breaks: list[int] = []
        while len(breaks) < max_breaks:
            statistics = {}
            for start, stop in pairwise([0, *breaks, self.rows]):
                if stop - start >= 2 * self.shortest:
                    split = self.best_split(start, stop)
                    statistics[split] = self.wald(start, split, stop)
            needed = critical_value(self.regressors, len(breaks), self.trim, significance)
            if max(statistics.values(), default=0) < needed:
                break
            breaks = sorted([*breaks, max(statistics, key=statistics.__getitem__)])
        return breaks

    def repartition(self, breaks: list[int]) -> list[int]:
        """Date each break again between its neighbours, in turn, so no segment gets too short."""
        edges = [0, *breaks, self.rows]
        for i in range(1, len(edges) - 1):
            edges[i] = self.best_split(edges[i - 1], edges[i + 1])
        return edges[1:-1]
