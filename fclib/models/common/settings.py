"""What may stand for a seed, and for a set of models."""

from collections.abc import Mapping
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
