"""Whether an executed notebook is still what its code would give."""

import hashlib
import re
import sys
from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path

import jupytext

from fclib import source
from fclib.data.catalogue import PANELS, location
from fclib.files import digest
from fclib.publishing import stored

STAMP = ".fingerprint"


def surroundings(profile: str) -> str:
    """A digest of what every notebook may use: the library, the data and the packages."""
    library = _digest(part for part in source.PACKAGE.iterdir() if part.name != "_source")
    return repr([profile, sys.version, _packages(), library, digest(map(location, PANELS))])


def fingerprint(notebook: Path, surroundings: str) -> str:
    """Of that, the notebook's code cells, and the folder of each study that they name."""
    code = "\0".join(cell.source for cell in stored.code_cells(jupytext.read(notebook)))
    folders = [folder for name, folder in source.study_folders().items() if name in code]
    parts = [f / part for f in folders for part in (source.CLAIMS, "printed", "recorded")]
    return hashlib.sha256((surroundings + code + _digest(parts)).encode()).hexdigest()


def is_fresh(executed: Path, fingerprint: str) -> bool:
    stamp = executed.with_name(STAMP)
    return stamp.is_file() and stamp.read_bytes() == _stamp(executed, fingerprint)


def mark_fresh(executed: Path, fingerprint: str) -> None:
    executed.with_name(STAMP).write_bytes(_stamp(executed, fingerprint))


def _stamp(executed: Path, fingerprint: str) -> bytes:
    """It covers the result too, so a run that overwrites it makes it stale."""
    return f"{fingerprint} {digest([executed])}".encode()


def _digest(places: Iterable[Path]) -> str:
    """Of these files, and of all but the scratch files in these folders."""
    return digest(
        path
        for place in places
        for path in (place, *place.rglob("*"))
        if not any(map(_is_scratch, path.relative_to(place.parent).parts))
    )


def _is_scratch(name: str) -> bool:
    return name.startswith(".") or name == "__pycache__"


def _packages() -> dict[str, str]:
    """The versions of our dependencies, and of theirs. Tools installed beside them do not count."""
    found, waiting = {}, ["forecast-replications"]
    while waiting:
        if (name := waiting.pop()) not in found:
            try:
                found[name], needed = version(name), requires(name) or ()
            except PackageNotFoundError:  # it is for another system
                continue
            waiting += [re.split(r"[^\w.-]", n)[0].lower() for n in needed if "extra" not in n]
    return found
