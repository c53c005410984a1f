"""The two forecasts that any other must beat: the last value, and that of a year before."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from fclib.models.common.base import Fit, Model, dated
from fclib.models.common.errors import FitError
from fclib.models.common.forecast import Forecast
from fclib.models.common.series import seasonal_period
from fclib.numerics.regression import Regression

LEAST_CHANGES = 4  # from which to estimate a variance


@dataclass(frozen=True)
class NoChange(Model):
    r"""A random walk without drift: :math:`\hat y_{T+h} = y_T`.

    The forecast is normal with variance :math:`\sigma^2 h`, where :math:`\sigma^2` is the mean
    squared change.

    >>> NoChange().fit([0, 1, 4, 2, 3]).forecast(2).mean.tolist()
    [3.0, 3.0]
    """

    def _shortest(self, index: pd.Index) -> int:
        return 1 + LEAST_CHANGES

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        return _repeating(self, history, 1)


@dataclass(frozen=True)
class SeasonalNaive(Model):
    r"""Each season repeats its latest value.

    The forecast is normal with variance :math:`\sigma^2 k` in the :math:`k`-th year ahead, where
    :math:`\sigma^2` is the mean squared change over a year.

    >>> y = pd.Series([1, 5, 2, 8, 2, 6, 2, 9], pd.period_range("2020Q1", periods=8, freq="Q"))
    >>> SeasonalNaive().fit(y).forecast(5).mean.tolist()
    [2.0, 6.0, 2.0, 9.0, 2.0]
    """

    def _shortest(self, index: pd.Index) -> int:
        return seasonal_period(index) + LEAST_CHANGES

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        return _repeating(self, history, seasonal_period(history.index))


def _repeating(model: Model, history: pd.Series, period: int) -> Fit:
    y = history.to_numpy()
    changes = Regression(np.empty(0), y[period:] - y[:-period])
    if not changes.residuals.any():
        raise FitError("Every year repeats the last exactly. A model needs a series that varies.")
    return NaiveFit(
        model=model,
        history=history,
        params=pd.Series({"sigma": changes.sigma}),
        loglik=changes.loglik,
        residuals=dated(changes.residuals, history),
        _errors=partial(np.divide, changes.sigma, np.sqrt(2 * len(changes.residuals))),
        _period=period,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NaiveFit(Fit):
    _period: int

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        year, season = np.divmod(np.arange(horizon), self._period)
        mean = self.history.to_numpy()[season - self._period]
        shared_shocks = (np.minimum.outer(year, year) + 1) * np.equal.outer(season, season)
        return self._normal(mean, self.params["sigma"] ** 2 * shared_shocks, paths, rng)
