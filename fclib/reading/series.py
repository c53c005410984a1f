"""From a table's cells to its series, whether it is wide or long."""

import math
import re
import warnings
from collections.abc import Collection

import numpy as np
import pandas as pd

from fclib.reading.cells import NoTableError, Number
from fclib.reading.layout import NO_NUMBERS, Table
from fclib.reading.periods import AVERAGE_FIRST, parse_label
from fclib.reading.values import (
    DASHES,
    NEAR_NUMBER,
    find_decimal,
    is_gap,
    looks_numeric,
    parse_number,
)

VALUE_WORDS = re.compile(r"(obs[_ ])?values?|wert|valeur|valor", re.IGNORECASE)
SERIES_WORDS = re.compile(
    r"(unique_)?id|series[ _]?(id|code|key|name)?|code|variable|name|country.{0,5}|iso3?|location"
    r"|ref[_ ]area|geo|entity",
    re.IGNORECASE,
)
DIMENSION_WORDS = re.compile(
    r"unit|measure|adj|indic|subject|nace|activity|transformation|ref_area:", re.IGNORECASE
)
FLAG_WORDS = re.compile(r"flag|status|note|comment|decimals|update|base_per", re.IGNORECASE)
SENTINELS = (-999.0, -9999.0, -99999.0, -999.9, -999.99)


def cells_by_series(
    table: Table, periods: pd.PeriodIndex, missing: Collection[str]
) -> dict[str, pd.DataFrame]:
    """Each series' ``cell``, ``line`` and ``day`` of the month, by period."""
    wanted = periods.notna()
    cells = pd.DataFrame([row.cells for row in table.rows], periods, dtype=object)[wanted]
    lines = np.array([row.line for row in table.rows])[wanted]
    values, others = _sort_columns(table.names, cells, missing)
    keys = _keys(table.names, cells, others)
    days = np.array([label.day for label in table.labels])[wanted]
    groups = (
        cells.reset_index(drop=True).groupby(keys, sort=False).indices
        if keys
        else {(): slice(None)}
    )
    series = {}
    for key, rows in groups.items():
        parts = list(key) if isinstance(key, tuple) else [key]
        for j in values:
            name = ", ".join(parts if parts and len(values) == 1 else [*parts, table.names[j]])
            if name in series:
                raise ValueError(f"two columns are both called {name!r}. Rename one.")
            series[name] = (
                cells[j].iloc[rows].to_frame("cell").assign(line=lines[rows], day=days[rows])
            )
    return series


def _sort_columns(
    names: list[str], cells: pd.DataFrame, missing: Collection[str]
) -> tuple[list[int], list[int]]:
    """The columns of values, and the others."""
    long = cells.index.has_duplicates

    def numeric(j: int) -> bool:
        filled = [cell for cell in cells[j].unique()[:500] if not is_gap(cell, missing)]
        if not filled or FLAG_WORDS.fullmatch(names[j].rstrip("s")):
            return False
        if SERIES_WORDS.fullmatch(names[j]) and len(names) > 1:
            # GEO and ID are countries too. Codes are whole numbers, and recur or count the rows.
            recur = 2 * cells[j].nunique() <= len(cells) or names[j].lower() == "id"
            if long or (recur and all(map(str.isdigit, filled))):
                return False
        numbers = sum(map(looks_numeric, filled))
        if (long and not VALUE_WORDS.fullmatch(names[j])) or FLAG_WORDS.search(names[j]):
            return 2 * numbers >= len(filled)
        # Better an error at its first bad cell than a series left out without a word.
        near = sum(bool(NEAR_NUMBER.fullmatch(cell)) and not parse_label(cell) for cell in filled)
        return numbers > 0 or 2 * near > len(filled) > 1

    values = [j for j in cells if numeric(j)]
    named = [j for j in values if VALUE_WORDS.fullmatch(names[j])]
    if len(named) == 1 and (long or names[named[0]].lower().startswith("obs")):
        values = named
    if not values:
        raise NoTableError(NO_NUMBERS)
    return values, [j for j in cells if j not in values]


