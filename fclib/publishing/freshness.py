"""Whether an executed notebook is still what its source would give."""

import hashlib
import re
import sys
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path

from fclib import source
from fclib.data.catalogue import PANELS, location
from fclib.files import digest

STAMP = ".fingerprint"


def surroundings(profile: str) -> str:
    """A digest of all that any notebook may use: the library, its recordings, data and packages."""
    sources = {*source.notebooks().values(), *source.assignments_folder().rglob("*")}
    folders = [*source.PACKAGE.iterdir(), source.ROOT / "notebooks"]
    files = [
        path
        for folder in folders
        if folder.name != "_source"
        for path in (folder, *folder.rglob("*"))
        if path not in sources and not any(map(_is_scratch, path.relative_to(folder.parent).parts))
    ]
    return repr([profile, sys.version, _packages(), digest(files), digest(map(location, PANELS))])


def fingerprint(notebook: Path, surroundings: str) -> str:
    return hashlib.sha256(surroundings.encode() + notebook.read_bytes()).hexdigest()


def is_fresh(executed: Path, fingerprint: str) -> bool:
    stamp = executed.with_name(STAMP)
    return stamp.is_file() and stamp.read_bytes() == _stamp(executed, fingerprint)


def mark_fresh(executed: Path, fingerprint: str) -> None:
    executed.with_name(STAMP).write_bytes(_stamp(executed, fingerprint))


def _stamp(executed: Path, fingerprint: str) -> bytes:
    """It covers the result too, so a run that fails or overwrites it makes it stale."""
    return f"{fingerprint} {digest([executed])}".encode()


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
