"""Ours beside theirs: the printed tables, the recorded replications, and verdicts on claims."""

from fclib.replication.claims import judge, verdict_table
from fclib.replication.layout import cells
from fclib.replication.study import Study
from fclib.replication.variants import Variant

__all__ = ["Study", "Variant", "cells", "judge", "verdict_table"]
