"""How the heavy loops are compiled, and kept on disk."""

import gc
import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core import caching, compiler_lock

from fclib.files import digest

FOLDER = Path(__file__).parent
LOADED = digest(FOLDER.glob("*.py"))


class _Files(caching.CompileResultCacheImpl):
    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        """numba watches only a kernel's own file. Name it for all that it may call, too."""
        now = digest([*FOLDER.glob("*.py"), Path(self.locator._py_file)])
        source = LOADED + now  # a module that is reloaded after an edit mixes the two
        name = f"{fullname}-{hashlib.sha256(source.encode()).hexdigest()[:16]}"
        return super().get_filename_base(name, abiflags)


class _Cache(caching.FunctionCache):
    _impl_class = _Files


def kernel(function: Callable, **options: Any) -> Any:
    """Compile a function at its first call, once for all processes and until the source changes."""
    # No fastmath: it lets a fresh kernel differ, in the last bit, from the same one off the disk.
    dispatcher: Any = numba.njit(error_model="numpy", **options)(function)
    try:
        cache = _Cache(function)
    except RuntimeError:  # no folder can be written to, so every process compiles
        return dispatcher
    folder, current = Path(cache.cache_path), cache._impl.filename_base
    name, compile_alone = current.partition("-")[0], dispatcher.compile

    def compile_once(signature: Any) -> Any:
        with compiler_lock.global_compiler_lock, FileLock(folder / f"{name}.lock"):
            for old in folder.glob(f"{name}-*.nb?"):
                if not old.name.startswith(current.rpartition("-")[0]):
                    old.unlink(missing_ok=True)
            collecting = gc.isenabled()
            gc.disable()  # the compiler's many objects make collecting a tenth of its time
            try:
                return compile_alone(signature)
            except (EOFError, pickle.UnpicklingError):  # a damaged file
                cache.flush()
                return compile_alone(signature)
            finally:
                if collecting:
                    gc.enable()

    dispatcher._cache, dispatcher.compile = cache, compile_once
    return dispatcher


def in_place(function: Callable) -> Any:
    """A kernel that neither makes nor returns an array, and so compiles much sooner."""
    return kernel(function, _nrt=False, no_cfunc_wrapper=True)  # without reference counting


# Called only by kernels, and merged into them.
_INSIDE: dict[str, Any] = {
    "forceinline": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
helper = numba.njit(error_model="numpy", **_INSIDE)
