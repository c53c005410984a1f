import numba
import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from fclib import data, evaluation, models
from fclib.numerics import volatility_states
from fclib.numerics.regression import lagged


def test_conjugate_ar_matches_its_closed_form(gdp, growth):
    model = models.BayesianAR(
        2, 200_000, coefficient_variance=0.05, variance_prior=(3, 8), window=30
    )
    fit = model.fit(gdp, rng=1)
    # Jointly, the sample and the next value have a multivariate t distribution.
    x = np.c_[np.ones(31), growth[-31:], growth[-32:-1]]
    shape = 8 / 3 * (np.eye(31) + 0.05 * x @ x.T)
    known = stats.multivariate_t(shape=shape[:-1, :-1], df=6).logpdf(growth[-30:])
    forecast = fit.forecast(1, paths=200_000, rng=1)
    for outcome in (-2.5, 0.3, 1.5):
        exact = known - stats.multivariate_t(shape=shape, df=6).logpdf(np.r_[growth[-30:], outcome])
        scores = forecast.scores(gdp.iloc[-1:].to_numpy() + outcome)
        assert scores["mixture_log_score"][0] == approx(exact, abs=0.01)
        assert scores["log_score"][0] == approx(exact, abs=0.08)
    mean = 0.05 * x[:-1].T @ np.linalg.solve(np.eye(30) + 0.05 * x[:-1] @ x[:-1].T, growth[-30:])
    assert fit.params[:3].tolist() == approx(mean, abs=0.002)


def test_with_a_flat_prior_and_much_data_it_forecasts_like_least_squares(rng):
    y = models.AR(2).fit(data.load("us_monthly")["USA"][:"2000"]).forecast(5000, 2, rng).paths[0]
    ours = models.BayesianAR(2, variance_prior=(1, 1e-9)).fit(y, rng=1).forecast(6, 100_000, rng=1)
    plug_in = models.AR(2, shocks="normal").fit(y).forecast(6)
    assert ours.mean.to_numpy() == approx(plug_in.mean.to_numpy(), abs=0.002)
    assert ours.interval(0.9).to_numpy() == approx(plug_in.interval(0.9).to_numpy(), abs=0.025)
    outcomes = plug_in.quantile(0.95).to_numpy()
    exact = plug_in.scores(outcomes)["log_score"]
    assert ours.scores(outcomes)["mixture_log_score"] == approx(exact, abs=0.05)


def agree(ours, theirs_mean, theirs_sd, theirs_ess):
    """Means and standard deviations are within four Monte Carlo standard errors."""
    error = theirs_sd * np.sqrt(1 / ours["ess"] + 1 / theirs_ess)
    assert ((ours["mean"] - theirs_mean).abs() < 4 * error).all()
    assert ((ours["sd"] - theirs_sd).abs() < 4 * error).all()


def test_volatility_matches_stochvol(peer, gdp):
    case = peer["stochastic_volatility"]
    fit = models.VolatilityAR(2, (22, 0.5), 60_000, 2000).fit(gdp, rng=1)
    ours = fit.diagnostics.loc[["phi", "sigma", "const", "lag1", "lag2", "h_last"]]
    mean, sd, rate = (
        np.array(list(case[k].values()))
        for k in ("posterior_mean", "posterior_sd", "effective_draws_per_1000")
    )
    agree(ours, mean, sd, 200 * rate)
    assert (ours["ess"] / 60 > 0.7 * rate).all()


@numba.njit(cache=True)
def plain_sampler(x, y, weights, means, variances, iterations, rng):
    """The same posterior in double precision and raw units, by simple steps and a banded solve."""
    n, k = x.shape
    h, mu, phi, sigma = np.full(n, np.log(y.var())), np.log(y.var()), 0.9, 0.3
    kept, z, v, root, half = (
        np.empty((iterations, k + 3)),
        np.empty(n),
        np.empty(n),
        np.empty(n),
        np.empty(n),
    )
    for i in range(iterations):
        weighted = x.T * np.exp(-h)
        covariance = np.linalg.inv(weighted @ x + np.eye(k) / 100)
        b = covariance @ weighted @ y + np.linalg.cholesky(covariance) @ rng.standard_normal(k)
        for t, log_square in enumerate(np.log((y - x @ b) ** 2)):
            chances = np.cumsum(
                weights
                / variances**0.5
                * np.exp(-((log_square - h[t] - means) ** 2) / 2 / variances)
            )
            j = np.searchsorted(chances, rng.random() * chances[-1])
            z[t], v[t] = log_square - means[j] - mu, variances[j]
        off = -phi / sigma**2
        for t in range(n):
            below = off / root[t - 1] if t else 0.0
            root[t] = np.sqrt((1 + phi**2 * (0 < t < n - 1)) / sigma**2 + 1 / v[t] - below**2)
            half[t] = (z[t] / v[t] - (below * half[t - 1] if t else 0.0)) / root[t]
        later = 0.0
        for t in range(n - 1, -1, -1):
            later = (half[t] + rng.standard_normal() - off / root[t] * later) / root[t]
            h[t] = mu + later
        current = -np.inf
        for step in range(6):  # the first only prices the present point
            m, p, s = np.array([mu, phi, sigma]) + (step > 0) * np.array(
                [0.15, 0.02, 0.015]
            ) * rng.standard_normal(3)
            if abs(p) < 1 and s > 0:
                ssr = (1 - p**2) * (h[0] - m) ** 2 + np.sum((h[1:] - m - p * (h[:-1] - m)) ** 2)
                density = np.log(1 - p**2) / 2 - n * np.log(s) - ssr / (2 * s**2)
                density += 61 * np.log(1 + p) + 4 * np.log(1 - p) - s**2 / 2 - m**2 / 2000
                if np.log(rng.random()) < density - current:
                    mu, phi, sigma, current = m, p, s, density
        kept[i, :k], kept[i, k], kept[i, k + 1], kept[i, k + 2] = b, phi, sigma, h[-1]
    return kept


