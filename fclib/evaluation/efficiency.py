"""Whether a forecast could be improved by a straight line through it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from fclib.arguments import check_horizon, check_option, vector
from fclib.evaluation import mean_test
from fclib.evaluation.result import TestResult

NAME, NULL = "Mincer-Zarnowitz", "outcome = forecast + error, with intercept 0 and slope 1"
NO_ERRORS = "The forecasts equal the outcomes, so there is no evidence against the null."


@dataclass(frozen=True, repr=False, kw_only=True)
class EfficiencyTest(TestResult):
    """What :func:`mincer_zarnowitz` returns: a :class:`TestResult`, and the line that it fitted.

    Attributes
    ----------
    intercept
        Of the regression of outcomes on forecasts.
    slope
        Likewise.
    intercept_se
        The intercept's standard error.
    slope_se
        The slope's.

    Examples
    --------
    >>> round(mincer_zarnowitz([1, 1, 3, 3], [0, 2, 4, 6]).slope, 2)
    0.4
    """

    intercept: float
    slope: float
    intercept_se: float
    slope_se: float

    def _remarks(self) -> list[str]:
        line = (
            f"Intercept {self.intercept:.3f} ({self.intercept_se:.3f}), "
            f"slope {self.slope:.3f} ({self.slope_se:.3f})"
        )
        return [*super()._remarks(), line]


def mincer_zarnowitz(
    outcomes: ArrayLike,
    forecasts: ArrayLike,
    horizon: int = 1,
    *,
    kernel: Literal["bartlett", "rectangular"] = "bartlett",
) -> EfficiencyTest:
    r"""Mincer and Zarnowitz's (1969) test that forecasts are unbiased, and neither timid nor bold.

    In the regression :math:`x_t = a + b f_t + u_t` of outcomes on forecasts, it tests :math:`a = 0`
    and :math:`b = 1` together. The statistic is half of Wald's, and is referred to
    :math:`F_{2, n-2}`. The covariance allows for a changing variance, and for autocorrelation up to
    lag :math:`h - 1`.

    Pass growth, not the level of a trending series, whose slope is near 1 for any forecast. With
    first releases as the forecasts of later ones, it tests that revisions are news.

    Parameters
    ----------
    outcomes, forecasts
        :math:`x_t` and :math:`f_t`, for the same periods.
    horizon
        :math:`h`, the number of steps ahead.
    kernel
        The weights of the autocovariances, as in :func:`diebold_mariano`. Bartlett's are Newey and
        West's, which the Bank of England uses. Where errors overlap, rectangular ones give fewer
        false rejections. If they give a negative variance, Bartlett's replace them, with a note.

    Examples
    --------
    These forecasts swing too far.

    >>> mincer_zarnowitz([1, 0, 2, 1, 3, 2, 1, 2], [1, -2, 3, 0, 6, 2, 1, 4])
    Mincer-Zarnowitz: statistic 579.128, p-value 0.000
    Null: outcome = forecast + error, with intercept 0 and slope 1
    Intercept 0.822 (0.084), slope 0.362 (0.019)
    """
    x, f = vector(outcomes, "outcomes", 4), vector(forecasts, "forecasts", 4)
    labelled = isinstance(outcomes, pd.Series) and isinstance(forecasts, pd.Series)
    if len(x) != len(f) or (labelled and not outcomes.index.equals(forecasts.index)):  # type: ignore[union-attr]
        raise ValueError(
            f"The outcomes and the forecasts (lengths {len(x)} and {len(f)}) cover different "
            "periods. Pair each forecast with its own outcome."
        )
    n = len(x)
    check_horizon(horizon, n)
    check_option("kernel", kernel, mean_test.KERNELS)
    if np.ptp(f) <= mean_test.ROUNDING * np.abs(f).max():
        raise ValueError("The forecasts are constant, so they have no slope. Look at their bias.")
    if mean_test.same_forecasts(x, f):
        return EfficiencyTest(
            NAME, NULL, 0.0, 1.0, NO_ERRORS, intercept=0.0, slope=1.0, intercept_se=0, slope_se=0
        )
    # Errors on standardised forecasts: the regressors are orthonormal, and the null is two zeros.
    design = np.column_stack([np.ones(n), (f - f.mean()) / f.std()])
    gaps = design.T @ (x - f) / n
    if mean_test.same_forecasts(x - f, design @ gaps):
        raise ValueError("The outcomes are a line in the forecasts, so there is no variance.")
    scores = design * (x - f - design @ gaps)[:, None]
    covariance, note = mean_test.long_run_covariance(scores, horizon, kernel) / n, ""
    if kernel == "rectangular" and np.linalg.eigvalsh(covariance)[0] <= 0:
        covariance = mean_test.long_run_covariance(scores, horizon, "bartlett") / n
        note = mean_test.NEGATIVE_VARIANCE
    least, greatest = np.linalg.eigvalsh(covariance)
    if least <= mean_test.ROUNDING * greatest:
        raise ValueError("The errors vary at only one value of the forecast. Use more forecasts.")
    statistic = float(gaps @ np.linalg.solve(covariance, gaps)) / 2
    to_line = np.array([[1, -f.mean() / f.std()], [0, 1 / f.std()]])
    intercept, slope = (to_line @ gaps + [0, 1]).tolist()
    intercept_se, slope_se = np.sqrt(np.diag(to_line @ covariance @ to_line.T)).tolist()
    return EfficiencyTest(
        NAME,
        NULL,
        statistic,
        float(special.fdtrc(2, n - 2, statistic)),
        note,
        intercept=intercept,
        slope=slope,
        intercept_se=intercept_se,
        slope_se=slope_se,
    )
