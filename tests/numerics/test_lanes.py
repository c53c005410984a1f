import numba
import numpy as np
from pytest import approx
from scipy import stats

from fclib.numerics import lane_math, volatility_states
from fclib.numerics.lane_regression import in_lanes, weighted_moments
from fclib.numerics.lanes import WIDTH, load, store


@numba.njit
def functions(x, seeds):
    exps, logs, uniforms, normals = x.copy(), x.copy(), x.copy(), x.copy()
    state = lane_math.load_state(seeds)
    lane_math.fill_normal(normals, state)
    for t in range(len(x)):
        store(exps, t, lane_math.exp(load(x, t)))
        store(logs, t, lane_math.log(load(exps, t)))
        u, state = lane_math.uniform(state)
        store(uniforms, t, u)
    return exps, logs, uniforms, normals


def test_functions_and_random_numbers(rng):
    x, seeds = (
        np.float32(rng.uniform(-40, 40, (20_000, WIDTH))),
        rng.integers(0, 2**32, (4, WIDTH), np.uint32),
    )
    exps, logs, uniforms, normals = functions(x, seeds)
    np.testing.assert_allclose(exps, np.exp(x.astype(float)), rtol=4e-6)
    np.testing.assert_allclose(logs, np.log(exps.astype(float)), rtol=3e-7, atol=1e-7)
    assert stats.kstest(normals.ravel(), "norm").pvalue > 0.01
    assert stats.kurtosis(normals.ravel()) == approx(0, abs=0.03)
    assert abs(np.corrcoef(normals[::2].ravel() ** 2, normals[1::2].ravel() ** 2)[0, 1]) < 0.01

    s = [int(word) for word in seeds[:, 3]]  # xoshiro128+, one step at a time
    for u in uniforms[:50, 3]:
        assert u == approx((s[0] + s[3]) % 2**32 / 2**32, abs=1e-7)
        shifted = (s[1] << 9) % 2**32
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= shifted
        s[3] = (s[3] << 11) % 2**32 | s[3] >> 21


def test_weighted_moments_match_a_matrix_product(rng):
    series = [rng.standard_normal(200 + 9 * lane) for lane in range(WIDTH)]
    growth, present = in_lanes(series, 5)
    weights, moments = (
        present * np.float32(rng.lognormal(0, 2, present.shape)),
        np.empty((7, 7, WIDTH)),
    )
    numba.njit(lambda g, w, work, m: weighted_moments(g, w, work, m))(
        growth, weights, weights.copy(), moments
    )
    for lane, values in enumerate(series):
        rows = np.c_[np.ones(len(values) - 5), np.lib.stride_tricks.sliding_window_view(values, 6)]
        exact = rows.T * weights[: len(rows), lane] @ rows
        assert moments[..., lane] == approx(exact, abs=1e-6 * exact.max())


@numba.njit
def component_variances(residuals, seeds):
    zeros = np.zeros_like(residuals)
    observed, noise, room = zeros.copy(), zeros.copy(), zeros.copy()
    state = lane_math.load_state(seeds)
    volatility_states.draw_components(
        residuals, zeros, load(zeros, 0), state, room, observed, noise
    )
    return noise


def test_a_residual_of_exactly_zero_gets_the_widest_component(rng):
    """A narrow one would drag the log variance to minus infinity. Rounding makes such residuals."""
    seeds = rng.integers(0, 2**32, (4, WIDTH), np.uint32)
    variances = component_variances(np.zeros((500, WIDTH), np.float32), seeds)
    assert (variances == np.float32(volatility_states.VARIANCES[-1])).all()
