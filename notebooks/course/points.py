# %% [markdown]
# # 5. Judging point forecasts
#
# One forecast has had smaller errors than another for forty years. Is it really the better one, or
# has it been lucky?
#
# By the end of this lesson you can:
#
# - choose a measure of accuracy, and say why measures disagree;
# - test whether two forecasts are equally accurate, when their errors overlap and when one model
#   contains the other;
# - find, among many models, all those that cannot be told from the best.

# %%
from itertools import permutations

import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(4)

# %% [markdown]
# ## Five forecasters
#
# To judge point forecasts we need only their errors, which a backtest supplies.
#
# We return to the [last lesson's](backtests.ipynb) race on quarterly US production, and add two
# entrants from the lesson on [trends](trends.ipynb). *Fixed trend*, the TS model, expects the
# series to return to a straight line. *Last growth*, the double difference, expects the latest
# quarter's growth to go on for ever. It needs no fitting, and nor does no change, so we compute
# their errors directly.

# %%
monthly = fclib.data.load("us_monthly").loc[:"2019"]
y = 100 * np.log(fclib.data.average(monthly, "quarterly")["USA"])
entrants = {
    "AR": models.AR(1, shocks="normal"),
    "drift": models.RandomWalk(),
    "fixed trend": models.TrendAR(2),
}
run = fclib.backtest(y, entrants, first_origin="1979Q4", horizon=4)

# %%
errors = {}  # a table for each horizon
for h in (1, 2, 3, 4):
    errors[h] = run.wide("error").loc["USA", h].copy()
    errors[h]["last growth"] = y.diff(h) - h * y.diff().shift(h)
    errors[h]["no change"] = y.diff(h)

# %% alt="The errors of the AR and the drift a year ahead, which move together"
pair = errors[4][["AR", "drift"]]
_ = display.lines(pair, reference=0, ylabel="error a year ahead, per cent")

# %% [markdown]
# Here are two of the five, a year ahead. Three things stand out, and each will matter. The two
# lines nearly coincide, for the same surprises hit both. A few errors, in recessions, are far
# larger than the rest. And the errors come in long waves, so that each is much like the one before.

# %% [markdown]
# (points-loss)=
# ## What does an error cost?
#
# A *loss function* $L(e)$ says how much an error $e$ hurts. It decides which forecast is best, so
# choose it before you look at the results.
#
# This $L$ has nothing to do with the lag operator. The usual choices are *squared loss*,
# $L(e) = e^2$, and *absolute loss*, $L(e) = |e|$. Under the first, one error of 4 is as bad as
# sixteen errors of 1. Under the second it is as bad as four.
#
# The [first lesson](series-forecast) showed that under squared loss the best forecast is the *mean*
# of the outcome. Under absolute loss, raising the forecast a little brings it nearer to every
# outcome above it, and takes it equally far from every outcome below. That pays until half are on
# each side, so the best forecast is the *median*. Let us see both, by trying every constant
# forecast of annual growth: one number, given at every origin.

# %% alt="Mean squared and absolute loss of constant forecasts, least at the mean and the median"
annual = y.diff(4).dropna()
guesses = np.linspace(0, 5, 101)
cases = {"Squared loss": (2, annual.mean()), "Absolute loss": (1, annual.median())}
for title, ax in display.panels(
    cases, xlabel="forecast, per cent", sharey=False
).items():
    power, best = cases[title]
    loss = [np.mean(np.abs(annual - f) ** power) for f in guesses]
    display.lines(pd.Series(loss, guesses), ax, ylabel="mean loss")
    ax.axvline(best, linestyle="--")

# %% [markdown]
# The dashed lines mark the mean, on the left, and the median, on the right. Each lies at the bottom
# of its curve. The mean is the lower of the two, because rare and deep recessions drag it down. Two
# forecasters with the same beliefs should thus give different numbers if they face different
# losses.

