"""The machines and the resources, as the steps of a schedule are put on them one by one."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Self

from reductions.numbers.reals import ONE, ZERO, Real, is_zero, maximum
from reductions.scheduling.job import NO_KIND, Job, Kind
from reductions.scheduling.laws import Timing
from reductions.scheduling.sequences import Placement
from reductions.scheduling.usage import Usage
from reductions.support.effort import spend
from reductions.support.errors import InputError, UndecidedError, located, quote, shorten

# A step with its machine, its start and its end. If it may be interrupted, it has its pieces too.
Run = tuple[Placement, Real, Real]
# A resource by its name. With preemption, so is a machine by its number, and a job by (its name,).
Needs = Sequence[tuple[Any, Real]]

_UNUSED = Usage(ONE)


class Floor:
    """It is given the Problem, which runs its schedules on a floor and so cannot be named here."""

    def __init__(self, problem: Any) -> None:
        self.problem = problem
        self.free = [ZERO] * problem.machines
        self.counts = [0] * problem.machines
        self.lasts: list[Kind] = [NO_KIND] * problem.machines
        # Of each job that has begun: when its steps so far end.
        self.ends: dict[str, Real] = {}
        self.usages: dict[Any, Usage] = {name: Usage(size) for name, size in problem.resources}
        self._has_cases = not problem.features.isdisjoint(("machine times", "set-ups"))

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin.free, twin.counts, twin.lasts = [*self.free], [*self.counts], [*self.lasts]
        twin.ends, twin.usages = {**self.ends}, {**self.usages}
        return twin

    def ready(self, job: Job) -> Real:
        """When the job lets its next step start, by the predecessors that have run."""
        problem = self.problem
        # In an open shop with preemption, the steps of a job may take turns.
        if job.name in self.ends and not (problem.preemptive and problem.open):
            return self.ends[job.name]
        ready = job.r
        for name in job.after or ():
            ready = maximum(ready, self.ends.get(name, ZERO))
        return ready

    def place(self, at: Placement, not_before: Real = ZERO) -> Run:
        job, step, machine, stated = at
        problem = self.problem
        spend(1 if machine else 1 + problem.machines // 5)
        machine = machine or self._soonest(job, step)
        index = machine - 1
        ready = ZERO if problem.preemptive else self.free[index]
        for earliest in (self.ready(job), not_before):
            if earliest is not ready and not is_zero(earliest):
                ready = maximum(ready, earliest)
        self.counts[index] += 1
        case = (machine, self.lasts[index]) if self._has_cases else ()
        needs: Needs = job.uses or ()
        if problem.preemptive:
            needs = [*needs, (machine, ONE), *([((job.name,), ONE)] if problem.open else ())]
            times = self._in_pieces(ready, self._fixed_length(job, step, case), needs)
        else:
            times = self._in_one_piece(job, step, ready, (self.counts[index], *case), needs)
        if stated:
            with located(f"the sequence has job {quote(job.name)} at {shorten(str(stated[0]))}"):
                times = self._as_stated(at, ready, times, (self.counts[index], *case), needs)
        for name, amount in needs:
            for start, end in zip(times[::2], times[1::2], strict=True):
                if start < end:
                    usage = self.usages.get(name, _UNUSED)
                    self.usages[name] = usage.with_use(amount, start, end)
        end = self.free[index] = times[-1]
        self.ends[job.name] = (
            maximum(self.ends.get(job.name, end), end) if problem.preemptive else end
        )
        self.lasts[index] = job.seen_as
        return Placement(job, step, machine, times if problem.preemptive else stated), times[0], end

    def _soonest(self, job: Job, step: int) -> int:
        best, *others = job.step(step).machines(self.problem.machines)
        for machine in others:
            if self.free[machine - 1].compare(self.free[best - 1]) == -1:
                best = machine
        return best

    def _first_lack(self, needs: Needs, start: Real) -> tuple[Real, Real] | None:
        lacks = (self.usages.get(name, _UNUSED).first_lack(amount, start) for name, amount in needs)
        return min(filter(None, lacks), default=None)

    def _lack_within(self, needs: Needs, start: Real, end: Real) -> tuple[Real, Real] | None:
        lack = self._first_lack(needs, start) if needs and start < end else None
        return lack if lack and lack[0] < end else None

    def _in_one_piece(
        self, job: Job, step: int, ready: Real, place: tuple[Any, ...], needs: Needs
    ) -> tuple[Real, ...]:
        while True:
            start, end = self.problem.run_step(job, step, ready, *place)
            if (lack := self._lack_within(needs, start, end)) is None:
                return start, end
            if self._might_slip_in(job, step, start, lack[0], place):
                raise UndecidedError(
                    f"job {shorten(job.name)} might get past a busy resource by starting later, "
                    "as its time falls, and the first such start is not known"
                )
            ready = lack[1]

    def _might_slip_in(
        self, job: Job, step: int, start: Real, busy_from: Real, place: tuple[Any, ...]
    ) -> bool:
        """By ending before the resource runs out, or by taking no time, which needs none."""
        timing, position = self.problem.timing(job, step, *place[1:]), place[0]
        if not timing.uses_start:
            return False
        if timing.may_vanish(position):
            return True
        if start >= busy_from or timing.facts(position, None).keeps_order:
            return False
        best = timing.best_start(start, position)
        return bool(best + timing.at(best, position) <= busy_from)

    def _fixed_length(self, job: Job, step: int, case: tuple[Any, ...]) -> Real:
        with located(f"job {quote(job.name)}"):
            timing: Timing = self.problem.timing(job, step, *case)
        if not timing.is_fixed or "set-ups" in self.problem.features:
            raise UndecidedError(
                "a step that may be interrupted has no one start or place, so preemption is "
                "defined only for times without t, k and last"
            )
        return timing.at(ZERO)

    def _in_pieces(self, start: Real, length: Real, needs: Needs) -> tuple[Real, ...]:
        """It takes every moment that the steps before it have left."""
        times: list[Real] = []
        while lack := self._lack_within(needs, start, start + length):
            if lack[0] > start:
                times += start, lack[0]
                length -= lack[0] - start
            start = lack[1]
        return *times, start, start + length

    def _as_stated(
        self, at: Placement, ready: Real, soonest: Sequence[Real], place: Any, needs: Needs
    ) -> tuple[Real, ...]:
        problem, (job, step, _, times) = self.problem, at
        if times[0] < ready:
            raise InputError(f"it is not free before {shorten(str(ready))}. Start it later.")
        length = problem.timing(job, step, *place[1:]).at(times[0], place[0])
        times = times if times[1:] else (times[0], times[0] + length)
        pieces = list(zip(times[::2], times[1::2], strict=True))
        if pieces[1:] and not problem.preemptive:
            raise InputError("it may not be interrupted. Give only its start.")
        is_rising = all(x < y for x, y in pairwise(times)) or not (pieces[1:] or length)
        if not is_rising or sum((end - start for start, end in pieces), ZERO) != length:
            raise InputError(
                f"it takes {shorten(str(length))}. Give pieces in order that add up to that."
            )
        for start, end in pieces:
            if lack := self._lack_within(needs, start, end):
                moment = shorten(str(maximum(start, lack[0])))
                raise InputError(f"at {moment}, what it needs is in use. Give it other times.")
        # Where idle time can gain nothing, it does not matter that the model has none.
        may_gain = not problem.waiting and (problem.has_falling_cost or problem.has_times_in_t)
        if may_gain and times != tuple(soonest):
            raise InputError(
                f"without waiting it starts as soon as it can, at {shorten(str(soonest[0]))}. "
                "Leave its times out, or allow waiting."
            )
        return times
