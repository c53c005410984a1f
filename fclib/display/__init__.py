"""Tables and figures in one style. They take pandas objects, and know nothing of models."""

from fclib.display.diagnostics import (
    agreement,
    correlogram,
    heatmap,
    pit_counts,
    pit_histograms,
    timeline,
)
from fclib.display.figures import band, dots, fan_chart, lines, panels, shade
from fclib.display.paired import paired_heatmaps, paired_lines
from fclib.display.residuals import residual_checks
from fclib.display.style import palette, use_style
from fclib.display.tables import table, text

__all__ = [
    "agreement",
    "band",
    "correlogram",
    "dots",
    "fan_chart",
    "heatmap",
    "lines",
    "paired_heatmaps",
    "paired_lines",
    "palette",
    "panels",
    "pit_counts",
    "pit_histograms",
    "residual_checks",
    "shade",
    "table",
    "text",
    "timeline",
    "use_style",
]
