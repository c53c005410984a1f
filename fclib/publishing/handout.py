"""Write the notebooks for a class: plain Markdown in place of the book's markup."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import yaml
from nbformat import NotebookNode
from pybtex.database import parse_file

from fclib import source
from fclib.files import write_files
from fclib.publishing import repository
from fclib.teaching import slides

SOLUTION_START = re.compile(r"```\{solution-start\}.*?```", re.DOTALL)
SOLUTION_END = re.compile(r"```\{solution-end\}\s*```")
EXERCISE = re.compile(r"```\{exercise\}\n:label: \S+\n(.*?)\n```", re.DOTALL)
EQUATION_LABEL = re.compile(r"\$\$ \(([\w-]+)\)")
SECTION_LABEL = re.compile(r"^# \(([\w-]+)\)=$", re.MULTILINE)
INSTALL = """import importlib.util

if not importlib.util.find_spec("fclib"):  # as on Colab
    %pip install --quiet "{}"
"""


def write(
    folder: Path, solutions: bool = True, force: bool = False
) -> tuple[list[Path], list[Path]]:
    """Returns the notebooks that were written, and those left alone because they differ."""
    files, exercises = {}, count(1)
    # In that order, so that exercises have the site's numbers.
    texts = {name: path.read_text(encoding="utf-8") for name, path in _in_the_books_order()}
    homes = {label: name for name, text in texts.items() for label in SECTION_LABEL.findall(text)}
    for name, text in texts.items():
        page = jupytext.reads(_link_to_notebooks(text, name, homes), "py:percent")
        notebook = convert(page, solutions, exercises, name.startswith("course/"))
        files[f"{name}.ipynb"] = nbformat.writes(notebook).encode()
    return write_files(folder, files, force)


def _in_the_books_order() -> list[tuple[str, Path]]:
    """Every notebook. Those that the table of contents lacks come last."""
    toc = yaml.safe_load((source.ROOT / "_toc.yml").read_text(encoding="utf-8"))
    places = {page: place for place, page in enumerate(_pages(toc))}
    return sorted(source.notebooks().items(), key=lambda item: places.get(item[0], len(places)))


def _pages(entry: dict[str, Any]) -> Iterator[str]:
    yield from (entry[key] for key in ("root", "file") if key in entry)
    for key in ("parts", "chapters", "sections"):
        for child in entry.get(key, ()):
            yield from _pages(child)


def _link_to_notebooks(text: str, name: str, homes: Mapping[str, str]) -> str:
    """Only the site knows a section's label, so link to the notebook that is its home."""

    def link(match: re.Match[str]) -> str:
        home = homes.get(match[1], name)
        path = posixpath.relpath(home, posixpath.dirname(name) or ".")
        return match[0] if home == name else f"]({path}.ipynb)"

    return re.sub(r"\]\(([\w-]+)\)", link, text)


def convert(
    notebook: NotebookNode, solutions: bool, exercises: Iterator[int], lesson: bool = False
) -> NotebookNode:
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    equations = {label: number for number, label in enumerate(EQUATION_LABEL.findall(prose), 1)}
    cells, in_solution = [], False
    for cell in notebook.cells:
        if cell.cell_type == "code":
            if solutions or not in_solution:
                tags = [tag for tag in cell.metadata.get("tags", ()) if tag == "parameters"]
                metadata = {"tags": tags} if tags else {}
                if lesson and "alt" in cell.metadata:  # the title of its slide
                    metadata["alt"] = cell.metadata["alt"]
                cells.append(nbformat.v4.new_code_cell(cell.source, metadata=metadata))
            continue
        text = cell.source
        if in_solution:
            explanation, *rest = SOLUTION_END.split(text, maxsplit=1)
            text, in_solution = explanation * solutions + "".join(rest), not rest
        starts = bool(SOLUTION_START.search(text))
        text = SOLUTION_START.sub("**Solution**" * solutions, text)
        text = EXERCISE.sub(lambda m: f"### Exercise {next(exercises)}\n\n{m[1]}", text)
        if text := _plain(text, equations).strip():
            cells.append(nbformat.v4.new_markdown_cell(text))
        if starts and not solutions:
            cells.append(nbformat.v4.new_code_cell("# Your solution"))
        in_solution = in_solution or starts
    if requirement := repository.requirement():
        cells.insert(1, nbformat.v4.new_code_cell(INSTALL.format(requirement)))
    if lesson:
        cells = slides.arrange(cells)
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"  # not random, so that an untouched copy can be recognised
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": source.KERNEL})


def _plain(text: str, equations: dict[str, int]) -> str:
    def cite(match: re.Match[str]) -> str:
        authors, year = _citations()[match[2]]
        return f"{authors} ({year})" if match[1] == "t" else f"({authors}, {year})"

    text = re.sub(r"\{cite:([tp])\}`(\w+)`", cite, text)
    text = EQUATION_LABEL.sub(lambda m: f"\\tag{{{equations[m[1]]}}} $$", text)
    text = re.sub(r"\{eq\}`([\w-]+)`", lambda m: f"({equations[m[1]]})", text)
    text = re.sub(r"^\([\w-]+\)=\n", "", text, flags=re.MULTILINE)
    text = re.sub(
        r":::\{\w+\}\n(.*?)\n:::",
        lambda m: "> " + m[1].replace("\n", "\n> "),
        text,
        flags=re.DOTALL,
    )
    # Links between notebooks still work; those into the site do not.
    return re.sub(r"\[([^\]]+)\]\((?![^)]*\.ipynb\))[\w./-]+\)", r"\1", text)


@cache
def _citations() -> dict[str, tuple[str, str]]:
    citations = {}
    for key, entry in parse_file(source.ROOT / "book" / "references.bib").entries.items():
        names = [
            " ".join(p.prelast_names + p.last_names).strip("{}") for p in entry.persons["author"]
        ]
        authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
        citations[key] = authors, entry.fields["year"]
    return citations
