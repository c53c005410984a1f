"""Find the periods of a sheet, and turn it if they run across."""

import re
from collections.abc import Sequence

import numpy as np

from fclib.reading.cells import NoTableError, Row
from fclib.reading.headings import ISSUE_WORDS, is_date, says_time
from fclib.reading.labels import fill_down
from fclib.reading.periods import AVERAGE_FIRST, Label, from_serials, parse_label, part_of_year
from fclib.reading.values import NEAR_NUMBER, looks_numeric

WEEK = re.compile(r"[12]\d{3}[- ]?W\d\d?", re.IGNORECASE)
NOTE_WORDS = re.compile(
    rf"source|note|base|first|last|start|\bend|{ISSUE_WORDS.pattern}", re.IGNORECASE
)
PART_WORDS = re.compile(r"month|quarter|monat|quartal|mois|trimestre", re.IGNORECASE)


def with_periods_down(rows: list[Row]) -> tuple[list[Row], int]:
    """The rows, turned if need be, and the column of their periods."""
    columns = [
        from_serials(cells) or cells for cells in zip(*(row.cells for row in rows), strict=True)
    ]
    rows = [Row(row.line, list(cells)) for row, *cells in zip(rows, *columns, strict=True)]
    tops = [from_serials(row.cells) or row.cells for row in rows[:100]]
    column, is_headed = _likeliest(columns, headings_count=True)
    top, _ = _likeliest(tops, headings_count=False)
    down, across = _regularity(columns[column]), _regularity(tops[top])
    if not across:
        is_across = False
    elif parse_label(tops[top][column]):  # one of the two is values that look like years
        is_across = not is_headed and across > down
    else:
        # Notes hold dates too. Of the two ways to read the sheet, one leaves the series names.
        headings = _headings(columns[column])
        is_plain = down > 0 and any(says_time(h) and not NOTE_WORDS.search(h) for h in headings)
        as_it_is = is_plain, _has_names(columns[column], columns), is_headed, down
        is_across = (False, _has_names(tops[top], tops), False, across) > as_it_is
    if is_across:
        return _transposed(tops[top], rows[top:]), 0
    if not is_headed and not down:
        if any(sum(bool(WEEK.fullmatch(c)) for c in line[:200]) > 1 for line in (*columns, *tops)):
            raise NoTableError(f"its periods are weeks. {AVERAGE_FIRST}")
        raise NoTableError(
            "no column or row of periods was found. Write them as 1990, 1990Q1, 1990-01 or "
            "1990-01-31."
        )
    return rows, column


def resembles_period(cell: str) -> bool:
    """True for a mistyped period, or one with a remark, as in ``1993 (provisional)``."""
    starts = re.split(r" ?[(\[]", cell)[0], cell.partition(" ")[0]
    return (len(cell) < 14 and sum(map(str.isdigit, cell)) > 2) or any(map(parse_label, starts))


def _likeliest(lines: Sequence[Sequence[str]], headings_count: bool) -> tuple[int, bool]:
    """Of these columns or rows, the one that holds the periods, and whether its heading says so."""
    regular = [_regularity(line) for line in lines]
    longest = max(
        (_count_periods(line) for line, count in zip(lines, regular, strict=True) if count),
        default=0,
    )

    def merit(j: int) -> tuple[bool, int, bool, bool]:
        line, headings = lines[j], _headings(lines[j])
        if not regular[j] and not any(map(says_time, headings)):
            return False, 0, False, False
        is_headed = (
            headings_count
            and any(map(says_time, headings))
            and (regular[j] > 0 or (len(line) - _first_period(line) <= 12 and not _is_values(line)))
            and 2 * _count_periods(line) > longest
        )
        # A date of release may stand beside every period.
        is_history = any(map(ISSUE_WORDS.search, headings[-1:]))
        return is_headed, regular[j], not is_history, _is_run(line)

    best = max(range(len(lines)), key=merit)
    return best, merit(best)[0]


def _is_run(cells: Sequence[str]) -> bool:
    """Whether they are periods, and not dates, with none left out."""
    labels = _labels(cells)
    if any(label.kind == "date" for label in labels):
        return False
    return bool((np.diff(sorted(label.ordinal(label.kind) for label in labels)) == 1).all())


def _is_day(cell: str) -> bool:
    return (label := parse_label(cell)) is not None and label.kind == "date"


def _first_period(cells: Sequence[str]) -> int:
    """Its place. A few full dates before periods of another form are notes."""
    dated = [i for i, cell in enumerate(cells[:200]) if parse_label(cell)]
    plain = [i for i in dated if not _is_day(cells[i])]
    return next(iter(plain if 2 * len(plain) > len(dated) else dated), 0)


def _headings(cells: Sequence[str]) -> Sequence[str]:
    return cells[: _first_period(cells)][-3:]


def _labels(cells: Sequence[str]) -> set[Label]:
    return {label for label in map(parse_label, set(cells)) if label}


