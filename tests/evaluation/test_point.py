import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fclib import evaluation as ev

seeds = st.integers(0, 10**6)


def overlapping(rng, n, horizon, columns):
    """Errors of optimal h-step forecasts of a random walk."""
    shocks = rng.standard_normal((n + horizon - 1, columns))
    return sum(shocks[k : k + n] for k in range(horizon)).T


def test_diebold_mariano_matches_r(peer, growth):
    e1 = growth[4:] - growth.mean()
    e2 = growth[4:] - np.convolve(growth, np.ones(4) / 4, "valid")[:-1]
    for case in peer["diebold_mariano"]["cases"]:
        test = ev.diebold_mariano(
            e1, e2, case["horizon"], power=case["power"], kernel=case["kernel"]
        )
        assert test.statistic == approx(case["statistic"], abs=1e-8)
        assert test.pvalue == approx(case["two_sided_pvalue"], abs=1e-8)


def test_uncorrected_diebold_mariano_is_a_z_test(rng):
    a, b = rng.standard_normal((2, 50))
    z = (a - b).mean() / (a - b).std() * np.sqrt(50)
    for alternative, expected in {"less": stats.norm.cdf(z), "greater": stats.norm.sf(z)}.items():
        test = ev.diebold_mariano(a, b, power=None, correction=False, alternative=alternative)
        assert test.pvalue == approx(expected)


@pytest.mark.parametrize("horizon", [1, 4])
def test_sizes(rng, horizon):
    rejections = []
    for _ in range(1500):
        own, *noise = overlapping(rng, 300, horizon, 4)
        rivals = np.transpose(own + np.array(noise))
        rejections.append(
            [
                ev.diebold_mariano(noise[0], noise[1], horizon).rejects(),
                ev.encompassing(own, rivals[:, 0], horizon).rejects(),
                ev.encompassing(own, rivals[:, 0], horizon, method="robust").rejects(),
                ev.multiple_encompassing(own, rivals, horizon).rejects(),
            ]
        )
    *pairwise, joint = np.mean(rejections, axis=0)
    assert pairwise == approx([0.05] * 3, abs=0.02)
    # Bartlett weights understate the variance of overlapping errors, so the joint test is
    # oversized.
    assert joint == approx(0.05, abs=0.02) if horizon == 1 else 0.07 < joint < 0.17


def test_negative_variance_falls_back_on_bartlett_and_says_so():
    a = np.tile([2.0, 0.1], 10) + np.linspace(0, 0.1, 20)
    b = np.ones(20)
    test = ev.diebold_mariano(a, b, 2)
    assert "negative variance" in test.note
    assert test.statistic == ev.diebold_mariano(a, b, 2, kernel="bartlett").statistic


def test_identical_forecasts_never_reject(rng):
    e = rng.standard_normal(30)
    twin = e * (1 + 1e-14)
    for test in (
        ev.diebold_mariano(e, twin),
        ev.encompassing(e, twin),
        ev.multiple_encompassing(e, twin[:, None]),
    ):
        assert (test.statistic, test.pvalue) == (0, 1)
        assert "do not differ" in test.note


@given(seeds, st.integers(1, 6), st.sampled_from([1e-9, 1e-3, 100, 1e9]))
def test_units_do_not_matter_and_order_only_flips_the_sign(seed, horizon, scale):
    e = np.random.default_rng(seed).standard_normal((3, 40))

    def statistics(a, b, c):
        return [
            ev.diebold_mariano(a, b, horizon).statistic,
            ev.encompassing(a, b, horizon).statistic,
            ev.encompassing(a, b, horizon, method="robust").statistic,
            ev.encompassing(a, b, method="regression").statistic,
            ev.multiple_encompassing(a, np.c_[b, c], horizon).statistic,
            ev.doornik_hansen(a).statistic,
            ev.ljung_box(a, power=4).statistic,
        ]

    assert statistics(*(scale * e)) == approx(statistics(*e))
    assert ev.diebold_mariano(e[1], e[0], horizon).statistic == approx(-statistics(*e)[0])


def test_encompassing_matches_statsmodels(rng):
    a, b = rng.standard_t(5, (2, 80))
    ols = sm.OLS(a, a - b)
    ordinary = ev.encompassing(a, b, method="regression", alternative="two-sided")
    assert (ordinary.statistic, ordinary.pvalue) == approx(
        (ols.fit().tvalues[0], ols.fit().pvalues[0])
    )
    assert ev.encompassing(a, b, method="robust").statistic == approx(
        ols.fit(cov_type="HC0").tvalues[0]
    )
    hac = ols.fit(cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": False})
    assert ev.encompassing(a, b, 4, method="robust", kernel="bartlett").statistic == approx(
        hac.tvalues[0]
    )
    student = stats.ttest_1samp(a * (a - b), 0, alternative="greater")
    assert ev.encompassing(a, b).pvalue == approx(student.pvalue)


def test_multiple_encompassing_is_hotellings_test_at_one_step(rng):
    own, *others = rng.standard_normal((4, 25))
    rivals = np.transpose(others) + own[:, None]
    hotelling = sm.stats.test_mvmean(own[:, None] * (own[:, None] - rivals))
    assert ev.multiple_encompassing(own, rivals).pvalue == approx(hotelling.pvalue)


def test_multiple_encompassing_of_one_rival_is_the_pairwise_test_squared(rng):
    a, b = rng.standard_normal((2, 60))
    pairwise = ev.encompassing(a, b, 5, kernel="bartlett").statistic
    repeated = ev.multiple_encompassing(a, np.c_[b, b, a], 5)
    assert repeated.statistic == approx(pairwise**2)
    assert repeated.note == "Rivals left out as repeats: 2."


def test_ranks_keep_labels_and_match_pandas(rng):
    losses = pd.DataFrame(rng.integers(0, 4, (20, 5)), columns=list("abcde"))
    pd.testing.assert_frame_equal(ev.ranks(losses), losses.rank(axis=1))
    pd.testing.assert_series_equal(ev.ranks(losses["a"]), losses["a"].rank(), check_names=False)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ev.diebold_mariano([1, 2, 3], [3, 2, 2], horizon=3), "beyond the sample"),
        (lambda: ev.diebold_mariano([1, 2, 3], [3, 2]), "different periods"),
        (
            lambda: ev.diebold_mariano(pd.Series([1, 2]), pd.Series([3, 2], [1, 2])),
            "different periods",
        ),
        (lambda: ev.diebold_mariano([1, np.nan], [3, 2]), "not finite at position 1"),
        (lambda: ev.diebold_mariano([1, 2], [3, 2], kernel="flat"), "Unknown kernel"),
        (lambda: ev.diebold_mariano([1, 1, 1], [2, 2, 2]), "constant loss"),
        (lambda: ev.encompassing([1, 2, 3], [3, 2, 2], 2, method="regression"), "one step only"),
        (lambda: ev.multiple_encompassing([1, 2, 3], [3, 2, 2]), "a column to each rival"),
        (lambda: ev.rmse([]), "too short"),
        (lambda: ev.mae([[1, 2]]), "one series at a time"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
