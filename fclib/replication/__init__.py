"""Ours beside theirs: the printed tables, the recorded replications, and verdicts on claims."""

from fclib.replication.claims import judge
from fclib.replication.layout import cells, closeness
from fclib.replication.scorecard import calls, verdict_map, verdict_table
from fclib.replication.study import Study
from fclib.replication.support import resample_origins
from fclib.replication.variants import Variant

__all__ = [
    "Study",
    "Variant",
    "calls",
    "cells",
    "closeness",
    "judge",
    "resample_origins",
    "verdict_map",
    "verdict_table",
]
