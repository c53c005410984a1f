# %% [markdown]
# # Do regimes help? The G7, month by month
#
# *A replication of {cite:t}`siliverstovs2003`.*
#
# Recessions do not look like expansions run backwards, and the 1990s did not look like the 1960s.
# A linear model ignores both facts. Boriss Siliverstovs and Dick van Dijk set one against models
# with breaks, thresholds and hidden regimes, on industrial production in seven countries. They
# judged not only the point forecasts but the intervals and whole distributions too.
#
# **In brief.** The paper's main message survives on today's data. The plain autoregression has the
# best point forecasts, and yet the worst intervals. The Markov-switching models describe
# uncertainty best, on most measures. Finer claims, such as who comes second, are more fragile. The
# replication also settles a mix-up between Italy and Japan. The [verdicts](g7-verdicts) are at the
# end.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs seven countries with 100,000 paths
countries = None  # to choose your own: codes such as "FRA,ITA"
paths = None  # to choose your own: simulated paths for each forecast
data_file = None  # a file of your own, with monthly indexes for 1960 to 2000
read_options = {}  # for fclib.data.read
seed = 2003
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
G7 = ["CAN", "DEU", "FRA", "ITA", "JPN", "GBR", "USA"]
paths = paths or (100_000 if profile == "paper" else 2_000)
starts = 10 if profile == "paper" else 4
study = replication.Study("g7_monthly", profile, seed=seed, paths=paths, starts=starts)
if data_file:
    panel = study.read_panel(data_file, **read_options)
    usual = list(panel)
elif study.has("oecd_monthly_2024"):
    panel, usual = (
        study.load("oecd_monthly_2024"),
        G7 if profile == "paper" else ["USA"],
    )
else:
    panel, usual = study.load("us_monthly"), ["USA"]
chosen = study.select(panel, countries or usual)
study.notice(
    f"{', '.join(chosen)}; all five models and 300 origins; {paths:,} paths a "
    f"forecast; {starts} starts for each order of a Markov model."
)

# %% [markdown]
# ## Data
#
# The series are seasonally adjusted monthly indexes, from 1960 (1961 for Canada) to 2000. The paper
# treats growth more than three standard deviations from its mean as aberrant, and replaces the
# level behind it by linear interpolation. We then take $y_t = 100 \ln(\text{index})$, so that
# $\Delta y_t$ is growth in per cent.

# %%
levels = panel.loc["1960":"2000", chosen]
adjusted = levels.apply(fclib.data.interpolate_outliers)
y = 100 * np.log(adjusted)
changed = (adjusted != levels) & levels.notna()

# %% alt="Monthly growth by country, before and after adjusting outliers" tags=["hide-input"]
shades = {"as published": "#D55E00", "adjusted": "#222222"}
axes = display.panels(
    chosen, columns=2, height=2.1, ylabel="growth, per cent", sharey=False
)
for country, ax in axes.items():
    growth = {
        "as published": 100 * np.log(levels[country]).diff(),
        "adjusted": y[country].diff(),
    }
    display.lines(pd.DataFrame(growth), ax, colours=shades)

# %% tags=["hide-input"]
outliers = pd.DataFrame(
    {
        "outliers": {c: len(fclib.data.find_outliers(levels[c])) for c in chosen},
        "levels replaced": {
            c: ", ".join(map(str, y.index[changed[c]])) for c in chosen
        },
    }
).rename_axis("series")
display.table(
    outliers, "Growth rates beyond three standard deviations, and what we adjust"
)

# %% [markdown]
# A strike makes two outliers, a fall and a rebound, and one new level removes both. A lasting fall,
# as in the US in 1974, is only spread over more months. The rule looks
# ahead, in two ways. It uses the mean and standard deviation of all 41 years, and an interpolated
# level holds half of the next month's. It also takes the worst surprises out of the outcomes, which
# flatters every model's intervals. We keep it because the paper has it.
#
# ## Five models
#
# Every model chooses its own number of lags, by the Bayesian information criterion (BIC). The
# lesson on [regimes](course/regimes.ipynb) builds the nonlinear ones by hand. We first fit each
# once, to one country's whole sample.

# %%
MODELS = {
    "AR": models.AR(max_lags=12),
    "MSC": models.BreakAR(max_lags=12, max_breaks=5, trim=0.15),
    "SETAR": models.SETAR(max_lags=12, max_span=12),
    "MSIAH": models.MarkovAR(max_lags=12, switching="all", starts=starts),
    "MSMH": models.MarkovAR(max_lags=6, switching="mean", starts=starts),
}
colours, example = display.palette(MODELS), chosen[-1]
fits = {name: model.fit(y[example], rng=seed) for name, model in MODELS.items()}


# %% tags=["hide-input"]
def regime_plot(name, weight, meaning):
    """Growth, with a model's regime shaded behind it."""
    ax = display.lines(
        y[example].diff(), ylabel="growth, per cent", title=f"{example}: {meaning}"
    )
    display.shade(weight, ax, colour=colours[name])


