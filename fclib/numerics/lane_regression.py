"""Bayesian regression on a constant and lags, for a different series in each lane.

``growth[lags + t]`` is the t-th value to explain. Lanes with shorter series are padded with rows of
weight zero, which add exactly nothing. Sums are taken in single precision and solved in double, and
the coefficients that are drawn are rounded to single.
"""

import numpy as np

from fclib.numerics.compile import helper
from fclib.numerics.lanes import WIDTH, Lanes, fill, load, multiply_add, narrow, sqrt, store, widen

BLOCK = 128  # rows that stay in the fastest cache
ZERO = np.float32(0)
Streams = tuple[np.random.Generator, ...]


def in_lanes(series: list[np.ndarray], lags: int) -> tuple[np.ndarray, np.ndarray]:
    """The series side by side, and for each row to explain a weight of 1, or 0 for padding."""
    rows = (max(map(len, series)) - lags + 3) // 4 * 4  # loops take four at a time
    growth, present = aligned(lags + rows, WIDTH), aligned(rows, WIDTH)
    for lane, values in enumerate(series):
        growth[: len(values), lane] = values
        present[: len(values) - lags, lane] = 1
    return growth, present


def aligned(*shape: int, dtype: type = np.float32) -> np.ndarray:
    """Zeros that start on a cache line, so that no load straddles two."""
    size = int(np.prod(shape))
    room: np.ndarray = np.zeros(size + 16, dtype)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size].reshape(shape)


def seeds(streams: Streams, iterations: int) -> np.ndarray:
    """Seeds for ``fill_random``. With one an iteration, padding uses up nothing of a lane's."""
    return np.stack([rng.integers(2**32, size=(iterations, 4), dtype="u4") for rng in streams], -1)


def gammas(streams: Streams, shapes: np.ndarray, count: int) -> np.ndarray:
    """Standard gamma draws, with a shape for each lane."""
    pairs = zip(streams, shapes, strict=True)
    return np.stack([rng.standard_gamma(shape, count) for rng, shape in pairs], -1)


@helper
def weighted_moments(growth: np.ndarray, weights: np.ndarray, moments: np.ndarray) -> None:
    """Fill the weighted cross-products of the constant, the lags from oldest on, and growth.

    Only the lower triangle is filled. Each variable is paired with the next half of them, counted
    round a circle, so that every pass has enough sums to keep the multipliers busy.
    """
    rows, n = len(weights), len(moments) - 1
    for i in range(n + 1):
        for j in range(i + 1):
            store(moments, (i, j), fill(0.0))
    for start in range(0, rows, BLOCK):
        stop, total = min(start + BLOCK, rows), fill(ZERO)
        for t in range(start, stop):
            total += load(weights, t)
        store(moments, (0, 0), load(moments, (0, 0)) + widen(total))
        for i in range(n):
            partners = (n - (2 * i >= n)) >> 1  # an opposite pair counts once
            for first in range(0, partners + (partners == 0), 6):
                j = i + first + 1
                j0, j1, j2 = _wrap(j, n), _wrap(j + 1, n), _wrap(j + 2, n)
                j3, j4, j5 = _wrap(j + 3, n), _wrap(j + 4, n), _wrap(j + 5, n)
                total = square = a = b = c = d = e = f = fill(ZERO)
                for t in range(start, stop):
                    weighted = load(weights, t) * load(growth, t + i)
                    total += weighted
                    square = multiply_add(weighted, load(growth, t + i), square)
                    a = multiply_add(weighted, load(growth, t + j0), a)
                    b = multiply_add(weighted, load(growth, t + j1), b)
                    c = multiply_add(weighted, load(growth, t + j2), c)
                    d = multiply_add(weighted, load(growth, t + j3), d)
                    e = multiply_add(weighted, load(growth, t + j4), e)
                    f = multiply_add(weighted, load(growth, t + j5), f)
                sums, others = (total, square, a, b, c, d, e, f), (-1, i, j0, j1, j2, j3, j4, j5)
                for m in range(8):
                    if (first == 0) if m < 2 else (first + m - 2 < partners):  # not a repeat
                        at = (1 + i, 1 + others[m]) if others[m] < i else (1 + others[m], 1 + i)
                        store(moments, at, load(moments, at) + widen(sums[m]))


@helper
def _wrap(i: int, n: int) -> int:
    """Round the circle. A second lap is needed only by sums that are thrown away."""
    return i if i < n else i - n if i < 2 * n else 0


@helper
def factor(moments: np.ndarray, prior_precision: np.ndarray) -> Lanes:
    """Add the prior, and overwrite the lower triangle with its Cholesky factor.

    The diagonal is left inverted. The last variable is the one to explain. Returns its sum of
    squares at the posterior mean, the prior's penalty included.
    """
    k = len(moments) - 1
    for j in range(k + 1):
        value = load(moments, (j, j))
        for m in range(j):
            value -= load(moments, (j, m)) * load(moments, (j, m))
        if j == k:
            break
        inverse = 1 / sqrt(value + load(prior_precision, j))
        store(moments, (j, j), inverse)
        for i in range(j + 1, k + 1, 2):
            below = min(i + 1, k)
            a, b = load(moments, (i, j)), load(moments, (below, j))
            for m in range(j):
                a -= load(moments, (i, m)) * load(moments, (j, m))
                b -= load(moments, (below, m)) * load(moments, (j, m))
            store(moments, (i, j), a * inverse)
            store(moments, (below, j), b * inverse)
    return value


@helper
def draw_coefficients(
    factored: np.ndarray, sigma: Lanes, normals: np.ndarray, coefficients: np.ndarray
) -> None:
    """Draw from the posterior that ``factor`` prepared, using up the factor's last row."""
    k = len(coefficients)
    for i in range(k - 1, -1, -1):
        value = load(factored, (k, i)) + sigma * widen(load(normals, i))
        value *= load(factored, (i, i))
        store(coefficients, i, narrow(value))
        for j in range(i):
            store(factored, (k, j), load(factored, (k, j)) - load(factored, (i, j)) * value)


@helper
def fitted_values(growth: np.ndarray, coefficients: np.ndarray, fitted: np.ndarray) -> None:
    """Fill rows whose number is a multiple of four."""
    for t in range(0, len(fitted), 4):
        a = b = c = d = load(coefficients, 0)
        for i in range(len(coefficients) - 1):
            coefficient = load(coefficients, 1 + i)
            a = multiply_add(coefficient, load(growth, t + i), a)
            b = multiply_add(coefficient, load(growth, t + i + 1), b)
            c = multiply_add(coefficient, load(growth, t + i + 2), c)
            d = multiply_add(coefficient, load(growth, t + i + 3), d)
        store(fitted, t, a)
        store(fitted, t + 1, b)
        store(fitted, t + 2, c)
        store(fitted, t + 3, d)


@helper
def keep(coefficients: np.ndarray, others: tuple[Lanes, ...], draw: np.ndarray) -> None:
    k = len(coefficients)
    for i in range(len(draw)):
        store(draw, i, widen(load(coefficients, i)) if i < k else others[i - k])
