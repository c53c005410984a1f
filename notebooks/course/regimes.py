# %% [markdown]
# # 8. Breaks, thresholds and smooth transitions
#
# Does industry follow the same rules in a slump as in a boom, and the same in the 2010s as in the
# 1960s? An [autoregression](autoregressions.ipynb) says that it does. Here we let the rules differ
# between *regimes*: sets of periods that each have their own coefficients.
#
# By the end of this lesson you can:
#
# - date recessions by a rule, and date and test a change in a regression;
# - fit threshold and smooth-transition models, and test whether they are needed;
# - forecast from such a model by simulation, and explain why it so seldom wins.

# %%
import numpy as np
import pandas as pd
from scipy import special, stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(3)
y = 100 * np.log(fclib.data.load("us_monthly").loc["1960":"2019", "USA"])

# %% [markdown]
# (regimes-recessions)=
# ## Dating recessions
#
# The best-known regimes are recession and expansion. A recession runs from a peak in output to the
# next trough, and a simple rule can find both.
#
# In the rule of {cite:t}`harding2002`, a month is a candidate *peak* if output is higher than in
# the five months on either side, and a candidate *trough* if it is lower. Then the list is thinned.
# Peaks and troughs must alternate, so of two peaks in a row the higher stays. A *phase*, from one
# turn to the next, must last 5 months, and a whole cycle, from peak to peak or trough to trough, 15
# months. For quarters the three numbers are 2, 2 and 5. The series must be
# [seasonally adjusted](seasons-pattern), or each summer's holidays could make a trough.

# %% alt="US industrial production from 1960 to 2019, with its recessions shaded"
highest_nearby = y.rolling(11, center=True).max()
candidates = y.index[y == highest_nearby]

rule = {"window": 5, "min_phase": 5, "min_cycle": 15}
turns = evaluation.turning_points(y, **rule)
peaks = turns.index[turns == "peak"]
assert peaks.isin(candidates).all()
print(f"{len(candidates)} candidate peaks, of which {len(peaks)} are kept")

ax = display.lines(y, ylabel="100 × log US production")
_ = display.shade(evaluation.recessions(y, **rule), ax)

# %% [markdown]
# The shaded falls are short and often steep, and the rises between them are long. A linear model
# with symmetric shocks has no way to make bad times differ in kind from good ones. The climb also
# flattens after 2000, so the rules may change with the date as well as with the cycle.
#
# These dates cannot go into a forecast, since a peak is known five months late at best. They serve
# to sort forecast errors afterwards. A forecaster needs a regime that is known at the origin, and
# there are two candidates: the calendar, and the series' own past.

# %% [markdown]
# (regimes-breaks)=
# ## A break at an unknown date
#
# A *structural break* is a lasting change in a model's coefficients.
# [Robust forecasts](trends-robust) guard against one without finding it; here we estimate its date,
# by least squares.
#
# Let growth $g_t = y_t - y_{t-1}$ follow one autoregression up to the date $\tau$, and another
# after it:
#
# $$
# g_t = \begin{cases} c_1 + \phi_1 g_{t-1} + \varepsilon_t & \text{if } t \le \tau, \\
# c_2 + \phi_2 g_{t-1} + \varepsilon_t & \text{if } t > \tau. \end{cases}
# $$ (regimes-break)
#
# The subscripts number the regimes. If we knew $\tau$, these would be two ordinary regressions. We
# put a constant and last month's growth in the columns of `X`, and start in July 1960, to leave
# room for the longer lags that come later. An `fclib` model uses up its first months as lags, so to
# match our rows we start its `y` that much earlier.

# %%
months = y["1960-07":].index
g = y.diff()[months].to_numpy()
last = y.diff().shift(1)[months].to_numpy()
n = len(g)
X = np.column_stack([np.ones(n), last])


