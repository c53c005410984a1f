"""The committed results are whole, and say what the chapters' prose says."""

import json

import pandas as pd
import pytest

from fclib.replication import Study, store

STUDIES = sorted(folder.name for folder in store.PRINTED.iterdir() if folder.is_dir())


@pytest.mark.parametrize(
    ("name", "variant"), [(name, v) for name in STUDIES for v in (None, *store.variants(name))]
)
def test_every_printed_cell_has_a_recorded_row(name, variant):
    study = Study(name)
    assert (
        json.loads((store.folder(name, variant) / "run.json").read_text(encoding="utf-8"))[
            "profile"
        ]
        == "paper"
    )
    for number in range(1, len(list((store.PRINTED / name).glob("*.csv"))) + 1):
        printed, ours = study.printed(number), study.recorded(number, variant)
        key = store.keys(printed)
        assert set(printed) <= set(ours)
        pd.testing.assert_frame_equal(ours[key].head(len(printed)), printed[key])


def test_uk_gdp_is_close_to_the_paper():
    cells = Study("uk_historical").compare(1).query("series == 'gdp' and statistic == 'rmse'")
    assert len(cells) == 12
    assert ((cells["ours"] - cells["printed"]).abs() < 0.15).all()


@pytest.mark.parametrize(
    ("name", "claim", "verdict"),
    [
        ("uk_historical", "Stochastic trends beat TS", "holds"),
        ("g7_monthly", "AR ranks best on MSFE", "holds"),
        ("oecd_seasonal", "Simple linear models win at one quarter, SARIMA first", "holds"),
        ("oecd_seasonal", "PAR, TV-AR and TV-STAR win at 8-12 quarters", "does not hold"),
        ("tunisia_quarterly", "TVD-STAR and TV-STAR give the worst", "holds"),
        ("emu_bayesian", "AR-rec is hard to beat on points", "holds"),
    ],
)
def test_the_headlines_still_follow_from_the_recorded_results(name, claim, verdict):
    """If this fails, rewrite the chapter's opening, the front page and the README."""
    assert Study(name).recorded("verdicts").set_index("claim").loc[claim, "verdict"] == verdict


@pytest.mark.parametrize(
    ("claim", "verdicts"),
    [
        ("Stochastic trends beat TS", ["holds", "holds"]),
        ("AR ranks best on MSFE", ["holds", "does not hold"]),
        ("The mean is hard to beat", ["holds", "holds"]),
        ("SARIMA is last at 8-12 quarters", ["does not hold", "does not hold"]),
        ("... and against the stated prior", ["partly", "partly"]),
    ],
)
def test_the_second_verdicts_are_those_that_the_prose_tells_of(claim, verdicts):
    recorded = Study("later_years").recorded("verdicts")
    assert recorded.loc[recorded["claim"] == claim, "verdict"].tolist() == verdicts


@pytest.mark.parametrize("name", STUDIES)
def test_every_claim_has_a_second_verdict_by_the_same_rule(name):
    first, second = (Study(name).recorded("verdicts", v) for v in (None, "later"))
    assert first[["claim", "rule"]].equals(second[["claim", "rule"]])


def test_the_later_years_tell_of_the_variants_as_they_are_recorded():
    told = Study("later_years").recorded("verdicts")
    for years, variant in {
        "later years": "later",
        "without the pandemic": "later_no_pandemic",
    }.items():
        studies = [name for name in STUDIES if name != "tunisia_quarterly"]
        recorded = pd.concat(Study(name).recorded("verdicts", variant) for name in studies)
        one, other = (
            rows.set_index("claim")[["verdict", "met"]].sort_index()
            for rows in (told[told["years"] == years], recorded)
        )
        pd.testing.assert_frame_equal(one, other)


def test_the_drift_overpredicts_and_no_change_beats_it_in_all_of_the_g7():
    accuracy = Study("contest").recorded("accuracy").query("horizon == 12")
    bias, rmse = (accuracy.pivot_table(c, "series", "model") for c in ("bias", "rmse"))
    assert (bias["RW"] < 0).all() and round(100 * bias["RW"].mean(), 1) == -2.7
    assert (rmse["No change"] < rmse["RW"]).all()


def test_no_richer_model_of_the_contest_beats_garch():
    duels = Study("contest").recorded("against_garch")
    assert (duels["p-value"] > 0.2).all()
    assert (duels.query("model == 'AR-SV1'")["gain"].abs() < 0.6).all()


def test_insurance_shrinks_the_gain_from_a_moving_variance_but_leaves_some():
    for _, gains in Study("contest").recorded("insurance").groupby("years"):
        assert gains["AR-SV1"].is_monotonic_decreasing and gains["AR-SV1"].min() > 0.03


def test_the_advice_follows_from_the_contest():
    rules = Study("contest").recorded("rules").query("countries == 'others'")
    verdicts = rules.groupby(rules["rule"].str.split(":").str[0])["verdict"].agg(set)
    assert verdicts.to_dict() == {
        "No change beats RW": {"unproven", "refuted"},
        "No change beats AR": {"refuted"},
        "Theta beats RW": {"confirmed"},
        "GARCH-t beats AR": {"confirmed"},
        "Pair beats No change": {"confirmed"},
        "Pair beats GARCH-t": {"unproven"},
        "Pair beats RW": {"confirmed"},
    }
    countries = Study("contest").recorded("countries")
    assert (countries["ratio"] < 1).equals(countries["growth"] < 2)


def test_the_findings_in_real_time_follow_from_their_recording():
    study = Study("real_time")
    foreseen = study.recorded("foresight").query("p < 0.05")
    assert foreseen[["series", "growth over"]].to_numpy().tolist() == [["DEU", "one month"]]
    agreement = study.recorded("ranks").groupby("models")["rank correlation"]
    assert agreement.max()["G7"] < 0.5 < 0.75 < agreement.min()["euro area"]
    calls = study.recorded("calls")
    delays = calls["no lags, real time"]
    assert (delays <= calls["trough"]).sum() == 8 and (delays.min(), delays.max()) == (2, 10)
