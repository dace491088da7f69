"""Random times inside compiled loops."""

import math

import numpy as np

from ninefold.model.distributions import RandomTime, mean_hours
from ninefold.solvers.elements.steady import are_exponential
from ninefold.solvers.elements.times import law_of
from ninefold.solvers.simulation.lean import lean
from ninefold.solvers.simulation.tables import CONSTANT, EXPONENTIAL, GAMMA, LOGNORMAL, PHASES, WEIBULL, Records

_FAMILIES = {"constant": CONSTANT, "weibull": WEIBULL, "gamma": GAMMA, "lognormal": LOGNORMAL, "phases": PHASES}


def exponential_row(mean: float) -> dict[str, float]:
    return {"family": EXPONENTIAL, "scale": mean, "mean": mean}


def law_rows(time: RandomTime, stretch: float = 1.0) -> list[dict[str, float]]:
    """The rows of the table of laws for a time that is `stretch` times as long."""
    law, mean = law_of(time), mean_hours(time) * stretch
    if are_exponential([time]):
        return [exponential_row(mean)]
    phases = [exponential_row(phase * stretch) for phase in law.means]
    row = {"family": _FAMILIES[law.family], "scale": law.scale * stretch, "shape": law.shape, "mean": mean}
    return [{**row, "phases": len(phases)}, *phases]


def seed_for(*path: int) -> int:
    """Each path gives a stream of its own, whoever works on it."""
    return int(np.random.SeedSequence(path).generate_state(1)[0])


@lean
def reseed(seed: int) -> None:
    """Compiled loops have a generator for each thread, which is not NumPy's own."""
    np.random.seed(seed)


@lean
def spare_seed() -> int:
    return int(np.random.random() * 2**32)


@lean
def draw(laws: Records, index: int) -> float:
    law = laws[index]
    hours: float = law.scale
    if law.family == EXPONENTIAL:
        hours *= np.random.standard_exponential()
    elif law.family == WEIBULL:
        hours *= np.random.weibull(law.shape)
    elif law.family == GAMMA:
        hours *= np.random.standard_gamma(law.shape)
    elif law.family == LOGNORMAL:
        hours *= math.exp(law.shape * np.random.standard_normal())
    elif law.family == PHASES:
        hours = 0.0
        for phase in range(index + 1, index + 1 + law.phases):
            hours += laws[phase].scale * np.random.standard_exponential()
    return hours


@lean
def draw_rest(laws: Records, index: int) -> float:
    """What is left of the time that covers a random moment: a uniform share of a draw in which long ones weigh more."""
    law = laws[index]
    if law.family == EXPONENTIAL:
        return draw(laws, index)
    hours: float = law.scale
    if law.family == WEIBULL:
        hours *= np.random.standard_gamma(1 + 1 / law.shape) ** (1 / law.shape)
    elif law.family == GAMMA:
        hours *= np.random.standard_gamma(law.shape + 1)
    elif law.family == LOGNORMAL:
        hours *= math.exp(law.shape * (law.shape + np.random.standard_normal()))
    elif law.family == PHASES:
        phase, point = index + 1, law.mean * np.random.random()
        while phase < index + law.phases and point > laws[phase].mean:
            point -= laws[phase].mean
            phase += 1
        hours = draw(laws, index) + draw(laws, phase)
    return hours * np.random.random()
