"""The lemma for a fixed number of enforcers: each of their orders is taken in turn.

An enforcer is a job that belongs to no item, or None for the change to the next machine. They
count from 1.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, permutations, product
from typing import NamedTuple

from reductions import InputError, Problem
from reductions.scheduling.schedule import meets
from reductions.scheduling.sequences import Placement
from reductions.sources import Groups
from reductions.support.effort import unless_undecidable
from verifier.proofs.besides.validity import solved_instances
from verifier.proofs.lemmas.loads.runs import Runs
from verifier.proofs.moments import HALVES, Load, shared_out, together
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, either, every
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import ZERO, Term
from verifier.proofs.table import Job, Table

_MOST_ENFORCERS = 4
_MOST_PLANS = 4
_OVER_BUDGET = "the cost is above y"


class Run(NamedTuple):
    """A family's jobs for the items of a solution, if `half` is 0, or for the other items."""

    family: int
    half: int


Move = Run | int


@dataclass(frozen=True)
class Walk:
    """What is known of a schedule, and of the end of each move or enforcer in it, and its cost."""

    claims: tuple[Claim, ...]
    loads: tuple[Claim, ...]
    ends: tuple[Term, ...]
    cost: Term


class Plan(NamedTuple):
    moves: tuple[Move, ...]
    walk: Walk
    shown: Shown


class Forced(NamedTuple):
    """In this `order`, a family's `parts` under one of the `choices` are a solution."""

    order: tuple[int, ...]
    walk: Walk
    family: int
    parts: tuple[Load, ...]
    choices: tuple[tuple[bool, ...], ...]
    shown: Shown


def count_of(term: Term) -> int:
    if not (term.head.isdecimal() or (term := simplified(term)).head.isdecimal()):
        raise Unsupported("the count of other jobs and of machines has to be fixed")
    return min(int(term.head), _MOST_ENFORCERS + 2)


def enforcers_of(table: Table) -> list[Job | None]:
    enforcers: list[Job | None] = [job for row in table.others for job in row.one_by_one(count_of)]
    machines = count_of(table.machines)
    enforcers += [None] * (machines - 1)
    if len(enforcers) > _MOST_ENFORCERS or not machines:
        raise Unsupported(
            f"the lemma allows {_MOST_ENFORCERS} other jobs and further machines at most"
        )
    return enforcers


