"""Find the table in a sheet: its periods, its header and its body, whichever way it lies."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fclib.reading.cells import NoTableError, Row
from fclib.reading.periods import Label, from_serials, parse_label, part_of_year
from fclib.reading.values import is_gap, looks_numeric

TIME_WORDS = re.compile(
    r"(dat[eu]|period|time|year|month|quarter|jahr|monat|année|fecha|^yr$)(?!l[yi])", re.IGNORECASE
)
ABOUT_WORDS = re.compile(r"unit|source|note|release|updat|cdid", re.IGNORECASE)
MONTH_WORDS = re.compile(r"months?|mo|mon|mm?|monat|mois|mes|period", re.IGNORECASE)
QUARTER_WORDS = re.compile(r"quarters?|qtr|q|quartal|trimestre", re.IGNORECASE)
NO_NUMBERS = "it has periods, but no column of numbers. Put the values beside their periods."


class Table(NamedTuple):
    """A row per period, or per period and series; the period's own columns are taken out."""

    names: list[str]
    labels: list[Label]
    rows: list[Row]


def find_table(rows: list[Row]) -> Table:
    columns = [
        from_serials(cells) or cells for cells in zip(*(row.cells for row in rows), strict=True)
    ]
    rows = [Row(row.line, list(cells)) for row, *cells in zip(rows, *columns, strict=True)]
    column = max(
        range(len(columns)), key=lambda j: (_names_time(columns[j]), _regularity(columns[j]))
    )
    tops = [from_serials(row.cells) or row.cells for row in rows[:100]]
    top = max(range(len(tops)), key=lambda i: _regularity(tops[i]))
    if not _names_time(columns[column]) and _regularity(tops[top]) > _regularity(columns[column]):
        rows, column = _transposed(tops[top], rows[top:]), 0
    elif not _names_time(columns[column]) and not _regularity(columns[column]):
        raise NoTableError(
            "no column or row of periods was found. Write them as 1990, 1990Q1, 1990-01 or "
            "1990-01-31."
        )

    dated = (
        i for i, row in enumerate(rows) if parse_label(row.cells[column]) and _has_data(row, column)
    )
    first = next(dated, None)
    if first is None:
        raise NoTableError(NO_NUMBERS)
    header = _header(rows[:first], rows[first:], column)
    _check_one_table(header, rows[first:], column)
    _check_no_row_is_lost(rows[:first][-1:], header, column)
    header, body, column = _join_year_and_part(header, rows[first:], column)
    while not (parse_label(body[-1].cells[column]) and _has_data(body[-1], column)):
        _check_no_row_is_lost([body.pop()], header, column)
    labels, kept = [], []
    for row in body:
        if label := parse_label(row.cells[column]):
            labels.append(label)
            kept.append(Row(row.line, row.cells[:column] + row.cells[column + 1 :]))
        else:
            _check_no_row_is_lost([row], header, column, inside=True)
    return _named(header, column, labels, kept)


def _says_time(heading: str) -> bool:
    return len(heading) < 25 and bool(TIME_WORDS.search(heading)) and "updat" not in heading.lower()


def _others(row: Row, column: int) -> list[str]:
    """What a row holds besides its period."""
    return [cell for j, cell in enumerate(row.cells) if j != column and cell]


def _resembles_period(cell: str) -> bool:
    """True for a mistyped period, or one with a remark, as in ``1993 (provisional)``."""
    starts = re.split(r" ?[(\[]", cell)[0], cell.partition(" ")[0]
    return (len(cell) < 14 and sum(map(str.isdigit, cell)) > 2) or any(map(parse_label, starts))


def _names_time(cells: Sequence[str]) -> bool:
    """Whether a heading says that these are periods, and they are."""
    first = next((i for i, cell in enumerate(cells[:200]) if parse_label(cell)), 0)
    said = any(map(_says_time, cells[:first][-3:]))
    return said and (_regularity(cells) > 0 or len(cells) - first <= 12)


