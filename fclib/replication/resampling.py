"""Resamples of a run's tables: by country, or by blocks of origins."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from fclib.arguments import check_count
from fclib.replication.claims import Tables

Resample = Callable[[int], Mapping[int | str, pd.DataFrame]]


class NotResampled(LookupError):
    """A rule asked for a table that the resamples lack."""


def by_notebook(resample: Resample, seed: int) -> Tables:
    """The tables that a notebook's own function draws."""
    tables = resample(seed)

    def drawn(table: int | str, *origin: str) -> pd.DataFrame:
        if origin or table not in tables:
            raise NotResampled(table)
        return tables[table]

    return drawn


def by_country(tables: Tables, seed: int) -> Tables:
    """Draw as many countries as there are, with replacement, and the same ones for every table.

    A country's second copy is labelled as in ``USA 2``. Sums over countries are left out.
    """

    @cache
    def drawn(table: int | str, *origin: str) -> pd.DataFrame:
        rows = tables(table, *origin)
        if "series" not in rows:
            raise NotResampled(table)
        present = rows["series"] != "all"
        present &= rows["note"] != "no data" if "note" in rows else True
        rows = rows[present]
        places = rows.groupby("series").indices
        if len(places) < 2:
            raise NotResampled(table)
        countries = Counter(np.random.default_rng(seed).choice(list(places), len(places)))
        copies = {
            f"{country} {copy + 1}" if copy else str(country): places[country]
            for country, times in countries.items()
            for copy in range(times)
        }
        labels = np.repeat(list(copies), list(map(len, copies.values())))
        return rows.iloc[np.concatenate(list(copies.values()))].assign(series=labels)

    return drawn


def resample_origins(rows: pd.DataFrame, block: int, seed: int) -> pd.DataFrame:
    """Draw blocks of consecutive origins with replacement, each with all its horizons.

    ``rows`` are laid out as by ``Backtest.wide``, and each series is drawn by itself. A block may
    wrap round from the last origin to the first, so that all are equally likely. The same seed
    draws the same origins from another table of that backtest.

    >>> index = pd.MultiIndex.from_product([[1], range(6)], names=["horizon", "target"])
    >>> resample_origins(pd.DataFrame({"AR": range(6)}, index), block=3, seed=1)["AR"].tolist()
    [2, 3, 4, 3, 4, 5]
    """
    check_count("block", block, 1)
    keys, rng, chosen = rows.index.to_frame(index=False), np.random.default_rng(seed), []
    horizons, targets = keys.pop("horizon").to_numpy(), keys.pop("target").astype("int64")
    for own in keys.groupby(list(keys)).indices.values() if keys.shape[1] else [keys.index]:
        origin = np.unique(targets.to_numpy()[own] - horizons[own], return_inverse=True)[1]
        count = origin.max() + 1
        grid = np.full((horizons.max() + 1, count), -1)
        grid[horizons[own], origin] = own
        starts = rng.integers(count, size=math.ceil(count / block))
        drawn = grid[:, np.add.outer(starts, np.arange(block)).ravel()[:count] % count]
        chosen.append(drawn[drawn >= 0])
    return rows.iloc[np.concatenate(chosen)]
