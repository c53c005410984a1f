"""The smooth-transition autoregressions, as one estimator."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from fclib.arguments import check_between, check_count, check_option
from fclib.models.common.base import Fit, LaggedModel, dated
from fclib.models.common.forecast import Forecast
from fclib.models.common.series import periods_per_year, seasonal_period
from fclib.models.common.specification import (
    Candidate,
    affordable,
    choose,
    linearity,
    observations_for,
)
from fclib.models.star_design import Design, Structure
from fclib.models.star_errors import standard_errors
from fclib.numerics import smooth_transition as transition
from fclib.numerics.regression import Regression
from fclib.numerics.smooth_transition import ABOVE, ALWAYS


@dataclass(frozen=True)
class STAR(LaggedModel):
    r"""An autoregression whose coefficients move smoothly with the cycle, with time, or with both.

    A coefficient that moves is :math:`b_1 (1 - G) + b_2 G`, where

    .. math:: G(s; \gamma, c) = 1 / (1 + \exp(-\gamma (s - c) / \operatorname{sd}(s))).

    For the cycle :math:`s` is past growth, :math:`y_{t-d} - y_{t-d-k}`, and the sides are ``low``
    and ``high`` (Teräsvirta, 1994). For time it is :math:`t`, counted from 0, and they are
    ``early`` and ``late`` (Lundbergh, Teräsvirta and van Dijk, 2003). Seasonal coefficients are
    deviations from the constant, and the last season's is minus the sum of the others.

    Given :math:`\gamma` and :math:`c` the model is linear. They are found on a grid and then by a
    local search, with :math:`\gamma` from 1 to 1000. Forecasts resample the residuals.

    Parameters
    ----------
    lags, max_lags
        As in :class:`SeasonalAR`, with the LM test in its form for nonlinear models.
    seasonality
        As in :class:`SeasonalAR`, or ``"none"`` for adjusted data.
    cycle
        Whether the constant and the lags' coefficients move with the cycle.
    changing
        What moves with time: nothing, the constant and the ``"seasons"``, or ``"all"``. With
        ``"all"`` the seasons move with the cycle too, which makes four complete regimes.
    delay, max_delay
        Fix :math:`d`, or take the one from 1 up with the least p-value in Luukkonen, Saikkonen and
        Teräsvirta's (1988) test of linearity. With neither, the largest is a year.
    span
        :math:`k`; by default a year.
    trim
        The least share of the observations on each side of a location.
        ``choices["edge_transitions"]`` counts the locations that end at this limit.

    Examples
    --------
    >>> from fclib import data
    >>> y = 100 * np.log(data.load("us_unadjusted_quarterly")["USA"])
    >>> list(STAR(1, seasonality="fixed").fit(y).regimes)
    ['high']
    """

    _: KW_ONLY
    seasonality: Literal["none", "fixed", "unit_root"] = "none"
    cycle: bool = True
    changing: Literal["seasons", "all"] | None = None
    delay: int | None = None
    max_delay: int | None = None
    span: int | None = None
    trim: float = 0.15

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("seasonality", self.seasonality, ("none", "fixed", "unit_root"))
        check_option("changing", self.changing, (None, "seasons", "all"))
        check_between("trim", self.trim, 0, 0.5)
        for name in ("delay", "max_delay", "span"):
            check_count(name, getattr(self, name), 1, optional=True)
        if self.delay is not None and self.max_delay is not None:
            raise ValueError("Give delay to fix it or max_delay to select it, not both.")
        if self.changing == "seasons" and self.seasonality != "fixed":
            raise ValueError('changing="seasons" needs seasonality="fixed".')
        if not self.cycle and not self.changing:
            raise ValueError("Nothing moves. Set cycle or changing, or use AR or SeasonalAR.")

    def _structure(self, index: pd.Index) -> Structure:
        year = periods_per_year(index) if self.seasonality == "none" else seasonal_period(index)
        return Structure(
            seasons=year if self.seasonality == "fixed" else 1,
            difference=year if self.seasonality == "unit_root" else 1,
            span=self.span or year,
            cycle=self.cycle,
            changing=self.changing,
        )

    def _delays(self, index: pd.Index) -> range:
        return range(self.delay or 1, (self.delay or self.max_delay or periods_per_year(index)) + 1)

    def _presample(self, index: pd.Index) -> int:
        """The observations that serve only as lags."""
        structure = self._structure(index)
        switch = self._delays(index)[-1] + structure.span if self.cycle else 0
        return max(structure.difference + self._orders(index)[-1], switch)

    def _shortest(self, index: pd.Index) -> int:
        parameters = self._structure(index).parameters(self._orders(index)[0])
        return self._presample(index) + observations_for(parameters)

    def _fit(self, history: pd.Series, rng: np.random.Generator) -> Fit:
        structure = self._structure(history.index)
        design = Design(
            history, structure, self._orders(history.index)[-1], self._presample(history.index)
        )
        delay, test = self._choose_delay(design, structure) if self.cycle else (1, {})
        search, chosen, choices = self._specify(design, structure, delay)
        data, shapes, coefficients, converged = chosen.estimate
        residuals = dated(design.unit * chosen.residuals, history)
        ols = Regression(coefficients, residuals.to_numpy())

        params = design.named(data.layout, coefficients)
        regimes = {}
        for i, (name, side) in enumerate((("", "high"), ("time_", "late"))):
            if search.free[2 * i]:
                centre, scale = design.switch_scales(delay)[i]
                params[f"{name}slope"] = np.exp(shapes[2 * i])
                params[f"{name}location"] = centre + scale * shapes[2 * i + 1]
                regimes[side] = transition.side_weights(
                    data.switches[i], *shapes[2 * i : 2 * i + 2]
                )[ABOVE]
        return STARFit(
            model=self,
            history=history,
            params=pd.Series(params | {"sigma": ols.sigma}),
            loglik=ols.loglik,
            residuals=residuals,
            choices=choices | test | {"edge_transitions": int(search.edges(shapes))},
            converged=converged,
            regimes=pd.DataFrame(regimes, residuals.index),
            _errors=partial(standard_errors, design, delay, data, shapes, search.bounds),
            _design=design,
            _delay=delay,
            _layout=data.layout,
            _coefficients=coefficients,
            _shapes=shapes,
        )

    def _specify(
        self, design: Design, structure: Structure, delay: int
    ) -> tuple[transition.Search, Candidate, dict[str, Any]]:
        index = design.history.index
        orders = affordable(self._orders(index), structure.parameters, len(design.target))
        search = transition.Search(design.problem(structure.layout(orders[-1]), delay), self.trim)

        def estimate(lags: int) -> Candidate:
            columns = len(structure.layout(lags))
            data, shapes, converged = search.refine(columns)
            _, coefficients, residuals, gradient = transition.solve(data, shapes)
            used = gradient[np.r_[np.ones(columns, dtype=bool), search.free]].T
            loglik = Regression(coefficients, residuals).loglik
            result = (data, shapes, coefficients, converged)
            return Candidate(
                lags, loglik, structure.parameters(lags), residuals, lambda: used, result
            )

        return search, *choose(estimate, orders, index)

    def _choose_delay(self, design: Design, structure: Structure) -> tuple[int, dict[str, Any]]:
        """Test the model without the cycle against each delay."""
        changing = "seasons" if self.changing == "seasons" else None
        linear = structure._replace(cycle=False, changing=changing)
        _, null, _ = self._specify(design, linear, 1)
        gradient, layout = null.gradient(), linear.layout(null.lags)
        seasonal = (layout[:, 0] > 0) & (layout[:, 0] < structure.seasons)
        switching = gradient[:, np.flatnonzero(~seasonal | (self.changing == "all"))]
        tests = {
            delay: linearity(null.residuals, gradient, switching, design.switch(delay))
            for delay in self._delays(design.history.index)
        }
        delay = min(tests, key=lambda d: (tests[d].pvalue, -tests[d].statistic))  # p may underflow
        return delay, {"delay": delay, "linearity_pvalue": tests[delay].pvalue}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class STARFit(Fit):
    _design: Design
    _delay: int
    _layout: np.ndarray
    _coefficients: np.ndarray
    _shapes: np.ndarray

    def _forecast(self, horizon: int, paths: int, rng: np.random.Generator) -> Forecast:
        design, delay = self._design, self._delay
        structure, known = design.structure, design.lost
        (centre, scale), (middle, spread) = design.switch_scales(delay)
        steps = np.arange(horizon)
        time = transition.side_weights(
            (len(self.history) + steps - middle) / spread, *self._shapes[2:]
        )
        deterministic = design.deterministic(design.last_season + 1 + steps)

        y = np.empty((known + horizon, paths))
        y[:known] = self.history.to_numpy()[-known:, None]
        y[known:] = rng.choice(self.residuals.to_numpy(), (horizon, paths))
        with np.errstate(over="ignore", invalid="ignore"):  # explosive paths are dropped below
            for step, t in enumerate(known + steps):
                by_side = np.zeros((3, paths))
                for (variable, cycle_side, time_side), b in zip(
                    self._layout, self._coefficients, strict=True
                ):
                    lag = variable + 1 - structure.seasons
                    if lag > 0:
                        x = y[t - lag] - y[t - lag - structure.difference]
                    else:
                        x = design.unit * deterministic[step, variable]
                    by_side[cycle_side] += b * time[time_side, step] * x
                if structure.cycle:
                    switch = (y[t - delay] - y[t - delay - structure.span] - centre) / scale
                    by_side[ALWAYS] = (
                        by_side * transition.side_weights(switch, *self._shapes[:2])
                    ).sum(axis=0)
                y[t] += y[t - structure.difference] + by_side[ALWAYS]
        return self._simulated(y[known:])
