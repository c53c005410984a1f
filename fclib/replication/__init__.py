"""Ours beside theirs: the printed tables, the recorded replications, and verdicts on claims."""

from fclib.replication.claims import Claims, judge
from fclib.replication.layout import cells, closeness
from fclib.replication.resampling import resample_origins
from fclib.replication.scorecard import (
    calls,
    effect_plot,
    in_words,
    reconciliation_plot,
    verdict_map,
    verdict_table,
)
from fclib.replication.study import Study
from fclib.replication.variants import Step, Variant

__all__ = [
    "Claims",
    "Step",
    "Study",
    "Variant",
    "calls",
    "cells",
    "closeness",
    "effect_plot",
    "in_words",
    "judge",
    "reconciliation_plot",
    "resample_origins",
    "verdict_map",
    "verdict_table",
]
