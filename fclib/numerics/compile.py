"""How the heavy loops are compiled."""

from typing import Any

import numba

# Sums may be reordered, which lets them use vector instructions; NaN and infinity keep their
# meaning. Machine code is cached on disk, by the date of the file that defines the kernel.
OPTIONS: dict[str, Any] = {
    "cache": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
}
kernel = numba.njit(**OPTIONS)
# Copied into each caller, so that the compiler can unroll loops over a constant argument.
inlined = numba.njit(inline="always", **OPTIONS)
