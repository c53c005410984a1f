# %% [markdown]
# # 6. Bayesian forecasts and changing volatility
#
# **Aims.** By the end you can draw from a posterior, carry its uncertainty into a forecast, check a
# Markov chain, and let a model's variance change with the times.

# %%
import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(6)
y = 100 * np.log(fclib.data.load("us_monthly").loc[:"2019", "USA"])

# %% [markdown]
# ## A posterior, by Gibbs sampling
#
# Take the simplest model, $g_t = c + \sigma \varepsilon_t$, and just one year of growth rates. A
# Bayesian states a *prior* for the unknowns, here
#
# $$ c \mid \sigma \sim N(0, 100 \, \sigma^2), \qquad \sigma^2 \sim IG(1, 0.01), $$ (bayes-prior)
#
# and lets the data turn it into a *posterior*. Given $\sigma$, the posterior of $c$ is normal.
# Given $c$, that of $\sigma^2$ is inverse gamma. The *Gibbs sampler* draws each in turn, and its
# draws come to follow the joint posterior.

# %%
year = y["2018-12":]
g, n = np.diff(year), 12
c, draws = 0.0, []
for _ in range(20_000):
    variance = (0.01 + (np.sum((g - c) ** 2) + c**2 / 100) / 2) / rng.gamma(
        1 + (n + 1) / 2
    )
    c = rng.normal(g.sum() / (n + 0.01), np.sqrt(variance / (n + 0.01)))
    draws.append((c, np.sqrt(variance)))
draws = pd.DataFrame(draws[1000:], columns=["const", "sigma"])
fit = models.BayesianAR(lags=0, draws=20_000).fit(year, rng=1)
display.table(
    pd.concat(
        {"by hand": draws.agg(["mean", "std"]), "fclib": fit.draws.agg(["mean", "std"])}
    ),
    decimals=3,
)

# %% [markdown]
# ## Forecasts that admit what they do not know
#
# A *plug-in* forecast treats the estimates as true. A Bayesian one gives each path its own draw of
# the parameters. The difference grows with the horizon, because an error in $c$ is repeated every
# month.

# %% alt="Fan charts of a plug-in and a Bayesian forecast from one year of data"
fits = {"Plug-in": models.AR(0, shocks="normal").fit(year), "Bayesian": fit}
for title, ax in display.panels(fits, ylabel="100 × log index").items():
    fits[title].forecast(24, rng=1).plot(ax)

# %% [markdown]
# Which is right? Simulate many such years, and count how often each 90% interval for the next
# twelve months holds the outcome.

# %%
inside = {"Plug-in": [], "Bayesian": []}
pair = {"Plug-in": models.AR(0, shocks="normal"), "Bayesian": models.BayesianAR(0, 500)}
for walk in rng.standard_normal((300, 25)).cumsum(axis=1):
    for name, model in pair.items():
        lower, upper = (
            model.fit(walk[:13], rng).forecast(12, 500, rng).interval(0.9).iloc[-1]
        )
        inside[name].append(lower <= walk[-1] <= upper)
print(pd.DataFrame(inside).mean().map("{:.0%}".format).to_string())

# %% [markdown]
# The plug-in interval is far too narrow, and the Bayesian one comes much nearer to its promise.
#
# ## A variance that wanders
#
# With plenty of data, parameter uncertainty fades, and a greater fault remains: the variance is not
# constant. *Stochastic volatility* gives its logarithm an autoregression,
#
# $$
# g_t = b' x_t + e^{h_t/2} \varepsilon_t, \qquad h_t = \mu + \phi (h_{t-1} - \mu) + \sigma u_t .
# $$ (bayes-sv)
#
# Each month now has its own unknown $h_t$. The Gibbs sampler copes: it draws the whole path of $h$
# as one more step.

# %% alt="The estimated volatility of US production, and a moving estimate"
sv = models.VolatilityAR(lags=3, draws=10_000).fit(y, rng=1)
moving = (sv.residuals**2).rolling(24, center=True).mean() ** 0.5
both = pd.DataFrame(
    {"two-year moving sd": moving, "stochastic volatility": sv.volatility}
)
_ = display.lines(both, ylabel="sd of the shock, per cent")

# %% [markdown]
# Successive draws of such a chain are alike, so 10,000 of them are worth fewer independent ones.
# Always look at that *effective sample size*, and at $\hat R$, which is near 1 if the chain's parts
# agree.

# %%
display.table(sv.diagnostics.loc[["lag1", "phi", "sigma"]])

# %% [markdown]
# The [euro-area study](../emu_bayesian.ipynb) asks what all this is worth in a contest.
#
# ## Exercises
#
# ```{exercise}
# :label: bayes-units
# The prior {eq}`bayes-prior` looks weak. Fit the same year in decimals instead of per cent. What
# happens to $\sigma$?
# ```
#
# ```{solution-start} bayes-units
# :class: dropdown
# ```

# %%
decimals = models.BayesianAR(0).fit(year / 100, rng=1)
print(f"In per cent: {fit.params['sigma']:.2f}")
print(f"In decimals, times 100: {100 * decimals.params['sigma']:.2f}")

# %% [markdown]
# The prior adds 0.02 to the sum of squares. That is nothing in per cent, and far more than the data
# in decimals. A prior has units.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-shrink
# Fit 12 lags to five years of data, with prior variances from tiny to huge. Which forecasts best?
# ```
#
# ```{solution-start} bayes-shrink
# :class: dropdown
# ```

# %%
entrants = {
    v: models.BayesianAR(12, 200, coefficient_variance=v, window=60)
    for v in (0.001, 0.03, 1, 100)
}
run = fclib.backtest(y, entrants, first_origin="2007-12", paths=200)
display.table(
    run.accuracy()
    .loc["USA", ["rmse"]]
    .droplevel("horizon")
    .rename_axis("prior variance"),
    decimals=3,
)

# %% [markdown]
# With many coefficients and few data, pulling them toward zero removes more noise than it adds
# bias.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-ess
# For an autoregressive chain with correlation $\rho$, the effective sample size is
# $n (1 - \rho) / (1 + \rho)$. Check `fclib` against that.
# ```
#
# ```{solution-start} bayes-ess
# :class: dropdown
# ```

# %%
chain = np.zeros(50_000)
for t, shock in enumerate(rng.standard_normal(len(chain) - 1)):
    chain[t + 1] = 0.95 * chain[t] + shock
print(
    f"Theory {50_000 * 0.05 / 1.95:.0f}, estimate {evaluation.effective_sample_size(chain):.0f}"
)

# %% [markdown]
# Here some forty draws are worth one. Divide a posterior sd by the root of this number, and not of
# $n$, for the simulation error of a mean.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-tails
# Compare the kurtosis of the residuals before and after dividing by the estimated volatility. A
# normal variable has 3.
# ```
#
# ```{solution-start} bayes-tails
# :class: dropdown
# ```

# %%
for label, values in {
    "raw": sv.residuals,
    "scaled": sv.residuals / sv.volatility,
}.items():
    print(f"{label}: {stats.kurtosis(values, fisher=False):.1f}")

# %% [markdown]
# A mixture of calm and stormy normal shocks has fat tails. Many apparent outliers are ordinary
# shocks in unusual times.
#
# ```{solution-end}
# ```
