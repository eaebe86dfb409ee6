"""Whether one built problem meets a condition, and if not, which job is to blame."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial

from reductions.numbers.formulas import to_real
from reductions.numbers.reals import ONE, ZERO, Real
from reductions.scheduling.features import SHOPS
from reductions.scheduling.job import ByCase, Job, Step, Varying
from reductions.scheduling.named.routes import Routes
from reductions.scheduling.named.rules import Condition, Exponent, Rule
from reductions.scheduling.named.times import FormulaTime
from reductions.scheduling.objectives import Measure
from reductions.scheduling.outline import ANY
from reductions.scheduling.problem import Problem
from reductions.support.effort import paced, unless_undecidable
from reductions.support.errors import UndecidedError, counted, quote, shorten


class Built:
    def __init__(self, problem: Problem) -> None:
        if unknown := sorted(problem.features - SHOPS):
            raise UndecidedError(f"three-field notation has no word here for {quote(unknown[0])}")
        self.problem = problem

    @property
    def measure(self) -> Measure:
        return self.problem.measure

    def meets(self, condition: Condition) -> bool:
        with unless_undecidable():
            return self.breach(condition) is None
        return False

    def breach(self, condition: Condition) -> str | None:
        """What stands against the condition, as a clause. Raises UndecidedError."""
        problem, (rule, value), due = self.problem, condition, self.measure.due_date
        match rule:
            case Rule.COUNT:
                count = problem.machines
                return None if count == value else f"the instance has {counted(count, 'machine')}"
            case Rule.SAME_COUNT | Rule.SAME_BASE:
                return None
            case Rule.OBJECTIVE:
                return f"the objective is {self.measure.symbol}"
            case Rule.ZERO_THRESHOLD:
                return None if problem.threshold == ZERO else "the threshold is not 0"
            case Rule.PREEMPTIVE:
                return "no job of the instance may be interrupted"
            case Rule.NO_DUE_DATES:
                return self._first(lambda job: bool(due(job)), "has a due date")
            case Rule.UNIT_WEIGHTS:
                return _other_than(ONE, "has the weight", ((j, j.w) for j in problem.jobs))
            case Rule.POSITIVE_WEIGHTS:
                return self._first(lambda job: not job.w, "has the weight 0")
            case Rule.NO_RELEASES:
                return self._first(lambda job: bool(job.r), "has a release time")
            case Rule.ONE_RELEASE:
                return _too_many(1, "release times", ((j, j.r) for j in problem.jobs if j.r))
            case Rule.NO_DEADLINES:
                return self._first(lambda job: job.deadline is not None, "has a deadline")
            case Rule.FEW_DEADLINES:
                return _too_many(value, "deadlines", ((j, j.deadline) for j in problem.jobs))
            case Rule.FEW_DUE_DATES:
                return _too_many(value, "due dates", ((j, due(j)) for j in problem.jobs))
            case Rule.UNIT_TIMES:
                return _other_than(ONE, "has the time", self._lengths())
            case Rule.EQUAL_TIMES:
                return _too_many(1, "times", self._lengths())
            case Rule.NO_START:
                return self._first(self._depends_on_start, "has a time that depends on its start")
            case Rule.NO_POSITION:
                if "formulas" not in problem.features:
                    return None
                said = "has a time that depends on its position"
                return self._first(partial(self._any, FormulaTime.depends_on_position), said)
            case Rule.LAW:
                assert isinstance(value, Exponent)
                said = "has a time that depends on its start in another way"
                return self._first(partial(self._strays_from, value), said)
            case Rule.BASE:
                is_other = self.has_rates and problem.base != to_real(value)
                return f"the base is {_shown(problem.base)}" if is_other else None
            case Rule.WAITING | Rule.NO_WAITING:
                if problem.waiting == (rule is Rule.WAITING):
                    return None
                may = "and may" if problem.waiting else "but may not"
                return self._first(self._gains, f"can end sooner by starting later, {may} do so")
        return self._routes.breach(rule)

    @cached_property
    def has_rates(self) -> bool:
        return any(map(_has_rate, self.problem.jobs))

    @cached_property
    def _routes(self) -> Routes:
        jobs: dict[Sequence[int], str] = {}
        for job in paced(self.problem.jobs):
            lap = tuple(step.pinned or ANY for step in _lap(job))
            jobs.setdefault(lap * min(job.repeat, 2), _called(job))
        return Routes(jobs, self.problem.machines, self.problem.open)

    def _first(self, is_at_fault: Callable[[Job], bool], said: str) -> str | None:
        doubts: list[UndecidedError] = []
        jobs = iter(paced(self.problem.jobs))
        # After a doubt, the next round goes on with the next job.
        while True:
            with noting(doubts):
                if job := next(filter(is_at_fault, jobs), None):
                    return f"{_called(job)} {said}"
                break
        if doubts:
            raise doubts[0]
        return None

    @cached_property
    def _positions(self) -> int:
        return sum(len(_lap(job)) * job.repeat for job in self.problem.jobs)

    def _any(self, test: Callable[[FormulaTime], bool], job: Job) -> bool:
        times = (step.p for step in _lap(job) if isinstance(step.p, Varying))
        return any(test(FormulaTime(time, job.r, self._positions)) for time in times)

    def _depends_on_start(self, job: Job) -> bool:
        return _has_rate(job) or self._any(FormulaTime.depends_on_start, job)

    def _strays_from(self, exponent: Exponent, job: Job) -> bool:
        if _has_rate(job):
            return self.problem.law != exponent.law or (not exponent.from_release and bool(job.r))
        return self._any(lambda time: time.depends_on_start() and not time.follows(exponent), job)

    def _gains(self, job: Job) -> bool:
        if job.a is None:
            return self._any(FormulaTime.gains_by_waiting, job)
        turn = self.problem.timing(job).turning_point()
        return turn is not None and turn > job.r

    def _lengths(self) -> Iterator[tuple[Job, Real | None]]:
        """Each time at its job's release. Other conditions ask that it stays so."""
        for job in paced(self.problem.jobs):
            for _, p in _lap(job):
                assert not isinstance(p, ByCase)
                yield job, FormulaTime(p, job.r, 1).at() if isinstance(p, Varying) else p


@contextmanager
def noting(doubts: list[UndecidedError]) -> Iterator[None]:
    """What cannot be settled matters only if nothing else is at fault."""
    try:
        yield
    except UndecidedError as error:
        # A subclass is a limit on the work, which ends it.
        if type(error) is not UndecidedError:
            raise
        doubts.append(error)


def _lap(job: Job) -> Sequence[Step]:
    return job.route or [Step(job.on, job.p if job.a is None else job.a)]


def _has_rate(job: Job) -> bool:
    return bool(job.b) and bool(job.a)


def _called(job: Job) -> str:
    return f"job {shorten(job.name) if job.name.isprintable() else quote(job.name)}"


def _shown(value: Real | None) -> str:
    return "none" if value is None else shorten(str(value))


def _other_than(wanted: Real, said: str, values: Iterable[tuple[Job, Real | None]]) -> str | None:
    return next((f"{_called(job)} {said} {_shown(x)}" for job, x in values if x != wanted), None)


def _too_many(most: object, what: str, values: Iterable[tuple[Job, Real | None]]) -> str | None:
    seen: list[tuple[Job, Real | None]] = []
    for job, value in values:
        if not any(value is x or value == x for _, x in seen):
            if len(seen) == most:
                listed = ", ".join(f"{_shown(x)} for {_called(each)}" for each, x in seen)
                return f"the {what} are {listed} and {_shown(value)} for {_called(job)}"
            seen.append((job, value))
    return None
