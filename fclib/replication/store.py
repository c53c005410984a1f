"""Where a study's tables are, and how they are written."""

import io
import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from fclib import source
from fclib.arguments import check_option

# `fclib run` tells a notebook through these where its source is, where to leave its tables, and
# which study, if any, is being recorded.
NOTEBOOK_VARIABLE, OUT_VARIABLE, RECORDING_VARIABLE = (
    "FCLIB_NOTEBOOK",
    "FCLIB_OUT",
    "FCLIB_RECORDING",
)
VALUE_COLUMNS = ("value", "p_value", "rank", "stars")
SLICE_COLUMNS = ["series", "model", "origin", "horizon", "error", "pit", "crps"]
FORMAT, VARIANTS, MAIN, PRINTED, RECORDED = 1, "variants", "main", "printed", "recorded"


class Store:
    """A study's claims, printed tables and recordings.

    Each is taken from the study's folder beside the notebook if it is there, and else from the
    book's. So a copy of one of the book's notebooks can have its own claims, and nothing else.
    """

    def __init__(self, name: str, notebook: Path | None = None) -> None:
        running = notebook or Path(os.environ.get(NOTEBOOK_VARIABLE) or Path.cwd() / "unknown")
        here, books = running.parent, source.study_folders()
        self.name, self._homes = name, [here / name]
        self._homes += [here] if here.name == name else []  # an assessment runs inside the folder
        self._homes += [books[name]] if name in books else []
        files = [here / f"{name}{suffix}" for suffix in (".py", ".ipynb")]
        if not any(path.exists() for path in (*self._homes, *files)):
            check_option("study", name, books)

    def find(self, part: str) -> Path:
        places = [home / part for home in self._homes]
        return next((place for place in places if place.exists()), places[0])

    def folder(self, variant: str | None = None) -> Path:
        """Where a recording belongs."""
        main = self.find(RECORDED)
        return main if variant in (None, MAIN) else main / VARIANTS / str(variant)

    def variants(self) -> list[str]:
        return sorted(path.parent.name for path in self.folder().glob(f"{VARIANTS}/*/run.json"))

    def numbers(self) -> list[int]:
        """Those of the printed tables."""
        return sorted(int(p.stem[6:]) for p in self.find(PRINTED).glob("table_[0-9]*.csv"))

    def read(self, table: int | str, origin: str | None = None) -> pd.DataFrame:
        """A table of the ``"printed"`` paper, of a recorded variant, or of the main recording."""
        if origin == PRINTED:
            return read(self.find(PRINTED), table)
        if not self.folder().is_dir():
            raise FileNotFoundError(
                f"{self.name} has no recording yet. Make one with `fclib run`, and the options "
                "`--profile paper --record`."
            )
        if origin not in (None, MAIN):
            check_option("recorded variant", origin, self.variants())
        return read(self.folder(origin), table)


def out_folder() -> Path | None:
    chosen = os.environ.get(OUT_VARIABLE)
    return Path(chosen) if chosen else None


def recording(study: str) -> bool:
    return os.environ.get(RECORDING_VARIABLE) == study


def read_run(folder: Path) -> dict[str, Any]:
    """What a folder's ``run.json`` says, or nothing if it has none."""
    path = folder / "run.json"
    return json.loads(path.read_bytes()) if path.is_file() else {}


def write_run(folder: Path, run: dict[str, Any]) -> None:
    (folder / "run.json").write_bytes((json.dumps(run, indent=2, default=str) + "\n").encode())


def file_name(table: int | str) -> str:
    return f"table_{table}.csv" if isinstance(table, int) else f"{table}.csv"


def read(folder: Path, table: int | str) -> pd.DataFrame:
    path = folder / file_name(table)
    if not path.is_file():
        known = ", ".join(sorted(file.stem for file in folder.glob("*.csv"))) or "none"
        raise FileNotFoundError(f"There is no {path.name} in {folder}. The tables there: {known}.")
    return _parse(path)


def write(folder: Path, table: int | str, rows: pd.DataFrame) -> None:
    (folder / file_name(table)).write_bytes(_text(rows).encode())


def as_stored(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows as they would come back from a file, so that the page and the file agree."""
    return _parse(io.StringIO(_text(rows)))


def _text(rows: pd.DataFrame) -> str:
    return rows.to_csv(index=False, float_format="%.6g", lineterminator="\n")


def _parse(source: Path | io.StringIO) -> pd.DataFrame:
    labels = dict.fromkeys(("period", "series"), str)
    return pd.read_csv(source, dtype=labels, keep_default_na=False, na_values=[""])


def keys(printed: pd.DataFrame) -> list[str]:
    """The columns that say which cell a row is."""
    return [column for column in printed if column not in (*VALUE_COLUMNS, "note")]


def like_printed(rows: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Our rows in the printed table's columns and order. A cell that we lack gets "no data"."""
    columns, key = [column for column in printed if column != "note"], keys(printed)
    missing = [column for column in columns if column not in rows]
    if missing:
        raise ValueError(f"The table lacks columns of the printed one: {', '.join(missing)}.")
    ours = rows.reindex(columns=[*columns, "note"]).astype({"note": object})
    ours = ours.astype({column: printed[column].dtype for column in key})
    if ours.duplicated(key).any():
        raise ValueError(
            f"The table repeats the cell {ours[ours.duplicated(key)][key].iloc[0].tolist()}."
        )
    order = pd.concat([printed[key], ours[key]]).drop_duplicates()
    table = order.merge(ours, how="left", on=key, indicator=True)
    table.loc[table.pop("_merge") == "left_only", "note"] = "no data"
    return table[[*columns, "note"]]


def beside_printed(
    ours: pd.DataFrame, printed: pd.DataFrame, column: str | None = None
) -> pd.DataFrame:
    """Each of our cells: its keys, then ``ours`` and ``printed``."""
    key, value = keys(printed), column or ("value" if "value" in printed else "p_value")
    theirs = printed[key].assign(printed=printed[value].astype(float))
    return ours[key].assign(ours=ours[value]).merge(theirs, how="left", on=key)
