# %% [markdown]
# # Did the findings last?
#
# A replication asks whether a result was right. A forecaster wants to know whether it *stayed*
# right. Each paper's sample has since been followed by years that its authors could not see, with a
# financial crisis and a pandemic in them. Here we run their models on those years, unchanged, and
# give every claim a second verdict.
#
# **In brief.** The broad findings lasted, and many of the fine ones did not. Shocks to the trend
# still last. The mean of several forecasts is still hard to beat. Letting the variance change still
# improves most densities. But which model comes first, or last, is fragile, and can turn on whether
# two years of pandemic are counted.

# %% tags=["parameters"]
profile = "quick"  # "paper" runs each study's countries, paths and iterations
seed = 2026
jobs = -1  # worker processes; -1 is one for each core

# %% tags=["hide-input"]
import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, replication

display.use_style()
warnings.filterwarnings("ignore", r"\d+ of \d+ fits failed")  # a table counts them
study = replication.Study("later_years", profile, seed=seed)
uk, g7, oecd, emu = map(
    replication.Study, ["uk_historical", "g7_monthly", "oecd_seasonal", "emu_bayesian"]
)
full = profile == "paper"
if study.has("oecd_monthly_2026", "imf_unadjusted_monthly", "uk_annual"):
    monthly, gdp = (
        study.load("oecd_monthly_2026"),
        study.load("uk_annual")["gdp"]["1830":],
    )
    industry, example = monthly["GBR"], "DEU"
    quarterly = (
        study.load("imf_unadjusted_monthly")["1960":].resample("Q").sum(min_count=3) / 3
    )
    scope = "each study's countries" if full else "Germany, and the UK's annual series"
else:
    monthly, gdp = study.load("us_monthly"), study.load("uk_gdp")["gdp"]
    industry, example = monthly["USA"], "USA"
    quarterly, full = study.load("us_unadjusted_quarterly"), False
    scope = (
        "US industry, and UK GDP. GDP and the unadjusted series end in 1991, so their last "
        "years stand in for later ones"
    )


def countries(paper):
    return paper.recorded("accuracy")["series"].unique() if full else [example]


study.notice(
    f"{scope}."
    + ("" if full else " It has fewer origins, draws, starts and seasonal lags.")
)

# %% [markdown]
# ## The design
#
# All of this was fixed before any result was seen.
#
# | Study | Its sample ends | We forecast |
# |---|---|---|
# | [UK](../uk_historical.ipynb) | 1991 | GDP to 2016, and annual means of industry to 2025 |
# | [G7](../g7_monthly.ipynb) | 2000 | Months, to spring 2026 |
# | [OECD](../oecd_seasonal.ipynb) | 1998 | Unadjusted quarters, to 2023 |
# | [Euro area](../emu_bayesian.ipynb) | June 2019 | Months, to spring 2026 |
#
# The [Tunisian chapter](../tunisia_quarterly.ipynb) is a test on later years already.
#
# **The models** are read from each study's recorded run, so they cannot differ from it. Samples
# start where the paper's did, and expand. **The rules** for the verdicts are the chapters' own.
#
# **The data** are treated as in each paper for its own years, and left as published after them. So
# no later outlier is smoothed away, and nothing looks ahead. The monthly series are the vintage of
# 2026 throughout. In it Portugal jumps by 16% in January 2005, which looks like a fault in linking,
# and we take that month's growth to be the average.

# %% tags=["hide-input"]
annual = 100 * np.log(industry.resample("Y").sum(min_count=12) / 12)

levels = monthly.loc["1960":, countries(g7)]
adjusted = levels[:"2000"].apply(fclib.data.interpolate_outliers)
y_g7 = 100 * np.log(pd.concat([adjusted, levels["2001":]]))

y_oecd = 100 * np.log(fclib.data.interpolate_strikes(quarterly[countries(oecd)]))

levels = monthly.loc["1969-12":, countries(emu)]
growth = np.log(levels).diff()
if "PRT" in growth:
    growth.loc["2005-01", "PRT"] = np.nan
y_emu = (growth - growth[:"2019-06"].mean()).fillna(0).cumsum().where(levels.notna())

# %%
backtest = partial(fclib.backtest, seed=seed, jobs=jobs)
uk_gdp = backtest(
    100 * np.log(gdp),
    uk.models(fixed_slope=True),
    first_origin=gdp.index[-26],
    horizon=4,
)
uk_industry = backtest(
    annual.rename("industry"), uk.models(), first_origin=1991, horizon=4
)

