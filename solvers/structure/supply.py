"""Where a service's containers come from, and what can take them away apart from the network."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ninefold.model.project import Project
from ninefold.model.services import Service
from ninefold.solvers.layers.groups import HostGroup, host_groups
from ninefold.solvers.structure.network import Causes

Finding = tuple[int, int]
"""Instances, as bits, and how many containers work in each."""


@dataclass(frozen=True)
class Variable:
    """An independent element, or a host group. Its last outcome is that it is down: for a group, its server.

    An element has one other outcome, and a group one for each combination of container counts.
    """

    subject: str | HostGroup
    carries: int
    """The instances that are down when it is."""
    confirms: tuple[Finding, ...]
    """The instances that work if it is up, as nothing else is left to take them down."""
    counted: tuple[int, ...] = ()
    """A group's instances."""
    shape: tuple[int, ...] = ()

    @cached_property
    def outcomes(self) -> int:
        return int(np.prod(self.shape)) + 1

    def findings(self, outcome: int) -> Sequence[Finding]:
        if outcome == self.outcomes - 1:
            return ((self.carries, 0),)
        found = list(self.confirms)
        for instance, size in zip(reversed(self.counted), reversed(self.shape), strict=True):
            outcome, count = divmod(outcome, size)
            found.append((instance, count))
        return found[::-1]


@dataclass(frozen=True)
class Supply:
    instances: tuple[str, ...]
    """Without a network, the MANOs stand here too, as one more stage."""
    containers: tuple[int, ...]
    stages: tuple[tuple[int, int], ...]
    """Each one's instances and need."""
    certain: tuple[Finding, ...]
    """The instances that no variable touches."""
    variables: tuple[Variable, ...]
    """In the order in which they are decided: stage by stage, a host before what it holds."""
    watched: tuple[int, ...]
    """For each watched switch of the network, the instances that it takes down."""


def supply_of(project: Project, service: Service, causes: Causes, watched: Sequence[str]) -> Supply:
    """`watched` are the risk groups whose state comes with each pattern of the network."""
    stages = [(list(project.instances_of(stage.function)), stage.need) for stage in service.chain]
    if service.managers and not service.uses_network:
        stages.append((list(service.managers), 1))
    stacks = {key: stack_under(project, service, key) for keys, _ in stages for key in keys}
    stacks = {key: stack for key, stack in stacks.items() if causes.held_down.isdisjoint(stack)}
    bits = {key: 1 << index for index, key in enumerate(stacks)}
    containers = {key: project.instances[key].containers if key in project.instances else 1 for key in stacks}
    groups = host_groups(project, [key for key in stacks if key in project.instances])
    group_of = {key: group for group in groups for key in group.elements}
    threats = {key: [group_of.get(cause, cause) for cause in causes.of(stack)] for key, stack in stacks.items()}

    carries: dict[str | HostGroup, int] = {}
    for key in stacks:
        for threat in threats[key]:
            carries[threat] = carries.get(threat, 0) | bits[key]
    order = {threat: place for place, threat in enumerate(_ordered(threats, watched))}
    confirms: dict[str | HostGroup | None, list[Finding]] = {}
    for key in stacks:
        if key not in group_of:
            last = max((threat for threat in threats[key] if threat in order), key=order.__getitem__, default=None)
            confirms.setdefault(last, []).append((bits[key], containers[key]))

    def variable(subject: str | HostGroup) -> Variable:
        counted = subject.instances if isinstance(subject, HostGroup) else ()
        shape = tuple(min(containers[key], _greatest_need(project, service, key)) + 1 for key in counted)
        confirmed = tuple(confirms.get(subject, ()))
        return Variable(subject, carries[subject], confirmed, tuple(bits[key] for key in counted), shape)

    return Supply(
        tuple(stacks),
        tuple(containers.values()),
        tuple((sum(bits.get(key, 0) for key in set(keys)), need) for keys, need in stages),
        tuple(confirms.get(None, ())),
        tuple(map(variable, order)),
        tuple(carries.get(key, 0) for key in watched),
    )


def stack_under(project: Project, service: Service, key: str) -> list[str]:
    """An instance after what it stands on. In a network the datacenter is left out: the patterns know if it works."""
    if key not in project.instances:
        return [key]
    site = None if service.uses_network else project.site_of(key)
    return [part for part in (site, project.server_of(key), key) if part is not None]


def _greatest_need(project: Project, service: Service, instance: str) -> int:
    return max(stage.need for stage in service.chain if stage.function == project.instances[instance].function)


def _ordered(threats: dict[str, list[str | HostGroup]], decided: Collection[str]) -> list[str | HostGroup]:
    """A group's counts are final, so all else that can take its instances down comes before it."""
    order: dict[str | HostGroup, None] = {}
    for own in threats.values():
        for threat in own:
            for mate in threat.instances if isinstance(threat, HostGroup) else ():
                order |= dict.fromkeys(other for other in threats[mate] if other != threat)
            order[threat] = None
    return [threat for threat in order if threat not in decided]
