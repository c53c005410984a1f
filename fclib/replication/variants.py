"""Other runs of a study's notebook, and the steps that reconcile it with the print."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Variant:
    """A departure from a study's main run: a named set of its notebook's settings.

    Attributes
    ----------
    what
        What changes, in words.
    why
        The reason to try it.
    chosen
        When it was chosen: which results had been seen by then?
    changes
        The settings that replace those of the main run.
    other_data
        Whether it leaves the paper's series or years, so that its verdicts replicate nothing.

    Examples
    --------
    >>> Variant(what="Start later", why="A break", chosen="after", changes={"start": 1968}).changes
    {'start': 1968}
    """

    what: str
    why: str
    chosen: str
    changes: Mapping[str, Any]
    other_data: bool = False


@dataclass(frozen=True, kw_only=True)
class Step:
    """One step from the paper as described to the paper as evidently done.

    Attributes
    ----------
    what
        What changes, in a few words.
    why
        The reason for it, in the paper or in the data.
    variant
        The recording that has this change and all the earlier ones, or ``"main"``. By default it
        is that of the step before.
    correct
        A slip to undo in the print, from this step on: it takes a table's number and rows, and
        returns the rows.

    Examples
    --------
    >>> Step(what="The UK from 1968", why="It is smoothed before", variant="uk_from_1968").variant
    'uk_from_1968'
    """

    what: str
    why: str
    variant: str | None = None
    correct: Callable[[int, pd.DataFrame], pd.DataFrame] | None = None
