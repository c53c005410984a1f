"""Elementary functions in plain arithmetic, so that a loop over them can be vectorised."""

import numpy as np

from fclib.numerics.compile import kernel


@kernel
def exp_negative(x: float) -> float:
    """exp(x) for -64 <= x <= 0, within a relative 1e-12; a smaller x counts as -64."""
    z = (x if x > -64.0 else -64.0) / 256
    series = 1 / 39916800
    for factorial in (3628800.0, 362880.0, 40320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0):
        series = series * z + 1 / factorial
    for _ in range(8):
        series *= series
    return series


@kernel
def logistic(x: float) -> float:
    return 1 / (1 + np.exp(-x))
