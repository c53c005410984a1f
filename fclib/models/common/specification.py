"""Choose a lag order by BIC, among the orders that leave no autocorrelation in the residuals."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from scipy import special

from fclib.models.common.errors import FitError
from fclib.models.common.series import periods_per_year

SIGNIFICANCE = 0.05
MOST_PARAMETERS = 2 / 3  # as a share of the observations
Estimate = TypeVar("Estimate")


class FTest(NamedTuple):
    statistic: float
    pvalue: float


@dataclass(frozen=True)
class Candidate(Generic[Estimate]):
    """One order's fit. ``gradient`` gives the regressors, or a nonlinear fit's derivatives."""

    lags: int
    loglik: float
    parameters: int
    residuals: np.ndarray
    gradient: Callable[[], np.ndarray]
    estimate: Estimate

    @property
    def bic(self) -> float:
        return self.parameters * np.log(len(self.residuals)) - 2 * self.loglik


def choose(
    estimate: Callable[[int], Candidate[Estimate]], orders: Iterable[int], index: pd.Index
) -> tuple[Candidate[Estimate], dict[str, Any]]:
    """The best candidate, and the record of the choice.

    An order with a singular design is passed over. If every order leaves autocorrelation, up to a
    year and one period, the one with the least BIC is taken and marked.
    """
    candidates, singular = [], 0
    for lags in orders:
        try:
            candidates.append(estimate(lags))
        except np.linalg.LinAlgError:
            singular += 1
    if not candidates:
        raise FitError(
            "The regressors are collinear at every order. Use a longer sample or a simpler model."
        )
    candidates.sort(key=lambda candidate: candidate.bic)
    tested = periods_per_year(index) + 1
    clean = (
        c
        for c in candidates
        if autocorrelation_pvalue(c.residuals, c.gradient(), tested) >= SIGNIFICANCE
    )
    best = next(clean, None)
    chosen = best or candidates[0]
    return chosen, {
        "lags": chosen.lags,
        "autocorrelated": int(best is None),
        "singular_orders": singular,
    }


def affordable(orders: range, parameters: Callable[[int], int], observations: int) -> range:
    """The orders that leave a third of the sample as degrees of freedom; else the least."""
    fitting = sum(parameters(lags) <= MOST_PARAMETERS * observations for lags in orders)
    return orders[: max(fitting, 1)]


def observations_for(parameters: int) -> int:
    return max(int(np.ceil(parameters / MOST_PARAMETERS)), parameters + 4)


def autocorrelation_pvalue(residuals: np.ndarray, gradient: np.ndarray, lags: int) -> float:
    """Godfrey's LM test; with a nonlinear model's gradient, Eitrheim and Teräsvirta's (1996)."""
    padded = np.r_[np.zeros(lags), residuals]
    past = np.column_stack([padded[lags - lag : -lag] for lag in range(1, lags + 1)])
    return added_variables(residuals, gradient, past).pvalue


def linearity(
    residuals: np.ndarray, gradient: np.ndarray, switching: np.ndarray, variable: np.ndarray
) -> FTest:
    """Luukkonen, Saikkonen and Teräsvirta's (1988) test that nothing moves with ``variable``.

    The logistic function is replaced by a cubic, or by a lower power if the sample is too short.
    """
    room = MOST_PARAMETERS * len(residuals) - gradient.shape[1]
    degree = int(np.clip(room // switching.shape[1], 1, 3))
    z = ((variable - variable.mean()) / variable.std())[:, None]
    products = np.hstack([switching * z**power for power in range(1, degree + 1)])
    return added_variables(residuals, gradient, products)


def added_variables(residuals: np.ndarray, gradient: np.ndarray, added: np.ndarray) -> FTest:
    """The F test that ``added`` explains nothing that the gradient does not.

    Without the room for it, it passes.
    """
    (ssr, rank), (least_ssr, full_rank) = (
        _explain(residuals, columns) for columns in (gradient, np.hstack([gradient, added]))
    )
    tested, left = full_rank - rank, len(residuals) - full_rank
    if tested < 1 or left < 1:
        return FTest(0.0, 1.0)
    statistic = max(ssr / least_ssr - 1, 0) * left / tested
    return FTest(statistic, float(special.fdtrc(tested, left, statistic)))


def _explain(target: np.ndarray, columns: np.ndarray) -> tuple[float, int]:
    """The sum of squares left, and the number of columns that are not redundant."""
    scaled = columns / np.maximum(np.linalg.norm(columns, axis=0), 1e-300)
    coefficients, _, rank, _ = np.linalg.lstsq(scaled, target, rcond=1e-8)
    return float(np.sum((target - scaled @ coefficients) ** 2)), int(rank)