# %% [markdown]
# ### AR: the benchmark
#
# $$
# \Delta y_t = c + \phi_1 \Delta y_{t-1} + \dots + \phi_p \Delta y_{t-p} + \varepsilon_t
# $$ (g7-ar)
#
# The order $p$, from 0 to 12, minimises $T \ln \hat\sigma^2 + (p + 1) \ln T$. All orders are fitted
# to the same months, or their likelihoods could not be compared. Future shocks are drawn from the
# residuals, so they need not be normal. But they are drawn independently, and the residuals below
# come in calm and stormy spells.

# %% alt="The residuals of the autoregression"
print(fits["AR"].summary())
_ = display.lines(
    fits["AR"].residuals, title=f"{example}: residuals of AR", ylabel="per cent"
)

# %% [markdown]
# ### MSC: the economy changes for good
#
# With *multiple structural changes*, each stretch of time $j$ has its own version of {eq}`g7-ar`:
#
# $$
# \Delta y_t = c_j + \phi_{j1} \Delta y_{t-1} + \dots + \phi_{jp} \Delta y_{t-p} + \sigma_j \eta_t,
# \qquad \tau_{j-1} < t \le \tau_j .
# $$ (g7-msc)
#
# Following {cite:t}`bai1998`, we find the date that best splits the sample, and test at 5% whether
# the coefficients differ across it. If they do, we look for one more break in each part, and so on.
# Last, each date is estimated again between its neighbours. Only the final stretch makes forecasts.

# %% alt="Growth, with the last segment of the break model shaded"
print(fits["MSC"].summary())
regime_plot(
    "MSC", fits["MSC"].regimes.iloc[:, -1], "the segment that MSC forecasts from"
)

# %% [markdown]
# ### SETAR: recent growth sets the regime
#
# In the *self-exciting threshold* model, $j$ in {eq}`g7-msc` depends on growth over the last $d$
# months, and not on the date:
#
# $$
# j = \begin{cases} \text{low} & \text{if } y_{t-1} - y_{t-1-d} \le r, \\
# \text{high} & \text{otherwise.} \end{cases}
# $$ (g7-setar)
#
# For each of 13 orders and 12 spans, least squares finds the threshold $r$. BIC picks among the
# 156.

# %% alt="Growth, with the months in the threshold model's low regime shaded"
print(fits["SETAR"].summary())
regime_plot("SETAR", fits["SETAR"].regimes["low"], "months in SETAR's low regime")

# %% [markdown]
# ### MSIAH and MSMH: the regime is hidden
#
# Now $j$ is a state $s_t$ that nobody observes. It stays low with probability $p_{LL}$ and high
# with probability $p_{HH}$, so a low spell lasts $1 / (1 - p_{LL})$ months on average. In **MSIAH**
# the intercept, the autoregressive coefficients and the variance all switch with it.

# %% alt="Growth, with the probability of the low regime under MSIAH"
print(fits["MSIAH"].summary())
regime_plot(
    "MSIAH", fits["MSIAH"].regimes["low"], "probability of MSIAH's low regime, 0 to 1"
)

# %% [markdown]
# **MSMH** is the model of {cite:t}`hamilton1989`, in which only the mean and the variance switch:
#
# $$
# \Delta y_t - \mu_{s_t} = \sum_{i=1}^{p} \phi_i \, (\Delta y_{t-i} - \mu_{s_{t-i}})
# + \sigma_{s_t} \eta_t .
# $$ (g7-msmh)
#
# Today's growth depends on the last $p + 1$ regimes, so the filter tracks $2^{p+1}$ histories. That
# is why its order stops at 6.

# %% alt="Growth, with the probability of the low regime under MSMH"
print(fits["MSMH"].summary())
regime_plot(
    "MSMH", fits["MSMH"].regimes["low"], "probability of MSMH's low regime, 0 to 1"
)

# %% [markdown]
# Both are fitted by the EM algorithm with the smoother of {cite:t}`kim1994`, from several starts,
# because the likelihood has several peaks. The shading uses the whole sample, as a historian would.
# A forecast starts from the *filtered* probabilities, which use nothing after the origin.
#
# Compare the two standard deviations in each summary. A regime that we call "low" for its growth
# may differ most in its variance, and that matters for intervals far more than for point forecasts.
#
# ### From a model to a fan
#
# A nonlinear model's forecast distribution has no formula, so we simulate it. AR, MSC and SETAR
# resample their residuals, scaled to the regime in force. The Markov models draw regimes and normal
# shocks. Here are all five from June 1990, with 50, 75 and 90% bands and the outcomes as dots.

# %% alt="Fan charts of the five models from June 1990"
known, later = y[example][:"1990-06"], y[example]["1990-07":"1991-06"]
for name, ax in display.panels(MODELS, ylabel=f"{example}, 100 × log index").items():
    forecast = MODELS[name].fit(known, rng=seed).forecast(12, paths=paths, rng=seed)
    forecast.plot(ax, colour=colours[name], past=20)
    display.dots(later, ax)

# %% [markdown]
# ## The recursive experiment
#
# The first sample ends in December 1975 and the last in November 2000. At each of these 300
# origins, every model chooses its order, breaks and threshold afresh, and forecasts 1 to 12 months
# ahead. The paper forecasts growth over $h$ months, $y_{T+h} - y_T$. As $y_T$ is known, its error
# is ours.