def ssr(X, g):
    """The sum of squared residuals from regressing g, or each of its columns, on X."""
    b = np.linalg.lstsq(X, g)[0]
    return np.sum((g - X @ b) ** 2, axis=0)


# %% [markdown]
# Write $S_0$ for the sum of squared residuals with no break, and $S(\tau)$ for the total from the
# two regressions. With $n$ observations and $q = 2$ coefficients in a regime, the gain from the
# split, relative to the variance of a shock, is
#
# $$ F(\tau) = \frac{S_0 - S(\tau)}{S(\tau) / (n - 2q)} . $$ (regimes-f)
#
# This is $q$ times the usual $F$ statistic for equal coefficients. The date with the least
# $S(\tau)$ has the greatest $F(\tau)$. We try all dates but the first and last 15%, since a line
# through a handful of points fits well by luck. That is called *trimming*.


# %%
def f_by_split(X, g):
    """F for each number of rows that the first regime may have."""
    n, q = X.shape
    edge = int(0.15 * n)
    S0 = ssr(X, g)
    F = {}
    for k in range(edge, n - edge + 1):
        S = ssr(X[:k], g[:k]) + ssr(X[k:], g[k:])
        F[k] = (S0 - S) / (S / (n - 2 * q))  # equation (2)
    return F


# %% alt="The F statistic for each possible date of a break, highest in 1982"
F = pd.Series(f_by_split(X, g))
F.index = months[F.index - 1]  # the last month of the first regime
display.lines(F, xlabel="last month before the break", ylabel="F")

one_break = models.BreakAR(lags=1, max_breaks=1).fit(y["1960-05":])
assert one_break.choices["break_dates"] == str(F.idxmax())
print(f"The greatest F is {F.max():.1f}, in {F.idxmax()}")

# %% [markdown]
# Our search and `fclib` choose the same month. But other dates, decades away, do almost as well.
# The date is uncertain, and there may be more than one break.

# %% [markdown]
# (regimes-sup-f)=
# ## Is the break real?
#
# The best of hundreds of dates looks good even if nothing ever changed. So the greatest $F$, called
# *sup-F*, needs a higher critical value than the $F$ of a date fixed in advance.
#
# With no break, $F(\tau)$ at a fixed date is about $\chi^2$ with $q$ degrees of freedom. To find
# the distribution of its maximum, we simulate 2,000 samples of pure noise, and search each just as
# we searched the data, with the same regressors. The answer depends on $q$ and the trimming, and
# little on $n$, so the first 150 rows will do.

# %% alt="Simulated distributions of F at one date and of its maximum over dates"
noise = rng.standard_normal((150, 2000))  # a column is a sample with no break
null = pd.DataFrame(f_by_split(X[:150], noise))  # a row a sample, a column a date
sup_f = null.max(axis=1)
usual = stats.chi2.ppf(0.95, df=2)
print(f"Sup-F exceeds the usual {usual:.1f} in {np.mean(sup_f > usual):.0%} of samples")
print(f"Its own 5% critical value is {sup_f.quantile(0.95):.1f}")

both = {"F at the middle date": null[75], "Sup-F": sup_f}
for name, ax in display.panels(both, xlabel="statistic", ylabel="samples").items():
    ax.hist(both[name], bins=np.arange(0, 20, 0.5))
    ax.axvline(usual, color="grey")

# %% [markdown]
# The grey line is the usual 5% critical value. After a search, it finds a break in noise many times
# too often, and the right value is about twice as large. The US statistic is above even this higher
# value, so we reject constant coefficients.
#
# To find several breaks, {cite:t}`bai1998` repeat the step:
#
# 1. Test the whole sample. If sup-F is significant, split the sample at its date.
# 2. Find the best further split in each segment, and test the greatest of these statistics. The
#    critical value rises with the number of segments, as the search is wider.
# 3. Go on until a test fails to reject. Then estimate each date again between its neighbours,
#    since the early ones were chosen while other breaks were ignored.
#
# `BreakAR` does this, with a form of the test that allows each segment its own variance.