# %% [markdown]
# (points-measures)=
# ## Bias, RMSE and MAE
#
# Three averages sum up a record of errors. The *bias* tells their direction, and the RMSE and the
# *mean absolute error* (MAE) tell their size.
#
# For $n$ errors $e_1, \dots, e_n$ at one horizon, they are
#
# $$
# \text{bias} = \frac1n \sum_t e_t, \quad
# \text{RMSE} = \sqrt{\frac1n \sum_t e_t^2}, \quad
# \text{MAE} = \frac1n \sum_t |e_t| .
# $$ (points-averages)
#
# Only the last is new. Papers also call the RMSE the RMSPE, with P for prediction, and its square
# the MSE or MSFE, for mean squared (forecast) error. The code checks that this square is the
# squared bias plus the errors' variance.

# %%
e = errors[4]
measures = pd.DataFrame(
    {"bias": e.mean(), "RMSE": np.sqrt((e**2).mean()), "MAE": e.abs().mean()}
)
library = e.agg([evaluation.bias, evaluation.rmse, evaluation.mae]).T
assert np.allclose(measures, library)
assert np.allclose(measures["RMSE"] ** 2, measures["bias"] ** 2 + e.var(ddof=0))
display.table(measures, "A year ahead, per cent")

# %% [markdown]
# Last growth has almost no bias, and the worst RMSE: its errors are large, but they cancel. Now
# compare no change with the fixed trend. No change has the lower RMSE, and the fixed trend the
# lower MAE. No change is a little wrong in every year of growth, and less wrong than the others in
# a slump, which is where squared loss looks hardest.

# %% [markdown]
# (points-scales)=
# ## Across series: MASE and ranks
#
# To average accuracy over several series or horizons, first put it on a common scale. Otherwise the
# most volatile series, or the longest horizon, decides the result alone.
#
# One way is the last lesson's relative RMSE. Another, which works even with a single forecast for
# each series, is the *mean absolute scaled error* of {cite:t}`hyndman2006`. It divides the MAE by
# that of no change, one step ahead, in the $T$ observations before the first forecast:
#
# $$
# \text{MASE} = \frac{\text{MAE}}{\frac{1}{T-1} \sum_{t=2}^{T} |y_t - y_{t-1}|} .
# $$ (points-mase)
#
# For seasonal data, the changes in the denominator are taken over a year.

# %%
mae = pd.DataFrame({h: e.abs().mean() for h, e in errors.items()}).T
mae = mae.rename_axis("horizon")
scale = y[:"1979Q4"].diff().abs().mean()
display.table(mae / scale, "MASE", best="min")

# %% [markdown]
# A MASE of 1 is a miss as large as a typical quarter's change before 1980. It has no units, so it
# can be averaged over series in tonnes and series in dollars. But it grows with the horizon, and a
# value above 1 is no disgrace a year ahead. Even no change scores below 1 at one quarter, because
# the later years were calmer.
#
# A third way keeps only the order. Give *rank* 1 to the best model in each row, 2 to the next and
# so on, and average the ranks over the rows, which may be horizons, countries or both.

# %%
ranks = mae.rank(axis=1)
assert np.allclose(ranks, evaluation.ranks(mae))
display.table(ranks.mean().to_frame("mean rank").T, "By MAE, over four horizons")

# %% [markdown]
# The autoregression is first at every horizon. A mean rank cannot be ruined by one disaster, but it
# counts a win by a hair the same as a win by a mile. And none of these measures says whether a lead
# is more than luck.

