# %% [markdown]
# # 11. Combining forecasts
#
# Two advisers give you different forecasts, and one has the better record. Should you ignore the
# other? Usually not: an average of the two can beat them both.
#
# By the end of this lesson you can:
#
# - say when an average of forecasts wins, and find the best weights;
# - test whether one forecast holds all that its rivals know;
# - explain why equal weights are so hard to beat, and pool whole distributions.

# %%
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(11)

# %% [markdown]
# ## Two advisers
#
# Two forecasts that go wrong in different ways can correct each other. Their average then has
# smaller errors than either.
#
# We go back to quarterly US production, one quarter ahead. One adviser is the drift, who always
# expects the long-run average of growth. The other, *last growth*, expects the latest quarter's
# growth to be repeated. The [backtest](backtests.ipynb) has two more entrants for later: an
# autoregression, and the Theta method, which we explain below.

# %%
monthly = fclib.data.load("us_monthly").loc[:"2019"]
y = 100 * np.log(fclib.data.average(monthly, "quarterly")["USA"])
entrants = {
    "drift": models.RandomWalk(),
    "last growth": models.RandomWalk(drift_window=1),
    "AR": models.AR(1, shocks="normal"),
    "Theta": models.Theta(),
}
run = fclib.backtest(y, entrants, first_origin="1979Q4")
errors = run.wide("error").loc["USA", 1]

# %% alt="The errors of the drift, of last growth and of their average, around 2009"
e1, e2 = errors["drift"], errors["last growth"]
three = pd.DataFrame({"drift": e1, "last growth": e2, "average": (e1 + e2) / 2})
display.lines(three["2006":"2012"], reference=0, ylabel="error, per cent")
display.table(three.agg([evaluation.rmse]), "One quarter ahead, 1980 to 2019")

# %% [markdown]
# The drift is too hopeful all through the recession. Last growth learns of the slump quickly, and
# is then too gloomy when it ends. The error of their average is the average of their errors, so it
# always lies between them. Yet over the forty years its RMSE is lower than either's.

# %% [markdown]
# (combining-averages)=
# ## Why averages win
#
# The squared error of an average is never more than the average of the squared errors. It is less
# whenever the forecasts disagree.
#
# Expand both sides to check this identity, which holds for any two errors:
#
# $$
# \Big( \frac{e_1 + e_2}{2} \Big)^2 = \frac{e_1^2 + e_2^2}{2} - \Big( \frac{e_1 - e_2}{2} \Big)^2 .
# $$ (combining-identity)
#
# The gap between two errors is the gap between the forecasts, so the last term is a reward for
# disagreement. It needs no assumption at all. Averaging is sure to do at least as well as picking
# an adviser by the toss of a coin, and if the reward is large it beats the better adviser too. Here
# are the two terms for our advisers, as mean squared errors (MSEs).

# %%
typical = np.mean((e1**2 + e2**2) / 2)
reward = np.mean(((e1 - e2) / 2) ** 2)
assert np.isclose(np.mean(three["average"] ** 2), typical - reward)
print(f"The mean of their MSEs is {typical:.2f}, and averaging takes off {reward:.2f}")

# %% [markdown]
# What about more advisers? We call the forecasts in a combination its *members*. Suppose that the
# errors of $m$ members each have mean zero and variance $\sigma^2$, and that every pair has
# correlation $\rho$. The variance of their sum is made of $m$ variances and $m(m-1)$ covariances,
# each $\rho \sigma^2$. Dividing by $m^2$ gives the variance of their mean:
#
# $$
# \operatorname{var}(\bar e) = \sigma^2 \Big( \rho + \frac{1 - \rho}{m} \Big) .
# $$ (combining-many)

# %% alt="The RMSE of an average against its number of members, for three correlations"
m = np.arange(1, 11)
curves = {f"ρ = {rho}": np.sqrt(rho + (1 - rho) / m) for rho in (0, 0.5, 0.9)}
_ = display.lines(pd.DataFrame(curves, m), xlabel="members", ylabel="relative RMSE")

