"""The data behind a run of a study, and which edition of the page that makes it."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Markdown

from fclib import data
from fclib.arguments import check_option
from fclib.data.catalogue import checksum, location
from fclib.reading.reader import only_series
from fclib.replication import store

NOTICES = {
    "full": "**This page is the full {kind}.** Its code ran on {scope}",
    "own": (
        "**The tables and figures are from your own run**, on {scope} The sentences around them "
        "describe the book's main run."
    ),
    "recorded": (
        "**The results on this page are those of the full {kind}**, read from its recording. "
        "The code here ran on {scope} That run gave the pictures of the data "
        "and of single fits and forecasts, and solved the exercises. To compute the results "
        'yourself, set `profile = "paper"`; or set `study.own = True` to see those of the small '
        "run."
    ),
}


class Sources:
    """The part of a :class:`Study` that finds its data."""

    def __init__(self, name: str, profile: str, settings: dict[str, Any], own: bool) -> None:
        self.name, self.profile, self.settings, self.own = name, profile, settings, own
        self._checksums: dict[str, str] = {}
        self._missing: list[str] = []
        self._other_data = False  # than the paper's series and years

    @property
    def full(self) -> bool:
        """Whether this run is at the paper's size, on the panels."""
        return self.profile == "paper" and not self._missing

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
        """The levels to run on: a reader's ``file``, else the panel ``name``, else the ``sample``.

        From the panel come all the study's ``series``, or at the quick profile only ``quick``.
        ``countries`` are a reader's own choice. With no sample, a missing panel is an error.
        """
        if file:
            levels = self.read_panel(file, **read_options or {})
            series = levels.columns
        elif self.has(name) or sample is None:
            levels = self.load(name)
            series = [quick] if quick and not self.full else series
        else:
            levels = self.load(sample)
            series = levels.columns
        self.own |= bool(countries)
        self._other_data |= bool(file or countries)
        return levels[self.select(levels, countries or series)]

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
        """Tell the reader where the page's numbers come from. ``scope`` is what the code ran on.

        ``kind`` is what to call the study.
        """
        edition = "own" if self.own else "full" if self.full else "recorded"
        lines = [NOTICES[edition].format(scope=scope, kind=kind)]
        if self._missing:
            names = " and ".join(f"`{panel}`" for panel in self._missing)
            lines.append(
                "**The code ran on the sample data**, which are real but few, for want of "
                f"{names}. To get the full data, run `fclib data download`."
            )
        return Markdown("> " + "\n>\n> ".join(lines))
