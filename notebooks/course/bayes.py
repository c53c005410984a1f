# %% [markdown]
# # 10. Bayesian forecasts and changing volatility
#
# How wide should a forecast be? Most of our intervals have rested on two fictions: that the
# estimated parameters are the true ones, and that the variance never changes. Here we drop both.
#
# By the end of this lesson you can:
#
# - turn a prior into a posterior, see when the prior matters, and carry the result into a forecast;
# - write a Gibbs and a Metropolis sampler, and check their draws;
# - let a model's variance move, and give its shocks thick tails.

# %%
import numpy as np
import pandas as pd
from arch import arch_model
from scipy import stats

import fclib
from fclib import display, evaluation, models

display.use_style()
rng = np.random.default_rng(6)
y = 100 * np.log(fclib.data.load("us_monthly").loc["1960":"2019", "USA"])

# %% [markdown]
# (bayes-posterior)=
# ## Prior, likelihood and posterior
#
# A Bayesian describes an unknown parameter by a probability distribution. The *prior* says what we
# believed before we saw the data, and the *posterior* what we should believe after.
#
# Write $\theta$ for the parameters, $g$ for the data and $p$ for a density. Bayes's rule gets the
# posterior by multiplying the prior, $p(\theta)$, by the likelihood, just as
# [Hamilton's filter](hidden-filter) did for an unknown regime:
#
# $$ p(\theta \mid g) \propto p(\theta) \, p(g \mid \theta) . $$ (bayes-rule)
#
# The upright bar means "given", and $\propto$ means equal up to the constant that makes the total
# probability 1.
#
# US production fell in 2019. What should that one year tell us about mean growth? Take
# $g_t = c + \sigma \varepsilon_t$, with standard normal shocks, and pretend for now that
# $\sigma = 0.5$. From earlier years we expect $c$ to be about 0.2% a month, give or take 0.15, so
# our prior is a normal with that mean and standard deviation. We work out {eq}`bayes-rule` on a
# grid of values of $c$.

# %% alt="The posterior of mean growth lies between the prior and the likelihood"
year = y["2018-12":]
g, n = np.diff(year), 12
grid = np.linspace(-0.8, 0.8, 321)

curves = pd.DataFrame(index=grid)
curves["prior"] = stats.norm.pdf(grid, 0.2, 0.15)
curves["likelihood"] = stats.norm.pdf(g[:, None], grid, 0.5).prod(axis=0)
curves["posterior"] = curves["prior"] * curves["likelihood"]
curves /= curves.sum() * (grid[1] - grid[0])  # so that each has an area of 1
_ = display.lines(curves, xlabel="mean growth c, per cent a month", ylabel="density")

# %% [markdown]
# The posterior is a compromise, and is narrower than either of its sources. Call one over a
# variance a *precision*. A normal prior with mean $m$ and variance $v$ has the precision $1 / v$.
# The likelihood is a normal curve around $\bar g$, the mean of the $n$ observations, with the
# precision $n / \sigma^2$. Multiplying the two gives another normal. Its precision is the sum of
# theirs, and its mean weights each source by its precision:
#
# $$ E(c \mid g) = \frac{m / v + n \bar g / \sigma^2}{1 / v + n / \sigma^2} . $$ (bayes-weights)
#
# Here the two precisions are 44 and 48, so twelve months count for about as much as our prior. As
# $n$ grows, the data take over.

