import math

import numpy as np
import pytest
from scipy.linalg import expm

from ninefold.model.errors import AnalysisError
from ninefold.solvers.aging.analysis import aging_unavailability
from ninefold.solvers.aging.chain import epochs_of
from ninefold.solvers.aging.transient import curve, transient
from tests.solvers.aging.reference import SERVICE, aging, project_of, simulate
from tests.support.cases import case


def at(project, hours):
    return transient(epochs_of(project, SERVICE), hours).unavailability


def assert_matches_simulation(project, epochs, hours, runs=100_000):
    simulated = simulate(epochs, hours, runs)
    assert np.all(np.abs(at(project, hours) - simulated) <= 4 * np.sqrt(simulated / runs) + 1e-9)


def start_of(project):
    agings = {name: function.aging for name, function in project.functions.items()}
    return 0, agings, set(project.services[SERVICE].functions), project.services[SERVICE].recovery


def test_stiff_exponential_times_match_the_markov_chain():
    project = project_of(
        [aging(trigger="0 s", failover="10 s"), aging(trigger="never", time_to_age="50 h")], restart="15 s"
    )
    healthy, failover, aged, failed, restart = range(5)
    rates = np.zeros((5, 5))
    rates[healthy, [failover, aged]] = 1 / 10, 1 / 50
    rates[failover, [healthy, failed, restart]] = 360, 1 / 2, 1 / 50
    rates[aged, [failed, restart]] = 1 / 6, 1 / 10
    rates[[failed, restart], healthy] = 1 / 0.8, 240
    hours = [0, 1e-4, 0.01, 0.3, 2, 30, 1e4]
    expected = [expm((rates - np.diag(rates.sum(axis=1))) * time)[healthy, failed:].sum() for time in hours]
    assert at(project, hours) == pytest.approx(expected, rel=2e-5, abs=0)


def test_the_kink_at_a_trigger_is_sharp():
    fixed = [{"distribution": "deterministic", "mean": mean} for mean in ("9 h", "6 min", "12 min", "30 min")]
    times = aging(time_to_failure=fixed[0], time_to_failure_in_failover=fixed[1], failover=fixed[2])
    expected = [0, 0, -math.expm1(-0.001), -math.expm1(-0.05), math.exp(-0.04) - math.exp(-0.09)]
    found = at(project_of([times], repair=fixed[3]), [0.5, 1.099, 1.11, 1.6, 2.0])
    assert found == pytest.approx(expected, rel=1e-4, abs=1e-12)


def test_weibull_and_lognormal_times_match_a_simulation():
    shaped = aging(
        time_to_age="2 h",
        time_to_failure={"distribution": "weibull", "mean": "1.5 h", "shape": 2.5},
        time_to_failure_in_failover={"distribution": "weibull", "mean": "1 h", "shape": 0.6},
        failover={"distribution": "lognormal", "mean": "20 min", "cv": 0.5},
    )
    project = project_of(
        [shaped, shaped | {"trigger": "30 min", "time_to_age": "5 h"}],
        repair={"distribution": "lognormal", "mean": "1 h", "cv": 2},
    )
    assert_matches_simulation(project, [start_of(project)], [0.4, 1, 1.2, 2, 5])


def test_changes_hold_for_clocks_started_after_them():
    changes = [
        {"at": "3 h", "functions": ["F1", "spare"], "recovery": {"restart": "1 h"}},
        {"at": "1.3 h", "aging": {"F0": {"time_to_age": "30 min", "trigger": "never"}}, "recovery": {"repair": "3 h"}},
    ]
    quick = aging(time_to_age="2 h", time_to_failure="1 h")
    project = project_of([quick, quick], changes=changes, spare=aging(time_to_age="20 min"))
    _, agings, active, recovery = start = start_of(project)
    later = agings | {"F0": agings["F0"].changed(time_to_age="30 min", trigger="never")}
    epochs = [
        start,
        (1.3, later, active, recovery.changed(repair="3 h")),
        (3, later, {"F1", "spare"}, recovery.changed(repair="3 h", restart="1 h")),
    ]
    assert_matches_simulation(project, epochs, [1, 1.3, 1.6, 2.5, 3.2, 4, 7])


def test_a_change_of_nothing_changes_nothing():
    plain, changed = (project_of([aging()] * 2, changes=changes) for changes in ([], [{"at": "1.7 h"}, {"at": "2 h"}]))
    assert at(changed, [1, 1.8, 6]) == pytest.approx(at(plain, [1, 1.8, 6]), rel=2e-5)


@pytest.mark.parametrize("hours", [1e3, 1e6, 1e15])
def test_it_settles_at_the_long_run_of_the_last_change(hours):
    changed = project_of([aging()] * 2, changes=[{"at": "5 h", "recovery": {"repair": "9 h"}}])
    settled = aging_unavailability(project_of([aging()] * 2, repair="9 h"), SERVICE)
    assert at(changed, [hours]) == pytest.approx([settled], rel=1e-6)


def test_the_curve_has_a_point_on_the_trigger_and_reaches_the_long_run():
    found = curve(epochs_of(case("aging-slow"), SERVICE))
    assert 1.0 in found.points.hours
    assert found.points.unavailability[-1] == pytest.approx(found.settled[-1].unavailability, rel=0.01)


def test_a_change_that_leaves_no_function_is_named():
    with pytest.raises(AnalysisError, match="the change at 2 h leaves no function"):
        epochs_of(project_of([aging()], changes=[{"at": "2 h", "functions": []}]), SERVICE)
