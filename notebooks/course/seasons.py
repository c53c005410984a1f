# %% [markdown]
# # 7. Seasons
#
# In the 1960s, American production tended to fall in the summer and rise in the autumn. By the
# 1980s it did the opposite. If you had to forecast next summer, how many past summers would you
# trust?
#
# By the end of this lesson you can:
#
# - model a seasonal pattern as fixed, or as wandering, and say what each choice forecasts;
# - use moving-average terms to let the data choose between the two;
# - fit a periodic autoregression, and test it for a unit root.

# %%
import numpy as np
import pandas as pd
from scipy import optimize, stats
from statsmodels.tsa.stattools import acf

import fclib
from fclib import display, models

display.use_style()
rng = np.random.default_rng(7)

# %% [markdown]
# (seasons-pattern)=
# ## Seeing the seasons
#
# A *seasonal pattern* is a movement that repeats each year, because of weather, holidays and
# habits. To see whether it changes, take out the trend and give each season a line of its own.
#
# Our series is quarterly US production, not seasonally adjusted, with $y_t$ as 100 times its log.
# Summer is the third quarter, Q3. An average over a whole year holds each quarter once, so it has
# no season in it. To centre it on quarter $t$, we use five quarters and give the two ends half
# weight. The level less this average is the season, plus some noise.

# %% alt="Unadjusted US production, and each quarter's distance from the yearly average"
y = 100 * np.log(fclib.data.load("us_unadjusted_quarterly")["USA"])
average = (y.shift(2) / 2 + y.shift(1) + y + y.shift(-1) + y.shift(-2) / 2) / 4


def by_quarter(series):
    table = series.groupby([series.index.year, series.index.quarter]).first()
    return table.unstack().add_prefix("Q")


left, right = display.panels(["Level", "Level less average"], sharey=False).values()
display.lines(y, left, ylabel="100 × log index")
_ = display.lines(by_quarter(y - average), right, reference=0, ylabel="per cent")

# %% [markdown]
# A fixed pattern would give four flat lines. Instead, the third quarter climbs from the bottom to
# the top, and the second loses its lead.
#
# *Seasonal adjustment* smooths each of these lines, and subtracts the result from the series.
# Methods such as STL (seasonal-trend decomposition by local regression) refine that idea. But they
# use later data to adjust earlier quarters, which would leak the future into a
# [backtest](backtests.ipynb). And a firm that plans its output needs the actual figure, season
# included. So we model the seasons.

# %% [markdown]
# (seasons-dummies)=
# ## Fixed seasons: dummies
#
# The simplest model gives each quarter its own mean growth, the same in every year. This is
# *deterministic* seasonality.
#
# A *seasonal dummy* is a regressor that is 1 in one quarter of the year and 0 in the others. Using
# all four in place of the constant gives an intercept $\delta_s$ for each quarter $s$. The lag
# polynomial $\phi(L)$, from the lesson on [autoregressions](autoregressions-lag-operator), takes
# care of the business cycle:
#
# $$ \phi(L) \, \Delta y_t = \delta_s + \varepsilon_t . $$ (seasons-fixed)
#
# With no lags, least squares makes each $\delta_s$ the mean growth of its quarter. We also compute
# those means for the first and last ten years alone.

# %%
g = y.diff().dropna()
dummies = pd.get_dummies(g.index.quarter, dtype=float)
delta = np.linalg.lstsq(dummies, g)[0]
fixed = models.SeasonalAR(lags=0).fit(y)
assert np.allclose(delta, fixed.params.filter(like="season"))

means = pd.DataFrame({"all years": delta}, ["Q1", "Q2", "Q3", "Q4"])
means["1960-69"] = by_quarter(g[:"1969"]).mean()
means["1982-91"] = by_quarter(g["1982":]).mean()
display.table(means.T, "Mean growth on the quarter before, per cent")

# %% [markdown]
# Over all years, the third and fourth quarters look alike. That is an average of two opposite
# patterns, and describes neither decade. A model with fixed dummies will go on forecasting it for
# ever.

