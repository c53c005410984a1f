"""The self-exciting threshold autoregression."""

from dataclasses import KW_ONLY, dataclass
from functools import partial

import numpy as np
import pandas as pd

from fclib.arguments import check_between, check_count
from fclib.models.common.base import Fit, LaggedModel, ar_params, dated, resample
from fclib.models.common.errors import FitError
from fclib.models.common.forecast import Forecast
from fclib.models.common.uncertainty import regime_errors
from fclib.numerics.compile import in_place
from fclib.numerics.lanes import WIDTH, load, multiply_add, store, where
from fclib.numerics.regression import Regression, lagged, least_squares, split_ssr


@dataclass(frozen=True)
class SETAR(LaggedModel):
    r"""Two autoregressions in growth, and a threshold that decides which applies (Tong, 1990).

    The ``low`` regime holds when recent growth :math:`y_{t-1} - y_{t-1-d}` is at most :math:`r`,
    and the ``high`` regime otherwise. Each has its own coefficients and variance. For each order
    :math:`p` and span :math:`d`, :math:`r` minimises the sum of squares. The pair then minimises

    .. math:: \text{BIC} = \sum_{j=1}^2 [T_j \ln \hat\sigma_j^2 + (p + 1) \ln T_j],

    all on one sample. Forecasts resample the standardised residuals of both regimes.

    Parameters
    ----------
    lags, max_lags
        As in :class:`AR`.
    span, max_span
        Fix :math:`d`, or select it from 1 up. With neither, the largest is a year, and at least 2.
    trim
        The least share of the sample in a regime. A regime also has at least twice as many
        observations as coefficients.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])
    >>> SETAR(lags=1, span=3).fit(y).params.round(2)["threshold"].item()
    -0.5
    """

    _: KW_ONLY
    span: int | None = None
    max_span: int | None = None
    trim: float = 0.15

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("span", self.span, 1, optional=True)
        check_count("max_span", self.max_span, 1, optional=True)
        check_between("trim", self.trim, 0, 0.5)
        if self.span is not None and self.max_span is not None:
            raise ValueError("Give span to fix it or max_span to select it, not both.")

    def _spans(self, index: pd.Index) -> range:
        return range(self.span or 1, (self.span or self.max_span or self._default_lags(index)) + 1)

    def _shortest(self, index: pd.Index) -> int:
        lags = self._orders(index)[-1]
        return 1 + max(lags, self._spans(index)[-1]) + 4 * (lags + 1) + 4

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        y, orders, spans = (
            history.to_numpy(),
            self._orders(history.index),
            self._spans(history.index),
        )
        skip = max(orders[-1], spans[-1])
        design, growth = lagged(np.diff(y), orders[-1], skip)
        recent = {span: y[skip:-1] - y[skip - span : -1 - span] for span in spans}
        tie = 1e-9 * growth.std()  # equal growth rates must fall in the same regime
        bic, lags, threshold, span = min(
            (*best_threshold(design, growth, recent[span], orders, self.trim, tie), span)
            for span in spans
        )
        if not np.isfinite(bic):
            raise FitError("No threshold leaves enough varied observations in both regimes.")

        low = recent[span] <= threshold + tie
        fits = [least_squares(design[rows, : lags + 1], growth[rows]) for rows in (low, ~low)]
        residuals = np.empty(len(growth))
        residuals[low], residuals[~low] = (ols.residuals for ols in fits)
        params = ar_params(fits[0].coefficients, fits[0].sigma, "_low")
        params |= ar_params(fits[1].coefficients, fits[1].sigma, "_high")
        return SETARFit(
            model=self,
            history=history,
            params=pd.Series(params | {"threshold": threshold}),
            loglik=sum(ols.loglik for ols in fits),
            residuals=dated(residuals, history),
            choices={"lags": lags, "span": span, "threshold": threshold},
            regimes=pd.DataFrame(
                {"low": low, "high": ~low}, history.index[skip + 1 :], dtype=float
            ),
            _errors=partial(_standard_errors, design[:, : lags + 1], low, fits),
            _boundary=threshold + tie,
            _coefficients=np.array([ols.coefficients for ols in fits]),
            _sigma=np.array([ols.sigma for ols in fits]),
            _shocks=residuals / np.where(low, fits[0].sigma, fits[1].sigma),
        )


