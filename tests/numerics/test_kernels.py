from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fclib.numerics.regression import lagged, least_squares, running_ssr, solve_normal_equations
from fclib.numerics.sup_f import critical_value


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
