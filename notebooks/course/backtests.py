# %% [markdown]
# # 1. Levels, growth and an honest backtest
#
# **Aims.** By the end you can turn an index into growth rates, recognise a seasonal pattern, run a
# backtest by hand, and say how looking ahead flatters one.

# %%
import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(1)

# %% [markdown]
# ## Levels and growth
#
# An index of production grows roughly by a percentage, so we study $y_t = 100 \ln(\text{index})$.
# Its change, $\Delta y_t = y_t - y_{t-1}$, is very nearly the growth rate in per cent. Better
# still, such growth rates add up: growth over a year is the sum of four quarters'.

# %% alt="US production: its level, quarterly growth and annual growth"
y = 100 * np.log(fclib.data.load("us_unadjusted_quarterly")["USA"])
views = {
    "Level": y,
    "Growth on last quarter": y.diff(),
    "Growth on last year": y.diff(4),
}
for title, ax in display.panels(views, ylabel="100 × log", sharey=False).items():
    display.lines(views[title], ax)

# %% [markdown]
# The level trends, so its past average is no guide to its future. Growth has a steady mean, and is
# what most models describe. These figures are not seasonally adjusted, and part of the jitter in
# the middle panel is the calendar:

# %%
seasons = y.diff().groupby(y.index.quarter).agg(["mean", "std"])
display.table(seasons.rename_axis("quarter"), "Growth by quarter, per cent")

# %% [markdown]
# Growth on the year before compares like seasons, so the pattern cancels and the business cycle
# stands out.
#
# ## A backtest by hand
#
# A simple forecast is today's level plus average growth so far:
#
# $$ \hat y_{T+1} = y_T + \frac{1}{T-1} \sum_{t=2}^{T} \Delta y_t . $$ (backtests-drift)
#
# To learn how good it is, replay history. Stand at an *origin* $T$, use only what was known then,
# forecast, and note the error. Then move on a quarter.

# %%
values, first = y.to_numpy(), y.index.get_loc("1975Q4")
errors = []
for origin in range(first, len(values) - 1):
    known = values[: origin + 1]
    forecast = known[-1] + np.diff(known).mean()
    errors.append(values[origin + 1] - forecast)
print(f"{len(errors)} forecasts, RMSE {np.sqrt(np.mean(np.square(errors))):.3f}")

# %% [markdown]
# The RMSE, or root mean squared error, is the size of a typical miss. `fclib.backtest` runs the
# same loop, for any models and horizons.

# %%
entrants = {"drift": models.RandomWalk(), "seasonal AR": models.SeasonalAR(lags=2)}
run = fclib.backtest(y, entrants, first_origin="1975Q4", horizon=4, paths=500)
print("Same errors:", np.allclose(errors, run.wide("error").loc["USA", 1]["drift"]))
display.table(run.accuracy()["rmse"].unstack("model").loc["USA"], "RMSE, per cent")

# %% [markdown]
# ## What looking ahead does
#
# It is tempting to estimate a model once, on all the data, and then "forecast" the later part. Try
# that where nothing can be forecast: growth is pure noise, with a standard deviation of 1, so no
# honest method can have an RMSE below 1.


# %% alt="RMSE against the number of lags, with and without looking ahead"
def last_error(growth, lags, peek):
    x = np.column_stack([growth[20 - k : len(growth) - k] for k in range(1, lags + 1)])
    rows = slice(None) if peek else slice(None, -1)
    b = np.linalg.lstsq(x[rows], growth[20:][rows])[0]
    return growth[-1] - x[-1] @ b


samples, orders = rng.standard_normal((1500, 80)), [1, 4, 8, 12, 16, 20]
rmse = {
    label: [evaluation.rmse([last_error(g, p, peek) for g in samples]) for p in orders]
    for label, peek in {"honest": False, "looks ahead": True}.items()
}
_ = display.lines(pd.DataFrame(rmse, orders), reference=1, xlabel="lags", ylabel="RMSE")

# %% [markdown]
# The honest test says that useless lags do harm. The other says that they help, and the more the
# better. One leaked observation is enough to reverse the ranking. Leaks are seldom so plain:
# choosing a lag order, trimming outliers or adjusting for seasons on the whole sample all let the
# future in.
#
# ## Exercises
#
# ```{exercise}
# :label: backtests-logs
# How close is $100\,\Delta \ln$ to the ordinary percentage change? Compare them for changes from
# −50% to +50%.
# ```
#
# ```{solution-start} backtests-logs
# :class: dropdown
# ```

# %%
change = np.array([-50, -10, -1, 1, 10, 50])
display.table(pd.Series(100 * np.log1p(change / 100), change, name="100 × log change"))

# %% [markdown]
# They agree for small changes. Logs are also symmetric: halving and doubling are equal and
# opposite.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-year
# Forecast each quarter by the same quarter a year before, plus average annual growth. Backtest it
# by hand, one step ahead.
# ```
#
# ```{solution-start} backtests-year
# :class: dropdown
# ```

# %%
annual = y.diff(4)
forecast = y.shift(4) + annual.expanding().mean().shift()
print(f"RMSE {evaluation.rmse((y - forecast)['1976Q1':]):.2f}")

# %% [markdown]
# It gets the season right and is still worse than {eq}`backtests-drift`, because it ignores the
# last three quarters. The `shift` keeps the outcome out of its own average.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-leak
# Smooth growth with a *centred* three-quarter mean, and use last quarter's smoothed value as the
# forecast. Why is the result too good?
# ```
#
# ```{solution-start} backtests-leak
# :class: dropdown
# ```

# %%
growth = y.diff()
for centred in (True, False):
    forecast = growth.rolling(3, center=centred).mean().shift()
    print(
        f"centred: {centred}, RMSE {evaluation.rmse((growth - forecast).dropna()):.2f}"
    )

# %% [markdown]
# A mean centred on last quarter includes this quarter: a third of the forecast is the outcome.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-window
# Repeat the backtest with a rolling window of the latest 32 quarters. What does a short window
# cost, and what might it gain?
# ```
#
# ```{solution-start} backtests-window
# :class: dropdown
# ```

# %%
rolling = fclib.backtest(y, entrants, first_origin="1975Q4", window=32, paths=500)
both = {"expanding": run.accuracy()["rmse"], "rolling": rolling.accuracy()["rmse"]}
display.table(pd.DataFrame(both).dropna())

# %% [markdown]
# A short window makes estimates noisier, which costs the drift a little. It pays if the old data
# mislead, as they do the seasonal AR. That is the subject of the [next lesson](trends.ipynb).
#
# ```{solution-end}
# ```
