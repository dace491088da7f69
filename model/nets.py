"""The `net` profile: a stochastic reward net."""

from typing import Literal

from pydantic import Field

from ninefold.model.distributions import RandomTime
from ninefold.model.ranges import ProfileBase
from ninefold.model.values import Count, CountOrZero, FrozenMap, Map, Position, Text, Value


class Place(Value):
    tokens: CountOrZero = 0
    position: Position | None = None


class Case(Value):
    """One of the ways in which a transition can end."""

    probability: Text | float
    outputs: Map[Count] = Field(default_factory=FrozenMap)


class Transition(Value):
    """Timed if it has a `time`, else immediate. Arcs map a place to their multiplicity."""

    time: RandomTime | None = None
    speed: Text | float = 1
    """How many times faster than `time` it runs in a marking; an immediate transition's weight."""
    priority: CountOrZero = 0
    guard: Text | None = None
    inputs: Map[Count] = Field(default_factory=FrozenMap)
    inhibitors: Map[Count] = Field(default_factory=FrozenMap)
    outputs: Map[Count] = Field(default_factory=FrozenMap)
    cases: tuple[Case, ...] = ()
    position: Position | None = None


class Net(ProfileBase):
    kind: Literal["net"] = "net"
    places: Map[Place]
    transitions: Map[Transition]
    up: Text