# %% [markdown]
# (bayes-conjugate)=
# ## The conjugate regression
#
# A grid is hopeless for a dozen parameters. But for a regression there is a *conjugate* prior: one
# whose posterior has the same form, so that only its numbers need updating.
#
# Put the regressors in the columns of a matrix $X$, and their coefficients in $b$, so that
# $g = X b + \sigma \varepsilon$. The prior makes each coefficient normal around zero, and the
# variance *inverse gamma*:
#
# $$
# b \mid \sigma \sim N(0, \, \sigma^2 B_0 I), \qquad \sigma^2 \sim IG(a_0, C_0) .
# $$ (bayes-prior)
#
# Read $\sim$ as "is distributed as", and $N$ as a normal with that mean and covariance. We choose
# the three numbers $B_0$, $a_0$ and $C_0$. The identity matrix $I$ makes the coefficients
# independent, and a large $B_0$ makes their prior vague. $IG(a, C)$ is the distribution of $C$
# divided by a gamma variable of shape $a$, which is half a $\chi^2$ with $2a$ degrees of freedom.
# It is positive, skewed to the right, and has the mean $C / (a - 1)$ if $a > 1$.
#
# With $n$ observations, the posterior is
#
# $$
# \begin{gathered}
# b \mid \sigma, g \sim N(\bar b, \, \sigma^2 B), \qquad
# \sigma^2 \mid g \sim IG(a_0 + n/2, \, C_0 + S/2), \\
# B = (X'X + I / B_0)^{-1}, \qquad \bar b = B X' g,
# \end{gathered}
# $$ (bayes-update)
#
# where a prime transposes, and $S$ is the sum of squared residuals at $\bar b$, plus
# $\bar b' \bar b / B_0$. Without the term $I / B_0$, $\bar b$ would be the least-squares estimate
# $(X'X)^{-1} X' g$. With it, the coefficients are *shrunk* toward zero.
#
# We represent a posterior by random *draws* from it, since any mean or quantile can be read from
# those.


# %%
def draw_posterior(X, g, size, B0=100, a0=1, C0=0.01):
    """Draws of b and sigma, from equation (4)."""
    n, k = X.shape
    B = np.linalg.inv(X.T @ X + np.eye(k) / B0)
    b_bar = B @ X.T @ g
    S = np.sum((g - X @ b_bar) ** 2) + b_bar @ b_bar / B0
    sigma = np.sqrt((C0 + S / 2) / rng.gamma(a0 + n / 2, size=size))
    noise = rng.multivariate_normal(np.zeros(k), B, size)
    return b_bar + sigma[:, None] * noise, sigma


# %% [markdown]
# Our function's default prior is that of `fclib`'s `BayesianAR`. We compare the two on an
# autoregression with one lag, for the five years from 2005 to 2009.

# %%
five_years = y["2004-11":"2009"]
growth = np.diff(five_years)
X = np.column_stack([np.ones(60), growth[:-1]])
b, sigma = draw_posterior(X, growth[1:], size=20_000)
draws = pd.DataFrame({"const": b[:, 0], "lag1": b[:, 1], "sigma": sigma})

fit = models.BayesianAR(lags=1, draws=20_000).fit(five_years, rng=1)
assert np.allclose(draws.mean(), fit.draws.mean(), atol=0.01)
assert np.allclose(draws.std(), fit.draws.std(), atol=0.01)
summary = draws.describe(percentiles=[0.05, 0.95])
display.table(summary.loc[["mean", "std", "5%", "95%"]])

# %% [markdown]
# The posterior mean and standard deviation play the parts of an estimate and its standard error.
# The last two rows bound a 90% *credible interval*: given the model and the prior, the parameter
# lies there with probability 0.9.

# %% [markdown]
# (bayes-scale)=
# ## A prior has units
#
# Least squares gives the same answer whether growth is in per cent or in decimals. A Bayesian model
# does not, unless its prior is converted too.
#
# Apply the mean $C / (a - 1)$ to {eq}`bayes-update`, with $a_0 = 1$. The posterior mean of the
# variance is
#
# $$ E(\sigma^2 \mid g) = \frac{S + 2 C_0}{n} . $$ (bayes-variance)
#
# So the prior adds $2 C_0 = 0.02$ to the sum of squares. That looks harmless. But $S$ is in squared
# units of the data, and in decimals it is 10,000 times smaller than in per cent. We fit the same
# five years both ways, and convert the answers to per cent.