# %% [markdown]
# (seasons-unit-roots)=
# ## Wandering seasons: seasonal unit roots
#
# At the other extreme, each quarter follows a random walk of its own, from one year to the next.
# The best guide to next summer is then last summer alone.
#
# The *seasonal difference* $\Delta_4 y_t = y_t - y_{t-4}$ is growth on the same quarter of the year
# before. It compares like with like, so the pattern cancels. We model it by an autoregression:
#
# $$ \phi(L) \, \Delta_4 y_t = c + \varepsilon_t . $$ (seasons-wandering)
#
# With no lags this says $y_t = y_{t-4} + c + \varepsilon_t$. A shock to one summer stays in every
# later summer, and never reaches a winter. Nothing holds the four quarters together. To see what
# that assumes, factorise the seasonal difference:
#
# $$ 1 - L^4 = (1 - L)(1 + L)(1 + L^2) . $$ (seasons-factors)
#
# Each factor removes a movement that, once started, never dies away. To find that movement, apply
# the factor to a series $x_t$ and set the result to zero. The first is the ordinary
# [unit root](trends-two-kinds): $x_t = x_{t-1}$ keeps a shift in the level. The second gives
# $x_t = -x_{t-1}$, a zigzag that repeats twice a year. The third gives $x_t = -x_{t-2}$, a wave
# such as $1, 0, -1, 0$ that repeats once a year. The roots of these two are $-1$ and the pair
# $\pm i$, where $i^2 = -1$, and all have size 1. They are the *seasonal unit roots*.
#
# We simulate forty years of each model, from the same pattern and the same shocks, and draw each
# quarter's distance from its year's mean.

# %% alt="Simulated seasonal patterns, fixed and with seasonal unit roots"
pattern = np.array([-3, 1, 3, -1])
shocks = rng.standard_normal((40, 4))  # a row a year, a column a quarter
levels = {
    "Fixed seasons": pattern + shocks.cumsum().reshape(40, 4),  # add up in time order
    "Seasonal unit roots": pattern + shocks.cumsum(axis=0),  # add up each column
}
axes = display.panels(levels, xlabel="simulated year", ylabel="less the year's mean")
for title, ax in axes.items():
    table = pd.DataFrame(levels[title], columns=means.index)
    display.lines(table.sub(table.mean(axis=1), axis=0), ax, reference=0)

# %% [markdown]
# On the left, each quarter stays near its own place. On the right they drift without limit, and
# summer can become winter. Our data lie somewhere between: the lines do cross, but slowly.
#
# To forecast with {eq}`seasons-wandering`, forecast annual growth, and add it to the level of a
# year before. With no lags, that is last year's four quarters, each raised by mean annual growth.

# %%
by_hand = y.iloc[-4:].to_numpy() + y.diff(4).mean()
wandering = models.SeasonalAR(lags=0, seasonality="unit_root").fit(y)
assert np.allclose(by_hand, wandering.forecast(4).mean)

growth = {"1991, actual": g["1991"].to_numpy()}
for name, fit in {"fixed": fixed, "unit roots": wandering}.items():
    growth[f"1993, {name}"] = fit.forecast(8).mean.diff()["1993"].to_numpy()
display.table(pd.DataFrame(growth, means.index).T, "Growth on the quarter before")

# %% [markdown]
# The fixed model forecasts the average pattern of 32 years. The unit-root model repeats the steps
# within 1991, and its first quarter is whatever makes the year add up to mean growth. So it knows
# that summers are now strong. But it also repeats that year's accidents: the recovery from a
# recession, in the middle of 1991, has become part of every future year. We would like to average
# over several recent years, and that takes a new tool.

