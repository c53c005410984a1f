"""The claims of Clements and Hendry (2001) as rules, their effect sizes, and the variants."""

from collections import Counter

import numpy as np
from scipy import special

from fclib import replication

SEEN, UNSEEN = "after the results", "before any result for these years"
LATER = {"panel": "oecd_monthly_2026", "bank_gdp": True, "since": 1992}

claims = replication.Claims(
    resample="origins",
    sample={
        "first_origin": 1888,
        "end": 1991,
        "start": 1830,
        "data_file": None,
        "since": None,
        "leave_out": None,
    },
    variants={
        "no_splice": replication.Variant(
            what="Start GDP in 1873, so that the first fit has 16 years",
            why="It needs no series of our choosing",
            chosen=SEEN,
            changes={"splice": None},
        ),
        "industry_splice": replication.Variant(
            what="Carry GDP back from 1870 by the growth of industry",
            why="It is the other old series in our data",
            chosen=SEEN,
            changes={"splice": "industry"},
        ),
        "bank_gdp": replication.Variant(
            what="Use the Bank's GDP for all of 1830 to 1991",
            why="One modern series has no join",
            chosen=SEEN,
            changes={"bank_gdp": True},
        ),
        "later": replication.Variant(
            what="Forecast the Bank's GDP to 2016, and the OECD's industry to 2025",
            why="The authors' data end in 1991",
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
    },
    steps=[
        replication.Step(
            what="As described, on the data that we have",
            why="The paper names its sources. We have that GDP from 1873 only, and "
            "this run adds no earlier years of our choosing.",
            variant="no_splice",
        ),
        replication.Step(
            what="Compare GDP alone",
            why="Our series for industry are not the authors', so those cells "
            "cannot be expected to agree.",
            correct=lambda number, rows: rows[rows["series"] == "gdp"],
        ),
        replication.Step(
            what="Start GDP in 1830 (calibrated)",
            why="The paper's first sample is 1830 to 1888. Of six series tried for "
            "the missing years, this one fitted Table 1 best.",
            variant="main",
        ),
    ],
)

TRENDS = ["DS", "TS", "LLT"]
PARENTS = {"DD": "DS", "DS-L": "DS", "TS-IC": "TS"}  # the model that a device modifies
EARLY, WHOLE, POST_WAR = "1759-1850", "1759-1988", "1945-1988"
ERAS = {"to 1850", "to 1944", "later"}


# Reading the tables. These run in every resample, so they use lists and arrays.


def records(rows, *columns):
    return zip(*(rows[column].tolist() for column in columns), strict=True)


def by_period(rows, statistic, industry):
    """A statistic of industry or of GDP, by period and model, as a list over the horizons."""
    found = {}
    columns = "horizon", "series", "statistic", "period", "model", "value"
    for _, series, name, period, model, value in sorted(records(rows, *columns)):
        if name == statistic and (series == "ip") == industry and not np.isnan(value):
            found.setdefault(period, {}).setdefault(model, []).append(value)
    return found


def arrays(lists):
    return {model: np.array(values) for model, values in lists.items()}


def of_gdp(rows, statistic="rmse"):
    """Each model's statistic at horizons 1 to 4, for GDP or a series in its place."""
    (found,) = by_period(rows, statistic, industry=False).values()
    return arrays(found)


def of_industry(rows, statistic="rmse"):
    """The same for industry in 1759-1850, or else in its one period. It may be empty."""
    periods = by_period(rows, statistic, industry=True)
    return arrays(periods.get(EARLY) or next(iter(periods.values()), {}))


def tests_of_gdp(table, statistic):
    """The p-values of Table 3, by model and rival."""
    columns = "series", "statistic", "model", "rival", "p_value"
    return {
        (model, rival): p
        for series, name, model, rival, p in records(table(3), *columns)
        if series != "ip" and name == statistic and not np.isnan(p)
    }


def one_step_ratio(table, model, rival):
    """A ratio of RMSEs for GDP, with the 90% interval that the Diebold-Mariano test implies.

    The test's statistic is the difference in mean squared error over its standard error, so the
    p-value gives that standard error back. The rival's RMSE is taken as known.
    """
    rmse, tests = of_gdp(table(1)), tests_of_gdp(table, "dm")
    p = tests[model, rival] if (model, rival) in tests else tests[rival, model]
    squared = (rmse[model][0] / rmse[rival][0]) ** 2
    margin = special.ndtri(0.95) * abs((squared - 1) / special.ndtri(p))
    return tuple(np.sqrt([squared, max(squared - margin, 0), squared + margin]))


def years_forecast(table, settings):
    """The years of GDP that are forecast one step ahead, and scored."""
    rows = table(6)
    if "target" in rows:  # a resample, which lists every year as often as it was drawn
        drawn = records(rows, "model", "period")
        return np.array([year for model, year in drawn if model == "DS"])
    last = settings.end if settings.since else settings.end - 3
    years = np.arange(settings.first_origin + 1, last + 1)
    return years[~within(years, [settings.leave_out] if settings.leave_out else [])]


def within(years, spells):
    inside = np.zeros(len(years), dtype=bool)
    for first, last in spells:
        inside |= (first <= years) & (years <= last)
    return inside


def misses(table):
    """The years in which GDP fell outside each model's 90% interval."""
    found = {}
    for model, year, value in records(table(6), "model", "period", "value"):
        if value == 1 and model in TRENDS:
            found.setdefault(model, []).append(int(year))
    return arrays(found)


def concentration(missed, years, spells):
    """The rate of misses in these spells, over their rate in all the years."""
    share = within(years, spells).mean()
    if len(missed) and 0 < share < 1:
        return within(missed, spells).mean() / share
    return np.nan


def each_model(table, settings, spells):
    """That ratio for each model that has one."""
    years = years_forecast(table, settings)
    found = [concentration(missed, years, spells) for missed in misses(table).values()]
    return np.array([ratio for ratio in found if not np.isnan(ratio)])


def pooled(table):
    return np.array([year for missed in misses(table).values() for year in missed])


def all_models(table, settings, spells):
    """That ratio for the three models together."""
    return concentration(pooled(table), years_forecast(table, settings), spells)


# The headlines, for GDP


@claims.add(
    "Stochastic trends beat TS",
    "For GDP, models in which shocks last beat one that returns to a fixed line",
    headline=True,
    models=TRENDS,
    afterwards="Changed",
)
def stochastic_trends(table, of=of_gdp):
    """For GDP, DS and LLT have a lower RMSE than TS at each horizon."""
    if rmse := of(table(1)):
        yield rmse["DS"] < rmse["TS"]
        yield rmse["LLT"] < rmse["TS"]


@claims.effect(
    stochastic_trends, "GDP: RMSE of DS over TS, one year ahead", reference=1
)
def ds_over_ts(table):
    return one_step_ratio(table, "DS", "TS")


@claims.add(
    "LLT adds little to DS, except at 3-4 years",
    "A more flexible trend helps little, except perhaps three or four years ahead",
    headline=True,
    models=["DS", "LLT"],
    afterwards="Changed",
)
def little_added(table, of=of_gdp):
    """For GDP, LLT gains under 5% on the RMSE of DS at 1 and 2 years, and compares better with
    it at 3-4. The paper says "perhaps", so LLT need not win there."""
    if rmse := of(table(1)):
        ratio = rmse["LLT"] / rmse["DS"]
        yield ratio[:2] > 0.95
        yield ratio[2:].mean() < ratio[:2].mean()


@claims.effect(little_added, "GDP: RMSE of LLT over DS, one year ahead", reference=1)
def llt_over_ds(table):
    return one_step_ratio(table, "LLT", "DS")


@claims.effect(little_added, "GDP: RMSE of LLT over DS, four years ahead", reference=1)
def llt_over_ds_far_ahead(table, of=of_gdp):
    rmse = of(table(1))
    return rmse["LLT"][3] / rmse["DS"][3]


@claims.add(
    "Errors are large, whatever the trend",
    "Forecasts of GDP are very uncertain, however the trend is modelled",
    headline=True,
    models=TRENDS,
    afterwards="Added",
)
def large_errors(table):
    """For GDP, each one-step RMSE exceeds 2%, about a year's growth. At each horizon, the worst
    RMSE is within 20% of the best."""
    found = of_gdp(table(1))
    rmse = np.array([found[model] for model in TRENDS])
    yield rmse[:, 0] > 2
    yield rmse.max(axis=0) < 1.2 * rmse.min(axis=0)


@claims.effect(
    large_errors, "GDP: lowest one-step RMSE, against 2% growth a year", reference=2
)
def lowest_rmse(table):
    rmse = of_gdp(table(1))
    return min(rmse[model][0] for model in TRENDS)


AFTER_THE_WAR, TWENTIES = (1946, np.inf), (1920, 1929)


@claims.add(
    "Misses are rarer after the war",
    "Forecasts of GDP fail less often after 1945 than before",
    headline=True,
    models=TRENDS,
    afterwards="Added",
)
def calmer(table, settings):
    """For GDP, the years after 1945 hold less than their share of each model's misses."""
    yield each_model(table, settings, [AFTER_THE_WAR]) < 1


@claims.effect(
    calmer, "GDP: rate of misses after 1945, over that of all years", reference=1
)
def post_war_rate(table, settings):
    return all_models(table, settings, [AFTER_THE_WAR])


@claims.add(
    "The 1920s were the hardest decade",
    "Forecasts of GDP failed most often in the 1920s",
    headline=True,
    models=TRENDS,
    afterwards="Added",
)
def hardest_decade(table, settings):
    """For GDP, the three models together have more misses in the 1920s than in any other
    decade."""
    if not np.isnan(twenties_rate(table, settings)):
        counts = Counter(pooled(table) // 10 * 10)
        yield counts.pop(1920, 0) > max(counts.values(), default=0)


@claims.effect(
    hardest_decade,
    "GDP: rate of misses in the 1920s, over that of all years",
    reference=1,
)
def twenties_rate(table, settings):
    return all_models(table, settings, [TWENTIES])


@claims.add(
    "Misses come with turmoil",
    "Forecasts of GDP fail more often around the world wars and the oil crises",
    headline=True,
    models=TRENDS,
    afterwards="Added",
)
def turmoil(table, settings):
    """For GDP, the turbulent years hold more than their share of each model's misses."""
    yield each_model(table, settings, settings.turbulent) > 1


@claims.effect(
    turmoil, "GDP: rate of misses in turmoil, over that of all years", reference=1
)
def turbulent_rate(table, settings):
    return all_models(table, settings, settings.turbulent)


# The headlines, for industry


@claims.add(
    "Stochastic trends beat TS: industry",
    "For industry too, models in which shocks last beat the fixed line",
    headline=True,
    kind="stand-in",
    models=TRENDS,
)
def industry_trends(table):
    """As for GDP, in 1759-1850 or in the later years."""
    return stochastic_trends(table, of_industry)


@claims.effect(
    industry_trends, "Industry: RMSE of DS over TS, one year ahead", reference=1
)
def industry_ds_over_ts(table):
    rmse = of_industry(table(1))
    return rmse["DS"][0] / rmse["TS"][0]


@claims.add(
    "LLT adds little to DS: industry",
    "For industry too, the more flexible trend helps little, except perhaps far ahead",
    headline=True,
    kind="stand-in",
    models=["DS", "LLT"],
    afterwards="Changed",
)
def industry_slope(table):
    """As for GDP, in 1759-1850 or in the later years."""
    return little_added(table, of_industry)


@claims.effect(
    industry_slope, "Industry: RMSE of LLT over DS, four years ahead", reference=1
)
def industry_llt_over_ds(table):
    return llt_over_ds_far_ahead(table, of_industry)


def before_and_after(table, settings):
    """Industry's RMSEs in 1759-1850, and after the war. Later years face the main run's."""
    periods = by_period(table(1), "rmse", industry=True)
    if settings.since and periods:
        return of_industry(table(1, "main")), of_industry(table(1))
    return arrays(periods.get(EARLY, {})), arrays(periods.get(POST_WAR, {}))


@claims.add(
    "The post-war years were easier: industry",
    "Industry was easier to forecast after 1945 than in the Industrial Revolution",
    headline=True,
    kind="stand-in",
    models=TRENDS,
    afterwards="Changed",
)
def easier_industry(table, settings):
    """Each model's RMSE, averaged over the horizons, is lower after the war than in 1759-1850."""
    before, after = before_and_after(table, settings)
    if before and after:
        yield [after[model].mean() < before[model].mean() for model in TRENDS]


@claims.effect(
    easier_industry,
    "Industry: one-step RMSE of DS after the war, over 1759-1850",
    reference=1,
)
def post_war_over_early(table, settings):
    before, after = before_and_after(table, settings)
    return after["DS"][0] / before["DS"][0]


# Asides, from the body of the paper


@claims.add(
    "DS encompasses both rivals, and neither encompasses it",
    "The simplest model has nothing to learn from its rivals, and they have from it",
    models=TRENDS,
    afterwards="Added",
)
def encompasses(table):
    """For GDP, the usual test says so at 5%."""
    p = tests_of_gdp(table, "fe1")
    yield [p["DS", rival] > 0.05 for rival in ("TS", "LLT")]
    yield [p[rival, "DS"] < 0.05 for rival in ("TS", "LLT")]


def dependent(tests):
    tests = tests.query("statistic == 'ind' and coverage < 90 and model in @TRENDS")
    return tests["p_value"].dropna() < 0.1


@claims.add(
    "Misses cluster: industry, 1759-1988",
    "Failures to forecast industry come in bunches",
    models=TRENDS,
    resample=False,  # blocks would cut up the very bunches
)
def clusters_industry(table):
    """Independence is rejected at 10% for each model's 50% and 75% intervals."""
    tests = table(4)
    yield dependent(tests[(tests["series"] == "ip") & (tests["period"] == WHOLE)])


@claims.add(
    "The robust devices cut bias",
    "Methods that forget the distant past are less biased",
    kind="stand-in",
    models=[*PARENTS, "DS", "TS"],
)
def less_bias(table):
    """For industry, each has a smaller absolute bias than the model it modifies."""
    if bias := of_industry(table(2), "bias"):
        for device, parent in PARENTS.items():
            yield abs(bias[device]) < abs(bias[parent])


@claims.add(
    "The robust devices raise RMSE",
    "But their errors are generally larger",
    kind="stand-in",
    models=[*PARENTS, "DS", "TS"],
    afterwards="Changed",
)
def more_noise(table):
    """Each has a higher RMSE than the model it modifies in most cases, counting the horizons of
    GDP and of any early or later industry. The paper says "generally"."""
    samples = [of(table("all_models")) for of in (of_gdp, of_industry)]
    for device, parent in PARENTS.items():
        yield np.mean([rmse[device] > rmse[parent] for rmse in samples if rmse]) > 0.5


# Claims of ours


@claims.add(
    "The post-war years were easier: GDP since 1759",
    "GDP too was easier to forecast after 1945 than in either century before",
    kind="extension",
    models=TRENDS,
)
def easier_gdp(table):
    """Each model's one-step RMSE is lower after the war than in both earlier eras."""
    rmse = {era: row for era, *row in records(table("gdp_eras"), "era", *TRENDS)}
    if set(rmse) == ERAS:
        yield np.less(rmse["later"], [rmse["to 1850"], rmse["to 1944"]])


@claims.add(
    "Misses cluster: GDP since 1759",
    "Since 1759, failures to forecast GDP have come in bunches",
    kind="extension",
    models=TRENDS,
    resample=False,
)
def clusters_gdp(table, settings):
    """Independence is rejected at 10% for each model's 50% and 75% intervals."""
    centuries = set(table("gdp_eras")["era"]) == ERAS and not settings.since
    if centuries:  # a few decades are too short for this test
        yield dependent(table("gdp_long_intervals"))


@claims.add(
    "The errors for GDP come back",
    "The printed sizes of the errors for GDP come back to within a few per cent",
    kind="extension",
    models=TRENDS,
    afterwards="Added",
    calibrated="no_splice",
    resample=False,
)
def same_errors(table, settings):
    """Each of our twelve RMSEs is within 3% of the printed one."""
    if (settings.first_origin, settings.end, settings.data_file) == (1888, 1991, None):
        ours, theirs = of_gdp(table(1)), of_gdp(table(1, "printed"))
        yield [abs(ours[model] / theirs[model] - 1) < 0.03 for model in TRENDS]
