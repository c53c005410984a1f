"""Least squares with up to two logistic transitions: one in the cycle, and one in time.

A column of the design is a base variable times a weight from each transition. ``layout[j]`` holds
column j's base variable and, for each transition, its side: ALWAYS (weight 1), BELOW (1 - G) or
ABOVE (G). A transition's ``shape`` is the log of its slope, and its location, for a variable that
has been standardised.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import optimize

from fclib.numerics.compile import in_place, kernel
from fclib.numerics.regression import solve_normal_equations

ALWAYS, BELOW, ABOVE = range(3)
SLOPES = (1.0, 1000.0)
MOST_STEPS = 200  # places at which to try an abrupt transition
LEAST_INFORMATION = 1e-3  # of one observation's, for a column to count as more than the others


class Problem(NamedTuple):
    base: np.ndarray  # a row per variable, with a mean square near 1
    layout: np.ndarray
    target: np.ndarray
    switches: np.ndarray  # a row per transition variable


def side_weights(switch: np.ndarray, log_slope: float, location: float) -> np.ndarray:
    """A row for each side."""
    return _sides(switch, np.array([[log_slope, location]]))[0]


def _sides(switch: np.ndarray, shapes: np.ndarray) -> np.ndarray:
    weights = np.empty((len(shapes), 3, len(switch)))
    _weigh(switch, shapes, weights)
    return weights


@in_place
def _weigh(switch: np.ndarray, shapes: np.ndarray, weights: np.ndarray) -> None:
    for i in range(len(shapes)):
        slope = np.exp(shapes[i, 0])
        for t in range(len(switch)):
            exponent = -slope * (switch[t] - shapes[i, 1])
            above = 1 / (1 + np.exp(100.0 if exponent > 100 else exponent))
            weights[i, ALWAYS, t], weights[i, BELOW, t], weights[i, ABOVE, t] = 1, 1 - above, above


def _regress(data: Problem, cycles: np.ndarray, times: np.ndarray) -> tuple[np.ndarray, ...]:
    """What ``grid_ssr`` gives; and for the last pair, the coefficients and a row per column."""
    k, n = len(data.layout), len(data.target)
    ssr, coefficients = np.full((len(cycles), len(times), k), np.inf), np.zeros(k)
    rows, moments = np.empty((k + 1, n)), np.empty((k + 1, k + 1))
    rows[k] = data.target
    _nested(data.base, data.layout, cycles, times, rows, rows.T, moments, coefficients, ssr)
    return ssr, coefficients, rows[:k]


@kernel
def _nested(
    base: np.ndarray,
    layout: np.ndarray,
    cycles: np.ndarray,
    times: np.ndarray,
    rows: np.ndarray,
    columns: np.ndarray,
    moments: np.ndarray,
    coefficients: np.ndarray,
    ssr: np.ndarray,
) -> None:
    k = len(layout)
    for c in range(len(cycles)):
        for m in range(len(times)):
            for j in range(k):
                variable, cycle, time = layout[j, 0], layout[j, 1], layout[j, 2]
                for t in range(len(columns)):
                    rows[j, t] = base[variable, t] * cycles[c, cycle, t] * times[m, time, t]
            np.dot(rows, columns, moments)
            left = moments[k, k]
            solve_normal_equations(moments, coefficients)
            for j in range(k):
                if not moments[j, j] > LEAST_INFORMATION:
                    break
                left -= moments[j, k] * moments[j, k] / moments[j, j]
                ssr[c, m, j] = left


def grid_ssr(data: Problem, cycle_shapes: np.ndarray, time_shapes: np.ndarray) -> np.ndarray:
    """By pair of shapes, the sum of squares after each column; infinite from a redundant one on."""
    cycle, time = data.switches
    return _regress(data, _sides(cycle, cycle_shapes), _sides(time, time_shapes))[0]


def solve(data: Problem, shapes: np.ndarray) -> tuple[float, np.ndarray, np.ndarray, np.ndarray]:
    """At these four numbers: the sum of squares, coefficients, residuals, and the fit's gradient.

    The gradient has a row for each coefficient, and then one for each of the four.
    """
    sides = _sides(data.switches[0], shapes[None, :2]), _sides(data.switches[1], shapes[None, 2:])
    ssr, coefficients, rows = _regress(data, *sides)
    residuals, gradient = data.target.copy(), np.zeros((len(rows) + 4, len(data.target)))
    gradient[:-4] = rows
    _differentiate(data.layout, data.switches, shapes, sides, coefficients, residuals, gradient)
    return ssr[0, 0, -1], coefficients, residuals, gradient


@in_place
def _differentiate(
    layout: np.ndarray,
    switches: np.ndarray,
    shapes: np.ndarray,
    sides: tuple[np.ndarray, np.ndarray],
    coefficients: np.ndarray,
    residuals: np.ndarray,
    gradient: np.ndarray,
) -> None:
    k, n = len(layout), len(residuals)
    for j in range(k):
        for t in range(n):
            residuals[t] -= coefficients[j] * gradient[j, t]
        for i in range(len(switches)):
            slope, side, weights = np.exp(shapes[2 * i]), layout[j, 1 + i], sides[i]
            size = coefficients[j] if side == ABOVE else -coefficients[j]
            for t in range(0 if side == ALWAYS else n):  # the derivative of G is G (1 - G)
                change = size * gradient[j, t] * (1 - weights[0, side, t]) * slope
                gradient[k + 2 * i, t] += change * (switches[i, t] - shapes[2 * i + 1])
                gradient[k + 2 * i + 1, t] -= change


class Search:
    """A grid over the transitions, for all the leading sets of columns at once; then refinement."""

    def __init__(self, data: Problem, trim: float) -> None:
        self.data = data
        active = np.array([data.layout[:, 1].any(), data.layout[:, 2].any()])
        self.free, self.both = np.repeat(active, 2), bool(active.all())
        self.fine, self.grids = [], []
        self.bounds: list[np.ndarray] = []
        for switch, used in zip(data.switches, active, strict=True):
            fine = shapes_to_try(switch, trim, 8, 30, MOST_STEPS) if used else np.zeros((1, 2))
            self.fine.append(fine)
            self.grids.append(shapes_to_try(switch, trim, 5, 8, 0) if self.both else fine)
            self.bounds += [np.log(SLOPES), np.quantile(fine[:, 1], [0, 1])] if used else []
        self.ssr = grid_ssr(data, *self.grids)

    def refine(self, columns: int) -> tuple[Problem, np.ndarray, bool]:
        """For the first columns, their problem, its best shapes, and whether they converged."""
        data, ssr = (
            self.data._replace(layout=self.data.layout[:columns]),
            self.ssr[..., columns - 1],
        )
        if not 1e-12 < ssr.min() < np.inf:
            raise np.linalg.LinAlgError("the regressors are collinear")
        i, j = np.unravel_index(ssr.argmin(), ssr.shape)
        starts = [np.r_[self.grids[0][i], self.grids[1][j]]]
        if not self.bounds:
            return data, starts[0], True
        if self.both:  # a fine grid over both would be too large, so take them in turn
            cycle = self.fine[0][
                grid_ssr(data, self.fine[0], starts[0][None, 2:])[..., -1].argmin()
            ]
            time = self.fine[1][grid_ssr(data, cycle[None], self.fine[1])[..., -1].argmin()]
            starts.append(np.r_[cycle, time])
        else:  # an abrupt transition has no gradient, so also start from the best smooth one
            shapes = np.hstack(np.broadcast_arrays(*self.grids))
            smooth = shapes[:, ::2].max(axis=1) < np.log(SLOPES[1]) - 1
            second = shapes[np.where(smooth, ssr.ravel(), np.inf).argmin()]
            starts += [] if (second == starts[0]).all() else [second]
        _, best, converged = min(
            (self._descend(data, start, ssr.min()) for start in starts), key=lambda d: d[0]
        )
        return data, best, converged

    def _descend(
        self, data: Problem, start: np.ndarray, typical: float
    ) -> tuple[float, np.ndarray, bool]:
        shapes = start.copy()

        def loss(free: np.ndarray) -> tuple[float, np.ndarray]:
            shapes[self.free] = free
            ssr, _, residuals, gradient = solve(data, shapes)
            if not 0 < ssr < np.inf:  # singular: return a high loss, so the line search retreats
                return np.log(typical) + 1, np.zeros(len(free))
            return np.log(ssr), -2 * gradient[-4:][self.free] @ residuals / ssr

        options = {"ftol": 1e-11, "gtol": 1e-6}
        best = optimize.minimize(
            loss, start[self.free], jac=True, method="L-BFGS-B", bounds=self.bounds, options=options
        )
        return loss(best.x)[0], shapes, bool(best.success)

    def edges(self, shapes: np.ndarray) -> int:
        """How many transitions are located at a limit, and would have gone further."""
        locations = shapes[self.free][1::2]
        return sum(
            np.abs(limits - c).min() < 1e-6
            for c, limits in zip(locations, self.bounds[1::2], strict=True)
        )


def shapes_to_try(
    switch: np.ndarray, trim: float, slopes: int, locations: int, steps: int
) -> np.ndarray:
    """A grid of smooth transitions, and abrupt ones midway between observations."""
    places = np.quantile(switch, np.linspace(trim, 1 - trim, locations))
    places = places[(switch.min() + 1e-9 < places) & (places < switch.max() - 1e-9)]
    if not len(places):
        raise np.linalg.LinAlgError("no transition has observations on both sides")
    ordered = np.sort(switch)
    middles = ((ordered[1:] + ordered[:-1]) / 2)[np.diff(ordered) > 1e-9]
    middles = middles[(places[0] <= middles) & (middles <= places[-1])]
    middles = middles[:: len(middles) // steps + 1] if steps else middles[:0]
    smooth = product(np.log(np.geomspace(SLOPES[0], 100, slopes)), places)
    return np.array([*smooth, *product([np.log(SLOPES[1])], middles)])
