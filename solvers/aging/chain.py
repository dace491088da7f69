"""The aging functions of a service with their times, as they stand at the start and after each change."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ninefold.model.aging import Aging, Recovery
from ninefold.model.distributions import mean_hours, phase_means
from ninefold.model.errors import AnalysisError
from ninefold.model.project import Project
from ninefold.solvers.elements.times import Floats


@dataclass(frozen=True)
class Chain:
    names: tuple[str, ...]
    agings: tuple[Aging, ...]
    recovery: Recovery
    idle: frozenset[str] = frozenset()
    """Functions that a change has not yet brought in, or has taken out."""

    def __post_init__(self) -> None:
        for name, aging in zip(self.names, self.agings, strict=True):
            if len(phase_means(aging.time_to_age) or ()) != 1:
                raise AnalysisError(
                    f"the time to age of {name} is not exponential, and aging is solved exactly only where it is: "
                    "use simulation, or give the mean as a plain duration"
                )

    @cached_property
    def rates(self) -> Floats:
        """How often each function ages, an hour."""
        pairs = zip(self.names, self.agings, strict=True)
        return np.array([0.0 if name in self.idle else 1 / mean_hours(aging.time_to_age) for name, aging in pairs])

    @cached_property
    def other_rates(self) -> list[float]:
        """For each function, how often any other one ages. Summed exactly, so that like functions get like rates."""
        rates = self.rates.tolist()
        without = {rate: math.fsum([*rates, -rate]) for rate in set(rates)}
        return [without[rate] for rate in rates]

    @property
    def functions(self) -> list[tuple[Aging, float]]:
        """Each function's times, with the rate at which the others age."""
        return list(zip(self.agings, self.other_rates, strict=True))

    def with_agings(self, agings: Mapping[str, Aging]) -> "Chain":
        return replace(self, agings=tuple(map(agings.get, self.names, self.agings)))


def trigger_hours(aging: Aging) -> float:
    return math.inf if aging.trigger == "never" else aging.trigger.hours


def aging_functions(project: Project, service_id: str) -> dict[str, Aging]:
    """The functions of the chain that age. One that stands in it twice ages once."""
    functions = project.service(service_id).functions
    return {name: aging for name in functions if (aging := project.functions[name].aging) is not None}


def chain_of(project: Project, service_id: str) -> Chain:
    agings, recovery = aging_functions(project, service_id), project.service(service_id).recovery
    if not agings:
        raise AnalysisError(f"no function of {service_id} ages: give one its aging times")
    if recovery is None:
        cause = f"{next(iter(agings))} ages, but {service_id} has no recovery: give it a repair and a restart time"
        raise AnalysisError(cause)
    return Chain(tuple(agings), tuple(agings.values()), recovery)


def epochs_of(project: Project, service_id: str) -> Sequence[tuple[float, Chain]]:
    """The chain from hour 0, and from each change on. All of them list the same functions, some as idle."""
    first = chain_of(project, service_id)
    changes = sorted(project.service(service_id).aging_changes, key=lambda change: change.at.hours)
    known = dict(zip(first.names, first.agings, strict=True))
    active, recovery = set(first.names), first.recovery
    steps = [(0.0, dict(known), active, recovery)]
    for change in changes:
        known |= change.aging
        for name in change.functions or ():
            if (aging := known.get(name) or project.functions[name].aging) is None:
                raise AnalysisError(f"the change at {change.at} lets {name} age, which has no aging times")
            known[name] = aging
        if change.functions == ():
            raise AnalysisError(f"the change at {change.at} leaves no function that ages: keep at least one")
        active, recovery = set(change.functions or active), change.recovery or recovery
        steps.append((change.at.hours, dict(known), active, recovery))
    by_time = {
        hours: Chain(tuple(known), tuple((known | agings).values()), recovery, frozenset(known.keys() - active))
        for hours, agings, active, recovery in steps
    }
    return list(by_time.items())
