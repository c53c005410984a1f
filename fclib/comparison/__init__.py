"""The whole contest on one series of the user's own."""

from fclib.comparison.contest import compare
from fclib.comparison.result import Comparison

__all__ = ["Comparison", "compare"]
