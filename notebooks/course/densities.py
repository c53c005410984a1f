# %% [markdown]
# # 6. Judging intervals and distributions
#
# A forecaster says that she is 90% sure, and the outcome falls outside her range. Was she wrong?
# One case cannot tell us, since she expects to miss one time in ten. A long record can.
#
# By the end of this lesson you can:
#
# - test whether intervals miss as often as they should, and at random;
# - check a whole forecast distribution, and tell from a histogram what is wrong with it;
# - rank forecast distributions by a score that rewards honesty.

# %%
import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(5)

# %% [markdown]
# ## A promise that can be checked
#
# A 90% interval promises to hold the outcome nine times in ten, in calm years and stormy ones
# alike. A backtest shows whether the promise was kept.
#
# We backtest an [autoregression](autoregressions.ipynb) with normal shocks on monthly US
# production, from 1970 to 2007. The figure shows its errors one month ahead. The band is its 90%
# interval, less the point forecast, so an error outside the band is an outcome outside the
# interval. The backtest's `table` has a row for each forecast, with its mean, its interval and the
# `actual` outcome.

# %% alt="One-month errors inside a 90% band, which is too wide after the mid-1980s"
y = 100 * np.log(fclib.data.load("us_monthly").loc[:"2007", "USA"])
model = {"AR": models.AR(3, shocks="normal")}
run = fclib.backtest(y, model, first_origin="1969-12", horizon=3)
one = run.table.query("horizon == 1").set_index("target")

ax = display.lines(one["error"], ylabel="error, per cent")
_ = display.band(one["lower_90"] - one["mean"], one["upper_90"] - one["mean"], ax)

# %% [markdown]
# Until the early 1980s the errors burst out of the band every few years. Then the economy grew
# calmer, a change known as the Great Moderation, and they seldom reach its edge. The band narrows
# only slowly, because the model estimates one variance from all of the past. We now turn those
# impressions into tests.

# %% [markdown]
# (densities-hits)=
# ## Hits and coverage
#
# Call an outcome inside its interval a *hit*, and one outside a *miss*. If one-step intervals are
# right, their hits are like tosses of a coin that lands heads with the promised probability.
#
# Write $p$ for that probability, the *nominal coverage*. The comparison with a coin makes two
# claims: the share of hits is $p$, and the past says nothing about the next toss. The second holds
# because a right forecast has already used the past. If a miss made another miss likelier, the
# forecaster should have widened her next interval.

# %% alt="The months in which the 90% interval missed, which come in clusters"
hits = one["actual"].between(one["lower_90"], one["upper_90"])
assert (hits == run.hits(0.9).loc["USA", 1]["AR"]).all()

display.timeline((~hits).to_frame("misses"))
print(f"{hits.sum()} hits in {len(hits)} months, or {hits.mean():.1%}")

# %% [markdown]
# There are too few misses, and most of them come before 1985, several in consecutive months. Could
# our coin do that?

# %% [markdown]
# (densities-christoffersen)=
# ### Christoffersen's tests
#
# {cite:t}`christoffersen1998` tests the two claims separately, and then together. Each test
# compares the counts that we observe with those that the claim leads us to expect.
#
# A *likelihood ratio* asks how much more probable the data are under the observed shares than under
# the claimed ones. Sort the $n$ months into categories. If one has an observed count $O$ and an
# expected count $E$, its observed share is $O/n$ and its claimed share $E/n$. So each of its $O$
# months multiplies the ratio by $O/E$. Twice the log of the ratio is then a sum over the
# categories:
#
# $$ \text{LR} = 2 \sum O \ln \frac{O}{E} . $$ (densities-lr)
#
# It is zero when the counts match, and grows as they part. For the first claim, *unconditional
# coverage*, the categories are misses and hits, and in $n$ months we expect $n(1-p)$ and $np$. If
# the claim is true, LR is roughly chi-squared with one degree of freedom, which exceeds 3.84 only
# 5% of the time.


