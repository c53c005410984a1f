"""Verdicts, effect sizes and reconciliations as the pages show them."""

import textwrap

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from pandas.io.formats.style import Styler

from fclib import display
from fclib.arguments import check_option
from fclib.display.style import COLOURS, GREY, INK, WIDTH

# On other data than the paper's, a claim cannot fail to replicate. It can only fail to carry over.
ELSEWHERE = {"holds": "carries over", "does not hold": "does not carry over"}
# Translucent, so that they suit a light page and a dark one.
SHADES = {"holds": "#0072B258", "partly": "#E69F0048", "does not hold": "#D55E0078"}
SHARES = {"holds_share": "Firm?", "holds_share_printed": "Firm on their tables?"}
HIDDEN = ["kind", "met", "support", "headline", "calibrated", "as_stated", "variants_tried"]


def in_words(verdicts: pd.DataFrame) -> pd.Series:
    """Each ``verdict`` as the book words it, given its ``kind`` and whether it is ``calibrated``.

    >>> rows = pd.DataFrame({"verdict": "holds", "kind": ["stand-in", "replication"]})
    >>> in_words(rows.assign(calibrated=[False, True])).tolist()
    ['carries over', 'holds, calibrated']
    """
    words = verdicts["verdict"]
    words = words.mask(verdicts["kind"] == "stand-in", words.replace(ELSEWHERE))
    calibrated = verdicts.get("calibrated", False) & (words != "no data")
    return words.mask(calibrated, words + ", calibrated")


def calls(verdicts: pd.DataFrame) -> pd.Series:
    """Like :func:`in_words`, but a verdict with a ``support`` under 75% gets a label of its own.

    That label also covers claims which hold in no resample at all, so prefer ``holds_share``.

    >>> calls(pd.DataFrame({"verdict": ["holds"], "kind": "stand-in", "support": 0.9})).tolist()
    ['carries over']
    """
    words = in_words(verdicts[["verdict", "kind"]])
    return words.mask(verdicts["support"] < 0.75, "too close to call")


def verdict_table(verdicts: pd.DataFrame, caption: str = "") -> Styler:
    """Show a table with each cell that starts with a verdict shaded in that verdict's colour.

    A study's own verdicts get a column for each question that they answer: did the claim come
    back, is it robust, and is it firm?

    >>> "background" in verdict_table(pd.DataFrame({"verdict": ["holds"]})).to_html()
    True
    """
    shades = SHADES | {ELSEWHERE[word]: SHADES[word] for word in ELSEWHERE}

    def shade(cell: object) -> str:
        colours = [colour for word, colour in shades.items() if str(cell).startswith(word)]
        return f"background-color: {colours[0]}" if colours else ""

    if {"verdict", "kind", "holds_share"} <= set(verdicts):
        verdicts = _three_questions(verdicts)
    styler = display.table(verdicts, caption).map(shade)
    if "rule" in verdicts:
        styler.set_table_attributes('class="fclib wordy rules"')
    return styler


def _three_questions(verdicts: pd.DataFrame) -> pd.DataFrame:
    def answers(row: pd.Series) -> dict[str, object]:
        found = row["verdict"]
        found += f" ({row['met']})" if row.get("met", "0 of 0") != "0 of 0" else ""
        found += f"; as stated: {row['as_stated']}" if pd.notna(row.get("as_stated")) else ""
        tried = row.get("variants_tried", 0) > 0
        robust = "{variants_held:.0f} of {variants_tried:.0f}".format(**row) if tried else None
        shares = {SHARES[n]: f"{row[n]:.0%}" if pd.notna(row.get(n)) else None for n in SHARES}
        return {"Came back?": found, "Robust?": robust, **shares}

    worded = verdicts.assign(verdict=in_words(verdicts))
    questions = pd.DataFrame([answers(row) for _, row in worded.iterrows()], verdicts.index)
    rest = verdicts.drop(columns=["verdict", "variants_held", *SHARES, *HIDDEN], errors="ignore")
    parts = [rest.filter(["rule"]), questions, rest.drop(columns="rule", errors="ignore")]
    shown = pd.concat(parts, axis=1).rename(columns={"on their tables": "On their tables"})
    return shown.dropna(axis=1, how="all") if len(shown) else shown


