"""The appendix of a report: what it covers, what is assumed, how the figures are computed and how sure they are."""

from collections.abc import Mapping, Sequence

from ninefold.solvers import display
from ninefold.solvers.assessment.result import Assessment
from ninefold.solvers.catalogue import Analysis
from ninefold.solvers.presentation import CERTAINTY_HELP, Column, Note, Row, Section, Table

_ASSUMPTIONS = (
    "A service is up while its source reaches enough working containers of each stage in turn and then its "
    "destination, and one working MANO, if it has any, reaches all of these.",
    "Any surviving path serves, at once. Link capacity and the time to reroute are not modelled.",
    "Only nodes that carry transit, as routers do, pass traffic on. An instance works only while its server and its "
    "datacenter do. An element without a profile never fails.",
    "Elements fail and are repaired independently, but for risk groups and the shared layers of a server. Software "
    "aging is taken as independent of the infrastructure.",
    "Figures are averages over the long run unless they name a time. A year has 8,760 hours.",
    "The bounds are those of the computation. The results are only as good as the failure figures among the inputs.",
)


def method_sections(
    assessments: Sequence[Assessment], statuses: Mapping[str, str], run: Sequence[Analysis], imprint: str
) -> list[Section]:
    """`statuses` says by title what became of each analysis."""
    coverage = Table("Analyses", [Column("Analysis"), Column("In this report")], [*map(Row, statuses.items())])
    methods = Table("Methods", [Column("Analysis"), Column("Method")], [Row([each.title, each.method]) for each in run])
    certainties = [Note(text) for text in CERTAINTY_HELP.values()]
    repeatable = "A random run gives its seed beside its result; one that a time limit ended can differ in length."
    return [
        Section("Assumptions", [Note(text) for text in _ASSUMPTIONS]),
        Section("Error bounds", [*([_bounds(assessments)] if assessments else []), *certainties]),
        *([Section("Methods", [methods])] if run else []),
        Section("Analyses", [coverage]),
        Section("Version and seeds", [Note(f"Made with {imprint}. {repeatable}")]),
    ]


def _bounds(assessments: Sequence[Assessment]) -> Table:
    numbers = (Column(title, style=_nine_digits) for title in ("Unavailability", "At least", "At most"))
    rows = [Row([each.service, each.unavailability, *each.bounds, each.certainty]) for each in assessments]
    return Table("Error bounds", [Column("Service"), *numbers, Column("Figure is")], rows)


def _nine_digits(value: float) -> str:
    return display.probability(value, 9)
