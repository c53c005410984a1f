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
variant = None  # or one of the variants below, such as "later"
countries = None  # to choose your own: codes such as "FRA,ITA"
paths = None  # to choose your own: simulated paths for each forecast
data_file = None  # a file of your own, with monthly indexes for 1960 to 2000
read_options = {}  # for fclib.data.read
seed = 2003
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models, replication

display.use_style()

# %% [markdown]
# ## The design
#
# The main run follows the paper. A *variant* is this same notebook with a few settings changed.
# The chapter on [later years](beyond/later_years.ipynb) tells what these two found.

# %%
MAIN = {
    "panel": "oecd_monthly_2024",
    "first_origin": "1975-12",
    "end": "2000",
    "leave_out": None,
}
LATER = {"panel": "oecd_monthly_2026", "first_origin": "2000-12", "end": None}
VARIANTS = {
    "later": replication.Variant(
        what="Forecast the months since 2000, with no outlier adjusted in them",
        why="The authors could not see these years",
        chosen="after the main run, and before any result for these years",
        changes=LATER,
    ),
    "later_no_pandemic": replication.Variant(
        what="The same, less the forecasts that span 2020 or 2021",
        why="A few huge errors can outweigh decades",
        chosen="after the main run, and before any result for these years",
        changes=LATER | {"leave_out": (2020, 2021)},
    ),
}

# %% tags=["hide-input"]
study = replication.Study(
    "g7_monthly", profile, variant=variant, own=bool(paths), seed=seed
)
design = study.design(MAIN, VARIANTS)
paths = paths or (100_000 if profile == "paper" else 2_000)
starts = 10 if profile == "paper" else 4
study.settings |= {"paths": paths, "starts": starts}
panel = study.panel(
    design.panel,
    "us_monthly",
    ["CAN", "DEU", "FRA", "ITA", "JPN", "GBR", "USA"],
    quick="USA",
    countries=countries,
    file=data_file,
    read_options=read_options,
)
chosen = list(panel)
study.notice(
    f"{', '.join(chosen)}, with {paths:,} paths a forecast and {starts} starts for "
    "each order of a Markov model."
)

# %% [markdown]
# ## Data
#
# The series are seasonally adjusted monthly indexes, from 1960 (1961 for Canada) to 2000. Ours are
# the OECD's of January 2024, and theirs are some twenty years older. Each has been revised and
# rebased since, so our numbers will differ from the printed ones. The question is whether the
# findings do.
#
# The paper treats growth more than three standard deviations from its mean as aberrant, and
# replaces the level behind it by linear interpolation. We then take $y_t = 100 \ln(\text{index})$,
# so that $\Delta y_t$ is growth in per cent.

# %%
levels = panel["1960" : design.end]
adjusted = levels.copy()
adjusted[:"2000"] = levels[:"2000"].apply(fclib.data.interpolate_outliers)
y = 100 * np.log(adjusted)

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
replaced = (adjusted != levels) & levels.notna()
outliers = pd.DataFrame(index=pd.Index(chosen, name="series"))
outliers["outliers"] = [len(fclib.data.find_outliers(levels[c][:"2000"])) for c in y]
outliers["levels replaced"] = [", ".join(y.index[replaced[c]].astype(str)) for c in y]
display.table(
    study.table("outliers", outliers),
    "Growth rates beyond three standard deviations, and what we adjust",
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
    y,
    MODELS,
    first_origin=design.first_origin,
    horizon=12,
    paths=paths,
    seed=seed,
    jobs=jobs,
)
study.keep_run(MODELS, run)
estimates = run.fits
if design.leave_out:
    run = run.without(*design.leave_out)
    estimates = estimates[estimates["origin"].dt.year < design.leave_out[0]]
display.table(study.table("problems", run.problems), "Fits, and any that went wrong")