# %%
def likelihood_ratio(observed, expected):
    return 2 * np.sum(observed * np.log(observed / expected))


n, p = len(hits), 0.9
counts = np.array([n - hits.sum(), hits.sum()])
promised = n * np.array([1 - p, p])
LR_coverage = likelihood_ratio(counts, promised)
print(f"{counts[0]} misses, against {promised[0]:.1f} expected: LR {LR_coverage:.1f}")

# %% [markdown]
# The claim is rejected: an interval can fail by being too wide. For the second claim,
# *independence*, we sort each month by what happened in it and in the month before.

# %%
now = hits.map({False: "miss", True: "hit"})
transitions = pd.crosstab("after a " + now.shift(), now)
display.table(transitions.rename_axis(None), "Months")

# %% [markdown]
# A miss follows a miss far more often, in proportion, than it follows a hit. Under independence
# both rows would divide in the same proportions, so a cell's expected count is its row's total
# times its column's share. That gives a second LR with one degree of freedom. The sum of the two,
# with two degrees of freedom, tests both claims at once, and is called *conditional coverage*.

# %%
observed = transitions.to_numpy()
expected = np.outer(observed.sum(axis=1), observed.sum(axis=0) / observed.sum())
LR_independence = likelihood_ratio(observed, expected)

tests = evaluation.christoffersen(hits, coverage=p)
by_hand = [LR_coverage, LR_independence, LR_coverage + LR_independence]
assert np.allclose(by_hand, [test.statistic for test in tests])
print(tests)

# %% [markdown]
# All three reject. The intervals are too wide on average, and too narrow just after a miss.

# %% [markdown]
# (densities-wallis)=
# ### Wallis's exact tests
#
# With few forecasts, the chi-squared distribution is a poor guide. {cite:t}`wallis2003` recasts the
# three tests so that their p-values can be computed exactly.
#
# He measures the same gaps by Pearson's statistic, which is close to {eq}`densities-lr` in large
# samples:
#
# $$ X^2 = \sum \frac{(O - E)^2}{E} . $$ (densities-pearson)
#
# Under the null hypothesis, the number of hits is binomial. So we can list every number that might
# have occurred, and add up the probabilities of those with an $X^2$ at least as large as ours. That
# is the *exact* p-value. Try it on the last two years alone.

# %%
recent = hits["2006":]
m = len(recent)
k = np.arange(m + 1)  # every possible number of hits
X2 = (k - m * p) ** 2 / (m * p) + (k - m * p) ** 2 / (m * (1 - p))
ours = X2[recent.sum()]
exact = stats.binom.pmf(k, m, p)[ours <= X2].sum()

assert np.isclose(exact, evaluation.wallis(recent, p).unconditional.pvalue)
print(f"{recent.sum()} hits in {m} months; exact p-value {exact:.3f}")
print(f"From chi-squared: Pearson {stats.chi2.sf(ours, 1):.3f}")
print(f"and LR {evaluation.christoffersen(recent, p).unconditional.pvalue:.3f}")

# %% [markdown]
# There was no miss in these two years. The three p-values all ask whether that could be chance, and
# only the exact one is right. The likelihood ratio would even reject. Yet a correct 90% interval
# goes two years without a miss with probability $0.9^{24}$, or 8%, and has five or more misses,
# which is at least as far from the expected 2.4, about as often. `evaluation.wallis` treats the
# table of transitions in the same way, by listing the tables that might have occurred.

