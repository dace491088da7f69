"""Adds elements as the editor does: each with a free id and its default profile. Every `add_` gives the new id too."""

from collections.abc import Iterable

from ninefold.model.edits import free_id, put
from ninefold.model.elements import Instance, Link, Node, NodeKind, RiskGroup, Server
from ninefold.model.errors import InputError
from ninefold.model.layout.boxes import free_standing
from ninefold.model.layout.geometry import Point
from ninefold.model.layout.placement import Plan, positions
from ninefold.model.presets import CONTAINER_PRESET, DEFAULT_PRESETS, FIBRE_PRESET, with_preset
from ninefold.model.project import Project
from ninefold.model.services import Function, Service

Added = tuple[Project, str]
_ACCESS_PRESET = "access link"
_STEMS: dict[NodeKind, str] = {"router": "R", "datacenter": "DC", "mano": "MANO", "endpoint": "E"}


def add_node(project: Project, kind: NodeKind, *, position: Point | None = None) -> Added:
    """Without a position, the diagram puts the node near whatever it is linked to."""
    key, profile = free_id(project, _STEMS[kind], numbered=True), DEFAULT_PRESETS.get(kind)
    project = with_preset(project, profile) if profile else project
    return put(project, nodes={key: Node(kind=kind).changed(profile=profile, position=position)}), key


def add_link(project: Project, first: str, second: str) -> Added:
    """Fibre by the kilometre between located nodes, an access link from a site to a router, else a plain link."""
    link = Link.from_data({"ends": (first, second)})
    ends = [project.nodes[end] for end in link.ends if end in project.nodes]
    if all(end.location for end in ends):
        profile = FIBRE_PRESET
    else:
        profile = _ACCESS_PRESET if sum(end.kind == "router" for end in ends) == 1 else DEFAULT_PRESETS["link"]
    key = free_id(project, link_name(first, second))
    return put(with_preset(project, profile), links={key: link.changed(profile=profile)}), key


def add_server(project: Project, site: str | None = None, *, position: Point | None = None) -> Added:
    key, profile = free_id(project, "server", numbered=True), DEFAULT_PRESETS["server"]
    server = Server().changed(site=site, profile=profile, position=None if site else position)
    return put(with_preset(project, profile), servers={key: server}), key


def add_instance(
    project: Project, function: str | None = None, host: str | None = None, *, position: Point | None = None
) -> Added:
    """An instance of `function`, or else of a new function."""
    if function is None:
        function = free_id(project.functions, "VNF", numbered=True)
        project = put(project, functions={function: Function()})
    profile = CONTAINER_PRESET if host in project.servers else DEFAULT_PRESETS["instance"]
    instance = Instance(function=function).changed(host=host, profile=profile, position=None if host else position)
    key = free_id(project, instance_name(function, host))
    return put(with_preset(project, profile), instances={key: instance}), key


def add_replica(project: Project, instance_id: str, host: str | None, *, position: Point | None = None) -> Added:
    """Another instance of the same function, with the same profile and containers."""
    replica = project.instances[instance_id].changed(host=host, position=None if host else position)
    key = free_id(project, instance_name(replica.function, host))
    return put(project, instances={key: replica}), key


def add_risk_group(project: Project, members: Iterable[str]) -> Added:
    chosen = tuple(key for key in dict.fromkeys(members) if key not in project.risk_groups)
    if not chosen:
        raise InputError("choose the nodes, links, servers or VNFs that fail together")
    key, profile = free_id(project, "risk", numbered=True), DEFAULT_PRESETS["risk group"]
    return put(with_preset(project, profile), risk_groups={key: RiskGroup(members=chosen, profile=profile)}), key


def add_service(project: Project) -> Added:
    key = free_id(project.services, "service")
    return put(project, services={key: Service(chain=())}), key


def place_near(project: Project, neighbours: Iterable[str], kind: NodeKind = "mano") -> Point | None:
    """A free spot for a new node that will be linked to these nodes.

    None where they have no position of their own: the new node is then best left to the automatic layout as well.
    """
    placed = [key for key in neighbours if project.nodes[key].position]
    if not placed:
        return None
    plan = Plan(project)
    plan.keep(positions(project))
    (box,) = free_standing(Project(nodes={kind: Node(kind=kind)})).values()
    return plan.spot_near(box, placed)


def link_name(first: str, second: str) -> str:
    return f"{first}-{second}"


def instance_name(function: str, host: str | None) -> str:
    return f"{function}@{host}" if host else function
