"""The models that forecasters start with, against their libraries called directly."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.statespace.sarimax import SARIMAX

from fclib import models


def assert_is_the_arima(forecast, y, sigma, **orders):
    peer = SARIMAX(y.to_numpy(), **orders).filter([sigma**2]).get_forecast(len(forecast.mean))
    assert forecast.interval(0.9).to_numpy() == approx(peer.conf_int(alpha=0.1))


def test_no_change_matches_statsmodels(gdp):
    forecast = models.NoChange().fit(gdp).forecast(5)
    assert_is_the_arima(forecast, gdp, np.sqrt((gdp.diff() ** 2).mean()), order=(0, 1, 0))


def test_seasonal_naive_matches_statsmodels(quarterly):
    forecast = models.SeasonalNaive().fit(quarterly).forecast(10, rng=1)
    sigma = np.sqrt((quarterly.diff(4) ** 2).mean())
    assert_is_the_arima(forecast, quarterly, sigma, order=(0, 0, 0), seasonal_order=(0, 1, 0, 4))
    assert np.corrcoef(forecast.paths.T)[0, [1, 4]] == approx([0, 0.5**0.5], abs=0.03)


def test_damped_trend_matches_statsmodels(gdp):
    fit = models.DampedTrend().fit(gdp)
    peer = ETSModel(gdp, trend="add", damped_trend=True).fit(disp=False)
    assert fit.loglik == approx(peer.llf, abs=0.01)
    ahead, forecast = peer.get_prediction(len(gdp), len(gdp) + 7), fit.forecast(8)
    assert forecast.mean.to_numpy() == approx(ahead.predicted_mean.to_numpy(), abs=0.02)
    variance = ahead.var_pred_mean * len(gdp) / (len(gdp) - 5)
    assert (forecast.quantile(0.8413447) - forecast.mean).to_numpy() ** 2 == approx(variance, 0.01)


@pytest.mark.parametrize("seasonal", [False, True])
def test_theta_matches_statsmodels(quarterly, rng, seasonal):
    y = 100 * quarterly[:-1] + rng.normal(0, 4, len(quarterly) - 1)
    peer = ThetaModel(y, deseasonalize=seasonal, use_test=False, method="additive").fit()
    fit = models.Theta(seasonal=seasonal).fit(y)
    assert fit.params["alpha"] == approx(peer.params["alpha"], abs=0.01)
    assert fit.params["alpha"] < 0.8
    assert fit.forecast(9).mean.to_numpy() == approx(peer.forecast(9).to_numpy(), abs=0.05)


def test_theta_intervals_cover_unlike_those_of_statsmodels(rng):
    shocks = rng.standard_normal((200, 112))
    samples = 0.3 * shocks.cumsum(axis=1) + 0.7 * shocks  # simple smoothing, with alpha = 0.3
    bounds = np.array([models.Theta().fit(y[:100]).forecast(12).bounds([0.9])[-1] for y in samples])
    held = (bounds[:, 0] < samples[:, -1]) & (samples[:, -1] < bounds[:, 1])
    assert held.mean() == approx(0.9, abs=0.06)
    assert np.diff(bounds).mean() == approx(2 * 1.645 * np.sqrt(1 + 11 * 0.3**2), rel=0.05)
    theirs = (
        ThetaModel(samples[0, :100], deseasonalize=False).fit().prediction_intervals(12, 2, 0.1)
    )
    assert np.diff(theirs.iloc[-1]) > 2 * np.diff(bounds[0])


def test_garch_matches_arch(monthly):
    fit = models.GarchAR(2).fit(monthly)
    peer = arch_model(np.diff(monthly), mean="AR", lags=2, dist="t").fit(disp="off")
    assert fit.params.to_numpy() == approx(peer.params.to_numpy(), rel=0.01)
    assert fit.loglik == approx(peer.loglikelihood, abs=0.01)
    forecast, growth = fit.forecast(3, 40_000, rng=1), peer.forecast(horizon=3)
    assert (forecast.mean - monthly.iloc[-1]).tolist() == approx(
        growth.mean.iloc[-1].cumsum().tolist(), abs=0.01
    )
    tail = (
        peer.model.distribution.ppf(0.99, [peer.params["nu"]]) * growth.variance.iat[-1, 0] ** 0.5
    )
    assert (forecast.quantile(0.99) - forecast.mean).iloc[0] == approx(tail, rel=0.05)


@given(st.integers(0, 99), st.integers(12, 30), st.sampled_from([models.Theta, models.DampedTrend]))
def test_a_seasonal_pattern_passes_straight_to_the_forecast(seed, length, kind):
    rng = np.random.default_rng(seed)
    index = pd.period_range("2000Q2", periods=length, freq="Q")
    y, pattern = pd.Series(rng.normal(size=length).cumsum(), index), rng.normal(size=4)
    added = np.resize(pattern - pattern.mean(), length + 6)
    plain, patterned = (kind(seasonal=True).fit(z).forecast(6) for z in (y, y + added[:length]))
    assert (patterned.mean - plain.mean).to_numpy() == approx(added[length:], abs=1e-3)


@pytest.mark.parametrize("model", [models.SeasonalNaive(), models.Theta(seasonal=True)], ids=repr)
def test_a_series_that_repeats_exactly_is_a_failed_fit(model):
    y = pd.Series([1, 5, 2, 8] * 5, pd.period_range("2000Q1", periods=20, freq="Q"))
    with pytest.raises(models.FitError, match="exactly"):
        model.fit(y)
