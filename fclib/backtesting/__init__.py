"""The recursive experiment: fit, forecast and score, from one origin after another."""

from fclib.backtesting.engine import backtest
from fclib.backtesting.origin import forecast_ahead
from fclib.backtesting.result import Backtest

__all__ = ["Backtest", "backtest", "forecast_ahead"]
