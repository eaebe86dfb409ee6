"""A reduction between two general problems, as a link."""

import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING

from reductions.general.reduction import GeneralReduction
from reductions.language import Map, written
from reductions.support.effort import attempt
from reductions.support.errors import InputError, PastLimit
from verifier.links.claims import held_to_general
from verifier.links.general.from_general import FromGeneral
from verifier.links.general.second_witness import confirm
from verifier.problems.general.problem import General
from verifier.results import Claimed
from verifier.solvers.general.search import solutions
from verifier.verification.link import Link, MapFails, Stage

if TYPE_CHECKING:
    from reductions.general.growth import Growth

# A map is tried on up to so many solutions, and on fewer if they are slow to find or to carry.
_SOLUTIONS, _STEPS = 12, 2_500


@dataclass(frozen=True)
class BetweenProblems(FromGeneral):
    reduction: GeneralReduction

    why_unproved = "a reduction between general problems can only be tested"

    @cached_property
    def source(self) -> General:
        return General(self.reduction.source_problem, self.reduction)

    @cached_property
    def target(self) -> General:
        return General(self.reduction.target_problem)

    def model(self, built: Map | None) -> str | None:
        problems = self.source.problem, self.target.problem
        return "; ".join(dict.fromkeys(filter(None, (x.convention for x in problems)))) or None

    def held_to(self, claim: str | None, *, strong: bool) -> Link:
        return held_to_general(self, claim, strong=strong)

    @property
    def claim(self) -> Claimed:
        own = Claimed(source=self.source.name, target=self.target.name, is_implied=True)
        return self.other_claim or own

    def build(self, instance: Map) -> Map:
        return self.reduction.build(instance)

    def forward(self, instance: Map, built: Map, solution: Map) -> Iterable[Map]:
        carry = partial(self.reduction.carry_forward, instance)
        return [_carried(carry, (self.source, instance), solution, (self.target, built))]

    def backward(self, instance: Map, built: Map, solution: Map) -> Map:
        carry = partial(self.reduction.carry_backward, instance)
        return _carried(carry, (self.target, built), solution, (self.source, instance))

    def without_maps(self) -> Link | None:
        return replace(self, reduction=replace(self.reduction, forward=None, backward=None))

    def analysed_growth(self) -> "Growth":
        from reductions.general.growth import growth_of

        return growth_of(self.reduction)

    def closing_stages(self, *, independent: bool, optimum: bool) -> Sequence[Stage]:
        return [("Asking a second witness", partial(confirm, independent=independent))]

    @property
    def identity(self) -> object:
        parts = self.reduction, self.source.problem, self.target.problem
        has_maps = self.reduction.forward is not None or self.reduction.backward is not None
        return [json.dumps([each.document for each in parts], default=str), has_maps]


def _carried(
    carry: Callable[[Map], Map], start: tuple[General, Map], solution: Map, end: tuple[General, Map]
) -> Map:
    """What the map makes of this solution. It has to work for others too."""

    def checked(given: Map) -> Map:
        shown = ", ".join(f"{name} = {written(value, 120)}" for name, value in given.items())
        try:
            candidate = carry(given)
        except PastLimit:
            raise
        except InputError as error:
            raise MapFails(f"For the solution {shown}, {error}") from None
        if flaw := end[0].flaw(end[1], candidate):
            raise MapFails(f"For the solution {shown}, it {flaw}.")
        return end[0].problem.solution(end[1], candidate)

    carried = checked(solution)
    with suppress(PastLimit), attempt(_STEPS + 20 * start[0].size(start[1])):
        for other in islice(solutions(start[0].problem, start[1]), _SOLUTIONS):
            if other != solution:
                checked(other)
    return carried
