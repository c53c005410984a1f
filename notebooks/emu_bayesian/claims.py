"""Haider (2019): the claims as rules, their effect sizes, the variants and the reconciliation."""

from functools import lru_cache, partial

import pandas as pd

from fclib import replication

SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {
    "panel": "oecd_monthly_2026",
    "first_target": "2019-07",
    "end": None,
    "faults": {"PRT": "2005-01"},  # a jump of 16%, which looks like a broken link
}

claims = replication.Claims(
    resample="countries",
    sample={
        "panel": "oecd_monthly_2024",
        "data_file": None,
        "start": "1969-12",
        "first_target": "2002-11",
        "end": "2019-06",
        "leave_out": None,
    },
    variants={
        "stated_prior": replication.Variant(
            what="C0 = 0.01, and a window of 112 months",
            why="These are the values that the paper states",
            chosen="by the paper",
            changes={"scale": 0.01, "window": 112},
        ),
        "flat_prior": replication.Variant(
            what="The same, with C0 = 0.0001",
            why="Even the stated prior widens the benchmark",
            chosen=SEEN,
            changes={"scale": 0.0001, "window": 112},
        ),
        "his_lstar": replication.Variant(
            what="Take 7 from the shape of LSTAR's posterior for its variance",
            why="His code counts 12 coefficients there, and the model has 26",
            chosen=SEEN,
            changes={"shape_deficit": 7.0},
        ),
        "without_spain": replication.Variant(
            what="Leave out Spain",
            why="Its index has been revised the most",
            chosen=SEEN,
            changes={"without": ["ESP"]},
        ),
        "later": replication.Variant(
            what="Forecast the months since June 2019",
            why="The author could not see these years",
            chosen=UNSEEN,
            changes=LATER,
            other_data=True,
        ),
        "later_no_pandemic": replication.Variant(
            what="The same, less the forecasts that span 2020 or 2021",
            why="A few huge errors can outweigh all the rest",
            chosen=UNSEEN,
            changes=LATER | {"leave_out": (2020, 2021)},
            other_data=True,
        ),
    },
    steps=[
        replication.Step(
            what="As described",
            why="The paper states C0 = 0.01 and a window of 112 months, and its formula "
            "for the RMSE is that of a mean absolute error",
            variant="stated_prior",
        ),
        replication.Step(
            what="C0 = 0.1 and 108 months (calibrated)",
            why="In the print, AR-roll has nearly the errors of AR-rec and far worse "
            "scores, so its variance is too large. Ten years less twelve lags are 108 "
            "months. Both values were found by trying some against the tables",
            variant="main",
        ),
        replication.Step(
            what="LSTAR's variance as in his code",
            why="The published code counts 12 coefficients in the posterior of the "
            "variance, and the model has 26",
            variant="his_lstar",
        ),
    ],
)

SV = ["AR-SV1", "AR-SV2", "AR-SV3", "AR-SV4", "AR-SV5", "AR-SV-RW"]
RIVALS = ["AR-roll", *SV, "LSTAR"]
# Each score has four tables, one for each horizon. These are the first of them.
MAE, LOG_SCORE, CRPS = 5, 9, 13
STATED_SCALE = 0.01
AT_5_PER_CENT = [2, 3, "**", "***"]  # we count the stars, and the print shows them

# The density scores of AR-rec, AR-roll and LSTAR depend on the calibrated prior.
calibrated = partial(claims.add, calibrated="stated_prior")


@lru_cache(maxsize=8)  # all the rules read the same resample in turn
def relative(table, first, column="value"):
    """A score relative to AR-rec's, by horizon and country, with a column per model."""
    rows = pd.concat([table(number) for number in range(first, first + 4)])
    rows = rows[(rows["model"] != "AR-rec") & rows["value"].notna()]
    return rows.set_index(["horizon", "series", "model"])[column].unstack()


