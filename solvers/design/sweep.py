"""Builds designs part by part, and drops each beginning that cannot lead to a good enough one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ninefold.solvers.design.outlook import Outlook
from ninefold.solvers.design.pareto import Floats, Indices, thinned, undominated
from ninefold.solvers.design.puzzle import Choice, Part, Puzzle, padded
from ninefold.solvers.progress import Progress

_MOST_CELLS = 4_000_000
"""Beginnings × options × (scenarios + resources) in one step, which bounds time and memory."""
_FEWEST_BEGINNINGS = 16
_WINDOW = 2_000


@dataclass(frozen=True)
class Shortlist:
    choices: Indices
    costs: Floats
    strains: Floats
    complete: bool
    """False if some were dropped only to save work."""

    def cheapest_first(self) -> Iterator[tuple[Choice, float, float]]:
        return self._in_order(np.lexsort((self.strains, self.costs)))

    def best_first(self) -> Iterator[tuple[Choice, float, float]]:
        return self._in_order(np.lexsort((self.costs, self.strains)))

    def _in_order(self, order: Indices) -> Iterator[tuple[Choice, float, float]]:
        for row in order:
            yield tuple(self.choices[row].tolist()), float(self.costs[row]), float(self.strains[row])


def sweep(puzzle: Puzzle, worst: float, width: int, progress: Progress, *, dominance: bool = True) -> Shortlist:
    """The choices within the limits whose strain is at most `worst`, following up to `width` beginnings at a time."""
    limits = padded(puzzle.limits)
    columns = puzzle.parts[0].losses.shape[1]
    rows_a_step = _MOST_CELLS // (columns + len(limits))
    narrowing = _Narrowing(dominance)
    options = [
        rows[narrowing.keep(part.uses[rows], part.losses[rows], puzzle.strain(part.losses[rows]), most)]
        for part, rows in zip(puzzle.parts, viable_options(puzzle, worst), strict=True)
        for most in [max(min(4 * width, rows_a_step // _FEWEST_BEGINNINGS), 1)]
    ]
    if not all(map(len, options)):
        return Shortlist(np.empty((0, len(options)), np.int64), np.empty(0), np.empty(0), narrowing.complete)
    parts = [Part(part.uses[rows], part.losses[rows]) for part, rows in zip(puzzle.parts, options, strict=True)]
    outlook = Outlook(parts, limits)
    choices, uses, losses = np.zeros((1, 0), np.int64), np.zeros((1, len(limits))), np.zeros((1, columns))
    for index, part in enumerate(parts):
        progress.check()
        room = limits - sum(later.uses.min(axis=0) for later in parts[index + 1 :])
        old, new = np.nonzero((uses[:, None] + part.uses[None] <= room).all(axis=2))
        uses, losses = np.round(uses[old] + part.uses[new], 9), losses[old] + part.losses[new]
        strains = puzzle.strain(losses + outlook.least_losses(len(parts) - index - 1, uses))
        kept = np.flatnonzero(strains <= worst)
        most = min(width, rows_a_step // len(options[index + 1])) if index + 1 < len(parts) else len(kept)
        kept = kept[narrowing.keep(uses[kept], losses[kept], strains[kept], most)]
        choices = np.column_stack((choices[old[kept]], options[index][new[kept]]))
        uses, losses = uses[kept], losses[kept]
    return Shortlist(choices, uses[:, 0], puzzle.strain(losses), narrowing.complete)


def viable_options(puzzle: Puzzle, worst: float) -> list[Indices]:
    """For each part, the options that would do if the other parts were at their cheapest and never failed."""
    viable = [np.flatnonzero(puzzle.strain(part.losses) <= worst) for part in puzzle.parts]
    if not all(map(len, viable)):
        return viable
    least = [part.uses[rows].min(axis=0) for part, rows in zip(puzzle.parts, viable, strict=True)]
    spare = padded(puzzle.limits) - sum(least)
    return [
        rows[(part.uses[rows] <= own + spare).all(axis=1)]
        for part, rows, own in zip(puzzle.parts, viable, least, strict=True)
    ]


@dataclass
class _Narrowing:
    dominance: bool
    complete: bool = True

    def keep(self, uses: Floats, losses: Floats, strains: Floats, most: int) -> Indices:
        rows = undominated(np.hstack((uses, losses)), min(most, _WINDOW)) if self.dominance else np.arange(len(uses))
        if len(rows) <= most:
            return rows
        self.complete = False
        return rows[thinned(uses[rows, 0], strains[rows], most)]
