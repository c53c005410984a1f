"""Where the panels are present, the book is built on them, and its code for the samples is not run.

The UK study's is run from the wheel. That leaves two chapters with such code of their own.
"""

import pytest

from fclib.cli import main


@pytest.mark.parametrize("chapter", ["real_time", "emu_bayesian"])
def test_a_chapter_runs_without_its_panels(chapter, tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "no panels"))
    assert main(["run", chapter, "-p", "jobs", "1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / f"{chapter}.ipynb").read_text(encoding="utf-8")
    assert "The code ran on the sample data" in page
