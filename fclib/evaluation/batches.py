"""One test, made for every pair of models or in every subgroup.

The input has a column per model, and rows indexed as by ``Backtest.wide``: by ``horizon`` and
anything else that parts the cases, such as ``series``, and last by the period that was forecast.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from fclib.evaluation.interval import IntervalTests
from fclib.evaluation.result import TestResult
from fclib.evaluation.subgroups import bonferroni, subgroups


def every_pair(
    errors: pd.DataFrame,
    test: Callable[..., TestResult],
    *,
    rivals: Iterable[Hashable] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Call ``test(errors, rival, horizon, **options)`` for each model, rival and case.

    Returns a row for each, with the statistic as ``value``, its ``p_value`` and any ``note``. By
    default every other model is a rival.

    >>> from fclib.evaluation import diebold_mariano
    >>> rows = pd.MultiIndex.from_product([[1], range(6)], names=["horizon", "target"])
    >>> errors = pd.DataFrame({"A": [1, -1, 0, 2, -1, 1], "B": [2, -3, 1, 2, -2, 3]}, rows)
    >>> every_pair(errors, diebold_mariano)[["model", "rival", "value"]].round(2)
      model rival  value
    0     A     B  -2.74
    1     B     A   2.74
    """
    others = list(errors if rivals is None else rivals)
    return pd.DataFrame(
        case
        | {"model": model, "rival": rival}
        | _row(test(columns[model], columns[rival], case["horizon"], **options))
        for case, columns in _cases(errors)
        for model in errors
        for rival in others
        if model != rival
    )


def every_subgroup(values: pd.DataFrame, test: Callable[..., Any], **options: Any) -> pd.DataFrame:
    """Call ``test(group, **options)`` in each of the :func:`subgroups` of each model and case.

    The test may return one result, several by name, or those of an interval, which are named
    ``uc``, ``ind`` and ``cc``. Returns a row for each ``subgroup`` and ``statistic``, as
    :func:`every_pair` does. ``joint_p_value`` is that of all the subgroups, by :func:`bonferroni`.

    >>> from fclib.evaluation import wallis
    >>> rows = pd.MultiIndex.from_product([[2], range(8)], names=["horizon", "target"])
    >>> hits = pd.DataFrame({"A": [1, 1, 1, 0, 1, 1, 1, 0]}, rows)
    >>> tests = every_subgroup(hits, wallis, coverage=0.5).query("statistic == 'uc'")
    >>> tests[["subgroup", "p_value", "joint_p_value"]].round(3).to_numpy().tolist()
    [[1.0, 0.125, 0.25], [2.0, 1.0, 0.25]]
    """
    rows = []
    for case, columns in _cases(values):
        for model, column in columns.items():
            made = [_named(test(group, **options)) for group in subgroups(column, case["horizon"])]
            for name in made[0]:
                joint = {"joint_p_value": bonferroni(results[name] for results in made).pvalue}
                for number, results in enumerate(made, 1):
                    labels = {"model": model, "subgroup": number, "statistic": name}
                    rows.append(case | labels | _row(results[name]) | joint)
    return pd.DataFrame(rows)


def _cases(values: pd.DataFrame) -> Iterator[tuple[dict[Any, Any], dict[Any, Any]]]:
    levels = list(values.index.names[:-1])
    if "horizon" not in levels:
        raise ValueError("The rows must be indexed by horizon and then period, as by run.wide().")
    for key, rows in values.groupby(levels, sort=False):
        yield dict(zip(levels, key, strict=True)), {m: v.to_numpy() for m, v in rows.items()}


def _named(results: Any) -> Mapping[str, TestResult]:
    if isinstance(results, IntervalTests):
        return dict(zip(("uc", "ind", "cc"), results, strict=True))
    return {results.name: results} if isinstance(results, TestResult) else results


def _row(result: TestResult) -> dict[str, Any]:
    return {"value": result.statistic, "p_value": result.pvalue, "note": result.note}
