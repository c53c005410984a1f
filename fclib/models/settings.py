"""Check the settings of a model or a backtest."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

Seed = int | np.random.Generator | np.random.SeedSequence | None


def check_models(name: str, models: Mapping[str, Any]) -> None:
    if not isinstance(models, Mapping) or not models:
        raise ValueError(f'{name} must name at least one model, as in {{"AR": models.AR()}}.')
    for label, model in models.items():
        if isinstance(model, type):
            raise ValueError(f"The model {label!r} is a class. Make one with {model.__name__}().")
        if not callable(getattr(model, "fit", None)):
            raise ValueError(f"The model {label!r} needs a method fit(y, rng).")


def check_count(name: str, value: object, at_least: int, optional: bool = False) -> None:
    if value is None and optional:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < at_least:
        raise ValueError(f"{name} must be a whole number of at least {at_least}, not {value!r}.")


def check_between(name: str, value: float, low: float, high: float) -> None:
    if not low < value < high:
        raise ValueError(f"{name} must lie between {low} and {high}, not {value!r}.")
