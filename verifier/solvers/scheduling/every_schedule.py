"""The last resort: give every schedule to `Problem.run`.

It assumes nothing of how a schedule runs or what it costs, so it alone supports every feature.
"""

from collections.abc import Iterator
from contextlib import suppress

from reductions.scheduling.features import WIDER_MODEL
from reductions.scheduling.job import step_count
from reductions.scheduling.problem import Problem
from reductions.scheduling.sequences import Misordered, Placement
from reductions.support.errors import UndecidedError
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.reach import shortfall_of_orders

MAX_STEPS = 10


def search(goal: Goal) -> None:
    problem = goal.problem
    if reason := shortfall_of_orders(problem):
        raise UndecidedError(f"enumeration tries only the orders of the steps, but {reason.value}")
    if step_count(problem.jobs) > MAX_STEPS:
        new = " and ".join(map(repr, sorted(problem.features - WIDER_MODEL)))
        raise UndecidedError(
            f"only enumeration supports {new}, and it takes at most {MAX_STEPS} jobs or steps"
        )
    left = [tuple(range(1, len(job.steps) + 1)) for job in problem.jobs]
    for placements in _completions(problem, [], left):
        with suppress(Misordered):
            goal.offer_schedule(problem.run(placements))
        if goal.is_reached:
            return


def _completions(
    problem: Problem, placed: list[Placement], left: list[tuple[int, ...]]
) -> Iterator[list[Placement]]:
    """`left` has the numbers of the steps of each job that are still to be placed."""
    if not any(left):
        yield placed
    for index, (job, numbers) in enumerate(zip(problem.jobs, left, strict=True)):
        for number in numbers if problem.open else numbers[:1]:
            rest = [*left[:index], tuple(k for k in numbers if k != number), *left[index + 1 :]]
            for machine in job.steps[number - 1].machines(problem.machines):
                yield from _completions(problem, [*placed, Placement(job, number, machine)], rest)
