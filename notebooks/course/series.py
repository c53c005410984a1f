# %% [markdown]
# # 1. Looking at a series
#
# Each month the Federal Reserve reports how much America's factories, mines and utilities have
# produced. Suppose that the latest figure shows a fall. Does that tell us anything about next
# month, or is every month a fresh toss of a coin?
#
# By the end of this lesson you can:
#
# - turn an index into growth rates, and find the unusual ones;
# - judge whether a series is stable enough to learn from, and measure how much it remembers;
# - say what a forecast is, and make a first one.

# %%
import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation

display.use_style()
rng = np.random.default_rng(1)

# %% [markdown]
# (series-indexes)=
# ## An index of production
#
# A *time series* is one quantity, measured at regular dates. Its order matters, so the first thing
# to do with one is to draw it against time.
#
# Tonnes of steel cannot be added to kilowatt-hours. So statisticians track the output of each
# industry, weight the industries by their economic size, and publish an *index*: a number scaled to
# average 100 in some *base year*. The base is arbitrary. An index of 80 means nothing alone, but a
# move from 80 to 84 is a rise of 5% whatever the base.
#
# We use `fclib`, the small library that comes with this book, to load data, draw figures and check
# our own calculations.

# %% alt="The index of US industrial production, monthly since 1959"
published = fclib.data.load("us_monthly")["USA"]
_ = display.lines(published, ylabel="index of US industrial production")

# %% [markdown]
# Production has risen more than fourfold. That long movement is the *trend*. It is interrupted by
# recessions, such as those of 1974 and 2008, and by the sudden shutdown of 2020. You see no summer
# holidays or hard winters, because the series is *seasonally adjusted*: the publisher has removed
# the pattern that repeats every year.
#
# The pandemic was so extreme that it would dominate every calculation below. We work with the sixty
# years from 1960 to 2019, and put it back in an exercise.

# %% [markdown]
# (series-growth)=
# ## Logs and growth
#
# Economies grow by percentages, so we study the logarithm of the index. A change in the log is very
# nearly a growth rate.
#
# Write $x_t$ for the index in month $t$. In all the lessons, $y_t$ is its natural log times 100,
# which we call the *level*. The symbol $\Delta$ means the change since the period before, or *first
# difference*, and we call that change *growth*:
#
# $$ y_t = 100 \ln x_t, \qquad g_t = \Delta y_t = y_t - y_{t-1} . $$ (series-log)
#
# To see why it deserves the name, let the index rise by a fraction $a$, so that
# $x_t = (1 + a) \, x_{t-1}$. Then $g_t = 100 \ln(1 + a)$, and $\ln(1 + a)$ is close to $a$ when $a$
# is small. A rise of 2% gives $g_t = 1.98$. A new base year multiplies every $x_t$ by the same
# number, which adds a constant to $y_t$ and leaves growth as it was.

# %% alt="The log level of US production, and its monthly growth"
x = published["1960":"2019"]
y = 100 * np.log(x)
g = y.diff().dropna()  # the first month has no month before it

left, right = display.panels(["Level", "Growth"], sharey=False).values()
display.lines(y, left, ylabel="100 × log index")
_ = display.lines(g, right, reference=0, ylabel="per cent a month")

# %% [markdown]
# On the left, equal slopes now mean equal growth rates. The 1960s, which looked ordinary in the
# first figure, turn out to be the fastest decade. On the right the trend has gone, and what remains
# is a jitter around a small positive mean.
#
# Ordinary percentages compound, but changes in logs simply add up. Growth over $k$ months, written
# $\Delta_k y_t$, is the sum of the monthly rates, because every level in between cancels:
#
# $$ \Delta_k y_t = y_t - y_{t-k} = g_t + g_{t-1} + \dots + g_{t-k+1} . $$ (series-sum)
#
# An `assert` stops the notebook if its claim is false. We use one whenever two calculations ought
# to agree, as the two sides of {eq}`series-sum` should. Note that a slice by dates includes both
# its ends.

