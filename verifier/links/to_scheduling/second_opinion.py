"""The paper's plain enumeration, in mpmath: a second opinion for `--independent` and the tests.

It shares no arithmetic and no search with the solvers. Its floats are not rigorous, so it can stop
a verdict, but no verdict rests on it.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import mpmath

from reductions import Law, Objective, Problem, Real
from reductions.numbers.reals import decimal_bounds
from reductions.support.effort import spend

# A job that takes over e to this power makes its sequence worse than any that could be compared.
_TOWER = 100_000
_MOST_DIGITS = 1_000

_State = tuple[Any, Any]


def _number(value: Real | None) -> Any:
    lower, upper = (0, 0) if value is None else decimal_bounds(value, mpmath.mp.dps)
    if lower is None or upper is None:
        raise OverflowError
    return mpmath.mpf(str(lower))


class Machine:
    """The problem at the working precision. A state is the time and the cost so far."""

    def __init__(self, problem: Problem) -> None:
        sign = 1 if problem.law is Law.INCREASING else -1
        self._growth, self._objective = sign * mpmath.log(_number(problem.base)), problem.objective
        self.jobs = {
            job.name: [_number(x) for x in (job.normal, job.b, job.r, job.d, job.w)]
            for job in problem.jobs
        }
        is_sum = problem.objective is Objective.WEIGHTED_COMPLETION
        self.start = mpmath.mpf(0), mpmath.mpf(0 if is_sum else "-inf")

    def after(self, state: _State, name: str) -> _State:
        spend(2)
        (time, cost), (a, b, r, d, w) = state, self.jobs[name]
        start = max(time, r)
        if a and b:
            exponent = self._growth * b * (start - r)
            a = mpmath.inf if exponent > _TOWER else a * mpmath.exp(exponent)
        end = start + a
        if self._objective is Objective.WEIGHTED_COMPLETION:
            return end, cost + w * end if w else cost
        return end, max(cost, end - d if self._objective is Objective.MAX_LATENESS else end)


def _optimum(problem: Problem, known: Sequence[str]) -> Any:
    """Of the orders of a set of jobs that end at the very same time, the cheapest goes on.

    A cost never falls, so an order that is already dearer than a whole one goes no further.
    """
    machine = Machine(problem)
    whole = known if sorted(known) == sorted(machine.jobs) else machine.jobs
    most = reduce(machine.after, whole, machine.start)[1]
    layer = {(frozenset(machine.jobs), None): machine.start}
    for _ in machine.jobs:
        earlier, layer = layer, {}
        for (left, _time), state in earlier.items():
            for name in left:
                end, cost = machine.after(state, name)
                # mpmath's numbers are slow to hash, so the key has the raw form.
                key = left - {name}, end._mpf_
                if cost <= most and (key not in layer or cost < layer[key][1]):
                    layer[key] = end, cost
    return min([most, *(cost for _, cost in layer.values())])


def compare_optimum(problem: Problem, digits: int, known: Sequence[str] = ()) -> int | None:
    """1 or -1 if the optimum is clearly above or below the threshold, and else 0.

    A steep job magnifies a rounding, so a gap is clear only if it stays at twice the digits.
    None is for numbers that are too long or too large. Any `known` order only saves time.
    """
    if digits > _MOST_DIGITS:
        return None
    gaps = []
    try:
        for precision in (2 * digits, 4 * digits):
            with mpmath.workdps(precision):
                gaps.append(_optimum(problem, known) - _number(problem.threshold))
    except OverflowError:
        return None
    rough, fine = gaps
    if not all(map(mpmath.isfinite, gaps)):
        return None
    is_clear = abs(rough - fine) < abs(fine) / 1_000 and abs(fine) > mpmath.mpf(10) ** -digits
    return int(mpmath.sign(fine)) if is_clear else 0
