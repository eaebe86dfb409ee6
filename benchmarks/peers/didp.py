"""DIDPPy's model of the paper's problems."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

from reductions import Law, Objective, Problem


def didppy_optimum(problem: Problem, seconds: float) -> float | None:
    """The optimum in floats by complete anytime beam search, or None at the time limit.

    The state is the set of unscheduled jobs and the time. An earlier time dominates from the
    moment that no job gains by waiting. With a threshold, nothing above it is searched, and
    infinity means that nothing meets it.
    """
    import didppy

    a, b, r, w = ([float(getattr(job, key)) for job in problem.jobs] for key in "abrw")
    base, jobs = float(problem.base), range(len(a))
    is_sum = problem.objective is Objective.WEIGHTED_COMPLETION
    is_lateness = problem.objective is Objective.MAX_LATENESS
    dues = [float(job.d) if is_lateness and job.d is not None else 0.0 for job in problem.jobs]
    # DIDPPy takes maxima from 0 up, so lateness is raised by the last due date.
    lift = max(dues)
    tails = [lift - due for due in dues]
    sign = 1 if problem.law is Law.INCREASING else -1
    decays = [rate * math.log(base) for rate in b]
    steep = [j for j in jobs if sign < 0 and a[j] * decays[j] > 1]
    settled = max((r[j] + math.log(a[j] * decays[j]) / decays[j] for j in steep), default=0.0)

    model = didppy.Model(float_cost=True)
    left = model.add_set_var(model.add_object_type(len(a)), target=list(jobs))
    time = model.add_float_resource_var(0.0, less_is_better=True)
    early_time = model.add_float_var(0.0)
    model.add_base_case([left.is_empty()])

    def end_of(j: int) -> Any:
        start = didppy.max(time, r[j]) if r[j] else time
        return start + (a[j] * base ** (sign * b[j] * (start - r[j])) if b[j] else a[j])

    for j in jobs:
        end, rest = end_of(j), didppy.FloatExpr.state_cost()
        effects = [(left, left.remove(j)), (time, end)]
        if steep:
            effects.append((early_time, didppy.min(end, settled)))
        cost = w[j] * end + rest if is_sum else didppy.max(end + tails[j], rest)
        model.add_transition(
            didppy.Transition(
                name=str(j), cost=cost, effects=effects, preconditions=[left.contains(j)]
            )
        )

    def if_left(j: int, value: Any) -> Any:
        return left.contains(j).if_then_else(value, 0.0)

    def work_of(group: Sequence[int]) -> Any:
        return model.add_float_table([least[j] if j in group else 0.0 for j in jobs])[left]

    horizon = max(r) + sum(a)
    least = [a[j] * (1 if sign > 0 else base ** (-b[j] * (horizon - r[j]))) for j in jobs]
    if is_sum:
        order = sorted(jobs, key=lambda j: least[j] / w[j] if w[j] else math.inf)
        ends = {j: time + work_of(order[: k + 1]) for k, j in enumerate(order)}
        model.add_dual_bound(sum(if_left(j, w[j] * ends[j]) for j in jobs))
    else:
        ends = {
            j: didppy.max(time, r[j])
            + work_of([k for k in jobs if r[k] >= r[j] and tails[k] >= tails[j]])
            for j in jobs
        }
        model.add_dual_bound(reduce(didppy.max, (if_left(j, ends[j] + tails[j]) for j in jobs)))

    cutoff = None if problem.threshold is None else (float(problem.threshold) + lift) * (1 + 1e-12)
    operator = didppy.FOperator.Plus if is_sum else didppy.FOperator.Max
    solution = didppy.CABS(
        model, f_operator=operator, primal_bound=cutoff, time_limit=seconds, quiet=True
    ).search()
    if solution.is_infeasible:
        return math.inf
    return float(solution.cost) - lift if solution.is_optimal else None
