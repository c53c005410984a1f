import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch import arch_model
from pytest import approx
from scipy import optimize, signal
from scipy.special import expit
from statsmodels.tools.numdiff import approx_fprime
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from fclib import data, models
from fclib.models.common.uncertainty import likelihood_errors


def missing(fit):
    return fit.params.index[fit.standard_errors.isna()].tolist()


def by_sigma(theirs, variances):
    """statsmodels' standard errors, with those of its variances restated for their roots."""
    errors = np.array(theirs.bse)
    errors[variances] /= 2 * np.sqrt(np.asarray(theirs.params)[variances])
    return errors


def test_ar_matches_statsmodels(gdp, growth):
    errors = models.AR(3).fit(gdp).standard_errors
    assert errors.index.tolist() == ["const", "lag1", "lag2", "lag3", "sigma"]
    assert errors[:-1].tolist() == approx(AutoReg(growth, 3).fit().bse)


def test_seasonal_ar_matches_statsmodels(quarterly):
    y = quarterly[3:]  # so that growth starts in a first quarter
    theirs = AutoReg(np.diff(y), 2, trend="n", seasonal=True, period=4).fit()
    assert models.SeasonalAR(2).fit(y).standard_errors[:-1].tolist() == approx(theirs.bse)


@pytest.mark.parametrize("model", [models.BreakAR(1), models.SETAR(1, span=3)])
def test_each_regime_matches_statsmodels(monthly, model):
    fit, growth = model.fit(monthly), monthly.diff()
    assert fit.regimes.shape[1] == 2
    for regime, weights in fit.regimes.items():
        rows = weights.index[weights == 1]
        theirs = sm.OLS(growth[rows], sm.add_constant(growth.shift()[rows])).fit()
        expected = [*theirs.bse * np.sqrt(1 - 2 / len(rows)), theirs.ssr**0.5 / len(rows) / 2**0.5]
        assert fit.standard_errors.filter(like=f"_{regime}").tolist() == approx(expected)
    assert missing(fit) == ["threshold"] * ("threshold" in fit.params)


@pytest.mark.parametrize(
    ("model", "lags"),
    [
        (models.TrendAR(2), [1, -0.9, 0.3]),
        (models.TrendAR(0), [1]),
        (models.RandomWalk(), [1, -1]),
        (models.NoChange(), [1, -1]),
        (models.RandomWalk(drift_window=5), [1, -1]),
    ],
)
def test_they_are_the_spread_of_simulated_estimates(rng, model, lags):
    samples = signal.lfilter([2], lags, rng.standard_normal((250, 330)))[:, 30:]
    fits = [model.fit(y) for y in samples]
    typical = np.mean([fit.standard_errors for fit in fits[:30]], axis=0)
    assert typical == approx(np.std([fit.params for fit in fits], axis=0), rel=0.15)


def test_a_line_has_none_if_the_deviations_explode():
    fit = models.TrendAR(1).fit(1.3 ** np.arange(40) + np.sin(np.arange(40)))
    assert fit.params["lag1"] > 1 and missing(fit) == ["const", "trend"]


def test_local_linear_trend_matches_statsmodels(rng):
    slope = np.cumsum(0.3 * rng.standard_normal(150))
    y = np.cumsum(slope + rng.standard_normal(150)) + rng.standard_normal(150)
    fit = models.LocalLinearTrend().fit(y)
    model = sm.tsa.UnobservedComponents(y, "lltrend", use_exact_diffuse=True)
    theirs = model.filter(fit.params[:3].to_numpy() ** 2, cov_type="approx")
    state = np.sqrt(np.diag(theirs.filtered_state_cov[..., -1]))
    assert fit.standard_errors.tolist() == approx([*by_sigma(theirs, [0, 1, 2]), *state], rel=2e-3)


def test_a_variance_of_zero_has_none():
    fit = models.LocalLinearTrend(fixed_slope=True).fit(np.log(data.load("uk_gdp")["gdp"]))
    assert missing(fit) == ["sigma_noise", "sigma_slope", "level"]