# %% [markdown]
# (densities-subgroups)=
# ## Beyond one step: subgroups
#
# Forecasts several steps ahead share their shocks, so even perfect intervals miss in runs. To test
# them, split the record into subgroups in which no two forecasts overlap.
#
# We met this [overlap](points-overlap) in the last lesson. At a horizon of three, take forecasts 1,
# 4, 7 and so on; then 2, 5, 8; then 3, 6, 9. Within each subgroup the hits should be independent.
# But three tests give three chances of a false alarm. The chance that at least one of several
# events occurs is at most the sum of their chances. So at horizon $h$, if each test has size
# $\alpha / h$, all together have a size of at most $\alpha$. This is *Bonferroni's* rule, and as a
# p-value it reads
#
# $$
# \text{joint p-value} = \min(1, \; h \times \text{the least p-value}) .
# $$ (densities-bonferroni)

# %%
three = run.hits(0.9).loc["USA", 3]["AR"]
groups = [three.iloc[start::3] for start in range(3)]
results = [evaluation.christoffersen(group, p).independence for group in groups]
pvalues = np.array([result.pvalue for result in results])
joint = min(1, 3 * pvalues.min())

assert np.isclose(joint, evaluation.bonferroni(results).pvalue)
print(f"All together: {evaluation.christoffersen(three, p).independence.pvalue:.3f}")
print(f"Subgroups: {pvalues.round(3)}, and jointly {joint:.3f}")

# %% [markdown]
# Taken all together, the three-month hits seem strongly dependent, but the overlap alone could do
# that. The subgroups find no such evidence. The price of a valid test is that each subgroup has
# only a third of the data, so real faults are harder to find.

# %% [markdown]
# (densities-pit)=
# ## All intervals at once: the PIT
#
# The *probability integral transform*, or PIT, is the probability that the forecast gave to values
# below the outcome. If the forecast distributions are right, the PITs are uniform between 0 and 1.
#
# A forecast of a whole distribution is called a *density forecast*. Let $F_t(x)$ be the probability
# that it gives to values up to $x$. The PIT of the outcome $y_t$ is
#
# $$ u_t = F_t(y_t) . $$ (densities-u)
#
# Why is it uniform? A PIT below 0.3 means an outcome below the forecast's 30% quantile. If the
# forecast is right, that happens 30% of the time, and the same goes for any other number. A hit of
# the 90% interval is just a PIT between 0.05 and 0.95, so the PIT checks all intervals at once. For
# a forecast made of simulated paths, it is the share of paths below the outcome. For our normal
# forecasts it is `stats.norm.cdf`, once we have recovered the standard deviation from the interval.

# %%
sd = (one["upper_90"] - one["mean"]) / stats.norm.ppf(0.95)
u = pd.Series(stats.norm.cdf(one["actual"], one["mean"], sd), one.index)
assert np.allclose(u, one["pit"])

# %% [markdown]
# Each way of being wrong leaves its own mark on a histogram of PITs. To learn the marks, we
# simulate standard normal outcomes, and forecast them with the right mean and standard deviation,
# or with wrong ones.

# %% alt="PIT histograms of a correct forecast and of three wrong ones, on simulated outcomes"
outcomes = rng.standard_normal(2000)
pits = {
    "right": stats.norm.cdf(outcomes, 0, 1),
    "too narrow": stats.norm.cdf(outcomes, 0, 0.6),
    "too wide": stats.norm.cdf(outcomes, 0, 1.6),
    "too low": stats.norm.cdf(outcomes, -0.5, 1),
}
_ = display.pit_histograms(pd.DataFrame(pits))

# %% [markdown]
# The right forecast is flat, apart from chance: the grey band should hold about 95% of its bars. We
# call such a forecast *calibrated*. A narrow forecast is often surprised, and gives a U. A wide one
# finds the outcomes bunched in its middle, and gives a hump. A biased one gives a slope. Now the
# real PITs.

# %% alt="The PIT histogram of the autoregression, before and after 1984"
eras = pd.DataFrame({"to 1983": u[:"1983"], "from 1984": u["1984":]})
_ = display.pit_histograms(eras)

# %% [markdown]
# The early years are not far from flat. The later ones have the hump of a forecast that is too
# wide.

