"""What a run of item jobs does, in terms of its load. Guesses are kept if an induction shows them.

A run starts at t, ends at e and costs c. The *summary* bounds any run that keeps its deadlines,
from below. A family's *result* bounds a run of its own jobs without waiting, from above.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from verifier.proofs.moments import NOTHING, ONE_ITEM, Load, load_of
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, either, equal, every, less
from verifier.proofs.symbolic.polynomials import coefficients, is_zero, simplified
from verifier.proofs.symbolic.terms import (
    ONE,
    TWO,
    ZERO,
    Term,
    added,
    call,
    h,
    number,
    substituted,
    t,
)
from verifier.proofs.table import Job, Table

e, c, start = map(Term, ("e", "c", "start"))


@dataclass(frozen=True)
class Kind:
    """The jobs of one family, or those of them that are early, or those that are not.

    A job is early if it starts before a `moment` at which its time changes; or, with no moment,
    if it is on time under an objective that counts late jobs. `offset` is x if the job's time is
    (h - 1)(t + x), so that a run multiplies, and None if the time is fixed.
    """

    family: int
    job: Job
    time: Term
    offset: Term | None
    is_early: bool | None = None
    moment: Term | None = None

    def load_in(self, slot: Term) -> Load:
        phase = "None" if self.is_early is None else f"(Some {str(self.is_early).lower()})"
        return load_of(call("ledger", number(self.family), Term(phase), slot))

    def reach(self, begin: Term, load: Load) -> Term:
        if self.offset is None:
            return begin + load.sum_of(self.time)
        return (begin + self.offset) * load.multiplied - self.offset

    @property
    def earliest(self) -> list[Term]:
        moments = [self.moment] if self.moment and not self.is_early else []
        return [x for x in (self.job["r"], *moments) if x != ZERO and not x.has("h", "v")]

    @property
    def rate(self) -> Term | None:
        """The weight for each unit of time, if all jobs have the same and their squares add up."""
        if self.offset or is_zero(self.time):
            return None
        rate = simplified(self.job["w"] / self.time)
        return None if rate.has("h", "v") or not _is_summable(self.time * self.time) else rate


class Invariant(NamedTuple):
    """The guesses at these positions."""

    guesses: Callable[..., list[Claim]]
    kept: Sequence[int]

    def __call__(self, begin: Term, end: Term, cost: Term, *loads: Load) -> Claim:
        claims = self.guesses(begin, end, cost, *loads)
        return every(*(claims[k] for k in self.kept))


class Induction(NamedTuple):
    invariant: Invariant
    base: Shown
    steps: tuple[Shown, ...]


class Runs:
    def __init__(self, table: Table) -> None:
        self.table, self._empty = table, table.question.is_empty
        self._counts_late = table.measure.counts_late_jobs
        self.kinds = [kind for k, job in enumerate(table.items) for kind in self._kinds(k, job)]
        self.may_gain_by_waiting = not all(map(self._keeps_order, table.rows))
        self.summary = self._summary()
        self.results = [self._result(family) for family in range(len(table.items))]
        self.safety = [self._safety(family) for family in range(len(table.items))]

    def _kinds(self, family: int, job: Job) -> list[Kind]:
        choice = _choice_in(job.time)
        if choice is None:
            phases = (True, False) if self._counts_late else (None,)
            return [Kind(family, job, job.time, _offset(job.time), phase) for phase in phases]
        x, y, *branches = choice.parts
        moment = simplified(t - (x - y) / (x - y - (x - y).replaced({"t": t - ONE})))
        times = [substituted(job.time, {choice: p}) for p in branches[:: 1 if x.has("t") else -1]]
        if moment.has("t", "h", "v") or any(time.has("t") for time in times):
            raise Unsupported("an item's time may change at only one moment, the same for all")
        return [Kind(family, job, time, None, k == 0, moment) for k, time in enumerate(times)]

    def _keeps_order(self, row: Job) -> bool:
        """Whether it is shown that a later start never gives a sooner end."""
        job, known = row.of_one_item, self.table.question.item_facts
        if any(part.head == "^" and part.has("t") for part in job.time.walk()):
            return "b" in job.family.given and self.table.law_sign > 0
        goal = at_most(job.finish(t), job.finish(start))
        order = at_most(job["r"], t), at_most(t, start)
        return not job.time.has("t") or bool(self.table.show(goal, known, *order))

    def of_family(self, family: int) -> list[Kind]:
        return [kind for kind in self.kinds if kind.family == family]

    def is_early(self, family: int) -> Claim:
        """The test for one item's job that begins at `start`."""
        kind, job = self.of_family(family)[0], self.table.items[family].of_one_item
        if choice := _choice_in(job.time):
            x, y = (part.replaced({"t": start}) for part in choice.parts[:2])
            test = less(x, y) if choice.head == "if_less" else at_most(x, y)
            return test if choice.parts[0].has("t") else test.opposite
        return at_most(job.finish(start), job["d"]) if kind.is_early else TRUE

    def limits(self, job: Job) -> list[tuple[Term, str | None]]:
        """Those that all items share, each with what it means to pass it."""
        pairs = zip(self.table.limits(job), self.table.in_time(job, t).conjuncts(), strict=True)
        return [(limit, claim.label) for limit, claim in pairs if not limit.has("h", "v")]

    def safe(self, family: int, end: Term, load: Load) -> Claim:
        """That a run which ends then is in time."""
        limits = (at_most(end, limit) for limit, _ in self.limits(self.table.items[family]))
        return either(self._empty(load), every(*limits))

    def soonest_end(self, begin: Term, loads: Sequence[Load]) -> Term:
        for kind, load in zip(self.kinds, loads, strict=True):
            begin = kind.reach(begin, load)
        return begin

    def least_cost(self, begin: Term, loads: Sequence[Load], *, released: bool = False) -> Term:
        """Jobs with the same weight for each unit of time cost the same in any order."""
        groups: dict[tuple[Term, Term], list[tuple[Kind, Load]]] = {}
        parts = []
        for kind, load in zip(self.kinds, loads, strict=True):
            job = kind.job
            first = job.ready(begin) if released and job["r"] in kind.earliest else begin
            if self._counts_late:
                parts.append(ZERO if kind.is_early else _sum(job["w"], load))
                continue
            if "d" in self.table.measure.reads:
                parts.append(-_sum(job["w"] * job["d"], load))
            if kind.rate is None:
                shortest = ZERO if kind.offset else self.least(kind.time)
                parts.append((first + shortest) * _sum(job["w"], load))
            else:
                groups.setdefault((kind.rate, first), []).append((kind, load))
        for (rate, first), group in groups.items():
            time = added([load.sum_of(kind.time) for kind, load in group])
            squares = added([load.sum_of(kind.time * kind.time) for kind, load in group])
            parts.append(rate * (first * time + (time * time + squares) / TWO))
        return added(parts)

    def weight(self, kind: Kind, load: Load) -> Term:
        return _sum(kind.job["w"], load)

    def least(self, term: Term) -> Term:
        return simplified(term.replaced({"h": self.table.question.least_size, "v": ONE}))

    def _summary_guesses(self, begin: Term, end: Term, cost: Term, *loads: Load) -> list[Claim]:
        table, pairs = self.table, list(zip(self.kinds, loads, strict=True))
        nothing, soonest = at_most(end, begin), self.soonest_end(begin, loads)
        guesses = [at_most(soonest, end), at_most(begin, end)]
        for kind, load in pairs:
            guesses += [
                either(at_most(kind.reach(first, load), end), self._empty(load))
                for first in kind.earliest
            ]
            own = self.limits(kind.job) if len(table.items) > 1 else []
            if kind.is_early and not kind.moment and not kind.job["d"].has("h", "v"):
                label = "the jobs that are on time do not fit before their d"
                own.append((kind.job["d"], label))
            guesses += [
                either(at_most(kind.reach(first, load), limit), self._empty(load)).called(label)
                for limit, label in own
                for first in (begin, *kind.earliest)
            ]
        limits = [self.limits(job) for job in table.items]
        for choice in zip(*limits, strict=False):
            ends = (at_most(end, limit) for limit in dict(choice))
            guesses.append(either(*ends, nothing).called(choice[0][1]))
        if not table.reduction.waiting and self.may_gain_by_waiting:
            early = (less(begin, job["r"]) for job in table.items)
            guesses.append(either(at_most(end, soonest), *early))
        if table.measure.is_sum:
            is_released = any(job["r"] != ZERO for job in table.items)
            guesses.append(at_most(self.least_cost(begin, loads, released=is_released), cost))
        if table.measure.is_sum and "d" in table.measure.reads:
            guesses += [at_most(ZERO, cost), *self._lateness(end, cost, pairs, nothing)]
        return guesses

    def _lateness(
        self, end: Term, cost: Term, pairs: list[tuple[Kind, Load]], nothing: Claim
    ) -> Iterator[Claim]:
        """A run that ends late costs at least what its lightest job would."""
        job = pairs[0][0].job
        if not job["d"].has("h", "v") and job["d"] != ZERO:
            lightest = replace(job, stated={"d": job["d"], "w": self.least(job["w"])})
            yield either(at_most(self.table.term_of(lightest, end), cost), nothing)

    def _result_guesses(
        self, family: int, begin: Term, end: Term, cost: Term, load: Load
    ) -> list[Claim]:
        table, job, empty = self.table, self.table.items[family], self._empty(load)
        first = job.ready(begin) if not job["r"].has("h", "v") else begin
        guesses = [at_most(begin, end), either(empty.opposite, equal(end, begin))]
        for kind in self.of_family(family)[: 1 if self._counts_late else 2]:
            reach, unless = kind.reach(first, load), []
            if kind.moment:
                late = less(kind.moment, reach) if kind.is_early else less(first, kind.moment)
                unless.append(late)
            guesses.append(either(empty, *unless, equal(end, reach)))
            if table.measure.is_sum and kind.rate and not self._counts_late:
                loads = [load if each is kind else NOTHING for each in self.kinds]
                if "d" in table.measure.reads and not job["d"].has("h", "v"):
                    unless.append(less(first + self.least(kind.time), job["d"]))
                guesses.append(either(*unless, at_most(cost, self.least_cost(first, loads))))
        if not table.measure.is_sum:
            return [*guesses, at_most(cost, ZERO)]
        weight = _sum(job["w"], load)
        if "d" in table.measure.reads and not job["d"].has("h", "v"):
            guesses.append(either(every(empty.opposite, less(job["d"], end)), at_most(cost, ZERO)))
        if self._counts_late:
            guesses.append(at_most(cost, weight))
        elif not self.of_family(family)[0].rate:
            guesses.append(at_most(cost, end * weight))
        return guesses

    def _summary(self) -> Induction:
        table, loads = self.table, [kind.load_in(Term("s")) for kind in self.kinds]

        def step(kind: Kind, invariant: Invariant) -> tuple[Claim, list[Claim]]:
            job, test = kind.job.of_one_item, self.is_early(kind.family)
            end = job.finish(start)
            more = [
                ONE_ITEM.plus(x) if k is kind else x for k, x in zip(self.kinds, loads, strict=True)
            ]
            return invariant(t, e, table.cost(job, end) + c, *more), [
                test.opposite if kind.is_early is False else test,
                table.starts(job, t, start),
                table.in_time(job, end),
                invariant(end, e, c, *loads),
            ]

        return self._induction(self._summary_guesses, [partial(step, k) for k in self.kinds], loads)

    def _result(self, family: int) -> Induction:
        job, load = self.table.items[family].of_one_item, load_of(Term("xs"))
        end = job.finish(job.ready(t))

        def step(invariant: Invariant) -> tuple[Claim, list[Claim]]:
            goal = invariant(t, e, self.table.cost(job, end) + c, ONE_ITEM.plus(load))
            return goal, [invariant(end, e, c, load)]

        return self._induction(partial(self._result_guesses, family), [step], [load])

    def _safety(self, family: int) -> Shown | None:
        """That all the jobs of a run are in time if the last one is."""
        job, load = self.table.items[family].of_one_item, load_of(Term("xs"))
        end = job.finish(job.ready(t))
        return self.table.show(
            every(self.safe(family, e, load), self.table.in_time(job, end)),
            self.table.question.item_facts,
            self.safe(family, e, ONE_ITEM.plus(load)),
            self.results[family].invariant(end, e, c, load),
            loads=[load.facts],
        )

    def _induction(
        self,
        guesses: Callable[..., list[Claim]],
        steps: Sequence[Callable[[Invariant], tuple[Claim, list[Claim]]]],
        loads: Sequence[Load],
    ) -> Induction:
        """Drop the guesses that one more job may break, until the rest support each other."""
        table, facts = self.table, [load.facts for load in loads]

        def shown(kept: Sequence[int], wanted: Sequence[int]) -> Induction | None:
            invariant, part = Invariant(guesses, kept), Invariant(guesses, wanted)
            if not (base := table.show(part(t, t, ZERO, *[NOTHING] * len(loads)))):
                return None
            found = []
            for step in steps:
                known = table.question.item_facts, *step(invariant)[1]
                if not (one := table.show(step(part)[0], *known, loads=facts)):
                    return None
                found.append(one)
            return Induction(invariant, base, tuple(found))

        kept = list(range(len(guesses(t, e, c, *loads))))
        while not (induction := shown(kept, kept)):
            kept = [k for k in kept if shown(kept, [k])]
        return induction


def _choice_in(time: Term) -> Term | None:
    choices = (part for part in time.walk() if part.head in ("if_less", "if_at_most"))
    return next((each for each in choices if any(x.has("t") for x in each.parts[:2])), None)


def _offset(time: Term) -> Term | None:
    if not time.has("t"):
        return None
    offset = simplified(time.replaced({"h": TWO, "t": ZERO}))
    if offset.has("v") or not is_zero(time - (h - ONE) * (t + offset)):
        raise Unsupported("an item's time has to be fixed, change at one moment, or be (h - 1)*t")
    return offset


def _is_summable(term: Term) -> bool:
    try:
        return bool(coefficients(term))
    except Unsupported:
        return False


def _sum(term: Term, load: Load) -> Term:
    """For a guess, which may be wrong."""
    return load.sum_of(term) if _is_summable(term) else ZERO
