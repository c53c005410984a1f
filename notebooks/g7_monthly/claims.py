"""The claims of Siliverstovs and van Dijk (2003) as rules, the variants and the reconciliation."""

import numpy as np
import pandas as pd

from fclib import replication

SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"panel": "oecd_monthly_2026", "first_origin": "2000-12", "end": None}
JANUARIES = [f"{year}-01" for year in (2002, 2003, *range(2006, 2027, 4))]

# The paper counts its outliers, and gives no dates. Before 1976 and from then on, it has 2 and 1
# in Germany, 2 and 0 in France and in Italy, 4 and 2 in the UK, and none elsewhere. These are the
# levels behind our largest episodes, up to those numbers. An episode is a run of consecutive
# outlying growth rates, such as a strike and its rebound. The UK has only three before 1976.
FOOTNOTE = {
    "DEU": ["1967-12", "1968-08", "1984-06"],
    "FRA": ["1963-03", "1968-05", "1968-06"],
    "ITA": ["1970-01", "1972-12"],
    "GBR": ["1972-02", "1974-01", "1974-04", "1978-04", "1979-01"],
}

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
    "footnote": replication.Variant(
        what="Adjust no more outliers in a country than the authors did",
        why="A footnote gives their numbers",
        chosen=SEEN,
        changes={"outliers": FOOTNOTE},
    ),
    "footnote_uk": replication.Variant(
        what="As in footnote, and start the UK in 1968",
        why="It is a step of the reconciliation",
        chosen=SEEN,
        changes={"outliers": FOOTNOTE, "uk_from": "1968"},
    ),
    "footnote_uk_us": replication.Variant(
        what="As in footnote_uk, and take the US as published in January 2002",
        why="It is the last step of the reconciliation",
        chosen=SEEN,
        changes={"outliers": FOOTNOTE, "uk_from": "1968", "us_vintages": ["2002-01"]},
    ),
    "us_revisions": replication.Variant(
        what="The US alone, as published in eight Januaries, 2002 to 2026",
        why="To see how far revisions move a cell",
        chosen=SEEN,
        changes={"us_vintages": JANUARIES},
        other_data=True,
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


def exchange_italy_and_japan(number, rows):
    """Give Table 1 the labels that Tables 2 and 3 have."""
    if number != 1:
        return rows
    return rows.assign(series=rows["series"].replace({"ITA": "JPN", "JPN": "ITA"}))


STEPS = [
    replication.Step(
        what="The paper as described",
        why="This is the main run: the paper's stated methods, on the data of 2024.",
        variant="main",
    ),
    replication.Step(
        what="Italy and Japan exchanged in the printed Table 1",
        why="Tables 2 and 3 follow from Table 1 only if these two labels are exchanged.",
        correct=exchange_italy_and_japan,
    ),
    replication.Step(
        what="Outliers as in the authors' footnote",
        why="They adjusted none in Canada, Japan or the US, and 13 in the other countries.",
        variant="footnote",
    ),
    replication.Step(
        what="The UK from 1968",
        why="Our index is smoothed before then, and their tables show no sign of that.",
        variant="footnote_uk",
    ),
    replication.Step(
        what="The US as published in January 2002",
        why="Their data end in 2000 and their report is of 2003, so this is about their vintage.",
        variant="footnote_uk_us",
    ),
]

SAMPLE = {"start": "1960", "first_origin": "1975-12", "end": "2000", "leave_out": None}
claims = replication.Claims(
    resample="countries", sample=SAMPLE, variants=VARIANTS, steps=STEPS
)

MARKOV = ["MSIAH", "MSMH"]
PAPERS_MODELS = ["AR", "MSC", "SETAR", *MARKOV]


def totals(rows, by="statistic", mean=False):
    """Sums or means of the countries' cells, with a row for each ``by`` and a column a model.

    It is a pivot table, written in NumPy because every resample calls it many times.
    """
    values = rows["value"].to_numpy(dtype=float)
    kept = (rows["series"].to_numpy() != "all") & ~np.isnan(values)
    row, labels = pd.factorize(rows[by].to_numpy()[kept])
    column, models = pd.factorize(rows["model"].to_numpy()[kept])
    sums, cells = np.zeros((2, len(labels), len(models)))
    np.add.at(sums, (row, column), values[kept])
    np.add.at(cells, (row, column), 1)
    return pd.DataFrame(sums / cells if mean else sums, labels, models)


def lowest(scores, without):
    """In each row, the lowest score of the models that are not in ``without``."""
    return scores.to_numpy()[:, ~scores.columns.isin(without)].min(axis=1)


def behind(scores, model, *ignored):
    """A model's score less the lowest of its rivals'. It is negative where the model leads."""
    return scores[model] - lowest(scores, [model, *ignored])


def markov_behind(scores):
    """The two Markov models' mean score, less the lowest of the other models'."""
    return (scores["MSIAH"] + scores["MSMH"]) / 2 - lowest(scores, MARKOV)


def on_the_papers_years(settings):
    return all(getattr(settings, name) == value for name, value in SAMPLE.items())


# The claims of the abstract and the conclusion


@claims.add(
    "AR ranks best on MSFE",
    "A plain linear model gives the most accurate point forecasts",
    headline=True,
    models=["AR"],
)
def ar_first(table):
    """AR has the lowest mean rank in each band of horizons."""
    yield behind(totals(table(2), "horizon"), "AR") < 0


@claims.effect(ar_first, "The best rival's mean MSFE, per cent above AR's", reference=0)
def best_rivals_excess(table):
    return 100 * (lowest(totals(table(1), mean=True), ["AR"]).item() - 1)


@claims.add(
    "MSMH is second at 1-6 months, and SETAR at 7-12",
    "Hidden regimes come second up to six months ahead, and thresholds beyond",
    headline=True,
    models=["MSMH", "SETAR"],
)
def runners_up(table):
    """Each has the lowest mean rank of the models other than AR, in its band."""
    yield from (msmh_behind(table) < 0, setar_behind(table) < 0)


@claims.effect(
    runners_up,
    "MSMH's mean rank at 1-6 months, less the best other's (AR aside)",
    reference=0,
)
def msmh_behind(table):
    return behind(totals(table(2), "horizon", mean=True), "MSMH", "AR")["1-6"]


@claims.effect(
    runners_up,
    "SETAR's mean rank at 7-12 months, less the best other's (AR aside)",
    reference=0,
)
def setar_behind(table):
    return behind(totals(table(2), "horizon", mean=True), "SETAR", "AR")["7-12"]


@claims.add(
    "SETAR is best in some countries, and worst in others",
    "The threshold model is the most accurate in some countries, and the least in others",
    headline=True,
    models=["SETAR"],
    afterwards="Added",
)
def setar_varies(table, settings):
    """Its mean rank is the lowest in at least one country, and the highest in at least one."""
    ranks = totals(table(2), "series")
    if len(ranks) > 1 and len(settings.us_vintages) < 2:  # vintages are not countries
        yield (behind(ranks, "SETAR") < 0).any()
        yield (behind(-ranks, "SETAR") < 0).any()


@claims.effect(
    setar_varies,
    "Standard deviation of a rank over countries: SETAR's less the others' mean",
    reference=0,
)
def setar_spread(table):
    spread = totals(table(2), "series", mean=True).std()
    return spread["SETAR"] - spread.drop("SETAR").mean()


def significant_wins(table):
    """The per cent of its comparisons that each model wins significantly."""
    wins = totals(table(3), mean=True).loc[["dm_rejections"]]
    return 100 * wins / (6 * (wins.shape[1] - 1))


@claims.add(
    "AR has the most significant wins",
    "Tests of equal accuracy favour the linear model most often",
    headline=True,
    models=["AR"],
    afterwards="Added",
)
def ar_wins(table):
    """It wins more Diebold-Mariano tests than any other model."""
    yield ar_wins_more(table) > 0


@claims.effect(
    ar_wins, "AR's significant wins less the best rival's, per 100 tests", reference=0
)
def ar_wins_more(table):
    return -behind(-significant_wins(table), "AR").item()


@claims.add(
    "AR is least often rejected as encompassing",
    "Of all the models, the linear one has least to learn from the others' forecasts",
    headline=True,
    models=["AR"],
)
def ar_encompasses(table):
    """No model has fewer rejections, pairwise or jointly, in either band."""
    for number in (4, 5):
        yield behind(totals(table(number), "horizon"), "AR") <= 0


@claims.effect(
    ar_encompasses,
    "Pairwise encompassing: AR's rejections less the best rival's, per 100 tests",
    reference=0,
)
def ar_rejected_pairwise(table):
    counts = totals(table(4), mean=True)
    return 100 * behind(counts, "AR").item() / (6 * (counts.shape[1] - 1))


@claims.effect(
    ar_encompasses,
    "Joint encompassing: AR's rejections less the best rival's, per 100 tests",
    reference=0,
)
def ar_rejected_jointly(table):
    return 100 * behind(totals(table(5), mean=True), "AR").item() / 6


@claims.add(
    "The Markov models have the best intervals",
    "The two models with hidden regimes give the most reliable intervals",
    headline=True,
    models=MARKOV,
)
def markov_intervals(table):
    """In each of the three tests, each is at most one rejection behind the best other model."""
    counts = totals(table(6))
    for name in MARKOV:
        yield behind(counts, name, *MARKOV) <= 1


@claims.effect(
    markov_intervals,
    "Intervals: Markov rejections less the best other's, per 100 tests",
    reference=0,
)
def markov_rejected(table):
    return 100 * markov_behind(totals(table(6), "horizon", mean=True)).item() / 12


@claims.add(
    "The Markov models' intervals lead at every coverage",
    "Their intervals are the most reliable whether they promise 50, 75 or 90%",
    headline=True,
    models=MARKOV,
    afterwards="Added",
)
def markov_coverages(table):
    """At 50, 75 and 90%, each is at most one rejection behind the best other model."""
    counts = totals(table(6), "coverage")
    for name in MARKOV:
        yield behind(counts, name, *MARKOV) <= 1


@claims.effect(
    markov_coverages,
    "Intervals: that gap, at the coverage least favourable to the Markov models",
    reference=0,
)
def markov_rejected_at_worst(table):
    return 100 * markov_behind(totals(table(6), "coverage", mean=True)).max() / 12


@claims.add(
    "The Markov models do best on Doornik-Hansen",
    "They also get the tails of the distribution most nearly right",
    headline=True,
    models=MARKOV,
)
def markov_densities(table):
    """Each has fewer rejections than every other model."""
    counts = totals(table(8))
    for name in MARKOV:
        yield behind(counts, name, *MARKOV) < 0


@claims.effect(
    markov_densities,
    "Doornik-Hansen: Markov rejections less the best other's, per 100 tests",
    reference=0,
)
def markov_not_normal(table):
    return 100 * markov_behind(totals(table(8), mean=True)).item() / 12


# Asides, from the paper's sections 2 and 6


@claims.add(
    "AR ranks best on absolute errors too",
    "It is the most accurate by absolute errors too",
    models=["AR"],
    afterwards="Added",
)
def ar_first_again(table):
    """By the mean absolute error, AR has the lowest mean rank in each band of horizons."""
    rows = table("accuracy")
    ranks = rows.groupby(["series", "horizon"])["mae"].rank()
    rows = rows.assign(value=ranks, far=rows["horizon"] > 6)
    yield behind(totals(rows, "far"), "AR") < 0


@claims.add(
    "AR has the worst intervals, or nearly",
    "The linear model's intervals are the worst, or next to worst",
    models=["AR"],
    afterwards="Added",
)
def ar_intervals(table):
    """In each of the three tests, at most one model has more rejections."""
    counts = totals(table(6))
    yield (counts.to_numpy() > counts[["AR"]].to_numpy()).sum(axis=1) <= 1


@claims.add(
    "The Markov models do better on even powers of the PIT",
    "They are better at telling calm spells from stormy ones",
    models=MARKOV,
    afterwards="Added",
)
def markov_volatility(table):
    """For powers 2 and 4, each has fewer Ljung-Box rejections than the others' mean."""
    counts = totals(table(10)).loc[["lb_k2_rejections", "lb_k4_rejections"]]
    others = counts.drop(columns=MARKOV).mean(axis=1)
    for name in MARKOV:
        yield counts[name] < others


@claims.add(
    "Kolmogorov-Smirnov favours MSC",
    "The model with breaks gets the centre of the distribution most nearly right",
    models=["MSC"],
)
def msc_uniform(table):
    """MSC has the fewest rejections."""
    yield behind(totals(table(7)), "MSC") < 0


@claims.add(
    "MSC has the most outcomes beyond all paths",
    "But it most often meets an outcome that it thought impossible",
    models=["MSC"],
)
def msc_surprised(table):
    """MSC has the highest count."""
    counts = totals(table(9))
    yield (counts["MSC"] == counts.max(axis=1)) & (counts["MSC"] > 0)


@claims.add(
    "Finding outliers recursively changes nothing",
    "The outliers could have been picked out without hindsight",
    afterwards="Changed",
    resample=False,
)
def same_outliers(table, settings):
    """The recursive rule replaces each of the levels that match the authors' footnote."""
    rows = table("outliers").set_index("series")
    if on_the_papers_years(settings) and "replaced recursively" in rows:
        for country, replaced in rows["replaced recursively"].items():
            yield [month in str(replaced) for month in FOOTNOTE.get(country, [])]


@claims.add(
    "Orders are usually 1 or 2, and never above 4",
    "Every model usually needs only the last month or two, and never more than four",
)
def small_orders(table):
    """For each model, most fits have 1 or 2 lags, and none has more than 4."""
    model, lags, count = table("orders")[["model", "lags", "count"]].to_numpy().T
    for name in PAPERS_MODELS:
        if (own := model == name).any():
            yield count[own & (lags >= 1) & (lags <= 2)].sum() > count[own].sum() / 2
            yield lags[own].max() <= 4


def in_most_countries(values, low, high):
    """One condition, that most values lie in a range; or none, if the model has no such values."""
    values = values.dropna().to_numpy()
    return [np.mean((low <= values) & (values <= high)) > 0.5] if len(values) else []


@claims.add(
    "There is one break, or two in Japan and the US",
    "Growth has changed for good once in most countries, and twice in Japan and the US",
    models=["MSC"],
    afterwards="Changed",
)
def one_break(table):
    """At the last origin, most other countries have one break; and Japan and the US have two."""
    breaks = table("choices").set_index("series")["breaks"].dropna()
    named = breaks.index.str.match("JPN|USA")
    yield in_most_countries(breaks[~named], 1, 1)
    if named.any():
        yield (breaks[named] == 2).all()


@claims.add(
    "Staying probabilities are above 0.95, and 0.8 to 0.9",
    "The hidden regimes are typically long expansions and short recessions",
    models=MARKOV,
    afterwards="Changed",
)
def persistence(table):
    """For each model, most countries' medians are above 0.95 (high); and 0.8 to 0.9 (low)."""
    choices = table("choices")
    for name in MARKOV:
        yield in_most_countries(choices[f"{name} stay_high"], 0.95, 1)
        yield in_most_countries(choices[f"{name} stay_low"], 0.8, 0.9)


@claims.add(
    "SETAR's span is 3 to 6 months, and its threshold near zero",
    "The threshold model mostly switches when output has fallen over three to six months",
    models=["SETAR"],
    afterwards="Changed",
)
def thresholds(table):
    """Most countries' median spans are in that range; and most thresholds within 1 point of 0."""
    choices = table("choices")
    yield in_most_countries(choices["span"], 3, 6)
    yield in_most_countries(choices["threshold"], -1, 1)


@claims.add(
    "Table 1 exchanges Italy and Japan",
    "The paper's first table has the labels of Italy and Japan the wrong way round",
    kind="extension",
    models=["AR", "MSC"],
    afterwards="Added",
    resample=False,
)
def exchanged(table, settings):
    """In each of the two, our ratios for MSC are nearer to those printed for the other."""
    ours, theirs = (
        rows.query("model == 'MSC'").pivot_table("value", "horizon", "series")
        for rows in (table(1), table(1, "printed"))
    )
    if on_the_papers_years(settings) and {"ITA", "JPN"} <= set(ours):
        for country, other in [("ITA", "JPN"), ("JPN", "ITA")]:
            gaps = theirs.sub(ours[country], axis=0).abs().mean()
            yield gaps[other] < gaps[country]
