"""The network as a design sees it: a few scenarios, each saying which datacenters can serve each function.

Within a scenario, the parts of a design fail independently. A datacenter counts as serving if some route could use it,
so on a network the figures here are lower bounds: they are short only by the rare failures that leave two serving
datacenters unable to reach each other.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ninefold.model.edits import remove_elements
from ninefold.model.problems import require
from ninefold.model.project import Project
from ninefold.model.services import Service
from ninefold.solvers.aging.analysis import aging_unavailability
from ninefold.solvers.design.goals import Goals
from ninefold.solvers.design.pareto import Floats, Indices
from ninefold.solvers.elements.steady import is_exact
from ninefold.solvers.progress import Progress
from ninefold.solvers.structure.patterns import site_patterns

Flags = NDArray[np.bool_]

_MOST_SCENARIOS = 250
_DOWN_FOR_SURE = 50.0
"""A loss that leaves no availability in double precision, and can still be added and compared."""


def as_losses(unavailability: Floats) -> Floats:
    """−ln(availability), which adds up over independent parts."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-np.minimum(unavailability, 1)), _DOWN_FOR_SURE)


@dataclass(frozen=True)
class Scenarios:
    goals: Goals
    sites: tuple[str | None, ...]
    base: Floats
    """The unavailability of each service that no design in these sites can remove, aging included."""
    weights: Floats
    """A row a scenario, with its probability in the column of its service."""
    serving: Sequence[tuple[str, Mapping[str, Flags]]]
    """For each service, and each function of its chain, which sites serve in each of the service's scenarios."""
    exact: bool

    @property
    def count(self) -> int:
        return len(self.weights)

    @property
    def floor(self) -> float:
        """The strain of a design whose own parts never fail."""
        return float(self.strain(np.zeros((1, self.count)))[0])

    def unavailability(self, losses: Floats) -> Floats:
        """A column a service."""
        return np.minimum(self.base - np.expm1(-losses) @ self.weights, 1)

    def strain(self, losses: Floats) -> Floats:
        allowed = np.array([self.goals.allowed(service) for service in self.goals.services])
        strains: Floats = (self.unavailability(losses) / allowed).max(axis=1)
        return strains

    def classes(self, functions: Sequence[str]) -> Iterator[tuple[str, Flags, Indices]]:
        """The scenarios that look alike to these functions: their service, the sites that serve, and their numbers."""
        first = 0
        for service, by_function in self.serving:
            if own := [by_function[function] for function in functions if function in by_function]:
                distinct, which = np.unique(np.logical_or.reduce(own), axis=0, return_inverse=True)
                for index, sites in enumerate(distinct):
                    yield service, sites, first + np.flatnonzero(which == index)
            first += len(next(iter(by_function.values())))


def scenarios_for(
    goals: Goals, sites: tuple[str | None, ...], progress: Progress, *, allowance: float = 1e-12
) -> Scenarios:
    """A site of None stands for no datacenter at all, off the network. `allowance` is the probability left unlisted."""
    project = goals.project
    replaced = {key for function in goals.functions for key in project.instances_of(function)}
    bare = remove_elements(project, replaced)
    replaced |= set(filter(None, map(project.server_of, replaced)))
    exact = not any(group.profile and replaced & set(group.members) for group in project.risk_groups.values())
    exact = exact and all(map(is_exact, project.profiles.values()))
    base, weights, serving = [], [], []
    for column, key in enumerate(goals.services):
        progress.step(None, "Weighing the network")
        require(bare, key, "availability")
        service, aging = project.services[key], aging_unavailability(project, key) or 0.0
        nodes = list(dict.fromkeys(filter(None, (service.source, service.destination, *service.managers, *sites))))
        chances, reach, is_whole = _patterns(
            bare, nodes, service.uses_network, allowance, goals.analysis_seconds, progress
        )
        distinct, which = np.unique(_serving_sites(service, sites, nodes, reach), axis=0, return_inverse=True)
        chances, can_work = np.bincount(which, chances), distinct.any(axis=2).all(axis=1)
        # A service that can never work keeps one scenario, of no weight, so that every part has a column.
        kept = np.argsort(-chances * can_work, kind="stable")[: np.clip(can_work.sum(), 1, _MOST_SCENARIOS)]
        base.append(aging + (1 - aging) * chances[~can_work].sum())
        weights.append(np.outer((1 - aging) * (chances * can_work)[kept], np.eye(len(goals.services))[column]))
        chain = np.array([stage.function for stage in service.chain], object)
        serving.append((key, {name: distinct[kept][:, chain == name].any(axis=1) for name in service.functions}))
        exact = exact and is_whole and not service.uses_network and can_work.sum() <= _MOST_SCENARIOS
    return Scenarios(goals, sites, np.array(base), np.vstack(weights), serving, bool(exact))


def _serving_sites(service: Service, sites: tuple[str | None, ...], nodes: list[str], reach: Flags) -> Flags:
    """By pattern of failures, stage and site: whether some managed route could pass the stage there."""
    managers = [nodes.index(key) for key in service.managers]
    if service.source is None or service.destination is None:
        works = np.column_stack((np.diagonal(reach, axis1=1, axis2=2), np.ones(len(reach), bool)))
        serves = works[:, [-1 if site is None else nodes.index(site) for site in sites]]
        serves &= works[:, managers or [-1]].any(axis=1, keepdims=True)
        return np.repeat(serves[:, None], len(service.chain), axis=1)
    source, destination = nodes.index(service.source), nodes.index(service.destination)
    places = [nodes.index(str(site)) for site in sites]
    between = reach[:, places][:, :, places]
    stages = np.zeros((len(reach), len(service.chain), len(sites)), bool)
    for manages in [reach[:, manager] for manager in managers] or [np.ones_like(reach[:, 0])]:
        managed = manages[:, places] & manages[:, [source]] & manages[:, [destination]]
        onward = _reached(reach[:, source][:, places], between, managed, len(service.chain))
        stages |= onward & _reached(reach[:, destination][:, places], between, managed, len(service.chain))[:, ::-1]
    return stages


def _reached(first: Flags, between: Flags, managed: Flags, stages: int) -> Flags:
    """By pattern, stage and site: whether traffic gets there from the sites of the first stage."""
    reached = [first & managed]
    while len(reached) < stages:
        reached.append((reached[-1][:, :, None] & between).any(axis=1) & managed)
    return np.stack(reached, axis=1)


def _patterns(
    project: Project, nodes: list[str], on_network: bool, allowance: float, seconds: float, progress: Progress
) -> tuple[Floats, Flags, bool]:
    if not nodes:
        return np.ones(1), np.zeros((1, 0, 0), bool), True
    found = site_patterns(
        project,
        nodes,
        allowance=allowance * on_network,
        connected=on_network,
        time_limit=seconds,
        progress=progress.inner(),
    )
    return found.probabilities, found.reach, not found.dropped
