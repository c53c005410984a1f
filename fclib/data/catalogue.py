"""The data sets that the book uses, and where each is on this computer."""

import os
from pathlib import Path

import pandas as pd
import platformdirs

from fclib.data.reader import read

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
            f"The panel {name!r} is not in {panel_folder()}. Put {name}.csv there, or set "
            "FCLIB_DATA to the folder that holds it. The manual's data page gives its source."
        )
    return read(location(name))


def listing() -> pd.DataFrame:
    """A row per data set: its kind, what it holds, whether it is present, and its path."""
    rows = {
        name: (kind, content, available(name), str(location(name)))
        for kind, group in (("sample", SAMPLES), ("panel", PANELS))
        for name, content in group.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["kind", "content", "present", "path"])
