"""A contest as one web page that needs no other file."""

import base64
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2
import matplotlib.pyplot as plt
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes

from fclib import display
from fclib.backtesting import Backtest
from fclib.backtesting.result import bound_columns
from fclib.comparison.scoring import COVERAGE, relative
from fclib.comparison.wording import decimals

MOST_DRAWN = 4  # models in one figure: a legend of more may not fit


def render(
    levels: pd.Series,
    run: Backtest,
    scores: pd.DataFrame,
    coming: pd.DataFrame,
    ranking: pd.DataFrame,
    words: Mapping[str, Sequence[str]],
) -> str:
    """``coming`` is the recommended forecast, by period."""
    recommended, names = coming["model"].iloc[0], list(ranking["model"])
    drawn = list(dict.fromkeys([recommended, *names]))[:MOST_DRAWN]
    bands = {
        c: coming[list(bound_columns(c))].set_axis(["lower", "upper"], axis=1) for c in COVERAGE
    }
    with plt.rc_context({"text.parse_math": False}), plt.ioff():
        display.use_style()
        recent = levels.iloc[-max(4 * len(coming), 20) :]
        figures = {
            "fan": display.fan_chart(recent, coming["median"], bands),
            "data": display.lines(levels, ylabel="the series' own units"),
        }
        if scores["mcs_pvalue"].notna().any():  # else there are too few outcomes to show
            figures |= _record(run, scores, names, drawn)
        images = {name: image(ax) for name, ax in figures.items()}
    headings = {"lower_90": "low (5%)", "median": "forecast", "upper_90": "high (95%)"}
    tables = {
        "ranking": display.table(ranking.set_index("model"), decimals=3),
        "problems": display.table(_trouble(run)),
        "coming": display.table(
            coming[list(headings)].rename(columns=headings), decimals=max(decimals(coming), 0)
        ),
    }
    return template("report.html").render(
        name=levels.name,
        recommended=recommended,
        some_drawn=len(drawn) < len(names),
        troubled=len(_trouble(run)),
        images=images,
        tables={name: Markup(table.to_html()) for name, table in tables.items()},
        **words,
    )


def _record(
    run: Backtest, scores: pd.DataFrame, names: list[str], drawn: list[str]
) -> dict[str, Axes]:
    """The figures of the backtest."""
    by_horizon, colours = scores.pivot(index="horizon", columns="model"), display.palette(drawn)
    pvalues = by_horizon["mcs_pvalue"][names].iloc[:: max(1, len(by_horizon) // 12)]
    return {
        "accuracy": display.lines(
            relative(by_horizon["rmse"])[drawn],
            colours=colours,
            xlabel="steps ahead",
            ylabel="RMSE relative to the best",
        ),
        "confidence": display.heatmap(pvalues.T, limit=1, decimals=2, xlabel="steps ahead"),
        "coverage": display.lines(
            100 * by_horizon["coverage_90"][drawn],
            colours=colours,
            reference=90,
            xlabel="steps ahead",
            ylabel="inside the 90% interval, per cent",
        ),
        "pits": display.pit_histograms(
            run.wide("pit").xs(1, level="horizon")[drawn], colours=colours, bins=5
        )[0],
    }


def _trouble(run: Backtest) -> pd.DataFrame:
    """The models that met trouble, and the kinds that they met."""
    counts = run.problems
    met = counts.drop(columns="fits").any(axis=1)
    return counts.loc[met, counts.any()].rename(columns=lambda name: name.replace("_", " "))


def template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).parent, encoding="utf-8")
    return jinja2.Environment(loader=loader, autoescape=True).get_template(name)


def image(ax: Axes) -> str:
    figure, buffer = ax.get_figure(root=True), io.BytesIO()
    assert figure is not None
    figure.savefig(buffer, format="png", metadata={"Software": None})
    plt.close(figure)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
