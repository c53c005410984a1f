# %% [markdown]
# # Changing volatility in the euro area
#
# *A replication of {cite:t}`haider2019`.*
#
# A forecast's width should depend on the times. Alexander Haider gives an autoregression a variance
# that wanders, estimates it by Bayesian methods, and tests it on eight euro-area countries through
# the financial crisis. He finds little gain in point forecasts, and a large one in densities.
#
# **In brief.** Most of his tables come back closely, and stochastic volatility does give better
# densities. But two things are not as the paper says. Its "RMSE" is a mean absolute error. And its
# benchmark behaves as if a prior were ten times larger than stated, which accounts for much of the
# gain. The [verdicts](emu-verdicts) are at the end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs eight countries, with 20,000 iterations a chain
countries = None  # to choose your own: codes such as "FRA,ITA"
data_file = None  # a file of your own, with monthly indexes for 1969-12 to 2019-06
read_options = {}  # for fclib.data.read
seed = 2019
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd
from IPython.display import display as show
from scipy import stats

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
EIGHT = ["AUT", "DEU", "ESP", "FRA", "GRC", "ITA", "NLD", "PRT"]
draws, burn_in = (5000, 15_000) if profile == "paper" else (500, 200)
study = replication.Study(
    "emu_bayesian", profile, seed=seed, draws=draws, burn_in=burn_in
)
if data_file:
    panel = study.read_panel(data_file, **read_options)
    usual = list(panel)
elif study.has("oecd_monthly_2024"):
    panel = study.load("oecd_monthly_2024")
    usual = EIGHT if profile == "paper" else ["DEU"]
else:
    panel, usual = study.load("us_monthly"), ["USA"]
chosen = study.select(panel, countries or usual)
study.notice(
    f"{', '.join(chosen)}; every model and all 200 targets; {draws:,} draws a chain, "
    f"after a burn-in of {burn_in:,}."
)

# %% [markdown]
# ## Data
#
# The indexes are monthly and seasonally adjusted, from December 1969 to June 2019. He works with
# growth in *decimals*, less its mean. We keep those units, because priors have units, and that will
# matter. The mean is the whole sample's: a small look ahead, which all the models share.

# %%
levels = panel.loc["1969-12":"2019-06", chosen]
growth = np.log(levels).diff()
growth -= growth.mean()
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
# Tables 1 to 3 describe growth by decade. Their message is in one statistic: the standard deviation
# differs from one decade to the next.

# %% tags=["hide-input"]
DECADES = ["1970-1979", "1980-1989", "1990-1999", "2000-2009", "2010-2019", "1970-2019"]
described = pd.concat(
    {
        d: (100 * growth[d[:4] : d[5:]]).agg(["min", "median", "max", "mean", "std"])
        for d in DECADES
    },
    names=["period", "statistic"],
).rename({"std": "stdev"})
display.table(
    described.xs("stdev", level=1).T, "Standard deviation of monthly growth, per cent"
)

# %% fold="Tables 1 to 3"
display.table(described, "Tables 1 to 3. Demeaned monthly growth, per cent")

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
# **AR-rec** uses all the data so far, and **AR-roll** the last ten years. The posterior is known
# exactly. With $n$ observations and a sum of squared residuals $S$, the mean of the variance is
# about
#
# $$ E(\sigma^2 \mid \text{data}) \approx (S + 2 C_0) / n . $$ (emu-variance)
#
# The paper states $C_0 = 0.01$, and calls it uninformative. But his tables are matched by
# $C_0 = 0.1$, with 108 observations in the rolling window where he states 112. *We found those two
# values by trying some against his tables.* We run both versions, make the main tables with the
# matching one, and [weigh the evidence](emu-prior) below.

# %%
STATED = {
    "AR-rec": models.BayesianAR(12, draws, variance_prior=(1, 0.01)),
    "AR-roll": models.BayesianAR(12, draws, variance_prior=(1, 0.01), window=112),
}
MODELS = {
    "AR-rec": models.BayesianAR(12, draws, variance_prior=(1, 0.1)),
    "AR-roll": models.BayesianAR(12, draws, variance_prior=(1, 0.1), window=108),
}
example = "DEU" if "DEU" in chosen else chosen[0]

