"""Judge a forecast distribution, given by draws from it, against what happened."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fclib.arguments import vector


def pit(outcome: ArrayLike, draws: ArrayLike) -> float | np.ndarray:
    """The probability integral transform: the share of draws at or below the outcome.

    Several outcomes are each judged against the same draws.

    >>> pit(2.5, [1, 2, 3, 4])
    0.5
    """
    return _each(sorted_pit, outcome, draws)


def crps(outcome: ArrayLike, draws: ArrayLike) -> float | np.ndarray:
    r"""The continuous ranked probability score, in the outcome's units. Lower is better.

    It is :math:`E|X - y| - \tfrac12 E|X - X'|` for independent :math:`X, X'` from the draws
    (Gneiting and Raftery, 2007), and so the absolute error when all draws are equal.

    >>> crps(0, [-1, 1])
    0.5
    """
    return _each(sorted_crps, outcome, draws)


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
    return _each(partial(sorted_log_score, bandwidth=bandwidth), outcome, draws)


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
    score: Callable[[float, np.ndarray], float], outcome: ArrayLike, draws: ArrayLike
) -> float | np.ndarray:
    ordered = np.sort(vector(draws, "draws"))
    scores = [score(y, ordered) for y in vector(np.atleast_1d(outcome), "outcome")]
    return np.array(scores) if np.ndim(outcome) else scores[0]


# A backtest sorts its paths once, and calls the functions below on them.


def sorted_quantiles(ordered: np.ndarray, probabilities: ArrayLike) -> np.ndarray:
    """Quantiles along the last axis, interpolated as NumPy's are."""
    position = np.asarray(probabilities) * (ordered.shape[-1] - 1)
    below, above = (
        ordered[..., np.floor(position).astype(int)],
        ordered[..., np.ceil(position).astype(int)],
    )
    return below + position % 1 * (above - below)


def sorted_pit(outcome: float, ordered: np.ndarray) -> float:
    return float(np.searchsorted(ordered, outcome, side="right") / len(ordered))


def sorted_crps(outcome: float, ordered: np.ndarray) -> float:
    n = len(ordered)
    gaps = ordered - outcome
    # The score is twice the mean quantile loss, with draw i as the quantile at (i + 1/2) / n.
    above = gaps[np.searchsorted(gaps, 0) :].sum()
    return float(2 * (above - gaps @ np.arange(0.5, n) / n) / n)


def sorted_log_score(outcome: float, ordered: np.ndarray, bandwidth: float | None = None) -> float:
    """The kernel log score; NaN for constant draws, which have no density."""
    n = len(ordered)
    if bandwidth is None:
        if ordered[0] == ordered[-1]:
            return np.nan
        lower, upper = sorted_quantiles(ordered, [0.25, 0.75])
        deviation = ordered.std(ddof=1)
        bandwidth = 1.06 * (min(deviation, (upper - lower) / 1.34) or deviation) * n**-0.2
    # Kernels are taken relative to the nearest, which cannot underflow. Those nine bandwidths
    # further off are below 1e-17 of it.
    place = np.searchsorted(ordered, outcome)
    nearest = np.abs(ordered[max(place - 1, 0) : place + 1] - outcome).min()
    reach = nearest * (1 + 1e-12) + 9 * bandwidth
    start, stop = np.searchsorted(ordered, [outcome - reach, outcome + reach])
    exponents = -0.5 * ((ordered[start:stop] - outcome) / bandwidth) ** 2
    largest = exponents.max()
    log_sum = largest + np.log(np.exp(exponents - largest).sum())
    return float(np.log(n * bandwidth * np.sqrt(2 * np.pi)) - log_sum)
