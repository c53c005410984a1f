"""Regression with errors (1 + a L)(1 + b L^S) e, whose covariance matrix is banded."""

import math

import numpy as np
from scipy.linalg.blas import dgemm

from fclib.numerics.compile import in_place
from fclib.numerics.regression import solve_normal_equations


def banded_factor(theta: np.ndarray, period: int, n: int) -> np.ndarray:
    """The Cholesky factor of n errors' covariance: [t, k] is the weight of innovation t - k."""
    weights, factor = np.zeros(period + 2), np.zeros((n, period + 2))
    _factorise(theta[0], theta[1], weights, np.zeros(period + 2), factor)
    return factor


@in_place
def _factorise(
    a: float, b: float, weights: np.ndarray, covariances: np.ndarray, factor: np.ndarray
) -> None:
    width = len(weights)
    weights[0], weights[1], weights[width - 2], weights[width - 1] = 1.0, a, b, a * b
    for k in range(width):
        for j in range(width - k):
            covariances[k] += weights[j] * weights[j + k]
    for t in range(len(factor)):
        reach = t if t < width else width - 1
        for k in range(reach, -1, -1):
            value = covariances[k]
            for j in range(k + 1, reach + 1):
                value -= factor[t, j] * factor[t - k, j - k]
            factor[t, k] = value / factor[t - k, 0] if k else np.sqrt(value)


def whiten(factor: np.ndarray, variables: np.ndarray) -> tuple[np.ndarray, float]:
    """Each column's standardised innovations, and the log determinant of the factor."""
    white = variables.copy()
    return white, _whiten(factor, white)


@in_place
def _whiten(factor: np.ndarray, white: np.ndarray) -> float:
    log_determinant, width = 0.0, factor.shape[1]
    for t in range(len(white)):
        log_determinant += np.log(factor[t, 0])
        for column in range(white.shape[1]):
            value = white[t, column]
            for k in range(1, t + 1 if t < width else width):
                value -= factor[t, k] * white[t - k, column]
            white[t, column] = value / factor[t, 0]
    return log_determinant


def profile_loss(theta: np.ndarray, variables: np.ndarray, period: int) -> float:
    """Minus twice the mean log likelihood of the last column given the others, less a constant."""
    n, k = variables.shape
    white, log_determinant = whiten(banded_factor(theta, period, n), variables)
    ssr = solve_normal_equations(dgemm(1.0, white.T, white.T, trans_b=True).T, np.empty(k - 1))
    return math.log(ssr) + 2 * log_determinant / n if ssr > 0 else math.nan
