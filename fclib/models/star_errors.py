"""The standard errors of a smooth-transition model, as those of nonlinear least squares."""

import numpy as np

from fclib.models.common.uncertainty import regression_errors
from fclib.models.star_design import Design
from fclib.numerics.regression import Regression
from fclib.numerics.smooth_transition import ABOVE, Problem, side_weights, solve

FEWEST_BETWEEN = 5  # observations with G from 1% to 99%; with fewer, a transition is a step


def standard_errors(
    design: Design, delay: int, data: Problem, shapes: np.ndarray, bounds: list[np.ndarray]
) -> np.ndarray:
    """In the order of the fit's ``params``. A shape that is at a bound, or a step, is held."""
    _, coefficients, residuals, gradient = solve(data, shapes)
    k, limits = len(coefficients), iter(bounds)
    rows, units = list(range(k)), list(design.named(data.layout, np.ones(k)).values())
    for i in np.flatnonzero(data.layout[:, 1:].any(axis=0)).tolist():
        log_slope, location = shapes[2 * i : 2 * i + 2]
        weights = side_weights(data.switches[i], log_slope, location)[ABOVE]
        smooth = np.sum(np.abs(weights - 0.5) < 0.49) >= FEWEST_BETWEEN
        for j, unit in enumerate([np.exp(log_slope), design.switch_scales(delay)[i][1]], 2 * i):
            inside = np.abs(next(limits) - shapes[j]).min() > 1e-6
            rows.append(k + j)
            units.append(unit if smooth and inside else np.nan)
    errors = np.r_[units, design.unit]
    free = ~np.isnan(errors)
    errors[free] *= regression_errors(
        gradient[rows][free[:-1]].T, Regression(coefficients, residuals)
    )
    return errors
