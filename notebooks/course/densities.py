# %% [markdown]
# # 5. Intervals, densities and scores
#
# **Aims.** By the end you can check the coverage of an interval, read a PIT histogram, and rank
# forecast distributions with a proper score.

# %%
import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(5)
y = 100 * np.log(fclib.data.load("us_monthly").loc[:"2007", "USA"])

# %% [markdown]
# ## From paths to an interval
#
# A forecast distribution is just many simulated futures. An interval is a pair of their quantiles.

# %%
forecast = models.AR(3).fit(y[:"2006"]).forecast(12, paths=2000, rng=1)
draws, outcome = forecast.paths[:, -1], y["2007-12"]
print("By hand:   ", np.quantile(draws, [0.05, 0.95]).round(2))
print("From fclib:", forecast.interval(0.9).iloc[-1].to_numpy().round(2))

# %% [markdown]
# One outcome cannot tell us whether that was a good interval. Many can. A 90% interval should hold
# 90% of outcomes, and its misses should come at random, not in runs. {cite:t}`christoffersen1998`
# tests both.

# %% alt="The months in which the 90% interval missed"
run = fclib.backtest(y, {"AR": models.AR(3, shocks="normal")}, first_origin="1969-12")
hits = run.hits(0.9).loc["USA", 1]
display.timeline(~hits)
print(f"Inside: {hits['AR'].mean():.1%}")
evaluation.christoffersen(hits["AR"], 0.9)

# %% [markdown]
# The misses crowd into the 1970s and early 1980s. Then the economy grew calmer, and the model did
# not notice.
#
# ## All intervals at once
#
# The *probability integral transform* (PIT) is the forecast probability of a value below the
# outcome: here, the share of draws below it. If the distribution is right, the PIT is uniform. Each
# way of being wrong leaves its mark. But ten bins can hide thin tails: the last panel looks merely
# too wide, because its excess lies in the outermost 1%.

# %% alt="PIT histograms of a correct forecast and of four wrong ones"
outcomes = rng.standard_normal(2000)
guesses = {
    "right": (0, 1),
    "too narrow": (0, 0.6),
    "too wide": (0, 1.6),
    "too low": (-0.5, 1),
}
pits = pd.DataFrame(
    {k: stats.norm.cdf(outcomes, *guess) for k, guess in guesses.items()}
)
pits["tails too thin"] = stats.norm.cdf(rng.standard_t(3, 2000) / np.sqrt(3))
_ = display.pit_histograms(pits)

# %% alt="The PIT histogram of the autoregression, before and after 1984"
pit = run.wide("pit").loc["USA", 1]["AR"]
_ = display.pit_histograms(
    pd.DataFrame({"AR, to 1983": pit[:"1983"], "AR, from 1984": pit["1984":]})
)

# %% [markdown]
# ## Scores
#
# A flat histogram is not enough: the long-run distribution, issued every month, passes too. We also
# want forecasts to be *sharp*. A score rewards both. The *log score* is minus the log of the
# density at the outcome. The *continuous ranked probability score* is
#
# $$ \text{CRPS} = E|X - y| - \tfrac12 E|X - X'| , $$ (densities-crps)
#
# for independent draws $X$ and $X'$, and an outcome $y$. For both, lower is better.

# %%
by_hand = np.abs(draws - outcome).mean() - np.abs(draws[:, None] - draws).mean() / 2
print(
    f"CRPS by hand {by_hand:.4f}, and from fclib {evaluation.crps(outcome, draws):.4f}"
)

# %% [markdown]
# Both are *proper* {cite:p}`gneiting2007`: on average, nothing scores better than the truth. Let
# the truth be standard normal, and report other standard deviations.

# %% alt="The mean CRPS and log score against the reported standard deviation"
z, widths = stats.norm.ppf(np.arange(0.5, 400) / 400), np.geomspace(0.4, 2.5, 21)
scores = {
    "CRPS": [evaluation.crps(z, s * z).mean() for s in widths],
    "Log score": [-stats.norm.logpdf(z, scale=s).mean() for s in widths],
}
for name, ax in display.panels(scores, xlabel="reported sd", sharey=False).items():
    display.lines(pd.Series(scores[name], widths), ax).axvline(1, color="grey")

# %% [markdown]
# Each is least at the truth. The log score punishes overconfidence far harder than caution, so one
# surprise can dominate it. The [G7 study](../g7_monthly.ipynb) uses the tests, and the
# [euro-area study](../emu_bayesian.ipynb) the scores.
#
# ## Exercises
#
# ```{exercise}
# :label: densities-point
# What is the CRPS of a forecast that puts all its weight on one number? Check it.
# ```
#
# ```{solution-start} densities-point
# :class: dropdown
# ```

# %%
print(evaluation.crps(3.0, [1.0, 1.0, 1.0]))

# %% [markdown]
# The second term of {eq}`densities-crps` vanishes, which leaves the absolute error. So the CRPS
# extends the MAE to distributions.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-improper
# Why not score a forecast by the *height* of its density at the outcome, with no log? Find the
# standard deviation that does best.
# ```
#
# ```{solution-start} densities-improper
# :class: dropdown
# ```

# %%
heights = pd.Series(
    {s: stats.norm.pdf(outcomes, scale=s).mean() for s in (0.25, 0.5, 1, 2)}
)
display.table(heights.rename("mean height").rename_axis("reported sd"))

# %% [markdown]
# The narrower the better, whatever the truth. That score is improper: it pays a forecaster to feign
# certainty.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-sharp
# Growth is $x + \varepsilon$, both standard normal, and $x$ is known in advance. One forecaster
# uses $x$ and the other ignores it. Compare their PITs and log scores.
# ```
#
# ```{solution-start} densities-sharp
# :class: dropdown
# ```

# %%
x, shock = rng.standard_normal((2, 5000))
for name, density in {
    "uses x": stats.norm(x, 1),
    "ignores x": stats.norm(0, 2**0.5),
}.items():
    distance = evaluation.kolmogorov_smirnov(density.cdf(x + shock)).statistic
    print(
        f"{name}: PITs within {distance:.3f} of uniform, log score "
        f"{-density.logpdf(x + shock).mean():.2f}"
    )

# %% [markdown]
# Both are calibrated. Only the score sees that one knows more.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-rolling
# Refit the autoregression to the latest five years only. Do its intervals and scores improve after
# 1990?
# ```
#
# ```{solution-start} densities-rolling
# :class: dropdown
# ```

# %%
model = {"AR": models.AR(3, shocks="normal")}
runs = {
    "expanding": run,
    "rolling": fclib.backtest(y, model, first_origin="1989-12", window=60),
}
rows = {}
for name, result in runs.items():
    later = result.table[result.table["target"] >= "1990-01"]
    rows[name] = {
        "inside": later["pit"].between(0.05, 0.95).mean(),
        "CRPS": later["crps"].mean(),
    }
display.table(pd.DataFrame(rows).T, decimals=3)

# %% [markdown]
# A short window notices the calm, and narrows its intervals. It also estimates the mean less well.
# The [next lesson](bayes.ipynb) lets the variance move on its own.
#
# ```{solution-end}
# ```
