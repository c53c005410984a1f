import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize

from fclib import models

ALPHA, BETA = np.array([1.1, 0.8, 1.25, 1 / 1.1]), np.array([0.5, -0.3, 0.2, 0.4])
LEVEL, SLOPE = np.array([1.0, -2, 3, 0]), np.array([0.3, 0.1, 0.4, 0.2])


def simulate(rng, n, alpha, slope):
    """A line for each season, plus deviations with the factor (1 - alpha L)."""
    x, z = [0.0], 0.0
    for t in range(n):
        z = BETA[t % 4] * z + rng.standard_normal()
        x.append(alpha[t % 4] * x[-1] + z)
    values = x[1:] + np.resize(LEVEL, n) + np.resize(slope, n) * np.arange(n)
    return pd.Series(values, pd.period_range("1700Q1", periods=n, freq="Q"))


def test_matches_r(peer, quarterly):
    case = peer["periodic"]
    free = models.PeriodicAR(2, integrated=False, trend="seasonal").fit(quarterly)
    assert free.params.filter(like="lag").tolist() == approx(np.ravel(case["par_coefficients"]))
    assert (free.residuals**2).sum() == approx(case["par_ssr"])
    assert free.choices["integration_lr"] == approx(case["periodic_integration_lr"], abs=1e-6)

    params = models.PeriodicAR(2, integrated=True, trend="quadratic").fit(quarterly).params
    alpha, lag1 = (params.filter(like=name).to_numpy() for name in ("alpha", "lag1"))
    assert [*alpha, *(lag1 - alpha)] == approx(np.ravel(case["piar_alpha_then_beta"]), abs=1e-4)


@pytest.mark.parametrize("integrated", [True, False])
@pytest.mark.parametrize(("trend", "slopes"), [("seasonal", 4), ("common", 1), ("none", 0)])
def test_restricted_fits_match_direct_nonlinear_least_squares(rng, integrated, trend, slopes):
    alpha = ALPHA if integrated else 0.7 * ALPHA
    y = simulate(rng, 160, alpha, {4: SLOPE, 1: [0.2], 0: [0]}[slopes])
    s = np.arange(160) % 4

    def residuals(p):
        x = y.to_numpy() - p[:4][s] - np.resize(p[12:] if slopes else 0, 160) * np.arange(160)
        if not integrated:
            return x[2:] - p[4:8][s[2:]] * x[1:-1] - p[8:12][s[2:]] * x[:-2]
        z = x[1:] - np.r_[p[4:7], 1 / p[4:7].prod()][s[1:]] * x[:-1]
        return z[1:] - p[8:12][s[2:]] * z[:-1]

    direct = optimize.least_squares(
        residuals, np.r_[LEVEL, alpha, BETA, SLOPE[:slopes]], xtol=1e-14, ftol=1e-14
    )
    fit = models.PeriodicAR(2, integrated=integrated, trend=trend).fit(y)
    assert fit.residuals.to_numpy() == approx(direct.fun, abs=1e-4)


@pytest.mark.parametrize("end", ["1990Q4", "1991Q2"])
def test_forecasts_follow_the_equation(quarterly, end):
    fit = models.PeriodicAR(2).fit(quarterly[:end])
    y, p = list(quarterly[:end]), fit.params
    forecast = fit.forecast(9).mean
    for step, s in enumerate(forecast.index.quarter, 1):
        y.append(
            p[f"const_{s}"]
            + p[f"trend_{s}"] * step
            + p[f"lag1_{s}"] * y[-1]
            + p[f"lag2_{s}"] * y[-2]
        )
    assert forecast.tolist() == approx(y[-9:])
    s = fit.residuals.index[-1].quarter
    fitted = p[f"const_{s}"] + p[f"lag1_{s}"] * y[-11] + p[f"lag2_{s}"] * y[-12]
    assert fit.residuals.iloc[-1] == approx(y[-10] - fitted)


def test_recovers_a_known_process(rng):
    fit = models.PeriodicAR(max_lags=4).fit(simulate(rng, 2000, ALPHA, [0.2]))
    assert [fit.choices[name] for name in ("lags", "integrated", "trend")] == [2, True, "common"]
    assert fit.params.filter(like="alpha").to_numpy() == approx(ALPHA, abs=0.02)


def test_size_of_the_test_of_integration(rng):
    fits = [
        models.PeriodicAR(2, trend="common").fit(simulate(rng, 240, ALPHA, [0.2]))
        for _ in range(400)
    ]
    assert np.mean([not fit.choices["integrated"] for fit in fits]) == approx(0.055, abs=0.03)


@pytest.mark.parametrize("integrated", [True, False])
def test_sizes_of_the_tests_on_trends(rng, integrated):
    """Without a trend every restriction is true, so each test should stop the sequence rarely."""
    model = models.PeriodicAR(2, integrated=integrated)
    series = (simulate(rng, 400, ALPHA * (1 if integrated else 0.5), [0]) for _ in range(200))
    shares = pd.Series([model.fit(y).choices["trend"] for y in series]).value_counts(normalize=True)
    first = shares["quadratic" if integrated else "seasonal"]
    assert first == approx(0.06, abs=0.04)
    assert 0.8 < shares["none"] < 0.96


def test_a_refused_quadratic_trend_becomes_a_line_for_each_season(rng):
    y = simulate(rng, 200, ALPHA, SLOPE) + 0.02 * np.arange(200) ** 2
    tested, refused = (models.PeriodicAR(2, integrated=True, quadratic=q) for q in (True, False))
    imposed = models.PeriodicAR(2, integrated=True, trend="seasonal")
    assert tested.fit(y).choices["trend"] == "quadratic"
    pd.testing.assert_series_equal(refused.fit(y).params, imposed.fit(y).params)
