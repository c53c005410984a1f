"""Metropolis within Gibbs for a logistic smooth-transition autoregression, a chain in each lane.

Growth is x'b + G x'c plus a normal shock, where G is logistic in the growth of ``delay`` periods
ago.
"""

from typing import NamedTuple

import numpy as np

from fclib.numerics.compile import helper, kernel
from fclib.numerics.lane_math import clip, exp
from fclib.numerics.lane_regression import (
    Streams,
    draw_coefficients,
    factor,
    fitted_values,
    weighted_moments,
)
from fclib.numerics.lanes import WIDTH, Lanes, fill, load, multiply_add, narrow, store, where, widen

SIGMA, SLOPE, LOCATION, DELAY = range(4)
TUNING_INTERVAL, TUNING_FACTOR, ACCEPTANCE_BAND = 50, 1.2, (0.15, 0.5)
LEAP_INTERVAL = 5
SCRATCH_ARRAYS = 6


class Prior(NamedTuple):
    """The arrays have a value for each lane."""

    coefficient_precision: np.ndarray  # times the variance of the shocks
    variance_shape: float
    variance_scale: np.ndarray
    slope_shape: float
    slope_rate: np.ndarray
    location_mean: np.ndarray
    location_sd: np.ndarray


@helper
def _logistic(growth: np.ndarray, slope: Lanes, location: Lanes, weights: np.ndarray) -> None:
    slope32, location32 = narrow(slope), narrow(location)
    for t in range(len(growth)):
        store(weights, t, 1 / (1 + exp(clip(slope32 * (location32 - load(growth, t)), -20, 20))))


@helper
def _delayed(growth: np.ndarray, delays: np.ndarray, switch: np.ndarray) -> None:
    lags, chosen = len(growth) - len(switch), narrow(load(delays, ()))
    for t in range(len(switch)):
        value = load(growth, t + lags - 1)
        for delay in range(2, lags + 1):
            value = where(chosen > delay - 0.5, load(growth, t + lags - delay), value)
        store(switch, t, value)


@helper
def _ssr(errors: np.ndarray, extra: np.ndarray, weights: np.ndarray) -> Lanes:
    total = fill(np.float32(0))
    for t in range(len(errors)):
        residual = load(errors, t) - load(weights, t) * load(extra, t)
        total = multiply_add(residual, residual, total)
    return widen(total)


@helper
def _joint_moments(
    plain: np.ndarray, weighted: np.ndarray, flipped: Lanes, moments: np.ndarray
) -> None:
    """The cross-products of x, G x and growth, from those weighted by H and by H squared.

    H is G or, where flipped, 1 - G.
    """
    k = len(plain) - 1
    for i in range(k + 1):
        for j in range(k + 1):
            base, once, twice = (
                load(plain, (i, j)),
                load(weighted, (0, i, j)),
                load(weighted, (1, i, j)),
            )
            store(moments, (i if i < k else 2 * k, j if j < k else 2 * k), base)
            if j < k:
                once_g = where(flipped > 0, base - once, once)
                store(moments, (k + j, i) if i < k else (2 * k, k + j), once_g)
                if i < k:
                    store(
                        moments, (k + i, k + j), where(flipped > 0, base - 2 * once + twice, twice)
                    )


@helper
def _factor_at(
    theta: np.ndarray,
    growth: np.ndarray,
    present: np.ndarray,
    plain: np.ndarray,
    prior: Prior,
    scratch: np.ndarray,
    weighted: np.ndarray,
    moments: np.ndarray,
) -> Lanes:
    """Factor the moments at this transition; return the scale of the variance's posterior."""
    rows, k = len(present), len(plain) - 1
    switch, weights, work, side = (
        scratch[0, :rows],
        scratch[1, :rows],
        scratch[2, :rows],
        scratch[3, :rows],
    )
    # Sum over the smaller side of the transition: what rounding loses is then small beside it.
    flipped = load(plain, (0, k)) / load(plain, (0, 0)) - load(theta, LOCATION)
    _delayed(growth, theta[DELAY], switch)
    slope = where(flipped > 0, 0 - load(theta, SLOPE), load(theta, SLOPE))
    _logistic(switch, slope, load(theta, LOCATION), side)
    for power in range(2):
        for t in range(rows):
            store(weights, t, load(weights if power else present, t) * load(side, t))
        weighted_moments(growth, weights, work, weighted[power])
    _joint_moments(plain, weighted, flipped, moments)
    return load(prior.variance_scale, ()) + factor(moments, prior.coefficient_precision) / 2


