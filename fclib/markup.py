"""How a result shows itself in a notebook. No colour is set, so that any theme's will serve."""

from collections.abc import Mapping
from html import escape

import pandas as pd

CAPTION = "caption-side: top; text-align: left; min-width: min(32rem, 80vw)"
MOST_ROWS = 60


def html_table(
    frame: pd.DataFrame, title: str, *notes: str, formats: Mapping[str, str] | None = None
) -> str:
    """A table under a title and notes, all shown as text. ``formats`` are by column: ".3f"."""
    cells = as_text(frame, formats, missing="–").rename_axis(index=[None] * frame.index.nlevels)
    table = cells.to_html(border=0, classes="fclib", justify="right", max_rows=MOST_ROWS)
    opening, rest = table.replace('"dataframe fclib"', '"fclib"', 1).split("\n", 1)
    lines = [f"<strong>{escape(title)}</strong>", *(escape(note) for note in notes if note)]
    caption = f'<caption class="tex2jax_ignore" style="{CAPTION}">{"<br>".join(lines)}</caption>'
    return f"{opening}\n{caption}\n{rest}"


def as_text(frame: pd.DataFrame, formats: Mapping[str, str] | None, missing: str) -> pd.DataFrame:
    """Each cell in its column's format. Other numbers get four figures."""

    def cell(value: object, spec: str) -> str:
        if not isinstance(value, float):
            return str(value)
        return missing if pd.isna(value) else format(value, spec)

    specs = {name: (formats or {}).get(name, "z.4g") for name in frame}
    return pd.DataFrame(
        {name: [cell(value, spec) for value in frame[name]] for name, spec in specs.items()},
        frame.index,
    )
