"""Keep the outputs of a full-size execution, so that a page can show them without the panels.

They are kept under a digest of the code that made them, and are shown with that code only.
"""

import base64
import hashlib
import io
import json
import platform
import re
import shutil
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbformat import NotebookNode
from PIL import Image

from fclib.replication import claims, store
from fclib.source import CLAIMS

PAGE, OUTPUTS, PNG = "page", "outputs.json", "image/png"


def recording(source: Path) -> Path:
    """The folder of a notebook's main recording."""
    return source.with_suffix("") / store.RECORDED


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def digest(source: Path) -> str:
    """A fingerprint of a notebook's code cells and its claims. Prose is not in it."""
    code = [cell.source for cell in code_cells(jupytext.read(source))]
    text = json.dumps([code, claims.digest(source.with_suffix("") / CLAIMS)])
    return hashlib.sha256(text.encode()).hexdigest()


def keep(source: Path, executed: NotebookNode) -> None:
    folder = recording(source) / PAGE
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    outputs, figures = [json.loads(json.dumps(c.outputs)) for c in code_cells(executed)], 0
    for bundle in (output.get("data", {}) for cell in outputs for output in cell):
        if len(bundle) > 1:  # the text that goes with a table or a figure holds a memory address
            bundle["text/plain"] = ""
        if PNG in bundle:
            figures += 1
            _save_with_palette(base64.b64decode(bundle[PNG]), folder / f"{figures}.png")
            bundle[PNG] = f"{figures}.png"
    page = {
        "digest": digest(source),
        "date": date.today().isoformat(),
        "system": f"{platform.system()} on {platform.machine()}",
        "outputs": outputs,
    }
    (folder / OUTPUTS).write_bytes((json.dumps(page, indent=1, ensure_ascii=False) + "\n").encode())


def _save_with_palette(content: bytes, path: Path) -> None:
    """Of 256 colours, which a figure hardly exceeds. It makes the file a third of the size."""
    image = Image.open(io.BytesIO(content)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def is_current(source: Path) -> bool:
    """Whether there is a stored execution of the code as it stands."""
    path = recording(source) / PAGE / OUTPUTS
    return path.is_file() and json.loads(path.read_bytes())["digest"] == digest(source)


def load(source: Path) -> tuple[list[list[NotebookNode]], str]:
    """Each code cell's stored outputs; and when and on what they were computed, in words."""
    folder, run = recording(source) / PAGE, store.read_run(recording(source))
    page = json.loads((folder / OUTPUTS).read_bytes())
    for bundle in (output.get("data", {}) for cell in page["outputs"] for output in cell):
        if PNG in bundle:
            bundle[PNG] = base64.b64encode((folder / bundle[PNG]).read_bytes()).decode()
    day = date.fromisoformat(page["date"])
    about = f"on {day.day} {day:%B %Y}, under {page['system']}"
    if run:
        about += f", with Python {run['versions']['python']} and the data "
        about += ", ".join(f"`{name}`" for name in run["data"])
    return nbformat.from_dict(page["outputs"]), about


def show_parameters(cell: NotebookNode, values: Mapping[str, Any]) -> None:
    """If this is the cell of parameters, put a run's values in it."""
    for name, value in values.items() if "parameters" in cell.metadata.get("tags", ()) else ():
        if line := re.search(rf"^{name} = (.*?)(  #|$)", cell.source, re.MULTILINE):
            cell.source = (
                cell.source[: line.start(1)] + _literal(value) + cell.source[line.end(1) :]
            )


def _literal(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