# %%
run = fclib.backtest(
    y, MODELS, first_origin="1975-12", horizon=12, paths=paths, seed=seed, jobs=jobs
)
display.table(run.problems, "Fits, and any that went wrong")

# %% [markdown]
# A failed fit would be replaced by a random walk, and an explosive path left out; the table counts
# both. The [manual](rules-for-trouble) gives the rules.
#
# ### What the models chose

# %% alt="The lag order that each model chose at each origin" tags=["hide-input"]
axes = display.panels(chosen, columns=2, height=2.0, ylabel="lags chosen")
for country, ax in axes.items():
    orders = run.fits[run.fits["series"] == country].pivot(
        index="origin", columns="model", values="lags"
    )
    apart = orders[["AR", "SETAR", "MSIAH", "MSMH"]] + [-0.12, -0.04, 0.04, 0.12]
    display.lines(apart, ax, colours=colours)
    ax.yaxis.get_major_locator().set_params(integer=True)

# %% [markdown]
# The lines are nudged apart so that all show; MSC always has the order of AR. A Markov order that
# flickers marks a likelihood with rival peaks, the highest of which is not found from every set of
# starts. The table adds the breaks found at the last origin, and medians over all origins of the
# other choices.

# %% tags=["hide-input"]
chose = {
    name: rows.groupby("series", sort=False) for name, rows in run.fits.groupby("model")
}
choices = pd.concat(
    [
        chose["MSC"][["break_dates"]].last().replace("", "none"),
        chose["SETAR"][["span", "threshold"]].median(),
        chose["MSIAH"][["stay_low", "stay_high"]].median().add_prefix("MSIAH "),
        chose["MSMH"][["stay_low", "stay_high"]].median().add_prefix("MSMH "),
    ],
    axis=1,
)


def show_choices(table):
    dates = table["break_dates"].str.replace("-", "\N{NON-BREAKING HYPHEN}")
    shown = table.assign(break_dates=dates, span=table["span"].map("{:g}".format))
    return display.table(
        shown.rename(columns=lambda name: name.replace("_", " ")),
        "Last breaks found; median spans, thresholds (per cent) and staying probabilities",
    )


show_choices(choices)

# %% [markdown]
# ## Point forecasts
#
# ### Tables 1 and 2: who is most accurate?
#
# The mean squared forecast error (MSFE) is the square of the RMSE of the
# [UK chapter](uk_historical.ipynb). The paper divides it by that of AR, so below 1 is better.

# %%
errors = run.wide("error")
msfe = (errors**2).groupby(["series", "horizon"]).mean().loc[chosen]
ratio, rank = msfe.div(msfe["AR"], axis=0), evaluation.ranks(msfe)

# %% alt="MSFE relative to AR against the horizon, by country" tags=["hide-input"]
axes = display.panels(
    chosen, columns=4, xlabel="months ahead", ylabel="MSFE relative to AR"
)
for country, ax in axes.items():
    display.lines(ratio.loc[country], ax, colours=colours)

# %% fold="Table 1"
display.table(ratio, "Table 1. MSFE relative to AR; the least is bold", best="min")

# %% [markdown]
# Table 2 ranks the models from 1 (best) to 5 at each horizon, and averages over two bands of
# horizons. At an origin where MSC finds no break, it *is* AR. The last rows repeat the
# exercise for the mean absolute error (MAFE).


# %%
def band(horizon):
    return np.where(horizon <= 6, "1-6", "7-12")


def by_band(values):
    return values.groupby(
        [band(values.index.get_level_values("horizon")), "series"], sort=False
    )


mean_rank = by_band(rank).mean().rename_axis(["horizon", "series"])
mafe_rank = by_band(
    evaluation.ranks(errors.abs().groupby(["series", "horizon"]).mean())
).mean()

# %% tags=["hide-input"]
overall = {"all, by MSFE": mean_rank, "all, by MAFE": mafe_rank}
overall = pd.concat({name: r.groupby(level=0).mean() for name, r in overall.items()})
display.table(
    pd.concat([mean_rank.swaplevel(), overall]), "Table 2. Mean rank", best="min"
)

# %% [markdown]
# ### Tables 3 to 5: are the differences real?
#
# The lesson on [point forecasts](course/points.ipynb) builds two tests: Diebold and Mariano's, of
# equal accuracy, and one of whether a forecast encompasses its rival. We make both for every pair,
# country and horizon, with the small-sample correction of {cite:t}`harvey1997`.


# %%
def duels(e, horizon):
    for a, b in permutations(MODELS, 2):
        equal = evaluation.diebold_mariano(e[a], e[b], horizon)
        covers = evaluation.encompassing(e[a], e[b], horizon)
        wins, note = equal.statistic < 0, equal.note or covers.note
        yield a, b, wins, wins and equal.rejects(), covers.rejects(), note


cases = errors.groupby(["series", "horizon"])
COUNTS = ["msfe_wins", "dm_rejections", "encompassing_rejections"]
pairs = pd.DataFrame(
    [(country, h, *row) for (country, h), e in cases for row in duels(e, h)],
    columns=["series", "horizon", "model", "rival", *COUNTS, "note"],
)

