"""What a benchmark module needs. Each `goals_*.py` has a generator `measure()` that yields a `Row` for each goal."""

import importlib
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    goal: str
    measured: str
    met: bool


def seconds(work, repeat=3, before=None):
    """The median time of `work()`. `before()` runs untimed ahead of each, to empty caches."""
    times = []
    for _ in range(repeat):
        if before:
            before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return sorted(times)[len(times) // 2]


def within(work, limit, measured, remark=""):
    return Row(work, f"{limit:g} s", f"{measured:.3g} s{f' ({remark})' if remark else ''}", measured <= limit)


def print_rows(topic):
    for row in importlib.import_module(f"tests.benchmarks.goals_{topic}").measure():
        print(f"| {topic} | {row.work} | {row.goal} | {row.measured} | {'met' if row.met else 'MISSED'} |", flush=True)
