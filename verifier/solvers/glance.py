"""A first schedule and a first bound, for when there is no time to search."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from itertools import count, cycle

from reductions import InputError, Problem
from reductions.numbers.reals import maximum
from reductions.scheduling.features import WIDER_MODEL
from reductions.scheduling.job import step_count
from reductions.scheduling.progress import Progress
from reductions.scheduling.sequences import Placement
from reductions.support import effort
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.heuristics import offer_heuristics
from verifier.solvers.scheduling.orders.bounds import Bounds
from verifier.solvers.scheduling.steps import search as by_steps

FEW_STEPS = 200
_LIST_STEPS, _SEARCH_STEPS = 30_000, 500_000


def look_quickly(goal: Goal) -> None:
    """Give the goal a lower bound; and a schedule, if it has none and a quick one will do."""
    problem, first = goal.problem, Goal(goal.problem)
    wants_schedule = goal.best is None
    if (
        wants_schedule
        and step_count(problem.jobs) > FEW_STEPS
        and "machine sets" not in problem.features
    ):
        # This needs no sorting and no analysis, so it is soonest at hand.
        with suppress(InputError), effort.unless_undecidable():
            goal.offer_schedule(problem.run(_in_rounds(problem)))
    if problem.is_plain:
        if wants_schedule:
            offer_heuristics(goal)
        goal.raise_floor(reduce(maximum, Bounds(goal).of(Progress(), range(len(problem.jobs)))))
        return
    if not applies(by_steps, goal):
        if problem.features <= WIDER_MODEL:
            from verifier.solvers.scheduling.wider.lists import ListSearch

            with suppress(InputError), effort.attempt(_LIST_STEPS):
                ListSearch(goal if wants_schedule else first).run()
            if first.floor is not None:
                goal.raise_floor(first.floor)
        return
    try:
        # A given sequence stands, even if some time has no value in another order.
        with suppress(InputError), effort.attempt(_SEARCH_STEPS):
            by_steps.StepSearch(first).start()
    finally:
        if first.floor is not None:
            goal.raise_floor(first.floor)
    if wants_schedule and first.best is not None:
        goal.offer_schedule(first.best)


def _in_rounds(problem: Problem) -> Iterator[Placement]:
    """The first step of each job, then the second of each, and so on."""
    machines = cycle(range(1, problem.machines + 1))
    routes = [(job, job.steps) for job in problem.jobs]
    for number in count(1):
        effort.spend(0)
        if not (routes := [(job, steps) for job, steps in routes if len(steps) >= number]):
            return
        for job, steps in routes:
            yield Placement(job, number, steps[number - 1].pinned or next(machines))
