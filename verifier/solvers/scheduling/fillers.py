"""Find jobs whose order among themselves does not matter.

Fillers have fixed times in rational proportion, one release time and, as the objective needs, one
due date or one ratio of weight to length. What a run of them does to a schedule depends only on
its load. The other jobs are called anchors.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from reductions.numbers.reals import ZERO, Real, formula, is_zero
from reductions.scheduling.features import PAPERS_MODEL
from reductions.scheduling.job import Job
from reductions.scheduling.problem import Problem
from reductions.support.effort import paced
from reductions.support.limits import EXACT_BITS


@dataclass(frozen=True)
class Fillers:
    """Filler k is the job at `positions[k]`, and takes `sizes[k]` times `unit`."""

    positions: tuple[int, ...]
    sizes: tuple[int, ...]
    unit: Real
    release: Real
    due: Real
    ratio: Real


def has_papers_shape(problem: Problem) -> bool:
    """Whether the methods for one machine, and for a lateness or a weighted sum, apply."""
    return problem.features <= PAPERS_MODEL


def find_fillers(problem: Problem, least_share: float = 1 / 2) -> Fillers | None:
    """The largest class of fillers, if it holds at least this share of the jobs."""
    if not has_papers_shape(problem):
        return None
    classes: dict[tuple[str | None, ...], list[int]] = defaultdict(list)
    for index, job in enumerate(paced(problem.jobs)):
        if is_zero(job.b) and not is_zero(time := job.normal) and time.exact is not None:
            key = tuple(map(formula, _shared_traits(problem, job)))
            if None not in key:
                classes[key].append(index)
    if not classes:
        return None
    members = max(classes.values(), key=len)
    first = problem.jobs[members[0]]
    shares: dict[int, Fraction] = {}
    denominator = 1
    for index in members:
        share = (problem.jobs[index].normal / first.normal).as_fraction()
        if share is not None and denominator.bit_length() < EXACT_BITS // 4:
            shares[index] = share
            denominator = math.lcm(denominator, share.denominator)
    if len(shares) < least_share * len(problem.jobs):
        return None
    sizes = tuple(x.numerator * (denominator // x.denominator) for x in shares.values())
    return Fillers(
        tuple(shares), sizes, first.normal / denominator, *_shared_traits(problem, first)
    )


def _shared_traits(problem: Problem, job: Job) -> tuple[Real, Real, Real]:
    ratio = job.w / job.normal if problem.measure.is_linear else ZERO
    return job.r, problem.measure.due_date(job), ratio