@pytest.mark.parametrize(("start", "end"), [("1970", "1990"), ("2001", "2021-06")])
def test_single_precision_does_not_move_the_posterior(rng, start, end):
    """In decimals, and through the collapse of 2020."""
    y = np.log(data.load("us_monthly")["USA"][start:end])
    mixture = map(
        np.array, (volatility_states.WEIGHTS, volatility_states.MEANS, volatility_states.VARIANCES)
    )
    twin = plain_sampler(*lagged(np.diff(y), 12), *mixture, 22_000, rng)[2000:]
    ours = models.VolatilityAR(12, (62, 5), 20_000).fit(y, rng=1).diagnostics.drop("mu")
    agree(ours, twin.mean(axis=0), twin.std(axis=0), evaluation.effective_sample_size(twin))


def test_the_sampler_holds_when_persistence_is_nearly_one(monthly):
    """The long-run mean then strays far from the path, which must cost no precision."""
    fits = models.VolatilityAR(1, (400, 0.3), 10_000).fit_many([monthly] * 16, range(16))
    assert all(fit.draws["mu"].abs().max() > 50 for fit in fits)
    assert np.std([fit.params["sigma"] for fit in fits]) < 0.015


def test_the_mixture_is_close_to_a_log_chi_squared():
    x = np.linspace(-15, 3, 200)[:, None]
    mixture = stats.norm.cdf(x, volatility_states.MEANS, np.sqrt(volatility_states.VARIANCES))
    assert mixture @ volatility_states.WEIGHTS == approx(
        stats.chi2.cdf(np.exp(x[:, 0]), 1), abs=3e-4
    )


def calibrated(model, simulate, rng, datasets=800):
    """Simulation-based calibration: a draw from the prior has a uniform rank in its posterior."""
    truths, series = zip(*(simulate(rng) for _ in range(datasets)), strict=True)
    fits = model.fit_many(series, range(datasets))
    for name in truths[0]:
        gaps = np.array(
            [
                fit.draws[name].to_numpy()[::20] - truth[name]
                for fit, truth in zip(fits, truths, strict=True)
            ]
        )
        ranks = (gaps < 0).sum(axis=1) + rng.random(datasets) * (1 + (gaps == 0).sum(axis=1))
        assert stats.kstest(ranks / (gaps.shape[1] + 1), "uniform").pvalue > 0.002, name


@pytest.mark.parametrize("process", ["stationary", "random_walk"])
def test_volatility_is_calibrated(rng, process):
    def simulate(rng):
        truth = {"const": rng.normal(0, 0.2), "lag1": rng.normal(0, 0.2)}
        mu = h = rng.normal(-2, 0.7**0.5)
        if process == "stationary":
            phi, sigma = 2 * rng.beta(8, 3) - 1, abs(rng.normal())
            h += sigma / np.sqrt(1 - phi**2) * rng.normal()
            truth |= {"mu": mu, "phi": phi}
        else:
            phi, sigma = 1, np.sqrt(0.2 / rng.gamma(3))
        growth = [0.1]
        for _ in range(rng.integers(20, 50)):
            h = mu + phi * (h - mu) + sigma * rng.normal()
            growth.append(
                truth["const"] + truth["lag1"] * growth[-1] + np.exp(h / 2) * rng.normal()
            )
        return truth | {"sigma": sigma, "h_last": h}, np.r_[0, growth].cumsum()

    priors = {"coefficient_variance": 0.04, "level_prior": (-2, 0.7), "walk_prior": (3, 0.2)}
    calibrated(models.VolatilityAR(1, (8, 3), 800, 200, process=process, **priors), simulate, rng)


