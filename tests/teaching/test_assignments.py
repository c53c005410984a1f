"""The problem sets give marks to right answers alone.

Their cells are run here directly, which is quick. `make check-teaching` goes through nbgrader.
"""

import ast
import os
import runpy
import shutil
import sys
from itertools import combinations
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

import fclib.source
from fclib.cli import main
from fclib.publishing import handout

SETS = ["set1", "set2", "set3", "set4"]
ME, FRIEND = "0412345", "s7654321"
# For each question, typical mistakes: a piece of the model answer, and what a student puts there.
MISTAKES = {
    "set1": {
        "growth": [("12 * g.mean()", "g.mean()"), ("y.diff(12)", "100 * levels.pct_change(12)")],
        "autocorrelation": [
            ("x - x.mean()", "x"),
            ("(deviations @ deviations)", "(deviations @ deviations) * len(x) / (len(x) - k)"),
        ],
        "fit": [("*lags", "*lags[::-1]"), ("np.ones(len(target))", "np.zeros(len(target))")],
        "order": [("[6 - p :]", ""), ("(p + 1) * np.log(n)", "2 * (p + 1)")],
        "forecast": [("np.cumsum(", "np.array("), ("phi[k]", "phi[-1 - k]")],
        "unit_root": [("y.iloc[1:-1]", "y.iloc[2:]"), ("(n - 4)", "n")],
    },
    "set2": {
        "backtest": [("np.diff(known)", "np.diff(y)"), ("y[t + h] - fore", "-y[t + h] + fore")],
        "losses": [("np.sqrt((errors**2).mean())", "errors.std()"), ("np.sqrt(", "(")],
        "luck": [("range(3)", "range(1)"), ("range(3)", "range(4)"), ("= 2 * stats", "= stats")],
        "coverage": [("sf(lr, 1)", "sf(lr, 2)"), ("sf(lr", "cdf(lr")],
        "pits": [("ppf(0.95)", "ppf(0.9)"), ("norm.cdf", "norm.sf")],
        "crps": [("spread / 2", "spread"), (" - spread / 2", "")],
    },
    "set3": {
        "pattern": [("growth.index.quarter", "(growth.index - 1).quarter"), (".diff()", "")],
        "wandering": [("2 * c", "c"), ("diff(4)", "diff()")],
        "threshold": [("before <= r", "now <= r"), ("= min(", "= max(")],
        "filter": [("append(low)", "append(predicted)"), ("(1 - stay[1]) /", "(1 - stay[0]) /")],
        "posterior": [("24 / 0.7", "1 / 0.7"), ("1 / 0.1**2", "1 / 0.1")],
        "predictive": [("(12 * posterior_sd)", "12 * posterior_sd"), ("12 * posterior_sd", "0")],
    },
    "set4": {
        "hindsight": [('errors["drift"] @ gap', '-errors["AR"] @ gap')],
        "weights": [("target - 3", "target - 1"), ("1 / (known**2)", "(known**2)")],
        "revisions": [("(first, final", "(final, final"), ("< -0.25", "> -0.25")],
        "entry": [("return self\n", "return\n"), ("self.y, simulated", "self.y, simulated.T")],
        "skill": [("centre + self", "self"), ("self.scale * (", "0 * (")],
    },
}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my course")
    assert main(["assignments", str(folder)]) == 0
    return folder


@pytest.fixture
def desk(course, tmp_path, monkeypatch):
    """A student's folder."""
    monkeypatch.syspath_prepend(course / "source" / "set1")
    monkeypatch.chdir(tmp_path)
    yield
    sys.modules.pop("coursework", None)