# %% alt="The posterior of sigma in the two benchmarks, under both priors" tags=["hide-input"]
shades = {"C0 = 0.01, as stated": "#222222", "C0 = 0.1": "#D55E00"}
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
# With *stochastic volatility*, the log of the variance follows an autoregression of its own:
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
    name: models.VolatilityAR(12, prior, draws, burn_in)
    for name, prior in PRIORS.items()
}
MODELS["AR-SV-RW"] = replace(MODELS["AR-SV1"], process="random_walk")
SV = [*PRIORS, "AR-SV-RW"]

phi = {name: stats.beta(a, b, loc=-1, scale=2) for name, (a, b) in PRIORS.items()}
table_4 = pd.DataFrame(
    [(*PRIORS[m], d.mean(), d.std()) for m, d in phi.items()],
    PRIORS,
    ["a", "b", "mean", "sd"],
)
display.table(table_4, "Table 4. The priors of the persistence", decimals=3)

# %% [markdown]
# No formula gives this posterior, so we draw from it by the Gibbs sampler of {cite:t}`kastner2014`.
# Given $h$, the model is a weighted regression. Given $b$, the log of a squared residual is $h_t$
# plus noise, and a Kalman filter draws the whole path of $h$. Given the path, draw $\mu$, $\phi$
# and $\sigma$. Repeat.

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
# Successive draws are correlated, so look at them before you trust them. A good trace looks like a
# band of noise, with no drift. The *effective sample size* (ESS) is the number of independent draws
# that would be as informative. $\hat R$ compares the chain's four quarters, and should be near 1.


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
# The last model keeps a constant variance, and lets the coefficients shift with past growth
# {cite:p}`lopes2006`:
#
# $$
# \Delta y_t = b' x_t + G_t \, c' x_t + \sigma \varepsilon_t, \qquad
# G_t = \frac{1}{1 + \exp\{-\gamma (\Delta y_{t-d} - z)\}} .
# $$ (emu-lstar)
#
# The delay $d$ is sampled too. The slope $\gamma$ has a gamma prior with mean 20, which sounds
# steep. But growth is in decimals, so a move of one percentage point shifts the exponent by just
# 0.2. We also fit the model with that prior read in per cent.

# %% alt="The fitted transition with the slope's prior in decimals and in per cent"
MODELS["LSTAR"] = models.BayesianSTAR(12, draws, burn_in, variance_prior=(1, 0.1))
STATED["LSTAR"] = replace(MODELS["LSTAR"], variance_prior=(1, 0.01))
steep = replace(
    STATED["LSTAR"], slope_prior=(5, 0.25 / 100), burn_in=min(burn_in, 1000)
)

for title, ax in display.panels(
    ["In decimals", "In per cent"],
    xlabel="growth d months earlier, per cent",
    ylabel="G",
).items():
    fit = replace(steep if "cent" in title else STATED["LSTAR"], draws=3000).fit(
        y[example], rng=seed
    )
    delayed = 100 * growth[example].shift(int(fit.draws["delay"].mode()[0]))
    ax.plot(delayed[fit.regimes.index], fit.regimes["high"], ".", color="#882255")

# %% [markdown]
# The traces below are for the prior in per cent, which puts the slope near 2,000.

# %% alt="Traces of the transition's parameters, with the prior in per cent" tags=["hide-input"]
traces(fit, ["slope", "location", "delay"])

# %% [markdown]
# The **pool** mixes the forecast distributions of the six volatility models and LSTAR in equal
# parts.

