"""Certain bounds, in passes that each may do several times the work of the last."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ninefold.solvers.progress import Progress
from ninefold.solvers.structure.arrays import Floats
from ninefold.solvers.structure.circuit import Circuit, Figures
from ninefold.solvers.structure.diagram import Diagram, Weights, rarest, sweep
from ninefold.solvers.structure.effort import Effort, Exhausted
from ninefold.solvers.structure.hosting import HostingBuilder
from ninefold.solvers.structure.network import Network
from ninefold.solvers.structure.plan import Plan, plan_for
from ninefold.solvers.structure.problem import Odds, Problem
from ninefold.solvers.structure.store import Store

FIRST_CAP = 2048
GROWTH = 8
_LAST_CAP = 2**28
_NETWORK_SHARE, _HOSTING_SHARE = 0.6, 0.2
"""Of the tolerance. The rest lets a diagram serve again after a parameter has changed."""

_PLANS: Store[Plan] = Store()
_DIAGRAMS: Store[Diagram] = Store()
_CIRCUITS: Store[Circuit] = Store()


@dataclass(frozen=True)
class Goal:
    tolerance: float
    time_limit: float
    start: float
    """By `time.monotonic`."""
    progress: Progress

    @property
    def deadline(self) -> float:
        """Leaves time for the importances, and to notice."""
        return self.start + 0.93 * self.time_limit


def planned(network: Network) -> Plan | None:
    plan = _PLANS.get(network) or plan_for(network)
    return plan and _PLANS.put(network, plan, 2000 * len(plan.joins))


def passes(goal: Goal) -> Iterator[Effort]:
    """The first is cheap and has no deadline, so that there is always a figure."""
    effort = Effort(0.0, FIRST_CAP, goal.progress)
    while effort.cap <= _LAST_CAP:
        yield effort
        effort = Effort(0.0, GROWTH * effort.cap, goal.progress, goal.deadline)


def refine(problem: Problem, odds: Odds, goal: Goal) -> Iterator[tuple[Circuit, Figures]]:
    """Ever tighter figures, until the caller has had enough or time or memory is out. None if it is too wide."""
    low, tolerance = 0.0, goal.tolerance
    if circuit := _CIRCUITS.get(problem):
        yield circuit, (figures := circuit.evaluate(odds))
        low = figures.bounds[0]
    if (plan := planned(problem.network)) is None:
        return
    builder, tables = HostingBuilder(problem.roles, problem.supply), _planning_tables(problem, odds)
    diagram = _DIAGRAMS.get(problem.network)
    with suppress(Exhausted):
        for effort in passes(goal):
            diagram, weights = _improved(
                plan, diagram, odds.switches, effort.allowing(_NETWORK_SHARE * tolerance * low)
            )
            effort = effort.allowing(_HOSTING_SHARE * tolerance * low)
            hosting = builder.build(diagram.reach, diagram.watched_down, diagram.planned.patterns, tables, effort)
            circuit = _CIRCUITS.put(problem, Circuit(diagram, hosting), diagram.bytes, diagram)
            yield circuit, (figures := circuit.evaluate(odds, weights))
            if low and not (diagram.is_capped or hosting.is_capped):
                tolerance /= 4
            low = max(low, figures.bounds[0])


def diagram_within(plan: Plan, unavailabilities: Floats, allowance: float, goal: Goal) -> tuple[Diagram, Weights]:
    """One that leaves out no more than `allowance`, or else the best that time and memory allow."""
    diagram = _DIAGRAMS.get(plan.network)
    with suppress(Exhausted):
        for effort in passes(goal):
            diagram, weights = best = _improved(plan, diagram, unavailabilities, effort.allowing(allowance))
            if weights.lost <= allowance:
                break
    return best


def _improved(plan: Plan, known: Diagram | None, unavailabilities: Floats, effort: Effort) -> tuple[Diagram, Weights]:
    """`known` serves if it leaves out little enough, or if this effort would do no better."""
    if known is not None:
        weights = known.weigh(unavailabilities)
        if weights.lost <= effort.allowance or (known.cap >= effort.cap and weights.lost <= 2 * known.planned.lost):
            return known, weights
    diagram = sweep(plan, unavailabilities, effort, known if known and known.plan is plan else None)
    _DIAGRAMS.put(plan.network, diagram, diagram.bytes)
    return diagram, diagram.weigh(unavailabilities)


def _planning_tables(problem: Problem, odds: Odds) -> list[Floats]:
    """Every element is taken to be down now and then, or the states that give its importance would be left out."""
    least = rarest(np.array([*odds.switches, *(table[:-2].sum() + table[-1] for table in odds.tables)]))
    tables = []
    for variable, table in zip(problem.supply.variables, odds.tables, strict=True):
        held = [held_down(table, variable.shape, axis) for axis in (None, *range(len(variable.shape)))]
        tables.append(np.max([table, *(least * other for other in held)], axis=0))
        tables[-1][-2] = max(table[-2], least)
    return tables


def held_down(table: Floats, shape: tuple[int, ...], axis: int | None) -> Floats:
    """A variable's outcomes with the instance on `axis` held down; with None, the server or element itself."""
    held = np.zeros_like(table)
    held[-1] = 1.0 if axis is None else table[-1]
    if axis is not None:
        np.moveaxis(held[:-1].reshape(shape), axis, 0)[0] = table[:-1].reshape(shape).sum(axis)
    return held
