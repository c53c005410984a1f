"""The committed results are whole, and say what the chapters' prose says."""

import json

import numpy as np
import pandas as pd
import pytest

from fclib.replication import Study, calls, store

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


CLOSE = "too close to call"


@pytest.mark.parametrize(
    ("name", "variant", "claim", "call"),
    [
        ("uk_historical", None, "Stochastic trends beat TS", CLOSE),
        ("uk_historical", None, "Misses come with turmoil", "holds"),
        ("uk_historical", "later", "Stochastic trends beat TS: industry", "carries over"),
        ("g7_monthly", None, "AR ranks best on MSFE", CLOSE),
        ("g7_monthly", None, "AR has the worst intervals, or nearly", "holds"),
        ("g7_monthly", None, "The Markov models have the best intervals", CLOSE),
        ("g7_monthly", "uk_from_1968", "The Markov models have the best intervals", "holds"),
        ("g7_monthly", "uk_from_1968", "The Markov models do best on Doornik-Hansen", "holds"),
        ("oecd_seasonal", None, "Simple linear models win at one quarter, SARIMA first", "holds"),
        ("oecd_seasonal", "later", "SARIMA is last at 8-12 quarters", "does not carry over"),
        (
            "tunisia_quarterly",
            None,
            "Linear models give better points at every horizon",
            "carries over",
        ),
        (
            "tunisia_quarterly",
            None,
            "Nonlinear models give better intervals",
            "does not carry over",
        ),
        ("emu_bayesian", None, "Volatility improves densities on average", "holds"),
        ("emu_bayesian", None, "Most of the gain is owed to the prior", "holds"),
        ("emu_bayesian", "flat_prior", "AR-roll's densities are poor", "does not hold"),
        ("emu_bayesian", "his_lstar", "LSTAR's one-month densities are worse than AR's", "holds"),
    ],
)
def test_the_headlines_still_follow_from_the_recorded_results(name, variant, claim, call):
    """If this fails, rewrite the chapter's opening, the front page and the README."""
    assert calls(Study(name).recorded("verdicts", variant).set_index("claim"))[claim] == call


def test_what_the_front_page_adds_to_each_paper_is_recorded():
    us = Study("g7_monthly").recorded(1, "us_revisions").query("model == 'MSC'")
    ratios = us.groupby("series")["value"].mean().round(2)
    assert ratios[["USA 2002-01", "USA 2003-01"]].tolist() == [1.17, 0.99]

    ranks = Study("oecd_seasonal").across(2, "no_root").query("statistic == 'mean_rank'")
    places = ranks.query("horizon == 12").pivot_table("value", "variant", "model").rank(axis=1)
    assert places["PAR"].to_dict() == {"main": 7, "no_root": 1}

    crps = Study("emu_bayesian").across(13, "stated_prior")
    gains = 1 - crps[crps["model"].str.contains("SV")].groupby("variant")["value"].mean()
    assert gains["stated_prior"] / gains["main"] == pytest.approx(1 / 3, abs=0.05)


@pytest.mark.parametrize("name", STUDIES)
def test_the_recorded_agreement_is_that_of_the_tables(name):
    study = Study(name)
    recorded = study.recorded("agreement").set_index("table")
    assert len(recorded) == len(list((store.PRINTED / name).glob("*.csv")))
    for number, row in recorded.query("cells > 0").iterrows():
        ours, printed = study.compare(number)[["ours", "printed"]].dropna().to_numpy().T
        plain = [len(ours), np.median(abs(ours - printed)), np.corrcoef(ours, printed)[0, 1]]
        assert row.tolist() == pytest.approx(plain, abs=1e-5)


@pytest.mark.parametrize("name", STUDIES)
def test_every_variant_judges_every_claim_by_the_same_rule(name):
    study = Study(name)
    main = study.recorded("verdicts")[["claim", "rule"]]
    for variant in store.variants(name):
        assert study.recorded("verdicts", variant)[["claim", "rule"]].equals(main), variant
    assert "replication" not in study.recorded("verdicts", "later")["kind"].to_numpy()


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


def test_the_printed_table_can_lead_the_variants():
    study = Study("g7_monthly")
    cells = study.across(1, "us_2002", "printed").groupby("variant", sort=False)["value"]
    assert list(cells.groups) == ["printed", "main", "us_2002"]
    assert cells.get_group("printed").tolist() == study.printed(1)["value"].tolist()
