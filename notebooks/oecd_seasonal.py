# %% [markdown]
# # Seasons that change: fifteen OECD countries
#
# *A replication of {cite:t}`franses2001`.*
#
# Before anyone adjusts it, most of the movement in industrial production is the calendar: summer
# holidays, hard winters, the rush before Christmas. And the calendar's effect drifts over the
# decades. Philip Hans Franses and Dick van Dijk ask how much it pays to model that drift, and the
# business cycle with it. They race eight models, from one quarter to three years ahead.
#
# **In brief.** One quarter ahead the paper is right: simple linear models win. Its other claims are
# too close to call on fifteen countries. They lean to the mean of all eight forecasts at every
# horizon, and to seasons that shift for the years ahead. The periodic model, their long-run winner,
# is among our worst. It becomes our winner too when we drop its unit root, a choice whose outcome
# the paper does not report. The [verdicts](oecd-verdicts) are near the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs all fifteen countries
variant = None  # or one of the variants below, such as "later"
countries = None  # to choose your own: codes such as "FRA,ITA"
paths = None  # to choose your own: simulated paths for each forecast
data_file = None  # a file of your own, with unadjusted indexes
read_options = {}  # for fclib.data.read
seed = 2001
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # a table counts them

# %% [markdown]
# ## The design
#
# The main run follows the paper, and forecasts the last 40 quarters of its sample. The
# [variants](oecd-moves) change these settings. The page [How to read a study](reading.md) explains
# what all five chapters share.

# %%
MAIN = {
    "sample": "us_unadjusted_quarterly",  # for want of the panel
    "first_origin": None,
    "end": "1998",
    "leave_out": None,  # years whose forecasts are not scored
    "without": [],  # countries
    "trim": 0.15,  # the least share of the sample on each side of a transition
    "periodic": {},  # choices to impose on the periodic model, in place of its tests
}

# %% tags=["hide-input"]
SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"sample": None, "first_origin": "1998Q4", "end": None}
VARIANTS = {
    "small_trim": replication.Variant(
        what="Allow a transition with only 2% of the sample on one side",
        why="The paper states no bound, and ours often binds",
        chosen=SEEN,
        changes={"trim": 0.02},
    ),
    "no_root": replication.Variant(
        what="Never impose the periodic unit root",
        why="The paper does not say what its test found",
        chosen=SEEN,
        changes={"periodic": {"integrated": False}},
    ),
    "common_trend": replication.Variant(
        what="Always impose the root, with one slope for all quarters",
        why="Nor what its tests of the trend found",
        chosen=SEEN,
        changes={"periodic": {"integrated": True, "trend": "common"}},
    ),
    "no_quadratic": replication.Variant(
        what="Test as in the main run, but allow no quadratic trend",
        why="The paper doubts that such trends are plausible",
        chosen=SEEN,
        changes={"periodic": {"quadratic": False}},
    ),
    "unspliced": replication.Variant(
        what="Leave out Austria, Luxembourg and the Netherlands",
        why="Their series look spliced",
        chosen=SEEN,
        changes={"without": ["AUT", "LUX", "NLD"]},
    ),
    "later": replication.Variant(
        what="Forecast the quarters from 1999 to 2023",
        why="The authors could not see these years",
        chosen=UNSEEN,
        changes=LATER,
        other_data=True,
    ),
    "later_no_pandemic": replication.Variant(
        what="The same, less the forecasts that span 2020 or 2021",
        why="A few huge errors can outweigh decades",
        chosen=UNSEEN,
        changes=LATER | {"leave_out": (2020, 2021)},
        other_data=True,
    ),
}

# %% tags=["hide-input"]
study = replication.Study(
    "oecd_seasonal", profile, variant=variant, own=bool(paths), seed=seed
)
design = study.design(MAIN, VARIANTS)
study.settings["paths"] = paths = paths or (10_000 if profile == "paper" else 1_000)
FIFTEEN = ["AUT", "BEL", "CAN", "FIN", "FRA", "DEU", "ITA", "JPN"]
FIFTEEN += ["LUX", "NLD", "NOR", "PRT", "ESP", "GBR", "USA"]
panel = study.panel(
    "imf_unadjusted_monthly",
    design.sample,
    [country for country in FIFTEEN if country not in design.without],
    quick="DEU",
    countries=countries,
    file=data_file,
    read_options=read_options,
)
panel, chosen = panel if data_file else panel["1960" : design.end], list(panel)
origins = 40 if study.full or study.own else 24
span = f" and the last {origins} origins" if origins < 40 else ""
study.notice(f"{', '.join(chosen)}, with {paths:,} paths a forecast{span}.")

