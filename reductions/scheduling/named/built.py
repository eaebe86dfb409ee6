"""Whether one built problem meets a condition, and if not, which job is to blame."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from math import floor

from reductions.numbers.formulas import to_real
from reductions.numbers.reals import ONE, ZERO, Real
from reductions.scheduling.features import WIDER_MODEL
from reductions.scheduling.job import ByCase, Job, Step, Varying, has_fixed_time
from reductions.scheduling.named.cases import Cases, lap_of
from reductions.scheduling.named.precedence import Precedence
from reductions.scheduling.named.routes import Routes
from reductions.scheduling.named.rules import Condition, Exponent, Rule
from reductions.scheduling.named.terms import Term
from reductions.scheduling.named.times import FormulaTime
from reductions.scheduling.objectives import Measure
from reductions.scheduling.outline import ANY, CHOICE
from reductions.scheduling.problem import Problem
from reductions.support.effort import paced, unless_undecidable
from reductions.support.errors import UndecidedError, counted, quote, shorten


class Built:
    def __init__(self, problem: Problem) -> None:
        if unknown := sorted(problem.features - WIDER_MODEL):
            raise UndecidedError(f"three-field notation has no word here for {quote(unknown[0])}")
        self.problem, self._cases = problem, Cases(problem)

    @property
    def measures(self) -> Mapping[str | None, Measure]:
        return self.problem.measures

    def meets(self, condition: Condition) -> bool:
        with unless_undecidable():
            return self.breach(condition) is None
        return False

    def breaks(self, condition: Condition) -> bool:
        with unless_undecidable():
            return self.breach(condition) is not None
        return False

    def breach(self, condition: Condition) -> str | None:
        """What stands against the condition, as a clause. Raises UndecidedError."""
        problem, (rule, value, agent, read_as) = self.problem, condition
        measure = self.measures[agent]
        own, due = (job for job in problem.jobs if job.agent == agent), measure.due_date
        match rule:
            case Rule.COUNT:
                count = problem.machines
                return None if count == value else f"the instance has {counted(count, 'machine')}"
            case Rule.SAME_COUNT | Rule.SAME_BASE:
                return None
            case Rule.UNCLEAR:
                raise UndecidedError(f"it is not {str(value).removeprefix('it is ')}")
            case Rule.FEW_AGENTS:
                return f"the instance has {len(self.measures):,} objectives"
            case Rule.OBJECTIVE:
                whose = "" if agent is None else f" of agent {quote(agent)}"
                return f"the objective{whose} is {measure.symbol}"
            case Rule.TERMS:
                said = f"has a cost that is no term of {value}"
                return self._first(lambda job: not self._term(job).fit(str(value)), said, own)
            case Rule.REGULAR:
                return self._first(
                    lambda job: self._term(job).can_fall(), "has a cost that can fall"
                )
            case Rule.ZERO_THRESHOLD:
                bound = (
                    problem.threshold if agent is None else dict(problem.agents)[agent].threshold
                )
                return None if bound == ZERO else "the threshold is not 0"
            case Rule.NO_DUE_DATES:
                return self._first(lambda job: bool(due(job)), "has a due date", own)
            case Rule.COUNTED_ONCE:
                return self._first(_is_long, "has several steps", own)
            case Rule.UNIT_WEIGHTS:
                return _other_than(ONE, "has the weight", ((j, j.w) for j in own))
            case Rule.POSITIVE_WEIGHTS:
                return self._first(lambda job: not job.w, "has the weight 0", own)
            case Rule.PREEMPTIVE:
                return None if problem.preemptive else "no job of the instance may be interrupted"
            case Rule.NOT_PREEMPTIVE:
                return "a job of the instance may be interrupted" if problem.preemptive else None
            case Rule.NO_WAIT if problem.no_wait:
                return None
            case Rule.MAY_PAUSE:
                said = "may not pause between its steps"
                return self._first(_is_long, said) if problem.no_wait else None
            case Rule.INDEPENDENT | Rule.PRECEDENCE:
                return self._precedence.breach(str(value))
            case Rule.NO_RESOURCES:
                return next((f"{_called(j)} uses {quote(x)}" for j, x, _ in self._uses()), None)
            case Rule.RESOURCES:
                return self._beyond_resources(*str(value).removeprefix("res "))
            case Rule.IDENTICAL:
                said = "has a time that depends on its machine"
                return self._varying("machine", "machine times", said)
            case Rule.NO_SET_UPS:
                return self._varying(
                    "last", "set-ups", "has a time that depends on the step before"
                )
            case Rule.UNIFORM | Rule.EQUAL_WORK:
                return self._without_speeds(equal_work=rule is Rule.EQUAL_WORK)
            case Rule.AT_LEAST_ONE:
                short = ((job, x) for job, x in self._lengths() if x is None or x < 1)
                return _other_than(ONE, "has the time", short)
            case Rule.NO_RELEASES:
                return self._first(lambda job: bool(job.r), "has a release time")
            case Rule.ONE_RELEASE:
                return _too_many(1, "release times", ((j, j.r) for j in problem.jobs if j.r))
            case Rule.WHOLE_RELEASES:
                said = "has a release time that is not whole"
                return self._first(lambda job: job.r != floor(job.r), said)
            case Rule.NO_DEADLINES:
                return self._first(lambda job: job.deadline is not None, "has a deadline")
            case Rule.FEW_DEADLINES:
                return _too_many(value, "deadlines", ((j, j.deadline) for j in problem.jobs))
            case Rule.FEW_DUE_DATES if read_as:
                return self._too_many_fitted(value, read_as)
            case Rule.FEW_DUE_DATES:
                return _too_many(value, "due dates", ((j, due(j)) for j in own))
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
                said = f"can end sooner by starting later, {may} do so"
                return self._first(self._gains, said) or self._first(
                    lambda job: self._term(job).can_fall(), f"can cost less by waiting, {may} do so"
                )
        return self._routes.breach(rule)

    @cached_property
    def has_rates(self) -> bool:
        return any(map(_has_rate, self.problem.jobs))

    @cached_property
    def _routes(self) -> Routes:
        jobs: dict[Sequence[int], str] = {}
        for job in paced(self.problem.jobs):
            lap = tuple(map(self._place, lap_of(job)))
            jobs.setdefault(lap * min(job.repeat, 2), _called(job))
        return Routes(jobs, self.problem.machines, self.problem.open)

    def _place(self, step: Step) -> int:
        is_limited = isinstance(step.on, frozenset) and len(step.on) < self.problem.machines
        return step.pinned or (CHOICE if is_limited else ANY)

    @cached_property
    def _precedence(self) -> Precedence:
        return Precedence({job.name: job.after for job in self.problem.jobs if job.after}, _named)

    def _uses(self) -> Iterator[tuple[Job, str, Real]]:
        return ((job, x, use) for job in self.problem.jobs for x, use in job.uses or () if use)

    def _beyond_resources(self, count: str, size: str, most: str) -> str | None:
        """Each is a digit, or a dot for any. A resource that no job uses plays no part."""
        sizes, used = dict(self.problem.resources), {name for _, name, _ in self._uses()}
        if count != "." and len(used) > int(count):
            return f"the jobs use {len(used):,} resources"
        for job, name, amount in paced(self._uses()) if size + most != ".." else ():
            if size != "." and sizes[name] != int(size):
                return f"the size of {quote(name)} is {_shown(sizes[name])}"
            if amount != floor(amount) or (most != "." and amount > int(most)):
                return f"{_called(job)} uses {_shown(amount)} of {quote(name)}"
        return None

    def _varying(self, name: str, feature: str, said: str) -> str | None:
        if feature not in self.problem.features:
            return None
        return self._first(lambda job: self._cases.varies(job, name), said)

    def _without_speeds(self, *, equal_work: bool) -> str | None:
        if not self.meets(Condition(Rule.IDENTICAL)):
            job = self._cases.without_speeds(equal_work=equal_work)
        elif not equal_work or self.meets(Condition(Rule.EQUAL_TIMES)):
            return None
        else:
            job = self._cases.without_speeds(equal_work=True)
        return f"{_called(job)} has times that no speeds explain" if job else None

    def _term(self, job: Job) -> Term:
        times = [p for _, p in lap_of(job) if isinstance(p, Real) and not _has_rate(job)]
        is_one_piece = has_fixed_time(job) and not (_is_long(job) or self.problem.preemptive)
        first = job.r + sum(times, ZERO) * job.repeat
        return Term(job, self.problem.measure_of(job), first, job.normal if is_one_piece else None)

    def _too_many_fitted(self, most: object, symbol: str) -> str | None:
        """A cost that is no such term is a fault of its own."""
        terms = [(job, self._term(job)) for job in paced(self.problem.jobs)]
        fits = [(job, term, fit) for job, term in terms if (fit := term.fit(symbol))]
        if not _too_many(most, "due dates", ((job, fit.d) for job, _, fit in fits)):
            return None
        certain = ((job, fit.d) for job, term, fit in fits if term.is_only(fit))
        if breach := _too_many(most, "due dates", certain):
            return breach
        raise UndecidedError("the costs leave the due dates open")

    def _first(
        self, is_at_fault: Callable[[Job], bool], said: str, jobs: Iterable[Job] | None = None
    ) -> str | None:
        doubts: list[UndecidedError] = []
        jobs = iter(paced(self.problem.jobs if jobs is None else jobs))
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
        return sum(len(lap_of(job)) * job.repeat for job in self.problem.jobs)

    def _any(self, test: Callable[[FormulaTime], bool], job: Job) -> bool:
        steps = (x for x in lap_of(job) if not isinstance(x.p, ByCase) or x.p.names & {"t", "k"})
        times = (case.time for step in steps for case in self._cases.of(job, step))
        formulas = (time for time in times if isinstance(time, Varying))
        return any(test(FormulaTime(time, job.r, self._positions)) for time in formulas)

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
            for *_, p in (case for step in lap_of(job) for case in self._cases.of(job, step)):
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


def _is_long(job: Job) -> bool:
    return len(lap_of(job)) * job.repeat > 1


def _has_rate(job: Job) -> bool:
    return bool(job.b) and bool(job.a)


def _called(job: Job) -> str:
    return _named(job.name)


def _named(name: str) -> str:
    return f"job {shorten(name) if name.isprintable() else quote(name)}"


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
