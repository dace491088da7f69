"""The arrays that the solver passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]

NEVER = 1e-150
"""Stands for a probability of 0 in the network, so that an element that never fails can still be held down."""
NOTHING = 1e-140
"""Whatever is below this came from `NEVER`."""


def flushed(probabilities: Floats) -> Floats:
    return np.where(np.abs(probabilities) < NOTHING, 0.0, probabilities)


def distinct_rows(rows: Integers | Indices) -> tuple[Integers, Integers]:
    """One row of each kind, and the kind of each row."""
    if not rows.size:
        return np.zeros(min(1, len(rows)), np.int64), np.zeros(len(rows), np.int64)
    as_bytes = np.ascontiguousarray(rows).view(np.dtype((np.void, rows.itemsize * rows.shape[1])))
    _, firsts, kinds = np.unique(as_bytes.ravel(), return_index=True, return_inverse=True)
    return firsts, kinds
