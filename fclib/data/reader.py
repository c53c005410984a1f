"""Read a file of time series."""

from pathlib import Path

import pandas as pd

PERIOD_PATTERNS = {"Y": r"\d{4}", "Q": r"\d{4}-?Q[1-4]", "M": r"\d{4}-(0[1-9]|1[0-2])"}


def read(path: str | Path) -> pd.DataFrame:
    """Read a CSV file with periods in its first column and a series in each of the others.

    Periods are written ``1990``, ``1990Q1`` or ``1990-01``. An empty cell is a gap. The result
    has a row for every period from the first to the last, oldest first.
    """
    try:
        cells = pd.read_csv(path, dtype=str, index_col=0)
    except (pd.errors.ParserError, pd.errors.EmptyDataError, UnicodeDecodeError) as error:
        raise ValueError(f"{path} is not a UTF-8 CSV file with a header row: {error}") from error
    if cells.empty:
        raise ValueError(f"{path} needs a column of periods, then a comma and one of values.")
    periods = _periods(cells.index.astype(str).str.strip(), path)
    try:
        values = cells.astype(float).set_axis(periods)
    except ValueError as error:
        raise ValueError(f"{path} has a value that is not a number ({error}).") from error
    return values.reindex(pd.period_range(periods.min(), periods.max(), name="period"))


def _periods(labels: pd.Index, path: str | Path) -> pd.PeriodIndex:
    if labels.has_duplicates:
        raise ValueError(f"{path} repeats the period {labels[labels.duplicated()][0]}. Keep one.")
    matches = {freq: labels.str.fullmatch(pattern) for freq, pattern in PERIOD_PATTERNS.items()}
    freq = max(matches, key=lambda freq: matches[freq].sum())
    if not matches[freq].all():
        raise ValueError(
            f"{path} has the period {labels[~matches[freq]][0]!r}. "
            "Write all periods in one of the forms 1990, 1990Q1 and 1990-01."
        )
    return pd.PeriodIndex(labels, freq=freq)