# %% [markdown]
# Averaging removes the part of the error that is each member's own, and leaves the part that they
# share. Most of the gain comes from the first few members. Models of one series share its
# surprises, so their errors often have correlations of 0.9 or more, and the gain is then a few per
# cent. A new member is worth most when it is *different*.

# %% [markdown]
# (combining-smoothing)=
# ## Two methods that are averages already
#
# *Simple exponential smoothing* is a weighted average of past values, in which the weights fade
# with age. The *Theta method* averages such a forecast with a straight line.
#
# Smoothing keeps a *smoothed level* $\ell_t$, which is its forecast at every horizon. Each new
# observation pulls it a share $\alpha$ of the way toward itself:
#
# $$ \ell_t = \alpha y_t + (1 - \alpha) \, \ell_{t-1} . $$ (combining-level)
#
# That is how the [Kalman filter](trends-kalman) tracks a level, once its gain has settled.
# Substitute for $\ell_{t-1}$, and again, and the observation $k$ periods old gets the weight
# $\alpha (1 - \alpha)^k$. With $\alpha = 1$ the forecast is no change, and with a small $\alpha$ it
# is a long average. We choose the $\alpha$ with the least squared one-step errors. A noisy series,
# such as monthly growth, shows the effect best.


# %% alt="Monthly growth, smoothed with a small and a large alpha"
def smooth(values, alpha):
    levels = [values.iloc[0]]
    for value in values.iloc[1:]:
        levels.append(alpha * value + (1 - alpha) * levels[-1])
    return pd.Series(levels, values.index)


growth = 100 * np.log(monthly["USA"]).diff()["2000":"2012"]
smoothed = pd.DataFrame({f"α = {a}": smooth(growth, a) for a in (0.05, 0.3)})
_ = display.dots(growth, display.lines(smoothed, ylabel="growth, per cent"))

# %% [markdown]
# The small $\alpha$ ignores the noise and is late for the recession. The larger one follows both.
#
# A flat forecast is of little use for a series that trends. The Theta method of
# {cite:t}`assimakopoulos2000` fits a straight line with slope $b$, and makes a second series by
# doubling each observation's distance from that line. It extends the line, forecasts the second
# series by smoothing, and averages the two. {cite:t}`hyndman2003` showed that, from $T$
# observations, this comes to simple smoothing plus *half* the slope for each further step:
#
# $$
# \hat y_{T+h} = \ell_T + \frac{b}{2} \Big( h - 1 + \frac{1 - (1 - \alpha)^T}{\alpha} \Big) .
# $$ (combining-theta)

# %%
fit = models.Theta().fit(y)
alpha, T, h = fit.params["alpha"], len(y), np.arange(1, 5)
level = smooth(y, alpha).iloc[-1]
b = np.polyfit(np.arange(T), y, 1)[0]
theta = level + b / 2 * (h - 1 + (1 - (1 - alpha) ** T) / alpha)

assert np.allclose(theta, fit.forecast(4).mean)
print(f"alpha {alpha:.2f}; the line rises by {b:.2f} a quarter")
print(f"The forecast rises by {theta[1] - theta[0]:.2f} a quarter")

# %% [markdown]
# For the level of production, $\alpha$ is practically 1. So Theta is here close to the average of
# no change and the drift: a hedge against growth that may not last. A relative, `DampedTrend`,
# hedges in another way. It smooths the slope as well as the level, and lets that slope die away
# over the horizon.

# %% [markdown]
# (combining-weights)=
# ## The best weights
#
# An average need not be equal. The best weights depend on how large each forecast's errors are,
# and on how they move together.
#
# Give the second forecast the weight $\lambda$, and the first $1 - \lambda$. The weights sum to
# one, so two unbiased forecasts make an unbiased combination. Its error is
#
# $$ e_c = (1 - \lambda) e_1 + \lambda e_2 = e_1 - \lambda (e_1 - e_2) . $$ (combining-error)
#
# So $e_c$ is the residual in a regression of $e_1$ on $e_1 - e_2$, with the slope $\lambda$ and no
# intercept, and least squares makes it smallest. Write $\sigma_1^2$ and $\sigma_2^2$ for the mean
# squared errors, and $\sigma_{12}$ for the mean of $e_1 e_2$. The regression's slope is the weight
# of {cite:t}`bates1969`:
#
# $$
# \lambda^* = \frac{E[e_1 (e_1 - e_2)]}{E(e_1 - e_2)^2}
# = \frac{\sigma_1^2 - \sigma_{12}}{\sigma_1^2 + \sigma_2^2 - 2 \sigma_{12}} .
# $$ (combining-lambda)

