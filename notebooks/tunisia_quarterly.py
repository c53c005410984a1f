# %% [markdown]
# # Many parameters, few quarters: Tunisia
#
# *The design of {cite:t}`boubaker2011`, on a later sample.*
#
# :::{important}
# Her series, 1976 to 2006, is not to be had. We keep her design and run it on 1993 to 2019. So this
# chapter tests whether her *claims* carry over, and cannot reproduce her *cells*. If you have her
# series, name it in `data_file`, and the notebook runs her exact sample.
# :::
#
# Houda Ben Hadj Boubaker takes the models of the [OECD chapter](oecd_seasonal.ipynb) and the tests
# of the [G7 chapter](g7_monthly.ipynb) to an emerging economy. Her first forecast rests on just
# twelve years of data. Can a model with dozens of parameters earn its keep on so little?
#
# **In brief.** No. As in her sample, the two richest models forecast worst. Her other claims fare
# less well: the plain autoregression beats her two winners at short horizons, and the nonlinear
# models' intervals are no better than the linear ones. Her own table of intervals cannot be right.
# The [verdicts](tunisia-verdicts) are at the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" draws ten times as many paths
data_file = None  # a file with her unadjusted index, 1976Q1 to 2006Q2
read_options = {}  # for fclib.data.read, such as {"column": "IPI"}
seed = 2011
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings
from itertools import permutations

import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import STL

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings(
    "ignore", r"\d+ of \d+ fits failed"
)  # a table below counts them
paths = 10_000 if profile == "paper" else 1_000
study = replication.Study("tunisia_quarterly", profile, seed=seed, paths=paths)
if data_file:
    levels = (
        study.read(data_file, **read_options)
        .resample("Q")
        .mean()["1976Q1":"2006Q2"]
        .rename("TUN")
    )
elif study.has("imf_unadjusted_monthly"):
    monthly = study.load("imf_unadjusted_monthly").loc["1993-01":"2019-03", "TUN"]
    levels = monthly.resample("Q").mean()
else:
    levels = study.load("us_unadjusted_quarterly")["USA"]
levels = levels.dropna()
study.notice(
    f"{levels.name}, {levels.index[0]} to {levels.index[-1]}; all seven models and "
    f"{len(levels) - 48} origins; {paths:,} paths a forecast."
)

# %% [markdown]
# ## Data
#
# The series is an unadjusted quarterly index, and $y_t = 100 \ln(\text{index})$. She compares
# errors in recessions and expansions, so we must date those. The rule of {cite:t}`harding2002`
# calls a quarter a peak if it is the highest within two quarters either way, and likewise for
# troughs. Phases must last two quarters, and whole cycles five.
#
# On unadjusted data the rule would mistake seasons for cycles, so we first take the season out.
# That uses the whole sample, which is fair here: the dates sort the errors afterwards, and no
# forecast sees them.

# %% alt="The index with and without its season, and its recessions shaded"
y = 100 * np.log(levels)
adjusted = y - STL(y.to_numpy(), period=4).fit().seasonal
recession = evaluation.recessions(adjusted)

both = pd.DataFrame({"as published": y, "season removed": adjusted})
ax = display.lines(both, colours={"as published": "#aaaaaa"}, ylabel="100 × log index")
_ = display.shade(recession, ax, colour="#999933")

# %% [markdown]
# ## Seven models
#
# Six of them are the OECD chapter's, where you will find their equations. Two have new names: her
# **TVD-AR** and **TVD-STAR**, for *time-varying deterministic* seasons, are TV-AR and TV-STAR
# there.

# %%
MODELS = {
    "AR": models.SeasonalAR(max_lags=8),
    "SUR": models.SeasonalAR(max_lags=8, seasonality="unit_root"),
    "TVD-AR": models.STAR(
        max_lags=8, seasonality="fixed", changing="seasons", cycle=False
    ),
    "STAR": models.STAR(max_lags=8, seasonality="fixed"),
    "TVD-STAR": models.STAR(max_lags=8, seasonality="fixed", changing="seasons"),
    "TV-STAR": models.STAR(max_lags=8, seasonality="fixed", changing="all"),
    "SUR-STAR": models.STAR(max_lags=8, seasonality="unit_root"),
}
SEVEN = list(MODELS)
LINEAR, NONLINEAR = SEVEN[:3], SEVEN[3:]

