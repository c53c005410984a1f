# %% [markdown]
# # Did the findings last?
#
# A replication asks whether a result was right. A forecaster wants to know whether it *stayed*
# right. Each paper's sample has since been followed by years that its authors could not see, with a
# financial crisis and a pandemic in them. Here we run their models on those years, unchanged, and
# give every claim a second verdict.

# %% [markdown] tags=["book-result"]
# **In brief.** The broad findings lasted, and many of the fine ones did not. Shocks to the trend
# still last. The mean of several forecasts still does well at every horizon. Letting the variance
# change still improves most densities. But which model comes first, or last, is fragile, and can
# turn on whether two years of pandemic are counted.

# %% tags=["parameters"]
profile = "quick"  # this chapter reads recordings, so both profiles show the same
seed = 2026
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

import fclib
from fclib import display, replication

display.use_style()
study = replication.Study("later_years", profile, seed=seed)

# %% [markdown]
# ## The design
#
# Nothing is specified here. Each study has a variant, `later`, which moves its forecasts to the
# years after the paper's sample. It was designed before any result for those years was seen. The
# models, the tables and the rules for the verdicts are the chapter's own, including the rules that
# it marks as written afterwards. This chapter reads what those runs recorded. To make one again:
#
# ```console
# $ fclib run g7_monthly --profile paper --variant later
# ```
#
# | Study | Its sample ends | We forecast |
# |---|---|---|
# | [UK](../uk_historical.ipynb) | 1991 | GDP to 2016, and annual means of industry to 2025 |
# | [G7](../g7_monthly.ipynb) | 2000 | Months, to spring 2026 |
# | [OECD](../oecd_seasonal.ipynb) | 1998 | Unadjusted quarters, to 2023 |
# | [Euro area](../emu_bayesian.ipynb) | June 2019 | Months, to spring 2026 |
#
# The [Tunisian chapter](../tunisia_quarterly.ipynb) is nearly all a test on later years already.
#
# Samples start where the paper's did, and expand. The data are treated as in each paper for its own
# years, and left as published after them, so no later outlier is smoothed away. The monthly series
# are the vintage of 2026 throughout.
#
# In the spring of 2020 output fell faster than in any recession in these samples. A few such errors
# can outweigh decades. So a second variant leaves out every forecast that spans any part of
# the years 2020 and 2021. Its forecasts from 2022 on still come from models that were *fitted*
# through the pandemic, as a real forecaster's were. Its claims about the estimates themselves stop
# at 2019.

# %%
PAPERS = {
    "UK": replication.Study("uk_historical"),
    "G7": replication.Study("g7_monthly"),
    "OECD": replication.Study("oecd_seasonal"),
    "Euro area": replication.Study("emu_bayesian"),
}
YEARS = {
    "paper's years": None,
    "later years": "later",
    "without the pandemic": "later_no_pandemic",
}


def recordings(name, table):
    """One table of a study, from its main run and from both variants."""
    parts = {years: PAPERS[name].recorded(table, v) for years, v in YEARS.items()}
    return pd.concat(parts, names=["years"]).reset_index("years")


# %% [markdown]
# ## Through the pandemic
#
# First, a close look at one series: the US sample that ships with the book. Each panel has one
# model's 90% band for next month's growth, and the dots are the outcomes. No model that sees only
# past output could foresee March 2020. Watch what each does next.

# %% alt="One-month forecast bands and outcomes for the US, from 2019 to 2022"
y = np.log(study.load("us_monthly").loc["1960":, "USA"])
entrants = PAPERS["G7"].models() | PAPERS["Euro area"].models(draws=2000, burn_in=1000)
entrants = {name: entrants[name] for name in ("AR", "MSMH", "AR-SV1")}
run = fclib.backtest(
    y, entrants, first_origin="2019-06", last_origin="2022-05", seed=seed, jobs=jobs
)
lower, upper = (
    100 * run.wide(bound).loc["USA", 1].sub(y.shift(), axis=0).dropna()
    for bound in ("lower_90", "upper_90")
)
for name, ax in display.panels(entrants, ylabel="US growth, per cent").items():
    display.band(lower[name], upper[name], ax)
    display.dots(100 * y.diff()[lower.index], ax).set_xticks([2020, 2021, 2022])

# %% [markdown] tags=["book-result"]
# A model with one variance hardly widens its band. A Markov model has a second variance to switch
# to. Stochastic volatility has as many as it needs.

# %% [markdown]
# Now all the countries, from the recordings. We take three numbers for each model, all one step
# ahead: its RMSE in 2020-21, the share of those outcomes that its 90% intervals held, and how wide
# the intervals were in 2023 beside those of 2019.


