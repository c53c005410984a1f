import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats

from fclib import models
from fclib.numerics import markov_search


@pytest.mark.parametrize("lags", [1, 4])
def test_likelihood_matches_peers(peer, panel, lags):
    y = 100 * np.log(panel("oecd_monthly_2024").loc["1960":"2000", "USA"])
    expected = peer["markov_switching_mean"]["loglik"][str(lags)]
    assert models.MarkovAR(lags).fit(y, rng=1).loglik == approx(expected, abs=1e-3)


def test_switching_mean_matches_statsmodels_at_one_lag(gdp, growth):
    fit = models.MarkovAR(1).fit(gdp, rng=1)
    p = fit.params
    model = sm.tsa.MarkovAutoregression(growth, 2, 1, switching_ar=False, switching_variance=True)
    theirs = model.smooth(
        [
            p.stay_low,
            1 - p.stay_high,
            p.mean_low,
            p.mean_high,
            p.sigma_low**2,
            p.sigma_high**2,
            p.lag1,
        ]
    )
    assert fit.loglik == approx(theirs.llf)
    assert fit.regimes.to_numpy() == approx(theirs.smoothed_marginal_probabilities, abs=1e-8)
    assert fit.residuals.to_numpy() == approx(
        growth[1:] - theirs.predict(probabilities="predicted")
    )
    assert fit.loglik >= model.fit().llf - 1e-5


def test_switching_all_matches_statsmodels(gdp, growth):
    fit = models.MarkovAR(2, switching="all").fit(gdp, rng=1)
    p = fit.params
    model = sm.tsa.MarkovRegression(
        growth[2:], 2, exog=np.c_[growth[1:-1], growth[:-2]], switching_variance=True
    )
    pairs = [
        p[f"{name}_{regime}"] for name in ("const", "lag1", "lag2") for regime in ("low", "high")
    ]
    theirs = model.smooth([p.stay_low, 1 - p.stay_high, *pairs, p.sigma_low**2, p.sigma_high**2])
    assert fit.loglik == approx(theirs.llf)
    assert fit.residuals.to_numpy() == approx(
        growth[2:] - theirs.predict(probabilities="predicted")
    )

    # The mean of each regime's part of growth follows a linear recursion.
    move = np.array([[p.stay_low, 1 - p.stay_low], [1 - p.stay_high, p.stay_high]])
    chance = theirs.filtered_marginal_probabilities[-1]
    last, before, expected = chance * growth[-1], chance * growth[-2], []
    const, lag1, lag2 = np.reshape(pairs, (3, 2))
    for _ in range(6):
        chance, last, before = chance @ move, last @ move, before @ move
        last, before = const * chance + lag1 * last + lag2 * before, last
        expected.append(last.sum())
    forecast = fit.forecast(6, paths=400_000, rng=1)
    assert (forecast.mean - gdp.iloc[-1]).to_numpy() == approx(np.cumsum(expected), abs=0.025)


def hamilton_process(rng, n):
    regime, cycle, growth = 1, [0.0, 0.0], []
    for _ in range(n):
        regime ^= rng.random() > (0.85, 0.95)[regime]
        cycle.append(
            0.4 * cycle[-1] - 0.25 * cycle[-2] + (1.0, 0.5)[regime] * rng.standard_normal()
        )
        growth.append((-2.0, 1.0)[regime] + cycle[-1])
    return np.cumsum(growth)


def test_recovers_hamiltons_process(rng):
    fit = models.MarkovAR(max_lags=3, starts=4).fit(hamilton_process(rng, 5000), rng=1)
    assert fit.choices["lags"] == 2 and fit.converged
    assert fit.params.tolist() == approx([0.4, -0.25, -2, 1, 1, 0.5, 0.85, 0.95], abs=0.07)


