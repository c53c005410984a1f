"""A study's models as JSON, so that another notebook can run the very same ones."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from fclib import models
from fclib.models.common._isolation import is_built_in
from fclib.models.pool import leaves

FILE = "models.json"


def write(folder: Path, named: Mapping[str, Any]) -> None:
    """A model with code from outside the library is only named, since JSON cannot hold code."""

    def recipe(part: Any) -> Any:
        if hasattr(part, "tolist"):  # a NumPy value among the settings
            return part.tolist()
        return {"class": type(part).__name__} | {
            f.name: getattr(part, f.name) for f in fields(part)
        }

    def entry(model: Any) -> Any:
        whole = all(map(is_built_in, leaves({"": model})))
        return model if whole else {"own class": type(model).__qualname__}

    lines = [f"  {json.dumps(n)}: {json.dumps(entry(m), default=recipe)}" for n, m in named.items()]
    (folder / FILE).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def read(folder: Path, changes: Mapping[str, Any]) -> dict[str, models.Model]:
    unused = set(changes)

    def build(entry: dict[str, Any]) -> Any:
        if "class" not in entry:
            return entry
        kind = getattr(models, entry.pop("class"))
        unused.difference_update(entry)
        settings = {name: changes.get(name, value) for name, value in entry.items()}
        return kind(**{n: tuple(v) if isinstance(v, list) else v for n, v in settings.items()})

    named = json.loads((folder / FILE).read_text(encoding="utf-8"), object_hook=build)
    if unused:
        raise ValueError(f"No model in {folder} has a setting called {min(unused)!r}.")
    if own := [name for name, model in named.items() if isinstance(model, dict)]:
        warnings.warn(
            f"A recording holds no code of your own, so these are left out: {', '.join(own)}.",
            stacklevel=3,
        )
    return {name: model for name, model in named.items() if name not in own}
