"""The random walk with drift."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from fclib.arguments import check_count
from fclib.models.common.base import Fit, Model, dated
from fclib.models.common.forecast import Forecast
from fclib.numerics.regression import Regression


@dataclass(frozen=True, kw_only=True)
class RandomWalk(Model):
    r"""A random walk with drift: :math:`\hat y_{T+h} = y_T + h (y_T - y_{T-w}) / w`.

    The forecast is normal with variance :math:`\sigma^2 (h + h^2 / w)`, which counts the error in
    the drift; :math:`\sigma` is the standard deviation of growth in the whole sample.

    Parameters
    ----------
    drift_window
        :math:`w`, the number of latest growth rates that give the drift; by default, all. With 1
        this is the double-difference predictor, :math:`\Delta^2 \hat y = 0`.

    Examples
    --------
    >>> RandomWalk(drift_window=1).fit([0, 1, 1, 3]).forecast(2).mean.tolist()
    [5.0, 7.0]
    """

    drift_window: int | None = None

    def __post_init__(self) -> None:
        check_count("drift_window", self.drift_window, 1, optional=True)

    def _shortest(self, index: pd.Index) -> int:
        return max(3, (self.drift_window or 0) + 1)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        growth = np.diff(history.to_numpy())
        ols = Regression(growth.mean(keepdims=True), growth - growth.mean())
        window = self.drift_window or len(growth)
        return RandomWalkFit(
            model=self,
            history=history,
            params=pd.Series({"drift": growth[-window:].mean(), "sigma": ols.sigma}),
            loglik=ols.loglik,
            residuals=dated(ols.residuals, history),
            _errors=partial(np.divide, ols.sigma, np.sqrt([window, 2 * len(growth)])),
            _window=window,
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RandomWalkFit(Fit):
    _window: int

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        steps = np.arange(1, horizon + 1)
        mean = self.history.iloc[-1] + self.params["drift"] * steps
        shape = np.minimum.outer(steps, steps) + np.outer(steps, steps) / self._window
        return self._normal(mean, self.params["sigma"] ** 2 * shape, paths, rng)