# %% alt="Posteriors of the lag and of sigma, which move far when the units change"
in_decimals = models.BayesianAR(lags=1).fit(five_years / 100, rng=1)
units = {"per cent": fit.draws, "decimals": in_decimals.draws * [100, 1, 100]}
least_squares = models.AR(1).fit(five_years).params

axes = display.panels(["lag1", "sigma"], ylabel="posterior density", sharey=False)
for name, ax in axes.items():
    for label, sample in units.items():
        heights, edges = np.histogram(sample[name], bins=40, density=True)
        ax.stairs(heights, edges, fill=True, alpha=0.6, label=label)
    ax.axvline(least_squares[name], color="black")
_ = ax.legend()

# %% [markdown]
# The black lines are the least-squares estimates. In per cent the prior hardly matters. In decimals
# the same numbers about double $\sigma$, and with it the width of the intervals. They also pull the
# lag's coefficient toward zero, because $1 / B_0$ is no longer small beside the lag's entry in
# $X'X$. No prior is weak in itself, but only beside the data.

# %% [markdown]
# (bayes-predictive)=
# ## The predictive distribution
#
# A [plug-in](autoregressions-plug-in) forecast treats the estimates as true. The Bayesian
# *predictive distribution* averages the forecasts of all parameter values, weighted by the
# posterior.
#
# To simulate it, give each path its own draw of the parameters, and then its own shocks. See what
# that does in the model with only a mean. Over $h$ months the level changes by $h c$ plus $h$
# shocks. With a vague prior $c$ has the variance $\sigma^2 / n$, so for a given $\sigma$
#
# $$
# \operatorname{Var}(y_{T+h} \mid g) = h \, \sigma^2 + h^2 \, \sigma^2 / n .
# $$ (bayes-spread)
#
# The plug-in forecast has only the first term. Shocks partly cancel, but an error in $c$ is
# repeated every month, so the second term is the larger once $h$ exceeds $n$.

# %% alt="From one year of data, the Bayesian fan is much wider than the plug-in one"
fits = {
    "Plug-in": models.AR(0, shocks="normal").fit(year),
    "Bayesian": models.BayesianAR(0, draws=10_000).fit(year, rng=1),
}
for title, ax in display.panels(fits, ylabel="100 × log index").items():
    fits[title].forecast(24, rng=1).plot(ax)

# %% [markdown]
# The centres agree and the widths do not. To see which is right, we simulate 600 samples of one
# year, and count how often each 90% interval for the following year's growth holds the outcome.

# %%
inside = []
for past, future in rng.standard_normal((600, 2, 12)):
    b, sigma = draw_posterior(np.ones((12, 1)), past, size=500)
    shocks = np.sqrt(12) * rng.standard_normal(500)  # each is the sum of twelve
    plug_in = 12 * past.mean() + past.std() * shocks
    bayesian = 12 * b[:, 0] + sigma * shocks
    lower, upper = np.quantile([plug_in, bayesian], [0.05, 0.95], axis=1)
    inside.append((lower <= future.sum()) & (future.sum() <= upper))
print("Plug-in {:.0%}, Bayesian {:.0%}".format(*np.mean(inside, axis=0)))

# %% [markdown]
# The plug-in interval is far too narrow, and the Bayesian one comes much nearer to its promise. It
# still falls short, because this prior leans toward small variances, and twelve observations do not
# quite outweigh it.

