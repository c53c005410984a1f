# %% [markdown]
# # 4. Backtests
#
# You have several ways to forecast next year's industrial production, and must recommend one. Which
# would have worked best in the past, and how far can you trust that answer?
#
# By the end of this lesson you can:
#
# - replay history without letting the future in, by hand and with `fclib`;
# - race a model of your own against the benchmarks, on an expanding or a rolling window;
# - say how sure the race's verdict is, by resampling its origins or its countries.

# %%
import numpy as np
import pandas as pd

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
rng = np.random.default_rng(1)

# %% [markdown]
# ## Would it have worked?
#
# A model that fits the past well need not forecast well. The direct test is to go back in time,
# forecast with what was known then, and compare the forecast with what happened.
#
# Our series is US industrial production, averaged over each quarter from 1959 to 2019. As before,
# $y_t$ is 100 times its log, so a difference between two values is in per cent. The figure sends a
# forecaster back to the end of every second year. Each time she extends the series for two years at
# its average growth so far. That is the random walk with drift of the
# [last lesson](trends.ipynb), which we call *the drift* for short.

# %% alt="US production since 1980, with a two-year forecast from every second year"
monthly = fclib.data.load("us_monthly").loc[:"2019"]
y = 100 * np.log(fclib.data.average(monthly, "quarterly")["USA"])

ax = display.lines(y["1980":], ylabel="100 × log of US production")
for origin in y["1981Q4":"2017Q4"].index[::8]:
    known = y[:origin]
    forecast = models.RandomWalk().fit(known).forecast(8)
    display.fan_chart(known.iloc[-1:], forecast.mean, {}, ax)

# %% [markdown]
# Each blue line is a forecast, and its gap from the black line is the error. Until 2000 the lines
# fall on both sides of the outcome. After that most of them point too high: industry had nearly
# stopped growing, and an average that reaches back to 1959 hardly noticed. Would she have done
# better to forecast no growth at all? A picture can raise that question. To answer it we need to
# keep score.

# %% [markdown]
# (backtests-origins)=
# ## Origins, horizons and errors
#
# A *backtest* repeats one exercise at many past dates: fit the model to the data up to that date,
# forecast, and record the error.
#
# A forecast from the origin $T$ at the horizon $h$ is for the period $T + h$, its *target*. With
# many origins we must say which one we mean, so we write the forecast as $\hat y_{T+h|T}$, and read
# the bar as "given the data up to". The error is still the outcome less the forecast, so a positive
# error means that the forecast was too low:
#
# $$ e_{T+h|T} = y_{T+h} - \hat y_{T+h|T} . $$ (backtests-error)
#
# The drift adds $h$ periods of average growth to the last known level. If we number the
# observations from 1 to $T$, there are $T - 1$ growth rates to average:
#
# $$
# \hat y_{T+h|T} = y_T + h \, \bar g_T, \qquad
# \bar g_T = \frac{1}{T-1} \sum_{t=2}^{T} \Delta y_t .
# $$ (backtests-drift)
#
# Notice the subscript on $\bar g_T$. The average is computed afresh at each origin, from data that
# end there. So these errors are *out of sample*, whereas a regression's residuals are *in sample*:
# they belong to the very observations that chose its coefficients. Here is the loop, for forecasts
# a year ahead from every quarter since the end of 1979.

# %%
h = 4
by_hand = {}
for T in y["1979Q4":].index[:-h]:
    known = y[:T]  # a slice by date includes its end
    g_bar = known.diff().mean()
    forecast = known[T] + h * g_bar
    by_hand[T + h] = y[T + h] - forecast
by_hand = pd.Series(by_hand)

rmse = np.sqrt(np.mean(by_hand**2))
print(f"{len(by_hand)} forecasts, with an RMSE of {rmse:.2f} per cent")

# %% [markdown]
# That is the size of a typical miss, by the last lesson's root mean squared error. The
# [next lesson](points.ipynb) looks at other measures; here this one will do.
#
# The choice of the first origin is a trade. An early one gives many errors to average, but the
# first fits have few data. A late one gives good fits and few errors, which may all come from one
# boom or one slump. We have kept about a third of the sample for the first fit.