# %% [markdown]
# (seasons-moving-averages)=
# ## Moving-average terms
#
# An autoregression carries forward past values. A *moving average* carries forward past shocks, and
# so can say that part of a shock will be reversed.
#
# The name is traditional, and does not mean the smoothing that we did above. A series $w_t$ is a
# moving average of order one, or MA(1), if it is this period's shock plus a multiple $\theta$ of
# the last:
#
# $$
# w_t = \varepsilon_t + \theta \, \varepsilon_{t-1} = (1 + \theta L) \, \varepsilon_t .
# $$ (seasons-ma)
#
# If the shocks have variance $\sigma^2$, its variance is $(1 + \theta^2) \sigma^2$. Neighbouring
# values share one shock, so their covariance is $\theta \sigma^2$, and values further apart share
# none. So $\rho_1 = \theta / (1 + \theta^2)$, and the ACF is zero after that, where an
# autoregression's fades gradually. A *seasonal* moving average reaches back a year, and has its one
# spike at lag 4. Put one on the seasonal random walk:
#
# $$ y_t = y_{t-4} + \varepsilon_t + \theta_4 \, \varepsilon_{t-4} . $$ (seasons-seasonal-ma)
#
# A shock of 1 this summer reaches the next twice, through $y_{t-4}$ and through
# $\theta_4 \varepsilon_{t-4}$. So it changes later summers by $1 + \theta_4$. With $\theta_4 = 0$
# all of it lasts, as before. With $\theta_4 = -1$ none does: both sides have the factor $1 - L^4$,
# which cancels and leaves a fixed pattern plus noise.
#
# For values in between, the forecast is $\hat y_t = y_{t-4} + \theta_4 \varepsilon_{t-4}$. Last
# year's shock was last year's forecast error, $y_{t-4} - \hat y_{t-4}$. Substituting that gives
# $\hat y_t = (1 + \theta_4) y_{t-4} - \theta_4 \hat y_{t-4}$. Do the same for $\hat y_{t-4}$, and
# for each earlier year:
#
# $$
# \hat y_t = (1 + \theta_4)
# \big( y_{t-4} - \theta_4 \, y_{t-8} + \theta_4^2 \, y_{t-12} - \dots \big) .
# $$ (seasons-weights)
#
# When $\theta_4$ is negative, every weight is positive, and each is $|\theta_4|$ times the one
# before. So the forecast is an average of all past summers, in which recent ones count most. One
# parameter says how fast to forget. The weights die away only if $|\theta_4| < 1$, and such a
# moving average is called *invertible*.

# %% alt="The weight on each past year, for three values of the seasonal coefficient"
years = pd.RangeIndex(1, 11)
weights = pd.DataFrame(index=years)
for theta4 in (-0.2, -0.6, -0.9):
    weights[f"θ₄ = {theta4}"] = (1 + theta4) * (-theta4) ** (years - 1)
_ = display.lines(weights, xlabel="years ago", ylabel="weight")

# %% [markdown]
# Near zero, almost all the weight is on last year, as with seasonal unit roots. Near −1, it is
# spread thinly over many years, as with dummies.

# %% [markdown]
# (seasons-sarima)=
# ## SARIMA
#
# A *seasonal ARIMA* model takes differences to remove the trend and the seasons, and describes what
# is left by autoregressive and moving-average terms. The letters stand for autoregressive,
# integrated, moving average.
#
# The usual version takes both a first and a seasonal difference. Write $w_t = \Delta \Delta_4 y_t$
# for the result, which is this quarter's growth less that of the same quarter last year.
# Correlograms show what each difference does.

# %% alt="Correlograms of quarterly growth, annual growth, and both differences"
w = g.diff(4).dropna()
views = {"Δy": g, "Δ₄y": y.diff(4).dropna(), "ΔΔ₄y": w}
for title, ax in display.panels(views, ylabel="autocorrelation").items():
    r = pd.Series(acf(views[title], nlags=12)).drop(0)
    display.correlogram(r, len(views[title]), ax)

# %% [markdown]
# Quarterly growth has peaks at lags 4, 8 and 12, which are the seasons. Annual growth has none, but
# is persistent, since neighbouring values share three quarters. With both differences there is a
# positive bar at lag 1, and negative ones around lag 4. That suggests two moving-average terms, an
# ordinary one and a seasonal one. Allowing lags and a constant too, the model is
#
# $$
# \phi(L) \, \Delta \Delta_4 y_t = c + (1 + \theta_1 L)(1 + \theta_4 L^4) \, \varepsilon_t .
# $$ (seasons-arima)
#
# With no lags and no constant this is the *airline model*, which {cite:t}`box1970` used for counts
# of air passengers. We cannot fit it by regression, because past shocks are not observed. But for
# any trial values of the $\theta$s we can work the shocks out, one at a time. Multiply out the
# airline model, and rearrange:
#
# $$
# \varepsilon_t = w_t - \theta_1 \varepsilon_{t-1} - \theta_4 \varepsilon_{t-4} -
# \theta_1 \theta_4 \varepsilon_{t-5} .
# $$ (seasons-recursion)
#
# We set the shocks before the sample to zero, and let a numerical search find the $\theta$s with
# the least sum of squares.


