"""Build the site: papermill executes each notebook once, and Jupyter Book renders the results."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from joblib import cpu_count

from fclib.publishing import execute

JUPYTER_BOOK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
AT_ONCE = 2
CORE_LIMITS = ("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS")  # for joblib, and for linear algebra


def build(out: Path, profile: str) -> Path:
    """Leave the executed notebooks in ``out/notebooks`` and the site in ``out/html``."""
    _check_replaceable(out / "html")
    print(f"Executing {len(execute.notebooks())} notebooks at the {profile} profile", flush=True)
    # Quick notebooks split the cores, since more workers would spend much of their time starting.
    # Long ones each ask for all, so that none is idle when the other ends.
    initializer = _split_cores if profile == "quick" else None
    with ProcessPoolExecutor(AT_ONCE, initializer=initializer) as pool:
        runs = [pool.submit(_execute, name, out, profile) for name in _in_order()]
        try:
            for run in as_completed(runs):
                print(run.result(), flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
    print("Rendering the site", flush=True)
    return render(out)


def _split_cores() -> None:
    cores = max(cpu_count() // AT_ONCE, 1)
    os.environ.update(dict.fromkeys(CORE_LIMITS, str(cores)))


def _in_order() -> list[str]:
    """By folder, so that the studies compile the kernels once for the rest; then longest first."""
    sources = execute.notebooks()
    return sorted(sources, key=lambda name: (sources[name].parent, -sources[name].stat().st_size))


def _execute(name: str, out: Path, profile: str) -> str:
    start = time.monotonic()
    execute.run(name, out / "notebooks" / name, {"profile": profile})
    return f"  {name}: {time.monotonic() - start:.0f} s"


def render(out: Path) -> Path:
    """Render the pages and the executed notebooks. An earlier site stays if this one fails."""
    site = out / "html"
    # Sphinx starts from nothing each time, or a rerun would pass over the pages that failed.
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "book")
        _stage(source, out / "notebooks")
        command = [*JUPYTER_BOOK, "build", str(source), "-W", "-n", "--keep-going", "-q"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode:
            raise RuntimeError(f"Jupyter Book failed:\n{result.stderr}")
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(source / "_build" / "html", site, dirs_exist_ok=True)
    return site / "index.html"


def _stage(source: Path, executed: Path) -> None:
    """Gather the pages in one writable folder, whatever the permissions of the originals."""
    pages = execute.SOURCE / "book"
    files = {path.relative_to(pages): path for path in pages.rglob("*") if path.is_file()}
    files |= {Path(name): execute.SOURCE / name for name in ("_config.yml", "_toc.yml")}
    files |= {
        Path(f"{name}.ipynb"): execute.executed_path(name, executed / name)
        for name in execute.notebooks()
    }
    for place, original in files.items():
        (source / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, source / place)


def _check_replaceable(site: Path) -> None:
    if site.exists() and any(site.iterdir()) and not (site / ".buildinfo").exists():
        raise ValueError(f"{site} holds files that are not a built site. Choose another --out.")
