"""Judge a forecast distribution, given by draws from it, against what happened."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fclib.arguments import as_floats, vector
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


def log_score_from_quantiles(
    outcomes: ArrayLike, quantiles: ArrayLike, probabilities: ArrayLike
) -> np.ndarray:
    r"""Minus the log density at each outcome, of the distribution drawn through its quantiles.

    The distribution function is :math:`\Phi(z(y))`, where :math:`z` runs in straight lines through
    the points :math:`(q_k, \Phi^{-1}(p_k))` and carries on beyond the outermost. So the density is
    :math:`\phi(z(y))\, z'(y)`, which is exact for a normal forecast. There is no bandwidth: more
    paths only make the quantiles more precise. Beyond the outermost the tails are normal, and if
    the last two are equal, an outcome beyond them scores infinity. Lower is better.

    Parameters
    ----------
    outcomes
        One for each forecast.
    quantiles
        A row per forecast, in rising order, such as the bounds that a backtest keeps.
    probabilities
        One for each column of ``quantiles``.

    Examples
    --------
    >>> log_score_from_quantiles([0], [[-1.96, 1.96]], [0.025, 0.975]).round(3).tolist()
    [0.919]
    """
    y, knots = vector(outcomes, "outcomes"), as_floats(quantiles, "quantiles")
    z = special.ndtri(vector(probabilities, "probabilities", 2))
    if not (np.isfinite(z).all() and (np.diff(z) > 0).all()):
        raise ValueError("probabilities must rise, and lie strictly between 0 and 1.")
    if knots.shape != (len(y), len(z)):
        raise ValueError(
            f"quantiles has shape {knots.shape}. It needs a row for each outcome and a column for "
            f"each probability: {(len(y), len(z))}."
        )
    if not (np.isfinite(knots).all() and (np.diff(knots) >= 0).all()):
        raise ValueError("quantiles must be finite, and in rising order. Sort each row.")
    rows, piece = np.arange(len(y)), (knots[:, 1:-1] < y[:, None]).sum(axis=1)
    spread = np.diff(knots)[rows, piece] / np.diff(z)[piece]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        normal = z[piece] + (y - knots[rows, piece]) / spread
        return np.where(spread > 0, np.log(spread) + (normal**2 + np.log(2 * np.pi)) / 2, np.inf)


def _each(
    score: Callable[[Ordered, float], float], outcome: ArrayLike, draws: ArrayLike
) -> float | np.ndarray:
    ordered = Ordered(np.sort(vector(draws, "draws")))
    scores = [score(ordered, y) for y in vector(np.atleast_1d(outcome), "outcome")]
    return np.array(scores) if np.ndim(outcome) else scores[0]
