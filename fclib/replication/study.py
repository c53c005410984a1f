"""One paper's replication, as its notebook sees it."""

import inspect
import json
import platform
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from importlib.metadata import version
from types import SimpleNamespace
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike
from pandas.io.formats.style import Styler

from fclib import display
from fclib.arguments import check_option
from fclib.backtesting import Backtest
from fclib.models import Model
from fclib.replication import claims, layout, recipes, store
from fclib.replication.sources import Sources
from fclib.replication.variants import Variant

Tables = Callable[[int | str], pd.DataFrame]
Rule = Callable[[Tables], Iterable[ArrayLike]]
PACKAGES = ("forecast-replications", "numpy", "scipy", "pandas", "numba")


class Study(Sources):
    """Loads a chapter's data, keeps its tables, and sets them beside the paper's.

    Parameters
    ----------
    name
        The study, named as its notebook is.
    profile
        ``"quick"`` or ``"paper"``.
    variant
        One of those given to :meth:`design`, or ``None`` for the main run.
    own
        Whether to show this run's results even if it is a small one. A variant, or a reader's own
        countries or file, makes it true.
    settings
        Anything else that ``run.json`` should state, such as the seed.

    Examples
    --------
    >>> Study("uk_historical").printed(1).iloc[0].tolist()[:5]
    ['ip', '1759-1988', 'DS', np.int64(1), 'rmse']
    """

    def __init__(
        self,
        name: str,
        profile: str = "quick",
        *,
        variant: str | None = None,
        own: bool = False,
        **settings: Any,
    ) -> None:
        if not store.recording(name):  # a first recording makes a new study known
            check_option("study", name, store.studies())
        check_option("profile", profile, ("quick", "paper"))
        self.variant = variant or None
        super().__init__(name, profile, settings, bool(own or variant))
        if variant:
            self.settings["variant"] = variant
        self._about: dict[str, Any] = {}
        self._rules: dict[str, Rule] = {}
        self._made: dict[int | str, pd.DataFrame] = {}

    def design(self, main: Mapping[str, Any], variants: Mapping[str, Variant]) -> SimpleNamespace:
        """This run's settings, as attributes: the ``main`` ones, with its variant's changes."""
        for name, variant in variants.items():
            for setting in variant.changes:
                check_option(f"setting in the variant {name!r}:", setting, main)
        if not self.variant:
            return SimpleNamespace(**main)
        check_option("variant", self.variant, variants)
        self._about = {"variant": asdict(variants[self.variant])}
        return SimpleNamespace(**{**main, **variants[self.variant].changes})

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

    def keep_run(self, models: Mapping[str, Model], run: Backtest) -> None:
        """Keep the models, a slice, and the ``last_years`` of a study's one backtest."""
        self.keep_models(models)
        self.keep_slice(run)
        self.keep("last_years", layout.last_years(run))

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

    def recorded(self, table: int | str, variant: str | None = None) -> pd.DataFrame:
        """A table of the recorded main run, or of a ``variant``, a row per cell."""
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

    def compare(self, table: int, column: str | None = None) -> pd.DataFrame:
        """Every cell that is shown or printed: its keys, then ``ours`` and ``printed``.

        Those are values, or another ``column`` such as ``"rank"``.
        """
        ours, printed = self.shown(table), self.printed(table)
        key, value = store.keys(printed), column or ("value" if "value" in printed else "p_value")
        return (
            ours[key]
            .assign(ours=ours[value])
            .merge(printed[key].assign(printed=printed[value]), how="left", on=key)
        )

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
        """Apply each rule to the tables that are shown and, as a check, to the printed ones."""
        verdicts = pd.DataFrame(
            {
                "claim": statement,
                "rule": " ".join((inspect.getdoc(rule) or "").split()),
                **self._on_ours(rule),
                "on their tables": self._on_theirs(statement, rule),
            }
            for statement, rule in self._rules.items()
        )
        if self._made or store.recording(self.name):
            self.keep("verdicts", verdicts)
        return verdicts.set_index("claim")

    def _on_ours(self, rule: Rule) -> dict[str, str]:
        try:
            return claims.judge(*rule(self.shown))
        except KeyError:  # a reader's data may lack what a claim is about
            if not self.own or store.recording(self.name):
                raise
            return claims.judge()

    def _on_theirs(self, statement: str, rule: Rule) -> str:
        if self.variant:  # its rules look for its own years, which the paper lacks
            main = self.recorded("verdicts").set_index("claim")["on their tables"]
            return main.get(statement, "not tabulated")
        try:
            return claims.judge(*rule(self.printed))["verdict"]
        except FileNotFoundError:
            return "not tabulated"
