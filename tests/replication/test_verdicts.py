"""A verdict's kind and support, and a table's agreement with the print."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fclib.replication import Study, Variant, calls, resample_origins, support, verdict_map


def wide(origins, horizons, series=("A", "B")):
    """Laid out like a backtest's errors, with each row's origin as its value."""
    rows = [
        (name, h, pd.Period("2000Q1") + origin + h, origin)
        for name in series
        for h in range(1, horizons + 1)
        for origin in range(origins - h + 1)
    ]
    names = ["series", "horizon", "target"]
    return pd.DataFrame(rows, columns=[*names, "origin"]).set_index(names)


def test_the_support_over_countries_is_a_binomial_probability():
    rows = pd.DataFrame({"series": [*"ABCDEFG", "all"], "won": [1, 1, 1, 1, 1, 0, 0, 5]})

    def most(table):
        yield table("wins").set_index("series").loc[:, "won"].groupby("series").first().sum() >= 4

    def every(table):
        yield table("wins")["won"].all()

    def unknown(table):
        yield table("sums")["won"] > 0

    tables = {"wins": rows, "sums": rows[["won"]]}
    verdicts = pd.Series({"most": "holds", "every": "does not hold", "unknown": "holds"})
    rules = {"most": most, "every": every, "unknown": unknown}
    found = support.shares(rules, verdicts, partial(support.by_country, tables.get), 400)
    exact = {"most": stats.binom.sf(3, 7, 5 / 7), "every": 1 - (5 / 7) ** 7}
    assert found.to_dict() == approx(exact, abs=0.04)


def test_a_fault_in_a_rule_is_not_taken_for_a_missing_table():
    draw = partial(support.by_notebook, lambda seed: {"wins": pd.DataFrame({"won": [1]})})
    verdicts = pd.Series({"claim": "holds"})
    assert support.shares({"claim": lambda table: [table("losses")]}, verdicts, draw, 2).empty
    with pytest.raises(KeyError, match="wno"):
        support.shares({"claim": lambda table: [table("wins")["wno"]]}, verdicts, draw, 2)


def test_every_table_gets_the_same_countries_and_none_that_we_lack():
    drawn = support.by_country(Study("oecd_seasonal").recorded, 3)
    countries = set(drawn(1)["series"])
    assert countries == set(drawn("accuracy")["series"]) and len(countries) == 15
    assert drawn(1)["value"].notna().all() and any(" " in name for name in countries)


@given(st.integers(5, 30), st.integers(1, 4), st.integers(1, 8), st.integers(0, 99))
def test_blocks_are_runs_of_origins_with_all_their_horizons(origins, horizons, block, seed):
    drawn = resample_origins(wide(origins, horizons), block, seed)
    for _, rows in drawn["origin"].groupby("series"):
        first = rows.xs(1, level="horizon").to_numpy()
        within = np.arange(1, origins) % block != 0
        assert len(first) == origins and (np.diff(first) % origins)[within].tolist() == [1] * sum(
            within
        )
        farthest = rows[rows.index.get_level_values("horizon") == horizons]
        assert farthest.tolist() == first[first <= origins - horizons].tolist()


def test_blocks_keep_the_variance_of_a_mean_of_overlapping_errors(rng):
    errors = wide(1500, 1, ["A"]).assign(e=np.convolve(rng.normal(size=1502), [1, 1, 1], "valid"))
    means = {
        block: np.var([resample_origins(errors, block, seed)["e"].mean() for seed in range(150)])
        for block in (1, 25)
    }
    assert [1500 * variance for variance in means.values()] == approx([3, 9], rel=0.3)


def judged(variant=None, **options):
    study = Study("g7_monthly", variant=variant, own=True)
    later = Variant(what="", why="", chosen="", changes={}, other_data=True)
    study.design({}, {"later": later})
    study.table("wins", pd.DataFrame({"series": [*"ABC"], "won": [1, 1, 0]}))

    @study.claim("It wins", **options)
    def wins(table):
        """Everywhere."""
        yield table("wins")["won"]

    return study.verdicts("countries").loc["It wins"]


def test_a_verdict_says_its_kind_its_support_and_when_its_rule_was_written():
    assert judged()[["verdict", "kind", "rule"]].tolist() == [
        "partly",
        "replication",
        "Everywhere.",
    ]
    assert judged()["support"] == approx(stats.binom.pmf(2, 3, 2 / 3), abs=0.08)
    assert judged("later", resample=False).fillna("")[["kind", "support"]].tolist() == [
        "stand-in",
        "",
    ]
    assert judged("later", kind="extension", resample=False)["kind"] == "extension"
    assert judged(afterwards="Added", resample=False)["rule"].endswith(
        "after the result was known."
    )
    with pytest.raises(ValueError, match="kind"):
        judged(kind="guess")


def test_a_close_verdict_is_shown_as_close():
    rows = pd.DataFrame(
        {
            "claim": [*"ABCD"],
            "verdict": ["holds", "holds", "does not hold", "no data"],
            "kind": ["replication", "replication", "stand-in", "replication"],
            "support": [0.74, np.nan, 0.75, np.nan],
        }
    )
    assert calls(rows).tolist() == ["too close to call", "holds", "does not carry over", "no data"]
    cells = verdict_map(rows.assign(variant="main", met="1 of 1")).patches
    assert [bool(cell.get_hatch()) for cell in cells] == [True, False, False]