# %% [markdown]
# ## Data
#
# The paper uses unadjusted quarterly indexes for 17 countries, 1960 to 1998. We have 15 of them,
# from the IMF, with a quarter as the mean of its months; Greece and Switzerland are lacking. Like
# the authors, we replace three strike-ridden quarters (France in 1963Q1 and 1968Q2, Italy in
# 1969Q4) by the mean of that quarter in the years on either side. Then
# $y_t = 100 \ln(\text{index})$.

# %%
quarterly = fclib.data.average(panel, "quarterly").dropna(how="all")
y = 100 * np.log(fclib.data.interpolate_strikes(quarterly))

# %% [markdown]
# To see a seasonal pattern change, give each quarter its own line. If the pattern were fixed, the
# four lines would be level, apart from noise.

# %% alt="Growth in each of the four quarters, year by year" tags=["hide-input"]
QUARTERS = {"Q1": "#332288", "Q2": "#999933", "Q3": "#882255", "Q4": "#56B4E9"}


def by_quarter(series):
    """A row per year and a column per quarter."""
    table = series.groupby([series.index.year, series.index.quarter]).first().unstack()
    return table.set_axis(list(QUARTERS), axis=1)


axes = display.panels(
    chosen, ylabel="growth on the last quarter, per cent", sharey=False
)
for country, ax in axes.items():
    display.lines(by_quarter(y[country].diff()), ax, colours=QUARTERS, reference=0)

# %% [markdown]
# ## Eight models
#
# Every model picks its lag order, up to 8, in the same way: the least
# [BIC](autoregressions-criteria) among the orders whose residuals pass an
# [LM test](autoregressions-lm) for autocorrelation at lags 1 to 5. The lesson on
# [seasons](course/seasons.ipynb) builds the first four models, and that on
# [regimes](regimes-smooth) the others. We fit each once, to one country.

# %%
STAR = partial(models.STAR, max_lags=8, trim=design.trim)  # what four models share
MODELS = {
    "AR": models.SeasonalAR(max_lags=8),
    "SUR": models.SeasonalAR(max_lags=8, seasonality="unit_root"),
    "SARIMA": models.SARIMA(max_lags=8),
    "PAR": models.PeriodicAR(max_lags=8, **design.periodic),
    "TV-AR": STAR(seasonality="fixed", changing="seasons", cycle=False),
    "STAR": STAR(seasonality="fixed"),
    "TV-STAR": STAR(seasonality="fixed", changing="seasons"),
    "SUR-STAR": STAR(seasonality="unit_root"),
}
EIGHT, example = list(MODELS), chosen[0]
colours = display.palette([*EIGHT, "Mean"])
fits = {name: model.fit(y[example]) for name, model in MODELS.items()}


# %% tags=["hide-input"]
def fans(*names):
    """Three years of forecasts from the end of the sample."""
    for name, ax in display.panels(names, ylabel=f"{example}, 100 × log index").items():
        forecast = fits[name].forecast(12, paths=paths, rng=seed)
        forecast.plot(ax, colour=colours[name], past=16)


# %% [markdown]
# ### AR and SUR: fixed seasons, or wandering ones
#
# Write $\phi(L) = 1 - \phi_1 L - \dots - \phi_p L^p$ for the lags, and
# $\Delta_k y_t = y_t - y_{t-k}$. **AR** gives each quarter $s$ its own intercept, for ever:
#
# $$ \phi(L) \, \Delta_1 y_t = \delta_s + \varepsilon_t . $$ (oecd-ar)
#
# **SUR** has *seasonal unit roots*. Each quarter follows its own random walk, so its forecasts
# repeat the latest pattern and not the average one:
#
# $$ \phi(L) \, \Delta_4 y_t = c + \varepsilon_t . $$ (oecd-sur)

# %% alt="Fan charts of AR and SUR"
print(fits["AR"].summary())
fans("AR", "SUR")

# %% [markdown]
# ### SARIMA: something in between
#
# $$
# \phi(L) \, \Delta_1 \Delta_4 y_t = c + (1 + \theta_1 L)(1 + \theta_4 L^4) \, \varepsilon_t
# $$ (oecd-sarima)
#
# With $\theta_4 = -1$ the moving average cancels the seasonal difference, and the pattern is fixed.
# With $\theta_4 = 0$ it wanders freely. The data choose how fast to forget. Note the constant:
# after two differences it is a trend in *growth*, which matters far ahead.

