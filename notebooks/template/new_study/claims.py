"""The paper's claims as rules, and the variants. Write a rule before you look at its result."""

from fclib import replication

claims = replication.Claims(
    resample="origins",
    sample={"first_origin": "1989-12", "end": "2000-12", "data_file": None},
    variants={
        "later": replication.Variant(
            what="Forecast 2001 to 2019",
            why="The main run ends in 2000",
            chosen="before any result",
            changes={"first_origin": "2000-12", "end": "2019-12"},
            other_data=True,
        ),
    },
)


def mean_rmse(table):
    """A row for each horizon, and a column for each model."""
    return table(1).pivot_table("value", "horizon", "model")


@claims.add("AR beats the random walk", headline=True, models=["AR", "RW"])
def ar_wins(table):
    """AR has the lower RMSE one, three and twelve steps ahead."""
    rmse = mean_rmse(table).loc[[1, 3, 12]]
    yield rmse["AR"] < rmse["RW"]


@claims.effect(
    ar_wins, "AR's RMSE over the random walk's, three steps ahead", reference=1
)
def ar_ratio(table):
    rmse = mean_rmse(table).loc[3]
    return rmse["AR"] / rmse["RW"]
