"""The accuracy of point forecasts. An error is the outcome less the forecast."""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fclib.arguments import paired, vector
from fclib.evaluation import mean_test
from fclib.evaluation.result import TestResult


def rmse(errors: ArrayLike) -> float:
    r"""The root mean squared error, :math:`\sqrt{\sum e_t^2 / n}`.

    >>> rmse([1, -7])
    5.0
    """
    return float(np.sqrt(np.mean(vector(errors, "errors") ** 2)))


def mae(errors: ArrayLike) -> float:
    r"""The mean absolute error, :math:`\sum |e_t| / n`.

    >>> mae([1, -7])
    4.0
    """
    return float(np.mean(np.abs(vector(errors, "errors"))))


def bias(errors: ArrayLike) -> float:
    """The mean error. It is positive when the forecasts were too low.

    >>> bias([1, -7])
    -3.0
    """
    return float(np.mean(vector(errors, "errors")))


def ranks(losses: ArrayLike) -> np.ndarray | pd.Series | pd.DataFrame:
    """Rank losses from 1, the smallest; in a table, within each row.

    Losses that are equal up to rounding share their mean rank. Pandas labels are kept.

    >>> ranks([0.3, 0.1, 0.3]).tolist()
    [2.5, 1.0, 2.5]
    """
    values = np.asarray(losses, dtype=float)
    vector(values.ravel(), "losses")
    own, other = values[..., :, None], values[..., None, :]
    tied = np.isclose(own, other, rtol=mean_test.ROUNDING, atol=0)
    result = ((other < own) & ~tied).sum(axis=-1) + (tied.sum(axis=-1) + 1) / 2
    if isinstance(losses, pd.DataFrame):
        return pd.DataFrame(result, losses.index, losses.columns)
    return pd.Series(result, losses.index) if isinstance(losses, pd.Series) else result


def paired_losses(
    errors: ArrayLike, rival: ArrayLike, power: float | None
) -> tuple[np.ndarray, np.ndarray]:
    first, second = paired(errors, rival)
    if power is None:
        return first, second
    if not power > 0:
        raise ValueError(f"power must be positive, or None for losses, not {power!r}.")
    return np.abs(first) ** power, np.abs(second) ** power


def diebold_mariano(
    errors: ArrayLike,
    rival: ArrayLike,
    horizon: int = 1,
    *,
    power: float | None = 2,
    kernel: Literal["rectangular", "bartlett"] = "rectangular",
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    correction: bool = True,
) -> TestResult:
    r"""Diebold and Mariano's (1995) test that two forecasts are equally accurate.

    With :math:`d_t = |e_{1t}|^p - |e_{2t}|^p`, the statistic is :math:`\bar d / \sqrt{\hat V}`,
    where :math:`n \hat V = \hat\gamma_0 + 2 \sum_{k=1}^{h-1} w_k \hat\gamma_k`. It is negative
    when the first forecast is the better. A negative :math:`\hat V` is replaced by the Bartlett
    estimate, and identical forecasts get a p-value of 1; the result's ``note`` says so.

    Parameters
    ----------
    errors, rival
        The errors :math:`e_1` and :math:`e_2` of two forecasts of the same outcomes.
    horizon
        :math:`h`, the number of steps ahead.
    power
        :math:`p`. With ``None`` the inputs are losses already, such as scores.
    kernel
        The weights :math:`w_k`: 1, or Bartlett's :math:`1 - k/h`.
    alternative
        ``"less"`` is the alternative that the first forecast has the smaller loss.
    correction
        Follow Harvey, Leybourne and Newbold (1997): multiply the statistic by
        :math:`\sqrt{(n + 1 - 2h + h(h-1)/n) / n}` and refer it to :math:`t_{n-1}`, not the normal.

    Examples
    --------
    >>> diebold_mariano([1, -1, 0, 2, -1, 1], [2, -3, 1, 2, -2, 3])
    Diebold-Mariano: statistic -2.737, p-value 0.041
    Null: the two forecasts have the same expected loss
    """
    first, second = paired_losses(errors, rival, power)
    mean_test.check_settings(len(first), horizon, kernel, alternative)
    name, null = "Diebold-Mariano", "the two forecasts have the same expected loss"
    if mean_test.same_forecasts(first, second):
        return TestResult(name, null, 0.0, 1.0, mean_test.SAME_FORECASTS)
    return mean_test.zero_mean(name, null, first - second, horizon, kernel, alternative, correction)
