# %% [markdown]
# # Forecasting industrial production
#
# Can a cleverer model forecast output better than a simple one? This book reruns five published
# studies of that question, from the data to the last table, and then on the years since.

# %% tags=["remove-input"]
import matplotlib.pyplot as plt
import pandas as pd

from fclib import display, replication

display.use_style()
PAPERS = {
    "UK": "uk_historical",
    "G7": "g7_monthly",
    "OECD": "oecd_seasonal",
    "Tunisia": "tunisia_quarterly",
    "Euro area": "emu_bayesian",
}


def scorecard(key):
    """The paper's own claims, in plain words, with their verdicts then and since."""
    study = replication.Study(key)
    then = study.recorded("verdicts").set_index("claim").query("kind != 'extension'")
    card = then[["verdict", "kind", "support"]].copy()
    later = {"later years": "later", "without 2020-21": "later_no_pandemic"}
    for label, variant in later.items() if key != "tunisia_quarterly" else ():
        since = study.recorded("verdicts", variant).set_index("claim")
        card[label] = replication.calls(since).mask(since["verdict"] == "no data")
    plain = study.recorded("claims").set_index("claim")["plain"]
    return card.rename(plain).rename_axis(None)


def show(name):
    return replication.verdict_table(cards[name]).hide(["kind"], axis="columns")


cards = {name: scorecard(key) for name, key in PAPERS.items()}
tested = pd.concat(cards).query("kind == 'replication' and verdict != 'no data'")
called = replication.calls(tested)
close = tested.loc[called == "too close to call", "verdict"]
display.text(
    "**Seldom for a single number, and often for the risks around it.** A year ahead, the "
    "papers' monthly models are less accurate than a simple method that follows the recent "
    "level and half the trend (Theta). A model that lets the variance change describes the "
    "risks better, and a plain one (GARCH-t) is enough.\n\n"
    f"We can test {len(tested)} of the papers' claims on their own series and years. Of those, "
    f"{(called == 'holds').sum()} hold, {(called == 'partly').sum()} partly, and "
    f"{(called == 'does not hold').sum()} do not. The other {len(close)} are too close to call: "
    f"{(close == 'holds').sum()} of them come out as in the paper, but other countries or years "
    "could easily have given another answer."
)

# %% alt="Each idea's gain over a random walk with drift" tags=["remove-input"]
contest = replication.Study("contest")
scores = {
    "the G7, 2001-2026": contest.recorded("league"),
    "18 other countries, 2014-2026": contest.recorded("others").melt(
        ["years", "score", "horizon"], var_name="model"
    ),
}
IDEAS = {
    "AR": "autoregression",
    "SETAR": "thresholds (G7 only)",
    "MSMH": "Markov regimes (G7 only)",
    "AR-SV1": "stochastic volatility (G7 only)",
    "GARCH-t": "GARCH-t",
    "No change": "no change",
    "Theta": "Theta",
    "Pair": "no change + GARCH-t",
}
QUESTIONS = {
    "Points, a year ahead (RMSE)": ("RMSE", 12),
    "Risks, 3 months ahead (CRPS)": ("CRPS", 3),
}
axes = display.panels(
    QUESTIONS,
    height=3.3,
    xlabel="gain over a random walk with drift, per cent, leaving out 2020-21",
)
for (score, horizon), ax in zip(QUESTIONS.values(), axes.values(), strict=True):
    for (group, rows), shift in zip(scores.items(), (-0.2, 0.2), strict=True):
        ratios = rows.set_index(["years", "score", "horizon", "model"])["value"]
        ratios = ratios.sort_index().loc["without the pandemic", score, horizon]
        places = [row + shift for row in range(len(IDEAS))]
        ax.barh(places, 100 * (1 - ratios.reindex(IDEAS)), 0.38, label=group)
    ax.axvline(0, color="grey", linewidth=0.8)
    ax.set_yticks(range(len(IDEAS)), IDEAS.values())
    ax.set_ylim(len(IDEAS) - 0.5, -0.5)
    ax.grid(axis="y", visible=False)
_ = plt.figlegend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=2)

# %% [markdown]
# **Start here.** New to forecasting? Take the [course of twelve lessons](course/series.ipynb). For
# a first replication, read [the UK study](uk_historical.ipynb). To know what to use, go to
# [the contest](beyond/contest.ipynb), or race the models on [your own data](your_own_data.ipynb).
# Another chapter asks what changes with [only the data of the day](beyond/real_time.ipynb). There
# is a page [for instructors](instructors.md), and one on [running the book](manual/running.md).
#
# ## The scorecard
#
# Code gives each verdict, by a [rule](reading-verdicts). Some rules were written before their
# results were seen and some after, and each chapter marks which.
#
# The *support* is how often the verdict stays the same when we draw the countries, or the years,
# afresh from those that we have. Under 75%, it is *too close to call*, and the way that it leans is
# in brackets. On a series that stands in for one that we lack, and on
# [the years since](beyond/later_years.ipynb), a claim cannot fail to replicate. It can only *carry
# over*, or not.
#
# ### [Three centuries of UK output](uk_historical.ipynb)
#
# {cite:t}`clements2001` ask whether a shock moves output for good, or fades. Their errors for GDP
# come back almost to the decimal. **What we add:** their ranking of the models is less sure than it
# looks. Drawn afresh, a century of forecasts overturns part of it about one time in three.

# %% tags=["remove-input"]
show("UK")

# %% [markdown]
# ### [Regimes in the G7](g7_monthly.ipynb)
#
# {cite:t}`siliverstovs2003` set models with breaks, thresholds and hidden regimes against a plain
# linear one. **What we add:** revisions to the data move the results by more than the models
# differ. In the US, the model with breaks has squared errors 17% above the linear model's on the
# figures of 2002, and 1% below on those of 2003. The close verdicts on the intervals and tails of
# hidden regimes are down to a fault in our UK data. Without it, both hold.

# %% tags=["remove-input"]
show("G7")

# %% [markdown]
# ### [Seasons that change](oecd_seasonal.ipynb)
#
# {cite:t}`franses2001` race eight models of the seasons. **What we add:** their long-run winner,
# which gives each quarter its own dynamics, is first or nearly last according to one choice:
# whether shocks are taken to last for ever. The paper does not report how that choice came out.

# %% tags=["remove-input"]
show("OECD")

# %% [markdown]
# ### [Many parameters, few quarters](tunisia_quarterly.ipynb)
#
# {cite:t}`boubaker2011` takes those models to Tunisia. Her sample is not to be had, so ours is a
# later one. **What we add:** the table behind her claim about intervals cannot be right, for its
# wide intervals hold fewer outcomes than its narrow ones.

# %% tags=["remove-input"]
show("Tunisia")

# %% [markdown]
# ### [Changing volatility in the euro area](emu_bayesian.ipynb)
#
# {cite:t}`haider2019` finds that letting the variance change describes the risks better. On average
# it does. **What we add:** about two thirds of the printed gain comes from a benchmark that is more
# cautious than the paper says, as if one of its settings had slipped by a decimal place. The one
# claim that fails below holds when we estimate that model as his code does.

# %% tags=["remove-input"]
show("Euro area")

# %% [markdown]
# We follow each paper's design. Where we had to depart from it, or could not get its data, the
# chapter says so. Every chapter is a notebook that you can run and change, with exercises and
# solutions. You need regression and a little Python.