# %% alt="The RMSE of the combination against the weight on last growth, with a flat minimum"
best = np.mean(e1 * (e1 - e2)) / np.mean((e1 - e2) ** 2)
grid = np.linspace(0, 1, 101)
curve = pd.Series([evaluation.rmse(e1 - w * (e1 - e2)) for w in grid], grid)
assert abs(curve.idxmin() - best) < 0.01

ax = display.lines(curve, xlabel="weight on last growth", ylabel="RMSE, per cent")
ax.axvline(best, linestyle="--")
print(
    f"Best weight {best:.2f}: RMSE {curve.min():.3f}, against {curve[0.5]:.3f} at 0.5"
)

# %% [markdown]
# The two ends of the curve are the advisers alone, and the dashed line is {eq}`combining-lambda`.
# Notice how flat the bottom is: equal weights lose very little. And this best weight looks ahead,
# for it was computed from the errors that it is scored on.
#
# A real forecaster must learn her weights from the errors known at each origin. Bates and Granger
# also proposed a simpler rule for that. Set $\sigma_{12}$ to zero in {eq}`combining-lambda`, and it
# becomes $\sigma_1^2 / (\sigma_1^2 + \sigma_2^2)$: each forecast's weight is proportional to the
# inverse of its MSE. This works for any number of members, and never gives a negative weight.
# Member $i$ gets
#
# $$ w_i = \frac{1 / \text{MSE}_i}{\sum_j 1 / \text{MSE}_j} . $$ (combining-inverse)

# %% alt="The inverse-MSE weights of four models over time"
past_mse = (errors**2).expanding(12).mean().shift()  # once 12 errors are known
precision = 1 / past_mse
weights = precision.div(precision.sum(axis=1), axis=0).fillna(1 / 4)

assert np.allclose(weights, evaluation.inverse_mse_weights(errors, wait=12))
_ = display.lines(weights, ylabel="weight")

# %% [markdown]
# The weights start equal, and then favour the models with the better records. They move most in
# 2009, when the errors are large, but never stray far from 0.25. The `shift` keeps each error
# out of its own weight. At a horizon of $h$ it would have to be $h$ periods, since a forecast
# cannot be scored until its target arrives.

# %% [markdown]
# (combining-encompassing)=
# ## Encompassing
#
# One forecast *encompasses* another if the best combination gives the other no weight. The rival
# then knows nothing useful that the first does not.
#
# To encompass a rival, it is not enough to be more accurate. By the numerator of
# {eq}`combining-lambda`, the rival's weight $\lambda^*$ is zero exactly when this series has mean
# zero:
#
# $$ d_t = e_{1t} (e_{1t} - e_{2t}) . $$ (combining-d)
#
# We know how to test that. {cite:t}`harvey1998` apply the
# [modified Diebold-Mariano test](points-diebold-mariano) to $d_t$, with its long-run variance if
# the forecasts overlap. The test is usually one-sided, since we are looking for a positive weight.
# At one step it is just the ordinary $t$ test of a mean. Does last growth, the better adviser,
# encompass the drift?

# %%
own, rival = errors["last growth"], errors["drift"]
d = own * (own - rival)
n = len(d)
t = d.mean() / (d.std() / np.sqrt(n))

test = evaluation.encompassing(own, rival)
assert np.allclose([t, stats.t.sf(t, n - 1)], [test.statistic, test.pvalue])
print(test)