# %% alt="Fan chart of SARIMA"
print(fits["SARIMA"].summary())
fans("SARIMA")

# %% [markdown]
# ### PAR: every quarter its own dynamics
#
# $$
# y_t = c_s + \tau_s t + \phi_{1s} y_{t-1} + \dots + \phi_{ps} y_{t-p} + \varepsilon_t
# $$ (oecd-par)
#
# The *periodic* autoregression is in levels, so its trend must be settled by tests, in the sequence
# of {cite:t}`paap1999`. Is it [*periodically integrated*](seasons-periodic-integration), with a
# filter $y_t - \alpha_s y_{t-1}$ whose four $\alpha$s multiply to one? Then, may the trend be
# simplified: from quadratic, to a line for each quarter, to a common slope, to none? The answers
# are printed below.

# %% alt="Fan chart of PAR"
print({key: fits["PAR"].choices[key] for key in ("lags", "integrated", "trend")})
fans("PAR")

# %% [markdown]
# ### TV-AR: seasons that shift smoothly
#
# The other four models are built on the logistic function, which rises from 0 to 1 as $s$ passes
# $c$:
#
# $$ G(s) = \frac{1}{1 + \exp\{-\gamma (s - c) / \operatorname{sd}(s)\}} . $$ (oecd-logistic)
#
# A large $\gamma$ makes it a step, and a small one a ramp. **TV-AR** lets $s$ be time, and moves
# from one seasonal pattern to another:
#
# $$
# \phi(L) \, \Delta_1 y_t = \delta_{1s} \, (1 - G(t)) + \delta_{2s} \, G(t) + \varepsilon_t .
# $$ (oecd-tv)
#
# Given $\gamma$ and $c$, this is a linear regression. So we search over just those two, first on a
# grid and then locally. Below, the fitted values trace the change in the pattern.

# %% alt="The fitted transition in time, and the seasonal intercepts" tags=["hide-input"]
late, b = fits["TV-AR"].regimes["late"], fits["TV-AR"].params
pattern = {}
for side in ("early", "late"):
    seasons = b[[f"season{s}_{side}" for s in (1, 2, 3)]].to_numpy()
    pattern[side] = b[f"const_{side}"] + np.r_[seasons, -seasons.sum()]
intercepts = np.outer(1 - late, pattern["early"]) + np.outer(late, pattern["late"])
left, right = display.panels(
    [f"{example}: transition G(t)", "Intercept, per cent"], sharey=False
).values()
display.lines(late, left)
_ = display.lines(
    pd.DataFrame(intercepts, late.index, list(QUARTERS)), right, colours=QUARTERS
)

# %% [markdown]
# ### STAR, TV-STAR and SUR-STAR: the cycle matters
#
# Now let $s$ be annual growth $d$ quarters ago. The **STAR** model of {cite:t}`terasvirta1994`
# blends one autoregression for bad times with another for good, around fixed seasons:
#
# $$
# \Delta_1 y_t = \delta_s + (c_1 + \phi_1' x_t) \, (1 - G) + (c_2 + \phi_2' x_t) \, G +
# \varepsilon_t ,
# $$ (oecd-star)
#
# where $G = G(\Delta_4 y_{t-d})$ and $x_t$ holds the lags. **TV-STAR** adds the shifting seasons of
# {eq}`oecd-tv`, and **SUR-STAR** applies the same blend to {eq}`oecd-sur`. The delay $d$, from 1 to
# 4, is the one at which the test of {cite:t}`luukkonen1988` [rejects linearity](regimes-linearity)
# most strongly. Each dot below is one quarter.

# %% alt="The fitted transition functions of the three nonlinear models" tags=["hide-input"]
axes = display.panels(
    ["STAR", "TV-STAR", "SUR-STAR"],
    xlabel="annual growth d quarters earlier, per cent",
    ylabel="G",
)
for name, ax in axes.items():
    weight, choice = fits[name].regimes["high"], fits[name].choices
    switch = y[example].diff(4).shift(choice["delay"])[weight.index]
    ax.plot(switch, weight, "o", color=colours[name], alpha=0.5)
    ax.set_title(f"{name}: d = {choice['delay']}, γ = {fits[name].params['slope']:.0f}")

