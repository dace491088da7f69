from .aging.analysis import AgingResult, analyse_aging
from .assessment.headline import assess
from .assessment.result import Assessment
from .cuts.analysis import find_cut_sets
from .cuts.result import CutSets
from .dynamics.analysis import analyse_dynamics
from .dynamics.result import DynamicsResult
from .performance.analysis import PerformanceResult, analyse_performance
from .simulation.analysis import simulate
from .simulation.result import Simulation
from .simulation.settings import Settings
from .structure.analysis import analyse_structure
from .structure.result import StructureResult

__all__ = [
    "AgingResult",
    "Assessment",
    "CutSets",
    "DynamicsResult",
    "PerformanceResult",
    "Settings",
    "Simulation",
    "StructureResult",
    "analyse_aging",
    "analyse_dynamics",
    "analyse_performance",
    "analyse_structure",
    "assess",
    "find_cut_sets",
    "simulate",
]
