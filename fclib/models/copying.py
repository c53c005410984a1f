"""A deep copy of a reader's model, whatever it holds."""

import gc
import sys
import sysconfig
from collections.abc import Callable, Iterable
from contextlib import suppress
from copy import deepcopy
from types import BuiltinMethodType, CellType, FunctionType, MethodType, ModuleType
from typing import Any

INSTALLED = tuple(sysconfig.get_path(place) for place in ("stdlib", "purelib", "platlib"))
ELSEWHERE = ("site-packages", "dist-packages")  # a user's own, the system's, an outer environment's


def fresh(value: Any) -> Any:
    """Like ``deepcopy``, which shares functions and fails on a lock or an open file.

    Here a reader's function gets its own enclosed variables, and what cannot be copied is shared.
    """
    memo: dict[int, Any] = {}
    found = parts(value)
    for part in found:  # first the shells, since the parts may refer to each other
        if isinstance(part, FunctionType):
            cells = tuple(memo.setdefault(id(cell), CellType()) for cell in part.__closure__ or ())
            memo[id(part)] = FunctionType(part.__code__, part.__globals__, None, None, cells)
        elif not isinstance(part, CellType) and not _can_be_copied(part):
            memo[id(part)] = object.__new__(type(part)) if _is_plain(part) else part
    for part in found:
        if isinstance(part, BuiltinMethodType):  # such as a list's append
            memo[id(part)] = getattr(deepcopy(part.__self__, memo), part.__name__)
    for part in found:
        shell = memo.get(id(part), part)
        if isinstance(part, CellType):
            with suppress(ValueError):  # it has no value yet
                shell.cell_contents = deepcopy(part.cell_contents, memo)
        elif isinstance(part, FunctionType):
            for name in ("__defaults__", "__kwdefaults__", "__dict__"):
                setattr(shell, name, deepcopy(getattr(part, name), memo))
        elif _is_plain(part) and not _can_be_copied(part):
            vars(shell).update(deepcopy(vars(part), memo))
    return deepcopy(value, memo)


def parts(value: Any, beyond: Callable[[Any], Iterable[Any]] = lambda _: ()) -> list[Any]:
    """All that a value holds, short of classes, others' functions, and the insides of arrays.

    ``beyond`` is shown all that the walk meets, and may give it more to look into.
    """
    found, seen, waiting = [], {}, [value]
    while waiting:
        part = waiting.pop()
        if id(part) in seen or isinstance(part, str | bytes | int | float | None):
            continue
        seen[id(part)] = part
        waiting += beyond(part)
        if isinstance(part, type):
            continue
        if isinstance(part, FunctionType):
            if not is_readers(part):
                continue
            waiting += [*(part.__closure__ or ()), part.__defaults__, part.__kwdefaults__]
        elif isinstance(part, MethodType | BuiltinMethodType):
            if isinstance(part.__self__, ModuleType | None):
                continue
            waiting.append(part.__self__)
        elif isinstance(part, CellType) or _is_plain(part) or _is_copied_piecemeal(part):
            waiting += gc.get_referents(part)
        found.append(part)
    return found


def is_readers(definition: Any) -> bool:
    """Whether a class or function is neither ours nor an installed library's."""
    name = str(definition.__module__)
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    library = name.partition(".")[0] in ("fclib", *sys.stdlib_module_names)
    installed = file.startswith(INSTALLED) or any(folder in file for folder in ELSEWHERE)
    return name == "__main__" or not (library or installed)


def _is_plain(part: Any) -> bool:
    kind = type(part)
    return is_readers(kind) and kind.__new__ is object.__new__ and hasattr(part, "__dict__")


def _is_copied_piecemeal(part: Any) -> bool:
    return not hasattr(type(part), "__deepcopy__") and _can_be_copied(part)


def _can_be_copied(part: Any) -> bool:
    if hasattr(type(part), "__deepcopy__"):
        return not _is_plain(part)  # a reader's own may hand back the original
    try:
        part.__reduce_ex__(4)
    except Exception:
        return False
    return True
