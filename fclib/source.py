"""Where the book's source is: its notebooks, and the folder beside each study."""

from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries the book's source inside the package; a checkout has it alongside.
ROOT = PACKAGE / "_source" if (PACKAGE / "_source").is_dir() else PACKAGE.parent
KERNEL = {"name": "python3", "language": "python", "display_name": "Python 3"}
CLAIMS = "claims.py"


def notebooks() -> dict[str, Path]:
    """The source of every page's notebook, by its path under ``notebooks/`` without the suffix."""
    folder = ROOT / "notebooks"
    return {
        path.relative_to(folder).with_suffix("").as_posix(): path
        for path in sorted(folder.rglob("*.py"))
        if not path.parent.name.startswith(".")
        and path.name != CLAIMS
        and not {assignments_folder(), template_folder()} & set(path.parents)
    }


def study_folders() -> dict[str, Path]:
    """By name, the folder of each of the book's notebooks that has one."""
    folders = (path.with_suffix("") for path in notebooks().values())
    return {folder.name: folder for folder in folders if folder.is_dir()}


def assignments_folder() -> Path:
    """The problem sets hold their answers, so they are neither published nor handed out."""
    return ROOT / "notebooks" / "assignments"


def template_folder() -> Path:
    """What ``fclib new`` copies."""
    return ROOT / "notebooks" / "template"
