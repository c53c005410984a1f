# %% [markdown]
# # One contest
#
# The five papers never meet. One tries regimes against an autoregression, and another tries
# changing volatility, on other countries, in other years and by other measures. A forecaster who
# must choose needs them side by side. So here is one contest, for all the monthly models. We then
# try two ideas that the authors left for later, both about how to combine forecasts.
#
# **In brief.** For a point forecast, nothing reliably beats a random walk with drift. For a whole
# distribution, stochastic volatility is the best single idea, with a Markov model close behind. An
# equal pool is about as good as either, and weights that learn add next to nothing. The
# [advice](contest-advice) is at the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs all the countries, from 2001
seed = 2026
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings

import numpy as np
import pandas as pd
from scipy import special, stats

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # a table counts them
study = replication.Study("contest", profile, seed=seed)
g7, oecd, emu = map(replication.Study, ["g7_monthly", "oecd_seasonal", "emu_bayesian"])
G7, FIFTEEN = (paper.recorded("accuracy")["series"].unique() for paper in (g7, oecd))
unadjusted = study.panel(
    "imf_unadjusted_monthly", "us_unadjusted_quarterly", FIFTEEN, quick="DEU"
)
monthly = study.panel("oecd_monthly_2026", "us_monthly", G7, quick="DEU")
full, example = study.full, "DEU" if "DEU" in monthly else "USA"
first, paths, starts, draws = (2000, 5000, 10, 2000) if full else (2015, 1000, 2, 400)
study.notice(
    f"{', '.join(monthly)}, from {first + 1}, with {paths:,} paths a forecast and "
    f"{draws:,} draws a chain."
)

# %% [markdown]
# ## The design
#
# All of this was fixed before any result was seen.
#
# - **Entrants.** The five models of the [G7 study](../g7_monthly.ipynb), the ten of the
#   [euro-area study](../emu_bayesian.ipynb) with the priors that its paper states, and a random
#   walk with drift (RW). *Equal pool* mixes the fifteen that are not pools already.
# - **Data.** The G7, from 1960, in the vintage of 2026. Outliers are adjusted up to 2000, as in the
#   G7 study, and never after. Growth is in decimals, for which the priors were written.
# - **Origins.** Every month from December 2000 to February 2026, with forecasts 1, 3, 6 and 12
#   months ahead. We score them with and without those that span a part of 2020 or 2021.
# - **Size.** Chains are shorter than the paper's, and all models simulate equally many paths.

