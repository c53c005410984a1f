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
# **In brief.** No. As in her sample, linear models give the better point forecasts, and the richest
# model the worst. Her finding that nonlinear models give better intervals does not carry over to
# these years, and the table behind it cannot be right. Most of her other claims are too close to
# call on so short a series. The [verdicts](tunisia-verdicts) are near the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" uses every origin, and ten times as many paths
variant = None  # or one of the variants below, such as "later"
data_file = None  # a file with her unadjusted index, 1976Q1 to 2006Q2
read_options = {}  # for fclib.data.read, such as {"column": "IPI"}
seed = 2011
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings
from functools import partial

import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import STL

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # a table counts them

# %% [markdown]
# ## The design
#
# The main run starts, as she does, from a window of 48 quarters. Its first six forecasts are for
# quarters that she had too, and the series ends before the pandemic. The [variants](tunisia-moves)
# change these settings. The page [How to read a study](reading.md) explains what all five chapters
# share.

# %%
MAIN = {
    "sample": "us_unadjusted_quarterly",  # for want of the panel
    "first_origin": None,
    "trim": 0.15,  # the least share of the sample on each side of a transition
}

# %% tags=["hide-input"]
SEEN = "after the results"
VARIANTS = {
    "small_trim": replication.Variant(
        what="Allow a transition with only 2% of the sample on one side",
        why="She states no bound",
        chosen=SEEN,
        changes={"trim": 0.02},
    ),
    "large_trim": replication.Variant(
        what="Require 25% on each side",
        why="In a short sample, 15% is five or six quarters",
        chosen=SEEN,
        changes={"trim": 0.25},
    ),
    "later": replication.Variant(
        what="Forecast only the quarters after her sample, from 2006Q3",
        why="She could not see these years",
        chosen=SEEN,
        changes={"sample": None, "first_origin": "2006Q2"},
    ),
}

# %% tags=["hide-input"]
paths = 10_000 if profile == "paper" else 1_000
study = replication.Study(
    "tunisia_quarterly", profile, variant=variant, seed=seed, paths=paths
)
design = study.design(MAIN, VARIANTS)
if data_file:
    panel = study.read(data_file, **read_options)["1976":"2006-06"].to_frame("TUN")
else:
    panel = study.panel("imf_unadjusted_monthly", design.sample, ["TUN"])
levels = fclib.data.average(panel, "quarterly").iloc[:, 0]
levels = levels[levels.first_valid_index() : levels.last_valid_index()]
last_origin = None if study.full or study.own else levels.index[87]
origins = f" and origins up to {last_origin}" if last_origin else ""
study.notice(
    f"{levels.name}, {levels.index[0]} to {levels.index[-1]}, with {paths:,} paths a "
    f"forecast{origins}."
)

# %% [markdown]
# ## Data
#
# The series is an unadjusted quarterly index, and $y_t = 100 \ln(\text{index})$. She compares
# errors in recessions and expansions, so we must date those. The rule of {cite:t}`harding2002`
# calls a quarter a [peak](regimes-recessions) if it is the highest within two quarters either way,
# and likewise for troughs. Phases must last two quarters, and whole cycles five.
#
# On unadjusted data the rule would mistake seasons for cycles, so we first
# [take the season out](seasons-pattern). That uses the whole sample, which is fair here: the dates
# sort the errors afterwards, and no forecast sees them.

# %%
y = 100 * np.log(levels)
adjusted = y - STL(y.to_numpy(), period=4).fit().seasonal
recession = evaluation.recessions(adjusted)

# %% alt="The index with and without its season, and its recessions shaded"
both = pd.DataFrame({"as published": y, "season removed": adjusted})
shades = {"as published": "#aaaaaa"}
ax = display.lines(both, colours=shades, title=y.name, ylabel="100 × log index")
_ = display.shade(recession, ax, colour="#999933")

# %% [markdown]
# ## Seven models
#
# Six of them are the OECD chapter's, where you will find their equations; the lessons on
# [seasons](course/seasons.ipynb) and [smooth transitions](regimes-smooth) explain them. Two have
# new names: her **TVD-AR** and **TVD-STAR**, for *time-varying deterministic* seasons, are TV-AR
# and TV-STAR there.