# %% [markdown]
# With few dots on the slope, $\gamma$ is barely identified, and it often runs to our limit of 1000.
# That does no harm: the model is then a threshold model. Forecasts beyond one step depend on
# regimes that are not yet known, so we simulate them, drawing shocks from the residuals.
#
# ## The recursive experiment
#
# Each model is specified afresh at each of the last 40 origins, and forecasts 1 to 12 quarters
# ahead.

# %%
run = fclib.backtest(
    y,
    MODELS,
    first_origin=design.first_origin or y.index[-1 - origins],
    horizon=12,
    paths=paths,
    seed=seed,
    jobs=jobs,
)
study.keep_run(MODELS, run)
if design.leave_out:
    run = run.without(*design.leave_out)
problems = study.table("problems", run.problems)
display.table(problems.T, "Fits, and uses of each rule for trouble")

# %% [markdown]
# These models are fragile, and the table hides nothing. `autocorrelated` counts fits in which no
# order passed the LM test, so that BIC alone chose. `edge_transitions` counts transitions that ran
# into the limit of 15% of the sample on one side. The [manual](rules-for-trouble) has all the
# rules.
#
# ### Table 1: each country's errors
#
# The paper calls the RMSE the root mean squared *prediction* error, RMSPE, and divides it by the
# average of the eight models. Below 1 is better than average. The tables keep four horizons. In the
# picture each dot is one country and model, and dots on the diagonal agree with the print.

# %% alt="Our relative RMSPEs against the printed ones, at four horizons"
HORIZONS = [1, 4, 8, 12]
errors = run.wide("error").loc[:, HORIZONS, :].sort_index()
rmspe = errors.groupby(["series", "horizon"]).agg(evaluation.rmse)
ratio = rmspe.div(rmspe.mean(axis=1), axis=0)
table_1 = study.table(1, replication.cells(ratio, ranks=True, statistic="rmspe_ratio"))

axes = display.panels([f"h = {h}" for h in HORIZONS], columns=2, sharey=False)
for h, ax in zip(HORIZONS, axes.values(), strict=True):
    display.agreement(table_1[table_1["horizon"] == h], ax, colours=colours)

# %% [markdown]
# The dots follow the diagonal loosely, and spread out as the horizon grows. Three years ahead
# SARIMA sits at the top right, bad for both of us. Many of PAR's dots lie above the diagonal: it
# does worse for us than for them.

# %% tags=["remove-input"]
study.beside(1, title="RMSPE relative to the average of the eight")

# %% [markdown]
# ### Table 2: rank against horizon
#
# Now average over countries: the ranks, and the ratios by their geometric mean.

# %% alt="Mean rank and mean relative RMSPE against the horizon, ours and printed"
averages = {
    "mean_rank": evaluation.ranks(rmspe).groupby("horizon").mean(),
    "geomean_rmspe_ratio": np.exp(np.log(ratio).groupby("horizon").mean()),
}
rows = replication.cells(pd.concat(averages, names=["statistic"]), series="all")
NAMES = {"mean_rank": "Mean rank", "geomean_rmspe_ratio": "Mean ratio"}
table_2 = study.table(2, rows).replace(NAMES)
_ = display.paired_lines(
    table_2, by="statistic", colours=colours, xlabel="quarters ahead"
)

# %% [markdown]
# Lower is better, and where lines cross the best model depends on how far ahead you look. SARIMA
# starts as the best and ends as the worst, and TV-AR goes the other way. Both are as printed. But
# their PAR improves with TV-AR, and ours stays among the worst. Far ahead, our STAR does better
# than theirs and our TV-STAR worse.

# %% tags=["remove-input"]
theirs = study.printed(1)
fifteen, seventeen = (
    rows.groupby(["horizon", "model"])["rank"].mean()
    for rows in (theirs[theirs["series"].isin(FIFTEEN)], theirs)
)
display.text(
    "Their averages include Greece and Switzerland. Leaving those out moves no printed "
    f"mean rank by more than {(fifteen - seventeen).abs().max():.2f}, and the verdicts "
    "use the same 15 countries on both sides."
)

# %% tags=["remove-input"]
study.beside(2, title="Averages over our 15 countries and their 17")

# %% [markdown]
# ### Table 3: are the differences real?
#
# These are [Diebold-Mariano tests](points-diebold-mariano), as in the G7 chapter, but one-sided at
# 5%, and as in this paper without the small-sample correction. Tables 3 and 4 count the countries
# in which a test turns out well for the model. They have 17 countries and we 15, so the pictures
# show shares.


