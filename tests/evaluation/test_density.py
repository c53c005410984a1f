import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats
from statsmodels.stats.diagnostic import acorr_ljungbox

from fclib import evaluation as ev


def test_doornik_hansen_matches_r(peer, growth):
    assert ev.doornik_hansen(growth).statistic == approx(
        peer["doornik_hansen"]["statistic"], abs=1e-6
    )


def test_scores_match_r(peer, growth):
    case = peer["scores"]
    assert ev.crps(case["outcomes"], growth) == approx(case["crps"], abs=1e-8)
    assert ev.log_score(case["outcomes"], growth) == approx(case["log_score"], abs=1e-7)
    assert ev.log_score(0, growth, case["bandwidth"]) == approx(case["log_score"][1], abs=1e-7)


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=30), st.floats(-1e4, 1e4))
def test_scores_match_their_definitions(draws, outcome):
    x = np.array(draws)
    slow_crps = np.abs(x - outcome).mean() - np.abs(x[:, None] - x).mean() / 2
    slow_log = np.log(len(x)) - special.logsumexp(stats.norm.logpdf(outcome, x, 0.3))
    assert ev.crps(outcome, x) == approx(slow_crps, abs=1e-9)
    assert ev.log_score(outcome, x, 0.3) == approx(slow_log)
    assert ev.pit(outcome, x) == np.mean(x <= outcome)


def test_kolmogorov_smirnov_matches_scipy(rng):
    for pits in rng.beta([[1], [2]], [[2], [1]], (2, 25)):
        ours, theirs = ev.kolmogorov_smirnov(pits), stats.kstest(pits, "uniform")
        assert (ours.statistic, ours.pvalue) == approx((theirs.statistic, theirs.pvalue))


@pytest.mark.parametrize("power", [1, 2, 3, 4])
def test_ljung_box_matches_statsmodels(growth, power):
    ours = ev.ljung_box(growth, 3, power=power)
    theirs = acorr_ljungbox((growth - growth.mean()) ** power, [3]).iloc[0]
    assert [ours.statistic, ours.pvalue] == approx(theirs.tolist())


def test_sizes(rng):
    rejections = [
        [
            ev.kolmogorov_smirnov(pits).rejects(),
            ev.doornik_hansen(special.ndtri(pits[:25])).rejects(),
            *(ev.ljung_box(pits, power=k).rejects() for k in (1, 2, 3, 4)),
        ]
        for pits in rng.random((2000, 100))
    ]
    assert np.mean(rejections, axis=0) == approx([0.05] * 6, abs=0.016)


def test_subgroups_restore_the_size_for_overlapping_forecasts(rng):
    naive, joint = [], []
    for shocks in rng.standard_normal((400, 125)):
        pits = special.ndtr(np.convolve(shocks, np.ones(6), "valid") / np.sqrt(6))
        naive.append(ev.kolmogorov_smirnov(pits).rejects())
        joint.append(ev.bonferroni(map(ev.kolmogorov_smirnov, ev.subgroups(pits, 6))).rejects())
    assert np.mean(naive) > 0.3
    assert 0 < np.mean(joint) < 0.06


def test_bonferroni_counts_undefined_subgroups():
    tests = [ev.TestResult("T", "it holds", 1.0, p) for p in (0.3, np.nan, 0.01)]
    joint = ev.bonferroni(tests)
    assert joint.pvalue == approx(0.03)
    assert "undefined: 1" in joint.note


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ev.kolmogorov_smirnov([0.2, 1.4]), "between 0 and 1"),
        (lambda: ev.doornik_hansen([1, 2, 3]), "too short"),
        (lambda: ev.doornik_hansen(np.ones(20)), "constant"),
        (lambda: ev.ljung_box(np.ones(20)), "constant"),
        (lambda: ev.log_score(0, [1, 1, 1]), "constant"),
        (lambda: ev.crps(np.inf, [1, 2]), "not finite"),
        (lambda: ev.subgroups([1, 2], 5), "beyond the sample"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