@lru_cache(maxsize=8)
def volatility(table, first):
    """The mean of the six volatility models, by horizon and country."""
    return relative(table, first)[SV].mean(axis=1)


# The claims of the abstract and the conclusion


@claims.add(
    "AR-rec is hard to beat on points",
    "A plain autoregression's point forecasts are hard to improve on",
    headline=True,
    models=["AR-rec"],
)
def points(table):
    """At no horizon does a model cut its MAE by 3%, on average over countries."""
    yield relative(table, MAE).groupby("horizon").mean().min(axis=1) > 0.97


@claims.effect(points, "The best rival's MAE over AR-rec's, all horizons", reference=1)
def best_rival(table):
    return relative(table, MAE).mean().min()


@claims.add(
    "Volatility and LSTAR improve some point forecasts",
    "The richer models give better point forecasts in some countries",
    headline=True,
    models=["AR-rec", *SV, "LSTAR"],
    afterwards="Added",
)
def some_points(table):
    """In a quarter of the countries or more, LSTAR has at some horizon a lower MAE and a
    gain that one of his tests finds significant at 5%. So have half the volatility models."""
    starred = relative(table, MAE, "stars").isin(AT_5_PER_CENT)
    gains = starred & (relative(table, MAE) < 1)
    for family in (SV, ["LSTAR"]):
        cases = gains[family].mean(axis=1) >= 0.5
        yield cases.groupby("series").any().mean() >= 0.25


@claims.effect(
    some_points, "Volatility models' MAE over AR-rec's, one month ahead", reference=1
)
def volatility_mae(table):
    return volatility(table, MAE).loc[1].mean()


@claims.effect(some_points, "LSTAR's MAE over AR-rec's, one month ahead", reference=1)
def lstar_mae(table):
    return relative(table, MAE)["LSTAR"].loc[1].mean()


@calibrated(
    "Volatility improves densities in every country",
    "Letting the variance change gives better distributions in every country",
    headline=True,
    models=["AR-rec", *SV],
    afterwards="Changed",
)
def densities(table):
    """In each country the six models have a lower CRPS, on average over horizons, and a lower
    log score at one month. The first rule asked for every horizon, and the abstract does not."""
    yield volatility(table, CRPS).groupby("series").mean() < 1
    yield volatility(table, LOG_SCORE).loc[1] < 0


@claims.effect(
    densities, "Volatility models' CRPS over AR-rec's, one month ahead", reference=1
)
def volatility_crps(table):
    return volatility(table, CRPS).loc[1].mean()


@claims.effect(
    densities,
    "Volatility models' log score less AR-rec's, one month ahead",
    reference=0,
)
def volatility_log_score(table):
    return volatility(table, LOG_SCORE).loc[1].mean()


@lru_cache(maxsize=8)
def pool_less_best(table, first):
    """The pool's relative score less that of the best single model in each case."""
    scores = relative(table, first)
    benchmark = 0 if first == LOG_SCORE else 1
    return scores["Pool"] - scores[RIVALS].min(axis=1).clip(upper=benchmark)


@calibrated(
    "The pool beats the best model only on far log scores",
    "An average of the models beats the best of them only a year ahead, on one score",
    headline=True,
    models=["AR-rec", *RIVALS, "Pool"],
    afterwards="Changed",
)
def pooling(table):
    """It is first in under a quarter of cases on MAE, on CRPS, and on log scores to 3 months; and
    on those at 12 months in half the countries. The first rule overlooked that exception."""
    mae, logs, crps = (pool_less_best(table, n) < 0 for n in (MAE, LOG_SCORE, CRPS))
    yield [cases.mean() < 0.25 for cases in (mae, crps, logs.loc[[1, 3]])]
    yield logs.loc[12].mean() >= 0.5


@claims.effect(
    pooling, "The pool's log score less the best model's, a year ahead", reference=0
)
def pool_log_score(table):
    return pool_less_best(table, LOG_SCORE).loc[12].mean()


