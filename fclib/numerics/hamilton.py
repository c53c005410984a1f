"""Hamilton's filter and Kim's smoother for a two-regime Markov chain with memory.

A state is the last few regimes (two at least) as the bits of an integer, the current regime in the
highest bit. So state s moves to ``s // 2`` or to ``s // 2 + states // 2``.
"""

import numpy as np

from fclib.numerics.compile import helper, kernel
from fclib.numerics.vector_math import exp_negative, largest, total


@kernel
def entry_chances(stay: np.ndarray, states: int) -> np.ndarray:
    """For each state, the probability of its current regime given its previous one."""
    chances = np.empty(states)
    for s in range(states):
        current, previous = s // (states // 2), s // (states // 4) % 2
        chances[s] = stay[previous] if current == previous else 1 - stay[previous]
    return chances


@kernel
def stationary(stay: np.ndarray, states: int) -> np.ndarray:
    chances = np.empty(states)
    for s in range(states):
        chances[s] = (1 - stay[1 - s % 2]) / (2 - stay[0] - stay[1])
        bit = 1
        while 2 * bit < states:
            previous, current = s // bit % 2, s // (2 * bit) % 2
            chances[s] *= stay[previous] if current == previous else 1 - stay[previous]
            bit *= 2
    return chances


@kernel
def hamilton_filter(
    errors: np.ndarray,
    offsets: np.ndarray,
    sigma: np.ndarray,
    stay: np.ndarray,
    filtered: np.ndarray,
    predicted: np.ndarray,
) -> float:
    """Fill the states' probabilities given the data to t and to t - 1; return the log likelihood.

    In state s, whose current regime is j, ``errors[j, t] - offsets[s]`` is normal with mean zero
    and standard deviation ``sigma[j]``.
    """
    if len(offsets) == 4:  # the usual case, which is much faster with its loops unrolled
        return _filter(errors, offsets, sigma, stay, filtered, predicted, 4)
    return _filter(errors, offsets, sigma, stay, filtered, predicted, len(offsets))


@helper
def _filter(
    errors: np.ndarray,
    offsets: np.ndarray,
    sigma: np.ndarray,
    stay: np.ndarray,
    filtered: np.ndarray,
    predicted: np.ndarray,
    states: int,
) -> float:
    n, half = len(filtered), states // 2
    loglik = -0.5 * n * np.log(2 * np.pi)

    # Densities relative to the period's largest cannot all underflow.
    log_sigma, precision = np.log(sigma), 0.5 / sigma**2
    for t in range(n):
        for s in range(half):
            filtered[t, s] = -precision[0] * (errors[0, t] - offsets[s]) ** 2 - log_sigma[0]
        for s in range(half):
            filtered[t, half + s] = (
                -precision[1] * (errors[1, t] - offsets[half + s]) ** 2 - log_sigma[1]
            )
        peak = largest(filtered, t, states)
        for s in range(states):
            filtered[t, s] -= peak
        loglik += peak
    densities = filtered.reshape(-1)
    for i in range(len(densities)):
        densities[i] = exp_negative(densities[i])

    enter, start = entry_chances(stay, states), stationary(stay, states)
    for s in range(states):
        predicted[0, s] = start[s]
    likelihood = 1.0
    for t in range(n):
        for s in range(states):
            filtered[t, s] *= predicted[t, s]
        density = total(filtered, t, states)
        scale = 1 / density
        for s in range(states):
            filtered[t, s] *= scale
        for s in range(half if t + 1 < n else 0):
            either = filtered[t, 2 * s] + filtered[t, 2 * s + 1]
            predicted[t + 1, s] = enter[s] * either
            predicted[t + 1, half + s] = enter[half + s] * either
        likelihood *= density
        if likelihood < 1e-200:  # logs are slow, so take one only before the product underflows
            loglik += np.log(likelihood)
            likelihood = 1.0
    return loglik + np.log(likelihood)


@kernel
def kim_smoother(stay: np.ndarray, probabilities: np.ndarray, predicted: np.ndarray) -> None:
    """Turn filtered probabilities, in place, into probabilities given all the data."""
    if probabilities.shape[1] == 4:
        _smooth(stay, probabilities, predicted, 4)
    else:
        _smooth(stay, probabilities, predicted, probabilities.shape[1])


@helper
def _smooth(
    stay: np.ndarray, probabilities: np.ndarray, predicted: np.ndarray, states: int
) -> None:
    half = states // 2
    enter, revision = entry_chances(stay, states), np.empty(states)
    for back in range(1, len(predicted)):
        t = len(predicted) - 1 - back
        for s in range(states):
            revision[s] = enter[s] / (predicted[t + 1, s] + 1e-300) * probabilities[t + 1, s]
        for s in range(half):
            both = revision[s] + revision[half + s]
            probabilities[t, 2 * s] *= both
            probabilities[t, 2 * s + 1] *= both
