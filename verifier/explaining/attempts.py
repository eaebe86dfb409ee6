"""Good schedules to show where none meets the threshold, or the deadlines."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from reductions import InputError, Objective, Problem, Real, Schedule, UndecidedError
from reductions.support.effort import attempt
from verifier.solvers import search
from verifier.solvers.scheduling.goal import Goal

ATTEMPT_STEPS = 40_000


class Attempt(NamedTuple):
    schedule: Schedule | None
    is_optimal: bool


def good_attempt(goal: Goal) -> Attempt:
    """What a short search makes of the schedule that the goal has, if it has one."""
    found = _briefly_best(goal)
    return found if found.schedule else Attempt(least_overdue(goal.problem), False)


def _briefly_best(goal: Goal) -> Attempt:
    # The verdict is settled, so an order in which some time has no value only ends this search.
    with suppress(InputError, UndecidedError), attempt(ATTEMPT_STEPS):
        if goal.problem.is_plain:
            goal.offer(range(len(goal.problem.jobs)))
        search.pursue(goal)
        return Attempt(goal.best, True)
    return Attempt(goal.best, False)


def least_overdue(problem: Problem) -> Schedule | None:
    """A schedule that passes the deadlines by little in all, as far as a short search can tell."""
    jobs = [
        replace(
            job,
            d=job.r if job.deadline is None else job.deadline,
            w=Real(int(job.deadline is not None)),
            deadline=None,
            agent=None,
        )
        for job in problem.jobs
    ]
    objective = Objective("weighted-tardiness")
    relaxed = replace(problem, jobs=tuple(jobs), objective=objective, threshold=None, agents=())
    best = _briefly_best(Goal(relaxed)).schedule
    # Under a cost that can fall, the problem itself may not allow these starts.
    with suppress(InputError):
        return best and problem.evaluate(best.sequence)
    return None
