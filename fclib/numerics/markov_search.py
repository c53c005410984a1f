"""The search, from many starts, for the best optimum of a Markov-switching likelihood."""

import numpy as np
from scipy.special import logit

from fclib.numerics import markov_em as em
from fclib.numerics.markov_em import LAGS, LEVEL, SIGMA, STAY
from fclib.numerics.regression import least_squares

# Gains in log likelihood at which to stop: when comparing starts, and for the best of them.
ROUGH, FINE = 1e-2, 1e-7
CYCLES = 500


class Search:
    """The best parameters so far for one lag order; ``theta`` is None until some are sound."""

    def __init__(
        self, design: np.ndarray, growth: np.ndarray, hamilton: bool, least_sigma: float
    ) -> None:
        ols = least_squares(design, growth)
        self.data = em.problem(design, growth, hamilton, least_sigma * ols.sigma)
        self.lags, self.sigma = design.shape[1] - 1, ols.sigma
        level = growth.mean() if hamilton else ols.coefficients[0]
        self.linear = np.r_[0, np.log(ols.sigma), level, ols.coefficients[1:]]
        self.theta: np.ndarray | None = None
        self.loglik, self.converged, self.discarded = -np.inf, False, 0

    def random_starts(self, count: int, rng: np.random.Generator) -> np.ndarray:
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

    def first_starts(
        self, count: int, below: "Search | None", rng: np.random.Generator
    ) -> np.ndarray:
        """Short, turbulent recessions; the best fit with one lag fewer; and random draws."""
        starts = self.random_starts(count, rng)
        starts[0] = self.linear
        starts[0, 0, :LAGS] += logit(0.85), 0.3, -0.6 * self.sigma
        starts[0, 1, :LAGS] += logit(0.96), -0.2, 0.15 * self.sigma
        if count > 1 and below is not None and below.theta is not None:
            starts[1] = np.pad(below.theta, ((0, 0), (0, 1)))
        return starts

    def climb(self, starts: np.ndarray) -> None:
        """Climb roughly from each start, and finely from the highest that stays sound."""
        climbs = [em.maximise(self.data, start, ROUGH, CYCLES) for start in starts]
        self.discarded += sum(loglik == -np.inf for loglik, _, _ in climbs)
        for rough_loglik, rough_theta, _ in sorted(climbs, key=lambda climb: -climb[0]):
            if rough_loglik <= self.loglik:
                return
            loglik, theta, converged = em.maximise(self.data, rough_theta, FINE, CYCLES)
            if loglik > -np.inf:
                self.loglik, self.theta, self.converged = loglik, theta, converged
                return
            self.discarded += 1
