import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fclib.evaluation import model_confidence_set

LOSSES = pd.DataFrame(np.random.default_rng(2).standard_normal((120, 4)) ** 2 * [1, 1, 1.3, 2])


def sets(rng, trials, horizon, sizes, **options):
    """Who is in the 90% set, for models with overlapping errors of these sizes."""
    walks = rng.standard_normal((trials, 300 + horizon, len(sizes))).cumsum(axis=1)
    errors = (walks[:, horizon:] - walks[:, :-horizon]) * sizes
    pvalues = [model_confidence_set(e**2, horizon, draws=200, **options) for e in errors]
    return np.array(pvalues) > 0.1


@pytest.mark.parametrize("horizon", [4, 12])
def test_eight_tied_models_all_stay_nine_times_in_ten(rng, horizon):
    assert 0.83 < sets(rng, 150, horizon, np.ones(8)).all(axis=1).mean() < 0.96


def test_the_bootstrap_drops_too_many_at_twelve_steps(rng):
    assert sets(rng, 30, 12, np.ones(8), method="bootstrap").all(axis=1).mean() < 0.75


def test_a_model_with_twice_the_rmse_is_dropped(rng):
    assert sets(rng, 60, 12, [1] * 7 + [2])[:, -1].mean() < 0.2


def test_with_two_models_it_is_a_t_test():
    d = (LOSSES[2] - LOSSES[0]).to_numpy()
    times, degrees = (np.arange(120) + 0.5) / 120, int(0.4 * 120 ** (2 / 3))
    projections = [np.sqrt(2 / 120) * np.cos(np.pi * j * times) @ d for j in range(1, degrees + 1)]
    t = d.mean() * np.sqrt(120 / np.mean(np.square(projections)))
    pvalues = model_confidence_set(LOSSES[[0, 2]], 4, draws=20_000)
    assert pvalues.min() == pytest.approx(2 * stats.t.sf(abs(t), degrees), abs=0.01)


@given(st.floats(1e-6, 1e6), st.floats(0, 10))
def test_the_units_of_the_losses_do_not_matter(scale, shift):
    moved = model_confidence_set(scale * (LOSSES + shift), 4, draws=200)
    assert moved.tolist() == model_confidence_set(LOSSES, 4, draws=200).tolist()


def test_a_twin_shares_its_p_value_and_a_constant_handicap_is_dropped():
    pvalues = model_confidence_set(LOSSES.assign(twin=LOSSES[1], worse=LOSSES[0] + 0.01), 4)
    assert pvalues["twin"] == pvalues[1] and pvalues["worse"] < 0.01 and pvalues.max() == 1