# %% [markdown]
# No: the worse adviser has something to add. One could instead use the $t$ ratio of $\lambda$ in
# the regression {eq}`combining-error`, as `method="regression"` does. That rejects too often when
# errors have thick tails, and `method="robust"` uses a standard error that allows for them. Now
# test every pair.

# %%
pvalues = pd.DataFrame(np.nan, list(entrants), list(entrants))
for row in entrants:
    for column in errors.columns.drop(row):
        test = evaluation.encompassing(errors[row], errors[column])
        pvalues.loc[row, column] = test.pvalue
caption = "Does the row encompass the column? Bold p-values say no"
display.table(pvalues, caption, decimals=3, below=0.05)

# %% [markdown]
# Read each pair both ways. The AR encompasses the drift, as far as we can tell, and the drift does
# not encompass the AR: so keep the AR. The AR and last growth each fail to encompass the other: so
# combine them. If neither test had rejected, the data could not have told the two apart.

# %% [markdown]
# (combining-multiple)=
# ### Several rivals at once
#
# A forecast encompasses a whole field if no combination of its rivals can improve it. One joint
# test of that avoids the false alarms of many separate ones.
#
# Form {eq}`combining-d` for each of $m$ rivals, over the same $n$ targets. Collect their means in a
# vector $\bar d$, and their variances and covariances in a matrix $S$. {cite:t}`harvey2000` use the
# counterpart of a squared $t$ ratio for several means. At one step it is
#
# $$ F = \frac{n - m}{m (n - 1)} \; n \, \bar d^{\,\prime} S^{-1} \bar d . $$ (combining-f)
#
# We compare that with the $F$ distribution on $m$ and $n - m$ degrees of freedom. With one rival it
# is exactly $t^2$, so this test counts negative weights as well as positive ones.

# %%
own, rivals = errors["AR"], errors.drop(columns="AR")
d = pd.DataFrame({name: own * (own - rival) for name, rival in rivals.items()})
m = rivals.shape[1]
F = (n - m) / (m * (n - 1)) * n * d.mean() @ np.linalg.solve(d.cov(), d.mean())

test = evaluation.multiple_encompassing(own, rivals)
assert np.isclose(F, test.statistic)
print(test)

# %% [markdown]
# At 5% we cannot quite reject that the AR encompasses all three, although one of its pairwise tests
# did reject. A joint test spreads its attention over all the rivals, and so is slower to notice a
# single useful one.

# %% [markdown]
# (combining-puzzle)=
# ## The puzzle of equal weights
#
# In theory, estimated best weights should beat a plain average. In practice they often lose to it,
# so often that this is called the *forecast combination puzzle*.
#
# Let us hold that race. With several members, the best weights come from a regression like
# {eq}`combining-error`: of the first member's error on its gaps from all the others. We run it
# afresh at each origin, on the errors known by then.


# %%
def regression_weights(past):
    """The weights, summing to one, with the least squared error in the past."""
    gaps = past[:, :1] - past[:, 1:]
    others = np.linalg.lstsq(gaps, past[:, 0])[0]
    return np.append(1 - others.sum(), others)


# %%
E = errors.to_numpy()
learnt = np.array([regression_weights(E[:t]) for t in range(12, n)])
schemes = {"equal": 1 / 4, "inverse MSE": weights[12:], "regression": learnt}
race = errors[12:].copy()
for name, w in schemes.items():
    race[name] = (w * errors[12:]).sum(axis=1)
print(f"The regression's weights range from {learnt.min():.0f} to {learnt.max():.0f}")
display.table(race.agg([evaluation.rmse]), "From 1983, per cent", best="min")

# %% [markdown]
# The plain average comes close to the best single model, and did not need to know which that would
# be. Inverse MSE does a shade better. The regression, which is best in theory, is the worst of the
# three, and its weights are wild. The drift and Theta have nearly the same errors, so it stakes
# huge opposite weights on the tiny gap between them.
#
# The explanation is the flat curve that we saw {cite:p}`smith2009`. The best weights gain little
# over equal ones, while estimating the weights of $m$ members from $n$ errors adds a share of
# roughly $(m - 1)/n$ to the MSE. To see which effect wins, we simulate five forecasts whose errors
# share a common shock, and have parts of their own that are either alike or unlike in size.


