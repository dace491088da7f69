"""How much work one pass may do, and when to stop."""

import time
from dataclasses import dataclass, replace

import numpy as np

from ninefold.solvers.progress import Progress
from ninefold.solvers.structure.arrays import Flags, Floats

MEMORY_BUDGET = 1536 * 2**20
"""Bytes for the states and pairs of one pass."""


class Exhausted(Exception):
    """Time or memory ran out in the middle of a pass."""


@dataclass(frozen=True)
class Effort:
    allowance: float
    """The probability that may be left out. With 0, only the cap leaves anything out."""
    cap: int
    """The most pairs of states in one step."""
    progress: Progress
    deadline: float = float("inf")
    """By `time.monotonic`."""

    def allowing(self, allowance: float) -> "Effort":
        return replace(self, allowance=allowance)

    def check(self) -> None:
        self.progress.check()
        if time.monotonic() > self.deadline:
            raise Exhausted


def likeliest(probabilities: Floats, allowance: float, free: int, cap: int) -> tuple[Flags, bool]:
    """Which to keep so that no more than `allowance` is left out, and whether `cap` left out more."""
    kept = np.ones(probabilities.size, np.bool_)
    if probabilities.size <= free:
        return kept.reshape(probabilities.shape), False
    order = np.argsort(probabilities, axis=None)
    harmless = int(np.searchsorted(np.cumsum(probabilities.ravel()[order]), allowance, side="right"))
    kept[order[: max(min(harmless, kept.size - free), kept.size - cap)]] = False
    return kept.reshape(probabilities.shape), harmless < kept.size - cap
