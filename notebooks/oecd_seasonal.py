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
# **In brief.** One quarter ahead the paper is right: simple linear models win, and the mean of all
# eight forecasts is hard to beat. Years ahead, it pays to let the seasons shift. But the periodic
# model, their long-run winner, is among our worst, and we trace that to one test of a unit root.
# The [verdicts](oecd-verdicts) are at the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs all fifteen countries
countries = None  # to choose your own: codes such as "FRA,ITA"
paths = None  # to choose your own: simulated paths for each forecast
data_file = None  # a file of your own, with unadjusted indexes
read_options = {}  # for fclib.data.read
seed = 2001
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings
from itertools import permutations

import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings(
    "ignore", r"\d+ of \d+ fits failed"
)  # a table below counts them
FIFTEEN = ["AUT", "BEL", "CAN", "FIN", "FRA", "DEU", "ITA", "JPN"]
FIFTEEN += ["LUX", "NLD", "NOR", "PRT", "ESP", "GBR", "USA"]
paths = paths or (10_000 if profile == "paper" else 1_000)
study = replication.Study("oecd_seasonal", profile, seed=seed, paths=paths)
if data_file:
    panel = study.read_panel(data_file, **read_options).resample("Q").mean()
    usual = list(panel)
elif study.has("imf_unadjusted_monthly"):
    panel = study.load("imf_unadjusted_monthly").loc["1960":"1998"].resample("Q").mean()
    usual = FIFTEEN if profile == "paper" else ["DEU"]
else:
    panel, usual = study.load("us_unadjusted_quarterly"), ["USA"]
chosen = study.select(panel, countries or usual)
study.notice(
    f"{', '.join(chosen)}, to {panel.index[-1]}; all eight models and 40 origins; "
    f"{paths:,} paths a forecast."
)

# %% [markdown]
# ## Data
#
# The paper uses unadjusted quarterly indexes for 17 countries, 1960 to 1998. We have 15 of them,
# from the IMF, with a quarter as the mean of its months; Greece and Switzerland are lacking. Like
# the authors, we replace three strike-ridden quarters (France in 1963Q1 and 1968Q2, Italy in
# 1969Q4) by the mean of that quarter in the years on either side. Then
# $y_t = 100 \ln(\text{index})$.

# %%
levels = fclib.data.interpolate_strikes(panel[chosen])
y = 100 * np.log(levels)

# %% [markdown]
# To see a seasonal pattern change, give each quarter its own line. If the pattern were fixed, the
# four lines would be level, apart from noise.

# %% alt="Growth in each of the four quarters, year by year" tags=["hide-input"]
QUARTERS = dict(
    zip(
        ["Q1", "Q2", "Q3", "Q4"],
        ["#332288", "#999933", "#882255", "#56B4E9"],
        strict=True,
    )
)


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
# Every model picks its lag order, up to 8, in the same way: the least BIC among the orders whose
# residuals pass an LM test for autocorrelation at lags 1 to 5. We fit each once, to one country.

