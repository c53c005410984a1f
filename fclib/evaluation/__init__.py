"""Measures and tests of point, interval and density forecasts: arrays in, results out."""

from fclib.evaluation.batches import every_pair, every_subgroup
from fclib.evaluation.chains import effective_sample_size, r_hat
from fclib.evaluation.confidence_set import model_confidence_set
from fclib.evaluation.cycles import recessions, turning_points
from fclib.evaluation.density import (
    density_tests,
    doornik_hansen,
    kolmogorov_smirnov,
    ljung_box,
    normal_scores,
)
from fclib.evaluation.efficiency import EfficiencyTest, mincer_zarnowitz
from fclib.evaluation.encompassing import clark_west, encompassing, multiple_encompassing
from fclib.evaluation.instability import FluctuationTest, fluctuation
from fclib.evaluation.interval import IntervalTests, christoffersen, wallis
from fclib.evaluation.point import bias, diebold_mariano, mae, ranks, rmse
from fclib.evaluation.result import TestResult
from fclib.evaluation.scores import (
    crps,
    log_score,
    log_score_from_quantiles,
    mixture_log_score,
    pit,
)
from fclib.evaluation.subgroups import bonferroni, subgroups
from fclib.evaluation.weights import inverse_mse_weights, optimal_weights

__all__ = [
    "EfficiencyTest",
    "FluctuationTest",
    "IntervalTests",
    "TestResult",
    "bias",
    "bonferroni",
    "christoffersen",
    "clark_west",
    "crps",
    "density_tests",
    "diebold_mariano",
    "doornik_hansen",
    "effective_sample_size",
    "encompassing",
    "every_pair",
    "every_subgroup",
    "fluctuation",
    "inverse_mse_weights",
    "kolmogorov_smirnov",
    "ljung_box",
    "log_score",
    "log_score_from_quantiles",
    "mae",
    "mincer_zarnowitz",
    "mixture_log_score",
    "model_confidence_set",
    "multiple_encompassing",
    "normal_scores",
    "optimal_weights",
    "pit",
    "r_hat",
    "ranks",
    "recessions",
    "rmse",
    "subgroups",
    "turning_points",
    "wallis",
]