# %% [markdown]
# A failed fit would be replaced by a random walk, and an explosive path left out; the table counts
# both. The [manual](rules-for-trouble) gives the rules. From here on, `study.table` takes each
# result. It keeps the rows for the record, and hands back those that this page shows.
#
# ### What the models chose
#
# The paper's section 6 reports orders of 1 or 2 as a rule; one break in most countries; staying
# probabilities above 0.95 in expansions and of 0.8 to 0.9 in recessions; and thresholds near zero,
# on spans of 3 to 6 months. Here are ours.

# %% alt="The share of fits in which each model chose each lag order"
counts = estimates.value_counts(["model", "lags"], sort=False).reset_index()
orders = study.table("orders", counts)
shares = pd.crosstab(
    orders["model"], orders["lags"], orders["count"], aggfunc="sum", normalize="index"
)
_ = display.heatmap(
    100 * shares.loc[list(MODELS)], title="Per cent of fits", xlabel="lags chosen"
)

# %%
chose = {
    m: rows.groupby("series", sort=False) for m, rows in estimates.groupby("model")
}
choices = [
    chose["MSC"][["break_dates", "breaks"]].last().replace("", "none"),
    chose["SETAR"][["span", "threshold"]].median(),
    chose["MSIAH"][["stay_low", "stay_high"]].median().add_prefix("MSIAH "),
    chose["MSMH"][["stay_low", "stay_high"]].median().add_prefix("MSMH "),
]
choices = study.table("choices", pd.concat(choices, axis=1))
choices["break_dates"] = choices["break_dates"].str.replace("-", "\u2011")  # unbroken
choices["span"] = choices["span"].map("{:g}".format)
display.table(
    choices.drop(columns="breaks").rename(columns=lambda name: name.replace("_", " ")),
    "Last breaks found; median spans, thresholds (per cent) and staying probabilities",
)

# %% [markdown]
# Our orders are small too, though not always. We find fewer breaks than they do, and in four
# countries none. Our Markov regimes are often not recessions and expansions at all. The
# [end of the chapter](g7-why) comes back to both.
#
# ## Point forecasts
#
# ### Table 1: how large are the errors?
#
# The mean squared forecast error (MSFE) is the square of the RMSE of the
# [UK chapter](uk_historical.ipynb). The paper divides it by that of AR, so below 1 is better.

# %% alt="MSFE relative to AR against the horizon, by country, ours and printed"
errors = run.wide("error")
msfe = (errors**2).groupby(["series", "horizon"]).mean()
ratio = msfe.div(msfe["AR"], axis=0)
table_1 = study.table(1, replication.cells(ratio, ranks=True, statistic="msfe_ratio"))
_ = display.paired_lines(
    table_1,
    by="series",
    colours=colours,
    columns=4,
    height=1.8,
    xlabel="months ahead",
    ylabel="MSFE relative to AR",
)

# %% [markdown]
# Most lines lie a little above 1, for us as for them: the richer models usually lose to AR, by a
# few per cent. The details agree far less. Their break model does badly in the US, and ours only
# a little worse than AR. Our MSMH does badly in the UK, and theirs does not.

# %% tags=["remove-input"]
study.beside(1, title="MSFE relative to AR", wide=True)

# %% [markdown]
# #### Italy or Japan?
#
# The ranks that the paper's Table 1 gives to Italy are the ones that its Tables 2 and 3 give to
# Japan, and the reverse. One set of labels is wrong. The break model tells which, for its line
# stays near 1 in a country where it seldom finds a break. Compare those four panels above.