def test_bayesian_star_is_calibrated(rng):
    names = [name + side for side in ("", "_shift") for name in ("const", "lag1", "lag2")]

    def simulate(rng):
        sigma, slope = np.sqrt(2 / rng.gamma(5)), rng.gamma(4) / 0.8
        location, delay, b = rng.normal(0.2, 0.5), rng.integers(1, 3), rng.normal(0, 0.5 * sigma, 6)
        growth = [0.3, -0.2]
        for _ in range(rng.integers(20, 30)):
            x, weight = (
                np.array([1, growth[-1], growth[-2]]),
                special.expit(slope * (growth[-delay] - location)),
            )
            growth.append(x @ b[:3] + weight * x @ b[3:] + sigma * rng.normal())
        if np.abs(growth).max() > 30:  # a choice by the data alone leaves the posterior as it is
            return simulate(rng)
        truth = {"sigma": sigma, "slope": slope, "location": location, "delay": delay}
        return truth | dict(zip(names, b, strict=True)), np.r_[0, growth].cumsum()

    priors = {"variance_prior": (5, 2), "slope_prior": (4, 0.8), "location_prior": (0.2, 0.25)}
    calibrated(models.BayesianSTAR(2, 800, 300, coefficient_variance=0.25, **priors), simulate, rng)


@pytest.mark.parametrize("end", ["1990", "2021-06"])
def test_bayesian_star_matches_importance_sampling_in_double_precision(rng, end):
    y = np.log(data.load("us_monthly")["USA"][:end][-240:])
    x, growth = lagged(np.diff(y), 12)
    rows = []
    for _ in range(6000):
        slope, delay = rng.gamma(5) / 0.25, rng.integers(1, 13)
        location = rng.normal(np.diff(y).mean(), np.diff(y).std())
        design = np.c_[x, x * special.expit(slope * (x[:, [delay]] - location))]
        precision = design.T @ design + np.eye(26) / 100
        b = np.linalg.solve(precision, design.T @ growth)
        scale, shape = 0.01 + growth @ (growth - design @ b) / 2, 1 + len(growth) / 2
        evidence = -np.linalg.slogdet(precision)[1] / 2 - shape * np.log(scale)
        rows.append([evidence, *b, np.sqrt(scale / (shape - 0.75)), slope, location, delay])
    weights = special.softmax(np.array(rows)[:, 0])
    ours = models.BayesianSTAR(12, 10_000).fit(y, rng=1).diagnostics
    error = ours["sd"] * np.sqrt(1 / ours["ess"] + weights @ weights)
    assert ((ours["mean"] - weights @ np.array(rows)[:, 1:]).abs() < 4 * error).all()


def test_a_deficit_in_the_shape_scales_the_variance_as_an_inverse_gamma_does(monthly):
    y = monthly[:63]  # 60 rows, so the shape is 31 and a mean is the scale over 30
    flat = {"slope_prior": (5, 1e6)}  # no transition, so that the scale is the same in both
    fits = [
        models.BayesianSTAR(2, 4000, 200, shape_deficit=d, **flat).fit(y, rng=1) for d in (0, 5)
    ]
    plain, wider = ((fit.draws["sigma"] ** 2).mean() for fit in fits)
    assert wider / plain == approx(30 / 25, rel=0.02)


@pytest.mark.parametrize(
    "model", [models.VolatilityAR(2, draws=50, burn_in=50), models.BayesianSTAR(2, 50, 50)]
)
def test_a_chain_does_not_depend_on_its_neighbours(monthly, model):
    series = [monthly[: 60 + 21 * i] for i in range(19)]
    together = model.fit_many(series, range(19))
    for i in (0, 7, 18):
        assert together[i].draws.equals(model.fit(series[i], rng=i).draws)


def test_volatility_forecast_has_the_closed_form_variance(monthly):
    fit = models.VolatilityAR(0, draws=200).fit(monthly, rng=1)
    d, steps = fit.draws, np.arange(1, 7)[:, None]
    mu, phi, sigma, last = d[["mu", "phi", "sigma", "h_last"]].to_numpy().T
    shocks = np.exp(
        mu + phi**steps * (last - mu) + sigma**2 * (1 - phi ** (2 * steps)) / (2 - 2 * phi**2)
    )
    expected = shocks.mean(axis=1).cumsum() + steps[:, 0] ** 2 * d["const"].var()
    assert fit.forecast(6, 400_000, rng=1).paths.var(axis=0) == approx(expected, rel=0.015)


def test_bayesian_star_forecast_follows_its_equation(monthly):
    fit = models.BayesianSTAR(2, 20, slope_prior=(5, 2)).fit(monthly, rng=1)
    fit.draws["delay"] = [1.0, 2.0] * 10
    forecast = fit.forecast(4, 20, rng=1)
    for d, path, means in zip(fit.draws.itertuples(), forecast.paths, forecast.means, strict=True):
        y = np.r_[monthly[-3:], path]
        g = np.diff(y)
        weight = special.expit(d.slope * (g[2 - int(d.delay) : 6 - int(d.delay)] - d.location))
        shift = d.const_shift + d.lag1_shift * g[1:5] + d.lag2_shift * g[:4]
        assert means == approx(y[2:6] + d.const + d.lag1 * g[1:5] + d.lag2 * g[:4] + weight * shift)