# %% [markdown]
# (bayes-gibbs)=
# ## The Gibbs sampler
#
# Most posteriors have no formula. But often each parameter has a simple distribution *given the
# others*, and the *Gibbs sampler* draws from those in turn.
#
# We try it where we know the answer, on the mean and variance of 2019 under {eq}`bayes-prior`.
# Given $\sigma$, the mean is normal, by {eq}`bayes-update`. Given $c$, the shocks are known, and
# the variance is inverse gamma:
#
# $$
# \sigma^2 \mid c, g \sim IG\Big(a_0 + \frac{n + 1}{2}, \;
# C_0 + \frac{\sum_t (g_t - c)^2 + c^2 / B_0}{2}\Big) .
# $$ (bayes-conditional)
#
# The prior of $c$ involves $\sigma$, and so counts as one more observation. Each draw depends only
# on the one before, so the draws form a [Markov chain](hidden-chain), and its stationary
# distribution is the posterior. Hence the name *Markov chain Monte Carlo*, or MCMC, where Monte
# Carlo means simulation. A chain needs time to forget its start, so we drop the first draws, the
# *burn-in*.

# %%
B0, a0, C0 = 100, 1, 0.01
B = 1 / (n + 1 / B0)
c, chain = 5.0, []  # a silly start
for _ in range(5100):
    squares = np.sum((g - c) ** 2) + c**2 / B0
    variance = (C0 + squares / 2) / rng.gamma(a0 + (n + 1) / 2)  # equation (7)
    c = rng.normal(B * g.sum(), np.sqrt(variance * B))
    chain.append((c, np.sqrt(variance)))

gibbs = pd.DataFrame(chain[100:], columns=["const", "sigma"]).agg(["mean", "std"])
exact = fits["Bayesian"].draws.agg(["mean", "std"])
assert np.allclose(gibbs, exact, atol=0.01)
display.table(pd.concat({"Gibbs": gibbs, "fclib": exact}), decimals=3)

# %% [markdown]
# The chain agrees with `fclib`'s direct draws, although it only ever drew one parameter at a time.
# The same trick works with hundreds of unknowns.

# %% [markdown]
# (bayes-metropolis)=
# ## The Metropolis sampler
#
# Some parameters have no familiar distribution even given the others. The *Metropolis sampler*
# needs only the height of prior times likelihood.
#
# From the present value $\theta$, propose $\theta^*$ by adding a normal step. Move there with the
# probability
#
# $$
# \min\Big(1, \; \frac{p(\theta^*) \, p(g \mid \theta^*)}{p(\theta) \, p(g \mid \theta)}\Big),
# $$ (bayes-accept)
#
# and otherwise record $\theta$ again. The chain always takes a step uphill, and sometimes one
# downhill, just often enough to visit each place in proportion to its posterior density. The
# unknown constant in {eq}`bayes-rule` cancels. We sample the posterior of our first figure, working
# in logs, with three sizes of step.


# %%
def log_posterior(c):
    return -((c - 0.2) ** 2) / (2 * 0.15**2) - np.sum((g - c) ** 2) / (2 * 0.5**2)


def metropolis(step, c=0.5, size=2000):
    chain = []
    for _ in range(size):
        proposal = c + step * rng.standard_normal()
        if np.log(rng.uniform()) < log_posterior(proposal) - log_posterior(c):
            c = proposal
        chain.append(c)
    return chain


# %% alt="Three Metropolis chains: one creeps, one mixes well and one sticks"
chains = pd.DataFrame({f"step {step}": metropolis(step) for step in (0.005, 0.25, 10)})
for name, ax in display.panels(chains, xlabel="draw", ylabel="c").items():
    display.lines(chains[name], ax)

# %% [markdown]
# These are *trace plots*. Tiny steps are nearly all accepted, but the chain only creeps. Huge ones
# are nearly all refused, so the chain sticks. The middle trace is what we want: a band of noise
# with no drift.
#
# The two samplers combine. For a [smooth transition](regimes-smooth), `BayesianSTAR` draws the
# coefficients and the variance by Gibbs steps, and the slope and location by Metropolis steps,
# whose size it tunes during the burn-in. It does not divide the switching variable by its standard
# deviation, so the slope's prior has units too.