# %%
breaks = models.BreakAR(lags=1).fit(y["1960-05":])
print("Last months before a break:", breaks.choices["break_dates"])
segments = breaks.params.to_numpy().reshape(-1, 3)
segments = pd.DataFrame(segments, breaks.regimes.columns, ["c", "φ", "σ"])
display.table(segments.rename_axis("segment"))

# %% [markdown]
# Growth was most persistent in the second segment, the 1970s, and calmest in the third. In the last
# its mean is about zero. Only that last segment makes the forecasts. If the break is real, this
# removes a bias; if not, it throws most of the data away.

# %% [markdown]
# (regimes-threshold)=
# ## A threshold
#
# A break happens once, but recessions come back. For regimes that recur, let recent growth choose
# the regime in place of the date.
#
# Take as the *switching variable* the growth over the three months before $t$,
# $s_t = y_{t-1} - y_{t-4}$, and compare it with a *threshold* $r$:
#
# $$
# g_t = \begin{cases} c_1 + \phi_1 g_{t-1} + \sigma_1 \varepsilon_t & \text{if } s_t \le r, \\
# c_2 + \phi_2 g_{t-1} + \sigma_2 \varepsilon_t & \text{if } s_t > r. \end{cases}
# $$ (regimes-setar)
#
# Here $\varepsilon_t$ has variance 1, so each regime has its own size of shock. This is the
# *self-exciting threshold autoregression*, or SETAR: the series sets off its own switches. Compare
# {eq}`regimes-setar` with {eq}`regimes-break`. If we sort the months by $s_t$, a threshold is just
# a break, and the same function finds it.

# %%
s = y.diff(3).shift(1)[months].to_numpy()
order = np.argsort(s)
F_sorted = pd.Series(f_by_split(X[order], g[order]))
r = s[order][F_sorted.idxmax() - 1]

setar = models.SETAR(lags=1, span=3).fit(y["1960-03":])
assert np.isclose(r, setar.params["threshold"])
print(f"Threshold {r:.2f}, with sup-F {F_sorted.max():.1f}")
print(f"The low regime holds {np.mean(s <= r):.0%} of the months")
regimes = setar.params.drop("threshold").to_numpy().reshape(2, 3)
display.table(pd.DataFrame(regimes, ["low", "high"], ["c", "φ", "σ"]))

# %% [markdown]
# Once output has fallen by about half a per cent in three months, the constant turns negative, so
# the fall tends to go on. The shocks are also nearly twice as large. Bad times are uncertain times,
# which no single autoregression can say. And this sup-F is far greater than that of the best date.
#
# The number of months of growth in $s_t$ is its *span*. We fixed one lag and a span of three; left
# to itself, `SETAR` chooses both by BIC.

# %% [markdown]
# (regimes-smooth)=
# ## A smooth transition
#
# An economy of many firms need not switch all at once. A *smooth-transition autoregression*, or
# STAR, blends the two regimes, with a weight that moves gradually from 0 to 1.
#
# The weight on the second regime, $G_t$, is an S-shaped or *logistic* function of the switching
# variable:
#
# $$
# \begin{aligned}
# g_t &= (1 - G_t) (c_1 + \phi_1 g_{t-1}) + G_t \, (c_2 + \phi_2 g_{t-1}) + \varepsilon_t, \\
# G_t &= \frac{1}{1 + \exp\{-\gamma \, (s_t - r) / \operatorname{sd}(s)\}} .
# \end{aligned}
# $$ (regimes-star)
#
# At the *location* $r$ the regimes have equal weight. The *slope* $\gamma$ says how fast the weight
# changes, and dividing by the standard deviation of $s$ frees it of units.


# %% alt="The logistic weight for three slopes, from nearly straight to a step"
def weight(s, gamma, r):
    """G in equation (4). expit(x) is 1 / (1 + exp(-x))."""
    return special.expit(gamma * (s - r) / s.std())


