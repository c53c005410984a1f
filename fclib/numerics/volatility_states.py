"""Draw all the log variances of a stochastic volatility model at once, a chain in each lane.

The log of a squared shock is the log variance plus the log of a chi-squared variable. Given which
of ten normals stands for the latter (Omori, Chib, Shephard and Nakajima, 2007), the model is linear
and normal, so the Kalman filter and a backward pass draw the whole path.

Row 0 of a path is the period before the first observation. A path is kept as deviations from a
``centre``, the mean of the last one, which single precision holds well however small they are. The
long-run mean would not do, for it can be far away when phi is near 1.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics.compile import helper
from fclib.numerics.lane_math import LN2, ROUGH_EXP2, clip, exp2
from fclib.numerics.lane_regression import ZERO
from fclib.numerics.lanes import Lanes, fill, load, multiply_add, sqrt, store, where, widen

WEIGHTS = (0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115)
MEANS = (
    1.92677,
    1.34744,
    0.73504,
    0.02266,
    -0.85173,
    -1.97278,
    -3.46788,
    -5.55246,
    -8.68384,
    -14.65,
)
VARIANCES = (
    0.11265,
    0.17788,
    0.26768,
    0.40611,
    0.62699,
    0.98583,
    1.57469,
    2.54498,
    4.16591,
    7.33342,
)
# The log to base 2 of each component's weighted density is a quadratic, with these coefficients.
CURVATURES = -0.5 / (LN2 * np.array(VARIANCES))
HEIGHTS = np.log2(WEIGHTS / np.sqrt(VARIANCES)) + CURVATURES * np.square(MEANS)
MIXTURE = np.array([CURVATURES, -2 * CURVATURES * MEANS, HEIGHTS], np.float32)
PRECISIONS = tuple(1 / variance for variance in VARIANCES)
BLOCK = 16


class Sums(NamedTuple):
    """Over a drawn path x, with shocks u[t] = x[t] - phi x[t-1], seen as z with precision w."""

    x0: Lanes
    x: Lanes
    xx: Lanes
    u: Lanes
    ux: Lanes
    uu: Lanes
    w: Lanes
    wx: Lanes
    wxx: Lanes
    wz: Lanes
    wzx: Lanes


@helper
def draw_components(
    log_variances: np.ndarray,
    uniforms: np.ndarray,
    cumulative: np.ndarray,
    observed: np.ndarray,
    precisions: np.ndarray,
) -> None:
    """Turn the log squared residuals in ``observed`` into observations of the log variances."""
    # Short loops over a block of periods keep the processor's pipelines full.
    for start in range(0, len(observed), BLOCK):
        count = min(BLOCK, len(observed) - start)
        for i in range(count):
            # At these limits the widest component wins, and is still far above the floor of exp2.
            gap = clip(load(observed, start + i) - load(log_variances, start + i), -40.0, 15.0)
            total = fill(ZERO)
            for j in range(10):
                slope = multiply_add(gap, MIXTURE[0, j], MIXTURE[1, j])
                total += exp2(multiply_add(gap, slope, MIXTURE[2, j]), ROUGH_EXP2)
                store(cumulative, (i, j), total)
        for i in range(count):
            u = load(uniforms, start + i) * load(cumulative, (i, 9))
            shift, precision = fill(ZERO) + MEANS[0], fill(ZERO) + PRECISIONS[0]
            for j in range(1, 10):
                later = u > load(cumulative, (i, j - 1))
                shift = where(later, MEANS[j], shift)
                precision = where(later, PRECISIONS[j], precision)
            store(observed, start + i, load(observed, start + i) - shift)
            store(precisions, start + i, precision)


@helper
def draw_path(
    observed: np.ndarray,
    precisions: np.ndarray,
    present: np.ndarray,
    normals: np.ndarray,
    law: tuple[Lanes, Lanes, Lanes],
    path: np.ndarray,
    variances: np.ndarray,
) -> Sums:
    """From the prior in row 0, filter forwards, and then draw backwards."""
    drift, phi, shock_variance = law
    rows, mean, variance = len(present), load(path, 0), load(variances, 0)
    for t in range(rows):
        weight, mean = load(present, t) * load(precisions, t), multiply_add(phi, mean, drift)
        variance = multiply_add(phi * phi, variance, shock_variance)
        variance /= multiply_add(variance, weight, 1)
        mean = multiply_add(variance * weight, load(observed, t) - mean, mean)
        store(path, t + 1, mean)
        store(variances, t + 1, variance)
    later = multiply_add(sqrt(variance), load(normals, rows), mean)
    store(path, rows, later)
    for t in range(rows - 1, -1, -1):  # a lane's last row ignores padding
        mean, variance, linked = load(path, t), load(variances, t), load(present, t) > 0
        share = variance / multiply_add(phi * phi, variance, shock_variance)
        mean = where(linked, multiply_add(phi * share, later - (phi * mean + drift), mean), mean)
        variance = where(linked, share * shock_variance, variance)
        later = multiply_add(sqrt(variance), load(normals, t), mean)
        store(path, t, later)

    x = xx = u = ux = uu = w = wx = wxx = wz = wzx = fill(ZERO)
    for t in range(rows):
        before, now = load(present, t) * load(path, t), load(present, t) * load(path, t + 1)
        shock, z = now - phi * before, load(observed, t)
        weight = load(present, t) * load(precisions, t)
        x, xx = x + before, multiply_add(before, before, xx)
        u, ux, uu = u + shock, multiply_add(shock, before, ux), multiply_add(shock, shock, uu)
        w, wx, wxx = w + weight, wx + weight * now, multiply_add(weight * now, now, wxx)
        wz, wzx = multiply_add(weight, z, wz), multiply_add(weight * now, z, wzx)
    sums = widen(later), widen(x), widen(xx), widen(u), widen(ux), widen(uu)
    seen = widen(w), widen(wx), widen(wxx), widen(wz), widen(wzx)
    return Sums(*(sums + seen))
