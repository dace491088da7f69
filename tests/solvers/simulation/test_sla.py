"""The downtime of a period, against the closed form for one element with exponential times."""

import numpy as np
import pytest
from scipy import optimize, stats

from ninefold.model.errors import AnalysisError
from ninefold.model.project import Project
from tests.solvers.simulation.models import agrees, parallel, repairable, run, shaped
from tests.support.cases import case


def exceeded(hours, period=720, failure=2000, repair=4):
    """Takács: more downtime than `hours` takes more failures in the rest of the period than repairs in `hours`."""
    failures = np.arange(1, 60)
    return stats.poisson.pmf(failures, (period - hours) / failure) @ stats.poisson.cdf(failures - 1, hours / repair)


def sla_of(project, **options):
    return run(project, topics=("sla",), **options)


def test_breach_probability_and_promise_of_a_leased_line():
    sla = sla_of(case("leased-line"), precision=0.01, risk=0.01).sla
    assert sla.breach_probability.precision <= 0.01
    assert agrees(sla.breach_probability, exceeded(0.72))
    assert agrees(sla.promise(), optimize.brentq(lambda hours: exceeded(hours) - 0.01, 0, 100) / 720)
    rate, steady = 1 / 2000 + 1 / 4, 4 / 2004
    assert agrees(sla.mean_downtime_hours, steady * (720 - 1 / rate))


def test_its_interval_covers_19_times_in_20():
    project = case("leased-line")
    covered = sum(
        sla_of(project, seed=seed, risk=0.5).sla.breach_probability.meets(exceeded(0.72)) for seed in range(200)
    )
    assert 181 <= covered <= 198


def test_a_tiny_risk_ends_with_an_upper_bound():
    result = sla_of(parallel(repairable("2000 h", "4 h"), availability=0.5, period="30 d"))
    breach = result.sla.breach_probability
    assert result.ending == "precision" and breach.is_bound and 0 < breach.value <= 5e-5


def test_a_period_starts_with_everything_new_and_exactly_the_allowance_is_no_breach():
    clockwork = repairable(shaped("deterministic", 90), shaped("deterministic", 1))
    sla = sla_of(parallel(clockwork, availability=0.99, period="100 h")).sla
    assert sla.mean_downtime_hours.value == pytest.approx(1) and sla.breach_probability.is_bound
    assert sla_of(parallel(clockwork, availability=0.991, period="100 h")).sla.breach_probability.value == 1


def test_changes_of_the_aging_times_hold_from_their_hour():
    def fixed(hours):
        return shaped("deterministic", hours)

    aging = {"time_to_age": fixed(8), "time_to_failure": fixed(1), "trigger": "never"}
    aging |= {"time_to_failure_in_failover": "1 h", "failover": "1 h"}
    service = {"chain": [{"function": "F"}], "recovery": {"repair": fixed(1), "restart": "1 h"}}
    service |= {"aging_changes": [{"at": "50 h", "aging": {"F": {"time_to_age": fixed(1000)}}}]}
    project = Project.from_data(
        {"functions": {"F": {"aging": aging}}, "instances": {"I": {"function": "F"}}, "services": {"s": service}}
    )
    result = run(
        project.changed(services={"s": {**service, "targets": {"period": "200 h"}}}), topics=("outages", "sla")
    )
    assert result.sla.mean_downtime_hours.value == pytest.approx(5)
    assert result.outages.unavailability.value == pytest.approx(0.1, rel=0.01)


@pytest.mark.parametrize(
    ("profile", "words"),
    [({"kind": "fixed", "unavailability": 0.01}, 'time to repair.*"p"'), (repairable("1 s", "1 ms"), "shorter period")],
)
def test_what_keeps_it_from_being_simulated_is_named(profile, words):
    with pytest.raises(AnalysisError, match=words):
        sla_of(parallel(profile, availability=0.9))
