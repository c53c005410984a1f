"""Execute one notebook with papermill."""

import ast
import logging
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from ipykernel.kernelspec import write_kernel_spec
from nbformat import NotebookNode

from fclib.arguments import check_option
from fclib.backtesting.cluster import SCHEDULER_VARIABLE
from fclib.replication import store
from fclib.source import KERNEL, notebooks

PROGRESS_BAR = re.compile(r"\r((backtest|download):[^\r\n]*| *(?=\r|$))")


def executed_path(name: str, out: Path) -> Path:
    return out / f"{Path(name).name}.ipynb"


def run(
    name: str,
    out: Path,
    parameters: Mapping[str, Any],
    record: bool = False,
    scheduler: str | None = None,
) -> Path:
    """Execute a notebook, leave it in ``out`` with its tables, and return its path."""
    name = Path(name).name
    sources = {path.stem: path for path in notebooks().values()}
    check_option("study", name, sources)
    return run_file(sources[name], out, parameters, record, scheduler)


def run_file(
    source: Path,
    out: Path,
    parameters: Mapping[str, Any],
    record: bool = False,
    scheduler: str | None = None,
) -> Path:
    name, notebook = source.stem, jupytext.read(source)
    overrides = _overrides(notebook, parameters, name)
    variant = overrides.get("variant")
    if record and overrides != {"profile": "paper"} | ({"variant": variant} if variant else {}):
        raise ValueError("--record takes the paper's own settings: --profile paper, and no -p.")
    if record and not os.access(store.RECORDED.parent, os.W_OK):
        raise ValueError(f"--record writes in {store.RECORDED}, which is read-only. Use a clone.")
    out.mkdir(parents=True, exist_ok=True)
    target = executed_path(name, out)
    # Tables gather in a folder of their own, so a run that fails leaves earlier ones whole.
    with tempfile.TemporaryDirectory() as scratch:
        tables = Path(scratch, "tables")
        tables.mkdir()
        settings = {
            store.OUT_VARIABLE: str(tables),
            store.RECORDING_VARIABLE: name if record else "",
        }
        settings |= {SCHEDULER_VARIABLE: scheduler} if scheduler else {}
        with _environment(settings | _own_kernel(Path(scratch))):
            _execute(notebook, target, overrides)
        shutil.copytree(tables, out, dirs_exist_ok=True)
        if record:
            _record(tables, store.folder(name, variant))
    return target


def _overrides(notebook: NotebookNode, parameters: Mapping[str, Any], name: str) -> dict[str, Any]:
    """The parameters that differ from their defaults. Papermill only warns of unknown ones."""
    defaults = {
        ast.unparse(line.targets[0]): ast.literal_eval(line.value)
        for cell in notebook.cells
        if "parameters" in cell.metadata.get("tags", ())
        for line in ast.parse(cell.source).body
        if isinstance(line, ast.Assign)
    }
    defaults.setdefault("profile", parameters.get("profile"))  # a short notebook has just one
    for key in parameters:
        if key == "variant" and key not in defaults:
            raise ValueError(f"{name} has no variants.")
        if key not in defaults:
            raise ValueError(f"Unknown parameter {key!r}. {name} takes: {', '.join(defaults)}.")
    return {key: value for key, value in parameters.items() if value != defaults[key]}


def _own_kernel(folder: Path) -> dict[str, str]:
    """Make "python3" mean this interpreter, whatever other kernels are installed."""
    write_kernel_spec(folder / "kernels" / "python3", extra_arguments=["--log-level=CRITICAL"])
    return {"JUPYTER_PATH": str(folder)}


@contextmanager
def _environment(settings: Mapping[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(settings)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def _execute(notebook: NotebookNode, target: Path, overrides: dict[str, Any]) -> None:
    notebook.metadata = {"kernelspec": KERNEL}
    nbformat.write(notebook, target)
    logging.getLogger("papermill").setLevel(logging.ERROR)  # it would repeat what the kernel prints
    terminal = sys.stderr if sys.stderr.isatty() else None  # progress bars would flood a log
    try:
        executed = papermill.execute_notebook(
            target,
            target,
            overrides,
            progress_bar=False,
            request_save_on_cell_execute=False,  # a save can take longer than a cell
            stderr_file=terminal,
        )
    except papermill.PapermillExecutionError as error:
        raise RuntimeError(
            f"The notebook stopped with {error.ename}: {error.evalue}\nSee {target}."
        ) from error
    for cell in executed.cells:
        _tidy(cell)
        _show_once(cell, overrides)
    del executed.metadata["papermill"]  # it holds this computer's paths
    nbformat.write(executed, target)


def _tidy(cell: NotebookNode) -> None:
    """Remove spent progress bars, and pass on the labels of figures and folded tables."""
    cell.metadata.pop("papermill", None)
    cell.metadata.pop("execution", None)
    if "alt" in cell.metadata:
        cell.metadata["mystnb"] = {"image": {"alt": cell.metadata.pop("alt")}}
    if label := cell.metadata.pop("fold", None):
        cell.metadata["tags"] = ["remove-input", "hide-output"]
        cell.metadata["mystnb"] = {"code_prompt_show": label, "code_prompt_hide": label}
    for output in list(cell.get("outputs", ())):
        if output.get("name") == "stderr":
            output.text = PROGRESS_BAR.sub("", output.text)
            if not output.text.strip():
                cell.outputs.remove(output)


def _show_once(cell: NotebookNode, overrides: Mapping[str, Any]) -> None:
    """Put the run's values in the cell of parameters, and keep papermill's copy off the page."""
    tags = cell.metadata.get("tags", [])
    if "injected-parameters" in tags:
        tags.append("remove-cell")
    for name, value in overrides.items() if "parameters" in tags else ():
        if line := re.search(rf"^{name} = (.*?)(  #|$)", cell.source, re.MULTILINE):
            cell.source = cell.source[: line.start(1)] + repr(value) + cell.source[line.end(1) :]


def _record(tables: Path, folder: Path) -> None:
    shutil.copytree(tables, folder, dirs_exist_ok=True)
    for file in folder.iterdir():
        if file.is_file() and not (tables / file.name).exists():  # its variants stay
            file.unlink()
