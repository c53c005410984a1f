# %% [markdown]
# # Changing volatility in the euro area
#
# *A replication of {cite:t}`haider2019`.*
#
# A forecast's width should depend on the times. Alexander Haider gives an autoregression a variance
# that wanders, estimates it by Bayesian methods, and tests it on eight euro-area countries through
# the financial crisis. He finds little gain in point forecasts, and a large one in densities.
#
# **In brief.** His tables come back closely, and on average stochastic volatility does give better
# densities. But two things are not as the paper says. Its "RMSE" is a mean absolute error. And its
# benchmark behaves as if a prior were ten times larger than stated, which accounts for about two
# thirds of the gain. What is left is significant in about half of the countries. The
# [verdicts](emu-verdicts) are near the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs eight countries, with 20,000 iterations a chain
variant = None  # or one of the variants below, such as "later"
countries = None  # to choose your own: codes such as "FRA,ITA"
data_file = None  # a file of your own, with monthly indexes for 1969-12 to 2019-06
read_options = {}  # for fclib.data.read
seed = 2019
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from IPython.display import display as show
from scipy import stats

import fclib
from fclib import display, evaluation, models, replication

display.use_style()

# %% [markdown]
# ## The design
#
# The main run follows the paper's tables, with these settings. The [variants](emu-moves) change
# them. The page [How to read a study](reading.md) explains what all five chapters share.

# %%
MAIN = {
    "panel": "oecd_monthly_2024",
    "first_target": "2002-11",
    "end": "2019-06",
    "leave_out": None,  # years whose forecasts are not scored
    "faults": {},  # months whose growth is taken to be the average
    "without": [],  # countries
    "scale": 0.1,  # C0, in the prior of the constant variances
    "window": 108,  # months, for the rolling benchmark
    "shape_deficit": 0.0,  # taken from the shape of LSTAR's posterior for its variance
}

# %% tags=["hide-input"]
SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"panel": "oecd_monthly_2026", "first_target": "2019-07", "end": None}
LATER["faults"] = {"PRT": "2005-01"}  # a jump of 16%, which looks like a broken link
VARIANTS = {
    "stated_prior": replication.Variant(
        what="C0 = 0.01, and a window of 112 months",
        why="These are the values that the paper states",
        chosen="by the paper",
        changes={"scale": 0.01, "window": 112},
    ),
    "flat_prior": replication.Variant(
        what="The same, with C0 = 0.0001",
        why="Even the stated prior widens the benchmark",
        chosen=SEEN,
        changes={"scale": 0.0001, "window": 112},
    ),
    "his_lstar": replication.Variant(
        what="Take 7 from the shape of LSTAR's posterior for its variance",
        why="His code counts 12 coefficients there, and the model has 26",
        chosen=SEEN,
        changes={"shape_deficit": 7.0},
    ),
    "without_spain": replication.Variant(
        what="Leave out Spain",
        why="Its index has been revised the most",
        chosen=SEEN,
        changes={"without": ["ESP"]},
    ),
    "later": replication.Variant(
        what="Forecast the months since June 2019",
        why="The author could not see these years",
        chosen=UNSEEN,
        changes=LATER,
        other_data=True,
    ),
    "later_no_pandemic": replication.Variant(
        what="The same, less the forecasts that span 2020 or 2021",
        why="A few huge errors can outweigh all the rest",
        chosen=UNSEEN,
        changes=LATER | {"leave_out": (2020, 2021)},
        other_data=True,
    ),
}

# %% tags=["hide-input"]
draws, burn_in = (5000, 15_000) if profile == "paper" else (500, 200)
study = replication.Study(
    "emu_bayesian", profile, variant=variant, seed=seed, draws=draws, burn_in=burn_in
)
design = study.design(MAIN, VARIANTS)
EIGHT = ["AUT", "DEU", "ESP", "FRA", "GRC", "ITA", "NLD", "PRT"]
panel = study.panel(
    design.panel,
    "us_monthly",
    [country for country in EIGHT if country not in design.without],
    quick="DEU",
    countries=countries,
    file=data_file,
    read_options=read_options,
)
chosen = list(panel)
first_target, last_origin, span = pd.Period(design.first_target), None, ""
if not (study.own or study.has(design.panel)):
    first_target, last_origin = pd.Period("2006-01"), "2009-12"
    span = f", for the months from {first_target} and origins up to {last_origin}"
study.notice(
    f"{', '.join(chosen)}, with {draws:,} draws a chain after a burn-in of "
    f"{burn_in:,}{span}."
)

# %% [markdown]
# ## Data
#
# The indexes are monthly and seasonally adjusted, from December 1969 to June 2019. He works with
# growth in *decimals*, less its mean. We keep those units, because
# [priors have units](bayes-scale), and that will matter. The mean is the whole sample's: a small
# look ahead, which all the models share.

# %%
levels = panel["1969-12" : design.end]
growth = np.log(levels).diff()
for country in design.faults.keys() & chosen:
    growth.loc[design.faults[country], country] = np.nan
growth -= growth[:"2019-06"].mean()
y = growth.fillna(0).cumsum().where(levels.notna())  # models take a level

# %% alt="Each country's index of industrial production" tags=["hide-input"]
for country, ax in display.panels(
    chosen, columns=4, height=2, ylabel="Figure 1. Index"
).items():
    display.lines(levels[country], ax)

# %% alt="Each country's monthly growth" tags=["hide-input"]
axes = display.panels(chosen, columns=4, height=2, ylabel="Figure 2. Growth, per cent")
for country, ax in axes.items():
    display.lines(100 * growth[country], ax)

# %% [markdown]
# ### Tables 1 to 3: growth by decade
#
# Each table describes two periods. We draw the standard deviations.