# %%
MODELS["Pool"] = models.Pool({name: MODELS[name] for name in [*SV, "LSTAR"]})
stated = {f"{name}, stated": model for name, model in STATED.items()}
members = {name: MODELS[name] for name in SV} | {"LSTAR, stated": STATED["LSTAR"]}
stated |= {"Pool, stated": models.Pool(members), "LSTAR, per cent": steep}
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
    first_origin="2001-11",
    horizon=12,
    paths=draws,
    coverage=[0.68, 0.9, RANGE],
    seed=seed,
    jobs=jobs,
)
HORIZONS = [1, 3, 6, 12]
run = replace(
    run,
    table=run.table[
        run.table["horizon"].isin(HORIZONS) & (run.table["target"] >= "2002-11")
    ],
)

# %% tags=["hide-input"]
chains = run.fits.groupby("model", sort=False)[
    ["least_ess", "largest_r_hat", "acceptance"]
].median()
health = run.problems.join(chains)


def show_chains(table):
    headings = {
        "not_converged": "R-hat over 1.1",
        "explosive_paths": "explosive paths",
        "least_ess": "least ESS",
        "largest_r_hat": "largest R-hat",
        "acceptance": "accepted",
    }
    return display.table(
        table.rename(columns=headings),
        "The chains; the last three columns are medians over fits",
    )


show_chains(health)

# %% [markdown]
# Short chains often fail the $\hat R$ check for the slowest parameter. Their forecasts are used as
# they are, and are noisier for it.
#
# ### Tables 5 to 8: point forecasts
#
# His formula for the "RMSE" takes the root of each squared error *before* averaging, which makes it
# the mean absolute error. We show that, as he does, and the true RMSE too. Blue cells beat AR-rec.


# %%
def mean_loss(losses):
    return losses.groupby(["horizon", "series"]).mean()


def relative(losses, how="div"):
    """Each model against AR-rec."""
    return getattr(losses[TEN], how)(losses["AR-rec"], axis=0)


errors = run.wide("error")
mae, rmse = mean_loss(errors.abs()), mean_loss(errors**2) ** 0.5


# %% alt="MAE and RMSE relative to AR-rec, by model and horizon" tags=["hide-input"]
def overview(measures, centre=1, limit=0.3):
    """Means over countries, with a row per model and a column per horizon."""
    axes = display.panels(measures, height=3, xlabel="months ahead")
    for title, ax in axes.items():
        cells = measures[title].groupby("horizon").mean().T.drop("AR-rec")
        display.heatmap(cells, ax, centre=centre, limit=limit, decimals=2)


overview({"Tables 5 to 8. MAE": relative(mae), "True RMSE": relative(rmse)})

# %% [markdown]
# He tests each gain in two one-sided ways. The Diebold-Mariano test compares the errors as they
# are. {cite:t}`clark2007` note that a larger model which nests the benchmark pays for estimating
# its extra parameters, and refund that cost: they add $(e_{1t} - e_{2t})^2$ to the difference in
# squared errors.


# %%
def gains(e, h):
    for name in TEN[1:-1]:
        dm = evaluation.diebold_mariano(e[name], e["AR-rec"], h, alternative="less")
        nested = name != "AR-roll"
        yield (
            name,
            dm.pvalue,
            evaluation.clark_west(e["AR-rec"], e[name]).pvalue if nested else np.nan,
        )


cases = errors.groupby(["series", "horizon"])
tests = pd.DataFrame(
    [(country, h, *row) for (country, h), e in cases for row in gains(e, h)],
    columns=["series", "horizon", "model", "Diebold-Mariano", "Clark-West"],
).set_index(["horizon", "series", "model"])

# %% tags=["hide-input"]
significant = (
    (tests < 0.05)
    .astype("Int64")
    .where(tests.notna())
    .groupby(["model", "horizon"])
    .sum(min_count=1)
    .unstack()
    .loc[TEN[1:-1]]
)
display.table(
    significant,
    f"Countries, of {len(chosen)}, with a gain significant at 5%, by horizon",
)

# %% [markdown]
# His Figure 3 divides each three-month error of a volatility model by the benchmark's, and finds a
# few huge ratios. They arise whenever the *benchmark's* error happens to be near zero, and so say
# little about either model. On a log scale they have their match on the other side.

