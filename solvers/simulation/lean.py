"""Compiles loops that allocate nothing."""

from typing import cast

import numba

from ninefold.solvers.compiled import Kernel


def lean(kernel: Kernel) -> Kernel:
    """Like `compiled`, without reference counts: for a tuple of tables they cost several times the event itself."""
    return cast(Kernel, numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(kernel))
