"""Least squares for a periodic autoregression under a unit root and restrictions on its trend.

Each restriction says that some path solves the equation without shocks:

- a unit root: a periodic path ``v[s]`` solves it without its intercepts and trends, and then
  ``alpha[s] = v[s] / v[s - 1]``;
- no quadratic trend: a path ``a[s] + b[s] t`` solves it. Its slope may be common, or zero.

Given the paths, the restrictions are linear in each season's coefficients. So only the paths are
searched over.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from fclib.models.common.uncertainty import covariance_root
from fclib.numerics.regression import Regression

MOST_STEPS = 150  # under a badly false restriction the optimum is flat, so stop early


class Restricted(NamedTuple):
    coefficients: np.ndarray  # a row per season: intercept, trend, lags
    ssr: float
    trend: str
    restrictions: int
    alpha: np.ndarray | None = None
    converged: bool = True
    paths: tuple[np.ndarray, ...] = ()  # the free parts of v, b and a


class PeriodicRegression:
    """The free fit, from which every restricted one follows."""

    def __init__(
        self, design: np.ndarray, target: np.ndarray, season: np.ndarray, free: Regression
    ) -> None:
        self.observations, width = design.shape
        self.coefficients = free.coefficients.reshape(width, -1).T
        self.period, self.lags = len(self.coefficients), np.arange(1, width - 1)
        self.ssr = float(free.residuals @ free.residuals)
        self.designs = [design[season == s] for s in range(self.period)]
        self.covariances = np.linalg.inv([x.T @ x for x in self.designs])
        self.earlier = (np.arange(self.period)[:, None] - self.lags) % self.period
        self.growth = float(np.polyfit(design[:, 1], target, 1)[0])

    def largest_root(self) -> float:
        """The factor by which the most persistent path changes in a year."""
        yearly = np.eye(len(self.lags))
        for phi in self.coefficients[:, 2:]:
            yearly = np.vstack([phi @ yearly, yearly[:-1]])
        return float(np.abs(np.linalg.eigvals(yearly)).max())

    def restrict(self, integrated: bool, trend: str) -> Restricted:
        if not integrated and trend == "seasonal":
            return Restricted(self.coefficients, self.ssr, trend, 0)
        v, b, a = self._start(integrated, trend)
        cuts = np.cumsum([len(v), len(b)])

        def constraints(paths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return self._constraints(trend, *np.split(paths, cuts))

        def misfit(paths: np.ndarray) -> np.ndarray:
            """Terms whose squares add up to the rise in the sum of squares."""
            weights, gaps = constraints(paths)
            return np.linalg.solve(
                np.linalg.cholesky(weights @ self.covariances @ weights.mT), gaps
            ).ravel()

        paths, converged = np.r_[v, b, a], True
        if len(paths):
            best = optimize.least_squares(
                misfit, paths, method="lm", xtol=1e-11, ftol=1e-11, max_nfev=MOST_STEPS
            )
            paths, converged = best.x, bool(best.success)
        weights, gaps = constraints(paths)
        gain = self.covariances @ weights.mT
        coefficients = self.coefficients - (gain @ np.linalg.solve(weights @ gain, gaps))[..., 0]
        root = np.r_[1, paths[: self.period - 1]]
        return Restricted(
            coefficients,
            self.ssr + float(np.sum(misfit(paths) ** 2)),
            trend,
            gaps.size - len(paths),
            root / np.roll(root, 1) if integrated else None,
            converged,
            tuple(np.split(paths, cuts)),
        )

    def standard_errors(self, fit: Restricted, centre: float, unit: float) -> np.ndarray:
        """In the order of ``params``, for a series that is ``centre + unit`` times the one fitted.

        The estimates can move only in the directions that keep to the restrictions.
        """
        size, sigma = fit.coefficients.size, np.sqrt(fit.ssr / self.observations)
        moves = self._directions(fit)
        design = linalg.block_diag(*self.designs) @ moves[:size]
        spread = sigma * moves @ covariance_root(design)
        const, slope, *lags = spread[:size].reshape(*fit.coefficients.shape, -1).swapaxes(0, 1)
        rows = [unit * const - centre * sum(lags), unit * slope, *lags]
        if fit.alpha is not None:
            v = fit.paths[0]
            log_v = np.vstack([0 * spread[0], spread[size : size + len(v)] / v[:, None]])
            rows.append(fit.alpha[:, None] * (log_v - np.roll(log_v, 1, axis=0)))
        errors = np.linalg.norm(rows, axis=-1)
        errors[1, errors[1] < 1e-9 * unit / self.observations] = np.nan  # imposed to be zero
        return np.r_[errors.ravel(), unit * sigma / np.sqrt(2 * self.observations)]

    def _directions(self, fit: Restricted) -> np.ndarray:
        """As columns, a basis of the small changes in coefficients and paths that are allowed."""
        if not fit.paths:
            return np.eye(fit.coefficients.size)
        paths, cuts = np.concatenate(fit.paths), np.cumsum([len(p) for p in fit.paths[:2]])

        def gaps(paths: np.ndarray) -> np.ndarray:
            weights, free = self._constraints(fit.trend, *np.split(paths, cuts))
            return (free + weights @ (fit.coefficients - self.coefficients)[..., None]).ravel()

        by_paths = [gaps(paths + step) - gaps(paths) for step in np.eye(len(paths))]  # it is linear
        by_coefficients = linalg.block_diag(*self._constraints(fit.trend, *fit.paths)[0])
        return linalg.null_space(np.column_stack([by_coefficients, *by_paths]))

    @cached_property
    def unit_root(self) -> Restricted:
        return self.restrict(True, "quadratic")

    def _start(self, integrated: bool, trend: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The free parts of v, b and a, as near as can be to those of the more general fit.

        Adding a multiple of v to a or b changes nothing, so their first elements are fixed.
        """
        none, slope = np.empty(0), np.full(int(trend == "common"), self.growth)
        if not integrated:
            return none, slope, none
        if trend == "quadratic":
            return np.ones(self.period - 1), none, none
        coefficients, alpha = self.unit_root.coefficients, self.unit_root.alpha
        assert alpha is not None
        const, tau, phi = coefficients[:, 0], coefficients[:, 1], coefficients[:, 2:]
        # The lag polynomial, applied to a periodic path.
        operator = np.eye(self.period) - np.einsum(
            "sl,slr->sr", phi, np.eye(self.period)[self.earlier]
        )
        v = np.cumprod(alpha[1:])
        if trend == "seasonal":
            return v, np.linalg.lstsq(operator[:, 1:], tau - self.growth * operator[:, 0])[0], none
        # Match the intercepts in the middle of the sample, where the line is best known.
        middle = -self.observations / 2
        target = (
            const + tau * middle - slope.sum() * (phi @ self.lags + middle * operator.sum(axis=1))
        )
        return v, slope, np.linalg.lstsq(operator[:, 1:], target)[0]

    def _constraints(
        self, trend: str, v: np.ndarray, b: np.ndarray, a: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each season, weights on its coefficients, and the free ones' gaps from target."""
        slope = np.r_[self.growth, b] if trend == "seasonal" else np.full(self.period, b.sum())
        rows = []  # the weights on the intercept, the trend and the lags; and the target
        if len(v):
            root = np.r_[1, v]
            rows.append((0, 0, root[self.earlier], root))
        if trend != "quadratic":
            rows.append((0, 1, slope[self.earlier], slope))
        if len(a):
            level = np.r_[0, a]
            rows.append((1, 0, level[self.earlier] - self.lags * slope[self.earlier], level))
        weights = np.empty((self.period, len(rows), len(self.lags) + 2))
        targets = np.empty((self.period, len(rows), 1))
        for i, row in enumerate(rows):
            weights[:, i, 0], weights[:, i, 1], weights[:, i, 2:], targets[:, i, 0] = row
        return weights, weights @ self.coefficients[..., None] - targets
