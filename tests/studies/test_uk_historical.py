"""The UK study follows a reader's edits, and its prose quotes what was recorded."""

import numpy as np
import pandas as pd
import pytest

from fclib import data, source
from fclib.replication import Study

NAME = "uk_historical"
SPLICES = ["no_splice", "industry_splice", "bank_gdp"]


@pytest.fixture(scope="module")
def study():
    return Study(NAME)


def gdp_rmse(rows):
    rows = rows.query("series != 'ip' and statistic == 'rmse'")
    return rows.pivot_table("value", "horizon", "model")


@pytest.mark.chapters
def test_edited_models_change_the_tables_and_the_verdicts(rerun, study):
    edit = (
        'MODELS["DS"] = models.RandomWalk(drift_window=2)\n'
        'MODELS["Mine"] = ResampledGrowth()\n'
        'del MODELS["DD"]'
    )
    run = rerun(NAME, edit)
    rmse = gdp_rmse(run.table("table_1"))
    y = 100 * np.log(data.load("uk_gdp")["gdp"])
    errors = (y.diff() - y.diff(2).shift() / 2)["1889":"1988"]
    assert rmse.loc[1, "DS"] == pytest.approx(np.sqrt((errors**2).mean()), rel=1e-5)
    unedited = gdp_rmse(study.recorded(1, "no_splice"))  # the samples have no splice
    assert rmse["TS"].tolist() == pytest.approx(unedited["TS"].tolist(), rel=1e-5)
    for number in (1, 2, 3, 4, 6):
        ours = run.table(f"table_{number}").query("note != 'no data'")
        assert "Mine" in set(ours["model"]) and "DD" not in set(ours["model"])

    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc["Stochastic trends beat TS", ["verdict", "met"]].tolist() == [
        "partly",
        "4 of 8",
    ]
    assert verdicts.loc["The robust devices raise RMSE", "met"] == "needs DD"
    assert not verdicts["calibrated"].any()


@pytest.mark.chapters
def test_a_file_of_other_years_stands_beside_no_printed_cell(rerun, made_up_file):
    file = made_up_file("1991", "2026", "Y", names=["Atlantis"])
    run = rerun(NAME, data_file=file, first_origin=2005, end=2025)
    ours = run.table("table_1").dropna(subset="value")
    assert set(zip(ours["series"], ours["period"], strict=True)) == {("own", "2006-2022")}
    growth = 100 * np.log(pd.read_csv(file, index_col=0)["Atlantis"]).diff()
    dd = gdp_rmse(run.table("all_models")).loc[1, "DD"]
    assert dd == pytest.approx(np.sqrt((growth.diff().loc[2006:2022] ** 2).mean()), rel=1e-5)
    assert run.table("agreement")["cells"].eq(0).all()

    verdicts = run.table("verdicts").set_index("claim")
    assert "replication" not in set(verdicts["kind"])
    assert verdicts.loc["Stochastic trends beat TS", "met"].endswith("of 8")
    for claim in ("Misses come with turmoil", "The errors for GDP come back"):
        assert verdicts.loc[claim, "verdict"] == "no data"


@pytest.mark.chapters
def test_a_readers_file_fills_every_industry_row(rerun, made_up_file):
    file = made_up_file("1700", "1991", "Y", names=["index"])
    run = rerun(NAME, industry_file=file, first_origin=1975)
    industry = run.table("table_1").query("series == 'ip'")
    assert len(industry) == 96 and industry["value"].notna().all()
    assert industry["note"].isna().all()
    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc["Misses cluster: industry, 1759-1988", "met"].endswith("of 6")


def prose(page):
    text = source.notebooks()[page].read_text(encoding="utf-8")
    return " ".join(text.replace("\n#", " ").split())


def test_the_one_sentence_is_that_of_the_recordings(study):
    printed = gdp_rmse(study.printed(1))
    gaps = {
        run: (gdp_rmse(study.recorded(1, run)) - printed).abs().max() for run in ["main", *SPLICES]
    }
    assert {gap.idxmax() for gap in gaps.values()} == {"TS"}
    main, stated, *_ = largest = [gap.max() for gap in gaps.values()]
    quoted = (
        f"within {main:.2f} points of the print with a calibrated splice for the earlier years "
        f"({stated:.2f} with no splice, and {min(largest[1:]):.2f} to {max(largest):.2f} across"
    )
    assert quoted in prose(NAME) and quoted in prose(f"{NAME}/assessment")
    for run in ("main", "no_splice"):
        headlines = study.recorded("verdicts", run).query("headline")
        assert headlines.value_counts(["kind", "verdict"]).to_dict() == {
            ("replication", "holds"): 6,
            ("stand-in", "holds"): 2,
            ("stand-in", "partly"): 1,
        }