# %% alt="Counts of wins, significant wins and rejections of encompassing" tags=["hide-input"]
titles = ["Table 3. Wins", "Table 3. Significant wins", "Table 4. Fails to encompass"]
axes = display.panels(titles, height=2.2, xlabel="rival")
for count, ax in zip(COUNTS, axes.values(), strict=True):
    cells = pairs.pivot_table(count, "model", "rival", "sum").loc[
        list(MODELS), list(MODELS)
    ]
    display.heatmap(cells, ax, limit=12 * len(chosen)).tick_params(
        axis="x", labelsize=7.5
    )

# %% tags=["remove-input"]
negative, same = (
    pairs["note"].str.contains(word).sum() for word in ("negative", "not differ")
)
display.text(
    f"Each cell counts cases out of {12 * len(chosen)}: twelve horizons in each country. "
    "Read along a row. A good model has many wins, and seldom fails to encompass a rival. "
    f"Of the {len(pairs):,} comparisons, {same} were between identical forecasts. In {negative}, "
    "a negative variance estimate was replaced by one with Bartlett weights."
)

# %% [markdown]
# {cite:t}`harvey2000` test whether a model encompasses all four rivals at once.


# %%
def fails_jointly(e, name, horizon):
    rivals = e.drop(columns=name)
    return evaluation.multiple_encompassing(e[name], rivals, horizon).rejects()


jointly = pd.DataFrame(
    [(*key, m, fails_jointly(e, m, key[1])) for key, e in cases for m in MODELS],
    columns=["series", "horizon", "model", "multiple_encompassing_rejections"],
)

# %% tags=["hide-input"]
shown = jointly.pivot_table(jointly.columns[-1], "series", "model", "sum")[list(MODELS)]
display.table(
    shown, "Table 5. Horizons, of 12, at which the model fails to encompass the rest"
)

# %% [markdown]
# ## Table 6: interval forecasts
#
# {cite:t}`wallis2003` recasts the three interval tests of the UK chapter as Pearson tests,
# $\sum (O - E)^2 / E$, on observed and expected counts. Their exact distribution is known, which we
# need because of a second problem: hits that are $h$ months ahead overlap, and are dependent even
# when the model is right.
#
# The remedy of {cite:t}`diebold1998` is to deal the forecasts into $h$ subgroups, each $h$ months
# apart, and to reject if any subgroup rejects at $5\% / h$. At a year ahead that leaves about 24
# forecasts in each.


# %%
def interval_rejections(hits, horizon, coverage):
    groups = evaluation.subgroups(hits, horizon)
    tests = [evaluation.wallis(group, coverage, exact=horizon > 1) for group in groups]
    return [
        evaluation.bonferroni(one_kind).rejects()
        for one_kind in zip(*tests, strict=True)
    ]


INTERVAL_TESTS = ["uc_rejections", "ind_rejections", "cc_rejections"]
rows = [
    (country, h, name, coverage, *interval_rejections(hits[name], h, coverage / 100))
    for coverage in (50, 75, 90)
    for (country, h), hits in run.hits(coverage / 100).groupby(["series", "horizon"])
    for name in MODELS
]
intervals = pd.DataFrame(
    rows, columns=["series", "horizon", "model", "coverage", *INTERVAL_TESTS]
)

# %% alt="Rejections by the three interval tests, by model and coverage" tags=["hide-input"]
titles = ["Table 6. Coverage", "Independence", "Both at once"]
axes = display.panels(titles, height=2.1, xlabel="nominal coverage, per cent")
for test, ax in zip(INTERVAL_TESTS, axes.values(), strict=True):
    cells = intervals.pivot_table(test, "model", "coverage", "sum").loc[list(MODELS)]
    display.heatmap(cells, ax, limit=12 * len(chosen))

# %% [markdown]
# Cells count rejections over countries and horizons, so paler is better. A count does not say which
# way an interval errs. The share of outcomes that it held does:

# %% alt="The share of outcomes inside each interval, against the horizon" tags=["hide-input"]
axes = display.panels(
    ["50% interval", "75% interval", "90% interval"],
    xlabel="months ahead",
    ylabel="outcomes inside, per cent",
)
for coverage, ax in zip((50, 75, 90), axes.values(), strict=True):
    held = 100 * run.hits(coverage / 100).groupby("horizon").mean()
    display.lines(held, ax, colours=colours, reference=coverage)

# %% [markdown]
# ## Tables 7 to 10: density forecasts
#
# The *probability integral transform* (PIT) is the share of simulated paths at or below the
# outcome. If the forecast distribution is right, it is uniform, and the grey band holds about 95%
# of the bars. The lesson on [densities](course/densities.ipynb) shows how to read other shapes.

# %% alt="Histograms of one-month PITs for the five models"
pits = run.wide("pit")
_ = display.pit_histograms(pits.xs(1, level="horizon"), colours=colours)

# %% [markdown]
# The paper makes four checks. The three that are tests use the subgroups:
#
# - **Table 7.** Kolmogorov-Smirnov: is the PIT uniform? It sees the centre best.
# - **Table 8.** {cite:t}`doornik2008`: is $\Phi^{-1}(\text{PIT})$ normal? It sees skewness and
#   tails, and is blind to the mean and the variance.
# - **Table 9.** How many outcomes lay beyond every path? The fewer the paths, the more will.
# - **Table 10.** Ljung-Box: are powers of the centred PIT autocorrelated? Even powers find
#   volatility that the model has missed.