# %% [markdown]
# (bayes-chains)=
# ## Checking a chain
#
# A sampler gives numbers whether or not it has worked. Ask two things of every chain: has it
# settled, and how much do its draws tell us?
#
# For the first, cut the chain into four parts. If it has settled, they have about the same mean.
# Let $W$ be the average variance within a part, $V$ the variance of the four means, and $m$ the
# length of a part. The ratio of {cite:t}`gelman1992`, read "R-hat", is near 1 if all is well, and
# above 1.1 is a clear failure:
#
# $$ \hat R = \sqrt{\frac{m - 1}{m} + \frac{V}{W}} . $$ (bayes-r-hat)
#
# For the second, note that successive draws are alike, so their mean needs a
# [long-run variance](points-long-run). With autocorrelations $\rho_k$, the mean of $N$ draws is
# only as precise as that of a smaller number of independent ones, the *effective sample size*:
#
# $$ \text{ESS} = \frac{N}{1 + 2 (\rho_1 + \rho_2 + \cdots)} . $$ (bayes-effective)

# %%
kept = chains[200:]  # after a burn-in
parts = kept.to_numpy().reshape(4, 450, 3)  # part, draw, chain
W = parts.var(axis=1, ddof=1).mean(axis=0)
V = parts.mean(axis=1).var(axis=0, ddof=1)
r_hat = np.sqrt(449 / 450 + V / W)
assert np.allclose(r_hat, evaluation.r_hat(kept))

true_mean = (0.2 / 0.15**2 + g.sum() / 0.5**2) / (1 / 0.15**2 + n / 0.5**2)
checks = {"accepted": (kept.diff() != 0).mean(), "R-hat": r_hat}
checks["ESS"] = evaluation.effective_sample_size(kept).round().astype(int)
checks["error of mean"] = kept.mean() - true_mean
display.table(pd.DataFrame(checks))

# %% [markdown]
# Here {eq}`bayes-weights` gives the true mean, so we can see each chain's error. The creeping chain
# fails both checks, and its mean is far out. The sticking one scrapes past $\hat R$, but has too
# few effective draws to be of use. The middle one accepts a little under half of its proposals, and
# is worth several hundred. The simulation error of a posterior mean is about the posterior standard
# deviation over $\sqrt{\text{ESS}}$, so four times the draws will halve it.

# %% [markdown]
# (bayes-garch)=
# ## A variance that moves: GARCH
#
# With sixty years of data, doubt about the coefficients fades, and the second fiction matters more.
# Large shocks come in clusters, so recent shocks can forecast the size of the next.
#
# The standard deviation of a shock is called its *volatility*. The last lesson allowed it two
# values. The GARCH model of {cite:t}`bollerslev1986` allows any. If $e_t = \sigma_t \varepsilon_t$
# is the shock to an autoregression, then
#
# $$ \sigma_t^2 = \omega + \alpha \, e_{t-1}^2 + \beta \, \sigma_{t-1}^2 . $$ (bayes-garch-rule)
#
# The name stands for generalised autoregressive conditional heteroskedasticity. The constant
# $\omega$ keeps the variance above zero. A big shock raises next month's variance through $\alpha$,
# and $\beta$ makes the rise last. On average $e_{t-1}^2$ equals $\sigma_{t-1}^2$, so the variance
# behaves like an AR(1) with the slope $\alpha + \beta$. If that is below 1, it heads back to
# $\omega / (1 - \alpha - \beta)$. Since the past fixes $\sigma_t$, the likelihood is a simple
# product, and needs no sampler. The package `arch` maximises it, here for the residuals of an
# autoregression with three lags.

# %% alt="Shocks to US production, inside a band of two GARCH standard deviations"
e = models.AR(3).fit(y).residuals
garch = arch_model(e.to_numpy(), mean="Zero").fit(disp="off")
omega, alpha, beta = garch.params

variances = [garch.conditional_volatility[0] ** 2]
for shock in e.iloc[:-1]:
    variances.append(omega + alpha * shock**2 + beta * variances[-1])  # (11)
