import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from statsmodels.tsa.ar_model import AutoReg, ar_select_order

from fclib import data, evaluation, models


def deviations(forecast):
    return (forecast.quantile(0.8413447460685429) - forecast.mean).to_numpy()


def test_ar_matches_statsmodels(gdp, growth):
    fit, theirs = models.AR(3, shocks="normal").fit(gdp), AutoReg(growth, 3).fit()
    assert fit.params.tolist() == approx([*theirs.params, np.sqrt(theirs.sigma2)])
    assert fit.loglik == approx(theirs.llf)
    arima = sm.tsa.SARIMAX(gdp, order=(3, 1, 0), trend="c").filter([*theirs.params, theirs.sigma2])
    forecast, expected = fit.forecast(8), arima.get_forecast(8)
    assert forecast.mean.tolist() == approx(expected.predicted_mean.tolist())
    assert deviations(forecast) == approx(expected.se_mean.to_numpy())


@pytest.mark.parametrize("end", ["1970", "1985", "2000"])
def test_bic_order_matches_statsmodels(monthly, end):
    theirs = ar_select_order(np.diff(monthly[:end]), 12, "bic").ar_lags or []
    assert models.AR(max_lags=12).fit(monthly[:end]).choices["lags"] == len(theirs)


def test_bootstrap_paths_resample_residuals_and_have_the_normal_moments(gdp):
    fit = models.AR(2).fit(gdp)
    forecast = fit.forecast(6, paths=100_000, rng=1)
    shocks = np.unique(forecast.paths[:, 0]) - forecast.mean.iloc[0]
    assert shocks == approx(np.sort(fit.residuals))
    assert forecast.paths.mean(axis=0) == approx(forecast.mean.to_numpy(), abs=0.04)
    normal = models.AR(2, shocks="normal").fit(gdp).forecast(6)
    assert forecast.paths.std(axis=0) == approx(deviations(normal), rel=0.015)


def test_a_fit_is_not_changed_by_a_later_edit_of_its_series(gdp):
    y = gdp.copy()
    fit = models.AR(1).fit(y)
    y.iloc[-1] = 0
    assert fit.history.iloc[-1] == gdp.iloc[-1]


def test_trend_matches_statsmodels(gdp):
    line = sm.OLS(gdp.to_numpy(), sm.add_constant(np.arange(len(gdp)))).fit()
    cycle = AutoReg(line.resid, 2, trend="n").fit()
    expected = cycle.get_prediction(len(gdp), len(gdp) + 5)
    forecast = models.TrendAR(2).fit(gdp).forecast(6)
    future_line = line.params[0] + line.params[1] * np.arange(len(gdp), len(gdp) + 6)
    assert forecast.mean.to_numpy() == approx(future_line + expected.predicted_mean)
    assert deviations(forecast) == approx(expected.se_mean)
    chosen = ar_select_order(line.resid, 6, "bic", trend="n").ar_lags
    assert models.TrendAR(max_lags=6).fit(gdp).choices["lags"] == len(chosen)


def test_intercept_correction_passes_through_the_dynamics(gdp):
    plain, corrected = models.TrendAR(1).fit(gdp), models.TrendAR(1, correction_window=2).fit(gdp)
    shift, phi = plain.residuals.iloc[-2:].mean(), plain.params["lag1"]
    moved = corrected.forecast(3).mean - plain.forecast(3).mean
    assert moved.tolist() == approx(shift * np.cumsum(phi ** np.arange(3)))


@pytest.mark.parametrize("window", [1, 5, None])
def test_random_walk_intervals_cover(rng, window):
    pits = []
    for walk in (0.3 + rng.standard_normal((600, 104))).cumsum(axis=1):
        forecast = models.RandomWalk(drift_window=window).fit(walk[:100]).forecast(4)
        pits.append((walk[-1] - forecast.mean.iloc[-1]) / deviations(forecast)[-1])
    assert (np.mean(pits), np.std(pits)) == approx((0, 1), abs=0.12)


@pytest.mark.parametrize("fixed_slope", [False, True])
def test_local_linear_trend_matches_statsmodels(rng, fixed_slope):
    slope = np.cumsum(0.3 * rng.standard_normal(150)) * (not fixed_slope)
    y = np.cumsum(slope + rng.standard_normal(150)) + rng.standard_normal(150)
    fit = models.LocalLinearTrend(fixed_slope=fixed_slope).fit(y)
    kind = "lldtrend" if fixed_slope else "lltrend"
    model = sm.tsa.UnobservedComponents(y, kind, use_exact_diffuse=True)
    variances = fit.params.iloc[: 2 if fixed_slope else 3].to_numpy() ** 2
    assert variances == approx(model.fit(disp=False).params, rel=0.01)
    theirs = model.filter(variances)
    assert fit.loglik == approx(theirs.llf_obs[2:].sum())
    assert fit.forecast(6).mean.to_numpy() == approx(theirs.forecast(6))
    assert deviations(fit.forecast(6)) == approx(theirs.get_forecast(6).se_mean)


def test_local_linear_trend_reaches_a_variance_of_zero():
    y = 100 * np.log(data.load("uk_gdp")["gdp"])
    fit = models.LocalLinearTrend(fixed_slope=True).fit(y)
    assert fit.converged
    assert fit.params["sigma_noise"] == approx(0, abs=1e-4)
    assert fit.params["slope"] == approx(y.diff().mean())


def test_normal_scores_match_those_of_its_own_paths(gdp):
    forecast = models.LocalLinearTrend().fit(gdp).forecast(3, paths=200_000, rng=1)
    outcomes = forecast.mean.to_numpy() + np.array([0.5, -1, 2])
    exact = forecast.scores(outcomes)
    for name in ("pit", "crps", "log_score"):
        simulated = map(getattr(evaluation, name), outcomes, forecast.paths.T)
        assert exact[name] == approx(list(simulated), abs=0.02)
