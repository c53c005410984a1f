"""Bayesian regression on a constant and lags, for a different series in each lane.

``growth[lags + t]`` is the t-th value to explain. Lanes with shorter series are padded with rows of
weight zero, which add exactly nothing. Sums are taken in single precision and solved in double.
"""

import numpy as np

from fclib.numerics.compile import helper
from fclib.numerics.lanes import WIDTH, Lanes, fill, load, multiply_add, narrow, sqrt, store, widen

BLOCK = 128  # rows that stay in the fastest cache
Streams = tuple[np.random.Generator, ...]


def in_lanes(series: list[np.ndarray], lags: int) -> tuple[np.ndarray, np.ndarray]:
    """The series side by side, and for each row to explain a weight of 1, or 0 for padding."""
    rows = max(map(len, series)) - lags
    growth, present = aligned(lags + rows, WIDTH), aligned(rows, WIDTH)
    for lane, values in enumerate(series):
        growth[: len(values), lane] = values
        present[: len(values) - lags, lane] = 1
    return growth, present


def aligned(*shape: int) -> np.ndarray:
    """Single-precision zeros that start on a cache line, so that no load straddles two."""
    size = int(np.prod(shape))
    room = np.zeros(size + 16, dtype=np.float32)
    start = -room.ctypes.data % 64 // 4
    return room[start : start + size].reshape(shape)


@helper
def weighted_moments(
    growth: np.ndarray, weights: np.ndarray, work: np.ndarray, moments: np.ndarray
) -> None:
    """Fill the weighted cross-products of the constant, the lags from oldest on, and growth."""
    rows = len(weights)
    last, zero = len(growth) - rows, fill(np.float32(0))
    for i in range(last + 2):
        for j in range(i, last + 2):
            store(moments, (i, j), fill(0.0))
    for start in range(0, rows, BLOCK):
        count, total = min(BLOCK, rows - start), zero
        for t in range(count):
            total += load(weights, start + t)
        _add(moments, 0, 0, total)
        for i in range(last + 1):
            total = zero
            for t in range(count):
                weighted = load(weights, start + t) * load(growth, start + t + i)
                store(work, t, weighted)
                total += weighted
            _add(moments, 0, 1 + i, total)
            for j in range(i, last + 1, 4):  # four sums at once keep the multipliers busy
                j1, j2, j3 = min(j + 1, last), min(j + 2, last), min(j + 3, last)
                a = b = c = d = zero
                for t in range(count):
                    weighted, row = load(work, t), start + t
                    a = multiply_add(weighted, load(growth, row + j), a)
                    b = multiply_add(weighted, load(growth, row + j1), b)
                    c = multiply_add(weighted, load(growth, row + j2), c)
                    d = multiply_add(weighted, load(growth, row + j3), d)
                for offset, total in enumerate((a, b, c, d)):
                    if j + offset <= last:
                        _add(moments, 1 + i, 1 + j + offset, total)


@helper
def _add(moments: np.ndarray, i: int, j: int, value: Lanes) -> None:
    total = load(moments, (i, j)) + widen(value)
    store(moments, (i, j), total)
    store(moments, (j, i), total)


@helper
def factor(moments: np.ndarray, prior_precision: np.ndarray) -> Lanes:
    """Add the prior, and overwrite the lower triangle with its Cholesky factor.

    The last variable is the one to explain. Returns its sum of squares at the posterior mean,
    the prior's penalty included.
    """
    k = len(moments) - 1
    for i in range(k + 1):
        for j in range(i + 1):
            value = load(moments, (i, j))
            for m in range(j):
                value -= load(moments, (i, m)) * load(moments, (j, m))
            if j < i:
                value /= load(moments, (j, j))
            elif i < k:
                value = sqrt(value + load(prior_precision, i))
            store(moments, (i, j), value)
    return load(moments, (k, k))


@helper
def draw_coefficients(
    factored: np.ndarray, sigma: Lanes, streams: Streams, coefficients: np.ndarray
) -> None:
    """Draw from the normal posterior that ``factor`` prepared, for errors of this size."""
    k = len(coefficients)
    for lane in range(WIDTH):
        stream = streams[lane]
        for i in range(k):
            coefficients[i, lane] = stream.standard_normal()
    for i in range(k - 1, -1, -1):
        value = load(factored, (k, i)) + sigma * load(coefficients, i)
        for j in range(i + 1, k):
            value -= load(factored, (j, i)) * load(coefficients, j)
        store(coefficients, i, value / load(factored, (i, i)))


@helper
def fitted_values(growth: np.ndarray, coefficients: np.ndarray, fitted: np.ndarray) -> None:
    constant, lags = narrow(load(coefficients, 0)), len(coefficients) - 1
    for start in range(0, len(fitted), BLOCK):
        stop = min(start + BLOCK, len(fitted))
        for t in range(start, stop):
            store(fitted, t, constant)
        for i in range(lags):
            coefficient = narrow(load(coefficients, 1 + i))
            for t in range(start, stop):
                store(fitted, t, multiply_add(coefficient, load(growth, t + i), load(fitted, t)))