# %% [markdown]
# (backtests-benchmarks)=
# ## Benchmarks
#
# An RMSE means little alone, for some series are harder to forecast than others. So we compare it
# with that of a *benchmark*: a rule so simple that a model which cannot beat it is not worth using.
#
# The drift is one benchmark. The simplest of all is *no change*, also called the *naive* forecast,
# which says that the series will stay where it is:
#
# $$ \hat y_{T+h|T} = y_T . $$ (backtests-naive)
#
# Its error is just the change over the horizon, $y_{T+h} - y_T$. It has nothing to estimate, so it
# can never estimate anything badly, and that makes it surprisingly hard to beat. For data with a
# seasonal pattern there is also the *seasonal naive* forecast, which repeats the latest value from
# the same season of the year. You will try it in an exercise.
#
# We report a model's *relative RMSE*: its own, divided by the benchmark's over the same targets. A
# value of 0.9 says that its errors were a tenth smaller.

# %% [markdown]
# (backtests-own-model)=
# ## A model of your own
#
# To enter a backtest, a model needs two methods: `fit` learns from the data up to the origin, and
# `forecast` simulates what may come after it.
#
# Let us write no change in that form, as a Python *class*: a bundle of functions, called methods,
# which share whatever they store in `self`. `fclib` asks for many simulated paths, since they show
# how uncertain the forecast is. If each step is a normal shock with standard deviation $\sigma$, a
# path is the last level plus a running sum of shocks. We also hand over the exact mean,
# {eq}`backtests-naive`. Without it, `fclib` would average the paths, and add a little noise.


# %%
class NoChange:
    def fit(self, y, rng):
        self.y = y
        self.sigma = np.sqrt(np.mean(np.diff(y) ** 2))
        return self

    def forecast(self, horizon, paths, rng):
        last = self.y.iloc[-1]
        shocks = rng.normal(0, self.sigma, size=(paths, horizon))
        levels = last + shocks.cumsum(axis=1)
        return models.Forecast(self.y, levels, mean=np.full(horizon, last))


# %% [markdown]
# The library has this model ready-made, as `models.NoChange`, but yours can be anything. Two habits
# keep it honest. It reads only the `y` that `fit` is given, and never a variable outside the class,
# which might hold the future. And it draws random numbers only from `rng`, so that a second run
# gives the same answer.
#
# `fclib.backtest` runs our loop for any models, at every horizon up to the one that we name. We
# add an [autoregression](autoregressions.ipynb) with one lag of growth. The result's `wide` method
# gives a column for each model, and `.loc["USA", 4]` picks the series and the horizon.

# %%
entrants = {"drift": models.RandomWalk(), "no change": NoChange(), "AR": models.AR(1)}
run = fclib.backtest(y, entrants, first_origin="1979Q4", horizon=4, paths=100)
errors = run.wide("error").loc["USA", 4]

assert np.allclose(errors["drift"], by_hand)
assert np.allclose(errors["no change"], y.diff(4)[errors.index])
display.table(errors.tail(3), "The last errors a year ahead, per cent")

# %% [markdown]
# The assertions pass: the library's errors are the ones that we computed. Each row is labelled by
# its target. Now for the RMSE at each horizon, which the result's `accuracy` method gives.

# %% alt="The RMSE of three models by horizon, in per cent and relative to no change"
rmse = run.accuracy().loc["USA", "rmse"].unstack("model")[list(entrants)]
relative = rmse.div(rmse["no change"], axis=0)

titles = ["RMSE, per cent", "Relative to no change"]
left, right = display.panels(titles, xlabel="quarters ahead", sharey=False).values()
display.lines(rmse, left)
_ = display.lines(relative, right)

# %% [markdown]
# On the left, every RMSE grows with the horizon, because more shocks can arrive in between. That
# growth hides the differences between the models, which is why we draw the ratios on the right. The
# autoregression wins, and by most at one quarter: this quarter's growth says a good deal about the
# next, and little about next year's. The drift beats no change, but only by a few per cent. We
# shall soon ask how firm that small lead is.

