from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fclib import evaluation as ev
from fclib.replication import Study


@pytest.mark.parametrize("model", ["DS", "TS", "LLT"])
def test_christoffersen_turns_the_printed_misses_into_the_printed_pvalues(model):
    """Clements and Hendry (2001): the dates of their Table 5 give their Table 4."""
    study = Study("uk_historical")
    missed = study.printed(5).query("model == @model and value == 1")["period"].astype(int)
    printed = study.printed(4).query("model == @model and coverage == 90 and series == 'ip'")
    for period, cells in printed.groupby("period"):
        first, last = map(int, period.split("-"))
        tests = ev.christoffersen(~np.isin(np.arange(first, last + 1), missed), 0.9)
        assert [t.pvalue for t in tests] == approx(cells["p_value"].tolist(), abs=6e-4, nan_ok=True)


def transitions(hits):
    pairs = list(pairwise(hits))
    return np.array([[pairs.count((i, j)) for j in (0, 1)] for i in (0, 1)])


def test_asymptotic_wallis_matches_scipy(rng):
    hits = (rng.random(80) < 0.7).astype(int)
    table = transitions(hits)
    expected = [
        stats.chisquare(np.bincount(hits), [20, 60]),
        stats.chi2_contingency(table, correction=False),
        stats.chisquare(table.ravel(), np.outer(table.sum(axis=1), [0.25, 0.75]).ravel(), ddof=1),
    ]
    for ours, theirs in zip(ev.wallis(hits, 0.75, exact=False), expected, strict=True):
        assert (ours.statistic, ours.pvalue) == approx((theirs.statistic, theirs.pvalue))


def test_exact_wallis_matches_enumeration():
    hits, q = np.array([1, 1, 0, 0, 0, 1, 1, 1, 1, 0, 1]), 0.75
    tests, before = ev.wallis(hits, q), hits[:-1]

    def chance(sequence):
        return q ** sum(sequence) * (1 - q) ** (len(sequence) - sum(sequence))

    further = [s for s in product((0, 1), repeat=11) if abs(sum(s) - 11 * q) >= abs(7 - 11 * q)]
    assert tests.unconditional.pvalue == approx(sum(map(chance, further)))

    conditional, independence = 0.0, []
    for after in map(np.array, product((0, 1), repeat=10)):
        table = np.array([np.bincount(after[before == i], minlength=2) for i in (0, 1)])
        expected = np.outer(table.sum(axis=1), [1 - q, q])
        if ((table - expected) ** 2 / expected).sum() >= tests.conditional.statistic - 1e-9:
            conditional += chance(after)
        if after.sum() == hits[1:].sum():
            pearson = stats.chi2_contingency(table, correction=False).statistic
            independence.append(pearson >= tests.independence.statistic - 1e-9)
    assert tests.conditional.pvalue == approx(conditional)
    assert tests.independence.pvalue == approx(np.mean(independence))


def test_sizes(rng):
    def size(test, n):
        samples = rng.random((2000, n)) < 0.75
        return np.mean([[t.rejects() for t in test(hits, 0.75)] for hits in samples], axis=0)

    assert size(ev.christoffersen, 300) == approx([0.05] * 3, abs=0.016)
    assert size(lambda *a: ev.wallis(*a, exact=False), 300) == approx([0.05] * 3, abs=0.016)
    exact = size(ev.wallis, 25)
    assert (exact < 0.06).all() and (exact > 0).all()  # so few outcomes make it cautious


def test_a_lone_miss_at_the_end_leaves_the_joint_test_defined():
    tests = ev.christoffersen([1] * 43 + [0], 0.75)
    assert tests.independence.statistic == approx(0)
    assert tests.conditional.statistic == approx(tests.unconditional.statistic)


def test_without_misses_independence_is_undefined():
    for test in (ev.christoffersen, ev.wallis):
        result = test(np.ones(60), 0.9)
        assert result.unconditional.rejects()
        assert np.isnan(result.independence.pvalue) and not result.independence.rejects()
        assert "Undefined" in result.independence.note


@given(st.lists(st.booleans(), min_size=2, max_size=40), st.sampled_from([0.5, 0.75, 0.9]))
def test_swapping_hits_and_misses_mirrors_the_coverage(hits, coverage):
    for test in (ev.christoffersen, ev.wallis):
        mirrored = test(~np.array(hits), 1 - coverage)
        assert [t.pvalue for t in test(hits, coverage)] == approx(
            [t.pvalue for t in mirrored], abs=1e-6, nan_ok=True
        )


def test_bad_input():
    with pytest.raises(ValueError, match="between 0 and 1"):
        ev.wallis([1, 0], 90)
    with pytest.raises(ValueError, match="only 1"):
        ev.christoffersen([1, 2], 0.9)
