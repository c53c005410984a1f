import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fclib
from fclib import models
from fclib.cli import main
from fclib.comparison.entrants import entrants, is_seasonal
from fclib.data.catalogue import location


@pytest.fixture
def levels():
    return fclib.data.load("uk_gdp")["gdp"]


def command(path, out, *arguments):
    return main(["compare", str(path), "--out", str(out), "--jobs", "1", *arguments])


def test_the_command_on_a_seasonal_file(tmp_path, capsys):
    assert command(location("us_unadjusted_quarterly"), tmp_path) == 0
    printed = capsys.readouterr().out
    assert "128 quarterly" in printed and "treated as seasonal" in printed
    scores, forecasts = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("scores", "forecasts"))
    assert {"model", "horizon", "rmse", "mae", "crps", "coverage_90"} <= set(scores)
    assert len(scores) == len(forecasts) == 10 * 4 and scores.notna().all(axis=None)
    assert (
        forecasts[["lower_90", "lower_50", "median", "upper_50", "upper_90"]]
        .diff(axis=1)
        .iloc[:, 1:]
        > 0
    ).all(axis=None)
    assert forecasts["period"].iloc[0] == "1992Q1" and forecasts["mean"].between(105, 125).all()
    sources = re.findall(
        r'(?:src|href)="([^"]{0,22})', (tmp_path / "report.html").read_text(encoding="utf-8")
    )
    assert sources == ["data:image/png;base64,"] * 6


def test_scores_and_forecasts_are_those_of_the_models(levels):
    result = fclib.compare(levels, ["randomwalk", "TrendAR"], horizon=2, progress=False)
    y, walk = 100 * np.log(levels), models.RandomWalk()
    direct = fclib.backtest(
        y,
        {"RandomWalk": walk},
        first_origin=result.run.fits["origin"].min(),
        horizon=2,
        progress=False,
    )
    assert result.scores[["rmse", "crps"]].to_numpy()[:2] == approx(
        direct.accuracy()[["rmse", "crps"]].to_numpy()
    )
    assert result.scores["coverage_90"].iloc[0] == direct.hits(0.9).loc["gdp", 1].mean().item()
    expected = np.exp(walk.fit(y).forecast(2).interval(0.9) / 100)
    assert result.forecasts[["lower_90", "upper_90"]].to_numpy()[:2] == approx(expected.to_numpy())
    assert (
        result.ranking()["model"].iloc[0] == result.scores.groupby("model")["rmse"].mean().idxmin()
    )


def test_negative_values_work_without_logs_in_any_units(levels):
    changes = levels.diff()
    small, large = (
        fclib.compare(k * changes, "AR,BayesianAR,Pool", progress=False) for k in (1e-6, 1)
    )
    assert "no logs are taken" in repr(small)
    assert small.forecasts["upper_90"].to_numpy() * 1e6 == approx(
        large.forecasts["upper_90"].to_numpy()
    )


def test_the_models_suit_the_series(monthly, quarterly):
    assert is_seasonal(quarterly) and not is_seasonal(monthly)
    assert {"MarkovAR", "VolatilityAR", "Pool"} <= set(entrants(monthly, False, None)[0])
    chosen, left_out = entrants(monthly[:20], False, None)
    assert "AR" in chosen and "MarkovAR" in left_out
    classes = [
        name
        for name in models.__all__
        if issubclass(getattr(models, name), models.Model)
        and not name.startswith(("Model", "From"))
    ]
    assert {type(m).__name__ for m in entrants(quarterly, True, classes)[0].values()} == set(
        classes
    )


@pytest.mark.filterwarnings("ignore:.*fits failed")
@pytest.mark.parametrize(
    ("name", "length"), [("uk_gdp", 18), ("us_unadjusted_quarterly", 24), ("us_monthly", 30)]
)
def test_short_series(name, length, tmp_path):
    result = fclib.compare(fclib.data.load(name)[:length], progress=False)
    result.save(tmp_path)
    assert len(result.ranking()) > 1 and result.scores.notna().all(axis=None)


@pytest.mark.parametrize(
    "name", ["<script>alert(1)</script>", "=HYPERLINK(1)", "$\\frac$ {{ 7*7 }}"]
)
def test_a_name_stays_text(levels, tmp_path, name):
    levels.rename(name).to_csv(tmp_path / "in.csv")
    assert command(tmp_path / "in.csv", tmp_path, "--models", "AR") == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and name.replace("<", "&lt;").replace(">", "&gt;") in page
    assert (
        pd.read_csv(tmp_path / "forecasts.csv")["series"].iloc[0]
        == "'" * name.startswith("=") + name
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "2 series: 'a', 'b'. Choose with column= (--column)"),
        (["--column", "c"], "no series 'c'"),
        (["--column", "b"], "gap at 1900. Fill it, or start after it (--start)"),
        (["--column", "a", "--models", "ARX"], "Unknown model 'ARX'"),
        (["--column", "a", "--models", "SARIMA"], "quarterly or monthly"),
        (["--column", "a", "--horizon", "100"], "at most"),
        (["--column", "a", "--start", "1985"], "too short"),
        (["--column", "a", "--end", "soon"], "not a period"),
    ],
)
def test_bad_input(levels, tmp_path, capsys, arguments, message):
    pd.DataFrame({"a": levels, "b": levels.mask(levels.index == "1900")}).to_csv(
        tmp_path / "in.csv"
    )
    assert command(tmp_path / "in.csv", tmp_path, *arguments) == 1
    assert message in capsys.readouterr().err