# %% alt="The standard deviation of monthly growth by country and decade"
PERIODS = ["1970-1979", "1980-1989", "1990-1999", "2000-2009", "2010-2019", "1970-2019"]
STATISTICS = ["min", "median", "max", "mean", "std"]
described = {p: (100 * growth[p[:4] : p[5:]]).agg(STATISTICS) for p in PERIODS}
described = pd.concat(described, names=["period", "statistic"]).rename({"std": "stdev"})
rows = replication.cells(described.rename_axis(columns="series"))
tables = [
    study.table(number, rows[rows["period"].isin(PERIODS[2 * number - 2 : 2 * number])])
    for number in (1, 2, 3)
]
spread = pd.concat(tables).query("statistic == 'stdev'")
_ = display.paired_heatmaps(spread, "series", "period", decimals=1)

# %% [markdown]
# In most countries volatility differs from one decade to the next, which is the paper's reason to
# model it. The two pictures are nearly the same, so we have nearly his data. The 1970s and 1980s
# agree to 0.01 in every cell, and the later decades have been revised, Spain's most.

# %% tags=["remove-input"]
for number in (1, 2, 3):
    show(study.beside(number, "series", title="Demeaned monthly growth, per cent"))

# %% [markdown]
# ## Models
#
# The lesson on [Bayesian forecasts](course/bayes.ipynb) shows how a forecast carries our
# uncertainty about the parameters. All the models have 12 lags; $x_t$ stands for those and a
# constant.
#
# ### AR-rec and AR-roll: the benchmarks
#
# $$
# \Delta y_t = b' x_t + \sigma \varepsilon_t, \qquad
# b \mid \sigma \sim N(0, 100 \, \sigma^2 I), \qquad \sigma^2 \sim IG(1, C_0)
# $$ (emu-ar)
#
# **AR-rec** uses all the data so far, and **AR-roll** the last ten years, the first of which
# supplies only lags. The posterior is known exactly. With $n$ observations and a sum of squared
# residuals $S$, the mean of the variance is about
#
# $$ E(\sigma^2 \mid \text{data}) \approx (S + 2 C_0) / n . $$ (emu-variance)
#
# The paper states $C_0 = 0.01$, and calls it uninformative. But his tables are matched by
# $C_0 = 0.1$, with 108 observations in the rolling window where he states 112. *We found those two
# values by trying some against his tables.* The main tables use the matching version, and we
# [weigh the evidence](emu-prior) below.

# %%
STATED = {
    "AR-rec": models.BayesianAR(12, draws, variance_prior=(1, 0.01)),
    "AR-roll": models.BayesianAR(12, draws, variance_prior=(1, 0.01), window=112),
}
prior = (1, design.scale)
MODELS = {
    "AR-rec": models.BayesianAR(12, draws, variance_prior=prior),
    "AR-roll": models.BayesianAR(12, draws, variance_prior=prior, window=design.window),
}
example = "DEU" if "DEU" in chosen else chosen[0]

# %% alt="The posterior of sigma in the two benchmarks, under both priors" tags=["hide-input"]
shades = {"C0 = 0.01, as stated": "#222222", f"C0 = {design.scale}": "#D55E00"}
for name, ax in display.panels(
    STATED, xlabel="σ, per cent a month", ylabel="posterior density"
).items():
    grid, densities = np.linspace(0.5, 6, 300), {}
    for label, model in zip(shades, (STATED[name], MODELS[name]), strict=True):
        fit = model.fit(y[example], rng=seed)
        densities[label] = stats.gaussian_kde(100 * fit.draws["sigma"])(grid)
    display.lines(pd.DataFrame(densities, grid), ax, colours=shades)
    ax.axvline(100 * fit.residuals.std(), color="grey", linestyle=":")

# %% [markdown]
# The dotted line is the standard deviation of the residuals. In decimals a squared residual is a
# few ten-thousandths, so $2 C_0$ is no small addition to $S$: the prior pushes $\sigma$ well above
# what the data say, and the more so the shorter the window.
#
# ### AR-SV: a variance that wanders
#
# With [*stochastic volatility*](bayes-volatility), the log of the variance follows an
# autoregression of its own:
#
# $$
# \Delta y_t = b' x_t + e^{h_t / 2} \varepsilon_t, \qquad
# h_t = \mu + \phi \, (h_{t-1} - \mu) + \sigma u_t .
# $$ (emu-sv)
#
# The data say little about the persistence $\phi$, so he tries five beta priors for
# $(\phi + 1) / 2$. A sixth model, **AR-SV-RW**, sets $\phi = 1$.

# %%
PRIORS = {
    "AR-SV1": (22, 0.5),
    "AR-SV2": (62, 5),
    "AR-SV3": (95, 13.5),
    "AR-SV4": (120, 25),
    "AR-SV5": (1, 1),
}
MODELS |= {
    name: models.VolatilityAR(12, beta, draws, burn_in) for name, beta in PRIORS.items()
}
MODELS["AR-SV-RW"] = replace(MODELS["AR-SV1"], process="random_walk")
SV = [*PRIORS, "AR-SV-RW"]

# %% alt="The five prior densities of the persistence"
phi = {name: stats.beta(a, b, loc=-1, scale=2) for name, (a, b) in PRIORS.items()}
moments = {m: (*PRIORS[m], phi[m].mean(), phi[m].std()) for m in SV[:4]}
moments = pd.DataFrame(moments, ["a_phi", "b_phi", "mean_phi", "var_phi"]).T
study.table(
    4, replication.cells(moments.rename_axis(index="model", columns="statistic"))
)

grid = np.linspace(0.4, 0.99, 200)
densities = pd.DataFrame({name: prior.pdf(grid) for name, prior in phi.items()}, grid)
_ = display.lines(
    densities, colours=display.palette(MODELS), xlabel="persistence φ", ylabel="density"
)

# %% [markdown]
# The first four priors are about equally tight, around ever less persistence. The fifth is flat.
# His Table 4 gives the two parameters and the mean of the four. Its last column is headed
# "variance", but holds standard deviations, and so does ours.

# %% tags=["remove-input"]
study.beside(4, "statistic", title="The priors of the persistence", decimals=3)