# %%
bayesian = emu.models(draws=draws, burn_in=draws // 2, variance_prior=(1, 0.01))
bayesian["AR-roll"] = bayesian["AR-roll, stated"]
ENTRANTS = {"RW": models.RandomWalk()} | g7.models(starts=starts)
ENTRANTS |= {name: model for name, model in bayesian.items() if "," not in name}
SINGLE = {name: model for name, model in ENTRANTS.items() if name != "Pool"}
ENTRANTS["Equal pool"] = models.Pool(SINGLE)

levels = monthly["1960":"2026-03"]
adjusted = levels[:"2000"].apply(fclib.data.interpolate_outliers)
y = np.log(pd.concat([adjusted, levels["2001":]]))
run = fclib.backtest(
    y, ENTRANTS, first_origin=first, horizon=12, paths=paths, seed=seed, jobs=jobs
)

# %% fold="Fits, and any that went wrong"
display.table(study.table("problems", run.problems).iloc[:, :4])

# %% [markdown]
# For the seasons, we take the eight models of the [OECD study](../oecd_seasonal.ipynb) on the
# quarters after its sample, just as its variant `later` runs them.

# %% tags=["hide-input"]
quarterly = fclib.data.average(unadjusted["1960":], "quarterly").dropna(how="all")
levels = fclib.data.interpolate_strikes(quarterly)
seasonal_run = fclib.backtest(
    100 * np.log(levels),
    oecd.models() if full else oecd.models(max_lags=4),
    first_origin=1998 if full else levels.index[-49],
    horizon=12,
    paths=10_000 if full else 1_000,
    seed=2001,  # that study's, so that these are its very forecasts
    jobs=jobs,
)
study.keep_slice(run, seasonal_run)

# %% [markdown]
# ## Three scores
#
# The RMSE judges the mean of a forecast. The CRPS and the log score judge its whole distribution,
# as the lesson on [densities](../course/densities.ipynb) explains. For all three, lower is better.
#
# The log score needs care. Some outcomes in these years lay far beyond every simulated path, where
# a kernel's estimate of the density says nothing about the model. So every entrant takes out the
# same insurance. It moves 1% of its probability to a Cauchy density $q$, whose tails are very
# thick:
#
# $$ \text{score} = -\ln \{ 0.99 \, p(y_{T+h}) + 0.01 \, q(y_{T+h}) \} . $$ (contest-insured)
#
# Here $q$ is centred on $y_T$, and its scale is $\sqrt h$ times the standard deviation of growth up
# to 2000. The mixture is still a forecast that could have been made at the time. It costs at most
# 0.01 in an ordinary month.

# %%
rows = run.table.query("horizon in (1, 3, 6, 12)")
start = y.unstack()[zip(rows["series"], rows["origin"], strict=True)].to_numpy()
scale = rows["series"].map(y[:"2000"].diff().std()) * np.sqrt(rows["horizon"])
cover = np.log(0.01) + stats.cauchy.logpdf(rows["actual"], start, scale)
insured = -np.logaddexp(np.log(0.99) - rows["log_score"], cover)
scored = fclib.Backtest(rows.assign(insured=insured), run.fits)
errors, crps, logs = (scored.wide(name) for name in ("error", "crps", "insured"))

# %% [markdown]
# ## Weights that learn
#
# Haider pools his models in equal parts. {cite:t}`geweke2011` choose the weights that would have
# given the best log score so far:
#
# $$
# \max_w \sum_{s \le T} \ln \sum_i w_i \, p_i(y_s), \qquad w_i \ge 0, \quad \sum_i w_i = 1 .
# $$ (contest-pool)
#
# The sum stops at the origin $T$, so a twelve-month forecast waits a year to learn how its
# predecessor did. The weights are equal until 24 outcomes are known.

# %%
weights = pd.concat(
    evaluation.optimal_weights(scores, horizon)
    for (_, horizon), scores in logs[list(SINGLE)].groupby(["series", "horizon"])
)
for name, w in {"Equal pool": 1 / len(SINGLE), "Optimal pool": weights}.items():
    errors[name] = (w * errors[list(SINGLE)]).sum(axis=1)
    logs[name] = -special.logsumexp(-logs[list(SINGLE)], axis=1, b=w)

# %% alt="The optimal pool's weights over time, by family of model" tags=["hide-input"]
FAMILIES = {
    "random walk": ["RW"],
    "linear": ["AR", "AR-rec", "AR-roll"],
    "breaks": ["MSC"],
    "thresholds": ["SETAR", "LSTAR"],
    "Markov": ["MSIAH", "MSMH"],
    "volatility": [name for name in SINGLE if "SV" in name],
}
shares = pd.DataFrame(
    {family: weights[m].sum(axis=1) for family, m in FAMILIES.items()}
)
axes = display.panels(
    ["One month ahead", "Twelve months ahead"], ylabel=f"{example}: weight"
)
for h, ax in zip((1, 12), axes.values(), strict=True):
    display.lines(shares.loc[example, h], ax)

# %% [markdown]
# The weights jump, and many are zero. That is usual: the pool keeps a model only if it is good
# when the others are bad. A pool's mean and density follow from its members', as above. Its CRPS
# would need their paths, which the backtest has dropped, so the optimal pool has none.
#
# ## The league table
#
# We divide each country's squared errors and CRPS by the random walk's mean there, so that a
# volatile country counts no more than a calm one, and then average over countries. With so many
# entrants one of them is bound to look good. The *model confidence set* of {cite:t}`hansen2011`
# keeps all that cannot be told from the best, at 90% confidence.


# %%
def average_loss(losses, relative):
    """The mean over countries, each against the random walk's own mean."""
    own = losses["RW"].groupby(["series", "horizon"]).transform("mean")
    scaled = losses.div(own, axis=0) if relative else losses.sub(own, axis=0)
    return scaled.groupby(["horizon", "target"]).mean()


def outside_pandemic(values):
    target, horizon = (values.index.get_level_values(n) for n in ("target", "horizon"))
    return values[
        (target.year < 2020) | ((target - horizon.to_numpy() + 1).year > 2021)
    ]


YEARS = {"all years": lambda values: values, "without the pandemic": outside_pandemic}
LOSSES = {"RMSE": errors**2, "CRPS": crps, "log score": logs}


# %%
def standings(losses, horizon, score):
    mean = losses.mean() ** (0.5 if score == "RMSE" else 1)
    pvalues = evaluation.model_confidence_set(losses, horizon, draws=paths, seed=seed)
    return pd.DataFrame(
        {"value": mean, "rank": evaluation.ranks(mean), "p_value": pvalues}
    )


league = pd.concat(
    {
        (years, score, h): standings(losses, h, score)
        for years, select in YEARS.items()
        for score, values in LOSSES.items()
        for h, losses in average_loss(select(values), score != "log score").groupby(
            "horizon"
        )
    },
    names=["years", "score", "horizon", "model"],
).reset_index()

# %% [markdown]
# ## Weights by season
#
# Franses and van Dijk find that the best model differs from quarter to quarter, and suggest weights
# that differ too. We try the rule of {cite:t}`bates1969`, which weights each model by the inverse
# of its past mean squared error. It learns either from all past quarters, or from those of the same
# season. A bolder rule gives everything to that season's best model so far. All have six years to
# learn in before they are scored, against the plain mean, one to four quarters ahead.


# %%
def combined_errors(e, horizon):
    by_season = e.groupby(e.index.quarter, group_keys=False).apply(
        evaluation.inverse_mse_weights, wait=5
    )
    schemes = {
        "equal": 1 / e.shape[1],
        "learnt from all quarters": evaluation.inverse_mse_weights(e, horizon, wait=20),
        "learnt by season": by_season,
        "the season's best": by_season.eq(by_season.max(axis=1), axis=0),
    }
    return pd.DataFrame({name: (w * e).sum(axis=1) for name, w in schemes.items()})[24:]


seasonal_errors = seasonal_run.wide("error")
combined = pd.concat(
    {
        (country, h): combined_errors(seasonal_errors.loc[country, h], h)
        for country in unadjusted
        for h in (1, 2, 3, 4)
    },
    names=["series", "horizon"],
)

# %% tags=["hide-input"]
seasons = pd.concat(
    {
        years: (select(combined) ** 2).groupby(["series", "horizon"]).mean() ** 0.5
        for years, select in YEARS.items()
    },
    names=["years"],
)

# %% tags=["remove-cell"]
study.table("league", league)
study.table("seasons", seasons.reset_index())
study.keep("weights", shares.groupby(["series", "horizon"]).mean().reset_index())
study.keep("accuracy", scored.accuracy().reset_index())
held = {
    years: select(scored.hits(0.9)).groupby("horizon").mean()
    for years, select in YEARS.items()
}
study.table("coverage", pd.concat(held, names=["years"]).reset_index())
monthly_losses = {
    score: average_loss(LOSSES[score], score != "log score").loc[1]
    for score in ("CRPS", "log score")
}
_ = study.table(
    "monthly_losses", pd.concat(monthly_losses, names=["score"]).reset_index()
)

# %% [markdown]
# ## What we found
#
# These are the results for seven countries and 25 years. Lower is better,
# so blue beats the random walk. A dot marks the models in the 90% confidence set.


# %% alt="The league table on all years, by score and horizon" tags=["hide-input"]
def league_table(years):
    rows = (
        study.shown("league")
        .query("years == @years")
        .set_index(["score", "model", "horizon"])
        .sort_index()
    )
    order = rows.loc["log score", "rank"].groupby("model").mean().sort_values().index
    titles = ["RMSE, ratio", "CRPS, ratio", "Log score, difference"]
    axes = display.panels(titles, height=4.8, xlabel="months ahead")
    for score, ax in zip(LOSSES, axes.values(), strict=True):
        cells, pvalues = (
            rows.loc[score, c].unstack().reindex(order) for c in ("value", "p_value")
        )
        centre, limit = (0, 0.6) if score == "log score" else (1, 0.25)
        display.heatmap(cells, ax, centre=centre, limit=limit, decimals=2)
        row, column = np.nonzero(pvalues.to_numpy() > 0.1)
        ax.scatter(column + 0.41, row, 9, "black", edgecolors="white", linewidths=0.4)


league_table("all years")

# %% [markdown]
# And without the forecasts that span 2020 or 2021. In both figures the rows are in order of their
# mean rank on the log score.

# %% alt="The league table without the pandemic" tags=["hide-input"]
league_table("without the pandemic")

# %% fold="Every rank"
ranks = study.shown("league").pivot_table(
    "rank", ["years", "model"], ["score", "horizon"], sort=False
)
display.table(ranks, "Rank by score and months ahead; 1 is best", decimals=0)

# %% fold="Coverage of the 90% intervals"
held = study.shown("coverage").set_index(["years", "horizon"]).T
display.table(100 * held, "Outcomes inside, per cent, by months ahead", decimals=0)

# %% [markdown]
# **Points.** On all years the random walk has the lowest RMSE at every horizon, because the others
# chased the swings of the pandemic. Without it, the best of them gain 2 or 3% up to three months
# ahead, and all lose at twelve. The confidence set keeps nearly everyone: 25 years cannot rank
# these models by RMSE.
#
# **Distributions.** The log score can. Up to six months ahead, the volatility and Markov models
# beat all the other single models. The five priors for the persistence of volatility make little
# difference. Many of our shortened chains fail the $\hat R$ check, so do not read anything into
# their order.
#
# ### When did each gain?
#
# A line rises in the months when its model beats AR, one month ahead.

# %% alt="Each model's running gain over AR, in two scores" tags=["hide-input"]
losses = study.shown("monthly_losses")
losses = losses.set_index(["score", pd.PeriodIndex(losses["target"], freq="M")]).drop(
    columns="target"
)
SHOWN = ["RW", "MSC", "SETAR", "MSIAH", "MSMH", "AR-SV1", "LSTAR", "Equal pool"]
colours = display.palette(
    ["AR", "MSC", "SETAR", "MSIAH", "MSMH", "AR-SV1", "Equal pool", "RW", "LSTAR"]
)
titles = {
    "CRPS": "CRPS, in months of the random walk's mean",
    "log score": "Log score, in log points",
}
axes = display.panels(
    titles.values(), columns=1, height=2.8, ylabel="gain over AR so far", sharey=False
)
for score, ax in zip(titles, axes.values(), strict=True):
    gains = losses.loc[score, SHOWN].rsub(losses.loc[score, "AR"], axis=0)
    display.lines(gains.cumsum(), ax, colours=colours, reference=0)

# %% [markdown]
# The gains come in steps, and the steps are crises. On the CRPS, the pandemic gave the random walk
# its whole lead over AR, and cost MSC, SETAR, MSIAH and LSTAR more than any other two years. On the
# log score, stochastic volatility and MSMH gain in calm years and in crises alike, but most in the
# pandemic.
#
# ### Did learning the weights pay?

# %% tags=["hide-input"]
table = study.shown("league").pivot_table(
    "value", ["years", "score", "model"], "horizon"
)
pools = table.xs("Optimal pool", level="model") - table.xs("Equal pool", level="model")
display.table(
    pools.dropna(),
    "Optimal pool less equal pool, by months ahead; negative is a gain",
    decimals=3,
)

# %% tags=["hide-input"]
rmse = study.shown("seasons").set_index(["years", "series", "horizon"])
ratios = np.log(rmse.div(rmse.pop("equal"), axis=0))
display.table(
    np.exp(ratios.groupby(["years", "horizon"]).mean()),
    "Seasonal models: RMSE relative to equal weights, over 15 countries, by quarters ahead",
    decimals=3,
)

# %% [markdown]
# Hardly. The optimal pool has a slightly better log score than the equal pool up to three months
# ahead, and a worse one at twelve, where it has the least to learn from. It never clearly beats the
# best volatility model. Weights by season gain under 1% on the plain mean, and backing each
# season's best model loses 2 to 6%. The best model does differ by quarter, but too little of that
# repeats.
#
# (contest-advice)=
# ## What to use
#
# 1. **Start with a random walk with drift.** If you need only a point forecast, above all a year
#    ahead, make any other model prove that it does better.
# 2. **For intervals and risks, let the variance move.** Use `VolatilityAR`, or `MarkovAR` with a
#    switching mean and variance.
# 3. **If in doubt, pool in equal parts.** On the CRPS and the log score, the equal pool is in
#    nearly every confidence set. For unadjusted data, average the seasonal models.
# 4. **Do not let a model relearn its dynamics from a crisis.** Breaks, thresholds and short windows
#    lost most when it mattered most.
#
# This is evidence on one variable, in seven rich countries, with revised data and no other
# predictors. For your own series, [run your own contest](../your_own_data.ipynb).
#
# ## Exercises
#
# ```{exercise}
# :label: contest-two
# Pool just AR and AR-SV1, one month ahead. Plot the mean log score against the weight, and check
# the best weight against `optimal_weights`.
# ```
#
# ```{solution-start} contest-two
# :class: dropdown
# ```

# %% alt="The mean log score of a pool of two models, against the weight"
pair = logs.loc[example, 1][["AR", "AR-SV1"]]
known = np.exp(-pair[:-1])  # all that the last forecast could use
curve = pd.Series(
    {w: -np.log(known @ [1 - w, w]).mean() for w in np.linspace(0, 1, 101)}
)
display.lines(curve, xlabel="weight on AR-SV1", ylabel="mean log score")
print(f"By search:  {curve.idxmin():.2f}")
print(f"From fclib: {evaluation.optimal_weights(pair)['AR-SV1'].iloc[-1]:.2f}")

# %% [markdown]
# The curve is convex, so no pool is worse than the average of its members. It is also flat near its
# least value, which is why weights are hard to learn and equal ones lose little.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: contest-cheat
# Twelve months ahead, pretend that each outcome was known one month after its forecast was made.
# How much better does the optimal pool seem?
# ```
#
# ```{solution-start} contest-cheat
# :class: dropdown
# ```

# %%
members = logs.loc[example, 12][list(SINGLE)]
for label, delay in {"honest": 12, "looking ahead": 1}.items():
    w = evaluation.optimal_weights(members, delay)
    print(f"{label}: {-special.logsumexp(-members, axis=1, b=w).mean():.3f}")

# %% [markdown]
# Neighbouring twelve-month forecasts share eleven months of surprises. So last month's score all
# but reveals this month's, and any gain from using it is false.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: contest-premium
# What does the insurance of {eq}`contest-insured` change? Compare the mean and the median one-month
# log scores, with it and without.
# ```
#
# ```{solution-start} contest-premium
# :class: dropdown
# ```

# %%
one_month = scored.table.query(
    "horizon == 1 and model in ('RW', 'AR', 'MSMH', 'AR-SV1')"
)
display.table(
    one_month.groupby("model")[["log_score", "insured"]].agg(["mean", "median"])
)

# %% [markdown]
# The medians hardly move. Without the insurance, the means measure how far a few outcomes fell
# beyond the last path.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: contest-own
# Enter a model of your own: the random walk, fitted to the last five years only. Does it beat the
# random walk on the CRPS?
# ```
#
# ```{solution-start} contest-own
# :class: dropdown
# ```

# %%
mine = fclib.backtest(
    y, {"recent RW": models.RandomWalk()}, first_origin=first, horizon=12, window=60
)
ratio = (
    mine.wide("crps")["recent RW"].groupby("horizon").mean()
    / crps["RW"].groupby("horizon").mean()
)
display.table(ratio.dropna().rename("CRPS over the random walk's"))

# %% [markdown]
# A short window forgets the fast growth of the 1960s, and follows the variance. It also estimates
# the drift with more noise, and remembers a crisis for exactly five years.
#
# ```{solution-end}
# ```
