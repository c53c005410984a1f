"""The committed results are whole, and say what the chapters' prose says."""

import json

import pandas as pd
import pytest

from fclib.replication import Study, store

STUDIES = sorted(folder.name for folder in store.PRINTED.iterdir() if folder.is_dir())


@pytest.mark.parametrize("name", STUDIES)
def test_every_printed_cell_has_a_recorded_row(name):
    study = Study(name)
    assert json.loads((store.RECORDED / name / "run.json").read_text())["profile"] == "paper"
    for number in range(1, len(list((store.PRINTED / name).glob("*.csv"))) + 1):
        printed, ours = study.printed(number), study.recorded(number)
        key = store.keys(printed)
        assert set(printed) <= set(ours)
        pd.testing.assert_frame_equal(ours[key].head(len(printed)), printed[key])


def test_uk_gdp_is_close_to_the_paper():
    cells = Study("uk_historical").compare(1).query("series == 'gdp' and statistic == 'rmse'")
    assert len(cells) == 12
    assert ((cells["ours"] - cells["printed"]).abs() < 0.15).all()
