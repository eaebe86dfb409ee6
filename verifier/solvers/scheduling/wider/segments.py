"""A job's piecewise linear cost, as closed segments whose lowest one counts at each moment."""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from reductions.numbers.rationals import whole_if_so
from reductions.numbers.reals import Real
from reductions.support.errors import UndecidedError, quote, shorten
from verifier.solvers.scheduling.plain_numbers import Value, plain
from verifier.solvers.scheduling.wider.model import Task


class Segment(NamedTuple):
    """`high` is None if it has no end."""

    low: Value
    high: Value | None
    offset: Value
    slope: Value

    def at(self, moment: Value) -> Value:
        return self.offset + self.slope * moment


def ratio(x: Value, y: Value) -> Value:
    if isinstance(x, Real) or isinstance(y, Real):
        return plain(x / y)
    return whole_if_so(Fraction(x, y))


@lru_cache(maxsize=256)
def segments_of(task: Task) -> list[Segment]:
    """From its release to its deadline. Raises UndecidedError if it may have no least value."""
    job, name = task.job, f"the cost of job {quote(task.job.name)}"
    if (bends := task.measure.bends(job)) is None:
        raise UndecidedError(
            f"{name} is not piecewise linear, which it has to be where starts are chosen freely"
        )
    first, last = plain(job.r), None if job.deadline is None else plain(job.deadline)
    if last is not None and last <= first:
        return [Segment(first, first, task.term(first), 0)] if last == first else []
    inner = (x for x in map(plain, bends) if x > first and (last is None or x < last))
    found = []
    moments: list[Value] = [first, *inner, last]
    for low, high in pairwise(moments):
        step = 1 if high is None else ratio(high - low, 3)
        slope = ratio(task.term(low + 2 * step) - task.term(low + step), step)
        found.append(Segment(low, high, task.term(low + step) - slope * (low + step), slope))
    if last is None and found[-1].slope < 0:
        raise UndecidedError(f"{name} falls for ever, so no start is best. Give it a deadline")
    for moment in moments if last is not None else moments[:-1]:
        sides = [x.at(moment) for x in found if moment in (x.low, x.high)]
        if (value := task.term(moment)) > min(sides):
            raise UndecidedError(
                f"{name} is lower next to C = {shorten(str(moment))} than at it, so it may have "
                "no best end. Swap < and <= in it"
            )
        if value < min(sides):
            found.append(Segment(moment, moment, value, 0))
    return found


def least_from(task: Task, end: Value) -> Value | None:
    """The least that it costs if it ends then or later. None if it cannot."""
    return _least_from(task, end) if isinstance(end, Real) else _remembered(task, end)


def _least_from(task: Task, end: Value) -> Value | None:
    values = (
        each.at(each.high if each.slope < 0 else max(each.low, end))
        for each in segments_of(task)
        if each.high is None or each.high >= end
    )
    return min(values, default=None)


_remembered = lru_cache(maxsize=50_000)(_least_from)


def convex_runs(task: Task) -> list[list[Segment]]:
    """On the stretch of each run, the cost is the highest of its lines."""
    runs: list[list[Segment]] = []
    for each in segments_of(task):
        before = runs[-1][-1] if runs else None
        goes_on = before and before.high == each.low != each.high and before.slope <= each.slope
        if goes_on and before and before.at(each.low) == each.at(each.low):
            runs[-1].append(each)
        else:
            runs.append([each])
    return runs
