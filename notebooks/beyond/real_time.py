# %% [markdown]
# # In real time
#
# All five papers forecast from revised data, and so does the rest of this book. Nobody had those
# data at the time. A forecaster in October 2008 saw a first estimate of September's output, which
# has been rewritten many times since. The book's panels hold the index of industrial production as
# it stood in every month since 1962 for the US, and since 2005 for Germany. So we can ask what the
# papers' models would really have said. The lesson on [revisions](../course/revisions.ipynb)
# teaches the methods.

# %% [markdown] tags=["book-result"]
# **In brief.** A month's growth is revised by over half its standard deviation, and only Germany's
# revisions could have been partly foreseen. Five of the euro-area paper's ten models keep much the
# same order in real time, in the US and in Germany, our only euro country. The G7 paper's closer
# race is reshuffled. Intervals fare much as they do on revised data, except against Germany's noisy
# first releases. A Markov model with no lags would have called all eight US recessions since 1969,
# but not until two to ten months after the peak.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs both countries, from every origin
seed = 1962
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings

import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # a table counts them
study = replication.Study("real_time", profile, seed=seed)
have_vintages = study.has("us_vintages", "de_vintages")
US = "USA" if have_vintages else "USA, made-up vintages"
if have_vintages:
    published = {US: study.load("us_vintages"), "DEU": study.load("de_vintages")}
else:  # today's figures, cut off at each month, let the code run
    today = study.load("us_monthly")["USA"]
    cut_off = {str(end + 1): today[:end] for end in today["2005":"2025"].index}
    published = {US: pd.DataFrame(cut_off)}
if study.full:
    FIRST_ORIGIN, LAST_ORIGIN = {US: "1975-12", "DEU": "2005-09"}, "2018-12"
    WATCHED = {"first_origin": "1968-12", "last_origin": "2024-12"}
    lags, starts, paths, draws = 12, 10, 4000, 2000
else:
    FIRST_ORIGIN, LAST_ORIGIN = {US: "2007-12"}, "2008-12"
    WATCHED = {"first_origin": "2008-05", "last_origin": "2008-12"}
    lags, starts, paths, draws = 1, 2, 200, 100
study.settings |= {"paths": paths, "draws": draws, "starts": starts}
study.settings["vintages"] = "real" if have_vintages else "made up"

WORDS = {
    "DEU": "Germany",
    "series": "country",
    "horizon": "months ahead",
    "not_converged": "not converged",
    "p": "p-value",
}


def in_words(label):
    return WORDS.get(label, label)


def show(table, caption, **options):
    """A table, with words in place of the codes among its labels."""
    table = table.rename(index=in_words, columns=in_words)
    return display.table(table.rename_axis(index=in_words), caption, **options)


scope = (
    "the vintages of the US and Germany."
    if have_vintages
    else "today's US figures alone."
)
scope += (
    f" The US origins run from {FIRST_ORIGIN[US]} to {LAST_ORIGIN}, with {paths:,} paths a"
    f" forecast and {draws:,} draws a chain. We watch for recessions from"
    f" {WATCHED['first_origin']} to {WATCHED['last_origin']}."
)
if not study.full:
    scope += (
        " Only the US is forecast, the models have at most one lag, and the forecasts are"
        " too few for a ranking or a test to mean much."
    )
notice = study.notice(scope, kind="experiment").data
if not have_vintages:
    notice += (
        "\n>\n> **The vintages in this run are made up.** Each is today's series, cut off at"
        " one month, so nothing is ever revised. The rows called *real time* repeat those"
        " called *revised*, and say nothing of what was known at the time."
    )
display.text(notice)

