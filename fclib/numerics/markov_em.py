"""Maximum likelihood for two-regime Markov-switching autoregressions, by the EM algorithm.

Parameters are a matrix ``theta`` with a row per regime: the logit of its staying probability, the
log of its standard deviation, its mean or intercept, and its lag coefficients. With a switching
mean (``hamilton``) both rows have the same lag coefficients. Growth should have unit variance.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics.compile import kernel
from fclib.numerics.hamilton import hamilton_filter, kim_smoother
from fclib.numerics.lanes import WIDTH, fill, load, multiply_add, store
from fclib.numerics.regression import solve_normal_equations
from fclib.numerics.vector_math import logistic, total

STAY, SIGMA, LEVEL, LAGS = range(4)
LOGIT_LIMIT = 12.0  # keeps every staying probability a little inside (0, 1)


class Problem(NamedTuple):
    """One sample at one lag order, with room for the filter to work in."""

    hamilton: bool
    least_sigma: float
    variables: np.ndarray  # a row each for the constant, the lags and, last, growth itself
    regimes: np.ndarray  # [s, lag]: the regime of that lag in state s
    probabilities: np.ndarray
    predicted: np.ndarray


def problem(design: np.ndarray, growth: np.ndarray, hamilton: bool, least_sigma: float) -> Problem:
    variables = np.ascontiguousarray(np.vstack([design.T, growth]))
    memory = max(design.shape[1] if hamilton else 0, 2)
    regimes = np.arange(2**memory)[:, None] >> np.arange(memory)[::-1] & 1
    probabilities, predicted = np.empty((2, len(growth), 2**memory))
    return Problem(hamilton, least_sigma, variables, regimes, probabilities, predicted)


@kernel
def state_errors(data: Problem, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In state s with current regime j, the shock at t is ``errors[j, t] - offsets[s]``."""
    variables, lags = data.variables, theta.shape[1] - LAGS
    n = variables.shape[1]
    errors, offsets = np.empty((2, n)), np.empty(len(data.regimes))
    for j in range(2):
        for t in range(n):
            errors[j, t] = variables[lags + 1, t]
        for lag in range(lags):
            phi = theta[j, LAGS + lag]
            for t in range(n):
                errors[j, t] -= phi * variables[1 + lag, t]
    for s in range(len(offsets)):
        offsets[s] = theta[data.regimes[s, 0], LEVEL]
        for lag in range(lags if data.hamilton else 0):
            offsets[s] -= theta[0, LAGS + lag] * theta[data.regimes[s, 1 + lag], LEVEL]
    return errors, offsets


@kernel
def staying(theta: np.ndarray) -> np.ndarray:
    return np.array([logistic(theta[0, STAY]), logistic(theta[1, STAY])])


@kernel
def run_filter(data: Problem, theta: np.ndarray) -> float:
    """Leave the filtered probabilities in ``data``, and return the log likelihood."""
    errors, offsets = state_errors(data, theta)
    sigma = np.exp(theta[:, SIGMA])
    return hamilton_filter(
        errors, offsets, sigma, staying(theta), data.probabilities, data.predicted
    )


