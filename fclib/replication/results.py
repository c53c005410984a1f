"""A study's tables: this run's, the recorded ones, and the printed ones."""

import json
import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from typing import Any

import pandas as pd
from pandas.io.formats.style import Styler

from fclib import display
from fclib.arguments import check_option
from fclib.backtesting import Backtest
from fclib.display.paired import SOURCES
from fclib.models import Model
from fclib.replication import layout, recipes, store
from fclib.replication.sources import Sources

PACKAGES = ("forecast-replications", "numpy", "scipy", "pandas", "numba")


class Results(Sources):
    """The part of a :class:`Study` that keeps its tables, and sets them beside the paper's."""

    def __init__(
        self, name: str, profile: str, variant: str | None, own: bool, settings: dict[str, Any]
    ) -> None:
        self.variant = variant or None
        super().__init__(name, profile, settings, bool(own or variant))
        if variant:
            self.settings["variant"] = variant
        self._about: dict[str, Any] = {}
        self._made: dict[int | str, pd.DataFrame] = {}

    def table(self, table: int | str, rows: pd.DataFrame) -> pd.DataFrame:
        """:meth:`keep` this run's rows, and return those that the page should show.

        They are the same rows if the run is at full size or the reader's own, and else the recorded
        ones. A numbered table comes as from :meth:`compare`, and a named one in the given shape.
        """
        index = [name for name in rows.index.names if name is not None]
        flat = rows.reset_index() if index else rows
        self.keep(table, flat)
        if self.own or self.full:
            whole = (
                store.like_printed(flat, self.printed(table)) if isinstance(table, int) else flat
            )
            self._made[table] = store.as_stored(whole)
        if isinstance(table, int):
            return self.compare(table)
        shown = self.shown(table)
        return (shown.set_index(index) if index else shown).rename_axis(columns=rows.columns.name)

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
            **self._about,
            "profile": self.profile,
            "settings": self.settings,
            "data": self._checksums,
            "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        }
        text = json.dumps(run, indent=2, default=str) + "\n"
        (folder / "run.json").write_text(text, encoding="utf-8", newline="\n")

    def keep_run(
        self, models: Mapping[str, Model], run: Backtest, series: Sequence[str] = ()
    ) -> None:
        """Keep the models, a slice, and the ``last_years`` of a study's one backtest."""
        self.keep_models(models)
        self.keep_slice(run, series=series)
        self.keep("last_years", layout.last_years(run))

    def keep_models(self, models: Mapping[str, Model]) -> None:
        """Leave the models' settings there too, so that :meth:`models` can give them again."""
        if folder := store.out_folder():
            recipes.write(folder, models)

    def keep_slice(self, *runs: Backtest, series: Sequence[str] = ()) -> None:
        """Keep one origin's scores from each of a notebook's first backtests, in their order.

        ``make check-records`` computes them again, to see that the recording is not stale. They are
        those of the first series, unless ``series`` names others.
        """
        slices = []
        for number, run in enumerate(runs):
            rows = run.table[run.table["series"].isin(series or run.table["series"].head(1))]
            origins = rows["origin"].unique()
            rows = rows[rows["origin"] == origins[len(origins) // 2]]
            slices.append(rows[store.SLICE_COLUMNS].assign(backtest=number))
        self.keep("slice", pd.concat(slices))

    def models(self, **changes: Any) -> dict[str, Model]:
        """The models of the recorded run, by name. Each takes those ``changes`` that apply to it.

        >>> from fclib.replication import Study
        >>> Study("uk_historical").models(fixed_slope=True)["LLT"]
        LocalLinearTrend(fixed_slope=True)
        """
        return recipes.read(store.RECORDED / self.name, changes)

    def printed(self, table: int | str) -> pd.DataFrame:
        """A table of the paper, a row per cell."""
        return store.read(store.PRINTED / self.name, table)

    def recorded(self, table: int | str, variant: str | None = None) -> pd.DataFrame:
        """A table of the recorded main run, or of a ``variant``, a row per cell."""
        variant = None if variant == store.MAIN else variant
        fresh = store.recording(self.name) and variant == self.variant and store.out_folder()
        if variant and not fresh:
            check_option("recorded variant", variant, store.variants(self.name))
        return store.read(fresh or store.folder(self.name, variant), table)

    def shown(self, table: int | str) -> pd.DataFrame:
        """The rows that :meth:`table` chose for the page. A reader's run has only its own."""
        if table not in self._made:
            return self.recorded(table)
        rows = self._made[table]
        if self.own and isinstance(table, int) and (rows["note"] != "no data").any():
            return rows[rows["note"] != "no data"].reset_index(drop=True)
        return rows.copy()

    def compare(
        self, table: int, column: str | None = None, *, variant: str | None = None
    ) -> pd.DataFrame:
        """Every cell that is shown or printed: its keys, then ``ours`` and ``printed``.

        Those are values, or another ``column`` such as ``"rank"``. Given a ``variant``, or
        ``"main"``, ours are the cells of that recording.
        """
        ours = self.recorded(table, variant) if variant else self.shown(table)
        printed = self.printed(table)
        key, value = store.keys(printed), column or ("value" if "value" in printed else "p_value")
        return (
            ours[key]
            .assign(ours=ours[value])
            .merge(printed[key].assign(printed=printed[value]), how="left", on=key)
        )

    def agreement(self, titles: Mapping[int, str]) -> Styler:
        """Keep and show how close each of these tables is to the print, by :func:`closeness`.

        Statistics of different sizes in one table inflate its correlation. So the page also has the
        correlation ``within`` statistics, for which each is first standardised.
        """
        both = {number: self.compare(number).dropna(subset=SOURCES) for number in titles}
        rows = pd.DataFrame({"table": n, **layout.closeness(cells)} for n, cells in both.items())
        if self._made:
            self.keep("agreement", rows)
        rows["within"] = [layout.within_statistics(cells) for cells in both.values()]
        rows.index = pd.Index(f"{number}. {title}" for number, title in titles.items())
        shown = rows.drop(columns="table").rename(columns={"median_gap": "median gap"})
        styler = display.table(shown, "Our cells against the printed ones")
        return styler.format("{:.3f}", subset=["median gap"], na_rep="–")

    def beside(
        self,
        table: int,
        across: str = "model",
        *,
        decimals: int = 2,
        title: str = "",
        wide: bool = False,
    ) -> Styler:
        """Show a whole table, our cells with the printed ones, with ``across`` as the columns.

        Ours stand to the left of theirs if there are few columns or ``wide`` is true, and else
        above them.
        """
        both = self.compare(table)
        title = title or ", ".join(both["statistic"].unique())
        if across != "horizon" and "horizon" in both and both["horizon"].nunique() == 1:
            title += f"; horizon {both['horizon'].iloc[0]}"
        frame = layout.side_by_side(both, across, wide)
        caption = f"Table {table}. {title}."
        if across == "model" and "rival" in both:
            caption += " Each column is a model, against the row's rival."
        if frame.isna().any(axis=None):
            caption += " A dash: no value."
        kinds = ["paired-columns" if frame.columns.nlevels > 1 else "paired-rows"]
        kinds += ["long"] * (len(frame) > layout.PAGE_ROWS)
        styler = display.table(frame, caption, decimals=decimals)
        return styler.set_table_attributes(f'class="fclib beside {" ".join(kinds)}"')
