"""The euro-area study: a reader's edits, and the figures that its pages quote."""

import json

import numpy as np
import pandas as pd
import pytest

from fclib.replication import Study

SV = ["AR-SV1", "AR-SV2", "AR-SV3", "AR-SV4", "AR-SV5", "AR-SV-RW"]
DENSITIES = "Volatility improves densities in every country"
POOL = "The pool beats the best model only on far log scores"
study = Study("emu_bayesian")


@pytest.mark.chapters
def test_a_reader_adds_drops_and_replaces_models(rerun, tmp_path):
    edit = """
MODELS["Mine"] = ResampledGrowth()
del MODELS["LSTAR"]
MODELS["AR-SV2"] = models.VolatilityAR(2, (62, 5), draws, burn_in)
"""
    run = rerun("emu_bayesian", edit, first_origin="2015-06", jobs=1)
    assert run.settings["first_target"] == "2016-06"

    accuracy = run.table("accuracy").query("horizon == 1").set_index("model")
    crps = run.table("table_13").dropna(subset="value").set_index("model")["value"]
    assert "LSTAR" not in crps
    ratio = accuracy.loc["Mine", "crps"] / accuracy.loc["AR-rec", "crps"]
    assert crps["Mine"] == pytest.approx(ratio, rel=1e-4)
    assert accuracy["mixture_log_score"].isna().pipe(lambda no: [*no.index[no]]) == ["Mine"]
    assert np.isnan(run.table("chains").set_index("model").loc["Mine", "least_ess"])

    recipes = json.loads((tmp_path / "out" / "models.json").read_bytes())
    assert list(recipes["Pool"]["members"]) == SV
    assert recipes["Pool"]["members"]["AR-SV2"]["lags"] == 2

    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc[["LSTAR is much like AR", POOL], "met"].tolist() == ["needs LSTAR"] * 2
    assert verdicts.loc[DENSITIES, "met"].endswith(" of 2")


@pytest.mark.chapters
def test_a_file_of_other_years(rerun, made_up_file):
    file = made_up_file("1991-01", "2026-06", "M")
    run = rerun("emu_bayesian", data_file=file, first_origin="2022-10", end="2025-12", jobs=1)
    assert "Atlantis, Lemuria, forecasting 2023-10 to 2025-12" in run.sentences
    assert set(run.table("problems")["fits"]) == {2 * 38}

    growth = 100 * np.log(pd.read_csv(file, index_col=0).loc[:"2025-12", "Lemuria"]).diff()
    described = run.table("table_3").set_index(["series", "period", "statistic"])["value"]
    assert described["Lemuria", "1991-2025", "stdev"] == pytest.approx(growth.std(), rel=1e-4)

    assert run.table("table_16").dropna(subset="value")["series"].value_counts().to_dict() == {
        "Atlantis": 10,
        "Lemuria": 10,
    }
    assert run.table("agreement").query("cells > 0")["table"].tolist() == [4]  # the priors
    verdicts = run.table("verdicts").set_index("claim")
    assert set(verdicts["kind"]) == {"stand-in", "extension"}
    assert verdicts.loc["His RMSE is an MAE", "verdict"] == "no data"


def relative(first, variant=None):
    """Four tables of one score, by horizon and country, with a column per model."""
    numbers = range(first, first + 4)
    read = study.printed if variant == "printed" else lambda n: study.recorded(n, variant)
    rows = pd.concat(map(read, numbers))
    return rows.pivot_table("value", ["horizon", "series"], "model")


def losses(score):
    return study.recorded("accuracy").pivot_table(score, ["horizon", "series"], "model")


def by_horizon(values):
    return values.groupby("horizon").mean()


def verdicts(variant=None):
    return study.recorded("verdicts", variant).set_index("claim")


def test_the_one_sentence():
    calibrated, stated = (1 - relative(13, v)[SV].mean(axis=1) for v in (None, "stated_prior"))
    assert [round(100 * gain.loc[1].mean(), 1) for gain in (calibrated, stated)] == [11.2, 3.9]
    assert (calibrated.loc[1] > 0).all() and not (stated.loc[1] > 0).all()
    assert (100 * by_horizon(stated)).round().between(2, 4).all()

    headlines = verdicts().query("headline")
    assert headlines["verdict"].tolist() == ["holds"] * 4
    assert headlines["calibrated"].tolist() == [False, False, True, True]
    assert headlines["variants_held"].tolist() == [4, 4, 2, 2]
    assert headlines["as_stated"].dropna().tolist() == ["partly, 14 of 16", "partly, 3 of 4"]


def test_the_first_rule_on_densities_missed_one_case_in_both():
    for source in (None, "printed"):
        ratios = relative(13, source)[SV].mean(axis=1)
        assert ratios.index[ratios >= 1].tolist() == [(12, "NLD")]
    assert (relative(13, "stated_prior")[SV].mean(axis=1) >= 1).sum() == 4


