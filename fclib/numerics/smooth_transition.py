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

from fclib.numerics.compile import kernel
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


@kernel
def side_weights(switch: np.ndarray, log_slope: float, location: float) -> np.ndarray:
    """A row for each side."""
    weights, slope = np.ones((3, len(switch))), np.exp(log_slope)
    for t in range(len(switch)):
        weights[ABOVE, t] = 1 / (1 + np.exp(min(-slope * (switch[t] - location), 100.0)))
        weights[BELOW, t] = 1 - weights[ABOVE, t]
    return weights


@kernel
def variables(data: Problem, cycle: np.ndarray, time: np.ndarray) -> np.ndarray:
    """A row for each column of the design and, last, the target."""
    k, n = len(data.layout), len(data.target)
    rows = np.empty((k + 1, n))
    for j in range(k):
        variable, cycle_side, time_side = data.layout[j]
        for t in range(n):
            rows[j, t] = data.base[variable, t] * cycle[cycle_side, t] * time[time_side, t]
    for t in range(n):
        rows[k, t] = data.target[t]
    return rows


@kernel
def nested_ssr(rows: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """The sum of squares after each column; infinite from the first that is nearly redundant."""
    k = len(rows) - 1
    moments = rows @ rows.T
    ssr, left = np.full(k, np.inf), moments[k, k]
    solve_normal_equations(moments, coefficients)
    for j in range(k):
        if not moments[j, j] > LEAST_INFORMATION:
            break
        left -= moments[j, k] ** 2 / moments[j, j]
        ssr[j] = left
    return ssr


@kernel
def grid_ssr(data: Problem, cycle_shapes: np.ndarray, time_shapes: np.ndarray) -> np.ndarray:
    """``nested_ssr`` for every pair of shapes."""
    k = len(data.layout)
    ssr, coefficients = np.empty((len(cycle_shapes), len(time_shapes), k)), np.empty(k)
    times = [side_weights(data.switches[1], shape[0], shape[1]) for shape in time_shapes]
    for i, shape in enumerate(cycle_shapes):
        cycle = side_weights(data.switches[0], shape[0], shape[1])
        for j, time in enumerate(times):
            for column, value in enumerate(nested_ssr(variables(data, cycle, time), coefficients)):
                ssr[i, j, column] = value
    return ssr


@kernel
def solve(data: Problem, shapes: np.ndarray) -> tuple[float, np.ndarray, np.ndarray, np.ndarray]:
    """At these four numbers: the sum of squares, coefficients, residuals, and the fit's gradient.

    The gradient has a row for each coefficient, and then one for each of the four.
    """
    cycle = side_weights(data.switches[0], shapes[0], shapes[1])
    time = side_weights(data.switches[1], shapes[2], shapes[3])
    rows = variables(data, cycle, time)
    k, n = len(data.layout), len(data.target)
    coefficients, residuals, gradient = np.zeros(k), data.target.copy(), np.zeros((k + 4, n))
    ssr = nested_ssr(rows, coefficients)[-1]
    for j in range(k):
        for t in range(n):
            gradient[j, t] = rows[j, t]
            residuals[t] -= coefficients[j] * rows[j, t]
    for i, weights in enumerate((cycle, time)):
        slope, location = np.exp(shapes[2 * i]), shapes[2 * i + 1]
        for j in range(k):
            side = data.layout[j, 1 + i]
            sign = 0 if side == ALWAYS else 1 if side == ABOVE else -1
            for t in range(n):  # the derivative of G is G (1 - G)
                change = sign * coefficients[j] * rows[j, t] * (1 - weights[side, t]) * slope
                gradient[k + 2 * i, t] += change * (data.switches[i, t] - location)
                gradient[k + 2 * i + 1, t] -= change
    return ssr, coefficients, residuals, gradient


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
        else:  # a step has no gradient to follow, so the best smooth shape gets its own chance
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
            if not 0 < ssr < np.inf:  # a singular design is a wall, from which the search backs off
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
