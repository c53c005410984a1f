# %% [markdown]
# # In real time
#
# All five papers forecast from revised data, and so does the rest of this book. Nobody had those
# data at the time. A forecaster in October 2008 saw a first estimate of September's output, which
# has been rewritten many times since. We have the index of industrial production as it stood in
# every month since 1962 for the US, and since 2005 for Germany. So we can ask what the papers'
# models would really have said. The lesson on [revisions](../course/revisions.ipynb) teaches the
# methods.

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
if have_vintages:
    published = {"USA": study.load("us_vintages"), "DEU": study.load("de_vintages")}
else:  # today's figures, cut off at each month, let the code run
    today = study.load("us_monthly")["USA"]
    cut_off = {str(end + 1): today[:end] for end in today["1995":].index}
    published = {"USA": pd.DataFrame(cut_off)}
if study.full:
    FIRST_ORIGIN, LAST_ORIGIN = {"USA": "1975-12", "DEU": "2005-09"}, "2018-12"
    WATCHED = {"first_origin": "1968-12", "last_origin": "2024-12"}
    lags, starts, paths, draws = 12, 10, 4000, 2000
else:
    FIRST_ORIGIN, LAST_ORIGIN = {"USA": "2007-09"}, "2008-12"
    WATCHED = {"first_origin": "2007-09", "last_origin": "2008-12"}
    lags, starts, paths, draws = 1, 2, 200, 100
study.settings |= {"paths": paths, "draws": draws, "starts": starts}
study.notice(
    f"{' and '.join(FIRST_ORIGIN)}, with origins from {FIRST_ORIGIN['USA']} to "
    f"{LAST_ORIGIN}, {paths:,} paths a forecast and {draws:,} draws a chain."
    + " It had only today's figures, cut off at each month."
    * (not have_vintages)
)

# %% [markdown]
# ## The design
#
# All of this was fixed before any result was seen. Whatever was added later says so.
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

# %%
growth = {
    country: np.log(levels).diff().ffill(axis="columns").loc["1960":]
    for country, levels in published.items()
}
vintages = {country: growth[country].cumsum() for country in growth}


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
us, design = vintages["USA"], WATCHED | {"paths": 100, "seed": seed, "jobs": jobs}
watched = {
    "revised": fclib.backtest(us.iloc[:, -1].rename("USA"), WATCHES, **design),
    "real time": fclib.backtest_vintages(us, WATCHES, name="USA", **design),
}
