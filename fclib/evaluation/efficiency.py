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
    kernel: Literal["auto", "cosine", "bartlett", "rectangular"] = "auto",
) -> EfficiencyTest:
    r"""Mincer and Zarnowitz's (1969) test that forecasts are unbiased, and neither timid nor bold.

    In the regression :math:`x_t = a + b f_t + u_t` of outcomes on forecasts, it tests :math:`a = 0`
    and :math:`b = 1` together. The statistic is Wald's, scaled to an :math:`F` distribution. Its
    covariance allows for a changing variance, and for errors that overlap.

    Pass growth, not the level of a trending series, whose slope is near 1 for any forecast. With
    first releases as the forecasts of later ones, it tests that revisions are news.

    Parameters
    ----------
    outcomes, forecasts
        :math:`x_t` and :math:`f_t`, for the same periods.
    horizon
        :math:`h`, the number of steps ahead.
    kernel
        How the long-run covariance is estimated. ``"auto"`` is ``"bartlett"`` at one step and
        ``"cosine"`` beyond. ``"cosine"`` is the equal-weighted cosine estimate of Lazarus, Lewis,
        Stock and Watson (2018), on :math:`\nu = 0.4 n^{2/3}` cosines and with the null imposed. It
        averages the squared t statistics of the mean error and of the slope, and is referred to
        :math:`F_{2, \nu}`. The slope's variance is kept from falling below Hansen and Hodrick's for
        errors of constant variance. The other two weight :math:`h - 1` autocovariances, as in
        :func:`diebold_mariano`, and are referred to :math:`F_{2, n-2}`. Bartlett's are Newey and
        West's, which the Bank of England uses. Both reject too often where errors overlap.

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
    check_option("kernel", kernel, ("auto", "cosine", *mean_test.KERNELS))
    if kernel == "auto":
        kernel = "cosine" if horizon > 1 else "bartlett"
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
    covariance, note = _covariance(scores, horizon, kernel)
    if kernel == "cosine":
        variances, degrees = _null_variances(design[:, 1], x - f, horizon)
        statistic = _wald(gaps, np.diag(variances)) / 2
    else:
        statistic, degrees = _wald(gaps, covariance) / 2, n - 2
    to_line = np.array([[1, -f.mean() / f.std()], [0, 1 / f.std()]])
    intercept, slope = (to_line @ gaps + [0, 1]).tolist()
    intercept_se, slope_se = np.sqrt(np.diag(to_line @ covariance @ to_line.T)).tolist()
    return EfficiencyTest(
        NAME,
        NULL,
        statistic,
        float(special.fdtrc(2, degrees, statistic)),
        note,
        intercept=intercept,
        slope=slope,
        intercept_se=intercept_se,
        slope_se=slope_se,
    )


def _covariance(scores: np.ndarray, horizon: int, kernel: str) -> tuple[np.ndarray, str]:
    """Of the scores' means; and a note if Bartlett weights had to replace a negative one."""
    n = len(scores)
    if kernel == "cosine":
        cosines = mean_test.cosine_projections(scores)
        return cosines.T @ cosines / (len(cosines) * n), ""
    covariance = mean_test.long_run_covariance(scores, horizon, kernel) / n
    if kernel == "rectangular" and np.linalg.eigvalsh(covariance)[0] <= 0:
        return _covariance(scores, horizon, "bartlett")[0], mean_test.NEGATIVE_VARIANCE
    return covariance, ""


def _null_variances(forecasts: np.ndarray, errors: np.ndarray, horizon: int) -> tuple[list, int]:
    """Of the mean error and the slope on standardised forecasts; and the degrees of freedom.

    A real forecast depends on the shocks in earlier errors. The products of the two are then
    skewed, and without the floor a 5% test rejects 10 to 15% of the time.
    """
    n, centred = len(errors), errors - errors.mean()
    cosines = mean_test.cosine_projections(np.column_stack([errors, forecasts * errors]))
    of_mean, of_slope = np.mean(cosines**2, axis=0)
    products = [
        (forecasts[lag:] @ forecasts[: n - lag]) * (centred[lag:] @ centred[: n - lag]) / n**2
        for lag in range(horizon)
    ]
    return [of_mean / n, max(of_slope, products[0] + 2 * sum(products[1:])) / n], len(cosines)


def _wald(gaps: np.ndarray, covariance: np.ndarray) -> float:
    least, greatest = np.linalg.eigvalsh(covariance)
    if least <= mean_test.ROUNDING * greatest:
        raise ValueError("The errors vary at only one value of the forecast. Use more forecasts.")
    return float(gaps @ np.linalg.solve(covariance, gaps))
