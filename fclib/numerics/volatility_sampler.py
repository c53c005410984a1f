"""The Gibbs sampler for an autoregression with stochastic volatility, a chain in each lane.

The parameters of the volatility are drawn twice an iteration: given the log variances, and given
the standardised ones. This interweaving (Kastner and Frühwirth-Schnatter, 2014) mixes well whether
volatility moves much or little. For a random walk, ``mu`` stands for the first log variance.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics import volatility_states as states
from fclib.numerics.compile import helper, kernel
from fclib.numerics.lane_math import exp, fill_normal, load_state
from fclib.numerics.lane_regression import (
    Streams,
    draw_coefficients,
    factor,
    fitted_values,
    weighted_moments,
)
from fclib.numerics.lanes import WIDTH, fill, load, multiply_add, narrow, store, widen
from fclib.numerics.volatility_states import (
    SUM_U,
    SUM_UU,
    SUM_UX,
    SUM_W,
    SUM_WX,
    SUM_WXX,
    SUM_WZ,
    SUM_WZX,
    SUM_X,
    SUM_XX,
    X0,
)

MU, PHI, SIGMA, LAST = range(4)
CENTRE = 3  # the last row of theta
PHI_STEPS = 4
SCRATCH_ARRAYS = 9


class Prior(NamedTuple):
    coefficient_precision: np.ndarray  # by coefficient and lane
    level_mean: np.ndarray  # by lane
    level_variance: float
    random_walk: bool
    # Stationary: (phi + 1) / 2 is Beta(a, b), and sigma is half a standard normal.
    # Random walk: sigma squared is inverse gamma with shape a and scale b.
    a: float
    b: float


@helper
def _centred_stationary(
    s: np.ndarray,
    n: int,
    mean: float,
    prior: Prior,
    phi: float,
    sigma: float,
    rng: np.random.Generator,
) -> tuple[float, float, float, float]:
    """Given the log variances, draw mu less the centre, phi and sigma; and the acceptance."""
    drawn_at, variance = phi, sigma**2

    def quadratic(phi: float) -> tuple[float, float, float]:
        """With mu at d from the centre, the sum of squared shocks is a d^2 - 2 b d + c."""
        change, start = phi - drawn_at, 1 - phi**2
        a = n * (1 - phi) ** 2 + start
        b = (1 - phi) * (s[SUM_U] - change * s[SUM_X]) + start * s[X0]
        c = s[SUM_UU] - 2 * change * s[SUM_UX] + change**2 * s[SUM_XX] + start * s[X0] ** 2
        return a, b, c

    def shift_posterior(phi: float) -> tuple[float, float, float]:
        a, b, c = quadratic(phi)
        precision = a / variance + 1 / prior.level_variance
        return precision, b / variance + mean / prior.level_variance, c / variance

    def log_density(phi: float) -> float:
        """Of atanh(phi), with mu integrated out."""
        precision, pull, rest = shift_posterior(phi)
        beta = (prior.a + 0.5) * np.log(1 + phi) + (prior.b + 0.5) * np.log(1 - phi)
        return beta + (pull**2 / precision - rest - np.log(precision)) / 2

    spread = s[SUM_XX] - s[SUM_X] ** 2 / n
    information = n * min(1.0, n * variance / spread) + 4 * prior.a * prior.b / (prior.a + prior.b)
    current, accepted = log_density(phi), 0
    for _ in range(PHI_STEPS):
        growth = np.exp(2 * 2.4 / np.sqrt(information) * rng.standard_normal())
        odds = (1 + phi) / (1 - phi) * growth
        proposal = (odds - 1) / (odds + 1)
        proposed = log_density(proposal)
        if -rng.standard_exponential() < proposed - current:
            phi, current, accepted = proposal, proposed, accepted + 1

    precision, pull, _ = shift_posterior(phi)
    shift = (pull + np.sqrt(precision) * rng.standard_normal()) / precision
    a, b, c = quadratic(phi)
    proposal = (a * shift**2 - 2 * b * shift + c) / (2 * rng.standard_gamma(n / 2))
    if -rng.standard_exponential() < (variance - proposal) / 2:
        sigma = np.sqrt(proposal)
    return shift, phi, sigma, accepted / PHI_STEPS


@helper
def _noncentred(
    s: np.ndarray, mean: float, prior: Prior, shift: float, sigma: float, rng: np.random.Generator
) -> tuple[float, float, bool]:
    """Given the standardised path, draw mu less the centre, and sigma; say if they moved."""
    p11 = s[SUM_W] + 1 / prior.level_variance
    p12 = (s[SUM_WX] - shift * s[SUM_W]) / sigma
    p22 = (s[SUM_WXX] - 2 * shift * s[SUM_WX] + shift**2 * s[SUM_W]) / sigma**2
    b1, b2 = s[SUM_WZ] + mean / prior.level_variance, (s[SUM_WZX] - shift * s[SUM_WZ]) / sigma
    precision = p22 + (0 if prior.random_walk else 1) - p12**2 / p11
    slope = (b2 - p12 * b1 / p11 + np.sqrt(precision) * rng.standard_normal()) / precision
    intercept = (b1 - p12 * slope + np.sqrt(p11) * rng.standard_normal()) / p11
    if prior.random_walk:  # its prior is not conjugate here, so it decides a Metropolis step
        odds = (2 * prior.a + 1) * np.log(sigma / abs(slope)) + prior.b * (sigma**-2 - slope**-2)
        if not -rng.standard_exponential() < odds:
            return shift, sigma, False
    return intercept, slope, True


@helper
def _draw_parameters(
    sums: np.ndarray,
    sizes: np.ndarray,
    prior: Prior,
    streams: Streams,
    theta: np.ndarray,
    line: np.ndarray,
    accepted: np.ndarray,
) -> None:
    """Update ``theta``, and the intercept and slope that turn the drawn path into log variances."""
    for lane in range(WIDTH):
        s, n, rng = sums[:, lane], sizes[lane], streams[lane]
        centre, phi, sigma = theta[CENTRE, lane], theta[PHI, lane], theta[SIGMA, lane]
        mean, share = prior.level_mean[lane] - centre, 0.0
        if prior.random_walk:
            shift = s[X0]
            sigma = np.sqrt((prior.b + s[SUM_UU] / 2) / rng.standard_gamma(prior.a + n / 2))
        else:
            shift, phi, sigma, share = _centred_stationary(s, n, mean, prior, phi, sigma, rng)
        intercept, slope, moved = _noncentred(s, mean, prior, shift, sigma, rng)
        theta[MU, lane], theta[PHI, lane], theta[SIGMA, lane] = centre + intercept, phi, abs(slope)
        line[0, lane], line[1, lane] = centre + intercept - shift * slope / sigma, slope / sigma
        theta[CENTRE, lane] = line[0, lane] + line[1, lane] * s[SUM_X] / n
        accepted[lane] += moved if prior.random_walk else share


@kernel
def sample(
    growth: np.ndarray,
    present: np.ndarray,
    prior: Prior,
    streams: Streams,
    burn_in: int,
    scratch: np.ndarray,
    kept: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Fill ``kept[draw]`` with the coefficients and then MU, PHI, SIGMA and the LAST log variance.

    Returns the mean log variance of each period, and the Metropolis acceptance rate, by lane.
    """
    rows, k = len(present), len(prior.coefficient_precision)
    log_variances, weights, work = scratch[0, :rows], scratch[1, :rows], scratch[2, :rows]
    observed, noise, cumulative = scratch[3, :rows], scratch[4, :rows], scratch[5]
    path, variances, normals = scratch[6], scratch[7], scratch[8]
    moments, coefficients = np.empty((k + 1, k + 1, WIDTH)), np.empty((k, WIDTH))
    theta, line, sums = np.zeros((4, WIDTH)), np.empty((2, WIDTH)), np.empty((11, WIDTH))
    average, accepted = np.zeros((rows, WIDTH)), np.zeros(WIDTH)
    sizes, seeds = np.zeros(WIDTH, np.int64), np.empty((2, 4, WIDTH), np.uint32)
    for lane in range(WIDTH):
        theta[PHI, lane], theta[SIGMA, lane] = 1.0 if prior.random_walk else 0.9, 0.1
        for t in range(rows):
            sizes[lane] += present[t, lane] > 0

    for iteration in range(burn_in + len(kept)):
        # Fresh seeds make a lane's random numbers independent of how far it is padded.
        for lane in range(WIDTH):
            for word in range(8):
                seeds[word // 4, word % 4, lane] = int(streams[lane].random() * 2**32)

        for t in range(rows):
            store(weights, t, load(present, t) * exp(0 - load(log_variances, t)))
        weighted_moments(growth, weights, work, moments)
        factor(moments, prior.coefficient_precision)
        draw_coefficients(moments, fill(1.0), streams, coefficients)
        fitted_values(growth, coefficients, work)
        for t in range(rows):
            store(work, t, load(growth, t + k - 1) - load(work, t))

        centre, phi, sigma = load(theta, CENTRE), load(theta, PHI), load(theta, SIGMA)
        offset = load(theta, MU) - centre
        if prior.random_walk:
            store(path, 0, narrow(load(prior.level_mean, ()) - centre))
            store(variances, 0, narrow(fill(prior.level_variance)))
        else:
            store(path, 0, narrow(offset))
            store(variances, 0, narrow(sigma * sigma / (1 - phi * phi)))
        drift, persistence, shock_variance = (
            narrow((1 - phi) * offset),
            narrow(phi),
            narrow(sigma * sigma),
        )
        states.draw_components(
            work, log_variances, narrow(centre), load_state(seeds[0]), cumulative, observed, noise
        )
        fill_normal(normals, load_state(seeds[1]))
        states.filter_forward(
            observed, noise, present, drift, persistence, shock_variance, path, variances
        )
        states.sample_backward(
            normals, present, drift, persistence, shock_variance, path, variances
        )
        states.summarise(path, observed, noise, present, persistence, sums)

        _draw_parameters(sums, sizes, prior, streams, theta, line, accepted)
        intercept, slope = narrow(load(line, 0)), narrow(load(line, 1))
        for t in range(rows):
            store(log_variances, t, multiply_add(slope, load(path, t + 1), intercept))

        draw = iteration - burn_in
        if draw >= 0:
            for i in range(k + LAST):
                store(kept, (draw, i), load(coefficients, i) if i < k else load(theta, i - k))
            for lane in range(WIDTH):
                kept[draw, k + LAST, lane] = log_variances[sizes[lane] - 1, lane]
            for t in range(rows):
                store(average, t, load(average, t) + widen(load(log_variances, t)) / len(kept))
    return average, accepted / (burn_in + len(kept))
