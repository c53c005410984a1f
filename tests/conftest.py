import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from statsmodels.datasets import macrodata

from fclib import data

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def peer():
    """What R packages and other peers compute; each entry names its source."""
    return json.loads((Path(__file__).parent / "peer_values.json").read_text())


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
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def quarterly():
    return np.log(data.load("us_unadjusted_quarterly")["USA"])
