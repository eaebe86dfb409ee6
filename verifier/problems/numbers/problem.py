"""A problem of `reductions.sources` as a decision problem, with what a reduction assumes of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from reductions import InputError
from reductions.numbers.rationals import Number
from reductions.sources import Groups, Source
from reductions.sources.domain import Domain
from verifier.files.items.given import Instance, check_kind
from verifier.files.json_values import Json
from verifier.files.writing.documents import instance_file
from verifier.problems.protocol import DecisionProblem, Supply
from verifier.results import Answer, SourceSide
from verifier.solvers.source import solve_source

Given = Instance | Source | Mapping[str, Any] | Iterable[Number]

# The searches merge what is equal.
_FEW_KINDS = 9


@dataclass(frozen=True)
class Numbers(DecisionProblem):
    domain: Domain

    parts_noun = "items"

    @property
    def name(self) -> str:
        return self.domain.source.kind.upper()

    @property
    def domain_text(self) -> str:
        return self.domain.text

    @property
    def assumptions(self) -> Sequence[str]:
        return self.domain.assumptions

    def read(self, given: Given, *, strict: bool) -> tuple[SourceSide, list[str]]:
        source = self.domain.source
        if isinstance(given, Source):
            check_kind(given.kind, source)
            _check_question(type(given), source)
        if isinstance(given, Source | Instance):
            stated = dict(given.stated)
        else:
            stated = dict(given) if isinstance(given, Mapping) else {"items": given}
        if "type" in stated:
            check_kind(stated.pop("type"), source)
        prepared = source.prepare(stated.pop("items", ()), strict=strict, **stated)
        side = SourceSide(
            given=prepared.given,
            factor=prepared.factor,
            shift=prepared.shift,
            items=prepared.instance.items,
            target=prepared.instance.target,
            answer=Answer.NO if prepared.is_uneven else Answer.UNKNOWN,
            instance=prepared.instance,
        )
        return side, [*(given.notes if isinstance(given, Instance) else ()), *prepared.notes]

    def stated(self, instance: Source) -> Json:
        return {key: value for key, value in instance_file(instance).items() if key != "type"}

    def admits(self, instance: Source) -> bool:
        return self.domain.admits(instance)

    def require(self, instance: Source) -> None:
        self.domain.require(instance)

    def flaw(self, instance: Source, candidate: Groups) -> str | None:
        return None if instance.is_solution(candidate) else "gives no solution"

    def decide(self, instance: Source) -> Groups | None:
        return solve_source(instance)

    def size(self, instance: Source) -> int:
        return len(instance.items)

    def in_words(self, instance: Source) -> str:
        return f"the items {list(instance.items)}"

    def items(self, instance: Source) -> tuple[int, ...]:
        return instance.items

    def is_easy(self, instance: Source) -> bool:
        return len(set(instance.items)) <= _FEW_KINDS

    def guesses(self, instance: Source) -> Iterable[Groups]:
        return instance.cuts_in_order()

    def supply(
        self, seed: int = 0, max_size: int | None = None, max_magnitude: int | None = None
    ) -> Supply:
        from verifier.problems.numbers.supply import NumberSupply

        return NumberSupply(seed, max_size, max_magnitude, domain=self.domain)


def _check_question(given: type[Source], source: type[Source]) -> None:
    """Only the numbers of an instance are kept, so a subclass's own question would be lost."""
    for name in ("question", "is_solution", "accepts"):
        if getattr(given, name, None) != getattr(source, name, None):
            raise InputError(
                f"{given.__name__} has its own {name}, but the reduction starts from "
                f"{source.kind.upper()}. Give an instance of that."
            )
