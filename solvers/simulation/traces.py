"""Simulates each unit on its own, at its own pace, and keeps its history."""

import numpy as np

from ninefold.solvers.simulation.engine import ring, set_clock, set_signal, start_unit, stop_clocks
from ninefold.solvers.simulation.lean import lean
from ninefold.solvers.simulation.tables import Floats, Traces, Units

ANY_MOMENT, SOUND_MOMENT, FORCED = range(3)
"""Ways to draw a segment: by its hours, by its hours if nothing is missing, and by its chance to be picked."""
SEVERITIES = 8


@lean
def event_rates(system: Units, events: int, rates: Floats) -> None:
    """A rough count of each unit's events per hour."""
    status = system.status[0]
    stop_clocks(system)
    for unit in range(len(system.units)):
        status.now, status.events = 0.0, 0
        start_unit(system, unit, np.True_)
        while status.events < events and system.due[system.earliest[1]] < np.inf:
            ring(system)
        rates[unit] = status.events / status.now if status.events == events else 0.0
        _stop_unit(system, unit)


@lean
def _stop_unit(system: Units, unit: int) -> None:
    for clock in range(system.units[unit].first_clock, system.units[unit].end_clock):
        set_clock(system.due, system.earliest, clock, np.inf)


@lean
def record(system: Units, traces: Traces, scratch: Floats) -> bool:
    """False if `traces` has too little room."""
    status, due, earliest = system.status[0], system.due, system.earliest
    stop_clocks(system)
    segments = values = 0
    for index in range(len(system.units)):
        unit = system.units[index]
        status.now = 0.0
        start_unit(system, index, np.True_)
        opened = origin = unit.warm_up * (1 + np.random.random())
        while due[earliest[1]] < origin:
            ring(system)
        unit.first_segment, end = segments, origin + unit.horizon
        while opened < end:
            if segments == len(traces.segments) or values + unit.end_signal - unit.first_signal > len(traces.values):
                return False
            segment = traces.segments[segments]
            segment.values, segment.missing = values, 0
            for signal in system.signals[unit.first_signal : unit.end_signal]:
                traces.values[values] = signal.value
                segment.missing += signal.full - signal.value
                values += 1
            before, closed = status.fingerprint, opened
            while closed < end and (status.fingerprint == before or due[earliest[1]] == closed):
                closed = min(due[earliest[1]], end)
                if closed < end:
                    ring(system)
            segment.hours, opened = closed - opened, closed
            segments += 1
        unit.end_segment = segments
        _stop_unit(system, index)
        _add_up(system, traces, index, scratch)
    return True


@lean
def _add_up(system: Units, traces: Traces, index: int, scratch: Floats) -> None:
    """Severe and short segments are picked more often than their hours warrant, as either kind can rule the result."""
    unit = system.units[index]
    hours, counts = scratch[0], scratch[1]
    scratch[:] = 0.0
    full = 0
    for signal in system.signals[unit.first_signal : unit.end_signal]:
        full += signal.full
    degraded, kinds = 0.0, 0
    for segment in traces.segments[unit.first_segment : unit.end_segment]:
        if segment.missing and segment.hours > 0:
            severity = _severity(segment.missing, full)
            kinds += counts[severity] == 0
            hours[severity] += segment.hours
            counts[severity] += 1
            degraded += segment.hours
    total = sound = chance = 0.0
    for position in range(unit.first_segment, unit.end_segment):
        segment = traces.segments[position]
        total += segment.hours
        if not segment.missing:
            sound += segment.hours
        elif segment.hours > 0:
            severity = _severity(segment.missing, full)
            share = (1 / kinds + hours[severity] / degraded) / 2
            chance += share * (segment.hours / hours[severity] + 1 / counts[severity]) / 2
        traces.sums[position, ANY_MOMENT], traces.sums[position, SOUND_MOMENT] = total, sound
        traces.sums[position, FORCED] = chance
    unit.degraded = degraded / (degraded + sound)


@lean
def _severity(missing: int, full: int) -> int:
    return (missing - 1) * SEVERITIES // full


@lean
def draw_segment(sums: Floats, first: int, end: int, way: int) -> int:
    last = end - 1
    point = np.random.random() * sums[last, way]
    while first < last:
        middle = (first + last) // 2
        if sums[middle, way] > point:
            last = middle
        else:
            first = middle + 1
    return first


@lean
def show(system: Units, traces: Traces, index: int, segment: int) -> None:
    """Sets a unit's signals to those of one of its segments."""
    unit = system.units[index]
    offset = traces.segments[segment].values - unit.first_signal
    for signal in range(unit.first_signal, unit.end_signal):
        set_signal(system.units, system.signals, system.status, signal, traces.values[offset + signal])