# %%
def density_checks(pit, horizon):
    def rejects(test, values, **options):
        groups = evaluation.subgroups(values, horizon)
        return evaluation.bonferroni(
            test(group, **options) for group in groups
        ).rejects()

    return {
        "ks_rejections": rejects(evaluation.kolmogorov_smirnov, pit),
        "dh_rejections": rejects(
            evaluation.doornik_hansen, evaluation.normal_scores(pit, paths)
        ),
        "pit_0_or_1": pit.isin([0, 1]).sum(),
        **{
            f"lb_k{k}_rejections": rejects(evaluation.ljung_box, pit, power=k)
            for k in range(1, 5)
        },
    }


# %%
densities = pd.DataFrame(
    {"series": country, "horizon": h, "model": name, **density_checks(pit[name], h)}
    for (country, h), pit in pits.groupby(["series", "horizon"])
    for name in MODELS
)
DENSITY_CHECKS = list(densities.columns[3:])

# %% tags=["hide-input"]
labels = ["7. Kolmogorov-Smirnov", "8. Doornik-Hansen", "9. Beyond all paths"]
labels += [f"10. Ljung-Box, power {k}" for k in range(1, 5)]
shown = densities.groupby("model", sort=False)[DENSITY_CHECKS].sum().T.set_axis(labels)
caption = f"Tables 7 to 10. Rejections, of {12 * len(chosen)}; in Table 9, outcomes"
display.table(shown, caption, best="min")


# %% tags=["remove-cell"]
def tally(rows, statistics, *by, **labels):
    """Sum over all that `by` leaves out, in the layout of the printed tables."""
    sums = (
        rows.assign(horizon=band(rows["horizon"]))
        .groupby(["model", *by])[statistics]
        .sum()
    )
    return (
        sums.melt(var_name="statistic", ignore_index=False)
        .reset_index()
        .assign(**labels)
    )


cells = pd.DataFrame({"value": ratio.stack(), "rank": rank.stack()}).reset_index()
study.keep(1, cells.assign(statistic="msfe_ratio"))
study.keep(2, mean_rank.stack().reset_index(name="value").assign(statistic="mean_rank"))
for number, counts in {3: COUNTS[:2], 4: COUNTS[2:]}.items():
    by_rival = tally(pairs, counts, "horizon", "rival", series="all")
    study.keep(number, pd.concat([by_rival, tally(pairs, counts, "horizon", "series")]))
study.keep(5, tally(jointly, [jointly.columns[-1]], "horizon", "series"))
study.keep(6, tally(intervals, INTERVAL_TESTS, "series", "coverage", horizon="1-12"))
for number, checks in enumerate(
    [*([c] for c in DENSITY_CHECKS[:3]), DENSITY_CHECKS[3:]], 7
):
    by_country = tally(densities, checks, "series", horizon="1-12")
    study.keep(
        number,
        pd.concat([by_country, tally(densities, checks, "horizon", series="all")]),
    )
study.keep("choices", choices.join(chose["MSC"]["breaks"].last()).reset_index())
markov = run.fits.query("model == 'MSIAH'")
tight = (markov["sigma_ratio"] < 0.3) & (
    markov[["stay_low", "stay_high"]].min(axis=1) < 0.75
)
study.keep(
    "tight_regimes", tight.groupby(markov["series"]).mean().reset_index(name="share")
)
study.keep_models(MODELS)
study.keep_slice(run)
study.keep("orders", run.fits.value_counts(["model", "lags"], sort=False).reset_index())
study.keep("outliers", outliers.reset_index())
study.keep("problems", run.problems.reset_index())
study.keep("accuracy", run.accuracy().reset_index())
study.keep(
    "coverage",
    pd.concat(
        {
            c: run.hits(c / 100).groupby(["series", "horizon"]).mean()
            for c in (50, 75, 90)
        },
        names=["coverage"],
    ).reset_index(),
)

# %% [markdown]
# ## The replication beside the paper
#
# From here on the numbers are the recorded ones: seven countries, 300 origins, 100,000 paths. Our
# data are the OECD's of January 2024, and theirs are some twenty years older. Each of our series
# has been revised and rebased since, so cells will differ. The question is whether the findings do.
#

# %% alt="Mean ranks and counts of rejections, ours against the printed" tags=["hide-input"]
titles = {
    2: "Table 2. Mean rank",
    6: "Table 6. Interval rejections",
    8: "Table 8. Doornik-Hansen",
}
for number, ax in zip(
    titles, display.panels(titles.values(), sharey=False).values(), strict=True
):
    cells = study.compare(number).query("series != 'all'")
    over = {2: ["horizon"], 6: ["coverage", "statistic"], 8: []}[number]
    cells = cells.groupby(["model", *over])[["ours", "printed"]].agg(
        "mean" if number == 2 else "sum"
    )
    display.agreement(cells.reset_index(), ax, colours=colours)

