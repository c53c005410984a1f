"""The look of every figure."""

from collections.abc import Hashable, Iterable
from itertools import cycle

import matplotlib as mpl
import matplotlib.pyplot as plt

# Okabe and Ito's colours, then Paul Tol's: all stay distinct under colour blindness.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
    "#56B4E9", "#332288", "#999933", "#882255", "#555555",
)  # fmt: skip
MARKERS = "os^DvP<X>*"
INK, GREY = "#222222", "#8a8a8a"
WIDTH = 8.0


def use_style() -> None:
    """Give all later matplotlib figures the book's style.

    >>> with mpl.rc_context():
    ...     use_style()
    ...     print(mpl.rcParams["axes.grid"])
    True
    """
    _draw_once()
    mpl.rcParams.update(
        {
            "figure.figsize": (WIDTH, 3.3),
            "figure.dpi": 130,
            "figure.constrained_layout.use": True,
            "font.size": 10.5,
            "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.edgecolor": GREY,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.titlelocation": "left",
            "axes.titlesize": 11,
            "figure.labelsize": 10.5,
            "grid.color": "#ebebeb",
            "legend.frameon": False,
            "lines.linewidth": 1.4,
            "lines.markersize": 4,
        }
    )


def _draw_once() -> None:
    """After each cell, pyplot redraws its figures for a window, which a notebook does not have."""
    if "inline" in mpl.get_backend():
        plt.switch_backend(mpl.get_backend())  # or the first figure would, and bring the hook back
        plt.uninstall_repl_displayhook()


def palette(names: Iterable[Hashable]) -> dict[Hashable, str]:
    """A colour for each name, in order. Pass it to every figure, and a model keeps its colour.

    >>> palette(["AR", "SETAR"])
    {'AR': '#0072B2', 'SETAR': '#D55E00'}
    """
    return dict(zip(names, cycle(COLOURS)))