# %%
def count_countries(number, tests, statistic):
    """Keep a table of counts, and draw each model's mean share over its rivals."""
    counts = tests.groupby(["model", "rival", "horizon"])["value"].sum().reset_index()
    cells = study.table(number, counts.assign(series="all", statistic=statistic))
    cells["ours"] *= 100 / table_1.dropna(subset="ours")["series"].nunique()
    cells["printed"] *= 100 / 17
    display.paired_heatmaps(
        cells, "model", "horizon", how="mean", xlabel="quarters ahead"
    )


# %% alt="The share of cases in which each model significantly beats a rival"
duels = evaluation.every_pair(
    errors, evaluation.diebold_mariano, alternative="less", correction=False
)
count_countries(3, duels.assign(value=duels["p_value"] < 0.05), "dm_rejections")

# %% [markdown]
# A cell is the per cent of countries and rivals that the model beats significantly.
# One quarter ahead SARIMA stands out, for us as for them. Twelve
# quarters ahead there are just 29 overlapping errors, so trust those tests little.

# %% tags=["remove-input"]
study.beside(3, title="Significant wins, of 15 and of 17 countries", decimals=0)

# %% [markdown]
# ### Table 4: does a rival add anything?
#
# A model [*encompasses*](combining-encompassing) its rival if the best mixture of the two gives the
# rival no weight. This table counts the cases in which that is *not* rejected, so dark is good
# again.

# %% alt="The share of cases in which each model encompasses a rival"
tests = evaluation.every_pair(errors, evaluation.encompassing, correction=False)
passed = tests.assign(value=~(tests["p_value"] < 0.05))
count_countries(4, passed, "encompassing_non_rejections")

# %% [markdown]
# The story is the same. One quarter ahead SARIMA leaves its rivals little to add, and PAR leaves
# them much. From a year ahead TV-AR does best, or nearly.

# %% tags=["remove-input"]
study.beside(4, title="Encompassing not rejected, of 15 and of 17", decimals=0)

# %% tags=["remove-input"]
noted = duels["note"] + tests["note"] != ""
notes = pd.DataFrame({"all": [len(noted)], "negative": [noted.sum()]})
notes = study.table("test_notes", notes).iloc[0]
display.text(
    f"In {notes['negative']} of the {notes['all']:,} comparisons behind Tables 3 and 4, "
    "a variance estimate was negative, and Bartlett weights were used instead."
)

# %% [markdown]
# ### Table 5: quarter by quarter, against the mean
#
# A ninth forecast costs nothing: the [mean](combining-averages) of the eight, whose error is the
# mean of their errors. Split the one-step errors of the G7 countries by the quarter that was
# forecast, and divide each model's RMSPE by that of the mean forecast. Red cells are above 1: there
# the mean did better.

# %%
nine = run.wide("error")
nine["Mean"] = nine.mean(axis=1)

# %% alt="One-step RMSPE by quarter, relative to the mean forecast, ours and printed"
G7 = [c for c in chosen if c in ("CAN", "FRA", "DEU", "ITA", "JPN", "GBR", "USA")]
one_step = nine.xs(1, level="horizon").loc[G7 or chosen].reset_index()
one_step["quarter"] = one_step.pop("target").dt.quarter
by_season = one_step.groupby(["series", "quarter"]).agg(evaluation.rmse)
to_mean = by_season[EIGHT].div(by_season["Mean"], axis=0)
rows = replication.cells(
    to_mean, ranks=True, horizon=1, statistic="ratio_to_combination"
)
table_5 = study.table(5, rows)
_ = display.paired_heatmaps(
    table_5, ["series", "quarter"], centre=1, limit=0.8, decimals=1
)

# %% [markdown]
# Both pictures are mostly red, and in both the best model changes from quarter to quarter. The
# paper remarks on these two facts. We give them no verdict, because they could hardly have been
# otherwise: the last two exercises show that both would appear even if all the models were equally
# good.

# %% tags=["remove-input"]
study.beside(5, title="RMSPE relative to the mean forecast's")

# %% tags=["remove-input"]
ours, theirs = (np.log(t["value"]).std() for t in (study.recorded(5), study.printed(5)))
display.text(
    "Their Table 5 holds ratios of MSPEs by its note, and of RMSPEs by their text. The "
    f"logs of its cells have a standard deviation of {theirs:.2f}. Ours is {ours:.2f} for "
    f"RMSPEs, and would be {2 * ours:.2f} for MSPEs. We follow the text."
)

