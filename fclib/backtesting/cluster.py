"""Send joblib's work to a Dask cluster."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import joblib

SCHEDULER_VARIABLE = "FCLIB_SCHEDULER"
PATIENCE = 10  # seconds to wait for the scheduler


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[int | None]:
    """Connect to the scheduler, if there is one; yield the number of jobs to ask joblib for."""
    address = scheduler or os.environ.get(SCHEDULER_VARIABLE)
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
        client = Client(address, timeout=PATIENCE)
    except (OSError, ValueError) as error:
        raise OSError(
            f"No Dask scheduler answers at {address}. Check the address, as in tcp://HOST:8786."
        ) from error
    with client, joblib.parallel_config(backend="dask"):
        yield -1