# %% [markdown]
# ## The design
#
# This is the design at full size, and a smaller run says above what it leaves out. The questions
# and the tests were fixed before any result was seen. Whatever was chosen later says so.
#
# **Data.** A *vintage* is the whole index as it was published in one month. Ours come from the
# Philadelphia Fed {cite:p}`croushore2001` and the Bundesbank. Samples start in 1960 for the US and
# in 1991 for Germany. Where a vintage starts later, we take the earlier growth from the last one
# that had it, as a forecaster could have done. No outlier is adjusted, for the G7 paper's rule
# looks ahead.
#
# **Revisions.** We follow growth over one month and over twelve, from its first release, for the
# months up to 2019.
#
# 1. *How large are they?* We give their mean and their root mean square, beside the standard
#    deviation of growth, and how often the sign of growth changes.
# 2. *Can they be foreseen?* We test at 5% that they are news, and that they are noise. Then we try
#    to forecast the revision of the next two years, by a regression on the first release that uses
#    only the revisions known at the time, and at least 60 of them.
#
# **Forecasts.** The five models of the [G7 study](../g7_monthly.ipynb) run as they do there. From
# the [euro-area study](../emu_bayesian.ipynb) we take AR-rec, AR-roll, AR-SV1, AR-SV-RW and LSTAR,
# with the priors that its paper states. To save time we leave out its pool and four more priors for
# volatility, keep 2,000 draws after a burn-in of 1,000, and give every forecast 4,000 paths.
# Origins are monthly, from December 1975 in the US and September 2005 in Germany. They stop in
# December 2018, so that every outcome has had six years of revision and none is from the pandemic.
# We score forecasts 1, 3, 6 and 12 months ahead, in three ways.
#
# | Name | The models see | The outcome is from |
# |---|---|---|
# | revised | today's vintage, up to the origin | today's vintage |
# | real time, latest | the vintage of the day | today's vintage |
# | real time, first | the vintage of the day | the first release |
#
# 3. *Do the models rank the same?* Each paper's five are ranked by its own measure: the RMSE for
#    the G7's, and the CRPS for the euro area's. In each country and at each horizon, we ask whether
#    the winner on revised data still wins, and how the ranks correlate. We also look at the G7
#    paper's own years in the US, to 2000.
# 4. *Do the intervals hold?* We count the outcomes inside the 90% intervals. One month ahead, where
#    forecasts do not overlap, Christoffersen's test of coverage judges the count at 5%.
# 5. *Were the forecasts efficient, and the rankings steady?* The Mincer-Zarnowitz test is made on
#    AR's forecasts of growth. The fluctuation test is made one month ahead, in windows of 30% of
#    the forecasts, for MSMH against AR on squared errors and AR-SV1 against AR-rec on the CRPS.
#
# **Recessions.** From December 1968 to December 2024, we fit Hamilton's model (MSMH) to each US
# vintage, and note the probability that its last month is in the low regime. The G7 study found
# that this regime often marks turbulence more than decline, so we also try the model with no lags.
#
# 6. *Would it have called each recession in time?* An alarm starts when the probability passes 0.8,
#    and ends when it falls below 0.5. A recession is *called* when an alarm is first on for one of
#    its months, and *in time* if that is published by the month of the trough. An alarm that covers
#    no month of a recession is false. The dates are those of the National Bureau of Economic
#    Research (NBER).

# %% [markdown]
# ## The data of the day
#
# A table of vintages has a row for each month of output and a column for each month of publication.
# The index has had many base years, so only growth can be compared across columns. We carry old
# growth forward into the vintages that start late, and add it up again to a log level.

# %%
vintages = {}
for country, levels in published.items():
    growth = np.log(levels).diff().ffill(axis="columns")
    vintages[country] = growth.loc["1960":].cumsum()


def release(table, months=0):
    """Each period's value, as it stood this many months after its first release."""
    new = table.loc[table.iloc[:, 0].last_valid_index() :]
    first = new.notna().to_numpy().argmax(axis=1)
    later = new.shift(-months, axis="columns").to_numpy()
    return pd.Series(later[np.arange(len(new)), first], new.index)


# %% [markdown]
# The figure follows the financial crisis through the vintages. Each thin line is an
# autoregression's forecast for the next twelve months, made from the vintage of its day. It starts
# on the line of first releases, because that is where the forecaster believed the economy to be.
# The gap between the two thick lines is the revision.


# %%
def forecast_as_made(known):
    """Growth on a year before, from the origin to twelve months after it."""
    fit = models.AR(max_lags=12, shocks="normal").fit(known)
    path = pd.concat([fit.history, fit.forecast(12).mean])
    return 100 * path.diff(12).iloc[-13:]


# %% alt="Forecasts of 2006 to 2011, against what was published" tags=["hide-input"]
SHADES = {"today": "#222222", "first release": "#D55E00", "forecast": "#0072B2"}
axes = display.panels(
    vintages,
    columns=1,
    height=3,
    ylabel="growth on a year before, per cent",
    sharey=False,
)
for country, ax in axes.items():
    annual = 100 * vintages[country].diff(12)
    for month in pd.period_range("2006-01", "2011-12", freq="M")[::3]:
        hair = forecast_as_made(vintages[country][str(month)]).to_frame("forecast")
        ax.plot(
            hair.index.year + (hair.index.month - 1) / 12,
            hair,
            SHADES["forecast"],
            lw=0.8,
            label="forecast",
        )
    shown = {"today": annual.iloc[:, -1], "first release": release(annual)}
    display.lines(
        pd.DataFrame(shown)["2005-10":"2012"], ax, colours=SHADES, reference=0
    )
    ax.set_title(in_words(country))

# %% [markdown] tags=["book-result"]
# In 2008 the forecasts keep pointing back to normal growth, and the economy keeps falling away from
# them. The revision is plain to see in the US, where the recession was deeper than it first seemed.
# But it is small beside the forecasts' own errors.

# %% [markdown]
# ## How large are revisions?
#
# A revision is a later estimate of some month's growth, less the first. We follow growth on the
# month before and on the year before. The table gives the standard deviation (sd) of each estimate,
# and the mean and the root mean square (RMS) of the revisions.

# %%
SPANS = {"one month": 1, "twelve months": 12}
estimates = {}
for country, table in vintages.items():
    for span, months in SPANS.items():
        growth = 100 * table.diff(months).loc[:"2019"]
        ages = {
            age: release(growth, age) for age in (0, 1, 2, 3, 6, 12, 24, 36, 48, 60)
        }
        estimates[country, span] = pd.DataFrame(ages).assign(latest=growth.iloc[:, -1])


