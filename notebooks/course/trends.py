# %% [markdown]
# # 2. Trends, breaks and robust forecasts
#
# **Aims.** By the end you can tell a fixed trend from a wandering one by its forecasts, date a
# break by least squares, and say when it pays to forget the past.

# %%
import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(2)
gdp = 100 * np.log(fclib.data.load("uk_gdp")["gdp"])

# %% [markdown]
# ## Two kinds of trend
#
# Both of these grow by $g$ a year on average:
#
# $$ y_t = c + g t + u_t \quad \text{and} \quad y_t = y_{t-1} + g + \varepsilon_t . $$ (trends-two)
#
# In the first, the deviation $u_t$ dies away, and output returns to its line. In the second, a
# *random walk with drift*, every shock lasts. Each is a line of NumPy.

# %%
y, t = gdp[:"1960"].to_numpy(), np.arange(len(gdp[:"1960"]))
line = np.polyval(np.polyfit(t, y, 1), t[-1] + 20)
walk = y[-1] + 20 * np.diff(y).mean()
for by_hand, model in [(line, models.TrendAR(0)), (walk, models.RandomWalk())]:
    mean = model.fit(gdp[:"1960"]).forecast(20).mean["1980"]
    print(f"1980: by hand {by_hand:.2f}, {type(model).__name__} {mean:.2f}")

# %% alt="Thirty years of forecasts from a fixed trend and from a random walk"
pair = {"Fixed trend": models.TrendAR(2), "Random walk": models.RandomWalk()}
for title, ax in display.panels(pair, height=2.8, ylabel="100 × log UK GDP").items():
    pair[title].fit(gdp[:"1960"]).forecast(31).plot(ax, past=50)
    display.dots(gdp["1961":], ax)

# %% [markdown]
# The bands hold 50, 75 and 90% of each forecast distribution. The fixed trend's fan stops widening,
# and the random walk's never does. Yet the dots outrun both centres, because growth itself had
# changed.
#
# ## Finding a break
#
# Suppose that mean growth shifted once. For each possible date, fit a mean to both sides, and keep
# the date with the least sum of squared residuals. Here is US monthly growth.

# %% alt="The sum of squared residuals for each possible date of a break"
us = 100 * np.log(fclib.data.load("us_monthly").loc[:"2019", "USA"])
growth = us.diff().dropna()
g, edge = growth.to_numpy(), int(0.15 * len(growth))
splits = np.arange(edge, len(g) - edge + 1)
ssr = [k * g[:k].var() + (len(g) - k) * g[k:].var() for k in splits]
ssr = pd.Series(ssr, growth.index[splits - 1])
display.lines(ssr, xlabel="last month before the break", ylabel="sum of squares")
fit = models.BreakAR(lags=0, max_breaks=1).fit(us)
print(f"By hand {ssr.idxmin()}, and from fclib {fit.choices['break_dates']}")

# %% [markdown]
# Rival dips show how uncertain such a date is. And the best of many dates always looks good, so the
# test of {cite:t}`bai1998`, which `BreakAR` uses, has higher critical values than an ordinary one.
#
# ## When to forget
#
# Instead of dating a break, we can just average the last $w$ growth rates. That tracks a shift
# sooner, and is noisier all the time. Simulate a shift in mean growth ten periods before the
# origin.

# %% alt="RMSE against the window, for breaks of three sizes"
windows, rmse = [1, 2, 3, 5, 10, 15, 20, 40, 60], {}
for shift in (0, 1, 2):
    g = rng.standard_normal((5000, 61)) + shift * (np.arange(61) >= 50)
    errors = [g[:, 60] - g[:, 60 - w : 60].mean(axis=1) for w in windows]
    rmse[f"shift of {shift} sd"] = [evaluation.rmse(e) for e in errors]
_ = display.lines(pd.DataFrame(rmse, windows), xlabel="window", ylabel="RMSE")

# %% [markdown]
# With no break, the longest window is best. After a large one, the best window is about the time
# since the break, which we seldom know. The [UK study](../uk_historical.ipynb) weighs this trade on
# three centuries of data.
#
# ## Exercises
#
# ```{exercise}
# :label: trends-spurious
# Regress a driftless random walk of 100 steps on time. How often is the slope "significant" at 5%?
# ```
#
# ```{solution-start} trends-spurious
# :class: dropdown
# ```

# %%
t = np.arange(100) - 49.5
walks = rng.standard_normal((2000, 100)).cumsum(axis=1)
slopes = walks @ t / (t @ t)
residuals = walks - walks.mean(axis=1, keepdims=True) - np.outer(slopes, t)
ratios = slopes * np.sqrt(t @ t) / residuals.std(axis=1, ddof=2)
print(f"{np.mean(np.abs(ratios) > 1.98):.0%}")

# %% [markdown]
# Most of the time. The usual test assumes independent residuals, and a random walk's are anything
# but. A fitted line is no evidence of a fixed trend.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: trends-search
# With no break at all, how often does the largest squared $t$ ratio over all dates exceed the usual
# 5% critical value, 3.84?
# ```
#
# ```{solution-start} trends-search
# :class: dropdown
# ```

# %%
g, k = rng.standard_normal((2000, 200)), np.arange(30, 171)
sums = (g - g.mean(axis=1, keepdims=True)).cumsum(axis=1)[:, k - 1]
largest = (sums**2 * 200 / (k * (200 - k))).max(axis=1)
print(
    f"{np.mean(largest > 3.84):.0%}; a 5% test needs {np.quantile(largest, 0.95):.1f}"
)

# %% [markdown]
# Searching over dates makes false breaks many times more common than the nominal 5%.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: trends-variance
# Show that with no break the one-step RMSE of a window $w$ is $\sqrt{1 + 1/w}$, and check it
# against the simulation.
# ```
#
# ```{solution-start} trends-variance
# :class: dropdown
# ```

# %%
simulated = pd.Series(rmse["shift of 0 sd"], windows, name="simulated").to_frame()
display.table(simulated.assign(theory=np.sqrt(1 + 1 / np.array(windows))).T)

# %% [markdown]
# The error is a new shock, with variance 1, less a mean of $w$ old ones, with variance $1/w$.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: trends-race
# Race a fixed trend, a random walk and a five-year drift on UK GDP since 1950. Compare their bias
# and RMSE four years ahead.
# ```
#
# ```{solution-start} trends-race
# :class: dropdown
# ```

# %%
entrants = pair | {"Five-year drift": models.RandomWalk(drift_window=5)}
run = fclib.backtest(gdp, entrants, first_origin=1950, horizon=4)
display.table(run.accuracy().xs(4, level="horizon").loc["gdp", ["bias", "rmse"]])

# %% [markdown]
# Post-war growth was faster than the long average, so the long-memory models forecast too low. The
# short window removes most of that bias, at a price in noise.
#
# ```{solution-end}
# ```