ranked = np.sort(s)
curves = {f"γ = {gamma}": weight(ranked, gamma, r=0) for gamma in (1, 4, 100)}
curves = pd.DataFrame(curves, ranked).loc[-4:4]
_ = display.lines(curves, xlabel="growth over three months, s", ylabel="weight G")

# %% [markdown]
# A large $\gamma$ gives back the threshold. As $\gamma$ goes to zero the weight becomes a constant,
# and the model a linear one.

# %% [markdown]
# (regimes-linearity)=
# ### Testing linearity
#
# Before fitting a curve, ask whether a line will do. One ordinary regression can answer that.
#
# We cannot use a $t$ test of $\gamma = 0$. If the model is linear, $r$ has no true value to
# estimate, and the usual theory fails, as it did for the date of a break. {cite:t}`luukkonen1988`
# avoid the trouble by approximating $G_t$ with a cubic in $s_t$. Put that into {eq}`regimes-star`
# and collect terms:
#
# $$
# g_t = c + \phi \, g_{t-1} + \sum_{j=1}^{3} (a_j + b_j \, g_{t-1}) \, s_t^j + \varepsilon_t .
# $$ (regimes-cubic)
#
# Linearity means that all six $a_j$ and $b_j$ are zero, which an ordinary $F$ test can judge. The
# test also helps to choose the switching variable. The economy may react with a *delay* $d$, so
# that $s_t = y_{t-d} - y_{t-d-3}$. We take the delay with the least p-value.

# %%
p_values = {}
for d in (1, 2, 3):
    s = y.diff(3).shift(d)[months].to_numpy()
    s = s[:, None]  # as a column, to multiply each column of X
    cubic = np.hstack([X, X * s, X * s**2, X * s**3])  # equation (5)
    S0, S1 = ssr(X, g), ssr(cubic, g)
    statistic = ((S0 - S1) / 6) / (S1 / (n - 8))
    p_values[d] = stats.f.sf(statistic, 6, n - 8)
    print(f"Delay {d}: F = {statistic:.1f}, p = {p_values[d]:.0e}")

delay = min(p_values, key=p_values.get)
star = models.STAR(lags=1, span=3, max_delay=3).fit(y)
assert np.isclose(p_values[delay], star.choices["linearity_pvalue"], atol=0)

# %% [markdown]
# Linearity is rejected at every delay, and by a narrow margin most strongly at two months. Do not
# take the tiny p-values literally: the test assumes a constant variance, and the threshold model
# found two very different ones.

# %% [markdown]
# ### Fitting the transition
#
# Given $\gamma$ and $r$, the weights are known, and {eq}`regimes-star` is a linear regression on
# four columns. So we need to search over only those two numbers.

# %% alt="The sum of squares against the slope, with a shallow minimum"
s = y.diff(3).shift(delay)[months].to_numpy()
S = pd.DataFrame(np.nan, np.geomspace(1, 100, 25), np.arange(-0.6, 2, 0.1))
for gamma in S.index:
    for r in S.columns:
        G = weight(s, gamma, r)[:, None]
        S.loc[gamma, r] = ssr(np.hstack([(1 - G) * X, G * X]), g)

gamma, r = S.stack().idxmin()
assert np.isclose(S.loc[gamma, r], np.sum(star.residuals**2), rtol=1e-4)
print(f"Our grid: γ = {gamma:.1f}, r = {r:.1f}")
print(f"fclib:    γ = {star.params['slope']:.1f}, r = {star.params['location']:.1f}")
ax = display.lines(S.min(axis=1), reference=S0, ylabel="least sum of squares")
_ = ax.set(xscale="log", xlabel="slope γ")