def test_the_firmness_and_robustness_that_are_quoted(study):
    verdicts = study.recorded("verdicts").set_index("claim")
    gdp = verdicts.query("headline and kind == 'replication'")
    firm = gdp["holds_share"]
    assert f"holds in only {firm['Stochastic trends beat TS']:.0%} of the resamples" in prose(NAME)
    assert firm.index[firm >= 0.9].tolist() == [
        "LLT adds little to DS, except at 3-4 years",
        "Misses are rarer after the war",
        "Misses come with turmoil",
    ]
    assert firm.idxmin() == "The 1920s were the hardest decade"
    assert verdicts.loc["Stochastic trends beat TS: industry", "holds_share"] == 1
    assert gdp.index[gdp["variants_held"] < 3].tolist() == ["Errors are large, whatever the trend"]
    assert gdp["rule"].str.endswith("after the result was known.").all()
    assert verdicts.index[verdicts["calibrated"]].tolist() == ["The errors for GDP come back"]


def test_the_effects_that_are_quoted(study):
    effects = study.recorded("effects").set_index("effect")
    trend = effects.loc["GDP: RMSE of DS over TS, one year ahead"]
    assert trend[["ours", "printed"]].tolist() == pytest.approx([0.94, 0.93], abs=0.005)
    # From the print: (3.25² - 3.49²) over the normal quantile of 0.147 is 1.541.
    bounds = np.sqrt((3.25**2 + 1.645 * 1.541 * np.array([-1, 1])) / 3.49**2)
    assert trend[["printed_low", "printed_high"]].tolist() == pytest.approx(bounds, abs=1e-3)
    assert trend["ours_high"] > 1
    rates = effects["ours"].filter(regex="turmoil|after 1945")
    assert rates.tolist() == pytest.approx([0.26, 2.22], abs=0.005)
    industry = effects.filter(like="Industry", axis=0)
    assert len(industry) == 3 and industry.eval("ours < printed < 1").all()


def test_the_reconciliation_that_is_quoted(study):
    steps = study.recorded("reconciliation").set_index("table").round(2)
    assert steps.loc[1, "median_gap"].tolist() == [0.53, 0.19, 0.02]
    assert steps.loc[6, "correlation"].tolist() == [0.58, 0.58, 0.88]
    assert steps.loc[4, "correlation"].iloc[-1] == 0.73


@pytest.mark.parametrize(("run", "both", "either"), [("main", 43, 49), ("no_splice", 39, 60)])
def test_the_misses_that_we_share_with_the_print(study, run, both, either):
    ours, theirs = (
        set(rows.query("value == 1").set_index(["model", "period"]).index)
        for rows in (study.recorded(6, run), study.printed(6))
    )
    assert (len(ours & theirs), len(ours | theirs)) == (both, either)


def test_the_errors_that_are_quoted(study):
    early = study.recorded("all_models").query("period == '1759-1850' and horizon == 4")
    early = early.query("statistic == 'rmse'").set_index("model")["value"]
    assert early[["LLT", "DS", "TS", "TS-IC"]].round(1).tolist() == [7.5, 8.9, 16.2, 12.2]
    main, spliced, later = (
        gdp_rmse(study.recorded(1, run)) for run in ("main", "industry_splice", "later")
    )
    assert main.idxmin(axis=1).tolist() == ["DS", "DS", "LLT", "LLT"]
    assert round(spliced.loc[4, "TS"] / spliced.loc[4].min(), 2) == 1.22
    assert spliced.loc[3, "LLT"] > spliced.loc[3, "DS"]
    assert (later.loc[1] < 2).all()
    for rows in (study.recorded(1), study.printed(1)):
        industry = rows.query("series == 'ip' and statistic == 'rmse'")
        rmse = industry.pivot_table("value", ["model", "horizon"], "period")
        assert (rmse["1945-1988"] >= rmse["1759-1850"]).sum() == 1
