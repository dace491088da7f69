"""Turns profiles into the tables of units."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from ninefold.model.distributions import RandomTime, mean_hours
from ninefold.model.errors import AnalysisError
from ninefold.model.nets import Net
from ninefold.model.profiles import Fixed, Layers, Modes, PerLength, Repairable
from ninefold.model.project import Project
from ninefold.model.quantities import Duration
from ninefold.solvers.elements.steady import are_exponential
from ninefold.solvers.progress import Progress
from ninefold.solvers.simulation import tables
from ninefold.solvers.simulation.draws import exponential_row, law_rows
from ninefold.solvers.simulation.machines import Branches, Machine, Move, modes_machine
from ninefold.solvers.simulation.markings import net_machine
from ninefold.solvers.simulation.tables import NONE, Units, records

MAX_CLOCKS = 500_000
_STAND_IN_REPAIR = Duration("1 h")
"""For a `fixed` profile without a repair time. The long-run unavailability is the same with any."""
_STANDARD_EXPONENTIAL = 0
_Row = dict[str, float]


@dataclass(frozen=True)
class Habits:
    """What sizing a run needs to know of a unit."""

    name: str
    memory_hours: float
    """0 if it can be started exactly as in the long run, and so needs no warm-up."""
    repair_hours: float
    """The longest mean time that it takes to come back."""
    slowest_hours: float
    """The longest mean time that a history should be long enough to show."""
    needs_warm_up: bool = False
    """Whether too short a warm-up would show in the result."""


class UnitBuilder:
    def __init__(self, project: Project, progress: Progress) -> None:
        self._project, self._progress = project, progress
        self.signal_of: dict[str, int] = {}
        self.habits: list[Habits] = []
        self.untimed: list[str] = []
        """The `fixed` profiles in use that have no repair time."""
        self.signals: list[_Row] = []
        self._units: list[_Row] = []
        self._clocks: list[_Row] = []
        self._laws: list[_Row] = [exponential_row(1.0)]
        self._states: list[_Row] = []
        self._moves: list[_Row] = []
        self._branches: list[_Row] = []
        self._law_index: dict[tuple[int, float], int] = {}
        self._machines: dict[Hashable, tuple[Habits, bool, int, int]] = {}

    def add_element(self, key: str, guests: Sequence[str] = ()) -> None:
        """`guests` are the layered instances on a layered server."""
        profile, name = self._project.profile_of(key), self._project.element(key).profile or ""
        if isinstance(profile, Layers):
            self._add_stack(key, profile, guests)
        elif isinstance(profile, Modes | Net):
            if name not in self._machines:
                self._add_states(name, self._machine_of(name, profile))
            self.signal_of[key] = self._add_machine(key, name)
        elif isinstance(profile, Fixed):
            self._add_fixed(key, name, profile)
        elif profile is not None:
            self._add_repairable(key, profile)

    def add_aging(self, machine: Machine) -> int:
        """Gives its signal."""
        self._add_states(None, machine)
        return self._add_machine("software aging", None)

    def build(self) -> Units:
        slots = 2 ** max(1, math.ceil(math.log2(len(self._clocks) + 1)))
        signals = records(tables.SIGNAL, self.signals)
        signals["key"] = np.random.default_rng(0).integers(-(2**63), 2**63, len(signals))
        earliest = np.concatenate([np.zeros(slots, np.int64), np.arange(slots)])
        return Units(
            records(tables.UNIT, self._units),
            signals,
            records(tables.CLOCK, self._clocks),
            records(tables.LAW, self._laws),
            records(tables.STATE, self._states),
            records(tables.MOVE, self._moves),
            records(tables.BRANCH, self._branches),
            np.full(slots, np.inf),
            earliest,
            records(tables.STATUS, [{}]),
        )

    def _open(self, habits: Habits, initial: int = NONE, forgets: bool = False) -> None:
        self.habits.append(habits)
        first = {"first_clock": len(self._clocks), "first_signal": len(self.signals)}
        self._units.append({**first, "initial": initial, "forgets": forgets})

    def _close(self) -> None:
        self._units[-1].update(end_clock=len(self._clocks), end_signal=len(self.signals))
        if len(self._clocks) > MAX_CLOCKS:
            raise AnalysisError(f"more than {MAX_CLOCKS:,} things can fail, which is the limit for simulation")

    def _signal(self, full: int = 1) -> int:
        self.signals.append({"unit": len(self._units) - 1, "value": full, "full": full})
        return len(self.signals) - 1

    def _law(self, time: RandomTime, stretch: float = 1.0) -> int:
        if (id(time), stretch) not in self._law_index:
            self._law_index[id(time), stretch] = len(self._laws)
            self._laws += law_rows(time, stretch)
        return self._law_index[id(time), stretch]

    def _layer(self, failure: int, repair: int, parent: int = NONE, signal: int = NONE) -> int:
        index, unit = len(self._clocks), len(self._units) - 1
        row = {"unit": unit, "failure": failure, "repair": repair, "parent": parent, "signal": signal}
        self._clocks.append({**row, "end": index + 1})
        while parent != NONE:
            self._clocks[parent]["end"] = index + 1
            parent = int(self._clocks[parent]["parent"])
        return index

    def _add_alternating(self, key: str, failure: int, repair: int) -> None:
        self._open(Habits(key, 0.0, self._laws[repair]["mean"], self._laws[failure]["mean"]))
        self.signal_of[key] = self._signal()
        self._layer(failure, repair, signal=self.signal_of[key])
        self._close()

    def _add_repairable(self, key: str, profile: Repairable | PerLength) -> None:
        stretch = 1.0
        if isinstance(profile, PerLength):
            if not (length := self._project.length_km(key)):
                return
            stretch = profile.length.km / length
        self._add_alternating(key, self._law(profile.time_to_failure, stretch), self._law(profile.time_to_repair))

    def _add_fixed(self, key: str, name: str, profile: Fixed) -> None:
        """One that is always down is left to the layout."""
        down, repair = profile.unavailability, profile.time_to_repair or _STAND_IN_REPAIR
        if not 0 < down < 1:
            return
        if profile.time_to_repair is None and name not in self.untimed:
            self.untimed.append(name)
        self._laws.append(exponential_row(mean_hours(repair) * (1 - down) / down))
        self._add_alternating(key, len(self._laws) - 1, self._law(repair))

    def _add_stack(self, key: str, profile: Layers, guests: Sequence[str]) -> None:
        stacks = {key: profile} | {g: each for g in guests if isinstance(each := self._project.profile_of(g), Layers)}
        layers = [layer for stack in stacks.values() for layer in stack.layers]
        times = [time for layer in layers for time in (layer.time_to_failure, layer.time_to_repair)]
        repair = sum(mean_hours(layer.time_to_repair) for layer in layers)
        has_ages, slowest = not are_exponential(times), max(map(mean_hours, times))
        self._open(Habits(key, slowest if has_ages else repair, repair, slowest, has_ages))
        top = self._add_layers(key, profile, NONE)
        for guest in guests:
            self._add_layers(guest, stacks[guest], top)
        self._close()

    def _add_layers(self, key: str, profile: Layers, parent: int) -> int:
        """Gives the clock of the top layer."""
        containers = self._project.instances[key].containers if key in self._project.instances else 1
        signal = self.signal_of[key] = self._signal(containers)
        *lower, top = [(self._law(each.time_to_failure), self._law(each.time_to_repair)) for each in profile.layers]
        for laws in lower:
            parent = self._layer(*laws, parent)
        for _ in range(containers):
            self._layer(*top, parent, signal)
        return len(self._clocks) - 1

    def _machine_of(self, name: str, profile: Modes | Net) -> Machine:
        try:
            return modes_machine(profile) if isinstance(profile, Modes) else net_machine(profile, self._progress)
        except AnalysisError as error:
            raise AnalysisError(error.cause, f'profile "{name}"', self._project.users_of(name)) from None

    def _add_machine(self, name: str, key: Hashable) -> int:
        habits, forgets, initial, clocks = self._machines[key]
        self._open(replace(habits, name=name), initial, forgets)
        signal = self._signal()
        self._clocks += [{"unit": len(self._units) - 1, "move": NONE} for _ in range(clocks)]
        self._close()
        return signal

    def _add_states(self, key: Hashable, machine: Machine) -> None:
        """Elements of one profile share these. Clock 0 stands for all the exponential moves of a state together."""
        initial = len(self._states)
        index = {name: initial + offset for offset, name in enumerate(machine.states)}
        clocks: dict[Hashable, int] = {}
        most = 0
        for state in machine.states.values():
            first_move = len(self._moves)
            # Of clocks that ring together the first listed wins, so they are numbered anew where that is possible.
            clocks = {} if machine.forgets else clocks
            rates = [(m.speed / mean_hours(m.time), m.branches) for m in state.moves if are_exponential([m.time])]
            if total := sum(rate for rate, _ in rates):
                merged = [(rate / total * chance, to) for rate, branches in rates for chance, to in branches]
                self._moves.append({"law": _STANDARD_EXPONENTIAL, "speed": total, **self._fork(merged, index)})
            for move in (move for move in state.moves if not are_exponential([move.time])):
                row = {"clock": clocks.setdefault(move.clock, len(clocks) + 1), "law": self._law(move.time)}
                self._moves.append({**row, "speed": move.speed, **self._fork(move.branches, index)})
            most = max(most, len(clocks))
            span = {"first_move": first_move, "end_move": len(self._moves), **self._fork(state.branches, index)}
            later = {"until": state.until, "later": index.get(state.later, NONE)}
            self._states.append({**span, **later, "is_up": state.is_up})
        self._machines[key] = (_habits_of(machine), machine.forgets, initial, most + 1)

    def _fork(self, branches: Branches, index: dict[Hashable, int]) -> _Row:
        first, ordered = len(self._branches), sorted(branches, key=lambda branch: -branch[0])
        chances = accumulate(chance for chance, _ in ordered)
        self._branches += [{"state": index[to], "chance": upto} for (_, to), upto in zip(ordered, chances, strict=True)]
        return {"first_branch": first, "end_branch": len(self._branches)}


def _habits_of(machine: Machine) -> Habits:
    def waits(moves: Sequence[Move]) -> list[float]:
        return [mean_hours(move.time) / move.speed for move in moves] or [machine.memory_hours]

    states = list(machine.states.values())
    repair = max((min(waits(state.moves)) for state in states if not state.is_up), default=0.0)
    return Habits("", machine.memory_hours, repair, max(waits(states[0].moves)), needs_warm_up=True)