# %% tags=["remove-cell"]
# Each model keeps the colour that it has in the OECD chapter.
OECD = ["AR", "SUR", "SARIMA", "PAR", "TVD-AR", "STAR", "TVD-STAR", "SUR-STAR"]
colours = display.palette([*OECD, "TV-STAR"])

# %% [markdown]
# Her **TV-STAR** is the full model of {cite:t}`lundbergh2003`. With $x_t$ for the constant, seasons
# and lags, $G = G(\Delta_4 y_{t-d})$ for the cycle and $H = G(t)$ for time,
#
# $$
# \begin{aligned}
# \Delta_1 y_t = {} & (1 - H) \, \big[ (1 - G) \, b_1' x_t + G \, b_2' x_t \big] \\
# & + H \, \big[ (1 - G) \, b_3' x_t + G \, b_4' x_t \big] + \varepsilon_t .
# \end{aligned}
# $$ (tunisia-tv-star)
#
# That is four whole autoregressions: bad and good times, early and late. With $p$ lags it has
# $20 + 4p$ parameters, and the first window has 39 usable quarters. So we try only the orders that
# leave a third of the observations as degrees of freedom. Here is the fit to that first window.

# %% alt="The weights of the two transitions of TV-STAR in the first window"
fits = {name: model.fit(y[:48]) for name, model in MODELS.items()}
weights = fits["TV-STAR"].regimes.set_axis(["G, the cycle", "H, time"], axis=1)
_ = display.lines(weights, colours={"H, time": colours["TV-STAR"]}, ylabel="weight")

# %% tags=["hide-input"]
sizes = {
    name: {
        "lags": fit.choices["lags"],
        "parameters": len(fit.params) - 1,
        "quarters": len(fit.residuals),
        "residual sd": fit.params["sigma"],
    }
    for name, fit in fits.items()
}
display.table(
    pd.DataFrame.from_dict(sizes, "index"), "The seven fits to the first window"
)

# %% [markdown]
# More parameters buy a closer fit. Forecast shocks are drawn from those same residuals, so a close
# fit also makes a confident forecast. The dots show whether the confidence was earned.

# %% alt="Fan charts of the seven models from the first origin" tags=["hide-input"]
later = y[48:60]
for name, ax in display.panels(
    SEVEN, columns=4, height=2.0, ylabel="100 × log index"
).items():
    try:
        fits[name].forecast(12, paths=paths, rng=seed).plot(
            ax, colour=colours[name], past=12
        )
    except models.FitError:
        ax.set_title(f"{name}: explodes")
    display.dots(later, ax)
_ = ax.set_ylim(y[36:60].min() - 15, y[36:60].max() + 15)

# %% [markdown]
# ## The recursive experiment
#
# The window starts at 48 quarters and expands. Every model is specified afresh each time.

# %%
run = fclib.backtest(
    y, MODELS, first_origin=y.index[47], horizon=12, paths=paths, seed=seed, jobs=jobs
)
display.table(run.problems.T, "Fits, and uses of each rule for trouble")

# %% [markdown]
# Where a fit has `failed`, most of its paths exploded or every design was singular, and a random
# walk stood in. That flatters the model, and so does leaving out explosive paths. The
# [manual](rules-for-trouble) has the rules.
#
# ### Tables 1 and 2, and Figure 1: point forecasts

# %%
HORIZONS = [1, 2, 3, 6, 9, 12]
errors = run.wide("error").loc[y.name]
rmspe = errors.groupby("horizon").agg(evaluation.rmse)
display.table(
    rmspe.loc[HORIZONS], "Table 1. RMSPE, per cent; the least is bold", best="min"
)

# %% [markdown]
# Now sort each error by the phase of the quarter that was forecast.

