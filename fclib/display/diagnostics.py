"""Figures that judge forecasts, and a replication."""

import math
from typing import Literal

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, Normalize

from fclib.arguments import check_count, check_option
from fclib.display.figures import Colours, legend, panels, positions, whole_ticks
from fclib.display.style import COLOURS, GREY, INK, MARKERS, WIDTH, palette

DIVERGING = {"min": "RdBu_r", "max": "RdBu"}  # blue is always the better side


def pit_counts(pits: pd.DataFrame, bins: int = 10) -> pd.DataFrame:
    """How many of each column's PITs fall in each ``bin``, from 1 up.

    >>> pit_counts(pd.DataFrame({"AR": [0.1, 0.6, 1.0]}), bins=2)["AR"].tolist()
    [1, 2]
    """
    counts = pits.apply(lambda values: np.histogram(values.dropna(), bins, range=(0, 1))[0])
    return counts.set_axis(pd.RangeIndex(1, bins + 1, name="bin"))


def pit_histograms(
    pits: pd.DataFrame, *, colours: Colours = None, bins: int = 10, counted: bool = False
) -> list[Axes]:
    """A histogram of each column. For independent uniforms, the grey band holds 95% of bars.

    With ``counted``, the table is one of :func:`pit_counts`.

    >>> len(pit_histograms(pd.DataFrame({"AR": [0.1, 0.6], "SETAR": [0.4, 0.5]})))
    2
    """
    colours = colours or palette(pits)
    rows = math.ceil(pits.shape[1] / 5)
    axes = panels(
        pits, columns=math.ceil(pits.shape[1] / rows), height=1.9, xlabel="PIT", ylabel="density"
    )
    counts = pits if counted else pit_counts(pits, bins)
    bins = len(counts)
    for name, ax in axes.items():
        margin = 1.96 * np.sqrt((bins - 1) / counts[name].sum())
        heights = bins * counts[name] / counts[name].sum()
        ax.bar((np.arange(bins) + 0.5) / bins, heights, 0.9 / bins, color=colours[name])
        ax.axhspan(max(0, 1 - margin), 1 + margin, color=GREY, alpha=0.25, linewidth=0, zorder=0)
        ax.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        ax.grid(visible=False)
    return list(axes.values())


def correlogram(correlations: pd.Series, observations: int, ax: Axes | None = None) -> Axes:
    """A bar for each lag's correlation. For white noise, the grey band holds about 95% of bars.

    >>> ax = correlogram(pd.Series({1: 0.5, 2: -0.1}), observations=100)
    >>> [float(bar.get_height()) for bar in ax.containers[0]]
    [0.5, -0.1]
    """
    check_count("observations", observations, 1)
    ax = ax or plt.subplots()[1]
    margin = 1.96 / np.sqrt(observations)
    ax.axhspan(-margin, margin, color=GREY, alpha=0.25, linewidth=0, zorder=0)
    ax.bar(correlations.index, correlations, 0.6, color=COLOURS[0])
    whole_ticks(ax)
    ax.set_xlabel("lag")
    return ax


def timeline(events: pd.DataFrame, ax: Axes | None = None, *, colours: Colours = None) -> Axes:
    """A row for each column, with a mark in each period in which it is true.

    >>> ax = timeline(pd.DataFrame({"misses": [True, False, True]}, [1990, 1991, 1992]))
    """
    ax = ax or plt.subplots(figsize=(WIDTH, 0.8 + 0.3 * events.shape[1]))[1]
    colours, x = colours or palette(events), positions(events.index)
    for row, (name, happened) in enumerate(events.items()):
        ax.vlines(
            x[happened.to_numpy(dtype=bool)], row - 0.35, row + 0.35, colours[name], linewidth=2.5
        )
    ax.set_yticks(range(events.shape[1]), events.columns)
    ax.set(xlim=(x[0] - 1, x[-1] + 1), ylim=(events.shape[1] - 0.5, -0.5))
    return ax


def heatmap(
    values: pd.DataFrame,
    ax: Axes | None = None,
    *,
    centre: float | None = None,
    limit: float | None = None,
    decimals: int = 0,
    best: Literal["min", "max"] = "min",
    below: float | None = None,
    **labels: str,
) -> Axes:
    """Draw a table with shaded cells: darker for larger, or blue below ``centre`` and red above.

    ``limit`` is the value, or the distance from ``centre``, that gets the darkest shade.
    Where more is better, ``best="max"`` puts blue above ``centre``. With ``below``, only the
    cells under it are shaded, such as p-values under 0.05.

    >>> ax = heatmap(pd.DataFrame([[0.9, 1.2]]), centre=1, decimals=1)
    >>> [cell.get_text() for cell in ax.texts]
    ['0.9', '1.2']
    """
    check_option("best", best, DIVERGING)
    ax = ax or plt.subplots(figsize=(WIDTH, 1.0 + 0.32 * len(values)))[1]
    cells = values.to_numpy(dtype=float)
    norm = (
        Normalize(0, limit or max(np.nanmax(cells), 1))
        if centre is None
        else CenteredNorm(centre, limit)
    )
    image = ax.imshow(cells, "Blues" if centre is None else DIVERGING[best], norm, aspect="auto")
    if below is not None:
        image.set(data=np.where(np.isnan(cells), np.nan, cells < below), cmap="Reds")
        image.set_norm(Normalize(0, 2.5))
    dark = (
        image.to_rgba(cells if below is None else 1.0 * (cells < below))[..., :3] @ [0.3, 0.6, 0.1]
        < 0.5
    )
    for row, column in np.argwhere(~np.isnan(cells)):
        ink = "white" if dark[row, column] else INK
        label = f"{cells[row, column]:z.{decimals}f}"
        ax.text(column, row, label, ha="center", va="center", color=ink, fontsize=9)
    ax.set_xticks(range(values.shape[1]), values.columns, fontsize=9)
    ax.set_yticks(range(len(values)), values.index)
    ax.tick_params(length=0)
    ax.grid(visible=False)
    ax.spines[:].set_visible(False)
    ax.set(**labels)
    return ax


def agreement(comparison: pd.DataFrame, ax: Axes | None = None, *, colours: Colours = None) -> Axes:
    """Plot ``ours`` against ``printed``, by ``model``. Points on the diagonal agree.

    >>> cells = pd.DataFrame({"model": "AR", "ours": [1.0, 2.1], "printed": [1.1, 2.0]})
    >>> agreement(cells).get_xlabel()
    'printed'
    """
    ax = ax or plt.subplots(figsize=(5, 4.2))[1]
    both = comparison.dropna(subset=["ours", "printed"])
    colours = colours or palette(both["model"].unique())
    for (name, colour), marker in zip(colours.items(), MARKERS, strict=False):
        cells = both[both["model"] == name]
        if len(cells):
            ax.scatter(
                cells["printed"],
                cells["ours"],
                20,
                colour,
                marker=marker,
                alpha=0.75,
                label=name,
                linewidths=0,
            )
    ends = [both[["ours", "printed"]].min(axis=None), both[["ours", "printed"]].max(axis=None)]
    ax.plot(ends, ends, color=GREY, linewidth=0.8, zorder=0)
    ax.set(xlabel="printed", ylabel="ours")
    legend(ax)
    return ax
