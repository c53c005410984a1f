"""The OECD study can be changed by a reader, and its prose quotes its recordings."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from fclib import data, models
from fclib.replication import Study

NAME = "oecd_seasonal"
SIMPLE, ELABORATE = ["AR", "SUR", "SARIMA"], ["PAR", "TV-AR", "TV-STAR"]
SHORT_RUN = "Simple linear models win at one quarter, SARIMA first"
LONG_RUN = "PAR, TV-AR and TV-STAR win at 8-12 quarters"
study = Study(NAME)


@pytest.mark.chapters
def test_a_reader_adds_drops_and_replaces_models(rerun):
    edit = """
MODELS["Mine"] = ResampledGrowth()
del MODELS["TV-STAR"]
MODELS["SUR"] = models.SeasonalAR(lags=0, seasonality="unit_root")
"""
    run = rerun(NAME, edit, jobs=1)
    for number in range(1, 6):
        present = set(run.table(f"table_{number}").dropna(subset="value")["model"])
        assert "Mine" in present and "TV-STAR" not in present

    # With no lags, SUR adds the mean annual growth so far to last year's value.
    annual = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"]).diff(4)
    errors = (annual - annual.expanding().mean().shift()).iloc[-24:]
    rmse = run.table("accuracy").set_index(["model", "horizon"])["rmse"]
    assert rmse["SUR", 1] == pytest.approx(np.sqrt((errors**2).mean()), rel=1e-4)

    verdicts = run.table("verdicts").set_index("claim")["verdict"]
    assert verdicts[LONG_RUN] == "no data" != verdicts[SHORT_RUN]
    assert run.table("agreement")["cells"].tolist() == [0] * 5


@pytest.mark.chapters
def test_a_reader_gives_a_file_of_other_years(rerun, made_up_file):
    file = made_up_file("1991Q1", "2026Q2", "Q")
    edit = 'MODELS = {name: MODELS[name] for name in ("SUR", "SARIMA", "TV-AR")}'
    run = rerun(NAME, edit, data_file=file, first_origin="2018Q2", end=2024, jobs=1)
    assert (run.settings["first_origin"], run.settings["end"]) == ("2018Q2", "2024Q4")
    assert "Atlantis, Lemuria, with forecasts of 2018Q3 to 2024Q4" in run.sentences
    assert run.table("problems")["fits"].tolist() == [2 * 26] * 3
    assert set(run.table("table_5").dropna(subset="value")["series"]) == {"Atlantis", "Lemuria"}
    assert run.table("agreement")["cells"].tolist() == [0] * 5
    assert "replication" not in set(run.table("verdicts")["kind"])


def mean_ranks(variant="main"):
    rows = study.across(2, variant).query("variant == @variant and statistic == 'mean_rank'")
    return rows.pivot(index="horizon", columns="model", values="value")


def ratios(model, benchmark, *variants):
    cells = study.across(1, "printed", *variants).query("series not in ['GRC', 'CHE']")
    rmspe = cells.pivot_table("value", ["horizon", "series", "variant"], "model")
    return (rmspe[model] / rmspe[benchmark]).unstack()


def test_the_short_run_half_replicates_and_the_long_run_half_fails():
    verdicts = study.recorded("verdicts").set_index("claim")
    answers = verdicts[["verdict", "variants_held", "variants_tried"]]
    assert answers.loc[SHORT_RUN].tolist() == ["holds", 6, 6]
    assert answers.loc[LONG_RUN].tolist() == ["does not hold", 0, 6]
    assert verdicts.loc[LONG_RUN, "holds_share"] == 0
    assert verdicts.loc[SHORT_RUN, "holds_share"] > verdicts.loc[SHORT_RUN, "holds_share_printed"]

    places = mean_ranks().loc[[8, 12]].rank(axis=1)
    assert places[[*ELABORATE, "STAR"]].to_numpy().tolist() == [[7.5, 1, 5, 2], [7, 1, 5, 2]]
    assert study.recorded("accuracy")["series"].nunique() == 15


def test_the_lead_of_the_elaborate_group_is_slight():
    far = {run: mean_ranks(run).loc[[8, 12]].mean() for run in ("main", "printed")}
    lead = {run: ranks[SIMPLE].mean() - ranks[ELABORATE].mean() for run, ranks in far.items()}
    assert lead == pytest.approx({"main": 0.1, "printed": 2.1}, abs=0.06)
    shares = study.recorded("verdicts").set_index("claim")["holds_share"]
    assert shares.filter(like="As a group").item() == pytest.approx(0.5, abs=0.03)


def test_the_effect_sizes():
    effects = study.recorded("effects")
    gains = (100 * (1 - effects[["ours", "printed"]])).round().head(3)
    assert gains.to_numpy().tolist() == [[13, 10], [3, 14], [-4, 17]]
    long_run = effects.iloc[1]
    assert long_run["printed_high"] < long_run["ours_low"] < 1 < long_run["ours_high"]


def test_table_5_is_a_quarter_out_of_step():
    steps = study.recorded("reconciliation").query("table == 5")
    assert steps[["correlation", "median_gap"]].round(2).to_numpy().tolist() == [
        [0.16, 0.19],
        [0.62, 0.11],
    ]
    keys = ["series", "model", "quarter"]
    ours, printed = (
        rows.set_index(keys)["value"].sort_index().to_numpy().reshape(7, 8, 4)
        for rows in (study.recorded(5), study.printed(5))
    )

    def by_shift(ours, printed):
        return [np.corrcoef(np.roll(ours, s, -1).ravel(), printed.ravel())[0, 1] for s in range(4)]

    assert np.round(by_shift(ours, printed), 2).tolist() == [0.16, 0.62, 0.10, 0.02]
    best = [np.argmax(by_shift(*pair)) for pair in zip(ours, printed, strict=True)]
    assert best == [1] * 6 + [2]  # the United States come last


def test_our_calendar_is_right():
    weakest = study.recorded("seasons").set_index("series").idxmin(axis=1)
    assert (weakest == "Q3").sum() == 12
    strikes = study.recorded("strikes")
    assert len(strikes) == 3 and strikes["during"].max() < -7
    assert strikes[["before", "after"]].min(axis=None) > -2


def test_the_printed_table_5_holds_rmspes():
    table_1 = study.printed(1).query("horizon == 1").set_index(["series", "model"])["value"]
    for country, rows in study.printed(5).groupby("series"):
        quarters = rows.pivot(index="model", columns="quarter", values="value")
        whole = table_1[country][quarters.index]
        as_rmspes, as_mspes = (
            (np.sqrt(x @ optimize.nnls(x, whole**2)[0]) - whole).abs().max()
            for x in (quarters**2, quarters)
        )
        assert as_rmspes < 0.006 and as_mspes > 0.015


def test_what_the_tests_choose_for_the_periodic_model():
    main, later = (study.recorded("periodic_choices", run) for run in (None, "later"))
    assert (main["count"] @ main["integrated"], main["count"].sum()) == (589, 600)
    assert "none" not in set(main["trend"])
    assert (later["count"] @ (later["trend"] == "none"), later["count"].sum()) == (182, 1494)


def test_no_form_of_the_periodic_model_explains_the_print():
    far = ratios("PAR", "SUR", "no_root", "no_trend").loc[12]
    quoted = far.loc[["JPN", "ESP", "USA"], ["main", "no_trend", "printed"]].round(2)
    assert quoted.to_numpy().tolist() == [[0.89, 0.5, 0.6], [1.03, 0.64, 0.45], [1.08, 1.78, 1]]
    agreement = far.corr()["printed"]
    assert agreement["no_root"] < agreement["main"]
    assert agreement["no_trend"] == pytest.approx(agreement["main"], abs=0.03)
    assert mean_ranks("no_root").loc[[8, 12]].idxmin(axis=1).tolist() == ["PAR", "PAR"]
    assert round(study.recorded("agreement", "no_root")["correlation"][0], 2) == 0.55
    assert round(study.recorded("effects", "no_root")["ours"][1], 2) == 0.90


def test_the_later_years_bear_out_each_half_in_part():
    for variant in ("later", "later_no_pandemic"):
        verdicts = study.recorded("verdicts", variant).set_index("claim")["verdict"]
        assert verdicts[[SHORT_RUN, LONG_RUN]].tolist() == ["partly", "partly"]
        places = mean_ranks(variant).rank(axis=1)
        assert places.loc[1, "SARIMA"] == 1 and places.loc[1, ["AR", "SUR"]].min() > 3
        assert places.loc[[8, 12], ["PAR", "TV-AR"]].max(axis=None) <= 3


def test_the_figures_on_the_smooth_transitions():
    assert study.recorded("problems").set_index("model").loc["STAR", "edge_transitions"] == 266
    worst = study.recorded("accuracy").nlargest(1, "worst").iloc[0]
    assert (worst["series"], worst["model"], round(worst["worst"])) == ("FIN", "TV-STAR", 137)
    far = ratios("STAR", "AR", "small_trim").loc[12]
    assert np.log(far["main"]).mean() < 0 < np.log(far["small_trim"]).mean()
    assert far["main"].corr(far["printed"]) < far["small_trim"].corr(far["printed"])


@pytest.mark.records
def test_a_small_trim_leaves_one_french_fit_to_rounding_error(need_the_same_data):
    need_the_same_data(NAME, "small_trim")
    levels = data.average(data.load("imf_unadjusted_monthly").loc["1960":], "quarterly")
    y = 100 * np.log(data.interpolate_strikes(levels)["FRA"])
    known = y.loc[:"1993Q1"]
    model = models.STAR(max_lags=8, trim=0.02, seasonality="fixed", changing="seasons")
    rows = []
    for seed in range(16):
        fit = model.fit(known * np.random.default_rng(seed).normal(1, 1e-13, len(known)))
        error = y["1994Q1"] - fit.forecast(4, paths=2000, rng=0).mean.iloc[-1]
        rows.append((round((1 - fit.regimes["high"]).sum()), fit.loglik, error))
    fits = pd.DataFrame(rows, columns=["quarters", "loglik", "error"])
    assert len(fit.params.filter(like="_low")) == 6
    assert np.ptp(fits["loglik"]) < 1e-3
    errors = fits.groupby("quarters")["error"].mean().to_dict()
    assert errors == pytest.approx({5: -215, 6: -42}, abs=1)
