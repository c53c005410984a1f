"""Start a study in a user's own folder."""

import re
from pathlib import Path

from fclib import source
from fclib.files import write_files

PLACEHOLDER = "new_study"


def write(path: Path) -> list[Path]:
    """Write ``NAME.py`` and its folder, and return the files."""
    name, template = path.name.removesuffix(".py"), source.template_folder()
    if not re.fullmatch(r"\w[\w-]*", name):
        raise ValueError(f"{name!r} cannot name a study. Use letters, digits, _ and -.")
    if name in source.study_folders():
        raise ValueError(f"The book has a study called {name}. Choose another name.")
    files = {
        file.relative_to(template).as_posix().replace(PLACEHOLDER, name): file.read_bytes().replace(
            PLACEHOLDER.encode(), name.encode()
        )
        for file in sorted(template.rglob("*"))
        if file.suffix in (".py", ".csv")
    }
    if present := [file for file in files if (path.parent / file).exists()]:
        raise ValueError(f"{path.parent / present[0]} exists already. Choose another name.")
    return write_files(path.parent, files, force=False)[0]
