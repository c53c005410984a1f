"""The Tunisian study under a reader's edits, and the figures that its prose quotes."""

import re

import jupytext
import pytest

from fclib import source
from fclib.replication import Study

NAME = "tunisia_quarterly"
LINEAR = ["AR", "SUR", "TVD-AR"]
POINTS = "Linear models give better points at every horizon"
INTERVALS = "Nonlinear models give better intervals"
DENSITIES = "Nonlinear models give better densities"


@pytest.fixture(scope="module")
def study():
    return Study(NAME)


def mean_rmspe(study, origin="main"):
    rows = study.across(1, origin).query("variant == @origin")
    return rows.groupby("model")["value"].mean()


@pytest.mark.chapters
def test_a_reader_adds_drops_and_replaces_models(rerun):
    edit = """
MODELS["Mine"] = ResampledGrowth()
del MODELS["TV-STAR"]
MODELS["TVD-STAR"] = ar
"""
    run = rerun(NAME, edit, jobs=1, seed=1)
    names = {*LINEAR, "STAR", "TVD-STAR", "SUR-STAR", "Mine"}
    for number in range(1, 7):
        assert set(run.table(f"table_{number}").dropna(subset="value")["model"]) == names

    cells = run.table("table_1").dropna(subset="value")
    rmspe = cells.pivot_table("value", "horizon", "model")
    assert rmspe["TVD-STAR"].tolist() == rmspe["AR"].tolist()
    assert rmspe.loc[1, "Mine"] > rmspe.loc[1, "AR"]  # it knows nothing of the seasons
    page = re.findall(r">(0\.\d{4})<", run.html.partition("Table 1.")[2].partition("</table>")[0])
    assert sorted(map(float, page)) == pytest.approx(sorted(cells["value"]), abs=5.1e-5)

    verdicts = run.table("verdicts").set_index("claim")
    assert verdicts.loc[POINTS, ["verdict", "met"]].tolist() == ["no data", "needs TV-STAR"]
    assert verdicts.loc["SUR and SUR-STAR give the best points", "met"].endswith("of 2")


@pytest.mark.chapters
def test_a_file_of_other_years(rerun, made_up_file):
    file = made_up_file("1991Q1", "2026Q2", "Q", names=["Atlantis"])
    run = rerun(NAME, jobs=1, data_file=file, first_origin="2002Q2", end="2009Q1")
    dates = [run.settings[name] for name in ("start", "first_origin", "end")]
    assert dates == ["1991Q1", "2002Q2", "2009Q1"]
    assert run.table("problems")["fits"].tolist() == [27] * 7
    assert run.table("table_1").dropna(subset="value")["series"].tolist() == ["Atlantis"] * 42
    assert run.table("agreement")["cells"].tolist() == [0] * 6  # nothing stands beside Tunisia's
    verdicts = run.table("verdicts").query("headline")
    assert set(verdicts["kind"]) == {"stand-in"} and "no data" not in set(verdicts["verdict"])


def up_to_the_series(**parameters):
    """The notebook's names, once it has chosen its sample."""
    names = {}
    for cell in jupytext.read(source.study_folders()[NAME].with_suffix(".py")).cells:
        if cell.cell_type == "code" and "y" not in names:
            exec(cell.source.replace("display.use_style()", ""), names)
            names |= parameters if "parameters" in cell.metadata.get("tags", ()) else {}
    return names


@pytest.mark.parametrize("profile", ["quick", "paper"])
def test_a_file_that_covers_her_years_runs_her_exact_sample(made_up_file, profile):
    file = made_up_file("1970-01", "2010-12", "M", names=["IPI"])
    names = up_to_the_series(profile=profile, data_file=file)
    y, origin = names["y"], names["first_origin"]
    assert (y.name, len(y.loc[:origin]), len(y.loc[origin + 1 :])) == ("TUN", 48, 74)
    assert names["study"].claims.sample.items() <= names["study"].settings.items()


def test_a_file_of_other_years_is_used_whole(made_up_file):
    names = up_to_the_series(data_file=made_up_file("1991Q1", "2026Q2", "Q"), country="Lemuria")
    assert names["y"].name == "Lemuria"
    assert list(names["dates"].values()) == ["1991Q1", "2002Q4", "2026Q2"]


@pytest.mark.parametrize(
    ("setting", "value"),
    [("first_origin", "1995Q1"), ("first_origin", 2024), ("end", 2030), ("start", "soon")],
)
def test_an_impossible_date_is_named(made_up_file, setting, value):
    file = made_up_file("1991Q1", "2026Q2", "Q", names=["Atlantis"])
    with pytest.raises(ValueError, match=setting):
        up_to_the_series(data_file=file, **{setting: value})


def test_the_one_sentence(study):
    headlines = study.recorded("verdicts").query("headline").set_index("claim")
    assert set(headlines["kind"]) == {"stand-in"}
    assert headlines.loc[[POINTS, DENSITIES], "met"].tolist() == ["6 of 6", "2 of 3"]
    assert headlines["verdict"].drop([POINTS, DENSITIES]).tolist() == ["does not hold"] * 5
    assert headlines["variants_held"].tolist() == [3, 0, 0, 0, 0, 0, 0]
    shares = headlines.loc[[POINTS, INTERVALS, DENSITIES], "holds_share"]
    assert shares.round(2).tolist() == [0.99, 0, 0.21]
    assert headlines.loc[DENSITIES, "on their tables"] == "does not hold"


