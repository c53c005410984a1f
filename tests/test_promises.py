"""What was written against a release keeps working, and what it stored opens whole.

The files in released/ were made by the releases, from the samples, and are never made again. Each
listing is what `interface` gave, less two private variables. The backtest and the folder of tables
are 101eb46's, whose formats 3f143aa kept; models.json has every kind of model. The archive holds
the notebooks that 3f143aa handed out, if they use a study.
"""

import argparse
import ast
import inspect
import json
import re
import shutil
import tomllib
import zipfile
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import jupytext
import pandas as pd
import pytest

import fclib
from fclib import cli
from fclib.data import web
from fclib.replication import Study

ROOT = Path(fclib.__file__).parent.parent
RELEASED = Path(__file__).parent / "released"
PARTS = ("backtesting", "comparison", "data", "display", "evaluation", "models", "replication")
RELEASES = ("101eb46", "3f143aa")
# These defaults gave wrong p-values beyond one step. At one step the results are as they were.
CORRECTED = {
    "fclib.evaluation.mincer_zarnowitz: no longer kernel = 'bartlett'",
    "fclib.evaluation.fluctuation: no longer variance = 'window'",
}


def text(path):
    return path.read_text(encoding="utf-8")


def arguments(function):
    """The facts that a call may rely on."""
    yield "can be called"
    for place, (name, p) in enumerate(inspect.signature(function).parameters.items()):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            yield f"takes any {p.kind.description}"
            continue
        if p.kind != p.KEYWORD_ONLY:
            yield f"{name} at {place}"
        if p.kind != p.POSITIONAL_ONLY:
            yield f"{name} by name"
        yield f"needs {name}" if p.default is p.empty else f"{name} = {p.default!r}"


def members(kind):
    """The public methods, with their facts; and the fields, properties and attributes."""
    for base in (base for base in kind.__mro__ if base.__module__.startswith("fclib")):
        assigned = re.findall(r"\bself\.([a-z]\w*)(?=[\w., ]* = |: )", inspect.getsource(base))
        for name in {*vars(base), *inspect.get_annotations(base), *assigned}:
            member = getattr(kind, name, None)
            if not name.startswith("_"):
                called = inspect.isfunction(member) or inspect.ismethod(member)
                yield name, list(arguments(member)) if called else ["is a value"]


def library():
    found = {}
    for module in (fclib, *(import_module(f"fclib.{part}") for part in PARTS)):
        for name in (name for name in module.__all__ if hasattr(module, name)):
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(thing):
                bases = [f"is a {base.__name__}" for base in thing.__mro__[1:] if is_public(base)]
                found[path] = bases + ([] if issubclass(thing, Exception) else [*arguments(thing)])
                found |= {f"{path}.{member}": facts for member, facts in members(thing)}
            else:
                found[path] = list(arguments(thing)) if callable(thing) else []
    return found


def is_public(kind):
    return kind.__name__ in fclib.models.__all__ or issubclass(kind, Exception)


def commands(name, parser):
    facts, places = [], iter(range(99))
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from commands(f"{name} {word}", inner)
            continue
        default = action.default.as_posix() if isinstance(action.default, Path) else action.default
        for flag in action.option_strings or [f"argument {next(places)}"]:
            facts.append(f"{flag} takes {1 if action.nargs is None else action.nargs}")
            facts += [f"{flag} may be {choice}" for choice in action.choices or ()]
            facts += [f"{flag} may be anything"] * (action.choices is None)
            facts += [f"{flag} repeats"] * isinstance(action, argparse._AppendAction)
            if action.nargs != "*":  # Pythons differ on whether such an argument is required
                facts.append(f"needs {flag}" if action.required else f"{flag} = {default!r}")
    yield name, [fact for fact in facts if not fact.startswith(("-h", "--help"))]


def parameters(notebook):
    return [
        ast.unparse(line)
        for cell in jupytext.read(notebook).cells
        if "parameters" in cell.metadata.get("tags", ())
        for line in ast.parse(cell.source).body
    ]


def interface():
    """Every public name, with the facts about it that a user may rely on."""
    source = "".join(map(text, (ROOT / "fclib").rglob("*.py")))
    variables = {*re.findall(r'"(FCLIB_[A-Z]+)"', source)} | {
        f"FCLIB_{s}_URL" for s in web.SERVICES
    }
    project = tomllib.loads(text(ROOT / "pyproject.toml"))["project"]
    return {
        **library(),
        **dict(commands("$ fclib", cli._parser())),
        **{f"notebook {p.stem}": parameters(p) for p in sorted(ROOT.glob("notebooks/**/*.py"))},
        "environment": sorted(variables),
        "make": re.findall(r"^([a-z-]+:|[A-Z]+ \?= .*)", text(ROOT / "Makefile"), re.MULTILINE),
        "extras": list(project["optional-dependencies"]),
    }