# %% alt="Histograms of the ratio of absolute errors to the benchmark's" tags=["hide-input"]
country = "NLD" if "NLD" in chosen else example
ratios = relative(errors.abs()).loc[country, 3]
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
# ### Tables 9 to 16: density forecasts
#
# Two scores judge the whole distribution {cite:p}`gneiting2007`: the log score and the CRPS. For
# both, lower is better. The lesson on [densities](course/densities.ipynb) defines them.

# %% alt="CRPS relative to AR-rec, by model and horizon"
crps, kernel, mixture = (
    mean_loss(run.wide(s)) for s in ("crps", "log_score", "mixture_log_score")
)
overview({"Tables 13 to 16. CRPS": relative(crps)})

# %% [markdown]
# The log score needs a density, and we have only draws. He smooths them with a kernel. That fails
# when an outcome lies beyond the last draw: the kernel's thin tail then decides the score. But
# given its parameters and volatilities, each path is normal. The mean of those normal densities, a
# *mixture*, needs no smoothing. (Only the last step of an LSTAR path is normal, so far ahead its
# mixture has thin tails too.) Both scores are shown as differences from AR-rec.

# %% alt="Kernel and mixture log scores less those of AR-rec" tags=["hide-input"]
scores = {"Tables 9 to 12. Kernel log score": kernel, "Mixture log score": mixture}
overview(
    {title: relative(s, "sub") for title, s in scores.items()}, centre=0, limit=0.8
)

# %% [markdown]
# Figure 4 shows where they part. It has the forecasts of annual growth, made a year before, with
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


# %% tags=["remove-cell"]
def table_rows(losses, name, suffix, how):
    """AR-rec's loss, and the others' relative to it."""
    rows = (
        relative(losses, how)
        .assign(**{"AR-rec": losses["AR-rec"]})
        .stack()
        .to_frame("value")
    )
    benchmark = rows.index.get_level_values("model") == "AR-rec"
    return rows.assign(statistic=np.where(benchmark, name, name + suffix))


def keep(first, losses, *labels):
    rows = table_rows(losses, *labels)
    if first == 5:
        least = tests.min(axis=1)
        stars = sum((least < level).astype(int) for level in (0.1, 0.05, 0.01))
        rows["stars"] = stars.where(stars > 0)
    for number, h in enumerate(HORIZONS, first):
        study.keep(number, rows.loc[[h]].reset_index())


def as_stated(losses):
    return losses.assign(
        **{name: losses[f"{name}, stated"] for name in [*STATED, "Pool"]}
    )


rows = described.rename_axis(columns="series").stack().reset_index(name="value")
for number in (1, 2, 3):
    study.keep(number, rows[rows["period"].isin(DECADES[2 * number - 2 : 2 * number])])
rows = table_4.drop("AR-SV5").set_axis(
    ["a_phi", "b_phi", "mean_phi", "var_phi"], axis=1
)
study.keep(
    4,
    rows.rename_axis(index="model", columns="statistic")
    .stack()
    .reset_index(name="value"),
)
LAYOUTS = {
    5: (mae, "rmse", "_ratio", "div"),
    9: (kernel, "logs", "_diff", "sub"),
    13: (crps, "crps", "_ratio", "div"),
}
for first, layout in LAYOUTS.items():
    keep(first, *layout)
study.keep(
    "stated_prior",
    pd.concat(
        table_rows(as_stated(s), *labels) for s, *labels in LAYOUTS.values()
    ).reset_index(),
)
losses = {
    "mae": mae,
    "rmse": rmse,
    "crps": crps,
    "log_score": kernel,
    "mixture_log_score": mixture,
}
losses["held_90"] = mean_loss(run.hits(0.9))
study.keep(
    "accuracy",
    pd.DataFrame({name: s.stack() for name, s in losses.items()}).reset_index(),
)
study.keep_models(MODELS | stated)
study.keep_slice(run)
study.keep("tests", tests.reset_index())
study.keep("chains", health.reset_index())

