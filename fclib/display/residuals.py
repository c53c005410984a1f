"""The checks that every fit's residuals should get."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import special

from fclib.arguments import check_count, vector
from fclib.display.diagnostics import correlogram
from fclib.display.figures import lines, panels
from fclib.display.style import COLOURS, GREY


def residual_checks(residuals: pd.Series, lags: int = 12) -> list[Axes]:
    """Residuals over time, against the normal, and the autocorrelations of them and their squares.

    For independent residuals, the grey bands hold about 95% of the bars.

    >>> noise = pd.Series(np.random.default_rng(1).standard_normal(100))
    >>> [ax.get_xlabel() for ax in residual_checks(noise)]
    ['', 'normal quantile', 'lag', 'lag']
    """
    from statsmodels.tsa.stattools import acf  # slow to load

    check_count("lags", lags, 1)
    values = vector(residuals, "residuals", 4)
    if not np.ptp(values):
        raise ValueError("The residuals are all equal, so there is nothing to check.")
    n, scores = len(values), (values - values.mean()) / values.std()
    titles = ["Over time", "Against the normal", "Autocorrelation", "Autocorrelation of squares"]
    time, normal, plain, squared = panels(titles, columns=2, sharey=False).values()

    lines(residuals, time, reference=0, ylabel=str(residuals.name or "residual"))
    normal.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
    normal.plot(special.ndtri((np.arange(n) + 0.5) / n), np.sort(scores), ".", color=COLOURS[0])
    normal.set(xlabel="normal quantile", ylabel="standard deviations")
    for ax, series in ((plain, scores), (squared, scores**2)):
        with np.errstate(invalid="ignore"):  # the squares may all be equal
            correlations = pd.Series(acf(series, nlags=min(lags, n // 2)))
        correlogram(correlations.drop(0), n, ax)
    squared.sharey(plain)
    plain.autoscale(axis="y")
    return [time, normal, plain, squared]