# %%
def sum_of_squares(theta, w):
    theta1, theta4 = theta
    e = [0.0] * 5
    for value in w:
        e.append(value - theta1 * e[-1] - theta4 * e[-4] - theta1 * theta4 * e[-5])
    return np.sum(np.square(e))


best = optimize.minimize(sum_of_squares, [0, 0], args=(w,), bounds=[(-1, 1)] * 2)
airline = models.SARIMA(lags=0, constant=False).fit(y)
theta = airline.params[["ma", "seasonal_ma"]]
assert np.allclose(best.x, theta, atol=0.1)
display.table(pd.DataFrame({"by hand": best.x, "fclib": theta}))

# %% [markdown]
# The two differ a little, since `fclib` uses the exact likelihood, which treats the shocks before
# the sample as unknown and not as zero. Both put $\theta_4$ well inside the range from −1 to 0. By
# {eq}`seasons-weights`, last year gets roughly a third of the weight, and the last five years
# together more than four fifths. That answers our opening question: trust the last handful of
# summers.
#
# Beware of the constant in {eq}`seasons-arima`. After two differences, $c$ is a steady *change* in
# growth, so the level follows a parabola. A small error in it hardly matters next quarter, and can
# matter greatly in three years.

# %% [markdown]
# (seasons-periodic)=
# ## Periodic autoregressions
#
# So far the season has changed only the mean. In a *periodic autoregression*, every coefficient
# depends on the season, so a shock may carry over more strongly into one quarter than into another.
#
# A backlog of orders might be cleared in the autumn, for instance, but not during the summer
# holidays. The model, PAR for short, is written in levels, with an intercept and a trend for each
# quarter $s$. With two lags it is
#
# $$
# y_t = c_s + \tau_s t + \phi_{1s} \, y_{t-1} + \phi_{2s} \, y_{t-2} + \varepsilon_t .
# $$ (seasons-par)
#
# That is four separate regressions, one for the rows of each quarter. As in `fclib`, we count time
# so that $t = 0$ at the last observation.

# %%
X = pd.DataFrame({"const": 1.0, "trend": np.arange(1 - len(y), 1)}, y.index)
X = X.assign(lag1=y.shift(1), lag2=y.shift(2)).dropna()
target, quarter = y[X.index], X.index.quarter
coefficients, ssr_free = pd.DataFrame(index=X.columns), 0
for s in (1, 2, 3, 4):
    b = np.linalg.lstsq(X[quarter == s], target[quarter == s])[0]
    ssr_free += np.sum((target - X @ b)[quarter == s] ** 2)
    coefficients[f"Q{s}"] = b

free = models.PeriodicAR(lags=2, integrated=False, trend="seasonal").fit(y)
assert np.allclose(coefficients.loc["lag1"], free.params.filter(like="lag1"))
display.table(coefficients)

# %% [markdown]
# The slopes differ a good deal. A surprise in the previous quarter is carried into the first and
# fourth quarters much more strongly than into the second and third. The price of this freedom is
# sixteen coefficients, with only about thirty observations for each regression.

# %% [markdown]
# (seasons-periodic-integration)=
# ### Periodic integration
#
# In a periodic model, what matters is how much of a shock survives a whole year. If all of it does,
# the series is *periodically integrated*.
#
# Take one lag, and call its slope $\alpha_s$, so that $y_t = \alpha_s y_{t-1} + \varepsilon_t$.
# Over a year a shock is multiplied by each of the four slopes in turn. Some may exceed 1 and others
# fall short of it. The shock lasts for ever, without growing, if
#
# $$ \alpha_1 \alpha_2 \alpha_3 \alpha_4 = 1 . $$ (seasons-product)
#
# A random walk is the special case in which every $\alpha_s$ is 1. Otherwise a lasting shock is
# larger in some quarters than in others, so the trend and the seasonal pattern move together. There
# is just one stochastic trend, where seasonal unit roots have one for each quarter.
#
# The *periodic difference* $z_t = y_t - \alpha_s y_{t-1}$ removes that trend. With two lags,
# periodic integration means that {eq}`seasons-par` can be written as a model with one lag of $z_t$:
#
# $$ z_t = c_s + \tau_s t + \beta_s z_{t-1} + \varepsilon_t . $$ (seasons-restricted)
#
# Writing out the $z$s gives back {eq}`seasons-par`, with $\phi_{1s} = \alpha_s + \beta_s$ and
# $\phi_{2s} = -\beta_s \alpha_{s-1}$. Given the $\alpha$s, this is again four regressions. So we
# search over three of the $\alpha$s, and let {eq}`seasons-product` fix the fourth.


