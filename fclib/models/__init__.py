"""Forecasting models. Each takes the (log) level of a series and forecasts the level."""

from fclib.models.ar import AR
from fclib.models.base import Fit, Model
from fclib.models.breaks import BreakAR
from fclib.models.forecast import Forecast, NormalForecast
from fclib.models.inputs import FitError
from fclib.models.local_trend import LocalLinearTrend
from fclib.models.markov import MarkovAR
from fclib.models.random_walk import RandomWalk
from fclib.models.setar import SETAR
from fclib.models.trend import TrendAR

__all__ = [
    "AR",
    "SETAR",
    "BreakAR",
    "Fit",
    "FitError",
    "Forecast",
    "LocalLinearTrend",
    "MarkovAR",
    "Model",
    "NormalForecast",
    "RandomWalk",
    "TrendAR",
]