assert np.allclose(np.sqrt(variances), garch.conditional_volatility)
print(f"ω = {omega:.2f}, α = {alpha:.2f}, β = {beta:.2f}")

garch_sd = pd.Series(np.sqrt(variances), e.index)
ax = display.lines(e, ylabel="shock, per cent")
_ = display.band(-2 * garch_sd, 2 * garch_sd, ax)

# %% [markdown]
# The band is two standard deviations each way. Given the parameters, it uses only the shocks before
# its date. It widens after every large shock. Each month a share $\alpha + \beta$ of the extra
# variance is expected to remain, so here a storm fades within months. The first shock of a storm
# still takes it by surprise.

# %% [markdown]
# (bayes-volatility)=
# ## Stochastic volatility
#
# In GARCH, only past shocks can move the variance. *Stochastic volatility* gives the variance
# shocks of its own, so that it is hidden, like a regime.
#
# The log of the variance, $h_t$, follows an autoregression, which keeps the variance itself
# positive. (This $h$ is not the horizon.) With $x_t$ for a constant and the lags, and a second
# standard normal shock $u_t$,
#
# $$
# g_t = b' x_t + \exp(h_t/2) \, \varepsilon_t, \qquad
# h_t = \mu + \phi (h_{t-1} - \mu) + \sigma u_t .
# $$ (bayes-sv)
#
# Now $\mu$ is the usual log variance, $\phi$ its persistence, and $\sigma$ the size of its shocks.
# With $\phi = 1$ it is a random walk. Every month has an unknown $h_t$, and the likelihood has no
# formula. But the Gibbs sampler of {cite:t}`kastner2014` needs only three manageable steps:
#
# 1. Given $h$, divide each month by its volatility. That leaves a regression with a known variance,
#    from which we draw $b$.
# 2. Given $b$, the log of a squared residual is $h_t$ plus the noise $\ln \varepsilon_t^2$. Draw
#    the whole path of $h$ from those noisy readings, much as the [Kalman filter](trends-kalman)
#    tracks a hidden trend.
# 3. Given the path, $h_t$ is an ordinary autoregression. Draw $\mu$, $\phi$ and $\sigma$.
#
# The prior for $\phi$ keeps it between $-1$ and 1, by giving $(\phi + 1) / 2$ a *beta*
# distribution, which lives between 0 and 1. The default favours high persistence.

# %% alt="The size of each shock, with its volatility by GARCH and by stochastic volatility"
sv = models.VolatilityAR(lags=3).fit(y, rng=1)
both = pd.DataFrame({"GARCH": garch_sd, "stochastic volatility": sv.volatility})
ax = display.lines(both["2005":"2011"], ylabel="per cent")
_ = display.dots(e["2005":"2011"].abs(), ax)

# %% [markdown]
# The dots are the sizes of the shocks. GARCH leaps the month after a large one. The other line
# rises beforehand, but that is no foresight: like a smoothed probability, it uses the whole sample.
# A forecast starts from each draw's last $h_t$, and simulates {eq}`bayes-sv` onward. Before we
# trust any of this, we check the chain.

# %%
checks = sv.diagnostics.loc[["lag1", "mu", "phi", "sigma"]]
display.table(checks.astype({"ess": int}))

# %% [markdown]
# Every $\hat R$ is near 1. But the 5,000 draws of $\phi$ and $\sigma$ are worth only a
# hundred or so, and serious work needs a longer chain.

# %% [markdown]
# (bayes-thick-tails)=
# ## Thick tails
#
# A moving variance explains large shocks that come together. For those that come out of a calm, the
# distribution of $\varepsilon_t$ itself needs thick tails.
#
# The usual choice is Student's $t$, scaled to a variance of 1. It is a normal whose variance is
# drawn afresh each month. Its *degrees of freedom* $\nu$ are estimated: the fewer, the thicker the
# tails, and as $\nu$ grows it becomes the normal. `GarchAR` fits an autoregression with GARCH and
# $t$ shocks, all at once. We draw its shocks' density on a log scale, where the tails can be seen.

