"""The search, from many starts, for the best optimum of a Markov-switching likelihood."""

import math

import numpy as np
from scipy.special import logit

from fclib.numerics.compile import in_place
from fclib.numerics.hamilton import Array
from fclib.numerics.markov_em import LAGS, LEVEL, LOGIT_LIMIT, SIGMA, STAY, Problem
from fclib.numerics.regression import least_squares

# Gains in log likelihood at which to stop: when comparing starts, and for the best of them.
ROUGH, FINE = 1e-2, 1e-7
CYCLES = 1000
MOST_CYCLES_AHEAD = 60  # drop a start that would need more cycles than this to catch up
NEAR = 0.3  # a start this close to the best, in every parameter, is taken to share its optimum


class Search:
    """The best parameters so far for one lag order; ``theta`` is None until some are sound."""

    def __init__(
        self,
        design: Array,
        growth: Array,
        hamilton: bool,
        least_sigma: float,
        least_stay: float = 0.0,
    ) -> None:
        ols, self.least_logit = least_squares(design, growth), logit(least_stay)
        self.data = Problem(design, growth, hamilton, least_sigma * ols.sigma)
        self.lags, self.sigma = design.shape[1] - 1, ols.sigma
        level = growth.mean() if hamilton else ols.coefficients[0]
        self.linear = np.r_[0, np.log(ols.sigma), level, ols.coefficients[1:]]
        self.theta: Array | None = None
        self.loglik, self.converged, self.discarded = -np.inf, False, 0

    def random_starts(self, count: int, rng: np.random.Generator) -> Array:
        """Draws around the linear model."""
        starts = np.tile(self.linear, (count, 2, 1))
        staying = rng.beta(2.5, 0.8, (count, 2))
        staying[2::3] = 1 - staying[2::3]  # a third have fleeting regimes, which can fit well too
        starts[:, :, STAY] = logit(staying.clip(0.02, 0.99))
        starts[:, :, SIGMA] += rng.normal(0, 0.4, (count, 2))
        starts[:, :, LEVEL] += rng.normal(0, 0.6 * self.sigma, (count, 2))
        starts[:, :, LAGS:] += rng.normal(
            0, 0.25, (count, 1 if self.data.hamilton else 2, self.lags)
        )
        return starts

    def first_starts(self, count: int, below: "Search | None", rng: np.random.Generator) -> Array:
        """Short, turbulent recessions; the best fit with one lag fewer; and random draws."""
        starts = self.random_starts(count, rng)
        starts[0] = self.linear
        starts[0, 0, :LAGS] += logit(0.85), 0.3, -0.6 * self.sigma
        starts[0, 1, :LAGS] += logit(0.96), -0.2, 0.15 * self.sigma
        if count > 1 and below is not None and below.theta is not None:
            starts[1, :, :-1], starts[1, :, -1] = below.theta, 0
        return starts

    def _step(self, thetas: Array) -> tuple[Array, Array]:
        """An EM step, in which one that makes a regime too fleeting counts as a collapse."""
        logliks, better = self.data.em_step(thetas)
        if self.least_logit > -np.inf:
            logliks[better[:, :, STAY].min(axis=1) < self.least_logit] = -np.inf
        return logliks, better

    @np.errstate(all="ignore")  # a start that collapses computes nonsense until it is dropped
    def climb(self, thetas: Array, needed: float = -np.inf) -> None:
        """Run EM roughly from each start, and to convergence from the best that does not collapse.

        A start pauses while it is near the best. It is dropped if it is too slow to reach the
        ``needed`` log likelihood, or an earlier search's. Each cycle takes two EM steps and
        extrapolates along the curve that they trace (SQUAREM; Varadhan and Roland, 2008). An
        extrapolation that loses likelihood is rejected.
        """
        needed = max(needed, self.loglik)
        logliks, firsts = self._step(thetas)
        gains, (longest, lengths) = logliks + np.inf, np.full((2, len(thetas)), 4.0)
        for cycle in range(CYCLES + 1):
            best = logliks.argmax()
            leads = self.theta is None or logliks[best] > self.loglik
            peak = np.asarray(thetas[best] if leads else self.theta)
            apart = np.abs(thetas[:, None] - (peak, peak[::-1])).max(axis=(2, 3)).min(axis=1) > NEAR
            apart[best] |= leads
            climbing = apart & (gains >= np.maximum(ROUGH, (needed - logliks) / MOST_CYCLES_AHEAD))
            if leads and logliks[best] > needed - MOST_CYCLES_AHEAD * ROUGH:
                climbing[best] = gains[best] >= FINE
            (rows,) = climbing.nonzero()
            if cycle == CYCLES or not len(rows):
                break
            first_loglik, second = self._step(firsts.take(rows, 0))
            point = second.copy()
            _extrapolate(rows, thetas, firsts, point, longest, lengths)
            point_loglik, updated = self._step(point)
            _accept_or_shorten(rows, point_loglik - first_loglik, updated, second, longest, lengths)
            thetas[rows] = updated
            loglik, firsts[rows] = self._step(updated)
            gains[rows], logliks[rows] = loglik - logliks[rows], loglik
        self.discarded += int(np.sum(logliks == -np.inf))
        if logliks[best] > self.loglik:
            self.loglik, self.theta = logliks[best], thetas[best]
            self.converged = bool(gains[best] < FINE)


@in_place
def _extrapolate(
    rows: Array, thetas: Array, firsts: Array, points: Array, longest: Array, lengths: Array
) -> None:
    """Overwrite these rows' second EM steps with SQUAREM's points, and keep the step lengths."""
    for i in range(len(rows)):
        row, steps, bends = rows[i], 0.0, 1e-300
        for j in range(2):
            for a in range(thetas.shape[2]):
                step = firsts[row, j, a] - thetas[row, j, a]
                points[i, j, a] = bend = points[i, j, a] - firsts[row, j, a] - step
                steps, bends = steps + step * step, bends + bend * bend
        length = math.sqrt(steps / bends) if steps > bends else 1.0
        lengths[i] = length = length if length < longest[row] else longest[row]
        for j in range(2):
            for a in range(thetas.shape[2]):
                step = firsts[row, j, a] - thetas[row, j, a]
                points[i, j, a] = thetas[row, j, a] + length * (2 * step + length * points[i, j, a])
            if abs(points[i, j, STAY]) > LOGIT_LIMIT:
                points[i, j, STAY] = math.copysign(LOGIT_LIMIT, points[i, j, STAY])


@in_place
def _accept_or_shorten(
    rows: Array, gains: Array, updated: Array, seconds: Array, longest: Array, lengths: Array
) -> None:
    """Where extrapolating lost likelihood, keep the second EM step and shorten the next try."""
    for i in range(len(rows)):
        if gains[i] >= 0:
            longest[rows[i]] *= 4 if lengths[i] == longest[rows[i]] else 1
        else:
            longest[rows[i]] = lengths[i] / 4 if lengths[i] > 8 else 2.0
            for j in range(2):
                for a in range(updated.shape[2]):
                    updated[i, j, a] = seconds[i, j, a]