def test_the_effects(study):
    effects = study.recorded("effects")
    first = effects.groupby("claim")[["ours", "printed"]].first().round(2)
    assert first.loc[[POINTS, INTERVALS, DENSITIES]].to_numpy().tolist() == [
        [0.76, 0.76],
        [0.15, -0.07],
        [0.97, 2.19],
    ]
    twins = effects.dropna(subset="printed_low")  # AR, SUR and TVD-AR against their twins
    for side, negative in {"ours": [False, True, False], "printed": [False, False, True]}.items():
        assert (twins[f"{side}_high"] < 0).tolist() == negative
        assert (twins[f"{side}_low"] < 0).all()
    for origin, ratio in {"main": 0.88, "printed": 0.90}.items():
        rmspe = mean_rmspe(study, origin).drop("TV-STAR")
        assert round(rmspe[LINEAR].mean() / rmspe.drop(LINEAR).mean(), 2) == ratio


def test_the_point_forecasts(study):
    ours, hers = (mean_rmspe(study, origin).rank() for origin in ("main", "printed"))
    assert ours[["AR", "SUR-STAR", "TVD-STAR", "TV-STAR"]].tolist() == [1, 5, 6, 7]
    assert hers[["SUR-STAR", "TVD-STAR", "TV-STAR"]].tolist() == [1, 6, 7]
    ar = study.compare(1).query("model == 'AR' and horizon in (1, 12)")
    assert ar["ours"].round(3).tolist() == [0.034, 0.096]
    assert ar["printed"].tolist() == [0.0315, 0.0443]

    phases = study.compare(2).groupby(["regime", "model"])[["ours", "printed"]].mean()
    better = (phases.loc["recession"] < phases.loc["expansion"]).drop(LINEAR)
    assert better.sum().tolist() == [0, 3]

    p = study.recorded(3).set_index(["model", "rival", "horizon"])["p_value"].sort_index()
    assert (p["AR", "SUR-STAR"].loc[[1, 2]] < 0.05).all()
    assert p["AR", "SUR"].between(0.05, 0.95).all()
    assert (p.xs("TV-STAR", level="rival") > 0.05).all()
    assert study.compare(4).query("model == 'TV-STAR'")[["ours", "printed"]].sum().tolist() == [
        7,
        72,
    ]


def test_the_intervals_and_densities(study):
    held = study.recorded("coverage").drop(columns=["series", "horizon"]).groupby("coverage").mean()
    assert (100 * held).lt(held.index, axis=0).all(axis=None)
    at_90 = held.loc[90].round(2)
    assert at_90[["AR", "TVD-STAR", "TV-STAR", "SUR-STAR"]].tolist() == [0.89, 0.71, 0.76, 0.73]

    cells = study.compare(6)
    ks = cells.query("statistic == 'ks'").groupby("model")["printed"].mean()
    assert set(ks.nlargest(3).index) == {"STAR", "TVD-STAR", "TV-STAR"}
    largest = cells.query("statistic == 'dh'")[["ours", "printed"]].max()
    assert largest["ours"] < 100 and round(largest["printed"]) == 1672


def test_the_variants(study):
    verdicts = study.across("verdicts").pivot(index="variant", columns="claim", values="verdict")
    assert set(verdicts[POINTS]) == {"holds"} and set(verdicts[INTERVALS]) == {"does not hold"}
    assert (verdicts[DENSITIES] == "does not hold").sum() == 3
    large = mean_rmspe(study, "large_trim")
    assert large["TVD-STAR"] == pytest.approx(large["AR"], rel=0.01)
    assert mean_rmspe(study, "small_trim").idxmax() == "TVD-STAR"

    problems = study.across("problems").set_index(["variant", "model"])
    assert problems.loc["main"].query("failed > 0")["failed"].to_dict() == {"TV-STAR": 6}
    tvd_star = problems.xs("TVD-STAR", level="model")
    assert tvd_star.loc[["main", "small_trim"], "not_converged"].tolist() == [4, 15]
    assert tvd_star.loc[["main", "later"], "fits"].tolist() == [57, 51]


def test_the_reconciliation(study):
    steps = study.recorded("reconciliation")
    found = steps.pivot_table("correlation", "step", "table", sort=False)
    assert found.iloc[[0, -1]][[1, 4]].round(2).to_numpy().tolist() == [[0.74, 0.06], [0.75, 0.18]]
    assert found[5].round(2).tolist() == [0.60, 0.62, 0.26, 0.45]
    assert round(found.diff().iloc[-1].drop(5).abs().max(), 2) == 0.12
    five = steps.query("table == 5").iloc[[0, 2]]
    assert five["cells"].tolist() == [377, 179]
    assert five["median_gap"].round(1).tolist() == [4.1, 2.3]


def test_what_her_tables_imply(study):
    printed = study.printed(5)
    kept = study.claims.steps[2].correct(5, printed)
    assert len(printed) - len(kept) == 33 * 4  # two tests, at two coverages

    whole = study.printed(1).pivot_table("value", "horizon", "model") ** 2
    parts = study.printed(2).pivot_table("value", ["regime", "horizon"], "model") ** 2
    above, spread = (mspe - parts.loc["expansion"] for mspe in (whole, parts.loc["recession"]))
    share = (above * spread).sum(axis=1) / (spread**2).sum(axis=1)
    assert share[[1, 12]].round(2).tolist() == [0.32, 0.54]
