"""Ben Hadj Boubaker's (2011) claims as rules, their effect sizes, and the variants."""

import numpy as np

from fclib import replication

LINEAR = ["AR", "SUR", "TVD-AR"]
NONLINEAR = ["STAR", "TVD-STAR", "TV-STAR", "SUR-STAR"]
SEVEN = LINEAR + NONLINEAR
FAVOURED = ["TVD-STAR", "TV-STAR", "SUR-STAR"]  # singled out in her conclusion
TWINS = {"AR": "STAR", "SUR": "SUR-STAR", "TVD-AR": "TVD-STAR"}  # with the cycle added
FORECASTS = 74  # behind her Table 5, at every horizon
SEEN = "after the results"


# Slips in the print


def implied_hits(cell):
    """The numbers of hits that give a printed statistic for unconditional coverage."""
    n, q = len(range(cell.subgroup - 1, FORECASTS, cell.horizon)), cell.coverage / 100
    k = np.arange(n + 1)
    return k[np.abs((k - n * q) ** 2 / (n * q * (1 - q)) - cell.value) < 0.011]


def impossible_cases(printed):
    """Each model, horizon and subgroup with fewer hits at 90% than at 75%."""
    hits = {75: {}, 90: {}}
    for cell in printed.query("statistic == 'uc' and coverage > 50").itertuples():
        case = cell.model, cell.horizon, cell.subgroup
        hits[cell.coverage][case] = implied_hits(cell)
    return [case for case in hits[90] if hits[90][case].max() < hits[75][case].min()]


def without_repeats(number, rows):
    if number != 5:
        return rows
    return rows.query("subgroup != 2 or statistic == 'uc'")


def without_impossible_counts(number, rows):
    if number != 5:
        return rows
    cases = rows.set_index(["model", "horizon", "subgroup"]).index
    about_coverage = (rows["coverage"] > 50) & (rows["statistic"] != "ind")
    return rows[~(about_coverage & cases.isin(impossible_cases(rows)))]


claims = replication.Claims(
    resample="origins",
    sample={"start": "1976Q1", "first_origin": "1987Q4", "end": "2006Q2"},
    variants={
        "small_trim": replication.Variant(
            what="Allow a transition with only 2% of the sample on one side",
            why="She states no bound",
            chosen=SEEN,
            changes={"trim": 0.02},
        ),
        "large_trim": replication.Variant(
            what="Require 25% on each side",
            why="In a short sample, 15% is five or six quarters",
            chosen=SEEN,
            changes={"trim": 0.25},
        ),
        "twelve_lags": replication.Variant(
            what="Try up to twelve lags, and not eight",
            why="That leaves AR the 35 observations that she reports",
            chosen=SEEN,
            changes={"max_lags": 12},
        ),
        "later": replication.Variant(
            what="Forecast only the quarters after her sample, from 2006Q3",
            why="She could not see these years",
            chosen=SEEN,
            changes={"sample": None, "first_origin": "2006Q2"},
            other_data=True,
        ),
    },
    steps=[
        replication.Step(
            what="Her design, on our years",
            why="This is the main run, beside her tables as they are printed.",
            variant="main",
        ),
        replication.Step(
            what="Table 5 without its repeated cells",
            why="In nearly every test of independence and of conditional coverage, the "
            "second subgroup's entry repeats the first's. We leave those entries out.",
            correct=without_repeats,
        ),
        replication.Step(
            what="Table 5 without its impossible counts",
            why="Where her statistics imply fewer hits at 90% than at 75%, at least "
            "one count is wrong. We leave out the tests of coverage that rest on them.",
            correct=without_impossible_counts,
        ),
        replication.Step(
            what="Up to twelve lags",
            why="She states no largest lag, but her first window of 48 quarters has 35 "
            "usable observations. One difference and twelve lags would use up the "
            "other 13, as they do in the G7 paper that she follows.",
            variant="twelve_lags",
        ),
    ],
)


# Summaries of the tables


def means(rows, by):
    """The mean value, with a row for each value of `by` and a column for each model."""
    return rows.groupby([by, "model"])["value"].mean().dropna().unstack()


def mean_of(values, models):
    return values[models].to_numpy().mean(axis=1)


