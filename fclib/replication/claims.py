"""From a claim's conditions to its verdict."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pandas.io.formats.style import Styler

from fclib import display

# Translucent, so that they suit a light page and a dark one.
SHADES = {"holds": "#0072B240", "partly": "#E69F0030", "does not hold": "#D55E0058"}


def judge(*conditions: ArrayLike) -> dict[str, str]:
    """The ``verdict`` on a claim, and how many of its conditions are ``met``.

    It ``holds`` if all are true, ``partly`` if half or more are, and else ``does not hold``. An
    array or a table counts as a condition a cell. Without any, the verdict is ``no data``.

    >>> judge([True, True], False)
    {'verdict': 'partly', 'met': '2 of 3'}
    """
    met = [cell for part in conditions for cell in np.ravel(np.asarray(part, dtype=bool))]
    if not met:
        verdict = "no data"
    elif all(met):
        verdict = "holds"
    else:
        verdict = "partly" if np.mean(met) >= 0.5 else "does not hold"
    return {"verdict": verdict, "met": f"{sum(met)} of {len(met)}"}


def verdict_table(verdicts: pd.DataFrame, caption: str = "") -> Styler:
    """Show a table with each cell that starts with a verdict shaded in that verdict's colour.

    >>> "background" in verdict_table(pd.DataFrame({"verdict": ["holds"]})).to_html()
    True
    """

    def shade(cell: object) -> str:
        colours = [colour for word, colour in SHADES.items() if str(cell).startswith(word)]
        return f"background-color: {colours[0]}; white-space: nowrap" if colours else ""

    styler = display.table(verdicts, caption).map(shade)
    if "rule" in verdicts:
        styler.set_table_attributes('class="fclib wordy rules"')
    return styler
