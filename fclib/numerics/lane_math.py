"""Elementary functions and random numbers for single-precision lanes, in plain arithmetic.

The polynomials work on a reduced range, and are good to a few units in the last place.
"""

import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from fclib.numerics.compile import helper
from fclib.numerics.lanes import (
    Lanes,
    from_bits,
    load,
    multiply_add,
    signed_to_float,
    sqrt,
    store,
    to_bits,
    where,
)

LN2 = math.log(2)
ROUNDER = 1.5 * 2**23  # adding this leaves the nearest integer in a float's low bits
ROOT_HALF_BITS = int(np.float32(0.5**0.5).view(np.uint32))
EXP2 = tuple(
    Chebyshev.interpolate(np.exp2, 5, [-0.5, 0.5]).convert(kind=Polynomial).coef[::-1].tolist()
)
ATANH = tuple(2 / k for k in range(9, 0, -2))
SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(5, -1, -1))
COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(6, -1, -1))
State = tuple[Lanes, Lanes, Lanes, Lanes]


@helper
def polynomial(x: Lanes, coefficients: tuple[float, ...]) -> Lanes:
    value = multiply_add(x, coefficients[0], coefficients[1])
    for k in range(2, len(coefficients)):
        value = multiply_add(value, x, coefficients[k])
    return value


@helper
def clip(x: Lanes, low: float, high: float) -> Lanes:
    x = where(x > low, x, low)
    return where(x < high, x, high)


@helper
def exp2(x: Lanes) -> Lanes:
    """2 to a power below 127. Powers under -120 count as -120, just above underflow."""
    x = where(x > -120, x, -120)
    rounded = x + ROUNDER
    return from_bits(to_bits(polynomial(x - (rounded - ROUNDER), EXP2)) + (to_bits(rounded) << 23))


@helper
def exp(x: Lanes) -> Lanes:
    return exp2(clip(x, -55, 60) * (1 / LN2))


@helper
def log(x: Lanes) -> Lanes:
    """For positive x, split as a power of 2 times a number within a factor of root 2 from 1."""
    power = (to_bits(x) + ((127 << 23) - ROOT_HALF_BITS) >> 23) - 127
    rest = from_bits(to_bits(x) - (power << 23))
    z = (rest - 1) / (rest + 1)
    return multiply_add(signed_to_float(power), LN2, z * polynomial(z * z, ATANH))


@helper
def load_state(seeds: np.ndarray) -> State:
    return load(seeds, 0), load(seeds, 1), load(seeds, 2), load(seeds, 3)


@helper
def uniform(state: State) -> tuple[Lanes, State]:
    """A draw from (0, 1] and the next state, by Blackman and Vigna's (2021) xoshiro128+."""
    a, b, c, d = state
    bits = a + d
    c, d = c ^ a, d ^ b
    following = (a ^ d, b ^ c, c ^ (b << 9), (d << 11) ^ (d >> 21))
    return multiply_add(signed_to_float(bits >> 1), 2.0**-31, 2.0**-32), following


@helper
def fill_normal(normals: np.ndarray, state: State) -> None:
    """Fill an even number of rows by Box and Muller's method."""
    for pair in range(len(normals) // 2):
        u, state = uniform(state)
        v, state = uniform(state)
        radius, half_angle = sqrt(log(u) * -2), (v - 0.5) * math.pi
        square = half_angle * half_angle
        sine, cosine = half_angle * polynomial(square, SINE), polynomial(square, COSINE)
        store(normals, 2 * pair, radius * 2 * sine * cosine)
        store(normals, 2 * pair + 1, radius * (cosine - sine) * (cosine + sine))
