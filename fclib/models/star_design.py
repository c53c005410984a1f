"""The regressors of a smooth-transition model, and which of them move with what."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from fclib.models.common.series import seasons
from fclib.numerics.regression import lagged
from fclib.numerics.smooth_transition import ABOVE, ALWAYS, BELOW, Problem


class Structure(NamedTuple):
    seasons: int
    difference: int
    span: int
    cycle: bool
    changing: str | None

    def layout(self, lags: int) -> np.ndarray:
        """Columns in the order constant, seasons, lags, so that a lower order is a leading part."""
        rows: list[tuple[int, int, int]] = []
        for variable in range(self.seasons + lags):
            seasonal, lag = 0 < variable < self.seasons, variable >= self.seasons
            with_cycle = self.cycle and (not seasonal or self.changing == "all")
            with_time = self.changing == "all" or (self.changing == "seasons" and not lag)
            cycle, time = (
                [BELOW, ABOVE] if moves else [ALWAYS] for moves in (with_cycle, with_time)
            )
            rows += product([variable], cycle, time)
        return np.array(rows)

    def parameters(self, lags: int) -> int:
        return len(self.layout(lags)) + 2 * self.cycle + 2 * bool(self.changing)


class Design:
    """One sample's variables, in units of the root mean square of its differences."""

    def __init__(self, history: pd.Series, structure: Structure, lags: int, lost: int) -> None:
        self.history, self.structure, self.lost = history, structure, lost
        y, difference = history.to_numpy(), structure.difference
        changes = y[difference:] - y[:-difference]
        self.unit = float(np.sqrt(np.mean(changes**2)))
        if not self.unit:
            raise np.linalg.LinAlgError("the seasonal differences are all zero")
        past, self.target = lagged(changes / self.unit, lags, lost - difference)
        season = seasons(history.index)[lost:]
        self.last_season = season[-1]
        self.base = np.ascontiguousarray(np.c_[self.deterministic(season), past[:, 1:]].T)

    def deterministic(self, season: np.ndarray) -> np.ndarray:
        """The constant, and seasonal dummies less the last one."""
        dummies = np.eye(self.structure.seasons)[season % self.structure.seasons]
        return np.c_[np.ones(len(season)), dummies[:, :-1] - dummies[:, -1:]]

    def switch(self, delay: int) -> np.ndarray:
        """The transition variable of the cycle."""
        rows, y = np.arange(self.lost, len(self.history)) - delay, self.history.to_numpy()
        growth = y[rows] - y[rows - self.structure.span]
        if np.ptp(growth) <= 1e-9 * self.unit:
            raise np.linalg.LinAlgError("no transition has observations on both sides")
        return growth

    def _switches(self, delay: int) -> np.ndarray:
        time = np.arange(self.lost, len(self.history), dtype=float)
        return np.array([self.switch(delay) if self.structure.cycle else time, time])

    def switch_scales(self, delay: int) -> list[tuple[float, float]]:
        """The mean and standard deviation of each transition variable."""
        return [(switch.mean(), switch.std()) for switch in self._switches(delay)]

    def problem(self, layout: np.ndarray, delay: int) -> Problem:
        centre, scale = np.transpose(self.switch_scales(delay))[..., None]
        return Problem(self.base, layout, self.target, (self._switches(delay) - centre) / scale)

    def named(self, layout: np.ndarray, coefficients: np.ndarray) -> dict[str, float]:
        """The coefficients in the units of the series, under names such as ``lag1_low_early``."""
        params = {}
        for (variable, cycle, time), value in zip(layout, coefficients, strict=True):
            lag = variable + 1 - self.structure.seasons
            name = f"lag{lag}" if lag > 0 else f"season{variable}" if variable else "const"
            name += ("", "_low", "_high")[cycle] + ("", "_early", "_late")[time]
            params[name] = value if lag > 0 else value * self.unit
        return params