@helper
def _log_evidence(moments: np.ndarray, lane: int, shape: float, scale: float) -> float:
    """The log likelihood of a transition, with the coefficients and variance integrated out."""
    determinant = 1.0
    for i in range(len(moments) - 1):
        determinant *= moments[i, i, lane]
    return -np.log(determinant) - shape * np.log(scale)


@helper
def _draw_from_prior(prior: Prior, lags: int, streams: Streams, theta: np.ndarray) -> None:
    for lane in range(WIDTH):
        rng = streams[lane]
        theta[SLOPE, lane] = rng.standard_gamma(prior.slope_shape) / prior.slope_rate[lane]
        theta[LOCATION, lane] = (
            prior.location_mean[lane] + prior.location_sd[lane] * rng.standard_normal()
        )
        theta[DELAY, lane] = 1 + int(lags * rng.random())


@helper
def _log_prior(prior: Prior, lane: int, slope: float, location: float) -> float:
    """Of the log of the slope, and the location."""
    z = (location - prior.location_mean[lane]) / prior.location_sd[lane]
    return prior.slope_shape * np.log(slope) - prior.slope_rate[lane] * slope - z**2 / 2


@helper
def _draw_delay(ssr: np.ndarray, variance: float, rng: np.random.Generator) -> int:
    """The largest log likelihood plus a Gumbel draw is a draw in proportion to the likelihood."""
    best, chosen = -np.inf, 0
    for i in range(len(ssr)):
        score = -ssr[i] / (2 * variance) - np.log(rng.standard_exponential())
        if score > best:
            best, chosen = score, i
    return chosen + 1


