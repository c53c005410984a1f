import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fclib import models

MEMBERS = [models.Theta(), models.DampedTrend(), models.RandomWalk()]


def test_is_the_median_of_its_members(gdp):
    forecast = models.Combination().fit(gdp).forecast(6)
    members = [member.fit(gdp).forecast(6) for member in MEMBERS]
    points = np.array([member.mean for member in members])
    deviations = [member.quantile(0.8413447) - member.mean for member in members]
    assert forecast.mean.to_numpy() == approx(np.median(points, axis=0))
    assert (forecast.quantile(0.8413447) - forecast.mean).to_numpy() == approx(
        1.15 * np.hypot(np.median(deviations, axis=0), points.std(axis=0))
    )


def test_on_logs_it_asks_its_members_about_the_unlogged_series_too(gdp):
    forecast = models.Combination(log_scale=100).fit(gdp).forecast(12)
    logged = [np.exp(member.fit(gdp).forecast(12).mean / 100) for member in MEMBERS]
    unlogged = [member.fit(np.exp(gdp / 100)).forecast(12).mean for member in MEMBERS]
    assert np.exp(forecast.mean.to_numpy() / 100) == approx(np.median(logged + unlogged, axis=0))


def test_it_finds_seasons_where_there_are_some(rng):
    noise = pd.Series(rng.normal(size=96), pd.period_range("2000-03", periods=96, freq="M"))
    pattern = 5 * np.sin(np.arange(108) * np.pi / 6)
    plain, seasonal = (models.Combination().fit(y) for y in (noise, noise + pattern[:96]))
    assert plain.choices["seasonal_weight"] < 0.5 < 0.95 < seasonal.choices["seasonal_weight"]
    assert np.abs(seasonal.forecast(12).mean - pattern[96:]).mean() < 0.7
    told = models.Combination(seasonal=False).fit(noise + pattern[:96])
    assert told.choices["seasonal_weight"] == 0


@pytest.mark.parametrize("drift", [0, 0.5])
def test_its_intervals_cover_a_random_walk(rng, drift):
    walks = (drift + rng.standard_normal((80, 34))).cumsum(axis=1)
    bounds = np.array([models.Combination().fit(y[:30]).forecast(4).bounds([0.9]) for y in walks])
    held = (bounds[..., 0] < walks[:, 30:]) & (walks[:, 30:] < bounds[..., 1])
    assert 0.85 < held.mean() < 0.98


@settings(max_examples=20)
@given(st.integers(0, 99), st.integers(8, 30), st.floats(-50, 50), st.floats(0.1, 50))
def test_a_series_that_soars_or_collapses_gets_a_finite_forecast(seed, length, drift, sigma):
    y = np.random.default_rng(seed).normal(drift, sigma, length).cumsum()
    forecast = models.Combination(log_scale=100).fit(y).forecast(8, 100, rng=1)
    assert np.isfinite(np.exp(forecast.paths / 100)).all()