# %% tags=["remove-input"]
breaks = study.recorded("choices").set_index("series")["breaks"]
ours, theirs = (
    rows.query("model == 'MSC'").pivot(index="horizon", columns="series")["value"]
    for rows in (study.recorded(1), study.printed(1))
)
as_printed, swapped = (
    np.abs(ours[["ITA", "JPN"]].to_numpy() - theirs[labels].to_numpy()).mean()
    for labels in (["ITA", "JPN"], ["JPN", "ITA"])
)
display.text(
    f"At the last origin we find {breaks['JPN']} breaks in Japan, as they do, and "
    f"{breaks['ITA']} in Italy. Our ratios for MSC differ from the printed ones by "
    f"{as_printed:.3f} on average, and by {swapped:.3f} once the two labels are exchanged. "
    "So **Table 1 is the one that is mislabelled**. We show it as it was printed."
)

# %% [markdown]
# ### Table 2: who comes first?
#
# Rank the models from 1 (best) to 5 at each horizon, and average over two bands of horizons. Blue
# is better than the middle rank. At an origin where MSC finds no break, it *is* AR.

# %% alt="Mean ranks by country and model, ours and printed"
BANDS = {h: "1-6" if h <= 6 else "7-12" for h in range(1, 13)}
ranks = evaluation.ranks(msfe).rename(BANDS, level="horizon")
mean_rank = ranks.groupby(["series", "horizon"]).mean()
table_2 = study.table(2, replication.cells(mean_rank, statistic="mean_rank"))
_ = display.paired_heatmaps(table_2, "series", by="horizon", centre=3, decimals=1)

# %% [markdown]
# Taken as a whole, AR's column is the bluest in all four panels. Over the seven countries, MSMH is
# second up to six months ahead, as in the paper. Further ahead their runner-up is SETAR, and ours
# is MSC.

# %% tags=["remove-input"]
study.beside(2, title="Mean rank on MSFE, by months ahead", wide=True)

# %% [markdown]
# The authors say that absolute errors tell the same story, and do not print them. Here they are.

# %%
accuracy = study.table("accuracy", run.accuracy())
overall = {
    label: evaluation.ranks(accuracy[score].unstack("model")[list(MODELS)]).mean()
    for label, score in {"squared errors": "rmse", "absolute errors": "mae"}.items()
}
display.table(pd.DataFrame(overall).T, "Mean rank over all cases", best="min")

# %% [markdown]
# ### Table 3: are the differences real?
#
# The lesson on [point forecasts](course/points.ipynb) builds Diebold and Mariano's test of equal
# accuracy. We make it for every pair, country and horizon, with the small-sample correction of
# {cite:t}`harvey1997`. A negative statistic is a *win* for the model over its rival. This table,
# like all that follow, counts cases, so we first write a function that adds them up.


# %%
def tally(cases, *by, **labels):
    """Add up `value` for each statistic and model, over all that `by` leaves out."""
    banded = cases.assign(horizon=cases["horizon"].map(BANDS))
    sums = banded.groupby(["statistic", "model", *by])["value"].sum()
    return sums.reset_index().assign(**labels)


def by_rival_and_country(cases):
    by_rival = tally(cases, "horizon", "rival", series="all")
    return pd.concat([by_rival, tally(cases, "horizon", "series")])


# %% alt="Wins and significant wins of each model over each rival, ours and printed"
duels = evaluation.every_pair(errors, evaluation.diebold_mariano)
won, significant = duels["value"] < 0, duels["p_value"] < 0.05
wins = [
    duels.assign(statistic="msfe_wins", value=won),
    duels.assign(statistic="dm_rejections", value=won & significant),
]
table_3 = study.table(3, by_rival_and_country(pd.concat(wins)))
NAMES = {"msfe_wins": "Wins", "dm_rejections": "Significant wins"}
_ = display.paired_heatmaps(table_3.replace(NAMES), "model", "rival", by="statistic")

# %% [markdown]
# Read along a row: each cell counts the row's wins over the column, out of 84 cases (twelve
# horizons in seven countries). AR wins most often, and our counts are close to theirs. But few wins
# are significant. Even 25 years of forecasts can seldom tell two of these models apart.

# %% tags=["remove-input"]
study.beside(3, title="Wins, and significant wins", decimals=0)

