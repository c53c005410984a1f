"""Measures and tests of point, interval and density forecasts: arrays in, results out."""

from fclib.evaluation.density import doornik_hansen, kolmogorov_smirnov, ljung_box, normal_scores
from fclib.evaluation.encompassing import encompassing, multiple_encompassing
from fclib.evaluation.interval import IntervalTests, christoffersen, wallis
from fclib.evaluation.point import bias, diebold_mariano, mae, ranks, rmse
from fclib.evaluation.result import TestResult
from fclib.evaluation.scores import crps, log_score, pit
from fclib.evaluation.subgroups import bonferroni, subgroups

__all__ = [
    "IntervalTests",
    "TestResult",
    "bias",
    "bonferroni",
    "christoffersen",
    "crps",
    "diebold_mariano",
    "doornik_hansen",
    "encompassing",
    "kolmogorov_smirnov",
    "ljung_box",
    "log_score",
    "mae",
    "multiple_encompassing",
    "normal_scores",
    "pit",
    "ranks",
    "rmse",
    "subgroups",
    "wallis",
]
