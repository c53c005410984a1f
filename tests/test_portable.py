"""What differs on macOS and Windows, as far as it can be seen from any system."""

import io
import sys
from pathlib import Path

import pytest

from fclib import data, files
from fclib.cli import main


def test_a_name_that_the_console_cannot_show_costs_nothing(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setitem(data.catalogue.SAMPLES, "uk_gdp", "Łódź")
    assert main(["data"]) == 0
    assert b"\\u0141" in console.buffer.getvalue()


@pytest.mark.parametrize("refusals", [2, 1000])
def test_a_file_that_is_open_elsewhere_is_waited_for(tmp_path, monkeypatch, refusals):
    target, replace, left = tmp_path / "file", Path.replace, iter(range(refusals, 0, -1))

    def as_on_windows(*paths):
        if next(left, 0):
            raise PermissionError("Access is denied")
        replace(*paths)

    target.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    if refusals == 2:
        files.write_atomically(target, b"new")
    else:
        with pytest.raises(PermissionError):
            files.write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [
        b"new" if refusals == 2 else b"old"
    ]


def test_git_left_the_samples_line_ends_alone():
    for path in data.listing().query("status == 'sample'")["path"]:
        assert b"\r" not in Path(path).read_bytes(), "The recorded checksums need LF."
