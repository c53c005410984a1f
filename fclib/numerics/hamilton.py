"""Hamilton's filter and Kim's smoother for two regimes, with other parameters in each lane.

A history is the last few regimes as the bits of an integer, the latest in the highest bit. A state
is a history with the current regime on top, so state s leaves the history ``s // 2`` behind it.
"""

import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from fclib.numerics import lanes
from fclib.numerics.compile import helper, in_place
from fclib.numerics.lanes import FEW, from_long_bits, multiply_add, store, to_long_bits, where
from fclib.numerics.lanes import load_few as load

Array = np.ndarray
LN2 = math.log(2)
ROUNDER = 1.5 * 2**52  # adding this leaves the nearest integer in a float's low bits
ROUNDER_BITS = int(np.float64(ROUNDER).view(np.int64))
EXP2 = tuple(
    Chebyshev.interpolate(np.exp2, 9, [-0.5, 0.5]).convert(kind=Polynomial).coef[::-1].tolist()
)


@helper
def exp_negative(x: lanes.Lanes) -> lanes.Lanes:
    """exp(x) for -700 <= x <= 0, within a relative 1e-12; a smaller x counts as -700."""
    x = where(x > -700.0, x, -700.0) * (1 / LN2)
    rounded = x + ROUNDER
    rest = x - (rounded - ROUNDER)
    square = rest * rest  # two short chains of operations are faster than one long one
    odd, even = multiply_add(square, EXP2[0], EXP2[2]), multiply_add(square, EXP2[1], EXP2[3])
    for k in range(4, len(EXP2), 2):
        odd, even = multiply_add(odd, square, EXP2[k]), multiply_add(even, square, EXP2[k + 1])
    value = multiply_add(odd, rest, even)
    return from_long_bits(to_long_bits(value) + (to_long_bits(rounded) << 52))


@in_place
def hamilton_filter(
    variables: Array,
    coefficients: Array,
    gaps: Array,
    weights: Array,
    filtered: Array,
    shares: Array,
    factors: Array,
    work: Array,
    last: Array,
    loglik: Array,
) -> None:
    """Fill ``loglik``, the ``last`` history's probabilities, and ``shares`` for the smoother.

    In regime j the standardised shock is z + o. Here z is ``variables[t] @ coefficients[j]``, and
    o adds ``gaps[j, lag]`` for each past regime 1 and subtracts it for each 0. Of the density,
    exp(-z o) is then a product over lags, which spares an exponential for each state. What does
    not change with t, the chance of the move included, is in the state's entry of ``weights``.

    Row 0 of ``filtered`` holds the first history's probabilities. Later ones, each up to a factor,
    go into the next rows, round and round. ``shares[t, h]`` is the chance that history h came from
    the even one of its two states.
    """
    memory, half, now = factors.shape[1], len(last) // 2, 0
    zero = load(weights, 0) * 0.0
    log_scale, total, scale = zero, zero, zero + 1.0
    for t in range(len(variables)):
        for j in range(2):
            z = load(coefficients, (j, 0))
            for a in range(1, variables.shape[1]):
                z = multiply_add(load(coefficients, (j, a)), variables[t, a], z)
            height = z * z * -0.5
            for lag in range(gaps.shape[1]):  # the greater of two factors goes into the height
                pull = z * load(gaps, (j, lag))
                favours_0 = pull > 0.0
                size = where(favours_0, pull, 0.0 - pull)
                lesser = exp_negative(size * -2.0)
                store(factors, (j, lag, 0), where(favours_0, 1.0, lesser))
                store(factors, (j, lag, 1), where(favours_0, lesser, 1.0))
                height = height + size
            store(work, j, height)
        height_0, height_1 = load(work, 0), load(work, 1)
        peak = where(height_0 > height_1, height_0, height_1)
        lower = exp_negative(where(height_0 > height_1, height_1, height_0) - peak)

        before, now, total = now, now + 1 if now + 1 < len(filtered) else 0, zero
        for j in range(2):
            store(work, 0, where((height_1 if j else height_0) < peak, lower, 1.0))
            for lag in range(memory - 1):  # multiply out all the lags but the oldest
                count = 1 << lag
                factor_0 = load(factors, (j, memory - 2 - lag, 0))
                factor_1 = load(factors, (j, memory - 2 - lag, 1))
                for i in range(count):
                    product = load(work, i)
                    store(work, i, product * factor_0)
                    store(work, count + i, product * factor_1)
            factor_0 = load(factors, (j, memory - 1, 0)) * scale
            factor_1 = load(factors, (j, memory - 1, 1)) * scale
            for i in range(half):
                h = j * half + i
                even = load(filtered, (before, 2 * i)) * (load(weights, 2 * h) * factor_0)
                odd = load(weights, 2 * h + 1) * factor_1
                both = multiply_add(load(filtered, (before, 2 * i + 1)), odd, even + 1e-300)
                store(shares, (t, h), even / both)
                both = both * load(work, i)
                store(filtered, (now, h), both)
                total = total + both
        # Rescaling by a power of 2 needs neither a division nor a logarithm.
        exponent = to_long_bits(total) >> 52
        scale = from_long_bits(2046 - exponent << 52)
        power = from_long_bits(exponent + ROUNDER_BITS) - (ROUNDER + 1023)
        log_scale = log_scale + multiply_add(power, LN2, peak)
    for h in range(len(last)):
        store(last, h, load(filtered, (now, h)) / total)
    store(loglik, 0, log_scale)
    store(work, 0, total * scale)
    for lane in range(FEW):
        loglik[0, lane] += math.log(work[0, lane])


