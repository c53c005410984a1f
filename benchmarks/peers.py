"""Ours beside each peer, in one run, on real series and one core. Exits 1 if answers disagree.

A peer that is not installed is skipped. Name some of the benchmarks to run only those. Where the
time depends on the data, the figure is the G7's median; without the panels, the US stands in.
"""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
import warnings
from collections.abc import Callable
from functools import wraps
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import statsmodels.api as sm
from threadpoolctl import threadpool_limits

import fclib
from fclib import data, evaluation, models
from fclib.numerics.regression import lagged

US = 100 * np.log(data.load("us_monthly")["USA"])
MONTHS = US["1960":"2000"]
G7 = ["CAN", "DEU", "FRA", "ITA", "JPN", "GBR", "USA"]


class Result(NamedTuple):
    ours: float  # seconds
    theirs: float
    agree: bool
    evidence: str


def timed(work: Callable[[], Any], repeats: int = 15) -> tuple[Any, float]:
    """The answer, and the median time once everything is compiled and loaded."""
    return work(), float(np.median(timeit.repeat(work, number=1, repeat=repeats)))


def over_the_g7(
    end: str, frequency: str, panel: str = "oecd_monthly_2024", sample: str = "us_monthly"
) -> Callable[[Callable[[pd.Series], Result]], Callable[[], Result]]:
    """Run a benchmark on each country from 1960. The median counts, and all must agree."""

    def decorate(benchmark: Callable[[pd.Series], Result]) -> Callable[[], Result]:
        @wraps(benchmark)
        def median() -> Result:
            table = data.load(panel)[G7] if data.available(panel) else data.load(sample)[["USA"]]
            levels = table.loc["1960":end].resample(frequency).mean()
            results = {name: benchmark(100 * np.log(y.dropna())) for name, y in levels.items()}
            ratios = pd.Series({n: r.theirs / r.ours for n, r in results.items()}).sort_values()
            middle = ratios.index[len(ratios) // 2]
            wrong = [name for name, result in results.items() if not result.agree]
            lines = [f"{name}, {results[name].evidence}" for name in wrong or [middle]]
            lines.append(
                f"the median of the G7, which run from {ratios.min():.1f} to {ratios.max():.1f}"
                if len(ratios) > 1
                else f"the sample series alone, because {panel} is missing"
            )
            return results[middle]._replace(agree=not wrong, evidence="; ".join(lines))

        return median

    return decorate


def in_r(code: str, values: np.ndarray) -> np.ndarray:
    """Run R code on the vector x, and read back the numbers in its variable out."""
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "x"), values)
        script = f'x <- scan("x"); set.seed(1); {code}; writeLines(format(out, digits=15), "out")'
        subprocess.run(["Rscript", "-e", script], cwd=folder, check=True, capture_output=True)
        return np.loadtxt(Path(folder, "out"))


def markov() -> Result:
    import tsecon

    def compare(y: pd.Series) -> tuple[float, float, float]:
        fit, ours = timed(lambda: models.MarkovAR(4).fit(y, rng=1))
        peer, theirs = timed(lambda: tsecon.markov_switching_ar(np.diff(y), order=4), 5)
        return ours, theirs, fit.loglik - peer["loglik"]

    if data.available("oecd_monthly_2024"):
        levels = data.load("oecd_monthly_2024").loc["1960":"2000", G7]
        series, sample = [100 * np.log(levels[name].dropna()) for name in G7], "median of the G7"
    else:
        series, sample = [MONTHS], "the US alone, for want of oecd_monthly_2024"
    results = sorted(map(compare, series), key=lambda result: result[1] / result[0])
    (ours, theirs, _), leads = results[len(results) // 2], [lead for _, _, lead in results]
    evidence = (
        f"{sample}; at least {results[0][1] / results[0][0]:.1f} times (target 10); "
        f"our log likelihood less theirs is {min(leads):.3f} to {max(leads):.3f}"
    )
    return Result(ours, theirs, min(leads) >= -1e-6, evidence)


@over_the_g7("2000", "M")
def breaks(y: pd.Series) -> Result:
    import tsecon

    design, growth = lagged(np.diff(y), 2)
    _, ours = timed(lambda: models.BreakAR(2).fit(y))
    peer, theirs = timed(lambda: tsecon.bai_perron(growth, design))
    # The peer dates all breaks jointly and we one at a time, so only the first must be the same.
    # Its test also assumes one variance, so we date that break whether or not it is significant.
    first = int(models.BreakAR(2, max_breaks=1, significance=0.99).fit(y).regimes[1].sum())
    expected = peer["break_dates_by_m"][0][0] + 1
    return Result(ours, theirs, first == expected, f"first break after row {first} and {expected}")


@over_the_g7("2000", "M")
def setar(y: pd.Series) -> Result:
    import tsecon

    growth = np.diff(y)
    _, ours = timed(lambda: models.SETAR(max_lags=12, max_span=12).fit(y))
    searched = list(product(range(13), range(1, 13)))
    # The peer has no order 0, so its cheapest fit stands in.
    _, theirs = timed(lambda: [tsecon.setar(growth, max(p, 1), d) for p, d in searched], 5)
    ssr = (models.SETAR(4, span=1).fit(y).residuals ** 2).sum()
    expected = tsecon.setar(growth, 4)["ssr"]
    evidence = f"sum of squares at 4 lags {ssr:.4f} and {expected:.4f}"
    return Result(ours, theirs, bool(np.isclose(ssr, expected)), evidence)


@over_the_g7("1998", "Q")
def lstar(y: pd.Series) -> Result:
    fit, ours = timed(lambda: models.STAR(4, span=1, delay=1).fit(y))
    code = """f <- function() tsDyn::lstar(x, m=4, thDelay=0, trace=FALSE); fit <- f()
        out <- c(median(replicate(5, system.time(f())[3])), deviance(fit), coef(fit)["th"])"""
    theirs, expected, location = in_r(code, np.diff(y))
    ssr, below = (fit.residuals**2).sum(), np.mean(np.diff(y)[3:-1] < location)
    # The peer's transition may leave fewer observations on one side than our trim allows.
    within_trim = min(below, 1 - below) >= models.STAR().trim
    evidence = f"sum of squares {ssr:.2f} and {expected:.2f}, with {below:.0%} below its transition"
    print(f"    {y.name}: {evidence}")
    return Result(ours, theirs, ssr <= expected + 1e-6 or not within_trim, evidence)


@over_the_g7("2000", "Q")
def local_trend(y: pd.Series) -> Result:
    fit, ours = timed(lambda: models.LocalLinearTrend().fit(y))
    peer, theirs = timed(
        lambda: sm.tsa.UnobservedComponents(y.to_numpy(), "lltrend").fit(disp=False)
    )
    evidence = f"{len(y)} quarters; log likelihood {fit.loglik:.3f} and {peer.llf:.3f}"
    return Result(ours, theirs, abs(fit.loglik - peer.llf) < 0.02, evidence)


@over_the_g7("1998", "Q", "imf_unadjusted_monthly", "us_unadjusted_quarterly")
def sarima(y: pd.Series) -> Result:
    orders = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 4)}
    fit, ours = timed(lambda: models.SARIMA(0).fit(y))
    peer, theirs = timed(lambda: sm.tsa.SARIMAX(y.to_numpy(), trend="c", **orders).fit(disp=False))
    evidence = f"{len(y)} quarters; log likelihood {fit.loglik:.3f} and {peer.llf:.3f}"
    return Result(ours, theirs, abs(fit.loglik - peer.llf) < 0.02, evidence)


