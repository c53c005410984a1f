import ast
from itertools import count

import jupytext
import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell

import fclib.source
from fclib.publishing import handout
from fclib.teaching import slides

LESSONS = [name for name in fclib.source.notebooks() if name.startswith("course/")]
LONG = "Word " * 95 + "end."
LESSON = f"""# %% [markdown]
# # 1. Title
#
# The question.

# %%
import fclib

# %% [markdown]
# (label)=
# ## On $x$
#
# The point.
#
# An aside.
#
# So that
#
# $$ x = 1 , $$ (one)
#
# where x is one.
#
# Another aside.

# %% alt="A line"
def line():
    x = 1
    return [x, 2]


_ = display.lines(line())

# %% [markdown]
# It rises, as {{eq}}`one` says.
#
# A third aside.

# %%
print(1)

# %% [markdown]
# {LONG}
#
# ```{{exercise}}
# :label: task
# Do it.
# ```
#
# ```{{solution-start}} task
# ```

# %%
secret = 1

# %% [markdown]
# Because.
#
# ```{{solution-end}}
# ```
"""


def place(cell):
    return cell.metadata.slideshow.slide_type


def convert(text, solutions=True, lesson=True):
    return handout.convert(jupytext.reads(text, "py:percent"), solutions, count(1), lesson)


def deck(cells):
    """The cells of each slide, with its notes."""
    found = []
    for cell in cells[:-1]:
        if place(cell) in ("slide", "subslide"):
            found.append([])
        if place(cell) != "skip":
            found[-1].append(cell)
    return found


def test_the_rule():
    cells = convert(LESSON).cells
    assert [(place(cell), cell.source) for cell in cells[:-1]] == [
        ("slide", "# 1. Title\n\nThe question."),
        ("skip", "import fclib"),
        ("slide", "## On $x$\n\nThe point."),
        ("notes", "An aside."),
        ("subslide", "So that\n\n$$ x = 1 , \\tag{1} $$\n\nwhere x is one."),
        ("notes", "Another aside."),
        ("subslide", "def line():\n    x = 1\n    return [x, 2]"),
        ("subslide", "_ = display.lines(line())"),
        ("-", "It rises, as (1) says."),
        ("notes", "A third aside."),
        ("subslide", "print(1)"),
        ("notes", LONG),
        ("slide", "### Exercise 1\n\nDo it."),
        ("skip", "**Solution**"),
        ("skip", "secret = 1"),
        ("skip", "Because."),
    ]
    assert [cell.metadata.slideshow.data.title for cell in cells[6:8]] == ["On x", "A line"]
    assert [cell.metadata.get("tags") for cell in cells[6:8]] == [None, ["result"]]
    assert place(convert(LESSON, solutions=False).cells[-2]) == "skip"


@given(st.lists(st.integers(1, 60), min_size=1, max_size=12))
def test_a_list_is_spread_over_slides_and_loses_nothing(lengths):
    items = [f"- {'so ' * length}on" for length in lengths]
    pages = deck(slides.arrange([new_markdown_cell("## Mistakes\n\n" + "\n".join(items))]))
    texts = [cell.source.removeprefix("## Mistakes\n\n") for (cell,) in pages]
    assert "\n".join(texts) == "\n".join(items)
    assert max(len(text.split()) for text in texts) <= slides.MOST_WORDS


def test_only_the_end_of_a_long_introduction_goes_with_its_equation():
    cells = slides.arrange([new_markdown_cell(f"## A\n\nB.\n\n{LONG} So. Hence:\n\n$$ x $$")])
    assert [(place(cell), cell.source) for cell in cells[1:-1]] == [
        ("notes", LONG),
        ("subslide", "So. Hence:\n\n$$ x $$"),
    ]


def test_code_is_cut_only_between_whole_statements():
    source = "for n in (1, 2):\n    x = n\n\n    display.lines(x)"
    assert slides.arrange([new_code_cell(source)])[0].source == source


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_is_whole_and_its_deck_shows_what_matters(name):
    source = jupytext.read(fclib.source.notebooks()[name])
    plain, cells = (handout.convert(source, True, count(1), s).cells for s in (False, True))

    def words(cells):
        return " ".join(c.source for c in cells if c.cell_type == "markdown").split()

    def statements(cells):
        code = (cell.source for cell in cells if cell.cell_type == "code")
        return [ast.dump(statement) for text in code for statement in ast.parse(text).body]

    assert words(cells[:-1]) == words(plain) and statements(cells) == statements(plain)
    for cell in cells[:-1]:
        if place(cell) == "notes":
            assert "$$" not in cell.source and not cell.source.startswith("#")
    lecture = source.cells[
        : next(n for n, c in enumerate(source.cells) if "{exercise}" in c.source)
    ]
    titles = {page[0].metadata.slideshow.get("data", {}).get("title") for page in deck(cells)}
    assert titles >= {cell.metadata["alt"] for cell in lecture if "alt" in cell.metadata}
    for page in deck(cells):
        assert "notes" not in map(place, page[:-1])
        assert not any("**Solution**" in cell.source for cell in page)


@pytest.mark.teach
def test_nbconvert_makes_the_deck():
    from bs4 import BeautifulSoup
    from nbconvert import SlidesExporter

    notebook = nbformat.reads(nbformat.writes(convert(LESSON)), 4)
    page = BeautifulSoup(SlidesExporter().from_notebook_node(notebook)[0], "html.parser")
    assert len(page.select("section > section")) == 7
    assert page.select('section[data-title="A line"] .celltag_result')
    assert ".celltag_result" in page.select_one(".slides style").string
    assert "secret" not in page.select_one(".slides").text
