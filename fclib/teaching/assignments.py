"""Write the problem sets, with their answers, as a course that nbgrader can release and mark."""

from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from fclib.files import write_files
from fclib.source import KERNEL, assignments_folder


def write(folder: Path, force: bool = False) -> tuple[list[Path], list[Path]]:
    """Returns the files that were written, and those left alone because they differ."""
    sources = assignments_folder()
    files = {
        "nbgrader_config.py": (sources / "nbgrader_config.py").read_bytes(),
        "source/header.ipynb": _notebook(sources / "header.py"),
    }
    for source in sorted(sources.glob("set*.py")):
        name = source.stem
        files[f"source/{name}/{name}.ipynb"] = _notebook(source)
        files[f"source/{name}/coursework.py"] = (sources / "coursework.py").read_bytes()
    return write_files(folder, files, force)


def _notebook(source: Path) -> bytes:
    cells = jupytext.read(source).cells
    for number, cell in enumerate(cells):
        cell.id = f"{source.stem}-{number}"
        cell.metadata = {} if "parameters" in cell.metadata.get("tags", ()) else _role(cell)
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    return nbformat.writes(notebook).encode()


def _role(cell: NotebookNode) -> dict[str, object]:
    """nbgrader's metadata, from ``answer="NAME"``, ``check="NAME"`` and ``points=N``."""
    answer, check, points = map(cell.metadata.get, ("answer", "check", "points"))
    role = {
        "schema_version": 3,
        "grade_id": answer or (f"check_{check}" if check else cell.id),
        "solution": bool(answer),
        "locked": not answer,
        "grade": bool(points),
        "task": False,
    }
    return {"nbgrader": role | ({"points": points} if points else {})}
