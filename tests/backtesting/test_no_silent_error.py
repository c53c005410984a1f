"""State, periods, bad windows, types and sizes: each gives the right answer or a message."""

import datetime
import threading
import warnings
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fclib
from fclib import evaluation, models
from fclib.backtesting import engine
from fclib.cli import main
from fclib.reading.naming import position

WALK = 100 + np.random.default_rng(0).normal(0.2, 1, 120).cumsum()
MONTHS = pd.Series(WALK, pd.period_range("2000-01", periods=120, freq="M"), name="y")


def run(y, model, first_origin="2004-12", **options):
    entrants = model if isinstance(model, dict) else {"m": model}
    options = {"paths": 20, "progress": False} | options
    return fclib.backtest(y, entrants, first_origin=first_origin, **options)


class Forgetful:
    """It forecasts the mean of the last values that it has seen, which should be just one."""

    def fit(self, y, rng):
        self.y, self.level = y, np.mean(self.remember(y.iloc[-1]))
        return self

    def remember(self, value):
        return [value]

    def forecast(self, horizon, paths, rng):
        return models.Forecast(self.y, self.level + rng.normal(size=(paths, horizon)))


class OnSelf(Forgetful):
    def __init__(self):
        self.nested = {"seen": []}

    def remember(self, value):
        self.nested["seen"].append(value)
        return self.nested["seen"]


class WithALock(OnSelf):
    def __init__(self):
        self.nested, self.library = {"seen": [], "lock": threading.Lock()}, np


class InItsClass(Forgetful):
    seen = []  # noqa: RUF012

    def remember(self, value):
        self.seen.append(value)
        return self.seen


class Inherited(InItsClass):
    pass


class SetOnTheClass(Forgetful):
    def remember(self, value):
        SetOnTheClass.seen = [*getattr(SetOnTheClass, "seen", ()), value]
        return self.seen


class InAnotherClass(Forgetful):
    def remember(self, value):
        return InItsClass().remember(value)


class InSlots:
    __slots__ = ("level", "lock", "seen", "y")
    fit, forecast = Forgetful.fit, Forgetful.forecast

    def __init__(self):
        self.seen, self.lock = [], threading.Lock()

    def remember(self, value):
        self.seen.append(value)
        return self.seen


class DeepInASlot:
    __slots__ = ("helpers", "level", "y")
    fit, forecast = Forgetful.fit, Forgetful.forecast

    def __init__(self, helper):
        self.helpers = [*range(200), {helper}]

    def remember(self, value):
        return next(iter(self.helpers[-1])).remember(value)


class InItsOwnFunctions(Forgetful):
    def __init__(self):
        seen = []
        self.add, self.recall = seen.append, lambda: seen
        self.remember = lambda value: self.add(value) or self.recall()


class Unwilling(OnSelf):
    def __deepcopy__(self, memo):
        return self


class Batched(OnSelf):
    def fit_many(self, series, rngs):
        return [self.fit(y, rng) for y, rng in zip(series, rngs, strict=True)]


class Vandal(Forgetful):
    def fit(self, y, rng):
        super().fit(y.copy(), rng)
        y.iloc[:] = 0
        return self


@dataclass
class WithAnArray(Forgetful):
    weights: np.ndarray = field(default_factory=lambda: np.ones(3))


