"""Tables and computed sentences, for a notebook and for the site."""

import hashlib
import html
from numbers import Real
from typing import Any, Literal

import pandas as pd
from IPython.display import Markdown
from pandas.io.formats.style import Styler

from fclib.arguments import check_option


def table(
    values: pd.DataFrame | pd.Series,
    caption: str = "",
    *,
    decimals: int = 2,
    best: Literal["min", "max"] | None = None,
    below: float | None = None,
    missing: str = "–",
) -> Styler:
    """Format a table. Labels and cells are shown as text, never as markup.

    ``best`` puts in bold the least or the greatest of each row, within each group of columns.
    ``below`` puts in bold every value under it, such as p-values under 0.05.

    >>> "1.2" in table(pd.Series({"AR": 1.234}), "RMSE", decimals=1).to_html()
    True
    """
    check_option("best", best, ("min", "max", None))
    frame = pd.DataFrame(values).rename_axis(columns=[None] * pd.DataFrame(values).columns.nlevels)

    def cell(value: Any) -> str:
        if (
            isinstance(value, Real)
            and not pd.api.types.is_integer(value)
            and not isinstance(value, bool)
        ):
            return f"{value:z,.{decimals}f}".replace("-", "−")
        return html.escape(str(value))

    # A name from the content keeps a rebuilt page the same.
    uuid = hashlib.sha256((caption + frame.to_csv()).encode()).hexdigest()[:8]
    frame = frame.rename_axis(index=[name and _label(name) for name in frame.index.names])
    styler = Styler(frame, uuid=uuid, cell_ids=False).format(cell, na_rep=missing)
    styler.format_index(_label).format_index(_label, axis=1)
    wordy = not all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    styler.set_table_attributes(f'class="fclib{" wordy" if wordy else ""}"')
    if caption:
        styler.set_caption(html.escape(caption))
    if best or below is not None:
        bold = frame < below if best is None else frame == _best_in_groups(frame, best)
        styler.apply(lambda _: bold.map(lambda b: "font-weight: bold" if b else ""), axis=None)
    return styler


def _label(value: Any) -> str:
    return html.escape(f"{value:g}" if isinstance(value, float) else str(value))


def _best_in_groups(frame: pd.DataFrame, best: str) -> pd.DataFrame:
    groups = [label[:-1] if isinstance(label, tuple) else () for label in frame.columns]
    return frame.T.groupby(pd.Index(groups, tupleize_cols=False).factorize()[0]).transform(best).T


def text(markdown: str) -> Markdown:
    """Show a sentence with computed numbers in it as ordinary prose.

    >>> text(f"The gain is **{0.039:.0%}**.").data
    'The gain is **4%**.'
    """
    return Markdown(markdown)
