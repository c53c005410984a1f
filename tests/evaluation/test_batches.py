import pandas as pd
import pytest

from fclib import evaluation

ROWS = pd.MultiIndex.from_product(
    [["USA", "DEU"], [1, 3], range(60)], names=["series", "horizon", "target"]
)


def test_every_pair_is_the_test_of_that_pair(rng):
    errors = pd.DataFrame(rng.normal(size=(len(ROWS), 3)), ROWS, list("ABC")).sort_index()
    tests = evaluation.every_pair(errors, evaluation.encompassing, kernel="bartlett")
    assert len(tests) == 4 * 6
    for row in tests.itertuples():
        e = errors.loc[row.series, row.horizon]
        one = evaluation.encompassing(e[row.model], e[row.rival], row.horizon, kernel="bartlett")
        assert (row.value, row.p_value) == (one.statistic, one.pvalue)
    against_a = evaluation.every_pair(errors, evaluation.diebold_mariano, rivals=["A"])
    assert set(zip(against_a["model"], against_a["rival"], strict=True)) == {("B", "A"), ("C", "A")}


def test_every_subgroup_is_the_test_of_every_hth_value(rng):
    pits = pd.DataFrame({"A": rng.random(len(ROWS))}, ROWS).sort_index()
    tests = evaluation.every_subgroup(pits, evaluation.density_tests, paths=100)
    assert len(tests) == 2 * (1 + 3) * 6
    rows = tests.query("series == 'DEU' and horizon == 3 and statistic == 'lb_k2'")
    values = pits.loc["DEU", 3]["A"].to_numpy()
    expected = [evaluation.ljung_box(values[start::3], power=2).pvalue for start in range(3)]
    assert rows["p_value"].tolist() == expected
    assert set(rows["joint_p_value"]) == {min(1, 3 * min(expected))}


def test_rows_without_a_horizon_are_refused():
    with pytest.raises(ValueError, match="indexed by horizon"):
        evaluation.every_pair(pd.DataFrame({"A": [1.0], "B": [2.0]}), evaluation.diebold_mariano)
