import json
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from statsmodels.datasets import macrodata

from fclib import data
from fclib.data.catalogue import checksum, location
from fclib.replication import store

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def peer():
    """What R packages and other peers compute; each entry names its source."""
    return json.loads((Path(__file__).parent / "peer_values.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def macro():
    return macrodata.load_pandas().data


@pytest.fixture(scope="session")
def gdp(macro):
    """100 times log US real GDP, whose growth is the input of most peer values."""
    return 100 * np.log(macro["realgdp"])


@pytest.fixture(scope="session")
def growth(gdp):
    return np.diff(gdp)


@pytest.fixture(scope="session")
def monthly():
    return 100 * np.log(data.load("us_monthly").loc["1960":"2000", "USA"])


@pytest.fixture
def panel():
    def load(name):
        if not data.available(name):
            pytest.skip(f"needs the panel {name}: set FCLIB_DATA")
        return data.load(name)

    return load


@pytest.fixture
def need_the_same_data():
    """Go on only with the very data behind a recording. None at all is a skip; wrong ones fail."""

    def check(study, variant=None):
        run = store.read_run(store.Store(study).folder(variant))
        missing = [name for name in run["data"] if not data.available(name)]
        for name, recorded in run["data"].items():
            if name not in missing and checksum(location(name)) != recorded:
                cure = f"Run `fclib data download {name} --force`."
                pytest.fail(f"{study} was recorded from another {name}. {cure}", pytrace=False)
        if missing:
            reason = f"{study} needs {', '.join(missing)}. Run `make data`."
            if os.environ.get("FCLIB_DATA"):
                pytest.fail(f"FCLIB_DATA is set, but lacks a panel: {reason}", pytrace=False)
            pytest.skip(reason)

    return check


def pytest_terminal_summary(terminalreporter):
    skipped = [r for r in terminalreporter.stats.get("skipped", ()) if "records" in r.keywords]
    if skipped:
        title = f"{len(skipped)} CHECKS OF THE RECORDED RESULTS DID NOT RUN"
        terminalreporter.section(title, "!", red=True, bold=True)
        terminalreporter.line("Those recordings may be stale. Run `make data`, and check again.")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def quarterly():
    return np.log(data.load("us_unadjusted_quarterly")["USA"])
