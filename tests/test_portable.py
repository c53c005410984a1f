"""What differs on macOS and Windows, as far as it can be seen from any system."""

import ast
import io
import re
import sys
from pathlib import Path

import pytest

from fclib import data, files
from fclib.cli import main

ROOT = Path(__file__).parent.parent
FOLDERS = ("fclib", "notebooks", "tests", "benchmarks")


def in_the_locales_encoding(source):
    """The calls that handle text and name no encoding. ruff's own rule misses those on paths."""
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        name = ast.unparse(call.func).rpartition(".")[2]
        arguments = [ast.unparse(part) for part in (*call.args, *call.keywords)]
        modes = "".join(text for text in arguments if re.fullmatch(r"(mode=)?'[rwaxbt+]+'", text))
        # A method that is given a name, and no mode, opens part of an archive.
        opens = name == "open" and (modes or isinstance(call.func, ast.Name) or not arguments)
        textual = name in ("read_text", "write_text") or "text=True" in arguments
        named = any(text == "'utf-8'" or text.startswith("encoding=") for text in arguments)
        if (textual or (opens and "b" not in modes)) and not named:
            yield call


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("a.read_text(); a.write_text(b); open(a); a.open('w'); run(a, text=True)", 5),
        ("a.read_text(encoding='utf-8'); open(a, 'rb'); archive.open(name)", 0),
    ],
)
def test_the_search_for_unnamed_encodings(source, found):
    assert len(list(in_the_locales_encoding(source))) == found


def test_text_always_names_its_encoding():
    assert [
        f"{path.relative_to(ROOT)}:{call.lineno}"
        for folder in FOLDERS
        for path in (ROOT / folder).rglob("*.py")
        for call in in_the_locales_encoding(path.read_bytes())
    ] == []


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