# %% [markdown]
# (points-overlap)=
# ## Overlapping errors
#
# Forecasts several steps ahead, made in consecutive periods, share most of their surprises. So
# their errors are correlated, and hold less evidence than their number suggests.
#
# Take a random walk with no drift and with shocks $\varepsilon_t$ of variance $\sigma^2$, for which
# no change is the best possible forecast. Its error is the sum of the shocks that arrive after the
# origin:
#
# $$ e_{T+h|T} = \varepsilon_{T+1} + \dots + \varepsilon_{T+h} . $$ (points-shared)
#
# Move the origin on by $k$ periods, and $h - k$ of these shocks are still in the sum. The two
# errors thus have covariance $(h - k) \sigma^2$, and each has variance $h \sigma^2$. So their
# correlation is $(h - k)/h$, which reaches zero only at $k = h$. This is no fault of the forecast:
# nobody could have known the shared shocks at either origin.

# %% alt="Autocorrelations of the AR's errors one and four quarters ahead, with theory"
lags = np.arange(1, 9)
axes = display.panels(["h = 1", "h = 4"], xlabel="lag k", ylabel="autocorrelation")
for h, ax in zip((1, 4), axes.values(), strict=True):
    found = [errors[h]["AR"].autocorr(k) for k in lags]
    theory = np.maximum(h - lags, 0) / h
    both = pd.DataFrame({"AR's errors": found, "random walk": theory}, lags)
    display.lines(both, ax, reference=0)

# %% [markdown]
# Four steps ahead, the real errors follow the theory closely up to lag 4. These are the waves of
# the first figure. One step ahead nothing overlaps, and the correlations are much smaller. The
# little that remains at lag 1 is a pattern that our model has missed.

# %% [markdown]
# (points-long-run)=
# ### The long-run variance
#
# The variance of a mean of correlated terms is not their variance over $n$. We must add their
# covariances too.
#
# Let $e_{1t}$ and $e_{2t}$ be the errors of two forecasts of the target $t$, at the same horizon.
# To compare them, take the difference of their losses, $d_t = L(e_{1t}) - L(e_{2t})$. This *loss
# differential* removes much of the bad luck that hit both. Let $\gamma_k$ be its autocovariance at
# lag $k$, so that $\gamma_0$ is its variance. The variance of a sum is the sum of the covariances
# of all pairs of terms. Among $n$ terms, each is paired with itself, and nearly every one has two
# partners $k$ periods away, one on each side. So the sum holds $n$ copies of $\gamma_0$, and about
# $2n$ of each other $\gamma_k$. If the covariances stop where the overlap does, at lag $h - 1$,
# dividing by $n^2$ gives the variance of the mean $\bar d$:
#
# $$
# \operatorname{var}(\bar d) \approx \frac{V}{n}, \qquad
# V = \gamma_0 + 2 \sum_{k=1}^{h-1} \gamma_k .
# $$ (points-variance)
#
# $V$ is called the *long-run variance*. We estimate each $\gamma_k$ by multiplying deviations from
# $\bar d$ that are $k$ periods apart, adding the products, and dividing by $n$.


# %%
def long_run_variance(d, h):
    n = len(d)
    centred = np.asarray(d - d.mean())
    gamma = [centred[k:] @ centred[: n - k] / n for k in range(h)]
    return gamma[0] + 2 * sum(gamma[1:])


e1, e2 = errors[4]["drift"], errors[4]["AR"]
d = e1**2 - e2**2
n = len(d)
inflation = long_run_variance(d, 4) / long_run_variance(d, 1)
print(f"V is {inflation:.1f} times the variance of d")
print(f"So {n} forecasts are worth about {n / inflation:.0f} independent ones")

# %% [markdown]
# To ignore the overlap is to claim much more evidence than we have. In a short sample the estimate
# of $V$ can come out negative. *Bartlett weights* prevent that, by multiplying each $\gamma_k$ by
# $1 - k/h$. Some of the studies use them throughout, and `fclib` falls back on them when it must.

