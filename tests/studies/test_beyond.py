"""The chapters beyond the papers run on the samples, and their prose follows from the recordings.

If a test of a recording fails, reread the chapter's tagged cells, the front page and the README.
"""

import re

import numpy as np
import pytest

from fclib.replication import Study

contest, real_time = Study("contest").recorded, Study("real_time").recorded
MADE_UP = "USA, made-up vintages"


@pytest.mark.chapters
def test_real_time_says_that_its_vintages_are_made_up_without_the_panels(rerun):
    run = rerun("beyond/real_time", jobs=1)
    assert "The vintages in this run are made up" in run.sentences
    assert run.settings["vintages"] == "made up"
    assert run.html.count("<table") > 10
    assert all(MADE_UP in table for table in run.html.split("<table")[1:])

    revisions = run.table("revisions")
    assert set(revisions["series"]) == {MADE_UP}
    assert np.allclose(revisions["RMS revision"], 0)
    rmse = run.table("league").pivot_table("rmse", ["model", "horizon"], "data")
    assert rmse.shape == (40, 3) and (rmse > 0).all(axis=None)
    assert np.allclose(rmse["real time, first"], rmse["revised"])


@pytest.mark.chapters
def test_the_contest_says_that_round_three_is_no_fresh_test_without_the_panels(rerun):
    run = rerun("beyond/contest", jobs=1)
    assert "The code ran on the sample data" in run.sentences
    assert "no fresh test" in run.sentences
    assert "countries" not in " ".join(re.findall("<caption>(.*?)</caption>", run.html))
    assert set(run.table("accuracy")["series"]) == {"USA"}
    league = run.table("league")
    assert league["model"].nunique() == 26 and np.isfinite(league["value"]).all()
    assert run.table("rules")["wins"].max() == 1


# In real time


def test_only_germanys_monthly_revisions_could_be_foreseen():
    foreseen = real_time("foresight").query("p < 0.05")
    assert foreseen[["series", "growth over"]].to_numpy().tolist() == [["DEU", "one month"]]
    assert foreseen[["RMSE ratio", "p"]].round(3).to_numpy().tolist() == [[0.8, 0.013]]


def test_monthly_revisions_are_neither_news_nor_noise_and_yearly_ones_could_be_either():
    pvalues = real_time("news").set_index("growth over")[["news: p", "noise: p"]]
    assert (pvalues.loc["one month"] < 0.01).all(axis=None)
    assert (pvalues.loc["twelve months"] > 0.05).all(axis=None)


def test_ars_efficiency_is_rejected_only_one_month_ahead():
    tests = real_time("efficiency")
    assert tests.query("p < 0.05")["horizon"].tolist() == [1] * 5
    assert (tests.query("horizon == 1")["slope"] < 1).all()
    germany = tests.query("series == 'DEU' and horizon == 12")
    assert (germany["slope"] < 0).all() and germany["p"].between(0.56, 0.58).all()


def test_the_euro_area_models_keep_their_order_and_the_g7s_do_not():
    agreement = real_time("ranks").groupby("models")["rank correlation"]
    assert agreement.max()["G7"] < 0.5 < 0.75 < agreement.min()["euro area"]
    problems = real_time("problems")
    assert 0.15 < (problems["not_converged"] / problems["fits"]).max() <= 0.2


def test_most_of_volatilitys_gain_in_the_us_is_owed_to_the_benchmark():
    league = real_time("league").query("years == 'all' and series == 'USA'")
    crps = league.pivot_table("crps", ["horizon", "data"], "model")
    gains = 100 * (1 - crps[["AR-rec", "AR"]].rdiv(crps["AR-SV1"], axis=0))
    assert gains.loc[1, "AR-rec"].round().between(11, 13).all()
    assert gains.loc[1, "AR"].round().between(1, 2).all()
    assert (gains.loc[12, "AR"] < 0).all()


def test_the_model_with_no_lags_calls_every_recession_but_late():
    calls = real_time("calls")
    delays = calls["no lags, real time"]
    assert (delays <= calls["trough"]).sum() == 8 and (delays.min(), delays.max()) == (2, 10)


# The contest


