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
first = {
    name: replication.Study(key).recorded("verdicts") for name, key in PAPERS.items()
}
first = pd.concat(first, names=["study"]).set_index("claim", append=True).droplevel(1)
later = replication.Study("later_years").recorded("verdicts")
later = later.pivot(index=["study", "claim"], columns="years", values="verdict")
card = first[["verdict"]].join(later)
card.columns = ["replicates", "lasted", "without 2020-21"]
card.index.names = ["study", None]
# Tunisia's own sample is lost, so its chapter is a test on later years, which end in 2019.
tunisia = card.index.get_level_values("study") == "Tunisia"
card.loc[tunisia] = [["no data", v, v] for v in card.loc[tunisia, "replicates"]]

tested = card[card["replicates"] != "no data"]
held = tested[tested["replicates"] == "holds"]
display.text(
    "**Seldom for a single number, and often for the risks around it.** A year ahead, the "
    "papers' monthly models lose on points to the simple Theta method. A model that lets the "
    "variance change gives better distributions, and a plain one (GARCH-t) is enough. "
    f"Of the {len(tested)} claims that we can test on the papers' own years, {len(held)} hold in "
    f"full, and {(held['lasted'] == 'holds').sum()} of those still hold on later years."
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
# **Start here.** New to forecasting? Take the [six short lessons](course/backtests.ipynb). For a
# first replication, read [the UK study](uk_historical.ipynb). To know what to use, go to
# [the contest](beyond/contest.ipynb), or race the models on [your own data](your_own_data.ipynb).
# There is a page [for instructors](instructors.md), and one on
# [running the book](manual/running.md).
#
# ## The scorecard
#
# Every claim is a rule, written before its result was seen, and code gives the verdict. A claim
# *holds* if all the rule's conditions are met, and *partly* if at least half are. The first column
# is for the paper's own years, and the others for [the years since](beyond/later_years.ipynb).
#
# ### [Three centuries of UK output](uk_historical.ipynb)
#
# {cite:t}`clements2001` ask whether shocks to the trend last (as in the models DS and LLT) or fade
# (TS). Their errors for GDP come back almost to the decimal.

# %% tags=["remove-input"]
replication.verdict_table(card.loc["UK"])

# %% [markdown]
# ### [Regimes in the G7](g7_monthly.ipynb)
#
# {cite:t}`siliverstovs2003` set breaks (MSC), thresholds (SETAR) and hidden Markov regimes (MSMH,
# MSIAH) against a plain autoregression (AR). AR wins on point forecasts, and loses on intervals.

# %% tags=["remove-input"]
replication.verdict_table(card.loc["G7"])

# %% [markdown]
# ### [Seasons that change](oecd_seasonal.ipynb)
#
# {cite:t}`franses2001` race eight seasonal models in the OECD. Simple ones win a quarter ahead. The
# long-run success of their periodic model (PAR) does not come back.

# %% tags=["remove-input"]
replication.verdict_table(card.loc["OECD"])

# %% [markdown]
# ### [Many parameters, few quarters](tunisia_quarterly.ipynb)
#
# {cite:t}`boubaker2011` takes those models to Tunisia. Her sample is not to be had. On a later one,
# which ends in 2019, the richest models again forecast worst.

# %% tags=["remove-input"]
replication.verdict_table(card.loc["Tunisia"])

# %% [markdown]
# ### [Changing volatility in the euro area](emu_bayesian.ipynb)
#
# {cite:t}`haider2019` finds that stochastic volatility improves density forecasts. It does, but
# much of the printed gain is owed to the benchmark's prior.

# %% tags=["remove-input"]
replication.verdict_table(card.loc["Euro area"])

# %% [markdown]
# We follow each paper's design. Where we had to depart from it, or could not get its data, the
# chapter says so. Every chapter is a notebook that you can run and change, with exercises and
# solutions. You need regression and a little Python.
