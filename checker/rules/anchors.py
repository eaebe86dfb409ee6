"""The jobs and the states of the rule states.

Here Decimal's operators round down, and `up` is for the rest.
"""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple, cast

from checker.arithmetic import ZERO, Number
from checker.scheduling.model import Job
from checker.scheduling.problems import Problem


class Anchor:
    """A job's numbers from below or from above, as the bounds need them. `rate` is b * ln(base)."""

    def __init__(self, job: Job, problem: Problem) -> None:
        self.do = do = problem.arithmetic
        self.up, self.grows = do.up, problem.law != "decreasing"
        rate = job.b and do.apply("mul", job.b, do.ln(problem.base))
        self.length, self.rate, self.release = map(do.enclosed, (cast(Number, job.a), rate, job.r))
        self.due, self.weight = do.enclosed(job.d).high, do.enclosed(job.w).low
        self.least = ZERO

    def end_by(self, deadline: Decimal) -> None:
        """A job that has to end by a deadline starts at least its least time before that."""
        for _ in range(4):
            self.least = self.time_below(ZERO, self.up.subtract(deadline, self.least))

    def time_below(self, early: Decimal, late: Decimal) -> Decimal:
        """At most the job's time, if the machine is free at some moment from early to late."""
        if self.grows or self.rate.high == 0:
            exponent = self.rate.low * max(ZERO, early - self.release.high)
        else:
            exponent = self.rate.high * min(ZERO, self.release.low - late)
        return self.length.low * self.do.exp_below(exponent)

    def time_above(self, early: Decimal) -> Decimal:
        """Under the decreasing law: at least the job's time, from this moment on."""
        wait = min(ZERO, self.up.subtract(self.release.high, early))
        factor = self.do.exp_above(self.up.multiply(self.rate.low, wait))
        return self.up.multiply(self.length.high, factor)

    def is_monotone(self, early: Decimal) -> bool:
        """Whether, from this moment on, a later start never ends the job sooner."""
        if self.grows or self.up.multiply(self.rate.high, self.length.high) <= 1:
            return True
        return self.up.multiply(self.rate.high, self.time_above(early)) <= 1

    def shortest(self, time: Decimal) -> Decimal:
        return self.time_below(time, time) if self.grows else self.least

    def end_at_length(self, time: Decimal) -> Decimal:
        return max(time, self.release.low) + self.length.low

    def end_below(self, time: Decimal) -> Decimal:
        length = self.time_below(time, time) if self.is_monotone(time) else self.least
        return max(time, self.release.low) + length


class State(NamedTuple):
    """Every partial schedule that has run these anchors, with runs of fillers of these loads
    before them, ends from `early` to `late`, and has cost at least `cost` so far.
    """

    done: frozenset[str]
    loads: tuple[int, ...]
    early: Decimal
    late: Decimal
    cost: Decimal

    def contains(self, other: State) -> bool:
        return self.early <= other.early and other.late <= self.late and self.cost <= other.cost