# %% tags=["hide-input"]
headlines = {
    "Mean rank on MSFE": (2, "mean_rank"),
    "Encompassing, pairwise": (4, "encompassing_rejections"),
    "Encompassing, jointly": (5, "multiple_encompassing_rejections"),
    "Conditional coverage": (6, "cc_rejections"),
    "Kolmogorov-Smirnov": (7, "ks_rejections"),
    "Doornik-Hansen": (8, "dh_rejections"),
    "Beyond all paths": (9, "pit_0_or_1"),
    "Ljung-Box, squares": (10, "lb_k2_rejections"),
}
summary = {}
for label, (number, statistic) in headlines.items():
    cells = study.compare(number).query("series != 'all'")
    cells = cells[cells["statistic"] == statistic].groupby("model")[["ours", "printed"]]
    summary[label] = cells.agg("mean" if number == 2 else "sum").T[list(MODELS)]
shown = display.table(
    pd.concat(summary), "All countries and horizons; lower is better", best="min"
)
shown.format("{:.0f}", subset=pd.IndexSlice[list(headlines)[1:], :])

# %% [markdown]
# Each printed table is set beside ours below, cell by cell.

# %% fold="Table 1. MSFE relative to AR"
study.beside(1)

# %% fold="Table 2. Mean ranks"
study.beside(2)

# %% fold="Table 3. Wins, and significant wins"
study.beside(3, decimals=0)

# %% fold="Table 4. Pairwise encompassing"
study.beside(4, decimals=0)

# %% fold="Table 5. Multiple encompassing"
study.beside(5, decimals=0)

# %% fold="Table 6. Interval tests"
study.beside(6, decimals=0)

# %% fold="Table 7. Kolmogorov-Smirnov"
study.beside(7, decimals=0)

# %% fold="Table 8. Doornik-Hansen"
study.beside(8, decimals=0)

# %% fold="Table 9. Outcomes beyond all paths"
study.beside(9, decimals=0)

# %% fold="Table 10. Ljung-Box"
study.beside(10, decimals=0)

# %% [markdown]
# ### Italy or Japan?
#
# The ranks that the paper's Table 1 gives to Italy are the ones that its Tables 2 and 3 give to
# Japan, and the reverse. One set of labels is wrong. The break model tells which, for its MSFE
# ratio stays near 1 in a country where it seldom finds a break.

# %% alt="MSFE ratios of MSC for Italy and Japan, ours and printed" tags=["hide-input"]
msc = study.compare(1).query("model == 'MSC'").pivot(index="horizon", columns="series")
axes = display.panels(
    ["Ours", "Printed Table 1"], xlabel="months ahead", ylabel="MSC relative to AR"
)
for source, ax in zip(["ours", "printed"], axes.values(), strict=True):
    display.lines(
        msc[source][["ITA", "JPN"]], ax, colours={"ITA": "#332288", "JPN": "#999933"}
    )

# %% tags=["remove-input"]
found = study.recorded("choices").set_index("series")
ours = msc["ours"][["ITA", "JPN"]].to_numpy()
as_printed, swapped = (
    np.abs(ours - msc["printed"][labels].to_numpy()).mean()
    for labels in (["ITA", "JPN"], ["JPN", "ITA"])
)
display.text(
    f"At the last origin we find {found.loc['JPN', 'breaks']} breaks in Japan, as they do, and "
    f"{found.loc['ITA', 'breaks']} in Italy. Our ratios differ from the printed ones by "
    f"{as_printed:.3f} on average, and by {swapped:.3f} once the two labels are exchanged. "
    "So **Table 1 is the one that is mislabelled**. The comparisons above keep its labels."
)

# %% [markdown]
# ### The in-sample findings
#
# The paper's section 6 reports small orders; one break in most countries; staying probabilities
# above 0.95 in expansions and of 0.8 to 0.9 in recessions; and thresholds near zero, on spans of 3
# to 6 months. Here are ours.

# %% tags=["hide-input"]
counts = study.recorded("orders").pivot_table(
    "count", "model", "lags", "sum", fill_value=0
)
shares = 100 * counts.div(counts.sum(axis=1), axis=0).loc[list(MODELS)]
display.table(shares, "Lags chosen, per cent of all fits", decimals=1)

# %% tags=["hide-input"]
show_choices(found.drop(columns="breaks"))

# %% [markdown]
# (g7-verdicts)=
# ### Verdicts
#
# A claim *holds* if all its conditions are met, and *partly* if at least half are. The last column
# applies the same rule to the printed tables, as a check on the rule.


# %% tags=["hide-input"]
def totals(table, by="statistic"):
    """Sums over countries, with a column per model."""
    return table[table["series"] != "all"].pivot_table("value", by, "model", "sum")


MARKOV, OTHERS = ["MSIAH", "MSMH"], ["AR", "MSC", "SETAR"]


@study.claim("AR ranks best on MSFE")
def ar_first(table):
    """AR has the lowest mean rank in each band of horizons."""
    yield totals(table(2), "horizon").idxmin(axis=1) == "AR"


@study.claim("MSMH is second at 1-6 months, and SETAR at 7-12")
def runners_up(table):
    """Each has the lowest mean rank of the models other than AR, in its band."""
    yield totals(table(2), "horizon").drop(columns="AR").idxmin(axis=1) == [
        "MSMH",
        "SETAR",
    ]