# %% [markdown]
# `fclib` starts from such a grid and then refines the best point. The curve shows the sum of
# squares for each slope, at its best location, and the grey line at the top is the linear model's.
# Every slope does far better than that, yet a gentle slope and a near step differ by little. Only
# the months close to $r$ can tell them apart, so $\gamma$ is usually hard to estimate.

# %% [markdown]
# (regimes-time)=
# ### A transition in time
#
# Put $s_t = t$ in {eq}`regimes-star`, and the coefficients drift from early values to late ones.
# This *time-varying autoregression* is to a break what STAR is to a threshold.
#
# It suits slow changes, such as a seasonal pattern that fades. The fitting is the same, and an
# exercise tries it. {cite:t}`lundbergh2003` use both transitions at once: $G_t$ for the cycle, and
# a second logistic weight, $H_t$, for time. With $x_t$ for the constant and the lags, and a set of
# coefficients $b_j$ for each regime, their *time-varying STAR* is
#
# $$
# \begin{aligned}
# g_t = {} & (1 - H_t) \, \big[ (1 - G_t) \, b_1' x_t + G_t \, b_2' x_t \big] \\
# & + H_t \, \big[ (1 - G_t) \, b_3' x_t + G_t \, b_4' x_t \big] + \varepsilon_t .
# \end{aligned}
# $$ (regimes-tv-star)
#
# Here $b' x$ multiplies each regressor by its coefficient, and adds them up. The four regimes are
# bad and good times, early and late. Four sets of coefficients need a long sample.

# %% [markdown]
# (regimes-simulation)=
# ## Forecasts must be simulated
#
# A linear model can be forecast by setting future shocks to zero. With a threshold that is wrong
# beyond the first step, because the shocks decide which regime comes next.
#
# In the simplest case $g_t = f(g_{t-1}) + \varepsilon_t$, for some bent function $f$. From the
# origin $T$, the forecast of $g_{T+1}$ is $f(g_T)$. But the mean of $g_{T+2}$ is
#
# $$
# E\big[ f\big(f(g_T) + \varepsilon_{T+1}\big) \big] \ne f\big(f(g_T)\big) .
# $$ (regimes-mean)
#
# The mean of a function is not the function of the mean: a shock has mean zero, for instance, and
# its square does not. So we simulate many futures from {eq}`regimes-setar`, let each find its own
# regimes, and average them.


# %%
def simulate(past, shocks):
    """Continue the levels in past, with a row of shocks for each month ahead."""
    p, levels = setar.params, list(past)
    for shock in shocks:
        growth = levels[-1] - levels[-2]
        s = levels[-1] - levels[-4]
        low = p.const_low + p.lag1_low * growth + p.sigma_low * shock
        high = p.const_high + p.lag1_high * growth + p.sigma_high * shock
        levels.append(levels[-1] + np.where(s <= p.threshold, low, high))
    return np.array(levels[len(past) :])


# %% [markdown]
# For shocks we draw from the residuals, each divided by its regime's $\sigma$, so they need not be
# normal. We forecast two years from the end of 2019.

# %% alt="A fan of simulated forecasts, whose mean is far from the path with no shocks"
sigma = setar.regimes @ setar.params[["sigma_low", "sigma_high"]].to_numpy()
shocks = rng.choice(setar.residuals / sigma, size=(24, 20_000))
paths = simulate(y.iloc[-4:], shocks)
no_shocks = simulate(y.iloc[-4:], np.zeros(24))

forecast = setar.forecast(24, paths=20_000, rng=1)
assert np.allclose(paths.mean(axis=1), forecast.mean, atol=0.2)  # simulation error
ax = forecast.plot(past=36)
both = pd.DataFrame({"mean of paths": paths.mean(axis=1), "no shocks": no_shocks})
_ = display.lines(both.set_axis(forecast.mean.index), ax, ylabel="100 × log index")

# %% [markdown]
# Without shocks, output stays in the high regime for ever: that forecast assumes that there will be
# no more recessions. Many simulated paths do fall into the low regime and linger there. They pull
# the mean down, and stretch the fan further below it than above.

