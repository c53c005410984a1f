"""Quantiles and scores from draws in order, and a way to order many draws without a full sort."""

import numpy as np
from numpy.typing import ArrayLike

from fclib.numerics import binning

MOST_SORTED = 30_000  # up to here a sort is quick, and needs nothing compiled
BINS = 2048
QUARTILES = np.array([0.25, 0.75])


class Ordered:
    """Rising values, each of which stands for a number of draws: by default, one."""

    def __init__(self, values: np.ndarray, counts: np.ndarray | None = None) -> None:
        self.values, self.counts = values, np.ones(len(values)) if counts is None else counts
        self.ends = np.arange(1.0, len(values) + 1) if counts is None else counts.cumsum()
        self.n = self.ends[-1]

    def quantiles(self, probabilities: np.ndarray) -> np.ndarray:
        """Interpolated as NumPy's are."""
        below, above = self.values[_places(self.ends, probabilities)]
        return below + probabilities * (self.n - 1) % 1 * (above - below)

    def pit(self, outcome: float) -> float:
        place = self.values.searchsorted(outcome, side="right")
        return float(self.ends[place - 1] / self.n) if place else 0.0

    def crps(self, outcome: float) -> float:
        gaps = (self.values - outcome) * self.counts
        # The score is twice the mean quantile loss, with draw i as the quantile at (i + 1/2) / n.
        above = gaps[self.values.searchsorted(outcome) :].sum()
        return float(2 * (above - gaps @ (self.ends - self.counts / 2) / self.n) / self.n)

    def log_score(self, outcome: float, bandwidth: float | None = None) -> float:
        """The kernel log score; NaN for constant draws, which have no density."""
        values, counts, n = self.values, self.counts, self.n
        if bandwidth is None:
            if values[0] == values[-1]:
                return np.nan
            lower, upper = self.quantiles(QUARTILES)
            deviation = np.sqrt(counts @ (values - counts @ values / n) ** 2 / (n - 1))
            bandwidth = 1.06 * (min(deviation, (upper - lower) / 1.34) or deviation) * n**-0.2
        # Kernels are taken relative to the nearest, which cannot underflow. Those nine bandwidths
        # further off are below 1e-17 of it.
        place = values.searchsorted(outcome)
        nearest = np.abs(values[max(place - 1, 0) : place + 1] - outcome).min()
        reach = nearest * (1 + 1e-12) + 9 * bandwidth
        near = slice(*values.searchsorted([outcome - reach, outcome + reach]))
        exponents = -0.5 * ((values[near] - outcome) / bandwidth) ** 2
        largest = exponents.max()
        log_sum = largest + np.log(counts[near] @ np.exp(exponents - largest))
        return float(np.log(n * bandwidth * np.sqrt(2 * np.pi)) - log_sum)


def _places(ends: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """Given cumulative counts, where the draws below each quantile lie, and those above it."""
    position = probabilities * (ends[-1] - 1)
    return ends.searchsorted([np.floor(position), np.ceil(position)], side="right")


class Draws:
    """Draws that are sorted only where it matters, if they are many.

    They are counted into bins about 1/340 of the interquartile range wide. The bins that hold a
    quantile, the outcome or a far tail are sorted, so quantiles and the PIT are exact. In the CRPS
    and the log score, the mean of any other bin stands for its draws.
    """

    def __init__(self, draws: np.ndarray) -> None:
        self.draws, self.whole = np.ascontiguousarray(draws), None
        if len(draws) <= MOST_SORTED or not self._bin():
            self.whole = Ordered(np.sort(draws))

    def _bin(self) -> bool:
        """Whether the bins are fine enough. They are not if most draws are nearly equal."""
        some = np.sort(self.draws[:: len(self.draws) // 256][:256])
        spread = some[192] - some[64]
        self.low, self.width = some[64] - 2.5 * spread, 6 * spread / BINS
        self.bins, table = np.empty(len(self.draws), np.uint16), np.zeros((BINS, 2))
        binning.count(self.draws, self.low, self.width, self.bins, table)
        self.counts = table[:, 0].astype(int)
        self.ends, self.means = self.counts.cumsum(), table[:, 1] / np.maximum(self.counts, 1)
        lower, upper = _places(self.ends, QUARTILES)[0]
        # Rounding in a mean must not carry it past the next bin.
        return self.width > 1e-10 * abs(self.low) and 128 <= upper - lower < BINS // 2

    def quantiles(self, probabilities: np.ndarray) -> np.ndarray:
        ordered = self.whole or self._exact_in(_places(self.ends, probabilities))
        return ordered.quantiles(probabilities)

    def around(self, outcome: float) -> Ordered:
        """The draws in order, exactly enough to score this outcome."""
        if self.whole:
            return self.whole
        place = int(min(max(1, (outcome - self.low) / self.width), BINS - 2))
        quartiles = _places(self.ends, QUARTILES).ravel()
        return self._exact_in([0, BINS - 1, place - 1, place, place + 1, *quartiles])

    def _exact_in(self, bins: ArrayLike) -> Ordered:
        wanted = np.zeros(BINS, bool)
        wanted[np.asarray(bins)] = True
        source = np.arange(BINS).repeat(np.where(wanted, self.counts, self.counts > 0))
        values, single = self.means[source], wanted[source]
        places = np.empty(np.count_nonzero(single) + 1, int)
        binning.find(self.bins, wanted, places)
        values[single] = np.sort(self.draws.take(places[:-1]))
        return Ordered(values, np.where(single, 1.0, self.counts[source]))