# %%
def relative_rmse(own_sds, n, repeats=200):
    """Estimated weights over equal ones, on 100 new errors."""
    estimated, equal = [], []
    for _ in range(repeats):
        common = rng.standard_normal((n + 100, 1))
        e = common + own_sds * rng.standard_normal((n + 100, 5))
        estimated.append(e[n:] @ regression_weights(e[:n]))
        equal.append(e[n:].mean(axis=1))
    return np.sqrt(np.mean(np.square(estimated)) / np.mean(np.square(equal)))


# %% alt="The RMSE of estimated over equal weights on simulated errors, by length of record"
fields = {"alike": np.linspace(0.6, 0.9, 5), "unlike": np.linspace(0.3, 2.5, 5)}
sizes = [12, 20, 40, 80, 160]
ratios = {name: [relative_rmse(s, n) for n in sizes] for name, s in fields.items()}
ax = display.lines(pd.DataFrame(ratios, sizes), reference=1)
_ = ax.set(xlabel="past errors", ylabel="RMSE over the plain average's")

# %% [markdown]
# Above the grey line, equal weights win. When the members are about equally good, even 160 past
# errors do not repay the estimation. When some are far worse than others, weights soon pay. So
# drop the members that are plainly bad, and average the rest. If one may sometimes go wild, take
# the median of the forecasts, or a *trimmed mean*, which leaves out the highest and the lowest.

# %% [markdown]
# (combining-pools)=
# ## Pools of distributions
#
# To combine whole distributions, average their densities. The result is a *linear pool*: it draws a
# member at random, and then draws the future from that member.
#
# With densities $f_i$, and weights $w_i$ that are not negative and sum to one, the pool is
#
# $$ f(y) = \sum_i w_i \, f_i(y) . $$ (combining-pool)
#
# Its mean $\mu$ is the weighted mean of the members' means $\mu_i$. Its variance is the weighted
# mean of their variances $\sigma_i^2$, plus a term for their disagreement:
#
# $$ \sigma^2 = \sum_i w_i \sigma_i^2 + \sum_i w_i (\mu_i - \mu)^2 . $$ (combining-spread)
#
# With simulated paths, an equal pool simply takes as many from each member, and `models.Pool` does
# that. Here are our two advisers at the end of 2008.

# %%
advisers = {name: entrants[name] for name in ("drift", "last growth")}
known = y[:"2008Q4"]
members = {}
for name, model in advisers.items():
    forecast = model.fit(known).forecast(1)
    mu = forecast.mean.iloc[0]
    sigma = forecast.quantile(stats.norm.cdf(1)).iloc[0] - mu  # one sd above the mean
    members[name] = stats.norm(mu - known.iloc[-1], sigma)

within = np.mean([f.var() for f in members.values()])
between = np.var([f.mean() for f in members.values()])
paths = models.Pool(advisers).fit(known).forecast(1, paths=100_000, rng=1).paths
assert np.isclose(paths.var(), within + between, rtol=0.02)

# %% alt="Two forecast densities for early 2009, their pool with two humps, and the outcome"
x = np.linspace(-12, 7, 140)
densities = pd.DataFrame({name: f.pdf(x) for name, f in members.items()}, x)
densities["pool"] = densities.mean(axis=1)
ax = display.lines(densities, xlabel="growth in 2009Q1, per cent", ylabel="density")
_ = ax.axvline(y.diff()["2009Q1"], color="black")

# %% [markdown]
# The pool has two humps: either things return to normal, or the slump goes on. The outcome, at the
# black line, was all but impossible to the drift. The pool gives it at least half the density of
# the better member, whichever that is. So the [log score](densities-scores) of an equal pool of $m$
# members is never more than $\ln m$ above the best member's. A pool is insurance. Its premium is
# the extra width in {eq}`combining-spread`, which makes it too wide if its members were each
# calibrated already.