@study.claim("AR is least often rejected as encompassing")
def ar_encompasses(table):
    """No model has fewer rejections, pairwise or jointly, in either band."""
    for number in (4, 5):
        counts = totals(table(number), "horizon")
        yield counts["AR"] == counts.min(axis=1)


@study.claim("The Markov models have the best intervals")
def markov_intervals(table):
    """In each of the three tests, each is at most one rejection behind the best other model."""
    counts = totals(table(6))
    yield counts[MARKOV].le(counts[OTHERS].min(axis=1) + 1, axis=0)


@study.claim("The Markov models do best on Doornik-Hansen")
def markov_densities(table):
    """Each has fewer rejections than every other model."""
    counts = totals(table(8)).iloc[0]
    yield counts[MARKOV] < counts[OTHERS].min()


@study.claim("Kolmogorov-Smirnov favours MSC")
def msc_uniform(table):
    """MSC has the fewest rejections."""
    yield totals(table(7)).idxmin(axis=1) == "MSC"


@study.claim("MSC has the most outcomes beyond all paths")
def msc_surprised(table):
    """MSC has the highest count."""
    yield totals(table(9)).idxmax(axis=1) == "MSC"


@study.claim("Orders are usually 1 or 2, and never above 4")
def small_orders(table):
    """For each model, most fits have 1 or 2 lags, and none has more than 4."""
    counts = table("orders").pivot_table("count", "lags", "model", fill_value=0)
    yield from (counts.loc[1:2].sum() > counts.sum() / 2, counts.loc[5:].sum() == 0)


@study.claim("There is one break, or two in Japan and the US")
def one_break(table):
    """Each country has that number at the last origin."""
    breaks = table("choices").set_index("series")["breaks"]
    yield breaks == np.where(breaks.index.isin(["JPN", "USA"]), 2, 1)


@study.claim("Staying probabilities are above 0.95, and 0.8 to 0.9")
def persistence(table):
    """Median staying probabilities are above 0.95 (high) and from 0.8 to 0.9 (low)."""
    for name in MARKOV:
        yield table("choices")[f"{name} stay_high"] > 0.95
        yield table("choices")[f"{name} stay_low"].between(0.8, 0.9)


@study.claim("SETAR's span is 3 to 6 months, and its threshold near zero")
def thresholds(table):
    """In each country the median span is in that range, and the median threshold within 1 point."""
    yield from (
        table("choices")["span"].between(3, 6),
        table("choices")["threshold"].abs() < 1,
    )


replication.verdict_table(study.verdicts())

# %% [markdown]
# ### Why some claims fail
#
# **Breaks.** We find none in four countries at the last origin. Our dates agree with R's on three
# test series, so we suspect the vintage, or an option of the test that the paper does not state,
# such as a correction for serial correlation.
#
# **Encompassing.** MSC takes AR's place as the model least often rejected at long horizons and in
# the joint test. With fewer breaks, our MSC is more often AR itself, and so shares its merits. The
# joint test is also oversized at long horizons, as the last exercise shows.
#
# **Regimes.** In several countries the hidden regime tracks the variance and not the business
# cycle, and both regimes last for years. The UK is the extreme case: its index is far smoother
# before 1968 than after, which looks like a change in measurement, and the Markov models spend
# their second regime on that. It may be why MSMH forecasts the UK worse for us than for them.

# %% tags=["remove-input"]
tight = study.recorded("tight_regimes").set_index("series")["share"]
display.text(
    "**Spurious peaks.** The highest peak of MSIAH's likelihood is often a regime that comes and "
    "goes, and fits a few scattered months closely. Count a fit as such if one σ is under 0.3 of "
    "the linear model's, and one staying probability under 0.75. Then "
    f"{tight.mean():.0%} of our fits are, and {tight.max():.0%} in {tight.idxmax()}. "
    "That lowers our "
    "staying probabilities. The paper does not say how it guards against such peaks, and "
    "an exercise tries a stricter guard than ours."
)

# %% [markdown]
# ### Where we depart from the paper
#
# - **Outliers.** This vintage has 36 growth rates beyond three standard deviations, and the paper
#   reports 13. Some of the gap is in the counting, since one dip makes two. From 1976 on we replace
#   ten levels, and they three.
# - **Exact means.** The point forecasts of AR and MSC are computed, and not simulated. So at an
#   origin with no break they are identical, and in the paper they differ by simulation noise.
# - **Slips in their formulas.** The sum in their (9) starts at 1. The factor in
#   (10) takes a square root. The statistic (13) is $(P-K+1) / ((K-1)(P-1))$ times its quadratic
#   form. The variances in (5) are per observation.
# - **Open choices.** A Markov regime's σ is at least a tenth of the linear model's. Diebold-Mariano
#   tests are two-sided and encompassing tests one-sided. Each SETAR regime holds at least 15% of
#   the sample. Critical values for breaks come from their limiting distribution. A PIT of 0 or 1 is
#   moved in by half a path for Table 8.
#
# ## Exercises
#
# ```{exercise}
# :label: g7-durations
# From the staying probabilities of MSMH, find how long each regime lasts on average, and the share
# of time spent in the low one. Compare that share with the mean of the smoothed probabilities.
# ```
#
# ```{solution-start} g7-durations
# :class: dropdown
# ```

