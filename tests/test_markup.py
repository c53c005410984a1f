"""Results as a notebook shows them."""

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter
from pytest import approx
from statsmodels.tsa.stattools import acf

import fclib
from fclib import display, evaluation, models

MARKUP = "<b>R&D</b>"


def shown(result):
    """The table's caption, and its cells by row."""
    html = DisplayFormatter().format(result)[0]["text/html"]
    table = BeautifulSoup(html, "html.parser").table
    assert not table.select("b") and "color" not in html
    return table.caption.text, [
        [c.text for c in row.select("th, td")] for row in table.select("tr")
    ]


def test_a_fit_and_its_summary(monthly):
    fit = models.SETAR(1, span=3).fit(monthly)
    caption, rows = shown(fit)
    assert shown(fit.summary()) == (caption, rows)
    assert caption.startswith("SETAR: lags = 1") and "488 observations" in caption
    assert rows[0] == ["", "estimate", "std. error"]
    assert [float(cell) for cell in rows[2][1:]] == approx(
        [fit.params["lag1_low"], fit.standard_errors["lag1_low"]], rel=5e-3
    )
    assert rows[-1][::2] == ["threshold", "–"]
    assert fit.summary().splitlines()[4].split() == rows[2]


def test_a_pool_has_no_estimates(monthly):
    fit = models.Pool({MARKUP: models.AR(1)}).fit(monthly)
    assert MARKUP in shown(fit)[0] and len(fit.summary().splitlines()) == 2


@pytest.mark.parametrize(("unit", "mean"), [(1, "100,003.00"), (1e-6, "0.10000300"), (0, "0")])
def test_a_forecast_has_the_decimals_that_its_interval_needs(unit, mean):
    forecast = models.Forecast(pd.Series([1.0]), unit * np.array([[100_002], [100_004]]))
    assert shown(forecast)[1][1][::2] == ["1", mean]


def test_a_test():
    caption, rows = shown(evaluation.TestResult("A test", "a < b", 2, np.nan, MARKUP))
    assert caption == f"A testNull: a < bNote: {MARKUP}"
    assert rows[1][1:] == ["2.000", "–"]


def test_a_backtest(gdp):
    run = fclib.backtest(gdp, {MARKUP: models.RandomWalk()}, first_origin=200, progress=False)
    assert shown(run)[1][1][:3] == [MARKUP, "2", "0"]


def test_the_plot_of_residuals(monthly):
    fit = models.AR(1).fit(monthly)
    time, normal, plain, squared = fit.plot_residuals()
    assert time.lines[-1].get_ydata() == approx(fit.residuals.to_numpy())
    assert normal.lines[-1].get_ydata()[0] == approx(fit.residuals.min() / fit.params["sigma"])
    for ax, values in ((plain, fit.residuals), (squared, fit.residuals**2)):
        heights = [bar.get_height() for bar in ax.containers[0]]
        assert heights == approx(acf(values, nlags=24)[1:])
        assert ax.get_ylim()[0] < min(heights) and max(heights) < ax.get_ylim()[1]


def test_residuals_are_divided_by_a_volatility(monthly):
    fit = models.BayesianAR(1, 100).fit(monthly, rng=1)
    assert fit.plot_residuals(3)[0].lines[-1].get_ydata().std() == approx(1, abs=0.02)


@pytest.mark.parametrize(("values", "cause"), [([1, 2], "too short"), ([1] * 9, "all equal")])
def test_residuals_that_cannot_be_checked(values, cause):
    with pytest.raises(ValueError, match=cause):
        display.residual_checks(pd.Series(values))
