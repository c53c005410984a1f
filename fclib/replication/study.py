"""One paper's replication, as its notebook sees it."""

import platform
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import cached_property, partial
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np
import pandas as pd
from IPython.display import Markdown
from pandas.io.formats.style import Styler

from fclib import data, source
from fclib.arguments import check_option
from fclib.backtesting import Backtest
from fclib.data.catalogue import checksum, location
from fclib.models import Model
from fclib.reading.reader import only_series
from fclib.replication import claims, layout, recipes, resampling, store, verdicts
from fclib.replication.claims import Claims, Rule
from fclib.replication.recordings import FEWER_RESAMPLES, RESAMPLES
from fclib.replication.variants import Variant

PACKAGES = ("forecast-replications", "numpy", "scipy", "pandas", "numba")
QUICK_RESAMPLES = 40


class Study:
    """Loads a chapter's data, sets its tables beside the paper's, and judges the claims.

    Parameters
    ----------
    name
        The study, named as its notebook is. Its folder is looked for beside the notebook, and then
        in the book.
    profile
        ``"quick"`` or ``"paper"``.
    variant
        One of those in its ``claims.py``, or ``None`` for the main run.
    own
        Whether the run is on a design of your own. A variant, or your own countries or file, makes
        it true. Its tables then leave out the printed cells that it has no value for.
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
        self._store = store.Store(name)
        check_option("profile", profile, ("quick", "paper"))
        self.name, self.profile, self.variant = name, profile, variant or None
        self.own = bool(own or variant)
        self.settings = settings | ({"variant": variant} if variant else {})
        self._checksums: dict[str, str] = {}
        self._missing: list[str] = []
        self._other_series = False  # than the paper's
        self._tables: dict[int | str, pd.DataFrame] = {}
        self._unlike_print: set[int | str] = set()
        self._inline = Claims()  # from `design` and `claim`, in place of a claims.py

    # Settings

    @cached_property
    def claims(self) -> Claims:
        """The study's claims and variants, from its ``claims.py``."""
        return claims.load(self._store.find(source.CLAIMS))

    @property
    def full(self) -> bool:
        """Whether this run is at the paper's size, on the panels."""
        return self.profile == "paper" and not self._missing

    def configure(self, **settings: Any) -> dict[str, Any]:
        """Note a notebook's settings, and return them with its variant's changes."""
        for name, variant in self.claims.variants.items():
            for setting in variant.changes:
                check_option(f"setting in the variant {name!r}:", setting, settings)
        if self.variant:
            check_option("variant", self.variant, self.claims.variants)
            settings |= self.claims.variants[self.variant].changes
        self.settings |= settings
        return settings

    def design(self, main: Mapping[str, Any], variants: Mapping[str, Variant]) -> SimpleNamespace:
        """Like :meth:`configure`, for a notebook that lists its own ``variants``."""
        self.claims = self._inline
        self.claims.variants = variants
        return SimpleNamespace(**self.configure(**main))

    def variants(self) -> pd.DataFrame:
        """What each variant changes, why, and when it was chosen."""
        rows = {name: (v.what, v.why, v.chosen) for name, v in self.claims.variants.items()}
        return pd.DataFrame.from_dict(rows, "index", columns=["what changes", "why", "chosen"])

    # Data

    def panel(
        self,
        name: str,
        sample: str | None,
        series: Iterable[str],
        *,
        quick: str | None = None,
        countries: str | Iterable[str] | None = None,
        file: str | Path | None = None,
        read_options: Mapping[str, Any] | None = None,
    ) -> pd.DataFrame:
        """The levels to run on: your ``file``, else the panel ``name``, else the ``sample``.

        From the panel come all the study's ``series``, or at the quick profile only ``quick``.
        ``countries`` are your own choice. With no sample, a missing panel is an error.
        """
        series = papers = list(series)
        if file:
            levels = self.read_panel(file, **read_options or {})
            series = levels.columns
        elif self.has(name) or sample is None:
            levels = self.load(name)
            series = [quick] if quick and not self.full else series
        else:
            levels = self.load(sample)
            series = levels.columns
        try:
            chosen = self.select(levels, countries or series)
        except ValueError as error:
            cure = " The other countries need the panels: run `fclib data download`."
            raise ValueError(f"{error}{cure * (name in self._missing)}") from None
        self.own |= bool(countries)
        self._other_series |= bool(file) or set(chosen) != set(papers)
        return levels[chosen]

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
        """Read indexes of your own, with the options of :func:`fclib.data.read`."""
        levels = data.read(path, **options)
        if (levels <= 0).any(axis=None):
            raise ValueError(f"{path} has values of zero or less, and the study takes logs.")
        self._checksums[Path(path).name] = checksum(Path(path).expanduser())
        self.own = True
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

    def notice(self, scope: str, kind: str = "replication") -> Markdown:
        """Say what the code runs on. ``scope`` ends that sentence; ``kind`` names the study."""
        lines = [f"**Every result below is computed by this run**, on {scope}"]
        if self.profile == "quick":
            lines[0] += f' For the {kind} at full size, set `profile = "paper"`.'
        if self.own or not self.full:
            lines[0] += " Sentences about the book's results describe its main run, not this one."
        if self._missing:
            names = " and ".join(f"`{panel}`" for panel in self._missing)
            lines.append(
                "**The code ran on the sample data**, which are real but few, because this "
                f"computer lacks {names}. To get the full data, run `fclib data download`."
            )
        return Markdown("> " + "\n>\n> ".join(lines))

    # This run's tables

    def table(
        self, table: int | str, rows: pd.DataFrame, *, among_models: bool = False
    ) -> pd.DataFrame:
        """:meth:`keep` this run's rows, and return them as they stand in the file.

        A numbered table comes as from :meth:`compare`, and a named one in the given shape. Say
        ``among_models`` of cells that depend on which models compete, such as ranks: the printed
        ones then stand beside them only if the models are the paper's.
        """
        index = [name for name in rows.index.names if name is not None]
        self.keep(table, rows.reset_index() if index else rows)
        if not isinstance(table, int):
            kept = self.shown(table)
            return (kept.set_index(index) if index else kept).rename_axis(columns=rows.columns.name)
        self._unlike_print.discard(table)
        if among_models and set(rows["model"]) != set(self._printed_or(table, rows)["model"]):
            self._unlike_print.add(table)
        return self.compare(table)

    def keep(self, table: int | str, rows: pd.DataFrame) -> None:
        """Keep a table of this run, and leave it in the output folder of ``fclib run``, if any.

        A number is that of a printed table, whose columns ``rows`` must have. A name is for any
        further statistics.
        """
        if isinstance(table, int):
            rows = store.like_printed(rows, self._printed_or(table, rows))
        self._tables[table] = store.as_stored(rows)
        if folder := store.out_folder():
            store.write(folder, table, rows)
            store.write_run(folder, self._about())

    def _about(self) -> dict[str, Any]:
        variant = self.claims.variants.get(self.variant or "")
        return {
            "format": store.FORMAT,
            "study": self.name,
            **({"variant": asdict(variant)} if variant else {}),
            "profile": self.profile,
            "full": self.full,
            "settings": self.settings,
            "claims": claims.digest(self._store.find(source.CLAIMS)),
            "data": self._checksums,
            "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        }

    def keep_run(
        self, models: Mapping[str, Model], run: Backtest, series: Sequence[str] = ()
    ) -> None:
        """Keep the models, a slice, and the ``last_years`` of a study's one backtest."""
        self.keep_models(models)
        self.keep_slice(run, series=series)
        self.keep("last_years", layout.last_years(run))

    def keep_models(self, models: Mapping[str, Model]) -> None:
        """Note which models ran, and keep their settings so that :meth:`models` can give them."""
        self.settings["models"] = list(models)
        if folder := store.out_folder():
            recipes.write(folder, models)

    def keep_slice(self, *runs: Backtest, series: Sequence[str] = ()) -> None:
        """Keep one origin's scores from each of a notebook's first backtests, in their order.

        ``make check-records`` computes them again, to see that the recording is not stale. They are
        those of the first series, unless ``series`` names others.
        """
        slices = [layout.one_origin(run, series).assign(backtest=n) for n, run in enumerate(runs)]
        self.keep("slice", pd.concat(slices))

    def shown(self, table: int | str) -> pd.DataFrame:
        """The rows that this run kept. A study that has run nothing has those of its recording."""
        if not (self._tables or self._checksums):
            return self.recorded(table)
        if table not in self._tables:
            raise KeyError(f"This run has no table {table!r}. Run the cell that makes it.")
        rows = self._tables[table]
        if isinstance(table, int) and (self.own or not self.full):
            present = rows["note"] != "no data"
            return rows[present | ~present.any()].reset_index(drop=True)
        return rows.copy()

    # The print and the recordings

    def printed(self, table: int | str) -> pd.DataFrame:
        """A table of the paper, a row per cell."""
        return self._store.read(table, store.PRINTED)

    def _printed_or(self, table: int, rows: pd.DataFrame) -> pd.DataFrame:
        """The printed table; or, until it has been typed in, no rows in the columns of ours."""
        if table in self._store.numbers() and len(printed := self.printed(table)):
            return printed
        return rows.iloc[:0]

    def recorded(self, table: int | str, variant: str | None = None) -> pd.DataFrame:
        """A table of the recorded main run, or of a ``variant``, a row per cell."""
        return self._store.read(table, variant)

    def models(self, **changes: Any) -> dict[str, Model]:
        """The models of the recorded run, by name. Each takes those ``changes`` that apply to it.

        >>> Study("uk_historical").models(fixed_slope=True)["LLT"]
        LocalLinearTrend(fixed_slope=True)
        """
        return recipes.read(self._store.folder(), changes)

    def across(self, table: int | str, *variants: str) -> pd.DataFrame:
        """A table of the recorded main run and of these variants, with a column ``variant``.

        By default they are all that have been recorded. The name ``"printed"`` puts the paper's
        table before them.
        """
        names = variants or [
            name for name in self.claims.variants if name in self._store.variants()
        ]
        order = dict.fromkeys([*({store.PRINTED} & set(names)), store.MAIN, *names])
        labelled = (self._store.read(table, name).assign(variant=name) for name in order)
        return pd.concat(labelled, ignore_index=True)

    def compare(
        self, table: int, column: str | None = None, *, variant: str | None = None
    ) -> pd.DataFrame:
        """Every cell that is :meth:`shown`: its keys, then ``ours`` and ``printed``.

        Those are values, or another ``column`` such as ``"rank"``. Given a ``variant``, or
        ``"main"``, ours are the cells of that recording. A sum over other countries than the
        paper's gets no printed value.
        """
        ours = self.recorded(table, variant) if variant else self.shown(table)
        both = store.beside_printed(ours, self._printed_or(table, ours), column)
        if not variant and table in self._unlike_print:
            return both.assign(printed=np.nan).dropna(subset="ours").reset_index(drop=True)
        if not variant and self._other_series and "series" in both:
            both["printed"] = both["printed"].mask(both["series"] == "all")
        return both

    def agreement(self, titles: Mapping[int, str]) -> Styler:
        """Keep and show how close each of these tables is to the print, by :func:`closeness`.

        Statistics of different sizes in one table inflate its correlation. So the page also has the
        correlation ``within`` statistics, for which each is first standardised.
        """
        both = {number: self.compare(number) for number in titles}
        rows = pd.DataFrame({"table": n, **layout.closeness(cells)} for n, cells in both.items())
        if self._tables:
            self.keep("agreement", rows)
        return layout.agreement_table(rows, both, titles)

    def beside(
        self,
        table: int,
        across: str = "model",
        *,
        decimals: int = 2,
        title: str = "",
        wide: bool = False,
        labels: Mapping[Any, str] | None = None,
    ) -> Styler:
        """Show a whole table, our cells with the printed ones, with ``across`` as the columns.

        Ours stand to the left of theirs if there are few columns or ``wide`` is true, and else
        above them. ``labels`` are words to show in place of codes, such as a statistic's.
        """
        both = self.compare(table).replace(dict(labels or {}))
        return layout.paired_table(both, f"Table {table}", title, across, decimals, wide)

    # Verdicts

    def claim(
        self,
        statement: str,
        plain: str = "",
        *,
        kind: str = "replication",
        afterwards: str = "",
        resample: bool = True,
    ) -> Callable[[Rule], Rule]:
        """Like :meth:`Claims.add`, for a notebook that states all its claims itself.

        To add one claim to those of ``claims.py``, use ``study.claims.add``.
        """
        self.claims = self._inline
        return self.claims.add(
            statement, plain, kind=kind, afterwards=afterwards, resample=resample
        )

    def verdicts(
        self, resample: Literal["countries"] | resampling.Resample | None = None
    ) -> pd.DataFrame:
        """Apply each rule to this run's tables and, as a check, to the printed ones.

        ``holds_share`` is the share of resamples in which a claim holds in full, and ``support``
        the share that give the same verdict. They are of the ``"countries"``, or come from a
        function that takes a seed and returns tables in a mapping. The effect sizes are kept as
        the table ``"effects"``.
        """

        def tables(table: int | str, origin: str | None = None) -> pd.DataFrame:
            return self._store.read(table, origin) if origin else self.shown(table)

        if not self.claims.rules:
            raise ValueError(
                f"{self.name} has no claims. Put them in {self._store.find(source.CLAIMS)}."
            )
        main = self.full and not self.own
        count = RESAMPLES if main else FEWER_RESAMPLES if self.full else QUICK_RESAMPLES
        self.settings["resamples"] = count
        ours = verdicts.Evidence(tables, self.settings, None, count, store.recording(self.name))
        if callable(resample):
            ours = replace(ours, draw=partial(resampling.by_notebook, resample))
        elif "countries" in (resample, self.claims.resample):
            ours = verdicts.by_country(ours)
        theirs = verdicts.on_the_print(self.claims, tables, self.settings)
        other_data = self._other_series or verdicts.differs(self.settings, self.claims.sample)
        if variant := self.claims.variants.get(self.variant or ""):
            other_data |= variant.other_data
        found = verdicts.assess(
            self.claims, ours, replace(theirs, resamples=count * main), other_data
        )
        for name, rows in found.items() if self._tables else ():
            self.keep(name, rows)
        return store.as_stored(found["verdicts"]).set_index("claim")
