"""Elementary functions in plain arithmetic, so that a loop over them can be vectorised."""

import math

import numpy as np

from fclib.numerics.compile import helper

LOG2_E = 1 / math.log(2)
ROUNDER = 1.5 * 2**52  # adding this leaves the nearest integer in a float's low bits
SERIES = tuple(1 / math.factorial(k) for k in range(11, -1, -1))


@helper
def exp_negative(x: float) -> float:
    """exp(x) for -64 <= x <= 0, within a relative 1e-12; a smaller x counts as -64."""
    x = x if x > -64.0 else -64.0
    rounded = x * LOG2_E + ROUNDER
    z = x - (rounded - ROUNDER) / LOG2_E
    square = z * z
    even = odd = 0.0
    for k in range(0, len(SERIES), 2):  # two short chains are faster than one long one
        odd, even = odd * square + SERIES[k], even * square + SERIES[k + 1]
    power = np.int64((np.float64(rounded).view(np.int64) + 1023) << 52).view(np.float64)
    return (even + z * odd) * power


@helper
def logistic(x: float) -> float:
    return 1 / (1 + np.exp(-x))


@helper
def total(values: np.ndarray, row: int, count: int) -> float:
    """The sum of a row's first values, a multiple of four, in sums that need not wait in turn."""
    a = b = c = d = 0.0
    for i in range(count // 4):
        a, b = a + values[row, 4 * i], b + values[row, 4 * i + 1]
        c, d = c + values[row, 4 * i + 2], d + values[row, 4 * i + 3]
    return (a + b) + (c + d)


@helper
def largest(values: np.ndarray, row: int, count: int) -> float:
    """Likewise the maximum."""
    a = b = c = d = -np.inf
    for i in range(count // 4):
        a, b = max(a, values[row, 4 * i]), max(b, values[row, 4 * i + 1])
        c, d = max(c, values[row, 4 * i + 2]), max(d, values[row, 4 * i + 3])
    return max(max(a, b), max(c, d))
