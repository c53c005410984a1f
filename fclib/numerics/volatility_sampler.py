"""The Gibbs sampler for an autoregression with stochastic volatility, a chain in each lane.

The parameters of the volatility are drawn twice an iteration: given the log variances, and given
the standardised ones. This interweaving (Kastner and Frühwirth-Schnatter, 2014) mixes well whether
volatility moves much or little. For a random walk, ``mu`` stands for the first log variance.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics import lane_regression as regression
from fclib.numerics.compile import helper, in_place
from fclib.numerics.lane_math import exp, fill_random, log, wide_log
from fclib.numerics.lane_regression import ZERO, Streams, aligned
from fclib.numerics.lanes import (
    WIDTH,
    Lanes,
    fill,
    load,
    multiply_add,
    narrow,
    sqrt,
    store,
    where,
    widen,
)
from fclib.numerics.volatility_states import BLOCK, Sums, draw_components, draw_path

MU, PHI, SIGMA, LAST = range(4)
PHI_STEPS = 4
# An iteration's random numbers, by row: the steps of phi, these, the coefficients, and the path.
SHIFT, VARIANCE, INTERCEPT, SLOPE, COEFFICIENTS = range(PHI_STEPS + 1, PHI_STEPS + 6)


class Prior(NamedTuple):
    coefficient_precision: np.ndarray  # by coefficient and lane
    level_mean: np.ndarray  # by lane
    level_variance: float
    random_walk: bool
    # Stationary: (phi + 1) / 2 is Beta(a, b), and sigma is half a standard normal.
    # Random walk: sigma squared is inverse gamma with shape a and scale b.
    a: float
    b: float


def sample(
    growth: np.ndarray,
    present: np.ndarray,
    prior: Prior,
    streams: Streams,
    burn_in: int,
    draws: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """By lane: the draws, the mean log variance of each period, and the acceptance rate.

    A draw has the coefficients, and then MU, PHI, SIGMA and the LAST log variance.
    """
    rows, k, iterations = len(present), len(prior.coefficient_precision), burn_in + draws
    sizes = present.sum(axis=0, dtype=float)
    seeds = regression.seeds(streams, iterations)
    gammas = regression.gammas(streams, sizes / 2 + prior.a * prior.random_walk, iterations)
    random_rows = (COEFFICIENTS + k + rows + 2) // 2 * 2
    lengths = (k, rows, rows, rows, rows + 1, rows + 1, random_rows, random_rows)
    work = tuple(aligned(length, WIDTH) for length in lengths)
    room = aligned(BLOCK, 10, WIDTH), aligned(k + 1, k + 1, WIDTH, dtype=float)
    results = np.empty((draws, k + 4, WIDTH)), aligned(rows, WIDTH, dtype=float), np.zeros(WIDTH)
    _iterate(growth, present, sizes, prior, seeds, gammas, work, *room, *results)
    return results[0], results[1] / draws, results[2] / iterations


@helper
def _centred_stationary(
    s: Sums,
    n: Lanes,
    mean: Lanes,
    prior: Prior,
    drawn_at: Lanes,
    sigma: Lanes,
    gamma: Lanes,
    uniforms: np.ndarray,
    normals: np.ndarray,
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Given the log variances, draw mu less the centre, phi and sigma; and the acceptance."""
    variance, spread = sigma * sigma, s.xx - s.x * s.x / n
    information = n * where(n * variance < spread, n * variance / spread, 1)
    stride = narrow(2 * 2.4 / sqrt(information + 4 * prior.a * prior.b / (prior.a + prior.b)))
    phi = proposal = drawn_at
    current, accepted = fill(-np.inf), fill(-1.0)
    shift = squares = fill(0.0)
    for step in range(PHI_STEPS + 1):  # the first pass evaluates the current phi
        # With mu at d from the centre, the sum of squared shocks is a d^2 - 2 b d + c.
        change, gap, start = proposal - drawn_at, 1 - proposal, 1 - proposal * proposal
        a = n * gap * gap + start
        b = gap * (s.u - change * s.x) + start * s.x0
        c = s.uu - change * (2 * s.ux - change * s.xx) + start * s.x0 * s.x0
        precision = a / variance + 1 / prior.level_variance
        pull = b / variance + mean / prior.level_variance
        # The log density of atanh(phi), with mu integrated out.
        density = (prior.a + 0.5) * wide_log(1 + proposal) + (prior.b + 0.5) * wide_log(gap)
        density += (pull * pull / precision - c / variance - wide_log(precision)) / 2
        d = (pull + sqrt(precision) * widen(load(normals, SHIFT))) / precision

        moves = widen(log(load(uniforms, step))) < where(start > 0, density - current, -np.inf)
        phi, current = where(moves, proposal, phi), where(moves, density, current)
        shift, squares = where(moves, d, shift), where(moves, (a * d - 2 * b) * d + c, squares)
        accepted = where(moves, accepted + 1, accepted)
        odds = (1 + phi) / (1 - phi) * widen(exp(stride * load(normals, step)))
        proposal = (odds - 1) / (odds + 1)
    proposal = squares / (2 * gamma)
    moves = widen(log(load(uniforms, VARIANCE))) < (variance - proposal) / 2
    return shift, phi, where(moves, sqrt(proposal), sigma), accepted / PHI_STEPS


