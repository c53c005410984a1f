# %% [markdown]
# # A study of your own
#
# *Put the paper's authors and title here.*
#
# This notebook asks whether an autoregression forecasts US industrial production better than a
# random walk with drift. Change its data, models and tables into those of your paper. Its claims
# and variants are in `new_study/claims.py`, and the paper's tables go in `new_study/printed/`.
#
# ```console
# $ fclib run new_study.py
# $ fclib run new_study.py --profile paper --record
# $ fclib run new_study.py --profile paper --record --variant later
# $ fclib run new_study/assessment.py
# ```
#
# ## Settings

# %% tags=["parameters"]
profile = "quick"  # "paper" simulates more paths
variant = None  # or one of those in claims.py, such as "later"
first_origin = "1989-12"  # the first sample ends here
end = "2000-12"  # the last month of data
data_file = None  # a file of your own, with a column for each index
read_options = {}  # for fclib.data.read
seed = 0
jobs = 1  # worker processes; -1 is one for each core

# %%
import numpy as np

import fclib
from fclib import display, evaluation, models, replication

display.use_style()
study = replication.Study("new_study", profile, variant=variant, seed=seed)
settings = study.configure(first_origin=first_origin, end=end, data_file=data_file)
globals().update(settings)  # a variant replaces some of the settings above

# %% [markdown]
# ## Data
#
# We work with $y_t = 100 \ln(\text{index})$, so that a change or an error reads as a percentage.

# %% alt="Growth of the series"
if data_file:
    levels = study.read_panel(data_file, **read_options)
else:
    levels = study.load("us_monthly").loc["1960":]
y = 100 * np.log(levels.loc[:end])
_ = display.lines(y.diff(), ylabel="growth, per cent")

# %% [markdown]
# ## Models
#
# A model of your own needs only a method `fit`, whose result has a method `forecast`. This one
# draws future growth from that of the last five years.


# %%
class RecentGrowth:
    def fit(self, y, rng):
        self.y = y
        return self

    def forecast(self, horizon, paths, rng):
        recent = np.diff(self.y)[-60:]
        growth = rng.choice(recent, size=(paths, horizon))
        return models.Forecast(self.y, self.y.iloc[-1] + growth.cumsum(axis=1))


MODELS = {
    "RW": models.RandomWalk(),
    "AR": models.AR(max_lags=12),
    "Recent": RecentGrowth(),
}

# %% [markdown]
# ## Recursive forecasts
#
# At each origin, every model is fitted to the data so far, and forecasts up to twelve steps ahead.

# %%
paths = 10_000 if profile == "paper" else 1_000
run = fclib.backtest(
    y, MODELS, first_origin=first_origin, horizon=12, paths=paths, seed=seed, jobs=jobs
)
study.keep_run(MODELS, run)
display.table(run.problems, "Fits, and any that went wrong")

# %% [markdown]
# ## Table 1: how large are the errors?
#
# The root mean squared error (RMSE) is $\sqrt{\frac1n \sum_t e_t^2}$. We work out one cell by hand,
# and check it against the library.

# %%
errors = run.wide("error")
series, model = y.columns[0], errors.columns[0]
e = errors.loc[series, 1][model]
by_hand = np.sqrt((e**2).mean())
assert np.isclose(by_hand, evaluation.rmse(e))
print(f"{model} in {series}, one step ahead: RMSE {by_hand:.3f}")

# %% [markdown]
# Now every cell. Type the paper's values into `printed/table_1.csv`, a row for each cell, and they
# appear beside ours.


# %% alt="RMSE against the horizon"
def rmse_cells(errors):
    rmse = (errors**2).groupby(["series", "horizon"]).mean() ** 0.5
    return replication.cells(rmse, statistic="rmse")


table_1 = study.table(1, rmse_cells(errors))
_ = display.paired_lines(table_1, xlabel="steps ahead", ylabel="RMSE, per cent")

# %%
study.beside(1, title="RMSE, per cent")

# %% [markdown]
# ## Verdicts on this run
#
# A rule in `claims.py` judges each claim. To see how firm a verdict is, we draw blocks of twelve
# origins with replacement, and count the share of such resamples in which the claim holds.


# %%
def resample(seed):
    drawn = replication.resample_origins(errors, block=12, seed=seed)
    return {1: rmse_cells(drawn)}


replication.verdict_table(study.verdicts(resample))

# %% alt="Effect sizes with their intervals"
_ = replication.effect_plot(study.shown("effects"))
