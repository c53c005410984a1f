import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats
from statsmodels.tsa.stattools import acovf

from fclib.evaluation import diebold_mariano, fluctuation, mincer_zarnowitz

NOISE = np.random.default_rng(1).standard_normal((2, 50))


def overlapping(rng, trials, n, horizon):
    """Pairs of independent series, each a moving sum of shocks as forecast errors are."""
    walks = rng.standard_normal((trials, 2, n + horizon)).cumsum(axis=2)
    return walks[..., horizon:] - walks[..., :-horizon]


@pytest.mark.parametrize("horizon", [1, 4])
def test_both_match_the_bank_of_england(peer, growth, horizon):
    expected = peer["bank_of_england"]["horizons"][str(horizon)]
    outcomes, forecasts = growth[horizon:], 0.5 + 0.4 * growth[:-horizon]
    line = mincer_zarnowitz(outcomes, forecasts, horizon, kernel="bartlett")
    for name, value in expected["mincer_zarnowitz"].items():
        assert getattr(line, name) == pytest.approx(value, abs=1e-8), name
    errors = outcomes - forecasts, outcomes - 0.8
    rolling = fluctuation(*errors, horizon, window=60, variance="window")
    assert rolling.path.tolist()[::20] == pytest.approx(expected["every_twentieth_window"])
    assert rolling.statistic == pytest.approx(expected["largest"])


@pytest.mark.parametrize("share", [0.1, 0.3, 0.6, 0.9])
def test_critical_values_are_those_of_giacomini_and_rossi(peer, rng, share):
    result = fluctuation(*rng.normal(size=(2, 600)), window=round(600 * share), variance="whole")
    expected = peer["bank_of_england"]["critical_values"][str(share)]
    assert [result.critical_value(a) for a in (0.05, 0.1)] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("horizon", "kernel", "low", "high"),
    [
        *((horizon, "auto", 0.025, 0.075) for horizon in (1, 4, 12)),
        (4, "rectangular", 0.06, 0.12),
        (4, "bartlett", 0.11, 0.19),
    ],
)
def test_size_of_mincer_zarnowitz(rng, horizon, kernel, low, high):
    rejections = [
        mincer_zarnowitz(forecast + error, forecast, horizon, kernel=kernel).rejects()
        for forecast, error in overlapping(rng, 600, 200, horizon)
    ]
    assert low < np.mean(rejections) < high


@pytest.mark.parametrize("horizon", [4, 12])
def test_size_of_mincer_zarnowitz_for_the_forecasts_of_an_autoregression(rng, horizon):
    """Here a forecast depends on the shocks in earlier errors, as real ones do."""
    growth = signal.lfilter([1], [1, -0.5], rng.standard_normal((600, 200 + horizon)))
    levels = growth.cumsum(axis=1)
    outcomes = levels[:, horizon:] - levels[:, :-horizon]
    forecasts = (1 - 0.5**horizon) * growth[:, :-horizon]
    tests = [mincer_zarnowitz(x, f, horizon) for x, f in zip(outcomes, forecasts, strict=True)]
    assert 0.02 < np.mean([test.rejects() for test in tests]) < 0.09


@pytest.mark.parametrize(("horizon", "slope", "least"), [(4, 0.5, 0.8), (12, 0, 0.75)])
def test_power_of_mincer_zarnowitz(rng, horizon, slope, least):
    pairs = overlapping(rng, 200, 200, horizon)
    assert (
        np.mean([mincer_zarnowitz(slope * f + e, f, horizon).rejects() for f, e in pairs]) > least
    )


def test_the_cosine_form_against_its_definition():
    f, e = (NOISE[0] - NOISE[0].mean()) / NOISE[0].std(), NOISE[1]
    times = (np.arange(50) + 0.5) / 50
    cosines = np.array([np.sqrt(2 / 50) * np.cos(np.pi * j * times) for j in range(1, 6)])
    floor = (acovf(f, nlag=2) * acovf(e, nlag=2)) @ [1, 2, 2]
    variances = np.mean((cosines @ e) ** 2), max(np.mean((cosines @ (f * e)) ** 2), floor)
    squares = 50 * np.square([e.mean(), (f * e).mean()]) / variances
    expected = stats.f.sf(squares.mean(), 2, 5)
    assert mincer_zarnowitz(NOISE[0] + e, NOISE[0], 3).pvalue == pytest.approx(expected)