# %%
def pandemic(paper):
    years = paper.recorded("last_years", "later")
    during = years[years["year"].isin([2020, 2021])]
    squares = during.assign(mse=during["rmse"] ** 2)
    rmse = squares.pivot_table("mse", "series", "model", sort=False) ** 0.5
    width = years.pivot_table("width_90", ["year", "series"], "model")
    measures = {
        "RMSE, over the median model's": rmse.div(rmse.median(axis=1), axis=0).mean(),
        "share inside the 90% interval": during.groupby("model")["held_90"].mean(),
        "width in 2023, over 2019": (width.loc[2023] / width.loc[2019]).mean(),
    }
    return pd.DataFrame(measures).loc[rmse.columns]


behaviour = {name: pandemic(PAPERS[name]) for name in ("G7", "Euro area", "OECD")}
behaviour = pd.concat(behaviour, names=["study"])
display.table(behaviour.drop("OECD"), "One month ahead; means over countries")

# %% fold="The same for the quarterly models"
display.table(behaviour.loc["OECD"], "One quarter ahead; means over countries")

# %% [markdown]
# Every monthly model was too confident: none held 90% of the outcomes. They differ more in their
# means. The models that learn from few observations (MSC, MSIAH, AR-roll) or bend with the data
# (LSTAR) forecast worst, probably because they took the collapse for a new way of behaving. AR did
# best of the G7 models. The deepest scars are on MSC and on AR-roll with the stated prior, whose
# short samples were still full of the pandemic in 2023.
#
# ## Three centuries of UK output
#
# Each figure divides a model's loss by the benchmark's, so blue is better and red is worse. Read
# along a row to see whether a model kept its place. The verdicts come from the chapters' own
# [rules](reading-verdicts). On other years than the paper's, a claim that holds is said to *carry
# over*.


# %% alt="RMSE relative to DS, in the paper's years and later" tags=["hide-input"]
def then_and_now(losses, benchmark, cases):
    """Relative losses, as geometric means over series, for each (score, horizon) in `cases`."""
    titles = [f"{score.upper()}, h = {h}" for score, h in cases]
    axes = display.panels(titles, height=0.7 + 0.27 * losses["model"].nunique())
    for (score, h), ax in zip(cases, axes.values(), strict=True):
        rows = losses[losses["horizon"] == h]
        logs = np.log(rows.pivot_table(score, ["years", "series"], "model", sort=False))
        means = (
            logs.sub(logs.pop(benchmark), axis=0).groupby("years", sort=False).mean()
        )
        cells = np.exp(means).set_axis(["paper's\nyears", "later", "without\n2020-21"])
        display.heatmap(cells.T, ax, centre=1, limit=0.4, decimals=2)


def verdicts(name):
    rows = recordings(name, "verdicts").reset_index(drop=True)
    rows["shown"] = replication.in_words(rows) + " (" + rows["met"] + ")"
    rows = rows[rows["verdict"] != "no data"]
    rows = rows.sort_values("headline", ascending=False, kind="stable")
    rows["claim"] = rows["claim"].mask(rows["headline"], "Headline: " + rows["claim"])
    shown = rows.pivot_table("shown", "claim", "years", "first", sort=False)[
        list(YEARS)
    ]
    return replication.verdict_table(
        shown.dropna(subset="later years"), "Verdicts, and conditions met"
    )


gdp = recordings("UK", "all_models").query("series == 'gdp' and statistic == 'rmse'")
then_and_now(gdp.assign(rmse=gdp["value"]), "DS", [("rmse", 1), ("rmse", 4)])

# %% tags=["hide-input"]
verdicts("UK")

# %% [markdown]
# The figure is for GDP, which ends in 2016, and the verdicts use industry too. The paper's main
# point is intact: the fixed line of TS loses at every horizon, in both series. For GDP, though, 25
# years are too few to be sure of it. They are far too few to ask whether misses still cluster, so
# we do not. LLT's small lead at long horizons has gone, although the paper's hedged claim, that it
# adds little to DS, still holds. The errors have also been smaller than in the paper's century.
#
# ## Regimes in the G7

# %% alt="RMSE and CRPS relative to AR, in the paper's years and later" tags=["hide-input"]
MONTHLY = [("rmse", 1), ("rmse", 12), ("crps", 1)]
then_and_now(recordings("G7", "accuracy"), "AR", MONTHLY)

# %% tags=["hide-input"]
verdicts("G7")

# %% [markdown]
# AR keeps first place only thanks to the pandemic. Without it, MSMH is narrowly ahead. What lasts
# either way is that AR's intervals are among the worst. The Markov models' lead in intervals
# carries over only in part. MSMH also has the best CRPS one month ahead. The break model is the one
# to avoid: it has the largest errors a year ahead, for a crisis can leave it forecasting from a
# short and odd last segment. The regularities in the estimates carry over in part at best, and
# small orders do not.
#
# ## Seasons in the OECD

# %% alt="RMSE relative to AR, in the paper's years and later" tags=["hide-input"]
then_and_now(recordings("OECD", "accuracy"), "AR", [("rmse", h) for h in (1, 4, 12)])

# %% tags=["hide-input"]
verdicts("OECD")