# %%
STAR = partial(models.STAR, max_lags=8, trim=design.trim)  # what five models share
MODELS = {
    "AR": models.SeasonalAR(max_lags=8),
    "SUR": models.SeasonalAR(max_lags=8, seasonality="unit_root"),
    "TVD-AR": STAR(seasonality="fixed", changing="seasons", cycle=False),
    "STAR": STAR(seasonality="fixed"),
    "TVD-STAR": STAR(seasonality="fixed", changing="seasons"),
    "TV-STAR": STAR(seasonality="fixed", changing="all"),
    "SUR-STAR": STAR(seasonality="unit_root"),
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

# %%
fits = {name: model.fit(y[:48]) for name, model in MODELS.items()}

# %% alt="The weights of the two transitions of TV-STAR in the first window"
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
    y,
    MODELS,
    first_origin=design.first_origin or y.index[47],
    last_origin=last_origin,
    horizon=12,
    paths=paths,
    seed=seed,
    jobs=jobs,
)
study.keep_run(MODELS, run)
study.keep("accuracy", run.accuracy().reset_index())
problems = study.table("problems", run.problems)
display.table(problems.T, "Fits, and uses of each rule for trouble")

# %% [markdown]
# Where a fit has `failed`, most of its paths exploded or every design was singular, and a random
# walk stood in. That flatters the model, and so does leaving out explosive paths. The
# [manual](rules-for-trouble) has the rules.
#
# Our forecasts are for 2005 to 2019, and hers for 1988 to 2006. So in every picture, compare the
# order of the models and not the size of the numbers.
#
# ## Point forecasts
#
# ### Table 1: how large are the errors?
#
# She gives the root mean squared prediction error (RMSPE) in decimals, so 0.03 is 3%.

# %% alt="RMSPE against the horizon, ours and printed"
HORIZONS = [1, 2, 3, 6, 9, 12]
errors = run.wide("error") / 100


def rmspe(errors, *by):
    """The RMSPE of each model at each horizon, a row per cell."""
    squares = errors.pow(2).groupby(["series", "horizon", *by]).mean()
    roots = np.sqrt(squares.loc[:, HORIZONS, :]).rename_axis(columns="model")
    return replication.cells(roots, ranks=True, statistic="rmspe")


table_1 = study.table(1, rmspe(errors))
_ = display.paired_lines(
    table_1, colours=colours, xlabel="quarters ahead", ylabel="RMSPE"
)

# %% [markdown]
# TV-STAR, with the most parameters, is far above the rest in both samples, and TVD-STAR comes next.
# The other five are close together. Our errors grow much faster with the horizon than hers.

# %% tags=["remove-input"]
study.beside(1, title="RMSPE", decimals=3)

# %% [markdown]
# ### Table 2 and Figure 1: recessions and expansions
#
# Now sort each error by the phase of the quarter that was forecast.

# %% alt="RMSPE in recessions and in expansions, ours and printed"
phase = recession.map({True: "recession", False: "expansion"}).rename("regime")
phases = phase.reindex(errors.index, level="target")
table_2 = study.table(2, rmspe(errors, phases))
_ = display.paired_lines(
    table_2, by="regime", colours=colours, xlabel="quarters ahead", ylabel="RMSPE"
)

# %% [markdown]
# On average over horizons, her nonlinear models do better in recessions than in expansions, but for
# STAR. None of ours does. Be wary of this split, though. A recession is dated after the fact, as a
# run of falls. Where output usually grows, that picks out the quarters with bad surprises, and at
# short horizons even a perfect model does worse in them. The third exercise shows this.

# %% tags=["remove-input"]
study.beside(2, title="RMSPE by phase", decimals=3)

# %% [markdown]
# ### Table 3: are the differences real?
#
# She uses the corrected [Diebold-Mariano test](points-diebold-mariano) with
# [Bartlett weights](points-long-run), signed so that a positive
# statistic favours the model over its rival. The picture has the two horizons that are wholly
# legible in our copy of her table.

