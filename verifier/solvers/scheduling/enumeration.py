"""Try every order, in the same rigorous arithmetic as the search.

No bound is used. Beyond the paper's model, equal jobs, machines and states are still merged.
"""

from reductions import InputError
from reductions.scheduling.job import step_count
from reductions.scheduling.progress import Progress, advance
from reductions.support.effort import spend
from verifier.solvers.scheduling import every_schedule
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.steps import search as by_steps

MAX_JOBS = every_schedule.MAX_STEPS


def enumerate_orders(goal: Goal) -> None:
    problem = goal.problem
    count = step_count(problem.jobs)
    if count > MAX_JOBS:
        raise InputError(
            f"enumeration takes at most {MAX_JOBS} jobs or steps, and this has {count:,}. "
            "Use the exact method."
        )

    def extend(order: list[int], progress: Progress) -> None:
        spend()
        if len(order) == len(problem.jobs):
            if progress.cost is not None and not goal.rules_out(progress.cost):
                goal.offer(order)
            return
        for index, job in enumerate(problem.jobs):
            if index not in order:
                extend([*order, index], advance(problem, progress, job))

    if problem.is_plain:
        extend([], Progress())
    elif applies(by_steps, goal):
        by_steps.StepSearch(goal, may_prune=False).run()
    else:
        every_schedule.search(goal)
    goal.require_settled()