def test_sarima_matches_statsmodels(quarterly):
    fit, w = models.SARIMA(1).fit(100 * quarterly), 100 * quarterly.diff().diff(4).to_numpy()[5:]
    model = sm.tsa.SARIMAX(w[1:], sm.add_constant(w[:-1]), (0, 0, 1), (0, 0, 1, 4))
    theirs = model.filter([*fit.params[:-1], fit.params["sigma"] ** 2], cov_type="approx")
    assert fit.standard_errors.tolist() == approx(by_sigma(theirs, [-1]), rel=1e-3)


def test_a_moving_average_with_a_unit_root_has_none(rng):
    quarters = pd.period_range("1950", periods=80, freq="Q")
    walks = rng.standard_normal((8, 80)).cumsum(axis=1)  # a seasonal difference is one too many
    fits = [models.SARIMA(0, constant=False).fit(pd.Series(y, quarters)) for y in walks]
    at_root = [fit.params["seasonal_ma"] < -0.999 for fit in fits]
    assert 0 < sum(at_root) < 8
    assert list(map(missing, fits)) == [["seasonal_ma"] * int(root) for root in at_root]


@pytest.mark.parametrize("switching", ["mean", "all"])
def test_markov_matches_statsmodels(gdp, growth, switching):
    fit = models.MarkovAR(1, switching=switching).fit(gdp, rng=1)
    if switching == "mean":
        model = sm.tsa.MarkovAutoregression(
            growth, 2, 1, switching_ar=False, switching_variance=True
        )
        names = "stay_low stay_high mean_low mean_high sigma_low sigma_high lag1"
    else:
        model = sm.tsa.MarkovRegression(growth[1:], 2, exog=growth[:-1], switching_variance=True)
        names = "stay_low stay_high const_low const_high lag1_low lag1_high sigma_low sigma_high"
    p = fit.params[names.split()]
    sigmas = p.index.str.startswith("sigma")
    p[sigmas], p["stay_high"] = p[sigmas] ** 2, 1 - p["stay_high"]
    theirs = model.smooth(p.to_numpy(), cov_type="approx")
    assert fit.standard_errors[p.index].tolist() == approx(by_sigma(theirs, sigmas), rel=2e-3)


def test_a_regime_that_never_lasts_has_no_error_for_staying(rng):
    growth = rng.standard_normal(200)
    growth[::10] -= 9
    assert missing(models.MarkovAR(0).fit(growth.cumsum(), rng=1)) == ["stay_low"]


def test_star_matches_scipy(rng):
    growth, time = np.zeros(600), np.arange(2, 601)
    for t in range(1, 600):
        high = expit(4 * growth[t - 1])
        growth[t] = (1 - high) * (2 + 0.5 * growth[t - 1]) - high + rng.standard_normal()
    fit = models.STAR(1, span=1, delay=1).fit(np.r_[0, growth].cumsum())

    def cycle(x, a, b, c, d, slope, location):
        high = expit(slope * (x - location) / x.std())
        return (1 - high) * (a + c * x) + high * (b + d * x)

    def change(x, a, b, c, d, slope, location):
        late = expit(slope * (time - location) / time.std())
        return (1 - late) * (a + c * x) + late * (b + d * x)

    drifting = growth + 6 * expit((np.arange(600) - 300) / 40)
    late = models.STAR(1, cycle=False, changing="all").fit(np.r_[0, drifting].cumsum())
    for ours, equation, g in ((fit, cycle, growth), (late, change, drifting)):
        _, covariance = optimize.curve_fit(equation, g[:-1], g[1:], ours.params[:-1])
        expected = np.sqrt(np.diag(covariance) * (1 - 6 / 599))
        assert ours.standard_errors[:-1].tolist() == approx(expected, rel=2e-3)


def test_an_abrupt_transition_has_none(rng):
    growth = rng.standard_normal(200) + 9 * (np.arange(200) > 90)
    fit = models.STAR(0, cycle=False, changing="all").fit(growth.cumsum())
    assert missing(fit) == ["time_slope", "time_location"]
    assert fit.standard_errors["const_early"] == approx(fit.params["sigma"] / 90**0.5, rel=0.01)


