"""Other runs of a study's notebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Variant:
    """A departure from a study's main run, for :meth:`Study.design`.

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
