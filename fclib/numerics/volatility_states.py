"""Draw all the log variances of a stochastic volatility model at once, a chain in each lane.

The log of a squared shock is the log variance plus the log of a chi-squared variable. Given which
of ten normals stands for the latter (Omori, Chib, Shephard and Nakajima, 2007), the model is linear
and normal, so the Kalman filter and a backward pass draw the whole path.

Row 0 of a path is the period before the first observation. A path is kept as deviations from a
``centre``, the mean of the last one, which single precision holds well however small they are. The
long-run mean would not do, for it can be far away when phi is near 1.
"""

import numpy as np

from fclib.numerics.compile import helper
from fclib.numerics.lane_math import LN2, State, clip, exp2, log, uniform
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
# Each component's weighted density is 2 ** (height + curvature * (x - mean) ** 2).
MIXTURE = np.array(
    [MEANS, -0.5 / (LN2 * np.array(VARIANCES)), np.log2(WEIGHTS / np.sqrt(VARIANCES))], np.float32
)
BLOCK = 16

# Sums over a drawn path x. The shock is u[t] = x[t] - phi x[t-1], and x[t] is observed as z[t]
# with precision w[t].
X0, SUM_X, SUM_XX, SUM_U, SUM_UX, SUM_UU, SUM_W, SUM_WX, SUM_WXX, SUM_WZ, SUM_WZX = range(11)


@helper
def draw_components(
    residuals: np.ndarray,
    log_variances: np.ndarray,
    centre: Lanes,
    state: State,
    cumulative: np.ndarray,
    observed: np.ndarray,
    noise: np.ndarray,
) -> None:
    """Fill each period's observation of its deviation, and that observation's variance."""
    # Short loops over a block of periods keep the processor's pipelines full.
    for start in range(0, len(residuals), BLOCK):
        count = min(BLOCK, len(residuals) - start)
        for t in range(start, start + count):
            residual = load(residuals, t)
            log_square = log(multiply_add(residual, residual, 1e-20))
            store(observed, t, log_square - centre)
            # At these limits the widest component wins, and is still far above the floor of exp2.
            store(noise, t, clip(log_square - load(log_variances, t), -40, 15))
            store(cumulative, t - start, fill(np.float32(0)))
        for j in range(10):
            mean, curvature, height = MIXTURE[0, j], MIXTURE[1, j], MIXTURE[2, j]
            for i in range(count):
                distance = load(noise, start + i) - mean
                density = exp2(multiply_add(distance * curvature, distance, height))
                store(cumulative, (j + 1) * BLOCK + i, load(cumulative, j * BLOCK + i) + density)
        for i in range(count):
            u, state = uniform(state)
            u *= load(cumulative, 10 * BLOCK + i)
            shift, variance = fill(np.float32(MEANS[0])), fill(np.float32(VARIANCES[0]))
            for j in range(1, 10):
                later = u > load(cumulative, j * BLOCK + i)
                shift, variance = (
                    where(later, MEANS[j], shift),
                    where(later, VARIANCES[j], variance),
                )
            store(observed, start + i, load(observed, start + i) - shift)
            store(noise, start + i, variance)


@helper
def filter_forward(
    observed: np.ndarray,
    noise: np.ndarray,
    present: np.ndarray,
    drift: Lanes,
    phi: Lanes,
    shock_variance: Lanes,
    path: np.ndarray,
    variances: np.ndarray,
) -> None:
    """From the prior in row 0, fill each state's mean and variance given the data so far."""
    mean, variance = load(path, 0), load(variances, 0)
    for t in range(len(observed)):
        mean, variance = (
            multiply_add(phi, mean, drift),
            multiply_add(phi * phi, variance, shock_variance),
        )
        gain = load(present, t) * variance / (variance + load(noise, t))
        mean = multiply_add(gain, load(observed, t) - mean, mean)
        variance = where(gain > 0, gain * load(noise, t), variance)
        store(path, t + 1, mean)
        store(variances, t + 1, variance)


@helper
def sample_backward(
    normals: np.ndarray,
    present: np.ndarray,
    drift: Lanes,
    phi: Lanes,
    shock_variance: Lanes,
    path: np.ndarray,
    variances: np.ndarray,
) -> None:
    """Replace the filtered means by a draw of the path. A lane's last row ignores padding."""
    rows = len(present)
    later = multiply_add(sqrt(load(variances, rows)), load(normals, rows), load(path, rows))
    store(path, rows, later)
    for t in range(rows - 1, -1, -1):
        mean, variance, linked = load(path, t), load(variances, t), load(present, t) > 0
        share = variance / multiply_add(phi * phi, variance, shock_variance)
        mean = where(linked, multiply_add(phi * share, later - phi * mean - drift, mean), mean)
        variance = where(linked, share * shock_variance, variance)
        later = multiply_add(sqrt(variance), load(normals, t), mean)
        store(path, t, later)


@helper
def summarise(
    path: np.ndarray,
    observed: np.ndarray,
    noise: np.ndarray,
    present: np.ndarray,
    phi: Lanes,
    sums: np.ndarray,
) -> None:
    """Fill the sums that the parameters' conditional distributions depend on."""
    x = xx = u = ux = uu = fill(np.float32(0))
    for t in range(len(present)):
        before = load(present, t) * load(path, t)
        shock = load(present, t) * load(path, t + 1) - phi * before
        x, xx = x + before, multiply_add(before, before, xx)
        u, ux, uu = u + shock, multiply_add(shock, before, ux), multiply_add(shock, shock, uu)
    w = wx = wxx = wz = wzx = fill(np.float32(0))
    for t in range(len(present)):
        weight, now, z = load(present, t) / load(noise, t), load(path, t + 1), load(observed, t)
        w, wx, wxx = w + weight, wx + weight * now, multiply_add(weight * now, now, wxx)
        wz, wzx = multiply_add(weight, z, wz), multiply_add(weight * now, z, wzx)
    for row, value in enumerate((load(path, 0), x, xx, u, ux, uu, w, wx, wxx, wz, wzx)):
        store(sums, row, widen(value))
