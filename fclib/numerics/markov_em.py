"""Steps of the EM algorithm for two-regime Markov-switching autoregressions.

Parameters are a matrix ``theta`` with a row per regime: the logit of its staying probability, the
log of its standard deviation, its mean or intercept, and its lag coefficients. With a switching
mean (``hamilton``) both rows have the same lag coefficients. Growth should have unit variance.

The kernels keep to plain loops over arrays made outside them, which compile many times faster.
"""

import math
from functools import cache

import numpy as np

from fclib.numerics.compile import in_place
from fclib.numerics.hamilton import Array, hamilton_filter, kim_smoother
from fclib.numerics.lane_regression import aligned
from fclib.numerics.lanes import FEW
from fclib.numerics.regression import solve_normal_equations

STAY, SIGMA, LEVEL, LAGS = range(4)
LOGIT_LIMIT = 12.0  # keeps every staying probability a little inside (0, 1)
RAREST = 1 / (1 + math.exp(LOGIT_LIMIT))
FARTHEST = 34.0  # the largest offset, in standard deviations, whose density is safe from underflow


@cache
def _tables(memory: int, k: int) -> tuple[Array, Array]:
    """The regime of each state at each lag, and a matrix that tallies what the smoother leaves.

    Its columns are the states' visits and the first history's probabilities. Its rows give the
    moves from each regime to each, then for regimes 0 and 1 the products of the regimes of the
    first ``k`` variables, the constant's being 1.
    """
    regimes = np.arange(2 << memory)[:, None] >> np.arange(memory + 1)[::-1] & 1
    moves = np.eye(4)[2 * regimes[:, 1:] + regimes[:, :-1]]
    oldest = regimes[: 1 << memory, -1]
    # A stationary start in a regime is as likely, up to a factor, as a move into it.
    before = moves[: 1 << memory, 1:].sum(axis=1) + np.eye(4)[2 - oldest]
    own = np.c_[np.ones(len(regimes)), regimes[:, 1 : k - 1], regimes[:, 0]][:, :k]
    pairs = np.einsum("sa,sb,sj->abjs", own, own, np.eye(2)[regimes[:, 0]])
    pairs = np.pad(pairs.reshape(-1, 2 << memory), ((0, 0), (0, 1 << memory)))
    return regimes, np.vstack([np.vstack([moves[:, 0], before]).T, pairs])


@cache
def _pairs(k: int) -> tuple[Array, Array, Array]:
    """The distinct pairs of k variables, and for any two the number of their pair."""
    (rows, columns), pair = np.triu_indices(k), np.empty((k, k), dtype=int)
    pair[rows, columns] = pair[columns, rows] = range(len(rows))
    return rows, columns, pair


def _lanes(*shape: int) -> Array:
    return aligned(*shape, FEW, dtype=np.float64)


