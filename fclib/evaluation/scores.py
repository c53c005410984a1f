"""Judge a forecast distribution, given by draws from it, against what happened."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fclib.arguments import vector
from fclib.evaluation.ordered import Ordered


def pit(outcome: ArrayLike, draws: ArrayLike) -> float | np.ndarray:
    """The probability integral transform: the share of draws at or below the outcome.

    Several outcomes are each judged against the same draws.

    >>> pit(2.5, [1, 2, 3, 4])
    0.5
    """
    return _each(Ordered.pit, outcome, draws)


def crps(outcome: ArrayLike, draws: ArrayLike) -> float | np.ndarray:
    r"""The continuous ranked probability score, in the outcome's units. Lower is better.

    It is :math:`E|X - y| - \tfrac12 E|X - X'|` for independent :math:`X, X'` from the draws
    (Gneiting and Raftery, 2007), and so the absolute error when all draws are equal.

    >>> crps(0, [-1, 1])
    0.5
    """
    return _each(Ordered.crps, outcome, draws)


def log_score(
    outcome: ArrayLike, draws: ArrayLike, bandwidth: float | None = None
) -> float | np.ndarray:
    r"""Minus the log of a normal-kernel density estimate at the outcome. Lower is better.

    The default bandwidth is :math:`1.06 \min(s, \text{IQR} / 1.34)\, n^{-1/5}`. Beyond the last
    draw the score grows with the square of the distance in bandwidths: it stays finite, but says
    more about the kernel than about the forecast.

    >>> round(log_score(0, [0, 0], bandwidth=1), 4)  # the standard normal at its mode
    0.9189
    """
    if bandwidth is not None and not bandwidth > 0:
        raise ValueError(f"bandwidth must be positive, or None for the default, not {bandwidth}.")
    if bandwidth is None and np.ptp(vector(draws, "draws")) == 0:
        raise ValueError("The draws are constant, so they have no density. Give a bandwidth.")
    return _each(partial(Ordered.log_score, bandwidth=bandwidth), outcome, draws)


def mixture_log_score(outcome: float, means: ArrayLike, deviations: ArrayLike) -> float:
    """Minus the log of the mean of normal densities, one for each draw of a model's parameters.

    Unlike a kernel estimate it is sound in the tails (Krüger, Lerch, Thorarinsdottir and Gneiting,
    2021). Lower is better.

    >>> round(mixture_log_score(0, means=[0, 0], deviations=[1, 1]), 4)
    0.9189
    """
    centres, sizes = vector(means, "means"), vector(deviations, "deviations")
    if len(centres) != len(sizes) or sizes.min() <= 0:
        raise ValueError("deviations must be positive, with one for each of the means.")
    exponents = -0.5 * ((vector([outcome], "outcome") - centres) / sizes) ** 2
    largest = exponents.max()
    return float(
        np.log(2 * np.pi) / 2 - largest - np.log(np.mean(np.exp(exponents - largest) / sizes))
    )


def _each(
    score: Callable[[Ordered, float], float], outcome: ArrayLike, draws: ArrayLike
) -> float | np.ndarray:
    ordered = Ordered(np.sort(vector(draws, "draws")))
    scores = [score(ordered, y) for y in vector(np.atleast_1d(outcome), "outcome")]
    return np.array(scores) if np.ndim(outcome) else scores[0]
