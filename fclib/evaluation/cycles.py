"""Date business cycles from the (log) level of a seasonally adjusted series."""

from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fclib.arguments import check_count, vector


def turning_points(
    y: ArrayLike, *, window: int = 2, min_phase: int = 2, min_cycle: int = 5
) -> pd.Series:
    """Harding and Pagan's (2002) peaks and troughs: ``"peak"`` or ``"trough"``, by period.

    A peak is the highest value within ``window`` periods on both sides, and a trough the lowest.
    Peaks and troughs alternate. A phase, from one to the next, lasts at least ``min_phase``
    periods, and a full cycle ``min_cycle``. Where two turns of a kind conflict, the more extreme
    stays. A first or last turn goes if that end of the series is more extreme than it. The defaults
    are for quarters; 5, 5 and 15 are usual for months.

    >>> turning_points([0, 1, 2, 1, 0, -1, 0, 1]).to_dict()
    {2: 'peak', 5: 'trough'}
    """
    for name, length in {"window": window, "min_phase": min_phase, "min_cycle": min_cycle}.items():
        check_count(name, length, 1)
    values = vector(y, "y", 2 * window + 1)
    turns = []  # a position, with 1 for a peak and -1 for a trough
    for t in range(window, len(values) - window):
        around = values[t - window : t + window + 1]
        turns += [(t, sign) for sign in (1, -1) if np.argmax(sign * around) == window]
    while (fault := _first_fault(values, turns, min_phase, min_cycle)) is not None:
        turns.remove(fault)
    index = y.index if isinstance(y, pd.Series) else pd.RangeIndex(len(values))
    kinds = ["peak" if sign > 0 else "trough" for _, sign in turns]
    return pd.Series(kinds, index[[t for t, _ in turns]], dtype=str)


def recessions(
    y: ArrayLike, *, window: int = 2, min_phase: int = 2, min_cycle: int = 5
) -> pd.Series:
    """Whether each period is in recession: after a peak of :func:`turning_points`, up to a trough.

    >>> recessions([0, 1, 2, 1, 0, -1, 0, 1]).astype(int).tolist()
    [0, 0, 0, 1, 1, 1, 0, 0]
    """
    series = pd.Series(y)
    turns = turning_points(series, window=window, min_phase=min_phase, min_cycle=min_cycle)
    if turns.empty:
        return pd.Series(series.iloc[-1] < series.iloc[0], series.index)
    last_turn = turns.reindex(series.index).ffill().shift()
    return last_turn.fillna("peak" if turns.iloc[0] == "trough" else "trough") == "peak"


def _first_fault(
    values: np.ndarray, turns: list[tuple[int, int]], min_phase: int, min_cycle: int
) -> tuple[int, int] | None:
    """The next turn to remove, if any breaks a rule."""

    def height(turn: tuple[int, int]) -> float:
        return turn[1] * values[turn[0]]

    for first, second in pairwise(turns):
        if first[1] == second[1]:
            return min(second, first, key=height)
    for first, second in pairwise(turns):
        backwards = height(first) + height(second) <= 0  # a trough no lower than its peak
        if backwards or second[0] - first[0] < min_phase:
            return second
    for first, second in zip(turns, turns[2:], strict=False):
        if second[0] - first[0] < min_cycle:
            return min(second, first, key=height)
    for turn, end in zip(turns[:1] + turns[-1:], (0, -1), strict=False):
        if height(turn) < height((end, turn[1])):
            return turn
    return None
