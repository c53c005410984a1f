"""Periods as people write them."""

import calendar
import datetime
import re
import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from fclib.reading.values import PLAIN, looks_numeric

FREQUENCIES = {"annual": "Y", "quarterly": "Q", "monthly": "M"}
MONTHS_IN = {"annual": 12, "quarterly": 3, "monthly": 1}
AVERAGE_FIRST = "Average daily or weekly data to months first."
MONTH_NAMES = (
    "january januar janvier enero janv ene",
    "february februar février febrero févr",
    "march märz mars marzo mrz",
    "april avril abril avr abr",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio juil",
    "august août agosto ago",
    "september septembre septiembre sept",
    "october oktober octobre octubre okt",
    "november novembre noviembre",
    "december dezember décembre diciembre dez déc dic",
)
MONTHS = {name: m for m, names in enumerate(MONTH_NAMES, 1) for name in (*names.split(), names[:3])}
YEAR, SHORT_YEAR, APART = r"(?P<year>[12]\d{3})", r"'?(?P<year>[12]\d{3}|\d\d)", r"[-/._: ]"
NAME, DAY = r"(?P<name>[^\W\d_]{3,10})\.?", r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
TIME = r"(?:[t ]\d\d?:\d\d[\d:.]*(?: ?[ap]m)?(?: ?z| ?utc|[-+][\d:]+)?)?"
SERIAL = re.compile(r"\d{3,5}(\.0+)?")
PATTERNS = [
    re.compile(pattern, re.ASCII if NAME not in pattern else 0)
    for pattern in (
        rf"{YEAR}(?:\.0|-?a1?| ?\[yr\d{{4}}\])?",
        rf"{YEAR}{APART}?[qt]0?(?P<quarter>[1-4])",
        rf"[qt](?P<quarter>[1-4]){APART}?{SHORT_YEAR}",
        rf"(?P<quarter>[1-4])(?:q|t|(?:st|nd|rd|th) quarter){APART}?{SHORT_YEAR}",
        rf"{YEAR}{APART}?m(?P<month>\d\d?)",
        rf"{YEAR}[-/_](?P<month>\d\d?)",
        rf"{YEAR}[:. ]?(?P<month>\d\d)",
        rf"{YEAR}:(?P<quarter>[1-4])",
        rf"m?(?P<month>\d\d?)[-/ ]{YEAR}",
        rf"(?P<month>\d\d)\.{YEAR}",
        rf"{NAME},?{APART}?{SHORT_YEAR}",
        rf"{YEAR}{APART}?{NAME}",
        rf"{YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){TIME}",
        rf"{YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{DAY}{APART}?{NAME},?{APART}?{SHORT_YEAR}{TIME}",
        rf"{NAME} {DAY},? {YEAR}{TIME}",
        rf"(?P<day>\d\d?)[-/.](?P<either>\d\d?)[-/.]{SHORT_YEAR}{TIME}",
    )
]


class Label(NamedTuple):
    """A period or a date. If ``swappable``, the day came first and may really be the month."""

    kind: str  # a frequency, or "date"
    year: int
    month: int
    day: int = 1
    swappable: bool = False

    def ordinal(self, frequency: str) -> int:
        """The number of the period that holds it, counted from 1970 as pandas does."""
        return (12 * (self.year - 1970) + self.month - 1) // MONTHS_IN[frequency]


@lru_cache(maxsize=20_000)
def parse_label(cell: str) -> Label | None:
    if not 4 <= len(cell) <= 40:
        return None
    text = re.sub(r" ?(\*+|\([per]\))$", "", " ".join(cell.translate(PLAIN).lower().split()))
    for pattern in PATTERNS:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            if "name" in parts and parts["name"] not in MONTHS:
                continue
            year, day = int(parts["year"]), int(parts.get("day", 1))
            if "quarter" in parts:
                return Label("quarterly", year, 3 * int(parts["quarter"]) - 2)
            if len(parts) == 1:
                return Label("annual", year, 1) if year <= 2200 else None
            month = (
                MONTHS[parts["name"]]
                if "name" in parts
                else int(parts.get("month") or parts["either"])
            )
            swappable = "either" in parts
            if (
                1 <= (min(month, day) if swappable else month) <= 12
                and max(month, day) <= 31
                and day
                and year <= 2200
            ):
                return Label("date" if "day" in parts else "monthly", year, month, day, swappable)
    return None