# %% [markdown]
# (combining-optimal-pools)=
# ### Optimal pools
#
# The *optimal pool* uses the weights that would have given the best log score so far. It often
# keeps a poor member, if that member is good when the others fail.
#
# {cite:t}`geweke2011` choose the weights at origin $T$ from the density $f_{it}(y_t)$ that each
# member $i$ gave to each past outcome:
#
# $$ \min_w \; -\sum_{t \le T} \ln \sum_i w_i \, f_{it}(y_t) . $$ (combining-optimal)
#
# A backtest keeps each log score, $-\ln f_{it}(y_t)$, so we can recover those densities. With two
# members we can then try every weight. We find the one for the last forecast.

# %% alt="The pool's mean log score against the weight on last growth, least between the ends"
log_scores = run.wide("log_score").loc["USA", 1][list(advisers)]
f = np.exp(-log_scores.to_numpy())
past = f[:-1]
curve = pd.Series([-np.log(past @ [1 - w, w]).mean() for w in grid], grid)

optimal = evaluation.optimal_weights(log_scores)
assert abs(optimal["last growth"].iloc[-1] - curve.idxmin()) < 0.01
ax = display.lines(curve, xlabel="weight on last growth", ylabel="mean log score")
_ = ax.axvline(curve.idxmin(), linestyle="--")

# %% [markdown]
# Last growth had the better point forecasts, but it has the worse log score, because its
# distributions are too wide. Even so, a little of it improves the pool, by covering the quarters in
# which the drift fails badly. The best weights for points and for densities are different things.
# `optimal_weights` repeats the search at each origin, so we can score it honestly.

# %%
log_scores["equal pool"] = -np.log(f.mean(axis=1))
log_scores["optimal pool"] = -np.log((optimal * f).sum(axis=1))
display.table(log_scores.agg(["mean", "max"]), "Log scores", best="min")

# %% [markdown]
# The optimal pool has the best mean score, by a little. The equal pool gives too much weight to the
# wide member, and on average is slightly worse than the drift alone. But see what it buys: its
# worst quarter is far less bad than the drift's.
#
# The [UK](../uk_historical.ipynb), [G7](../g7_monthly.ipynb), [OECD](../oecd_seasonal.ipynb) and
# [Tunisian](../tunisia_quarterly.ipynb) studies test for encompassing. The OECD study also enters a
# plain average, and the [euro-area study](../emu_bayesian.ipynb) an equal pool. The
# [contest](../beyond/contest.ipynb) tries weights that learn.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes in combining come from trusting the record of past errors too much.
#
# - **Scoring weights on the errors that chose them.** Those weights cannot lose.
# - **Keeping only the winner.** Its lead may be luck, and a loser may know something else.
# - **Counting near copies as different members.** Five versions of one model get five votes.
# - **Leaving out the plain average.** It is the benchmark for any cleverer scheme.
# - **Averaging the members' paths one by one.** That cancels their shocks, and gives a distribution
#   that is far too narrow. A pool puts the paths side by side.

# %% [markdown]
# ## Summary
#
# Combining forecasts cancels the errors that they do not share, and insures against choosing the
# wrong one.
#
# - The best weight is a regression coefficient. If it is zero, one forecast encompasses the other.
# - Estimated weights are noisy, so equal or inverse-MSE weights often do better.
# - A linear pool averages densities, and widens when its members disagree.
# - An optimal pool chooses its weights by the past log score.
#
# So far we have taken the data as given. The [next lesson](revisions.ipynb) shows that they change.

# %% [markdown]
# ## Further reading
#
# {cite:t}`bates1969` is short and still readable. {cite:t}`stock2004` meet the puzzle in forecasts
# of output for seven countries, and {cite:t}`smith2009` explain it. {cite:t}`wang2023` survey the
# field. {cite:t}`hyndman2021` give a chapter to exponential smoothing.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: combining-pairs
# Average each pair of the four entrants. Which pairs gain most over their better member, and why?
# ```
#
# ```{solution-start} combining-pairs
# :class: dropdown
# ```

