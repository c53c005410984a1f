"""Send joblib's work to a Dask cluster."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral

import joblib

from fclib.arguments import check_count

SCHEDULER_VARIABLE = "FCLIB_SCHEDULER"
TIMEOUT = 10  # seconds to wait for the scheduler


def check_jobs(jobs: int | None) -> None:
    if not isinstance(jobs, Integral | None) or jobs == 0:
        raise ValueError(f"jobs must be a number of workers, or -1 for one a core, not {jobs!r}.")
    check_count("jobs", abs(jobs or 1), 1)


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[int | None]:
    """Connect to the scheduler, if there is one; yield the number of jobs to ask joblib for."""
    address = os.environ.get(SCHEDULER_VARIABLE) if scheduler is None else scheduler
    if not address:
        yield jobs
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise RuntimeError(
            'A scheduler needs Dask. In a clone, run: pip install ".[dask]"'
        ) from error
    try:
        client = Client(address, timeout=TIMEOUT)
    except (OSError, ValueError) as error:
        raise OSError(
            f"No Dask scheduler answers at {address}. Check the address, as in tcp://HOST:8786."
        ) from error
    with client, joblib.parallel_config(backend="dask"):
        yield -1