# %% [markdown]
# (points-diebold-mariano)=
# ## The Diebold-Mariano test
#
# Two forecasts are equally accurate if their loss differential has mean zero. The test of that is
# an ordinary $t$ ratio, with the long-run variance in its standard error.
#
# {cite:t}`diebold1995` showed that, in large samples and under this null hypothesis, the ratio is
# standard normal:
#
# $$ \text{DM} = \frac{\bar d}{\sqrt{V / n}} . $$ (points-dm)
#
# It is positive when the first forecast has the greater loss. In small samples the estimate of $V$
# tends to be too low, because the autocovariances are measured about the sample's own mean.
# {cite:t}`harvey1997` correct for that with a factor a little under 1, and take the p-value from
# Student's $t$ with $n - 1$ degrees of freedom. This is the *modified* test:
#
# $$ \text{DM}^* = \text{DM} \, \sqrt{\frac{n + 1 - 2h + h(h-1)/n}{n}} . $$ (points-modified)

# %%
h = 4
DM = d.mean() / np.sqrt(long_run_variance(d, h) / n)
modified = DM * np.sqrt((n + 1 - 2 * h + h * (h - 1) / n) / n)
pvalue = 2 * stats.t.sf(abs(modified), n - 1)

test = evaluation.diebold_mariano(e1, e2, horizon=h)
assert np.allclose([modified, pvalue], [test.statistic, test.pvalue])
print(f"Ignoring the overlap: statistic {d.mean() / np.sqrt(d.var() / n):.3f}")
print(test)

# %% [markdown]
# Had we ignored the overlap, the autoregression's lead over the drift would have been significant
# even at 1%. Allowing for it, the lead falls just short of significance at 5%. That p-value is
# *two-sided*: it counts a large lead for either forecast. If you named the expected winner in
# advance, you may use a one-sided test, which here halves it. The last lesson gave this same
# verdict a very high support, but support is not a test: it only asks how often the lead keeps its
# sign.
#
# Can we trust the p-value? To find the test's true [size](series-ljung-box), we simulate pairs of
# forecasts that are equally good, each with 60 errors built as in {eq}`points-shared`, and count
# the false alarms.


# %%
def false_alarms(h, n=60):
    walks = rng.standard_normal((2, 1000, n + h)).cumsum(axis=2)
    first, second = walks[:, :, h:] - walks[:, :, :-h]  # sums of h shocks
    d = first**2 - second**2  # a row for each simulated race
    V = np.array([long_run_variance(row, h) for row in d])
    V = np.where(V > 0, V, np.nan)  # a negative estimate gives no verdict
    DM = np.abs(d.mean(axis=1)) / np.sqrt(V / n)
    modified = DM * np.sqrt((n + 1 - 2 * h + h * (h - 1) / n) / n)
    plain = np.abs(d.mean(axis=1)) / np.sqrt(d.var(axis=1) / n)
    return {
        "overlap ignored": np.mean(plain > 1.96),
        "DM": np.mean(DM > 1.96),
        "modified DM": np.mean(modified > stats.t.ppf(0.975, n - 1)),
    }


# %% alt="The rejection rate of three versions of the test on simulated errors, by horizon"
rates = 100 * pd.DataFrame({h: false_alarms(h) for h in (1, 2, 4, 8, 12)}).T
_ = display.lines(rates, reference=5, xlabel="horizon", ylabel="false alarms, per cent")

# %% [markdown]
# Ignoring the overlap is ruinous: at the longest horizon it finds a winner about half the time.
# The long-run variance removes most of the excess, and the modification removes more. Even so, be
# wary when the horizon is a large part of the sample.