# %% [markdown]
# (regimes-race)=
# ## Does the true model win?
#
# A model with regimes always fits the sample better. It need not forecast better, even when it is
# true, because each extra parameter is estimated with error.
#
# We simulate 40 samples from a threshold model in last month's growth, with $r = 0$ and slopes of
# $0.3 + \delta$ below and $0.3 - \delta$ above. The larger $\delta$, the sharper the bend. Each
# sample is fitted by a threshold model and by a line, and both then forecast 200 further months,
# one step at a time.


# %%
def squared_errors(g, n):
    """Fit both models to n growth rates, and score them on the rest."""
    p = models.SETAR(lags=1, span=1).fit(g[:n].cumsum()).params
    slope, const = np.polyfit(g[: n - 1], g[1:n], 1)
    last, outcome = g[n - 1 : -1], g[n:]
    low = p.const_low + p.lag1_low * last
    high = p.const_high + p.lag1_high * last
    bent = np.where(last <= p.threshold, low, high)
    straight = const + slope * last
    return np.mean((outcome - bent) ** 2), np.mean((outcome - straight) ** 2)


# %% alt="RMSE of a threshold model relative to a linear one, by sample size"
ratios = pd.DataFrame(index=[50, 100, 200, 400, 800])
for delta in (0.15, 0.5):
    samples = rng.standard_normal((1000, 40))
    for t in range(1, 1000):
        slope = np.where(samples[t - 1] <= 0, 0.3 + delta, 0.3 - delta)
        samples[t] += slope * samples[t - 1]
    for size in ratios.index:
        scores = [squared_errors(sample[: size + 200], size) for sample in samples.T]
        bent, straight = np.mean(scores, axis=0)
        ratios.loc[size, f"δ = {delta}"] = np.sqrt(bent / straight)
_ = display.lines(ratios, reference=1, xlabel="observations", ylabel="ratio of RMSEs")

# %% [markdown]
# The figure divides the threshold model's RMSE by the line's, so above the grey line the *wrong*
# model wins. A sharp bend repays its parameters within about a hundred observations. A mild one
# only draws level at about 800, which is a lifetime of months. So a significant test of linearity
# is no promise of better forecasts.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes here come from forgetting that the regimes were found by a search.
#
# - **Choosing a date by eye, then using the ordinary $F$ table.** Your eye did the search.
# - **Taking a change in variance for a change in coefficients.** Our simple tests assume one
#   variance, and can reject too often without it.
# - **Giving a backtest the whole sample's dates or threshold.** Repeat the search at every origin.
#   A recent break then lies in the trimmed end, where it cannot yet be dated.
# - **Forecasting with the shocks set to zero.** Simulate.

# %% [markdown]
# ## Summary
#
# Each model here is two regressions and a rule for choosing between them.
#
# | The regime depends on | Abruptly | Smoothly |
# |---|---|---|
# | the date | structural break | time-varying autoregression |
# | past growth | SETAR | STAR |
#
# - Least squares finds the rule by a search, and tests must allow for that search.
# - Forecasts from recurring regimes are averages of simulated paths.
#
# The [G7 study](../g7_monthly.ipynb) races breaks and thresholds against an autoregression. The
# [OECD](../oecd_seasonal.ipynb) and [Tunisian](../tunisia_quarterly.ipynb) studies use smooth
# transitions, and the second sorts its errors by recessions. In the
# [next lesson](hidden_regimes.ipynb) the regime cannot be seen at all.

# %% [markdown]
# ## Further reading
#
# {cite:t}`hansen2001` is a short, plain account of testing and dating breaks.
# {cite:t}`franses2000` is a textbook on thresholds, smooth transitions and their forecasts.
# {cite:t}`terasvirta1994` sets out the steps for building a STAR model.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: regimes-phases
# Find the mean length of the recessions and of the expansions in the first figure.
# ```
#
# ```{solution-start} regimes-phases
# :class: dropdown
# ```