# %% [markdown]
# The paper's claim for the mean is a stronger one: that it does well at short and long horizons
# alike. It prints no table for that, so here is ours.

# %% alt="Each model's RMSPE relative to the mean forecast's, against the horizon"
cases = nine.stack().groupby(["series", "model", "horizon"])
scores = cases.agg(rmse=evaluation.rmse, worst=lambda e: e.abs().max())
accuracy = study.table("accuracy", scores)
rmse = accuracy["rmse"].unstack("model")
to_mean = rmse[EIGHT].div(rmse["Mean"], axis=0).groupby("horizon").agg(stats.gmean)
labels = {"xlabel": "quarters ahead", "ylabel": "RMSPE over the mean forecast's"}
_ = display.lines(to_mean, colours=colours, reference=1, **labels)

# %% [markdown]
# Nearly every line stays above 1. SARIMA matches the mean one quarter ahead, and TV-AR beats it a
# little from two years on, but each is far behind at the other end. The mean is the one forecast
# that is never much worse than the best.

# %% [markdown]
# (oecd-verdicts)=
# ## Verdicts
#
# A [rule](reading-verdicts) judges each claim, and its [support](reading-support) comes from
# resampling the countries. The check on the printed tables uses the same 15 countries as we do.


# %% tags=["hide-input"]
def summary(table, column="rank"):
    """Table 2 without the two countries that we lack, from Table 1."""
    rows = table[~table["series"].isin(["GRC", "CHE"])]
    cells = rows[column] if column == "rank" else np.log(rows[column])
    means = cells.groupby([rows["horizon"], rows["model"]]).mean().unstack()
    return means if column == "rank" else np.exp(means)


def places(table, ties="average"):
    """Each model's place by mean rank, at each horizon."""
    return summary(table(1)).round(6).rank(axis=1, method=ties)


@study.claim(
    "Simple linear models win at one quarter, SARIMA first",
    "One quarter ahead, the three simplest models are the most accurate",
)
def simple_first(table):
    """AR, SUR and SARIMA take the first three places, and SARIMA the first."""
    first = places(table).loc[1]
    yield from (first[["AR", "SUR", "SARIMA"]] <= 3, first["SARIMA"] == 1)


@study.claim(
    "SARIMA is last at 8-12 quarters",
    "The best of them becomes the worst of all, two to three years ahead",
    afterwards="Changed",
)
def sarima_last(table):
    """It has the worst mean rank at both horizons. A tie for last now counts."""
    yield places(table, ties="max").loc[[8, 12], "SARIMA"] == 8


@study.claim(
    "PAR, TV-AR and TV-STAR win at 8-12 quarters",
    "That far ahead, the three models with the most elaborate seasons win",
)
def elaborate_later(table):
    """Each is in the first three places at both horizons."""
    yield places(table).loc[[8, 12], ["PAR", "TV-AR", "TV-STAR"]] <= 3


@study.claim(
    "STAR and SUR-STAR are below average",
    "Modelling the business cycle alone gives worse forecasts than average",
    afterwards="Changed",
)
def cycle_alone(table):
    """Each has a mean RMSPE ratio of at least 0.99 at all four horizons. The first bound, 0.995,
    failed on the printed table's rounded cells."""
    yield summary(table(1), "value")[["STAR", "SUR-STAR"]] >= 0.99


@study.claim(
    "The mean does well at short and long horizons alike",
    "The average of all eight forecasts is first or second at every horizon",
    afterwards="Added",
)
def mean_wins(table):
    """At each of the four horizons, at most one model has a lower mean RMSPE."""
    rows = table("accuracy").query("horizon in @HORIZONS")
    logs = np.log(rows["rmse"]).groupby([rows["horizon"], rows["model"]]).mean()
    yield logs.unstack().rank(axis=1)["Mean"] <= 2


@study.claim(
    "TV-AR beats the simple models at 8-12 quarters",
    "Years ahead, it pays to let the seasonal pattern shift slowly",
    kind="extension",
    afterwards="Added",
)
def shifting_seasons(table):
    """It has a better mean rank than AR, SUR and SARIMA at both horizons."""
    far = places(table).loc[[8, 12]]
    yield far[["AR", "SUR", "SARIMA"]].gt(far["TV-AR"], axis=0)


replication.verdict_table(study.verdicts("countries"))

