"""Take one count of items after another, until something is found or the work runs out."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from reductions import InputError, Problem, Reduction, Schedule, UndecidedError
from reductions.inferred_maps import layouts_for
from reductions.reduction import roles
from reductions.scheduling.schedule import meets
from reductions.sources import Groups, Source
from verifier.proofs.all_numbers.instances import AnyInstance, require_known_source
from verifier.proofs.all_numbers.problems import AnyProblem
from verifier.proofs.all_numbers.solver import Allowance, Solver
from verifier.proofs.all_numbers.support import require_supported, require_supported_problem
from verifier.proofs.all_numbers.timetable import Timetable
from verifier.proofs.symbolic.algebra import Unsupported

# A schedule that meets the threshold of a YES instance's problem, if one is found.
Solve = Callable[[Source], Schedule | None]

_UNITS = 100_000_000
_MOST_SCHEDULES = 60


class Reach(NamedTuple):
    """No instance with up to so many `items` fails. It is None if they include no instance.

    With more, the `suspect` may fail, or else `obstacle` says why nothing is known.
    """

    items: int | None = None
    suspect: Source | None = None
    obstacle: str = ""


def reach_of(reduction: Reduction, most: int, solve: Solve) -> Reach:
    """For each m up to `most`. Any limit of the caller's ends it, with what has been shown."""
    shown, allowance = None, Allowance(_UNITS)
    try:
        require_known_source(reduction.domain.source)
        require_supported(reduction)
        for m in range(1, most + 1):
            size = _Size(reduction, m, Solver(allowance))
            sample = size.instance.example()
            if sample and (suspect := next(size.suspects(sample, solve), None)):
                return Reach(shown, suspect)
            if sample or shown:
                shown = m * reduction.domain.source.items_per_m
    except (Unsupported, UndecidedError) as error:
        return Reach(shown, obstacle=str(error))
    return Reach(shown, obstacle="" if shown else "no instance that small meets the assumptions")


class _Size:
    def __init__(self, reduction: Reduction, m: int, solver: Solver) -> None:
        self._reduction, self._solver = reduction, solver
        self.instance = AnyInstance(reduction, m, solver)

    def suspects(self, sample: Source, solve: Solve) -> Iterator[Source]:
        """Only the first counts, as each question takes the earlier ones as settled."""
        try:
            built = self._reduction.build(sample)
        except InputError:
            yield sample
            return
        require_supported_problem(built)
        instance = self.instance
        problem = AnyProblem(self._reduction, instance.values, self._solver)
        if invalid := instance.example(instance.in_order(), problem.may_be_invalid()):
            yield invalid
        if not problem.has_shape_of(built):
            raise Unsupported("the jobs or their steps change with the numbers")
        is_met = Timetable(problem).meets_threshold()
        if too_easy := instance.example(instance.in_order(), instance.is_no, is_met):
            yield too_easy
        for groups in instance.solutions():
            yield from self._unscheduled(problem, groups, solve)

    def _unscheduled(self, problem: AnyProblem, groups: Groups, solve: Solve) -> Iterator[Source]:
        """Collect orders of the steps, until each instance with this solution is met by one."""
        claims = [self.instance.is_solved_by(groups), self.instance.in_order(*groups)]
        seen: set[tuple[int, ...]] = set()
        while found := self.instance.example(*claims):
            is_met = None
            with suppress(InputError):
                built = self._reduction.build(found)
                if schedule := self._suggested(found, built, groups) or solve(found):
                    is_met = problem.is_met_like(schedule, built)
            if is_met is None or found.numbers in seen:
                yield found
                return
            if len(seen) == _MOST_SCHEDULES:
                raise UndecidedError("the YES instances need too many different schedules")
            seen.add(found.numbers)
            claims.append(f"(not {is_met})")

    def _suggested(self, instance: Source, built: Problem, groups: Groups) -> Schedule | None:
        """Such a schedule is likely to serve every instance with the same solution."""
        schedules = map(built.run, layouts_for(built, roles(self._reduction, instance), groups))
        return next((each for each in schedules if meets(each, built.threshold)), None)