# %% [markdown]
# (points-clark-west)=
# ## Nested models: the Clark-West test
#
# One model *nests* another if it becomes that model when some coefficients are zero. If they really
# are zero, the larger model should lose a backtest, since it estimates them and gets only noise.
#
# Set the autoregression's lag coefficient to zero and you have the drift; set its intercept to zero
# too and you have no change. Let model 1 be the small one, with forecasts $f_{1t}$, and model 2 the
# large one, with forecasts $f_{2t}$. Both errors are the same outcome less a forecast, so
# $e_{2t} = e_{1t} - (f_{2t} - f_{1t})$. If the small model is true, its error cannot be predicted,
# and so is uncorrelated with the gap between the forecasts. When we square and take means, the
# cross term therefore drops out:
#
# $$ E(e_{2t}^2) = E(e_{1t}^2) + E\big[(f_{2t} - f_{1t})^2\big] . $$ (points-handicap)
#
# The last term is a handicap, which hides small true gains from the Diebold-Mariano test.
# {cite:t}`clark2007` give it back to the large model, and test whether the adjusted differential
# has a positive mean:
#
# $$ a_t = e_{1t}^2 - e_{2t}^2 + (f_{2t} - f_{1t})^2 . $$ (points-adjusted)
#
# Their statistic is {eq}`points-dm` with $a_t$ in place of $d_t$. The test is one-sided, so at 5%
# it rejects the small model above 1.645.
#
# Let us watch it work. Simulated growth is pure noise, so no change is the true model. Its rival
# forecasts growth by the mean of the last 20 periods.

# %% alt="Histograms of the two statistics on simulated data: only Clark-West's is centred on zero"
g = pd.DataFrame(rng.standard_normal((180, 1000)))  # a column for each race
f2 = g.rolling(20).mean().shift()[20:]
small, large = g[20:], g[20:] - f2
differentials = {"Diebold-Mariano": small**2 - large**2}
differentials["Clark-West"] = small**2 - large**2 + f2**2

for name, ax in display.panels(differentials, xlabel="t ratio", ylabel="races").items():
    t = differentials[name].mean() / differentials[name].sem()
    ax.hist(t, bins=np.linspace(-5, 4, 46))
    ax.axvline(1.645, color="black")
    ax.set_title(f"{name}: {np.mean(t > 1.645):.1%} reject")

# %% [markdown]
# A one-sided 5% test rejects to the right of the black line. The plain statistic is centred far
# below zero, and almost never gets there. The adjusted one is centred near zero, and its size is
# close to what it should be. Now ask, of the real data one quarter ahead, whether the drift adds
# anything to no change. The gap between two forecasts is the gap between their errors. With
# `alternative="greater"`, the Diebold-Mariano test is one-sided too.

# %%
small, large = errors[1]["no change"], errors[1]["drift"]
a = small**2 - large**2 + (small - large) ** 2
CW = a.mean() / np.sqrt(long_run_variance(a, 1) / len(a))
assert np.isclose(CW, evaluation.clark_west(small, large, bandwidth=0).statistic)

print(evaluation.diebold_mariano(small, large, alternative="greater"))
print(evaluation.clark_west(small, large))

# %% [markdown]
# The `bandwidth` is the number of lags in $V$. Our check uses none; by default `fclib` chooses it
# from the data, which is safer. The two tests disagree, and both can be right, for they ask
# different questions. Clark-West finds that average growth is not zero. Diebold-Mariano finds no
# sign that estimating it, as we did, gave better forecasts.

# %% [markdown]
# (points-confidence-set)=
# ## Many models: the model confidence set
#
# Among many pairs of models, some will differ significantly by chance. The *model confidence set*
# allows for that search, and keeps every model that cannot be told from the best.
#
# {cite:t}`hansen2011` find it by elimination:
#
# 1. Compute a $t$ ratio of the difference in mean loss for every pair, and take the largest.
# 2. Ask how often the largest would be so large if all the models were equally good.
# 3. If that is rare, drop the loser of that pair and start again. Otherwise stop.
#
# Step 2 uses the last lesson's resampling in blocks. We subtract each model's own mean loss from
# its resampled means. What is left is pure luck, in a world where all the models are equal. The
# spread of a pair's difference in luck is the standard error for step 1. In step 3, we take "rare"
# to mean less than 10% of resamples, which gives the *90% set*.

