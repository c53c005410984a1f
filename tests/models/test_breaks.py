import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from statsmodels.datasets import nile

from fclib import models
from fclib.models.breaks import BreakSearch
from fclib.numerics.regression import lagged


@pytest.mark.parametrize("number", range(3))
def test_breaks_match_r(peer, macro, number):
    case = peer["breaks"]["cases"][number]
    values = [nile.load_pandas().data["volume"], macro["realint"][1:], macro["infl"][1:]][number]
    search = BreakSearch(*lagged(values.to_numpy(), case["lags"]), trim=0.15)
    assert search.rows == case["rows"]
    assert search.best_split(0, search.rows) == case["best_one_break"]["at"]
    assert search.sequential(5, 0.05) == case["sequential_breaks"]

    fit = models.BreakAR(case["lags"]).fit(np.r_[0, values].cumsum())
    assert fit.regimes.sum().cumsum().tolist()[:-1] == case["repartitioned_breaks"]
    one = models.BreakAR(case["lags"], max_breaks=1).fit(np.r_[0, values].cumsum())
    assert (one.residuals**2).sum() == approx(case["best_one_break"]["ssr"])


def test_at_the_midpoint_the_statistic_is_the_textbook_wald(growth):
    design, target = lagged(growth, 2)
    early, late = (sm.OLS(target[s], design[s]).fit() for s in (slice(100), slice(100, 200)))
    change = early.params - late.params
    wald = change @ np.linalg.solve(early.cov_params() + late.cov_params(), change)
    assert BreakSearch(design, target, trim=0.15).wald(0, 100, 200) == approx(wald)


def test_size(rng):
    walks = rng.standard_normal((1000, 400)).cumsum(axis=1)
    found = [models.BreakAR(1).fit(walk).choices["breaks"] > 0 for walk in walks]
    assert np.mean(found) == approx(0.05, abs=0.02)


def test_forecasts_come_from_the_last_segment(rng):
    y = np.r_[0, rng.normal(3, 2, 300), rng.normal(-1, 0.5, 300)].cumsum()
    fit = models.BreakAR(0, significance=0.001).fit(y)
    assert int(fit.choices["break_dates"]) == approx(300, abs=2)
    first_step = fit.forecast(1, rng=1).paths[:, 0] - y[-1]
    assert (first_step.mean(), first_step.std()) == approx((-1, 0.5), abs=0.08)
    assert len(np.unique(first_step)) == 600  # the shocks of both segments


def test_without_a_break_it_is_the_autoregression(monthly):
    broken, linear = models.BreakAR(max_breaks=0).fit(monthly), models.AR().fit(monthly)
    assert broken.forecast(12, rng=1).paths == approx(linear.forecast(12, rng=1).paths)