@kernel
def sample(
    growth: np.ndarray,
    present: np.ndarray,
    plain: np.ndarray,
    prior: Prior,
    streams: Streams,
    burn_in: int,
    scratch: np.ndarray,
    kept: np.ndarray,
) -> np.ndarray:
    """Fill ``kept[draw]`` with b and c, and then SIGMA, SLOPE, LOCATION and DELAY.

    ``plain`` holds the unweighted moments. Returns each lane's acceptance rate after the burn-in.
    """
    rows, lags = len(present), len(growth) - len(present)
    k = lags + 1
    switch, weights = scratch[0, :rows], scratch[1, :rows]
    errors, extra, all_weights = scratch[3, :rows], scratch[4, :rows], scratch[5]
    weighted, both = np.empty((2, k + 1, k + 1, WIDTH)), np.empty((2, 2 * k + 1, 2 * k + 1, WIDTH))
    moments = both[0]
    coefficients, ssr = np.empty((2 * k, WIDTH)), np.empty((lags + 2, WIDTH))
    theta, trial = np.empty((4, WIDTH)), np.empty((4, WIDTH))
    steps, moves, accepted = np.ones((4, WIDTH)), np.zeros((4, WIDTH)), np.zeros(WIDTH)
    shapes, scales = prior.variance_shape + plain[0, 0] / 2, np.empty((2, WIDTH))
    _draw_from_prior(prior, lags, streams, theta)

    for iteration in range(burn_in + len(kept)):
        # Coefficients fitted to one delay hold the chain to it. So now and then it may leap to a
        # transition from the prior, judged without the coefficients.
        leaps = iteration % LEAP_INTERVAL == 0
        if leaps:
            _draw_from_prior(prior, lags, streams, trial)
        for i in range(1 + leaps):
            store(
                scales,
                i,
                _factor_at(
                    trial if i else theta, growth, present, plain, prior, scratch, weighted, both[i]
                ),
            )
        for lane in range(WIDTH if leaps else 0):
            odds = _log_evidence(both[1], lane, shapes[lane], scales[1, lane])
            odds -= _log_evidence(moments, lane, shapes[lane], scales[0, lane])
            if -streams[lane].standard_exponential() < odds:
                scales[0, lane] = scales[1, lane]
                for i in (SLOPE, LOCATION, DELAY):
                    theta[i, lane] = trial[i, lane]
                for i in range(len(moments)):
                    for j in range(i + 1):
                        moments[i, j, lane] = both[1, i, j, lane]
        for lane in range(WIDTH):
            theta[SIGMA, lane] = np.sqrt(
                scales[0, lane] / streams[lane].standard_gamma(shapes[lane])
            )
        draw_coefficients(moments, load(theta, SIGMA), streams, coefficients)

        fitted_values(growth, coefficients[:k], errors)
        fitted_values(growth, coefficients[k:], extra)
        for t in range(rows):
            store(errors, t, load(present, t) * (load(growth, t + lags) - load(errors, t)))
            store(extra, t, load(present, t) * load(extra, t))
        _delayed(growth, theta[DELAY], switch)
        _logistic(switch, load(theta, SLOPE), load(theta, LOCATION), weights)
        store(ssr, 0, _ssr(errors, extra, weights))
        for moving in (SLOPE, LOCATION):
            for lane in range(WIDTH):
                step = steps[moving, lane] * streams[lane].standard_normal()
                trial[SLOPE, lane] = theta[SLOPE, lane] * (np.exp(step) if moving == SLOPE else 1)
                shift = step * prior.location_sd[lane] if moving == LOCATION else 0
                trial[LOCATION, lane] = theta[LOCATION, lane] + shift
            _logistic(switch, load(trial, SLOPE), load(trial, LOCATION), weights)
            store(ssr, 1, _ssr(errors, extra, weights))
            for lane in range(WIDTH):
                odds = (ssr[0, lane] - ssr[1, lane]) / (2 * theta[SIGMA, lane] ** 2)
                odds += _log_prior(prior, lane, trial[SLOPE, lane], trial[LOCATION, lane])
                odds -= _log_prior(prior, lane, theta[SLOPE, lane], theta[LOCATION, lane])
                if -streams[lane].standard_exponential() < odds:
                    theta[moving, lane], ssr[0, lane] = trial[moving, lane], ssr[1, lane]
                    moves[moving, lane] += 1
                    accepted[lane] += iteration >= burn_in

        _logistic(growth, load(theta, SLOPE), load(theta, LOCATION), all_weights)
        for delay in range(1, lags + 1):
            store(ssr, delay - 1, _ssr(errors, extra, all_weights[lags - delay :]))
        for lane in range(WIDTH):
            theta[DELAY, lane] = _draw_delay(
                ssr[:lags, lane], theta[SIGMA, lane] ** 2, streams[lane]
            )

        if iteration >= burn_in:
            for i in range(2 * k + 4):
                value = load(coefficients, i) if i < 2 * k else load(theta, i - 2 * k)
                store(kept, (iteration - burn_in, i), value)
        elif (iteration + 1) % TUNING_INTERVAL == 0:
            for moving in (SLOPE, LOCATION):
                rate, step = load(moves, moving) / TUNING_INTERVAL, load(steps, moving)
                step = where(rate < ACCEPTANCE_BAND[0], step / TUNING_FACTOR, step)
                store(steps, moving, where(rate > ACCEPTANCE_BAND[1], step * TUNING_FACTOR, step))
                store(moves, moving, fill(0.0))
    return accepted / (2 * len(kept))