# %%
losses = errors[1] ** 2
n, length = len(losses), 5
starts = rng.integers(n, size=(2000, n // length, 1))
rows = (starts + np.arange(length)).reshape(2000, -1) % n  # a row for each resample

mean_loss = losses.mean()
resampled = losses.to_numpy()[rows].mean(axis=1)
luck = pd.DataFrame(resampled, columns=losses.columns) - mean_loss


# %%
def worst_model(names):
    """The loser of the most unequal pair, and the p-value of 'all are equal'."""
    t, t_by_luck = {}, []
    for i, j in permutations(names, 2):
        noise = luck[i] - luck[j]
        t[i, j] = (mean_loss[i] - mean_loss[j]) / noise.std()
        t_by_luck.append(noise / noise.std())
    pair = max(t, key=t.get)
    return pair[0], np.mean(np.max(t_by_luck, axis=0) > t[pair])


# %%
kept = list(losses)
while len(kept) > 1:
    worst, pvalue = worst_model(kept)
    if pvalue > 0.1:
        break
    print(f"Drop {worst}, with p-value {pvalue:.3f}")
    kept.remove(worst)

pvalues = evaluation.model_confidence_set(losses)
assert kept == list(pvalues[pvalues > 0.1].index)
print("The 90% set:", ", ".join(kept))

# %% [markdown]
# One quarter ahead, two models survive: the autoregression and last growth. `fclib` gives each
# model a p-value, and those above 0.1 form the 90% set. Its blocks have random lengths, so its
# p-values differ a little from ours. Read the set as you would a confidence interval: in large
# samples, it holds the best model at least 90% of the time. A large set does not show that its
# members are equal. It shows that the data cannot separate them.
#
# The [UK](../uk_historical.ipynb), [G7](../g7_monthly.ipynb), [OECD](../oecd_seasonal.ipynb) and
# [Tunisian](../tunisia_quarterly.ipynb) studies all use the Diebold-Mariano test. The
# [euro-area study](../emu_bayesian.ipynb) adds Clark and West's, and the
# [contest](../beyond/contest.ipynb) the confidence set.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes in comparing forecasts claim more than the errors can show.
#
# - **Choosing the measure afterwards.** With enough measures, most models win one.
# - **Forgetting the horizon in a test.** The default in `fclib` is one step, which ignores any
#   overlap.
# - **Reading "not significant" as "equally good".** These tests often miss real differences.
# - **Reading Clark-West as "the large model was more accurate".** It can reject when that model's
#   RMSE is the higher.
# - **Reporting the best of many tests** as if it were the only one.

# %% [markdown]
# ## Summary
#
# Choose a loss, average it, and then ask whether the difference could be luck.
#
# - Squared loss asks for the mean and gives the RMSE. Absolute loss asks for the median and gives
#   the MAE.
# - Ratios, the MASE and ranks put different series on one scale.
# - Errors $h$ steps ahead overlap up to lag $h - 1$, so tests need the long-run variance.
# - Diebold-Mariano compares two forecasts, Clark-West two nested models, and the confidence set
#   any number.

# %% [markdown]
# ## Further reading
#
# {cite:t}`gneiting2011` shows what goes wrong when the loss and the forecast do not match.
# {cite:t}`hyndman2006` compare measures of accuracy, and are easy to read. {cite:t}`diebold2015`
# looks back on the uses and abuses of his test.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: points-median
# Simulate *lognormal* outcomes, whose logs are standard normal. Find by search the constant
# forecast with the least RMSE, and the one with the least MAE.
# ```
#
# ```{solution-start} points-median
# :class: dropdown
# ```

# %%
outcomes = rng.lognormal(size=20_000)
guesses = np.linspace(0.5, 2.5, 101)
for measure in (evaluation.rmse, evaluation.mae):
    scores = [measure(outcomes - f) for f in guesses]
    print(f"{measure.__name__}: {guesses[np.argmin(scores)]:.2f}")

# %% [markdown]
# They are near the mean, $\exp(1/2) \approx 1.65$, and the median, 1. The more lopsided the
# outcomes, the more the choice of loss matters.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-crisis
# Compare the AR with the drift a year ahead, with and without the targets in 2008 to 2010. What
# happens to the ratio of their RMSEs, and to the p-value?
# ```
#
# ```{solution-start} points-crisis
# :class: dropdown
# ```

# %%
crisis = errors[4].index.year.isin([2008, 2009, 2010])
for label, e in {"all": errors[4], "calm": errors[4][~crisis]}.items():
    ratio = evaluation.rmse(e["AR"]) / evaluation.rmse(e["drift"])
    pvalue = evaluation.diebold_mariano(e["AR"], e["drift"], horizon=4).pvalue
    print(f"{label}: RMSE ratio {ratio:.2f}, p-value {pvalue:.3f}")

# %% [markdown]
# The ratio hardly moves, but the p-value falls. The crisis produced a few huge loss differentials,
# which swell the standard error more than the mean. That is no reason to drop it: a crisis is when
# forecasts matter most.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-power
# How much [power](trends-dickey-fuller) has the Diebold-Mariano test? One forecast has a 5% lower
# RMSE than another, and their errors have a correlation of 0.9. By simulation, how many one-step
# forecasts does it take to detect that most of the time?
# ```
#
# ```{solution-start} points-power
# :class: dropdown
# ```

# %%
for n in (40, 160, 640):
    better, noise = rng.standard_normal((2, 300, n))
    worse = (0.9 * better + np.sqrt(1 - 0.9**2) * noise) / 0.95
    tests = map(evaluation.diebold_mariano, better, worse)
    print(f"{n} forecasts: power {np.mean([test.rejects() for test in tests]):.0%}")

# %% [markdown]
# Hundreds, which with quarterly data is a century or more. "Not significant" seldom means "equally
# good".
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-many
# Simulate 20 rivals and a benchmark, all equally good. How often does at least one rival beat the
# benchmark in a one-sided 5% test? What does the model confidence set say of one such race?
# ```
#
# ```{solution-start} points-many
# :class: dropdown
# ```

# %%
races = rng.standard_normal((1000, 21, 100)) ** 2  # race, model, target
lead = races[:, :1] - races[:, 1:]
t = lead.mean(axis=2) / np.sqrt(lead.var(axis=2) / 100)
print(f"Some rival wins in {np.mean(t.max(axis=1) > 1.645):.0%} of races")

pvalues = evaluation.model_confidence_set(pd.DataFrame(races[0].T), draws=300)
print(f"{(pvalues > 0.1).sum()} of 21 are in the 90% set")

# %% [markdown]
# Many comparisons make false winners far more often than one time in twenty. The confidence set
# allows for the search, and is not fooled.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: points-lopsided
# A factory loses three times as much when it forecasts too low as when it forecasts too high, by
# the same amount. Which constant forecast of annual growth is best? Argue as we did for the median,
# and then check by search.
# ```
#
# ```{solution-start} points-lopsided
# :class: dropdown
# ```

# %%
guesses = np.linspace(0, 8, 161)
misses = annual.to_numpy()[:, None] - guesses  # a column for each guess
loss = np.where(misses > 0, 3 * misses, -misses).mean(axis=0)
print(f"Best forecast {guesses[loss.argmin()]:.2f}")
print(f"Upper quartile {annual.quantile(0.75):.2f}")

# %% [markdown]
# Let $q$ be the share of outcomes below the forecast. Raising it by a small step saves $3(1 - q)$
# steps and costs $q$, and these balance at $q = 3/4$. So the best forecast is the upper quartile,
# and is biased on purpose. To serve users with different losses, we must forecast the whole
# distribution, as in the [next lesson](densities.ipynb).
#
# ```{solution-end}
# ```