def volatility() -> Result:
    y, model = US["1976-10":"2019-06"], models.VolatilityAR(12, (22, 0.5), 5000, 15_000)
    long_run = models.VolatilityAR(12, (22, 0.5), 60_000).fit(y, rng=1).diagnostics
    start = time.perf_counter()
    longer = US["1976-10":"2020-02"]  # so that the sixteen samples average 500 observations
    fclib.backtest(
        longer,
        {"SV": model},
        first_origin=longer.index[-17],
        paths=5000,
        cache=False,
        progress=False,
    )
    ours = (time.perf_counter() - start) / (16 * 20_000)

    code = """library(stochvol); seconds <- system.time(f <- svsample(
            x, designmatrix="ar12", draws=59000, burnin=1000, priormu=c(0, sqrt(1000)),
            priorphi=c(22, 0.5), priorbeta=c(0, 10), keeptime="last", quiet=TRUE))[3]
        out <- c(seconds / 60000, f$beta[[1]], f$para[[1]][, c("phi", "sigma")])"""
    theirs, *values = in_r(code, np.diff(y))
    draws = np.reshape(values, (15, -1)).T
    table, ess = long_run.drop(["mu", "h_last"]), evaluation.effective_sample_size(draws)
    errors = (table["mean"] - draws.mean(axis=0)) / (
        table["sd"] * np.sqrt(1 / ess + 1 / table["ess"])
    )
    efficiency = (table["ess"] / 60_000) / (ess / len(draws))
    evidence = (
        f"means within {errors.abs().max():.1f} Monte Carlo errors; "
        f"effective draws {efficiency.min():.0%} to {efficiency.max():.0%} of theirs"
    )
    return Result(ours, theirs, errors.abs().max() < 4 and efficiency.min() > 0.7, evidence)


BENCHMARKS = {
    markov: ("tsecon", 25),
    breaks: ("tsecon", 20),
    setar: ("tsecon", 3),
    lstar: ("R:tsDyn", 50),
    local_trend: ("statsmodels", 15),
    sarima: ("statsmodels", 8),
    volatility: ("R:stochvol", 20),
}


def installed(peer: str) -> bool:
    if not peer.startswith("R:"):
        return importlib.util.find_spec(peer) is not None
    command = ["Rscript", "-e", f"library({peer[2:]})"]
    return (
        bool(shutil.which("Rscript"))
        and not subprocess.run(command, capture_output=True, check=False).returncode
    )


def main(names: list[str]) -> int:
    warnings.simplefilter("ignore")  # the peers' own
    disagreements = 0
    for benchmark, (peer, target) in BENCHMARKS.items():
        name = benchmark.__name__
        if names and name not in names:
            continue
        if not installed(peer):
            print(f"{name}: skipped, because {peer} is not installed")
            continue
        with threadpool_limits(1):
            ours, theirs, agree, evidence = benchmark()
        times = " against ".join(f"{1000 * seconds:.4g} ms" for seconds in (ours, theirs))
        print(f"{name}: {theirs / ours:.1f} times {peer} (target {target}); {times}")
        print(f"    {'agree' if agree else 'DISAGREE'}: {evidence}", flush=True)
        disagreements += not agree
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
