import json

import numpy as np
import pandas as pd
import pytest

import fclib
from fclib import display, evaluation, models
from fclib.replication import Study, Variant, judge, layout, recipes, store


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ([True], "holds"),
        ([True, False], "partly"),
        ([True, False, False], "does not hold"),
        ([], "no data"),
    ],
)
def test_verdict(conditions, expected):
    assert judge(conditions)["verdict"] == expected


@pytest.fixture
def one_cell():
    return Study("uk_historical").printed(2).iloc[[1]].assign(value=7.0)


def test_a_kept_table_has_every_printed_cell(tmp_path, monkeypatch, one_cell):
    monkeypatch.setenv(store.OUT_VARIABLE, str(tmp_path))
    study = Study("uk_historical", "paper", seed=3)
    study.load("uk_gdp")
    study.keep(2, one_cell)
    assert store.read(tmp_path, 2)["note"].value_counts().to_dict() == {"no data": 23}
    cells = study.compare(2).dropna()[["model", "ours", "printed"]]
    assert cells.to_numpy().tolist() == [["TS", 7, 1.57]]
    run = json.loads((tmp_path / "run.json").read_text(encoding="utf-8"))
    assert (run["settings"], list(run["data"])) == ({"seed": 3}, ["uk_gdp"])


@pytest.mark.parametrize(
    ("profile", "options", "panels"),
    [
        ("paper", {}, True),
        ("quick", {}, True),
        ("paper", {}, False),
        ("quick", {"countries": "ITA"}, True),
        ("quick", {"file": "mine.csv"}, False),
    ],
)
def test_every_run_shows_its_own_rows(tmp_path, monkeypatch, one_cell, profile, options, panels):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    monkeypatch.setenv(store.OUT_VARIABLE, str(tmp_path))
    monkeypatch.chdir(tmp_path)
    name = "oecd_monthly_2024.csv" if panels else "mine.csv"
    (tmp_path / name).write_bytes(b"period,FRA,ITA\n2000-01,1,2\n2000-02,3,4\n")
    study = Study("uk_historical", profile)
    study.panel("oecd_monthly_2024", "us_monthly", ["FRA", "ITA"], quick="FRA", **options)
    assert study.table(2, one_cell)["ours"].dropna().tolist() == [7]
    eras = pd.DataFrame({"DS": [1 / 3]}, pd.Index(["later"], name="era"))
    shown = study.table("gdp_eras", eras)["DS"].item()
    assert shown == store.read(tmp_path, "gdp_eras")["DS"].item() == pytest.approx(1 / 3, 1e-5)
    with pytest.raises(KeyError, match="no table 1"):
        study.compare(1)
    notice = study.notice("").data
    assert ("sample data" in notice) == (not panels and not options)
    assert ('profile = "paper"' in notice) == (profile == "quick")


def test_a_sum_over_other_countries_or_models_has_no_printed_value(tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    study = Study("g7_monthly")
    study.panel("oecd_monthly_2024", "us_monthly", ["DEU", "USA"])
    rows = study.printed(7).query("series in ['USA', 'all']")
    printed = study.table(7, rows, among_models=True).groupby("series")["printed"].count()
    assert printed.to_dict() == {"USA": 5, "all": 0}
    fewer = study.table(7, rows.query("model != 'AR'"), among_models=True)
    assert len(fewer) == 12 and fewer["printed"].isna().all()
    assert "printed" not in study.beside(7).to_html()
    assert len(display.paired_heatmaps(fewer, "series")[0].figure.axes) == 1


def test_a_picture_never_sums_other_cells_for_the_print_than_for_us():
    cells = pd.DataFrame({"series": ["FRA", "ESP"], "ours": [1, 2], "printed": [3, None]})
    cells = cells.assign(model="AR", statistic="wins")
    printed = [display.paired_heatmaps(cells, rows)[1] for rows in ("series", "statistic")]
    assert [len(ax.texts) for ax in printed] == [1, 0]


def test_a_study_is_found_beside_the_notebook_and_then_in_the_book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match=r"Unknown study 'mine'.*g7_monthly"):
        Study("mine")
    (tmp_path / "mine.ipynb").touch()
    rows = pd.DataFrame({"model": ["AR"], "value": [1.0]})
    assert Study("mine").table(1, rows)["printed"].isna().all()
    with pytest.raises(FileNotFoundError, match="no recording yet"):
        Study("mine").recorded(1)
    with pytest.raises(ValueError, match="has no claims"):
        Study("mine").verdicts()
    (tmp_path / "g7_monthly").mkdir()
    code = "from fclib.replication import Claims\nclaims = Claims(sample={'mine': 1})\n"
    (tmp_path / "g7_monthly" / "claims.py").write_text(code, encoding="utf-8")
    study = Study("g7_monthly")
    assert study.claims.sample == {"mine": 1} and len(study.printed(1)) == 420


