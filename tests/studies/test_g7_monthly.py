"""The G7 study follows a reader's edits, and its prose quotes its recordings."""

import numpy as np
import pandas as pd
import pytest

from fclib import data
from fclib.replication import Study

NAME = "g7_monthly"
NO_PRINT = "The paper has no cells that compare with these."
INTERVALS = "The Markov models have the best intervals"
DENSITIES = "The Markov models do best on Doornik-Hansen"


@pytest.mark.chapters
def test_a_reader_adds_drops_and_replaces_models(rerun):
    edit = """
MODELS["Mine"] = ResampledGrowth()
del MODELS["MSMH"]
MODELS["SETAR"] = models.RandomWalk()
"""
    run = rerun(NAME, edit, jobs=1, paths=500)
    chosen = ["AR", "MSC", "SETAR", "MSIAH", "Mine"]
    assert run.settings["models"] == chosen
    for number in range(1, 11):
        assert set(run.table(f"table_{number}").dropna(subset="value")["model"]) == set(chosen)

    ratios = run.table("table_1").pivot_table("value", "horizon", "model")
    rmse = run.table("accuracy").pivot_table("rmse", "horizon", "model")
    assert ratios["Mine"].tolist() == pytest.approx((rmse["Mine"] / rmse["AR"]) ** 2, rel=1e-4)
    # Resampled growth is a random walk with drift, which is what stands under SETAR's name.
    assert ratios.loc[1, "SETAR"] == pytest.approx(ratios.loc[1, "Mine"], rel=0.05)

    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc[INTERVALS, "met"] == "needs MSMH"
    no_span = "SETAR's span is 3 to 6 months, and its threshold near zero"
    assert verdicts.loc[no_span, "verdict"] == "no data"
    assert verdicts.loc["AR ranks best on MSFE", "verdict"] != "no data"
    assert run.html.count(NO_PRINT) == 4  # Tables 2 to 5 depend on which models compete


@pytest.mark.chapters
def test_a_reader_gives_a_file_of_other_years(rerun, made_up_file):
    file = made_up_file("1991-01", "2026-06", "M")
    without_benchmark = 'MODELS = {"SETAR": setar, "MSC": msc, "Theta": models.Theta()}'
    settings = {"data_file": file, "first_origin": "2021-12", "end": 2024}
    run = rerun(NAME, without_benchmark, jobs=1, paths=500, **settings)
    assert run.table("problems")["fits"].tolist() == [2 * 36] * 3
    assert set(run.table("table_8").dropna(subset="value")["horizon"]) == {"1-4"}
    assert run.table("last_years")["year"].max() == 2024

    ratios = run.table("table_1").dropna(subset="value")
    assert set(ratios["series"]) == {"Atlantis", "Lemuria"}
    assert (ratios.query("model == 'SETAR'")["value"] == 1).all()
    assert run.html.count(NO_PRINT) == 10
    assert (run.table("agreement")["cells"] == 0).all()
    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc["AR ranks best on MSFE", "met"] == "needs AR"
    assert "replication" not in set(verdicts["kind"])


@pytest.fixture(scope="module")
def study():
    return Study(NAME)


def judged(study, variant=None):
    return study.recorded("verdicts", variant).set_index("claim")


def sums(rows, by="model"):
    return rows.query("series != 'all'").groupby(by)["value"].sum()


def test_the_one_sentence(study):
    """If this fails, rewrite the openings of both pages, the front page and the README."""
    headlines = judged(study).query("headline")
    beforehand = headlines[~headlines["rule"].str.contains("after the result")]
    assert beforehand["verdict"].to_dict() == {
        "AR ranks best on MSFE": "holds",
        "MSMH is second at 1-6 months, and SETAR at 7-12": "partly",
        "AR is least often rejected as encompassing": "does not hold",
        INTERVALS: "holds",
        DENSITIES: "partly",
    }
    assert headlines.drop(beforehand.index)["verdict"].tolist() == ["holds"] * 3
    assert (headlines["on their tables"] == "holds").all()


def test_how_firm_the_claims_are(study):
    found = judged(study)
    shares = found[["holds_share", "holds_share_printed"]].round(2)
    quoted = shares.loc[["AR ranks best on MSFE", INTERVALS, DENSITIES]]
    assert quoted.to_numpy().tolist() == [[0.61, 0.85], [0.41, 0.41], [0.43, 0.66]]
    firmest = found.query("variants_held == 9 and holds_share > 0.9")
    assert len(firmest) == 3 and not firmest["headline"].any()
    assert found["variants_tried"].max() == 9  # us_revisions and the later years do not count
    assert found.loc["Finding outliers recursively changes nothing", "met"] == "11 of 13"
    assert judged(study, "uk_from_1968").loc[[INTERVALS, DENSITIES], "holds_share"].min() > 0.8
    assert judged(study, "footnote").loc[INTERVALS, "verdict"] == "does not hold"


