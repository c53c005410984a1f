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
    narrow,
    signed_to_float,
    sqrt,
    store,
    to_bits,
    where,
    widen,
)

LN2 = math.log(2)
ROUNDER = 1.5 * 2**23  # adding this leaves the nearest integer in a float's low bits
ROOT_HALF_BITS = int(np.float32(0.5**0.5).view(np.uint32))
EXP2, ROUGH_EXP2 = (  # the second is within a relative 1.1e-4
    tuple(
        Chebyshev.interpolate(np.exp2, n, [-0.5, 0.5]).convert(kind=Polynomial).coef[::-1].tolist()
    )
    for n in (5, 3)
)
ATANH = tuple(2 / k for k in range(9, 0, -2))
SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(5, -1, -1))
COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(6, -1, -1))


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
def exp2(x: Lanes, series: tuple[float, ...] = EXP2) -> Lanes:
    """2 to a power below 127. Powers under -120 count as -120, just above underflow."""
    x = where(x > -120, x, -120)
    rounded = x + ROUNDER
    return from_bits(
        to_bits(polynomial(x - (rounded - ROUNDER), series)) + (to_bits(rounded) << 23)
    )


@helper
def exp(x: Lanes) -> Lanes:
    return exp2(clip(x, -55.0, 60.0) * (1 / LN2))


@helper
def log(x: Lanes) -> Lanes:
    """For positive x, split as a power of 2 times a number within a factor of root 2 from 1."""
    power = (to_bits(x) + ((127 << 23) - ROOT_HALF_BITS) >> 23) - 127
    rest = from_bits(to_bits(x) - (power << 23))
    z = (rest - 1) / (rest + 1)
    return multiply_add(signed_to_float(power), LN2, z * polynomial(z * z, ATANH))


@helper
def fill_random(seed: np.ndarray, uniforms: np.ndarray, normals: np.ndarray) -> None:
    """Fill an even number of rows of each. No row depends on how many follow it.

    Uniforms are in (0, 1], from Blackman and Vigna's (2021) xoshiro128+ with a seed of four words.
    Normals come from further uniforms, by Box and Muller's method.
    """
    a, b, c, d = load(seed, 0), load(seed, 1), load(seed, 2), load(seed, 3)
    for t in range(len(uniforms)):
        store(uniforms, t, multiply_add(signed_to_float(a + d >> 1), 2.0**-31, 2.0**-32))
        c, d = c ^ a, d ^ b
        a, b, c, d = a ^ d, b ^ c, c ^ (b << 9), (d << 11) ^ (d >> 21)
        store(normals, t, multiply_add(signed_to_float(a + d >> 1), 2.0**-31, 2.0**-32))
        c, d = c ^ a, d ^ b
        a, b, c, d = a ^ d, b ^ c, c ^ (b << 9), (d << 11) ^ (d >> 21)
    for pair in range(len(normals) >> 1):
        radius = sqrt(log(load(normals, 2 * pair)) * -2)
        half_angle = (load(normals, 2 * pair + 1) - 0.5) * math.pi
        square = half_angle * half_angle
        sine, cosine = half_angle * polynomial(square, SINE), polynomial(square, COSINE)
        store(normals, 2 * pair, radius * 2 * sine * cosine)
        store(normals, 2 * pair + 1, radius * (cosine - sine) * (cosine + sine))


@helper
def wide_log(x: Lanes) -> Lanes:
    """Of double-precision lanes, but only as exact as ``log``, and like it never NaN."""
    return widen(log(narrow(x)))
