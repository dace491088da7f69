"""Compiles hot loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(kernel: Kernel) -> Kernel:
    """Compiles on first use and caches on disk. The kernel lets go of the interpreter, so the window stays live."""
    return cast(Kernel, numba.njit(cache=True, nogil=True)(kernel))
