"""The result of a backtest, and its usual summaries."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from fclib import evaluation
from fclib.arguments import check_option
from fclib.backtesting import storage
from fclib.markup import html_table
from fclib.reading.naming import position

KEYS = ["series", "model", "origin", "horizon", "target"]
# A model with a safeguard, such as dropping a collapsed start, counts its uses in `choices`.
COUNTS = [
    "crashed",
    "explosive_paths",
    "discarded_starts",
    "singular_orders",
    "autocorrelated",
    "edge_transitions",
]


def bound_columns(coverage: float) -> tuple[str, str]:
    return f"lower_{100 * coverage:g}", f"upper_{100 * coverage:g}"


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """What :func:`backtest` returns.

    Attributes
    ----------
    table
        A row per ``series``, ``model``, ``origin`` and ``horizon`` that has an outcome: its period
        ``target``, ``actual``, the forecast's ``mean``, ``error`` (actual less mean), ``pit``,
        ``crps``, ``log_score``, and bounds such as ``lower_90`` and ``upper_90``.
    fits
        A row per ``series``, ``model`` and ``origin``: whether the fit ``converged``, the reason
        for any ``failure``, the number of ``explosive_paths``, and the model's choices.

    Examples
    --------
    >>> import fclib
    >>> from fclib.models import RandomWalk
    >>> gdp = fclib.data.load("uk_gdp")
    >>> run = fclib.backtest(gdp, {"RW": RandomWalk()}, first_origin=1981, progress=False)
    >>> run.problems.loc["RW", ["fits", "failed"]].tolist()
    [10, 0]
    """

    table: pd.DataFrame
    fits: pd.DataFrame

    def wide(self, column: str) -> pd.DataFrame:
        """One column of ``table``, with a column per model and rows by series, horizon and target.

        So ``run.wide("error").loc["USA", 1]`` holds every model's one-step errors for one series.
        """
        check_option("column", column, self.table.columns.drop(KEYS))
        wide = self.table.pivot(
            index=["series", "horizon", "target"], columns="model", values=column
        )
        return wide[self.table["model"].unique()]

    def hits(self, coverage: float) -> pd.DataFrame:
        """Whether each outcome fell inside its interval, laid out as by :meth:`wide`."""
        lower, upper = bound_columns(coverage)
        if lower not in self.table:
            raise ValueError(f"No interval of coverage {coverage} was kept. Ask backtest for it.")
        actual = self.wide("actual")
        return (self.wide(lower) <= actual) & (actual <= self.wide(upper))

    def accuracy(self) -> pd.DataFrame:
        """RMSE, MAE, bias, mean CRPS and mean log score, by series, model and horizon."""
        return self.table.groupby(["series", "model", "horizon"], sort=False).agg(
            rmse=("error", evaluation.rmse),
            mae=("error", evaluation.mae),
            bias=("error", evaluation.bias),
            crps=("crps", "mean"),
            log_score=("log_score", "mean"),
        )

    def coverage(self, *coverages: float) -> pd.DataFrame:
        """The share of outcomes inside each interval, by per cent covered, series and horizon."""
        by = ["series", "horizon"]
        held = {round(100 * c): self.hits(c).groupby(by).mean() for c in coverages}
        return pd.concat(held, names=["coverage"])

    def without(self, first: Any, last: Any) -> "Backtest":
        """Leave out the forecasts that span any period from ``first`` to ``last``.

        ``fits`` stays whole, and later forecasts still come from fits that have seen the stretch.
        """
        targets = pd.Index(self.table["target"])
        start = targets[0] + position(targets, first, "first", "start")
        end = targets[0] + position(targets, last, "last", "end")
        if end < start:
            raise ValueError(f"last={last!r} is before first={first!r}.")
        clear = (self.table["target"] < start) | (self.table["origin"] >= end)
        return Backtest(self.table[clear].reset_index(drop=True), self.fits)

    @property
    def problems(self) -> pd.DataFrame:
        """Each model's fits, those that failed or did not converge, and uses of other rules."""
        failed = self.fits["failure"] != ""
        counts = {
            "fits": 1,
            "failed": failed,
            "not_converged": ~self.fits["converged"] & ~failed,
        } | {name: self.fits[name].fillna(0).astype(int) for name in COUNTS if name in self.fits}
        return pd.DataFrame(counts).groupby(self.fits["model"], sort=False).sum()

    def save(self, path: str | Path) -> None:
        """Write both tables to one file, whole or not at all. Its usual suffix is .json.gz."""
        storage.write(Path(path), self.table, self.fits)

    @classmethod
    def load(cls, path: str | Path) -> "Backtest":
        """Open a saved backtest. The file holds only data, and no code is run."""
        return cls(*storage.read(Path(path)))

    def __repr__(self) -> str:
        return f"{self._title()}\n{self.problems}"

    def _repr_html_(self) -> str:
        return html_table(self.problems, self._title())

    def _title(self) -> str:
        origins = self.fits["origin"]
        return (
            f"Backtest of {self.fits['series'].nunique()} series, origins {origins.min()} to "
            f"{origins.max()}, horizons 1 to {self.table['horizon'].max()}"
        )
