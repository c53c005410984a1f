"""A table drawn twice on one scale: our cells, and the printed ones.

The input has a row per cell, with its labels and the columns ``ours`` and ``printed``. If the
print has none of the cells, only ours are drawn.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fclib.display.diagnostics import heatmap
from fclib.display.figures import Colours, lines, panels

SOURCES = ["ours", "printed"]
Labels = str | list[str]


def paired_heatmaps(
    cells: pd.DataFrame,
    rows: Labels,
    columns: str = "model",
    *,
    by: str | None = None,
    how: str = "sum",
    **options: Any,
) -> list[Axes]:
    """Two heat maps, or two for each value of ``by``. ``how`` joins the cells that share a place.

    ``options`` are those of :func:`heatmap`.

    >>> cells = pd.DataFrame({"series": "USA", "model": ["AR", "TS"], "ours": 1, "printed": 2})
    >>> [ax.texts[0].get_text() for ax in paired_heatmaps(cells, "series")]
    ['1', '2']
    """
    pairs = dict(_pairs(cells, rows, columns, by, how))
    size = max(len(table) for table in pairs.values())
    axes = panels(pairs, columns=2, height=0.55 + 0.23 * size, sharey=False)
    values = np.concatenate([table.to_numpy().ravel() for table in pairs.values()])
    options.setdefault("limit", np.nanmax(np.abs(values - (options.get("centre") or 0))) or 1)
    for title, table in pairs.items():
        table.index = [" ".join(map(str, np.atleast_1d(label))) for label in table.index]
        ax = heatmap(table, axes[title], **options)
        ax.tick_params(axis="y", labelsize=9, labelleft=title.lower().endswith("ours"))
        if sum(len(str(label)) for label in table) > 33:
            ax.set_xticks(ax.get_xticks(), table.columns, rotation=35, ha="right")
    return _two_for_each(axes)


def paired_lines(
    cells: pd.DataFrame,
    *,
    by: str | None = None,
    colours: Colours = None,
    reference: float | None = None,
    **layout: Any,
) -> list[Axes]:
    """Each ``model``'s mean against the ``horizon``, in two panels or two for each value of ``by``.

    ``layout`` is as for :func:`panels`.

    >>> cells = pd.DataFrame({"horizon": [1, 2], "model": "AR", "ours": 1.0, "printed": 2.0})
    >>> len(paired_lines(cells, ylabel="RMSE"))
    2
    """
    pairs = dict(_pairs(cells, "horizon", "model", by, "mean"))
    layout = {"columns": 2, "sharey": "row", **layout}
    axes = panels(pairs, **layout)
    for title, table in pairs.items():
        lines(table.sort_index(), axes[title], colours=colours, reference=reference)
    return _two_for_each(axes)


def _two_for_each(axes: dict[Any, Axes]) -> list[Axes]:
    """Callers unpack pairs, so a printed panel that was not drawn is a blank one off the figure."""
    if any(title.lower().endswith("printed") for title in axes):
        return list(axes.values())
    return [each for ax in axes.values() for each in (ax, Figure().add_subplot())]


def _pairs(
    cells: pd.DataFrame, rows: Labels, columns: str, by: str | None, how: str
) -> list[tuple[str, pd.DataFrame]]:
    keys, pairs = [*np.atleast_1d(rows).tolist(), columns], []
    for name, part in cells.groupby(by, sort=False) if by else [("", cells)]:
        groups = part.groupby(keys, sort=False)[SOURCES]
        joined = groups.agg(how).where(groups.count() > 0).astype(float)
        # A sum or a mean over other cells than ours would be a false comparison.
        unmatched = part["ours"].notna() & part["printed"].isna()
        joined["printed"] = joined["printed"].mask(unmatched.groupby([part[k] for k in keys]).any())
        down, across = joined.index.droplevel(columns).unique(), cells[columns].dropna().unique()
        across = down if set(down) == set(across) else across  # as for models and their rivals
        for source in SOURCES:
            label = f"h = {name}" if by == "horizon" else name
            title = f"{label}: {source}" if by else source.capitalize()
            table = joined[source].unstack(columns).reindex(index=down, columns=across)
            pairs.append((title, table))
    printed = any(table.notna().any(axis=None) for _, table in pairs[1::2])
    return pairs if printed else pairs[::2]