# %% [markdown]
# ### Table 4: does a rival add anything?
#
# A less accurate forecast may still know something. A model *encompasses* its rival if the best
# mixture of the two gives the rival no weight. Here a rejection is bad news, so a pale row is good.

# %% alt="Rejections of encompassing for each pair of models, ours and printed"
tests = evaluation.every_pair(errors, evaluation.encompassing)
fails = tests.assign(statistic="encompassing_rejections", value=tests["p_value"] < 0.05)
table_4 = study.table(4, by_rival_and_country(fails))
_ = display.paired_heatmaps(table_4, "model", "rival", by="horizon")

# %% [markdown]
# Up to six months ahead AR is rejected least often, for us as for them. Beyond that, our MSC is
# rejected even less. Our MSMH fares worse than theirs, mostly in Japan and the UK.

# %% tags=["remove-input"]
study.beside(4, title="Rejections of encompassing", decimals=0)

# %% tags=["remove-input"]
noted = duels["note"] + tests["note"]
notes = {"all": "", "identical": "not differ", "negative": "negative"}
notes = pd.DataFrame([{key: noted.str.contains(w).sum() for key, w in notes.items()}])
notes = study.table("test_notes", notes).iloc[0]
display.text(
    "The tests have special rules for identical forecasts, and for a negative estimate of "
    f"a variance. Of the {notes['all']:,} comparisons behind Tables 3 and 4, "
    f"{notes['identical'] + notes['negative'] or 'none'} needed one."
)

# %% [markdown]
# ### Table 5: do all the rivals together?
#
# {cite:t}`harvey2000` test whether a model encompasses its four rivals at once.

# %% alt="Rejections of joint encompassing by country and model, ours and printed"
rows = []
for (country, h), e in errors.groupby(["series", "horizon"]):
    for name in MODELS:
        test = evaluation.multiple_encompassing(e[name], e.drop(columns=name), h)
        rows.append((country, h, name, test.rejects()))
jointly = pd.DataFrame(rows, columns=["series", "horizon", "model", "value"])
jointly["statistic"] = "multiple_encompassing_rejections"
table_5 = study.table(5, tally(jointly, "horizon", "series"))
_ = display.paired_heatmaps(table_5, "series")

# %% [markdown]
# Each cell counts horizons, of twelve. This table replicates worst: the two pictures have little in
# common. Nearly half of our rejections are in Japan, where they have almost none. The test also
# rejects too often at long horizons, as the last exercise shows.

# %% tags=["remove-input"]
study.beside(5, title="Rejections of joint encompassing, of 6", decimals=0, wide=True)

# %% [markdown]
# ## Interval forecasts
#
# First the plain question: what share of the outcomes did each interval hold? The level line is the
# promise.

# %% alt="The share of outcomes inside each interval, against the horizon"
held = study.table("coverage", run.coverage(0.5, 0.75, 0.9))
titles = {f"{coverage}% interval": coverage for coverage in (50, 75, 90)}
axes = display.panels(titles, xlabel="months ahead", ylabel="inside, per cent")
for title, coverage in titles.items():
    shares = 100 * held.loc[coverage].groupby("horizon").mean()
    display.lines(shares, axes[title], colours=colours, reference=coverage)

# %% [markdown]
# The intervals mostly hold too much, and AR's most of all. That is what happens when the years
# that are forecast are calmer than those from which the variance was learnt.
#
# ### Table 6: are the intervals honest?
#
# Call an outcome inside its interval a *hit*. The UK chapter tests that the share of hits is as
# promised (`uc`), that a miss does not foretell another (`ind`), and both at once (`cc`).
# {cite:t}`wallis2003` recasts the three as Pearson tests, $\sum (O - E)^2 / E$, on observed and
# expected counts. Their exact distribution is known, which we need because of a second problem:
# hits that are $h$ months ahead overlap, and are dependent even when the model is right.
#
# The remedy of {cite:t}`diebold1998` is to deal the forecasts into $h$ subgroups, each $h$ months
# apart, and to reject if any subgroup rejects at $5\% / h$. At a year ahead that leaves about 24
# forecasts in each.


