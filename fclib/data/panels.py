"""Make the four panels from their public sources."""

import io
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from fclib.data import web
from fclib.data.catalogue import PANELS, location
from fclib.data.services import dbnomics_levels
from fclib.data.web import DownloadError
from fclib.files import write_atomically

OECD = (
    "AUT BEL BRA CAN CHE CZE DEU DNK ESP FIN FRA GBR GRC HUN "
    "IND IRL ITA JPN KOR MEX NLD NOR POL PRT SWE TUR USA"
)
IMF = (
    "AT:AUT BE:BEL CA:CAN FI:FIN FR:FRA DE:DEU GR:GRC IT:ITA JP:JPN "
    "LU:LUX NL:NLD NO:NOR PT:PRT ES:ESP GB:GBR US:USA TN:TUN"
)
INDUSTRY = "Output of key industrial sectors in England - Bank of England (2017)"
REACHED = "2023-10"  # by both closed databases; a reply that ends sooner is stale
STYLES = {"imf_unadjusted_monthly": "%.10g"}  # as in the file whose checksum is recorded
# Copies at fixed commits: the repository and commit, the path, and the SHA-256 checksum.
PINNED = {
    "oecd_2024": (
        "bpineau/pofo/222b5c1db9943cb8ff53618d55a44f2c9eb0c23d",
        "pkg/datasets/macropanel/oecd-monthly.csv",
        "d8dc708188e59d8351fcdf72b3f55a528a9374f64e31b9d3e99f9c1b68960f99",
    ),
    "oecd_2026": (
        "bpineau/pofo/8c52c3d124ae8f24b5258fab1dfcdad4ecba63b3",
        "pkg/datasets/macropanel/oecd-monthly.csv",
        "9c91f2f1d93aebd58456e54b2a9a5c393d7f31fe326b6e4012026c9aac6225d8",
    ),
    "millennium": (
        "datasets/economic-history/213005a3ebd299f5d15e6ec31bc6731fbe9a667d",
        "millennium-macroeconomic-data-uk/data/annual.csv",
        "b772d31a4a0133ca046bb22b0e44d2d8dbcde4a701345dc18709f3a4ce788725",
    ),
    "industry": (
        "owid/owid-datasets/48c9992ae317b35ed327fc36d2af75fe8b3ef7ed",
        f"datasets/{INDUSTRY}/{INDUSTRY}.csv",
        "918a735efc2a400f56ada9659cf4a3e22c6d1c2ecd89caf33610a47bacf8eca2",
    ),
}


def download(name: str) -> Path:
    """Download a panel into the data folder, from the first of its sources that works.

    A panel that is there already is replaced only once the new one is complete. A failure raises
    ``OSError``, with each source's reason.

    >>> download("uk_annual").name  # doctest: +SKIP
    'uk_annual.csv'
    >>> download("uk")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    ValueError: Unknown panel 'uk'. Choose from: uk_annual, ...
    """
    if name not in PANELS:
        raise ValueError(f"Unknown panel {name!r}. Choose from: {', '.join(PANELS)}.")
    faults = []
    for source in SOURCES[name]:
        try:
            levels = source().dropna(how="all").sort_index()
        except DownloadError as fault:
            faults.append(str(fault))
            continue
        rounded = levels.map(lambda value: float(f"{value:.10g}"))
        text = rounded.to_csv(
            index_label="period", lineterminator="\n", float_format=STYLES.get(name)
        )
        try:
            write_atomically(location(name), text.encode())
        except OSError as error:
            raise OSError(
                f"Cannot write {location(name)} ({error.strerror}). Set FCLIB_DATA to a folder "
                "that you can write to."
            ) from error
        return location(name)
    raise DownloadError(
        f"Could not download {name}, and nothing was changed. " + " Then: ".join(faults)
    )


def _pinned(name: str) -> pd.DataFrame:
    commit, path, checksum = PINNED[name]
    content = web.get("GITHUB", f"{commit}/{quote(path)}", sha256=checksum)
    lines = [line for line in content.decode().splitlines() if not line.startswith("#")]
    return pd.read_csv(io.StringIO("\n".join(lines)))


def _from_dbnomics(dataset: str, pattern: str, countries: Mapping[str, str]) -> pd.DataFrame:
    levels = dbnomics_levels(f"{dataset}/{pattern.format('+'.join(countries))}")
    names = {pattern.format(code): name for code, name in countries.items()}
    if absent := [name for code, name in names.items() if code not in levels]:
        raise DownloadError(f"DBnomics has no series for {', '.join(absent)} in {dataset}.")
    if str(levels.index[-1]) < REACHED:
        raise DownloadError(f"DBnomics's {dataset} ends in {levels.index[-1]}, before {REACHED}.")
    return levels[list(names)].rename(columns=names)


def _oecd_2024_from_dbnomics() -> pd.DataFrame:
    countries = {code: code for code in OECD.split()}
    levels = _from_dbnomics("OECD/MEI", "{}.PRINTO01.IXOBSA.M", countries)
    return levels.map(lambda value: round(value, 4))  # as in the copy behind the recorded results


def _oecd_copy(name: str) -> pd.DataFrame:
    return _pinned(name).pivot(index="date", columns="iso", values="ip").dropna(axis=1, how="all")


def _oecd_2026() -> pd.DataFrame:
    """Without the parts that the copy's compiler filled in from manufacturing."""
    levels = _oecd_copy("oecd_2026").drop(columns=["TUR", "ZAF"], errors="ignore")
    for country, start in {"FRA": "1956", "GRC": "1962", "SWE": "1959"}.items():
        levels[country] = levels[country].where(levels.index >= start)
    return levels


def _imf() -> pd.DataFrame:
    countries = {pair[:2]: pair[3:] for pair in IMF.split()}
    return _from_dbnomics("IMF/IFS", "M.{}.AIP_IX", countries)


def _uk() -> pd.DataFrame:
    bank = _pinned("millennium").set_index("year")
    gdp = bank.loc[
        bank["variable_id"] == "real-uk-gdp-at-factor-cost-geographically-consistent", "value"
    ]
    industry = _pinned("industry").set_index("Year")["Total Industry (Bank of England (2017))"]
    levels = pd.DataFrame({"gdp": gdp, "industry": industry})
    return levels[levels.index >= 1700]


SOURCES: dict[str, list[Callable[[], pd.DataFrame]]] = {
    "uk_annual": [_uk],
    "oecd_monthly_2024": [_oecd_2024_from_dbnomics, lambda: _oecd_copy("oecd_2024")],
    "oecd_monthly_2026": [_oecd_2026],
    "imf_unadjusted_monthly": [_imf],
}
