"""Which of several models cannot be told from the best?"""

from typing import Literal

import numpy as np
import pandas as pd

from fclib.arguments import check_count, check_horizon, check_option, vector
from fclib.evaluation.mean_test import cosine_projections, same_forecasts


def model_confidence_set(
    losses: pd.DataFrame,
    horizon: int = 1,
    *,
    draws: int = 2000,
    seed: int = 0,
    method: Literal["auto", "bootstrap", "cosine"] = "auto",
) -> pd.Series:
    """Hansen, Lunde and Nason's (2011) p-value for each model, by their range statistic.

    The models with a p-value above 0.10 are the 90% confidence set: it holds the best models with
    about that probability. Models with identical losses share a p-value.

    Parameters
    ----------
    losses
        A row per outcome and a column per model, such as squared errors or scores.
    horizon
        The steps ahead.
    draws, seed
        For the statistic's distribution under the null.
    method
        ``"bootstrap"`` is the paper's, by the ``arch`` package. Its blocks average the horizon or
        the cube root of the number of rows, whichever is the larger. It treats each variance as
        known, and so drops too many models where errors overlap. ``"cosine"`` allows for the error
        in the variances: it takes the equal-weighted cosine estimates of Lazarus, Lewis, Stock and
        Watson (2018), and simulates the statistic with them estimated afresh in each draw.
        ``"auto"`` is the first at one step, and the second beyond.

    Examples
    --------
    >>> errors = np.random.default_rng(1).standard_normal((200, 2)) * [1, 2]
    >>> losses = pd.DataFrame(errors**2, columns=["good", "bad"])
    >>> (model_confidence_set(losses) > 0.1).to_dict()
    {'good': True, 'bad': False}
    """
    check_count("draws", draws, 1)
    check_option("method", method, ("auto", "bootstrap", "cosine"))
    table = pd.DataFrame(losses)
    columns = [vector(values, f"losses[{name!r}]", 4) for name, values in table.items()]
    check_horizon(horizon, len(table))
    twins = [
        next(i for i, other in enumerate(columns) if same_forecasts(own, other)) for own in columns
    ]
    distinct = sorted(set(twins))
    if len(distinct) == 1:
        return pd.Series(1.0, table.columns, name="pvalue")
    values = np.column_stack(columns)[:, distinct]
    if method == "cosine" or (method == "auto" and horizon > 1):
        pvalues = _by_cosines(values, draws, seed)
    else:
        pvalues = _by_bootstrap(values, horizon, draws, seed)
    return pd.Series(pvalues[[distinct.index(i) for i in twins]], table.columns, name="pvalue")


def _by_bootstrap(losses: np.ndarray, horizon: int, draws: int, seed: int) -> np.ndarray:
    from arch.bootstrap import MCS  # slow to load

    test = MCS(losses, 0.1, draws, max(horizon, round(len(losses) ** (1 / 3))), seed=seed)
    test.compute()
    return test.pvalues["Pvalue"].sort_index().to_numpy()


def _by_cosines(losses: np.ndarray, draws: int, seed: int) -> np.ndarray:
    """Under the null, the scaled mean and the cosine projections are independent normal vectors."""
    cosines = cosine_projections(losses)
    observed = _pairwise_t(np.vstack([losses.sum(axis=0) / np.sqrt(len(losses)), cosines]))
    root = np.linalg.qr(cosines, mode="r") / np.sqrt(len(cosines))
    normals = np.random.default_rng(seed).standard_normal((draws, len(cosines) + 1, len(root)))
    simulated = _pairwise_t(normals @ root)
    kept, pvalues, highest = list(range(losses.shape[1])), np.ones(losses.shape[1]), 0.0
    while len(kept) > 1:
        among = observed[np.ix_(kept, kept)]
        ranges = simulated[:, kept][:, :, kept].max(axis=(1, 2))
        highest = max(highest, np.mean(ranges >= among.max()))
        pvalues[kept.pop(among.max(axis=1).argmax())] = highest
    return pvalues


def _pairwise_t(rows: np.ndarray) -> np.ndarray:
    """Each model's t statistic against each other, from the mean (row 0) and the projections."""
    statistics = []
    for model in range(rows.shape[-1]):
        gaps = rows[..., [model]] - rows
        spread = np.sqrt(np.mean(gaps[..., 1:, :] ** 2, axis=-2))
        statistics.append(gaps[..., 0, :] / np.maximum(spread, 1e-100))  # 0 against itself
    return np.stack(statistics, axis=-2)
