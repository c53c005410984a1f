"""Where a study's tables are, and how they are written."""

import io
import os
from pathlib import Path

import pandas as pd

PRINTED, RECORDED = Path(__file__).parent / "printed", Path(__file__).parent / "recorded"
# `fclib run` tells a notebook through these where to leave its tables, and which study, if any, is
# being recorded.
OUT_VARIABLE, RECORDING_VARIABLE = "FCLIB_OUT", "FCLIB_RECORDING"
VALUE_COLUMNS = ("value", "p_value", "rank", "stars")
SLICE_COLUMNS = ["series", "model", "origin", "horizon", "error", "pit", "crps"]
FORMAT, VARIANTS, MAIN = 1, "variants", "main"


def studies() -> list[str]:
    """Those with printed tables or a recording."""
    return sorted({path.parent.name for top in (PRINTED, RECORDED) for path in top.glob("*/*.csv")})


def folder(study: str, variant: str | None = None) -> Path:
    """Where a recording belongs."""
    return RECORDED / study / VARIANTS / variant if variant else RECORDED / study


def variants(study: str) -> list[str]:
    return sorted(path.parent.name for path in (RECORDED / study).glob(f"{VARIANTS}/*/run.json"))


def out_folder() -> Path | None:
    chosen = os.environ.get(OUT_VARIABLE)
    return Path(chosen) if chosen else None


def recording(study: str) -> bool:
    return os.environ.get(RECORDING_VARIABLE) == study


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
    """Rows as they would come back from a file, so that every edition shows the same."""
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