# %%
over_the_year = y["2008-12"] - y["2007-12"]
month_by_month = g["2008-01":"2008-12"].sum()
assert np.isclose(over_the_year, month_by_month)
print(f"Growth during 2008: {over_the_year:.1f}")

# %% [markdown]
# So whoever can forecast growth can forecast the level too, by adding the forecasts to the latest
# figure.

# %% [markdown]
# (series-outliers)=
# ## Outliers
#
# An *outlier* is an observation far from the rest. Means, variances and regressions are all
# sensitive to a few of them, so find them before you estimate anything.
#
# A simple rule measures each month's distance from mean growth $\bar g$ in standard deviations $s$,
# and flags the months that are more than three away:
#
# $$ z_t = \frac{g_t - \bar g}{s}, \qquad |z_t| > 3 . $$ (series-z)

# %%
z = (g - g.mean()) / g.std()
outliers = z[z.abs() > 3]
assert np.allclose(outliers, fclib.data.find_outliers(x))

expected = len(g) * 2 * stats.norm.sf(3)  # sf is the probability of a larger value
print(f"{len(outliers)} outliers; normal growth would give about {expected:.0f}")
display.table(outliers.rename("z"), decimals=1)

# %% [markdown]
# There are several times as many as a normal distribution would give: growth has *fat tails*. Most
# are falls, and they come in bunches, in recessions.
#
# What to do about one depends on its cause. September 2008, when hurricanes shut oil and gas plants
# on the Gulf coast, says little about ordinary months. A common repair is *linear interpolation*:
# replace that month's index by the average of its two neighbours.

# %% alt="The index around the outliers of 1974 and 2008, before and after interpolation"
repaired = fclib.data.interpolate_outliers(x)
assert np.isclose(repaired["2008-09"], (x["2008-08"] + x["2008-10"]) / 2)

both = pd.DataFrame({"published": x, "repaired": repaired})
left, right = display.panels(["1974-75", "2008-09"], sharey=False).values()
display.lines(both.loc["1974-01":"1976-01"], left, ylabel="index")
_ = display.lines(both.loc["2008-01":"2010-01"], right)

# %% [markdown]
# The repair removes the brief dip of September 2008. It cannot remove a lasting fall, such as that
# of 1974, which it only spreads more evenly over the months. Notice too that the repaired September
# uses October's figure, which nobody knew in September. Recessions are part of what we want to
# forecast, so we keep the series as published.

# %% [markdown]
# (series-white-noise)=
# ## White noise
#
# *White noise* is a series whose values are uncorrelated with each other, with a constant mean and
# variance. It is our picture of a series with no memory.
#
# Think of each observation as the outcome of a random variable. The whole sequence of random
# variables is a *process*, and the data are one run of it. History might have run differently, but
# we see only this run. We write white noise with mean zero as $\varepsilon_t$, and call its values
# *shocks*. With $E$ for the expected value and $\sigma$ for their standard deviation,
#
# $$
# E(\varepsilon_t) = 0, \qquad \operatorname{var}(\varepsilon_t) = \sigma^2, \qquad
# \operatorname{cov}(\varepsilon_t, \varepsilon_{t-k}) = 0 \text{ for } k \ne 0 .
# $$ (series-noise)
#
# Independent draws from one distribution are the simplest example. So here is a way to see what
# growth would look like with no memory: shuffle the months. The values are the same, and only their
# order is lost.

# %% alt="Monthly growth in its true order, and shuffled"
shuffled = pd.Series(rng.permutation(g), g.index)
orders = {"True order": g, "Shuffled": shuffled}
for title, ax in display.panels(orders, ylabel="growth, per cent").items():
    display.lines(orders[title], ax, reference=0)

# %% [markdown]
# The two have the same histogram, and yet they look different. In the true order, bad months come
# together, and there are calm years and stormy ones. The rest of this lesson turns that impression
# into numbers.