@pytest.mark.parametrize(
    ("horizon", "variance"), [(1, "auto"), (1, "whole"), (4, "auto"), (12, "auto")]
)
def test_size_of_the_fluctuation_test(rng, horizon, variance):
    rejections = [
        fluctuation(*pair, horizon, window=60, variance=variance).rejects()
        for pair in overlapping(rng, 300, 120 if horizon == 1 else 200, horizon)
    ]
    assert 0.02 < np.mean(rejections) < 0.09


@pytest.mark.parametrize(("horizon", "since"), [(4, 150), (12, 0)])
def test_power_of_the_fluctuation_test(rng, horizon, since):
    pairs = overlapping(rng, 200, 300, horizon)
    pairs[:, 0, since:] *= 0.4
    assert np.mean([fluctuation(*pair, horizon, window=120).rejects() for pair in pairs]) > 0.7


def test_a_reversal_that_the_average_hides(rng):
    months = pd.period_range("2000-01", periods=240, freq="M")
    errors, rival = (pd.Series(values, months) for values in rng.normal(size=(2, 240)))
    errors[120:] *= 2
    rival[:120] *= 2
    result = fluctuation(errors, rival, window=72)
    assert result.rejects() and not diebold_mariano(errors, rival).rejects()
    assert result.path["2005-12"] < -result.critical_value() < 0 < result.path["2019-12"]


def test_the_whole_samples_variance_against_its_definition():
    d = np.abs(NOISE[0]) - np.abs(NOISE[1])
    path = [d[end - 20 : end].sum() / (d.std() * np.sqrt(20)) for end in range(20, 51)]
    assert fluctuation(*NOISE, window=20, power=1, variance="whole").path.tolist() == pytest.approx(
        path
    )


@given(st.floats(1e-4, 1e4), st.floats(-1e3, 1e3))
def test_units_do_not_matter(scale, shift):
    moved = mincer_zarnowitz(*(scale * (NOISE + shift)), 3)
    assert moved.statistic == pytest.approx(mincer_zarnowitz(*NOISE, 3).statistic)
    swapped = fluctuation(*(scale * NOISE[::-1]), window=40)
    np.testing.assert_allclose(-swapped.path, fluctuation(*NOISE, window=40).path)


def test_identical_forecasts_are_no_evidence():
    errors = NOISE[0]
    for result in (mincer_zarnowitz(errors, errors), fluctuation(errors, errors, window=20)):
        assert result.pvalue == 1 and result.note
    partly = fluctuation(errors, np.r_[errors[:25], NOISE[1, 25:]], window=20).path
    assert (partly.loc[:24] == 0).all() and (partly.loc[25:] != 0).all()


def test_a_negative_variance_gets_bartletts_weights():
    errors = np.resize([1, -1], 50) + NOISE[1] / 10
    result = mincer_zarnowitz(NOISE[0] + errors, NOISE[0], 2, kernel="rectangular")
    assert "Bartlett" in result.note
    assert (
        result.statistic
        == mincer_zarnowitz(NOISE[0] + errors, NOISE[0], 2, kernel="bartlett").statistic
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda a, b: mincer_zarnowitz(a, b[1:]), "different periods"),
        (lambda a, b: mincer_zarnowitz(pd.Series(a), pd.Series(b)[::-1]), "different periods"),
        (lambda a, b: mincer_zarnowitz(a, 0 * b), "constant"),
        (lambda a, b: mincer_zarnowitz(a, 2 * a + 1), "no variance"),
        (lambda a, b: mincer_zarnowitz(a, np.arange(50) == 0), "only one value"),
        (lambda a, b: mincer_zarnowitz(a, b * np.nan), "forecasts is missing"),
        (lambda a, b: mincer_zarnowitz(a, b, 50), "beyond the sample"),
        (lambda a, b: fluctuation(a, b, window=50), "shorter than the sample"),
        (lambda a, b: fluctuation(a, b, window=0.3), "whole number"),
        (lambda a, b: fluctuation(a, b, 12, window=12), "at least 13"),
        (lambda a, b: fluctuation(a, b, window=20, variance="own"), "Unknown variance"),
        (lambda a, b: fluctuation(a, b, window=20).critical_value(5), "level must lie"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(*NOISE)