@pytest.mark.parametrize("integrated", [True, False])
@pytest.mark.parametrize(("trend", "slopes"), [("seasonal", 4), ("common", 1), ("none", 0)])
def test_periodic_matches_direct_nonlinear_least_squares(quarterly, integrated, trend, slopes):
    y = 100 * quarterly - (0 if slopes else 0.85 * np.arange(len(quarterly)))
    fit = models.PeriodicAR(2, integrated=integrated, trend=trend).fit(y)
    s, t, v = y.index.quarter[2:] - 1, np.arange(3 - len(y), 1), y.to_numpy()

    def params(p):
        """From a line for each season, and an autoregression around those lines."""
        level, slope, one, two, alpha = p[:4], np.resize(p[12:], 4), p[4:8], p[8:12], []
        if integrated:
            alpha = np.r_[one[:3], 1 / one[:3].prod()]
            one, two = alpha + two, -two * np.roll(alpha, 1)
        back = [np.roll(level, lag) - lag * np.roll(slope, lag) for lag in (1, 2)]
        tau = slope - one * np.roll(slope, 1) - two * np.roll(slope, 2)
        return np.r_[level - one * back[0] - two * back[1], tau, one, two, alpha]

    def residuals(p):
        const, tau, one, two = params(p)[:16].reshape(4, 4)[:, s]
        return v[2:] - const - tau * t - one * v[1:-1] - two * v[:-2]

    start = np.r_[v[-4:], np.ones(4), np.zeros(4), np.ones(slopes)]
    estimates = fit.params[:-1].to_numpy()
    p = optimize.least_squares(lambda p: params(p) - estimates, start, method="lm").x
    assert residuals(p) == approx(fit.residuals.to_numpy(), abs=1e-5)
    gradient, delta = (approx_fprime(p, f, centered=True) for f in (residuals, params))
    expected = fit.params["sigma"] * np.linalg.norm(delta @ np.linalg.pinv(gradient, 1e-9), axis=1)
    assert fit.standard_errors[:-1].fillna(0).tolist() == approx(expected, rel=1e-3)
    assert missing(fit) == ([] if slopes else [f"trend_{season}" for season in (1, 2, 3, 4)])


@pytest.mark.parametrize("damped", [False, True])
def test_smoothing_matches_statsmodels(rng, damped):
    shocks = rng.standard_normal(400)
    slope = damped * signal.lfilter([0, 0.2], [1, -0.9], shocks)
    y = np.cumsum(0.9 * slope + 0.5 * shocks) + 0.5 * shocks
    fit = (models.DampedTrend() if damped else models.Theta()).fit(y)
    model = ETSModel(y, trend="add" if damped else None, damped_trend=damped)
    weights = 3 if damped else 1
    expected = model.fit(disp=False).bse[:weights]
    assert fit.standard_errors[:weights].tolist() == approx(expected, rel=0.01)
    assert missing(fit) == ["level", "slope"]


def test_garch_matches_arch_in_the_units_of_the_series(monthly):
    fit = models.GarchAR(1).fit(3 * monthly)
    theirs = arch_model(3 * np.diff(monthly), mean="AR", lags=1, dist="t").fit(disp="off")
    assert fit.standard_errors.tolist() == approx(theirs.std_err.tolist(), rel=0.02)
    assert fit.volatility.to_numpy() == approx(theirs.conditional_volatility[1:], rel=0.01)


def test_an_arch_weight_of_zero_has_none():
    growth = np.resize([3.0, 0.2, -3.0, -0.2], 100)  # a large shock is followed by a small one
    assert "alpha[1]" in missing(models.FromArch({"vol": "ARCH"}).fit(growth.cumsum()))


def test_the_adapter_passes_on_those_of_statsmodels(gdp):
    fit = models.FromStatsmodels(AutoReg, {"lags": 2}).fit(gdp)
    assert fit.standard_errors[1:].tolist() == approx(AutoReg(gdp.to_numpy(), 2).fit().bse[1:])


def test_a_bayesian_fit_gives_posterior_standard_deviations(gdp):
    fit = models.BayesianAR(2).fit(gdp, rng=1)
    assert fit.standard_errors.tolist() == approx(fit.draws.std(ddof=0).tolist())
    assert fit.standard_errors.tolist() == approx(models.AR(2).fit(gdp).standard_errors, rel=0.05)


def test_there_are_none_away_from_a_peak():
    assert np.isnan(likelihood_errors(lambda p: p[0] ** 2 - p[1] ** 2, np.zeros(2), {})).all()
