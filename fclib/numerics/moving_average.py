"""Regression with errors (1 + a L)(1 + b L^S) e, whose covariance matrix is banded."""

import numpy as np

from fclib.numerics.compile import kernel
from fclib.numerics.regression import solve_normal_equations


@kernel
def banded_factor(theta: np.ndarray, period: int, n: int) -> np.ndarray:
    """The Cholesky factor of n errors' covariance: [t, k] is the weight of innovation t - k."""
    width = period + 2
    weights, covariances, factor = np.zeros(width), np.zeros(width), np.zeros((n, width))
    weights[0], weights[1], weights[period] = 1.0, theta[0], theta[1]
    weights[period + 1] = theta[0] * theta[1]
    for k in range(width):
        for j in range(width - k):
            covariances[k] += weights[j] * weights[j + k]
    for t in range(n):
        reach = min(t, width - 1)
        for k in range(reach, -1, -1):
            value = covariances[k]
            for j in range(k + 1, reach + 1):
                value -= factor[t, j] * factor[t - k, j - k]
            factor[t, k] = value / factor[t - k, 0] if k else np.sqrt(value)
    return factor


@kernel
def whiten(factor: np.ndarray, variables: np.ndarray) -> np.ndarray:
    """Each column's standardised innovations."""
    white = variables.copy()
    for t in range(len(white)):
        for column in range(white.shape[1]):
            value = white[t, column]
            for k in range(1, min(t + 1, factor.shape[1])):
                value -= factor[t, k] * white[t - k, column]
            white[t, column] = value / factor[t, 0]
    return white


@kernel
def profile_loss(theta: np.ndarray, variables: np.ndarray, period: int) -> float:
    """Minus twice the mean log likelihood of the last column given the others, less a constant."""
    n, k = variables.shape
    factor = banded_factor(theta, period, n)
    white = whiten(factor, variables)
    ssr = solve_normal_equations(white.T @ white, np.empty(k - 1))
    return np.log(ssr) + 2 * np.log(factor[:, 0]).sum() / n
