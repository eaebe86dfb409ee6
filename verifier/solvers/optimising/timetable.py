"""Any sum on one machine that is never idle, if the times are small multiples of one unit.

Then a table can hold what each job costs at each moment at which it might end.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from reductions.numbers.rationals import whole_if_so
from reductions.numbers.reals import Real
from reductions.scheduling.features import FIXED_TIMES, SUMS
from reductions.scheduling.problem import Problem
from reductions.scheduling.sequences import Placement
from reductions.support.effort import spend
from verifier.solvers.optimising.loading import CompiledModule
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, common_unit, plain

FAST = CompiledModule("backward")
_MAX_JOBS, _MAX_CELLS = 500, 2_000_000
# Floats hold the sums of costs up to this exactly.
_MAX_COST = 2**50
_CELLS_A_STEP = 25


class _Task(NamedTuple):
    """A job in plain numbers, for a measure's `term`."""

    time: Value
    r: Value
    d: Value
    w: Value
    deadline: Value


SUPPORTS = FIXED_TIMES | SUMS | {"deadline"}


def suits(goal: Goal) -> bool:
    problem = goal.problem
    if len(problem.jobs) > _MAX_JOBS:
        return False
    tasks = _tasks(problem)
    if any(isinstance(x, Real) for task in tasks for x in task):
        return False
    lengths, _ = _lengths(tasks)
    return len({task.r for task in tasks}) == 1 and len(tasks) * sum(lengths) <= _MAX_CELLS


def search(goal: Goal) -> bool:
    """Gives up if too many sets of jobs stay in the running, and keeps what it has found."""
    problem, tasks = goal.problem, _tasks(goal.problem)
    lengths, unit = _lengths(tasks)
    ends = [tasks[0].r + unit * moment for moment in range(sum(lengths) + 1)]
    terms = [_terms(problem, task, ends) for task in tasks]
    scale = math.lcm(*{term.denominator for row in terms for term in row})
    worst = int(scale * sum(row[-1] for row in terms if row))
    if worst * (len(tasks) + 1) > _MAX_COST:
        return False
    costs = []
    for row in terms:
        spend(1 + len(row) // _CELLS_A_STEP)
        # To miss a deadline costs more than any schedule that meets them all.
        costs.append([int(scale * term) for term in row] + [worst + 1] * (len(ends) - len(row)))
    if (ceiling := _ceiling(goal, scale, worst)) < 0:
        return True
    for order, floor, is_final in FAST.load().findings(lengths, costs, ceiling):
        if order is not None:
            goal.offer_schedule(problem.run(Placement(problem.jobs[j], 1, 1) for j in order))
        if is_final or goal.is_reached:
            return True
        goal.raise_floor(Real(Fraction(math.ceil(floor), scale)))
    return False


def _tasks(problem: Problem) -> list[_Task]:
    rows = ((job.normal, job.r, job.d, job.w, job.deadline) for job in problem.jobs)
    return [_Task(*(None if x is None else plain(x) for x in row)) for row in rows]


def _lengths(tasks: list[_Task]) -> tuple[list[int], Value]:
    """The times as multiples of the largest unit that measures them all."""
    unit = whole_if_so(common_unit([task.time for task in tasks]))
    return [task.time // unit for task in tasks], unit


def _terms(problem: Problem, task: Any, ends: list[Value]) -> list[Value]:
    """What the job costs at each of these ends, up to its deadline."""
    spend(1 + len(ends) // _CELLS_A_STEP)
    term, deadline = problem.measure.term, task.deadline
    return [term(task, end) for end in ends if deadline is None or end <= deadline]


def _ceiling(goal: Goal, scale: int, worst: int) -> int:
    """The highest whole cost that might suit the goal."""
    low, high = -1, worst
    while low < high:
        middle = (low + high + 1) // 2
        if goal.admits(Real(Fraction(middle, scale))) is False:
            high = middle - 1
        else:
            low = middle
    return low
