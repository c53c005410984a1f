"""From a claim's conditions to its verdict."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike


def flatten(conditions: Iterable[ArrayLike]) -> np.ndarray:
    parts = [np.ravel(np.asarray(part, dtype=bool)) for part in conditions]
    return np.concatenate(parts) if parts else np.array([], dtype=bool)


def verdict(*conditions: ArrayLike) -> str:
    """``holds`` if all conditions are true, ``partly`` if half or more, else ``does not hold``.

    An array or a table counts as a condition a cell. Without any, the verdict is ``no data``.

    >>> verdict([True, True], False)
    'partly'
    """
    met = flatten(conditions)
    if not len(met):
        return "no data"
    if met.all():
        return "holds"
    return "partly" if met.mean() >= 0.5 else "does not hold"