# %% [markdown]
# No formula gives this posterior, so we draw from it by the [Gibbs sampler](bayes-gibbs) of
# {cite:t}`kastner2014`. Given $h$, the model is a weighted regression. Given $b$, the log of a
# squared residual is $h_t$ plus noise, and a Kalman filter draws the whole path of $h$. Given the
# path, draw $\mu$, $\phi$ and $\sigma$. Repeat.

# %% alt="Residuals, with bands of two estimated standard deviations"
fit = replace(MODELS["AR-SV1"], draws=5000).fit(y[example], rng=seed)
bands = {
    "residual": fit.residuals,
    "+2 sd": 2 * fit.volatility,
    "−2 sd": -2 * fit.volatility,
}
shades = {"residual": "#aaaaaa", "+2 sd": "#009E73", "−2 sd": "#009E73"}
_ = display.lines(
    100 * pd.DataFrame(bands),
    colours=shades,
    title=f"{example}: AR-SV1",
    ylabel="per cent",
)

# %% [markdown]
# Successive draws are correlated, so [look at them](bayes-chains) before you trust them. A good
# trace looks like a band of noise, with no drift. The *effective sample size* (ESS) is the number
# of independent draws that would be as informative. $\hat R$ compares the chain's four quarters,
# and should be near 1.


# %% alt="Traces of the volatility parameters" tags=["hide-input"]
def traces(fit, names):
    for name, ax in display.panels(
        names, height=1.9, xlabel="draw", sharey=False
    ).items():
        ess, r_hat = fit.diagnostics.loc[name, ["ess", "r_hat"]]
        display.lines(
            fit.draws[name], ax, title=f"{name}\nESS {ess:.0f}, R-hat {r_hat:.2f}"
        )
    return display.text(
        f"Of the Metropolis steps, {fit.choices['acceptance']:.0%} were accepted."
    )


traces(fit, ["mu", "phi", "sigma"])

# %% [markdown]
# ### LSTAR, and the pool
#
# The last model keeps a constant variance, and lets the coefficients
# [shift with past growth](regimes-smooth) {cite:p}`lopes2006`:
#
# $$
# \Delta y_t = b' x_t + G_t \, c' x_t + \sigma \varepsilon_t, \qquad
# G_t = \frac{1}{1 + \exp\{-\gamma (\Delta y_{t-d} - z)\}} .
# $$ (emu-lstar)
#
# The delay $d$ is sampled too. The slope $\gamma$ has a gamma prior with mean 20, which sounds
# steep. But growth is in decimals, so a move of one percentage point shifts the exponent by just
# 0.2. We also fit the model with that prior read in per cent.

# %%
MODELS["LSTAR"] = models.BayesianSTAR(
    12, draws, burn_in, variance_prior=prior, shape_deficit=design.shape_deficit
)
flat = models.BayesianSTAR(12, draws, min(burn_in, 1000), variance_prior=(1, 0.01))
steep = replace(flat, slope_prior=(5, 0.25 / 100))

# %% alt="The transition with the slope's prior in decimals and in per cent" tags=["hide-input"]
units = {"In decimals": flat, "In per cent": steep}
axes = display.panels(units, xlabel="growth d months earlier, per cent", ylabel="G")
for title, ax in axes.items():
    fit = replace(units[title], draws=3000).fit(y[example], rng=seed)
    delayed = 100 * growth[example].shift(int(fit.draws["delay"].mode()[0]))
    ax.plot(delayed[fit.regimes.index], fit.regimes["high"], ".", color="#882255")

# %% [markdown]
# The traces below are for the prior in per cent, which puts the slope near 2,000.

# %% alt="Traces of the transition's parameters, with the prior in per cent" tags=["hide-input"]
traces(fit, ["slope", "location", "delay"])

# %% [markdown]
# The [**pool**](combining-pools) mixes the forecast distributions of the six volatility models and
# LSTAR in equal parts.

# %%
MODELS["Pool"] = models.Pool({name: MODELS[name] for name in [*SV, "LSTAR"]})
stated = {f"{name}, stated": model for name, model in STATED.items()}
stated["LSTAR, per cent"] = steep
TEN, colours = list(MODELS), display.palette(MODELS)

# %% [markdown]
# ## The recursive experiment
#
# Every model is sampled afresh at every origin. The 200 months from November 2002 to June 2019 are
# the targets at all four horizons, so the origins start a year before. The target is growth summed
# over the horizon. At the `paper` profile that makes over 10,000 volatility chains, which `fclib`
# runs sixteen at a time.

# %%
RANGE = 1 - 1e-9  # an interval from the least draw to the greatest
run = fclib.backtest(
    y,
    MODELS | stated,
    first_origin=first_target - 12,
    last_origin=last_origin,
    horizon=12,
    paths=draws,
    coverage=[0.68, 0.9, RANGE],
    seed=seed,
    jobs=jobs,
)
HORIZONS = [1, 3, 6, 12]
wanted = run.table["horizon"].isin(HORIZONS) & (run.table["target"] >= first_target)
run = replace(run, table=run.table[wanted])
study.keep_run(MODELS | stated, run)
if design.leave_out:
    run = run.without(*design.leave_out)

# %% tags=["hide-input"]
medians = run.fits.groupby("model")[
    ["least_ess", "largest_r_hat", "acceptance"]
].median()
chains = study.table("chains", run.problems.join(medians))
study.keep("problems", run.problems.reset_index())
HEADINGS = {
    "not_converged": "R-hat over 1.1",
    "explosive_paths": "explosive paths",
    "least_ess": "least ESS",
    "largest_r_hat": "largest R-hat",
    "acceptance": "accepted",
}
display.table(
    chains.rename(columns=HEADINGS),
    "The chains; the last three columns are medians over fits",
)

# %% [markdown]
# A chain that fails the $\hat R$ check has not explored its slowest parameter fully. Its forecast
# is used as it is, and is noisier for it.
#
# His twelve tables of results have one form, with a table for each horizon. The first row is the
# mean loss of AR-rec in each country, and the other rows are relative to it. So we write that once.


# %%
def mean_loss(losses):
    return losses.groupby(["horizon", "series"]).mean()