def ks_cells(table):
    return table(6)[table(6)["statistic"] == "ks"]


def rejected(table):
    """The share of interval tests that reject, by coverage and model."""
    rows = table(5)
    rejects = rows["p_value"].to_numpy() < 0.10 / rows["horizon"].to_numpy()
    keys = [rows[key] for key in ("coverage", "model", "horizon", "statistic")]
    tests = rows.assign(value=rejects)["value"].groupby(keys).any()
    return tests.groupby(level=[0, 1]).mean().unstack()


# The claims of her abstract and conclusion


@claims.add(
    "Linear models give better points at every horizon",
    "Linear models give more accurate point forecasts than nonlinear ones",
    headline=True,
    models=SEVEN,
    afterwards="Added",
)
def linear_first(table):
    """At each of the six horizons, their mean RMSPE is the lower."""
    rmspe = means(table(1), "horizon")
    yield mean_of(rmspe, LINEAR) < mean_of(rmspe, NONLINEAR)


@claims.effect(
    linear_first, "Mean RMSPE: linear models over nonlinear ones", reference=1
)
def linear_ratio(table):
    rmspe = means(table(1), "horizon")
    return mean_of(rmspe, LINEAR).mean() / mean_of(rmspe, NONLINEAR).mean()


def gap_in_mspe(model, rival):
    """An effect: one model's one-step MSPE less another's, in squared per cent.

    The Diebold-Mariano statistic is that gap over its standard error, so Tables 1 and 3
    together give an interval, for the print too.
    """

    def measure(table):
        mspe = (100 * means(table(1), "horizon").loc[1]) ** 2
        tests = table(3).query("horizon == 1").set_index(["model", "rival"])["value"]
        gap, statistic = mspe[model] - mspe[rival], tests[model, rival]
        margin = 1.645 * abs(gap / statistic) if statistic else 0
        return gap, gap - margin, gap + margin

    return measure


for linear, twin in TWINS.items():
    label = f"One-step MSPE: {linear} less {twin}, squared per cent"
    claims.effect(linear_first, label, reference=0)(gap_in_mspe(linear, twin))


@claims.add(
    "SUR and SUR-STAR give the best points",
    "The two models that let each season wander are the most accurate",
    headline=True,
    models=["SUR", "SUR-STAR"],
)
def best_points(table):
    """Each is in the first two places by mean RMSPE."""
    places = table(1).groupby("model")["value"].mean().rank()
    yield places[["SUR", "SUR-STAR"]] <= 2


@claims.effect(best_points, "Mean RMSPE: SUR and SUR-STAR over AR", reference=1)
def unit_root_ratio(table):
    rmspe = table(1).groupby("model")["value"].mean()
    return (rmspe["SUR"] + rmspe["SUR-STAR"]) / 2 / rmspe["AR"]


@claims.add(
    "TVD-STAR, TV-STAR and SUR-STAR forecast recessions well",
    "Three nonlinear models forecast recessions better than expansions",
    headline=True,
    models=FAVOURED,
    afterwards="Added",
)
def good_in_recessions(table):
    """Each has a lower mean RMSPE in recessions than in expansions."""
    rmspe = means(table(2), "regime")[FAVOURED]
    yield rmspe.loc["recession"] < rmspe.loc["expansion"]


@claims.effect(
    good_in_recessions,
    "Mean RMSPE of TVD-STAR, TV-STAR and SUR-STAR: recessions over expansions",
    reference=1,
)
def phase_ratio(table):
    rmspe = means(table(2), "regime")[FAVOURED].mean(axis=1)
    return rmspe["recession"] / rmspe["expansion"]


@claims.add(
    "Nonlinear models give better intervals",
    "Nonlinear models give more reliable intervals",
    headline=True,
    models=SEVEN,
)
def better_intervals(table):
    """At each coverage, they are rejected less often on average than the linear ones."""
    shares = rejected(table)
    yield (mean_of(shares, NONLINEAR) - mean_of(shares, LINEAR)).round(9) < 0


