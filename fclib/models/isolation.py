"""Keep what a reader's model remembers from passing between its fits.

A fit gets a deep copy of the model, and whatever it does to the reader's classes is undone. A
global variable is the reader's to change, so a change there is only noticed.
"""

import copy
import inspect
import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import joblib
import numpy as np

from fclib.models.copying import fresh, is_readers, parts

HOLD_CODE = ("__func__", "fget")  # where a method or a property keeps its function


def is_ours(model: Any) -> bool:
    """The library's models are frozen, and remember nothing. An adapter holds another's code."""
    kind = type(model)
    return kind.__module__.startswith("fclib.") and not hasattr(kind, "cache_key")


class Isolation:
    """It looks for the classes that a model uses only once, however many fits follow."""

    def __init__(self) -> None:
        self._reached: dict[int, tuple[Any, list[type]]] = {}

    @contextmanager
    def of(self, model: Any, rng: np.random.Generator) -> Iterator[Any]:
        """The model as it was handed in, for one fit and its forecast."""
        if is_ours(model):
            yield model
            return
        if id(model) not in self._reached:
            self._reached[id(model)] = model, _reach(model)[0]  # holding it keeps its id its own
        classes = {kind: _data(kind) for kind in self._reached[id(model)][1]}
        generators = np.random.get_state(), random.getstate()  # noqa: NPY002
        try:
            own, copies = fresh((model, classes))
            for kind, attributes in copies.items():
                _set_data(kind, attributes)
            seed = int(copy.deepcopy(rng).integers(2**32))  # for a model that ignores its rng
            np.random.seed(seed), random.seed(seed)  # noqa: NPY002
            yield own
        finally:
            for kind, attributes in classes.items():
                _set_data(kind, attributes)
            np.random.set_state(generators[0]), random.setstate(generators[1])  # noqa: NPY002


def outside_state(model: Any) -> dict[str, object]:
    """A fingerprint of each variable outside the model that its code can reach, by name."""
    if is_ours(model):
        return {}
    # A generator can be neither copied nor looked into, so it always counts as changed.
    prints: dict[str, object] = {
        p.__name__: object() for p in parts(model) if inspect.isgenerator(p)
    }
    for name, value in _reach(model)[1].items():
        with suppress(Exception):  # what cannot be hashed cannot be watched
            prints[name] = joblib.hash(value)
    return prints


def _reach(model: Any) -> tuple[list[type], dict[str, Any]]:
    """The reader's classes that a model uses, and the outside variables that their code names."""
    classes: list[type] = []
    variables: dict[str, Any] = {}

    def code_of(part: Any) -> list[Any]:
        if isinstance(part, type):
            own = part is type(model) and part.__module__ not in sys.stdlib_module_names
            if (own or is_readers(part)) and not issubclass(part, Enum):
                classes.append(part)
                return [*part.__bases__, *vars(part).values()]
        elif isinstance(part, FunctionType):
            named = _named_by(part) if is_readers(part) else {}
            variables.update(
                (name, v) for name, v in named.items() if not (callable(v) or inspect.ismodule(v))
            )
            return list(named.values())
        elif not isinstance(part, ModuleType):
            inner = [name for name in HOLD_CODE if hasattr(type(part), name)]
            return [type(part), getattr(part, "__dict__", None), *(getattr(part, n) for n in inner)]
        return []

    parts(model, beyond=code_of)
    return classes, variables


def _named_by(function: FunctionType) -> dict[str, Any]:
    def names(code: CodeType) -> Iterator[str]:
        yield from code.co_names
        for inner in code.co_consts:
            yield from names(inner) if isinstance(inner, CodeType) else ()

    code, everything = function.__code__, function.__globals__
    named = {name: everything[name] for name in names(code) if name in everything}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it has no value yet
            named[name] = cell.cell_contents
    defaults = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    return named | ({f"a default of {function.__qualname__}": defaults} if defaults else {})


def _data(kind: type) -> dict[str, Any]:
    """A class's own attributes, other than methods and Python's."""
    return {
        name: value
        for name, value in vars(kind).items()
        if not (name.startswith(("__", "_abc_")) or hasattr(type(value), "__get__"))
    }


def _set_data(kind: type, attributes: dict[str, Any]) -> None:
    for name in _data(kind).keys() - attributes.keys():
        delattr(kind, name)
    for name, value in attributes.items():
        if name not in vars(kind) or vars(kind)[name] is not value:
            setattr(kind, name, value)