def test_the_printed_table_can_lead_the_variants():
    study = Study("g7_monthly")
    cells = study.across(1, "us_2002", "printed").groupby("variant", sort=False)["value"]
    assert list(cells.groups) == ["printed", "main", "us_2002"]
    assert cells.get_group("printed").tolist() == study.printed(1)["value"].tolist()


def test_a_users_model_is_named_in_the_recording_and_the_rest_come_back(tmp_path):
    class Mine:
        def fit(self, y, rng): ...

    ar = models.AR(np.int64(2))
    recipes.write(
        tmp_path, {"AR": ar, "Mine": Mine(), "Both": models.Pool({"AR": ar, "M": Mine()})}
    )
    with pytest.warns(UserWarning, match="left out: Mine, Both"):
        assert recipes.read(tmp_path, {}) == {"AR": ar}


def test_a_variant_changes_only_settings_that_exist():
    later = Variant(what="", why="", chosen="", changes={"end": 2020})
    design = Study("uk_historical", variant="later").design({"end": 0, "a": 1}, {"later": later})
    assert vars(design) == {"end": 2020, "a": 1}
    with pytest.raises(ValueError, match="Choose from: ending"):
        Study("uk_historical").design({"ending": 0}, {"later": later})
    with pytest.raises(ValueError, match="recorded variant 'sooner'"):
        Study("uk_historical").recorded(1, "sooner")


def test_the_last_years_are_those_of_the_backtest(monthly):
    run = fclib.backtest(monthly, {"AR": models.AR(1)}, first_origin="1990-10", paths=99)
    years = layout.last_years(run).set_index("year")
    assert years.index.tolist() == list(range(1993, 2001))
    errors = run.wide("error").loc["USA", 1]["AR"]
    assert years.loc[1995, "rmse"] == pytest.approx(evaluation.rmse(errors["1995"]))


def test_a_malformed_table_is_refused(one_cell):
    with pytest.raises(ValueError, match=r"lacks columns.*horizon"):
        Study("uk_historical").keep(2, one_cell.drop(columns="horizon"))
    with pytest.raises(ValueError, match="repeats the cell"):
        Study("uk_historical").keep(2, pd.concat([one_cell, one_cell]))


def test_a_missing_panel_is_announced_and_never_recorded(tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    study = Study("uk_historical")
    assert not study.has("uk_annual")
    assert "sample data" in study.notice("").data and "uk_annual" in study.notice("").data
    monkeypatch.setenv(store.RECORDING_VARIABLE, "uk_historical")
    with pytest.raises(FileNotFoundError, match="Recording needs"):
        study.has("uk_annual")


def test_a_claim_is_judged_on_both_sets_of_tables():
    study = Study("uk_historical")

    @study.claim("No cell is empty")
    def complete(table):
        yield table(2)["value"].notna()

    assert study.verdicts().iloc[0].tolist()[1:5] == ["partly", "48 of 72", "holds", "replication"]


def test_kept_models_come_back_equal_and_take_changes(tmp_path, monkeypatch):
    monkeypatch.setenv(store.OUT_VARIABLE, str(tmp_path))
    study, volatility = Study("uk_historical"), models.VolatilityAR(2, (5, 1.5), 100)
    kept = {"AR": models.AR(max_lags=3), "Pool": models.Pool({"SV": volatility})}
    study.keep_models(kept)
    assert recipes.read(tmp_path, {}) == kept
    assert recipes.read(tmp_path, {"draws": 50})["Pool"].members["SV"].draws == 50
    with pytest.raises(ValueError, match="'drawz'"):
        recipes.read(tmp_path, {"drawz": 50})


@pytest.mark.parametrize(
    ("name", "number", "across", "columns"),
    [
        ("uk_historical", 2, "horizon", 8),
        ("uk_historical", 6, "model", 6),
        ("g7_monthly", 3, "model", 5),
        ("emu_bayesian", 5, "series", 8),
    ],
)
def test_beside_shows_every_cell_in_its_place(name, number, across, columns):
    study = Study(name)
    shown, cells = study.beside(number, across).data, study.compare(number)
    assert shown.shape[1] == columns
    shown.columns.names = [across, None][: shown.columns.nlevels]
    found = shown.stack(list(range(shown.columns.nlevels)), future_stack=True).dropna()
    assert len(found) == cells[["ours", "printed"]].count().sum()
    values, keys = found.to_dict(), found.index.names
    for cell in cells.fillna({"rival": "all"}).dropna().to_dict("records"):
        for source in ("ours", "printed"):
            assert values[tuple(cell.get(key, source) for key in keys)] == cell[source]
