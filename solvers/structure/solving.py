"""Decides when a figure is good enough, and when to estimate instead."""

from collections.abc import Callable
from dataclasses import dataclass

from ninefold.solvers.structure.circuit import Figures
from ninefold.solvers.structure.problem import Odds, Problem
from ninefold.solvers.structure.refining import Goal, refine


@dataclass(frozen=True, eq=False)
class Solution:
    figures: Figures
    evaluate: Callable[[Odds], Figures]
    converged: bool


def solve(problem: Problem, odds: Odds, goal: Goal, *, thorough: bool) -> Solution:
    for circuit, figures in refine(problem, odds, goal):
        solution = Solution(figures, circuit.evaluate, figures.meets(goal.tolerance))
        if solution.converged:
            break
    return solution