# %% [markdown]
# (densities-pit-tests)=
# ### Testing the PITs: Kolmogorov-Smirnov
#
# The PITs of right one-step forecasts are uniform and, like their hits, independent. We use three
# tests, of which the first looks mostly at the middle of their distribution.
#
# The *Kolmogorov-Smirnov* test compares the share of PITs up to each value $x$ with $x$ itself,
# which is the share that a uniform distribution would have. Its statistic is the largest gap:
#
# $$ D = \max_x \big| \text{share}(u_t \le x) - x \big| . $$ (densities-ks)
#
# The share jumps by $1/n$ at each PIT, so we look just before and just after every jump.

# %%
ordered = np.sort(u)
after = np.arange(1, n + 1) / n
before = after - 1 / n
D = max(np.max(after - ordered), np.max(ordered - before))

test = evaluation.kolmogorov_smirnov(u)
assert np.isclose(D, test.statistic)
print(test)

# %% [markdown]
# A 5% test allows a gap of about $1.36 / \sqrt n$, and ours is well beyond that.

# %% [markdown]
# (densities-doornik-hansen)=
# ### The tails: Doornik-Hansen
#
# The Kolmogorov-Smirnov test is nearly blind in the tails. To see them, we put the PITs on a normal
# scale, and test whether they have the normal shape.
#
# On the uniform scale, PITs of 0.01 and 0.0001 are almost the same, though an outcome as low as the
# second is a hundred times rarer. So we stretch the tails, by turning each PIT into the standard
# normal value with that probability below it. These *normalised PITs*, which `fclib` calls
# `normal_scores`, should be standard normal.

# %% alt="The PITs' cumulative shares against the diagonal, and the normalised PITs"
z = stats.norm.ppf(u)
titles = ["Share of PITs up to x", "Density of the normalised PITs"]
left, right = display.panels(titles, xlabel="x", sharey=False).values()
left.plot(ordered, after)
left.plot([0, 1], [0, 1], color="black")
grid = np.linspace(-4, 4, 200)
right.hist(z, bins=30, density=True)
right.plot(grid, stats.norm.pdf(grid), color="black")

standard = (z - z.mean()) / z.std()
print(f"Skewness {np.mean(standard**3):.2f}, kurtosis {np.mean(standard**4):.2f}")
print(evaluation.doornik_hansen(z))

# %% [markdown]
# The black lines show what right forecasts would give. On the left, $D$ is the largest vertical
# gap. On the right, the values are too bunched, and yet a few lie far out. *Skewness*, the mean
# cube of the standardised values, measures lopsidedness, and is 0 for a normal variable.
# *Kurtosis*, their mean fourth power, measures the weight of the tails, and is 3. The test of
# {cite:t}`doornik2008` turns each into a nearly standard normal statistic, and adds their squares
# to get a chi-squared with two degrees of freedom. It rejects. It judges only the shape, and would
# pass a normal forecast of quite the wrong mean or width.

# %% [markdown]
# (densities-ljung-box)=
# ### Independence: Ljung-Box on powers
#
# A histogram ignores the order of the PITs. If one PIT helps to predict the next, the forecast has
# left some of the past unused.
#
# {cite:t}`diebold1998` look at the autocorrelations of powers of $u_t - \bar u$, the PIT less its
# mean. Those of the first power show something missed in the mean. The second power is large after
# a surprise of either sign, so it shows something missed in the variance. The third and fourth
# point to the skew and the tails. We apply the [Ljung-Box test](series-ljung-box), with one lag, to
# each.

# %%
for power in (1, 2, 3, 4):
    x = (u - u.mean()) ** power
    x = (x - x.mean()).to_numpy()
    r = (x[1:] @ x[:-1]) / (x @ x)
    Q = n * (n + 2) * r**2 / (n - 1)
    assert np.isclose(Q, evaluation.ljung_box(u, power=power).statistic)
    print(f"Power {power}: autocorrelation {r:5.2f}, p-value {stats.chi2.sf(Q, 1):.3f}")

