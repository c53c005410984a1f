"""Tests of interval forecasts, from the sequence of hits (1) and misses (0)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fclib.arguments import check_count, check_coverage, vector
from fclib.evaluation.result import TestResult

UNDEFINED = "Undefined: there are too few hits or too few misses to see how they follow each other."


class IntervalTests(NamedTuple):
    """The three tests of a sequence of interval forecasts.

    >>> coverage, independence, both = christoffersen([1, 0] * 20, coverage=0.5)
    >>> coverage.rejects(), independence.rejects(), both.rejects()
    (False, True, True)
    """

    unconditional: TestResult
    """The share of hits is the nominal coverage."""
    independence: TestResult
    """A hit is as likely after a miss as after a hit."""
    conditional: TestResult
    """Both at once."""

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self))


def christoffersen(hits: ArrayLike, coverage: float) -> IntervalTests:
    r"""Christoffersen's (1998) three likelihood-ratio tests.

    Each statistic is :math:`2 \sum O \ln(O / E)` over observed and expected counts: of hits and
    misses for unconditional coverage (:math:`\chi^2_1`), and of the four transitions between
    them for independence (:math:`\chi^2_1`). Their sum tests conditional coverage
    (:math:`\chi^2_2`). Without both hits and misses the last two are NaN.

    >>> tests = christoffersen([1] * 40 + [0] * 10 + [1] * 50, coverage=0.9)
    >>> tests.unconditional.rejects(), tests.independence.rejects()
    (False, True)
    """
    counts, transitions = _count(hits, coverage)
    unconditional = _likelihood_ratio(counts, counts.sum() * np.array([1 - coverage, coverage]))
    expected = _expected_if_independent(transitions)
    independence = _likelihood_ratio(transitions, expected) if counts.all() else np.nan
    statistics = np.array([unconditional, independence, unconditional + independence])
    return _results("Christoffersen", coverage, statistics, special.chdtrc([1, 1, 2], statistics))


def wallis(hits: ArrayLike, coverage: float, *, exact: bool = True) -> IntervalTests:
    r"""Wallis's (2003) three Pearson tests, each of the form :math:`\sum (O - E)^2 / E`.

    The counts are those of :func:`christoffersen`. For conditional coverage, each row of the
    table of transitions is expected to divide in the nominal proportions. If that table has an
    empty row or column the test of independence is NaN. An empty row adds nothing to the
    conditional one.

    With ``exact``, a p-value is the probability of a statistic at least as large: under the
    binomial distribution for unconditional coverage, the hypergeometric for independence (all
    margins fixed), and a binomial for each row for conditional coverage (row totals fixed).
    Otherwise it comes from :math:`\chi^2`.

    >>> round(wallis([1] * 10, coverage=0.5).unconditional.pvalue, 6)  # 2 / 2**10
    0.001953
    """
    counts, transitions = _count(hits, coverage)
    check_count("hits", int(counts.sum()), 2)  # the exact test lists every pair of counts
    rows = transitions[transitions.any(axis=1)]
    tests = [
        _coverage(counts[None], coverage),
        _independence(transitions),
        _coverage(rows, coverage),
    ]
    statistics, pvalues = np.array(tests).T
    if not exact:
        pvalues = special.chdtrc([1, 1, len(rows)], statistics)
    return _results("Wallis", coverage, statistics, pvalues)


def _count(hits: ArrayLike, coverage: float) -> tuple[np.ndarray, np.ndarray]:
    """Misses and hits, and the table of transitions from (row) and to (column) each."""
    check_coverage(coverage)
    values = vector(hits, "hits", 2)
    if ((values != 0) & (values != 1)).any():
        raise ValueError("hits must hold only 1 (inside the interval) and 0 (outside).")
    hit = values.astype(int)
    return np.bincount(hit, minlength=2), np.bincount(2 * hit[:-1] + hit[1:], minlength=4).reshape(
        2, 2
    )


def _expected_if_independent(table: np.ndarray) -> np.ndarray:
    return np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()


def _likelihood_ratio(observed: np.ndarray, expected: np.ndarray) -> float:
    return float(2 * special.kl_div(observed, expected).sum())


def _log_choose(n: int, k: np.ndarray | int) -> np.ndarray:
    return special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1)


def _exact_pvalue(statistic: float, possible: np.ndarray, log_chances: np.ndarray) -> float:
    # The margin keeps a table that ties with the observed one from being lost to rounding.
    return min(1.0, float(np.exp(log_chances[possible >= statistic - 1e-9]).sum()))


def _coverage(rows: np.ndarray, coverage: float) -> tuple[float, float]:
    """Pearson's statistic and exact p-value for rows of (misses, hits), each binomial."""
    statistic, possible, log_chances = 0.0, np.zeros(()), np.zeros(())
    for misses, hits in rows:
        n = misses + hits
        k = np.arange(n + 1)
        pearson = (k - n * coverage) ** 2 / (n * coverage * (1 - coverage))
        binomial = _log_choose(n, k) + k * np.log(coverage) + (n - k) * np.log1p(-coverage)
        statistic += pearson[hits]
        possible, log_chances = np.add.outer(possible, pearson), np.add.outer(log_chances, binomial)
    return statistic, _exact_pvalue(statistic, possible, log_chances)


def _independence(table: np.ndarray) -> tuple[float, float]:
    """Pearson's statistic and exact p-value for a 2 × 2 table, which its corner determines."""
    expected = _expected_if_independent(table)
    if not expected.all():
        return np.nan, np.nan
    n, row, column = table.sum(), table[0].sum(), table[:, 0].sum()
    corners = np.arange(max(0, row + column - n), min(row, column) + 1)
    possible = (corners - expected[0, 0]) ** 2 * (1 / expected).sum()
    log_chances = (
        _log_choose(column, corners) + _log_choose(n - column, row - corners) - _log_choose(n, row)
    )
    statistic = possible[table[0, 0] - corners[0]]
    return statistic, _exact_pvalue(statistic, possible, log_chances)


def _results(
    author: str, coverage: float, statistics: np.ndarray, pvalues: np.ndarray
) -> IntervalTests:
    holds = f"the interval holds {100 * coverage:g}% of outcomes"
    nulls = {
        "unconditional coverage": holds,
        "independence": "a hit is as likely after a miss as after a hit",
        "conditional coverage": f"{holds}, after a miss and after a hit alike",
    }
    return IntervalTests(
        *(
            TestResult(
                f"{author}, {name}", null, float(x), float(p), UNDEFINED if np.isnan(x) else ""
            )
            for (name, null), x, p in zip(nulls.items(), statistics, pvalues, strict=True)
        )
    )