def relative(losses, name, how="ratio"):
    """A row per cell: AR-rec's loss, and the ratio or difference of each other's."""
    benchmark, others = losses[["AR-rec"]], losses[TEN[1:]]
    compare = others.div if how == "ratio" else others.sub
    others = compare(losses["AR-rec"], axis=0)
    rows = replication.cells(benchmark, statistic=name)
    return pd.concat([rows, replication.cells(others, statistic=f"{name}_{how}")])


def four_tables(first, rows, **shades):
    """Keep a table for each horizon, and draw their means over countries."""
    numbered = enumerate(HORIZONS, first)
    cells = pd.concat(study.table(n, rows[rows["horizon"] == h]) for n, h in numbered)
    cells = cells.query("model != 'AR-rec'")
    shades |= {"decimals": 2, "xlabel": "months ahead"}
    display.paired_heatmaps(cells, "model", "horizon", how="mean", **shades)


# %% [markdown]
# ## Point forecasts
#
# ### Tables 5 to 8: how large are the errors?
#
# His formula for the "RMSE" takes the root of each squared error *before* averaging, which makes it
# the mean absolute error (MAE). We compute what he computes.
#
# He tests each gain in two one-sided ways. The [Diebold-Mariano test](points-diebold-mariano)
# compares the errors as they are. {cite:t}`clark2007` note that a larger model which nests the
# benchmark pays for estimating its extra parameters, and [refund that cost](points-clark-west):
# they add $(e_{1t} - e_{2t})^2$ to the difference in squared errors. AR-roll does not nest AR-rec,
# and the pool is not tested.


# %%
def clark_west(errors, benchmark, horizon):
    return evaluation.clark_west(benchmark, errors)


def pvalues(names, test, **options):
    found = evaluation.every_pair(errors[names], test, rivals=["AR-rec"], **options)
    return found.set_index(["horizon", "series", "model"])["p_value"]


errors = run.wide("error")
tests = pvalues(TEN[:-1], evaluation.diebold_mariano, alternative="less")
tests = tests.to_frame("Diebold-Mariano")
tests["Clark-West"] = pvalues(["AR-rec", *SV, "LSTAR"], clark_west)
stars = sum(tests.min(axis=1).lt(level).astype(int) for level in (0.1, 0.05, 0.01))

# %% alt="MAE relative to AR-rec by model and horizon, ours and printed"
mae = mean_loss(errors.abs())
rows = relative(mae, "rmse").join(
    stars[stars > 0].rename("stars"), on=tests.index.names
)
four_tables(5, rows, centre=1, limit=0.2)

# %% [markdown]
# Blue cells beat AR-rec. None does by much more than 1%: for a
# point forecast, modelling the variance is of little use. AR-roll, with only nine years of data for
# its thirteen coefficients, loses more the further it looks. Our cells are nearly his.

# %% tags=["remove-input"]
for number in (5, 6, 7, 8):
    show(study.beside(number, "series", title="MAE, and ratios to it", decimals=3))

# %% [markdown]
# Are the small gains significant? In a minority of countries, and mostly at short horizons:

# %% tags=["hide-input"]
tests = study.table("tests", tests)
significant = tests.lt(0.05).astype("Int64").where(tests.notna())
counts = significant.groupby(["model", "horizon"]).sum(min_count=1).unstack()
display.table(
    counts.loc[TEN[1:-1]],
    f"Countries, of {len(tests.index.unique('series'))}, with a gain significant at "
    "5%, by months ahead",
)

# %% [markdown]
# ### The "RMSE" is a mean absolute error
#
# To be sure which of the two he computed, we keep both, with all the other scores.

# %%
losses = {name: mean_loss(run.wide(name)) for name in ("crps", "log_score")}
losses["mixture_log_score"] = mean_loss(run.wide("mixture_log_score"))
losses |= {"mae": mae, "rmse": mean_loss(errors**2) ** 0.5}
losses["held_90"] = mean_loss(run.hits(0.9))
scored = pd.DataFrame({name: table.stack() for name, table in losses.items()})
scored = study.table("accuracy", scored)

# %% tags=["remove-input"]
KEYS = ["model", "horizon", "series"]
recorded = study.recorded("accuracy").set_index(KEYS).sort_index()
his = pd.concat(map(study.printed, range(5, 9))).set_index(KEYS).sort_index()
his = his.loc["AR-rec", "value"]
gaps = recorded.loc["AR-rec", "mae"].sub(his).abs()
display.text(
    f"He prints {len(his)} such errors for the benchmark. Our MAEs differ from them by "
    f"{gaps.mean():.4f} on average, and by {gaps.max():.4f} at most. Our RMSEs are "
    f"{(recorded.loc['AR-rec', 'rmse'] / his).mean() - 1:.0%} larger on average. So the "
    "tables follow his formula and not its name. It is a slip of labelling, for the MAE is a "
    "sound measure."
)

# %% [markdown]
# True RMSEs weigh the large errors of 2008 and 2009 more heavily. They show no larger gains:

# %% alt="True RMSE relative to AR-rec, by model and horizon"
rmse = scored["rmse"].unstack("model")
ratios = rmse[TEN[1:]].div(rmse["AR-rec"], axis=0).groupby("horizon").mean()
_ = display.heatmap(
    ratios.T,
    centre=1,
    limit=0.2,
    decimals=2,
    title="RMSE relative to AR-rec",
    xlabel="months ahead",
)

# %% [markdown]
# His Figure 3 divides each three-month error of a volatility model by the benchmark's, and finds a
# few huge ratios. They arise whenever the *benchmark's* error happens to be near zero, and so say
# little about either model. On a log scale they have their match on the other side.

# %% alt="Histograms of the ratio of absolute errors to the benchmark's" tags=["hide-input"]
country = "NLD" if "NLD" in chosen else example
ratios = errors.div(errors["AR-rec"], axis=0).abs().loc[country, 3]
axes = display.panels(
    SV[:3],
    height=2,
    xlabel=f"Figure 3. {country}: absolute error over AR-rec's",
    ylabel="forecasts",
)
for name, ax in axes.items():
    ax.hist(
        ratios[name].clip(0.01, 100), np.geomspace(0.01, 100, 31), color=colours[name]
    )
    ax.set_xscale("log")

