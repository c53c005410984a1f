"""Where a study's tables are, and how they are written."""

import os
from pathlib import Path

import pandas as pd

PRINTED, RECORDED = Path(__file__).parent / "printed", Path(__file__).parent / "recorded"
# `fclib run` tells a notebook through these where to leave its tables, and which study, if any, is
# being recorded.
OUT_VARIABLE, RECORDING_VARIABLE = "FCLIB_OUT", "FCLIB_RECORDING"
VALUE_COLUMNS = ("value", "p_value", "rank", "stars")
SLICE_COLUMNS = ["series", "model", "origin", "horizon", "error", "pit", "crps"]
FORMAT = 1


def studies() -> list[str]:
    """Those with printed tables or a recording."""
    return sorted({path.parent.name for top in (PRINTED, RECORDED) for path in top.glob("*/*.csv")})


def out_folder() -> Path | None:
    folder = os.environ.get(OUT_VARIABLE)
    return Path(folder) if folder else None


def recording(study: str) -> bool:
    return os.environ.get(RECORDING_VARIABLE) == study


def file_name(table: int | str) -> str:
    return f"table_{table}.csv" if isinstance(table, int) else f"{table}.csv"


def read(folder: Path, table: int | str) -> pd.DataFrame:
    path = folder / file_name(table)
    if not path.is_file():
        known = ", ".join(sorted(file.stem for file in folder.glob("*.csv"))) or "none"
        raise FileNotFoundError(f"There is no {path.name} in {folder}. The tables there: {known}.")
    return pd.read_csv(path, dtype={"period": str})


def write(folder: Path, table: int | str, rows: pd.DataFrame) -> None:
    rows.to_csv(folder / file_name(table), index=False, float_format="%.6g", lineterminator="\n")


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