# %%
paths = 100_000 if full else 2_000
g7_run = backtest(
    y_g7,
    g7.models() if full else g7.models(starts=2),
    first_origin=2000 if full else 2013,
    horizon=12,
    paths=paths,
)

# %%
seasonal = oecd.models() if full else oecd.models(max_lags=4)
oecd_run = backtest(
    y_oecd,
    seasonal | {"Mean": fclib.models.Pool(seasonal)},
    first_origin=1998 if full else y_oecd.index[-49],
    horizon=12,
    paths=10_000 if full else 1_000,
)

# %%
bayesian = emu.models() if full else emu.models(draws=500, burn_in=200)
TEN = [name for name in bayesian if "," not in name]  # the paper's own
emu_run = backtest(
    y_emu,
    {name: bayesian[name] for name in [*TEN, "AR-rec, stated", "AR-roll, stated"]},
    first_origin="2018-07",
    horizon=12,
    paths=bayesian["AR-rec"].draws,
)

# %% tags=["hide-input"]
study.keep_slice(uk_gdp, uk_industry, g7_run, oecd_run, emu_run)
emu_rows = emu_run.table.query("horizon in (1, 3, 6, 12) and target >= '2019-07'")
runs = {
    "UK": fclib.Backtest(
        pd.concat([uk_gdp.table, uk_industry.table]),
        pd.concat([uk_gdp.fits, uk_industry.fits]),
    ),
    "G7": g7_run,
    "OECD": oecd_run,
    "Euro area": replace(emu_run, table=emu_rows),
}
problems = pd.concat(
    {name: run.problems for name, run in runs.items()}, names=["study"]
)
problems = problems[["fits", "failed", "not_converged", "explosive_paths"]]
display.table(
    problems.groupby("study", sort=False).sum(), "Fits, and any that went wrong"
)

# %% [markdown]
# ### With the pandemic, and without
#
# In the spring of 2020 output fell faster than in any recession in these samples. A few such errors
# can outweigh decades. So we judge everything twice: on all the later years, and without any
# forecast that spans a part of 2020 or 2021.


# %%
def without_pandemic(run):
    table = run.table
    clear = (table["target"].dt.year < 2020) | ((table["origin"] + 1).dt.year > 2021)
    return fclib.Backtest(table[clear], run.fits[run.fits["origin"].dt.year < 2020])


YEARS = {"later years": lambda run: run, "without the pandemic": without_pandemic}

# %% [markdown]
# The forecasts from 2022 on still come from models that were *fitted* through the pandemic, as a
# real forecaster's were. Claims about the estimates themselves stop at 2019.
#
# ## Through the pandemic
#
# Each panel has one model's forecasts of next month's growth, with their 90% band. The dots are the
# outcomes. No model that sees only past output could foresee March 2020. Watch what each does next.


# %% alt="One-month forecasts and outcomes from 2019 to 2022, for the G7 models" tags=["hide-input"]
def through(run, y, names, per_cent=1):
    """One-step forecasts of growth, from 2019 to 2022."""
    colours = display.palette(run.table["model"].unique())
    rows = run.table.query(
        "series == @example and horizon == 1 and '2019-07' <= target <= '2022-06'"
    )
    for name, ax in display.panels(
        names, ylabel=f"{example}: growth, per cent"
    ).items():
        own = rows[rows["model"] == name].set_index("target")
        start = y[example][own["origin"]].to_numpy()
        shown = per_cent * own[["actual", "mean", "lower_90", "upper_90"]].sub(
            start, axis=0
        )
        display.band(shown["lower_90"], shown["upper_90"], ax, colour=colours[name])
        display.dots(shown["actual"], ax)
        ax.set(xticks=[2020, 2021, 2022], ylim=(-30, 30))


through(g7_run, y_g7, ["AR", "MSC", "SETAR", "MSIAH", "MSMH"])

# %% alt="The same for three of the Bayesian models" tags=["hide-input"]
through(emu_run, y_emu, ["AR-roll", "AR-SV1", "LSTAR"], per_cent=100)

# %% [markdown]
# A model with one variance widens its band late or little, and is slow to narrow it again. A Markov
# model has a second variance to switch to. Stochastic volatility has as many as it needs.
#
# We keep three numbers for each model, all one step ahead: its RMSE in 2020-21, the share of those
# outcomes that its 90% intervals held, and how wide the intervals were in 2023 beside those of
# 2019.


