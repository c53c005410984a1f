"""Count draws into bins of equal width, and find those of some bins."""

import numpy as np

from fclib.numerics.compile import in_place


@in_place
def count(draws: np.ndarray, low: float, width: float, bins: np.ndarray, table: np.ndarray) -> None:
    """Fill each draw's bin, and add each bin's count and sum to its row. The ends are open."""
    scale, last = 1 / width, len(table) - 1.0
    for i in range(len(draws)):
        place = (draws[i] - low) * scale
        place = place if place > 0.0 else 0.0
        bins[i] = np.int32(place if place < last else last)
    for i in range(len(draws)):
        row, draw = bins[i], draws[i]
        table[row, 0] += 1.0
        table[row, 1] += draw


@in_place
def find(bins: np.ndarray, wanted: np.ndarray, places: np.ndarray) -> None:
    """Fill the places of the draws in the wanted bins. ``places`` needs one entry to spare."""
    found = np.uint64(0)
    for i in range(len(bins)):
        places[found] = i  # writing every time is quicker than deciding whether to
        found += np.uint64(wanted[bins[i]])