def by_case(function):
    """A row of statistics for each country and span."""
    rows = {case: function(table, SPANS[case[1]]) for case, table in estimates.items()}
    return pd.DataFrame(rows).T.rename_axis(["series", "growth over"])


# %%
def size(table, months):
    first, latest = table[0], table["latest"]
    return {
        "sd of latest": latest.std(),
        "sd of first": first.std(),
        "mean revision": (latest - first).mean(),
        "RMS revision": evaluation.rmse(latest - first),
        "sign changed, %": 100 * (first * latest < 0).mean(),
    }


show(
    study.table("revisions", by_case(size)),
    "From the first release to the latest, in percentage points",
)


# %% alt="The size of revisions against the months since the first release" tags=["hide-input"]
def by_age(table, months):
    return table.drop(columns="latest").sub(table[0], axis=0).agg(evaluation.rmse)


sizes = study.table("ages", by_case(by_age)).rename(columns=int)
axes = display.panels(
    [f"Growth over {span}" for span in SPANS],
    xlabel="months since the first release",
    ylabel="RMS revision, points",
)
for span, ax in zip(SPANS, axes.values(), strict=True):
    display.lines(sizes.xs(span, level="growth over").rename(in_words).T, ax)

# %% [markdown] tags=["book-result"]
# A month's growth is revised by 0.45 points in the US and 0.9 in Germany: more than half its own
# standard deviation. About one month in nine changes sign. Much of that comes within three months,
# but the figures are still moving after five years. In the US the revisions to neighbouring months
# add up, so twelve-month growth is in the end revised by more than one and a half points. In
# Germany they cancel.

# %% [markdown]
# ## Can they be foreseen?
#
# {cite:t}`mankiw1986` name two extremes. If revisions are *news*, the first release is the best
# guess that could be made, and a regression of the latest figure on it has intercept 0 and slope 1.
# If they are *noise*, the first release is the truth plus an error, and the same holds for the
# reverse regression. Only noise can be foreseen.
#
# The errors of these regressions are serially correlated, because one yearly revision moves many
# months together. Given a `horizon` above one, `mincer_zarnowitz` allows for that by the
# equal-weighted cosine variance of {cite:t}`lazarus2018`. We chose this form after seeing the
# results, because the Newey-West form [rejects a true null too often](test-sizes).


# %%
def news_or_noise(table, months):
    horizon = months + 12  # a yearly revision moves many months together
    news = evaluation.mincer_zarnowitz(table["latest"], table[0], horizon)
    noise = evaluation.mincer_zarnowitz(table[0], table["latest"], horizon)
    return {
        "news: intercept": news.intercept,
        "news: slope": news.slope,
        "news: p": news.pvalue,
        "noise: slope": noise.slope,
        "noise: p": noise.pvalue,
    }


news = study.table("news", by_case(news_or_noise))
show(
    news.rename(columns={"news: p": "news: p-value", "noise: p": "noise: p-value"}),
    "Are revisions news, or noise?",
    decimals=3,
)

# %% [markdown] tags=["book-result"]
# For monthly growth, neither extreme fits: all four p-values are under 0.01. The slopes near 0.8
# say that a fifth of a first release's distance from the mean is later revised away. German first
# releases are also too low on average, and swing more than the final figures do, which is the mark
# of noise.
#
# For twelve-month growth, neither hypothesis is rejected at 5% in either country. They cannot both
# be true of figures that are revised, so the tests lack the power to tell them apart. Germany has
# only fourteen years of these overlapping figures.

# %% [markdown]
# A pattern in the whole sample need not have been of use at the time. So we also forecast each
# month's revision over the next two years, from a line fitted to the revisions that were complete
# by then. Diebold and Mariano's test compares that forecast with one of no revision.


# %%
def foresee(table, months):
    first, revision = table[0], table[24] - table[0]
    slope = revision.expanding(60).cov(first) / first.expanding(60).var()
    intercept = revision.expanding(60).mean() - slope * first.expanding(60).mean()
    forecast = intercept.shift(24) + slope.shift(24) * first
    errors = pd.DataFrame({"line": revision - forecast, "zero": revision}).dropna()
    rmse = errors.agg(evaluation.rmse)
    test = evaluation.diebold_mariano(
        errors["line"], errors["zero"], months + 12, kernel="bartlett"
    )
    return {"RMSE ratio": (rmse / rmse["zero"])["line"], "p": test.pvalue}


show(
    study.table("foresight", by_case(foresee)),
    "Forecasts of the revision, against expecting none",
    decimals=3,
)

# %% [markdown] tags=["book-result"]
# In the US the line is of no use. In Germany it cuts the error by a fifth for monthly growth, with
# a p-value of 0.013. So one kind of revision of the four could probably have been partly foreseen.

# %% [markdown]
# ## The papers' models, on the data of the day
#
# The models are those of the two studies. The G7 paper sets AR against structural breaks (MSC), a
# threshold (SETAR) and two Markov models (MSIAH and MSMH). The euro-area paper's are Bayesian: an
# autoregression on an expanding window (AR-rec) and on a rolling one (AR-roll), two with stochastic
# volatility (AR-SV1 and AR-SV-RW), and a smooth transition (LSTAR). Growth is in decimals, for
# which the priors were written.