# %% [markdown]
# ## Density forecasts
#
# Two scores judge the whole distribution {cite:p}`gneiting2007`: the log score and the CRPS. For
# both, lower is better. The lesson on [densities](course/densities.ipynb) defines them.
#
# ### Tables 9 to 12: the log score
#
# This is minus the log of the forecast's density at the outcome. We have only draws from that
# density, and he smooths them with a kernel. The cells are differences from AR-rec.

# %% alt="Log scores less those of AR-rec by model and horizon, ours and printed"
four_tables(9, relative(losses["log_score"], "logs", "diff"), centre=0, limit=0.6)

# %% [markdown]
# One month ahead, the volatility models gain about a quarter of a log point: they give the outcome
# a density nearly 30% higher. Further ahead the gain fades, and for AR-SV-RW it turns into a large
# loss. The pool keeps its gain at every horizon. LSTAR, with its one variance, is just like AR-rec.

# %% tags=["remove-input"]
for number in (9, 10, 11, 12):
    title = "Log score, and differences from it"
    show(study.beside(number, "series", title=title, decimals=3))

# %% [markdown]
# Distrust those long horizons. A kernel fails when an outcome lies beyond the last draw, for its
# thin tail then decides the score. But given its parameters and volatilities, each path is normal.
# The mean of those normal densities, a *mixture*, needs no smoothing. (Only the last step of an
# LSTAR path is normal, so far ahead its mixture has thin tails too.)

# %% alt="Mixture log scores less those of AR-rec, by model and horizon"
mixture = scored["mixture_log_score"].groupby(["model", "horizon"]).mean().unstack()
_ = display.heatmap(
    mixture.loc[TEN[1:]] - mixture.loc["AR-rec"],
    centre=0,
    limit=0.6,
    decimals=2,
    title="Mixture log score, less that of AR-rec",
    xlabel="months ahead",
)

# %% [markdown]
# Scored this way, the volatility models keep most of their gain at every horizon. His Figure 4
# shows where the two scores part. It has the forecasts of annual growth, made a year before, with
# 68% and 90% bands and the full range of the draws. Look at 2009.

# %% alt="Twelve-month forecasts and outcomes over time, for three models" tags=["hide-input"]
yearly = run.table[(run.table["series"] == example) & (run.table["horizon"] == 12)]
axes = display.panels(
    ["AR-SV-RW", "AR-rec", "LSTAR"],
    columns=1,
    height=1.9,
    ylabel=f"Figure 4. {example}: annual growth, per cent",
)
for name, ax in axes.items():
    rows = yearly[yearly["model"] == name]
    bounds = 100 * rows.filter(regex="lower|upper|actual").sub(
        y[example][rows["origin"]].to_numpy(), axis=0
    )
    bounds.index = pd.PeriodIndex(rows["target"])
    for width, colour in {100: "#bbbbbb", 90: colours[name], 68: colours[name]}.items():
        display.band(
            bounds[f"lower_{width}"], bounds[f"upper_{width}"], ax, colour=colour
        )
    display.lines(bounds["actual"], ax).set_ylim(-45, 45)


# %% [markdown]
# ### Tables 13 to 16: the CRPS
#
# The continuous ranked probability score is a distance between the forecast distribution and the
# outcome. It needs no density, and one wild outcome cannot swamp it.

# %% alt="CRPS relative to AR-rec by model and horizon, ours and printed"
four_tables(13, relative(losses["crps"], "crps"), centre=1, limit=0.4)

# %% [markdown]
# This is the paper's main result, and it comes back almost exactly. Every volatility model gains
# about a tenth, at every horizon, whatever its prior. But look at AR-roll. Its point forecasts one
# month ahead were nearly as good as AR-rec's, and yet its CRPS is 30% worse. Something has made its
# distributions far too wide, and the next section finds out what.

# %% tags=["remove-input"]
for number in (13, 14, 15, 16):
    show(study.beside(number, "series", title="CRPS, and ratios to it", decimals=3))

# %% [markdown]
# (emu-prior)=
# ## The benchmark's prior
#
# Here are his one-month log scores, beside ours under each prior. The volatility model is a
# control: it has no $C_0$, so it shows how close we should expect to come.

# %% tags=["hide-input"]
printed = study.printed(9).pivot(index="model", columns="series", values="value")
printed.loc[TEN[1:]] += printed.loc["AR-rec"]
runs = study.across("accuracy", "stated_prior").query("horizon == 1")
ours = runs.pivot_table("log_score", ["variant", "model"], "series")
rows = {}
for name in ("AR-rec", "AR-roll", "LSTAR"):
    rows[name, "printed"] = printed.loc[name]
    rows[name, "C0 = 0.1"] = ours.loc["main", name]
    rows[name, "C0 = 0.01"] = ours.loc["stated_prior", name]
rows["AR-SV2", "printed"] = printed.loc["AR-SV2"]
rows["AR-SV2", "ours"] = ours.loc["main", "AR-SV2"]
display.table(pd.DataFrame(rows).T, "Mean log score, one month ahead")

# %% tags=["remove-input"]
apart = pd.DataFrame(rows).T.sub(printed, level=0).abs().mean(axis=1)
display.text(
    "For AR-rec, the stated prior misses his scores by "
    f"{apart['AR-rec', 'C0 = 0.01']:.2f} on average, and the larger one by "
    f"{apart['AR-rec', 'C0 = 0.1']:.2f}. For AR-roll the gaps are "
    f"{apart['AR-roll', 'C0 = 0.01']:.2f} and {apart['AR-roll', 'C0 = 0.1']:.2f}, and "
    f"for the control {apart['AR-SV2', 'ours']:.2f}. We chose the larger value by "
    "looking at the benchmarks, so their fit is no independent test. But LSTAR had no "
    f"part in that choice, and its gaps are {apart['LSTAR', 'C0 = 0.01']:.2f} and "
    f"{apart['LSTAR', 'C0 = 0.1']:.2f}."
)

