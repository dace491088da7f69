"""Which junctions an origin reaches in given or random states of a network."""

from collections.abc import Collection

import numpy as np

from ninefold.solvers.structure.arrays import Flags, Floats, Integers
from ninefold.solvers.structure.network import Network

_SWITCHES_A_SAMPLE = 4_000_000


class Flood:
    """Spreads from the origin in many states at once: each is one bit of a large integer."""

    def __init__(self, network: Network, origin: int, passive: Collection[int]) -> None:
        self._network, self._origin = network, origin
        self._onward: list[list[tuple[int, int]]] = [[] for _ in network.junctions]
        for number, wire in enumerate(network.wires):
            for here, there in zip(wire.junctions, reversed(wire.junctions), strict=True):
                if here not in passive:
                    self._onward[here].append((number, there))

    def times_cut_off(self, down: Flags) -> Integers:
        """`down` goes by switch and state. Gives for each junction in how many states it is not reached."""
        states = down.shape[1]
        every = (1 << states) - 1
        failed = [int.from_bytes(row.tobytes(), "little") for row in np.packbits(down, axis=1, bitorder="little")]
        conducts = [every] * len(self._network.wires)
        for number, wire in enumerate(self._network.wires):
            for switch in wire.switches:
                conducts[number] &= ~failed[switch]
        reached = [0] * len(self._onward)
        reached[self._origin], waiting = every, {self._origin}
        while waiting:
            spreading, waiting = waiting, set()
            for here in spreading:
                for number, there in self._onward[here]:
                    if (more := reached[there] | reached[here] & conducts[number]) != reached[there]:
                        reached[there] = more
                        waiting.add(there)
        return np.array([states - bits.bit_count() for bits in reached])

    def sample(self, unavailabilities: Floats, seed: int) -> tuple[Integers, int]:
        """The same for random states, and their number."""
        states = max(64, _SWITCHES_A_SAMPLE // (100 + len(unavailabilities)))
        luck = np.random.default_rng(seed).random((len(unavailabilities), states))
        return self.times_cut_off(luck < unavailabilities[:, None]), states
