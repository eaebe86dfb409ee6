"""A problem with fixed times, in whole units of time.

If some schedule will do, so does one whose steps start and end at whole moments up to `horizon`,
where each job is charged as `costs` says. docs/certificate-format.md has the argument.
"""

import math
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import Any

from checker.arithmetic import Number, bits
from checker.language.values import Unsupported
from checker.reading import Exact, require
from checker.scheduling.costs import stretches
from checker.scheduling.model import NO_LABEL, Job
from checker.scheduling.problems import Problem

# A step's length for each machine that it may use and each label that may come before it there.
Lengths = dict[tuple[int, Any], Any]


def rational(x: Number) -> Fraction:
    if not isinstance(x, Fraction):
        raise Unsupported("clauses for an irrational time")
    return x


class Grid:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.do, jobs = problem, problem.arithmetic, problem.jobs
        self.has_set_ups = "set-ups" in problem.features
        if problem.preemptive and (problem.open or problem.resources):
            raise Unsupported("clauses for preemption in an open shop or with resources")
        lengths = {x: [self.ways(x, k) for k in range(len(job.steps))] for x, job in jobs.items()}
        # Otherwise every schedule is on the grid as it is.
        is_rounded = problem.waiting or problem.preemptive
        self.shapes = {
            name: stretches(job.cost, self.do)
            for name, job in jobs.items()
            if job.cost and is_rounded
        }
        shapes = [each for found in self.shapes.values() for each in found]
        is_one_sum = problem.objective == "sum" and not problem.agents
        self.is_shifted = (
            is_one_sum and all(x.is_line for x in shapes) and any(x.falls for x in shapes)
        )
        marks = [*(rational(job.r) for job in jobs.values()), *(each.start for each in shapes)]
        deadlines = (job.deadline for job in jobs.values() if self.is_shifted)
        spans = [x for steps in lengths.values() for ways in steps for x in ways.values()]
        top, bottom = 0, 1
        for x in {*marks, *spans, *(rational(x) for x in deadlines if x is not None)}:
            top, bottom = math.gcd(top, x.numerator), math.lcm(bottom, x.denominator)
            self.do.spend(2 + (bits(top) + bits(bottom)) ** 2 // 500_000)
        self.unit = Fraction(top or 1, bottom)
        self.lengths = {
            name: [{way: x // self.unit for way, x in ways.items()} for ways in steps]
            for name, steps in lengths.items()
        }
        work = sum(max(ways.values()) for steps in self.lengths.values() for ways in steps)
        self.horizon: int = max(marks) // self.unit + work

    def ways(self, name: str, step: int) -> Lengths:
        problem, job = self.problem, self.problem.jobs[name]
        time, found = job.steps[step].time, {}
        for machine in problem.places(job, step):
            labels = [NO_LABEL]
            for other, rival in problem.jobs.items() if self.has_set_ups else ():
                self.do.spend(len(rival.steps))
                steps = (k for k in range(len(rival.steps)) if (other, k) != (name, step))
                labels += [rival.label] * any(machine in problem.places(rival, k) for k in steps)
            for last in labels:
                self.do.spend(10)
                length = time(self.do, None, 0, machine + 1, last) if callable(time) else time
                found[machine, last] = rational(length)
                require(found[machine, last] >= 0, "a step's time is negative")
        return found

    def release(self, job: Job) -> int:
        return rational(job.r) // self.unit

    def deadline(self, job: Job) -> int:
        late = math.inf if job.deadline is None else self.do.above(job.deadline)
        return int(min(late, self.horizon * self.unit) // self.unit)

    def cost(self, name: str, end: int, most: object) -> Exact:
        """`most` is the bound on the largest cost that counts this job, if there is one."""
        moment = end * self.unit
        found = [self.do.below(self.problem.term(self.problem.jobs[name], moment))]
        if shape := self.shapes.get(name):
            self.do.spend(40)
            ahead = shape[bisect_right(shape, moment, key=lambda each: each.start) - 1]
            behind = shape[max(0, bisect_left(shape, moment, key=lambda each: each.start) - 1)]
            other = behind.at(moment) if self.is_shifted else ahead.at(moment + self.unit)
            # A cost that falls to the bound only at the next moment is above it until then.
            others = [] if ahead.falls and other == most else [other]
            found += map(self.do.below, (ahead.at(moment), *others))
        return min(found)
