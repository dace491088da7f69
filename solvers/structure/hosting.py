"""The servers and instances as a decision diagram: a level decides one variable, a state is what is left to ask."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ninefold.solvers.structure.arrays import Flags, Floats, Indices, Integers
from ninefold.solvers.structure.effort import MEMORY_BUDGET, Effort, Exhausted, likeliest
from ninefold.solvers.structure.formulas import DOWN, UNKNOWN, UP, Formulas
from ninefold.solvers.structure.routes import Roles, Routes, views_of
from ninefold.solvers.structure.supply import Finding, Supply, Variable

_FREE_STEPS = 256
_PAIRS_A_STEP = 8
"""A step here is not compiled, so the cap on them is so many times lower than the network's."""
_BYTES_A_FORMULA = 400
_BYTES_A_CELL = 64
_ENDS = np.array([[1.0, 0.0], [0.0, 0.0], [0.0, 1.0]])
"""For `DOWN`, `UP` and `UNKNOWN`, which are the first states of every level: the chance of down, and of unknown."""


@dataclass(frozen=True, eq=False)
class Hosting:
    entries: Indices
    """The state that each pattern starts in."""
    levels: Sequence[Indices]
    """For each variable: the next state, by state and outcome."""
    is_capped: bool

    def values(self, tables: Sequence[Floats]) -> list[Floats]:
        """Before each level and after the last: each state's chance of ending down, and of ending unknown."""
        values = [_ENDS]
        for targets, table in zip(reversed(self.levels), reversed(tables), strict=True):
            value = table @ values[-1][targets]
            value[: len(_ENDS)] = _ENDS
            values.append(value)
        return values[::-1]

    def given_outcomes(
        self, patterns: Floats, tables: Sequence[Floats], values: Sequence[Floats]
    ) -> list[tuple[float, Floats]]:
        """For each variable: the chance of down at its best outcome, and what each outcome adds to that."""
        given, mass = [], np.bincount(self.entries, patterns, len(values[0]))
        for targets, table, following in zip(self.levels, tables, values[1:], strict=True):
            down = following[:, 0][targets]
            best = down[:, -2]
            given.append((float(mass @ best), mass @ np.maximum(down - best[:, None], 0)))
            mass = _moved(mass, table, targets, len(following))
        return given


def _moved(mass: Floats, table: Floats, targets: Indices, states: int) -> Floats:
    return np.bincount(targets.ravel(), (mass[:, None] * table).ravel(), states)


class HostingBuilder:
    """Remembers its formulas from one pass to the next."""

    def __init__(self, roles: Roles | None, supply: Supply) -> None:
        self._roles, self._supply = roles, supply
        self._formulas = Formulas(supply.containers)
        self._routes = None if roles is None else Routes(roles, supply, self._formulas)
        self._of_view: dict[tuple[int, ...], int] = {}

    def build(
        self, reach: Integers, watched_down: Integers, patterns: Floats, tables: Sequence[Floats], effort: Effort
    ) -> Hosting:
        allowance, cap = effort.allowance / (len(tables) + 1), max(_FREE_STEPS, effort.cap // _PAIRS_A_STEP)
        views = watched_down if self._roles is None else np.hstack((watched_down, views_of(self._roles, reach)))
        firsts, view_of = distinct_rows(views)
        kept, is_capped = likeliest(np.bincount(view_of, patterns, len(firsts)), allowance, _FREE_STEPS, cap)
        formulas = np.full(len(firsts), UNKNOWN)
        formulas[kept] = [self._formula(tuple(view), effort) for view in views[firsts[kept]].tolist()]
        states, entries = _numbered(formulas[view_of])
        mass, levels, cells = np.bincount(entries, patterns, len(states)), [], 0
        for variable, table in zip(self._supply.variables, tables, strict=True):
            cells += len(states) * len(table)
            if cells * _BYTES_A_CELL + len(self._formulas) * _BYTES_A_FORMULA > MEMORY_BUDGET:
                raise Exhausted
            rows = [row for row, formula in enumerate(states) if self._formulas.instances[formula] & variable.carries]
            kept, was_capped = likeliest(mass[rows, None] * table, allowance, _FREE_STEPS, cap)
            formulas = np.repeat(np.array(states)[:, None], len(table), axis=1)
            formulas[rows] = self._decided([states[row] for row in rows], variable, kept, effort)
            states, targets = _numbered(formulas)
            levels.append(targets)
            mass, is_capped = _moved(mass, table, targets, len(states)), is_capped or was_capped
        return Hosting(entries, levels, is_capped)

    def _formula(self, view: tuple[int, ...], effort: Effort) -> int:
        if view not in self._of_view:
            effort.check()
            supply, formulas = self._supply, self._formulas
            if self._routes is None:
                formula = formulas.all_of([formulas.enough(*stage) for stage in supply.stages])
            else:
                formula = self._routes.formula(view[len(supply.watched) :])
            lost = [(instances, 0) for instances, is_down in zip(supply.watched, view, strict=False) if is_down]
            self._of_view[view] = self._settled(formula, [*lost, *supply.certain])
        return self._of_view[view]

    def _decided(self, states: list[int], variable: Variable, kept: Flags, effort: Effort) -> Integers:
        formulas = np.full(kept.shape, UNKNOWN)
        for outcome in np.flatnonzero(kept.any(axis=0)).tolist():
            findings, rows = variable.findings(outcome), np.flatnonzero(kept[:, outcome])
            for start in range(0, len(rows), 4096):
                effort.check()
                some = rows[start : start + 4096]
                formulas[some, outcome] = [self._settled(states[row], findings) for row in some.tolist()]
        return formulas

    def _settled(self, formula: int, findings: Sequence[Finding]) -> int:
        for instances, working in findings:
            formula = self._formulas.settle(formula, instances, working)
        return formula


def _numbered(formulas: Integers) -> tuple[list[int], Indices]:
    """The distinct formulas, the three ends first, and the place of each among them."""
    states = sorted({DOWN, UP, UNKNOWN, *formulas[formulas > UNKNOWN].tolist()})
    return states, np.searchsorted(states, formulas).astype(np.int32)


def distinct_rows(rows: Integers) -> tuple[Integers, Integers]:
    """One row of each kind, and the kind of each row."""
    if not rows.size:
        return np.zeros(min(1, len(rows)), np.int64), np.zeros(len(rows), np.int64)
    as_bytes = np.ascontiguousarray(rows).view(np.dtype((np.void, rows.itemsize * rows.shape[1])))
    _, firsts, kinds = np.unique(as_bytes.ravel(), return_index=True, return_inverse=True)
    return firsts, kinds