# %% [markdown]
# All four reject, and the even powers most strongly. Large surprises follow large surprises, as the
# runs of misses told us. The first power's negative autocorrelation adds something new: the model
# tends to overreact to the latest month.

# %% [markdown]
# (densities-scores)=
# ## Scores
#
# Tests say whether a forecast is right, and all real ones are somewhat wrong. To choose among them
# we need a *score*: a loss function for a whole distribution, for which lower is better.
#
# A calibrated forecast may still be a poor one. The long-run distribution of growth, issued every
# month, has a flat histogram of PITs and tells us nothing new. We also want a forecast to be
# *sharp*, or as narrow as it honestly can be. Three scores reward both virtues. The *log score* is
# minus the log of the forecast's density $f$ at the outcome $y$, so it is low when the outcome was
# thought likely:
#
# $$ \text{LS} = -\ln f(y) . $$ (densities-log)
#
# The *continuous ranked probability score* takes two independent draws, $X$ and $X'$, from the
# forecast. It is their expected distance from the outcome, less half their expected distance from
# each other. Without that credit for admitting doubt, it would pay to put all the weight on one
# number:
#
# $$ \text{CRPS} = E|X - y| - \tfrac12 E|X - X'| . $$ (densities-crps)
#
# The *interval score* judges one interval, from $l$ to $r$, that should miss with probability
# $\alpha$. It charges for the width, and adds a fine for the distance by which the outcome escapes:
#
# $$
# \text{IS} = (r - l) + \frac{2}{\alpha} \big[ \max(l - y, 0) + \max(y - r, 0) \big] .
# $$ (densities-interval)
#
# For a normal forecast all three have formulas in $z$, the error over the standard deviation. The
# first is minus the log of the normal density, and the last needs only the interval's half-width.
# That of the CRPS takes some calculus, and we check it against {eq}`densities-crps` below.


# %%
def score_normal(error, sd):
    z = error / sd
    spread = z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z)
    half = stats.norm.ppf(0.95) * sd  # of the 90% interval, so alpha is 0.1
    return pd.DataFrame(
        {
            "log score": np.log(sd * np.sqrt(2 * np.pi)) + z**2 / 2,
            "CRPS": sd * (spread - 1 / np.sqrt(np.pi)),
            "interval score": 2 * half + 20 * np.maximum(np.abs(error) - half, 0),
        }
    )


scores = score_normal(one["error"], sd)
assert np.allclose(scores[["log score", "CRPS"]], one[["log_score", "crps"]])

# %% [markdown]
# Could a forecaster improve her score by bluffing? A score is *proper* if she cannot: on average,
# nothing does better than the true distribution {cite:p}`gneiting2007`. Let us score our simulated
# standard normal outcomes, while reporting other standard deviations.

# %% alt="Three mean scores against the reported standard deviation, each least near 1"
widths = np.linspace(0.5, 2, 16)
means = pd.DataFrame({s: score_normal(outcomes, s).mean() for s in widths}).T
for name, ax in display.panels(means, xlabel="reported sd", sharey=False).items():
    display.lines(means[name], ax).axvline(1, linestyle="--")

# %% [markdown]
# Each is least at the truth. The log score punishes half the true width far harder than double. It
# grows with the square of a surprise, so one bad month can decide it. The other two grow only in
# proportion, and are in the units of the series.

# %% [markdown]
# (densities-paths)=
# ### Scores from simulated paths
#
# Most models give paths, and no formula. The CRPS then follows directly from its definition, but
# the log score needs an estimate of the density.
#
# A *kernel* estimate puts a small normal bump on each draw, and averages the bumps. Their standard
# deviation is called the *bandwidth*, a different use of the word from the last lesson's. We try it
# on 1,000 simulated draws from a standard normal, where we know the answers.