def test_the_priors_share_of_the_gain_depends_on_the_score():
    shares = {}
    for score in ("crps", "mixture_log_score"):
        loss = losses(score)
        benchmarks = loss[["AR-rec", "AR-rec, stated"]]
        saved = benchmarks.sub(loss[SV].mean(axis=1), axis=0)
        gain = by_horizon(saved / benchmarks if score == "crps" else saved)
        shares[score] = (100 - 100 * gain["AR-rec, stated"] / gain["AR-rec"]).round().tolist()
    assert shares == {"crps": [65, 66, 67, 75], "mixture_log_score": [63, 49, 37, 34]}


def test_the_rolling_window_owes_its_poor_densities_to_the_prior():
    runs = (None, "stated_prior", "flat_prior")
    met = [verdicts(v).loc["AR-roll's densities are poor", "met"] for v in runs]
    assert met == ["32 of 32", "19 of 32", "12 of 32"]
    assert [round(relative(13, v).loc[1, "AR-roll"].mean(), 2) for v in runs[:2]] == [1.31, 1.01]


def test_the_point_forecasts_gain_little():
    assert by_horizon(relative(5).drop(columns="AR-rec")).min(axis=None) > 0.985
    tests = study.recorded("tests").set_index(["model", "horizon", "series"])
    counts = tests.lt(0.05).groupby(["model", "horizon"]).sum()
    assert counts.max(axis=None) == 3
    assert counts.groupby("horizon").sum().idxmax().tolist() == [1, 1]


def test_the_gain_that_is_left_is_significant_in_about_half_the_countries():
    tests = study.recorded("gain_tests").query("horizon == 1")
    counts = tests["p_value"].lt(0.05).groupby([tests["rival"], tests["score"]]).sum()
    assert counts.tolist() == [8, 8, 4, 5]

    germany = "horizon == 1 and series == 'DEU' and score == 'crps'"
    twin = tests.query(f"{germany} and rival == 'AR-rec, stated'")
    again = study.recorded("gain_tests", "stated_prior").query(f"{germany} and rival == 'AR-rec'")
    assert again["p_value"].item() < 0.05 < twin["p_value"].item() < 0.07


def test_the_calibrated_effects_shrink_under_the_stated_prior():
    sizes = [study.recorded("effects", v)["ours"].tail(3) for v in (None, "stated_prior")]
    assert np.round(sizes, 2).tolist() == [[0.89, -0.26, -0.09], [0.96, -0.12, 0]]


def test_the_kernel_score_fails_only_beyond_the_draws():
    tails = study.recorded("tails").set_index(["outcome", "horizon"])
    inside, beyond = tails.loc["inside the draws"], tails.loc["beyond them"]
    assert (inside["kernel"] - inside["mixture"]).abs().max() < 0.02
    assert 1 not in beyond.index
    assert beyond.loc[12, ["kernel", "mixture"]].round().tolist() == [55, 7]
    assert round(beyond.loc[12, "forecasts"] / (6 * 8 * 200), 2) == 0.01

    mixture = losses("mixture_log_score")
    gains = by_horizon(mixture[["AR-rec", "AR-rec, stated"]].sub(mixture[SV].mean(axis=1), axis=0))
    assert gains.agg(["min", "max"]).round(2).to_numpy().T.tolist() == [[0.18, 0.25], [0.09, 0.15]]
    excess = (losses("log_score") - mixture).loc[12, SV].mean(axis=1)
    assert excess.index[excess > 0.1].tolist() == ["DEU", "ESP", "FRA", "ITA"]


def test_the_pools_lead_a_year_ahead_is_the_kernels():
    singles = ["AR-rec", "AR-roll", *SV, "LSTAR"]
    kernel, mixture = (losses(score).loc[12] for score in ("log_score", "mixture_log_score"))
    leads = [(loss[singles].min(axis=1) - loss["Pool"]).mean() for loss in (kernel, mixture)]
    assert round(leads[0], 2) == 0.09 and leads[1] < 0


def test_the_reconciliation():
    steps = study.recorded("reconciliation")
    gaps = steps.pivot_table("median_gap", "table", "step", sort=False).loc[9:]
    described, calibrated, _ = (gaps[step] for step in gaps)
    assert (described > 10 * calibrated).all()

    his, ours, stated = (relative(9, v).loc[1] for v in ("printed", None, "stated_prior"))
    for rows, expected in ((stated, [0.15, 0.55]), (ours, [0.01, 0.01])):
        apart = rows - his
        misses = [apart["AR-rec"].abs().mean(), (apart["AR-rec"] + apart["AR-roll"]).abs().mean()]
        assert np.round(misses, 2).tolist() == expected
    lstar = "LSTAR's one-month densities are worse than AR's"
    assert [verdicts(v).loc[lstar, "met"] for v in (None, "his_lstar")] == ["6 of 16", "16 of 16"]


def test_only_spains_gain_is_far_from_the_print():
    ours, his = (100 - 100 * relative(13, v).loc[1, SV].mean(axis=1) for v in (None, "printed"))
    assert (round(ours["ESP"]), round(his["ESP"])) == (25, 18)
    assert (ours - his).drop("ESP").abs().max() < 1
