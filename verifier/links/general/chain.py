"""A chain as one link, from its first problem to its last."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from reductions.general import numbers
from reductions.general.chain import Chain
from reductions.general.renaming import renamed, renumbered, undone
from reductions.language import Map
from reductions.support.effort import attempt
from reductions.support.errors import InputError, Misfit, located, quote
from verifier.links.claims import held_to_general
from verifier.problems.general.problem import General
from verifier.problems.protocol import DecisionProblem
from verifier.results import Answer, Claimed, Verification
from verifier.verification.findings import Findings
from verifier.verification.link import Link, MapFails, Stage
from verifier.verification.pipeline import verify_in_full

_STEPS_PER_LINK = 3_000_000


class Passage(NamedTuple):
    """What one link is given and builds, and how a solution gets to it and back from it."""

    link: Link
    instance: Any
    built: Any
    inward: Callable[[Any], Any]
    outward: Callable[[Any], Any]


@dataclass(frozen=True)
class InChain(Link):
    reduction: Chain
    links: tuple[Link, ...] = ()

    why_unproved = "a chain with a reduction between general problems can only be tested"

    @cached_property
    def source(self) -> DecisionProblem:
        return self.links[0].source

    @cached_property
    def target(self) -> DecisionProblem:
        return self.links[-1].target

    @property
    def parts(self) -> Sequence[Link]:
        return self.links

    @property
    def label(self) -> str:
        return "  ->  ".join(link.label for link in self.links)

    def model(self, built: Any) -> str | None:
        models = [*(link.model(None) for link in self.links[:-1]), self.links[-1].model(built)]
        return "; ".join(dict.fromkeys(filter(None, models))) or None

    def held_to(self, claim: str | None, *, strong: bool) -> Link:
        held = held_to_general(self, claim, strong=strong)
        if claim is None or held.other_claim is None or held.other_claim.fault:
            return held
        if isinstance(self.links[-1].target, General):
            return held
        # Only the last link can tell whether what it builds lies inside a scheduling problem.
        last = self.links[-1].held_to(held.other_claim.target, strong=False)
        chain = Chain((*self.reduction.links[:-1], last.reduction))
        return InChain(chain, held.other_claim, (*self.links[:-1], last))

    @property
    def claim(self) -> Claimed:
        last = self.links[-1].claim
        assert last is not None
        return self.other_claim or replace(last, source=self.source.name, strong=False)

    def outside(self, built: Any) -> Misfit | None:
        return super().outside(built) or self.links[-1].outside(built)

    def build(self, instance: Map) -> Any:
        return passages(self, instance)[-1].built

    def forward(self, instance: Map, built: Any, solution: Any) -> Iterable[Any]:
        for number, at in enumerate(passages(self, instance), 1):
            link, given = at.link, at.inward(solution)
            with _in_link(number):
                made = link.forward(at.instance, at.built, given)
                solution = next((x for x in made if link.target.flaw(at.built, x) is None), None)
            # An inferred map need not fit.
            if solution is None and (solution := link.target.decide(at.built)) is None:
                raise MapFails(f"In link {number}, YES became NO.")
        return [solution]

    def backward(self, instance: Map, built: Any, solution: Any) -> Any:
        for number, at in reversed(list(enumerate(passages(self, instance), 1))):
            with _in_link(number):
                found = at.link.backward(at.instance, at.built, solution)
            if found is None and (found := at.link.source.decide(at.instance)) is None:
                raise MapFails(f"In link {number}, NO became YES.")
            solution = at.outward(found)
        return solution

    def facts(self) -> Sequence[tuple[str, str]]:
        each = enumerate(self.links, 1)
        return [(f"{label} {n}", fact) for n, link in each for label, fact in link.facts()]

    def closing_stages(self, *, independent: bool, optimum: bool) -> Sequence[Stage]:
        return [("Checking each link", partial(self._check_links, independent, optimum))]

    def _check_links(self, independent: bool, optimum: bool, known: Findings) -> None:
        results: list[Verification] = []
        before = known.source
        for number, at in enumerate(passages(self, known.instance), 1):
            own = Findings(at.link, at.instance, strict=True)
            # What an earlier link has built need not be as a textbook would have it.
            own.is_admitted = True
            problem = getattr(at.link.reduction, "source_problem", None)
            if problem and (lacking := problem.outside_source(at.instance)):
                own.notes.append(f"A reduction may assume {lacking}, and what it got is not so.")
            if before.answer is not Answer.UNKNOWN:
                own.settle_source(None if before.solution is None else at.inward(before.solution))
            with attempt(_STEPS_PER_LINK):
                verify_in_full(own, independent=independent, optimum=optimum)
            before = own.target
            results.append(own.result)
            known.facts["links"] = tuple(results)
            known.notes += (f"Link {number}: {note}" for note in own.notes)
        first, last = results[0].confirmed, results[-1].confirmed
        known.facts["confirmed"] = replace(last, source=first.source)
        if known.target.answer in (Answer.UNKNOWN, before.answer):
            known.target = before if known.target.solution is None else known.target

    @property
    def identity(self) -> object:
        return [link.identity for link in self.links]


@lru_cache(maxsize=4)
def passages(chain: InChain, instance: Map) -> list[Passage]:
    found: list[Passage] = []
    for number, link in enumerate(chain.links, 1):
        with located(f"link {number}, {quote(link.reduction.name)}"):
            given, inward, outward = (
                _handed_on(found[-1], link) if found else (instance, _same, _same)
            )
            built = link.target.read(link.build(given), strict=True)[0].instance
        found.append(Passage(link, given, built, inward, outward))
    return found


def _same(solution: Any) -> Any:
    return solution


def _handed_on(before: Passage, link: Link) -> tuple[Any, Callable[..., Any], Callable[..., Any]]:
    """Names are made plain, so that a tag of one link cannot meet the same tag of another."""
    problem, built = before.link.reduction.target_problem, before.built
    if not isinstance(link.source, General):
        side, _ = link.source.read(numbers.stated(problem, built), strict=False)
        groups_of = partial(numbers.groups_of, problem, built)
        return side.instance, groups_of, partial(numbers.solution_of, problem)
    given, back = renumbered(problem, built) if problem.is_in_library else (built, {})
    if (assumer := link.source.reduction) and (broken := assumer.broken_assumption(given)):
        raise InputError(
            f"it assumes {quote(str(broken))}, and what the link before it builds does not meet "
            "that. Change one of the two."
        )
    rename = partial(renamed, problem, problem.find)
    return given, partial(rename, renaming=undone(back)), partial(rename, renaming=back)


@contextmanager
def _in_link(number: int) -> Iterator[None]:
    try:
        yield
    except MapFails as fault:
        raise MapFails(f"That is the map of link {number}. {fault}") from None