# %% tags=["hide-input"]
def pandemic(run):
    def during(values, *years):
        rows = values.xs(1, level="horizon")
        return rows[rows.index.get_level_values("target").year.isin(years)]

    width = run.wide("upper_90") - run.wide("lower_90")
    before, after = (
        during(width, year).groupby("series").mean() for year in (2019, 2023)
    )
    rmse = (during(run.wide("error"), 2020, 2021) ** 2).groupby("series").mean() ** 0.5
    return pd.DataFrame(
        {
            "RMSE, over the median model's": rmse.div(
                rmse.median(axis=1), axis=0
            ).mean(),
            "share inside the 90% interval": during(run.hits(0.9), 2020, 2021).mean(),
            "width in 2023, over 2019": (after / before).mean(),
        }
    )


behaviour = pd.concat(
    {name: pandemic(run) for name, run in runs.items()}, names=["study"]
)
study.keep("pandemic", behaviour.reset_index())

# %% [markdown]
# ## The rules
#
# A claim *holds* if all its conditions are met, and *partly* if at least half are. Each function
# below yields a study's claims, with the conditions that its chapter sets.


# %% tags=["hide-input"]
def mean_loss(losses):
    return losses.groupby(["series", "horizon"]).mean()


def uk_claims(run):
    errors, main = run.wide("error"), ["DS", "TS", "LLT"]
    rmse, bias = mean_loss(errors**2) ** 0.5, mean_loss(errors).loc["industry"].abs()
    devices, parents = ["DD", "DS-L", "TS-IC"], ["DS", "DS", "TS"]
    ratio = (rmse["LLT"] / rmse["DS"]).unstack()
    early = uk.recorded(1).query("period == '1759-1850' and statistic == 'rmse'")
    early = early.pivot_table("value", "horizon", "model")[main]
    eras = uk.recorded("gdp_eras").set_index("era").drop("later")

    def cluster(series):
        return [
            evaluation.christoffersen(hits, c).independence.rejects(0.1)
            for c in (0.5, 0.75)
            for _, hits in run.hits(c).loc[series, 1][main].items()
        ]

    yield "Stochastic trends beat TS", rmse[["DS", "LLT"]].lt(rmse["TS"], axis=0)
    yield (
        "LLT adds little to DS, except at 3-4 years",
        ratio[[1, 2]] > 0.95,
        ratio[[3, 4]] < 1,
    )
    yield "The robust devices cut bias", bias[devices] < bias[parents].to_numpy()
    yield "The robust devices raise RMSE", rmse[devices] > rmse[parents].to_numpy()
    yield "The post-war years were easier: industry", rmse.loc["industry", main] < early
    yield (
        "The post-war years were easier: GDP since 1759",
        eras > rmse.loc["gdp", 1][main],
    )
    yield "Misses cluster: industry, 1759-1988", cluster("industry")
    yield "Misses cluster: GDP since 1759", cluster("gdp")


def rejections(values, test):
    """Apply `test(cases, model, horizon)` to each country and horizon; a column per model."""
    cases = values.groupby(["series", "horizon"])
    rows = {key: {m: int(test(v, m, key[1])) for m in values} for key, v in cases}
    return pd.DataFrame(rows).T.rename_axis(["series", "horizon"])


def by_band(values):
    return values.groupby(values.index.get_level_values("horizon") > 6).sum()


def g7_point_claims(run):
    def pairwise(e, m, h):
        return sum(
            evaluation.encompassing(e[m], e[b], h).rejects() for b in e if b != m
        )

    def jointly(e, m, h):
        return evaluation.multiple_encompassing(e[m], e.drop(columns=m), h).rejects()

    errors = run.wide("error")
    ranks = by_band(evaluation.ranks(mean_loss(errors**2)))
    counts = pd.concat(
        by_band(rejections(errors, test)) for test in (pairwise, jointly)
    )
    yield "AR ranks best on MSFE", ranks.idxmin(axis=1) == "AR"
    yield (
        "MSMH is second at 1-6 months, and SETAR at 7-12",
        ranks.drop(columns="AR").idxmin(axis=1) == ["MSMH", "SETAR"],
    )
    yield (
        "AR is least often rejected as encompassing",
        counts["AR"] == counts.min(axis=1),
    )


