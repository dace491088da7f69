"""Projects from plain graphs."""

from ninefold.model.project import Project

PATH = "path"


def fixed(unavailability):
    return {"kind": "fixed", "unavailability": unavailability}


def two_terminal(graph, *, links, nodes=None, ends=None):
    """One service, `PATH`, between `ends`: by default the first node and the last."""
    source, destination = ends or (next(iter(graph)), list(graph)[-1])
    router = {"kind": "router"} | ({} if nodes is None else {"profile": "node"})
    return Project.from_data(
        {
            "profiles": {"node": fixed(nodes or 0), "link": fixed(links)},
            "nodes": {str(node): router for node in graph},
            "links": {
                f"link {n}": {"ends": [str(a), str(b)], "profile": "link"} for n, (a, b) in enumerate(graph.edges())
            },
            "services": {PATH: {"source": str(source), "destination": str(destination), "chain": []}},
        }
    )
