"""Between a table as pandas computes it, a row per cell as it is stored, and the page."""

from typing import Any

import numpy as np
import pandas as pd

from fclib import evaluation
from fclib.backtesting import Backtest
from fclib.display.paired import SOURCES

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


def within_statistics(both: pd.DataFrame) -> float:
    """The correlation of our cells with the printed ones, each statistic being standardised."""
    groups = both.groupby("statistic")[SOURCES]
    standard = (both[SOURCES] - groups.transform("mean")) / groups.transform("std")
    return closeness(standard)["correlation"]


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