# %% alt="RMSPE in recessions and in expansions, by model and horizon"
phase = recession.map({True: "recession", False: "expansion"}).rename("regime")
phases = errors.join(phase, on="target").groupby(["regime", "horizon"])
by_phase = phases.agg(evaluation.rmse)
titles = {
    f"Figure 1. In {regime}": regime for regime in by_phase.index.unique("regime")
}
axes = display.panels(
    titles, height=3, xlabel="quarters ahead", ylabel="RMSPE, per cent"
)
for title, ax in axes.items():
    display.lines(by_phase.loc[titles[title]], ax, colours=colours)

# %% fold="Table 2. RMSPE by phase"
display.table(by_phase.loc[:, HORIZONS, :], "Table 2. RMSPE, per cent", best="min")

# %% [markdown]
# Be wary of this split. A recession is dated after the fact, as a run of falls. Where output
# usually grows, that picks out the quarters with bad surprises, and at short horizons even a
# perfect model does worse in them. The third exercise shows this.
#
# ### Tables 3 and 4: are the differences real?
#
# She uses the corrected Diebold-Mariano test with Bartlett weights, signed so that a positive
# statistic favours the model over its rival.


# %%
def duels(e, h):
    for a, b in permutations(SEVEN, 2):
        better = evaluation.diebold_mariano(
            e[b], e[a], h, kernel="bartlett", alternative="greater"
        )
        covers = evaluation.encompassing(e[a], e[b], h, kernel="bartlett")
        yield h, a, b, better.statistic, better.pvalue, covers.rejects()


pairs = pd.DataFrame(
    [row for h, e in errors.groupby("horizon") for row in duels(e, h)],
    columns=["horizon", "model", "rival", "value", "p_value", "rejected"],
)

# %% alt="Diebold-Mariano statistics for each pair of models" tags=["hide-input"]
titles = {h: f"Table 3, h = {h}" for h in HORIZONS}
axes = display.panels(titles.values(), columns=2, height=2.6, xlabel="rival")
for h, ax in zip(HORIZONS, axes.values(), strict=True):
    cells = pairs[pairs["horizon"] == h].pivot_table("value", "model", "rival")
    display.heatmap(
        cells.loc[SEVEN, SEVEN], ax, centre=0, limit=4, decimals=1, best="max"
    )
    ax.tick_params(axis="x", rotation=40)

# %% [markdown]
# Read along a row: above about 1.7, the model is significantly the better at 5%. Table 4 counts the
# horizons, of six in each band, at which a model fails to encompass its rival. A pale row is good,
# unless the model's errors are so wild that the test has no power.

# %% alt="Rejections of encompassing for each pair of models" tags=["hide-input"]
bands = pairs.assign(horizon=np.where(pairs["horizon"] <= 6, "1-6", "7-12"))
table_4 = bands.groupby(["horizon", "model", "rival"])["rejected"].sum()
axes = display.panels(
    ["Table 4, h = 1-6", "Table 4, h = 7-12"], height=2.6, xlabel="rival"
)
for band, ax in zip(["1-6", "7-12"], axes.values(), strict=True):
    display.heatmap(table_4[band].unstack().loc[SEVEN, SEVEN], ax, limit=6)
    ax.tick_params(axis="x", rotation=40)

# %% [markdown]
# ### Table 5: interval forecasts
#
# First the plain question: how many outcomes did the intervals hold? The level line is the promise.

# %% alt="The share of outcomes inside each interval, against the horizon" tags=["hide-input"]
hits = {coverage: run.hits(coverage / 100).loc[y.name] for coverage in (50, 75, 90)}
axes = display.panels(
    [f"{c}% interval" for c in hits],
    xlabel="quarters ahead",
    ylabel="outcomes inside, per cent",
)
for coverage, ax in zip(hits, axes.values(), strict=True):
    held = 100 * hits[coverage].groupby("horizon").mean()
    display.lines(held, ax, colours=colours, reference=coverage)

# %% [markdown]
# Then Wallis's tests, with exact p-values, in each of the $h$ subgroups for $h$ = 1, 2 and 3. She
# rejects when a subgroup's p-value is below $0.10 / h$.

