"""The recorded results are what today's code computes from the panels: `make check-records`."""

import jupytext
import matplotlib.pyplot as plt
import pandas as pd
import pytest

import fclib
from fclib.cli import main
from fclib.publishing import execute
from fclib.replication import Study, store

pytestmark = pytest.mark.records
STALE = "Record it again: fclib run {} --profile paper --record"


class Enough(Exception):
    pass


def run_at_full_size(name):
    source = next(path for path in execute.notebooks().values() if path.stem == name)
    names = {}
    for cell in jupytext.read(source).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
            plt.close("all")
            if "parameters" in cell.metadata.get("tags", ()):
                names |= {"profile": "paper", "jobs": 1}


@pytest.mark.parametrize("name", store.studies())
def test_a_slice_of_each_backtest(name, monkeypatch, need_the_same_data):
    """The notebook's own data, models and settings, with its backtests cut to one origin."""
    need_the_same_data(name)
    slices = [rows for _, rows in Study(name).recorded("slice").groupby("backtest")]
    backtest = fclib.backtest

    def one_origin(y, models, **settings):
        recorded = slices.pop(0).set_index(["model", "horizon"])
        series, origin = recorded.iloc[0][["series", "origin"]]
        settings |= {"first_origin": origin, "last_origin": origin}
        run = backtest(pd.DataFrame(y)[[series]], models, **settings)
        fresh = run.table.set_index(["model", "horizon"]).loc[recorded.index]
        for score in ("error", "pit", "crps"):
            expected = pytest.approx(recorded[score].to_dict(), rel=1e-4, abs=1e-7)
            assert fresh[score].to_dict() == expected, STALE.format(name)
        if not slices:
            raise Enough
        return run

    monkeypatch.setattr(fclib, "backtest", one_origin)
    with pytest.raises(Enough):
        run_at_full_size(name)


def test_every_table_of_the_smallest_study(tmp_path, need_the_same_data):
    name = "uk_historical"
    need_the_same_data(name)
    assert main(["run", name, "--profile", "paper", "--out", str(tmp_path)]) == 0
    for path in (store.RECORDED / name).glob("*.csv"):
        if path.stem != "verdicts":
            fresh, recorded = pd.read_csv(tmp_path / path.name), pd.read_csv(path)
            pd.testing.assert_frame_equal(
                fresh, recorded, rtol=1e-4, obj=f"{path.name}. {STALE.format(name)}"
            )
