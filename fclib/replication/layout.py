"""Between a table as pandas computes it, a row per cell as it is stored, and the page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from pandas.io.formats.style import Styler

from fclib import display, evaluation
from fclib.backtesting import Backtest
from fclib.display.paired import SOURCES
from fclib.replication.store import SLICE_COLUMNS

PAGE_COLUMNS = 8  # of numbers, next to their labels
PAGE_ROWS = 20  # a longer table scrolls in a frame
LAST_YEARS, LEAST_IN_A_YEAR = 8, 4  # with fewer forecasts, an RMSE would give away their errors


def cells(values: pd.DataFrame, *, ranks: bool = False, **labels: Any) -> pd.DataFrame:
    """A row for each cell of a table: its labels, its ``value``, and with ``ranks`` its ``rank``.

    The rows and columns must have names. ``labels`` are further columns.

    >>> rmse = pd.DataFrame({"AR": [2.0], "TS": [1.5]}, [4])
    >>> cells(rmse.rename_axis(index="horizon", columns="model"), ranks=True, statistic="rmse")
       horizon model  value  rank statistic
    0        4    AR    2.0   2.0      rmse
    1        4    TS    1.5   1.0      rmse
    """
    if None in (*values.index.names, *values.columns.names):
        raise ValueError("Name the table's rows and columns first, with .rename_axis().")
    columns: dict[str, Any] = {"value": values} | (
        {"rank": evaluation.ranks(values)} if ranks else {}
    )
    stacked = pd.DataFrame(
        {name: table.stack(future_stack=True) for name, table in columns.items()}
    )
    return stacked.reset_index().assign(**labels)


def closeness(both: pd.DataFrame) -> dict[str, float]:
    """The ``cells`` that are both ours and printed, their ``median_gap`` and their ``correlation``.

    >>> closeness(pd.DataFrame({"ours": [1, 3, None], "printed": [2, 3, 5]}))["median_gap"]
    0.5
    """
    pairs = both[SOURCES].dropna()
    varied = (pairs.nunique() > 1).all()
    return {
        "cells": len(pairs),
        "median_gap": float((pairs["ours"] - pairs["printed"]).abs().median()),
        "correlation": float(pairs["ours"].corr(pairs["printed"])) if varied else np.nan,
    }


def agreement_table(
    rows: pd.DataFrame, both: Mapping[int, pd.DataFrame], titles: Mapping[int, str]
) -> Styler:
    """Show rows of :func:`closeness`, and the correlation within statistics."""
    shown = rows.drop(columns="table").rename(columns={"median_gap": "median gap"})
    shown["within"] = [_within_statistics(cells.dropna(subset=SOURCES)) for cells in both.values()]
    shown.index = pd.Index(f"{number}. {title}" for number, title in titles.items())
    styler = display.table(shown, "Our cells against the printed ones")
    return styler.format("{:.3f}", subset=["median gap"], na_rep="–")


def _within_statistics(both: pd.DataFrame) -> float:
    """The correlation of our cells with the printed ones, each statistic being standardised."""
    groups = both.groupby(both.get("statistic", np.zeros(len(both))))[SOURCES]
    standard = (both[SOURCES] - groups.transform("mean")) / groups.transform("std")
    return closeness(standard)["correlation"]


def paired_table(
    both: pd.DataFrame, name: str, title: str, across: str, decimals: int, wide: bool
) -> Styler:
    """Show our cells with the printed ones, or alone if the print has none of them."""
    title = title or ", ".join(both["statistic"].unique() if "statistic" in both else ["Values"])
    if across != "horizon" and "horizon" in both and both["horizon"].nunique() == 1:
        title += f"; horizon {both['horizon'].iloc[0]}"
    frame, caption, kinds = side_by_side(both, across, wide), f"{name}. {title}.", []
    if across == "model" and "rival" in both:
        caption += " Each column is a model, against the row's rival."
    axis = int(frame.columns.nlevels > 1)
    if both["printed"].isna().all():
        caption += " The paper has no cells that compare with these."
        labels = frame.axes[axis]
        frame = frame.xs("ours", axis, -1) if labels.nlevels > 1 else frame.loc[["ours"]]
    else:
        kinds.append("paired-columns" if axis else "paired-rows")
    if frame.isna().any(axis=None):
        caption += " A dash: no value."
    kinds += ["long"] * (len(frame) > PAGE_ROWS)
    styler = display.table(frame, caption, decimals=decimals)
    return styler.set_table_attributes(f'class="fclib beside {" ".join(kinds)}"')


def side_by_side(both: pd.DataFrame, across: str, wide: bool) -> pd.DataFrame:
    """Our cells to the left of the printed ones if that fits a page, and else above them."""
    both = both.fillna({"rival": "all"})
    if "series" in both:  # those of which we lack much come last
        lacking = both["ours"].isna().groupby(both["series"]).transform("mean") > 0.25
        both = both.loc[lacking.sort_values(kind="stable").index]
    varying = [key for key in both.columns[:-2] if key != across and both[key].nunique() > 1]
    pairs = both.set_index([*varying, across])[SOURCES].stack(future_stack=True)
    on_top = [-2, -1] if wide or 2 * both[across].nunique() <= PAGE_COLUMNS else [-2]
    on_left = [level for level in range(-pairs.index.nlevels, 0) if level not in on_top]
    if not on_left:
        return pairs.unstack(-2)[both[across].unique()]
    rows, columns = (pairs.index.droplevel(other).unique() for other in (on_top, on_left))
    return pairs.unstack(on_top).loc[rows, columns]


def one_origin(run: Backtest, series: Sequence[str]) -> pd.DataFrame:
    """The scores from the middle origin, of these series or else of the first."""
    rows = run.table[run.table["series"].isin(series or run.table["series"].head(1))]
    origins = rows["origin"].unique()
    return rows.loc[rows["origin"] == origins[len(origins) // 2], SLICE_COLUMNS]


def last_years(run: Backtest) -> pd.DataFrame:
    """Year by year, the one-step RMSE, and the coverage and width of the 90% interval."""
    rows = run.table[run.table["horizon"] == 1]
    measures = pd.DataFrame(
        {
            "rmse": rows["error"] ** 2,
            "held_90": rows["actual"].between(rows["lower_90"], rows["upper_90"]),
            "width_90": rows["upper_90"] - rows["lower_90"],
        }
    )
    groups = measures.groupby(
        [rows["series"], rows["model"], rows["target"].dt.year.rename("year")], sort=False
    )
    means = groups.mean()[groups.size() >= LEAST_IN_A_YEAR].reset_index()
    means["rmse"] = np.sqrt(means["rmse"])
    return means[means["year"] > means["year"].max() - LAST_YEARS]