def verdict_map(verdicts: pd.DataFrame) -> Axes:
    """Draw claims against variants, from ``Study.across("verdicts")``.

    A cell has its verdict's colour, and gives the conditions met.

    >>> cell = {"claim": "A", "variant": "main", "verdict": "holds", "met": "2 of 2"}
    >>> verdict_map(pd.DataFrame([cell])).texts[0].get_text()
    '2/2'
    """
    verdicts = verdicts[verdicts["verdict"] != "no data"]
    claims, variants = (verdicts[name].unique().tolist() for name in ("claim", "variant"))
    ax = plt.subplots(figsize=(WIDTH, 1.5 + 0.36 * len(claims)))[1]
    for cell in verdicts.to_dict("records"):
        x, y = variants.index(cell["variant"]), claims.index(cell["claim"])
        ax.add_patch(Rectangle((x - 0.47, y - 0.45), 0.94, 0.9, fc=SHADES[cell["verdict"]], lw=0))
        met = cell["met"].replace(" of ", "/")
        ax.text(x, y, met, ha="center", va="center", color=INK, fontsize=8.5 - (len(variants) > 9))
    ax.axvline(0.5, color=GREY, linewidth=0.8)
    ax.set(xlim=(-0.5, len(variants) - 0.5), ylim=(len(claims) - 0.5, -0.5))
    ax.set_xticks(range(len(variants)), variants, rotation=35, ha="right", rotation_mode="anchor")
    ax.set_yticks(range(len(claims)), [textwrap.fill(claim, 40) for claim in claims])
    ax.tick_params(length=0, labelsize=9)
    ax.grid(visible=False)
    ax.spines[:].set_visible(False)
    keys = [Patch(facecolor=colour, label=word) for word, colour in SHADES.items()]
    ax.figure.legend(handles=keys, loc="outside upper right", ncols=3)
    return ax


def effect_plot(effects: pd.DataFrame) -> list[Axes]:
    """Draw each effect size with its 90% interval, ours above the paper's.

    ``effects`` is a study's table of that name. The upright line is the value for no effect.

    >>> row = {"effect": "RMSE ratio", "reference": 1, "ours": 0.9, "printed": 0.8}
    >>> [label.get_text() for label in effect_plot(pd.DataFrame([row]))[0].texts]
    ['0.9', '0.8']
    """
    rows = effects.dropna(subset=["ours", "printed"], how="all").set_index("effect")
    if rows.empty:
        return []
    axes = display.panels(rows.index, columns=1, height=0.95)
    for (_, row), ax in zip(rows.iterrows(), axes.values(), strict=True):
        ax.axvline(row["reference"], color=INK, linewidth=0.8)
        for place, side in enumerate(("ours", "printed")):
            low, high = row.get(f"{side}_low"), row.get(f"{side}_high")
            label = "" if pd.isna(low) else f" ({low:z.3g} to {high:z.3g})"
            ax.plot([low, high], [place, place], color=COLOURS[place], linewidth=2.5)
            ax.plot(row[side], place, "o", color=COLOURS[place], markersize=7)
            label = "no value" if pd.isna(row[side]) else f"{row[side]:z.3g}{label}"
            ax.text(1.01, place, label, va="center", fontsize=9, transform=ax.get_yaxis_transform())
        ax.set_yticks([0, 1], ["ours", "printed"])
        ax.set_ylim(1.6, -0.6)
        ax.tick_params(labelsize=9)
        ax.title.set_fontsize(10)
    return list(axes.values())


def reconciliation_plot(steps: pd.DataFrame, measure: str = "correlation") -> Axes:
    """Draw each table's agreement with the print after each step, from ``"reconciliation"``.

    ``measure`` is ``"correlation"``, or ``"median_gap"``, which is shaded within each table.

    >>> rows = pd.DataFrame({"step": ["As described"], "table": 1, "correlation": 0.26})
    >>> reconciliation_plot(rows).texts[0].get_text()
    '0.26'
    """
    check_option("measure", measure, ("correlation", "median_gap"))
    values = steps.pivot_table(measure, "step", "table", sort=False)
    values.index = pd.Index(textwrap.fill(step, 30) for step in values.index)
    ax = plt.subplots(figsize=(WIDTH, 1.1 + 0.5 * len(values)))[1]
    closeness = values if measure == "correlation" else 1 - values / values.max()
    title = {"correlation": "Correlation with the print", "median_gap": "Median gap to the print"}
    display.heatmap(closeness.fillna(0 * values), ax, limit=1, title=title[measure], xlabel="table")
    for text, value in zip(ax.texts, values.stack(future_stack=True).dropna(), strict=True):
        text.set(text=f"{value:z.2f}", fontsize=9 if values.shape[1] < 12 else 7)
    ax.tick_params(labelsize=9)
    return ax