# %% alt="Diebold-Mariano statistics for each pair of models, ours and printed"
duels = evaluation.every_pair(
    errors, evaluation.diebold_mariano, kernel="bartlett", alternative="less"
)
duels = duels.assign(statistic="mdm", value=-duels["value"])
table_3 = study.table(3, duels[duels["horizon"].isin(HORIZONS)])
_ = display.paired_heatmaps(
    table_3[table_3["horizon"] <= 2],
    "model",
    "rival",
    by="horizon",
    centre=0,
    decimals=1,
    best="max",
)

# %% [markdown]
# Read along a row: above about 1.7, the model is significantly the better at 5%. Her bluest row is
# SUR-STAR and ours is AR, which beats SUR-STAR significantly. AR against SUR is a tie. Our TV-STAR
# seldom loses *significantly*, for its few wild errors swell the variance of the test.

# %% tags=["remove-input"]
study.beside(3, title="Diebold-Mariano statistics")

# %% [markdown]
# ### Table 4: does a rival add anything?
#
# A model [*encompasses*](combining-encompassing) its rival if the best mixture of the two gives the
# rival no weight. The table counts the horizons, of six in each band, at which that is rejected. A
# pale row is good.


# %% alt="Rejections of encompassing for each pair of models, ours and printed"
def encompassing(errors):
    tests = evaluation.every_pair(errors, evaluation.encompassing, kernel="bartlett")
    tests["horizon"] = np.where(tests["horizon"] <= 6, "1-6", "7-12")
    tests["value"] = tests["p_value"] < 0.05
    counts = tests.groupby(["series", "horizon", "model", "rival"])["value"].sum()
    return counts.reset_index().assign(statistic="encompassing_rejections")


table_4 = study.table(4, encompassing(errors))
_ = display.paired_heatmaps(table_4, "model", "rival", by="horizon")

# %% [markdown]
# The two samples have little in common here. Her TV-STAR is rejected in every case, and ours in
# few. That is no merit: its errors are so wild that the test has no power.

# %% tags=["remove-input"]
study.beside(4, title="Rejections of encompassing, of 6", decimals=0)

# %% [markdown]
# ## Interval forecasts
#
# First the plain question: how many outcomes did the intervals hold? The level line is the promise,
# and nearly every model falls short of it.

# %% alt="The share of outcomes inside each interval, against the horizon"
held = study.table("coverage", run.coverage(0.5, 0.75, 0.9)).droplevel("series")
titles = {f"{coverage}% interval": coverage for coverage in (50, 75, 90)}
axes = display.panels(titles, xlabel="quarters ahead", ylabel="inside, per cent")
for title, coverage in titles.items():
    shares = 100 * held.loc[coverage]
    display.lines(shares, axes[title], colours=colours, reference=coverage)

# %% [markdown]
# ### Table 5: are the intervals honest?
#
# She makes the G7 chapter's [three tests](densities-wallis), with exact p-values, in each of the
# $h$ subgroups for $h$ = 1, 2 and 3. She rejects when a subgroup's p-value is below $0.10 / h$.


# %%
def interval_tests(hits):
    tests = []
    for coverage, inside in hits.items():
        q = coverage / 100
        found = evaluation.every_subgroup(inside, evaluation.wallis, coverage=q)
        tests.append(found.assign(coverage=coverage))
    return pd.concat(tests, ignore_index=True)


hits = {c: run.hits(c / 100).query("horizon <= 3") for c in (50, 75, 90)}
table_5 = study.table(5, interval_tests(hits))


# %% alt="Horizons at which each interval test rejects, ours and printed"
def rejections(table, pvalue="p_value"):
    """The horizons, of three, at which some subgroup rejects."""
    rejected = table.assign(rejected=table[pvalue] < 0.10 / table["horizon"])
    cases = rejected.groupby(["statistic", "coverage", "model", "horizon"], sort=False)
    return cases["rejected"].any().groupby(level=[0, 1, 2], sort=False).sum()


pvalues = study.compare(5, "p_value")
counts = {source: rejections(pvalues, source) for source in ("ours", "printed")}
_ = display.paired_heatmaps(
    pd.DataFrame(counts).reset_index(), ["statistic", "coverage"]
)

