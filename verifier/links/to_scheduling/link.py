"""A table of formulas, and Python code, as links from a problem about numbers to scheduling."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from typing import Any

from reductions import Construction, Problem, Reduction, Schedule
from reductions.construction import run_users_code
from reductions.inferred_maps import Roles, layouts_for, read_off
from reductions.reduction import depends_on_order, roles
from reductions.sources import Groups, Source
from reductions.support.effort import spend
from reductions.support.errors import Misfit, UndecidedError
from verifier import remarks
from verifier.files.reductions.scripts import fingerprint
from verifier.files.writing.documents import reduction_file
from verifier.links.claims import claimed_of
from verifier.links.to_scheduling import closing, second_witness
from verifier.links.to_scheduling.claimed import examined, samples
from verifier.links.to_scheduling.convention import compare_conventions
from verifier.links.to_scheduling.near_solutions import near_solutions
from verifier.links.to_scheduling.users_maps import try_backward, try_forward
from verifier.problems.numbers.problem import Numbers
from verifier.problems.protocol import Extent
from verifier.problems.scheduling import Scheduling
from verifier.results import Claimed, Counterexample, Membership, Proof
from verifier.solvers.search import find_optimum
from verifier.verification.link import Link, Stage


@dataclass(frozen=True)
class ToScheduling(Link):
    reduction: Reduction | Construction

    @cached_property
    def target(self) -> Scheduling:
        return Scheduling()

    def held_to(self, claim: str | None, *, strong: bool) -> Link:
        if claim is None:
            return replace(self, reduction=replace(self.reduction, strong=True)) if strong else self
        claimed = claimed_of(self.reduction, claim, strong=strong)
        if claimed.fault:
            reduction = replace(self.reduction, target=None)
            return replace(self, reduction=reduction, other_claim=claimed)
        reduction = replace(self.reduction, target=claimed.target, strong=strong)
        return replace(self, reduction=reduction)

    @property
    def claim(self) -> Claimed:
        reduction, named = self.reduction, self.reduction.named_target
        target = None if named is None else str(named)
        return self.other_claim or Claimed(
            source=reduction.source, target=target, strong=reduction.strong
        )

    def examined_claim(self) -> Claimed:
        return examined(self, self.claim)

    def outside(self, built: Problem) -> Misfit | None:
        if (named := self.reduction.named_target) is None:
            return super().outside(built)
        others = self._first_built if named.fixes_something else ()
        faults = (named.fault_between(other, built) for other in others)
        return named.fault_in(built) or next(filter(None, faults), None)

    @cached_property
    def _first_built(self) -> list[Problem]:
        return [built for _, built in islice(samples(self), 1)]

    def remarks(self, built: Problem | None) -> list[str]:
        if built is not None:
            return remarks.on_problem(built, self.reduction)
        reduction = self.reduction
        return remarks.unused_parameters(reduction) if isinstance(reduction, Reduction) else []

    def closing_stages(self, *, independent: bool, optimum: bool) -> Sequence[Stage]:
        return [
            ("Checking the formulas", closing.check_formulas),
            ("Finding the optimum", partial(closing.find_optimum, whatever_the_size=optimum)),
            ("Trying the other convention", compare_conventions),
            ("Asking a second witness", partial(second_witness.confirm, independent=independent)),
        ]

    def best(self, built: Problem) -> Schedule | None:
        return find_optimum(built)


@dataclass(frozen=True)
class FromNumbers(ToScheduling):
    @cached_property
    def source(self) -> Numbers:
        return Numbers(self.reduction.domain)

    def edges_of_claim(self, max_size: int | None, max_magnitude: int | None) -> Sequence[Extent]:
        from verifier.problems.numbers.probes import AIMED_SIZE, AIMED_TARGET

        if self.claim.target is None or self.examined_claim().membership is Membership.PROVED:
            return ()
        size, target = max_size or AIMED_SIZE, max_magnitude or AIMED_TARGET
        if isinstance(self.reduction, Construction):
            return [(min(3, size), target), (size, 1), (size, target)]
        from verifier.proofs.aims.leaving_points import leaving_points

        return leaving_points(self.reduction, size, target)

    def notes_on_survival(self, steps: int | None) -> Sequence[str]:
        from verifier.links.to_scheduling.odd_totals import on_odd_totals

        return on_odd_totals(self, steps)

    def notes_on_hunt(self, found: Counterexample | None, seconds: float | None) -> Sequence[str]:
        from verifier.links.to_scheduling.hunted_model import on_model

        return on_model(self, found, seconds)


@dataclass(frozen=True)
class Tabled(ToScheduling):
    reduction: Reduction

    has_own_maps = False

    @property
    def label(self) -> str:
        return str(self.reduction.named_target or self.reduction.outline.notation)

    def model(self, built: Problem | None) -> str:
        outline = self.reduction.outline if built is None else built.outline
        return outline._replace(skips_zero_steps=self.reduction.skip_zero_steps).model

    def build(self, instance: Any) -> Problem:
        if self.reduction.lacks_threshold:
            raise UndecidedError("the threshold is still open")
        return self.reduction.build(instance)


@dataclass(frozen=True)
class ByTable(Tabled, FromNumbers):
    """Its maps are inferred from the shape of the jobs."""

    reduction: Reduction

    def forward(self, instance: Source, built: Problem, solution: Groups) -> Iterable[Schedule]:
        return map(built.run, layouts_for(built, roles(self.reduction, instance), solution))

    def backward(self, instance: Source, built: Problem, solution: Schedule) -> Groups | None:
        named = roles(self.reduction, instance)
        return read_off(instance, named, solution.names, solution.machines)

    def guesses(self, instance: Source, built: Problem) -> Iterable[Schedule | None]:
        return near_solutions(instance, built, roles(self.reduction, instance))

    def proof(self, *, in_words: bool = True) -> Proof:
        spend(0)
        from verifier.proofs.patterns import examine, find_proof

        return find_proof(self.reduction) if in_words else examine(self.reduction).proof

    @property
    def identity(self) -> object:
        return reduction_file(self.reduction)

    @property
    def ignores_order(self) -> bool:
        return not depends_on_order(self.reduction)

    def aims(self, max_size: int | None, max_magnitude: int | None) -> Sequence[Extent]:
        from verifier.problems.numbers.probes import AIMED_SIZE, AIMED_TARGET
        from verifier.proofs.aims.breaking_points import breaking_points
        from verifier.proofs.aims.leaving_points import compared_points

        limits = max_size or AIMED_SIZE, max_magnitude or AIMED_TARGET
        return breaking_points(self.reduction, *limits) + compared_points(self.reduction, limits[1])


@dataclass(frozen=True)
class ByCode(FromNumbers):
    reduction: Construction

    why_unproved = "it is Python code"

    @property
    def label(self) -> str:
        return f"{self.reduction.named_target or 'scheduling'}, in Python"

    def model(self, built: Problem | None) -> str:
        return "that of the problems that the code builds" if built is None else built.outline.model

    def build(self, instance: Source) -> Problem:
        return run_users_code("build", lambda: self.reduction.build(instance))

    def forward(self, instance: Source, built: Problem, solution: Groups) -> Iterable[Schedule]:
        return [try_forward(self.reduction, instance, built, solution)]

    def backward(self, instance: Source, built: Problem, solution: Schedule) -> Groups:
        return try_backward(self.reduction, instance, built, solution)

    def guesses(self, instance: Source, built: Problem) -> Iterable[Schedule | None]:
        """The items' jobs are taken to come first."""
        names, count = [job.name for job in built.jobs], len(instance.items)
        named = Roles(names[:count], names[count:], instance.fixed_groups == 2)
        return near_solutions(instance, built, named if len(names) >= count else None)

    @property
    def identity(self) -> object:
        code = self.reduction
        return [code.name, code.source, *fingerprint(code), *filter(None, [code.target])]