def _standard_errors(design: np.ndarray, low: np.ndarray, fits: list[Regression]) -> np.ndarray:
    """The threshold converges so fast that it counts as known, and its error is not normal."""
    return np.r_[regime_errors(design, [low, ~low], fits), np.nan]


def best_threshold(
    design: np.ndarray,
    growth: np.ndarray,
    switch: np.ndarray,
    orders: range,
    trim: float,
    tie: float,
) -> tuple[float, int, float]:
    """For one switching variable: the least BIC, with its order and its threshold."""
    n, ranking = len(growth), np.argsort(switch, kind="stable")
    below, above = (ssr[1:-1] for ssr in split_ssr(design[ranking], growth[ranking]))
    sizes, coefficients = np.arange(1, n), np.arange(1, design.shape[1] + 1)
    allowed = (
        (np.diff(switch[ranking]) > tie)[:, None]
        & (np.minimum(sizes, n - sizes)[:, None] >= np.maximum(trim * n, 2 * coefficients))
        & (np.minimum(below, above) > 1e-12 * n * growth.var())
    )
    splits = np.where(allowed, below + above, np.inf).argmin(axis=0)
    best = (np.inf, 0, np.nan)
    for lags in orders:
        i = splits[lags]
        if allowed[i, lags]:
            size, ssr = (
                np.array([sizes[i], n - sizes[i]]),
                np.array([below[i, lags], above[i, lags]]),
            )
            bic = np.sum(size * np.log(ssr / size) + (lags + 1) * np.log(size))
            best = min(best, (bic, lags, switch[ranking[i]]))
    return best


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SETARFit(Fit):
    _boundary: float
    _coefficients: np.ndarray
    _sigma: np.ndarray
    _shocks: np.ndarray

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        span = self.choices["span"]
        past = self.history.to_numpy(copy=True)[-1 - max(span, self.choices["lags"]) :]
        picks = resample(self._shocks, (-(-paths // WIDTH), horizon, WIDTH), rng)
        levels = np.empty((horizon, len(picks), WIDTH))
        y = np.r_[past, np.zeros(horizon)].repeat(WIDTH).reshape(-1, WIDTH)
        regimes = np.ascontiguousarray(np.c_[self._sigma, self._coefficients])
        simulate(regimes, span, self._boundary, self._shocks, picks, y, levels)
        return self._simulated(levels.reshape(horizon, -1)[:, :paths])


@in_place
def simulate(
    regimes: np.ndarray,
    span: int,
    boundary: float,
    shocks: np.ndarray,
    picks: np.ndarray,
    y: np.ndarray,
    levels: np.ndarray,
) -> None:
    """Continue the levels at the top of ``y``, a path in each lane of each block of ``levels``.

    A regime's row holds its standard deviation, its constant and its lag coefficients.
    """
    known = len(y) - len(levels)
    for block in range(len(picks)):
        for step in range(len(levels)):
            t = known + step
            for lane in range(WIDTH):
                y[t, lane] = shocks[picks[block, step, lane]]
            high = load(y, t - 1) - load(y, t - 1 - span) > boundary
            shock = load(y, t)
            low_growth = shock * regimes[0, 0] + regimes[0, 1]
            high_growth = shock * regimes[1, 0] + regimes[1, 1]
            for lag in range(1, regimes.shape[1] - 1):
                change = load(y, t - lag) - load(y, t - lag - 1)
                low_growth = multiply_add(change, regimes[0, 1 + lag], low_growth)
                high_growth = multiply_add(change, regimes[1, 1 + lag], high_growth)
            level = load(y, t - 1) + where(high, high_growth, low_growth)
            store(y, t, level)
            store(levels, (step, block), level)
