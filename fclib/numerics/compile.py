"""How the heavy loops are compiled."""

from typing import Any

import numba

# No fastmath: it lets a kernel fresh from the compiler differ, in the last bit, from the same one
# loaded from disk. Machine code is cached by the date of the file that defines the kernel.
kernel = numba.njit(cache=True, error_model="numpy")
# Called only by kernels, and merged into them.
_INSIDE: dict[str, Any] = {
    "forceinline": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
helper = numba.njit(error_model="numpy", **_INSIDE)
