"""Scores from bins, against those from all the draws."""

import numpy as np
import pytest
from pytest import approx

from fclib import evaluation
from fclib.evaluation.ordered import Draws

N = 100_000
SHAPES = {
    "normal": lambda rng: 460 + rng.standard_normal(N),
    "heavy tails": lambda rng: rng.standard_t(2, N),
    "skewed": lambda rng: 1e-4 * rng.lognormal(size=N),
    "bounded": lambda rng: rng.random(N),
    "two humps": lambda rng: rng.standard_normal(N) + 30 * (rng.random(N) < 0.4),
    "one-step bootstrap": lambda rng: rng.choice(rng.standard_t(5, 300), N),
    "rounded": lambda rng: rng.standard_normal(N).round(1) + rng.standard_normal(N).round(1),
    "sorted": lambda rng: np.sort(rng.standard_normal(N)),
}
TOO_FEW_OR_TOO_ALIKE = {
    "two draws": lambda rng: rng.standard_normal(2),
    "few draws": lambda rng: rng.standard_normal(500),
    "mostly equal": lambda rng: rng.standard_normal(N) * (rng.random(N) < 0.2),
    "nearly constant": lambda rng: 460 + 1e-12 * rng.standard_normal(N),
}
PROBABILITIES = np.array([0, 5e-10, 0.001, 0.05, 0.125, 0.5, 0.75, 0.95, 1])


@pytest.mark.parametrize("shape", SHAPES | TOO_FEW_OR_TOO_ALIKE)
def test_bins_err_far_less_than_the_simulation(rng, shape):
    x = (SHAPES | TOO_FEW_OR_TOO_ALIKE)[shape](rng)
    draws = Draws(x)
    assert (draws.whole is None) == (shape in SHAPES)
    assert draws.quantiles(PROBABILITIES) == approx(np.quantile(x, PROBABILITIES), rel=1e-12)

    inside = [*np.quantile(x, [0, 0.0005, 0.02, 0.3, 0.5, 0.9, 0.995, 1]), *x[:4]]
    outcomes = np.array([*inside, x.min() - 0.1 * x.std(), x.max() + 100 * x.std()])
    exact = zip(evaluation.crps(outcomes, x), evaluation.log_score(outcomes, x), strict=True)
    bandwidth = 1.06 * min(x.std(), np.ptp(np.quantile(x, [0.25, 0.75])) / 1.34) * len(x) ** -0.2
    for y, (crps, log_score) in zip(outcomes, exact, strict=True):
        ordered = draws.around(y)
        assert ordered.pit(y) == np.mean(x <= y)
        # Each draw's influence on a score gives the score's Monte Carlo error.
        rising = np.sort(x - y)
        ranks, sums = np.arange(1, len(x) + 1), rising.cumsum()
        distances = (rising * (2 * ranks - len(x)) + sums[-1] - 2 * sums) / len(x)
        noise = np.std(np.abs(rising) - distances) / np.sqrt(len(x))
        assert ordered.crps(y) == approx(crps, abs=noise / 100, rel=1e-12)
        exponents = -0.5 * (rising / (bandwidth or 1)) ** 2
        kernels = np.exp(exponents - exponents.max())
        noise = kernels.std() / kernels.mean() / np.sqrt(len(x))
        # Far out, the score's noise is the bandwidth's, which is over 0.1% of it.
        assert ordered.log_score(y) == approx(log_score, abs=noise / 10, rel=1e-4)


@pytest.mark.parametrize("count", [2, N])
def test_constant_draws_have_no_density(count):
    draws = Draws(np.full(count, 3.0))
    assert draws.quantiles(PROBABILITIES).tolist() == [3] * len(PROBABILITIES)
    ordered = draws.around(5.0)
    assert (ordered.pit(5.0), ordered.crps(5.0)) == (1, 2)
    assert np.isnan(ordered.log_score(5.0))
