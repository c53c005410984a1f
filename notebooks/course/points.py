# %% [markdown]
# # 4. Comparing point forecasts
#
# **Aims.** By the end you can choose a loss function, test whether one forecast is really better
# than another, allow for overlapping errors, and ask whether a loser still has something to add.

# %%
import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(4)
y = 100 * np.log(fclib.data.load("us_monthly").loc[:"2019", "USA"])
entrants = {"AR": models.AR(3, shocks="normal"), "drift": models.RandomWalk()}
run = fclib.backtest(y, entrants, first_origin="1999-12", horizon=6)
errors = run.wide("error").loc["USA"]

# %% [markdown]
# ## Loss
#
# An error is the outcome less the forecast. Squared loss makes the *mean* the best forecast, and
# absolute loss the *median*. The root mean squared error (RMSE) and the mean absolute error (MAE)
# can therefore rank models differently.

# %%
measures = errors.loc[6].agg([evaluation.rmse, evaluation.mae, evaluation.bias])
display.table(measures, "Six months ahead, per cent")

# %% [markdown]
# Before you trust an average, see where it came from. The running sum of the difference in squared
# errors, $d_t$, climbs when AR is winning.

# %% alt="The cumulative advantage of AR over the drift"
d = errors.loc[6, "drift"] ** 2 - errors.loc[6, "AR"] ** 2
_ = display.lines(d.cumsum(), reference=0, ylabel="running sum of d")

# %% [markdown]
# Much of the lead was earned in one recession.
#
# ## Is the lead luck?
#
# {cite:t}`diebold1995` test whether $d_t$ has mean zero. The catch is its standard error. Six-month
# forecasts made a month apart share five months of surprises, so $d_t$ is autocorrelated up to lag
# $h - 1 = 5$:
#
# $$
# \operatorname{var}(\bar d) \approx
# \frac{1}{n} \Big( \gamma_0 + 2 \sum_{k=1}^{h-1} \gamma_k \Big) .
# $$ (points-variance)

# %%
n, centred = len(d), (d - d.mean()).to_numpy()
gamma = [centred[k:] @ centred[: n - k] / n for k in range(6)]
print(f"Ignoring the overlap: {d.mean() / np.sqrt(gamma[0] / n):.3f}")
print(
    f"Allowing for it:      {d.mean() / np.sqrt((gamma[0] + 2 * sum(gamma[1:])) / n):.3f}"
)
evaluation.diebold_mariano(
    errors.loc[6, "drift"], errors.loc[6, "AR"], 6, correction=False
)

# %% [markdown]
# By default `fclib` also makes the small-sample correction of {cite:t}`harvey1997`. To see what
# each step is worth, simulate two forecasts that are *equally* good, and count how often a 5% test
# says otherwise.


# %% alt="The rejection rate of three versions of the test, against the horizon"
def false_alarms(h, n=60):
    walks = rng.standard_normal((1000, 2, n + h)).cumsum(axis=2)
    versions = {
        "no allowance": (1, False),
        "allowance": (h, False),
        "and correction": (h, True),
    }
    return {
        name: 100
        * np.mean(
            [
                evaluation.diebold_mariano(a, b, k, correction=c).rejects()
                for a, b in walks[..., h:] - walks[..., :-h]
            ]
        )
        for name, (k, c) in versions.items()
    }


rates = pd.DataFrame({h: false_alarms(h) for h in (1, 2, 4, 8, 12)}).T
_ = display.lines(rates, reference=5, xlabel="horizon", ylabel="false alarms, per cent")

# %% [markdown]
# Ignoring the overlap is ruinous. Even the corrected test rejects too often when the horizon is a
# large part of the sample.
#
# ## Does the loser know anything?
#
# Mix the forecasts, with weight $\lambda$ on the second. The error becomes
# $e_1 - \lambda (e_1 - e_2)$, so the best $\lambda$ is a regression coefficient. If it is zero, the
# first forecast *encompasses* the second.

# %%
e1, e2 = errors.loc[1, "AR"], errors.loc[1, "drift"]
print(f"Weight on the drift: {e1 @ (e1 - e2) / ((e1 - e2) @ (e1 - e2)):.2f}")
evaluation.encompassing(e1, e2)

# %% [markdown]
# Four of the five studies use these two tests, beginning with the [UK's](../uk_historical.ipynb).
#
# ## Exercises
#
# ```{exercise}
# :label: points-median
# Outcomes are lognormal. Find by search the constant forecast with the least RMSE, and the one with
# the least MAE.
# ```
#
# ```{solution-start} points-median
# :class: dropdown
# ```

# %%
outcomes, guesses = rng.lognormal(size=20_000), np.linspace(0.5, 2.5, 201)
for loss in (evaluation.rmse, evaluation.mae):
    best = guesses[np.argmin([loss(outcomes - guess) for guess in guesses])]
    print(f"{loss.__name__}: {best:.2f}")

# %% [markdown]
# They are the mean, $e^{1/2} \approx 1.65$, and the median, 1. Choose the loss before you choose
# the forecast.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-crisis
# Repeat the comparison one month ahead, with and without 2008 and 2009.
# ```
#
# ```{solution-start} points-crisis
# :class: dropdown
# ```

# %%
one = errors.loc[1]
for label, e in {"all": one, "calm": one[~one.index.year.isin([2008, 2009])]}.items():
    ratio = evaluation.rmse(e["AR"]) / evaluation.rmse(e["drift"])
    pvalue = evaluation.diebold_mariano(e["AR"], e["drift"]).pvalue
    print(f"{label}: RMSE ratio {ratio:.2f}, p-value {pvalue:.2f}")

# %% [markdown]
# Dynamics help most when growth stays far from its mean for months. That is no reason to drop the
# crisis: it is when forecasts matter.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-power
# One forecast has a 5% lower RMSE than another, and their errors correlate 0.9. How many forecasts
# does it take to detect that?
# ```
#
# ```{solution-start} points-power
# :class: dropdown
# ```

# %%
for n in (40, 160, 640):
    a, noise = rng.standard_normal((2, 500, n))
    b = (0.9 * a + np.sqrt(1 - 0.9**2) * noise) / 0.95
    power = np.mean(
        [evaluation.diebold_mariano(*pair).rejects() for pair in zip(a, b, strict=True)]
    )
    print(f"{n} forecasts: detected {power:.0%} of the time")

# %% [markdown]
# Hundreds. "Not significant" seldom means "equally good".
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-many
# Test 20 equally good rivals against one benchmark. How often does at least one seem significantly
# better? What does the model confidence set say?
# ```
#
# ```{solution-start} points-many
# :class: dropdown
# ```


# %%
def some_winner(e):
    return any(
        evaluation.diebold_mariano(r, e[0], alternative="less").rejects() for r in e[1:]
    )


print(f"{np.mean([some_winner(e) for e in rng.standard_normal((200, 21, 100))]):.0%}")
losses = pd.DataFrame(rng.standard_normal((100, 21)) ** 2)
print(
    f"{(evaluation.model_confidence_set(losses) > 0.1).sum()} of 21 are in the 90% set"
)

# %% [markdown]
# Many comparisons make false winners. The confidence set allows for the search, and keeps all the
# models that cannot be told from the best.
#
# ```{solution-end}
# ```