# %%
PRIOR = {"variance_prior": (1, 0.01)}
CHAIN = {"draws": draws, "burn_in": draws // 2}
G7 = {
    "AR": models.AR(max_lags=lags),
    "MSC": models.BreakAR(max_lags=lags, max_breaks=5, trim=0.15),
    "SETAR": models.SETAR(max_lags=lags, max_span=12),
    "MSIAH": models.MarkovAR(max_lags=lags, switching="all", starts=starts),
    "MSMH": models.MarkovAR(max_lags=min(lags, 6), switching="mean", starts=starts),
}
EURO = {
    "AR-rec": models.BayesianAR(lags, draws, **PRIOR),
    "AR-roll": models.BayesianAR(lags, draws, **PRIOR, window=112),
    "AR-SV1": models.VolatilityAR(lags, (22, 0.5), **CHAIN),
    "AR-SV-RW": models.VolatilityAR(lags, (22, 0.5), **CHAIN, process="random_walk"),
    "LSTAR": models.BayesianSTAR(lags, **CHAIN, **PRIOR),
}

# %% [markdown]
# `backtest_vintages` works as `backtest` does, but hands each fit the vintage that first ended at
# its origin. The outcome is growth from origin to target, inside the vintage that `outcome` names.
# The two real-time runs share their forecasts, and differ only in the judge.


# %%
def three_ways(country, entrants, **design):
    table = vintages[country]
    today = table.iloc[:, -1].rename(country)
    runs = {"revised": fclib.backtest(today, entrants, **design)}
    for outcome in ("latest", "first"):
        runs[f"real time, {outcome}"] = fclib.backtest_vintages(
            table, entrants, outcome=outcome, name=country, **design
        )
    return runs


SETTINGS = {"last_origin": LAST_ORIGIN, "paths": paths, "seed": seed, "jobs": jobs}
runs = {
    country: three_ways(country, G7 | EURO, first_origin=first, horizon=12, **SETTINGS)
    for country, first in FIRST_ORIGIN.items()
}


# %% [markdown]
# For the recessions we need one more number from each fit. At the end of a sample, the smoothed
# probability of a regime is the filtered one, and uses nothing later.


# %%
class Watch:
    """A Markov model that notes the chance of the low regime in the last month."""

    def __init__(self, model):
        self.model, self.cache_key = model, repr(model)

    def fit(self, y, rng):
        fit = self.model.fit(y, rng)
        fit.choices["low"] = fit.regimes["low"].iloc[-1]
        return fit


# %%
WATCHES = {
    "MSMH": Watch(G7["MSMH"]),
    "no lags": Watch(models.MarkovAR(0, starts=starts)),
}
us_table, design = vintages[US], WATCHED | {"paths": 100, "seed": seed, "jobs": jobs}
watched = {
    "revised": fclib.backtest(us_table.iloc[:, -1].rename(US), WATCHES, **design),
    "real time": fclib.backtest_vintages(us_table, WATCHES, name=US, **design),
}

# %% fold="Fits, and any that went wrong"
study.keep_slice(*(run for ways in [*runs.values(), watched] for run in ways.values()))
problems = {
    (country, data): run.problems[["fits", "failed", "not_converged"]]
    for country, ways in runs.items()
    for data, run in ways.items()
    if data != "real time, latest"
}
problems |= {
    ("recessions", data): run.problems.iloc[:, :3] for data, run in watched.items()
}
problems = study.table("problems", pd.concat(problems, names=["series", "data"]))
show(
    problems.rename(
        index={"real time, first": "real time", "recessions": "recession watch"}
    ),
    "Fits, those that failed, and those that did not converge",
)

# %% [markdown]
# ## Would the models have ranked the same?
#
# We measure each model as its own paper does, and divide by that paper's benchmark: the RMSE over
# AR's for the first five, and the CRPS over AR-rec's for the others. Blue beats the benchmark.

# %%
tables = [
    run.table.assign(data=data) for ways in runs.values() for data, run in ways.items()
]
scores = pd.concat(tables).query("horizon in (1, 3, 6, 12)")
scores["held"] = scores["actual"].between(scores["lower_90"], scores["upper_90"])
scores[["error", "crps"]] *= 100  # per cent
early = scores[(scores["target"].dt.year <= 2000) & scores["model"].isin(list(G7))]
both = pd.concat([scores.assign(years="all"), early.assign(years="to 2000")])
league = both.groupby(["years", "series", "data", "horizon", "model"], sort=False).agg(
    rmse=("error", evaluation.rmse),
    bias=("error", "mean"),
    crps=("crps", "mean"),
    held=("held", "mean"),
)
league = study.table("league", league)

# %%
rmse, crps = (league[score].unstack("model") for score in ("rmse", "crps"))
relative = {
    "G7": rmse[list(G7)].div(rmse["AR"], axis=0),
    "euro area": crps[list(EURO)].div(crps["AR-rec"], axis=0).dropna(),
}

# %% alt="Each model's relative loss, on revised and real-time data" tags=["hide-input"]
WAYS = list(runs[US])
ROWS = [(country, way) for country in runs for way in WAYS]


def six_heatmaps(values, **options):
    countries = sorted(values.index.unique("series"), reverse=True)
    cases = {f"{in_words(c)}\n{way}": (c, way) for c in countries for way in WAYS}
    axes = display.panels(cases, height=3.1, xlabel="months ahead")
    for title, ax in axes.items():
        display.heatmap(values.loc[cases[title], list(G7 | EURO)].T, ax, **options)


six_heatmaps(
    pd.concat(relative.values(), axis=1).loc["all"].sort_index(),
    centre=1,
    limit=0.25,
    decimals=2,
)


# %%
def agreement(losses, data):
    """How the order on some data agrees with that on revised data, at each horizon."""
    revised, other = (losses.xs(way, level="data") for way in ("revised", data))
    return pd.DataFrame(
        {
            "same winner": revised.idxmin(axis=1) == other.idxmin(axis=1),
            "rank correlation": evaluation.ranks(revised).corrwith(
                evaluation.ranks(other), axis=1
            ),
        }
    )


# %% tags=["hide-input"]
cases = pd.concat(
    {
        (paper, data): agreement(losses, data)
        for paper, losses in relative.items()
        for data in WAYS[1:]
    },
    names=["models", "data"],
)
summary = cases.groupby(["models", "series", "years", "data"], sort=False).agg(
    {"same winner": "sum", "rank correlation": "mean"}
)
study.keep("ranks", summary.reset_index())
JUDGES = {"real time, latest": "latest figures", "real time, first": "first release"}
show(
    summary.unstack("data").rename(columns=JUDGES),
    "Real time against revised data, by the outcome used: at how many of four horizons "
    "the same model wins, and the mean correlation of ranks",
)

# %% [markdown] tags=["book-result"]
# The five models from the euro-area paper keep much the same order, with rank correlations of about
# 0.8 or more. In the US the two volatility models lead on every kind of data, and only change
# places with each other. In Germany they lead from three months on. This is a narrow check of that
# paper: it has half of its ten models and one euro country, and up to a fifth of a model's chains
# did not converge.
#
# The G7 paper's models are closer together, and their ranks correlate below 0.5. In the US its
# message stands: nothing beats AR by as much as 2%. But revised data flatter the break and
# threshold models, which lose up to 8% to AR in real time. In the paper's own years the order is
# less steady still.
#
# The surprise is Germany. A year ahead, SETAR has twice AR's RMSE on revised data, and beats it by
# a tenth in real time.

# %% [markdown]
# *The next two tables were added after we saw the rankings.* The first asks how much one forecast
# can matter.

# %%
year_ahead = scores[(scores["horizon"] == 12) & scores["model"].isin(list(G7))]
squared = year_ahead.set_index(["series", "data", "model"])["error"] ** 2
by_model = squared.groupby(["series", "data", "model"], sort=False)
worst = study.table("worst", (100 * by_model.max() / by_model.sum()).to_frame("share"))
show(
    worst["share"].unstack("model").loc[ROWS, list(G7)],
    "Twelve months ahead: per cent of all squared error in the one worst forecast",
    decimals=0,
)

# %% [markdown] tags=["book-result"]
# On revised data, a single forecast makes four fifths of SETAR's squared error in Germany. On the
# vintages it has no such disaster, though the break model, MSC, has one on every kind of data. So
# the reversal does not show that SETAR is good in real time. It shows that the record of a
# nonlinear model can turn on one fit, and so on a revision.

# %% [markdown]
# The second asks how much of the gain from stochastic volatility depends on the benchmark. AR-rec's
# prior adds to the variance of its shocks, and so widens its intervals. The G7 paper's AR is fitted
# by least squares, and has no prior.

# %%
gains = {
    f"over {benchmark}": 100 * (1 - crps["AR-SV1"] / crps[benchmark]).loc["all"]
    for benchmark in ("AR-rec", "AR")
}
show(
    pd.DataFrame(gains).unstack("horizon").loc[ROWS],
    "The gain of AR-SV1 in the CRPS, in per cent, by months ahead",
    decimals=1,
)

# %% [markdown] tags=["book-result"]
# In the US, most of the gain is owed to the benchmark. One month ahead AR-SV1 beats AR-rec by 11 to
# 13%, but the plain AR by only 1 to 2%, and a year ahead it is behind the plain AR. In Germany the
# gain comes at the longer horizons: from six months on, it is 8 to 13% over the plain AR.

# %% [markdown]
# Ratios hide the level of the errors, so here it is for AR.

# %% tags=["hide-input"]
show(
    rmse.loc["all", "AR"].unstack("horizon").loc[ROWS],
    "The RMSE of AR in per cent, by months ahead",
)

# %% [markdown] tags=["book-result"]
# Revised data flatter AR little: against today's figures, its real-time RMSE is at most 5% higher.
# The judge matters more at one month. A US first release is easier to forecast than the final
# figure, and a German one, with its noise, is harder.

# %% [markdown]
# ## Would the intervals have held?
#
# Here is the share of outcomes inside each 90% interval. Red is too few, and blue too many.

# %% alt="Coverage of the 90% intervals, on revised and real-time data" tags=["hide-input"]
held = 100 * league["held"].unstack("model").loc["all"]
six_heatmaps(held.sort_index(), centre=90, limit=20, best="max")

# %%
one_month = scores[scores["horizon"] == 1].set_index("target")
hits = one_month.groupby(["model", "series", "data"], sort=False)["held"]
pvalues = {
    case: evaluation.christoffersen(hit, 0.9).unconditional.pvalue for case, hit in hits
}
pvalues = pd.Series(pvalues).rename_axis(["model", "series", "data"])
pvalues = study.table("coverage", pvalues.to_frame("p"))["p"]

# %% tags=["hide-input"]
show(
    pvalues.unstack(["series", "data"]).loc[list(G7 | EURO), ROWS],
    "One month ahead: p-values of the test that 90% are inside",
    decimals=3,
    below=0.05,
)

# %% [markdown] tags=["book-result"]
# In the US most intervals are too wide, and about equally so on all three kinds of data. Only
# AR-SV-RW passes the test on each. In Germany the G7 models' intervals are too narrow a year ahead,
# whatever the data.
#
# Real time makes one clear difference. Against German first releases, the G7 models' one-month
# intervals hold under 80% of outcomes, and the volatility models' under 85%. A model learns its
# variance from figures that have mostly been revised, and is then judged by one that is still
# noisy.

# %% [markdown]
# ## Efficient, and steady?
#
# Central banks put two more questions to their forecasts. The first is that of
# {cite:t}`mincer1969`: regress the outcome on the forecast, and see whether the intercept is 0 and
# the slope 1. We ask it of AR's forecasts of growth. Beyond one month the errors overlap, so the
# test uses the cosine variance again. That keeps its *size*, the rate of false rejections, near 5%.
# But its *power* is modest: with 200 forecasts twelve steps ahead, it detects a slope of 0.5 only
# [about a third of the time](test-sizes).


# %%
def efficiency(rows):
    country, data, horizon = rows.name
    table = vintages[country]
    last = table.iloc[:, -1] if data == "revised" else release(table)
    start = last[rows["origin"]].to_numpy()
    outcome, forecast = 100 * (rows["actual"] - start), 100 * (rows["mean"] - start)
    test = evaluation.mincer_zarnowitz(outcome, forecast, horizon)
    return pd.Series(
        {"intercept": test.intercept, "slope": test.slope, "p": test.pvalue}
    )


ar = scores.query("model == 'AR'").groupby(["series", "data", "horizon"], sort=False)
lines = study.table("efficiency", ar.apply(efficiency))

# %% tags=["hide-input"]
AHEAD = {1: "one month ahead", 12: "twelve months ahead"}
by_horizon = {label: lines.xs(h, level="horizon") for h, label in AHEAD.items()}
show(
    pd.concat(by_horizon, axis="columns"),
    "The regression of outcomes on AR's forecasts of growth",
    decimals=3,
)

# %% fold="The p-values at all four horizons"
show(
    lines["p"].unstack("horizon").loc[ROWS],
    "Mincer-Zarnowitz tests of AR: p-values, by months ahead",
    decimals=3,
    below=0.05,
)

# %% [markdown] tags=["book-result"]
# One month ahead AR is too bold: every slope is below 1, and five of the six tests reject at 5%.
# Further ahead no test rejects. That may only be low power, above all in Germany. Its slopes a year
# ahead are negative, so those forecasts pointed the wrong way in this sample. Yet the p-values are
# near 0.57, for 160 overlapping forecasts hold only about thirteen separate years. Revised data
# tell the same story as the vintages.

# %% [markdown]
# The second question is whether a ranking was steady. The fluctuation test of
# {cite:t}`giacomini2010` makes Diebold and Mariano's comparison in a moving window, and widens the
# critical values to allow for looking so many times. Our forecasts are one month ahead and do not
# overlap, so each window estimates its own variance; beyond one step, `fluctuation` would take it
# from the whole sample. Below zero, the richer model is ahead. The dashed lines are the 5% critical
# values.

# %%
DUELS = {
    "MSMH against AR": ("MSMH", "AR", "error", 2),
    "AR-SV1 against AR-rec": ("AR-SV1", "AR-rec", "crps", None),
}
tests = {}
for (country, data), rows in one_month.groupby(["series", "data"], sort=False):
    for duel, (model, rival, column, power) in DUELS.items():
        wide = rows.pivot(columns="model", values=column)
        tests[country, duel, data] = evaluation.fluctuation(
            wide[model], wide[rival], window=round(0.3 * len(wide)), power=power
        )

# %% alt="Rolling comparisons of two pairs of models, with critical values" tags=["hide-input"]
KEYS = ["series", "duel", "data"]
verdicts = {
    case: (t.window, t.statistic, t.critical_value(), t.pvalue)
    for case, t in tests.items()
}
verdicts = pd.DataFrame(verdicts, ["window", "statistic", "critical", "p"]).T
verdicts = study.table("fluctuation", verdicts.rename_axis(KEYS))
quarterly = pd.concat({case: t.path[::3] for case, t in tests.items()}, names=KEYS)
rolling = study.table("fluctuation_paths", quarterly.to_frame("value"))[
    "value"
].sort_index()
cases = {f"{in_words(c)}\n{duel}": (c, duel) for c, duel, data in verdicts.index}
axes = display.panels(
    cases, columns=2, sharey=False, xlabel="end of the window", ylabel="statistic"
)
for title, ax in axes.items():
    path = rolling.loc[cases[title]].unstack("data")[WAYS]
    display.lines(path.set_axis(pd.PeriodIndex(path.index, freq="M")), ax, reference=0)
    for sign in (-1, 1):
        ax.axhline(
            sign * verdicts.loc[(*cases[title], "revised"), "critical"],
            color="grey",
            ls="--",
        )

# %% fold="The tests' p-values"
show(
    verdicts["p"].unstack("data")[WAYS].rename_axis(index={"duel": "comparison"}),
    "Fluctuation tests: p-values",
    decimals=3,
    below=0.05,
)

# %% [markdown] tags=["book-result"]
# MSMH is never significantly better or worse than AR, though windows of four years in Germany and
# thirteen in the US could miss a small difference. In the US, stochastic volatility is far ahead in
# every window and on every kind of data, against a benchmark whose intervals are much too wide. In
# Germany it is behind while the window holds the financial crisis, and ahead afterwards. That late
# lead is significant against today's figures, but not against first releases.

# %% [markdown]
# ## Would the Markov model have called the recessions?
#
# A recession runs from the month after a peak to the trough. Since 1980 the NBER's committee has
# announced each peak, so we can also see whether the model would have been quicker. In the
# figure, an alarm is blue if it met a recession, and orange if it was false.

# %%
NBER = [  # peak, trough, and the announcement of the peak
    ("1969-12", "1970-11", None),
    ("1973-11", "1975-03", None),
    ("1980-01", "1980-07", "1980-06"),
    ("1981-07", "1982-11", "1982-01"),
    ("1990-07", "1991-03", "1991-04"),
    ("2001-03", "2001-11", "2001-11"),
    ("2007-12", "2009-06", "2008-12"),
    ("2020-02", "2020-04", "2020-06"),
]
NBER = pd.DataFrame(NBER, columns=["peak", "trough", "announced"], dtype="period[M]")
months = pd.period_range(*WATCHED.values(), freq="M")
recession = pd.Series(False, months)
for peak, trough, _ in NBER.to_numpy():
    recession[peak + 1 : trough] = True


# %%
def alarm(chance):
    """On once the chance passes 0.8, and until it falls below 0.5."""
    decided = (chance > 0.8) | (chance < 0.5)
    return (chance > 0.8).astype(float).where(decided).ffill() == 1


alarms = {
    (model, data): alarm(rows.set_index("origin")["low"])
    for data, run in watched.items()
    for model, rows in run.fits.groupby("model")
}


def delay(on, peak, trough):
    """Months from the peak to the publication of the first figure with the alarm on."""
    during = on[peak + 1 : trough]
    return (during.idxmax() + 1 - peak).n if during.any() else np.nan


# %% alt="The months in which each alarm was on, against the NBER's recessions" tags=["hide-input"]
spells = [
    (*case, spell.index[0], spell.index[-1], not recession[spell.index].any())
    for case, on in alarms.items()
    for _, spell in on[on].groupby((~on).cumsum())
]
spells = pd.DataFrame(spells, columns=["model", "data", "start", "end", "false"])
spells = study.table("alarms", spells)
axes = display.panels([f"{US}: alarms, with recessions in grey"], height=2.2)
(ax,) = axes.values()


def years(first, last):
    start, end = pd.Period(first), pd.Period(last) + 1
    return start.year + (start.month - 1) / 12, end.year + (end.month - 1) / 12


for peak, trough, _ in NBER.to_numpy():
    ax.axvspan(*years(peak + 1, trough), color="#d5d5d5", linewidth=0)
for (model, data), rows in spells.groupby(["model", "data"]):
    for start, end, false in rows[["start", "end", "false"]].to_numpy():
        left, right = years(start, end)
        colour = "#D55E00" if false else "#0072B2"
        ax.barh(f"{model}, {data}", right - left, 0.6, left, color=colour)
ax.invert_yaxis()
ax.grid(visible=False)

# %% tags=["hide-input"]
calls = {
    str(peak): {"trough": (trough - peak).n}
    | {"NBER": np.nan if pd.isna(announced) else (announced - peak).n}
    | {", ".join(case): delay(on, peak, trough) for case, on in sorted(alarms.items())}
    for peak, trough, announced in NBER.to_numpy()
    if recession[peak + 1 : trough].any()
}
calls = study.table("calls", pd.DataFrame(calls).T.rename_axis("peak"))
display.table(
    calls.rename(columns={"NBER": "NBER's announcement"}),
    f"{US}: months from the peak to the trough, to the announcement, and to each call",
    decimals=0,
)

# %% tags=["hide-input"]
shares = {
    case: 100 * on.groupby(recession).mean() for case, on in sorted(alarms.items())
}
shares = pd.DataFrame(shares).T.rename(columns={True: "recession", False: "expansion"})
shares = study.table("alarm_shares", shares.rename_axis(["model", "data"]))
display.table(
    shares.assign(**{"false alarms": spells.groupby(["model", "data"])["false"].sum()}),
    f"{US}: per cent of months with the alarm on, and the number of false alarms",
    decimals=0,
)

# %% [markdown] tags=["book-result"]
# On the data of the day, MSMH calls seven of the eight recessions by their troughs. It misses that
# of 2001, and raises eleven false alarms. The model with no lags does better. It calls all eight,
# two to ten months after the peak, and before each of the NBER's six announcements. Its four false
# alarms last a month or two each. One of them is September 2005, when hurricanes struck the Gulf
# coast.
#
# But "in time" is a low bar. Only in 1969 was an alarm already on when a recession began. Both
# models call that of December 2007 only in October 2008, after the collapse of Lehman Brothers. The
# committee is also not racing: it waits until it is sure of the date. Revised data would not have
# brought the calls forward, as a rule. They do hide most of MSMH's false alarms.

# %% [markdown]
# ## What it means

# %% [markdown] tags=["book-result"]
# 1. **Revisions are large, and mostly cannot be foreseen.** Do not build a story on one month's
#    first release.
# 2. **Wide gaps between models survive them, and close rankings need not.** A model that can be
#    thrown by a few observations can also be thrown by their revision.
# 3. **Say which release you are forecasting.** An interval that is right for the final figure can
#    be too narrow for a noisy first one.
# 4. **A simple Markov model recognises a recession within months**, but seldom warns of one.
#
# This is evidence on one variable in two countries, from chains shorter than the paper's. Up to a
# fifth of a model's chains had not converged, as the table of fits shows.

# %% [markdown]
# Other series, such as GDP, are revised in other ways. To try your own, see the
# [manual](real-time).
#
# ## Exercises
#
# These need the real vintages, since made-up ones are never revised. The last two also need the run
# at full size.
#
# ```{exercise}
# :label: real-time-judge
# Between the first release and the latest lie many other judges. Score an AR(3) for the US one
# month ahead, from the origins of 2008 and 2009, against the figures of 0, 3 and 24 months after
# the first release.
# ```
#
# ```{solution-start} real-time-judge
# :class: dropdown
# ```

# %%
crisis = us_table.loc[:, "2008-02":"2012-02"]
ar3 = {"AR": models.AR(3, shocks="normal")}
for age in (0, 3, 24):
    run = fclib.backtest_vintages(
        crisis, ar3, first_origin="2008-01", last_origin=2009, outcome=age
    )
    print(
        f"{US}, after {age} months: RMSE {100 * evaluation.rmse(run.table['error']):.2f}"
    )

# %% [markdown]
# The forecasts are the same each time, so any difference comes from the judge. A fixed delay has
# one merit over `"latest"`: every outcome has been revised for equally long.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: real-time-decades
# Have US first releases become more accurate? Give the RMS revision of monthly growth after two
# years, by decade, beside the standard deviation of growth.
# ```
#
# ```{solution-start} real-time-decades
# :class: dropdown
# ```

# %%
monthly = estimates[US, "one month"]
decade = monthly.index.year // 10 * 10
by_decade = {
    "RMS revision": (monthly[24] - monthly[0]).groupby(decade).agg(evaluation.rmse),
    "sd of growth": monthly[24].groupby(decade).std(),
}
display.table(
    pd.DataFrame(by_decade).rename(index="{}s".format).T,
    f"{US}: monthly growth two years after its first release, in percentage points",
)

# %% [markdown]
# Judge a revision against the signal. In a calm decade, a revision of the same size blurs more of
# the picture. And compare at a fixed age, or the recent decades will look good only because they
# have had less time to change.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: real-time-false
# Suppose that an alarm had to be on for three months before it counted. How many false alarms would
# be left, and what would it cost? Use the table `spells`.
# ```
#
# ```{solution-start} real-time-false
# :class: dropdown
# ```

# %%
start, end = (pd.PeriodIndex(spells[edge], freq="M") for edge in ("start", "end"))
lasting = spells[end >= start + 2]
left = lasting.groupby(["model", "data"])["false"].sum()
display.table(left.rename("false alarms left"), f"{US}: alarms of three months or more")

# %% [markdown] tags=["book-result"]
# Nearly all go. But most calls come at least two months later, that of 2020 comes after the trough,
# and MSMH loses that of 1990 altogether. This rule was also chosen with the alarms in view, so its
# record flatters it.

# %% [markdown]
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: real-time-crps
# Rank the G7 paper's models by the CRPS instead of the RMSE. Does the order depend less on the
# vintage?
# ```
#
# ```{solution-start} real-time-crps
# :class: dropdown
# ```

# %%
measures = {"RMSE": rmse, "CRPS": crps}
correlations = {
    name: agreement(losses.loc["all", list(G7)], "real time, first")["rank correlation"]
    for name, losses in measures.items()
}
show(
    pd.DataFrame(correlations).groupby("series").mean(),
    "The mean correlation of ranks, on revised data and on first releases",
)

# %% [markdown] tags=["book-result"]
# Somewhat less in Germany, and no less in the US. The CRPS does not square an error, so one wild
# forecast counts for less. But where models are nearly tied, any measure will shuffle them.

# %% [markdown]
# ```{solution-end}
# ```
