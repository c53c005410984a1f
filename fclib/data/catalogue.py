"""The data sets that the book uses, and where each is on this computer."""

import hashlib
import os
from pathlib import Path

import pandas as pd
import platformdirs

from fclib.reading.reader import read

SAMPLES = {
    "uk_gdp": "UK real GDP, annual, 1873-1991",
    "us_monthly": "US industrial production, adjusted, monthly, 1959-2026",
    "us_unadjusted_quarterly": "US industrial production, unadjusted, quarterly, 1960-1991",
}
PANELS = {
    "uk_annual": "Bank of England: GDP 1700-2016 and industry 1700-1870",
    "oecd_monthly_2024": "OECD industrial production, adjusted, January 2024 vintage",
    "oecd_monthly_2026": "OECD industrial production, adjusted, spring 2026 vintage",
    "imf_unadjusted_monthly": "IMF industrial production, unadjusted, to 2023",
}
# The panels behind the recorded results.
RECORDED_CHECKSUMS = {
    "imf_unadjusted_monthly": "75e40b31f50ba0bd982de6716bf916e79f80b645a3babedf5f3705369d0e6db7",
    "oecd_monthly_2024": "07e049ab3809349dbf028e4abbc1d5bdc721c6a178fee4fb8ca3d726373e4eb9",
    "oecd_monthly_2026": "af96bf2ae36bc316803e6ec279d5fb67e8f2e1fcc7c4b1294e14d904fd71a46f",
    "uk_annual": "966dd69b2b4aa407bd74b4ac9ab49a3bc97ee095dc72b44ae8d78341ec50f619",
}


def panel_folder() -> Path:
    """The folder of the panels: ``FCLIB_DATA`` if it is set, else the user's data folder."""
    chosen = os.environ.get("FCLIB_DATA")
    if chosen:
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("forecast-replications", appauthor=False)


def location(name: str) -> Path:
    """Where the file of a data set belongs, whether or not it is there."""
    if name in SAMPLES:
        return Path(__file__).parent / "sample" / f"{name}.csv"
    if name in PANELS:
        return panel_folder() / f"{name}.csv"
    raise ValueError(f"Unknown data set {name!r}. Choose from: {', '.join([*SAMPLES, *PANELS])}.")


def available(name: str) -> bool:
    """Whether a data set is on this computer. The samples always are.

    >>> available("us_monthly")
    True
    """
    return location(name).is_file()


def load(name: str) -> pd.DataFrame:
    """Load a data set by name: index levels as published, a column per series.

    >>> load("uk_gdp").loc["1873", "gdp"].item()
    39971.28
    """
    if not available(name):
        raise FileNotFoundError(
            f"The panel {name!r} is not in {panel_folder()}. Run `fclib data download`, or set "
            "FCLIB_DATA to the folder that holds it."
        )
    return read(location(name))


def checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def listing() -> pd.DataFrame:
    """A row per data set, with its ``status``, its ``content`` and its ``path``.

    The status is ``sample``; or, for a panel, ``missing``, ``as recorded`` if it is the very file
    behind the book's recorded results, or else ``differs``.

    >>> listing().loc["uk_gdp", "status"]
    'sample'
    """
    rows = {
        name: (_status(name), content, str(location(name)))
        for name, content in (SAMPLES | PANELS).items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["status", "content", "path"])


def _status(name: str) -> str:
    if name in SAMPLES:
        return "sample"
    if not available(name):
        return "missing"
    return "as recorded" if checksum(location(name)) == RECORDED_CHECKSUMS[name] else "differs"