# %%
for first, second in combinations(entrants, 2):
    pair = errors[[first, second]]
    ratio = evaluation.rmse(pair.mean(axis=1)) / pair.apply(evaluation.rmse).min()
    rho = pair[first].corr(pair[second])
    print(f"{first} and {second}: correlation {rho:.2f}, RMSE ratio {ratio:.2f}")

# %% [markdown]
# The gain is greatest where the errors are least correlated. Where they are highly correlated and
# one member is better, the average loses to it.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: combining-alpha
# Find by search the best $\alpha$ for smoothing the monthly growth of this lesson. How much of the
# weight falls on the latest six months?
# ```
#
# ```{solution-start} combining-alpha
# :class: dropdown
# ```

# %%
alphas = np.arange(0.05, 1, 0.05)
mse = [np.mean((growth - smooth(growth, a).shift()) ** 2) for a in alphas]
alpha = alphas[np.argmin(mse)]
print(f"alpha {alpha:.2f}, with {1 - (1 - alpha) ** 6:.0%} on the latest six months")

# %% [markdown]
# The weights $\alpha (1 - \alpha)^k$ for $k$ from 0 to 5 sum to $1 - (1 - \alpha)^6$. Most of the
# forecast comes from the last half year.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: combining-negative
# Use {eq}`combining-lambda` to show that the second forecast's weight is negative when the errors'
# correlation exceeds $\sigma_1 / \sigma_2$. Find such a case among our entrants, and explain it.
# ```
#
# ```{solution-start} combining-negative
# :class: dropdown
# ```

# %%
pair = errors[["AR", "drift"]]
sigma = pair.apply(evaluation.rmse)
rho = np.mean(pair["AR"] * pair["drift"]) / sigma.prod()
print(f"Correlation {rho:.2f}, ratio {sigma['AR'] / sigma['drift']:.2f}")
print(f"Weight on the drift {regression_weights(pair.to_numpy())[1]:.2f}")

# %% [markdown]
# The numerator is $\sigma_1^2 - \rho \sigma_1 \sigma_2$, and the denominator is positive. The drift
# makes the AR's mistakes on a larger scale, so it pays to lean away from it. With hindsight, the AR
# reacted too little to the latest growth.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: combining-copies
# Run the regression scheme again without Theta, the near copy of the drift. Does it improve? The
# AR's forecast is itself nearly a combination of the two advisers: what does that suggest?
# ```
#
# ```{solution-start} combining-copies
# :class: dropdown
# ```

# %%
for names in (list(entrants), ["drift", "last growth", "AR"], ["drift", "last growth"]):
    E = errors[names].to_numpy()
    combined = [E[t] @ regression_weights(E[:t]) for t in range(12, n)]
    print(f"{', '.join(names)}: RMSE {evaluation.rmse(combined):.3f}")

# %% [markdown]
# Each member that we drop improves it. A member that is nearly a combination of the others brings
# no information, and one more weight to estimate. With just the two advisers, the regression beats
# every entry in the lesson's race, though we chose that pair with hindsight.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: combining-tails
# Simulate outcomes from Student's $t$ with 4 degrees of freedom. Two members forecast a normal with
# mean zero, one with a standard deviation of 1 and one with 3. Find the optimal pool. Can it beat
# the best single normal, of any width?
# ```
#
# ```{solution-start} combining-tails
# :class: dropdown
# ```

# %%
outcomes = rng.standard_t(4, size=5000)
f = stats.norm.pdf(outcomes[:, None], scale=[1, 3])
curve = pd.Series([-np.log(f @ [1 - w, w]).mean() for w in grid], grid)
single = -stats.norm.logpdf(outcomes, scale=outcomes.std()).mean()
print(f"Narrow {curve[0]:.2f}, wide {curve[1]:.2f}, best single normal {single:.2f}")
print(f"Pool {curve.min():.2f}, with a weight of {curve.idxmin():.2f} on the wide one")

# %% [markdown]
# It can. A mixture of a narrow and a wide normal has a sharp peak and thick tails, which no single
# normal has. A pool can take a shape that none of its members could.
#
# ```{solution-end}
# ```