def part_of_year(cell: str, quarterly: bool = False) -> str | None:
    """A month or quarter without its year, as ``M3`` or ``Q1``.

    A bare number is a month, by default.
    """
    text = cell.lower().rstrip(".")
    if text in MONTHS:
        return f"M{MONTHS[text]}"
    match = re.fullmatch(r"([mqt]?)0?(\d\d?)", text)
    if not match:
        return None
    return f"{'Q' if match[1] in ('q', 't') or (quarterly and not match[1]) else 'M'}{match[2]}"


def from_serials(cells: Sequence[str]) -> list[str] | None:
    """Spreadsheet day numbers as dates, if the whole numbers all fall at an end of a month."""
    serials = {cell: int(cell.split(".")[0]) for cell in set(cells) if SERIAL.fullmatch(cell)}
    dates = {
        c: datetime.date(1899, 12, 30) + datetime.timedelta(days) for c, days in serials.items()
    }
    if len(dates) < 3 or any(
        1 not in (d.day, (d + datetime.timedelta(1)).day) for d in dates.values()
    ):
        return None
    if sum(map(looks_numeric, set(cells))) >= 2 * len(dates):  # values, a few whole by chance
        return None
    return [dates[cell].isoformat() if cell in dates else cell for cell in cells]


def to_periods(
    labels: Sequence[Label], dayfirst: bool | None, frequency: str | None
) -> pd.PeriodIndex:
    """The period of each label; missing for those that are not of the chosen frequency."""
    labels = _with_centuries(labels)
    if frequency != "monthly" and all(label.kind == "monthly" for label in labels):
        labels = _unless_longer_periods(labels, frequency)
    kinds = {label.kind for label in labels}
    if "date" in kinds:
        dated = _read_dates(
            [label for label in labels if label.kind == "date"], dayfirst, frequency
        )
        labels = [next(dated) if label.kind == "date" else label for label in labels]
        kinds = {label.kind for label in labels}
    if frequency is None and len(kinds) > 1:
        raise ValueError(
            f"it mixes {' and '.join(sorted(kinds))} periods. Choose with frequency= (--frequency)."
        )
    chosen = frequency or labels[0].kind
    if chosen not in kinds:
        raise ValueError(f"it has no {chosen} periods, only {' and '.join(sorted(kinds))} ones.")
    ordinals = [label.ordinal(chosen) if label.kind == chosen else pd.NaT.value for label in labels]
    return pd.PeriodIndex.from_ordinals(ordinals, freq=FREQUENCIES[chosen], name="period")


def _unless_longer_periods(months: Sequence[Label], frequency: str | None) -> Sequence[Label]:
    """The quarters or years that these labels stand for, if they are months only in form."""
    distinct = set(months)
    if len(distinct) < 3:
        return months
    if len(distinct) > 4 and {label.month for label in distinct} == {1, 2, 3, 4}:
        if frequency != "quarterly":
            raise ValueError(
                "its months run only from 1 to 4, and may be quarters. Say which with "
                "frequency='quarterly' or 'monthly' (--frequency)."
            )
        return [Label("quarterly", label.year, 3 * label.month - 2) for label in months]
    if all(label.month == (label.year + 1) % 100 for label in distinct):
        if frequency != "annual":
            raise ValueError(
                "its periods may be financial years, as in 2001-02. Date each by its first year "
                "with frequency='annual' (--frequency)."
            )
        return [Label("annual", label.year, 1) for label in months]
    kind = _spacing(np.diff(sorted(label.ordinal("monthly") for label in distinct)))
    return [label._replace(kind=kind) for label in months] if kind else months


def _spacing(steps: np.ndarray) -> str | None:
    """The frequency of periods that are these numbers of months apart."""
    step = np.gcd.reduce(steps)
    return next((kind for kind, length in MONTHS_IN.items() if length == step), None)


