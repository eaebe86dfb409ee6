"""What there is to say about one verification: a schedule to show, and what pins the enforcers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reductions import Real, Reduction, Schedule
from reductions.numbers.reals import at_most
from reductions.reduction import roles
from reductions.sources.even_split import EvenSplit
from verifier.explaining.attempts import good_attempt
from verifier.explaining.layout import Layout, Load, Shift
from verifier.proofs.patterns import find_proof
from verifier.results import Answer, Proof, Verification
from verifier.solvers.numbers.subset_sums import SubsetSums
from verifier.solvers.scheduling.goal import Goal


@dataclass(frozen=True)
class Study:
    """`schedule` is the verification's or, for a large NO, a good attempt.

    `optimum` is given only for a NO. `cost_at` gives the value by the load before the enforcer, if
    there is just one.
    """

    result: Verification
    proof: Proof | None
    schedule: Schedule | None
    optimum: Real | None
    item_sizes: dict[str, int]
    shifts: tuple[Shift, ...]
    cost_at: Callable[[Load], Real] | None

    def subset_sums_near(self, loads: Sequence[int]) -> list[int]:
        """The subset sums next to these loads, if they are quick to find."""
        items = self.result.source.items
        sums, total = SubsetSums(items), sum(items)
        if not sums.is_quick:
            return []
        return sorted({x for k in loads for x in (sums.narrow(0, k)[1], sums.narrow(k, total)[0])})

    @property
    def is_proved(self) -> bool:
        return self.proof is not None and self.proof.status == "proved"

    @property
    def is_best(self) -> bool:
        return _reaches(self.schedule, self.optimum)

    @property
    def enforcers(self) -> frozenset[str]:
        """The names of the jobs that stand for no item, if it is known which do."""
        problem = self.result.scheduling.problem
        jobs = problem.jobs if problem is not None and self.item_sizes else ()
        return frozenset(job.name for job in jobs).difference(self.item_sizes)


def _reaches(schedule: Schedule | None, optimum: Real | None) -> bool:
    if schedule is None or optimum is None or schedule.missed:
        return False
    return at_most(schedule.value, optimum)


def study_of(result: Verification) -> Study:
    reduction, problem, source = result.reduction, result.scheduling.problem, result.source
    if problem is None or not isinstance(reduction, Reduction) or reduction.source_problem:
        return Study(result, None, *_shown(result, None), {}, (), None)
    names = roles(reduction, source.instance)
    sizes = dict(zip(names[0], source.items, strict=True)) if names else {}
    groups = source.instance.fixed_groups or source.instance.m
    is_even = isinstance(source.instance, EvenSplit) and source.instance.has_whole_target
    has_enforcers = len(problem.jobs) - len(sizes) in (groups - 1, groups)
    if not (sizes and is_even and problem.is_plain and has_enforcers):
        return Study(result, find_proof(reduction), *_shown(result, None), sizes, (), None)
    layout = Layout(problem, sizes, source.target, groups)
    is_divisible = layout.is_divisible()
    return Study(
        result,
        find_proof(reduction),
        *_shown(result, layout),
        sizes,
        tuple(layout.shifts()) if is_divisible else (),
        layout.cost_at if is_divisible and len(layout.enforcers) == 1 and groups == 2 else None,
    )


def _shown(result: Verification, layout: Layout | None) -> tuple[Schedule | None, Real | None]:
    """The schedule to show and, for a NO, the optimum if it is known or quick to find."""
    side = result.scheduling
    schedule, is_no = result.offending_schedule or side.schedule, side.answer is Answer.NO
    wants_attempt = is_no or (schedule is None and result.source.answer is Answer.NO)
    if side.problem is None or not wants_attempt:
        return schedule, None
    for known in (side.schedule, schedule):
        if _reaches(known, side.optimum):
            return known, side.optimum
    goal = Goal(side.problem)
    goal.best = schedule if schedule and not schedule.missed else None
    if layout is not None:
        layout.offer_near_misses(goal)
    found, is_optimal = good_attempt(goal)
    return found or schedule, found.value if found and is_optimal and is_no else side.optimum
