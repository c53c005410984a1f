"""Figures of series and forecasts."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fclib.display.style import COLOURS, GREY, INK, MARKERS, WIDTH, palette

Colours = Mapping[Any, str] | None


def panels(
    names: Iterable[Hashable],
    *,
    columns: int = 3,
    height: float = 2.4,
    xlabel: str = "",
    ylabel: str = "",
    sharey: bool | Literal["row"] = True,
) -> dict[Hashable, Axes]:
    """A figure of small panels, titled and returned by name. ``height`` is in inches a row.

    >>> list(panels(["DEU", "USA"]))
    ['DEU', 'USA']
    """
    titles = list(names)
    columns = min(columns, len(titles))
    rows = math.ceil(len(titles) / columns)
    figure, grid = plt.subplots(
        rows, columns, figsize=(WIDTH, height * rows + 0.5), sharey=sharey, squeeze=False
    )
    for ax in grid.flat[len(titles) :]:
        ax.remove()
    if xlabel:
        figure.supxlabel(xlabel)
    if ylabel:
        figure.supylabel(ylabel)
    for title, ax in zip(titles, grid.flat, strict=False):
        ax.set_title(str(title))
    return dict(zip(titles, grid.flat, strict=False))


def lines(
    data: pd.DataFrame | pd.Series,
    ax: Axes | None = None,
    *,
    colours: Colours = None,
    reference: float | None = None,
    **labels: str,
) -> Axes:
    """Draw each column against the index, with one legend for the figure.

    ``reference`` adds a level line, and ``labels`` are ``title``, ``xlabel`` and ``ylabel``. A
    single series, or a column that ``colours`` lacks, is drawn in black.

    >>> lines(pd.DataFrame({"AR": [1, 2], "SETAR": [2, 1]}), ylabel="RMSE").get_ylabel()
    'RMSE'
    """
    ax = ax or plt.subplots()[1]
    frame = data.to_frame("_unnamed") if isinstance(data, pd.Series) else data
    colours = colours or ({} if isinstance(data, pd.Series) else palette(frame))
    markers = dict(zip(colours, MARKERS, strict=False)) if len(frame) <= 12 else {}
    if reference is not None:
        ax.axhline(reference, color=GREY, linewidth=0.8)
    for name, values in frame.items():
        ax.plot(
            positions(frame.index),
            values.to_numpy(dtype=float),
            label=name,
            color=colours.get(name, INK),
            marker=markers.get(name),
            linewidth=0.9 if len(frame) > 150 else None,
        )
    if pd.api.types.is_integer_dtype(frame.index) or isinstance(frame.index, pd.PeriodIndex):
        whole_ticks(ax)
    ax.set(**labels)
    legend(ax)
    return ax


def fan_chart(
    history: pd.Series,
    mean: pd.Series,
    bands: Mapping[float, pd.DataFrame],
    ax: Axes | None = None,
    *,
    colour: str | None = None,
) -> Axes:
    """Draw a series, its point forecasts, and a band (``lower``, ``upper``) for each coverage.

    >>> mean = pd.Series([3.0, 4.0], index=[2, 3])
    >>> band = pd.DataFrame({"lower": mean - 1, "upper": mean + 1})
    >>> ax = fan_chart(pd.Series([1.0, 2.0]), mean, {0.9: band})
    """
    ax = lines(history, ax)
    colour, last = colour or COLOURS[0], history.iloc[-1]
    x = np.r_[positions(history.index)[-1], positions(mean.index)]
    for bounds in bands.values():
        lower, upper = np.r_[last, bounds["lower"]], np.r_[last, bounds["upper"]]
        ax.fill_between(x, lower, upper, color=colour, alpha=0.2, linewidth=0)
    ax.plot(x, np.r_[last, mean], color=colour)
    return ax


def dots(values: pd.Series, ax: Axes) -> Axes:
    """Add a series as black dots, such as the outcomes in a fan chart.

    >>> ax = dots(pd.Series([2.5, 2.9]), lines(pd.Series([2, 3])))
    """
    ax.plot(positions(values.index), values.to_numpy(), ".", color=INK)
    return ax


def band(lower: pd.Series, upper: pd.Series, ax: Axes, *, colour: str = COLOURS[0]) -> Axes:
    """Fill the space between two series, such as the bounds of an interval over time.

    >>> mean = pd.Series([2, 3])
    >>> ax = band(mean - 1, mean + 1, lines(mean))
    """
    ax.fill_between(positions(lower.index), lower, upper, color=colour, alpha=0.35, linewidth=0)
    return ax


def shade(weight: pd.Series, ax: Axes, *, colour: str = COLOURS[1]) -> Axes:
    """Shade the background of a time plot, to a height given by a weight between 0 and 1.

    >>> ax = shade(pd.Series([0, 1, 0]), lines(pd.Series([2, -1, 3])))
    """
    ax.fill_between(
        positions(weight.index),
        weight.to_numpy(dtype=float),
        transform=ax.get_xaxis_transform(),
        step="mid",
        color=colour,
        alpha=0.3,
        linewidth=0,
    )
    return ax


def positions(index: pd.Index) -> np.ndarray:
    """Where labels go on an axis: periods as years and fractions of a year."""
    if not isinstance(index, pd.PeriodIndex):
        return index.to_numpy()
    start = index.asfreq("D", "start")
    return np.asarray(start.year + (start.day_of_year - 1) / 365.25)


def whole_ticks(ax: Axes) -> None:
    ax.xaxis.set_major_locator(
        MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
    )
    ax.ticklabel_format(axis="x", useOffset=False)


def legend(ax: Axes) -> None:
    """Put one legend above the figure, for the labels in all of its panels."""
    figure = ax.figure
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
    figure.legends.clear()
    if len(entries) > 1:
        columns = len(entries) if len(entries) <= 6 else math.ceil(len(entries) / 2)
        figure.legend(entries.values(), entries.keys(), loc="outside upper right", ncols=columns)
