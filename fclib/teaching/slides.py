"""Give a lesson Jupyter's slide metadata, from which nbconvert makes a deck.

A slide shows a section's heading and first paragraph; or equations, with the paragraphs that
introduce them; or a list; or a code cell, with the paragraph after it if that is short. Other prose
goes to the speaker's notes. Cells are cut where a slide needs it, and keep their order.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

STYLE = Path(__file__).with_suffix(".css")
MOST_WORDS, SHORT = 90, 60  # on a slide, and in a paragraph beside an equation or an output
# Heights in pixels, under that style. A figure shrinks to RESULT to make room for its caption.
SLIDE, HEADING, TEXT_LINE, GAP, EQUATION_ROW, CODE_LINE, RESULT = 640, 80, 36, 24, 70, 23, 390
LINE_LENGTH = 68
# A fenced block or a displayed equation, which may hold blank lines, or else a paragraph.
BLOCK = re.compile(r"^```.*?^```|^\$\$.*?\$\$|^#+ [^\n]*|\S.*?(?=\n\n|\n\$\$|\Z)", re.M | re.S)
ITEM = re.compile(r"^(?=(?:[-*]|\d+\.) )", re.M)
SENTENCE_GAP = re.compile(r"(?<=[.?])\s(?=[A-Z])")


@dataclass(eq=False)
class Piece:
    kind: str  # heading, prose, item, equation, table, code, result, notes or skip
    source: str
    cell: NotebookNode  # where it comes from

    @property
    def words(self) -> int:
        if self.kind not in ("prose", "item"):
            return 0
        return len(re.sub(r"\$[^$]*\$", "x", self.source).split())

    @property
    def height(self) -> int:
        """An estimate, since the lesson has not been run."""
        lines = self.source.count("\n") + 1
        printed = 2 * self.source.count("print(") + 5 * self.source.count("    print(")  # in a loop
        results = ("alt" in self.cell.metadata) + ("display.table" in self.source)
        seen = re.sub(r"\]\(.*?\)|\\[a-z]+|[${}*_^]", "", self.source)
        return GAP + {
            "heading": HEADING,
            "equation": EQUATION_ROW * (1 + self.source.count("\\\\")),
            "table": (TEXT_LINE + GAP) * lines,
            "code": CODE_LINE * (lines + printed),
            "result": RESULT * max(results, 1) + CODE_LINE * printed,
        }.get(self.kind, TEXT_LINE * math.ceil(len(seen) / LINE_LENGTH))


def arrange(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The same lesson, with a ``slide_type`` for every cell, and a last cell for the style."""
    pieces = [piece for cell in cells for piece in _cut(cell)]
    _choose(pieces)
    arranged: list[NotebookNode] = []
    heading, last = "", None
    for piece, place in zip(pieces, _places(pieces), strict=True):
        if piece.kind == "heading":
            heading = re.sub(r"[#$*`\\]", "", piece.source).strip()
        if last and last.cell.cell_type == piece.cell.cell_type == "markdown":
            hidden = place in ("notes", "skip") and place == last.kind
            if hidden or (place == "-" and last.cell is piece.cell):
                tight = last.kind == piece.kind == "item"
                arranged[-1].source += ("\n" if tight else "\n\n") + piece.source
                last = piece
                continue
        arranged.append(_cell(piece, place, heading))
        last = piece
    # Jupyter drops a style from Markdown, and nbconvert keeps it.
    style = f"<style>\n{STYLE.read_text(encoding='utf-8')}</style>"
    return [*arranged, new_markdown_cell(style, metadata={"slideshow": {"slide_type": "notes"}})]


def _cut(cell: NotebookNode) -> Iterator[Piece]:
    if cell.cell_type == "code":
        yield from _cut_code(cell)
        return
    kinds = {"#": "heading", "$$": "equation", "|": "table", "```": "table"}
    for block, following in pairwise([*BLOCK.findall(cell.source), ""]):
        if ITEM.match(block):
            yield from (Piece("item", item.rstrip(), cell) for item in ITEM.split(block)[1:])
            continue
        kind = next((kinds[start] for start in kinds if block.startswith(start)), "prose")
        piece = Piece(kind, block, cell)
        yield from _cut_introduction(piece) if following.startswith("$$") else [piece]