def _keys(names: list[str], cells: pd.DataFrame, others: list[int]) -> list[int]:
    """The fewest columns that tell the series apart."""
    known = [j for j in others if SERIES_WORDS.fullmatch(names[j])]
    parting = known + [j for j in others if DIMENSION_WORDS.search(names[j])]
    keys = [j for j in others if cells[j].nunique() > 1 and not FLAG_WORDS.search(names[j])]
    keys = [
        j
        for j in keys
        if cells[j].nunique() < len(cells) or (j in known and cells.index.has_duplicates)
    ]

    def distinct(columns: list[int]) -> int:
        return len(cells[columns].reset_index().drop_duplicates())

    most = distinct(keys)
    for j in sorted(keys, key=lambda j: (j in known, j in parting, -j)):
        fewer = [key for key in keys if key != j]
        # A name or a unit parts series whose periods do not overlap, unless another repeats it.
        needless = j not in parting or (
            fewer and len(cells[fewer].drop_duplicates()) == len(cells[keys].drop_duplicates())
        )
        if needless and distinct(fewer) == most:
            keys = fewer
    return keys or [j for j in known if cells[j].nunique() == 1 and cells[j].iloc[0]][:1]


def to_numbers(
    series: dict[str, pd.DataFrame],
    delimiter: str,
    decimal: str | None,
    missing: Collection[str],
    duplicates: str | None,
    dash: str | None,
) -> dict[str, pd.Series]:
    written = (
        cell
        for rows in series.values()
        for cell in rows["cell"].tolist()
        if not isinstance(cell, Number)
    )
    mark = decimal or find_decimal(written, delimiter)
    numbers, doubtful = {}, []
    for name, rows in series.items():
        rows = _once(name, rows, duplicates)
        dashes = rows["cell"].isin(DASHES - set(missing))
        numbers[name] = _numbers(name, rows, mark, missing)
        if dash == "zero":
            numbers[name] = numbers[name].mask(dashes, 0.0)
        elif not dash and dashes.any() and _is_signed(numbers[name], rows["cell"]):
            doubtful.append(name)
    if doubtful:
        warnings.warn(
            f"In {doubtful[0]!r}, a dash among signed numbers was read as a gap. If it means no "
            "change, pass dash='zero' (--dash zero); if not, dash='gap'.",
            stacklevel=2,
        )
    return numbers


def _is_signed(numbers: pd.Series, cells: pd.Series) -> bool:
    return bool((numbers < 0).any()) or any(cell.startswith("+") for cell in cells)


def _once(name: str, rows: pd.DataFrame, duplicates: str | None) -> pd.DataFrame:
    repeated = rows.index[rows.index.duplicated()]
    if len(repeated) and not duplicates:
        days = rows["day"].groupby(level=0).nunique()
        if rows.index.dtype == "period[M]" and (days - 1).sum() > 1:
            raise ValueError(f"{name!r} has several dates in a month. {AVERAGE_FIRST}")
        first, second = rows.loc[[repeated[0]], "line"].iloc[:2]
        raise ValueError(
            f"{name!r} has the period {repeated[0]} twice, on lines {first} and {second}. Delete "
            "one, or keep the first or last with duplicates= (--duplicates)."
        )
    return rows[~rows.index.duplicated(duplicates or "first")]


def _numbers(name: str, rows: pd.DataFrame, decimal: str, missing: Collection[str]) -> pd.Series:
    values = []
    for i, cell in enumerate(rows["cell"].tolist()):
        value = (
            np.nan
            if is_gap(cell, missing)
            else parse_number(cell, "." if isinstance(cell, Number) else decimal)
        )
        if value is None or math.isinf(value):
            period, line = rows.index[i], rows["line"].iloc[i]
            raise ValueError(
                f"line {line} has {cell!r} for {name!r} in {period}, which is not a number with "
                f"{decimal!r} as its decimal mark. Correct it, or call it a gap with missing= "
                "(--missing)."
            )
        values.append(value)
    numbers = pd.Series(values, rows.index, dtype=float)
    # The mark -99 also covers -99.0 and -99,00.
    numbers = numbers.mask(numbers.isin([parse_number(mark, ".") for mark in missing]))
    marked = numbers.isin(SENTINELS)
    if marked.any() and (numbers[~marked] >= 0).sum() == numbers[~marked].count() > 0:
        warnings.warn(f"In {name!r}, {numbers[marked].iloc[0]:g} was read as a gap.", stacklevel=2)
        return numbers.mask(marked)
    return numbers
