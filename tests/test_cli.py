import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest

from fclib.cli import main
from fclib.publishing import execute, publish

NOTEBOOK = """# %% tags=["parameters"]
profile = "quick"
size = 1  # a second = in the line
# %%
import sys, pandas
from fclib import replication
print("\\rbacktest: 50%\\r    \\r", end="", file=sys.stderr)
replication.Study("uk_historical", profile).keep("result", pandas.DataFrame({"x": [10 / size]}))
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A book of one tiny notebook, and a scratch folder for recordings."""
    source = tmp_path / "source"
    (source / "notebooks").mkdir(parents=True)
    (source / "notebooks" / "toy.py").write_text(NOTEBOOK)
    (source / "book").mkdir()
    (source / "book" / "index.md").write_text("# Toy\n")
    (source / "_config.yml").write_text("execute:\n  execute_notebooks: 'off'\n")
    (source / "_toc.yml").write_text("format: jb-book\nroot: index\nchapters:\n- file: toy\n")
    monkeypatch.setattr(execute, "SOURCE", source)
    monkeypatch.setattr(execute.store, "RECORDED", tmp_path / "recorded")
    monkeypatch.chdir(tmp_path)
    return source


def test_run_leaves_the_notebook_and_a_failed_run_spares_the_tables(toy, tmp_path, capsys):
    out = tmp_path / "_runs" / "toy"
    assert main(["run", "toy", "-p", "size", "4"]) == 0
    assert nbformat.read(out / "toy.ipynb", 4).cells[-1].outputs == []
    assert main(["run", "toy", "-p", "size", "0"]) == 1
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert (out / "result.csv").read_text() == "x\n2.5\n"


def test_record(toy, tmp_path):
    assert main(["run", "toy", "--profile", "paper", "--record"]) == 0
    assert {file.name for file in (tmp_path / "recorded" / "toy").iterdir()} == {
        "result.csv",
        "run.json",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nothing"], "Choose from: toy"),
        (["run", "toy", "-p", "sise", "2"], "toy takes: profile, size"),
        (["run", "toy", "--record"], "--profile paper"),
        (["run", "toy", "--profile", "paper", "--record", "-p", "size", "2"], "no -p"),
    ],
)
def test_bad_commands(toy, capsys, arguments, message):
    assert main(arguments) == 1
    assert message in capsys.readouterr().err


def test_a_page_with_a_warning_fails_the_build_and_spares_the_last_site(toy, tmp_path):
    (toy / "notebooks" / "toy.py").write_text("# %% [markdown]\n# # Title\n" + NOTEBOOK)
    assert main(["book"]) == 0
    (toy / "book" / "index.md").write_text("# Toy\n[dead](nowhere.md)\n")
    with pytest.raises(RuntimeError, match="nowhere"):
        publish.render(tmp_path / "_build")
    assert (tmp_path / "_build" / "html" / "toy.html").exists()


def test_book_does_not_replace_a_folder_of_the_users(toy, tmp_path, capsys):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "thesis.html").write_text("mine")
    assert main(["book", "--out", "."]) == 1
    assert "another --out" in capsys.readouterr().err


def test_data_lists_what_is_missing(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    assert main(["data"]) == 0
    listing = capsys.readouterr().out
    assert "uk_gdp (sample)" in listing and "uk_annual (missing)" in listing


def test_the_command_starts_without_the_heavy_libraries():
    code = "import sys, fclib.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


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