def _count_periods(cells: Sequence[str]) -> int:
    return sum(parse_label(cell) is not None for cell in cells)


def _is_values(cells: Sequence[str]) -> bool:
    """True for values that have a few dates among their notes."""
    dates, numbers = sum(map(is_date, cells)), list(filter(looks_numeric, cells))
    alike = list(filter(parse_label, numbers))
    if not dates:
        return 2 * len(alike) < len(numbers)
    # Beside dates, numbers such as 1873 are periods only if they follow one another.
    steps = np.diff(
        sorted(label.ordinal(label.kind) for label in _labels(alike) if label.kind != "date")
    )
    periods = len(alike) if not len(steps) or np.median(steps) == 1 else 0
    return dates + periods <= len(numbers) - periods


def _regularity(cells: Sequence[str]) -> int:
    """The number of distinct periods, if they mostly follow one another; else 0."""
    distinct = dict.fromkeys(cells)
    if not any(map(parse_label, list(distinct)[:200])) or _is_values(cells):
        return 0
    labels = _labels(cells)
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


def _has_names(periods: Sequence[str], lines: Sequence[Sequence[str]]) -> bool:
    """Whether words stand before the lines of numbers that run along these periods."""
    start = _first_period(periods)
    places = [i for i, cell in enumerate(periods[:200]) if parse_label(cell)]
    named = [
        any(cell and not looks_numeric(cell) and not is_date(cell) for cell in line[:start])
        for line in lines
        if line is not periods and any(looks_numeric(line[i]) for i in places)
    ]
    return 2 * sum(named) > len(named)


def _transposed(periods: Sequence[str], rows: list[Row]) -> list[Row]:
    """Turn a table with periods across. What stands before the first period names the series."""
    line, under = rows[0].line, rows[1:]
    if under and (joined := _with_parts(periods, under[0].cells)):
        periods, under = joined, under[1:]
    first = _first_period(periods)
    places = [
        j
        for j, cell in enumerate(periods)
        if (parse_label(cell) and j >= first)
        or (resembles_period(cell) and any(looks_numeric(row.cells[j]) for row in under))
    ]
    start, stop = places[0], places[-1] + 1
    series = [i for i, row in enumerate(under) if _is_series(row.cells, start, places)]
    if not series:
        raise NoTableError("it has periods across, but no numbers under them.")
    under = under[: series[-1] + 1]
    labels = fill_down(([row.cells[j] for row in under] for j in range(start)), [0] * len(under))
    names = _names(labels, under, series, start)
    return [
        *(Row(0, ["note", *(column[i] for i in series)]) for column in labels),
        Row(line, ["period", *names]),
        *(
            Row(line, [periods[j], *(under[i].cells[j] for i in series)])
            for j in range(start, stop)
        ),
    ]


def _with_parts(years: Sequence[str], parts: Sequence[str]) -> list[str] | None:
    """One row of periods from a row of years and, under it, a row of months or quarters."""
    start = _first_period(years)
    heading, written = " ".join(parts[:start]), [cell for cell in parts[start:] if cell]
    is_said = PART_WORDS.fullmatch(heading.strip())
    found = sum(bool(part_of_year(cell) and (is_said or not cell.isdigit())) for cell in written)
    if 2 * found <= len(written) or any(label.kind != "annual" for label in _labels(years)):
        return None
    quarterly = heading.strip().lower().startswith(("q", "t"))
    joined, year = list(years[:start]), ""
    for cell, part in zip(years[start:], parts[start:], strict=True):
        year, suffix = cell or year, part_of_year(part, quarterly)
        joined.append(year + suffix if suffix else year if part else cell)
    return joined


def _is_series(cells: list[str], start: int, places: list[int]) -> bool:
    label, values = "".join(cells[:start]), {cells[j] for j in places} - {""}
    if NOTE_WORDS.search(label) and len(values) == 1 and all(map(parse_label, values)):
        return False
    # Better an error at "5 million" than a series left out without a word.
    near = sum(bool(NEAR_NUMBER.fullmatch(cell)) and not parse_label(cell) for cell in values)
    return any(map(looks_numeric, values)) or (near > 1 and bool(label))


def _names(labels: list[list[str]], rows: list[Row], series: list[int], start: int) -> list[str]:
    """The labels that differ between the series. Dates and section titles serve only at need."""
    sections, title = [], ""
    for row in rows:
        title = title if any(row.cells[start:]) else ", ".join(filter(None, row.cells))
        sections.append(title)
    words = [c for c in labels if not all(is_date(c[i]) for i in series if c[i])] or labels
    for columns in (words, [sections, *words], labels):
        parts = [[column[i] for column in columns if column[i]] for i in series]
        if len(series) > 1:
            common = set(parts[0]).intersection(*parts)
            parts = [[part for part in own if part not in common] or own for own in parts]
        names = [", ".join(own) or f"series{i}" for i, own in enumerate(parts, 1)]
        if len(set(names)) == len(names):
            break
    return names
