"""Aberrant growth rates, and their removal by interpolating the level."""

from typing import Any

import numpy as np
import pandas as pd

from fclib.reading.naming import position

STRIKES = (("FRA", "1963Q1"), ("FRA", "1968Q2"), ("ITA", "1969Q4"))


def find_outliers(
    levels: pd.Series, threshold: float = 3.0, *, first_origin: Any = None
) -> pd.Series:
    """The log growth rates more than ``threshold`` standard deviations from their mean.

    They are returned in standard deviations. The mean and the standard deviation are those of the
    whole series, so this looks ahead. Given a ``first_origin``, they are those of the data up to
    it, and each later growth rate is judged once, on the data up to itself.

    >>> levels = pd.Series([100.0, 101, 102, 60, 104, 105, 106])
    >>> find_outliers(levels, threshold=1.2).round(1).to_dict()
    {3: -1.6, 4: 1.6}
    """
    if not isinstance(levels, pd.Series):
        raise TypeError('Outliers are found in one pandas Series: pass a column, as levels["USA"].')
    if (levels <= 0).any():
        raise ValueError("Outliers are judged on log growth: pass positive levels, not their logs.")
    growth = np.log(levels).diff()
    mean, sd = growth.mean(), growth.std()
    if first_origin is not None:
        first = position(levels.index, first_origin, "first_origin")
        known = np.maximum(np.arange(len(growth)), min(first, len(growth) - 1))
        mean, sd = growth.expanding().agg(["mean", "std"]).to_numpy()[known].T
    standardised = (growth - mean) / sd
    return standardised[standardised.abs() > threshold]


def interpolate_outliers(
    levels: pd.Series, threshold: float = 3.0, *, first_origin: Any = None
) -> pd.Series:
    """Replace the levels behind outlying growth rates by linear interpolation, in one pass.

    A strike makes consecutive outliers of both signs, a fall and a rebound. The last of them
    returns to normal, so its level is kept. A level at the very end has no later neighbour and is
    kept too. The outliers are those of :func:`find_outliers`.

    >>> levels = pd.Series([100.0, 101, 102, 60, 104, 105, 106])
    >>> interpolate_outliers(levels, threshold=1.2).tolist()
    [100.0, 101.0, 102.0, 103.0, 104.0, 105.0, 106.0]
    """
    outliers = find_outliers(levels, threshold, first_origin=first_origin)
    positions = levels.index.get_indexer(outliers.index)
    aberrant = np.zeros(len(levels), dtype=bool)
    for _, run in outliers.groupby(positions - np.arange(len(positions))):
        reverses = run.min() < 0 < run.max()
        aberrant |= levels.index.isin(run.index[:-1] if reverses else run.index)
    interpolated = levels.mask(aberrant).interpolate(limit_area="inside")
    return levels.mask(aberrant & interpolated.notna(), interpolated)


def interpolate_strikes(levels: pd.DataFrame) -> pd.DataFrame:
    """Replace the three strike-ridden quarters of Franses and van Dijk (2001) in unadjusted data.

    They are 1963Q1 and 1968Q2 in the column ``FRA``, and 1969Q4 in ``ITA``. Each becomes
    :math:`(x_{t-4} + x_{t+4}) / 2`, which keeps its season, if the table reaches that far.

    >>> quarters = pd.period_range("1967Q2", "1969Q2", freq="Q")
    >>> levels = pd.DataFrame({"FRA": [40.0, 1, 1, 1, 30, 1, 1, 1, 50]}, quarters)
    >>> float(interpolate_strikes(levels).loc["1968Q2", "FRA"])
    45.0
    """
    if not isinstance(levels, pd.DataFrame) or levels.index.dtype != "period[Q-DEC]":
        raise TypeError("levels must be a table with a row per quarter and a column per country.")
    mended = levels.astype(float)
    for country, quarter in STRIKES:
        t = pd.Period(quarter)
        if country in levels and all(s in levels.index for s in (t - 4, t, t + 4)):
            mended.loc[t, country] = levels.loc[[t - 4, t + 4], country].mean()
    return mended
