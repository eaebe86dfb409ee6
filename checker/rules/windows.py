"""The rule windows: the jobs of one machine do not fit their time windows."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from checker.arithmetic import Number, bits
from checker.reading import Exact, Rejected, list_of, require, table, typed
from checker.scheduling.model import Job
from checker.scheduling.problems import Problem
from checker.scheduling.timing import Along, limit_of


def least_time(problem: Problem, job: Job, release: Exact, limit: Exact) -> Exact:
    """At most the job's time at any start and position from which it ends by its limit."""
    do, time = problem.arithmetic, job.steps[0].time
    if not callable(time):
        return do.below(time)
    least: Exact = 0
    positions = range(1, len(problem.jobs) + 1 if problem.uses_position else 2)
    with suppress(Rejected, ArithmeticError):
        for _ in range(2):
            first, last = (do.enclosed(Fraction(x)) for x in (release, max(release, limit - least)))
            starts = do.named(first.low, last.high)
            least = max(least, min(do.below(time(Along(do, None), starts, k)) for k in positions))
    return least


class Windows:
    """For each job with a limit, by its number: a head, a length and a tail, in one whole unit.

    The head is its release. The tail is minus its limit, which is its head if time runs backwards.
    """

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        self.do = do = problem.arithmetic
        rows, unit = {}, 1
        for number, job in enumerate(problem.jobs.values(), 1):
            release, limit = do.below(job.r), limit_of(job, problem, threshold)
            if not isinstance(limit, float):
                rows[number] = release, least_time(problem, job, release, limit), -limit
                unit = math.lcm(unit, *(x.denominator for x in rows[number]))
                do.spend(10 + unit.bit_length() ** 2 // 500_000)
        longest = max((bits(x) for row in rows.values() for x in row), default=0)
        self.price = 1 + (unit.bit_length() + longest) // 500
        do.spend(len(rows) * 20 * self.price)
        self.heads, self.lengths, self.tails = (
            {number: int(row[k] * unit) for number, row in rows.items()} for k in range(3)
        )

    def cases(self, listed: Any) -> Iterator[tuple[dict[int, int], int, int]]:
        """A job runs after a set or before it. Each case raises its head or its tail, if it can."""
        jobs, lengths = list_of(listed, int, "a fork"), self.lengths
        self.do.spend((10 + 3 * len(jobs)) * self.price)
        is_known = 1 < len(jobs) == len({job for job in jobs if job in lengths})
        require(is_known, "windows: a fork needs two or more different jobs that have limits")
        job, *others = jobs
        head, tail = (min(side[other] for other in others) for side in (self.heads, self.tails))
        is_crowded = head + sum(lengths[each] for each in jobs) + tail > 0
        require(is_crowded, f"windows: job {job} may run among the others of its fork")
        for side, opposite in ((self.heads, self.tails), (self.tails, self.heads)):
            end = min(side[other] for other in others)
            for other in sorted(others, key=side.__getitem__):
                end = max(end, side[other]) + lengths[other]
            if end + lengths[job] + opposite[job] <= 0:
                yield side, job, max(end, side[job])


def check_windows(windows: Windows, forks: Any) -> None:
    """Each fork replaces the last case that is open by its own cases, until none is left."""
    heads, tails, lengths = windows.heads, windows.tails, windows.lengths
    # A case is a change to the windows, made after the first so many changes that are in force.
    changes: list[tuple[dict[int, int], int, int]] = []
    cases: list[tuple[int, dict[int, int], int, int]] = []
    if all(heads[job] + lengths[job] + tails[job] <= 0 for job in lengths):
        cases.append((0, {0: 0}, 0, 0))
    for fork in typed(forks, list, "forks"):
        require(cases, "windows: there are forks left over")
        count, side, job, value = cases.pop()
        while len(changes) > count:
            changed_side, changed_job, old = changes.pop()
            changed_side[changed_job] = old
        changes.append((side, job, side[job]))
        side[job] = value
        cases += [(len(changes), *case) for case in windows.cases(fork)]
    require(not cases, "windows: a case is left open")


def by_windows(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule windows", "rule forks")
    check_windows(Windows(problem, threshold), evidence["forks"])
