"""The claims of Franses and van Dijk (2001) as rules, with our variants and the reconciliation."""

import numpy as np

from fclib import replication

SIMPLE, ELABORATE = ["AR", "SUR", "SARIMA"], ["PAR", "TV-AR", "TV-STAR"]
HORIZONS, FAR = [1, 4, 8, 12], [8, 12]
SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"sample": None, "first_origin": "1998Q4", "end": None}

VARIANTS = {
    "small_trim": replication.Variant(
        what="Allow a transition with only 2% of the sample on one side. Its numbers "
        "are fragile: a regime can then have no more observations than coefficients, "
        "so that rounding error chooses between fits that forecast very differently",
        why="The paper states no bound, and ours often binds",
        chosen=SEEN,
        changes={"trim": 0.02},
    ),
    "no_root": replication.Variant(
        what="Never impose the periodic unit root",
        why="The paper does not say what its test found",
        chosen=SEEN,
        changes={"periodic": {"integrated": False}},
    ),
    "no_trend": replication.Variant(
        what="Give PAR neither the unit root nor a trend",
        why="The paper allows this form, our tests never choose it, and a trial on "
        "Spain and Japan came nearer the print",
        chosen=SEEN,
        changes={"periodic": {"integrated": False, "trend": "none"}},
    ),
    "common_trend": replication.Variant(
        what="Always impose the root, with one slope for all quarters",
        why="The paper does not say what its tests of the trend found",
        chosen=SEEN,
        changes={"periodic": {"integrated": True, "trend": "common"}},
    ),
    "no_quadratic": replication.Variant(
        what="Test as in the main run, but allow no quadratic trend",
        why="The paper doubts that such trends are plausible",
        chosen=SEEN,
        changes={"periodic": {"quadratic": False}},
    ),
    "unspliced": replication.Variant(
        what="Leave out Austria, Luxembourg and the Netherlands",
        why="Their series look spliced",
        chosen=SEEN,
        changes={"without": ["AUT", "LUX", "NLD"]},
    ),
    "later": replication.Variant(
        what="Forecast the quarters from 1999 to 2023",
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


def renumber_quarters(number, rows):
    """Read Table 5's quarters 1, 2, 3 and 4 as Q4, Q1, Q2 and Q3."""
    return rows.assign(quarter=(rows["quarter"] - 2) % 4 + 1) if number == 5 else rows


STEPS = [
    replication.Step(
        what="As described",
        why="The main run follows the paper's text.",
        variant="main",
    ),
    replication.Step(
        what="Table 5's quarters renumbered",
        why="In six of the seven countries, the printed rows resemble ours of one "
        "quarter earlier more than any others. Our own calendar is confirmed by the "
        "summer holidays and by the strikes that the paper dates. This step was "
        "found after the results, and changes no forecast.",
        correct=renumber_quarters,
    ),
]

claims = replication.Claims(
    resample="countries",
    sample={"first_origin": "1988Q4", "end": "1998Q4", "leave_out": None},
    variants=VARIANTS,
    steps=STEPS,
)


def mean_over_countries(rows, values):
    """A row for each horizon, and a column for each model."""
    means = values.groupby([rows["horizon"], rows["model"]]).mean()
    return means.dropna().unstack()


def mean_ranks(table):
    rows = table(1)
    return mean_over_countries(rows, rows["rank"]).round(6)  # so that ties are exact


def places(table, ties="average"):
    """Each model's place by mean rank, at each horizon."""
    return mean_ranks(table).rank(axis=1, method=ties)


def log_ratios(table):
    rows = table(1)
    return mean_over_countries(rows, np.log(rows["value"]))


def relative_rmspe(table, group, rivals, horizons):
    """The geometric mean of one group's RMSPEs, over that of another group's."""
    logs = log_ratios(table).loc[horizons]
    return np.exp(logs[group].to_numpy().mean() - logs[rivals].to_numpy().mean())


def winners(rows):
    """The best model's cell in each row of Table 1 or Table 5."""
    return rows[rows["rank"] == 1]


# The abstract and the conclusion. They speak of what holds "in general", so the rules
# are about averages over countries, and any one country may be an exception.


@claims.add(
    "Simple linear models win at one quarter, SARIMA first",
    "One quarter ahead, the three simplest models are the most accurate",
    headline=True,
    models=SIMPLE,
)
def simple_first(table):
    """By mean rank over countries, AR, SUR and SARIMA take the first three places, and
    SARIMA the first."""
    first = places(table).loc[1]
    yield from (first[SIMPLE] <= 3, first["SARIMA"] == 1)


@claims.effect(
    simple_first,
    "RMSPE of the simple models over that of the elaborate ones, 1 quarter ahead",
    reference=1,
)
def short_run_gain(table):
    return relative_rmspe(table, SIMPLE, ELABORATE, [1])


@claims.add(
    "PAR, TV-AR and TV-STAR win at 8-12 quarters",
    "Two to three years ahead, the three models with the most elaborate seasons win",
    headline=True,
    models=ELABORATE,
)
def elaborate_later(table):
    """By mean rank over countries, each is in the first three places at both
    horizons."""
    yield places(table).loc[FAR, ELABORATE] <= 3


@claims.effect(
    elaborate_later,
    "RMSPE of the elaborate models over that of the simple ones, 8-12 quarters ahead",
    reference=1,
)
def long_run_gain(table):
    return relative_rmspe(table, ELABORATE, SIMPLE, FAR)


@claims.effect(
    elaborate_later,
    "RMSPE of PAR over that of the simple models, 8-12 quarters ahead",
    reference=1,
)
def periodic_gain(table):
    return relative_rmspe(table, ["PAR"], SIMPLE, FAR)


@claims.add(
    "The best model varies with the country, the horizon and the season",
    "No one model is best everywhere (a weak claim, which luck alone would bear out)",
    headline=True,
    afterwards="Added",
)
def no_steady_winner(table):
    """The best model is not the same in every country at any horizon. In most countries
    it changes with the horizon, and in most it changes with the quarter."""
    best = winners(table(1))
    if best["series"].nunique() > 1:
        yield (best.groupby("horizon")["model"].nunique() > 1).all()
    for rows in (best, winners(table(5))):
        yield (rows.groupby("series")["model"].nunique() > 1).mean() > 0.5


@claims.effect(
    no_steady_winner,
    "Share of the countries and horizons that the most frequent winner takes",
    reference=1,
)
def largest_share(table):
    return winners(table(1))["model"].value_counts(normalize=True).max()


# Asides: remarks from the body of the paper, and one claim of our own.


@claims.add(
    "As a group, the elaborate models lead at 8-12 quarters",
    "Years ahead, the three elaborate models are on average ahead of the simple three",
    models=SIMPLE + ELABORATE,
    afterwards="Added",
)
def elaborate_as_a_group(table):
    """The weakest reading of the long-run claim: at both horizons their mean rank is
    better than that of AR, SUR and SARIMA, by any margin."""
    far = mean_ranks(table).loc[FAR]
    yield far[ELABORATE].mean(axis=1) < far[SIMPLE].mean(axis=1)


@claims.add(
    "SARIMA is last at 8-12 quarters",
    "The best model one quarter ahead is the worst of all, two to three years ahead",
    models=["SARIMA"],
    afterwards="Changed",
)
def sarima_last(table):
    """It has the worst mean rank at both horizons. A tie for last counts."""
    far = places(table, ties="max").loc[FAR]
    yield far["SARIMA"] == far.shape[1]


@claims.add(
    "STAR and SUR-STAR are below average",
    "Modelling the business cycle alone gives worse forecasts than average",
    models=["STAR", "SUR-STAR"],
    afterwards="Changed",
)
def cycle_alone(table):
    """Each has a mean RMSPE ratio of at least 0.99 at all four horizons. The bound
    allows for the rounding of the printed cells."""
    yield np.exp(log_ratios(table)[["STAR", "SUR-STAR"]]) >= 0.99


@claims.add(
    "The mean does well at short and long horizons alike",
    "The average of all the forecasts is first or second at every horizon",
    afterwards="Added",
)
def mean_wins(table):
    """At each of the four horizons, at most one model has a lower mean RMSPE."""
    rows = table("accuracy")
    logs = mean_over_countries(rows, np.log(rows["rmse"])).loc[HORIZONS]
    yield logs.rank(axis=1)["Mean"] <= 2


@claims.add(
    "TV-AR beats the simple models at 8-12 quarters",
    "Years ahead, it pays to let the seasonal pattern shift slowly",
    kind="extension",
    models=["TV-AR", *SIMPLE],
    afterwards="Added",
)
def shifting_seasons(table):
    """It has a better mean rank than AR, SUR and SARIMA at both horizons."""
    far = mean_ranks(table).loc[FAR]
    yield far[SIMPLE].gt(far["TV-AR"], axis=0)
