"""Verdicts as a reader sees them."""

import textwrap
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from pandas.io.formats.style import Styler

from fclib import display
from fclib.display.style import GREY, INK, WIDTH

SURE = 0.75  # with less support, chance turns a verdict in over one resample of four
CLOSE = "too close to call"
# On other data than the paper's, a claim cannot fail to replicate. It can only fail to carry over.
ELSEWHERE = {"holds": "carries over", "does not hold": "does not carry over"}
# Translucent, so that they suit a light page and a dark one.
SHADES = {"holds": "#0072B258", "partly": "#E69F0048", "does not hold": "#D55E0078"}
CLOSE_SHADE = "#88888830"


def calls(verdicts: pd.DataFrame) -> pd.Series:
    """Each verdict in the book's words, given its ``kind`` and ``support``.

    >>> rows = pd.DataFrame({"verdict": "holds", "kind": "stand-in", "support": [0.9, 0.6]})
    >>> calls(rows).tolist()
    ['carries over', 'too close to call']
    """
    words = verdicts["verdict"]
    words = words.mask(verdicts["kind"] == "stand-in", words.replace(ELSEWHERE))
    return words.mask(verdicts["support"] < SURE, CLOSE)


def verdict_table(verdicts: pd.DataFrame, caption: str = "") -> Styler:
    """Show a table with each cell that starts with a verdict shaded in that verdict's colour.

    A study's own verdicts are put in the words of :func:`calls`. One that is too close to call
    is followed by the way that it leans.

    >>> "background" in verdict_table(pd.DataFrame({"verdict": ["holds"]})).to_html()
    True
    """
    shades = SHADES | {ELSEWHERE[word]: SHADES[word] for word in ELSEWHERE} | {CLOSE: CLOSE_SHADE}

    def shade(cell: object) -> str:
        colours = [colour for word, colour in shades.items() if str(cell).startswith(word)]
        return f"background-color: {colours[0]}" if colours else ""

    if {"verdict", "kind", "support"} <= set(verdicts):
        first = [name for name in ("rule", "kind", "verdict", "met", "support") if name in verdicts]
        called, leaning = calls(verdicts), calls(verdicts.assign(support=1))
        verdicts = verdicts[[*first, *verdicts.columns.drop(first)]].assign(
            verdict=called.mask(called == CLOSE, CLOSE + " (" + leaning + ")"),
            support=verdicts["support"].map("{:.0%}".format, na_action="ignore"),
        )
    styler = display.table(verdicts, caption).map(shade)
    if "rule" in verdicts:
        styler.set_table_attributes('class="fclib wordy rules"')
    return styler


def verdict_map(verdicts: pd.DataFrame) -> Axes:
    """Draw claims against variants, from ``Study.across("verdicts")``.

    A cell has its verdict's colour and the conditions met, and is hatched if too close to call.

    >>> cell = {"claim": "A", "variant": "main", "verdict": "holds", "met": "2 of 2", "support": 1}
    >>> verdict_map(pd.DataFrame([cell])).texts[0].get_text()
    '2/2'
    """
    verdicts = verdicts[verdicts["verdict"] != "no data"]
    claims, variants = (verdicts[name].unique().tolist() for name in ("claim", "variant"))
    ax = plt.subplots(figsize=(WIDTH, 1.5 + 0.36 * len(claims)))[1]
    hatched: dict[str, Any] = {"hatch": "////", "edgecolor": "white"}
    for cell in verdicts.to_dict("records"):
        x, y = variants.index(cell["variant"]), claims.index(cell["claim"])
        style = hatched if cell["support"] < SURE else {}
        corner = x - 0.47, y - 0.45
        ax.add_patch(Rectangle(corner, 0.94, 0.9, fc=SHADES[cell["verdict"]], lw=0, **style))
        met = cell["met"].replace(" of ", "/")
        ax.text(x, y, met, ha="center", va="center", color=INK, fontsize=8.5)
    ax.axvline(0.5, color=GREY, linewidth=0.8)
    ax.set(xlim=(-0.5, len(variants) - 0.5), ylim=(len(claims) - 0.5, -0.5))
    ax.set_xticks(range(len(variants)), variants, rotation=35, ha="right", rotation_mode="anchor")
    ax.set_yticks(range(len(claims)), [textwrap.fill(claim, 40) for claim in claims])
    ax.tick_params(length=0, labelsize=9)
    ax.grid(visible=False)
    ax.spines[:].set_visible(False)
    keys = [Patch(facecolor=colour, label=word) for word, colour in SHADES.items()]
    keys.append(Patch(facecolor="#bbbbbb", label=CLOSE, **hatched))
    ax.figure.legend(handles=keys, loc="outside upper right", ncols=4)
    return ax