def test_hamilton_forecast_has_the_closed_form_mean(rng):
    y = hamilton_process(rng, 800)
    y = y[
        : np.flatnonzero((np.diff(y)[1:] < -1.5) & (np.diff(y)[:-1] > 0.7))[-1] + 3
    ]  # a new slump
    fit = models.MarkovAR(2).fit(y, rng=1)
    p = fit.params
    means, chance = np.array([p.mean_low, p.mean_high]), fit.regimes.to_numpy()[-1]
    move = np.array([[p.stay_low, 1 - p.stay_low], [1 - p.stay_high, p.stay_high]])
    cycle, expected = list(np.diff(y)[-2:] - fit.regimes.to_numpy()[-2:] @ means), []
    for _ in range(5):
        chance = chance @ move
        cycle.append(p.lag1 * cycle[-1] + p.lag2 * cycle[-2])
        expected.append(chance @ means + cycle[-1])
    forecast = fit.forecast(5, paths=400_000, rng=1)
    assert (forecast.mean - y[-1]).to_numpy() == approx(np.cumsum(expected), abs=0.035)


def test_spikes_in_the_likelihood_are_discarded_and_counted(rng):
    growth = rng.standard_normal(200) * (rng.random(200) < 0.9)  # a tenth are exactly zero
    fit = models.MarkovAR(0, starts=60).fit(growth.cumsum(), rng=1)
    assert fit.choices["discarded_starts"] > 0
    assert fit.params[["sigma_low", "sigma_high"]].min() > 0.09


def test_a_higher_floor_rules_out_a_tight_regime(rng):
    growth = rng.standard_normal(400) * np.where(rng.random(400) < 0.4, 0.15, 1)
    fit = models.MarkovAR(0).fit(growth.cumsum(), rng=1)
    assert fit.choices["sigma_ratio"] == approx(0.15 / growth.std(), rel=0.25)
    with pytest.raises(models.FitError, match="least_sigma"):
        models.MarkovAR(0, least_sigma=0.4).fit(growth.cumsum(), rng=1)


def test_a_floor_under_staying_gives_the_lasting_peak_in_place_of_the_highest(rng):
    spell = np.arange(600) // 50 % 2
    growth = 0.5 * spell + rng.standard_normal(600) * np.where(np.arange(600) % 3, 1, 0.3)
    free, held = (models.MarkovAR(0, least_stay=s).fit(growth.cumsum(), rng=1) for s in (0, 0.8))
    stays = ["stay_low", "stay_high"]
    assert free.params[stays].min() < 0.5 and held.params[stays].min() > 0.9
    assert held.loglik < free.loglik and np.corrcoef(held.regimes["high"], spell[1:])[0, 1] > 0.3


def test_a_fit_that_runs_out_of_iterations_says_so(gdp, monkeypatch):
    monkeypatch.setattr(markov_search, "CYCLES", 1)
    fit = models.MarkovAR(1, starts=1).fit(gdp)
    assert not fit.converged
    assert "NOT CONVERGED" in fit.summary()


@pytest.mark.parametrize("switching", ["mean", "all"])
def test_bic_counts_every_parameter(gdp, switching):
    model = models.MarkovAR(3, switching=switching, starts=2)
    assert model._parameter_count(3) == len(model.fit(gdp, rng=1).params)


@pytest.mark.parametrize("switching", ["mean", "all"])
def test_leaving_starts_unfinished_changes_no_fit(monthly, switching, monkeypatch):
    model = models.MarkovAR(max_lags=5, switching=switching)
    hasty = model.fit(monthly[:"1985"], rng=1)
    monkeypatch.setattr(markov_search, "MOST_CYCLES_AHEAD", np.inf)
    monkeypatch.setattr(markov_search, "NEAR", 0)
    patient = model.fit(monthly[:"1985"], rng=1)
    assert hasty.params.to_dict() == approx(patient.params.to_dict(), abs=1e-3)


@pytest.mark.parametrize("switching", ["mean", "all"])
def test_the_first_step_is_the_mixture_that_the_filter_predicts(gdp, switching):
    fit = models.MarkovAR(0, switching=switching).fit(gdp, rng=1)
    p, name = fit.params, "mean" if switching == "mean" else "const"
    low = fit.regimes.iloc[-1] @ [p.stay_low, 1 - p.stay_high]

    def cdf(x):
        below_low = stats.norm.cdf(x, p[f"{name}_low"], p.sigma_low)
        return low * below_low + (1 - low) * stats.norm.cdf(x, p[f"{name}_high"], p.sigma_high)

    paths = fit.forecast(3, paths=50_001, rng=1).paths
    assert paths.shape == (50_001, 3)
    assert stats.kstest(paths[:, 0] - gdp.iloc[-1], cdf).pvalue > 0.001
