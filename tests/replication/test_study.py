import json

import pandas as pd
import pytest

import fclib
from fclib import evaluation, models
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
    monkeypatch.setenv(store.RECORDING_VARIABLE, "uk_historical")
    study = Study("uk_historical", "paper", seed=3)
    study.load("uk_gdp")
    study.keep(2, one_cell)
    assert study.recorded(2)["note"].value_counts().to_dict() == {"no data": 23}
    assert study.compare(2).dropna()[["model", "ours", "printed"]].to_numpy().tolist() == [
        ["TS", 7, 1.57]
    ]
    assert (
        "no data" not in Study("g7_monthly").recorded(2)["note"].to_numpy()
    )  # another's is as it was
    run = json.loads((tmp_path / "run.json").read_text(encoding="utf-8"))
    assert (run["settings"], list(run["data"])) == ({"seed": 3}, ["uk_gdp"])


@pytest.mark.parametrize(
    ("profile", "options", "panels", "own_rows", "notice"),
    [
        ("paper", {}, True, True, "is the full replication"),
        ("quick", {}, True, False, "from its recording"),
        ("paper", {}, False, False, "sample data"),
        ("quick", {"countries": "ITA"}, True, True, "your own run"),
        ("quick", {"file": "mine.csv"}, False, True, "your own run"),
    ],
)
def test_which_rows_a_page_shows(
    tmp_path, monkeypatch, one_cell, profile, options, panels, own_rows, notice
):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    name = "oecd_monthly_2024.csv" if panels else "mine.csv"
    (tmp_path / name).write_bytes(b"period,FRA,ITA\n2000-01,1,2\n2000-02,3,4\n")
    study = Study("uk_historical", profile)
    study.panel("oecd_monthly_2024", "us_monthly", ["FRA", "ITA"], quick="FRA", **options)
    shown = study.table(2, one_cell)
    named = study.table("gdp_eras", pd.DataFrame({"DS": [7.0]}, pd.Index(["later"], name="era")))
    assert notice in study.notice("").data
    assert (shown["ours"].dropna().tolist() == [7]) == (named.loc["later", "DS"] == 7) == own_rows
    assert own_rows or shown.equals(Study("uk_historical").compare(2))
    assert (len(shown) == 1) == bool(options)  # a reader's table has only the reader's cells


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