def g7_density_claims(run):
    def count(values, test):
        def in_subgroups(v, m, h):
            groups = evaluation.subgroups(v[m], h)
            return evaluation.bonferroni(test(g, h) for g in groups).rejects()

        return rejections(values, in_subgroups).sum()

    def wallis(c, kind):
        return count(
            run.hits(c), lambda g, h: evaluation.wallis(g, c, exact=h > 1)[kind]
        )

    markov, others, pits = ["MSIAH", "MSMH"], ["AR", "MSC", "SETAR"], run.wide("pit")
    misses = pd.DataFrame(
        [sum(wallis(c, k) for c in (0.5, 0.75, 0.9)) for k in range(3)]
    )
    normal = count(
        pits, lambda g, _: evaluation.doornik_hansen(evaluation.normal_scores(g, paths))
    )
    uniform = count(pits, lambda g, _: evaluation.kolmogorov_smirnov(g))
    yield (
        "The Markov models have the best intervals",
        misses[markov].le(misses[others].min(axis=1) + 1, axis=0),
    )
    yield (
        "The Markov models do best on Doornik-Hansen",
        normal[markov] < normal[others].min(),
    )
    yield "Kolmogorov-Smirnov favours MSC", uniform.idxmin() == "MSC"
    yield (
        "MSC has the most outcomes beyond all paths",
        pits.isin([0, 1]).sum().idxmax() == "MSC",
    )


def g7_claims(run):
    yield from g7_point_claims(run)
    yield from g7_density_claims(run)
    lags = run.fits.groupby("model")["lags"]
    fits = run.fits.groupby(["model", "series"])
    breaks = fits["breaks"].last()["MSC"]
    stay = fits[["stay_low", "stay_high"]].median().loc[["MSIAH", "MSMH"]]
    setar = fits[["span", "threshold"]].median().loc["SETAR"]
    yield (
        "Orders are usually 1 or 2, and never above 4",
        lags.agg(lambda p: p.between(1, 2).mean()) > 0.5,
        lags.max() <= 4,
    )
    yield (
        "There is one break, or two in Japan and the US",
        breaks == np.where(breaks.index.isin(["JPN", "USA"]), 2, 1),
    )
    yield (
        "Staying probabilities are above 0.95, and 0.8 to 0.9",
        stay["stay_high"] > 0.95,
        stay["stay_low"].between(0.8, 0.9),
    )
    yield (
        "SETAR's span is 3 to 6 months, and its threshold near zero",
        setar["span"].between(3, 6),
        setar["threshold"].abs() < 1,
    )


def oecd_claims(run):
    errors, eight = run.wide("error"), list(seasonal)
    rmse = mean_loss(errors[eight] ** 2).loc[:, [1, 4, 8, 12], :] ** 0.5
    places = evaluation.ranks(rmse).groupby("horizon").mean().rank(axis=1)
    ratios = np.exp(
        np.log(rmse.div(rmse.mean(axis=1), axis=0)).groupby("horizon").mean()
    )
    one_step = errors.xs(1, level="horizon").loc[countries(g7)].reset_index()
    one_step["quarter"] = one_step.pop("target").dt.quarter
    by_quarter = one_step.groupby(["series", "quarter"]).agg(evaluation.rmse)
    to_mean = by_quarter[eight].div(by_quarter["Mean"], axis=0)
    yield (
        "Simple linear models win at one quarter, SARIMA first",
        places.loc[1, ["AR", "SUR", "SARIMA"]] <= 3,
        places.loc[1, "SARIMA"] == 1,
    )
    yield "SARIMA is last at 8-12 quarters", places.loc[[8, 12], "SARIMA"] == 8
    yield (
        "PAR, TV-AR and TV-STAR win at 8-12 quarters",
        places.loc[[8, 12], ["PAR", "TV-AR", "TV-STAR"]] <= 3,
    )
    yield "STAR and SUR-STAR are below average", ratios[["STAR", "SUR-STAR"]] >= 0.995
    yield "The mean is hard to beat", to_mean.stack().groupby("series").median() > 1
    yield (
        "Ranks vary by quarter",
        to_mean.idxmin(axis=1).groupby("series").nunique() > 1,
    )


