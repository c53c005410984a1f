"""Whether one forecast was better than another at some time, if not on average."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from fclib.arguments import check_between, check_count, check_option
from fclib.evaluation import mean_test
from fclib.evaluation.point import paired_losses
from fclib.evaluation.result import TestResult

NAME, NULL = "Fluctuation", "the two forecasts have the same expected loss at every date"
WALKS, MOST_STEPS = 10_000, 500


@dataclass(frozen=True, repr=False, kw_only=True)
class FluctuationTest(TestResult):
    """What :func:`fluctuation` returns: a :class:`TestResult`, and what is needed to draw it.

    Attributes
    ----------
    path
        Each window's statistic, by its last period. It is negative where the first forecast was
        the better.
    window
        The number of forecasts in each.

    Examples
    --------
    >>> result = fluctuation(*np.random.default_rng(0).standard_normal((2, 200)), window=60)
    >>> len(result.path), round(result.critical_value(0.05), 1)
    (141, 3.0)
    """

    path: pd.Series = field(compare=False)
    window: int

    def critical_value(self, level: float = 0.05) -> float:
        """The test rejects at this level if the path strays further than this from zero."""
        check_between("level", level, 0, 1)
        peaks = _peaks(len(self.path) + self.window - 1, self.window)
        return float(np.quantile(peaks, 1 - level, method="higher"))


def fluctuation(
    errors: ArrayLike,
    rival: ArrayLike,
    horizon: int = 1,
    *,
    window: int,
    power: float | None = 2,
    variance: Literal["auto", "window", "whole"] = "auto",
) -> FluctuationTest:
    r"""Giacomini and Rossi's (2010) test that two forecasts were equally accurate at all times.

    With :math:`d_t` as in :func:`diebold_mariano`, each run of :math:`m` of the :math:`n` forecasts
    has the statistic :math:`F_t = \sum_{s=t-m+1}^t d_s / (\hat\sigma \sqrt m)`. The test takes the
    largest :math:`|F_t|`. Under the null, that behaves as the largest change of a random walk over
    a share :math:`m / n` of its length. The p-value comes from 10,000 such walks, always the same.

    Parameters
    ----------
    errors, rival, horizon, power
        As in :func:`diebold_mariano`.
    window
        :math:`m`. Choose it before you look. With its own variance, a window of under about 20
        times the horizon gives far too many false rejections.
    variance
        Where :math:`\hat\sigma^2` comes from. With ``"window"``, :math:`F_t` is that window's own
        corrected Diebold-Mariano statistic, as at the Bank of England. ``"whole"`` takes it from
        all the forecasts, as the paper does. That is steadier, but a stormy spell can fool it.
        ``"auto"`` is ``"window"`` at one step, and ``"whole"`` where errors overlap.

    Examples
    --------
    The first forecast is the better for 100 periods, and the worse for the next 100.

    >>> errors, rival = np.random.default_rng(0).standard_normal((2, 200))
    >>> fluctuation(errors * np.repeat([0.5, 1.3], 100), rival, window=60).rejects()
    True
    """
    first, second = paired_losses(errors, rival, power)
    check_count("horizon", horizon, 1)
    check_count("window", window, horizon + 1)
    check_option("variance", variance, ("auto", "window", "whole"))
    if variance == "auto":
        variance = "whole" if horizon > 1 else "window"
    n = len(first)
    if window >= n:
        raise ValueError(f"window={window} must be shorter than the sample of {n} forecasts.")
    same = np.abs(first - second) <= mean_test.ROUNDING * np.abs(first).max()
    differences = np.where(same, 0, first - second)
    windows = sliding_window_view(differences, window)
    if same.all():
        values, note = np.zeros(len(windows)), mean_test.SAME_FORECASTS
    elif variance == "whole":
        centred = differences - differences.mean()
        whole, note = mean_test.positive_variance(centred, horizon, "rectangular")
        values = windows.sum(axis=1) / np.sqrt(window * whole)
    else:
        values, note = _each_window(windows, horizon)
    periods = errors.index if isinstance(errors, pd.Series) else pd.RangeIndex(n)
    statistic = float(np.abs(values).max())
    pvalue = float(np.mean(_peaks(n, window) >= statistic))
    path = pd.Series(values, periods[window - 1 :])
    return FluctuationTest(NAME, NULL, statistic, pvalue, note, path=path, window=window)


def _each_window(windows: np.ndarray, horizon: int) -> tuple[np.ndarray, str]:
    """Diebold and Mariano's statistics, with 0 where the forecasts are the same."""
    values, notes = np.zeros(len(windows)), ""
    for row in np.flatnonzero(windows.any(axis=1)):
        test = mean_test.zero_mean(NAME, NULL, windows[row], horizon, "rectangular", "two-sided")
        values[row], notes = test.statistic, notes or test.note
    return values, notes


@lru_cache(maxsize=32)
def _peaks(n: int, window: int) -> np.ndarray:
    """Draws of the largest statistic under the null."""
    steps = min(n, max(MOST_STEPS, 10 * n // window))  # a long sample is taken in longer steps
    width, rng = round(steps * window / n), np.random.default_rng(0)
    walks = np.zeros((steps + 1, WALKS), np.float32)
    np.cumsum(rng.standard_normal((steps, WALKS), np.float32), axis=0, out=walks[1:])
    return np.abs(walks[width:] - walks[:-width]).max(axis=0) / np.sqrt(width)
