"""A study's models as JSON, so that another notebook can run the very same ones."""

import json
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from fclib import models

FILE = "models.json"


def write(folder: Path, named: Mapping[str, models.Model]) -> None:
    def recipe(model: models.Model) -> dict[str, Any]:
        return {"class": type(model).__name__} | {
            field.name: getattr(model, field.name) for field in fields(model)
        }

    lines = [f"  {json.dumps(name)}: {json.dumps(m, default=recipe)}" for name, m in named.items()]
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
        raise ValueError(f"No model of {folder.name} has a setting called {min(unused)!r}.")
    return named