# %%
def rejections(values, test, **options):
    """For each country, horizon, model and statistic: does some subgroup reject?"""
    tests = evaluation.every_subgroup(values, test, **options).query("subgroup == 1")
    names = tests["statistic"] + "_rejections"
    return tests.assign(statistic=names, value=tests["joint_p_value"] < 0.05)


# %% alt="Rejections by the three interval tests, ours and printed"
cases = []
for coverage in (50, 75, 90):
    hits = run.hits(coverage / 100)
    beyond_one = hits.index.get_level_values("horizon") > 1
    for exact, part in hits.groupby(beyond_one):
        found = rejections(
            part, evaluation.wallis, coverage=coverage / 100, exact=exact
        )
        cases.append(found.assign(coverage=coverage))
table_6 = study.table(6, tally(pd.concat(cases), "series", "coverage", horizon="1-12"))
NAMES = {"uc_rejections": "uc", "ind_rejections": "ind", "cc_rejections": "cc"}
_ = display.paired_heatmaps(table_6.replace(NAMES), ["statistic", "coverage"])

# %% [markdown]
# Cells count rejections out of 84, so paler is better. The order of Table 2 is turned round: AR,
# with the best point forecasts, has the worst intervals, and MSC is nearly as bad. The Markov
# models lead in the paper. Ours are only just ahead of SETAR, because they do badly in the UK. That
# lead is so small that other random draws can undo it.

# %% tags=["remove-input"]
study.beside(6, title="Rejections, of 12 horizons", decimals=0)

# %% [markdown]
# ## Density forecasts
#
# The *probability integral transform* (PIT) is the share of simulated paths at or below the
# outcome. If the forecast distribution is right, it is uniform, and the grey band holds about 95%
# of the bars. The lesson on [densities](course/densities.ipynb) shows how to read other shapes.

# %% alt="Histograms of one-month PITs for the five models"
pits = run.wide("pit")
counts = study.table("pit_counts", display.pit_counts(pits.xs(1, level="horizon")))
_ = display.pit_histograms(counts, colours=colours, counted=True)

# %% [markdown]
# Every model has too few PITs near 1: growth was seldom as high as it thought possible. The paper
# makes four checks, three of them tests in the subgroups. Each table counts by country, and over
# all countries by band.

# %%
checks = rejections(pits, evaluation.density_tests, paths=paths)


def density_table(number, cases):
    by_country = tally(cases, "series", horizon="1-12")
    by_band = tally(cases, "horizon", series="all")
    return study.table(number, pd.concat([by_country, by_band])).query(
        "series != 'all'"
    )


# %% [markdown]
# ### Table 7: is the PIT uniform?
#
# The Kolmogorov-Smirnov test takes the largest gap between the PITs' distribution function and the
# uniform one. It sees the centre of the distribution best.

# %% alt="Kolmogorov-Smirnov rejections by country and model, ours and printed"
table_7 = density_table(7, checks.query("statistic == 'ks_rejections'"))
_ = display.paired_heatmaps(table_7, "series")

# %% [markdown]
# This table replicates closely. Most rejections are in France, Japan and Italy, and MSC escapes
# nearly all those of the first two. In both it finds a break, and so can forget the faster
# growth of the early years.

# %% tags=["remove-input"]
study.beside(7, title="Kolmogorov-Smirnov rejections", decimals=0, wide=True)

# %% [markdown]
# ### Table 8: are the tails right?
#
# If the PIT is uniform, $\Phi^{-1}(\text{PIT})$ is standard normal. The test of
# {cite:t}`doornik2008` looks at its skewness and its tails, and is blind to its mean and variance.