def emu_claims(run):
    sv = [name for name in TEN if "SV" in name]
    mae = mean_loss(run.wide("error").abs())
    crps, logs = mean_loss(run.wide("crps")), mean_loss(run.wide("log_score"))
    mae_ratio, crps_ratio = (s[TEN[1:]].div(s["AR-rec"], axis=0) for s in (mae, crps))

    def gains(benchmark):
        lower = [s[sv].mean(axis=1) < s[benchmark] for s in (crps, logs)]
        return lower[0], lower[1].xs(1, level="horizon")

    def alike(ratio):
        return (ratio["LSTAR"].groupby("series").mean() - 1).abs() < 0.03

    yield (
        "AR-rec is hard to beat on points",
        mae_ratio.groupby("horizon").mean().min(axis=1) > 0.97,
    )
    yield "Volatility improves densities in every country", *gains("AR-rec")
    yield "... and against the stated prior", *gains("AR-rec, stated")
    yield "AR-roll's densities are poor", crps_ratio["AR-roll"] > 1.05
    yield (
        "... and under the stated prior",
        crps["AR-roll, stated"] > 1.05 * crps["AR-rec, stated"],
    )
    yield "LSTAR is much like AR", alike(mae_ratio), alike(crps_ratio)
    yield (
        "The pool rarely beats the best model",
        [
            (s[TEN[1:]].idxmin(axis=1) == "Pool").mean() < 0.25
            for s in (mae, logs, crps)
        ],
    )


# %%
RULES = {"UK": uk_claims, "G7": g7_claims, "OECD": oecd_claims, "Euro area": emu_claims}
verdicts = pd.DataFrame(
    {"study": name, "claim": claim, "years": years} | replication.judge(*met)
    for name, rules in RULES.items()
    for years, select in YEARS.items()
    for claim, *met in rules(select(runs[name]))
)

# %% fold="The verdicts of this run"
replication.verdict_table(
    verdicts.pivot_table("verdict", ["study", "claim"], "years", "first", sort=False)
)

# %% tags=["remove-cell"]
accuracy = {
    (name, years): select(run).accuracy().query("horizon in (1, 3, 4, 6, 8, 12)")
    for name, run in runs.items()
    for years, select in YEARS.items()
}
study.keep("accuracy", pd.concat(accuracy, names=["study", "years"]).reset_index())
study.keep("verdicts", verdicts)
study.keep("problems", problems.reset_index())

# %% [markdown]
# ## What we found
#
# From here on the numbers are the recorded ones: each study's countries, paths and iterations.
#
# ### The pandemic

# %% tags=["hide-input"]
recorded = study.recorded("pandemic").set_index(["study", "model"])
display.table(
    recorded.loc[["G7", "Euro area"]], "One month ahead; means over countries"
)

# %% fold="The same for the annual and the quarterly models"
display.table(recorded.loc[["UK", "OECD"]], "One step ahead; means over series")

# %% [markdown]
# Every monthly model was too confident: none held 90% of the outcomes. They differ more in their
# means. The models that learn from few observations (MSC, MSIAH, AR-roll) or bend with the data
# (LSTAR) forecast worst, probably because they took the collapse for a new way of behaving. AR did
# best of the G7 models. The deepest scars are on MSC and on AR-roll with the stated prior, whose
# short samples were still full of the pandemic in 2023.
#
# ### Three centuries of UK output
#
# Each figure divides a model's loss by the benchmark's, so blue is better and red is worse. Read
# along a row to see whether a model kept its place.


# %% alt="RMSE relative to DS, in the paper's years and later" tags=["hide-input"]
def then_and_now(name, then, benchmark, cases):
    """Relative losses, as geometric means over series, for each (score, horizon) in `cases`."""
    now = study.recorded("accuracy").query("study == @name")
    both = pd.concat(
        [then.assign(years="then"), now[now["series"].isin(then["series"])]]
    )
    names = now["model"].unique()
    axes = display.panels(
        [f"{score.upper()}, h = {h}" for score, h in cases],
        height=0.7 + 0.27 * len(names),
    )
    for (score, h), ax in zip(cases, axes.values(), strict=True):
        losses = both[both["horizon"] == h].pivot_table(
            score, ["years", "series"], "model"
        )
        ratios = (
            np.log(losses[names].div(losses[benchmark], axis=0)).groupby("years").mean()
        )
        cells = np.exp(ratios).loc[["then", *YEARS]].T.drop(benchmark)
        cells.columns = ["paper's\nyears", "later", "without\n2020-21"]
        display.heatmap(cells, ax, centre=1, limit=0.4, decimals=2)


