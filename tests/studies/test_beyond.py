"""Whole chapters, on data that a build on the panels never gives them: `make check-chapters`."""

import numpy as np
import pandas as pd
import pytest

from fclib.cli import main

pytestmark = pytest.mark.chapters


# These have code of their own for the samples. So has the UK study, which the wheel's test runs.
@pytest.mark.parametrize("chapter", ["real_time", "emu_bayesian"])
def test_a_chapter_runs_without_its_panels(chapter, tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "no panels"))
    assert main(["run", chapter, "-p", "jobs", "1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / f"{chapter}.ipynb").read_text(encoding="utf-8")
    assert "The code ran on the sample data" in page


def test_uk_chapter_fills_every_industry_row_from_a_readers_file(tmp_path, monkeypatch, rng):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    made_up = pd.Series(
        np.exp(rng.normal(0.02, 0.05, 292).cumsum()), range(1700, 1992), name="index"
    )
    made_up.to_csv(tmp_path / "mine.csv", index_label="year")
    arguments = ["-p", "industry_file", str(tmp_path / "mine.csv"), "--out", str(tmp_path)]
    assert main(["run", "uk_historical", *arguments]) == 0
    industry = pd.read_csv(tmp_path / "table_1.csv").query("series == 'ip'")
    assert len(industry) == 96 and industry["value"].notna().all()