# %% [markdown]
# Only the first verdict can be called. The others turn on places in a close race: two years ahead,
# SARIMA and PAR tie exactly for last. A verdict can also be close between *partly* and *does not
# hold*, as it is for the three elaborate models.
#
# (oecd-moves)=
# ### What moves the verdicts
#
# Each [variant](reading-variants) runs the whole chapter again, with one thing changed.

# %% tags=["remove-input"]
display.table(study.variants(), "The variants: all that we tried")

# %% alt="Each claim's verdict in the main run and in each variant" tags=["hide-input"]
_ = replication.verdict_map(study.across("verdicts"))

# %% [markdown]
# The short-run claim holds under every choice, though not on the later years. The long-run claim
# rises to *partly* when the periodic model's root is dropped, or a common trend imposed, but never
# holds in full, because TV-STAR stays out of the first three. The smaller trim makes TV-STAR so
# wild that it spoils the mean forecast, and raises the average against which the other models are
# judged. Leaving out the three spliced countries changes no verdict.
#
# ## Why the numbers differ
#
# First, [how far they do](reading-agreement).

# %% tags=["remove-input"]
study.agreement(
    {
        1: "RMSPE by country",
        2: "Averages over countries",
        3: "Significant wins",
        4: "Encompassing",
        5: "RMSPE by quarter",
    }
)

# %% [markdown]
# No table agrees closely. Table 2 only seems to, because it mixes ranks with ratios, and the single
# quarters of Table 5 agree hardly at all. Three models differ systematically. To see each apart
# from the others, divide its RMSPE by that of a plain relative.


# %% tags=["hide-input"]
def against(model, benchmark, *variants):
    """The ratio of two RMSPEs by horizon, and how it correlates with the print over countries."""
    cells = study.across(1, "printed", *variants).query("series in @FIFTEEN")
    by = ["variant", "horizon", "series"]
    rmspes = cells.pivot_table("value", by, "model", sort=False)
    ratios = rmspes[model] / rmspes[benchmark]
    means = ratios.groupby(by[:2], sort=False).agg(stats.gmean).unstack(sort=False)
    far = ratios.xs(12, level="horizon").unstack("variant")
    means["correlation at 12"] = far.corr()["printed"]
    caption = f"RMSPE of {model} over that of {benchmark}, by quarters ahead"
    return display.table(means.rename_axis(index=None), caption)


# %% [markdown]
# ### PAR: the unit root accounts for the average

# %% tags=["remove-input"]
against("PAR", "SUR", "no_root", "common_trend", "no_quadratic", "unspliced")

# %% tags=["remove-input"]
periodic = run.fits.query("model == 'PAR'").value_counts(["integrated", "trend"])
study.table("periodic_choices", periodic.reset_index())
kept = study.recorded("periodic_choices")
quadratic = kept.loc[kept["trend"] == "quadratic", "count"].sum()
display.text(
    f"Our test keeps the periodic unit root in {kept['count'] @ kept['integrated']} of "
    f"{kept['count'].sum()} fits, and {quadratic} of those keep a quadratic trend. Its statistic "
    "equals that of the R package partsm."
)

# %% [markdown]
# Without the root, PAR's mean ratio is near the printed one at every horizon, and it comes first at
# long horizons, as theirs does. Taming the trend while keeping the root closes only part of the
# gap. But dropping the root matches the *average* alone: country by country it agrees with the
# print less well than the main run does. So PAR's place turns on these choices, and we have not
# found which ones the authors' tests made.
#
# ### STAR: our bound on the transition helps it

# %% tags=["remove-input"]
against("STAR", "AR", "small_trim", "unspliced")

# %% tags=["remove-input"]
edges = study.recorded("problems").set_index("model").loc["STAR"]
display.text(
    "From two years ahead, STAR is seventh in the paper and second here. We require 15% of the "
    f"sample on each side of its transition, and that binds in {edges['edge_transitions']} of "
    f"{edges['fits']} fits. With 2%, its lead over AR is gone, and it agrees better with the "
    "print across countries. So our bound, which is not in the paper, accounts for much of "
    "the difference at long horizons. One quarter ahead, the main run is the closer."
)

# %% [markdown]
# ### What we cannot explain

# %% tags=["remove-input"]
against("TV-STAR", "TV-AR", "small_trim", "unspliced")

# %% tags=["remove-input"]
worst = study.recorded("accuracy").nlargest(1, "worst").iloc[0]
display.text(
    "**TV-STAR** is third at long horizons for them, and fifth for us. It is prone to wild "
    f"forecasts: its error in {worst['series']} once reaches {worst['worst']:.0f} log points. "
    "A looser bound makes it far worse, and the spliced countries are not the cause."
)