# %%
X = rng.standard_normal(1000)
spread = np.abs(X[:, None] - X).mean()
for outcome in (1.0, 6.0):
    crps = np.abs(X - outcome).mean() - spread / 2
    log_score = -np.log(stats.norm.pdf(outcome, X, 0.25).mean())
    assert np.isclose(crps, evaluation.crps(outcome, X))
    assert np.isclose(log_score, evaluation.log_score(outcome, X, bandwidth=0.25))
    true = score_normal(np.array([outcome]), 1).iloc[0]
    print(f"Outcome {outcome}: CRPS {crps:.2f} (true {true['CRPS']:.2f}),", end=" ")
    print(f"log score {log_score:.2f} (true {true['log score']:.2f})")

# %% [markdown]
# For an ordinary outcome both are accurate. For one beyond all the draws the CRPS still is, but the
# log score is wildly wrong: it measures the tail of the nearest bump, and not that of the forecast.
# Distrust a kernel log score in a crisis.
#
# A remedy is to draw a smooth distribution through a few of the paths' quantiles, and let it carry
# on beyond the outermost with normal tails. It needs no bandwidth.

# %%
levels = [0.01, 0.1, 0.5, 0.9, 0.99]
quantiles = np.quantile(X, levels)
far = evaluation.log_score_from_quantiles([6.0], [quantiles], levels)[0]
print(f"Outcome 6.0: log score {far:.2f}")

# %% [markdown]
# That is much nearer the truth, though it helps that these tails really are normal. No method can
# learn from the paths what lies far beyond them.

# %% [markdown]
# (densities-comparing)=
# ### A better forecast
#
# Our tests said that the variance changes. So let a rival keep the same point forecasts, and take
# its standard deviation from the last three years of errors.
#
# Scores are losses, so the Diebold-Mariano test applies to them. It would square its inputs, as if
# they were errors, so we say `power=None`.

# %%
recent_sd = np.sqrt((one["error"] ** 2).rolling(36).mean().shift())
rival = score_normal(one["error"], recent_sd)["1973":]
original = scores["1973":]

table = pd.DataFrame({"original": original.mean(), "rival": rival.mean()})
for name in table.index:
    test = evaluation.diebold_mariano(original[name], rival[name], power=None)
    table.loc[name, "p-value"] = test.pvalue
display.table(table, "Mean scores, 1973 to 2007", decimals=3)

# %% [markdown]
# The rival is better by all three, and significantly so by two. The log score is less sure. A
# narrow normal forecast is fined very heavily for a rare shock, and a few such months make its
# differences noisy.
#
# The [UK study](../uk_historical.ipynb) uses Christoffersen's tests. The
# [G7](../g7_monthly.ipynb) and [Tunisian](../tunisia_quarterly.ipynb) studies use Wallis's and
# those of the PITs, and the [euro-area study](../emu_bayesian.ipynb) uses the scores.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes here come from checking one virtue of a forecast and forgetting the others.
#
# - **Taking more hits to be better.** An interval from minus to plus infinity never misses.
# - **Checking only the average.** Too narrow in storms and too wide in calms can average to 90%.
# - **Testing overlapping forecasts as if they were independent.** Use subgroups.
# - **Ranking models by their p-values.** A vague forecast can pass every test. Rank by a score.
# - **Mixing up signs.** Some authors report $+\ln f(y)$, for which higher is better.

# %% [markdown]
# ## Summary
#
# Tests ask whether a forecast's probabilities are right. Scores ask which forecast is better.
#
# - Hits should come at the promised rate, and independently.
# - PITs should be uniform and independent. A U means too narrow, and a hump too wide.
# - Beyond one step, test subgroups and join them by Bonferroni's rule.
# - The log score, the CRPS and the interval score are proper, and reward sharpness too.
#
# We can now judge any forecast. The [next lesson](seasons.ipynb) returns to making them, for series
# that have a season.

