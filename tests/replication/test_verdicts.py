"""The three questions about a claim, and its effect size."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fclib.replication import (
    Claims,
    Step,
    Study,
    Variant,
    calls,
    recordings,
    resample_origins,
    resampling,
    store,
    verdict_table,
)
from fclib.replication.verdicts import Evidence, assess, by_country, on_the_print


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


WINS = pd.DataFrame({"series": [*"ABCDEFG", "all"], "won": [1, 1, 1, 1, 1, 0, 0, 5]})


def tables(name, origin=None):
    """The paper has a win in every country."""
    rows = WINS.assign(won=1) if origin == "printed" else WINS
    return rows if name == "wins" else rows[["won"]]


def won(table):
    return table("wins").query("series != 'all'")["won"]


def test_firmness_over_countries_is_a_binomial_probability():
    claims = Claims(resample="countries")
    most = claims.add("most")(lambda table: [won(table).sum() >= 4])
    claims.add("every")(lambda table: [won(table)])
    claims.add("sums")(lambda table: [table("sums")["won"] >= 0])
    claims.effect(most, "wins", reference=3.5)(lambda table: won(table).sum())
    ours = by_country(Evidence(tables, {}, resamples=600))
    found = assess(claims, ours, replace(on_the_print(claims, tables, {}), resamples=5), False)
    verdicts, wins = found["verdicts"].set_index("claim"), stats.binom(7, 5 / 7)
    exact = [wins.sf(3), wins.pmf(7), np.nan]
    assert verdicts["holds_share"].tolist() == approx(exact, abs=0.04, nan_ok=True)
    assert verdicts.loc["every", "support"] == approx(wins.sf(3) - wins.pmf(7), abs=0.05)
    assert verdicts.loc["every", ["on their tables", "holds_share_printed"]].tolist() == [
        "holds",
        1,
    ]
    effect = found["effects"].iloc[0]
    assert effect[["ours", "ours_low", "ours_high"]].tolist() == [5, *wins.ppf([0.05, 0.95])]
    assert effect[["printed", "printed_low"]].tolist() == [7, 7]


def test_a_claim_about_what_a_run_lacks_has_no_data_and_says_why():
    claims = Claims()
    claims.add("model", models=["AR", "TS"])(lambda table: [True])
    claims.add("column")(lambda table: [table("wins")["wno"]])
    run = Evidence(tables, {"models": ["AR"]})
    found = assess(claims, run, run, False)["verdicts"]
    assert set(found["verdict"]) == {"no data"}
    assert found["met"][0] == "needs TS" and "wno" in found["met"][1]
    with pytest.raises(KeyError, match="wno"):  # as in a recording
        assess(claims, replace(run, strict=True), run, False)


def test_the_summary_counts_variants_on_the_papers_data_and_adds_up_the_steps(tmp_path):
    def variant(**options):
        return Variant(what="", why="", chosen="", **options)

    def reverse(number, rows):
        return rows.assign(value=rows["value"].to_numpy()[::-1])

    claims = Claims(
        variants={
            "stated": variant(changes={"prior": 1}),
            "other": variant(changes={"start": 2}),
            "later": variant(changes={"end": 3}, other_data=True),
        },
        steps=[
            Step(what="Described", why="", variant="stated"),
            Step(what="Reversed", why="", correct=reverse),
            Step(what="Done", why="", variant="main"),
        ],
    )
    claims.add("Rises", calibrated="stated")(lambda table: [table(1)["value"].diff()[1:] > 0])
    (tmp_path / "toy" / "printed").mkdir(parents=True)
    study, cells = store.Store("toy", tmp_path / "toy.py"), pd.DataFrame({"horizon": [1, 2, 3]})
    store.write(tmp_path / "toy" / "printed", 1, cells.assign(value=[3, 2, 1]))
    for name, values in {
        None: [1, 2, 3],
        "stated": [2, 1, 3],
        "other": [0, 2, 4],
        "later": [0, 1, 2],
    }.items():
        study.folder(name).mkdir(parents=True)
        store.write(study.folder(name), 1, cells.assign(value=values))
        store.write_run(study.folder(name), {"settings": {"prior": 10}})
        store.write(
            study.folder(name), "verdicts", recordings.judged(study, claims, name)["verdicts"]
        )
    summary = recordings.with_variants(study, claims).set_index("claim")
    row = verdict_table(summary).data.loc["Rises"]
    assert row["Came back?"] == "holds, calibrated (2 of 2); as stated: partly, 1 of 2"
    assert row["Robust?"] == "1 of 2"
    assert not study.read("verdicts", "stated")["calibrated"].item()
    assert study.read("verdicts", "later")["kind"].item() == "stand-in"
    assert recordings.reconciliation(study, claims)["correlation"].tolist() == approx(
        [-0.5, 0.5, 1]
    )


def test_every_table_gets_the_same_countries_and_none_that_we_lack():
    drawn = resampling.by_country(Study("oecd_seasonal").recorded, 3)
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
    study = Study("g7_monthly", "paper", variant=variant, own=True)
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


def test_calls_keeps_its_released_labels():
    rows = pd.DataFrame(
        {
            "claim": [*"ABCD"],
            "verdict": ["holds", "holds", "does not hold", "no data"],
            "kind": ["replication", "replication", "stand-in", "replication"],
            "support": [0.74, np.nan, 0.75, np.nan],
        }
    )
    assert calls(rows).tolist() == ["too close to call", "holds", "does not carry over", "no data"]
