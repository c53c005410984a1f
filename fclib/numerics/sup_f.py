"""Critical values of Bai and Perron's test for one more break, for any number of regressors.

Under the null, the Wald statistic for a break at fraction s of the sample behaves like the squared
length of a q-dimensional Ornstein-Uhlenbeck process at time log(s / (1 - s)). The chance that this
length stays below a barrier solves a diffusion equation, which is solved here on a grid.
"""

from functools import cache

import numpy as np
import scipy  # scipy.stats is slow to load, and this way it waits until it is used
from scipy import linalg, optimize

CELLS = 200
# The published tables simulate 1,000 dates. Looking at so few is like looking always, at a barrier
# that is higher by 0.5826 standard deviations of a step (Siegmund, 1985).
DATES, OVERSHOOT = 1000, 0.5826


def sup_f_cdf(statistic: float, regressors: int, trim: float) -> float:
    """The limiting distribution function of the largest Wald statistic for one break."""
    duration = 2 * np.log((1 - trim) / trim)
    step = 2 * np.sqrt(DATES**-1 / (trim * (1 - trim))) / 3 + np.sqrt(4 / DATES) / 3
    edges = np.linspace(0, np.sqrt(statistic) + OVERSHOOT * step, CELLS + 1)
    mass = -np.diff(scipy.stats.chi.sf(edges, regressors))
    mass = np.where(
        edges[1:] ** 2 < regressors, np.diff(scipy.stats.chi.cdf(edges, regressors)), mass
    )
    flow = scipy.stats.chi.pdf(edges, regressors) / (2 * edges[1])
    flow[0], flow[-1] = 0, 2 * flow[-1]  # nothing leaves at zero; the barrier is half a cell away
    root = np.sqrt(mass)
    rates, modes = linalg.eigh_tridiagonal(
        (flow[:-1] + flow[1:]) / mass, -flow[1:-1] / (root[:-1] * root[1:])
    )
    return float((root @ modes) ** 2 @ np.exp(-rates * duration))


@cache
def critical_value(regressors: int, breaks: int, trim: float, level: float) -> float:
    """For the test of ``breaks`` against ``breaks + 1``: the largest of that many statistics."""
    target = (1 - level) ** (1 / (breaks + 1))
    low, high = scipy.stats.chi2.isf([(1 + level) / 2, (1 - target) / 1000], regressors)
    return float(
        optimize.brentq(lambda x: sup_f_cdf(x, regressors, trim) - target, low, high, xtol=1e-4)
    )