# %% [markdown]
# (series-stationarity)=
# ## Stationarity
#
# We can learn about the future from the past only if something stays the same. A process is
# *stationary* if its mean, its variance and the links between its dates do not change over time.
#
# The value $k$ periods earlier, $g_{t-k}$, is called the $k$th *lag*. The covariance of a series
# with its own lag is an *autocovariance*. Stationarity asks for one mean $\mu$ at all dates, and
# for an autocovariance $\gamma_k$ that depends on the gap $k$ alone:
#
# $$
# E(g_t) = \mu, \qquad \operatorname{cov}(g_t, g_{t-k}) = \gamma_k \qquad \text{for every } t .
# $$ (series-stationary)
#
# With $k = 0$ this says that the variance, $\gamma_0$, is constant. If {eq}`series-stationary`
# holds, and distant dates are nearly unrelated, then an average over time estimates $\mu$, much as
# an average over people does in a survey. A stationary series need not be white noise. Here are
# four simulated series, all made from the same shocks.

# %% alt="Four simulated series, of which two are stationary"
t = np.arange(200)
shocks = pd.Series(rng.standard_normal(200))
simulated = {
    "White noise: stationary": shocks,
    "Sum of the last 8 shocks: stationary": shocks.rolling(8).sum(),
    "Rising mean: not stationary": shocks + 0.05 * (t - 100),
    "Rising variance: not stationary": shocks * t / 60,
}
axes = display.panels(simulated, columns=2, height=1.7, xlabel="simulated period")
for title, ax in axes.items():
    display.lines(simulated[title], ax, reference=0)

# %% [markdown]
# The second series has long swings, since neighbouring values share seven of their eight shocks.
# But it keeps returning to the same mean, and any long stretch of it looks like any other. That is
# not so in the bottom row. For real data, a rough check is to cut the sample into pieces and
# compare them.

# %%
decade = g.index.year // 10 * 10
summary = {
    "mean level": y[g.index].groupby(decade).mean(),
    "mean growth": g.groupby(decade).mean(),
    "sd of growth": g.groupby(decade).std(),
}
display.table(pd.DataFrame(summary).rename_axis("decade"))

# %% [markdown]
# The level is plainly not stationary: its mean rises in every decade, and its past average is no
# guide to its future. Growth is much nearer, which is why most of our models describe growth. Even
# so, its mean has been lower since 2000, and some decades are calmer than others. Stationarity is a
# working approximation, and several later lessons are about what to do when it fails.

# %% [markdown]
# (series-acf)=
# ## The autocorrelation function
#
# An *autocorrelation* is the correlation of a series with its own past. Taken at lags 1, 2, 3 and
# so on, autocorrelations show how strong its memory is, and how long.
#
# Start with a scatter plot of each month's growth against an earlier month's. In pandas,
# `g.shift(k)` is the $k$th lag.

# %% alt="Growth against growth one month earlier, and twelve months earlier"
lags = {"One month apart": 1, "Twelve months apart": 12}
axes = display.panels(lags, height=2.8, xlabel="earlier growth", ylabel="growth")
for title, ax in axes.items():
    ax.plot(g.shift(lags[title]), g, ".", alpha=0.4)

# %% [markdown]
# The left cloud tilts upward: good months tend to follow good months. The right one has no tilt. A
# correlation is a covariance over two standard deviations, and in a stationary process both are
# $\sqrt{\gamma_0}$. So the correlation at lag $k$ is $\rho_k = \gamma_k / \gamma_0$, and the whole
# list is the *autocorrelation function*, or ACF.
#
# From $n$ observations we estimate $\rho_k$ by the sample autocorrelation, which uses one mean and
# one variance for both members of each pair:
#
# $$
# r_k = \frac{\sum_{t=k+1}^{n} (g_t - \bar g)(g_{t-k} - \bar g)}{\sum_{t=1}^{n} (g_t - \bar g)^2} .
# $$ (series-r)
#
# Even white noise gives estimates that are not exactly zero. For independent draws, each $r_k$ is
# roughly normal with standard deviation $1 / \sqrt n$, so about 95% of them lie within
# $\pm 1.96 / \sqrt n$. A bar chart of {eq}`series-r` with that band is a *correlogram*.