# %% [markdown]
# So his tables do not follow from the stated prior, and do follow from one ten times as large. That
# is an inference from the tables, and another cause with the same effect is possible. His
# [code](https://github.com/alexhaider/Bayes_VARs), which the paper cites, takes $C_0$ as an
# argument and uses it correctly. It holds no script that shows the value. A slip of one decimal
# place is easily made, and a prior that is harmless in per cent is not harmless in decimals.
#
# How much of the gain from stochastic volatility is left against a benchmark with the stated prior?


# %% alt="The gain in CRPS from stochastic volatility, against both benchmarks" tags=["hide-input"]
def gain(score, benchmark):
    """The six volatility models' mean gain: in per cent of the CRPS, or in log points."""
    losses = scored[score].unstack("model")
    saved = losses[benchmark] - losses[SV].mean(axis=1)
    return 100 * saved / losses[benchmark] if score == "crps" else saved


BENCHMARKS = {
    "against C0 = 0.1": "AR-rec",
    "against the stated prior": "AR-rec, stated",
}
axes = display.panels(
    [f"h = {h}" for h in HORIZONS], columns=4, xlabel="gain in CRPS, per cent"
)
for h, ax in zip(HORIZONS, axes.values(), strict=True):
    for (label, name), colour in zip(
        BENCHMARKS.items(), ["#D55E00", "#222222"], strict=True
    ):
        gains = gain("crps", name)[h][::-1]
        ax.plot(gains, gains.index, "o", color=colour, label=label)
    ax.axvline(0, color="grey", linewidth=0.8)
_ = ax.figure.legend(
    *ax.get_legend_handles_labels(), loc="outside upper right", ncols=2
)

# %% tags=["hide-input"]
titles = {"crps": "CRPS, per cent", "mixture_log_score": "Mixture log score"}
survives = {
    (titles[s], label): gain(s, name).groupby("horizon").mean()
    for s in titles
    for label, name in BENCHMARKS.items()
}
display.table(
    pd.DataFrame(survives).T, "Mean gain from stochastic volatility, by months ahead"
)

# %% tags=["remove-input"]
wide, fair = (gain("crps", name)[1] for name in BENCHMARKS.values())
display.text(
    f"One month ahead, the gain in CRPS falls from {wide.mean():.1f}% to "
    f"{fair.mean():.1f}%, so about **{fair.mean() / wide.mean():.0%} of it survives**. "
    f"It is still a gain in {(fair > 0).sum()} of the {len(fair)} countries, with a "
    f"median of {fair.median():.1f}%. The largest is {fair.max():.1f}%, in {fair.idxmax()}."
)

# %% [markdown]
# Is what is left more than luck? The paper makes no test of its scores. The
# [Diebold-Mariano test](points-diebold-mariano) works for any loss, so we give it the six
# volatility models' mean loss, month by month, against each benchmark's. It compares these
# forecasts, and not the models behind them, whose estimates change as the sample grows.

# %%
rows = []
for score in ("crps", "mixture_log_score"):
    loss = run.wide(score).assign(SV=lambda table: table[SV].mean(axis=1))
    loss = loss[["SV", "AR-rec", "AR-rec, stated"]]
    options = {"power": None, "alternative": "less"}
    found = evaluation.every_pair(loss, evaluation.diebold_mariano, **options)
    rows.append(found.query("model == 'SV' and rival != 'SV'").assign(score=score))
gains = study.table("gain_tests", pd.concat(rows).drop(columns=["model", "note"]))

# %% tags=["hide-input"]
cases = gains.replace({"crps": "CRPS", "mixture_log_score": "Mixture log score"})
cases["significant"] = cases["p_value"] < 0.05
display.table(
    cases.pivot_table("significant", ["score", "rival"], "horizon", "sum"),
    "Countries with a gain significant at 5%, by benchmark and months ahead",
)

# %% [markdown]
# Against the wide benchmark, the gain one month ahead is significant everywhere. Against the stated
# prior it is so in about half of the countries, most clearly in Spain, Italy and Austria.

# %% [markdown]
# (emu-verdicts)=
# ## Verdicts
#
# A [rule](reading-verdicts) judges each claim, and its [support](reading-support) comes from
# resampling the countries. The last four claims are ours, and not the paper's.


# %% tags=["hide-input"]
FIRST_TABLE = {"rmse_ratio": 5, "logs_diff": 9, "crps_ratio": 13}


def grid(table, statistic):
    """One relative score, by horizon and country, with a column per model."""
    rows = pd.concat(table(FIRST_TABLE[statistic] + step) for step in range(4))
    cells = rows[rows["statistic"] == statistic].set_index(
        ["horizon", "series", "model"]
    )
    return cells["value"].unstack()


@study.claim(
    "AR-rec is hard to beat on points",
    "A plain autoregression's point forecasts are hard to improve on",
)
def points(table):
    """At no horizon does a model cut its MAE by 3%, on average over countries."""
    yield grid(table, "rmse_ratio").groupby("horizon").mean().min(axis=1) > 0.97


@study.claim(
    "Volatility improves densities in every country",
    "Letting the variance change gives better distributions in every country",
)
def densities(table):
    """The six models' mean CRPS is lower at each horizon, and their log score at one month."""
    yield grid(table, "crps_ratio")[SV].mean(axis=1) < 1
    yield grid(table, "logs_diff").loc[1, SV].mean(axis=1) < 0


@study.claim(
    "AR-roll's densities are poor",
    "Using only the last ten years of data gives poor distributions",
)
def rolling(table):
    """In each country and at each horizon, its CRPS is over 5% above AR-rec's."""
    yield grid(table, "crps_ratio")["AR-roll"] > 1.05


@study.claim(
    "LSTAR is much like AR",
    "A model with smoothly changing regimes forecasts much like the plain one",
)
def alike(table):
    """In each country its MAE and CRPS are within 3% of AR-rec's, on average over horizons."""
    for statistic in ("rmse_ratio", "crps_ratio"):
        ratio = grid(table, statistic)["LSTAR"].groupby("series").mean()
        yield (ratio - 1).abs() < 0.03


