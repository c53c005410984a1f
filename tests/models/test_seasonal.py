import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import signal
from statsmodels.stats.diagnostic import acorr_breusch_godfrey
from statsmodels.tsa.ar_model import AutoReg

from fclib import models
from fclib.models.common import specification
from fclib.numerics.regression import lagged, least_squares


def dated(values, freq="Q", start="1700-04"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq))


@pytest.mark.parametrize("period", [4, 12])
def test_seasonal_ar_matches_statsmodels(quarterly, monthly, period):
    y = (quarterly if period == 4 else monthly)[2:-1]
    fit = models.SeasonalAR(3).fit(y)
    theirs = AutoReg(np.diff(y), 3, trend="n", seasonal=True, period=period).fit()
    assert fit.loglik == approx(theirs.llf)
    assert fit.forecast(14).mean.to_numpy() == approx(y.iloc[-1] + theirs.forecast(14).cumsum())

    fit = models.SeasonalAR(2, seasonality="unit_root", shocks="normal").fit(y)
    model = sm.tsa.SARIMAX(
        y.to_numpy(), order=(2, 0, 0), seasonal_order=(0, 1, 0, period), trend="c"
    )
    theirs = model.filter([*fit.params[:3], fit.params["sigma"] ** 2]).get_forecast(14)
    assert fit.forecast(14).interval(0.9).to_numpy() == approx(theirs.conf_int(alpha=0.1))


def test_seasonal_ar_names_its_seasons_by_the_calendar(rng):
    y = dated(np.zeros(3000))
    y[:] = signal.lfilter(
        [1], [1, -0.5], np.array([1, -2, 0, 3])[y.index.quarter - 1] + rng.standard_normal(3000)
    )
    fit = models.SeasonalAR(max_lags=4).fit(y.cumsum())
    assert fit.params.tolist() == approx([1, -2, 0, 3, 0.5, 1], abs=0.12)


def test_airline_matches_r(peer, quarterly):
    fit, case = models.SARIMA(0, constant=False).fit(quarterly), peer["periodic"]["airline"]
    assert fit.params[:2].tolist() == approx(list(case["coefficients"].values()), abs=1e-4)
    assert fit.loglik == approx(case["loglik"], abs=1e-5)


@pytest.mark.parametrize("period", [4, 12])
def test_airline_forecast_matches_statsmodels(quarterly, monthly, period):
    y = 100 * quarterly if period == 4 else monthly[:"1975"]
    fit = models.SARIMA(0, constant=False, shocks="normal").fit(y)
    model = sm.tsa.SARIMAX(
        y.to_numpy(), order=(0, 1, 1), seasonal_order=(0, 1, 1, period), use_exact_diffuse=True
    )
    theirs = model.filter([*fit.params[:2], fit.params["sigma"] ** 2]).get_forecast(15)
    assert fit.forecast(15).interval(0.9).to_numpy() == approx(theirs.conf_int(alpha=0.1))


def test_sarima_recovers_a_known_process(rng):
    moving_average = np.convolve([1, -0.5], [1, 0, 0, 0, -0.7])
    w = signal.lfilter(
        [1], [1, -0.3, 0.4], 0.05 + np.convolve(rng.standard_normal(2000), moving_average, "valid")
    )
    y = dated(signal.lfilter([1], [1, -1, 0, 0, -1, 1], w))
    fit = models.SARIMA(max_lags=4).fit(y)
    assert fit.params.tolist() == approx([0.05, 0.3, -0.4, -0.5, -0.7, 1], abs=0.07)
    model = sm.tsa.SARIMAX(w, order=(2, 0, 1), seasonal_order=(0, 0, 1, 4), trend="c")
    expected = model.filter([*fit.params[:5], 1]).forecast(6)
    ahead = pd.concat([y, fit.forecast(6).mean]).diff().diff(4)
    assert ahead.to_numpy()[-6:] == approx(expected, abs=1e-5)


def test_autocorrelation_test_matches_statsmodels(growth):
    design, target = lagged(growth, 1)
    ols = sm.OLS(target, design).fit()
    assert specification.autocorrelation_pvalue(ols.resid, design, 5) == approx(
        acorr_breusch_godfrey(ols, 5)[3]
    )


def test_sizes_of_the_tests_on_a_linear_model(rng):
    pvalues = []
    for shocks in rng.standard_normal((2000, 150)):
        design, target = lagged(signal.lfilter([1], [1, -0.4, 0.2], shocks), 2)
        residuals = least_squares(design, target).residuals
        linearity = specification.linearity(residuals, design, design, design[:, 1]).pvalue
        pvalues.append([specification.autocorrelation_pvalue(residuals, design, 5), linearity])
    assert np.mean(np.array(pvalues) < 0.05, axis=0) == approx([0.05, 0.045], abs=0.016)


def test_size_of_the_autocorrelation_test_on_sarima(rng):
    moving_average = np.convolve([1, -0.4], [1, 0, 0, 0, -0.6])
    series = signal.lfilter(moving_average, [1, -1, 0, 0, -1, 1], rng.standard_normal((600, 160)))
    flagged = [models.SARIMA(0).fit(dated(y)).choices["autocorrelated"] for y in series]
    assert np.mean(flagged) == approx(0.05, abs=0.025)


def test_the_order_is_the_best_of_those_that_pass(quarterly):
    cases = set()
    for y in (quarterly[:end] for end in range(50, 129, 3)):
        orders = []
        for lags in range(9):
            ols = sm.OLS(*lagged(y.diff(4).dropna().to_numpy(), lags, 8)[::-1]).fit()
            orders.append((acorr_breusch_godfrey(ols, 5)[3] < 0.05, ols.bic, lags))
        choices = models.SeasonalAR(max_lags=8, seasonality="unit_root").fit(y).choices
        assert (choices["autocorrelated"], choices["lags"]) == min(orders)[::2]
        cases.add((choices["autocorrelated"], min(orders) == min(orders, key=lambda o: o[1])))
    assert len(cases) == 3  # BIC's choice passed, was overruled, and stood for want of a better


def test_singular_orders_are_passed_over_and_counted(rng):
    growth = np.r_[rng.standard_normal(3), np.tile([1.0, -1, 2, 0], 10), rng.standard_normal(2)]
    fit = models.SeasonalAR(max_lags=6).fit(dated(growth.cumsum()))
    assert fit.choices["singular_orders"] > 0


def test_seasonal_models_need_seasons(gdp):
    for model in (
        models.SeasonalAR(),
        models.SARIMA(),
        models.PeriodicAR(),
        models.STAR(seasonality="fixed"),
    ):
        with pytest.raises(ValueError, match="quarterly or monthly"):
            model.fit(gdp)