# %% [markdown]
# Each cell counts horizons, of three, so paler is better. Our nonlinear models, the last four, are
# no paler than the linear ones. Nearly all her models fail on coverage at 75 and 90%, and the next
# section shows why that cannot be trusted.

# %% tags=["remove-input"]
study.beside(5, title="Wallis's statistics")

# %% [markdown]
# #### Her Table 5 cannot be right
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
# ## Density forecasts
#
# A model that is too sure of itself piles its [PITs](densities-pit) at the two ends. One that is
# biased piles them at one end: on the left, if its forecasts were too high.

# %% alt="Histograms of one-quarter PITs for the seven models"
pits = run.wide("pit").query("horizon <= 3")
counts = display.pit_counts(pits.xs(1, level="horizon"), bins=5)
counts = study.table("pit_counts", counts)
_ = display.pit_histograms(counts, colours=colours, counted=True)

# %% [markdown]
# ### Table 6: is the whole distribution right?
#
# The tests are the G7 chapter's: Kolmogorov-Smirnov (`ks`), Doornik-Hansen (`dh`), and Ljung-Box on
# powers 1 to 4 of the PIT (`lb_k1` to `lb_k4`). Her claim rests on the first, so we draw that. It
# is the largest gap from a uniform distribution, and smaller is better.

# %% alt="Kolmogorov-Smirnov statistics by model and horizon, ours and printed"
checks = evaluation.every_subgroup(pits, evaluation.density_tests, paths=paths)
ks = study.table(6, checks).query("statistic == 'ks'")
_ = display.paired_heatmaps(
    ks, "model", "horizon", how="mean", decimals=2, xlabel="quarters ahead"
)

# %% [markdown]
# Cells are means over the subgroups. In our sample the linear and the nonlinear
# models are much alike. In hers, three of the four nonlinear models have the *largest* statistics,
# which is the opposite of what she concludes.

# %% tags=["remove-input"]
study.beside(6, title="Statistics of the density tests")

# %% [markdown]
# (tunisia-verdicts)=
# ## Verdicts
#
# A [rule](reading-verdicts) judges each claim, and its [support](reading-support) comes from
# resampling the forecasts in blocks of eight quarters.
#
# Our sample is a *stand-in* for hers. So a claim can carry over to it, or not, but nothing here can
# show that her result was wrong for her own years.


# %% tags=["hide-input"]
def places(table):
    """Each model's place by its RMSPE, averaged over the six horizons."""
    return table(1).groupby("model")["value"].mean().rank()


claim = partial(study.claim, kind="replication" if data_file else "stand-in")


@claim(
    "Linear models give better points at every horizon",
    "Linear models give more accurate point forecasts than nonlinear ones",
    afterwards="Added",
)
def linear_first(table):
    """At each of the six horizons, their mean RMSPE is the lower."""
    rmspes = table(1).pivot_table("value", "horizon", "model")
    yield rmspes[LINEAR].mean(axis=1) < rmspes[NONLINEAR].mean(axis=1)


@claim(
    "SUR and SUR-STAR give the best points",
    "The two models that let each season wander are the most accurate",
)
def best_points(table):
    """Each is in the first two places by mean RMSPE."""
    yield places(table)[["SUR", "SUR-STAR"]] <= 2


@claim(
    "TVD-STAR and TV-STAR give the worst",
    "The two models with the most parameters are the least accurate",
)
def worst_points(table):
    """Each is in the last two places."""
    yield places(table)[["TVD-STAR", "TV-STAR"]] >= 6


@claim(
    "SUR-STAR is least often rejected as encompassing",
    "Her best model has least to learn from the others' forecasts",
    afterwards="Added",
)
def encompasses(table):
    """No model has fewer rejections, in either band."""
    counts = table(4).pivot_table("value", "horizon", "model", "sum")
    yield counts["SUR-STAR"] == counts.min(axis=1)


