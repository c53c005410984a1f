"""Ours beside theirs: the printed tables, the recorded replications, and verdicts on claims."""

from fclib.replication.claims import judge, verdict_table
from fclib.replication.study import Study

__all__ = ["Study", "judge", "verdict_table"]