# The paper's asides


@calibrated(
    "AR-roll's densities are poor",
    "Using only the last ten years of data gives poor distributions",
    models=["AR-rec", "AR-roll"],
)
def rolling(table):
    """In each country and at each horizon, its CRPS is over 5% above AR-rec's."""
    yield relative(table, CRPS)["AR-roll"] > 1.05


@calibrated(
    "LSTAR is much like AR",
    "A model with smoothly changing regimes forecasts much like the plain one",
    models=["AR-rec", "LSTAR"],
)
def alike(table):
    """In each country its MAE and CRPS are within 3% of AR-rec's, on average over horizons."""
    for score in (MAE, CRPS):
        ratio = relative(table, score)["LSTAR"].groupby("series").mean()
        yield (ratio - 1).abs() < 0.03


@calibrated(
    "LSTAR's one-month densities are worse than AR's",
    "Its distributions for next month are a little worse, in every country",
    models=["AR-rec", "LSTAR"],
    afterwards="Added",
)
def a_little_worse(table):
    """In each country, it has the higher log score and the higher CRPS."""
    yield relative(table, LOG_SCORE)["LSTAR"].loc[1] > 0
    yield relative(table, CRPS)["LSTAR"].loc[1] > 1


# Our own claims

extension = partial(claims.add, kind="extension", afterwards="Added")


@extension(
    "Volatility improves densities on average",
    "On average over the countries, it gives better distributions at every horizon",
    models=["AR-rec", *SV],
    calibrated="stated_prior",
)
def on_average(table):
    """Over all countries, the six models' mean CRPS is lower at each horizon, and their log
    score at one month."""
    yield volatility(table, CRPS).groupby("horizon").mean() < 1
    yield volatility(table, LOG_SCORE).loc[1].mean() < 0


@extension(
    "His RMSE is an MAE",
    "What the paper calls a root mean squared error is a mean absolute error",
    models=["AR-rec"],
    resample=False,
)
def mislabelled(table, settings):
    """Each printed error of the benchmark is nearer to our MAE than to our RMSE."""
    if any(getattr(settings, name) != value for name, value in claims.sample.items()):
        return
    keys = ["model", "horizon", "series"]
    his = pd.concat([table(number, "printed") for number in range(MAE, MAE + 4)])
    both = table("accuracy").merge(his[his["model"] == "AR-rec"], on=keys)
    yield (both["mae"] - both["value"]).abs() < (both["rmse"] - both["value"]).abs()


@extension(
    "Most of the gain is owed to the prior",
    "Most of the gain in the CRPS comes from a prior that makes the benchmark too wide",
    models=["AR-rec", "AR-rec, stated", *SV],
)
def owed_to_the_prior(table, settings):
    """At each horizon, under half of the mean gain in CRPS is left against the stated prior."""
    if settings.scale <= STATED_SCALE:
        return
    crps = table("accuracy").set_index(["horizon", "series", "model"])["crps"].unstack()
    ratios = crps[["AR-rec", "AR-rec, stated"]].rdiv(crps[SV].mean(axis=1), axis=0)
    gains = 1 - ratios.groupby("horizon").mean()
    yield (gains["AR-rec"] > 0) & (gains["AR-rec, stated"] < gains["AR-rec"] / 2)


@extension(
    "The gain that is left is significant",
    "Against the stated prior, the gain for next month is significant in most countries",
    models=["AR-rec", "AR-rec, stated", *SV],
)
def significant(table, settings):
    """With a C0 of 0.01 or less, it is so at one month in most countries, on the CRPS and on
    the mixture log score."""
    fair = "AR-rec, stated" if settings.scale > STATED_SCALE else "AR-rec"
    tests = table("gain_tests")
    tests = tests[(tests["rival"] == fair) & (tests["horizon"] == 1)]
    yield tests["p_value"].lt(0.05).groupby(tests["score"]).mean() > 0.5