@claim(
    "Linear models do worse in recessions",
    "Linear models forecast recessions worse than expansions",
)
def recessions_harder(table):
    """Each has a higher mean RMSPE in recessions than in expansions."""
    means = table(2).pivot_table("value", "model", "regime").loc[LINEAR]
    yield means.get("recession", np.nan) > means["expansion"]


@claim(
    "Nonlinear models give better intervals",
    "Nonlinear models give more reliable intervals",
)
def better_intervals(table):
    """At each coverage, they are rejected less often on average than the linear ones."""
    counts = rejections(table(5)).unstack().groupby("coverage").sum()
    yield counts[NONLINEAR].mean(axis=1) < counts[LINEAR].mean(axis=1)


@claim(
    "Nonlinear models give better densities",
    "They describe the whole range of outcomes better",
)
def better_densities(table):
    """At each horizon, their mean Kolmogorov-Smirnov statistic is the smaller."""
    ks = table(6).query("statistic == 'ks'").pivot_table("value", "horizon", "model")
    yield ks[NONLINEAR].mean(axis=1) < ks[LINEAR].mean(axis=1)


@claim(
    "Her Table 5 cannot be right",
    "In the paper's table, wide intervals hold fewer outcomes than narrow ones",
    kind="extension",
    afterwards="Added",
    resample=False,
)
def impossible(table):
    """For each model, it implies fewer hits at 90% than at 75%."""
    yield implied.loc[90] < implied.loc[75]


def resample(seed):
    """The tables again, from blocks of eight origins."""
    draw = partial(replication.resample_origins, block=8, seed=seed)
    again, uniform = draw(errors), evaluation.kolmogorov_smirnov
    return {
        1: rmspe(again),
        2: rmspe(again, phase.reindex(again.index, level="target")),
        4: encompassing(again.groupby("horizon").filter(lambda rows: len(rows) > 12)),
        5: interval_tests({coverage: draw(hits[coverage]) for coverage in hits}),
        6: evaluation.every_subgroup(draw(pits), uniform).assign(statistic="ks"),
    }


replication.verdict_table(study.verdicts(resample))

# %% [markdown]
# The broad claim about point forecasts carries over firmly. The finer ones are places in a close
# race. AR, SUR and TVD-AR are nearly level in both samples, and our test cannot tell AR from SUR at
# any horizon. The claim about densities is not borne out by her own table.
#
# (tunisia-moves)=
# ### What moves the verdicts
#
# Each [variant](reading-variants) runs the whole chapter again, with one thing changed.

# %% tags=["remove-input"]
display.table(study.variants(), "The variants: all that we tried")

# %% alt="Each claim's verdict in the main run and in each variant" tags=["hide-input"]
_ = replication.verdict_map(study.across("verdicts"))

# %% [markdown]
# Linear models win on points, and nonlinear ones have no better intervals, in every run. Which
# model is worst depends on the trim, a bound that she does not state: with 25%, TVD-STAR forecasts
# about as well as AR. TV-STAR is poor under all three.
#
# ## Why the numbers differ
#
# First, [how far they do](reading-agreement).

# %% tags=["remove-input"]
study.agreement(
    {
        1: "RMSPE",
        2: "RMSPE by phase",
        3: "Diebold-Mariano",
        4: "Encompassing",
        5: "Interval tests",
        6: "Density tests",
    }
)

# %% [markdown]
# These are cells of two different samples, so the table measures what two periods have in common,
# and not how well we replicate. The sizes of the errors have something in common, and the
# encompassing tests nothing. Without her series we cannot part the effect of the years from that of
# our choices, so we call all these differences unexplained.

# %% [markdown]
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
gap["RMSPE"] = 100 * errors.loc[y.name, 1].agg(evaluation.rmse)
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
pooled = pd.DataFrame(pools).assign(AR=errors["AR"])
pooled = 100 * pooled.groupby("horizon").agg(evaluation.rmse)
display.table(pooled.loc[HORIZONS], "RMSPE, per cent", best="min")

# %% [markdown]
# The error of a mean forecast is the mean of the errors, so no refitting is needed. One wild member
# still moves a mean by a seventh of its error. A median ignores it.
#
# ```{solution-end}
# ```