def second_verdicts(name, paper):
    later = study.recorded("verdicts").query("study == @name")
    later["shown"] = later["verdict"] + " (" + later["met"] + ")"
    first = (
        paper.recorded("verdicts").set_index("claim")["verdict"].rename("paper's years")
    )
    second = later.pivot(index="claim", columns="years", values="shown")
    return replication.verdict_table(
        first.to_frame().join(second), "Verdicts, and conditions met"
    )


then = uk.recorded("all_models").query("series == 'gdp' and statistic == 'rmse'")
then_and_now("UK", then.assign(rmse=then["value"]), "DS", [("rmse", 1), ("rmse", 4)])

# %% tags=["hide-input"]
second_verdicts("UK", uk)

# %% [markdown]
# The figure is for GDP, which ends in 2016, and the verdicts use industry too. The paper's main
# point is intact: the fixed line of TS loses at every horizon, in both series. LLT's small lead at
# long horizons has gone. That misses no longer cluster says little, for these are only 25 and 34
# years.
#
# ### Regimes in the G7

# %% alt="RMSE and CRPS relative to AR, in the paper's years and later" tags=["hide-input"]
MONTHLY = [("rmse", 1), ("rmse", 12), ("crps", 1)]
then_and_now("G7", g7.recorded("accuracy"), "AR", MONTHLY)

# %% tags=["hide-input"]
second_verdicts("G7", g7)

# %% [markdown]
# AR keeps first place only thanks to the pandemic. Without it, MSMH is narrowly ahead, and AR loses
# its claim to encompass the others. MSMH also has the best CRPS one month ahead. The break model is
# the one to avoid: it has the largest errors a year ahead, for a crisis can leave it forecasting
# from a short and odd last segment. The in-sample regularities, such as small orders, did not last.
#
# ### Seasons in the OECD

# %% alt="RMSE relative to AR, in the paper's years and later" tags=["hide-input"]
then_and_now("OECD", oecd.recorded("accuracy"), "AR", [("rmse", h) for h in (1, 4, 12)])

# %% tags=["hide-input"]
second_verdicts("OECD", oecd)

# %% [markdown]
# SARIMA is again the best single model one quarter ahead, but AR and SUR no longer follow it. Nor
# is it last at long horizons. Seasons that shift (TV-AR) still pay there, and PAR, which failed in
# our replication, now does well, as the paper said. The steadiest finding is the plainest: the mean
# of the eight is at or near the top at every horizon.
#
# ### Volatility in the euro area

# %% alt="RMSE and CRPS relative to AR-rec with the stated prior" tags=["hide-input"]
then_and_now("Euro area", emu.recorded("accuracy"), "AR-rec, stated", MONTHLY)

# %% tags=["hide-input"]
second_verdicts("Euro area", emu)

# %% fold="Fits that went wrong in the recorded run"
display.table(study.recorded("problems").set_index(["study", "model"]))

# %% [markdown]
# These are under seven years, two of them the pandemic. Stochastic volatility still improves most
# densities, and by more than in the paper's years once the benchmark has its stated prior. It now
# improves the point forecasts a little too, one month ahead. LSTAR is no longer like AR. We suspect
# its transition, which is almost flat over ordinary growth rates but not over those of 2020.
#
# ## Exercises
#
# ```{exercise}
# :label: later-share
# What share of AR's squared one-month errors comes from the five worst months? And of its absolute
# errors?
# ```
#
# ```{solution-start} later-share
# :class: dropdown
# ```

# %%
e = g7_run.wide("error").loc[example, 1]["AR"].abs()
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
fits = {
    end: fclib.models.AR(1).fit(y_g7[example][:end]).params for end in ("2019", "2022")
}
display.table(
    pd.DataFrame(fits), f"{example}: estimates, by the end of the sample", decimals=3
)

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
# Did dropping the *forecasts* of 2020 and 2021 remove the pandemic? Compare the 90% coverage of the
# G7 models one month ahead, before 2020 and from 2022.
# ```
#
# ```{solution-start} later-window
# :class: dropdown
# ```

# %%
hits = without_pandemic(g7_run).hits(0.9).xs(1, level="horizon")
after = hits.index.get_level_values("target").year > 2021
held = 100 * hits.groupby(np.where(after, "from 2022", "before 2020")).mean()
display.table(held, "Outcomes inside the 90% interval, per cent", decimals=0)

# %% [markdown]
# Not wholly, for the later fits have seen it. Coverage well above 90% is the scar of a model that
# still expects shocks like those of 2020. But there are only four years of outcomes from 2022, so a
# few points either way are noise.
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
