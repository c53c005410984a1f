"""How a backtest's time and memory grow with ten times the work, and with a second worker."""

import time
import tracemalloc
import warnings

import numpy as np
import pandas as pd

import fclib
from fclib import models

US = 100 * np.log(fclib.data.load("us_monthly")["USA"])
MODELS = {
    "AR": models.AR(max_lags=4),
    "BreakAR": models.BreakAR(max_lags=4),
    "SETAR": models.SETAR(max_lags=4, max_span=4),
    "MarkovAR": models.MarkovAR(2),
    "VolatilityAR": models.VolatilityAR(4, draws=500, burn_in=100),
}


def run(
    series: int = 1, origins: int = 16, paths: int = 4000, length: int = 64, jobs: int = 1
) -> float:
    """The seconds for one backtest, on a rolling window so that each fit is of the same length."""
    y = pd.DataFrame(dict.fromkeys(range(series), US))
    start = time.perf_counter()
    fclib.backtest(
        y,
        MODELS,
        first_origin=US.index[640],
        last_origin=US.index[639 + origins],
        horizon=12,
        window=length,
        paths=paths,
        jobs=jobs,
        cache=False,
        progress=False,
    )
    return time.perf_counter() - start


def peak_megabytes(**sizes: int) -> float:
    tracemalloc.start()
    run(**sizes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # short windows, in 2020
    run()
    seconds, memory = min(run() for _ in range(3)), peak_megabytes()
    print(f"base: {seconds:.2f} s, {memory:.1f} MB")
    for name, size in {"series": 10, "origins": 160, "paths": 40_000, "length": 640}.items():
        slower, larger = run(**{name: size}) / seconds, peak_megabytes(**{name: size}) / memory
        print(f"ten times the {name}: time × {slower:.1f}, memory × {larger:.1f}", flush=True)
    job = {"origins": 160, "length": 400, "paths": 20_000}
    run(**job, jobs=2)  # start the workers, and let each load its kernels
    print(f"two workers: {run(**job) / run(**job, jobs=2):.2f} times as fast as one")


if __name__ == "__main__":
    main()
