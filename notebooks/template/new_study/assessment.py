# %% [markdown]
# # What came back?
#
# This page reads the recordings of `new_study`, so record the main run before you run it.

# %%
from fclib import display, replication

display.use_style()
study = replication.Study("new_study")
replication.verdict_table(study.recorded("verdicts").set_index("claim"))

# %% [markdown]
# ## Variants

# %%
display.table(study.variants(), "All that we tried")

# %% alt="Each claim's verdict in the main run and in each variant"
_ = replication.verdict_map(study.across("verdicts"))