# %% [markdown]
# ## Further reading
#
# {cite:t}`diebold1998` teach the PIT through pictures. {cite:t}`wallis2003` applies his tests to
# the Bank of England's fan charts. {cite:t}`gneiting2007calibration` show why calibration is not
# enough, and {cite:t}`gneiting2007` is the reference on scores.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: densities-point
# What is the CRPS of a forecast that puts all its weight on one number? Check it.
# ```
#
# ```{solution-start} densities-point
# :class: dropdown
# ```

# %%
print(evaluation.crps(3.0, [1.0, 1.0, 1.0]))

# %% [markdown]
# The second term of {eq}`densities-crps` vanishes, which leaves the absolute error. So the CRPS
# extends the MAE to distributions.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-improper
# Why not reward a forecast by the *height* of its density at the outcome, with no log? Find the
# standard deviation that does best on the simulated outcomes.
# ```
#
# ```{solution-start} densities-improper
# :class: dropdown
# ```

# %%
for s in (0.25, 0.5, 1, 2):
    print(f"sd {s}: mean height {stats.norm.pdf(outcomes, scale=s).mean():.2f}")

# %% [markdown]
# The narrower the better, whatever the truth. That score is improper: it pays a forecaster to feign
# certainty.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-sharp
# Simulate growth as $x + \varepsilon$, both standard normal, with $x$ known in advance. One
# forecaster uses $x$ and the other ignores it. Compare their PITs and log scores.
# ```
#
# ```{solution-start} densities-sharp
# :class: dropdown
# ```

# %%
x, shock = rng.standard_normal((2, 5000))
forecasters = {"uses x": stats.norm(x, 1), "ignores x": stats.norm(0, np.sqrt(2))}
for name, density in forecasters.items():
    gap = evaluation.kolmogorov_smirnov(density.cdf(x + shock)).statistic
    score = -density.logpdf(x + shock).mean()
    print(f"{name}: PITs within {gap:.3f} of uniform, log score {score:.2f}")

# %% [markdown]
# Both are calibrated. Only the score sees that one knows more.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-rolling
# Refit the autoregression to the latest five years only. Do its intervals and its CRPS improve from
# 2000 on?
# ```
#
# ```{solution-start} densities-rolling
# :class: dropdown
# ```

# %%
rolling = fclib.backtest(y, model, first_origin="1999-12", window=60).table
for name, rows in {"expanding": one["2000":], "rolling": rolling}.items():
    inside = rows["pit"].between(0.05, 0.95).mean()
    print(f"{name}: {inside:.0%} inside, CRPS {rows['crps'].mean():.3f}")

# %% [markdown]
# Both improve: a short window notices the calm, and narrows its intervals. A
# [later lesson](bayes-garch) lets the variance move on its own, and keeps all the data for the
# mean.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: densities-overlap
# Simulate perfect 90% intervals for a random walk, four steps ahead, from 200 consecutive origins.
# How often does a 5% test of conditional coverage reject, with and without subgroups?
# ```
#
# ```{solution-start} densities-overlap
# :class: dropdown
# ```

# %%
rejected = []
for walk in rng.standard_normal((200, 204)).cumsum(axis=1):
    inside = np.abs(walk[4:] - walk[:-4]) < 1.645 * np.sqrt(4)
    whole = evaluation.christoffersen(inside, 0.9).conditional
    groups = evaluation.subgroups(inside, 4)
    parts = [evaluation.christoffersen(group, 0.9).conditional for group in groups]
    rejected.append([whole.rejects(), evaluation.bonferroni(parts).rejects()])
print("All together {:.0%}, in subgroups {:.0%}".format(*np.mean(rejected, axis=0)))

# %% [markdown]
# Without subgroups, perfect forecasts are nearly always condemned. With them the test errs on the
# safe side, since Bonferroni's rule gives only an upper bound on the size.
#
# ```{solution-end}
# ```
