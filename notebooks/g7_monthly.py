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
# **In brief.** The paper's main message comes back on today's data. The plain autoregression has
# the best point forecasts and the worst intervals, and the Markov-switching models have the best
# intervals. But only the autoregression's poor intervals are a firm result: with seven countries,
# the other two are too close to call. Single cells agree poorly, and the data are much of the
# reason. On the US index as it stood in 2002, eight of the ten tables come closer to the print. We
# also find a mix-up between Italy and Japan. The [verdicts](g7-verdicts) are near the end.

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
# The main run follows the paper, with these settings. The [variants](g7-moves) change them. The
# page [How to read a study](reading.md) explains what all five chapters share.

# %%
MAIN = {
    "panel": "oecd_monthly_2024",
    "first_origin": "1975-12",
    "end": "2000",
    "leave_out": None,  # years whose forecasts are not scored
    "uk_from": "1960",
    "us_vintages": [],  # months of publication, to use in place of the OECD's US series
    "outliers": "whole sample",  # how they are found
    "break_lags": None,  # the order of the break model; by default, BIC's choice
    "least_stay": 0.0,  # a floor under the Markov models' staying probabilities
}

# %% tags=["hide-input"]
SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"panel": "oecd_monthly_2026", "first_origin": "2000-12", "end": None}
JANUARIES = [f"{year}-01" for year in (2002, 2003, *range(2006, 2027, 4))]
VARIANTS = {
    "uk_from_1968": replication.Variant(
        what="Start the UK in 1968",
        why="Our index is smoothed before then",
        chosen=SEEN,
        changes={"uk_from": "1968"},
    ),
    "us_2002": replication.Variant(
        what="Take the US as published in January 2002",
        why="It is about the authors' vintage",
        chosen=SEEN,
        changes={"us_vintages": ["2002-01"]},
    ),
    "us_revisions": replication.Variant(
        what="The US alone, as published in eight Januaries, 2002 to 2026",
        why="To see how far revisions move a cell",
        chosen=SEEN,
        changes={"us_vintages": JANUARIES},
    ),
    "outliers_left_in": replication.Variant(
        what="Adjust no outlier",
        why="We adjust more of them than the authors do",
        chosen=SEEN,
        changes={"outliers": None},
    ),
    "outliers_recursive": replication.Variant(
        what="Judge each month's growth on the data up to it",
        why="The paper says that this changes nothing",
        chosen=SEEN,
        changes={"outliers": "recursive"},
    ),
    "two_break_lags": replication.Variant(
        what="Give the break model two lags",
        why="The test has less power with more lags",
        chosen=SEEN,
        changes={"break_lags": 2},
    ),
    "lasting_regimes": replication.Variant(
        what="Refuse a Markov regime that is likelier to end than to go on",
        why="The likelihood has spurious peaks",
        chosen=SEEN,
        changes={"least_stay": 0.5},
    ),
    "later": replication.Variant(
        what="Forecast the months since 2000, with no outlier adjusted in them",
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
if design.us_vintages:
    us = study.load("us_vintages")[design.us_vintages].dropna(how="all")
    panel = us.add_prefix("USA ") if us.shape[1] > 1 else panel.assign(USA=us.squeeze())
if "GBR" in panel:
    panel["GBR"] = panel["GBR"][design.uk_from :]
chosen = list(panel)
first_origin = design.first_origin if study.full or study.own else "1990-12"
study.notice(
    f"{', '.join(chosen)}, from the origin {first_origin}, with {paths:,} paths a "
    f"forecast and {starts} starts for each order of a Markov model."
)

# %% [markdown]
# ## Data
#
# The series are seasonally adjusted monthly indexes, from 1960 (1961 for Canada) to 2000. Ours are
# the OECD's of January 2024, and theirs are some twenty years older. Each has been revised and
# rebased since, so our numbers will differ from the printed ones. The question is whether the
# findings do.
#
# The paper treats growth more than three standard deviations from its mean as
# [aberrant](series-outliers), and
# replaces the level behind it by linear interpolation. We then take $y_t = 100 \ln(\text{index})$,
# so that $\Delta y_t$ is growth in per cent.

# %%
levels = panel["1960" : design.end]
adjusted = levels.copy()
if design.outliers:
    since = "1975-12" if design.outliers == "recursive" else None
    clean = levels[:"2000"].apply(fclib.data.interpolate_outliers, first_origin=since)
    adjusted[:"2000"] = clean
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
for country, level in levels[:"2000"].items():
    at_once = fclib.data.find_outliers(level).index
    in_turn = fclib.data.find_outliers(level, first_origin="1975-12").index
    counts = len(at_once), len(in_turn), len(at_once.intersection(in_turn))
    outliers.loc[country, ["outliers", "found recursively", "by both"]] = counts
outliers = outliers.astype(int)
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
# The authors report that they get the same outliers if each month is judged *recursively*, on the
# data up to it. We do so only for Canada. Everywhere else the recursive rule finds fewer.
#
# ## Five models
#
# Every model chooses its own number of lags, by the
# [Bayesian information criterion](autoregressions-criteria) (BIC). The lessons on
# [regimes](course/regimes.ipynb) and [hidden regimes](course/hidden_regimes.ipynb) build the
# nonlinear ones by hand. We first fit each
# once, to one country's whole sample.

# %%
break_order = {"lags": design.break_lags} if design.break_lags else {"max_lags": 12}
search = {"starts": starts, "least_stay": design.least_stay}
MODELS = {
    "AR": models.AR(max_lags=12),
    "MSC": models.BreakAR(**break_order, max_breaks=5, trim=0.15),
    "SETAR": models.SETAR(max_lags=12, max_span=12),
    "MSIAH": models.MarkovAR(max_lags=12, switching="all", **search),
    "MSMH": models.MarkovAR(max_lags=6, switching="mean", **search),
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
# Following {cite:t}`bai1998`, we find the date that best splits the sample, and
# [test](regimes-sup-f) at 5% whether the coefficients differ across it. If they do, we look for one
# more break in each part, and so on. Last, each date is estimated again between its neighbours.
# Only the final stretch makes forecasts.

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
# Both are fitted by the [EM algorithm](hidden-em) with the smoother of {cite:t}`kim1994`, from
# several starts, because the likelihood has several peaks. The shading uses the whole sample, as a
# historian would. A forecast starts from the *filtered* probabilities, which use nothing after the
# origin.
#
# Compare the two standard deviations in each summary. A regime that we call "low" for its growth
# may differ most in its variance, and that matters for intervals far more than for point forecasts.
#
# ### From a model to a fan
#
# A nonlinear model's forecast distribution has no formula, so we [simulate it](regimes-simulation).
# AR, MSC and SETAR resample their residuals, scaled to the regime in force. The Markov models draw
# regimes and normal shocks. Here are all five from June 1990, with 50, 75 and 90% bands and the
# outcomes as dots.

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
    first_origin=first_origin,
    horizon=12,
    paths=paths,
    seed=seed,
    jobs=jobs,
)
study.keep_run(MODELS, run, series=chosen[-2:])
estimates = run.fits
if design.leave_out:
    run = run.without(*design.leave_out)
    estimates = estimates[estimates["origin"].dt.year < design.leave_out[0]]
display.table(study.table("problems", run.problems), "Fits, and any that went wrong")

# %% [markdown]
# A failed fit would be replaced by a random walk, and an explosive path left out; the table counts
# both. The [manual](rules-for-trouble) gives the rules.
#
# ### What the models chose
#
# The paper's section 6 reports orders of 1 or 2 as a rule; one break in most countries; staying
# probabilities above 0.95 in expansions and of 0.8 to 0.9 in recessions; and thresholds near zero,
# on spans of 3 to 6 months. Here are ours.

# %% alt="The share of fits in which each model chose each lag order"
counts = estimates.value_counts(["series", "model", "lags"], sort=False).reset_index()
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
# countries none. Our Markov regimes are often not recessions and expansions at all.
# [Later](g7-why) we look for the reasons.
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
# a little worse than AR. Our MSMH does badly in the UK, and theirs does not. Both gaps
# [come from the data](g7-why).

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


def gaps(rows, labels):
    """How far our Italy and Japan are, in MSC's ratios, from the print with these labels."""
    ours, theirs = (
        table.query("model == 'MSC'").pivot_table("value", "horizon", "series")
        for table in (rows, study.printed(1))
    )
    return np.abs(ours[["ITA", "JPN"]] - theirs[labels].to_numpy()).mean()


as_printed = gaps(study.recorded(1), ["ITA", "JPN"]).mean()
swapped = gaps(study.recorded(1), ["JPN", "ITA"]).mean()
display.text(
    f"At the last origin we find {breaks['JPN']} breaks in Japan, as they do, and "
    f"{breaks['ITA']} in Italy. Our ratios for MSC differ from the printed ones by "
    f"{as_printed:.3f} on average, and by {swapped:.3f} once the two labels are exchanged. "
    "So **Table 1 appears to be the one that is mislabelled**, as their own account of Japan's "
    "breaks also suggests. We show it as it was printed."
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
# A less accurate forecast may still know something. A model [*encompasses*](combining-encompassing)
# its rival if the best mixture of the two gives the rival no weight. Here a rejection is bad news,
# so a pale row is good.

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
# {cite:t}`harvey2000` test whether a model encompasses its four rivals
# [at once](combining-multiple).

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
# {cite:t}`wallis2003` recasts the three as [Pearson tests](densities-wallis), $\sum (O - E)^2 / E$,
# on observed and expected counts. Their exact distribution is known, which we need because of a
# second problem: hits that are $h$ months ahead overlap, and are dependent even when the model is
# right.
#
# The remedy of {cite:t}`diebold1998` is to deal the forecasts into $h$
# [subgroups](densities-subgroups), each $h$ months apart, and to reject if any subgroup rejects at
# $5\% / h$. At a year ahead that leaves about 24 forecasts in each.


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
# models lead in the paper. Ours are only just ahead of SETAR, because they do badly in the UK.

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
# The [Kolmogorov-Smirnov test](densities-pit-tests) takes the largest gap between the PITs'
# distribution function and the uniform one. It sees the centre of the distribution best.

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
# The [Ljung-Box test](series-ljung-box) looks for autocorrelation in the $k$-th power of the
# centred PIT. Odd powers find dynamics that the model has missed in the mean, and even powers in
# the variance.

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
# A [rule](reading-verdicts) judges each claim, and its [support](reading-support) comes from
# resampling the countries.


# %% tags=["hide-input"]
def totals(table, by="statistic"):
    """Sums over countries, with a column per model."""
    return table[table["series"] != "all"].pivot_table("value", by, "model", "sum")


MARKOV, OTHERS = ["MSIAH", "MSMH"], ["AR", "MSC", "SETAR"]


@study.claim(
    "AR ranks best on MSFE",
    "A plain linear model gives the most accurate point forecasts",
)
def ar_first(table):
    """AR has the lowest mean rank in each band of horizons."""
    yield totals(table(2), "horizon").idxmin(axis=1) == "AR"


@study.claim(
    "AR ranks best on absolute errors too",
    "It is the most accurate by absolute errors too",
    afterwards="Added",
)
def ar_first_again(table):
    """The same, by the mean absolute error."""
    mae = table("accuracy").pivot_table("mae", ["series", "horizon"], "model")
    bands = mae.index.get_level_values("horizon").map(BANDS)
    yield mae.rank(axis=1).groupby(bands).mean().idxmin(axis=1) == "AR"


@study.claim(
    "MSMH is second at 1-6 months, and SETAR at 7-12",
    "Hidden regimes come second up to six months ahead, and thresholds beyond",
)
def runners_up(table):
    """Each has the lowest mean rank of the models other than AR, in its band."""
    rivals = totals(table(2), "horizon").drop(columns="AR")
    yield rivals.idxmin(axis=1) == ["MSMH", "SETAR"]


@study.claim(
    "AR is least often rejected as encompassing",
    "Of all the models, the linear one has least to learn from the others' forecasts",
)
def ar_encompasses(table):
    """No model has fewer rejections, pairwise or jointly, in either band."""
    for number in (4, 5):
        counts = totals(table(number), "horizon")
        yield counts["AR"] == counts.min(axis=1)


@study.claim(
    "AR has the worst intervals, or nearly",
    "The linear model's intervals are the worst, or next to worst",
    afterwards="Added",
)
def ar_intervals(table):
    """In each of the three tests, at most one model has more rejections."""
    counts = totals(table(6))
    yield counts.gt(counts["AR"], axis=0).sum(axis=1) <= 1


@study.claim(
    "The Markov models have the best intervals",
    "The two models with hidden regimes give the most reliable intervals",
)
def markov_intervals(table):
    """In each of the three tests, each is at most one rejection behind the best other model."""
    counts = totals(table(6))
    yield counts[MARKOV].le(counts[OTHERS].min(axis=1) + 1, axis=0)


@study.claim(
    "The Markov models do best on Doornik-Hansen",
    "They also get the tails of the distribution most nearly right",
)
def markov_densities(table):
    """Each has fewer rejections than every other model."""
    counts = totals(table(8)).iloc[0]
    yield counts[MARKOV] < counts[OTHERS].min()


@study.claim(
    "The Markov models do better on even powers of the PIT",
    "They are better at telling calm spells from stormy ones",
    afterwards="Added",
)
def markov_volatility(table):
    """For powers 2 and 4, each has fewer Ljung-Box rejections than the others' mean."""
    counts = totals(table(10)).filter(regex="k[24]", axis=0)
    yield counts[MARKOV].lt(counts[OTHERS].mean(axis=1), axis=0)


@study.claim(
    "Kolmogorov-Smirnov favours MSC",
    "The model with breaks gets the centre of the distribution most nearly right",
)
def msc_uniform(table):
    """MSC has the fewest rejections."""
    yield totals(table(7)).idxmin(axis=1) == "MSC"


@study.claim(
    "MSC has the most outcomes beyond all paths",
    "But it most often meets an outcome that it thought impossible",
)
def msc_surprised(table):
    """MSC has the highest count."""
    yield totals(table(9)).idxmax(axis=1) == "MSC"


@study.claim(
    "Finding outliers recursively changes nothing",
    "The outliers could have been picked out without hindsight",
    afterwards="Added",
)
def same_outliers(table):
    """In each country, both ways find the same months."""
    counts = table("outliers")
    if design.end:  # none is adjusted in the later years
        yield counts[["outliers", "found recursively"]].max(axis=1) == counts["by both"]


@study.claim(
    "Orders are usually 1 or 2, and never above 4",
    "Every model usually needs only the last month or two, and never more than four",
)
def small_orders(table):
    """For each model, most fits have 1 or 2 lags, and none has more than 4."""
    counts = table("orders").pivot_table("count", "lags", "model", "sum", fill_value=0)
    yield from (counts.loc[1:2].sum() > counts.sum() / 2, counts.loc[5:].sum() == 0)


@study.claim(
    "There is one break, or two in Japan and the US",
    "Growth has changed for good once in each country, and twice in Japan and the US",
)
def one_break(table):
    """Each country has that number at the last origin."""
    choices = table("choices")
    yield choices["breaks"] == np.where(choices["series"].str.match("JPN|USA"), 2, 1)


@study.claim(
    "Staying probabilities are above 0.95, and 0.8 to 0.9",
    "The hidden regimes are long expansions and short recessions",
)
def persistence(table):
    """Median staying probabilities are above 0.95 (high) and from 0.8 to 0.9 (low)."""
    for name in MARKOV:
        yield table("choices")[f"{name} stay_high"] > 0.95
        yield table("choices")[f"{name} stay_low"].between(0.8, 0.9)


@study.claim(
    "SETAR's span is 3 to 6 months, and its threshold near zero",
    "The threshold model switches when output has fallen over three to six months",
)
def thresholds(table):
    """In each country the median span is in that range, and the median threshold within 1 point."""
    yield table("choices")["span"].between(3, 6)
    yield table("choices")["threshold"].abs() < 1


@study.claim(
    "Table 1 exchanges Italy and Japan",
    "The paper's first table has the labels of Italy and Japan the wrong way round",
    kind="extension",
    afterwards="Added",
    resample=False,
)
def exchanged(table):
    """In each of the two, our ratios for MSC are nearer to those printed for the other."""
    if design.end and {"ITA", "JPN"} <= set(table(1).dropna(subset="value")["series"]):
        yield gaps(table(1), ["JPN", "ITA"]) < gaps(table(1), ["ITA", "JPN"])


resample = "countries" if len(design.us_vintages) < 2 else None
replication.verdict_table(study.verdicts(resample))

# %% [markdown]
# Three firm findings are about uncertainty: AR's intervals are poor, the Markov models notice calm
# and stormy spells, and MSC is well centred. That MSC is the most often surprised is less sure.
# That AR has the best point forecasts is firm by absolute errors, but not by the squared ones that
# the paper prints. Draw seven countries from these seven, and another model takes the lead in one
# band or both about a third of the time.
#
# (g7-moves)=
# ### What moves the verdicts
#
# Each [variant](reading-variants) runs the whole chapter again, with one thing changed.

# %% tags=["remove-input"]
display.table(study.variants(), "The variants: all that we tried")

# %% alt="Each claim's verdict in the main run and in each variant" tags=["hide-input"]
_ = replication.verdict_map(study.across("verdicts").query("variant != 'us_revisions'"))

# %% [markdown]
# Three claims hold in every run: AR's poor intervals, the Markov models' grip on calm and stormy
# spells, and MSC's well-placed centre. The paper's headline, that the Markov models describe
# uncertainty best, is weak in our main run for a reason that is no fault of the paper's. Start the
# UK in 1968, and both of its claims hold, with a support above 80%. The same change costs AR its
# lead in one band of horizons, and so does leaving the outliers in. Finding them recursively
# changes one verdict, that on second place. The exchange of Italy and Japan rests on our break
# model behaving like theirs, which it stops doing when we change its lags or its data.
#
# (g7-why)=
# ## Why the numbers differ
#
# First, [how far they do](reading-agreement).

# %% tags=["remove-input"]
study.agreement(
    {
        1: "MSFE relative to AR",
        2: "Mean ranks",
        3: "Wins",
        4: "Encompassing",
        5: "Joint encompassing",
        6: "Interval tests",
        7: "Kolmogorov-Smirnov",
        8: "Doornik-Hansen",
        9: "Outcomes beyond all paths",
        10: "Ljung-Box",
    }
)

# %% [markdown]
# The tests of whole distributions agree well. The ratios of Table 1 agree poorly, and Table 5 not
# at all. Here is what the variants show about why.
#
# ### Revisions move a cell by more than the models differ
#
# For the US alone, we have the index as it was published in each month. Each band below spans eight
# such *vintages*. All cover the same years, 1960 to 2000, and go through the same code.


# %% alt="US ratios of Table 1: a band of eight vintages, ours and printed" tags=["hide-input"]
def us_cells(number):
    """A table's US cells, with a column for each vintage, for our main run and for the print."""
    keys = [
        key
        for key in study.printed(number)
        if key not in ("series", "value", "rank", "note")
    ]
    cells = study.across(number, "printed", "us_revisions").query("note != 'no data'")
    cells = cells[cells["series"].str.startswith("USA")]
    source = cells["series"].where(cells["series"] != "USA", cells["variant"])
    return cells.fillna({"rival": "all"}).set_index([*keys, source])["value"].unstack()


ratios = us_cells(1).droplevel("statistic")
axes = display.panels(
    list(MODELS)[1:], columns=4, xlabel="months ahead", ylabel="US MSFE relative to AR"
)
shades = {"printed": "#222222", "January 2002": "#D55E00", "main run": "#0072B2"}
for name, ax in axes.items():
    cells = ratios.xs(name, level="model")
    vintages = cells.filter(like="USA")
    display.band(vintages.min(axis=1), vintages.max(axis=1), ax, colour="#999999")
    shown = cells[["printed", "USA 2002-01", "main"]].set_axis(list(shades), axis=1)
    display.lines(shown, ax, colours=shades, reference=1)

# %% tags=["hide-input"]
rows = {}
for number in range(1, 11):
    cells = us_cells(number)
    vintages, printed = cells.filter(like="USA"), cells["printed"]
    low, high = vintages.min(axis=1), vintages.max(axis=1)
    rows[f"Table {number}"] = {
        "gap, main run": (cells["main"] - printed).abs().mean(),
        "gap, 2002": (cells["USA 2002-01"] - printed).abs().mean(),
        "width of the band": (high - low).mean(),
        "share in the band": printed.between(low - 0.005, high + 0.005).mean(),
    }
display.table(
    pd.DataFrame(rows).T, "The printed US cells against ours: means over cells"
)

# %% [markdown]
# The authors' break model did badly in the US, and so does ours on the data of their day: its mean
# ratio is 1.17, against 1.16 in print and 1.03 in our main run. On the vintage of one year later it
# is 0.99. The match is not there for every model, for SETAR moves away from the print. Still, eight
# of the ten tables come closer, all but 5 and 7.
#
# The band is wide. For a typical cell of Table 1 it spans 0.12, and the models differ by a few
# hundredths. At least three quarters of the printed cells of each table lie inside it. So for the
# US, revisions are large enough to account for most of our gaps, and a ranking in one country says
# little. The band also holds some noise from the random draws, which differ by vintage. We left
# this variant out of the picture of verdicts, because its series are not countries.
#
# ### Our UK index is smoothed before 1968

# %% tags=["remove-input"]
change = np.log(levels[:"2000"]).diff()
parts = {"before 1968": change[:"1967"], "from 1968": change["1968":]}
smooth = pd.DataFrame({k: part.corrwith(part.shift()) for k, part in parts.items()})
study.table("smoothness", smooth.rename_axis("series"))
before, after = study.recorded("smoothness").set_index("series").loc["GBR"]
display.text(
    f"One month's growth in the UK correlates {before:.2f} with the next month's before 1968, "
    f"and {after:.2f} from then on. No other country shows such a change. It is what we would "
    "see if the early figures had been interpolated from quarterly ones. The Markov models "
    "spend a regime on those smooth years, and have none left for the business cycle."
)

# %% tags=["hide-input"]
CASES = {
    "MSMH: mean MSFE ratio": (1, "model == 'MSMH'", "mean"),
    "MSMH: rejections, cc": (
        6,
        "model == 'MSMH' and statistic == 'cc_rejections'",
        "sum",
    ),
    "MSIAH: rejections, cc": (
        6,
        "model == 'MSIAH' and statistic == 'cc_rejections'",
        "sum",
    ),
    "MSIAH: Doornik-Hansen": (8, "model == 'MSIAH'", "sum"),
}
rows = {}
for label, (number, which, how) in CASES.items():
    cells = study.across(number, "printed", "uk_from_1968").query(which)
    uk = cells[cells["series"] == "GBR"]
    rows[label] = uk.groupby("variant", sort=False)["value"].agg(how)
display.table(pd.DataFrame(rows).T, "The Markov models in the UK")

# %% [markdown]
# Without those years, all four figures come much nearer to the print.
#
# ### Breaks depend on the lags and the outliers

# %% tags=["hide-input"]
found = study.across("choices", "two_break_lags", "outliers_left_in")
found["years"] = found["break_dates"].str.replace(r"-\d\d", "", regex=True)
dates = found.pivot_table("years", "series", "variant", "first", sort=False)
display.table(dates, "The years of the breaks found at the last origin")

# %% [markdown]
# The authors find a break everywhere, and our main run finds none in four countries. With two lags,
# three of those four break, the UK in 1985 where they have 1984. With the outliers left in, the
# same three break, at other dates; the authors adjusted none in Canada. So our missing breaks lie
# near the limit of the test, and small choices bring them in. Neither variant gives the paper's
# count in every country.
#
# ### Some Markov regimes are spurious

# %% tags=["remove-input"]
markov = estimates.query("model == 'MSIAH'").set_index("series")
fleeting = markov[["stay_low", "stay_high"]].min(axis=1) < 0.75
tight = ((markov["sigma_ratio"] < 0.3) & fleeting).groupby("series").mean()
study.table("tight_regimes", tight.to_frame("share"))
tight = (
    study.across("tight_regimes", "lasting_regimes").groupby("variant")["share"].mean()
)
germany = study.across("choices", "lasting_regimes").query("series == 'DEU'")
stays = germany[["MSIAH stay_low", "MSIAH stay_high"]].to_numpy()
display.text(
    "The highest peak of MSIAH's likelihood is often a regime that comes and goes, and fits a "
    "few scattered months closely. Count a fit as such if one σ is under 0.3 of the linear "
    f"model's, and one staying probability under 0.75. Then {tight['main']:.0%} of our fits are. "
    "The paper does not say how it guards against such peaks. With the guard of "
    f"`lasting_regimes`, {tight['lasting_regimes']:.0%} are, all in Japan. Germany's staying "
    f"probabilities go from {stays[0, 0]:.2f} and {stays[0, 1]:.2f} to {stays[1, 0]:.2f} and "
    f"{stays[1, 1]:.2f}, much as the paper describes. The tables of forecasts hardly move."
)

# %% [markdown]
# ### What we cannot explain
#
# **Japan's encompassing tests.** Beyond six months, every rejection of AR in our Tables 4 and 5 is
# in Japan. Their Table 4 has many there too, but their Table 5 has next to none, for any model.
# Exchanging Italy and Japan does not mend that table, and nor does any variant: its correlation
# with the print stays near zero in all of them. We have no old vintage for Japan, so revisions
# remain a suspect that we cannot test.
#
# **Germany's break.** They date one to 1984. No variant finds any.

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
# Try another guard against spurious peaks. Raise the floor under MSIAH's standard deviations from
# 0.1 to 0.3 of the linear model's. Do its regimes last longer? Do its one-month forecasts change?
# Use the last ten years of origins.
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
