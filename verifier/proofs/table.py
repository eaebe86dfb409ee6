"""A reduction's table as terms, and what one job does in a schedule."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

from reductions import JobFamily, Objective, Reduction
from reductions.numbers.formulas import plain_text
from reductions.sources.even_split import EvenSplit
from reductions.support.effort import attempt
from reductions.support.errors import shorten
from verifier.proofs.bounds.checks import SOURCES, Bounded, Bounds
from verifier.proofs.cases.checks import Check
from verifier.proofs.moments import ONE_ITEM
from verifier.proofs.scope import LAWS, is_shop
from verifier.proofs.setting import Setting, Shown, in_parts
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, equal, every
from verifier.proofs.symbolic.ranges import ALWAYS, EACH_ITEM, Range
from verifier.proofs.symbolic.terms import ONE, ZERO, Term, call, number, t

_MOST_FAMILIES = 7
# Cases seldom show what bounds could read and not show.
_STEPS_AFTER_BOUNDS = 5_000
# A job's term in each objective, from its completion, due date and weight, as Machines.v has it.
_TERMS: dict[str, Callable[[Term, Term, Term], Term]] = {
    "makespan": lambda end, d, w: end,
    "max-lateness": lambda end, d, w: end - d,
    "weighted-completion": lambda end, d, w: w * end,
    "weighted-tardiness": lambda end, d, w: w * call("max", ZERO, end - d),
    "weighted-late-jobs": lambda end, d, w: w * call("if_at_most", end, d, ZERO, ONE),
}


@dataclass(frozen=True, eq=False)
class Job:
    """A family, or one of its jobs. `stated` has each key of the table.

    `time` is in t. A job with a route has its times only in `stated`.
    """

    family: JobFamily
    name: str
    time: Term
    stated: Mapping[str, Term]

    def __getitem__(self, key: str) -> Term:
        return self.stated.get(key, ZERO)

    @property
    def count(self) -> Term:
        return self.stated.get("count", ONE)

    @property
    def range(self) -> Range:
        """All the family's jobs."""
        return EACH_ITEM if self.family.each else Range(indices=(1, self.count))

    @property
    def normal(self) -> Term:
        """Its time, without the power that a rate brings."""
        return self.stated.get("a", self["p"])

    def one_by_one(self, count: Callable[[Term], int]) -> list[Job]:
        """The jobs of a family that belongs to no item. `count` gives a term's fixed value."""
        if "count" not in self.stated:
            return [self]
        indices = range(1, count(self.count) + 1)
        return [replace(self.where(i=number(k)), name=f"{self.name}{k}") for k in indices]

    def where(self, **names: Term) -> Job:
        stated = {key: term.replaced(names) for key, term in self.stated.items()}
        return replace(self, time=self.time.replaced(names), stated=stated)

    @property
    def of_one_item(self) -> Job:
        return self.where(h=ONE_ITEM.total, v=ONE_ITEM.worth)

    def ready(self, free: Term) -> Term:
        return call("max", free, self["r"])

    def finish(self, start: Term) -> Term:
        return start + self.time.replaced({"t": start})

    def text(self, key: str) -> str:
        """A formula as it was typed."""
        return shorten(plain_text(getattr(self.family, key)), 120)


