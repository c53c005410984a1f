"""What it takes to hold another library's estimator to our rules."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np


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