class Problem:
    """One sample at one lag order, with room to work in."""

    def __init__(self, design: Array, growth: Array, hamilton: bool, least_sigma: float) -> None:
        self.hamilton, self.floor = hamilton, math.log(least_sigma)
        self.variables = np.ascontiguousarray(np.column_stack([design, growth]))
        n, k = self.variables.shape
        self.memory = memory = max(k - 2, 1) if hamilton else 1
        self.regimes, self.tally = _tables(memory, k if hamilton else 0)
        rows, columns, self.pair = _pairs(k)
        self.products = self.variables.T[rows] * self.variables.T[columns]
        size = 1 << memory
        self.terms = _lanes(2, k), _lanes(2, memory * hamilton), _lanes(2 * size)
        self.filtered, self.shares = _lanes(2, size), _lanes(n, size)
        self.factors, self.work = _lanes(2, memory, 2), _lanes(size)
        self.factors.fill(1)
        self.visits, self.chances = _lanes(3 * size), _lanes(n, k if hamilton else 2, 2)
        self.history, self.loglik = self.visits[2 * size :], _lanes(1)
        self.system = np.empty((k - hamilton, k - hamilton)), np.empty(k)

    def _smooth(self, thetas: Array, filtered: Array) -> None:
        shares, history, work = self.shares, self.history, self.work
        self.visits.fill(0)
        _prepare(thetas, self.hamilton, *self.terms, filtered)
        hamilton_filter(
            self.variables, *self.terms, filtered, shares, self.factors, work, history, self.loglik
        )
        kim_smoother(shares, history, self.visits, self.chances, self.filtered, self.memory)

    def em_step(self, thetas: Array) -> tuple[Array, Array]:
        """The log likelihood at each of ``thetas``, and better parameters.

        The likelihood has spikes where a regime fits a handful of observations exactly. A step
        towards one gives minus infinity instead.
        """
        (n, k), better, logliks = self.variables.shape, thetas.copy(), np.empty(len(thetas))
        chances = self.chances.reshape(n, -1)
        for first in range(0, len(thetas), FEW):
            some, loglik = better[first : first + FEW], logliks[first : first + FEW]
            self._smooth(some, self.filtered)
            loglik[:] = self.loglik[0, : len(some)]
            moments = (self.products @ chances[:, : 2 * FEW]).take(self.pair, axis=0)
            tallies = self.tally @ self.visits
            if self.hamilton:
                mixed = (self.variables.T @ chances).reshape(k, -1, 2 * FEW)
                _update_hamilton(some, moments, mixed, tallies, *self.system)
            else:
                _update_regressions(some, moments, *self.system)
            _update_chain(some, tallies, moments, 2 if self.hamilton else k, self.floor, loglik)
        return logliks, better

    @np.errstate(all="ignore")
    def probabilities(self, theta: Array) -> tuple[Array, Array]:
        """The histories' filtered probabilities, from before the sample; the regimes' smoothed."""
        room = _lanes(len(self.variables) + 1, len(self.history))
        self._smooth(theta[None].copy(), room)
        filtered = room[:, :, 0]
        return filtered / filtered.sum(axis=1, keepdims=True), self.chances[:, 0, :, 0].copy()


@in_place
def _prepare(
    thetas: Array, hamilton: bool, coefficients: Array, gaps: Array, weights: Array, filtered: Array
) -> None:
    """Put each theta into a lane, in the terms of ``hamilton_filter``."""
    lags, memory, size = thetas.shape[2] - LAGS, gaps.shape[1], filtered.shape[1]
    for lane in range(len(thetas)):
        leave = 1 / (1 + math.exp(thetas[lane, 0, STAY])), 1 / (1 + math.exp(thetas[lane, 1, STAY]))
        half_gap = hamilton * (thetas[lane, 1, LEVEL] - thetas[lane, 0, LEVEL]) / 2
        centre = hamilton * thetas[lane, 0, LEVEL] + half_gap
        for j in range(2):
            scale = math.exp(-thetas[lane, j, SIGMA])
            coefficients[j, 0, lane] = -scale * thetas[lane, j, LEVEL]
            coefficients[j, lags + 1, lane] = scale
            for lag in range(lags):
                phi = scale * thetas[lane, j, LAGS + lag]
                coefficients[j, 0, lane] += phi * centre
                coefficients[j, lag + 1, lane] = -phi
                if hamilton:
                    gaps[j, lag, lane] = phi * half_gap
            for h in range(size):
                offset, chance, previous = 0.0, leave[1 - h % 2] / (leave[0] + leave[1]), h % 2
                for bit in range(memory):
                    regime = h >> bit & 1
                    offset += (2 * regime - 1) * gaps[j, memory - 1 - bit, lane]
                    if bit:
                        chance *= 1 - leave[previous] if regime == previous else leave[previous]
                    previous = regime
                filtered[0, h, lane] = chance
                move = 1 - leave[previous] if j == previous else leave[previous]
                density = scale * math.exp(-offset * offset / 2) / math.sqrt(2 * math.pi)
                weights[j * size + h, lane] = move * density if offset < FARTHEST else math.nan


@in_place
def _update_regressions(thetas: Array, moments: Array, system: Array, solution: Array) -> None:
    """Weighted least squares in each regime. Regime j's moments are in column j * FEW + lane."""
    for lane in range(len(thetas)):
        for j in range(2):
            for a in range(len(system)):
                for b in range(len(system)):
                    system[a, b] = moments[a, b, j * FEW + lane]
            ssr = solve_normal_equations(system, solution)
            thetas[lane, j, SIGMA] = 0.5 * math.log(ssr / moments[0, 0, j * FEW + lane])
            for a in range(len(system) - 1):
                thetas[lane, j, LEVEL + a] = solution[a]


