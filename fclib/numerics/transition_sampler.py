"""Metropolis within Gibbs for a logistic smooth-transition autoregression, a chain in each lane.

Growth is x'b + G x'c plus a normal shock, where G is logistic in the growth of ``delay`` periods
ago.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics import lane_regression as regression
from fclib.numerics.compile import helper, in_place
from fclib.numerics.lane_math import LN2, clip, exp, exp2, fill_random, log, wide_log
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

# An iteration's random numbers, by row. The first two also number the Metropolis steps.
SLOPE, LOCATION, DELAY, JUMP, JUMP_TO, COEFFICIENTS = range(6)
TUNING_INTERVAL, TUNING_FACTOR, ACCEPTANCE_BAND = 50, 1.2, (0.15, 0.5)
JUMP_INTERVAL = 5


class Prior(NamedTuple):
    """The arrays have a value for each lane."""

    coefficient_precision: np.ndarray  # times the variance of the shocks
    variance_shape: float
    variance_scale: np.ndarray
    slope_shape: float
    slope_rate: np.ndarray
    location_mean: np.ndarray
    location_sd: np.ndarray


def sample(
    growth: np.ndarray,
    present: np.ndarray,
    plain: np.ndarray,
    prior: Prior,
    streams: Streams,
    burn_in: int,
    draws: int,
) -> tuple[np.ndarray, np.ndarray]:
    """By lane: draws of b, c, sigma, the slope, the location and the delay; and the acceptance.

    ``plain`` holds the unweighted moments. The acceptance rate is that after the burn-in.
    """
    rows, k, iterations = len(present), len(plain) - 1, burn_in + draws
    seeds = regression.seeds(streams, iterations)
    gammas = regression.gammas(streams, prior.variance_shape + plain[0, 0] / 2, iterations)
    slopes = regression.gammas(streams, np.full(WIDTH, prior.slope_shape), iterations)
    random_rows = 2 * (COEFFICIENTS // 2 + k + 1)
    lengths = (k, 2 * k, k - 1, rows, rows, rows, rows, len(growth), random_rows, random_rows)
    work = tuple(aligned(length, WIDTH) for length in lengths)
    weighted, moments = (aligned(2, n + 1, n + 1, WIDTH, dtype=float) for n in (k, 2 * k))
    kept, moves = np.empty((draws, 2 * k + 4, WIDTH)), np.zeros((2, WIDTH))
    room = work, weighted, moments, np.ones((2, WIDTH)), moves
    _iterate(growth, present, plain, prior, seeds, gammas, slopes, *room, kept)
    return kept, moves.mean(axis=0) / draws


@helper
def _logistic(growth: Lanes, slope: Lanes, location: Lanes) -> Lanes:
    return 1 / (1 + exp2(clip(narrow(slope / LN2) * (narrow(location) - growth), -29.0, 29.0)))


@helper
def _ssr(errors: np.ndarray, extra: np.ndarray, weights: np.ndarray, ssr: np.ndarray) -> None:
    """Row i is the sum of squares with the weights from row i on. Four share each pass."""
    last = len(ssr) - 1
    for i in range(0, len(ssr), 4):
        i1, i2, i3 = min(i + 1, last), min(i + 2, last), min(i + 3, last)
        a = b = c = d = fill(ZERO)
        for t in range(len(errors)):
            error, size = load(errors, t), load(extra, t)
            a = _add_square(a, error, size, load(weights, t + i))
            b = _add_square(b, error, size, load(weights, t + i1))
            c = _add_square(c, error, size, load(weights, t + i2))
            d = _add_square(d, error, size, load(weights, t + i3))
        store(ssr, i, a)
        store(ssr, i1, b)
        store(ssr, i2, c)
        store(ssr, i3, d)


@helper
def _add_square(total: Lanes, error: Lanes, size: Lanes, weight: Lanes) -> Lanes:
    residual = multiply_add(weight, size, error)
    return multiply_add(residual, residual, total)


@helper
def _joint_moments(
    plain: np.ndarray, weighted: np.ndarray, flipped: Lanes, moments: np.ndarray
) -> None:
    """The cross-products of x, G x and growth, from those weighted by H and by H squared.

    H is G or, where flipped, 1 - G.
    """
    k = len(plain) - 1
    for i in range(k + 1):
        for j in range(i + 1):
            base, once = load(plain, (i, j)), load(weighted, (0, i, j))
            row, once_g = i if i < k else 2 * k, where(flipped, base - once, once)
            store(moments, (row, j if j < k else 2 * k), base)
            if i < k:
                twice = load(weighted, (1, i, j))
                store(moments, (k + i, k + j), where(flipped, base - 2 * once + twice, twice))
                store(moments, (k + i, j), once_g)
                store(moments, (k + j, i), once_g)
            elif j < k:
                store(moments, (row, k + j), once_g)


@helper
def _draw_delay(ssr: np.ndarray, variance: Lanes, uniform: Lanes) -> Lanes:
    """In proportion to the likelihood. The longest delay comes first, and ``ssr`` is used up."""
    least, total, delay = load(ssr, 0), fill(ZERO), fill(ZERO)
    for i in range(len(ssr)):
        least = where(load(ssr, i) < least, load(ssr, i), least)
    for i in range(len(ssr)):
        total += exp((least - load(ssr, i)) / narrow(2 * variance))
        store(ssr, i, total)
    for i in range(len(ssr)):
        delay = where(uniform * total > load(ssr, i), delay, delay + 1)
    return widen(delay)


@helper
def _tune(steps: np.ndarray, moves: np.ndarray, done: int, burn_in: int) -> None:
    """Adapt the steps at intervals, and count moves afresh then and when the burn-in ends."""
    for i in range(2):
        rate, step = load(moves, i) / TUNING_INTERVAL, load(steps, i)
        if done % TUNING_INTERVAL == 0:
            step = where(rate < ACCEPTANCE_BAND[0], step / TUNING_FACTOR, step)
            store(steps, i, where(rate > ACCEPTANCE_BAND[1], step * TUNING_FACTOR, step))
        if done % TUNING_INTERVAL == 0 or done == burn_in:
            store(moves, i, fill(0.0))


@in_place
def _iterate(
    growth: np.ndarray,
    present: np.ndarray,
    plain: np.ndarray,
    prior: Prior,
    seeds: np.ndarray,
    gammas: np.ndarray,
    slopes: np.ndarray,
    work: tuple[np.ndarray, ...],
    weighted: np.ndarray,
    moments: np.ndarray,
    steps: np.ndarray,
    moves: np.ndarray,
    kept: np.ndarray,
) -> None:
    pick, coefficients, ssr, switch, new_switch, errors, extra, weights, uniforms, normals = work
    rows, k, burn_in = len(present), len(pick), len(seeds) - len(kept)
    lags, shape = k - 1, prior.variance_shape + load(plain, (0, 0)) / 2
    mean, sd = load(prior.location_mean, ()), load(prior.location_sd, ())
    rate = load(prior.slope_rate, ())
    slope = location = delay = scale = fill(0.0)

    for iteration in range(len(seeds)):
        fill_random(seeds[iteration], uniforms, normals)
        # Given the coefficients, the delay hardly moves. So the first iteration, and a few others,
        # propose a whole transition from the prior, with the coefficients integrated out.
        for jump in range(0 if iteration else 1, 1 if iteration % JUMP_INTERVAL else 2):
            new_slope, new_location, new_delay = slope, location, delay
            if jump:
                new_slope = load(slopes, iteration) / rate
                new_location = mean + sd * widen(load(normals, JUMP_TO))
                for i in range(lags):  # equal sums of squares make the delays equally likely
                    store(ssr, i, fill(ZERO))
                new_delay = _draw_delay(ssr, fill(1.0), load(uniforms, JUMP_TO))
            for i in range(1, k):  # coefficients of 0 and 1 pick out the delayed growth
                gap = new_delay - (k - i)
                store(pick, i, where(gap * gap < 0.5, fill(ZERO) + 1, 0))
            regression.fitted_values(growth, pick, new_switch)
            # Sum over the smaller side of the transition: what rounding loses is small beside it.
            flipped = load(plain, (k, 0)) / load(plain, (0, 0)) > new_location
            signed = where(flipped, 0 - new_slope, new_slope)
            for t in range(rows):
                side = load(present, t) * _logistic(load(new_switch, t), signed, new_location)
                store(errors, t, side)
                store(extra, t, side * side)
            for power in range(2):
                regression.weighted_moments(growth, extra if power else errors, weighted[power])
            _joint_moments(plain, weighted, flipped, moments[jump])
            new_scale = regression.factor(moments[jump], prior.coefficient_precision) / 2
            new_scale += load(prior.variance_scale, ())

            odds = fill(np.inf)
            if jump and iteration:  # with the coefficients and the variance integrated out
                odds = where(new_scale > 0, shape * wide_log(scale / new_scale), -np.inf)
                for i in range(2 * k):
                    odds += wide_log(load(moments, (1, i, i)) / load(moments, (0, i, i)))
            taken = widen(log(load(uniforms, JUMP))) < odds
            slope, location = where(taken, new_slope, slope), where(taken, new_location, location)
            delay, scale = where(taken, new_delay, delay), where(taken, new_scale, scale)
            for t in range(rows):
                store(switch, t, where(taken, load(new_switch, t), load(switch, t)))
            for i in range((2 * k + 1) * jump):
                for j in range(i + 1):
                    either = where(taken, load(moments, (1, i, j)), load(moments, (0, i, j)))
                    store(moments, (0, i, j), either)

        variance = scale / load(gammas, iteration)
        sigma = sqrt(variance)
        regression.draw_coefficients(moments[0], sigma, normals[COEFFICIENTS:], coefficients)
        for i in range(2):
            part = coefficients[i * k : i * k + k]
            regression.fitted_values(growth, part, extra if i else errors)
        for t in range(rows):  # the residual is now, but for its sign, errors + G extra
            store(errors, t, load(present, t) * (load(errors, t) - load(growth, t + lags)))
            store(extra, t, load(present, t) * load(extra, t))

        current = fill(-np.inf)
        for moving in range(-1, 2):  # the first pass evaluates the current transition
            row = LOCATION if moving == LOCATION else SLOPE
            step = load(steps, row) * widen(load(normals, row))
            new_slope = slope * widen(exp(narrow(step))) if moving == SLOPE else slope
            new_location = location + step * sd if moving == LOCATION else location
            total, z = fill(ZERO), (new_location - mean) / sd
            for t in range(rows):
                weight = _logistic(load(switch, t), new_slope, new_location)
                total = _add_square(total, load(errors, t), load(extra, t), weight)
            density = (z * z + widen(total) / variance) / -2 - rate * new_slope
            odds = density - current + step * (prior.slope_shape if moving == SLOPE else 0.0)
            taken = widen(log(load(uniforms, row))) < odds
            slope, location = where(taken, new_slope, slope), where(taken, new_location, location)
            current = where(taken, density, current)
            if moving >= 0:
                store(moves, row, load(moves, row) + where(taken, fill(1.0), 0))
        if iteration < burn_in:
            _tune(steps, moves, iteration + 1, burn_in)

        for t in range(len(growth)):
            store(weights, t, _logistic(load(growth, t), slope, location))
        _ssr(errors, extra, weights, ssr)
        delay = _draw_delay(ssr, variance, load(uniforms, DELAY))
        draw = iteration - burn_in
        if draw >= 0:
            regression.keep(coefficients, (sigma, slope, location, delay), kept[draw])