@helper
def _noncentred(
    s: Sums, mean: Lanes, prior: Prior, shift: Lanes, sigma: Lanes, normals: np.ndarray
) -> tuple[Lanes, Lanes]:
    """Given the standardised path, draw mu less the centre, and sigma of either sign."""
    p11, p12 = s.w + 1 / prior.level_variance, (s.wx - shift * s.w) / sigma
    p22 = (s.wxx - shift * (2 * s.wx - shift * s.w)) / (sigma * sigma)
    b1, b2 = s.wz + mean / prior.level_variance, (s.wzx - shift * s.wz) / sigma
    precision = p22 + (0 if prior.random_walk else 1) - p12 * p12 / p11
    slope = (b2 - p12 * b1 / p11 + sqrt(precision) * widen(load(normals, SLOPE))) / precision
    return (b1 - p12 * slope + sqrt(p11) * widen(load(normals, INTERCEPT))) / p11, slope


@in_place
def _iterate(
    growth: np.ndarray,
    present: np.ndarray,
    sizes: np.ndarray,
    prior: Prior,
    seeds: np.ndarray,
    gammas: np.ndarray,
    work: tuple[np.ndarray, ...],
    cumulative: np.ndarray,
    moments: np.ndarray,
    kept: np.ndarray,
    total: np.ndarray,
    accepted: np.ndarray,
) -> None:
    coefficients, deviations, weights, observed, path, variances, uniforms, normals = work
    rows, k, n = len(present), len(coefficients), load(sizes, ())
    mu = centre = fill(0.0)
    phi, sigma = fill(1.0 if prior.random_walk else 0.9), fill(0.1)
    for t in range(rows):
        store(weights, t, load(present, t))

    for iteration in range(len(seeds)):
        fill_random(seeds[iteration], uniforms, normals)
        regression.weighted_moments(growth, weights, moments)
        regression.factor(moments, prior.coefficient_precision)
        regression.draw_coefficients(moments, fill(1.0), normals[COEFFICIENTS:], coefficients)
        regression.fitted_values(growth, coefficients, observed)
        for t in range(rows):
            residual = load(growth, t + k - 1) - load(observed, t)
            store(observed, t, log(multiply_add(residual, residual, 1e-20)) - narrow(centre))

        mean, variance = load(prior.level_mean, ()) - centre, sigma * sigma
        if prior.random_walk:
            store(path, 0, narrow(mean))
            store(variances, 0, narrow(fill(prior.level_variance)))
        else:
            store(path, 0, narrow(mu - centre))
            store(variances, 0, narrow(variance / (1 - phi * phi)))
        draw_components(deviations, uniforms[COEFFICIENTS:], cumulative, observed, weights)
        law = narrow((1 - phi) * (mu - centre)), narrow(phi), narrow(variance)
        shocks = normals[COEFFICIENTS + k :]
        s = draw_path(observed, weights, present, shocks, law, path, variances)

        gamma = load(gammas, iteration)
        if prior.random_walk:
            shift, sigma, share = s.x0, sqrt((prior.b + s.uu / 2) / gamma), fill(0.0)
        else:
            shift, phi, sigma, share = _centred_stationary(
                s, n, mean, prior, phi, sigma, gamma, uniforms, normals
            )
        intercept, slope = _noncentred(s, mean, prior, shift, sigma, normals)
        if prior.random_walk:  # its prior is not conjugate here, so it decides a Metropolis step
            ratio = sigma * sigma / (slope * slope)
            odds = (prior.a + 0.5) * wide_log(ratio) + prior.b * (1 - ratio) / (sigma * sigma)
            moves = widen(log(load(uniforms, SLOPE))) < odds
            intercept, slope = where(moves, intercept, shift), where(moves, slope, sigma)
            share = where(moves, fill(1.0), 0)
        store(accepted, (), load(accepted, ()) + share)

        # The new log variances are a linear function of the path that was drawn.
        mu, stretch, sigma = centre + intercept, slope / sigma, sqrt(slope * slope)
        centre, last = mu + stretch * (s.x / n - shift), fill(ZERO)
        draw = iteration - len(seeds) + len(kept)
        for t in range(rows):
            deviation = narrow(stretch) * (load(path, t + 1) - narrow(s.x / n))
            log_variance = deviation + narrow(centre)
            store(deviations, t, deviation)
            store(weights, t, load(present, t) * exp(0 - log_variance))
            if draw >= 0:
                store(total, t, load(total, t) + widen(log_variance))
                last = where(load(present, t) > 0, log_variance, last)
        if draw >= 0:
            regression.keep(coefficients, (mu, phi, sigma, widen(last)), kept[draw])
