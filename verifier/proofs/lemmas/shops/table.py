"""A shop's table as terms, step by step."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from reductions import Reduction
from verifier.proofs.moments import ALL, ONE_ITEM, Load
from verifier.proofs.setting import Shown, sums_in
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim, at_most, either, equal, every, whole
from verifier.proofs.symbolic.polynomials import coefficients, simplified
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, is_extreme, m
from verifier.proofs.table import Job, Table

_MOST_TASKS, _MOST_STEPS = 6, 12
_NO_MACHINE = "in a shop, each step has to name one of the machines"


@dataclass(frozen=True, eq=False)
class Step:
    """Step `number` of a job, from 1. `start` is an unknown, and an item's `time` is in h."""

    job: Job
    number: int
    machine: int
    time: Term
    start: Term

    @property
    def takes(self) -> Term:
        return self.time.replaced({"h": ONE_ITEM.total})

    @property
    def end(self) -> Term:
        return self.start + self.takes

    def lasts(self, load: Load) -> Term:
        """For all the items of this load together."""
        return load.sum_of(self.time)

    def precedes(self, other: "Step") -> Claim:
        return at_most(self.end, other.start)


class Shop(Table):
    """An item's jobs have the `tasks`, and the `enforcers` have the `steps`.

    If there `are_laps`, the only enforcer runs its steps m times. With `skip_zero_steps`, a step
    that is written as 0 is left out.
    """

    is_shop = True

    def __init__(self, reduction: Reduction) -> None:
        super().__init__(reduction)
        self.is_open = reduction.open
        self.are_laps = not reduction.domain.source.fixed_groups
        self._require_covered()
        self.machine_count = _fixed(self.machines)
        self.enforcers = [job for row in self.others for job in row.one_by_one(_fixed)]
        self.tasks: list[Step] = []
        self.steps: list[Step] = []
        for job in self.items:
            self.tasks += self._steps_of(job, "a", len(self.tasks))
        for job in self.enforcers:
            self.steps += self._steps_of(job, "s", len(self.steps))
        if len(self.tasks) > _MOST_TASKS or len(self.steps) > _MOST_STEPS:
            raise Unsupported(
                f"in a shop, an item may have {_MOST_TASKS} steps, and the other jobs "
                f"{_MOST_STEPS} together"
            )
        if any(coefficients(task.time)[2:] != (ZERO, ZERO) for task in self.tasks):
            raise Unsupported("in a shop, an item's times have to be linear in h")

    def _require_covered(self) -> None:
        if self.measure.is_sum:
            raise Unsupported("in a shop, the lemmas are for Cmax and Lmax")
        if self.question.accepts(ALL) != equal(ALL.total, H):
            raise Unsupported("in a shop, the lemmas are for items that have to add up to H")
        if not {"b", "t"}.isdisjoint(self.reduction.outline.given):
            raise Unsupported("in a shop, the lemmas are for fixed times")
        if not self.items or (self.are_laps and self.items[1:]):
            raise Unsupported("a shop needs a job for each item, and from 3-PARTITION only one")
        if any(x.has("i") for item in self.items for x in item.stated.values()) or any(
            item[key].has("h") for item in self.items for key in ("r", "d", "deadline")
        ):
            raise Unsupported("in a shop, the items' jobs may differ only in their sizes' times")
        counts = [(row.stated.keys() & {"count"}, simplified(row["repeat"])) for row in self.others]
        if self.are_laps and (self.is_open or counts != [(set(), m)]):
            raise Unsupported(
                "from 3-PARTITION, a shop needs one other job, which repeats its route m times"
            )

    def _steps_of(self, job: Job, letter: str, earlier: int) -> Iterator[Step]:
        places = [f"step {k}, " for k in range(1, len(job.family.steps) + 1)] or [""]
        # A step that is skipped still has to name a machine that exists, if it names one.
        machines = {place: self._machine(job.stated.get(f"{place}on")) for place in places}
        times = {place: job.stated.get(f"{place}p", job.time) for place in places}
        if self.reduction.skip_zero_steps:
            places = [place for place in places if times[place] != ZERO] or places
        laps = 1 if self.are_laps and not job.family.each else _fixed(job["repeat"])
        for k, place in enumerate(places * laps, 1):
            if (machine := machines[place]) is None:
                raise Unsupported(_NO_MACHINE)
            yield Step(job, k, machine, times[place], Term(f"{letter}{earlier + k}"))

    def _machine(self, on: Term | None) -> int | None:
        """None if the step may use any of several."""
        if on is None:
            return 1 if self.machine_count == 1 else None
        if _fixed(on) > self.machine_count:
            raise Unsupported(_NO_MACHINE)
        return _fixed(on)

    def route(self, job: Job) -> list[Step]:
        return [step for step in (*self.tasks, *self.steps) if step.job is job]

    def keeps_limits(self, job: Job, start: Term, end: Term) -> Claim:
        return every(at_most(job["r"], start), self.in_time(job, end))

    def for_item(self, goal: Claim, *claims: Claim, loads: tuple[Claim, ...] = ()) -> Shown | None:
        """The claims may be about one item, x."""
        return self.show(goal, *claims, self.item_facts, loads=loads)

    @cached_property
    def extremes(self) -> list[Term]:
        """Those of max(h) and min(h) that the table or its assumptions use."""
        terms = *self.numbers, *every(*self.assumed).all_terms()
        return list(filter(is_extreme, sums_in(terms)))

    @cached_property
    def item_facts(self) -> Claim:
        size = ONE_ITEM.total
        bounds = (
            at_most(size, x) if x.parts[0].head == "highest" else at_most(x, size)
            for x in self.extremes
        )
        return every(whole(size), at_most(ONE, size), *bounds)


def is_counted(load: Load) -> Claim:
    """Items that have a size are at least one."""
    return either(at_most(load.total, ZERO), at_most(ONE, load.number))


def _fixed(term: Term) -> int:
    plain = simplified(term)
    if not plain.head.isdecimal() or not 1 <= int(plain.head) <= _MOST_STEPS:
        raise Unsupported(
            f"in a shop, each count and each machine has to be a fixed number up to {_MOST_STEPS}"
        )
    return int(plain.head)