class FewEnforcers:
    def __init__(self, runs: Runs, enforcers: list[Job | None]) -> None:
        self.runs, self.table, self.enforcers = runs, runs.table, enforcers

    def orders(self) -> list[tuple[int, ...]]:
        """All changes of machine are alike, so only one order of them is listed."""
        return list(
            dict.fromkeys(map(self.standard, permutations(range(1, len(self.enforcers) + 1))))
        )

    def standard(self, order: Sequence[int]) -> tuple[int, ...]:
        changes = (n for n, enforcer in enumerate(self.enforcers, 1) if enforcer is None)
        return tuple(n if self.enforcers[n - 1] else next(changes) for n in order)

    def described(self, order: Sequence[int]) -> str:
        """Where the jobs among the enforcers stand, if there is a choice."""
        jobs = [self.enforcers[n - 1] for n in order]
        said, machine = [], 1
        for is_job, group in groupby(jobs if jobs[1:] else [], key=bool):
            if is_job:
                names = " before ".join(job.name for job in group if job)
                said.append(f"{names} on machine {machine}" if None in jobs else names)
            else:
                machine += len(list(group))
        return " and ".join(said)

    def plan(self) -> Plan | None:
        """A schedule for every solution. Those that fail on a few instances are not tried."""
        reduction, families = self.table.reduction, len(self.table.items)
        samples = [(reduction.build(x), groups) for x, groups in solved_instances(reduction, 3)]
        moves: list[Move] = [Run(family, 0) for family in range(families)]
        moves += [
            *range(1, len(self.enforcers) + 1),
            *(Run(family, 1) for family in range(families)),
        ]
        orders, tried = set(self.orders()), 0
        for plan in permutations(moves):
            if tuple(n for n in plan if isinstance(n, int)) not in orders:
                continue
            if all(self._may_meet(plan, *sample) for sample in samples):
                goal, walk = self._followed(plan)
                if shown := self.table.show(goal, *walk.claims, loads=walk.loads):
                    return Plan(plan, walk, shown)
                if (tried := tried + 1) == _MOST_PLANS:
                    break
        return None

    def _may_meet(self, plan: Sequence[Move], problem: Problem, groups: Groups) -> bool:
        jobs, size = iter(problem.jobs), sum(map(len, groups))
        items, others = [], []
        for row in self.table.rows:
            if row.family.each:
                items.append([next(jobs) for _ in range(size)])
            else:
                others += [next(jobs) for _ in range(count_of(row.count))]
        machine, placements = 1, []
        for move in plan:
            if isinstance(move, Run):
                own = items[move.family]
                placements += [Placement(own[k - 1], 1, machine) for k in groups[move.half]]
            elif move <= len(others):
                placements.append(Placement(others[move - 1], 1, machine))
            else:
                machine += 1
        try:
            with unless_undecidable():
                return meets(problem.run(placements), problem.threshold)
        except InputError:
            return False
        return True

    def _followed(self, plan: Sequence[Move]) -> tuple[Claim, Walk]:
        """That the plan meets the threshold, and what is known of it."""
        table, clock, spent, so_far = self.table, ZERO, ZERO, TRUE
        claims, ends = [table.question.accepts(HALVES[0])], []
        for k, move in enumerate(plan):
            if isinstance(move, Run):
                end, cost, load = Term(f"e{k}"), Term(f"c{k}"), HALVES[move.half]
                claims.append(self.runs.results[move.family].invariant(clock, end, cost, load))
                so_far = every(so_far, self.runs.safe(move.family, end, load))
                clock, spent = end, spent + cost
            elif job := self.enforcers[move - 1]:
                clock = job.finish(job.ready(clock))
                so_far, spent = (
                    every(so_far, table.in_time(job, clock)),
                    spent + table.cost(job, clock),
                )
            else:
                clock = ZERO
            ends.append(clock)
        walk = Walk(tuple(claims), (shared_out(HALVES),), tuple(ends), spent)
        return every(so_far, at_most(spent, table.budget)), walk

    def slot_loads(self, slot: int) -> list[Load]:
        return [kind.load_in(Term(f"s{slot}")) for kind in self.runs.kinds]

    def parts_of(self, family: int) -> tuple[Load, ...]:
        slots = (Term(f"s{k}") for k in range(len(self.enforcers) + 1))
        return tuple(kind.load_in(slot) for slot in slots for kind in self.runs.of_family(family))

    def any_schedule(self, order: Sequence[int]) -> Walk:
        """One that meets the threshold. `ends` has those of slots and enforcers by turns."""
        table, clock, spent = self.table, ZERO, ZERO
        claims: list[Claim] = []
        ends = []
        jobs = [None, *(self.enforcers[n - 1] for n in order), None]
        for k, (before, job) in enumerate(pairwise(jobs)):
            end, cost = Term(f"e{k}"), Term(f"c{k}")
            summary = self.runs.summary.invariant(clock, end, cost, *self.slot_loads(k))
            claims += [x for x in summary.conjuncts() if not self._is_idle(x, before, job)]
            clock, spent = ZERO, spent + cost
            if job:
                clock = job.finish(Term(f"start{k}"))
                claims += [table.starts(job, end, Term(f"start{k}")), table.in_time(job, clock)]
                spent += table.cost(job, clock)
            ends += [end, clock]
        if table.measure.is_sum:
            claims.append(at_most(spent, table.y).called(_OVER_BUDGET))
        loads = (shared_out(self.parts_of(family)) for family in range(len(table.items)))
        return Walk(tuple(claims), tuple(loads), tuple(ends[:-1]), spent)

    def _is_idle(self, claim: Claim, before: Job | None, after: Job | None) -> bool:
        """Whether it adds nothing, as a job beside the slot has the items' release or limit."""
        (kind, *others), table = self.runs.kinds, self.table
        if claim.kind != "or" or others:
            return False
        if claim.label:
            return bool(after and {*table.limits(after)} >= {*table.limits(kind.job)})
        is_about_release = claim.parts[-1].terms[0].head in Load._fields
        return bool(is_about_release and before and before["r"] == kind.job["r"])

    def forced(self, order: tuple[int, ...]) -> Forced | None:
        walk = self.any_schedule(order)
        for family, choices in self._candidates():
            parts = self.parts_of(family)
            goal = either(*(self.table.question.accepts(chosen(parts, each)) for each in choices))
            if goal.kind == "=":
                goal = every(at_most(*goal.terms), at_most(*goal.terms[::-1]))
            if shown := self.table.show(goal, *walk.claims, loads=walk.loads):
                return Forced(order, walk, family, parts, choices, shown)
        return None

    def _candidates(self) -> Iterator[tuple[int, tuple[tuple[bool, ...], ...]]]:
        """The slots of one stretch, the first ones before the others; and at last any choice."""
        slots, families = len(self.enforcers) + 1, range(len(self.table.items))
        stretches = [(0, k) for k in range(1, slots + 1)] + [(k, slots) for k in range(1, slots)]
        stretches += [(j, k) for j in range(1, slots) for k in range(j + 1, slots)]
        for (first, last), family in product(stretches, families):
            has_phases = len(self.runs.of_family(family)) > 1
            for phases in [(True, False), (True, True)] if has_phases else [(True,)]:
                marks = tuple(first <= k < last and each for k in range(slots) for each in phases)
                if not all(marks):
                    yield family, (marks,)
        for family in families:
            if (count := len(self.parts_of(family))) <= 4:
                yield family, tuple(product((False, True), repeat=count))


def chosen(parts: Sequence[Load], marks: Sequence[bool]) -> Load:
    return together([part for part, is_marked in zip(parts, marks, strict=True) if is_marked])
