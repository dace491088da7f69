"""Joins two parts: from their states and probabilities to those of their union."""

from dataclasses import dataclass

import numpy as np

from ninefold.solvers.structure.arrays import Floats, Indices, Integers
from ninefold.solvers.structure.effort import MEMORY_BUDGET, Effort, Exhausted
from ninefold.solvers.structure.merging import COUNT, States, merge, rehash
from ninefold.solvers.structure.pairing import Pairs, arrange, carry, choose
from ninefold.solvers.structure.plan import Join, Plan

FREE_PAIRS = 512
"""So many cost less than the call, so they are never left out."""
FORWARD = np.empty(0)
_FIRST_ROOM = 1 << 14
_BYTES_A_PLACE = 48
"""For a state in the hash table, while that grows."""


@dataclass(frozen=True, eq=False, slots=True)
class Joined:
    """A part's states, and how they came from those of its halves."""

    states: States
    probabilities: Floats
    pairs: Pairs | None = None
    targets: Indices | None = None
    """The state that each pair makes."""
    lost: float = 0.0
    is_capped: bool = False

    @property
    def bytes(self) -> int:
        made_from = (
            0 if self.pairs is None or self.targets is None else 4 * (len(self.targets) + 2 * len(self.pairs[0]))
        )
        return 20 * len(self.probabilities) + self.states.blocks.nbytes + made_from


def join(
    plan: Plan, step: Join, halves: tuple[Joined, Joined], chances: Floats, share: float, effort: Effort
) -> Joined:
    """`share` is this join's part of the allowance."""
    first, second = halves
    probabilities = np.concatenate((first.probabilities, second.probabilities))
    down = np.concatenate((first.states.down, second.states.down))
    order, bounds, keys, ranks = arrange(
        probabilities.view(np.int64), down, len(first.probabilities), step.shared, plan.switch_bits
    )
    pairs = Pairs(order, bounds, keys, np.empty(len(order), np.int32))
    limits = (share * effort.allowance, FREE_PAIRS, effort.cap)
    total, lost, is_capped = choose(pairs, ranks, probabilities, step.shared, plan.switch_bits, chances, limits)
    masks = (~plan.site_bits, step.keep, step.keep_switches, step.cleared, plan.network.lone_sites)
    targets = np.empty(total, np.int32)
    states = _merged(first.states, second.states, pairs, masks, targets, effort)
    joined = np.zeros(len(states.down))
    carry(pairs, targets, probabilities, step.shared, plan.switch_bits, chances, joined, FORWARD)
    return Joined(states, joined, pairs, targets, lost, is_capped)


def _merged(
    first: States, second: States, pairs: Pairs, masks: tuple[int, int, int, int, int], targets: Indices, effort: Effort
) -> States:
    room = min(_FIRST_ROOM, 1 << len(targets).bit_length())
    states = States(np.empty(room, np.int64), np.zeros(room + 1, np.int32), np.empty(4 * room, np.int64))
    table, cursor = np.zeros(2 * room, np.int64), np.zeros(4, np.int64)
    while wanted := merge(first, second, pairs, masks, states, table, targets, cursor):
        effort.check()
        if wanted > 0:
            states, table = _grown(states, table, int(cursor[COUNT]), wanted)
    count = cursor[COUNT]
    starts = states.starts[: count + 1].copy()
    return States(states.down[:count].copy(), starts, states.blocks[: starts[count]].copy())


def _grown(states: States, table: Integers, count: int, blocks_wanted: int) -> tuple[States, Integers]:
    room = len(states.down) * (2 if count == len(states.down) else 1)
    used = states.starts[count]
    if _BYTES_A_PLACE * room + 24 * blocks_wanted > MEMORY_BUDGET:
        raise Exhausted
    larger = States(np.empty(room, np.int64), np.empty(room + 1, np.int32), np.empty(3 * blocks_wanted, np.int64))
    larger.down[:count], larger.starts[: count + 1] = states.down[:count], states.starts[: count + 1]
    larger.blocks[:used] = states.blocks[:used]
    if 2 * room > len(table):
        old, table = table, np.zeros(2 * room, np.int64)
        rehash(old, table)
    return larger, table
