import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import signal
from statsmodels.tsa.stattools import acf

from fclib import evaluation as ev
from fclib.evaluation.mean_test import automatic_bandwidth


def test_turning_points_match_r(peer, gdp):
    turns = ev.turning_points(gdp.set_axis(pd.period_range("1959Q1", periods=len(gdp), freq="Q")))
    for kind in ("peak", "trough"):
        assert turns.index[turns == kind].astype(str).tolist() == peer["turning_points"][f"{kind}s"]


@given(st.integers(0, 10**6))
def test_turning_points_obey_their_rules(seed):
    y = np.random.default_rng(seed).standard_normal(120).cumsum()
    turns = ev.turning_points(y)
    at, peak = turns.index.to_numpy(), (turns == "peak").to_numpy()
    assert (peak[1:] != peak[:-1]).all()
    assert (np.diff(at) >= 2).all() and (at[2:] - at[:-2] >= 5).all()
    assert ((np.diff(y[at]) > 0) == peak[1:]).all()
    assert (ev.recessions(y)[at].to_numpy() == ~peak).all()
    assert ev.turning_points(-y).index.equals(turns.index)


def test_a_first_peak_below_the_start_of_the_series_is_no_turn():
    y = [9, 2, 3, 4, 5, 4, 3, 0, 1, 2]
    assert ev.turning_points(y).to_dict() == {7: "trough"}
    assert ev.turning_points(y[::-1]).to_dict() == {2: "trough"}


@pytest.mark.parametrize("n", [8, 51, 1000])
def test_effective_sample_size_follows_its_definition(rng, n):
    """Sums that end early and sums that go on are found in different ways."""
    noise = rng.standard_normal(n)
    chains = [signal.lfilter([1], [1, -rho], noise) for rho in (-0.5, 0, 0.5, 0.9, 0.99, 1)]
    for chain, ess in zip(chains, ev.effective_sample_size(np.transpose(chains)), strict=True):
        rho = acf(chain, nlags=n - 1, fft=False)
        pairs = np.minimum.accumulate(rho[: n - n % 2].reshape(-1, 2).sum(axis=1)).clip(0)
        assert ess == approx(n / max(2 * pairs.sum() - 1, 1 / np.log10(n)))


def test_effective_sample_size_of_an_autoregression(rng):
    chains = np.transpose(
        [signal.lfilter([1], [1, -r], rng.standard_normal(200_000)) for r in (0, 0.9)]
    )
    assert ev.effective_sample_size(chains) == approx([200_000, 200_000 * 0.1 / 1.9], rel=0.08)


def test_r_hat_sees_a_drift(rng):
    noise = rng.standard_normal(4000)
    shifted = noise + np.repeat([0, 0, 0, 2], 1000)  # the quarters' means have variance 1
    assert ev.r_hat(np.c_[noise, shifted]) == approx([1, 2**0.5], abs=0.03)


def test_clark_west_matches_a_hac_regression(rng):
    small, large = rng.standard_normal((2, 150))
    adjusted = small**2 - large**2 + (small - large) ** 2
    ols = sm.OLS(adjusted, np.ones(150)).fit(
        cov_type="HAC", cov_kwds={"maxlags": 5, "use_correction": False}
    )
    assert ev.clark_west(small, large, bandwidth=5).statistic == approx(ols.tvalues[0])


def test_bandwidth_matches_r(growth):
    """sandwich 3.0.2: bwNeweyWest(lm(g ~ 1), prewhite = FALSE) is 7.276."""
    assert automatic_bandwidth(growth - growth.mean()) == int(7.276)


def test_clark_west_size(rng):
    """The true mean is zero; the larger model estimates it from the last 30 values."""
    rejected = []
    for y in rng.standard_normal((1500, 230)):
        larger = y[30:] - np.convolve(y, np.ones(30) / 30, "valid")[:-1]
        rejected.append(ev.clark_west(y[30:], larger).rejects())
    assert 0.02 < np.mean(rejected) < 0.07


def test_model_confidence_set(rng):
    losses = pd.DataFrame(
        rng.standard_normal((200, 3)) + np.array([0.8, 0, 0.02]), columns=["bad", "a", "b"]
    )
    pvalues = ev.model_confidence_set(losses.assign(twin=losses["a"]))
    assert pvalues["bad"] < 0.01 and pvalues[["a", "b"]].min() > 0.1 and pvalues.max() == 1
    assert pvalues["twin"] == pvalues["a"]