# %% [markdown]
# SARIMA is again the best single model one quarter ahead, but AR and SUR no longer follow it. Nor
# is it last at long horizons. Seasons that shift (TV-AR) still pay there, and PAR, which failed in
# our replication, now does well, as the paper said. So each half of the headline carries over in
# part. The steadiest finding is the plainest: the mean of the eight is at or near the top at every
# horizon.
#
# ## Volatility in the euro area

# %% alt="RMSE and CRPS relative to AR-rec with the stated prior" tags=["hide-input"]
then_and_now(recordings("Euro area", "accuracy"), "AR-rec, stated", MONTHLY)

# %% tags=["hide-input"]
verdicts("Euro area")

# %% fold="Fits that went wrong in the later years"
problems = {name: paper.recorded("problems", "later") for name, paper in PAPERS.items()}
problems = pd.concat(problems, names=["study"]).set_index("model", append=True)
display.table(problems.droplevel(1).iloc[:, :4])

# %% tags=["remove-cell"]
later = pd.concat({n: recordings(n, "verdicts") for n in PAPERS}, names=["study"])
later = later[later["years"] != "paper's years"].reset_index("study")
columns = ["study", "claim", "years", "verdict", "met", "kind"]
study.keep("verdicts", later[[*columns, "support", "holds_share"]])
study.keep("problems", problems.droplevel(1).reset_index())
study.keep("pandemic", behaviour.reset_index())
study.keep_slice(run)

# %% [markdown]
# These are under seven years, two of them the pandemic. Stochastic volatility still improves most
# densities, and by more than in the paper's years once the benchmark has its stated prior. (The
# verdicts marked [calibrated](reading-calibrated) use the prior that we matched to the print, and
# the figure uses the stated one.) It now improves the point forecasts a little too, one month
# ahead. LSTAR is no longer like AR. We suspect its transition, which is almost flat over ordinary
# growth rates but not over those of 2020.
#
# ## Exercises
#
# ```{exercise}
# :label: later-share
# Forecast the US with AR from 2001 on. What share of its squared one-month errors comes from the
# five worst months? And of its absolute errors?
# ```
#
# ```{solution-start} later-share
# :class: dropdown
# ```

# %%
ar = fclib.backtest(y, {"AR": entrants["AR"]}, first_origin=2000, seed=seed)
e = ar.table["error"].abs()
for name, loss in {"squared": e**2, "absolute": e}.items():
    print(
        f"{name}: {loss.nlargest(5).sum() / loss.sum():.0%}, from 5 months of {len(e)}"
    )

# %% [markdown]
# With the pandemic in the sample, a ranking by RMSE is largely a ranking of a few months.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: later-scar
# Fit an AR(1) to the months up to 2019, and again up to 2022. What did the pandemic do to its
# estimates?
# ```
#
# ```{solution-start} later-scar
# :class: dropdown
# ```

# %%
fits = {end: fclib.models.AR(1).fit(100 * y[:end]).params for end in ("2019", "2022")}
display.table(pd.DataFrame(fits), "US: estimates, by the end of the sample", decimals=3)

# %% [markdown]
# Least squares weighs a month by the square of its size, so three years can move estimates that
# rest on sixty. A volatility model gives those months a small weight, and its coefficients hardly
# move.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: later-window
# Did dropping the *forecasts* of 2020 and 2021 remove the pandemic? Compare the width of AR's
# 90% intervals in the first exercise, and their coverage, before 2020 and from 2022.
# ```
#
# ```{solution-start} later-window
# :class: dropdown
# ```

# %%
rows = ar.without(2020, 2021).table
rows["width"] = 100 * (rows["upper_90"] - rows["lower_90"])
rows["inside"] = 100 * rows["actual"].between(rows["lower_90"], rows["upper_90"])
era = np.where(rows["target"].dt.year > 2021, "from 2022", "before 2020")
display.table(rows.groupby(era)[["width", "inside"]].mean(), "Means, in per cent")

# %% [markdown]
# Not wholly. The later fits have seen the pandemic, and their intervals are a little wider. Only a
# little, because AR resamples its residuals, and a few huge ones among some 750 barely shift the 5%
# and 95% points. A model with a short sample is scarred far more, as the table of widths showed.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: later-power
# One model is truly 5% better than another in RMSE, and their errors correlate 0.9. How often does
# it lose over 25 years of annual forecasts? And over 300 months?
# ```
#
# ```{solution-start} later-power
# :class: dropdown
# ```

# %%
rng = np.random.default_rng(seed)
for n in (25, 300):
    a, noise = rng.standard_normal((2, 5000, n))
    b = (0.9 * a + np.sqrt(1 - 0.9**2) * noise) / 0.95
    print(
        f"{n} forecasts: it loses {np.mean((a**2).sum(1) > (b**2).sum(1)):.0%} of the time"
    )

# %% [markdown]
# On a short run of later years, a true claim can fail by luck. A second verdict is evidence, and
# not proof.
#
# ```{solution-end}
# ```