# %% [markdown]
# ## The replication beside the paper
#
# From here on the numbers are the recorded ones: eight countries, and every iteration that he ran.
# The figure has all the ratios and differences of his Tables 5 to 16.


# %% alt="Our relative scores against the printed ones" tags=["hide-input"]
def compared(first):
    return pd.concat(study.compare(number) for number in range(first, first + 4))


titles = {5: "MAE ratios", 9: "Log score differences", 13: "CRPS ratios"}
for first, ax in zip(
    titles,
    display.panels(titles.values(), height=2.8, sharey=False).values(),
    strict=True,
):
    display.agreement(compared(first).query("model != 'AR-rec'"), ax, colours=colours)

# %% fold="Tables 1 to 3. The data"
for number in (1, 2, 3):
    show(study.beside(number, "statistic"))

# %% fold="Table 4. The priors"
study.beside(4, "statistic", decimals=3)

# %% fold="Tables 5 to 8. Mean absolute errors"
for number in (5, 6, 7, 8):
    show(study.beside(number, "series", decimals=3))

# %% fold="Tables 9 to 12. Log scores"
for number in (9, 10, 11, 12):
    show(study.beside(number, "series", decimals=3))

# %% fold="Tables 13 to 16. CRPS"
for number in (13, 14, 15, 16):
    show(study.beside(number, "series", decimals=3))

# %% fold="The chains of the recorded run"
recorded_health = study.recorded("chains").set_index("model")
show_chains(recorded_health)

# %% tags=["remove-input"]
counts = recorded_health.loc[SV].sum()
display.text(
    f"Of the {counts['fits']:,.0f} volatility chains in this recording, "
    f"{int(counts['failed']) or 'none'} broke down, and "
    f"{counts['not_converged']:.0f} had an R-hat over 1.1."
)

# %% [markdown]
# ### The "RMSE" is a mean absolute error

# %% tags=["remove-input"]
scored = (
    study.recorded("accuracy").set_index(["model", "horizon", "series"]).sort_index()
)
his = (
    compared(5)
    .set_index(["model", "horizon", "series"])
    .sort_index()
    .loc["AR-rec", "printed"]
)
gaps = scored.loc["AR-rec", ["mae", "rmse"]].sub(his, axis=0)
display.text(
    f"He prints {len(his)} such errors for the benchmark. Our MAEs differ from them by "
    f"{gaps['mae'].abs().mean():.4f} on average, and by {gaps['mae'].abs().max():.4f} at most. Our "
    f"RMSEs are {(scored.loc['AR-rec', 'rmse'] / his).mean() - 1:.0%} larger on average. So the "
    "tables follow his formula and not its name. It is a slip of labelling, for the MAE is a "
    "sound measure."
)

# %% [markdown]
# (emu-prior)=
# ### The benchmark's prior
#
# Here are his one-month log scores, beside ours under each prior. The volatility model is a
# control: it has no $C_0$, so it shows how close we should expect to come.

# %% tags=["hide-input"]
printed = study.printed(9).pivot(index="model", columns="series", values="value")
printed.loc[TEN[1:]] += printed.loc["AR-rec"]
ours = scored["log_score"].xs(1, level="horizon").unstack()
rows = {}
for name in ("AR-rec", "AR-roll", "LSTAR"):
    rows[name, "printed"], rows[name, "C0 = 0.1"] = printed.loc[name], ours.loc[name]
    rows[name, "C0 = 0.01"] = ours.loc[f"{name}, stated"]
rows["AR-SV2", "printed"], rows["AR-SV2", "ours"] = (
    printed.loc["AR-SV2"],
    ours.loc["AR-SV2"],
)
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
# So his tables do not follow from the stated prior, and do follow from one ten times as large. We
# have not seen his code, and another cause with the same effect is possible. A slip of one decimal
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
        ax.plot(
            gain("crps", name)[h][::-1], EIGHT[::-1], "o", color=colour, label=label
        )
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
    f"It is still a gain in {(fair > 0).sum()} of the {len(fair)} countries. The "
    "stated prior itself widens the benchmark, as the first exercise shows, so a "
    "truly weak one might leave less again."
)