STATEFUL = [
    *(OnSelf, WithALock, InItsClass, Inherited, SetOnTheClass, InAnotherClass),
    *(InSlots, InItsOwnFunctions, Unwilling, Batched, Vandal, WithAnArray),
    lambda: DeepInASlot(InItsClass()),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", STATEFUL)
def test_no_state_passes_between_fits(kind):
    def entrants(make):
        model = make()
        return {"a": model, "b": model, "pool": models.Pool({"a": make(), "c": model})}

    y = pd.DataFrame({"one": MONTHS, "two": -MONTHS})
    found, expected = (run(y, entrants(k), "2008-03").table for k in (kind, Forgetful))
    pd.testing.assert_frame_equal(found, expected)
    assert not InItsClass.seen and not hasattr(SetOnTheClass, "seen")


def test_nor_in_a_pool_or_a_comparison():
    pool = models.Pool({"a": OnSelf(), "b": Vandal(), "c": OnSelf()})
    early, _ = pool.fit(MONTHS[:50]), pool.fit(MONTHS)
    assert early.forecast(1, 30_000, 1).mean.item() == approx(WALK[49], abs=0.05)
    found, expected = (
        fclib.compare(MONTHS[:40], {"m": kind()}, progress=False) for kind in (OnSelf, Forgetful)
    )
    pd.testing.assert_frame_equal(found.forecasts, expected.forecasts)
    pd.testing.assert_frame_equal(found.scores, expected.scores)


def test_a_change_outside_the_model_is_named_and_time_runs_forward():
    seen = []

    class Outside(Forgetful):
        def remember(self, value):
            seen.append(value)
            return seen

    class InADefault(Forgetful):
        def remember(self, value, seen=[]):  # noqa: B006
            seen.append(value)
            return seen

    with pytest.warns(UserWarning, match="'m' changed 'seen'.*seen the future"):
        run(MONTHS, models.Pool({"inner": Outside()}))
    assert seen == WALK[59:-1].tolist()
    with pytest.warns(UserWarning, match="a default of"):
        run(MONTHS, InADefault())
    with_a_generator = Forgetful()
    with_a_generator.stream = (value for value in WALK)
    with pytest.warns(UserWarning, match="genexpr"):
        run(MONTHS, with_a_generator)


def test_numpys_global_generator_carries_nothing_either():
    class Careless(Forgetful):
        def remember(self, value):
            return [value + np.random.normal()]  # noqa: NPY002

    late, every = (run(MONTHS, Careless(), start).table["mean"] for start in (2008, 2007))
    assert late.tolist() == every.tolist()[12:]


def test_results_of_other_code_are_not_cached(tmp_path, monkeypatch):
    monkeypatch.setattr(
        engine, "_run_numbered", lambda n, task: (n, "other", engine.run_task(task))
    )
    with pytest.warns(UserWarning, match="other code"):
        run(MONTHS, models.RandomWalk(), cache=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("frequency", "label", "period"),
    [
        ("Q-MAR", "2005Q4", "2005Q4"),
        ("Q-MAR", "Q4 2005", "2005Q4"),
        ("Q-MAR", 2005, "2005Q4"),
        ("Q-MAR", "2005-05", "2006Q1"),
        ("Q-MAR", datetime.date(2005, 3, 31), "2005Q4"),
        ("Y-JUN", 2005, "2005"),
        ("Y-JUN", "2005-07-01", "2006"),
        ("Q", "2005:03", "2005Q3"),
        ("Q", 200506, "2005Q2"),
        ("M", 200806, "2008-06"),
        ("M", 200806.0, "2008-06"),
        ("M", 20080615, "2008-06"),
        ("M", "2008M06", "2008-06"),
        ("M", "2008:3", "2008-03"),
        ("M", "Juni 2008", "2008-06"),
        ("M", "Jun-08", "2008-06"),
        ("M", "30.06.2008", "2008-06"),
        ("M", "06/30/2008", "2008-06"),
        ("M", "2008Q2", "2008-06"),
        ("M", np.datetime64("2008-06-30"), "2008-06"),
        ("M", pd.Period("2008Q2"), "2008-06"),
        ("D", "2000-03-04", "2000-03-04"),
        ("D", "2000-03", "2000-03-31"),
    ],
)
def test_an_origin_is_the_period_that_was_named(frequency, label, period):
    y = MONTHS.set_axis(pd.period_range("2000", periods=120, freq=frequency))
    fits = run(y, models.RandomWalk(), label, last_origin=label).fits
    assert fits["origin"].astype(str).tolist() == [period]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.sampled_from(["M", "Q", "Q-JAN", "Q-MAR", "Q-SEP", "Y", "Y-MAR", "Y-JUN", "W", "D"]),
    st.integers(1700, 2400),
    st.integers(0, 29),
)
def test_every_period_answers_to_its_own_label(frequency, year, place):
    index = pd.period_range(str(year), periods=30, freq=frequency)
    assert position(index, str(index[place]), "origin") == place


@pytest.mark.parametrize(
    ("frequency", "label", "message"),
    [
        ("M", "01/06/2008", "may be 2008-01 or 2008-06"),
        ("Q-MAR", pd.Period("2005Q4"), "may be 2005Q4 or 2006Q3"),
        ("Q", 200503, "may be 2005Q1 or 2005Q3"),
        ("M", 2008.10, "not a period"),
        ("M", 200813, "not a period"),
        ("M", 40, "not a period"),
        ("M", "June", "not a period"),
        ("M", pd.NaT, "not a period"),
        (None, 40.5, "not a period"),
        (None, True, "not a period"),
    ],
)
def test_a_doubtful_origin_is_refused(frequency, label, message):
    index = pd.period_range("2000", periods=120, freq=frequency) if frequency else range(120)
    with pytest.raises(ValueError, match=message):
        run(MONTHS.set_axis(index), models.RandomWalk(), label)


@pytest.mark.parametrize(
    ("arguments", "span"),
    [
        (["--start", "200106", "--end", "2008M03"], "2001-06 to 2008-03"),
        (["--start", "2002", "--end", "2008Q2"], "2002-01 to 2008-06"),
        (["--start", "01/06/2001", "--dayfirst", "--end", "2030"], "2001-06 to 2009-12"),
    ],
)
def test_start_and_end_are_read_likewise(tmp_path, capsys, arguments, span):
    MONTHS.to_csv(tmp_path / "y.csv")
    command = ["compare", str(tmp_path / "y.csv"), "--out", str(tmp_path), "--jobs", "1"]
    assert main([*command, "--models", "RandomWalk", *arguments]) == 0
    assert f"observations, {span}" in capsys.readouterr().out


