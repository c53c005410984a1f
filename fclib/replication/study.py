"""One paper's replication, as its notebook sees it."""

import inspect
import json
import platform
from collections.abc import Callable, Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Markdown
from numpy.typing import ArrayLike
from pandas.io.formats.style import Styler

from fclib import data, display
from fclib.arguments import check_option
from fclib.backtesting import Backtest
from fclib.data.catalogue import checksum, location
from fclib.models import Model
from fclib.reading.reader import only_series
from fclib.replication import claims, recipes, store

Tables = Callable[[int | str], pd.DataFrame]
Rule = Callable[[Tables], Iterable[ArrayLike]]
PACKAGES = ("forecast-replications", "numpy", "scipy", "pandas", "numba")
PAGE_COLUMNS = 8  # of numbers, next to their labels


class Study:
    """Loads a chapter's data, keeps its tables, and sets them beside the paper's.

    Parameters
    ----------
    name
        The study, named as its notebook is.
    profile
        ``"quick"`` or ``"paper"``.
    settings
        Anything else that ``run.json`` should state, such as the seed.

    Examples
    --------
    >>> Study("uk_historical").printed(1).iloc[0].tolist()[:5]
    ['ip', '1759-1988', 'DS', np.int64(1), 'rmse']
    """

    def __init__(self, name: str, profile: str = "quick", **settings: Any) -> None:
        if not store.recording(name):  # a first recording makes a new study known
            check_option("study", name, store.studies())
        check_option("profile", profile, ("quick", "paper"))
        self.name, self.profile, self.settings = name, profile, settings
        self._checksums: dict[str, str] = {}
        self._missing: list[str] = []
        self._rules: dict[str, Rule] = {}

    def has(self, *panels: str) -> bool:
        """Whether all these panels are present. :meth:`notice` reports those that are not."""
        missing = [panel for panel in panels if not data.available(panel)]
        if missing and store.recording(self.name):
            raise FileNotFoundError(
                f"Recording needs the panel {missing[0]}. Run `fclib data download`."
            )
        self._missing += [panel for panel in missing if panel not in self._missing]
        return not missing

    def load(self, name: str) -> pd.DataFrame:
        """Load a data set, and note its checksum."""
        levels = data.load(name)
        self._checksums[name] = checksum(location(name))
        return levels

    def read_panel(self, path: str | Path, **options: Any) -> pd.DataFrame:
        """Read a reader's own indexes, with the options of :func:`fclib.data.read`."""
        levels = data.read(path, **options)
        if (levels <= 0).any(axis=None):
            raise ValueError(f"{path} has values of zero or less, and the study takes logs.")
        self._checksums[Path(path).name] = checksum(Path(path).expanduser())
        return levels

    def read(self, path: str | Path, **options: Any) -> pd.Series:
        """Likewise, for a study of one series."""
        return only_series(self.read_panel(path, **options))

    def select(self, panel: pd.DataFrame, countries: str | Iterable[str]) -> list[str]:
        """Check and note the countries, given as a list of codes or as text like ``"FRA,ITA"``."""
        codes = countries.split(",") if isinstance(countries, str) else countries
        chosen = list(dict.fromkeys(code.strip() for code in codes))
        for code in chosen:
            check_option("country", code, panel.columns)
        self.settings["countries"] = chosen
        return chosen

    def notice(self, scope: str) -> Markdown:
        """Tell the reader which edition the page is. ``scope`` says what this run covers."""
        lines = [f"**This run** is at the `{self.profile}` profile: {scope}"]
        if self._missing:
            *others, last = (f"`{panel}`" for panel in self._missing)
            names = f"{', '.join(others)} and {last}" if others else last
            lines.append(
                f"**It uses the sample data**, which are real but few, for want of {names}. "
                "To get the full data, run `fclib data download`."
            )
        lines.append("The closing results are from a recorded run at full size, in every edition.")
        return Markdown("> " + "\n>\n> ".join(lines))

    def keep(self, table: int | str, rows: pd.DataFrame) -> None:
        """Leave a table in the output folder of ``fclib run``, if there is one.

        A number is that of a printed table, whose columns ``rows`` must have. A name is for any
        further statistics.
        """
        if isinstance(table, int):
            rows = store.like_printed(rows, self.printed(table))
        folder = store.out_folder()
        if folder is None:
            return
        store.write(folder, table, rows)
        run = {
            "format": store.FORMAT,
            "study": self.name,
            "profile": self.profile,
            "settings": self.settings,
            "data": self._checksums,
            "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        }
        (folder / "run.json").write_text(json.dumps(run, indent=2, default=str) + "\n")

    def keep_models(self, models: Mapping[str, Model]) -> None:
        """Leave the models' settings there too, so that :meth:`models` can give them again."""
        if folder := store.out_folder():
            recipes.write(folder, models)

    def keep_slice(self, *runs: Backtest) -> None:
        """Keep one origin's scores from each of a notebook's first backtests, in their order.

        ``make check-records`` computes them again, to see that the recording is not stale.
        """
        slices = []
        for number, run in enumerate(runs):
            rows = run.table[run.table["series"] == run.table["series"].iloc[0]]
            origins = rows["origin"].unique()
            rows = rows[rows["origin"] == origins[len(origins) // 2]]
            slices.append(rows[store.SLICE_COLUMNS].assign(backtest=number))
        self.keep("slice", pd.concat(slices))

    def models(self, **changes: Any) -> dict[str, Model]:
        """The models of the recorded run, by name. Each takes those ``changes`` that apply to it.

        >>> Study("uk_historical").models(fixed_slope=True)["LLT"]
        LocalLinearTrend(fixed_slope=True)
        """
        return recipes.read(store.RECORDED / self.name, changes)

    def printed(self, table: int | str) -> pd.DataFrame:
        """A table of the paper, a row per cell."""
        return store.read(store.PRINTED / self.name, table)

    def recorded(self, table: int | str) -> pd.DataFrame:
        """A table of the recorded replication, a row per cell."""
        fresh = store.out_folder() if store.recording(self.name) else None
        return store.read(fresh or store.RECORDED / self.name, table)

    def compare(self, table: int) -> pd.DataFrame:
        """Every cell that is recorded or printed: its keys, then ``ours`` and ``printed``."""
        ours, printed = self.recorded(table), self.printed(table)
        key, value = store.keys(printed), "value" if "value" in printed else "p_value"
        return (
            ours[key]
            .assign(ours=ours[value])
            .merge(printed[key].assign(printed=printed[value]), how="left", on=key)
        )

    def beside(self, table: int, across: str = "model", *, decimals: int = 2) -> Styler:
        """Show a whole table, our cells with the printed ones, with ``across`` as the columns.

        Ours stand to the left of theirs if that fits a page, and else above them.
        """
        cells = self.compare(table).fillna({"rival": "all"})
        varying = [key for key in cells.columns[:-2] if key != across and cells[key].nunique() > 1]
        pairs = cells.set_index([*varying, across])[["ours", "printed"]].stack()
        on_top = [-2, -1] if 2 * cells[across].nunique() <= PAGE_COLUMNS else [-2]
        on_left = [level for level in range(-pairs.index.nlevels, 0) if level not in on_top]
        rows, columns = (pairs.index.droplevel(other).unique() for other in (on_top, on_left))
        wide = pairs.unstack(on_top).loc[rows, columns]
        fixed = "horizon" in cells and "horizon" not in (*varying, across)
        ahead = f"; horizon {cells['horizon'].iloc[0]}" if fixed else ""
        caption = (
            f"Table {table}: {', '.join(cells['statistic'].unique())}{ahead}. A dash: no value."
        )
        return display.table(wide, caption, decimals=decimals)

    def claim(self, statement: str) -> Callable[[Rule], Rule]:
        """Decorate the rule for one of the paper's claims.

        The rule takes a function that returns tables by number or name, and yields conditions for
        :func:`judge`. Its docstring states it in words.
        """

        def register(rule: Rule) -> Rule:
            self._rules[statement] = rule
            return rule

        return register

    def verdicts(self) -> pd.DataFrame:
        """Apply each rule to the recorded tables and, as a check on it, to the printed ones."""
        rows = []
        for statement, rule in self._rules.items():
            try:
                on_printed = claims.judge(*rule(self.printed))["verdict"]
            except FileNotFoundError:
                on_printed = "not tabulated"
            rows.append(
                {
                    "claim": statement,
                    "rule": " ".join((inspect.getdoc(rule) or "").split()),
                    **claims.judge(*rule(self.recorded)),
                    "on their tables": on_printed,
                }
            )
        verdicts = pd.DataFrame(rows)
        if store.recording(self.name):
            self.keep("verdicts", verdicts)
        return verdicts.set_index("claim")