# %% alt="Correlograms of the level, of growth and of shuffled growth"
def acf(series, lags):
    deviation = series - series.mean()
    r = {}
    for k in range(1, lags + 1):
        r[k] = (deviation * deviation.shift(k)).sum() / (deviation**2).sum()
    return pd.Series(r)


views = {"Level": y, "Growth": g, "Shuffled growth": shuffled}
for title, ax in display.panels(views, ylabel="autocorrelation").items():
    display.correlogram(acf(views[title], 24), len(views[title]), ax)

# %% [markdown]
# These are three shapes to remember. The level's bars start near 1 and hardly fall. That is the
# mark of a trend: two nearby months are nearly always on the same side of the sixty-year mean.
# Growth's bars start at about a third and fade within a year, so it has a real but short memory.
# (The lone bar at exactly two years may be a trace of the seasonal adjustment.) The shuffled bars
# are small and have no pattern.

# %% [markdown]
# (series-ljung-box)=
# ## The Ljung-Box test
#
# Among 24 bars, one or so will leave the band by luck. The Ljung-Box test asks a single question of
# many lags at once: are they all zero?
#
# Under the null hypothesis of independent draws, each $\sqrt n \, r_k$ is nearly a standard normal,
# and they are nearly independent of each other. A sum of $m$ squared independent standard normals
# has the chi-squared distribution with $m$ degrees of freedom, $\chi^2_m$. So
# $n (r_1^2 + \dots + r_m^2)$ would do as a statistic. {cite:t}`ljung1978` weight its terms, which
# brings it closer to $\chi^2_m$ in small samples:
#
# $$ Q = n (n + 2) \sum_{k=1}^{m} \frac{r_k^2}{n - k} . $$ (series-q)
#
# A large $Q$ is evidence of memory. Choose $m$ before you look; a year of lags is usual for monthly
# data.

# %%
n, m = len(g), 12
k = np.arange(1, m + 1)
for title, series in orders.items():
    r = acf(series, m)
    Q = n * (n + 2) * np.sum(r**2 / (n - k))
    pvalue = stats.chi2.sf(Q, m)
    assert np.isclose(Q, evaluation.ljung_box(series, lags=m).statistic)
    print(f"{title}: Q = {Q:.1f}, p-value {pvalue:.3f}")

# %% [markdown]
# In the true order, $Q$ is far beyond anything that chance would give. Shuffled, it is
# unremarkable. The months are not tosses of a coin.
#
# Before trusting a test, try it where you know the truth. A 5% test should reject a true null in 5%
# of samples; the rate at which it really does so is its *size*. We simulate two kinds of series
# with no autocorrelation at all. In the second, a tenth of the sample is a storm, with shocks three
# times as large.

# %%
steady = np.ones(300)
stormy = np.ones(300)
stormy[100:130] = 3
for name, sigma in {"steady": steady, "stormy": stormy}.items():
    samples = sigma * rng.standard_normal((1000, 300))  # a row for each sample
    rejected = [evaluation.ljung_box(sample, lags=12).rejects() for sample in samples]
    print(f"Simulated {name} noise: {np.mean(rejected):.0%} rejected")

# %% [markdown]
# With a steady variance the size is about right. With a storm, the test often finds memory that is
# not there. A few large values then dominate each sum in {eq}`series-r`, so $r_k$ varies by more
# than $1 / \sqrt n$. Real growth has storms, so be wary of a narrow rejection. Ours is anything but
# narrow.