# %%
def ssr_integrated(three):
    alpha = np.append(three, 1 / np.prod(three))
    z = (y - alpha[y.index.quarter - 1] * y.shift(1)).to_numpy()
    Z = np.column_stack([X["const"], X["trend"], z[1:-1]])
    total = 0
    for s in (1, 2, 3, 4):
        total += np.linalg.lstsq(Z[quarter == s], z[2:][quarter == s])[1][0]  # the SSR
    return total


best = optimize.minimize(ssr_integrated, [1, 1, 1])
integrated = models.PeriodicAR(lags=2, integrated=True, trend="quadratic").fit(y)
alpha = integrated.params.filter(like="alpha")
assert np.allclose(best.x, alpha.iloc[:3], atol=0.001)
print("α:", alpha.to_numpy().round(3))

# %% [markdown]
# The $\alpha$s are all near 1, with the fourth above it and the rest below. Does the restriction
# fit? A [likelihood ratio](densities-christoffersen) (LR) test takes twice the gap between the log
# likelihoods without and with it. For a regression with $n$ observations, minus twice the log
# likelihood is $n \ln \text{SSR}$ plus a constant, so
#
# $$
# \text{LR} = n \ln \big( \text{SSR}_{\text{restricted}} / \text{SSR}_{\text{free}} \big) .
# $$ (seasons-lr)
#
# Usually this is chi-squared under the null, with a degree of freedom for each restriction. But our
# null is a unit root. {cite:t}`boswijk1996` show that $\sqrt{\text{LR}}$, with a minus sign if
# shocks fade in the free model, has the Dickey-Fuller distribution. With trends in the regression,
# its 5% critical value is about −3.41.

# %%
LR = len(target) * np.log(best.fun / ssr_free)
assert np.isclose(LR, integrated.choices["integration_lr"], atol=0.001)
print(f"LR = {LR:.2f}; its root, with a minus sign, is {-np.sqrt(LR):.2f}")
print(f"The chi-squared table would give a p-value of {stats.chi2.sf(LR, 1):.3f}")

# %% [markdown]
# The statistic is not below the critical value, so we keep periodic integration. The ordinary table
# would have rejected it firmly.
#
# One choice remains. A unit root adds up whatever enters the equation. It turns the intercepts into
# a trend, and the terms $\tau_s t$ into a parabola, which is why we asked for a `"quadratic"` trend
# above. {cite:t}`paap1999` give restrictions that simplify the trend step by step: to a line for
# each quarter, to lines with a common slope, and to none. Each is tested by an ordinary LR test,
# until one is rejected. Left to itself, `PeriodicAR` makes all these choices.

# %%
chosen = models.PeriodicAR(max_lags=8).fit(y).choices
print({name: chosen[name] for name in ("lags", "integrated", "trend")})

# %% [markdown]
# It takes two lags and periodic integration, with a line for each quarter. Lines with different
# slopes drift apart, which is part of this model's account of the changing seasons.

# %% [markdown]
# (seasons-race)=
# ## Which forecasts best?
#
# The four models disagree about how much of the past to trust. A backtest shows what that is worth,
# at each horizon.
#
# First, here is what each expected at the end of 1985. Those with a choice of order take the least
# BIC among the orders that pass the LM test for autocorrelation, at lags 1 to 5.

# %% alt="Fan charts of four seasonal models from the end of 1985, with the outcomes"
entrants = {
    "dummies": models.SeasonalAR(max_lags=8),
    "unit roots": models.SeasonalAR(max_lags=8, seasonality="unit_root"),
    "airline": models.SARIMA(lags=0, constant=False),
    "periodic": models.PeriodicAR(max_lags=2),
}
colours = display.palette(entrants)
axes = display.panels(entrants, columns=2, height=1.9, ylabel="100 × log index")
for name, ax in axes.items():
    forecast = entrants[name].fit(y[:"1985"]).forecast(12, paths=2000, rng=rng)
    forecast.plot(ax, colour=colours[name], past=12)
    display.dots(y["1986":"1988"], ax)