# %%
MODELS = {
    "AR": models.SeasonalAR(max_lags=8),
    "SUR": models.SeasonalAR(max_lags=8, seasonality="unit_root"),
    "SARIMA": models.SARIMA(max_lags=8),
    "PAR": models.PeriodicAR(max_lags=8),
    "TV-AR": models.STAR(
        max_lags=8, seasonality="fixed", changing="seasons", cycle=False
    ),
    "STAR": models.STAR(max_lags=8, seasonality="fixed"),
    "TV-STAR": models.STAR(max_lags=8, seasonality="fixed", changing="seasons"),
    "SUR-STAR": models.STAR(max_lags=8, seasonality="unit_root"),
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
# of {cite:t}`paap1999`. Is it *periodically integrated*, with a filter $y_t - \alpha_s y_{t-1}$
# whose four $\alpha$s multiply to one? Then, may the trend be simplified: from quadratic, to a line
# for each quarter, to a common slope, to none? The answers are printed below.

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
# 4, is the one at which the test of {cite:t}`luukkonen1988` rejects linearity most strongly. Each
# dot below is one quarter.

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
# ahead. A ninth entrant is the mean of the eight forecasts. A tenth, PAR with no unit root, serves
# only to explain a result at the end.

# %%
entrants = MODELS | {"Mean": models.Pool(MODELS)}
entrants["PAR, no root"] = models.PeriodicAR(max_lags=8, integrated=False)
run = fclib.backtest(
    y,
    entrants,
    first_origin=y.index[-41],
    horizon=12,
    paths=paths,
    seed=seed,
    jobs=jobs,
)
display.table(run.problems.T, "Fits, and uses of each rule for trouble")

# %% [markdown]
# These models are fragile, and the table hides nothing. `autocorrelated` counts fits in which no
# order passed the LM test, so that BIC alone chose. `edge_transitions` counts transitions that ran
# into the limit of 15% of the sample on one side. The [manual](rules-for-trouble) has all the
# rules.
#
# ### Tables 1 and 2: rank against horizon
#
# The paper calls the RMSE the root mean squared *prediction* error, RMSPE, and divides it by the
# average of the eight models. Below 1 is better than average.

# %%
errors = run.wide("error")
rmspe = errors.groupby(["series", "horizon"]).agg(evaluation.rmse).loc[chosen]
ratio = rmspe[EIGHT].div(rmspe[EIGHT].mean(axis=1), axis=0)
rank = evaluation.ranks(rmspe[EIGHT])
mean_rank = rank.groupby("horizon").mean()
mean_ratio = np.exp(np.log(ratio).groupby("horizon").mean())  # a geometric mean

# %% alt="Mean rank and mean relative RMSPE against the horizon" tags=["hide-input"]
left, right = display.panels(
    ["Mean rank; 1 is best", "RMSPE relative to the average"],
    height=3.2,
    xlabel="quarters ahead",
    sharey=False,
).values()
display.lines(mean_rank, left, colours=colours)
_ = display.lines(mean_ratio, right, colours=colours, reference=1)

# %% [markdown]
# Where lines cross, the best model depends on how far ahead you look. The tables keep four
# horizons.

# %% tags=["hide-input"]
HORIZONS = [1, 4, 8, 12]
table_2 = pd.concat(
    {
        "mean_rank": mean_rank.loc[HORIZONS],
        "geomean_rmspe_ratio": mean_ratio.loc[HORIZONS],
    },
    names=["statistic"],
)
display.table(table_2, "Table 2. Averages over countries; the best is bold", best="min")

# %% fold="Table 1. Each country"
display.table(
    ratio.loc[:, HORIZONS, :], "Table 1. RMSPE relative to the average", best="min"
)

# %% [markdown]
# ### Tables 3 and 4: are the differences real?
#
# These are the tests of the [G7 chapter](g7_monthly.ipynb), one-sided at 5%, and as in this paper
# without the small-sample correction.


# %%
def duels(e, horizon):
    for a, b in permutations(EIGHT, 2):
        better = evaluation.diebold_mariano(
            e[a], e[b], horizon, alternative="less", correction=False
        )
        covers = evaluation.encompassing(e[a], e[b], horizon, correction=False)
        yield (
            a,
            b,
            better.rejects(),
            not covers.rejects(),
            bool(better.note or covers.note),
        )


COUNTS = ["dm_rejections", "encompassing_non_rejections"]
pairs = pd.DataFrame(
    [(h, *row) for c in chosen for h in HORIZONS for row in duels(errors.loc[c, h], h)],
    columns=["horizon", "model", "rival", *COUNTS, "bartlett"],
)


# %% alt="Countries in which each model significantly beats each rival" tags=["hide-input"]
def grids(count, title):
    titles = {h: f"{title}, h = {h}" for h in HORIZONS}
    axes = display.panels(titles.values(), columns=2, height=2.9, xlabel="rival")
    for h, ax in zip(HORIZONS, axes.values(), strict=True):
        cells = pairs[pairs["horizon"] == h].pivot_table(count, "model", "rival", "sum")
        display.heatmap(cells.loc[EIGHT, EIGHT], ax, limit=len(chosen))
        ax.tick_params(axis="x", rotation=40)


grids(COUNTS[0], "Table 3. Beats the rival")

# %% alt="Countries in which each model encompasses each rival" tags=["hide-input"]
grids(COUNTS[1], "Table 4. Encompasses the rival")

# %% tags=["remove-input"]
display.text(
    f"Each cell counts countries, of {len(chosen)}, and in both tables a dark row is a good model. "
    "Twelve quarters ahead there are just 29 overlapping errors, so trust those tests little. "
    f"In {pairs['bartlett'].sum()} of the {len(pairs):,} comparisons a variance estimate was "
    "negative, and Bartlett weights were used instead."
)

# %% [markdown]
# ### Table 5: quarter by quarter, against the mean
#
# Split the one-step errors by the quarter that was forecast, and divide each model's RMSPE by that
# of the mean forecast. Red cells are above 1: there the mean did better.

# %%
one_step = errors.xs(1, level="horizon").reset_index()
one_step["quarter"] = one_step.pop("target").dt.quarter
quarterly = one_step.groupby(["series", "quarter"]).agg(evaluation.rmse)
to_mean = quarterly[EIGHT].div(quarterly["Mean"], axis=0)

# %% alt="One-step RMSPE by quarter, relative to the mean forecast" tags=["hide-input"]
G7 = [c for c in chosen if c in ("CAN", "FRA", "DEU", "ITA", "JPN", "GBR", "USA")]
shown = to_mean.loc[G7 or chosen]
shown = shown.set_axis([f"{country} Q{quarter}" for country, quarter in shown.index])
_ = display.heatmap(shown, centre=1, limit=0.8, decimals=2, title="Table 5")


# %% tags=["remove-cell"]
def cells(values, statistic):
    rows = {"value": values.stack(), "rank": evaluation.ranks(values).stack()}
    return pd.DataFrame(rows).reset_index().assign(statistic=statistic)


study.keep(1, cells(ratio.loc[:, HORIZONS, :], "rmspe_ratio"))
study.keep(2, table_2.stack().reset_index(name="value").assign(series="all"))
for number, count in zip((3, 4), COUNTS, strict=True):
    sums = pairs.groupby(["model", "rival", "horizon"])[count].sum()
    study.keep(
        number, sums.reset_index(name="value").assign(series="all", statistic=count)
    )
study.keep(
    5, cells(to_mean.loc[G7 or chosen], "ratio_to_combination").assign(horizon=1)
)
study.keep("accuracy", run.accuracy().reset_index())
study.keep_models(MODELS)
study.keep_slice(run)
study.keep("problems", run.problems.reset_index())
periodic = run.fits[run.fits["model"] == "PAR"].value_counts(["integrated", "trend"])
study.keep("periodic_choices", periodic.reset_index())

# %% [markdown]
# ## The replication beside the paper
#
# From here on the numbers are the recorded ones, for 15 countries. To compare like with like, we
# restate the paper's Table 2 for the same 15, from its Table 1.


# %% alt="Mean rank against the horizon, ours and printed" tags=["hide-input"]
def summary(table, column="rank"):
    """Table 2 for the fifteen countries: mean ranks, or geometric mean ratios."""
    average = (
        "mean" if column == "rank" else lambda ratios: np.exp(np.log(ratios).mean())
    )
    return table[table["series"].isin(FIFTEEN)].pivot_table(
        column, "horizon", "model", average
    )[EIGHT]


sources = {"ours": study.recorded(1), "printed": study.printed(1)}
axes = display.panels(
    sources, height=3.2, xlabel="quarters ahead", ylabel="mean rank; 1 is best"
)
for source, ax in axes.items():
    display.lines(summary(sources[source]), ax, colours=colours)

# %% tags=["hide-input"]
restated = {
    (label, h, source): summary(table, column).loc[h]
    for label, column in {"rank": "rank", "ratio": "value"}.items()
    for h in HORIZONS
    for source, table in sources.items()
}
display.table(pd.DataFrame(restated).T, "Table 2 for the same 15 countries", best="min")

# %% [markdown]
# Their counts in Tables 3 and 4 are out of 17 and ours out of 15, so the next figure shows shares.

# %% alt="Our cells against the printed ones, for Tables 1, 3 and 4" tags=["hide-input"]
titles = {
    1: "Table 1. RMSPE ratios",
    3: "Table 3. Share beaten",
    4: "Table 4. Share encompassed",
}
for number, ax in zip(
    titles, display.panels(titles.values(), sharey=False).values(), strict=True
):
    both = study.compare(number)
    if number > 1:
        both = both.assign(ours=both["ours"] / 15, printed=both["printed"] / 17)
        both = (
            both.groupby(["model", "horizon"])[["ours", "printed"]].mean().reset_index()
        )
    display.agreement(both, ax, colours=colours)

# %% tags=["remove-input"]
both = study.compare(1).dropna()
spread = np.log(study.compare(5)[["ours", "printed"]]).std()
display.text(
    f"Over the {len(both)} cells of Table 1 that we share, ours correlate "
    f"{both['ours'].corr(both['printed']):.2f} with theirs, and the median gap is "
    f"{(both['ours'] - both['printed']).abs().median():.3f}. Their Table 5 holds "
    "ratios of MSPEs by "
    "its note, and of RMSPEs by their text. The logs of its cells have a standard deviation of "
    f"{spread['printed']:.2f}. Ours is {spread['ours']:.2f} for RMSPEs, and would be "
    f"{2 * spread['ours']:.2f} for MSPEs. We follow the text."
)

# %% fold="Table 1. RMSPE relative to the average"
study.beside(1)

# %% fold="Table 2. Averages over our 15 countries and their 17"
study.beside(2)

# %% fold="Table 3. Significant wins, of 15 and of 17"
study.beside(3, decimals=0)

# %% fold="Table 4. Encompassing not rejected, of 15 and of 17"
study.beside(4, decimals=0)

# %% fold="Table 5. By quarter"
study.beside(5)

# %% fold="Uses of the rules for trouble in the recorded run"
display.table(study.recorded("problems").set_index("model").T)

# %% [markdown]
# (oecd-verdicts)=
# ### Verdicts
#
# A claim *holds* if all its conditions are met, and *partly* if at least half are. The last column
# applies the same rule to the printed tables, for the same 15 countries.


# %% tags=["hide-input"]
def places(table):
    """Each model's place by mean rank, at each horizon."""
    return summary(table(1)).rank(axis=1)


@study.claim("Simple linear models win at one quarter, SARIMA first")
def simple_first(table):
    """AR, SUR and SARIMA take the first three places, and SARIMA the first."""
    yield places(table).loc[1, ["AR", "SUR", "SARIMA"]] <= 3
    yield places(table).loc[1, "SARIMA"] == 1


@study.claim("SARIMA is last at 8-12 quarters")
def sarima_last(table):
    """It has the worst mean rank at both horizons."""
    yield places(table).loc[[8, 12], "SARIMA"] == 8


@study.claim("PAR, TV-AR and TV-STAR win at 8-12 quarters")
def elaborate_later(table):
    """Each is in the first three places at both horizons."""
    yield places(table).loc[[8, 12], ["PAR", "TV-AR", "TV-STAR"]] <= 3


@study.claim("STAR and SUR-STAR are below average")
def cycle_alone(table):
    """Each has a mean RMSPE ratio of at least 0.995 at all four horizons."""
    yield summary(table(1), "value")[["STAR", "SUR-STAR"]] >= 0.995


@study.claim("The mean is hard to beat")
def mean_wins(table):
    """In each G7 country, most cells of Table 5 are above 1."""
    yield table(5).groupby("series")["value"].median() > 1


@study.claim("Ranks vary by quarter")
def quarters_differ(table):
    """In no G7 country is one model the best in all four quarters."""
    yield table(5).query("rank == 1").groupby("series")["model"].nunique() > 1


replication.verdict_table(study.verdicts())

# %% [markdown]
# ### Why PAR fails here
#
# The claims about long horizons suffer from one main cause. PAR is first there for them, and for us
# it vies with SARIMA for last place. By the mean ratio, SARIMA is still the worst. After seeing
# this we reran PAR with several of its choices imposed. One matters most:

# %% tags=["hide-input"]
ours = study.recorded("accuracy").pivot_table("rmse", ["series", "horizon"], "model")
theirs = study.printed(1).pivot_table("value", ["series", "horizon"], "model")
versus_sur = {
    "printed": theirs["PAR"] / theirs["SUR"],
    "ours": ours["PAR"] / ours["SUR"],
    "ours, with no unit root": ours["PAR, no root"] / ours["SUR"],
}
shown = np.exp(np.log(pd.DataFrame(versus_sur).dropna()).groupby("horizon").mean())
display.table(shown.T, "RMSPE of PAR relative to SUR, by quarters ahead")

# %% tags=["remove-input"]
kept = study.recorded("periodic_choices").groupby("integrated")["count"].sum()
display.text(
    f"Our test keeps the periodic unit root in {kept[True]} of {kept.sum()} fits. "
    "Without the root, the model comes much nearer to the printed results. So we "
    "suspect that their test rejected far more often, perhaps with other critical "
    "values. We cannot show it, for they do not report its outcomes. Our statistic "
    "equals that of the R package partsm, and the verdicts stay with it."
)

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
e = errors.xs(1, level="horizon")
average, disagreement = (
    (e[EIGHT] ** 2).mean(axis=None),
    e[EIGHT].var(axis=1, ddof=0).mean(),
)
print(f"{average:.3f} - {disagreement:.3f} = {average - disagreement:.3f}")
print(f"MSPE of the mean: {(e['Mean'] ** 2).mean():.3f}")

# %% [markdown]
# For any numbers, $\bar e^2 = \overline{e^2} - \operatorname{var}(e)$. So the mean always beats the
# *typical* model, by more the more they disagree. To beat the mean you must know in advance which
# model is better than typical.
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