class Table(Setting):
    """`rows` has every family, `items` those with a job for each item, and `others` the rest.

    `bounds` is None unless that rule can read every formula.
    """

    is_shop = False
    bounds: Bounds | None = None

    def __init__(self, reduction: Reduction) -> None:
        super().__init__(reduction)
        if is_shop(reduction) and not self.is_shop:
            raise Unsupported("this lemma is for jobs of one step that may use any machine")
        self.measure = Objective(reduction.objective).measure
        if reduction.objective not in _TERMS:
            raise Unsupported(f"no lemma covers {self.measure.symbol}")
        self.law_sign = LAWS[reduction.law or "increasing"]
        self.base, self.y, self.machines = (
            self.term(reduction.formula(key)) for key in ("base", "threshold", "machines")
        )
        if len(reduction.jobs) > _MOST_FAMILIES:
            raise Unsupported(f"the lemmas are for up to {_MOST_FAMILIES} families of jobs")
        self.rows = [self._row(family) for family in reduction.jobs]
        self.items = [row for row in self.rows if row.family.each]
        self.others = [row for row in self.rows if not row.family.each]
        # The source's own class counts, as a subclass may have other instances.
        if (source := reduction.domain.source) in SOURCES and not self.is_shop:
            formulas = [(term, ALWAYS) for term in (self.base, self.y)]
            formulas += [(row.count, ALWAYS) for row in self.others]
            formulas += [(term, row.range) for row in self.rows for term in row.stated.values()]
            with suppress(Unsupported, ArithmeticError):
                self.bounds = Bounds(cast(type[EvenSplit], source), formulas)

    def _row(self, family: JobFamily) -> Job:
        formulas = family.formulas(self.reduction.domain.scope)
        stated = {key: self.term(formula) for key, formula in formulas.items()}
        time = stated.get("p", stated.get("a", ZERO))
        if "b" in family.given:
            rate = stated["b"] if self.law_sign > 0 else -stated["b"]
            time *= call("^", self.base, rate * (t - stated["r"]))
        name = "an item's job" if family.each else f"job {shorten(family.name or '', 30)}"
        return Job(family, name, time, stated)

    @property
    def input(self) -> list[tuple[Term, Range]]:
        """The numbers of the problem that is built. A constant base is no part of them."""
        terms = [(term, row.range) for row in self.rows for term in row.stated.values()]
        base_varies = any(part.head in ("m", "H", "W", "over") for part in self.base.walk())
        return [(self.y, ALWAYS), *terms, *([(self.base, ALWAYS)] if base_varies else [])]

    @property
    def numbers(self) -> list[Term]:
        return [term for term, _ in self.input]

    def show_within(self, within: Range, goal: Claim, *claims: Claim) -> Shown | None:
        """As `show`, throughout a range. Bounds are tried before cases."""
        known = [*within.claims, *claims, *self.assumed]
        return in_parts(goal, lambda part: self._by_either(part, known, within))

    def _by_either(self, goal: Claim, known: list[Claim], within: Range) -> Check | Bounded | None:
        is_unlikely = False
        if self.bounds:
            with suppress(Unsupported):
                if found := self.bounds.check(goal, within):
                    return found
                if known == within.claims:
                    if goal.kind != "whole" and self.bounds.false_at(goal, within) is not None:
                        return None
                    is_unlikely = True
        if not is_unlikely:
            return self._by_cases(goal, known)
        with suppress(Unsupported), attempt(_STEPS_AFTER_BOUNDS):
            return self._by_cases(goal, known)
        return None

    def starts(self, job: Job, free: Term, start: Term) -> Claim:
        ready = job.ready(free)
        return at_most(ready, start) if self.reduction.waiting else equal(start, ready)

    def term_of(self, job: Job, end: Term) -> Term:
        return _TERMS[self.reduction.objective](end, job["d"], job["w"])

    def cost(self, job: Job, end: Term) -> Term:
        return self.term_of(job, end) if self.measure.is_sum else ZERO

    @property
    def budget(self) -> Term:
        return self.y if self.measure.is_sum else ZERO

    def in_time(self, job: Job, end: Term) -> Claim:
        """The labels say how a job that is not in time ends."""
        deadline = within = TRUE
        if "deadline" in job.stated:
            label = f"{job.name} ends after its deadline {job.text('deadline')}"
            deadline = at_most(end, job["deadline"]).called(label)
        if not self.measure.is_sum:
            label = f"{job.name} ends after {self._limit_text(job)}"
            within = at_most(self.term_of(job, end), self.y).called(label)
        return every(deadline, within)

    def _limit_text(self, job: Job) -> str:
        """When a job has to end, under an objective that is a maximum."""
        if self.measure.is_last_end:
            return "y"
        due = f"its due date {job.text('d')}"
        return due if self.y == ZERO else f"{due} plus y"

    def limits(self, job: Job) -> list[Term]:
        """The moments by which a job has to end, one for each conjunct of `in_time`."""
        deadline = [job["deadline"]] if "deadline" in job.stated else []
        latest = self.y + job["d"] if "d" in self.measure.reads else self.y
        return deadline if self.measure.is_sum else [*deadline, latest]
