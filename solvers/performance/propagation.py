"""The time that light takes along the shortest route through a chain, with everything up."""

import heapq
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ninefold.model.project import Project

SECONDS_PER_KM = 5e-6


@dataclass(frozen=True, order=True)
class Propagation:
    km: float = 0.0
    unmeasured_links: int = 0
    """Links of the route that have no length. They count as 0 km, so the figure is then a lower bound."""

    @property
    def seconds(self) -> float:
        return self.km * SECONDS_PER_KM


_Neighbours = Mapping[str, list[tuple[str, float | None]]]


def propagation(project: Project, service_id: str) -> Propagation | None:
    """Zero for a service off the network. None where no route leads through the chain."""
    service = project.service(service_id)
    if not service.uses_network:
        return Propagation()
    if service.source is None or service.destination is None:
        return None
    neighbours: _Neighbours = {key: [] for key in project.nodes}
    for key, link in project.links.items():
        km = project.length_km(key)
        for here, there in (link.ends, link.ends[::-1]):
            neighbours[here].append((there, km))
    stops: list[Iterable[str | None]] = [
        [project.site_of(key) for key in project.instances_of(stage.function)] for stage in service.chain
    ]
    routes = {service.source: Propagation()}
    for sites in (*stops, [service.destination]):
        routes = _onward(project, neighbours, routes, {site for site in sites if site is not None})
    return routes.get(service.destination)


def _onward(
    project: Project, neighbours: _Neighbours, starts: Mapping[str, Propagation], goals: set[str]
) -> dict[str, Propagation]:
    """The shortest way on to each goal. A node without transit passes on only the traffic that starts in it."""
    queue = [(route.km, route.unmeasured_links, node, True) for node, route in starts.items()]
    heapq.heapify(queue)
    found: dict[str, Propagation] = {}
    left: set[str] = set()
    while queue and len(found) < len(goals):
        km, unmeasured, node, is_start = heapq.heappop(queue)
        if node in goals:
            found.setdefault(node, Propagation(km, unmeasured))
        if node not in left and (is_start or project.nodes[node].carries_transit):
            left.add(node)
            for there, length in neighbours[node]:
                heapq.heappush(queue, (km + (length or 0.0), unmeasured + (length is None), there, False))
    return found
