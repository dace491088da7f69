"""Builds the hosting diagram, by deciding one variable after another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ninefold.solvers.structure.arrays import Floats, Integers, distinct_rows
from ninefold.solvers.structure.effort import MEMORY_BUDGET, Effort, Exhausted, likeliest
from ninefold.solvers.structure.formulas import DOWN, UNKNOWN, UP, Formulas
from ninefold.solvers.structure.hosting import Hosting, Level
from ninefold.solvers.structure.routes import Roles, Routes, views_of
from ninefold.solvers.structure.supply import Finding, Supply, Variable

_FREE_STEPS = 128
_PAIRS_A_STEP = 8
"""A step here is not compiled, so the cap on them is so many times lower than the network's."""
_BYTES_A_FORMULA = 400
_STEPS_A_CHECK = 1024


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
        effort = replace(effort, allowance=effort.allowance / (len(tables) + 1), cap=effort.cap // _PAIRS_A_STEP)
        views = watched_down if self._roles is None else np.hstack((watched_down, views_of(self._roles, reach)))
        firsts, view_of = distinct_rows(views)
        taken, is_capped = _likeliest(np.bincount(view_of, patterns, len(firsts)), np.ones(1), effort)
        kept, formulas = taken > 0, np.full(len(firsts), UNKNOWN)
        formulas[kept] = [self._formula(tuple(view), effort) for view in views[firsts[kept]].tolist()]
        states, places = _numbered(formulas.tolist())
        entries, levels = places[view_of], []
        mass = np.bincount(entries, patterns, len(states))
        for variable, table in zip(self._supply.variables, tables, strict=True):
            level, states, was_capped = self._level(states, mass, variable, table, effort)
            levels.append(level)
            mass, is_capped = level.forward(mass, table), is_capped or was_capped
        return Hosting(entries, levels, is_capped)

    def _formula(self, view: tuple[int, ...], effort: Effort) -> int:
        if view not in self._of_view:
            self._check(effort)
            supply, formulas = self._supply, self._formulas
            if self._routes is None:
                formula = formulas.all_of([formulas.enough(*stage) for stage in supply.stages])
            else:
                formula = self._routes.formula(view[len(supply.watched) :])
            lost = [(instances, 0) for instances, is_down in zip(supply.watched, view, strict=False) if is_down]
            self._of_view[view] = self._settled(formula, [*lost, *supply.certain])
        return self._of_view[view]

    def _level(
        self, states: list[int], mass: Floats, variable: Variable, table: Floats, effort: Effort
    ) -> tuple[Level, list[int], bool]:
        priorities = table.copy()
        priorities[-2] = np.nextafter(table.max(), 2)
        order = np.argsort(-priorities, kind="stable")
        depends = [bool(self._formulas.instances[formula] & variable.carries) for formula in states]
        taken = np.zeros(len(states), np.int64)
        taken[depends], is_capped = _likeliest(mass[depends], priorities[order], effort)
        rows = np.repeat(np.arange(len(states)), taken)
        outcomes = order[np.arange(len(rows)) - (taken.cumsum() - taken)[rows]]
        findings = {outcome: variable.findings(outcome) for outcome in order[: taken.max()].tolist()}
        reached = []
        for step, (row, outcome) in enumerate(zip(rows.tolist(), outcomes.tolist(), strict=True)):
            if not step % _STEPS_A_CHECK:
                self._check(effort)
            reached.append(self._settled(states[row], findings[outcome]))
        others = [UNKNOWN if is_active else formula for formula, is_active in zip(states, depends, strict=True)]
        following, targets = _numbered(reached + others)
        return Level(order, taken, rows, outcomes, targets, len(following)), following, is_capped

    def _settled(self, formula: int, findings: Sequence[Finding]) -> int:
        for instances, working in findings:
            formula = self._formulas.settle(formula, instances, working)
        return formula

    def _check(self, effort: Effort) -> None:
        effort.check()
        if len(self._formulas) * _BYTES_A_FORMULA > MEMORY_BUDGET:
            raise Exhausted


def _likeliest(rows: Floats, columns: Floats, effort: Effort) -> tuple[Integers, bool]:
    return likeliest(rows, columns, effort.allowance, _FREE_STEPS, effort.cap)


def _numbered(formulas: list[int]) -> tuple[list[int], Integers]:
    """The distinct formulas, the three ends first, and the place of each among them."""
    places = {DOWN: DOWN, UP: UP, UNKNOWN: UNKNOWN}
    numbers = np.array([places.setdefault(formula, len(places)) for formula in formulas], np.int64)
    return list(places), numbers