def breaks(released, today):
    """Names and facts that have gone, and needs that have come."""
    for name, before in released.items():
        if name not in today:
            yield f"{name} has gone"
            continue
        for fact in sorted(set(before) ^ set(today[name])):
            if fact.startswith("needs ") != (fact in before):
                yield f"{name}: {'no longer' if fact in before else 'now'} {fact}"


def listing(release):
    return json.loads(text(RELEASED / f"interface_{release}.json"))


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_interface_stands(release):
    assert set(breaks(listing(release), interface())) - CORRECTED == set()


def test_the_corrected_defaults_are_the_old_ones_at_one_step(rng):
    one, other = rng.standard_normal((2, 80))
    line, windows = fclib.evaluation.mincer_zarnowitz, fclib.evaluation.fluctuation
    assert line(one, other) == line(one, other, kernel="bartlett")
    assert windows(one, other, window=30) == windows(one, other, window=30, variance="window")


@pytest.mark.chapters
@pytest.mark.parametrize("name", zipfile.ZipFile(RELEASED / "notebooks_3f143aa.zip").namelist())
def test_a_notebook_that_was_handed_out_still_runs(name, tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "no panels"))
    with zipfile.ZipFile(RELEASED / "notebooks_3f143aa.zip") as archive:
        path = archive.extract(name, tmp_path)
    serial = ["-p", "jobs", "1"] if "jobs = -1" in text(Path(path)) else []
    assert cli.main(["run", path, "--out", str(tmp_path / "out"), *serial]) == 0


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (None, "find_outliers has gone"),
        (lambda levels: 0, "no longer threshold by name"),
        (lambda threshold=3.0, levels=None: 0, "no longer levels at 0"),
        (lambda levels, *, threshold=3.0: 0, "no longer threshold at 1"),
        (lambda levels, threshold=2.0: 0, "no longer threshold = 3.0"),
        (lambda levels, threshold=3.0, *, more: 0, "now needs more"),
        (lambda levels=None, threshold=3.0, more=0: 0, None),
    ],
)
def test_a_break_is_noticed_and_an_addition_allowed(monkeypatch, changed, expected):
    name = "fclib.data.find_outliers"
    if changed:
        monkeypatch.setattr(name, changed)
    else:
        monkeypatch.delattr(name)
    released = {name: listing(RELEASES[0])[name]}
    found = "\n".join(breaks(released, library()))
    assert expected in found if expected else not found


def test_a_saved_backtest_opens_whole(tmp_path):
    """Beside it are its two tables as text, as the release held them before it saved them."""
    run = fclib.Backtest.load(RELEASED / "backtest.json.gz")
    run.save(tmp_path / "again.json.gz")
    for opened in (run, fclib.Backtest.load(tmp_path / "again.json.gz")):
        for name in ("table", "fits"):
            written, frame = text(RELEASED / f"backtest_{name}.csv"), getattr(opened, name)
            columns = written.partition("\n")[0].split(",")
            assert frame[columns].to_csv(index=False, lineterminator="\n") == written
            assert frame["origin"].dtype == "period[Q-DEC]"
    assert run.problems["failed"].to_dict() == {
        "AR": 0,
        "SETAR": 0,
        "Bayes": 0,
        "Pool": 0,
        "Own": 1,
    }
    assert run.accuracy().loc[("USA", "Bayes"), "log_score"].notna().all()
    assert run.hits(0.9).shape == run.wide("error").shape == (7, 5)


@pytest.fixture
def study(tmp_path, monkeypatch):
    shutil.copytree(RELEASED / "uk_historical", tmp_path / "uk_historical" / "recorded")
    monkeypatch.chdir(tmp_path)
    return Study("uk_historical")


def test_a_folder_of_tables_opens_whole(study):
    folder = RELEASED / study.name
    assert json.loads(text(folder / "run.json"))["format"] == 1
    tables = {path.stem.removeprefix("table_"): path for path in folder.glob("*.csv")}
    assert {*"123456", "slice"} <= set(tables)
    for name, path in tables.items():
        written = pd.read_csv(path, dtype={"period": str})
        opened = study.recorded(int(name) if name.isdigit() else name)
        pd.testing.assert_frame_equal(opened[written.columns], written)
        if name.isdigit():
            ours = written["value" if "value" in written else "p_value"]
            assert study.compare(int(name))["ours"].equals(ours)


def test_stored_models_come_back_with_every_setting(study):
    def check(written, value):
        if is_dataclass(value):
            value = {"class": type(value).__name__} | {
                field.name: getattr(value, field.name) for field in fields(value)
            }
        if isinstance(written, dict):
            for key, inner in written.items():
                check(inner, value[key])
        else:
            assert value == (tuple(written) if isinstance(written, list) else written)

    check(json.loads(text(RELEASED / study.name / "models.json")), study.models())
