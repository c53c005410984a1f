"""From a claim's conditions to its verdict."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Tables = Callable[[int | str], pd.DataFrame]
Rule = Callable[[Tables], Iterable[ArrayLike]]
KINDS = ("replication", "stand-in", "extension")


@dataclass(frozen=True)
class Claim:
    """What :meth:`Study.claim` is told."""

    rule: Rule
    plain: str
    kind: str
    afterwards: str
    resample: bool

    @property
    def words(self) -> str:
        note = f" {self.afterwards} after the result was known." if self.afterwards else ""
        return " ".join((inspect.getdoc(self.rule) or "").split()) + note

    def kind_on(self, other_data: bool) -> str:
        return "stand-in" if other_data and self.kind == "replication" else self.kind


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