# %% [markdown]
# Each fan has a seasonal ripple. That of the dummies fades towards the average pattern, while the
# other three keep the recent peak in summer. The airline model's fan is the widest, because its two
# differences let growth wander as well as the seasons.
#
# Now we refit at every origin from the end of 1981, and make every choice afresh each time. We
# divide each RMSE by that of the dummies, so that below 1 is better.

# %% alt="The RMSE of the four models relative to the dummies, against the horizon"
run = fclib.backtest(y, entrants, first_origin="1981Q4", horizon=8, paths=200)
rmse = run.accuracy()["rmse"].unstack("model").loc["USA"]
relative = rmse.div(rmse["dummies"], axis=0)
_ = display.lines(
    relative, colours=colours, xlabel="quarters ahead", ylabel="RMSE ratio"
)

# %% [markdown]
# One quarter ahead, all three models with changing seasons beat the dummies. A year or two ahead,
# the season is a small part of the error, and what matters is the trend. There the two simplest
# models do best. The airline model forgets old growth rates as fast as old seasons, and so mistakes
# recessions and recoveries for changes of trend, like a [short window](trends-robust). This is one
# series over one decade, so it cannot settle the matter.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes with seasons come from removing them twice, or from removing them with the wrong
# tool.
#
# - **Four dummies and a constant.** The dummies add up to the constant, so least squares has no
#   unique answer. Drop one of the five.
# - **Differencing by habit.** A seasonal difference of a fixed pattern creates a moving average
#   with $\theta_4 = -1$, which no short autoregression can undo. An estimate near −1 is the
#   warning.
# - **Repairing an outlier from its neighbours.** They belong to other seasons. Use the same quarter
#   of the years before and after.
# - **Reading the dummies as seasonal means when there are lags.** Like any intercept in an
#   autoregression, each is only what the lags leave unexplained.
# - **Fitting a periodic model to a short series.** With monthly data and two lags,
#   {eq}`seasons-par` has 48 coefficients.

# %% [markdown]
# ## Summary
#
# Seasonal models differ in how quickly they let the pattern change, and so in how many past years
# they trust.
#
# - Dummies fix the pattern, and forecast its average over all years.
# - Seasonal unit roots let it wander freely, and forecast the latest pattern.
# - A seasonal moving average lies between them, and estimates how fast to forget.
# - A periodic autoregression gives each season its own dynamics. It has a unit root if its
#   $\alpha$s multiply to 1.
#
# The [OECD study](../oecd_seasonal.ipynb) races these four on fifteen countries, as AR, SUR, SARIMA
# and PAR. The [Tunisian study](../tunisia_quarterly.ipynb) takes seasonal models to a shorter
# series. Both also let the dummies shift smoothly over time, with a tool from the
# [next lesson](regimes.ipynb).

# %% [markdown]
# ## Further reading
#
# {cite:t}`box1970` is the source of SARIMA, and {cite:t}`hyndman2021` give a practical guide to it
# and to STL. {cite:t}`hylleberg1990` extend the Dickey-Fuller test to each factor of
# {eq}`seasons-factors`. {cite:t}`franses1996` is a book on periodic models.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: seasons-trap
# Add a constant to the four dummies, and find the *rank* of the table of regressors: the number of
# columns left when those that are combinations of the others are dropped. Then drop the first dummy
# and regress growth on the rest. What do the coefficients now mean?
# ```
#
# ```{solution-start} seasons-trap
# :class: dropdown
# ```

# %%
five = dummies.assign(const=1.0)
print("Rank of the five columns:", np.linalg.matrix_rank(five))
b = np.linalg.lstsq(five[["const", 2, 3, 4]], g)[0]
print("Coefficients:", b.round(2))
print("Gaps from the first quarter's mean:", (delta[1:] - delta[0]).round(2))

# %% [markdown]
# Five columns have rank four, so one is redundant. Without the first dummy, the constant is the
# first quarter's mean, and each other coefficient is a gap from it. The fitted values are the same
# as before.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: seasons-stability
# Has the pattern really changed? Use an $F$ test to compare one set of dummies with separate sets
# for the years before 1976 and from then on. Include five lags of growth in both models.
# ```
#
# ```{solution-start} seasons-stability
# :class: dropdown
# ```

