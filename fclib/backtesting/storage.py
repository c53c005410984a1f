"""The file format of a backtest: JSON, compressed by gzip, whose checksum reveals any damage."""

import gzip
import json
import math
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fclib.files import write_atomically

FORMAT, VERSION = "fclib-backtest", 1


def write(path: Path, table: pd.DataFrame, fits: pd.DataFrame) -> None:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "table": _encode(table),
        "fits": _encode(fits),
    }
    text = json.dumps(document, allow_nan=False)
    write_atomically(path, gzip.compress(text.encode(), compresslevel=1, mtime=0))


def read(path: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    content = path.read_bytes()
    try:
        document = json.loads(gzip.decompress(content))
        if document["format"] != FORMAT:
            raise ValueError("it is in another format")
        if document["version"] <= VERSION:
            return _decode(document["table"]), _decode(document["fits"])
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError) as error:
        raise ValueError(f"{path} is damaged, or is not a saved backtest ({error}).") from error
    raise ValueError(
        f"{path} was saved by a newer release, in version {document['version']}. Upgrade to open "
        "it."
    )


def plain(value: Any) -> Any:
    """A value as JSON can hold it; text, if nothing else will do."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    return value if value is None or isinstance(value, bool | int | float | str) else str(value)


def _encode(frame: pd.DataFrame) -> list[dict[str, Any]]:
    def cell(value: Any) -> Any:
        if isinstance(value, float) and not math.isfinite(value):
            return None if math.isnan(value) else {"float": str(value)}
        return plain(value)

    columns = []
    for name, values in frame.items():
        cells = values.astype(str) if isinstance(values.dtype, pd.PeriodDtype) else values
        columns.append(
            {"name": name, "dtype": str(values.dtype), "values": list(map(cell, cells.tolist()))}
        )
    return columns


def _decode(columns: list[dict[str, Any]]) -> pd.DataFrame:
    def cell(value: Any) -> Any:
        if isinstance(value, dict):
            return float(value["float"])
        return (
            tuple(map(cell, value))
            if isinstance(value, list)
            else np.nan
            if value is None
            else value
        )

    def column(dtype: str, values: list[Any]) -> pd.Series:
        if dtype.startswith("period"):  # parsing is slow, and periods repeat
            codes, periods = pd.factorize(np.array(values))
            return pd.Series(pd.PeriodIndex(periods, dtype=dtype)[codes])
        return pd.Series(list(map(cell, values)), dtype=dtype)

    return pd.DataFrame({c["name"]: column(c["dtype"], c["values"]) for c in columns})
