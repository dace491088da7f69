import math
import random
from dataclasses import astuple

import pytest

from ninefold.solvers.structure.analysis import analyse_structure
from tests.support import brute_force
from tests.support.random_projects import SERVICE, random_project


def numbers(measures):
    return [math.inf if value is None else value for value in astuple(measures)]


def assert_matches_brute_force(project, failed=frozenset()):
    result = analyse_structure(project, SERVICE, tolerance=0, failed=failed)
    assert result.method == "exact"
    assert result.unavailability == pytest.approx(brute_force.unavailability(project, SERVICE, failed=failed), 1e-11, 0)
    expected = brute_force.importance(project, SERVICE, failed=failed)
    assert result.importance.keys() == expected.keys()
    for key, measures in expected.items():
        assert numbers(result.importance[key]) == pytest.approx(numbers(measures), rel=1e-9, abs=1e-13), key


@pytest.mark.parametrize("seed", range(150))
def test_unavailability_and_importance_match_brute_force(seed):
    assert_matches_brute_force(random_project(seed, failing=8))


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_elements_that_never_or_always_fail(seed):
    assert_matches_brute_force(random_project(seed, failing=7, chances=(0, 0, 1, 0.2, 0.2, 0.01)))


@pytest.mark.parametrize("seed", range(2000, 2060))
def test_elements_held_down(seed):
    project = random_project(seed, failing=7)
    failed = random.Random(seed).sample([key for key, _ in project.elements()], 1 + seed % 2)
    assert_matches_brute_force(project, frozenset(failed))
