"""Which of several models cannot be told from the best?"""

import numpy as np
import pandas as pd

from fclib.arguments import check_count, check_horizon, vector
from fclib.evaluation.mean_test import same_forecasts


def model_confidence_set(
    losses: pd.DataFrame, horizon: int = 1, *, draws: int = 2000, seed: int = 0
) -> pd.Series:
    """Hansen, Lunde and Nason's (2011) p-value for each model, computed by the ``arch`` package.

    The models with a p-value above 0.10 are the 90% confidence set: it holds the best model with
    at least that probability. Models with identical losses share a p-value.

    Parameters
    ----------
    losses
        A row per outcome and a column per model, such as squared errors or scores.
    horizon
        The steps ahead. The bootstrap's blocks average this or the cube root of the number of
        rows, whichever is the larger.
    draws, seed
        For the stationary bootstrap.

    Examples
    --------
    >>> errors = np.random.default_rng(1).standard_normal((200, 2)) * [1, 2]
    >>> losses = pd.DataFrame(errors**2, columns=["good", "bad"])
    >>> (model_confidence_set(losses) > 0.1).to_dict()
    {'good': True, 'bad': False}
    """
    from arch.bootstrap import MCS  # slow to load

    check_count("draws", draws, 1)
    table = pd.DataFrame(losses)
    columns = [vector(values, f"losses[{name!r}]", 4) for name, values in table.items()]
    check_horizon(horizon, len(table))
    twins = [
        next(i for i, other in enumerate(columns) if same_forecasts(own, other)) for own in columns
    ]
    distinct = sorted(set(twins))
    if len(distinct) == 1:
        return pd.Series(1.0, table.columns, name="pvalue")
    block = max(horizon, round(len(table) ** (1 / 3)))
    test = MCS(np.column_stack(columns)[:, distinct], 0.1, draws, block, seed=seed)
    test.compute()
    pvalues = test.pvalues["Pvalue"].loc[[distinct.index(i) for i in twins]]
    return pd.Series(pvalues.to_numpy(), table.columns, name="pvalue")