# %%
lags = np.column_stack([g.shift(k) for k in range(1, 6)])
later = dummies.mul(g.index.year >= 1976, axis=0)
one_set = np.column_stack([dummies, lags])[5:]
two_sets = np.column_stack([dummies, later, lags])[5:]
ssr_one = np.linalg.lstsq(one_set, g.iloc[5:])[1][0]
ssr_two = np.linalg.lstsq(two_sets, g.iloc[5:])[1][0]
freedom = len(two_sets) - two_sets.shape[1]
F = ((ssr_one - ssr_two) / 4) / (ssr_two / freedom)
print(f"F = {F:.2f}, p-value {stats.f.sf(F, 4, freedom):.4f}")

# %% [markdown]
# The test rejects fixed seasons. The date is simply the middle of the sample. Had we searched for
# the date that looks best, the $F$ table would overstate the evidence.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: seasons-overdifferencing
# Simulate 30 years of a random walk with fixed seasons, and fit the airline model. Repeat 40 times.
# What values of $\theta_4$ do you expect, and what do you find?
# ```
#
# ```{solution-start} seasons-overdifferencing
# :class: dropdown
# ```

# %%
quarters = pd.period_range("1960Q1", periods=120, freq="Q")
estimates = []
for _ in range(40):
    level = np.tile(pattern, 30) + rng.standard_normal(120).cumsum()
    fit = entrants["airline"].fit(pd.Series(level, quarters))
    estimates.append(fit.params["seasonal_ma"])
print(f"Median {np.median(estimates):.2f}, and the highest {max(estimates):.2f}")

# %% [markdown]
# Here $\Delta y_t = \delta_s + \varepsilon_t$, so
# $\Delta \Delta_4 y_t = \varepsilon_t - \varepsilon_{t-4}$ and the true $\theta_4$ is −1. The
# estimates pile up at that limit: the moving average undoes a difference that was not needed. None
# is as high as our estimate for US production, which is more evidence that its seasons move.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: seasons-parabola
# Suppose that $\Delta \Delta_4 y_t = c$, with no shocks. How much does $c = 0.1$ add to the level
# after 1, 4, 12 and 40 quarters?
# ```
#
# ```{solution-start} seasons-parabola
# :class: dropdown
# ```

# %%
extra = [0.0] * 5
for _ in range(40):
    extra.append(extra[-1] + extra[-4] - extra[-5] + 0.1)
for h in (1, 4, 12, 40):
    print(f"After {h} quarters: {extra[4 + h]:.1f}")

# %% [markdown]
# Multiplying out $(1 - L)(1 - L^4)$ gives the recursion in the code. Quarterly growth is higher by
# $c$ in the first year, by $2c$ in the second, and so on. After $k$ years the level has gained
# $4c (1 + \dots + k) = 2 c k (k + 1)$, which grows with the square of the horizon.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: seasons-survival
# How much of a shock survives a year in the free PAR of {eq}`seasons-par`? Write each quarter's
# step as a $2 \times 2$ matrix that turns $(y_{t-1}, y_{t-2})$ into $(y_t, y_{t-1})$. Multiply the
# four, and find the largest eigenvalue in size. (An *eigenvalue* is the factor by which a matrix
# scales a vector whose direction it leaves alone.) Do the same for the periodically integrated fit.
# ```
#
# ```{solution-start} seasons-survival
# :class: dropdown
# ```

# %%
for name, fit in {"free": free, "integrated": integrated}.items():
    year = np.eye(2)
    for s in (1, 2, 3, 4):
        step = np.array([[fit.params[f"lag1_{s}"], fit.params[f"lag2_{s}"]], [1, 0]])
        year = step @ year
    print(f"{name}: {np.abs(np.linalg.eigvals(year)).max():.3f}")

# %% [markdown]
# After $k$ years a shock has been multiplied by the $k$th power of this matrix, so the largest
# eigenvalue is the share that survives each year in the long run. It is the counterpart of the
# product in {eq}`seasons-product`, and is exactly 1 under the restriction. In the free model it is
# below 1, which is why the root of LR took a minus sign. It is far enough below to give very
# different forecasts, although the test could not tell the two models apart.
#
# ```{solution-end}
# ```
