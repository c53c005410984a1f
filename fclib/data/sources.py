"""Where each panel comes from, and how it is taken out of its source."""

import io
import warnings
from collections.abc import Callable, Mapping
from urllib.parse import quote

import pandas as pd

from fclib.data import web
from fclib.data.services import dbnomics_levels
from fclib.data.web import DownloadError

# The months that each country has in the recorded panel. A live service may send more.
OECD_SPANS = {
    "AUT": ("1955-01", "2023-09"),
    "BEL": ("1955-01", "2023-11"),
    "BRA": ("1975-01", "2023-11"),
    "CAN": ("1961-01", "2023-10"),
    "CHE": ("2010-10", "2023-09"),
    "CZE": ("1990-01", "2023-11"),
    "DEU": ("1958-01", "2023-11"),
    "DNK": ("1974-01", "2023-11"),
    "ESP": ("1965-01", "2023-10"),
    "FIN": ("1958-01", "2023-11"),
    "FRA": ("1956-01", "2023-11"),
    "GBR": ("1948-01", "2023-11"),
    "GRC": ("1962-01", "2023-11"),
    "HUN": ("1985-01", "2023-11"),
    "IND": ("1994-04", "2023-01"),
    "IRL": ("1975-07", "2023-11"),
    "ITA": ("1955-01", "2023-11"),
    "JPN": ("1955-01", "2023-11"),
    "KOR": ("1990-01", "2023-11"),
    "MEX": ("1980-01", "2018-02"),
    "NLD": ("1956-01", "2023-11"),
    "NOR": ("1955-01", "2023-11"),
    "POL": ("1985-01", "2023-12"),
    "PRT": ("1955-01", "2023-11"),
    "SWE": ("1959-01", "2023-11"),
    "TUR": ("1985-01", "2023-11"),
    "USA": ("1919-01", "2023-11"),
}
# Likewise, after the country's name in the pinned copy and its code at DBnomics.
IMF = {
    "AUT": ("Austria", "AT", "1955-01", "2023-12"),
    "BEL": ("Belgium", "BE", "1955-01", "2023-12"),
    "CAN": ("Canada", "CA", "1957-01", "2023-10"),
    "FIN": ("Finland", "FI", "1955-01", "2023-12"),
    "FRA": ("France", "FR", "1955-01", "2023-12"),
    "DEU": ("Germany", "DE", "1958-01", "2023-12"),
    "GRC": ("Greece", "GR", "1995-01", "2023-12"),
    "ITA": ("Italy", "IT", "1953-01", "2023-12"),
    "JPN": ("Japan", "JP", "1953-01", "2023-11"),
    "LUX": ("Luxembourg", "LU", "1955-01", "2023-11"),
    "NLD": ("Netherlands", "NL", "1956-01", "2023-12"),
    "NOR": ("Norway", "NO", "1955-01", "2023-12"),
    "PRT": ("Portugal", "PT", "1955-01", "2023-12"),
    "ESP": ("Spain", "ES", "1961-01", "2023-12"),
    "GBR": ("United Kingdom", "GB", "1955-01", "2023-11"),
    "USA": ("United States", "US", "1955-01", "2023-08"),
    "TUN": ("Tunisia", "TN", "1993-01", "2019-04"),
}
INDUSTRY = "Output of key industrial sectors in England - Bank of England (2017)"
REACHED = "2023-10"  # by both closed databases; a reply that ends sooner is stale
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
    "imf": (
        "peterhorvath97/gef_impact/b73c6aa869b77088e1de21df555fbc7541ac91da",
        "data/macrovars.rds",
        "7eb267800a5b673944ff27d73a7053c5684feca0a4beae0dd15d5b31b1cdd863",
    ),
    "us_vintages": (
        "sta440-s26/sta440-s26.github.io/d1457e8a0b0514a305fe757fe3694b1668fa7fb5",
        "slides/data/iptMvMd.xlsx",
        "dcf406fd206d421789d2d05dc64d838362f150caac62fd402f2f2b7f3760620a",
    ),
    "de_vintages": (
        "philippotto-hauber/nowcast-bip-ger/d05952d3713345e2ef6bb0db76b5e155ab7cae27",
        "Echtzeitdatensatz/raw data/BuBa RTD/production/BBKRT.M.DE.Y.I.IP1.ACM01.C.I.csv",
        "bd72c42444ecc93dacf636eb1e960b731ca79f6a2a681ed5f0ff17f4e1ee14d6",
    ),
}


def _pinned(name: str) -> io.BytesIO:
    commit, path, checksum = PINNED[name]
    return io.BytesIO(web.get("GITHUB", f"{commit}/{quote(path)}", sha256=checksum))