# %%
leave_low, leave_high = 1 - fits["MSMH"].params[["stay_low", "stay_high"]]
print(f"Months in a spell: {1 / leave_low:.1f} low, {1 / leave_high:.1f} high")
print(f"Share of time low: {leave_high / (leave_low + leave_high):.2f}")
print(f"Mean smoothed probability: {fits['MSMH'].regimes['low'].mean():.2f}")

# %% [markdown]
# In the long run as many spells begin as end, so $\pi_L (1 - p_{LL}) = \pi_H (1 - p_{HH})$.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: g7-width
# Why should a model with no better point forecasts have better intervals? Plot the width of the
# one-month 90% interval over time, for AR and for MSMH.
# ```
#
# ```{solution-start} g7-width
# :class: dropdown
# ```

# %% alt="The width of the one-month 90% interval over time, for AR and MSMH"
width = (run.wide("upper_90") - run.wide("lower_90")).loc[example, 1]
_ = display.lines(
    width[["AR", "MSMH"]], colours=colours, ylabel="width, percentage points"
)

# %% [markdown]
# AR's interval reflects the average of all history and, simulation noise apart, moves slowly.
# MSMH's responds to the last few months, so it can be narrow in calm times and wide after a shock.
# That is what the tests of independence and the squared PITs reward.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: g7-beyond
# Table 9 counts outcomes beyond every path as failures. One month ahead, AR resamples $n$
# residuals, so its paths take only $n$ values. How many such outcomes should a *correct* AR expect?
# ```
#
# ```{solution-start} g7-beyond
# :class: dropdown
# ```

# %%
origins = run.fits.loc[run.fits["model"] == "AR", ["series", "origin"]].to_numpy()
residuals = np.array([y[country][:origin].count() - 13 for country, origin in origins])
observed = pits.xs(1, level="horizon")["AR"].isin([0, 1]).sum()
print(f"Expected {np.sum(2 / (residuals + 1)):.1f}, observed {observed}")

# %% [markdown]
# A new shock is the largest or the smallest of $n + 1$ with probability $2 / (n + 1)$, however many
# paths are drawn. Normal shocks have no such edge. So part of the Markov models' lead in Table 9 is
# due to how their shocks are drawn, and not to their regimes.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: g7-scores
# Tests ask whether a distribution is right; *scores* ask which is better. Rank the models by the
# continuous ranked probability score (CRPS), which is in `run.table`. Is the order that of Table 2?
# ```
#
# ```{solution-start} g7-scores
# :class: dropdown
# ```

# %%
crps = run.wide("crps").groupby("horizon").mean().loc[[1, 3, 6, 12]]
display.table(
    crps.div(crps["AR"], axis=0), "Mean CRPS relative to AR", decimals=3, best="min"
)

# %% [markdown]
# The CRPS is a distance between the forecast distribution and the outcome. It rewards a well-placed
# centre as well as a well-judged spread, so it can order the models differently from a test that
# looks only at calibration.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: g7-floor
# Raise the floor under MSIAH's standard deviations from 0.1 to 0.3 of the linear model's. Do its
# regimes last longer? Do its one-month forecasts change? Use the last ten years of origins.
# ```
#
# ```{solution-start} g7-floor
# :class: dropdown
# ```

# %%
stricter = {"MSIAH": replace(MODELS["MSIAH"], least_sigma=0.3)}  # same name, same seeds
trial = fclib.backtest(
    y[example], stricter, first_origin="1990-12", paths=paths, seed=seed, jobs=jobs
)
rows = {}
for floor, result in {"floor 0.1": run, "floor 0.3": trial}.items():
    cases = result.table.query("horizon == 1").merge(result.fits)
    cases = cases.query(
        "model == 'MSIAH' and series == @example and origin >= '1990-12'"
    )
    means = cases[["sigma_ratio", "stay_low", "stay_high", "crps"]].mean()
    rows[floor] = {**means, "rmse": evaluation.rmse(cases["error"])}
display.table(pd.DataFrame(rows).T, f"{example}: means over origins", decimals=3)

# %% [markdown]
# Where the two rows differ, the floor has decided which peak wins. Compare the change in the
# staying probabilities with the change in the scores: a story about regimes can be far more fragile
# than the forecasts that come from it.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: g7-size
# Check the joint encompassing test by simulation. Make overlapping $h$-step errors, let each of
# four rivals be the same forecast plus overlapping noise, and count the rejections at 5%.
# ```
#
# ```{solution-start} g7-size
# :class: dropdown
# ```

# %%
rng = np.random.default_rng(seed)
for h in (1, 6, 12):
    walks = rng.standard_normal((500, 300 + h, 5)).cumsum(axis=1)
    rejected = [
        evaluation.multiple_encompassing(e[:, 0], e[:, :1] + e[:, 1:], h).rejects()
        for e in walks[:, h:] - walks[:, :-h]
    ]
    print(f"h = {h:2d}: a true null is rejected in {np.mean(rejected):.0%} of samples")

# %% [markdown]
# The size is right at one step and too large beyond. Bartlett weights keep the variance estimate
# positive, but they do so by discounting autocovariances that are really there. Read the long
# horizons of Table 5 with that in mind.
#
# ```{solution-end}
# ```