# %%
rows = [
    (name, h, coverage, number, label, test.statistic, test.pvalue)
    for coverage in hits
    for name in SEVEN
    for h in (1, 2, 3)
    for number, group in enumerate(
        evaluation.subgroups(hits[coverage].loc[h, name], h), 1
    )
    for label, test in zip(
        ["uc", "ind", "cc"], evaluation.wallis(group, coverage / 100), strict=True
    )
]
KEYS = ["model", "horizon", "coverage", "subgroup", "statistic"]
table_5 = pd.DataFrame(rows, columns=[*KEYS, "value", "p_value"])


# %% tags=["hide-input"]
def rejections(table):
    """The horizons, of three, at which some subgroup rejects."""
    rejected = table.assign(rejected=table["p_value"] < 0.10 / table["horizon"])
    cases = rejected.groupby(["coverage", "statistic", "model", "horizon"], sort=False)[
        "rejected"
    ].any()
    return (
        cases.groupby(["coverage", "statistic", "model"], sort=False)
        .sum()
        .unstack(sort=False)[SEVEN]
    )


display.table(
    rejections(table_5), "Table 5 in brief. Horizons, of 3, at which each test rejects"
)

# %% [markdown]
# ### Table 6: density forecasts
#
# A model that is too sure of itself piles its PITs at the two ends. The tests are the G7 chapter's:
# Kolmogorov-Smirnov (`ks`), Doornik-Hansen (`dh`), and Ljung-Box on powers 1 to 4 of the PIT
# (`lb_k1` to `lb_k4`).

# %% alt="Histograms of one-quarter PITs for the seven models"
pits = run.wide("pit").loc[y.name]
_ = display.pit_histograms(pits.loc[1], colours=colours, bins=5)


# %%
def density_tests(pit):
    yield "ks", evaluation.kolmogorov_smirnov(pit)
    yield "dh", evaluation.doornik_hansen(evaluation.normal_scores(pit, paths))
    for k in range(1, 5):
        yield f"lb_k{k}", evaluation.ljung_box(pit, power=k)


rows = [
    (name, h, number, label, test.statistic, test.pvalue)
    for name in SEVEN
    for h in (1, 2, 3)
    for number, group in enumerate(evaluation.subgroups(pits.loc[h, name], h), 1)
    for label, test in density_tests(group)
]
table_6 = pd.DataFrame(
    rows, columns=["model", "horizon", "subgroup", "statistic", "value", "p_value"]
)

# %% tags=["hide-input"]
shown = table_6.query("horizon == 1").pivot_table(
    "p_value", "statistic", "model", sort=False
)
display.table(
    shown, "Table 6 in brief. P-values one quarter ahead; bold under 10%", below=0.1
)


# %% tags=["remove-cell"]
def keep(number, rows):
    study.keep(number, rows.assign(series=y.name))


for number, values in {1: rmspe.loc[HORIZONS], 2: by_phase.loc[:, HORIZONS, :]}.items():
    values = values.rename_axis(columns="model") / 100  # she reports decimals
    rows = pd.DataFrame(
        {"value": values.stack(), "rank": evaluation.ranks(values).stack()}
    )
    keep(number, rows.reset_index().assign(statistic="rmspe"))
keep(3, pairs[pairs["horizon"].isin(HORIZONS)].assign(statistic="mdm"))
keep(4, table_4.reset_index(name="value").assign(statistic="encompassing_rejections"))
keep(5, table_5)
keep(6, table_6)
study.keep_models(MODELS)
study.keep_slice(run)
study.keep("problems", run.problems.reset_index())
study.keep("accuracy", run.accuracy().reset_index())
study.keep(
    "coverage",
    pd.concat(
        {c: h.groupby("horizon").mean() for c, h in hits.items()}, names=["coverage"]
    ).reset_index(),
)

# %% [markdown]
# ## Her findings, on our sample
#
# From here on the numbers are the recorded ones: Tunisia, with forecasts for 2005 to 2019. Hers are
# for 1988 to 2006. Compare the order of the lines, and not their height.