# %%
lengths = pd.Series(np.diff(turns.index.astype(int)))
phases = turns.iloc[:-1].map({"peak": "recession", "trough": "expansion"})
display.table(lengths.groupby(phases.to_numpy()).mean().rename("months"), decimals=0)

# %% [markdown]
# Expansions last several times as long. So even sixty years hold few months of recession from which
# to learn that regime's coefficients.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-simulate
# With no shocks, at what monthly growth does the high regime of {eq}`regimes-setar` settle? Compare
# that with the last month of both forecasts, and with mean growth in the sample.
# ```
#
# ```{solution-start} regimes-simulate
# :class: dropdown
# ```

# %%
p = setar.params
print(f"The high regime settles at {p.const_high / (1 - p.lag1_high):.2f}")
print(f"No shocks: {no_shocks[-1] - no_shocks[-2]:.2f}")
print(f"Simulated: {np.mean(paths[-1] - paths[-2]):.2f}")
print(f"Sample:    {g.mean():.2f}")

# %% [markdown]
# Solving $g = c_2 + \phi_2 g$ gives $c_2 / (1 - \phi_2)$. The path with no shocks grows at this
# rate of good times. Only the simulation comes back to about the average of good and bad.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-noise
# Fit a threshold model to 100 simulated months of growth that is pure noise, 100 times. How
# different do its two slopes look?
# ```
#
# ```{solution-start} regimes-noise
# :class: dropdown
# ```

# %%
gaps = []
for walk in rng.standard_normal((100, 100)).cumsum(axis=1):
    p = models.SETAR(lags=1, span=1).fit(walk).params
    gaps.append(abs(p.lag1_low - p.lag1_high))
print(f"Median gap between the slopes: {np.median(gaps):.2f}")

# %% [markdown]
# The true gap is zero, but the search finds the split that looks most dramatic. Striking regimes in
# one sample are weak evidence.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-drift
# Simulate growth whose mean slides from 2 to 0 along a logistic curve in time. Fit a smooth
# transition in time, and a model with breaks. What does each report?
# ```
#
# ```{solution-start} regimes-drift
# :class: dropdown
# ```

# %% alt="A simulated smooth fall in mean growth, fitted by a curve and by steps"
mean = 2 * (1 - weight(np.arange(400), gamma=3, r=200))
level = pd.Series(np.cumsum(mean + 0.5 * rng.standard_normal(400)))
smooth = models.STAR(lags=0, cycle=False, changing="all").fit(level)
steps = models.BreakAR(lags=0).fit(level)

fitted = pd.DataFrame({"truth": mean})
fitted["smooth transition"] = level.diff() - smooth.residuals
fitted["breaks"] = level.diff() - steps.residuals
_ = display.lines(fitted, xlabel="simulated month", ylabel="mean growth")

# %% [markdown]
# The transition recovers the curve. The break model builds a staircase, each step of it
# significant, although nothing happened on those dates. A test that rejects constancy does not tell
# us what kind of change took place.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: regimes-variance
# Our critical value assumed one variance. Simulate samples with no break in the coefficients, whose
# first 30 shocks of 150 are twice as large as the rest. How often does sup-F reject at 5%?
# ```
#
# ```{solution-start} regimes-variance
# :class: dropdown
# ```

# %%
uneven = rng.standard_normal((150, 500))
uneven[:30] *= 2
largest = pd.DataFrame(f_by_split(X[:150], uneven)).max(axis=1)
print(f"Rejected in {np.mean(largest > sup_f.quantile(0.95)):.0%} of samples")

# %% [markdown]
# Far too often. The coefficients of the stormy stretch are noisier than {eq}`regimes-f` supposes,
# and their noise passes for a break. That is why `BreakAR` gives each segment its own variance.
#
# ```{solution-end}
# ```
