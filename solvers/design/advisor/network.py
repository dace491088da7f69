"""Changes to the network: a second homing, a link, a MANO, a member out of a shared risk."""

from collections.abc import Iterator
from functools import partial

from ninefold.model.drawing import add_node, place_near
from ninefold.model.edits import change_elements, change_service, free_id, put
from ninefold.model.project import Project
from ninefold.solvers.design.advisor.change import Change, Situation, total
from ninefold.solvers.design.advisor.surroundings import Surroundings

_ALL_ROUTERS_UP_TO = 12
_NEAREST = 3
_WEAKEST = 12
_LATER_CHOICE = 0.5
"""Each router further away promises this share of what the one before does, so that every site gets its turn."""


def network_changes(situation: Situation, around: Surroundings) -> Iterator[Change]:
    if situation.service.uses_network:
        yield from _homings(situation, around)
        yield from _parallel_links(situation)
        yield from _new_links(situation, around)
    if situation.service.managers:
        yield from _manos(situation, around)
    yield from _shared_risks(situation)


def _nearby(around: Surroundings, node: str) -> list[str]:
    return around.nearest_routers(node, _ALL_ROUTERS_UP_TO if len(around.routers) <= _ALL_ROUTERS_UP_TO else _NEAREST)


def _homings(situation: Situation, around: Surroundings) -> Iterator[Change]:
    project, service = situation.project, situation.service
    hosts = (project.site_of(key) for function in service.functions for key in project.instances_of(function))
    for site in dict.fromkeys(filter(None, (service.source, service.destination, *hosts, *service.managers))):
        if site in around.routers:
            continue
        promise = situation.share(*around.with_access(site)[1:]) if around.links[site] else 1.0
        for rank, router in enumerate(_nearby(around, site)):
            title, make = f"Home {site} on {router} too", partial(around.with_link, project, site, router)
            guess = promise * _LATER_CHOICE**rank
            yield Change("homing", title, (site, router), make, guess, project.costs.link, f"homing {site}")


def _parallel_links(situation: Situation) -> Iterator[Change]:
    project = situation.project
    risky = {member for group in project.risk_groups.values() for member in group.members}
    for key, link in project.links.items():
        if situation.shares.get(key, 0.0) > 0 or key in risky:
            first, second = link.ends
            title = f"Add a link beside {key}, on a route of its own"
            make = partial(put, project, links={free_id(project, key): link.changed(notes=None)})
            family = f"link {sorted(link.ends)}"
            yield Change("link", title, (key, first, second), make, situation.share(key), project.costs.link, family)


def _new_links(situation: Situation, around: Surroundings) -> Iterator[Change]:
    """From the routers whose ways out cost most."""
    project, seen = situation.project, set()
    exposure = {key: situation.share(*around.with_access(key)[1:]) for key in around.routers}
    for router in sorted(exposure, key=lambda key: -exposure[key])[:_WEAKEST]:
        for rank, other in enumerate(_nearby(around, router)):
            if (pair := frozenset((router, other))) not in seen:
                seen.add(pair)
                title, make = f"Add a link from {router} to {other}", partial(around.with_link, project, router, other)
                guess = exposure[router] * _LATER_CHOICE ** (rank + 2)
                yield Change("link", title, (router, other), make, guess, project.costs.link, f"link from {router}")


def _manos(situation: Situation, around: Surroundings) -> Iterator[Change]:
    project, service = situation.project, situation.service
    promise = situation.share(*(part for key in service.managers for part in around.with_access(key)))
    for key, node in project.nodes.items():
        if node.kind == "mano" and key not in service.managers:
            make = partial(change_service, project, situation.service_id, managers=(*service.managers, key))
            yield Change("MANO", f"Let {key} manage {situation.service_id} too", (key,), make, promise)
    beside = (service.source, service.destination, *service.managers) if service.uses_network else (None,)
    spots = (
        ()
        if key is None
        else (key,)
        if key in around.routers
        else tuple(filter(around.routers.__contains__, around.neighbours(key)))[:2]
        for key in beside
    )
    for routers in dict.fromkeys(spot for spot in spots if spot or not service.uses_network):
        title = f"Add a MANO on {' and '.join(routers)}" if routers else "Add a MANO"
        cost = project.costs.mano and total(project.costs.mano, len(routers) * (project.costs.link or 0.0))
        make = partial(_with_mano, situation, around, routers)
        yield Change("MANO", title, routers or service.managers, make, promise, cost, "new MANO")


def _with_mano(situation: Situation, around: Surroundings, routers: tuple[str, ...]) -> Project:
    """It fails like the service's first MANO, and so do its links."""
    before, managers = situation.project, situation.service.managers
    added, key = add_node(before, "mano", position=place_near(before, routers or managers))
    project = put(before, nodes={key: added.nodes[key].changed(profile=before.nodes[managers[0]].profile)})
    for router in routers:
        project = around.with_link(project, key, router, like=managers[0])
    return change_service(project, situation.service_id, managers=(*managers, key))


def _shared_risks(situation: Situation) -> Iterator[Change]:
    project = situation.project
    for key, group in project.risk_groups.items():
        for member in group.members if len(set(group.members)) > 1 else ():
            rest = tuple(other for other in group.members if other != member)
            title, make = (
                f"Take {member} out of the shared risk {key}",
                partial(change_elements, project, [key], members=rest),
            )
            yield Change("shared risk", title, (member, key), make, situation.share(key), family=f"risk {key}")
