from itertools import product

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

from fclib.numerics import markov_em as em
from fclib.numerics.hamilton import kim_smoother
from fclib.numerics.regression import lagged, least_squares, running_ssr, solve_normal_equations
from fclib.numerics.sup_f import critical_value
from fclib.numerics.vector_math import exp_negative


@given(st.integers(0, 10**6), st.integers(0, 5), st.sampled_from([1e-6, 1, 1e6]))
def test_running_ssr_matches_separate_regressions(seed, lags, scale):
    # Rounding gives ties and zeros, and so singular first rows.
    values = scale * np.random.default_rng(seed).standard_normal(45).round(1)
    design, target = lagged(values, lags)
    ssr = running_ssr(design, target)
    for rows, columns in product((15, 27, len(target)), range(lags + 1)):
        residuals = least_squares(design[:rows, : columns + 1], target[:rows]).residuals
        assert ssr[rows, columns] == approx(residuals @ residuals, rel=1e-8, abs=0)


def test_normal_equations_match_lstsq(rng):
    table, coefficients = rng.standard_normal((30, 5)), np.empty(4)
    ssr = solve_normal_equations(table.T @ table, coefficients)
    expected, expected_ssr, *_ = np.linalg.lstsq(table[:, :4], table[:, 4])
    assert [*coefficients, ssr] == approx([*expected, *expected_ssr])
    assert np.isnan(solve_normal_equations(np.zeros((5, 5)), coefficients))


exp = numba.njit(lambda x: exp_negative(x))


@given(st.floats(-64, 0))
def test_exp(x):
    assert exp(x) == approx(np.exp(x), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("regressors", "published"),
    [
        (1, [8.58, 10.13, 11.14, 11.83, 12.25]),
        (2, [11.47, 12.95, 14.03, 14.85, 15.29]),
        (3, [13.98, 15.72, 16.83, 17.61, 18.14]),
        (5, [18.23, 19.91, 20.99, 21.71, 22.37]),
        (10, [27.03, 29.24, 30.45, 31.45, 32.12]),
    ],
)
def test_critical_values_match_bai_and_perrons(regressors, published):
    """Their simulated values at 5%, with 15% trimming, as the R package mbreaks gives them."""
    assert [critical_value(regressors, k, 0.15, 0.05) for k in range(5)] == approx(
        published, rel=0.025
    )


def test_critical_value_beyond_the_tables_by_simulation(rng):
    s = np.arange(1, 1001)[149:850] / 1000
    largest = []
    for _ in range(3000):
        walk = rng.standard_normal((13, 1000)).cumsum(axis=1) / np.sqrt(1000)
        largest.append(
            (((walk[:, 149:850] - s * walk[:, -1:]) ** 2).sum(axis=0) / (s * (1 - s))).max()
        )
    assert np.mean(np.array(largest) > critical_value(13, 0, 0.15, 0.05)) == approx(0.05, abs=0.012)


@pytest.mark.parametrize(
    ("hamilton", "lags"), [(True, 0), (True, 1), (True, 3), (False, 0), (False, 2)]
)
def test_filter_and_smoother_match_a_sum_over_all_regime_paths(rng, hamilton, lags):
    g = rng.standard_normal(9)
    stay, sigma, level = np.array([0.7, 0.9]), np.array([1.5, 0.6]), np.array([-0.5, 0.4])
    phi = rng.normal(0, 0.3, (1 if hamilton else 2, lags)) * np.ones((2, 1))
    paths, joint = np.array(list(product((0, 1), repeat=9))), []
    for s in paths:
        chance = (1 - stay[1 - s[0]]) / (2 - stay.sum())
        chance *= np.where(s[1:] == s[:-1], stay[s[:-1]], 1 - stay[s[:-1]]).prod()
        x = g - level[s] if hamilton else g
        means = [level[s[t]] + phi[s[t]] @ x[t - lags : t][::-1] for t in range(lags, 9)]
        joint.append(chance * stats.norm.pdf(g[lags:], means, sigma[s[lags:]]).prod())

    data = em.problem(*lagged(g, lags), hamilton, 0.01)
    assert em.run_filter(data, np.c_[special.logit(stay), np.log(sigma), level, phi]) == approx(
        np.log(sum(joint))
    )
    kim_smoother(stay, data.probabilities, data.predicted)
    assert data.probabilities @ data.regimes[:, 0] == approx(joint @ paths[:, lags:] / sum(joint))


@pytest.mark.parametrize("hamilton", [True, False])
def test_em_climbs_to_where_the_gradient_is_zero(growth, hamilton):
    data = em.problem(*lagged(growth, 3), hamilton, 0.01)
    theta = np.c_[[1.0, 2.0], [0.2, -0.5], [0.2, 0.9], np.full((2, 3), 0.1)]
    logliks = []
    for _ in range(30):
        loglik, theta = em.em_step(data, theta)
        logliks.append(loglik)
    assert (np.diff(logliks) > -1e-9).all()

    _, theta, converged = em.maximise(data, theta, 1e-11, 500)
    assert converged
    for regime, column in np.ndindex(theta.shape):
        nudge = np.zeros_like(theta)
        nudge[slice(None) if hamilton and column >= em.LAGS else regime, column] = 1e-4
        slope = (em.run_filter(data, theta + nudge) - em.run_filter(data, theta - nudge)) / 2e-4
        assert slope == approx(0, abs=1e-3)