# %% [markdown]
# (backtests-windows)=
# ## Expanding and rolling windows
#
# The observations that a model is fitted to are its *window*. An *expanding* window keeps all the
# past, and a *rolling* window keeps only the latest $w$ observations.
#
# So far our window has expanded: each new origin adds an observation and drops none. Papers often
# call this a *recursive* scheme. A rolling window drops the oldest observation whenever it gains a
# new one. The figure shows the average growth that each would have used, with $w = 40$ quarters.
# Here $w$ counts levels, and not growth rates as in the last lesson: forty levels hold 39 growth
# rates.

# %% alt="Average growth at each origin, from an expanding and from a ten-year window"
growth = y.diff()
g_bars = pd.DataFrame(
    {"expanding": growth.expanding().mean(), "rolling": growth.rolling(39).mean()}
)["1979Q4":]
_ = display.lines(4 * g_bars, reference=0, xlabel="origin", ylabel="per cent a year")

# %% [markdown]
# The expanding average is steady, and slow to learn that growth has fallen. The rolling one learns
# faster, but it also chases booms: it peaks near 2000, just as the fast growth ends.
#
# This is the [last lesson's](trends-forgetting) trade between bias and noise. There we simulated a
# break of known size and date. With real data we know neither, but a backtest can tell us which
# fault mattered more.

# %%
drift = {"drift": models.RandomWalk()}
rolling = fclib.backtest(y, drift, first_origin="1979Q4", horizon=4, window=40)
rolled = rolling.wide("error").loc["USA", 4]["drift"]
assert np.allclose(rolled, (y.diff(4) - 4 * g_bars["rolling"].shift(4)).dropna())

both = pd.DataFrame({"expanding": errors["drift"], "rolling": rolled})
display.table(both.agg(["mean", evaluation.rmse]), "Errors a year ahead, per cent")

# %% [markdown]
# The expanding window's bias, or mean error, is negative: its forecasts were too high. The rolling
# window removes most of that fault, yet its RMSE is hardly better. What it saves in bias it loses
# in noise.

# %% [markdown]
# (backtests-look-ahead)=
# ## Looking ahead by mistake
#
# A backtest *looks ahead* if anything from after the origin reaches the forecast. Even one leaked
# observation can make a useless model look like the best.
#
# The commonest leak is to estimate a model once, on all the data, and then to "forecast" the later
# part. Let us try that on simulated growth which is pure noise, with a standard deviation of 1.
# Nothing can be forecast there, so no honest method can expect an RMSE below 1. The function
# regresses growth on $p$ of its lags, and returns the error in the last period. The first 20
# periods serve only as lags, so every order has the same sample. With `peek`, that period is among
# those that the regression sees.


# %%
def last_error(g, p, peek):
    X = np.column_stack([g[20 - k : -k] for k in range(1, p + 1)])  # column k: lag k
    target = g[20:]
    n = len(target) if peek else len(target) - 1
    phi = np.linalg.solve(X[:n].T @ X[:n], X[:n].T @ target[:n])  # least squares
    return target[-1] - X[-1] @ phi


# %% alt="RMSE against the number of lags on simulated noise, with and without looking ahead"
samples = rng.standard_normal((600, 80))
samples /= samples.std(axis=0)  # exactly 1 in every period
orders = [1, 5, 10, 15, 20]
scores = pd.DataFrame(index=orders)
for label, peek in {"honest": False, "looks ahead": True}.items():
    misses = [[last_error(g, p, peek) for g in samples] for p in orders]
    scores[label] = [evaluation.rmse(e) for e in misses]
_ = display.lines(scores, reference=1, xlabel="lags", ylabel="RMSE")

# %% [markdown]
# The honest test says that useless lags do harm. The other says that they help, and the more the
# better. Least squares pulls the fitted line toward every observation that it sees, and each extra
# coefficient lets it pull harder. With $p$ coefficients, $n$ observations and shocks of variance
# $\sigma^2$, a squared residual averages about $\sigma^2 (1 - p/n)$, while an honest squared error
# averages roughly $\sigma^2 (1 + p/n)$. So a leak does not flatter all models alike. It favours the
# complicated ones.
#
# Most leaks are less plain. Choosing the number of lags, trimming outliers, removing a trend or
# smoothing the series on the whole sample all let the future in. One check catches them all:
# spoil the data after the origin, do everything again, and see whether the forecast moves. Here we
# put two forecasters to that test. The second takes her average before she cuts the sample.


