# %% [markdown]
# # 3. Thresholds, smooth transitions and hidden regimes
#
# **Aims.** By the end you can fit a threshold model, filter a hidden regime, and explain why a
# nonlinear model must be simulated to forecast, and why it so seldom wins.

# %%
import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, models

display.use_style()
rng = np.random.default_rng(3)
y = 100 * np.log(fclib.data.load("us_monthly").loc["1960":"2000", "USA"])
g = np.diff(y)

# %% [markdown]
# ## A threshold
#
# Let growth follow one line after a bad month and another after a good one:
#
# $$
# g_t = \begin{cases} c_1 + \phi_1 g_{t-1} + \varepsilon_t & \text{if } g_{t-1} \le r, \\
# c_2 + \phi_2 g_{t-1} + \varepsilon_t & \text{otherwise.} \end{cases}
# $$ (regimes-setar)
#
# Given $r$, that is two regressions. So try every $r$ that leaves 15% of the months on each side.

# %%
before, now = g[:-1], g[1:]


def ssr(r):
    sides = (before <= r, before > r)
    return sum(np.polyfit(before[s], now[s], 1, full=True)[1][0] for s in sides)


r = min((r for r in before if 0.15 <= np.mean(before <= r) <= 0.85), key=ssr)
setar = models.SETAR(lags=1, span=1).fit(y)
print(f"Threshold by hand {r:.3f}, and from fclib {setar.params['threshold']:.3f}")

# %% [markdown]
# ## A smooth transition
#
# An economy of many firms need not switch all at once. Give the second line the weight
# $G = 1 / (1 + e^{-\gamma (g_{t-1} - r)})$, and the first $1 - G$. A large $\gamma$ gives back the
# threshold.

# %% alt="Growth against last month's, with a threshold and two smooth transitions"
x, p = np.linspace(-3, 3, 301), setar.params
low, high = p.const_low + p.lag1_low * x, p.const_high + p.lag1_high * x
curves = {
    f"γ = {s}": low + (high - low) / (1 + np.exp(-s * (x - r))) for s in (1, 4, 100)
}
ax = display.lines(pd.DataFrame(curves, x), xlabel="growth last month", ylabel="growth")
_ = ax.plot(before, now, ".", color="grey", alpha=0.3, zorder=0)

# %% [markdown]
# The curves differ little beside the scatter of the dots, so $\gamma$ is hard to estimate.
# `models.STAR` fits it all the same.
#
# ## A hidden regime
#
# Now let the regime be a state that we never see, which stays as it is with high probability. We
# can still keep a *belief* about it. Each month, move the belief by the chances of switching, and
# then reweight it by how well each regime explains the new figure. That is Bayes's rule, and the
# filter of {cite:t}`hamilton1989`.

# %% alt="Growth, with the filtered probability of the low regime"
markov = models.MarkovAR(lags=0).fit(y, rng=1)
p = markov.params
move = np.array([[p.stay_low, 1 - p.stay_low], [1 - p.stay_high, p.stay_high]])
densities = stats.norm.pdf(
    g[:, None], [p.mean_low, p.mean_high], [p.sigma_low, p.sigma_high]
)
belief, loglik, low = np.linalg.matrix_power(move, 1000)[0], 0, []
for density in densities:
    joint = (belief @ move) * density
    belief, loglik = joint / joint.sum(), loglik + np.log(joint.sum())
    low.append(belief[0])
print(f"Log likelihood by hand {loglik:.3f}, and from fclib {markov.loglik:.3f}")
_ = display.shade(
    pd.Series(low, y.index[1:]), display.lines(y.diff(), ylabel="growth, per cent")
)

# %% [markdown]
# The shading, from 0 to 1, is the belief in the low regime, using only the past.
#
# ## Does the true model win?
#
# Simulate from {eq}`regimes-setar`, with slopes of $0.3 + d$ and $0.3 - d$, and race the true kind
# of model against a straight line.