# %% [markdown]
# (series-forecast)=
# ## What a forecast is
#
# A forecast is a probability distribution for a future value, given what is known now. A single
# number, or a range, is a summary of that distribution.
#
# The last period that we know is the *origin*, $T$. The number of periods that we look ahead is the
# *horizon*, $h$. A *point forecast* is a single number, written with a hat, and its *error* is the
# outcome less the forecast:
#
# $$ e_{T+h} = g_{T+h} - \hat g_{T+h} . $$ (series-error)
#
# Which number should we give? Suppose that we want a small squared error. Let $\mu_T$ and
# $\sigma_T^2$ be the mean and variance of the outcome, given all that is known at $T$. For any
# forecast $f$, write the error as $(g_{T+h} - \mu_T) + (\mu_T - f)$ and square it. The first part
# has mean zero and the second is known at $T$, so their product has mean zero too. That leaves
#
# $$ E\big[(g_{T+h} - f)^2\big] = \sigma_T^2 + (\mu_T - f)^2 . $$ (series-mse)
#
# The first term is beyond our control, and the second vanishes at $f = \mu_T$. So the best point
# forecast is $\mu_T$, which is called the *conditional mean*.
#
# A 90% *interval forecast* is a range that should hold the outcome nine times in ten. We take it
# from the 5% *quantile*, the value that 5% of outcomes fall below, to the 95% quantile.
#
# We can now answer the opening question, with no model at all. Sort the months by whether
# production fell or rose in the month before, and look at what came next.

# %% alt="Histograms of growth after a fall and after a rise"
before = g.shift(1)
after = {"After a fall": g[before < 0], "After a rise": g[before >= 0]}
axes = display.panels(after, xlabel="growth, per cent", ylabel="density")
for title, ax in axes.items():
    ax.hist(after[title], bins=np.arange(-4.75, 3.5, 0.25), density=True)
    ax.axvline(after[title].mean(), color="black")

# %%
forecasts = {}
for title, outcomes in after.items():
    forecasts[title] = {
        "point forecast": outcomes.mean(),
        "5% quantile": outcomes.quantile(0.05),
        "95% quantile": outcomes.quantile(0.95),
        "chance of a fall": (outcomes < 0).mean(),
    }
display.table(pd.DataFrame(forecasts))

# %% [markdown]
# Each histogram is a forecast distribution, and its black line is the point forecast. A fall does
# tell us something: it lowers next month's expected growth, makes another fall more likely, and
# widens the interval. But the shift is small beside the width of either distribution. Most of next
# month is a surprise, and an honest forecast says so.

# %% [markdown]
# ## Usual mistakes
#
# Most early mistakes come from treating a time series as if it were a random sample.
#
# - **Correlating levels.** Any two series with trends are correlated, whether or not they have
#   anything to do with each other. Compare their growth.
# - **Reading every bar.** The band is for one lag chosen in advance. A lone bar just outside it, at
#   lag 17, is probably luck.
# - **Taking uncorrelated to mean independent.** The size of a shock may be predictable when its
#   sign is not.
# - **Deleting an outlier's row.** That makes neighbours of months that were not, and shifts every
#   lag across the gap. Keep the calendar whole.
# - **Giving a point forecast alone.** Its user cannot tell whether to expect an error of a tenth of
#   a point, or of ten points.

# %% [markdown]
# ## Summary
#
# Draw the series, turn it into something nearly stationary, and measure what it remembers. That
# memory is what a forecast has to work with.
#
# - The level is $100 \ln(\text{index})$. Its first difference is growth in per cent, and growth
#   adds up.
# - A stationary process has a constant mean and constant autocovariances. White noise is the case
#   with no autocorrelation.
# - The correlogram shows memory lag by lag, and the Ljung-Box test judges many lags together.
# - A forecast is a conditional distribution. Its mean has the least expected squared error.
#
# Every study in this book starts from {eq}`series-log`. The [G7 study](../g7_monthly.ipynb) repairs
# outliers by {eq}`series-z`, and uses the Ljung-Box test to look for what its models have missed.
# The [next lesson](autoregressions.ipynb) replaces our two histograms by a model.

# %% [markdown]
# ## Further reading
#
# {cite:t}`hyndman2021` is a gentle textbook, free online; its second chapter has many more plots
# and correlograms to practise on. {cite:t}`box1970` made the correlogram the starting point of
# model building.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: series-percentages
# How close is the change in $100 \ln x$ to the ordinary percentage change? Compare them for changes
# from −50% to +100%.
# ```
#
# ```{solution-start} series-percentages
# :class: dropdown
# ```