@study.claim(
    "LSTAR's one-month densities are worse than AR's",
    "Its distributions for next month are a little worse, in every country",
    afterwards="Added",
)
def a_little_worse(table):
    """In each country, it has the higher log score and the higher CRPS."""
    yield grid(table, "logs_diff").loc[1, "LSTAR"] > 0
    yield grid(table, "crps_ratio").loc[1, "LSTAR"] > 1


@study.claim(
    "The pool beats the best model only on far log scores",
    "An average of the models beats the best of them only a year ahead, on one score",
    afterwards="Changed",
)
def pooling(table):
    """It is first in under a quarter of cases on MAE, on CRPS, and on log scores to 3 months; and
    on those at 12 months in half the countries. The first rule overlooked that exception."""
    first = {name: grid(table, name).idxmin(axis=1) == "Pool" for name in FIRST_TABLE}
    logs = first.pop("logs_diff")
    yield [cases.mean() < 0.25 for cases in (*first.values(), logs.loc[[1, 3]])]
    yield logs.loc[12].mean() >= 0.5


extension = partial(study.claim, kind="extension", afterwards="Added")


@extension(
    "Volatility improves densities on average",
    "On average over the countries, it gives better distributions at every horizon",
)
def on_average(table):
    """The paper's claim, for the mean over countries."""
    yield grid(table, "crps_ratio")[SV].groupby("horizon").mean().mean(axis=1) < 1
    yield grid(table, "logs_diff").loc[1, SV].mean(axis=None) < 0


@extension(
    "His RMSE is an MAE",
    "What the paper calls a root mean squared error is a mean absolute error",
    resample=False,
)
def mislabelled(table):
    """Each printed error of the benchmark is nearer to our MAE than to our RMSE."""
    ours = table("accuracy").set_index(KEYS).sort_index().loc["AR-rec"]
    gaps = ours[["mae", "rmse"]].sub(his, axis=0).abs().dropna()
    if design.end:
        yield gaps["mae"] < gaps["rmse"]


@extension(
    "Most of the gain is owed to the prior",
    "Most of the printed gain comes from a benchmark whose prior makes it too cautious",
)
def owed_to_the_prior(table):
    """At each horizon, under half of the mean gain in CRPS is left against the stated prior."""
    crps = table("accuracy").pivot_table("crps", ["horizon", "series"], "model")
    ratios = crps.rdiv(crps[SV].mean(axis=1), axis=0).groupby("horizon").mean()
    if design.scale == MAIN["scale"]:
        yield 1 - ratios["AR-rec, stated"] < (1 - ratios["AR-rec"]) / 2


@extension(
    "The gain that is left is significant",
    "Against a fair benchmark, the gain for next month is significant in most countries",
)
def significant(table):
    """With a C0 of 0.01 or less, it is so at one month in most countries, on both scores."""
    fair = "AR-rec, stated" if design.scale > 0.01 else "AR-rec"
    tests = table("gain_tests")
    tests = tests[(tests["rival"] == fair) & (tests["horizon"] == 1)]
    yield tests["p_value"].lt(0.05).groupby(tests["score"]).mean() > 0.5


replication.verdict_table(study.verdicts("countries"))

# %% [markdown]
# Read the counts too. "In every country" fails in one case of forty, here and in his own tables,
# and it is close only because a resample may leave that country out. The gain on average is firm.
# He also says that some model improves the point forecasts in some countries. With nine rivals and
# 32 cases that could hardly fail, so it has no verdict.
#
# (emu-moves)=
# ### What moves the verdicts
#
# Each [variant](reading-variants) runs the whole chapter again, with one thing changed.

# %% tags=["remove-input"]
display.table(study.variants(), "The variants: all that we tried")

# %% alt="Each claim's verdict in the main run and in each variant" tags=["hide-input"]
_ = replication.verdict_map(study.across("verdicts"))

# %% [markdown]
# The point forecasts, LSTAR's likeness to AR, and volatility's gain on average stand in every run
# on his years. AR-roll's poor densities do not: they come mostly from the prior, which weighs most
# on a short window. The prior also sets the size of the main result:

# %% tags=["hide-input"]
runs = study.across("accuracy", "stated_prior", "flat_prior", "without_spain")
by = ["variant", "horizon", "series"]
crps = runs.pivot_table("crps", by, "model", sort=False)
saved = 100 * (1 - crps[SV].mean(axis=1) / crps["AR-rec"])
means = saved.groupby(by[:2], sort=False).mean().unstack(sort=False)
means["median at 1"] = saved.xs(1, level="horizon").groupby("variant").median()
display.table(
    means, "Mean gain in CRPS from volatility, per cent, by months ahead", decimals=1
)

# %% [markdown]
# Nearly all of the fall comes between $C_0 = 0.1$ and the stated 0.01. A prior a hundred times
# weaker again takes off little more, so a small gain is left that owes nothing to this prior.
# Spain, whose index has been revised most, has the largest gain under every prior.

# %% tags=["remove-input"]
errors_of = scored["mae"].unstack("model")
flat = errors_of["LSTAR"] / errors_of["AR-rec"] - 1
sharp = errors_of["LSTAR, per cent"] / errors_of["AR-rec, stated"] - 1
display.text(
    "Is LSTAR like AR only because its transition is flat? With the slope's prior in decimals, "
    f"its MAE differs from the benchmark's by {flat.abs().mean():.1%} in a typical case. In per "
    f"cent the gap is {sharp.abs().mean():.1%}, and LSTAR is the better in {(sharp < 0).sum()} "
    f"cases of {len(sharp)}. (That variant is our own, and has a burn-in of 1,000.)"
)

# %% [markdown]
# ## Why the numbers differ
#
# First, [how far they do](reading-agreement).

# %% tags=["remove-input"]
titles = [f"Growth, {years}" for years in ("1970-89", "1990-2009", "2010-19 and all")]
titles += ["Priors"]
titles += [
    f"{name}, h = {h}" for name in ("MAE", "Log score", "CRPS") for h in HORIZONS
]
study.agreement(dict(enumerate(titles, 1)))

