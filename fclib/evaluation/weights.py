"""Weights for combining forecasts, learnt only from the outcomes known at each origin."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import optimize

from fclib.arguments import check_count, check_horizon, vector


def optimal_weights(log_scores: pd.DataFrame, horizon: int = 1, *, wait: int = 24) -> pd.DataFrame:
    r"""Geweke and Amisano's (2011) optimal pool: the weights for each forecast in turn.

    Those for target :math:`t` are not negative, sum to one, and maximise the pool's past fit,

    .. math:: \sum_{s \le t - h} \ln \sum_i w_i \, p_{is}(y_s).

    Parameters
    ----------
    log_scores
        :math:`-\ln p_{is}(y_s)`, with a row for each consecutive target and a column per model.
    horizon
        :math:`h`, the number of steps ahead.
    wait
        The weights are equal until this many outcomes are known.

    Examples
    --------
    Each model is useless when the other is not, so the pool follows how often each was right.

    >>> scores = pd.DataFrame({"A": [0, 0, 0, 50, 0], "B": [50, 50, 50, 0, 0]})
    >>> optimal_weights(scores, wait=4).round(2)["A"].tolist()
    [0.5, 0.5, 0.5, 0.5, 0.75]
    """
    return _recursively(_best_pool, log_scores, "log_scores", horizon, wait)


def inverse_mse_weights(errors: pd.DataFrame, horizon: int = 1, *, wait: int = 24) -> pd.DataFrame:
    r"""Bates and Granger's (1969) weights, :math:`w_i \propto 1 / \sum_{s \le t - h} e_{is}^2`.

    The arguments are laid out as for :func:`optimal_weights`. For weights by season, pass the
    rows of one season at a time, with the ``horizon`` rounded up to whole years.

    >>> errors = pd.DataFrame({"A": [1, -1, 9], "B": [2, 2, 0]})
    >>> inverse_mse_weights(errors, wait=2)["A"].tolist()
    [0.5, 0.5, 0.8]
    """
    return _recursively(_by_precision, errors, "errors", horizon, wait)


def _recursively(
    rule: Callable[[np.ndarray], np.ndarray], rows: pd.DataFrame, name: str, horizon: int, wait: int
) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    values = np.column_stack([vector(c, f"{name}[{model!r}]") for model, c in table.items()])
    check_horizon(horizon, len(values))
    check_count("wait", wait, 1)
    weights = np.full(values.shape, 1 / values.shape[1])
    for row in range(wait + horizon - 1, len(values)):
        weights[row] = rule(values[: row + 1 - horizon])
    return pd.DataFrame(weights, table.index, table.columns)


def _by_precision(errors: np.ndarray) -> np.ndarray:
    squares = (errors**2).sum(axis=0)
    precision = 1 / squares if squares.all() else squares == 0
    return precision / precision.sum()


def _best_pool(scores: np.ndarray) -> np.ndarray:
    # Each row is relative to its best model, so that no row underflows whole.
    densities, count = np.exp(scores.min(axis=1, keepdims=True) - scores), scores.shape[1]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        """Adding the sum of the weights makes that sum 1 at the minimum, with no constraint."""
        pooled = densities @ weights
        return weights.sum() - np.log(pooled).mean(), 1 - (densities / pooled[:, None]).mean(axis=0)

    result = optimize.minimize(
        loss,
        np.full(count, 1 / count),
        method="SLSQP",
        jac=True,
        bounds=[(1e-12, 1)] * count,
        options={"ftol": 1e-12, "maxiter": 1000},
    )
    if not result.success:
        raise RuntimeError(f"The search for the pool's weights failed: {result.message}.")
    return result.x / result.x.sum()
