"""`fclib compare --all` on 20 and on 200 real series: python benchmarks/many_series.py [DIR]

They are the World Bank's fertility rates for 1988-2011, as statsmodels ships them. Some countries
have gaps or no data, and must fail alone. The results are left in DIR, if one is given.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
from statsmodels.datasets import fertility

YEARS = [str(year) for year in range(1988, 2012)]
COMMAND = [sys.executable, "-c", "import sys, fclib.cli; sys.exit(fclib.cli.main())", "compare"]


def measure(rates: pd.DataFrame, folder: Path) -> str:
    """One run on one core, from the file to the report, with nothing cached."""
    folder.mkdir(parents=True, exist_ok=True)
    rates.to_csv(folder / "rates.csv")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [*COMMAND, folder / "rates.csv", "--all", "--jobs", "1", "--out", folder],
        env=os.environ | {"FCLIB_CACHE": "off"},
        capture_output=True,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    megabytes = after.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    failed = pd.read_csv(folder / "series.csv")["failure"].notna().sum()
    return (
        f"{rates.shape[1]} series, of which {failed} failed: {seconds:.0f} s of processor time, "
        f"{megabytes:.0f} MB, a report of {(folder / 'report.html').stat().st_size / 1e6:.2f} MB"
    )


def main() -> None:
    countries = fertility.load_pandas().data.set_index("Country Name")
    rates = countries[YEARS].T.rename_axis("year")
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        for count in (20, 200):
            print(measure(rates.iloc[:, :count], out / str(count)), flush=True)


if __name__ == "__main__":
    main()
