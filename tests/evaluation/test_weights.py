import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fclib import evaluation as ev

RULES = [ev.optimal_weights, ev.inverse_mse_weights]


def last_weights(scores):
    return ev.optimal_weights(scores, wait=len(scores) - 1).iloc[-1].to_numpy()


def test_the_optimal_pool_recovers_a_mixture(rng):
    y = rng.standard_normal(20_000) * rng.choice([1, 3], 20_000, p=[0.7, 0.3])
    scores = pd.DataFrame({s: -stats.norm.logpdf(y, scale=s) for s in (1, 3, 30)})
    assert last_weights(scores) == approx([0.7, 0.3, 0], abs=0.015)


@given(st.integers(0, 10_000), st.sampled_from([0.05, 1, 300]))
def test_the_optimal_pool_is_as_good_as_a_long_em_run(seed, spread):
    scores = spread * np.random.default_rng(seed).exponential(size=(60, 6))
    known = np.exp(scores.min(axis=1, keepdims=True) - scores)[:-1]
    slow = np.full(6, 1 / 6)
    for _ in range(1000):
        slow *= (known / (known @ slow)[:, None]).mean(axis=0)
    ours = last_weights(pd.DataFrame(scores))
    assert ours.min() >= 0 and ours.sum() == approx(1)
    assert np.log(known @ ours).mean() > np.log(known @ slow).mean() - 1e-8


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("horizon", [1, 4])
def test_an_outcome_counts_exactly_when_it_is_known(rng, rule, horizon):
    values = pd.DataFrame(rng.exponential(size=(30, 3)))
    changed = values.copy()
    changed.iloc[20, 0] += 5
    moved = (rule(values, horizon, wait=5) != rule(changed, horizon, wait=5)).any(axis=1)
    assert moved.idxmax() == 20 + horizon


def test_a_faultless_model_takes_all_the_weight():
    errors = pd.DataFrame({"A": [0, 0], "B": [1, 1]})
    assert ev.inverse_mse_weights(errors, wait=1).iloc[1].tolist() == [1, 0]


@pytest.mark.parametrize("rule", RULES)
def test_bad_input(rule):
    with pytest.raises(ValueError, match=r"\['B'\] is missing"):
        rule(pd.DataFrame({"A": [1, 2], "B": [1, np.nan]}))
    for wait in (0, 1.5):
        with pytest.raises(ValueError, match="wait must"):
            rule(pd.DataFrame({"A": [1, 2]}), wait=wait)