# %% alt="RMSPE against the horizon, ours and printed" tags=["hide-input"]
both = study.compare(1).pivot(index="horizon", columns="model")
axes = display.panels(
    ["Ours, 2005-2019", "Hers, 1988-2006"],
    height=3,
    xlabel="quarters ahead",
    ylabel="RMSPE, per cent",
)
for source, ax in zip(["ours", "printed"], axes.values(), strict=True):
    display.lines(100 * both[source][SEVEN], ax, colours=colours)

# %% fold="Table 1. RMSPE"
study.beside(1, decimals=3)

# %% fold="Table 2. RMSPE by phase"
study.beside(2, decimals=3)

# %% fold="Table 3. Diebold-Mariano statistics"
study.beside(3)

# %% fold="Table 4. Encompassing"
study.beside(4, decimals=0)

# %% fold="Table 5. Interval statistics"
study.beside(5)

# %% fold="Table 6. Density statistics"
study.beside(6)

# %% fold="Uses of the rules for trouble in the recorded run"
display.table(study.recorded("problems").set_index("model").T)

# %% [markdown]
# ### Her Table 5 cannot be right
#
# With $k$ hits in $n$ forecasts, the statistic for coverage $q$ is
#
# $$ X^2 = \frac{(k - nq)^2}{nq(1 - q)} . $$ (tunisia-coverage)
#
# So each printed statistic tells us $k$, up to the sign of $k - nq$. We take the whole number from
# 0 to 74 that fits it best.

# %%
printed = study.printed(5).query("horizon == 1 and statistic == 'uc' and coverage > 50")
k, q = np.arange(75)[:, None], printed["coverage"].to_numpy() / 100
misfit = np.abs((k - 74 * q) ** 2 / (74 * q * (1 - q)) - printed["value"].to_numpy())
implied = printed.assign(hits=misfit.argmin(axis=0)).pivot(
    index="coverage", columns="model", values="hits"
)
display.table(
    implied[SEVEN], "Hits, of 74, implied by her statistics one quarter ahead"
)

# %% [markdown]
# For every model the 90% interval holds *fewer* outcomes than the 75% interval inside it. That is
# impossible, so something went wrong in the making of that table, and her claim about intervals has
# no support in it either way.
#
# (tunisia-verdicts)=
# ### Verdicts
#
# A claim *holds* if all its conditions are met, and *partly* if at least half are. The last column
# applies the same rule to her printed tables.


# %% tags=["hide-input"]
def places(table):
    """Each model's place by its RMSPE, averaged over the six horizons."""
    return table(1).groupby("model")["value"].mean().rank()


@study.claim("SUR and SUR-STAR give the best points")
def best_points(table):
    """Each is in the first two places by mean RMSPE."""
    yield places(table)[["SUR", "SUR-STAR"]] <= 2


@study.claim("TVD-STAR and TV-STAR give the worst")
def worst_points(table):
    """Each is in the last two places."""
    yield places(table)[["TVD-STAR", "TV-STAR"]] >= 6


@study.claim("Linear models do worse in recessions")
def recessions_harder(table):
    """Each has a higher mean RMSPE in recessions than in expansions."""
    means = table(2).pivot_table("value", "model", "regime").loc[LINEAR]
    yield means["recession"] > means["expansion"]


@study.claim("Nonlinear models give better intervals")
def better_intervals(table):
    """At each coverage, they are rejected less often on average than the linear ones."""
    counts = rejections(table(5)).groupby("coverage").sum()
    yield counts[NONLINEAR].mean(axis=1) < counts[LINEAR].mean(axis=1)


@study.claim("Nonlinear models give better densities")
def better_densities(table):
    """At each horizon, their mean Kolmogorov-Smirnov statistic is the smaller."""
    ks = table(6).query("statistic == 'ks'").pivot_table("value", "horizon", "model")
    yield ks[NONLINEAR].mean(axis=1) < ks[LINEAR].mean(axis=1)


replication.verdict_table(study.verdicts())

