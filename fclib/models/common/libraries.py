"""What it takes to hold another library's estimator to our rules."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from scipy.linalg import toeplitz


def standardise(values: np.ndarray, unit: float) -> np.ndarray:
    """Values in that unit, rounded so that an optimiser gets the same bits whatever the units."""
    return np.round(values / unit, 9)


@contextmanager
def quietly() -> Iterator[None]:
    """A library warns at every origin of what ``converged`` and ``FitError`` report once.

    Import the library first, for statsmodels then puts its own filters ahead of any others.
    """
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


def step_correlation(spread: np.ndarray) -> np.ndarray:
    """Between the steps of a linear model: each rise in variance is a squared impulse response."""
    rises = np.diff((spread / spread.max()) ** 2, prepend=0)
    responses = np.tril(toeplitz(np.sqrt(rises.clip(0))))
    responses /= np.linalg.norm(responses, axis=1, keepdims=True)
    ridge = 1e-10  # without it, rounding could defeat a Cholesky factor
    return (1 - ridge) * responses @ responses.T + ridge * np.eye(len(spread))
