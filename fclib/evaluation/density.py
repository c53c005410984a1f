"""Tests of density forecasts, from their probability integral transforms (PITs).

If each forecast density is the true one, one-step PITs are independent and uniform.
"""

import numpy as np
import scipy  # scipy.stats is slow to load, and this way it waits until it is used
from numpy.typing import ArrayLike
from scipy import special

from fclib.arguments import check_count, check_varies, vector
from fclib.evaluation.result import TestResult


def kolmogorov_smirnov(pits: ArrayLike) -> TestResult:
    r"""Test that PITs are uniform, by :math:`\sup_z |\hat F(z) - z|`, with an exact p-value.

    >>> kolmogorov_smirnov([0.125, 0.375, 0.625, 0.875]).statistic
    0.125
    """
    ordered = np.sort(_probabilities(pits))
    n = len(ordered)
    distance = float(np.abs(ordered - (np.arange(n) + 0.5) / n).max() + 0.5 / n)
    pvalue = float(scipy.stats.kstwo.sf(distance, n))
    return TestResult("Kolmogorov-Smirnov", "the PITs are uniform", distance, pvalue)


def normal_scores(pits: ArrayLike, paths: int) -> np.ndarray:
    r"""The PITs on the normal scale, :math:`\Phi^{-1}(z)` (Berkowitz, 2001).

    An outcome beyond all of ``paths`` simulated paths has a PIT of 0 or 1 and an infinite score.
    It is placed half a path from the edge instead.

    >>> normal_scores([0.5, 1.0], paths=20).round(2).tolist()
    [0.0, 1.96]
    """
    check_count("paths", paths, 2)
    return special.ndtri(np.clip(_probabilities(pits), 0.5 / paths, 1 - 0.5 / paths))


def doornik_hansen(values: ArrayLike) -> TestResult:
    r"""Doornik and Hansen's (2008) test of normality, for eight values or more.

    Skewness and kurtosis are transformed to nearly independent standard normals, and the sum of
    their squares is referred to :math:`\chi^2_2`. The mean and the variance are not tested.

    >>> from scipy import stats
    >>> quantiles = np.linspace(0.01, 0.99, 99)
    >>> doornik_hansen(stats.norm.ppf(quantiles)).rejects()
    False
    >>> doornik_hansen(stats.expon.ppf(quantiles)).rejects()
    True
    """
    x = vector(values, "values", 8)
    check_varies(x, "values")
    n = float(len(x))
    z = (x - x.mean()) / x.std()
    skewness, kurtosis = np.mean(z**3), np.mean(z**4)

    # Skewness, by D'Agostino's transformation.
    beta = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    omega2 = np.sqrt(2 * (beta - 1)) - 1
    scaled = skewness * np.sqrt((omega2 - 1) * (n + 1) * (n + 3) / (12 * (n - 2)))
    z1 = np.arcsinh(scaled) / np.sqrt(np.log(omega2) / 2)

    # Kurtosis given skewness is nearly gamma; the Wilson-Hilferty cube root makes it normal.
    common = (n + 5) * (n + 7) / ((n - 3) * (n + 1) * (n**2 + 15 * n - 4))
    a = common * (n - 2) * (n**2 + 27 * n - 70) / 6
    c = common * (n - 7) * (n**2 + 2 * n - 5) / 6
    k = common * (n**3 + 37 * n**2 + 11 * n - 313) / 12
    alpha = a + c * skewness**2
    chi = 2 * k * (kurtosis - 1 - skewness**2)
    z2 = (np.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) * np.sqrt(9 * alpha)

    statistic = float(z1**2 + z2**2)
    pvalue = float(special.chdtrc(2, statistic))
    return TestResult("Doornik-Hansen", "the values are normal", statistic, pvalue)


def ljung_box(values: ArrayLike, lags: int = 1, *, power: int = 1) -> TestResult:
    r"""The Ljung-Box test for autocorrelation in :math:`(z_t - \bar z)^{\text{power}}`.

    The statistic :math:`n (n + 2) \sum_{k=1}^{m} r_k^2 / (n - k)`, with :math:`m` = ``lags``, is
    referred to :math:`\chi^2_m`. On PITs, odd powers find dynamics that a model has missed in
    the mean and the skew, and even powers in the variance and the tails.

    >>> ljung_box([0.1, 0.9] * 20).rejects()
    True
    """
    if lags < 1 or power < 1 or lags % 1 or power % 1:
        raise ValueError(f"lags and power must be whole numbers from 1, not {lags} and {power}.")
    x = vector(values, "values", lags + 2)
    x = (x - x.mean()) ** power
    check_varies(x, "values, centred and raised to the power,")
    x = x - x.mean()
    n, k = len(x), np.arange(1, lags + 1)
    correlations = np.array([x[lag:] @ x[:-lag] for lag in k]) / (x @ x)
    statistic = float(n * (n + 2) * np.sum(correlations**2 / (n - k)))
    null = f"power {power} of the centred values has no autocorrelation up to lag {lags}"
    return TestResult("Ljung-Box", null, statistic, float(special.chdtrc(lags, statistic)))


def density_tests(pits: ArrayLike, paths: int) -> dict[str, TestResult]:
    """The usual checks of PITs that come from ``paths`` simulated paths, by name.

    They are :func:`kolmogorov_smirnov`, :func:`doornik_hansen` on the :func:`normal_scores`, and
    :func:`ljung_box` on powers 1 to 4.

    >>> list(density_tests(np.linspace(0, 1, 50), paths=1000))
    ['ks', 'dh', 'lb_k1', 'lb_k2', 'lb_k3', 'lb_k4']
    """
    return {
        "ks": kolmogorov_smirnov(pits),
        "dh": doornik_hansen(normal_scores(pits, paths)),
        **{f"lb_k{power}": ljung_box(pits, power=power) for power in range(1, 5)},
    }


def _probabilities(pits: ArrayLike) -> np.ndarray:
    values = vector(pits, "pits")
    if values.min() < 0 or values.max() > 1:
        raise ValueError("pits must lie between 0 and 1. Pass PITs, not errors or normal scores.")
    return values