@in_place
def _update_hamilton(
    thetas: Array, moments: Array, mixed: Array, tallies: Array, system: Array, solution: Array
) -> None:
    """Maximise over the means, the common lag coefficients and the variances, in turn.

    A variable's mean is ``low``, plus ``gap`` if its regime is 1. ``moments`` has the products of
    the variables, ``tallies`` those of their regimes, and ``mixed`` those of one with the other.
    """
    k = len(moments)
    for lane in range(len(thetas)):
        solution[k - 2], lasting = -1.0, 1.0
        for lag in range(k - 2):
            solution[lag] = thetas[lane, 0, LAGS + lag]
            lasting -= solution[lag]
        precision = math.exp(-2 * thetas[lane, 0, SIGMA]), math.exp(-2 * thetas[lane, 1, SIGMA])
        # Regress x, growth less its autoregression, on a constant and r, the same of the regimes.
        n = x = r = xr = rr = 0.0
        for j in range(2):
            column = j * FEW + lane
            n += precision[j] * moments[0, 0, column]
            for a in range(k):  # growth's own regime is j
                mixed[a, k - 1, column] = j * moments[a, 0, column]
            for a in range(1, k):
                weight = precision[j] * solution[a - 1]
                x -= weight * moments[0, a, column]
                r -= weight * mixed[0, a, column]
                for b in range(1, k):
                    xr += weight * solution[b - 1] * mixed[a, b, column]
                    rr += weight * solution[b - 1] * tallies[4 + 2 * (a * k + b) + j, lane]
        gap = (n * xr - x * r) / (n * rr - r * r)
        low = (x - gap * r) / (n * lasting)

        for a in range(1, k):
            for b in range(1, k):
                system[a - 1, b - 1] = 0.0
                for j in range(2):
                    column = j * FEW + lane
                    sums = moments[0, a, column] + moments[0, b, column]
                    sums -= gap * (mixed[0, a, column] + mixed[0, b, column])
                    moments[a, b, column] += low * (low * moments[0, 0, column] - sums) + gap * (
                        gap * tallies[4 + 2 * (a * k + b) + j, lane]
                        - (mixed[a, b, column] + mixed[b, a, column])
                    )
                    system[a - 1, b - 1] += precision[j] * moments[a, b, column]
        singular = math.isnan(solve_normal_equations(system, solution))
        for j in range(2):
            ssr = math.nan if singular else 0.0
            for a in range(1, k):
                for b in range(1, k):
                    ssr += solution[a - 1] * solution[b - 1] * moments[a, b, j * FEW + lane]
            thetas[lane, j, SIGMA] = 0.5 * math.log(ssr / moments[0, 0, j * FEW + lane])
            thetas[lane, j, LEVEL] = low + j * gap
            for lag in range(k - 2):
                thetas[lane, j, LAGS + lag] = solution[lag]


@in_place
def _update_chain(
    thetas: Array, tallies: Array, moments: Array, fewest: int, floor: float, logliks: Array
) -> None:
    """Maximise over the staying probabilities, and mark the steps in which a regime collapses."""
    for lane in range(len(thetas)):
        # The start also divides by the sum of the chances of leaving, whose tangent is used here.
        odds = math.exp(thetas[lane, 0, STAY]), math.exp(thetas[lane, 1, STAY])
        slope = 1 / (1 / (1 + odds[0]) + 1 / (1 + odds[1]))
        for j in range(2):
            leaves = tallies[1 + j, lane]
            total = tallies[3 * j, lane] + leaves + slope
            leave = 2 * leaves / (total + math.sqrt(abs(total * total - 4 * slope * leaves)))
            leave = RAREST if leave < RAREST else 1 - RAREST if leave > 1 - RAREST else leave
            thetas[lane, j, STAY] = math.log((1 - leave) / leave)
            sound = moments[0, 0, j * FEW + lane] >= fewest and thetas[lane, j, SIGMA] >= floor
            if not (sound and logliks[lane] < math.inf):
                logliks[lane] = -math.inf
