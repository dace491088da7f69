"""Where a stack stands some time after a known start, with the digits of the smallest probabilities kept."""

import math
from functools import lru_cache

import numpy as np

from ninefold.solvers.layers.stack import Floats, Stack

_JUMPS_IN_A_TICK = 0.25
_TAYLOR_TERMS = 18
_NEGLIGIBLE = 1e-150
"""Flushed to zero, as products of smaller numbers are denormal, and slow."""


def states_after(stack: Stack, hours: Floats, *, starts_up: bool) -> Floats:
    """The probability of each state (columns) at each time (rows), from all up or from all down.

    A time is a fraction of a tick plus whole ticks, which are taken by their binary digits. All terms are positive.
    """
    tick, jumps = _uniformized(stack)
    ticks, fractions = np.divmod(hours / tick, 1.0)
    start = np.zeros((len(hours), stack.states))
    start[:, -1 if starts_up else 0] = 1
    states = _advanced(start, jumps, fractions)
    for doubling in range(math.frexp(ticks.max(initial=0))[1]):
        ticks, digit = np.divmod(ticks, 2.0)
        odd = digit > 0
        states[odd] = _normalized(states[odd] @ _transitions(stack, doubling))
    return states


@lru_cache(maxsize=16)
def _uniformized(stack: Stack) -> tuple[float, Floats]:
    """The hours in a tick, and where a clock that is faster than every state sends each state."""
    rates = stack.rates()
    leaving = rates.sum(axis=1)
    clock = 2 * float(leaving.max())
    return _JUMPS_IN_A_TICK / clock, (rates + np.diag(clock - leaving)) / clock


@lru_cache(maxsize=256)
def _transitions(stack: Stack, doubling: int) -> Floats:
    """From each state to each other in 2^`doubling` ticks."""
    if doubling == 0:
        return _advanced(np.eye(stack.states), _uniformized(stack)[1], np.ones(stack.states))
    half = _transitions(stack, doubling - 1)
    return _normalized(half @ half)


def _advanced(states: Floats, jumps: Floats, fractions: Floats) -> Floats:
    total, term = states.copy(), states
    for count in range(1, _TAYLOR_TERMS):
        term = term @ jumps * (_JUMPS_IN_A_TICK * fractions[:, None] / count)
        term[term < _NEGLIGIBLE] = 0
        total += term
    return _normalized(total)


def _normalized(rows: Floats) -> Floats:
    rows /= rows.sum(axis=1, keepdims=True)
    rows[rows < _NEGLIGIBLE] = 0
    return rows
