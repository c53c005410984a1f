"""The test that a serially correlated series has mean zero, which compares point forecasts."""

import numpy as np
from scipy import fft, special

from fclib.arguments import check_horizon, check_option
from fclib.evaluation.result import TestResult

KERNELS = ("rectangular", "bartlett")
ALTERNATIVES = ("two-sided", "less", "greater")
SAME_FORECASTS = "The forecasts do not differ, so there is no evidence against the null."
NEGATIVE_VARIANCE = "The rectangular kernel gave a negative variance; Bartlett weights were used."
ROUNDING = 1e-10  # relative differences below this come from floating point, not from a model


def same_forecasts(errors: np.ndarray, rival: np.ndarray) -> bool:
    return bool(np.abs(errors - rival).max() <= ROUNDING * np.abs(errors).max())


def long_run_covariance(centred: np.ndarray, horizon: int, kernel: str) -> np.ndarray:
    """The weighted sum of autocovariances, to lag ``horizon - 1``, of a vector or of columns."""
    total = centred.T @ centred
    for lag in range(1, horizon):
        product = centred[lag:].T @ centred[:-lag]
        weight = 1 - lag / horizon if kernel == "bartlett" else 1
        total = total + weight * (product + product.T)
    return total / len(centred)


def cosine_projections(values: np.ndarray) -> np.ndarray:
    """Columns projected on the slowest cosines, a row for each, as in Lazarus et al. (2018).

    The rows are nearly independent, with the long-run covariance of the columns. Their number,
    the degrees of freedom, is 0.4 n^(2/3).
    """
    count = max(int(0.4 * len(values) ** (2 / 3)), 3)
    return fft.dct(values, norm="ortho", axis=0)[1 : count + 1]


def automatic_bandwidth(centred: np.ndarray) -> int:
    """Newey and West's (1994) number of autocovariances for Bartlett weights."""
    n = len(centred)
    lags = np.arange(1, min(int(4 * (n / 100) ** (2 / 9)), n - 1) + 1)
    covariances = np.array([centred[lag:] @ centred[:-lag] for lag in lags])
    level = centred @ centred + 2 * covariances.sum()
    ratio = 2 * lags @ covariances / level if level else 0
    return int(min(1.1447 * (ratio**2 * n) ** (1 / 3), n - 1))


def small_sample_factor(n: int, horizon: int) -> float:
    """Harvey, Leybourne and Newbold's ratio of a variance estimate's mean to the true variance."""
    return (n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n


def positive_variance(centred: np.ndarray, horizon: int, kernel: str) -> tuple[float, str]:
    """The long-run variance, and a note if Bartlett weights had to replace a negative one."""
    variance = float(long_run_covariance(centred, horizon, kernel))
    if variance > 0:
        return variance, ""
    if not centred.any():
        raise ValueError("The two forecasts differ by a constant loss, so there is no variance.")
    return float(long_run_covariance(centred, horizon, "bartlett")), NEGATIVE_VARIANCE


def tail(statistic: float, degrees: float, alternative: str) -> float:
    """The p-value of a t statistic; with infinite degrees of freedom, of a normal one."""
    point = {"two-sided": -abs(statistic), "less": statistic, "greater": -statistic}[alternative]
    return float(special.stdtr(degrees, point)) * (2 if alternative == "two-sided" else 1)


def check_settings(n: int, horizon: int, kernel: str, alternative: str) -> None:
    check_horizon(horizon, n)
    check_option("kernel", kernel, KERNELS)
    check_option("alternative", alternative, ALTERNATIVES)


def zero_mean(
    name: str,
    null: str,
    values: np.ndarray,
    horizon: int,
    kernel: str,
    alternative: str,
    correction: bool = True,
) -> TestResult:
    n = len(values)
    variance, note = positive_variance(values - values.mean(), horizon, kernel)
    statistic = values.mean() / np.sqrt(variance / n)
    if correction:
        statistic *= np.sqrt(small_sample_factor(n, horizon))
    pvalue = tail(statistic, n - 1 if correction else np.inf, alternative)
    return TestResult(name, null, float(statistic), pvalue, note)