# %% alt="RMSE of a threshold model relative to a linear one, by sample size"
def relative_rmse(d, n, repeats=120):
    g = np.zeros((n + 200, repeats))
    for t in range(1, len(g)):
        g[t] = (0.3 - d * np.sign(g[t - 1])) * g[t - 1] + rng.standard_normal(repeats)
    misses = []
    for series in g.T:
        x, target = series[n - 1 : -1], series[n:]
        p = models.SETAR(1, span=1).fit(series[:n].cumsum()).params
        bent = np.where(
            x <= p.threshold,
            p.const_low + p.lag1_low * x,
            p.const_high + p.lag1_high * x,
        )
        straight = np.polyval(np.polyfit(series[: n - 1], series[1:n], 1), x)
        misses.append([target - bent, target - straight])
    return np.divide(*np.sqrt(np.mean(np.square(misses), axis=(0, 2))))


sizes = [50, 100, 200, 400, 800]
ratios = {f"d = {d}": [relative_rmse(d, n) for n in sizes] for d in (0.15, 0.5)}
_ = display.lines(
    pd.DataFrame(ratios, sizes),
    reference=1,
    xlabel="observations",
    ylabel="RMSE over the linear model's",
)

# %% [markdown]
# Above the line, the *wrong* model wins. Mild nonlinearity needs a great deal of data to repay its
# extra parameters. The [G7 study](../g7_monthly.ipynb) finds just that.
#
# ## Exercises
#
# ```{exercise}
# :label: regimes-simulate
# Forecast {eq}`regimes-setar` twelve months ahead with all future shocks set to zero. Compare with
# the mean of simulated paths.
# ```
#
# ```{solution-start} regimes-simulate
# :class: dropdown
# ```

# %%
p, growth, level = setar.params, g[-1], y.iloc[-1]
for _ in range(12):
    side = "low" if growth <= p.threshold else "high"
    growth = p[f"const_{side}"] + p[f"lag1_{side}"] * growth
    level += growth
simulated = setar.forecast(12, paths=100_000, rng=1).mean.iloc[-1]
print(
    f"Growth with no shocks {level - y.iloc[-1]:.2f}, simulated {simulated - y.iloc[-1]:.2f}"
)

# %% [markdown]
# For a bent function, the mean of $f(x)$ is not $f$ of the mean. Without shocks the path never
# falls into the other regime.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-spells
# A regime that stays with probability $p$ lasts $1/(1-p)$ months on average. Find both durations,
# and the chance that a low spell lasts over a year.
# ```
#
# ```{solution-start} regimes-spells
# :class: dropdown
# ```

# %%
stay = markov.params[["stay_low", "stay_high"]]
print((1 / (1 - stay)).round(1).to_string())
print(f"Over a year: {stay.stay_low**12:.0%}")

# %% [markdown]
# The chance of leaving is the same every month, however old the spell. In this model expansions do
# not die of age.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-smoothed
# `markov.regimes` holds probabilities given the *whole* sample. Plot them with the filtered ones
# for 1988 to 1992. Which may a backtest use?
# ```
#
# ```{solution-start} regimes-smoothed
# :class: dropdown
# ```

# %% alt="Filtered and smoothed probabilities of the low regime"
both = pd.DataFrame({"filtered": low, "smoothed": markov.regimes["low"]})
_ = display.lines(both["1988":"1992"], ylabel="probability of the low regime")

# %% [markdown]
# The smoothed probability starts to rise before the bad figures arrive, because it has seen them.
# Only the filtered one was known at the time.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-noise
# Fit a threshold model to pure noise, 200 times. How different do its two slopes look?
# ```
#
# ```{solution-start} regimes-noise
# :class: dropdown
# ```

# %%
fits = [
    models.SETAR(1, span=1).fit(w)
    for w in rng.standard_normal((200, 100)).cumsum(axis=1)
]
gaps = [abs(fit.params.lag1_low - fit.params.lag1_high) for fit in fits]
print(f"Median gap between the slopes: {np.median(gaps):.2f}")

# %% [markdown]
# The search finds the split that looks most dramatic. Striking regimes in one sample are weak
# evidence; forecasts are the test.
#
# ```{solution-end}
# ```
