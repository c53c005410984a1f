import numba
import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from pytest import approx
from scipy import stats

from fclib.numerics import lane_math, lane_regression
from fclib.numerics import volatility_states as states
from fclib.numerics.lanes import WIDTH, fill, load, store


@numba.njit
def functions(x, seeds):
    exps, logs, uniforms, normals = x.copy(), x.copy(), x.copy(), x.copy()
    lane_math.fill_random(seeds, uniforms, normals)
    for t in range(len(x)):
        store(exps, t, lane_math.exp(load(x, t)))
        store(logs, t, lane_math.log(load(exps, t)))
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
    assert abs(np.corrcoef(uniforms.ravel(), normals.ravel() ** 2)[0, 1]) < 0.01

    s = [int(word) for word in seeds[:, 3]]  # xoshiro128+, one step at a time
    for step in range(100):
        if step % 2 == 0:  # the others go into the normals
            assert uniforms[step // 2, 3] == approx((s[0] + s[3]) % 2**32 / 2**32, abs=1e-7)
        shifted = (s[1] << 9) % 2**32
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= shifted
        s[3] = (s[3] << 11) % 2**32 | s[3] >> 21


@numba.njit
def regress(growth, weights, precision, normals, moments, coefficients, fitted):
    lane_regression.weighted_moments(growth, weights, moments)
    summed = moments.copy()
    lane_regression.factor(moments, precision)
    lane_regression.draw_coefficients(moments, fill(2.0), normals, coefficients)
    lane_regression.fitted_values(growth, coefficients, fitted)
    return summed


@pytest.mark.parametrize("lags", [0, 1, 2, 5, 11, 12, 13, 14, 25, 26])
def test_a_weighted_regression_matches_matrix_algebra(rng, lags):
    series = [rng.standard_normal(200 + 9 * lane) for lane in range(WIDTH)]
    growth, present = lane_regression.in_lanes(series, lags)
    weights, k = present * np.float32(rng.lognormal(0, 2, present.shape)), lags + 1
    precision, normals = rng.random((k, WIDTH)), rng.standard_normal((k, WIDTH), np.float32)
    coefficients, fitted, room = normals.copy(), weights.copy(), np.empty((k + 1, k + 1, WIDTH))
    moments = regress(growth, weights, precision, normals, room, coefficients, fitted)
    for lane, values in enumerate(series):
        rows = np.c_[np.ones(len(values) - lags), sliding_window_view(values, k)]
        exact = rows.T * weights[: len(rows), lane] @ rows
        assert np.tril(moments[..., lane]) == approx(np.tril(exact), abs=1e-6 * exact.max())
        root = np.linalg.cholesky(exact[:k, :k] + np.diag(precision[:, lane]))
        draw = np.linalg.solve(root.T, np.linalg.solve(root, exact[k, :k]) + 2 * normals[:, lane])
        assert coefficients[:, lane] == approx(draw, abs=1e-5)
        assert fitted[: len(rows), lane] == approx(rows[:, :k] @ draw, abs=1e-4)


@numba.njit
def component_precisions(log_squares, uniforms):
    zeros, precisions = np.zeros_like(uniforms), np.zeros_like(uniforms)
    room = np.empty((states.BLOCK, 10, WIDTH), np.float32)
    states.draw_components(zeros, uniforms, room, zeros + log_squares, precisions)
    return precisions


def components(log_squares, count):
    """What is chosen at evenly spaced uniforms: a column for each of sixteen log squares."""
    uniforms = np.tile(np.arange(1, count + 1, dtype=np.float32)[:, None] / count, WIDTH)
    return component_precisions(np.float32(log_squares), uniforms)


def test_components_are_drawn_with_their_exact_chances():
    log_squares = np.linspace(-20, 4, WIDTH)
    drawn = components(log_squares, 200_000)
    shares = np.transpose([(drawn == p).mean(axis=0) for p in np.float32(states.PRECISIONS)])
    densities = stats.norm.pdf(log_squares[:, None], states.MEANS, np.sqrt(states.VARIANCES))
    chances = densities * states.WEIGHTS
    assert shares == approx(chances / chances.sum(axis=1, keepdims=True), abs=6e-5)


def test_a_residual_of_exactly_zero_gets_the_widest_component():
    """A narrow one would drag the log variance to minus infinity. Rounding makes such residuals."""
    drawn = components(np.log(np.full(WIDTH, 1e-20)), 500)
    assert (drawn == np.float32(states.PRECISIONS[-1])).all()
