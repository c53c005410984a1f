import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from fclib import data, evaluation, models

LEVELS = np.array([0.0025, 0.015, 0.05, 0.125, 0.25, 0.75, 0.875, 0.95, 0.985, 0.9975])


def scores(outcomes, quantiles):
    rows = np.tile(quantiles, (len(outcomes), 1))
    return evaluation.log_score_from_quantiles(outcomes, rows, LEVELS)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(-100, 100), st.floats(0.01, 100), st.floats(-30, 30))
def test_it_is_exact_for_a_normal_however_far_out(mean, deviation, distance):
    normal, outcome = stats.norm(mean, deviation), mean + distance * deviation
    expected = -normal.logpdf(outcome)
    assert scores([outcome], normal.ppf(LEVELS)) == pytest.approx([expected], abs=1e-6)


def test_it_is_near_students_density_between_the_outermost_quantiles():
    student = stats.t(4)
    outcomes = student.ppf(np.linspace(LEVELS[0], LEVELS[-1], 5000))
    gaps = scores(outcomes, student.ppf(LEVELS)) + student.logpdf(outcomes)
    assert 0 < gaps.mean() < 0.003
    assert abs(gaps).max() < 0.35


def test_the_density_of_a_skewed_forecast_has_the_given_quantiles_and_sums_to_one():
    quantiles, grid = stats.gamma(3).ppf(LEVELS), np.linspace(-5, 30, 100_000)
    below = integrate.cumulative_trapezoid(np.exp(-scores(grid, quantiles)), grid, initial=0)
    assert np.interp([*quantiles, 30], grid, below) == pytest.approx([*LEVELS, 1], abs=1e-4)


def test_more_paths_move_a_bootstraps_kernel_score_but_not_this_one():
    y = 100 * np.log(data.load("uk_gdp")["gdp"])
    fit = models.AR(1, shocks="bootstrap").fit(y)
    few, many = (fit.forecast(1, paths, rng=1).paths[:, 0] for paths in (5_000, 200_000))
    outcomes = stats.norm(many.mean(), many.std()).ppf(np.linspace(0.01, 0.99, 99))
    kernel = [evaluation.log_score(outcomes, draws).mean() for draws in (few, many)]
    ours = [scores(outcomes, np.quantile(draws, LEVELS)).mean() for draws in (few, many)]
    assert kernel[1] - kernel[0] > 0.06
    assert ours[1] == pytest.approx(ours[0], abs=0.02)  # the noise in 5,000 paths


def test_equal_quantiles_at_the_edge_rule_out_what_lies_beyond():
    quantiles = np.r_[-2, -2, np.linspace(-1, 2, 8)]
    beyond, inside = scores([-3, -1.5], quantiles)
    assert beyond == np.inf and np.isfinite(inside)


@pytest.mark.parametrize(
    ("quantiles", "probabilities", "message"),
    [
        ([[1, 0]], [0.1, 0.9], "Sort each row"),
        ([[0, np.nan]], [0.1, 0.9], "must be finite"),
        ([0, 1], [0.1, 0.9], "a row for each outcome"),
        ([[0, 1]], [0.9, 0.1], "must rise"),
        ([[0, 1]], [10, 90], "between 0 and 1"),
    ],
)
def test_bad_input(quantiles, probabilities, message):
    with pytest.raises(ValueError, match=message):
        evaluation.log_score_from_quantiles([0], quantiles, probabilities)