@claims.effect(
    better_intervals,
    "Share of interval tests that reject: nonlinear models less linear ones",
    reference=0,
)
def interval_gap(table):
    shares = rejected(table)
    return (mean_of(shares, NONLINEAR) - mean_of(shares, LINEAR)).mean().round(9)


def gaps_at_fifty(table):
    """Each favoured model's share of rejections at 50%, less the other four's mean."""
    shares = rejected(table).loc[50]
    others = [model for model in SEVEN if model not in FAVOURED]
    return (shares[FAVOURED] - shares[others].mean()).round(9)


@claims.add(
    "TVD-STAR, TV-STAR and SUR-STAR give better 50% intervals",
    "Three nonlinear models give the most reliable narrow intervals",
    headline=True,
    models=SEVEN,
    afterwards="Added",
)
def better_at_fifty(table):
    """At 50%, each is rejected less often than the other four are on average."""
    yield gaps_at_fifty(table) < 0


@claims.effect(
    better_at_fifty,
    "Share that reject at 50%: TVD-STAR, TV-STAR and SUR-STAR less the other four",
    reference=0,
)
def fifty_gap(table):
    return gaps_at_fifty(table).mean().round(6)


@claims.add(
    "Nonlinear models give better densities",
    "They describe the whole range of outcomes better",
    headline=True,
    models=SEVEN,
)
def better_densities(table):
    """At each horizon, their mean Kolmogorov-Smirnov statistic is the smaller."""
    ks = means(ks_cells(table), "horizon")
    yield mean_of(ks, NONLINEAR) < mean_of(ks, LINEAR)


@claims.effect(
    better_densities,
    "Mean Kolmogorov-Smirnov statistic: nonlinear models over linear ones",
    reference=1,
)
def density_ratio(table):
    ks = means(ks_cells(table), "horizon")
    return mean_of(ks, NONLINEAR).mean() / mean_of(ks, LINEAR).mean()


@claims.add(
    "STAR and TV-STAR give the best densities",
    "Two nonlinear models describe the whole range of outcomes best",
    headline=True,
    models=["STAR", "TV-STAR"],
    afterwards="Added",
)
def best_densities(table):
    """Each is in the first two places by mean Kolmogorov-Smirnov statistic."""
    places = means(ks_cells(table), "horizon").mean().rank()
    yield places[["STAR", "TV-STAR"]] <= 2


@claims.effect(
    best_densities,
    "Mean Kolmogorov-Smirnov statistic: STAR and TV-STAR over the other models",
    reference=1,
)
def best_density_ratio(table):
    ks, pair = means(ks_cells(table), "horizon").mean(), ["STAR", "TV-STAR"]
    return ks[pair].mean() / ks.drop(pair).mean()


# Asides


@claims.add(
    "TVD-STAR and TV-STAR give the worst",
    "The two models with the most parameters are the least accurate",
    models=["TVD-STAR", "TV-STAR"],
)
def worst_points(table):
    """Each is in the last two places by mean RMSPE."""
    from_last = table(1).groupby("model")["value"].mean().rank(ascending=False)
    yield from_last[["TVD-STAR", "TV-STAR"]] <= 2


@claims.add(
    "SUR-STAR is least often rejected as encompassing",
    "Her best model has least to learn from the others' forecasts",
    models=["SUR-STAR"],
    afterwards="Added",
)
def encompasses(table):
    """No model has fewer rejections, in either band."""
    counts = means(table(4), "horizon")
    yield counts["SUR-STAR"] == counts.min(axis=1)


@claims.add(
    "Linear models do worse in recessions",
    "Linear models forecast recessions worse than expansions",
    models=LINEAR,
)
def recessions_harder(table):
    """Each has a higher mean RMSPE in recessions than in expansions."""
    rmspe = means(table(2), "regime")[LINEAR]
    yield rmspe.loc["recession"] > rmspe.loc["expansion"]


@claims.add(
    "Her Table 5 cannot be right",
    "In the paper's table, wide intervals hold fewer outcomes than narrow ones",
    kind="extension",
    afterwards="Added",
    resample=False,
)
def impossible(table):
    """For each model, it implies fewer one-step hits at 90% than at 75%."""
    cases = impossible_cases(table(5, "printed"))
    yield [(model, 1, 1) in cases for model in SEVEN]
