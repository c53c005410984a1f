import matplotlib.pyplot as plt
import pandas as pd
import pytest
from pytest import approx

from fclib import display, models


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_a_table_is_reproducible_and_shows_markup_as_text():
    frame = pd.DataFrame({"<b>": [-0.001, None], "words": ["<i>", "x"]}, ["<u>", "b"])
    html = display.table(frame.rename_axis("<s>"), "<em>").to_html()
    assert html == display.table(frame.rename_axis("<s>"), "<em>").to_html()
    assert not any(tag in html for tag in ("<b>", "<i>", "<u>", "<s>", "<em>"))
    assert ">0.00<" in html and ">–<" in html


def test_the_best_of_each_group_is_bold():
    columns = pd.MultiIndex.from_product([["rmse", "mae"], ["A", "B"]])
    styler = display.table(pd.DataFrame([[1.0, 2, 9, 8]], columns=columns), best="min")
    assert [cell for cell, style in styler._compute().ctx.items() if style] == [(0, 0), (0, 3)]


def test_a_fan_chart_draws_the_forecasts_intervals(monthly):
    forecast = models.AR(1).fit(monthly).forecast(12, rng=1)
    widest = forecast.plot().collections[-1].get_paths()[0].vertices
    assert widest[:, 1].max() == forecast.interval(0.9)["upper"].max()
    assert widest[:, 0].max() == approx(2001 + 11 / 12, abs=0.01)


def test_a_model_keeps_its_colour_across_panels():
    colours, axes = display.palette("ABC"), display.panels(["all", "some"])
    display.lines(pd.DataFrame(1, [0, 1], list("ABC")), axes["all"], colours=colours)
    display.lines(pd.DataFrame(1, [0, 1], ["C"]), axes["some"], colours=colours)
    assert axes["some"].lines[0].get_color() == axes["all"].lines[2].get_color()
    (legend,) = plt.gcf().legends
    assert [text.get_text() for text in legend.texts] == list("ABC")


@pytest.mark.parametrize(("best", "bluer"), [("min", 0), ("max", 1)])
def test_blue_is_the_better_side_of_a_heatmap(best, bluer):
    (image,) = display.heatmap(pd.DataFrame([[-1, 1]]), centre=0, best=best).images
    red, _, blue, _ = image.to_rgba(image.get_array())[0].T
    assert (blue - red).argmax() == bluer


def test_paired_figures_put_each_cell_in_its_place():
    cells = pd.DataFrame(
        [("B", "A", 1, 1.0, 5.0), ("B", "A", 2, 2.0, 0.0), ("A", "B", 1, 4.0, None)],
        columns=["model", "rival", "horizon", "ours", "printed"],
    )
    ours, printed = display.paired_heatmaps(cells, "model", "rival")
    assert {t.get_position(): t.get_text() for t in ours.texts} == {(1, 0): "3", (0, 1): "4"}
    assert [t.get_text() for t in printed.texts] == ["5"]  # no value is not a zero
    assert ours.images[0].norm.vmax == printed.images[0].norm.vmax == 5
    ours, _ = display.paired_lines(cells)
    assert ours.lines[0].get_label() == "B" and list(ours.lines[0].get_ydata()) == [1, 2]