@kernel
def regime_moments(variables: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """For each regime, the variables' cross-products, weighted by its probability."""
    (k, n), half = variables.shape, probabilities.shape[1] // 2
    blocks = -(-n // WIDTH)
    weights, padded = np.zeros(blocks * WIDTH), np.zeros((k, blocks * WIDTH))
    for t in range(n):
        weights[t] = (
            total(probabilities, t, half) if half > 2 else probabilities[t, 0] + probabilities[t, 1]
        )
    for a in range(k):
        for t in range(n):
            padded[a, t] = variables[a, t]
    values, chances = padded.reshape(k, blocks, WIDTH), weights.reshape(blocks, WIDTH)
    moments, sums = np.empty((2, k, k)), np.empty((2, WIDTH))
    for a in range(k):
        for b in range(a + 1):
            first = both = fill(0.0)
            for block in range(blocks):
                product = load(values, (a, block)) * load(values, (b, block))
                first, both = multiply_add(load(chances, block), product, first), both + product
            store(sums, 0, first)
            store(sums, 1, both - first)
            for j in range(2):
                moments[j, a, b] = moments[j, b, a] = total(sums, j, WIDTH)
    return moments


@kernel
def update_staying(data: Problem, visits: np.ndarray, theta: np.ndarray) -> None:
    """Maximise over the staying probabilities, the stationary start included."""
    moves, memory = np.zeros((2, 2)), data.regimes.shape[1]
    for s in range(len(visits)):
        moves[data.regimes[s, 1], data.regimes[s, 0]] += visits[s]
        for lag in range(1, memory - 1):  # moves before the sample, inside the first state
            moves[data.regimes[s, lag + 1], data.regimes[s, lag]] += data.probabilities[0, s]
        oldest = data.regimes[s, memory - 1]
        moves[1 - oldest, oldest] += data.probabilities[0, s]
    # The start also divides by the sum of the chances of leaving. Its tangent gives a quadratic.
    slope = 1 / (2 - staying(theta).sum())
    for j in range(2):
        leaves, total = moves[j, 1 - j], moves[j, 0] + moves[j, 1] + slope
        leave = 2 * leaves / (total + np.sqrt(max(total**2 - 4 * slope * leaves, 0.0)))
        logit = np.log(max(1 - leave, 1e-300) / max(leave, 1e-300))
        theta[j, STAY] = min(max(logit, -LOGIT_LIMIT), LOGIT_LIMIT)


@kernel
def update_means(data: Problem, sums: np.ndarray, theta: np.ndarray) -> None:
    """Hamilton's model: the two means given the rest, by weighted least squares."""
    lags = theta.shape[1] - LAGS
    moments, row, means = np.zeros((3, 3)), np.empty(2), np.full(2, np.nan)
    precision = np.exp(-2 * theta[:, SIGMA])
    for s in range(len(sums)):
        current = data.regimes[s, 0]
        row[current], row[1 - current], target = 1.0, 0.0, sums[s, lags + 1]
        for lag in range(lags):
            row[data.regimes[s, 1 + lag]] -= theta[0, LAGS + lag]
            target -= theta[0, LAGS + lag] * sums[s, 1 + lag]
        for a in range(2):
            moments[a, 2] += precision[current] * row[a] * target
            for b in range(2):
                moments[a, b] += precision[current] * row[a] * row[b] * sums[s, 0]
    solve_normal_equations(moments, means)
    theta[0, LEVEL], theta[1, LEVEL] = means[0], means[1]


@kernel
def update_hamilton(
    data: Problem, moments: np.ndarray, sums: np.ndarray, theta: np.ndarray
) -> None:
    """Maximise over the means, the common lag coefficients and the variances, in turn."""
    update_means(data, sums, theta)
    k = theta.shape[1] - LAGS + 1
    means, pooled = np.empty(k), np.zeros((k, k))
    for s in range(len(sums)):  # centre each variable on the mean of its own regime
        for a in range(k):
            means[a] = theta[data.regimes[s, (a + 1) % k], LEVEL]
        current = data.regimes[s, 0]
        for a in range(k):
            for b in range(k):
                moments[current, 1 + a, 1 + b] += (sums[s, 0] * means[b] - sums[s, 1 + b]) * means[
                    a
                ] - sums[s, 1 + a] * means[b]
    for j in range(2):
        precision = np.exp(-2 * theta[j, SIGMA])
        for a in range(k):
            for b in range(k):
                pooled[a, b] += precision * moments[j, 1 + a, 1 + b]
    phi = np.full(k, np.nan)
    solve_normal_equations(pooled, phi)
    phi[k - 1] = -1.0
    for j in range(2):
        ssr = 0.0
        for a in range(k):
            for b in range(k):
                ssr += phi[a] * phi[b] * moments[j, 1 + a, 1 + b]
        theta[j, SIGMA] = 0.5 * np.log(ssr / moments[j, 0, 0])
        for lag in range(k - 1):
            theta[j, LAGS + lag] = phi[lag]


@kernel
def em_step(data: Problem, theta: np.ndarray) -> tuple[float, np.ndarray]:
    """The log likelihood at ``theta``, and better parameters.

    The likelihood has spikes where a regime fits a handful of observations exactly. A step towards
    one returns minus infinity instead.
    """
    loglik = run_filter(data, theta)
    kim_smoother(staying(theta), data.probabilities, data.predicted)
    moments, k = regime_moments(data.variables, data.probabilities), len(data.variables)
    sums = (data.variables[: k if data.hamilton else 1] @ data.probabilities).T
    better = theta.copy()
    if not min(moments[0, 0, 0], moments[1, 0, 0]) >= (2 if data.hamilton else k):
        return -np.inf, better
    update_staying(data, sums[:, 0], better)
    if data.hamilton:
        update_hamilton(data, moments, sums, better)
    else:
        for j in range(2):
            size = moments[j, 0, 0]
            ssr = solve_normal_equations(moments[j], better[j, LEVEL:])
            better[j, SIGMA] = 0.5 * np.log(ssr / size)
    floor = np.log(data.least_sigma)
    sound = np.isfinite(loglik) and better[0, SIGMA] >= floor and better[1, SIGMA] >= floor
    return (loglik if sound else -np.inf), better


@kernel
def maximise(
    data: Problem, theta: np.ndarray, tolerance: float, cycles: int
) -> tuple[float, np.ndarray, bool]:
    """Climb from ``theta``: the log likelihood reached, its parameters, and whether it converged.

    Each cycle takes two EM steps and leaps along the curve that they trace (SQUAREM; Varadhan and
    Roland, 2008). A leap that loses likelihood is not taken.
    """
    loglik, first = em_step(data, theta)
    longest = 4.0
    for _ in range(cycles):
        if loglik == -np.inf:
            break
        first_loglik, second = em_step(data, first)
        step = first - theta
        bend = second - first - step
        length = min(max(np.sqrt((step**2).sum() / ((bend**2).sum() + 1e-300)), 1.0), longest)
        leap = theta + 2 * length * step + length**2 * bend
        for j in range(2):
            leap[j, STAY] = min(max(leap[j, STAY], -LOGIT_LIMIT), LOGIT_LIMIT)
        leap_loglik, landed = em_step(data, leap)
        if leap_loglik > -np.inf and leap_loglik >= first_loglik:
            theta, longest = landed, longest * (4 if length == longest else 1)
        else:
            theta, longest = second, max(length / 4, 2.0)
        previous = loglik
        loglik, first = em_step(data, theta)
        if loglik > -np.inf and loglik - previous < tolerance:
            return loglik, theta, True
    return loglik, theta, False
