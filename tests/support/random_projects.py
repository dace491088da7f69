"""Seeded small projects with every feature of the structure, for checking solvers against brute force."""

import random

from ninefold.model.project import Project

SERVICE = "service"
_CHANCES = (0.3, 0.1, 0.05, 0.01, 0.001)


def random_project(seed, *, failing=9, routers=4, network=None, chances=_CHANCES):
    """One service, `SERVICE`. At most `failing` elements have a profile, each its own `fixed` one.

    There are up to `routers` routers. `network` says whether the service has a source and a destination; by default
    most have. A few of the services cannot work at all.
    """
    rng = random.Random(seed)
    nodes = _nodes(rng, routers)
    data = {"nodes": nodes, "links": _links(rng, nodes)}
    data |= _software(rng, _of_kind(nodes, "datacenter"))
    members = [key for name in ("nodes", "links", "servers", "instances") for key in data[name]]
    data["risk_groups"] = {
        f"risk{n}": {"members": rng.sample(members, rng.randint(1, 3))} for n in range(rng.choice((0, 0, 1, 2)))
    }
    data["services"] = {SERVICE: _service(rng, data, rng.random() < 0.85 if network is None else network)}
    data["profiles"] = {}
    elements = {key: item for name in ("nodes", "links", "servers", "instances") for key, item in data[name].items()}
    chosen = [*data["risk_groups"].items(), *rng.sample(list(elements.items()), len(elements))]
    for key, element in chosen[:failing]:
        element["profile"] = f"of {key}"
        data["profiles"][f"of {key}"] = {"kind": "fixed", "unavailability": rng.choice(chances)}
    return Project.from_data(data)


def _of_kind(nodes, kind):
    return [key for key, node in nodes.items() if node["kind"] == kind]


def _nodes(rng, routers):
    nodes = {f"R{n}": {"kind": "router"} for n in range(rng.randint(2, routers))}
    nodes |= {f"DC{n}": {"kind": "datacenter"} for n in range(rng.randint(1, 3))}
    nodes |= {f"M{n}": {"kind": "mano"} for n in range(rng.randint(0, 2))}
    nodes |= {"O": {"kind": "endpoint"}, "D": {"kind": "endpoint"}}
    for node in nodes.values():
        if rng.random() < (0.05 if node["kind"] == "router" else 0.2):
            node["transit"] = node["kind"] != "router"
    return nodes


def _links(rng, nodes):
    routers = _of_kind(nodes, "router")
    sites = [key for key in nodes if key not in routers]
    ends = [(key, rng.choice(routers[:n])) for n, key in enumerate(routers) if n and rng.random() < 0.9]
    ends += [rng.sample(routers, 2) for _ in range(rng.randint(0, len(routers) - 1))]
    ends += [(site, router) for site in sites for router in rng.sample(routers, rng.choice((1, 2, 2)))]
    ends += [rng.sample(sites, 2) for _ in range(rng.randint(0, 2))]
    ends += rng.sample(ends, rng.randint(0, 1))
    return {f"L{n}": {"ends": list(pair)} for n, pair in enumerate(ends)}


def _software(rng, datacenters):
    servers = {f"S{n}": {"site": rng.choice(datacenters)} for n in range(rng.randint(0, 2))}
    functions = {f"F{n}": {} for n in range(rng.randint(1, 3))}
    instances = {
        f"{function}.{n}": {
            "function": function,
            "host": rng.choice([*datacenters, *servers]),
            "containers": rng.choice((1, 1, 2, 3)),
        }
        for function in functions
        for n in range(rng.randint(1, 3))
    }
    return {"servers": servers, "functions": functions, "instances": instances}


def _service(rng, data, network):
    def stage():
        function = rng.choice(list(data["functions"]))
        present = sum(item["containers"] for item in data["instances"].values() if item["function"] == function)
        return {"function": function, "need": rng.choice((1, rng.randint(1, present)))}

    service = {"chain": [stage() for _ in range(rng.choice((0, 1, 2, 2, 3, 3)))]}
    service["managers"] = _of_kind(data["nodes"], "mano")
    if network:
        for key, usual in (("source", "O"), ("destination", "D")):
            service[key] = usual if rng.random() < 0.7 else rng.choice(list(data["nodes"]))
    return service