# %% alt="On a log scale, the t density leaves room for extreme shocks, unlike the normal"
nu = models.GarchAR(lags=3).fit(y).params["nu"]
z = np.linspace(-7, 7, 141)
student = stats.t.pdf(z, nu, scale=np.sqrt((nu - 2) / nu))
curves = pd.DataFrame({"normal": stats.norm.pdf(z), f"t, ν = {nu:.1f}": student}, z)
ax = display.lines(curves, xlabel="shock over its GARCH volatility", ylabel="density")
ax.hist(e / garch_sd, bins=30, density=True, color="lightgrey")
_ = ax.set(yscale="log", ylim=(1e-4, 1))

# %% [markdown]
# The bars are our residuals, each divided by its volatility. The worst falls lie where the normal
# says that sixty years should hold none. Is it the moving variance that matters, or the tails? We
# fit the residuals with each idea and with both, and compare their mean log scores in the sample.

# %%
scores = pd.DataFrame()
for variance in ("Constant", "GARCH"):
    for shocks in ("normal", "t"):
        model = arch_model(e.to_numpy(), mean="Zero", vol=variance, dist=shocks)
        result = model.fit(disp="off")
        scores.loc[variance, shocks] = -result.loglikelihood / len(e)
assert np.isclose(result.params["nu"], nu, rtol=0.1)  # in two steps, and all at once
display.table(scores.rename_axis("variance"), decimals=3)

# %% [markdown]
# Lower is better. Each idea helps, by a similar amount, and the two together help most. The log
# score is harsh on a model that calls an event almost impossible, and thick tails insure against
# that.

# %% [markdown]
# ## Usual mistakes
#
# Most mistakes here come from trusting a default that nobody checked.
#
# - **Borrowing a prior written for other units.** Compare with least squares, or try a second
#   prior.
# - **Forecasting from the posterior mean alone.** That is a plug-in forecast again.
# - **Counting draws instead of effective draws.** Nor does a good $\hat R$ prove much: a chain that
#   never finds a second peak agrees with itself perfectly.
# - **Expecting a moving variance to improve point forecasts.** It mainly changes their width, so
#   judge it by [intervals and scores](densities.ipynb).

# %% [markdown]
# ## Summary
#
# The posterior is the prior times the likelihood. A forecast that draws its parameters from the
# posterior includes our doubt about them.
#
# - A conjugate prior gives the draws directly.
# - Otherwise a Gibbs or Metropolis chain does, and must be checked.
# - GARCH and stochastic volatility let a forecast's width follow the times.
# - Thick tails allow for surprises.
#
# The [euro-area study](../emu_bayesian.ipynb) tests stochastic volatility against the conjugate
# autoregression, and much turns on a prior's units. The [contest](../beyond/contest.ipynb) sets it
# against the book's other models. With so many to choose from, the [next lesson](combining.ipynb)
# asks whether we need choose at all.

# %% [markdown]
# ## Further reading
#
# {cite:t}`koop2003` is a textbook that starts from the conjugate regression. {cite:t}`chib1995`
# explain why the Metropolis rule works. {cite:t}`lopes2006` give the sampler for smooth
# transitions.

# %% [markdown]
# ## Exercises
#
# ```{exercise}
# :label: bayes-units
# Convert the prior for decimals: which $C_0$ gives the same posterior of $\sigma$ as 0.01 does in
# per cent? Check it on 2019, with no lags.
# ```
#
# ```{solution-start} bayes-units
# :class: dropdown
# ```

# %%
converted = models.BayesianAR(0, draws=10_000, variance_prior=(1, 0.01 / 100**2))
decimals = converted.fit(year / 100, rng=1)
print(f"In per cent: {fits['Bayesian'].params['sigma']:.3f}")
print(f"In decimals, times 100: {100 * decimals.params['sigma']:.3f}")

