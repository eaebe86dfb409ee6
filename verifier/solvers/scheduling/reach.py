"""Where it is not enough to choose an order of the steps, and to let `Problem.run` time them."""

from enum import Enum

from reductions.scheduling.problem import Problem


class Shortfall(Enum):
    MOVING = "an interrupted step could go on on another machine, which no method here tries"
    NO_BEST = "with preemption and a cost that may fall, a best schedule need not exist"
    TURNS = "steps that may be interrupted can gain by taking turns"
    IDLE_TIME = "with waiting and a cost that may fall, the starts matter too"
    CROWDING = "with no_wait and resources, the starts matter too"


def shortfall_of_orders(problem: Problem) -> Shortfall | None:
    """None if some order gives a best schedule.

    List the steps of a best schedule by their starts, or with preemption by their ends. Then none
    ends later when that order is run, except in these cases.
    """
    has_resources = "uses" in problem.features and problem.machines > 1
    may_fall = "cost" in problem.features and problem.has_falling_cost
    if problem.preemptive:
        steps = (step for job in problem.jobs for step in job.route or job.steps[:1])
        if any(len(step.machines(problem.machines)) > 1 for step in steps):
            return Shortfall.MOVING
        if may_fall:
            return Shortfall.NO_BEST
        if problem.is_open_shop or has_resources:
            return Shortfall.TURNS
    if problem.waiting and may_fall:
        return Shortfall.IDLE_TIME
    return Shortfall.CROWDING if "no_wait" in problem.features and has_resources else None