def test_the_drift_overpredicts_and_no_change_beats_it_in_all_of_the_g7():
    accuracy = contest("accuracy").query("horizon == 12")
    bias, rmse = (accuracy.pivot_table(c, "series", "model") for c in ("bias", "rmse"))
    assert (bias["RW"] < 0).all() and round(100 * bias["RW"].mean(), 1) == -2.7
    assert (rmse["No change"] < rmse["RW"]).all()


def test_no_recorded_log_score_is_ruled_by_one_outcome():
    assert "log_score" not in contest("accuracy")
    assert contest("league").query("score == 'log score'")["value"].abs().max() < 0.5
    others = contest("others").set_index(["score", "years", "horizon"])
    assert others.loc["log score"].abs().max(axis=None) < 0.5
    monthly = contest("monthly_losses").set_index(["score", "target"])
    assert monthly.loc["log score"].abs().max(axis=None) < 10


def test_no_richer_model_of_the_contest_beats_garch():
    duels = contest("against_garch")
    assert (duels["p-value"] > 0.2).all()
    assert (duels.query("model == 'AR-SV1'")["gain"].abs() < 0.6).all()


def test_a_year_ahead_only_the_crps_gives_a_small_confidence_set():
    kept = contest("league").query("horizon == 12 and p_value > 0.1")
    sets = kept.groupby(["score", "years"])["model"].agg(set)
    assert sets["RMSE"].map(len).tolist() == [26, 26]
    assert sets["log score"].map(len).tolist() == [20, 18]
    assert all("RW" in members for members in sets["log score"])
    best = {"Theta", "No change", "Pair", "Damped trend", "MSC"}
    assert sets["CRPS", "without the pandemic"] == best


def test_garch_is_not_enough_a_year_ahead_in_the_g7():
    league = contest("league").query("years == 'without the pandemic' and score == 'CRPS'")
    crps = league.pivot_table("value", "horizon", "model")
    assert (crps["GARCH-t"] < crps["Theta"]).to_dict() == {1: True, 3: True, 6: False, 12: False}
    assert crps.loc[12, ["GARCH-t", "Theta"]].tolist() == pytest.approx([0.999, 0.888], abs=0.001)


def test_insurance_shrinks_the_gain_from_a_moving_variance_but_leaves_some():
    for _, gains in contest("insurance").groupby("years"):
        assert gains["AR-SV1"].is_monotonic_decreasing and gains["AR-SV1"].min() > 0.03


def test_the_advice_follows_from_the_contest():
    rules = contest("rules").query("countries == 'others'")
    verdicts = rules.groupby(rules["rule"].str.split(":").str[0])["verdict"].agg(set)
    assert verdicts.to_dict() == {
        "No change beats RW": {"not confirmed"},
        "No change beats AR": {"not confirmed"},
        "Theta beats RW": {"confirmed"},
        "GARCH-t beats AR": {"confirmed"},
        "Pair beats No change": {"confirmed"},
        "Pair beats GARCH-t": {"not confirmed"},
        "Pair beats RW": {"confirmed"},
    }
    no_change = rules.loc[rules["rule"].str.startswith("No change"), "p-value"]
    assert no_change.agg(["min", "max"]).round(2).tolist() == [0.47, 0.71]
    countries = contest("countries")
    assert (countries["ratio"] < 1).equals(countries["growth"] < 2)


def test_thetas_further_duels_are_borderline_or_unconfirmed_outside_the_g7():
    duels = contest("further_duels").set_index(["countries", "rule", "years"]).sort_index()
    assert set(duels.loc["G7", "verdict"]) == {"confirmed"}
    others = duels.loc["others"]
    assert others.loc["Theta beats AR: RMSE, 12", "p-value"].round(3).tolist() == [0.034, 0.055]
    assert set(others.loc["Theta beats GARCH-t: CRPS, 12", "verdict"]) == {"not confirmed"}


def test_round_threes_ar_rests_on_one_failed_fit_being_replaced():
    assert contest("problems").set_index(["round", "model"]).loc[("three", "AR"), "failed"] == 1
    ratios = contest("safeguard").set_index("model")["RMSE over RW's"]
    assert (round(ratios["AR"], 2), round(ratios["AR, unguarded"], 1)) == (0.99, 6.3)