def read(course, name, number, stage="source"):
    notebook = nbformat.read(course / stage / name / f"{name}.ipynb", 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace('student_number = ""', f'student_number = "{number}"')
    return notebook


def cells(notebook):
    return {c.metadata.nbgrader.grade_id: c for c in notebook.cells if "nbgrader" in c.metadata}


def answer(notebook, question):
    return cells(notebook)["entry" if question == "skill" else question]


def run(sources, names=None):
    names = dict(names or {})
    for source in sources:
        if source.startswith("%%writefile entry.py"):
            Path("entry.py").write_text(source.partition("\n")[2], encoding="utf-8")
        else:
            exec(source, names)
    return names


def run_all(notebook):
    return run(cell.source for cell in notebook.cells if cell.cell_type == "code")


def mistaken(source, right, wrong):
    assert right in source
    return source.replace(right, wrong)


def pasted(notebook, question, theirs):
    """Lines that give a question's results the values that a friend found."""
    code = (cells(notebook).get(name) for name in (question, f"check_{question}"))
    if question in ("entry", "skill"):
        return ""
    solution, check = (ast.parse(cell.source) for cell in code)
    given = {ast.unparse(line.targets[0]) for line in solution.body if isinstance(line, ast.Assign)}
    checked = {node.id for node in ast.walk(check) if isinstance(node, ast.Name)}
    return "".join(f"\n{name} = {np.asarray(theirs[name]).tolist()!r}" for name in given & checked)


@pytest.mark.parametrize("name", SETS)
def test_model_answers_pass_and_mistakes_and_a_friends_numbers_fail(course, desk, name):
    notebook = read(course, name, ME)
    mine, theirs = run_all(notebook), run_all(read(course, name, FRIEND))
    checks = {key[6:]: c.source for key, c in cells(notebook).items() if key.startswith("check_")}
    assert checks.keys() == MISTAKES[name].keys()
    for question, mistakes in MISTAKES[name].items():
        right = answer(notebook, question).source
        wrong = [mistaken(right, *mistake) for mistake in mistakes]
        if numbers := pasted(notebook, question, theirs):
            wrong.append(right + numbers)
        for source in wrong:
            names = run([source, checks["entry"]] if question == "skill" else [source], mine)
            with pytest.raises(Exception if question == "entry" else AssertionError):
                run([checks[question]], names)
                pytest.fail(f"This got the marks for {question}:\n{source}")


@pytest.mark.parametrize("name", SETS)
def test_a_set_carries_the_marks_that_it_states(course, name):
    notebook = read(course, name, ME)
    stated = marked = 0
    for cell in notebook.cells:
        if cell.source.startswith("## "):
            assert stated == marked
            stated += int(cell.source.split(" marks)")[0].rpartition("(")[2])
        marked += cell.metadata.get("nbgrader", {}).get("points", 0)
    assert stated == marked == 20


def test_a_number_fixes_the_data_and_other_numbers_get_others(course):
    monthly = runpy.run_path(str(course / "source/set1/coursework.py"))["monthly"]
    assert monthly(" 0412345", "set 1").equals(monthly("0412345", "set 1"))
    drawn = [monthly(412_345 + n, "set 1") for n in range(10)] + [monthly(412_345, "set 2")]
    assert not any(one.equals(other) for one, other in combinations(drawn, 2))
    with pytest.raises(ValueError, match="Type your student number"):
        monthly("", "set 1")


def test_no_set_is_published_or_handed_out(tmp_path):
    assert not [name for name in fclib.source.notebooks() if name.startswith("assignments")]
    written, _ = handout.write(tmp_path)
    assert not [path for path in written if b"BEGIN SOLUTION" in path.read_bytes()]


def test_an_instructors_changes_are_not_overwritten_unasked(tmp_path, capsys):
    (tmp_path / "nbgrader_config.py").write_bytes(b"mine")
    assert main(["assignments", str(tmp_path)]) == 0
    assert (tmp_path / "nbgrader_config.py").read_bytes() == b"mine"
    assert "--force" in capsys.readouterr().out


def nbgrader(*arguments):
    """Its command line, without the seconds that a new process would spend on imports."""
    from nbgrader.apps import NbGraderApp

    app = NbGraderApp()
    app.initialize(list(arguments))
    try:
        app.subapp.start()
    finally:
        app.subapp.clear_instance()


def hand_in(notebook, name, number):
    Path("submitted", number, name).mkdir(parents=True)
    nbformat.write(notebook, Path("submitted", number, name, f"{name}.ipynb"))


def join_the_sets(course):
    """All four as one assignment, since starting a kernel takes longer than running a set."""
    joined = read(course, SETS[0], "")
    joined.cells.insert(0, nbformat.v4.new_code_cell("%xmode Minimal"))  # tracebacks are slow too
    for name in SETS[1:]:
        joined.cells += [nbformat.v4.new_code_cell("%reset -f"), *read(course, name, "").cells]
    folder = course / "source" / "all"
    shutil.copytree(folder.with_name(SETS[0]), folder, ignore=shutil.ignore_patterns("*.ipynb"))
    nbformat.write(joined, folder / "all.ipynb")


def filled_in(course, name, number):
    """The released notebook, with the model answers."""
    source, notebook = cells(read(course, name, number)), read(course, name, number, "release")
    for key, cell in cells(notebook).items():
        if cell.metadata.nbgrader.solution:
            cell.source = source[key].source
    return notebook


@pytest.mark.teach
@pytest.mark.filterwarnings("ignore:Object of type <Submitted", "ignore:Cell is missing an id")
def test_nbgrader(course, desk, tmp_path, monkeypatch):
    from nbgrader.api import Gradebook

    # As in an activated environment: nbgrader calls alembic by name.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    shutil.copytree(course, tmp_path, dirs_exist_ok=True)
    join_the_sets(tmp_path)
    Path("source/all/entry.py").touch()  # as after an instructor has run it
    for name in ("all", "set1"):
        nbgrader("generate_assignment", name)
    assert {path.name for path in Path("release/all").iterdir()} == {"all.ipynb", "coursework.py"}
    released = Path("release/all/all.ipynb").read_text(encoding="utf-8")
    for secret in ("SOLUTION", "HIDDEN", "A mark for each"):
        assert secret not in released

    work = {student: filled_in(tmp_path, "all", student) for student in ("model", "wrong", "copy")}
    work["blank"] = read(tmp_path, "all", "blank", "release")
    copied = set()
    for name in SETS:
        source = read(course, name, FRIEND)
        theirs = run_all(source)
        for question, (mistake, *_) in MISTAKES[name].items():
            cell = answer(work["wrong"], question)
            cell.source = mistaken(cell.source, *mistake)
            if numbers := pasted(source, question, theirs):
                answer(work["copy"], question).source += numbers
                copied.add(f"check_{question}")
    work["wrong"].cells.remove(cells(work["wrong"])["check_growth"])  # that gains nothing
    answer(work["model"], "entry").source += "\nimport warnings; warnings.warn('no loss')"
    for student, notebook in work.items():
        hand_in(notebook, "all", student)
    hand_in(filled_in(tmp_path, "set1", FRIEND), "set1", ME)
    for name in ("all", "set1"):
        nbgrader("autograde", name)

    with Gradebook("sqlite:///gradebook.db", "forecasting") as book:
        lost, to_read = {}, {}
        for student in work:
            grades = book.find_submission_notebook("all", "all", student).grades
            lost[student] = {g.name for g in grades if g.auto_score == 0}
            to_read[student] = {g.name for g in grades if g.needs_manual_grade}
    checks = {f"check_{question}" for name in SETS for question in MISTAKES[name]}
    written = to_read["model"]
    assert len(written) == len(SETS) and not to_read["blank"]
    assert lost == {"model": set(), "wrong": checks, "copy": copied, "blank": checks | written}

    nbgrader("export")
    scores = pd.read_csv("grades.csv", index_col=["assignment", "student_id"])["score"]
    assert scores["all", "model"] == 4 * 16
    assert scores["set1", ME] == 0  # for handing in a friend's whole notebook
