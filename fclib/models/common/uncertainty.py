"""The usual routes to standard errors. Like the fits, they take shocks to be normal."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import linalg

from fclib.numerics.regression import Regression

STEP = 1e-4  # of the differences that measure a likelihood's curvature
NEGLIGIBLE = 1e-3  # a loss of log likelihood


def regression_errors(design: np.ndarray, ols: Regression) -> np.ndarray:
    """Of the coefficients, and then of sigma. For a nonlinear fit, ``design`` is its gradient."""
    spread = np.linalg.norm(covariance_root(design), axis=1)
    return ols.sigma * np.r_[spread, (2 * len(design)) ** -0.5]


def regime_errors(design: np.ndarray, rows: Sequence, fits: Sequence[Regression]) -> np.ndarray:
    """Those of each regime's regression in turn, taking its rows as known."""
    return np.concatenate(
        [regression_errors(design[own], ols) for own, ols in zip(rows, fits, strict=True)]
    )


def covariance_root(design: np.ndarray) -> np.ndarray:
    """R such that RR' is the inverse of X'X, which would lose half the digits if it were formed."""
    return linalg.solve_triangular(np.linalg.qr(design, mode="r"), np.eye(design.shape[1]))


def likelihood_errors(
    loglik: Callable[[np.ndarray], float],
    estimates: np.ndarray,
    bounds: Mapping[int, Sequence[float]],
) -> np.ndarray:
    """From the curvature of a log likelihood, whose arguments should have a scale of about 1.

    ``bounds`` are by position. An estimate that fits as well at a bound is held fixed, and gets
    NaN. So do all, if the rest are not at a peak.
    """
    from statsmodels.tools.numdiff import approx_hess3  # slow to load

    def moved(which: int | np.ndarray, values: float | np.ndarray) -> float:
        trial = estimates.copy()
        trial[which] = values
        return loglik(trial)

    free, errors = np.ones(len(estimates), dtype=bool), np.full(len(estimates), np.nan)
    with np.errstate(all="ignore"):
        nearly_best = loglik(estimates) - NEGLIGIBLE
        for i, limits in bounds.items():
            free[i] = not any(moved(i, limit) > nearly_best for limit in limits)
        information = -approx_hess3(estimates[free], lambda values: moved(free, values), STEP)
    if np.isfinite(information).all() and (np.linalg.eigvalsh(information) > 0).all():
        errors[free] = np.sqrt(np.diag(np.linalg.inv(information)))
    return errors
