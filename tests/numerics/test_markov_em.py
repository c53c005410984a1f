from itertools import product

import numba
import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from fclib.numerics import markov_search
from fclib.numerics.hamilton import exp_negative
from fclib.numerics.lanes import FEW, load_few, store
from fclib.numerics.markov_em import LAGS, Problem
from fclib.numerics.markov_search import Search
from fclib.numerics.regression import lagged


@numba.njit
def exp_in_place(x):
    for row in range(len(x)):
        store(x, row, exp_negative(load_few(x, row)))


def test_exp(rng):
    x = -np.r_[0, 700, 10 ** rng.uniform(-6, 2.84, 1000 * FEW - 2)].reshape(-1, FEW)
    expected = np.exp(x)
    exp_in_place(x)
    assert x == approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("spread", [1, 0.04])  # at the second, densities are far below 1e-300
@pytest.mark.parametrize(
    ("hamilton", "lags"), [(True, 0), (True, 1), (True, 2), (True, 4), (False, 0), (False, 2)]
)
def test_filter_and_smoother_match_a_sum_over_all_regime_paths(rng, hamilton, lags, spread):
    g = rng.standard_normal(9)
    stay, sigma, level = np.array([0.7, 0.9]), spread * np.array([1.5, 0.6]), np.array([-0.5, 0.4])
    phi = rng.normal(0, 0.3, (1 if hamilton else 2, lags)) * np.ones((2, 1))
    paths, joint = np.array(list(product((0, 1), repeat=9))), []
    for s in paths:
        chance = (1 - stay[1 - s[0]]) / (2 - stay.sum())
        chance *= np.where(s[1:] == s[:-1], stay[s[:-1]], 1 - stay[s[:-1]]).prod()
        x = g - level[s] if hamilton else g
        means = [level[s[t]] + phi[s[t]] @ x[t - lags : t][::-1] for t in range(lags, 9)]
        joint.append(np.log(chance) + stats.norm.logpdf(g[lags:], means, sigma[s[lags:]]).sum())

    data = Problem(*lagged(g, lags), hamilton, 0.01)
    _, smoothed = data.probabilities(np.c_[special.logit(stay), np.log(sigma), level, phi])
    assert data.loglik[0, 0] == approx(special.logsumexp(joint))
    assert smoothed[:, 1] == approx(special.softmax(joint) @ paths[:, lags:])


def test_means_too_far_apart_for_the_filter_are_discarded(growth):
    data = Problem(*lagged(growth, 1), True, 0.01)
    theta = np.array([[[1.0, 0, 0, 0.5], [1, 0, 200, 0.5]]])
    with np.errstate(all="ignore"):
        assert data.em_step(theta)[0] == -np.inf


@pytest.mark.parametrize("hamilton", [True, False])
def test_em_climbs_to_where_the_gradient_is_zero(growth, hamilton, monkeypatch):
    search = Search(*lagged(growth, 3), hamilton, 0.01)
    thetas, logliks = np.c_[[1.0, 2.0], [0.2, -0.5], [0.2, 0.9], np.full((2, 3), 0.1)][None], []
    for _ in range(30):
        (loglik,), thetas = search.data.em_step(thetas)
        logliks.append(loglik)
    assert (np.diff(logliks) > -1e-9).all()

    monkeypatch.setattr(markov_search, "FINE", 1e-11)
    search.climb(thetas)
    assert search.converged
    for regime, column in np.ndindex(search.theta.shape):
        nudge = np.zeros_like(search.theta)
        nudge[slice(None) if hamilton and column >= LAGS else regime, column] = 1e-4
        (above, below), _ = search.data.em_step(search.theta + np.array([nudge, -nudge]))
        assert (above - below) / 2e-4 == approx(0, abs=1e-3)


@pytest.mark.parametrize("hamilton", [True, False])
def test_a_start_does_not_depend_on_the_others(rng, growth, hamilton):
    search = Search(*lagged(growth, 2), hamilton, 0.01)
    starts = search.random_starts(2 * FEW + 3, rng)
    starts[1] = np.nan
    with np.errstate(all="ignore"):
        logliks, better = search.data.em_step(starts)
        assert logliks[1] == -np.inf
        for i in (0, 2, FEW, len(starts) - 1):
            alone = search.data.em_step(starts[i : i + 1])
            assert alone[0] == approx(logliks[i]) and alone[1][0] == approx(better[i])
