"""Download a panel: the very file behind the recorded results, if any source gives it."""

import hashlib
import warnings
from pathlib import Path

import pandas as pd

from fclib.data.catalogue import PANELS, RECORDED_CHECKSUMS, location, status
from fclib.data.sources import SOURCES
from fclib.data.web import DownloadError, QueryError
from fclib.files import write_atomically

# The recorded files of these have ten significant digits, and write 95 for 95.0.
TEN_DIGITS = ("imf_unadjusted_monthly", "us_vintages", "de_vintages")


def download(name: str) -> Path:
    """Download a panel into the data folder, from the first source that gives it as recorded.

    If the sources give only other figures, those are kept with a warning, but never in place of a
    panel that is as recorded. Any failure raises ``OSError``, with each source's reason, and
    changes nothing.

    >>> download("uk_annual").name  # doctest: +SKIP
    'uk_annual.csv'
    >>> download("uk")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    ValueError: Unknown panel 'uk'. Choose from: uk_annual, ...
    """
    check_panel(name)
    faults, second_best = [], None
    for source in SOURCES[name]:
        try:
            content = _as_file(name, source())
        except Exception as error:  # whatever it is, another source may serve
            faults.append(_explain(error))
            continue
        if hashlib.sha256(content).hexdigest() == RECORDED_CHECKSUMS[name]:
            return _write(name, content)
        faults.append("A source gave a file with another checksum than the recorded one.")
        second_best = second_best or content
    reasons = "".join(f"\n  {fault}" for fault in faults)
    if status(name) == "as recorded":
        raise DownloadError(
            f"Could not download {name} again. Yours is as recorded, and was kept.{reasons}"
        )
    cure = (
        f"Run `fclib data download {name} --force` later or on another network, or put somebody "
        f"else's copy at {location(name)}."
    )
    if second_best is None:
        raise DownloadError(f"Could not download {name}, and nothing was changed.{reasons}\n{cure}")
    path = _write(name, second_best)
    warnings.warn(
        f"{name} differs from the panel behind the recorded results, so your results may differ "
        f"too.{reasons}\n{cure}",
        stacklevel=2,
    )
    return path


def check_panel(name: str) -> None:
    if name not in PANELS:
        raise ValueError(f"Unknown panel {name!r}. Choose from: {', '.join(PANELS)}.")


def _as_file(name: str, levels: pd.DataFrame) -> bytes:
    levels = levels.dropna(how="all").sort_index()
    if empty := [str(column) for column in levels if levels[column].isna().all()]:
        raise DownloadError(f"A source has no figures for {', '.join(empty)}.")
    style = "%.10g" if name in TEN_DIGITS else None
    return levels.to_csv(index_label="period", lineterminator="\n", float_format=style).encode()


def _explain(error: Exception) -> str:
    if isinstance(error, QueryError):
        return error.fault  # without its cure, since the reader did not choose the query
    if isinstance(error, DownloadError):
        return str(error)
    if isinstance(error, ImportError):
        return f"Reading a source needs a package that is missing ({error}). Install it with pip."
    return f"A source could not be read ({type(error).__name__}: {error})."


def _write(name: str, content: bytes) -> Path:
    try:
        write_atomically(location(name), content)
    except OSError as error:
        raise OSError(
            f"Cannot write {location(name)} ({error.strerror}). Close the file if it is open. Set "
            "FCLIB_DATA to another folder if this one is full or read-only."
        ) from error
    return location(name)