# %%
change = pd.Index([-50, -10, -1, 1, 10, 100], name="per cent")
in_logs = pd.Series(100 * np.log(1 + change / 100), change, name="100 × log change")
display.table(in_logs)

# %% [markdown]
# They agree for small changes, and part for large ones. Logs are also symmetric: halving and
# doubling are equal and opposite, as they should be, since one undoes the other.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: series-pandemic
# Compute the first four autocorrelations of growth from 1960 to 2021, and compare them with those
# to 2019. Why do two more years in sixty matter so much?
# ```
#
# ```{solution-start} series-pandemic
# :class: dropdown
# ```

# %%
longer = 100 * np.log(published["1960":"2021"]).diff().dropna()
squares = (longer - longer.mean()) ** 2
print(
    f"2020's share of the sum of squares: {squares['2020'].sum() / squares.sum():.0%}"
)
compared = pd.DataFrame({"to 2019": acf(g, 4), "to 2021": acf(longer, 4)})
display.table(compared.rename_axis("lag"))

# %% [markdown]
# The memory beyond one month seems almost to vanish. One year supplies a large part of the
# denominator of {eq}`series-r`. And the collapse of April 2020 was followed by a rebound two and
# three months later, which puts huge negative products in the numerators.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: series-squares
# Are large moves followed by large moves? Apply the Ljung-Box test to the squared deviations of
# growth from its mean, in the true order and shuffled.
# ```
#
# ```{solution-start} series-squares
# :class: dropdown
# ```

# %%
for title, series in orders.items():
    test = evaluation.ljung_box((series - series.mean()) ** 2, lags=12)
    print(f"{title}: Q = {test.statistic:.1f}, p-value {test.pvalue:.3f}")

# %% [markdown]
# They are. This is called *volatility clustering*: the calm and stormy spells that we saw by eye.
# It means that a good interval forecast should be wider at some times than at others.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: series-overlap
# Suppose that monthly growth is white noise. Use {eq}`series-sum` to show that growth over twelve
# months has $\rho_k = (12 - k) / 12$ up to lag 12, and zero beyond. Check by simulation.
# ```
#
# ```{solution-start} series-overlap
# :class: dropdown
# ```

# %%
noise = pd.Series(rng.standard_normal(50_000))
annual = noise.rolling(12).sum().dropna()
r = acf(annual, 15)
theory = np.maximum(12 - r.index, 0) / 12
compared = pd.DataFrame({"simulated": r, "theory": theory})
display.table(compared.loc[[1, 3, 6, 9, 12, 15]].rename_axis("lag"))

# %% [markdown]
# Each sum has variance $12 \sigma^2$. Two sums $k$ months apart share $12 - k$ shocks, and each
# shared shock adds $\sigma^2$ to their covariance. So annual growth looks smooth and predictable
# even when no month can be predicted. The memory comes from the overlap alone.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: series-standard-error
# The usual standard error of a mean, $s / \sqrt n$, assumes uncorrelated data. Show that for a
# stationary series with a short memory,
# $\operatorname{var}(\bar g) \approx \gamma_0 (1 + 2 \rho_1 + 2 \rho_2 + \dots) / n$. How much does
# that change the standard error of mean growth? Use twelve lags.
# ```
#
# ```{solution-start} series-standard-error
# :class: dropdown
# ```

# %%
usual = g.std() / np.sqrt(n)
factor = 1 + 2 * acf(g, 12).sum()
print(f"Mean growth {g.mean():.3f}")
print(f"Standard error: usual {usual:.3f}, corrected {usual * np.sqrt(factor):.3f}")
print(f"The {n} months are worth about {n / factor:.0f} independent ones")

# %% [markdown]
# The variance of a sum is the sum of the covariances of all pairs. There are $n$ pairs at lag 0,
# and $2(n - k)$ at lag $k$. Divide by $n^2$, and use $n - k \approx n$ for the short lags that
# matter. The standard error about doubles: months that resemble their neighbours carry less
# information than independent ones.
#
# ```{solution-end}
# ```