# %% [markdown]
# This is the closest agreement in the book. Remember that two settings were chosen to bring it
# about. Two differences are left.
#
# ### His LSTAR is a little wider than ours
#
# One month ahead, his LSTAR has a worse log score than AR in all eight countries, and ours has not.
# His code shows a reason. It draws the variance from an inverse gamma with the shape $1 + n/2 + 6$,
# the formula that the paper gives for the plain autoregression, where the 6 is half the number of
# lags. But LSTAR has 26 coefficients, and the exact posterior has 13 in that place. The smaller
# shape makes the variance about 3% larger. The variant `his_lstar` does as his code does:

# %% tags=["hide-input"]
cells = study.across(9, "printed", "his_lstar").query("model == 'LSTAR'")
lstar = cells.pivot_table("value", "variant", "series", sort=False)
display.table(
    lstar.assign(mean=lstar.mean(axis=1)),
    "LSTAR's one-month log score, less that of AR-rec",
    decimals=3,
)

# %% [markdown]
# That accounts for the difference, and the claim that failed in our main run then holds in every
# country. It is a small effect, and changes no other verdict. We could find it only because he
# published his code.
#
# ### Log scores far ahead
#
# Tables 11 and 12 agree least. Their largest gaps are for the volatility models in Germany and
# Spain, where a kernel score can turn on one outcome beyond the last draw. The CRPS of those same
# forecasts, in Tables 15 and 16, agrees closely. So the forecasts are alike, and we suspect the
# luck of the draws in the far tail. We have not tested that by running another seed.

# %% [markdown]
# ### Where we depart from the paper
#
# - **Data.** Ours is the vintage of January 2024. Spain has been revised from the 1990s on.
# - **Samplers.** The benchmark is drawn directly. AR-SV-RW uses the mixture sampler, where he moves
#   one state at a time. LSTAR's Metropolis steps are scaled to each parameter, since his common
#   step of 0.005 would barely move a slope near 20, and it has a further move between delays. The
#   shape of its variance is the exact one.
# - **The coefficients' prior** in the volatility models is $N(0, 100)$, with no variance to scale
#   it.
# - **Point forecasts** average each path's conditional mean, which has less simulation noise.
# - **Stars.** The stars in our recorded files are those of the stronger test, and `tests.csv` has
#   both p-values. The paper keeps the two tests' stars apart, as its source in his repository
#   shows. Our transcription mostly runs them together, so we do not compare them.
#
# ## Exercises
#
# ```{exercise}
# :label: emu-by-hand
# Check {eq}`emu-variance` for AR-roll under the stated prior. What share of the posterior variance
# comes from the prior?
# ```
#
# ```{solution-start} emu-by-hand
# :class: dropdown
# ```

# %%
fit = STATED["AR-roll"].fit(y[example], rng=seed)
n, squares = len(fit.residuals), (fit.residuals**2).sum()
print(f"By hand: {(squares + 2 * 0.01) / n:.6f}")
print(f"Sampled: {(fit.draws['sigma'] ** 2).mean():.6f}")
print(f"The prior's share: {2 * 0.01 / (squares + 2 * 0.01):.0%}")

# %% [markdown]
# So even the stated prior is far from uninformative in decimals. The small gap is the coefficients'
# prior, which adds $b'b / 100$ to $S$.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: emu-units
# Put the data in per cent and keep the stated prior, which is then truly weak. Compare the coverage
# of AR-rec's one-month 90% intervals in the three versions.
# ```
#
# ```{solution-start} emu-units
# :class: dropdown
# ```

# %%
weak = fclib.backtest(
    100 * y,
    {"per cent": STATED["AR-rec"]},
    first_origin=first_target - 1,
    last_origin=last_origin,
    paths=draws,
    jobs=jobs,
)
held = run.hits(0.9).xs(1, level="horizon")[["AR-rec", "AR-rec, stated"]].mean()
held["AR-rec, stated, in per cent"] = weak.hits(0.9).mean().iloc[0]
display.table(
    100 * held.rename("inside"),
    "Outcomes inside the 90% interval, per cent",
    decimals=1,
)

# %% [markdown]
# A prior is weak or strong only relative to the data's units. Any excess coverage that is left in
# the last row is real: it means that the past was more volatile than the years being forecast.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: emu-kernel
# Score a standard normal forecast from 5,000 draws with a kernel, at outcomes from 0 to 6, and
# compare with the exact log score.
# ```
#
# ```{solution-start} emu-kernel
# :class: dropdown
# ```

# %% alt="The kernel log score and the exact one, against the outcome"
x, outcomes = np.random.default_rng(seed).standard_normal(5000), np.linspace(0, 6, 61)
both = {
    "kernel": evaluation.log_score(outcomes, x),
    "exact": -stats.norm.logpdf(outcomes),
}
_ = display.lines(pd.DataFrame(both, outcomes), xlabel="outcome", ylabel="log score")

# %% [markdown]
# They agree up to the last draw, near 3.5. Beyond it the kernel's score grows with the square of
# the distance in *bandwidths*. One such month can outweigh the other 199.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: emu-when
# When does stochastic volatility earn its gain? Plot the running sum of its one-month advantage in
# the mixture log score, over each version of the benchmark.
# ```
#
# ```{solution-start} emu-when
# :class: dropdown
# ```

# %% alt="The cumulative advantage of AR-SV1 in the log score"
monthly = run.wide("mixture_log_score").loc[example, 1]
advantage = (
    monthly[["AR-rec", "AR-rec, stated"]].sub(monthly["AR-SV1"], axis=0).cumsum()
)
_ = display.lines(advantage, reference=0, ylabel="advantage of AR-SV1, log points")

# %% [markdown]
# A steady climb is the reward for being narrower in calm months. A crisis can go either way: a wide
# benchmark may gain in it, and a narrower one can lose heavily.
#
# ```{solution-end}
# ```
