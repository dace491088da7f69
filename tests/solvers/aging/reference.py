"""The aging process computed in other ways: by adaptive quadrature over scipy's distributions, and by simulation."""

import math

import numpy as np
from scipy import integrate, special, stats

from ninefold.model.project import Project

SERVICE = "chain"


def project_of(agings, repair="48 min", restart="5 min", changes=(), spare=None):
    functions = {f"F{n}": {"aging": aging} for n, aging in enumerate(agings)}
    service = {
        "chain": [{"function": name} for name in functions],
        "recovery": {"repair": repair, "restart": restart},
        "aging_changes": changes,
    }
    return Project.from_data(
        {"functions": functions | ({"spare": {"aging": spare}} if spare else {}), "services": {SERVICE: service}}
    )


def aging(**times):
    usual = {
        "time_to_age": "10 h",
        "time_to_failure": "6 h",
        "time_to_failure_in_failover": "2 h",
        "trigger": "1 h",
        "failover": "10 min",
    }
    return usual | times


def law(time):
    kind = getattr(time, "distribution", None)
    if kind is None:
        return stats.expon(scale=time.hours)
    mean = time.mean.hours
    if kind == "weibull":
        return stats.weibull_min(time.shape, scale=mean / special.gamma(1 + 1 / time.shape))
    if kind == "lognormal":
        variance = math.log(1 + time.cv**2)
        return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))
    shape = time.stages if kind == "erlang" else time.cv**-2
    return stats.gamma(shape, scale=mean / shape)


def long_run(project):
    """Unavailability and MTTF from the embedded chain of all 2n + 3 states."""
    agings, recovery = [each.aging for each in project.functions.values()], project.services[SERVICE].recovery
    count, rates = len(agings), np.array([1 / each.time_to_age.hours for each in agings])
    jumps, stays = np.zeros((2 * count + 3,) * 2), np.zeros(2 * count + 3)
    jumps[0, 1 : count + 1], jumps[-2:, 0] = rates / rates.sum(), 1
    stays[[0, -2, -1]] = 1 / rates.sum(), law(recovery.repair).mean(), law(recovery.restart).mean()
    for n, each in enumerate(agings):
        others = rates.sum() - rates[n]
        trigger = math.inf if each.trigger == "never" else each.trigger.hours
        for state, onward, clocks, end in (
            (1 + n, 1 + count + n, [law(each.time_to_failure)], trigger),
            (1 + count + n, 0, [law(each.time_to_failure_in_failover), law(each.failover)], math.inf),
        ):
            stays[state] = _integral([clock.sf for clock in clocks], others, end)
            jumps[state, -2] = _integral([clocks[0].pdf, *(clock.sf for clock in clocks[1:])], others, end)
            jumps[state, -1] = others * stays[state]
            jumps[state, onward] = 1 - jumps[state].sum()
    visits = np.linalg.solve(np.eye(len(jumps) - 1) - jumps[1:, 1:].T, jumps[0, 1:])
    hours = np.append(1, visits) * stays
    return hours[-2:].sum() / hours.sum(), np.linalg.solve(np.eye(len(jumps) - 2) - jumps[:-2, :-2], stays[:-2])[0]


def _integral(factors, rate, end):
    def integrand(hours):
        return math.prod(factor(hours) for factor in factors) * np.exp(-rate * hours)

    edges = np.minimum([0, 0.01, 0.1, 0.3, 1, 3, 10, 100, math.inf], end)
    return integrate.tanhsinh(integrand, edges[:-1], edges[1:], rtol=1e-12, atol=1e-16).integral.sum()


def simulate(epochs, hours, runs=200_000):
    """The share of runs down at each of `hours`. An epoch is (from hours, agings, active names, recovery)."""
    random = np.random.default_rng(7)
    names = list(epochs[0][1])
    now, state, function = np.zeros(runs), np.full(runs, "healthy", "U8"), np.zeros(runs, int)
    down = np.zeros(len(hours))

    def draw(time, size):
        if time == "never":
            return np.full(size, np.inf)
        return (
            np.full(size, time.mean.hours)
            if getattr(time, "distribution", "") == "deterministic"
            else law(time).rvs(size, random)
        )

    while (live := now <= max(hours)).any():
        epoch = np.searchsorted([start for start, *_ in epochs], now, side="right") - 1
        keys = np.where(live, (epoch * len(names) + function) * 8 + np.unique(state, return_inverse=True)[1], -1)
        for rows in [np.flatnonzero(keys == key) for key in np.unique(keys[live])]:
            (_, agings, active, recovery), here, own, size = (
                epochs[epoch[rows[0]]],
                state[rows[0]],
                function[rows[0]],
                len(rows),
            )
            times = agings[names[own]]
            ages = np.array([draw(agings[name].time_to_age if name in active else "never", size) for name in names])
            other = np.delete(ages, own, axis=0).min(axis=0, initial=np.inf)
            if here == "healthy":
                clocks, function[rows] = {"aged": ages.min(axis=0)}, ages.argmin(axis=0)
            elif here == "aged":
                trigger = np.full(size, np.inf if times.trigger == "never" else times.trigger.hours)
                clocks = {"failed": draw(times.time_to_failure, size), "restart": other, "failover": trigger}
            elif here == "failover":
                clocks = {
                    "failed": draw(times.time_to_failure_in_failover, size),
                    "restart": other,
                    "healthy": draw(times.failover, size),
                }
            else:
                clocks = {"healthy": draw(recovery.repair if here == "failed" else recovery.restart, size)}
            ends = now[rows] + np.array(list(clocks.values()))
            if here in ("failed", "restart"):
                down += [np.sum((now[rows] <= t) & (t < ends[0])) for t in hours]
            now[rows], state[rows] = ends.min(axis=0), np.array(list(clocks))[ends.argmin(axis=0)]
    return down / runs