# %%
def careful(y, T):
    return y[T] + 4 * y[:T].diff().mean()


def careless(y, T):
    return y[T] + 4 * y.diff().mean()


spoilt = y.copy()
spoilt["2000Q1":] += 50
for forecaster in (careful, careless):
    moved = forecaster(spoilt, "1999Q4") - forecaster(y, "1999Q4")
    print(f"The {forecaster.__name__} forecast moves by {moved:.2f}")

# %% [markdown]
# Only the careless forecast moves. `fclib.backtest` guards against this by cutting the sample
# before a model sees it, but it cannot undo what you did to the series beforehand.
#
# One leak remains in our own backtest. Official figures are revised for years after they first
# appear, and we have used today's. Such a test is called *pseudo* out of sample. A
# [later lesson](revisions.ipynb) measures what difference that makes.

# %% [markdown]
# (backtests-support)=
# ## How sure is the verdict?
#
# A backtest sees one history, and another might have had another winner. We imitate other histories
# by drawing at random from the errors that we have, and count how often the verdict survives.
#
# Take the verdict "a year ahead, the drift has a lower RMSE than no change". First see where the
# lead came from. For each target, subtract the drift's squared error from that of no change, and
# add these differences up over time. The sum climbs while the drift is winning.

# %% alt="The running sum of the drift's advantage over no change, which peaks in 2000"
d = errors["no change"] ** 2 - errors["drift"] ** 2
_ = display.lines(d.cumsum(), reference=0, ylabel="running sum of the drift's lead")

# %% [markdown]
# The drift gains in long expansions, and gives much of it back in each recession. A backtest that
# ended in 2000 would have declared it a clear winner, and one that began then would have preferred
# no change. The verdict hangs on the mix of good and bad years that happened to fall in our sample.

# %% [markdown]
# (backtests-blocks)=
# ### Resampling blocks of origins
#
# A *resample* is a new sample of the same size, drawn from the old one with replacement. Errors
# that are close in time are alike, so we draw them in *blocks* of consecutive origins.
#
# This is the [bootstrap](autoregressions-bootstrap) again, applied to forecast errors. One resample
# may draw the recession of 2008 twice, and another not at all. If we drew origins one at a time, we
# would treat the bad quarters of 2008 and 2009 as separate accidents, when they were one event.
# Blocks keep such runs together {cite:p}`kunsch1989`. We pick each block's start at random, and let
# a block that passes the end of the sample carry on from its beginning, so that all origins are
# equally likely.


