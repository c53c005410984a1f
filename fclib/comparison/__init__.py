"""The whole contest on one series of the user's own, or on many."""

from fclib.comparison.contest import compare
from fclib.comparison.league import Comparisons
from fclib.comparison.many import compare_all
from fclib.comparison.result import Comparison

__all__ = ["Comparison", "Comparisons", "compare", "compare_all"]