def _cut_introduction(whole: Piece) -> list[Piece]:
    """Of a long paragraph, only the last sentences go with the equation that it introduces."""
    for gap in SENTENCE_GAP.finditer(whole.source) if whole.words > SHORT else ():
        end = replace(whole, source=whole.source[gap.end() :])
        if end.words <= SHORT and end.source.count("$") % 2 == 0:
            return [replace(whole, source=whole.source[: gap.start()]), end]
    return [whole]


def _cut_code(cell: NotebookNode) -> Iterator[Piece]:
    """A figure or a table is shown without its code, but the work before it is worth a slide."""
    source = cell.source
    drawing = re.search(r"\b(display\.(?!use_style)|plt\.)|\.plot\b", source)
    if not drawing and "alt" not in cell.metadata:
        yield Piece("code", source, cell)
        return
    gaps = list(re.finditer(r"\n\n+(?=\w)", source[: drawing.start() + 1] if drawing else ""))
    work = source[: gaps[-1].start()] if gaps else ""
    if work.count("\n") > 1 and re.search(r"^(def|for|assert|class) ", work, re.M):
        yield Piece("code", work, cell)
        source = source[gaps[-1].end() :]
    yield Piece("result", source, cell)


def _choose(pieces: list[Piece]) -> None:
    """Turn what the class should not see into ``notes`` or ``skip``."""
    exercise = solution = False
    for number, piece in enumerate(pieces):
        if piece.kind == "heading":
            exercise, solution = piece.source.startswith("### Exercise "), False
        solution = solution or piece.source.startswith(("**Solution**", "# Your solution"))
        if solution or (piece.kind == "code" and _is_set_up(piece)):
            piece.kind = "skip"
        elif piece.kind == "prose" and not (exercise or _is_needed(pieces, number)):
            piece.kind = "notes"


def _is_set_up(code: Piece) -> bool:
    imports = re.search(r"^import (fclib|importlib)", code.source, re.M)
    return bool(imports) or "parameters" in code.cell.metadata.get("tags", ())


def _is_needed(pieces: list[Piece], number: int) -> bool:
    before, paragraph = pieces[number - 1], pieces[number]
    if before.kind in ("code", "result") and paragraph.words <= SHORT and _fit([before, paragraph]):
        return True
    goes_on = before.kind == "equation" and paragraph.source[0].islower()  # "where ..."
    introduces = len(_together(pieces[number:])) > 1
    return (before.kind == "heading" or goes_on or introduces) and _fit([paragraph])


def _together(pieces: list[Piece]) -> list[Piece]:
    """The first piece, and what belongs on its slide: an equation, a table or a list's items."""
    first, *rest = pieces
    if first.kind == "prose" and rest and rest[0].kind in ("equation", "table"):
        return pieces[:2]
    if first.kind == "item" or (first.kind == "prose" and first.source.endswith(":")):
        return [first, *takewhile(lambda piece: piece.kind == "item", rest)]
    return [first]


def _fit(pieces: list[Piece]) -> bool:
    return sum(p.height for p in pieces) <= SLIDE and sum(p.words for p in pieces) <= MOST_WORDS


def _places(pieces: list[Piece]) -> Iterator[str]:
    """Each piece's ``slide_type``. A slide ends at its notes, for reveal.js reads only one lot."""
    slide: list[Piece] = []
    for number, piece in enumerate(pieces):
        if piece.kind in ("notes", "skip"):
            slide = []
            yield piece.kind
            continue
        group = _together(pieces[number:])
        if piece.kind == "item" and not (_fit(group) and slide and slide[-1].kind != "item"):
            group = group[: 2 if len(group) == 2 else 1]  # a long list leaves no item alone
        bare = all(shown.kind == "heading" for shown in slide)
        joins = piece.kind not in ("heading", "code", "result") and _fit(slide + group)
        if slide and (bare or joins):
            slide.append(piece)
            yield "-"
        else:
            slide = [piece]
            yield "slide" if piece.kind == "heading" else "subslide"


def _cell(piece: Piece, place: str, heading: str) -> NotebookNode:
    metadata: dict[str, Any] = {"slideshow": {"slide_type": place}}
    if place == "subslide":  # a figure's description is a better title than its section's
        title = piece.cell.metadata.get("alt") if piece.kind == "result" else None
        metadata["slideshow"]["data"] = {"title": title or heading}
    if tags := [*piece.cell.metadata.get("tags", ()), *["result"] * (piece.kind == "result")]:
        metadata["tags"] = tags
    new = new_code_cell if piece.cell.cell_type == "code" else new_markdown_cell
    return new(piece.source, metadata=metadata)
