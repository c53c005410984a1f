"""The result of a contest, and its files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fclib.backtesting import Backtest
from fclib.comparison.report import render
from fclib.files import write_atomically

COVERAGE = (0.5, 0.75, 0.9)
FREQUENCY_NAMES = {"M": "monthly", "Q": "quarterly", "Y": "annual"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What :func:`compare` returns.

    Attributes
    ----------
    levels
        The series.
    run
        The backtest, on 100 times its log if logs were taken.
    scores
        A row per ``model`` and ``horizon``, with ``rmse``, ``mae``, ``bias``, ``crps``, the share
        of outcomes inside each interval (``coverage_50``, ``coverage_75``, ``coverage_90``), and
        the p-value for the model confidence set on squared errors (``mcs_pvalue``).
    forecasts
        A row per ``model`` and future ``period``, with the ``mean``, the ``median`` and the bounds
        of the intervals, in the series' own units.
    notes
        What was decided about the series, in words.

    Examples
    --------
    >>> import fclib
    >>> result = fclib.compare(fclib.data.load("uk_gdp"), ["AR", "TrendAR"], progress=False)
    >>> result.ranking()["model"].tolist()
    ['AR', 'TrendAR']
    """

    levels: pd.Series
    run: Backtest
    scores: pd.DataFrame
    forecasts: pd.DataFrame
    notes: tuple[str, ...]

    def ranking(self) -> pd.DataFrame:
        """The models from best to worst, by RMSE relative to the best at each horizon."""
        by_horizon = self.scores.pivot(index="horizon", columns="model")
        rmse, crps = by_horizon["rmse"], by_horizon["crps"]
        table = {
            "relative RMSE": rmse.div(rmse.min(axis=1), axis=0).mean(),
            "relative CRPS": crps.div(crps.min(axis=1), axis=0).mean(),
            "one-step RMSE": rmse.loc[1],
            "90% coverage": by_horizon["coverage_90"].mean(),
            "horizons in MCS": (by_horizon["mcs_pvalue"] > 0.1).sum(),
            "failed fits": self.run.problems["failed"],
        }
        ranked = (
            pd.DataFrame(table).sort_values("relative RMSE", kind="stable").rename_axis("model")
        )
        return ranked.reset_index().set_axis(np.arange(1, len(ranked) + 1)).rename_axis("rank")

    def save(self, folder: str | Path) -> None:
        """Write ``scores.csv``, ``forecasts.csv`` and a self-contained ``report.html``."""
        report = render(
            self.levels, self.run, self.scores, self.forecasts, self.ranking(), self._description()
        )
        files = {
            "scores.csv": _csv(self.scores),
            "forecasts.csv": _csv(self.forecasts),
            "report.html": report,
        }
        for name, text in files.items():
            write_atomically(Path(folder, name), text.encode())

    def _description(self) -> list[str]:
        index, origins = self.levels.index, self.run.fits["origin"]
        kind = FREQUENCY_NAMES.get(getattr(index, "freqstr", " ")[0], "consecutive")
        return [
            f"{len(index)} {kind} observations, {index[0]} to {index[-1]}.",
            *self.notes,
            f"Forecasts are for 1 to {self.scores['horizon'].max()} steps ahead, from "
            f"{origins.nunique()} origins, {origins.min()} to {origins.max()}.",
        ]

    def __repr__(self) -> str:
        table = self.ranking().reset_index().to_string(index=False, float_format="{:.3f}".format)
        return "\n".join([f"Series {self.levels.name!r}", *self._description(), "", table])


def _csv(table: pd.DataFrame) -> str:
    def as_text(cell: Any) -> Any:
        """A spreadsheet would take these for formulas."""
        return (
            f"'{cell}"
            if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
            else cell
        )

    return table.map(as_text).to_csv(index=False, lineterminator="\n")