@in_place
def kim_smoother(
    shares: Array, history: Array, visits: Array, chances: Array, rows: Array, memory: int
) -> None:
    """Take ``history`` back from the last one's probabilities to the first's, given all the data.

    Adds the states' probabilities to ``visits``. ``chances[t, 0, j]`` becomes that of regime j at
    t, and ``chances[t, lag, j]`` that of both it and regime 1 at that lag.
    """
    size, half = len(history), len(history) // 2
    zero, later, earlier = load(history, 0) * 0.0, 0, 1
    for h in range(size):
        store(rows, (later, h), load(history, h))
    for back in range(len(shares)):
        t = len(shares) - 1 - back
        ones_0 = ones_1 = zero
        for i in range(half):
            both_0, both_1 = load(rows, (later, i)), load(rows, (later, half + i))
            even_0, even_1 = both_0 * load(shares, (t, i)), both_1 * load(shares, (t, half + i))
            odd_0, odd_1 = both_0 - even_0, both_1 - even_1
            store(rows, (earlier, 2 * i), even_0 + even_1)
            store(rows, (earlier, 2 * i + 1), odd_0 + odd_1)
            store(visits, 2 * i, load(visits, 2 * i) + even_0)
            store(visits, 2 * i + 1, load(visits, 2 * i + 1) + odd_0)
            store(visits, size + 2 * i, load(visits, size + 2 * i) + even_1)
            store(visits, size + 2 * i + 1, load(visits, size + 2 * i + 1) + odd_1)
            ones_0, ones_1 = ones_0 + odd_0, ones_1 + odd_1
        for folded in range(memory):
            store(chances, (t, memory - folded, 0), ones_0)
            store(chances, (t, memory - folded, 1), ones_1)
            ones_0 = ones_1 = zero
            for i in range(half >> folded + 1):  # sum out the oldest regime that is left
                odd_0, odd_1 = load(rows, (later, 2 * i + 1)), load(rows, (later, half + 2 * i + 1))
                store(rows, (later, i), load(rows, (later, 2 * i)) + odd_0)
                store(rows, (later, half + i), load(rows, (later, half + 2 * i)) + odd_1)
                ones_0, ones_1 = ones_0 + odd_0, ones_1 + odd_1
        store(chances, (t, 0, 0), load(rows, (later, 0)))
        store(chances, (t, 0, 1), load(rows, (later, half)))
        later, earlier = earlier, later
    for h in range(size):
        store(history, h, load(rows, (later, h)))