# %% alt="Doornik-Hansen rejections by country and model, ours and printed"
table_8 = density_table(8, checks.query("statistic == 'dh_rejections'"))
_ = display.paired_heatmaps(table_8, "series")

# %% [markdown]
# Now MSC is among the worst, and MSMH is clearly the best, as in the paper. Our MSIAH is not the
# clear second that theirs is, mostly on account of the UK.

# %% tags=["remove-input"]
study.beside(8, title="Doornik-Hansen rejections", decimals=0, wide=True)

# %% [markdown]
# ### Table 9: outcomes beyond every path
#
# A PIT of 0 or 1 is an outcome that the model thought impossible. The fewer the paths, the more of
# these there will be.

# %% alt="Outcomes beyond every path by country and model, ours and printed"
beyond = replication.cells(pits.isin([0, 1]), statistic="pit_0_or_1")
table_9 = density_table(9, beyond)
_ = display.paired_heatmaps(table_9, "series")

# %% [markdown]
# MSC is surprised most often, though ours much less than theirs, above all in the US. The Markov
# models hardly ever are. Part of that is because they draw normal shocks, as an exercise shows.

# %% tags=["remove-input"]
study.beside(9, title="Outcomes beyond all paths", decimals=0, wide=True)

# %% [markdown]
# ### Table 10: can the PIT be foreseen?
#
# The Ljung-Box test looks for autocorrelation in the $k$-th power of the centred PIT. Odd powers
# find dynamics that the model has missed in the mean, and even powers in the variance.

# %% alt="Ljung-Box rejections by power and model, ours and printed"
table_10 = density_table(10, checks[checks["statistic"].str.startswith("lb")])
NAMES = {f"lb_k{k}_rejections": f"k = {k}" for k in range(1, 5)}
_ = display.paired_heatmaps(table_10.replace(NAMES), "statistic")

# %% [markdown]
# The models differ little in the odd powers. In the even ones MSMH is rejected far less often than
# AR, for us as for them: it notices when a calm spell gives way to a storm.

# %% tags=["remove-input"]
study.beside(10, title="Ljung-Box rejections", decimals=0)

# %% [markdown]
# (g7-verdicts)=
# ## Verdicts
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
# (g7-why)=
# ### Why some claims fail
#
# **Breaks.** We find none in four countries at the last origin. Our dates agree with R's on three
# test series, so we suspect the vintage, or an option of the test that the paper does not state,
# such as a correction for serial correlation.
#
# **Encompassing.** MSC takes AR's place as the model least often rejected at long horizons and in
# the joint test. Tables 4 and 5 show where: most of AR's rejections there are in Japan, a country
# in which MSC does find breaks.
#
# **Regimes.** In several countries the hidden regime tracks the variance and not the business
# cycle, and both regimes last for years. The UK is the extreme case: its index is far smoother
# before 1968 than after, which looks like a change in measurement, and the Markov models spend
# their second regime on that. It may be why MSMH forecasts the UK worse for us than for them.

# %% tags=["remove-input"]
markov = estimates.query("model == 'MSIAH'").set_index("series")
fleeting = markov[["stay_low", "stay_high"]].min(axis=1) < 0.75
tight = ((markov["sigma_ratio"] < 0.3) & fleeting).groupby("series").mean()
tight = study.table("tight_regimes", tight.to_frame("share"))["share"]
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
one_step = run.table.query("model == 'AR' and horizon == 1")
origins = one_step[["series", "origin"]].to_numpy()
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
start = y[example].last_valid_index() - 120
trial = fclib.backtest(
    y[example], stricter, first_origin=start, paths=paths, seed=seed, jobs=jobs
)
rows = {}
for floor, result in {"floor 0.1": run, "floor 0.3": trial}.items():
    cases = result.table.query("horizon == 1").merge(result.fits)
    cases = cases.query("model == 'MSIAH' and series == @example and origin >= @start")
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
