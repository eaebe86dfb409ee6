"""Where it is not enough to choose an order of the steps, and to let `Problem.run` time them."""

from reductions.scheduling.problem import Problem


def has_binding_resources(problem: Problem) -> bool:
    return "uses" in problem.features and problem.machines > 1


def wants_idle_time(problem: Problem) -> bool:
    return problem.waiting and "cost" in problem.features and problem.has_falling_cost


def why_orders_fall_short(problem: Problem) -> str | None:
    """None if some order gives a best schedule.

    List the steps of a best schedule by their starts, or with preemption by their ends. Then none
    ends later when that order is run, except in these cases.
    """
    if problem.preemptive:
        steps = (step for job in problem.jobs for step in job.route or job.steps[:1])
        if any(len(step.machines(problem.machines)) > 1 for step in steps):
            return "an interrupted step could go on on another machine, which no method here tries"
        if problem.has_falling_cost:
            return "with preemption and a cost that may fall, a best schedule need not exist"
        if problem.is_open_shop or has_binding_resources(problem):
            return "steps that may be interrupted can gain by taking turns"
    if wants_idle_time(problem):
        return "with waiting and a cost that may fall, the starts matter too"
    if "no_wait" in problem.features and has_binding_resources(problem):
        return "with no_wait and resources, the starts matter too"
    return None