# %% [markdown]
# $C_0$ is in squared units, so divide it by $100^2$. The constant's prior needs no change, since
# {eq}`bayes-prior` scales it by $\sigma$.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-ess
# Show that if a chain has $\rho_k = \rho^k$, then {eq}`bayes-effective` is
# $N (1 - \rho) / (1 + \rho)$. Check `fclib` against that, on a simulated autoregression.
# ```
#
# ```{solution-start} bayes-ess
# :class: dropdown
# ```

# %%
chain = rng.standard_normal(50_000)
for t in range(1, len(chain)):
    chain[t] += 0.95 * chain[t - 1]
print(f"Theory:   {50_000 * 0.05 / 1.95:.0f}")
print(f"Estimate: {evaluation.effective_sample_size(chain):.0f}")

# %% [markdown]
# The geometric series sums to $\rho / (1 - \rho)$, which gives the formula. With $\rho = 0.95$,
# some forty draws are worth one.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-tails
# A normal has a [kurtosis](densities-doornik-hansen) of 3. Find that of the residuals, before and
# after dividing by each estimate of volatility.
# ```
#
# ```{solution-start} bayes-tails
# :class: dropdown
# ```

# %%
versions = {
    "raw": e,
    "over GARCH": e / garch_sd,
    "over stochastic volatility": sv.residuals / sv.volatility,
}
for label, values in versions.items():
    print(f"{label}: {stats.kurtosis(values, fisher=False):.1f}")

# %% [markdown]
# Some apparent outliers are ordinary shocks in stormy times. GARCH removes only part of the excess,
# which argues for $t$ shocks. Stochastic volatility leaves less than a normal has, but it has seen
# each shock, and raised that very month's variance to suit.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-shrink
# Fit 12 lags to a rolling window of five years, with $B_0$ from tiny to huge. Which forecasts best,
# one month ahead, from 2008 to 2010?
# ```
#
# ```{solution-start} bayes-shrink
# :class: dropdown
# ```

# %%
entrants = {
    f"B0 = {B0}": models.BayesianAR(12, 200, coefficient_variance=B0, window=60)
    for B0 in (0.0001, 0.03, 100)
}
run = fclib.backtest(y[:"2010"], entrants, first_origin="2007-12", paths=200)
display.table(run.accuracy().loc["USA", ["rmse"]].droplevel("horizon"), decimals=3)

# %% [markdown]
# The middle one. A huge $B_0$ is least squares, which is noisy with 13 coefficients and 60 months.
# A tiny one ignores the data. In between, shrinking removes more noise than it adds bias.
#
# ```{solution-end}
# ```
#
# ```{exercise}
# :label: bayes-degrees
# Write a Metropolis sampler for the degrees of freedom $\nu$ of the residuals divided by their
# GARCH volatility. Use a flat prior from 3 to 30, and check the chain.
# ```
#
# ```{solution-start} bayes-degrees
# :class: dropdown
# ```

# %%
z = (e / garch_sd).to_numpy()


def log_height(nu):
    if not 3 < nu < 30:
        return -np.inf
    return stats.t.logpdf(z, nu, scale=np.sqrt((nu - 2) / nu)).sum()


nu, height, chain = 10.0, log_height(10.0), []
for _ in range(1100):
    proposal = nu + 3 * rng.standard_normal()
    proposed = log_height(proposal)
    if np.log(rng.uniform()) < proposed - height:
        nu, height = proposal, proposed
    chain.append(nu)

kept = np.array(chain[100:])
print("90% credible interval:", np.quantile(kept, [0.05, 0.95]).round(1))
print(f"R-hat {evaluation.r_hat(kept):.2f}")
print(f"ESS {evaluation.effective_sample_size(kept):.0f}")

# %% [markdown]
# A proposal outside the prior's range has no density, and is always refused. The interval holds the
# estimate from `GarchAR`, and lies far below 30, where a $t$ is nearly normal.
#
# ```{solution-end}
# ```