def _with_centuries(labels: Sequence[Label]) -> Sequence[Label]:
    """Give two-digit years their centuries: keep them in sequence, and out of the future."""
    short = [label.year for label in labels if label.year < 100]
    if not short:
        return labels
    years = np.unwrap(short, period=100).astype(int)
    years += (datetime.date.today().year + 1 - years.max()) // 100 * 100
    warnings.warn(f"Two-digit years were read as {years.min()} to {years.max()}.", stacklevel=2)
    full = iter(years.tolist())
    return [label._replace(year=next(full)) if label.year < 100 else label for label in labels]


def _read_dates(
    dates: list[Label], dayfirst: bool | None, frequency: str | None
) -> Iterator[Label]:
    """Dates as periods.

    Of the two orders of day and month, usually just one gives a regular series.
    """
    swapped = [d._replace(month=d.day, day=d.month) if d.swappable else d for d in dates]
    orders = {True: [dates], False: [swapped], None: [dates, swapped]}[dayfirst]
    orders = [order for order in orders if all(1 <= date.month <= 12 for date in order)]
    if not orders:
        raise ValueError(
            "its dates do not all put the day and the month in one order, or in the one that "
            "dayfirst= gives."
        )
    readings, faults = {}, []
    for order in orders:
        try:
            kind = _frequency(order, frequency)
            readings[kind, *(date.ordinal(kind) for date in order)] = kind, order
        except ValueError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    within_a_year = faults and len({date.year for date in dates}) == 1
    if len(readings) > 1 or within_a_year:
        raise ValueError(
            "its dates may have the day or the month first. Say which with dayfirst=True or False "
            "(--dayfirst or --no-dayfirst)."
        )
    kind, order = readings.popitem()[1]
    return (date._replace(kind=kind) for date in order)


def _frequency(dates: list[Label], chosen: str | None) -> str:
    days = {(date.year, date.month, date.day) for date in dates}
    months = sorted({12 * year + month for year, month, _ in days})
    crowded = len(days) > len(months)
    if len(days) > 1.5 * len(months) or ((crowded or not chosen) and _irregular(days, months)):
        cure = " If its dates start with the year, write that in four digits." * dates[0].swappable
        if crowded:
            raise ValueError(f"it has several dates in a month. {AVERAGE_FIRST}{cure}")
        raise ValueError(
            f"its dates are irregular. {AVERAGE_FIRST} If each date stands for a whole month, "
            f"quarter or year, say which with frequency= (--frequency).{cure}"
        )
    if chosen:
        return chosen
    steps = np.diff(months)
    kind = _spacing(steps)
    if kind is None:
        raise ValueError(
            "its dates are not a month, a quarter or a year apart. Name one with frequency= "
            "(--frequency)."
        )
    for name, length in MONTHS_IN.items():
        if length > MONTHS_IN[kind] and "111" in "".join(
            "01"[int(step == length)] for step in steps
        ):
            raise ValueError(
                f"it mixes {name} and {kind} dates. Split the file, or read the {name} part as "
                f"gaps with frequency={kind!r} (--frequency)."
            )
    return kind


def _irregular(days: set[tuple[int, int, int]], months: list[int]) -> bool:
    """Whether these are the days of events, and not one day that stands for each period."""
    if len(days) < 2:
        return False
    times = np.sort([12 * y + m + (d - 1) / calendar.monthrange(y, m)[1] for y, m, d in days])
    crowded, steps = len(days) > len(months), np.diff(months)
    if np.diff(times).max() < (0.95 if crowded else 0.5):  # never a month apart
        return True
    step = MONTHS_IN[_spacing(steps) or "monthly"]
    is_full = (steps == step).mean() >= 0.8
    if is_full and not crowded:  # one to a period, on whatever day
        return False
    # Dates that stand for periods keep their place in the month, but for weekends and holidays.
    places = np.array([day for *_, day in days])
    strays = min(((places - first) % 31 >= 7).sum() for first in range(31))
    if strays <= max(len(days) / 10, is_full and len(months) > 3):
        return False
    # In a long file each series may have its own place, so look for a date one period away.
    reach = times + np.array([[-step], [step]])
    in_step = np.searchsorted(times, reach + 5 / 31) > np.searchsorted(times, reach - 5 / 31)
    return bool(in_step.any(axis=0).mean() < 0.9)