def _regularity(cells: Sequence[str]) -> int:
    """The number of distinct periods, if they mostly follow one another; else 0."""
    distinct = dict.fromkeys(cells)
    if not any(map(parse_label, list(distinct)[:200])):
        return 0
    labels = {label for label in map(parse_label, distinct) if label}
    if any(label.kind in ("date", "quarterly") for label in labels):
        return len(labels) if len(labels) > 1 else 0
    # Years and months can be mistaken for values, such as 1873 or 1990.01.
    steps = np.diff(sorted(label.ordinal(label.kind) for label in labels))
    return (
        len(labels)
        if len(steps)
        and np.isin(steps, (1, 3, 12)).mean() >= 0.5
        and 2 * len(labels) > sum(map(looks_numeric, distinct))
        else 0
    )


def _has_data(row: Row, column: int) -> bool:
    """False for a title or a note that happens to start with a period."""
    return any(
        " " not in cell or is_gap(cell) or any(map(str.isdigit, cell))
        for cell in _others(row, column)
    )


def _transposed(periods: Sequence[str], rows: list[Row]) -> list[Row]:
    """Turn a table with periods across. What stands before the first period names the series."""
    places = [
        j
        for j, cell in enumerate(periods)
        if parse_label(cell)
        or (_resembles_period(cell) and any(looks_numeric(row.cells[j]) for row in rows[1:]))
    ]
    start, stop = places[0], places[-1] + 1
    series = [row for row in rows[1:] if any(looks_numeric(row.cells[j]) for j in places)]
    if not series:
        raise NoTableError("it has periods across, but no numbers under them.")
    parts = [[cell for cell in row.cells[:start] if cell] for row in series]
    if len(series) > 1:
        parts = [
            [part for part in own if not all(part in other for other in parts[:50] + parts[-1:])]
            or own
            for own in parts
        ]
    names = [", ".join(own) or f"series{i}" for i, own in enumerate(parts, 1)]
    body = [
        Row(rows[0].line, [periods[j], *(row.cells[j] for row in series)])
        for j in range(start, stop)
    ]
    return [Row(rows[0].line, ["period", *names]), *body]


def _header(above: list[Row], body: list[Row], column: int) -> list[str]:
    """Of the rows above the data, the one that names the columns; empty names if there is none."""
    width = len(body[0].cells)
    dated = [row for row in body if parse_label(row.cells[column])]
    filled = [j for j in range(width) if j != column and any(row.cells[j] for row in dated)]

    def merit(row: Row) -> tuple[bool, bool, int, bool]:
        names, label = {row.cells[j] for j in filled} - {""}, row.cells[column]
        is_about = bool(ABOUT_WORDS.search(label))  # such as the units, or the date of release
        return not is_about, _says_time(label), len(names), not all(map(looks_numeric, names))

    naming = [row for row in above if any(row.cells[j] for j in filled)]
    if not naming:
        return [""] * width
    best = max(reversed(naming), key=merit)
    header, merged = list(best.cells), ""
    for j in filled:  # a row under a merged or repeated heading tells its columns apart
        merged = header[j] or merged
        under = next((row.cells[j] for row in above if row.line > best.line and row.cells[j]), "")
        if merged and under and (not header[j] or best.cells.count(merged) > 1):
            header[j] = f"{merged}, {under}"
    return header


def _check_one_table(header: list[str], body: list[Row], column: int) -> None:
    """A second table would be given the first one's periods, or its names."""

    def stem(name: str) -> str:
        return (word[0] if (word := TIME_WORDS.match(name)) else name).lower()

    alike = [j for j, name in enumerate(header) if stem(name) == stem(header[column])]
    dated = [i for i, row in enumerate(body) if parse_label(row.cells[column])]
    for row in body[: dated[-1] + 1]:
        beside = len({label.year for j in alike if (label := parse_label(row.cells[j]))}) > 1
        under = header[column] and row.cells[column] == header[column] and row.cells != header
        if beside or under:
            raise ValueError(
                f"line {row.line} shows a second table, with its own "
                f"{'periods' if beside else 'headings'}. Give each table its own file or sheet."
            )


