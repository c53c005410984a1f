"""Least squares, for one sample and for every sample that grows a row at a time."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fclib.numerics.compile import in_place


class Regression(NamedTuple):
    coefficients: np.ndarray
    residuals: np.ndarray

    @property
    def sigma(self) -> float:
        """The maximum-likelihood standard deviation of the errors."""
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def loglik(self) -> float:
        return float(-len(self.residuals) * (np.log(2 * np.pi * self.sigma**2) + 1) / 2)


def lagged(values: np.ndarray, lags: int, skip: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """A constant and ``lags`` lags, and the values that they explain, from row ``skip`` on."""
    windows = sliding_window_view(values[0 if skip is None else skip - lags :], lags + 1)
    design = windows[:, ::-1].copy()
    design[:, 0] = 1
    return design, windows[:, -1].copy()


def least_squares(design: np.ndarray, target: np.ndarray) -> Regression:
    """Ordinary least squares. A singular design or an exact fit raises ``LinAlgError``."""
    # Columns of equal length make the test of rank independent of units.
    norms = np.linalg.norm(design, axis=0)
    norms[norms == 0] = 1
    scaled, _, rank, _ = np.linalg.lstsq(design / norms, target, rcond=1e-10)
    if rank < design.shape[1]:
        raise np.linalg.LinAlgError("the regressors are collinear")
    residuals = target - design @ (scaled / norms)
    if np.linalg.norm(residuals) <= 1e-10 * np.linalg.norm(target):
        raise np.linalg.LinAlgError("the regression fits exactly, which leaves no error variance")
    return Regression(scaled / norms, residuals)


def running_ssr(design: np.ndarray, target: np.ndarray) -> np.ndarray:
    """Entry [i, j] is the sum of squared residuals of the first i rows on columns 0 to j.

    Each row is rotated into a triangular factor (Givens rotations without square roots), so one
    pass prices every split of the sample at every lag order.
    """
    n, k = design.shape
    rows, ssr = np.empty((n, k + 1)), np.zeros((n + 1, k))
    rows[:, :k], rows[:, k] = design, target
    _rotate(rows, np.zeros((k, k + 1)), np.zeros(k), ssr)
    return ssr


@in_place
def _rotate(rows: np.ndarray, factor: np.ndarray, pivots: np.ndarray, ssr: np.ndarray) -> None:
    k = len(pivots)
    for i in range(len(rows)):
        row, weight = rows[i], 1.0
        for j in range(k):
            x = row[j]
            pivot = pivots[j] + weight * x * x
            if pivot > 0:
                gain = weight * x / pivot
                weight *= pivots[j] / pivot
                keep = pivots[j] / pivot
                pivots[j] = pivot
                for m in range(j + 1, k + 1):
                    entry = row[m]
                    row[m] = entry - x * factor[j, m]
                    factor[j, m] = keep * factor[j, m] + gain * entry
            ssr[i + 1, j] = ssr[i, j] + weight * (row[k] * row[k])


def split_ssr(design: np.ndarray, target: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """``running_ssr`` of the rows before each split i, and of the rows from i on."""
    return running_ssr(design, target), running_ssr(design[::-1], target[::-1])[::-1]


@in_place
def solve_normal_equations(moments: np.ndarray, coefficients: np.ndarray) -> float:
    """Regress the last variable of a cross-product matrix on the others, destroying the matrix.

    Fills ``coefficients`` and returns the sum of squared residuals, or NaN if singular.
    """
    k = len(moments) - 1
    for j in range(k):
        if not moments[j, j] > 0:
            return np.nan
        for i in range(j + 1, k + 1):
            ratio = moments[j, i] / moments[j, j]
            for m in range(i, k + 1):
                moments[i, m] -= ratio * moments[j, m]
    for j in range(k - 1, -1, -1):
        total = moments[j, k]
        for m in range(j + 1, k):
            total -= moments[j, m] * coefficients[m]
        coefficients[j] = total / moments[j, j]
    return moments[k, k]