def test_the_effects(study):
    effects = study.recorded("effects")
    sizes = effects.set_index("claim")[["ours", "printed"]].round(1)
    assert sizes.loc["AR ranks best on MSFE"].tolist() == [1.0, 1.3]
    assert sizes.loc[INTERVALS].tolist() == [-1.3, -3.8]
    assert (len(effects), (effects["ours"] * effects["printed"] > 0).sum()) == (10, 8)
    clear = effects.query("ours_low * ours_high > 0")["effect"]
    assert clear.str.split(":").str[0].tolist() == ["Pairwise encompassing"]
    assert len(effects.query("printed_low * printed_high > 0")) == 2


def test_the_reconciliation(study):
    steps = study.recorded("reconciliation").set_index("table")
    assert steps.loc[1, "correlation"].round(2).tolist() == [0.26, 0.27, 0.19, 0.28, 0.56]
    assert steps.loc[1, "median_gap"].round(3).iloc[[0, -1]].tolist() == [0.018, 0.010]
    assert steps.loc[8, "correlation"].round(2).iloc[-1] == 0.96
    assert steps.loc[5, "correlation"].max() < 0.1
    assert study.across("agreement").query("table == 5")["correlation"].max() < 0.1
    canada = study.compare(1, variant="footnote").query("series == 'CAN'")
    assert round(canada["ours"].corr(canada["printed"]), 2) == 0.98
    last = judged(study, "footnote_uk_us").query("headline")["verdict"]
    assert last.value_counts().to_dict() == {"holds": 5, "partly": 3}


def test_the_footnotes_months_are_our_largest_episodes_up_to_the_papers_counts(study):
    if not data.available("oecd_monthly_2024"):
        pytest.skip("It needs the OECD's panel.")
    counts = {"DEU": (2, 1), "FRA": (2, 0), "ITA": (2, 0), "GBR": (4, 2)}  # before 1976, and since
    panel = data.load("oecd_monthly_2024").loc["1960":"2000"]
    expected = {}
    for country, most in counts.items():
        level = panel[country]
        sizes = data.find_outliers(level).abs()
        episode = pd.Series(sizes.index.asi8 - np.arange(len(sizes)), sizes.index)
        early = sizes.index.year < 1976
        kept = [
            sizes[part].groupby(episode).max().nlargest(count).index
            for part, count in zip([early, ~early], most, strict=True)
        ]
        replaced = level.index[data.interpolate_outliers(level) != level]
        expected[country] = [str(m) for m in replaced if episode[m] in np.concatenate(kept)]
    assert study.claims.variants["footnote"].changes["outliers"] == expected


def test_what_revisions_do_in_the_us(study):
    cells = study.across(1, "printed", "us_revisions", "footnote_uk_us").dropna(subset="value")
    breaks = cells.query("model == 'MSC'").groupby(["series", "variant"])["value"].mean().round(2)
    assert breaks["USA"].to_dict() == {"printed": 1.16, "main": 1.03, "footnote_uk_us": 1.08}
    assert breaks.loc[["USA 2002-01", "USA 2003-01"]].tolist() == [1.17, 0.99]
    vintages = cells.query("variant == 'us_revisions'")
    over_vintages, over_models = (
        vintages.groupby([fixed, "horizon"])["value"].agg(np.ptp).mean()
        for fixed in ("model", "series")
    )
    assert over_vintages == pytest.approx(over_models, rel=0.1)


def test_the_counts_in_the_prose(study):
    outliers = study.recorded("outliers")
    assert outliers[["outliers", "by both"]].sum().tolist() == [36, 26]
    replaced = outliers["levels replaced"].str.split(", ").explode()
    assert (len(replaced), (replaced >= "1976").sum()) == (29, 9)
    smoothness = study.recorded("smoothness").set_index("series").loc["GBR"]
    assert smoothness.round(2).tolist() == [0.78, -0.18]
    assert study.recorded("orders").query("lags > 4")["count"].sum() == 10
    assert (study.recorded("choices")["breaks"] == 0).sum() == 4
    assert sums(study.recorded(8))[["MSIAH", "SETAR"]].tolist() == [24, 23]


@pytest.mark.parametrize(
    ("source", "wins", "in_japan", "in_all", "correlation"),
    [("recorded", 258, 43, 91, 0.62), ("printed", 260, 2, 56, 0.16)],
)
def test_tables_3_to_5(study, source, wins, in_japan, in_all, correlation):
    read = getattr(study, source)
    won = sums(read(3), ["model", "statistic"])["AR"]
    assert won.to_dict() == {"msfe_wins": wins, "dm_rejections": 20}
    by_country = sums(read(5), "series")
    assert (by_country["JPN"], by_country.sum()) == (in_japan, in_all)
    pairwise, joint = (sums(read(number), ["series", "model", "horizon"]) for number in (4, 5))
    assert round(pairwise.corr(joint), 2) == correlation
