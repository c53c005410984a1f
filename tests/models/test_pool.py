import numpy as np
from pytest import approx

import fclib
from fclib import models


def test_is_the_mixture_of_its_members(monthly):
    members = {"wide": models.RandomWalk(drift_window=1), "narrow": models.AR(1, shocks="normal")}
    pool = models.Pool(members).fit(monthly).forecast(4, paths=100_000, rng=1)
    parts = [model.fit(monthly).forecast(4) for model in members.values()]
    assert pool.mean.to_numpy() == approx((parts[0].mean + parts[1].mean).to_numpy() / 2)
    for q in (0.05, 0.4, 0.9):
        below = np.mean([part.scores(pool.quantile(q).to_numpy())["pit"] for part in parts], axis=0)
        assert below == approx([q] * 4, abs=0.004)


def test_a_backtest_pools_the_very_forecasts_of_the_members(monthly):
    members = {"a": models.BayesianAR(1, 100), "b": models.VolatilityAR(1, draws=100, burn_in=10)}
    options = {"first_origin": "2000-06", "horizon": 2, "paths": 500, "progress": False}
    run = fclib.backtest(monthly, members | {"pool": models.Pool(members)}, **options)
    for column, transform in {
        "mean": np.array,
        "pit": np.array,
        "mixture_log_score": lambda s: np.exp(-s),
    }.items():
        values = transform(run.wide(column).to_numpy())
        assert values[:, 2] == approx(values[:, :2].mean(axis=1))
    alone = fclib.backtest(monthly, {"pool": models.Pool(members), "a": models.AR(3)}, **options)
    assert alone.wide("crps")["pool"].equals(run.wide("crps")["pool"])
