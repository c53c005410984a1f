"""Tables and figures in one style. They take pandas objects, and know nothing of models."""

from fclib.display.diagnostics import agreement, heatmap, pit_histograms, timeline
from fclib.display.figures import band, dots, fan_chart, lines, panels, shade
from fclib.display.style import palette, use_style
from fclib.display.tables import table, text

__all__ = [
    "agreement",
    "band",
    "dots",
    "fan_chart",
    "heatmap",
    "lines",
    "palette",
    "panels",
    "pit_histograms",
    "shade",
    "table",
    "text",
    "timeline",
    "use_style",
]