# %% [markdown]
# (emu-verdicts)=
# ### Verdicts
#
# A claim *holds* if all its conditions are met, and *partly* if at least half are. The last column
# applies the same rule to the printed tables. Two claims are judged under each prior. Read the
# counts too: a claim about every country holds only partly if one case in forty fails.


# %% tags=["hide-input"]
def grid(table, statistic, stated=False):
    """One relative score, by horizon and country, with a column per model."""
    rows = table("stated_prior") if stated else pd.concat(map(table, range(5, 17)))
    return rows[rows["statistic"] == statistic].pivot_table(
        "value", ["horizon", "series"], "model"
    )


@study.claim("AR-rec is hard to beat on points")
def points(table):
    """At no horizon does a model cut its MAE by 3%, on average over countries."""
    yield grid(table, "rmse_ratio").groupby("horizon").mean().min(axis=1) > 0.97


@study.claim("Volatility improves densities in every country")
def densities(table, stated=False):
    """The six models' mean CRPS is lower at each horizon, and their log score at one month."""
    yield grid(table, "crps_ratio", stated)[SV].mean(axis=1) < 1
    yield grid(table, "logs_diff", stated).loc[1, SV].mean(axis=1) < 0


@study.claim("... and against the stated prior")
def densities_stated(table):
    """The same."""
    return densities(table, stated=True)


@study.claim("AR-roll's densities are poor")
def rolling(table, stated=False):
    """In each country and at each horizon, its CRPS is over 5% above AR-rec's."""
    yield grid(table, "crps_ratio", stated)["AR-roll"] > 1.05


@study.claim("... and under the stated prior")
def rolling_stated(table):
    """The same."""
    return rolling(table, stated=True)


@study.claim("LSTAR is much like AR")
def alike(table):
    """In each country its MAE and CRPS are within 3% of AR-rec's, on average over horizons."""
    for statistic in ("rmse_ratio", "crps_ratio"):
        yield (
            grid(table, statistic)["LSTAR"].groupby("series").mean() - 1
        ).abs() < 0.03


@study.claim("The pool rarely beats the best model")
def pooling(table):
    """On each of the three scores, it beats all other contenders in under a quarter of cases."""
    for statistic in ("rmse_ratio", "logs_diff", "crps_ratio"):
        yield (grid(table, statistic).idxmin(axis=1) == "Pool").mean() < 0.25


replication.verdict_table(study.verdicts())

# %% tags=["remove-input"]
errors_of = scored["mae"].unstack("model")
flat, sharp = (
    errors_of[f"LSTAR, {v}"] / errors_of["AR-rec, stated"] - 1
    for v in ("stated", "per cent")
)
display.text(
    "Is LSTAR like AR only because its transition is flat? With the slope's prior in decimals, "
    f"its MAE differs from the benchmark's by {flat.abs().mean():.1%} in a typical case. In per "
    f"cent the gap is {sharp.abs().mean():.1%}, and LSTAR is the better in {(sharp < 0).sum()} "
    f"cases of {len(sharp)}. (That variant is our own, and has a burn-in of 1,000.)"
)

# %% [markdown]
# ### Where we depart from the paper
#
# - **Data.** Ours is the vintage of January 2024. Spain has been revised from the 1990s on.
# - **Samplers.** The benchmark is drawn directly. AR-SV-RW uses the mixture sampler, where he moves
#   one state at a time. LSTAR's Metropolis steps are scaled to each parameter, since his common
#   step of 0.005 would barely move a slope near 20, and it has a further move between delays. The
#   posteriors are the same.
# - **The coefficients' prior** in the volatility models is $N(0, 100)$, with no variance to scale
#   it.
# - **Point forecasts** average each path's conditional mean, which has less simulation noise.
# - **His Table 4** heads a column "variance" that holds standard deviations. We record those.
# - **Stars.** The stars in our recorded files are those of the stronger test, since his cannot be
#   told apart in our copy. `tests.csv` has both p-values.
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
    first_origin="2002-10",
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
