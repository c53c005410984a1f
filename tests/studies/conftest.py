import json
import re
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest

from fclib.cli import main
from fclib.publishing import handout

# As the manual teaches: not a dataclass, and with no cache key.
OWN_MODEL = """
class ResampledGrowth:
    def fit(self, y, rng):
        self.y = y
        return self

    def forecast(self, horizon, paths, rng):
        growth = rng.choice(np.diff(self.y), size=(paths, horizon))
        return models.Forecast(self.y, self.y.iloc[-1] + growth.cumsum(axis=1))
"""
MARKUP = re.compile(r"```\{|\{[a-z:]+\}`|:::|:label:|\)=\n|\$\$ \(")


@pytest.fixture(scope="session")
def handed_out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    handout.write(folder)
    return folder


@pytest.fixture
def rerun(handed_out, tmp_path, monkeypatch):
    """Run a handed-out notebook on the samples, with `edit` after the cell that makes MODELS."""
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "no panels"))

    def run(name, edit="", **parameters):
        notebook = nbformat.read(handed_out / f"{name}.ipynb", 4)
        if edit:
            (cell,) = (c for c in notebook.cells if re.search("^MODELS = ", c.source, re.M))
            cell.source += f"\n{OWN_MODEL}\n{edit}"
        path, out = tmp_path / f"{name.rpartition('/')[2]}.ipynb", tmp_path / "out"
        nbformat.write(notebook, path)
        flags = [word for pair in parameters.items() for word in ("-p", *map(str, pair))]
        assert main(["run", str(path), "--out", str(out), *flags]) == 0
        cells = nbformat.read(out / path.name, 4).cells
        outputs = [output for cell in cells for output in cell.get("outputs", ())]
        assert [output.text for output in outputs if output.get("name") == "stderr"] == []
        prose = [cell.source for cell in cells if cell.cell_type == "markdown"]
        computed = [
            o.data["text/markdown"] for o in outputs if "text/markdown" in o.get("data", ())
        ]
        assert not MARKUP.search("\n".join(prose + computed))
        return SimpleNamespace(
            table=lambda table: pd.read_csv(out / f"{table}.csv"),
            settings=json.loads((out / "run.json").read_bytes())["settings"],
            sentences="\n".join(computed),
            html="".join(output.get("data", {}).get("text/html", "") for output in outputs),
        )

    return run


@pytest.fixture
def made_up_file(tmp_path, rng):
    """Write simulated indexes, with a seasonal pattern if they are quarterly."""

    def write(first, last, frequency, names=("Atlantis", "Lemuria")):
        periods = pd.period_range(first, last, freq=frequency)
        growth = rng.normal(0.003, 0.015, (len(periods), len(names)))
        season = 0.03 * np.cos(np.pi * periods.quarter.to_numpy() / 2) * (frequency == "Q")
        levels = pd.DataFrame(100 * np.exp(growth.cumsum(0) + season[:, None]), periods, names)
        levels.to_csv(tmp_path / "mine.csv", index_label="period")
        return tmp_path / "mine.csv"

    return write