def _join_year_and_part(
    header: list[str], body: list[Row], column: int
) -> tuple[list[str], list[Row], int]:
    """Make one column of periods from years and months, be the months a column or the headings."""
    first = parse_label(body[0].cells[column])
    if first is None or first.kind != "annual":
        return header, body, column
    across = {
        j: part
        for j, name in enumerate(header)
        if not name.isdigit() and (part := part_of_year(name))
    }
    if sorted(set(across.values())) in (
        ["Q1", "Q2", "Q3", "Q4"],
        sorted(f"M{m}" for m in range(1, 13)),
    ):
        dated = [
            row
            for row in body
            if parse_label(row.cells[column]) or any(looks_numeric(row.cells[j]) for j in across)
        ]
        keys = [
            k for k in range(min(across)) if k != column and not looks_numeric(body[0].cells[k])
        ]
        stacked = [
            Row(row.line, [row.cells[column] + part, *(row.cells[k] for k in keys), row.cells[j]])
            for row in dated
            for j, part in across.items()
        ]
        return ["period", *(header[k] for k in keys), "value"], stacked, 0

    for j, name in enumerate(header):
        quarterly = bool(QUARTER_WORDS.fullmatch(name))
        cells = {row.cells[j] for row in body[:24]} - {""}
        if name.lower() == "period" and cells == {"1", "2", "3", "4"}:
            quarterly = True
        named = quarterly or MONTH_WORDS.fullmatch(name) or not any(map(looks_numeric, cells))
        if (
            j == column
            or not cells
            or not named
            or 2 * sum(bool(part_of_year(c)) for c in cells) <= len(cells)
        ):
            continue
        joined, year = [], ""
        for row in body:
            merged = list(row.cells)
            if part := part_of_year(row.cells[j], quarterly):
                year = row.cells[column] or year  # often written only beside its first month
                merged[column] = year + part
            joined.append(Row(row.line, merged[:j] + merged[j + 1 :]))
        return header[:j] + header[j + 1 :], joined, column - (j < column)
    return header, body, column


def _check_no_row_is_lost(
    rows: list[Row], header: list[str], column: int, inside: bool = False
) -> None:
    """A row with numbers needs a period, unless it is a total or a note at an end of the table."""
    for row in rows:
        label = row.cells[column]
        mistyped = inside or _resembles_period(label) or (not label and row.cells != header)
        numbers = any(map(looks_numeric, _others(row, column)))
        repeats_header = inside and row.cells == header
        if mistyped and numbers and not repeats_header and not parse_label(label):
            raise ValueError(
                f"line {row.line} has values, but {label!r} is not a period. Correct it, in a form "
                "such as 1990, 1990Q1, 1990-01 or 1990-01-31, or delete the line."
            )


def _named(header: list[str], column: int, labels: list[Label], rows: list[Row]) -> Table:
    """Name the columns, and leave out the empty ones and the row numbers."""
    names = [" ".join(name.split()) for name in header[:column] + header[column + 1 :]]
    used = [j for j, name in enumerate(names) if name or any(row.cells[j] for row in rows)]
    if not any(names):
        names = [f"series{used.index(j) + 1}" if j in used else "" for j in range(len(names))]
    for j in used:
        stray = next((row for row in rows if looks_numeric(row.cells[j])), None)
        if stray and not names[j] and j >= column:
            raise ValueError(
                f"line {stray.line} has {stray.cells[j]!r} in a column with no heading. Name the "
                "column; or, if commas split a number in two, quote the numbers or use semicolons."
            )
    used = [j for j in used if names[j]]
    return Table(
        [names[j] for j in used], labels, [Row(r.line, [r.cells[j] for j in used]) for r in rows]
    )
