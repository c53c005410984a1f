"""Tests that assume independence, applied to overlapping multi-step forecasts."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from fclib.arguments import check_horizon, vector
from fclib.evaluation.result import TestResult


def subgroups(values: ArrayLike, horizon: int) -> list[np.ndarray]:
    """Deal consecutive h-step results into h groups, in each of which forecasts do not overlap.

    >>> [group.tolist() for group in subgroups([1, 2, 3, 4, 5], horizon=2)]
    [[1.0, 3.0, 5.0], [2.0, 4.0]]
    """
    array = vector(values, "values")
    check_horizon(horizon, len(array))
    return [array[start::horizon] for start in range(horizon)]


def bonferroni(results: Iterable[TestResult]) -> TestResult:
    r"""Join the tests of :math:`h` subgroups into one (Diebold, Gunther and Tay, 1998).

    The p-value is :math:`h` times the smallest, so the joint test rejects at level :math:`\alpha`
    when some subgroup does at :math:`\alpha / h`. Its size is at most :math:`\alpha`. An undefined
    test counts in :math:`h` and cannot reject.

    >>> from fclib.evaluation import kolmogorov_smirnov
    >>> pits = np.linspace(0, 0.5, 60)
    >>> bonferroni(kolmogorov_smirnov(group) for group in subgroups(pits, 3)).rejects()
    True
    """
    tests = list(results)
    if not tests:
        raise ValueError("results is empty. Pass the test of each subgroup.")
    defined = [test for test in tests if not np.isnan(test.pvalue)]
    if not defined:
        return tests[0]
    worst = min(defined, key=lambda test: test.pvalue)
    undefined = len(tests) - len(defined)
    return TestResult(
        f"{worst.name} (Bonferroni, {len(tests)} subgroups)",
        f"in every subgroup, {worst.null}",
        worst.statistic,
        min(1.0, len(tests) * worst.pvalue),
        f"Subgroups in which the test is undefined: {undefined}." if undefined else "",
    )
