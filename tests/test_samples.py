"""Where the panels are present, the book is built on them, and its code for the samples is not run.

The UK study's is run from the wheel. That leaves one chapter with such code of its own.
"""

from fclib.cli import main


def test_the_real_time_chapter_runs_without_the_vintages(tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "no panels"))
    assert main(["run", "real_time", "-p", "jobs", "1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "real_time.ipynb").read_text(encoding="utf-8")
    assert "The code ran on the sample data" in page