# %% [markdown]
# AR, SUR and TVD-AR are close together in both samples, so their order is the kind of finding that
# a new sample can overturn. SUR-STAR's narrow lead is reversed. The large gaps carry over. The
# claim about densities fails on her own table, where the nonlinear models have the *larger*
# Kolmogorov-Smirnov statistics, and larger means worse.
#
# ### Where we depart from the paper
#
# - **The sample** is later, and spans the revolution of 2011. The IMF gives it in whole numbers for
#   2000 to 2013, which adds noise.
# - **The first window** has 36 to 39 usable quarters, by model, where she reports 35.
# - **The cap on lags**, the bounds on transitions and the rule for explosive paths are ours. She
#   states none, and TV-STAR cannot be fitted without a cap.
# - **The delay of TV-STAR** is chosen by the test against a plain STAR. A test against her full
#   model would add terms in time, for which the first windows have no room.
# - **Dating.** She does not say how she dealt with the season. We remove it by STL.
# - **Her Table 1** has seven ranks that contradict its values, and part of her Table 3 is illegible
#   in our copy. The verdicts use her values.
#
# ## Exercises
#
# ```{exercise}
# :label: tunisia-dating
# Date the cycle on the unadjusted series. Which quarters of the year do its turning points fall in?
# ```
#
# ```{solution-start} tunisia-dating
# :class: dropdown
# ```

# %%
counts = {}
for label, series in {"unadjusted": y, "adjusted": adjusted}.items():
    turns = evaluation.turning_points(series)
    counts[label] = pd.crosstab(turns.to_numpy(), turns.index.quarter).reindex(
        columns=[1, 2, 3, 4], fill_value=0
    )
display.table(
    pd.concat(counts).rename_axis([None, None]),
    "Turning points, by quarter of the year",
)

# %% [markdown]
# A business cycle has no reason to turn in one quarter more than another. On unadjusted data the
# rule tends to put peaks in the high season and troughs in the low one. The adjusted counts need
# not be even either: turns are few, and the season is only estimated.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: tunisia-optimism
# Compare each model's residual standard deviation in the first window with its one-step RMSPE. How
# does the gap vary with the number of parameters?
# ```
#
# ```{solution-start} tunisia-optimism
# :class: dropdown
# ```

# %%
gap = pd.DataFrame.from_dict(sizes, "index")[["parameters", "residual sd"]]
gap["RMSPE"] = rmspe.loc[1]
gap["ratio"] = gap["RMSPE"] / gap["residual sd"]
display.table(gap.sort_values("parameters"))

# %% [markdown]
# With $k$ parameters and $n$ observations, the residuals' variance is about $1 - k/n$ times the
# true one, and that of forecast errors about $1 + k/n$ times. Searching over transitions widens the
# gap. Intervals built from residuals are thus too narrow just where the model is richest.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: tunisia-selection
# Simulate a random walk with drift, and forecast it with the *true* model. Date its recessions, and
# compare the one-step RMSE in the two phases.
# ```
#
# ```{solution-start} tunisia-selection
# :class: dropdown
# ```

# %%
shocks = pd.Series(np.random.default_rng(seed).standard_normal(4000))
in_recession = evaluation.recessions((0.5 + shocks).cumsum())
by_state = shocks.groupby(in_recession.map({True: "recession", False: "expansion"}))
display.table(by_state.agg(rmse=evaluation.rmse, bias=evaluation.bias))

# %% [markdown]
# The model is perfect, and yet it does worse in recessions. Sorting errors by an outcome that
# depends on them proves nothing about the model.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: tunisia-pool
# Pool the three linear models, and then all seven. Does averaging tame the wild members?
# ```
#
# ```{solution-start} tunisia-pool
# :class: dropdown
# ```

# %%
pools = {
    "linear three": errors[LINEAR].mean(axis=1),
    "mean of seven": errors.mean(axis=1),
    "median of seven": errors.median(axis=1),
}
pooled = pd.DataFrame(pools).groupby("horizon").agg(evaluation.rmse)
display.table(
    pooled.assign(AR=rmspe["AR"]).loc[HORIZONS], "RMSPE, per cent", best="min"
)

# %% [markdown]
# The error of a mean forecast is the mean of the errors, so no refitting is needed. One wild member
# still moves a mean by a seventh of its error. A median ignores it.
#
# ```{solution-end}
# ```