@pytest.mark.parametrize("slope", [0, 0.3])
@pytest.mark.parametrize("model", [models.AR(1), models.VolatilityAR(1, draws=20, burn_in=5)])
def test_a_flat_window_gets_a_stand_in(model, slope):
    y = MONTHS.copy()
    y.iloc[70:100] = y.iloc[70] + slope * np.arange(30)
    with pytest.warns(UserWarning, match="fits failed"):
        result = run(y, {"m": model, "pool": models.Pool({"m": model})}, "2005-01", window=24)
    assert (result.problems["failed"] >= 7).all() and "crashed" not in result.problems
    assert result.table[["mean", "pit", "crps", "log_score"]].notna().all(axis=None)
    assert result.wide("mean").loc["y", 1, "2008-03"].tolist() == approx([y["2008-03"]] * 2)


@pytest.mark.parametrize("start", [[2.0] * 60, 2 + 0.1 * np.arange(60), [2.0] * 97])
def test_compare_survives_a_flat_start(tmp_path, capsys, start):
    y = MONTHS[:100].copy()
    y.iloc[: len(start)] = start
    y.to_csv(tmp_path / "y.csv")
    command = ["compare", str(tmp_path / "y.csv"), "--out", str(tmp_path), "--jobs", "1"]
    assert main([*command, "--no-log", "--models", "RandomWalk,AR,Pool", "--horizon", "2"]) == 0
    assert "stood in" in capsys.readouterr().err
    assert pd.read_csv(tmp_path / "scores.csv").notna().all(axis=None)


@pytest.mark.parametrize("spoil", [lambda: 1 / 0, lambda: [np.nan], lambda: [][0]])
def test_any_error_in_some_windows_costs_only_those(spoil):
    class Fragile(Forgetful):
        def remember(self, value):
            return spoil() if value in WALK[59:80] else [value]

    with pytest.warns(UserWarning, match="21 of 60 fits failed.*Error"):
        result = run(MONTHS, Fragile())
    assert result.problems.loc["m", ["failed", "crashed"]].tolist() == [21, 21]
    assert result.table["crps"].notna().all()


DAYS = MONTHS.index.to_timestamp()


@pytest.mark.parametrize(
    "column",
    [
        *(DAYS, DAYS.tz_localize("UTC"), DAYS.date, DAYS - DAYS[0], MONTHS.index),
        *(pd.Categorical(DAYS), DAYS.strftime("%Y%m"), DAYS.strftime("%Y%m").astype(int)),
    ],
)
def test_dates_are_not_forecast(column):
    with pytest.raises(ValueError, match=r"'ds' holds dates.*set_index"):
        run(pd.DataFrame({"sales": WALK, "ds": column}), models.AR(1), 40)


@pytest.mark.parametrize("values", [WALK > 110, WALK * 1j, DAYS, MONTHS.index.astype(str)])
def test_nor_is_anything_else_that_is_no_measurement(values):
    with warnings.catch_warnings(action="error"), pytest.raises(ValueError, match="hold"):
        models.AR(1).fit(values)


def test_nor_scored():
    with pytest.raises(ValueError, match="holds dates"):
        evaluation.rmse(DAYS)


@pytest.mark.parametrize(
    "huge",
    [
        lambda: run(MONTHS, models.AR(1), paths=10**9),
        lambda: run(MONTHS, models.AR(1), paths=10**7, horizon=50),
        lambda: run(MONTHS, models.AR(1), jobs=10**6),
        lambda: run(MONTHS, models.AR(1), coverage=np.linspace(0.1, 0.9, 10**5)),
        lambda: models.AR(1).fit(MONTHS).forecast(100_000),
        lambda: models.RandomWalk().fit(MONTHS).forecast(1, 10**9),
        lambda: models.NormalForecast(MONTHS, [1.0], [[1.0]], paths=10**10),
        lambda: models.BayesianAR(1, draws=10**9),
        lambda: models.VolatilityAR(burn_in=10**12),
        lambda: evaluation.wallis(np.arange(10**6) % 2, 0.5),
        lambda: models.MarkovAR(starts=10**9),
        lambda: models.STAR(max_delay=10**9),
        lambda: models.SARIMA(max_lags=10**9),
        lambda: evaluation.model_confidence_set(MONTHS.to_frame(), draws=10**9),
    ],
)
def test_sizes_have_limits(huge):
    with pytest.raises(ValueError, match=r"at most [\d,]+, not"):
        huge()
