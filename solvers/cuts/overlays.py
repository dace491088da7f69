"""The overlays that follow from a structural result alone."""

from collections.abc import Callable
from dataclasses import dataclass

from ninefold.model.project import Project
from ninefold.solvers import display
from ninefold.solvers.assessment.certainty import certainty_of
from ninefold.solvers.elements.steady import is_exact
from ninefold.solvers.presentation import Certainty, Overlay
from ninefold.solvers.structure.result import StructureResult

SHARE_HELP = "The part of the service's downtime that would go if this never failed. Shares overlap."
SINGLE_HELP = "Elements whose failure alone takes the service down."
OWN_HELP = "How long the element itself is down in an average year, whether or not the service notices."
_SURVIVAL_THAT_COUNTS_AS_NONE = 1e-4


@dataclass(frozen=True)
class StructureOverlay:
    key: str
    title: str
    help: str
    make: Callable[[Project, StructureResult], Overlay]


def single_points(result: StructureResult) -> list[str]:
    """The elements without which the service is down for certain, the costliest first."""
    if result.reason:
        return []
    least = _SURVIVAL_THAT_COUNTS_AS_NONE * (1 - result.unavailability)
    ranked = sorted(result.importance.items(), key=lambda item: -item[1].criticality)
    return [key for key, own in ranked if 1 - own.birnbaum - result.unavailability * (1 - own.criticality) < least]


def share_overlay(project: Project, result: StructureResult) -> Overlay:
    shares = {} if result.reason else {key: own.criticality for key, own in result.importance.items()}
    return Overlay("Share of downtime", shares, certainty=certainty_of(project, result))


def _single_overlay(project: Project, result: StructureResult) -> Overlay:
    points = dict.fromkeys(single_points(result), 1.0)
    title = "Single point of failure" if points or result.reason else "No single point of failure"
    return Overlay(title, points, scale="flag", texts=dict.fromkeys(points, "single point"))


def _own_overlay(project: Project, result: StructureResult) -> Overlay:
    own = {key: each.own_unavailability for key, each in result.importance.items()}
    certainty: Certainty = "exact" if all(map(is_exact, project.profiles.values())) else "approximate"
    return Overlay("Own downtime a year", own, display.downtime, "log", certainty)


STRUCTURE_OVERLAYS = (
    StructureOverlay("share", "Share of downtime", SHARE_HELP, share_overlay),
    StructureOverlay("single", "Single points of failure", SINGLE_HELP, _single_overlay),
    StructureOverlay("own", "Own downtime", OWN_HELP, _own_overlay),
)
