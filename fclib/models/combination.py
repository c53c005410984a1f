"""The median of a few simple forecasts: the one that ``compare`` recommends."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd
from scipy import special

from fclib.models.common.base import Fit, Model, dated
from fclib.models.common.forecast import Forecast
from fclib.models.common.libraries import step_correlation
from fclib.models.common.series import periods_per_year
from fclib.models.random_walk import RandomWalk
from fclib.models.smoothing import DampedTrend, Theta

# All that is chosen here was chosen on the M1 competition, by benchmarks/m1_rules.py.
MEMBERS = (Theta(), DampedTrend(), RandomWalk())
WIDENING = 1.15  # because the members' intervals ignore model and parameter uncertainty
SEASONAL_SPAN = 13  # years
Z_90 = special.ndtri(0.95)


@dataclass(frozen=True, kw_only=True)
class Combination(Model):
    r"""The median of :class:`Theta`, :class:`DampedTrend` and :class:`RandomWalk`.

    The forecast is normal. Its variance is the median of the members', plus the variance among
    their point forecasts, and its standard deviation is then widened by 15%. It has no ``params``
    or likelihood, and its residuals are the mean of the members'.

    Parameters
    ----------
    seasonal
        Adjust months or quarters first, once there are two years and four periods of them. The
        pattern comes from statsmodels' STL, so it may drift. It is shrunk towards zero by James and
        Stein's factor, ``choices["seasonal_weight"]``, so a series without seasons loses little.
    log_scale
        Say that ``y`` is this many times a log, such as 100. The members are then fitted to the
        unlogged series as well, where a trend is a line and does not compound, and the median is of
        all six. The 90% interval keeps the width that it would have in the unlogged series.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"])
    >>> round(Combination(log_scale=100).fit(y).choices["seasonal_weight"], 1)
    1.0
    """

    seasonal: bool = True
    log_scale: float | None = None

    def __post_init__(self) -> None:
        scale = self.log_scale
        if scale is not None and not (isinstance(scale, Real) and 0 < scale < np.inf):
            raise ValueError(f"log_scale must be a positive number, such as 100, not {scale!r}.")

    def _shortest(self, index: pd.Index) -> int:
        return max(member.shortest(index) for member in MEMBERS)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        period = periods_per_year(history.index) if self.seasonal else 1
        weight, pattern = seasonal_pattern(history.to_numpy(), period)
        values = history.to_numpy() - pattern
        adjusted = pd.Series(values, history.index, name=history.name)
        fits = [member.fit(adjusted) for member in MEMBERS]
        shared = min(len(fit.residuals) for fit in fits)
        residuals = np.mean([fit.residuals.to_numpy()[-shared:] for fit in fits], axis=0)
        if self.log_scale:
            ratios = np.exp((values - values[-1]) / self.log_scale)
            unlogged = pd.Series(ratios, history.index, name=history.name)
            fits += [member.fit(unlogged) for member in MEMBERS]
        estimated = weight * (period - 1)
        return CombinationFit(
            model=self,
            history=history,
            params=pd.Series(dtype=float),
            loglik=np.nan,
            residuals=dated(residuals, history),
            choices={"seasonal_weight": weight},
            converged=all(fit.converged for fit in fits),
            _fits=fits,
            _log_scale=self.log_scale,
            _pattern=pattern[-period:],
            _inflation=(len(history) + estimated) / (len(history) - estimated),
        )


def seasonal_pattern(y: np.ndarray, period: int) -> tuple[float, np.ndarray]:
    """The share of the seasonal pattern that stands out from the noise, and that much of it."""
    from statsmodels.tsa.seasonal import STL, seasonal_decompose  # slow to load

    if period == 1 or len(y) < 2 * period + 4:
        return 0.0, np.zeros(len(y))
    fixed = seasonal_decompose(y, period=period)
    means, noise = fixed.seasonal[:period], fixed.resid[~np.isnan(fixed.resid)]
    variance_of_a_mean = noise @ noise / (len(noise) - period) * period / len(noise)
    chance = (period - 3) * variance_of_a_mean
    if means @ means <= chance:
        return 0.0, np.zeros(len(y))
    weight = float(1 - chance / (means @ means))
    return weight, weight * STL(y, period, SEASONAL_SPAN, seasonal_deg=0).fit().seasonal


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CombinationFit(Fit):
    _fits: list[Fit]
    _log_scale: float | None
    _pattern: np.ndarray
    _inflation: float  # of the variance, for the errors in the pattern: Akaike's final prediction

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        bounds = np.array([fit.forecast(horizon, 2, rng).bounds([0.9]) for fit in self._fits])
        points, margins = bounds.mean(axis=2), np.ptp(bounds, axis=2) / 2
        if scale := self._log_scale:
            own, last = slice(len(MEMBERS)), self._fits[0].history.iloc[-1]
            points[own] = np.exp(((points[own] - last) / scale).clip(-100, 100))
            points = points.clip(0)  # a trend line can go negative, and this series cannot
            centre = np.median(points, axis=0)
            margins[own] *= centre / scale
            margin = scale * np.arcsinh(self._half_width(points, margins) / centre)
            centre = last + scale * np.log(centre)
        else:
            centre, margin = np.median(points, axis=0), self._half_width(points, margins)
        covariance = step_correlation(margin) * np.outer(margin, margin) / Z_90**2
        return self._normal(centre + np.resize(self._pattern, horizon), covariance, paths, rng)

    def _half_width(self, points: np.ndarray, margins: np.ndarray) -> np.ndarray:
        """Half the width of the 90% interval."""
        within = self._inflation * np.median(margins, axis=0) ** 2
        return WIDENING * np.sqrt(within + Z_90**2 * points.var(axis=0))