def _pinned_table(name: str) -> pd.DataFrame:
    lines = [line for line in _pinned(name) if not line.startswith(b"#")]
    return pd.read_csv(io.BytesIO(b"".join(lines)))


def _from_dbnomics(
    dataset: str, pattern: str, countries: Mapping[str, tuple[str, str, str]]
) -> pd.DataFrame:
    """Each country by its code there, from its first month to its last."""
    joined = "+".join(code for code, _, _ in countries.values())
    levels = dbnomics_levels(f"{dataset}/{pattern.format(joined)}")
    absent = [
        name for name, (code, _, _) in countries.items() if pattern.format(code) not in levels
    ]
    if absent:
        raise DownloadError(f"DBnomics has no series for {', '.join(absent)} in {dataset}.")
    if str(levels.index[-1]) < REACHED:
        raise DownloadError(f"DBnomics's {dataset} ends in {levels.index[-1]}, before {REACHED}.")
    return pd.DataFrame(
        {
            name: levels.loc[first:last, pattern.format(code)]
            for name, (code, first, last) in countries.items()
        }
    )


def _uk() -> pd.DataFrame:
    bank = _pinned_table("millennium").set_index("year")
    gdp = bank.loc[
        bank["variable_id"] == "real-uk-gdp-at-factor-cost-geographically-consistent", "value"
    ]
    sectors = _pinned_table("industry").set_index("Year")
    industry = sectors["Total Industry (Bank of England (2017))"]
    levels = pd.DataFrame({"gdp": gdp, "industry": industry})
    return levels[levels.index >= 1700].map(lambda value: float(f"{value:.10g}"))


def _oecd(copy: str) -> pd.DataFrame:
    levels = _pinned_table(copy).pivot(index="date", columns="iso", values="ip")
    return levels.dropna(axis=1, how="all")


def _oecd_2024_from_dbnomics() -> pd.DataFrame:
    countries = {code: (code, *span) for code, span in OECD_SPANS.items()}
    levels = _from_dbnomics("OECD/MEI", "{}.PRINTO01.IXOBSA.M", countries)
    return levels.map(lambda value: round(value, 4))  # as in the pinned copy


def _oecd_2026() -> pd.DataFrame:
    """Without the parts that the copy's compiler filled in from manufacturing."""
    levels = _oecd("oecd_2026").drop(columns=["TUR", "ZAF"], errors="ignore")
    for country, start in {"FRA": "1956", "GRC": "1962", "SWE": "1959"}.items():
        levels[country] = levels[country].where(levels.index >= start)
    return levels


def _imf() -> pd.DataFrame:
    import rdata  # slow to import, and wanted only here

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Missing constructor")  # for R's dates and tibbles
        rows = rdata.read_rds(_pinned("imf"))["ip"]
    rows["month"] = pd.to_datetime(rows["date"], unit="D").dt.to_period("M")
    levels = rows.pivot(index="month", columns="country", values="ip")
    return pd.DataFrame({code: levels[name] for code, (name, *_) in IMF.items()})


def _imf_from_dbnomics() -> pd.DataFrame:
    return _from_dbnomics("IMF/IFS", "M.{}.AIP_IX", {code: row[1:] for code, row in IMF.items()})


def _us_vintages() -> pd.DataFrame:
    """Its periods are written as 2002:01, and its vintages, which start in 1962, as IPT02M1."""
    levels = pd.read_excel(_pinned("us_vintages"), index_col=0)
    months = pd.to_datetime(levels.columns, format="IPT%yM%m").to_period("M")
    levels.columns = [month - 1200 if month.year >= 2062 else month for month in months]
    return levels.rename(index=lambda period: period.replace(":", "-"))


def _de_vintages() -> pd.DataFrame:
    """The last release of each month. Those before November 2005 have short histories."""
    releases = pd.read_csv(_pinned("de_vintages"), index_col=0).sort_index(axis=1)
    levels = releases.rename(columns=lambda day: day[:7])
    return levels.loc[:, ~levels.columns.duplicated(keep="last") & (levels.columns >= "2005-11")]


# In the order in which they are tried: the pinned copy first.
SOURCES: dict[str, list[Callable[[], pd.DataFrame]]] = {
    "uk_annual": [_uk],
    "oecd_monthly_2024": [lambda: _oecd("oecd_2024"), _oecd_2024_from_dbnomics],
    "oecd_monthly_2026": [_oecd_2026],
    "imf_unadjusted_monthly": [_imf, _imf_from_dbnomics],
    "us_vintages": [_us_vintages],
    "de_vintages": [_de_vintages],
}