# %%
def resample(n, length):
    """Positions of n origins, drawn in blocks of this length."""
    starts = rng.integers(n, size=n // length + 1)
    blocks = starts[:, None] + np.arange(length)  # a row for each block
    return blocks.ravel()[:n] % n


print(resample(12, length=4))

# %% [markdown]
# You can see three blocks of four. We use the same positions for both models, since they faced the
# same history, and apply the verdict's rule to each of $B$ resamples. Our blocks will be two years
# long. The verdict's *support* is the share that agree with it:
#
# $$ \text{support} = \frac{\text{resamples with the same verdict}}{B} . $$ (backtests-share)


# %%
def resampled_ratios(e, benchmark, length, B=2000):
    rows = np.array([resample(len(e), length) for _ in range(B)])
    own = np.mean(e.to_numpy()[rows] ** 2, axis=1)
    other = np.mean(benchmark.to_numpy()[rows] ** 2, axis=1)
    return np.sqrt(own / other)


# %% alt="Histograms of resampled RMSE ratios of the drift, to no change and to the AR"
axes = display.panels(["no change", "AR"], xlabel="ratio of RMSEs", ylabel="resamples")
for rival, ax in axes.items():
    ratios = resampled_ratios(errors["drift"], errors[rival], length=8)
    drift_won = rmse.loc[4, "drift"] < rmse.loc[4, rival]
    support = np.mean((ratios < 1) == drift_won)
    ax.hist(ratios, bins=np.linspace(0.5, 1.4, 61))
    ax.axvline(1, color="black")
    ax.set_title(f"Drift over {rival}: support {support:.0%}")

# %% [markdown]
# To the left of each black line the drift wins. Against no change, the resamples fall thickly on
# both sides. A support near 50% is a toss of a coin, and this verdict's is not much higher. (Even a
# win by pure luck typically gets about 75%, as an exercise shows.) Against the autoregression, the
# drift loses in nearly every resample. That lead is modest too, but it is steady, and so we can
# rely on it far more.
#
# Support is not the probability that a verdict is true. It says how much the verdict depends on
# which of *these* years were drawn, and knows nothing of a future unlike any of them. Nor does it
# cover our own choices, such as the first origin. It also depends on the blocks. They should be
# longer than the horizon, since forecasts closer together than that suffer some of the same shocks,
# and yet short enough that there are many.

# %% [markdown]
# (backtests-countries)=
# ### Resampling countries
#
# When a study covers several countries, its verdict usually rests on an average over them. Then we
# resample whole countries, and ask whether another selection would have told the same story.
#
# The book keeps the scores of its [G7 study](../g7_monthly.ipynb). We take the RMSE of one rival to
# the autoregression, called SETAR, three months ahead. How that model works does not matter yet.

# %%
recorded = replication.Study("g7_monthly").recorded("accuracy")
g7 = recorded.query("horizon == 3").pivot(index="series", columns="model")["rmse"]
ratio = g7["SETAR"] / g7["AR"]
display.table(ratio.to_frame("SETAR over AR").T, "Relative RMSE", decimals=3)

# %%
draws = rng.choice(ratio, size=(2000, len(ratio)))  # a row for each resample
ar_won = ratio.mean() > 1
support = np.mean((draws.mean(axis=1) > 1) == ar_won)
print(f"Mean ratio {ratio.mean():.3f}, so {'AR' if ar_won else 'SETAR'} wins")
print(f"Support {support:.0%}")

# %% [markdown]
# Each resample is seven countries drawn from the seven, with repeats. The support is high when the
# countries agree, and low when one or two of them carry the average. Read it with
# care: seven is a small sample, and countries share their recessions, so they are less than seven
# independent witnesses.
#
# Every study in this book is a backtest, and is resampled in one of these two ways: over countries
# where it has several, and otherwise over blocks of origins. A study starts from a claim that a
# paper has made, so it reports the share of resamples in which that claim holds, and calls the
# claim [firm](reading-support) if the share is high. The [UK study](../uk_historical.ipynb) is the
# simplest.

# %% [markdown]
# ## Usual mistakes
#
# Most bad backtests fail in one of five ways, and most of those make a model look better than it
# is.
#
# - **Preparing the data on the whole sample.** Whatever is learnt from data must be learnt again
#   at each origin.
# - **Trying models until one wins.** The backtest has then become part of the fitting. Choose the
#   entrants first, and report them all.
# - **Leaving out the benchmark,** or choosing a weak one. Try both no change and the drift.
# - **Scoring models on different targets.** A model that skips a recession, because its fit failed
#   there, gets an easier examination.
# - **Reporting the winner alone.** Say by how much it won, when, and with what support.

# %% [markdown]
# ## Summary
#
# A backtest fits a model afresh at each origin, and scores forecasts of data that the model has not
# seen.
#
# - Judge errors at each horizon, relative to a benchmark.
# - A rolling window adapts sooner than an expanding one, and is noisier.
# - Looking ahead favours complicated models. To detect it, spoil the future and forecast again.
# - A verdict's support is the share of resamples, of blocks of origins or of countries, that give
#   the same verdict.

# %% [markdown]
# ## Further reading
#
# {cite:t}`tashman2000` reviews the choices in the design of a backtest. {cite:t}`kunsch1989`
# gives the theory of resampling in blocks, and is hard. {cite:t}`clements2001` run a backtest over
# more than two centuries, and explain its errors by shifts in growth.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: backtests-halves
# Compute each entrant's RMSE a year ahead for the targets up to 2000, and for those after. Would
# the first period's ranking have been a good guide to the second?
# ```
#
# ```{solution-start} backtests-halves
# :class: dropdown
# ```

# %%
periods = {"to 2000": errors[:"2000"], "from 2001": errors["2001":]}
halves = pd.DataFrame({name: e.apply(evaluation.rmse) for name, e in periods.items()})
display.table(halves.T, "RMSE, per cent", best="min")

# %% [markdown]
# No. No change goes from last to first. The other two both assume that growth returns to its long
# average, and after 2000 it did not.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-year
# The sample `us_unadjusted_quarterly` has a seasonal pattern. From 1976 on, compare no change with
# the seasonal naive forecast, one quarter ahead and four.
# ```
#
# ```{solution-start} backtests-year
# :class: dropdown
# ```

# %%
unadjusted = 100 * np.log(fclib.data.load("us_unadjusted_quarterly")["USA"])
for h in (1, 4):
    naive = evaluation.rmse(unadjusted.diff(h)["1976":])
    seasonal = evaluation.rmse(unadjusted.diff(4)["1976":])
    print(f"{h} ahead: no change {naive:.2f}, seasonal naive {seasonal:.2f}")

# %% [markdown]
# Four quarters ahead they are the same forecast. One quarter ahead, the seasonal rule gets the
# season right and still loses, because it ignores all that happened in the last three quarters. It
# suits series whose seasons are large beside their trend and cycle.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-leak
# Smooth growth with a *centred* mean, of each quarter and its two neighbours, and use last
# quarter's smoothed value as the forecast of growth. Compare a *trailing* mean, of each quarter and
# the two before. Why is the centred result too good?
# ```
#
# ```{solution-start} backtests-leak
# :class: dropdown
# ```

# %%
for label, centred in {"centred": True, "trailing": False}.items():
    forecast = growth.rolling(3, center=centred).mean().shift()
    misses = (growth - forecast).dropna()
    print(f"{label}: RMSE {evaluation.rmse(misses):.2f}")

# %% [markdown]
# A mean centred on last quarter includes this quarter, so one of its three terms is the outcome.
# The `shift` looks careful, but the leak came before it.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-window
# Find the drift's RMSE a year ahead when it averages the latest 4, 12, 40 or 80 growth rates. Why
# would it be unfair to enter the best of these in the lesson's race?
# ```
#
# ```{solution-start} backtests-window
# :class: dropdown
# ```

# %%
for m in (4, 12, 40, 80):
    forecast = (y + 4 * growth.rolling(m).mean()).shift(4)
    print(f"{m} growth rates: RMSE {evaluation.rmse((y - forecast)[errors.index]):.2f}")

# %% [markdown]
# Short windows are too noisy here. But we know that only from the errors up to 2019, which a
# forecaster in 1979 had not seen. A fair entrant would choose its window at each origin, from the
# errors known by then.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: backtests-luck
# Simulate two forecasts that are equally good, each with 100 independent standard normal errors.
# One will win by luck. In what share of such races does it get a support above 90%?
# ```
#
# ```{solution-start} backtests-luck
# :class: dropdown
# ```

# %%
supports = []
for e1, e2 in rng.standard_normal((400, 2, 100)):
    lead = e1**2 - e2**2
    resampled = rng.choice(lead, size=(200, 100)).mean(axis=1)  # blocks of one
    supports.append(np.mean((resampled > 0) == (lead.mean() > 0)))
print(f"Median support {np.median(supports):.0%}")
print(f"Above 90% in {np.mean(np.array(supports) > 0.9):.0%} of races")

# %% [markdown]
# About one in five, and the typical support is near 75%. Resamples are centred on the sample's own
# result, so they lean toward its winner even when that is luck. A support of three quarters is
# therefore no evidence of a real difference. The [next lesson](points.ipynb) makes a proper test.
#
# ```{solution-end}
# ```
