import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit

from fclib import models
from fclib.numerics import smooth_transition as transition

FAMILY = {
    "changing seasons": {"seasonality": "fixed", "changing": "seasons", "cycle": False},
    "cycle": {"seasonality": "fixed"},
    "both": {"seasonality": "fixed", "changing": "seasons"},
    "four regimes": {"seasonality": "fixed", "changing": "all"},
    "seasonal differences": {"seasonality": "unit_root"},
}
family = pytest.mark.parametrize("options", FAMILY.values(), ids=FAMILY)


def test_is_no_worse_than_r(peer, gdp):
    fit = models.STAR(2, span=1, delay=1).fit(gdp)
    assert peer["setar"]["ssr"] - 0.5 < (fit.residuals**2).sum() <= peer["lstar"]["ssr"]
    assert fit.params["location"] == approx(peer["lstar"]["location"], abs=0.02)


def expected_level(p, y, t, season, delay, sd, time_sd, difference):
    """The model's equation, read from the names of its parameters. ``y`` ends at t - 1."""
    g = expit(p["slope"] * (y[-delay] - y[-delay - 4] - p["location"]) / sd) if "slope" in p else 0
    h = expit(p["time_slope"] * (t - p["time_location"]) / time_sd) if "time_slope" in p else 0
    weights, total = {"low": 1 - g, "high": g, "early": 1 - h, "late": h}, y[-difference]
    for name, value in p.items():
        variable, *sides = name.split("_")
        if variable.startswith("lag"):
            lag = int(variable[3:])
            value = value * (y[-lag] - y[-lag - difference])
        elif variable.startswith("season"):
            value = value * (int(season == int(variable[6:])) - int(season == 4))
        elif variable != "const":
            continue
        for side in sides:
            value = value * weights[side]
        total = total + value
    return total


@family
def test_residuals_and_paths_follow_the_equation(quarterly, options):
    y = quarterly[1:-2]
    fit = models.STAR(1, delay=2, **options).fit(y)
    rows = np.arange(len(y) - len(fit.residuals), len(y))
    shape = (
        2,
        y.diff(4).shift(2).iloc[rows].std(ddof=0),
        rows.std(),
        4 if "unit_root" in options.values() else 1,
    )
    fitted = [
        expected_level(fit.params, y.to_numpy()[:t], t, y.index[t].quarter, *shape) for t in rows
    ]
    assert fit.residuals.to_numpy() == approx(y.to_numpy()[rows] - fitted, abs=1e-9)

    forecast = fit.forecast(7, paths=20, rng=1)
    levels = np.r_[np.tile(y, (20, 1)).T, forecast.paths.T]
    for t, period in enumerate(forecast.mean.index, len(y)):
        shocks = levels[t] - expected_level(fit.params, levels[:t], t, period.quarter, *shape)
        assert np.abs(shocks[:, None] - fit.residuals.to_numpy()).min(axis=1).max() < 1e-9


def simulate(rng, truth, n, difference):
    y = [0.0] * 8
    for t, shock in enumerate(rng.standard_normal(n)):
        y.append(expected_level(truth, y, t, t % 4 + 1, 2, 2, n / 12**0.5, difference) + shock)
    return pd.Series(y[8:], pd.period_range("1000Q1", periods=n, freq="Q"))


def known_process(options, n):
    structure = models.STAR(**options)._structure(pd.period_range("2000Q1", periods=4, freq="Q"))
    truth = {}
    for variable, cycle, time in structure.layout(1):
        name = (
            "lag1"
            if variable == structure.seasons
            else f"season{variable}"
            if variable
            else "const"
        )
        sign, drift = (0, 1, -1)[cycle], (0, 1, -1)[time]
        value = (
            0.1 + 0.3 * sign + 0.1 * drift
            if name == "lag1"
            else 0.7 * sign + 0.5 * drift * (-1) ** variable
        )
        truth[name + ("", "_low", "_high")[cycle] + ("", "_early", "_late")[time]] = value
    truth |= {"slope": 5, "location": 0.3} if structure.cycle else {}
    truth |= {"time_slope": 6, "time_location": 0.45 * n} if structure.changing else {}
    return truth, structure.difference


@family
def test_recovers_a_known_process(rng, options):
    truth, difference = known_process(options, 6000)
    fit = models.STAR(max_lags=1, **options).fit(simulate(rng, truth, 6000, difference))
    assert (fit.choices["lags"], fit.choices.get("delay", 2)) == (1, 2)
    for name, value in truth.items():
        if "slope" not in name:
            assert fit.params[name] == approx(value, abs=150 if name == "time_location" else 0.2), (
                name
            )


@pytest.mark.parametrize("name", ["changing seasons", "cycle"])
def test_size_of_the_nonlinear_autocorrelation_test(rng, name):
    truth, difference = known_process(FAMILY[name], 200)
    model = models.STAR(1, delay=2, **FAMILY[name])
    flagged = [
        model.fit(simulate(rng, truth, 200, difference)).choices["autocorrelated"]
        for _ in range(400)
    ]
    assert np.mean(flagged) == approx(0.05, abs=0.03)


def test_size_of_the_linearity_test_under_changing_seasons(rng):
    truth, _ = known_process(FAMILY["changing seasons"], 200)
    model = models.STAR(1, delay=2, **FAMILY["both"])
    pvalues = [
        model.fit(simulate(rng, truth, 200, 1)).choices["linearity_pvalue"] for _ in range(300)
    ]
    assert np.mean(np.array(pvalues) < 0.05) == approx(0.05, abs=0.03)


def test_gradient_matches_finite_differences(quarterly):
    fit = models.STAR(1, delay=1, **FAMILY["four regimes"]).fit(quarterly)
    data, shapes = fit._design.problem(fit._layout, 1), np.array([1.0, 0.2, 1.5, -0.3])
    _, _, residuals, gradient = transition.solve(data, shapes)
    steps = 1e-6 * np.eye(4)
    numerical = [
        (transition.solve(data, shapes + d)[0] - transition.solve(data, shapes - d)[0]) / 2e-6
        for d in steps
    ]
    assert -2 * gradient[-4:] @ residuals == approx(numerical, rel=1e-4)


def test_a_short_sample_caps_the_order(quarterly):
    fit = models.STAR(max_lags=8, **FAMILY["four regimes"]).fit(quarterly[:48])
    assert len(fit.params) - 1 <= 2 / 3 * len(fit.residuals)


def test_a_transition_needs_observations_on_both_sides(rng):
    jumps = (rng.random(200) < 0.05) * rng.random(200)  # nearly all growth is exactly zero
    with pytest.raises(models.FitError, match="both sides"):
        models.STAR(1).fit(jumps.cumsum())
    rare = rng.standard_normal(400)
    rare[1:] += 8 * (rare[:-1] < -1.7)
    assert models.STAR(0).fit(rare.cumsum()).choices["edge_transitions"] == 1
