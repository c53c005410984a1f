from itertools import product

import numpy as np
import statsmodels.api as sm
from pytest import approx

from fclib import models
from fclib.models.setar import best_threshold
from fclib.numerics.regression import lagged


def test_matches_r(peer, gdp):
    fit = models.SETAR(2, span=1).fit(gdp)
    ours = fit.params.drop(["sigma_low", "sigma_high"])
    assert ours.tolist() == approx(list(peer["setar"]["coefficients"].values()), abs=1e-8)
    assert (fit.residuals**2).sum() == approx(peer["setar"]["ssr"])


def test_search_matches_a_plain_loop(monthly):
    y = monthly[:"1974"].round(1)  # with ties
    g, candidates = y.diff(), []
    for lags, span in product(range(4), range(1, 5)):
        design = np.column_stack([np.ones(len(y)), *(g.shift(k) for k in range(1, lags + 1))])[5:]
        switch, target = y.diff(span).shift().to_numpy()[5:].round(6), g.to_numpy()[5:]
        splits = []
        for threshold in np.unique(switch):
            sides = [switch <= threshold, switch > threshold]
            sizes = np.sum(sides, axis=1)
            if sizes.min() >= 0.15 * len(target):
                ssr = np.ravel([np.linalg.lstsq(design[s], target[s])[1] for s in sides])
                bic = np.sum(sizes * np.log(ssr / sizes) + (lags + 1) * np.log(sizes))
                splits.append((ssr.sum(), bic, threshold))
        _, bic, threshold = min(splits)
        candidates.append((bic, lags, span, threshold))
    fit = models.SETAR(max_lags=3, max_span=4).fit(y)
    assert list(fit.choices.values()) == approx(min(candidates)[1:])


def test_the_criterion_is_the_sum_of_the_regimes_own(growth):
    design, target = lagged(growth, 2)
    switch = design[:, 1].copy()
    bic, _, threshold = best_threshold(design, target, switch, np.array([2]), 0.15, 0.0)
    sides = [sm.OLS(target[s], design[s]).fit() for s in (switch <= threshold, switch > threshold)]
    assert bic == approx(sum(side.bic for side in sides) - len(target) * np.log(2 * np.pi * np.e))


def step(y, shock):
    """A known process: order 1, span 3, threshold 0."""
    growth = y[-1] - y[-2]
    low = y[-1] - y[-4] <= 0
    return y[-1] + np.where(
        low, -0.3 + 0.5 * growth + 1.5 * shock, 0.4 - 0.2 * growth + 0.6 * shock
    )


def test_recovers_a_known_process_and_forecasts_like_it(rng):
    y = [0.0] * 4
    for shock in rng.standard_normal(6000):
        y.append(float(step(y, shock)))
    fit = models.SETAR(max_lags=3, max_span=5).fit(y)
    assert (fit.choices["lags"], fit.choices["span"]) == (1, 3)
    assert fit.params.tolist() == approx([-0.3, 0.5, 1.5, 0.4, -0.2, 0.6, 0], abs=0.08)

    future = y[-4:]
    for shocks in rng.standard_normal((6, 50_000)):
        future.append(step(future, shocks))
    paths = fit.forecast(6, paths=50_000, rng=1).paths
    assert paths.mean(axis=0) == approx(np.mean(future[4:], axis=1), abs=0.3)
    assert paths.std(axis=0) == approx(np.std(future[4:], axis=1), rel=0.07)
