"""How well a Markov chain has explored its distribution."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from fclib.arguments import vector


def effective_sample_size(draws: ArrayLike) -> np.ndarray:
    r"""The number of independent draws that would give each column's mean as precisely.

    It is :math:`n / (1 + 2 \sum_k \rho_k)`, with the autocorrelations summed in pairs while these
    are positive and falling (Geyer, 1992). A constant column gives NaN.

    >>> each_twice = np.random.default_rng(1).standard_normal(10_000).repeat(2)
    >>> round(float(effective_sample_size(each_twice)), -3)
    10000.0
    """
    chains = _chains(draws)
    n = chains.shape[-1]
    rows = (chains - chains.mean(axis=-1, keepdims=True)).reshape(-1, n)
    ratios, unfinished = _variance_ratios(rows, n // 40 + 2)  # most sums end early, which is cheap
    if unfinished.any():
        ratios[unfinished] = _variance_ratios(rows[unfinished], n)[0]
    return n / np.maximum(ratios.reshape(chains.shape[:-1]), 1 / np.log10(n))


def _variance_ratios(rows: np.ndarray, lags: int) -> tuple[np.ndarray, np.ndarray]:
    """Geyer's sum within so many lags, and whether it would have gone on."""
    size = fft.next_fast_len(rows.shape[1] + lags, real=True)
    spectrum = fft.rfft(rows, size)
    covariances = fft.irfft(spectrum * spectrum.conj(), size)[:, : lags - lags % 2]
    pairs = np.minimum.accumulate(covariances[:, ::2] + covariances[:, 1::2], axis=1).clip(0)
    with np.errstate(invalid="ignore"):
        return 2 * pairs.sum(axis=1) / covariances[:, 0] - 1, pairs[:, -1] > 0


def r_hat(draws: ArrayLike) -> np.ndarray:
    """Gelman and Rubin's (1992) ratio for each column, with the chain's quarters as four chains.

    It is the root of the total variance over the variance within a quarter, and is near 1 if they
    agree. A constant column gives NaN.

    >>> bool(r_hat(np.arange(100)) > 1.1)  # a chain that is still drifting
    True
    """
    chains = _chains(draws)
    n = chains.shape[-1] // 4
    quarters = chains[..., -4 * n :].reshape(*chains.shape[:-1], 4, n)
    within, between = (
        quarters.var(axis=-1, ddof=1).mean(axis=-1),
        quarters.mean(axis=-1).var(axis=-1, ddof=1),
    )
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sqrt((n - 1) / n + between / within)


def _chains(draws: ArrayLike) -> np.ndarray:
    chains = np.ascontiguousarray(np.asarray(draws, dtype=float).T)
    vector(chains.ravel(), "draws")
    if chains.shape[-1] < 8:
        raise ValueError(f"draws is too short: {chains.shape[-1]} rows, and 8 are needed.")
    return chains