# %% [markdown]
# **Table 5** correlates under 0.2 with the print in every variant. Each of its cells rests on ten
# one-step errors, which a revision can easily change. But we have no old vintage of these series,
# so that stays a guess.

# %% [markdown]
# ### Where we depart from the paper
#
# - **Data.** The IMF's series are later vintages than the OECD's of 2001. Austria (1996),
#   Luxembourg (1998) and the Netherlands (1985-87) look spliced.
# - **Transitions.** The paper gives no bounds. We keep $\gamma$ from 1 to 1000, and at least 15% of
#   the observations on each side of $c$.
# - **No order passes the LM test.** The paper is silent, and we take the least BIC.
# - **SARIMA.** We condition on the first observations, so that orders can be compared, and use the
#   exact likelihood of the moving average. We write its terms with plus signs.
# - **PAR.** Each simpler trend is tested against the most general one of its branch, at 5%.
#
# ## Exercises
#
# ```{exercise}
# :label: oecd-by-hand
# With no lags, {eq}`oecd-sur` says that each quarter will be last year's plus the mean annual
# growth. Make four such forecasts by hand, and check them against `fclib`.
# ```
#
# ```{solution-start} oecd-by-hand
# :class: dropdown
# ```

# %%
series = y[example].dropna()
fit = models.SeasonalAR(lags=0, seasonality="unit_root").fit(series)
by_hand = series.to_numpy()[-4:] + series.diff(4).mean()
display.table(fit.forecast(4).mean.to_frame("fclib").assign(by_hand=by_hand))

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: oecd-constant
# How much of SARIMA's record at long horizons is due to its constant? Run it with and without one.
# ```
#
# ```{solution-start} oecd-constant
# :class: dropdown
# ```

# %%
pair = {
    "with": models.SARIMA(max_lags=8),
    "without": models.SARIMA(max_lags=8, constant=False),
}
trial = fclib.backtest(
    y, pair, first_origin=y.index[-41], horizon=12, paths=100, jobs=jobs
)
accuracy = trial.accuracy()[["rmse", "bias"]].groupby(["horizon", "model"]).mean()
display.table(accuracy.unstack().loc[HORIZONS], "Means over countries, per cent")

# %% [markdown]
# Where growth slowed after the 1960s the fitted constant is negative, and the model expects growth
# to keep falling. Its effect on the level rises with the square of the horizon. That is harmless
# one quarter ahead, and shows as a more positive bias (forecasts too low) after three years.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: oecd-mean
# Show that the squared error of the mean forecast is the models' average squared error, less the
# variance of their forecasts. Check it on the one-step errors. Why is the mean hard to beat?
# ```
#
# ```{solution-start} oecd-mean
# :class: dropdown
# ```

# %%
e = nine.xs(1, level="horizon")
average, disagreement = (
    (e[EIGHT] ** 2).mean(axis=None),
    e[EIGHT].var(axis=1, ddof=0).mean(),
)
print(f"{average:.3f} - {disagreement:.3f} = {average - disagreement:.3f}")
print(f"MSPE of the mean: {(e['Mean'] ** 2).mean():.3f}")

# %% [markdown]
# For any numbers, $\bar e^2 = \overline{e^2} - \operatorname{var}(e)$. So the mean always beats the
# *typical* model, by more the more they disagree. To beat the mean you must know in advance which
# model is better than typical. Most cells of Table 5 are bound to be above 1.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: oecd-luck
# Table 5 rests on ten errors a quarter. Simulate eight equally good models, with errors that
# correlate 0.8. How often is one of them the best in all four quarters?
# ```
#
# ```{solution-start} oecd-luck
# :class: dropdown
# ```

# %%
rng = np.random.default_rng(seed)
common, own = (
    rng.standard_normal((5000, 4, 10, 1)),
    rng.standard_normal((5000, 4, 10, 8)),
)
winners = (
    ((np.sqrt(0.8) * common + np.sqrt(0.2) * own) ** 2).mean(axis=2).argmin(axis=2)
)
print(
    f"One model wins every quarter in {np.mean(np.ptp(winners, axis=1) == 0):.1%} of samples"
)

# %% [markdown]
# By symmetry the answer is $8 / 8^4$, about 0.2%. Ranks would vary by quarter even if no model had
# any seasonal strength, so that finding alone is no case for weights that change with the season.
#
# ```{solution-end}
# ```
