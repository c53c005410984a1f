"""A contest as one web page that needs no other file."""

import base64
import io
from pathlib import Path

import jinja2
import matplotlib.pyplot as plt
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes

from fclib import display
from fclib.backtesting import Backtest


def render(
    levels: pd.Series,
    run: Backtest,
    scores: pd.DataFrame,
    forecasts: pd.DataFrame,
    ranking: pd.DataFrame,
    description: list[str],
) -> str:
    names, best = list(ranking["model"]), ranking["model"].iloc[0]
    by_horizon = scores.pivot(index="horizon", columns="model")
    rmse, colours = by_horizon["rmse"][names], display.palette(scores["model"].unique())
    coming = forecasts[forecasts["model"] == best].set_index("period")
    bands = {
        int(c) / 100: coming[[f"lower_{c}", f"upper_{c}"]].set_axis(["lower", "upper"], axis=1)
        for c in coming.filter(like="lower_").columns.str.removeprefix("lower_")
    }
    shown = rmse.index[:: max(1, len(rmse) // 12)]
    with plt.rc_context({"text.parse_math": False}), plt.ioff():
        display.use_style()
        figures = {
            "data": display.lines(levels, ylabel="the series' own units"),
            "accuracy": display.lines(
                rmse.div(rmse.min(axis=1), axis=0),
                colours=colours,
                xlabel="steps ahead",
                ylabel="RMSE relative to the best",
            ),
            "confidence": display.heatmap(
                by_horizon["mcs_pvalue"].loc[shown, names].T,
                limit=1,
                decimals=2,
                xlabel="steps ahead",
            ),
            "coverage": display.lines(
                100 * by_horizon["coverage_90"][names],
                colours=colours,
                reference=90,
                xlabel="steps ahead",
                ylabel="inside the 90% interval, per cent",
            ),
            "pits": display.pit_histograms(
                run.wide("pit").xs(1, level="horizon")[names], colours=colours, bins=5
            )[0],
            "fan": display.fan_chart(
                levels.iloc[-max(4 * len(coming), 20) :],
                coming["median"],
                bands,
                colour=colours[best],
            ),
        }
        images = {name: _image(ax) for name, ax in figures.items()}
    digits = 2 if coming["median"].abs().max() >= 1 else 5
    tables = {
        "ranking": display.table(ranking.set_index("model"), decimals=3),
        "problems": display.table(run.problems.T),
        "coming": display.table(
            coming[["lower_90", "median", "mean", "upper_90"]], decimals=digits
        ),
    }
    template = jinja2.Template(
        Path(__file__).with_name("report.html").read_text("utf-8"), autoescape=True
    )
    return template.render(
        name=levels.name,
        best=best,
        description=description,
        note=coming["note"].iloc[0],
        images=images,
        tables={name: Markup(table.to_html()) for name, table in tables.items()},
    )


def _image(ax: Axes) -> str:
    figure, buffer = ax.get_figure(root=True), io.BytesIO()
    assert figure is not None
    figure.savefig(buffer, format="png", metadata={"Software": None})
    plt.close(figure)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
