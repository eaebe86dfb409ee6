"""A general problem as a decision problem, with what a reduction from it assumes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from reductions.general.numbers import has_only_items, is_about_numbers
from reductions.general.premises import GeneralDomain
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from reductions.general.structure import role_of
from reductions.general.types import GRAPH_ROLES
from reductions.language import Map, written
from reductions.language.values import COLLECTIONS
from reductions.sources.domain import unmet
from reductions.support.effort import attempt
from reductions.support.errors import FaultyProblem, InputError, PastLimit
from verifier.files.general.from_python import instance_from
from verifier.problems.protocol import DecisionProblem, Supply
from verifier.results import Side
from verifier.solvers.general.search import solve

_TESTING_STEPS = 10_000


@dataclass(frozen=True)
class General(DecisionProblem):
    """`reduction` is the one that starts from it, if it is a source."""

    problem: GeneralProblem
    reduction: GeneralReduction | GeneralDomain | None = None

    @property
    def name(self) -> str:
        return self.problem.name

    @property
    def assumptions(self) -> Sequence[str]:
        return [str(each) for each in self.reduction.assumptions] if self.reduction else []

    @property
    def domain_text(self) -> str:
        roles = [name for name, kind in self.problem.given if role_of(kind) in GRAPH_ROLES]
        empty = f"nothing is empty{''.join(f' but perhaps {name}' for name in roles[:1])}"
        usual = (str(formula) for _, formula in self.problem.as_source)
        return "where " + ", and ".join([empty, *usual, *self.assumptions])

    def read(self, given: Any, *, strict: bool) -> tuple[Side, Sequence[str]]:
        instance = given if isinstance(given, Map) else instance_from(given, self.problem, strict)
        return Side(instance=Map(instance.items())), getattr(instance, "notes", ())

    def stated(self, instance: Map) -> dict[str, Any]:
        return self.problem.stated(instance)

    def admits(self, instance: Map) -> bool:
        return bool(self._membership(instance))

    def _membership(self, instance: Map) -> bool | None:
        """Whether the instance meets the assumptions; None if that is past our limits."""
        with attempt(_TESTING_STEPS):
            try:
                self.require(instance)
            except PastLimit:
                return None
            except InputError:
                return False
            return True
        return None

    def require(self, instance: Map) -> None:
        if lacking := self.problem.outside_source(instance):
            raise InputError(
                f"a reduction from {self.name} assumes {lacking}. Give an instance that meets that."
            )
        if self.reduction and (broken := self.reduction.broken_assumption(instance)):
            raise unmet(str(broken))

    def flaw(self, instance: Map, candidate: Mapping[str, Any]) -> str | None:
        with _by_its_own_rules():
            return self.problem.flaw(instance, candidate)

    def decide(self, instance: Map) -> Map | None:
        with _by_its_own_rules():
            return solve(self.problem, instance)

    def size(self, instance: Map) -> int:
        return sum(len(part) for part in instance.values() if isinstance(part, COLLECTIONS))

    def in_words(self, instance: Map) -> str:
        return ", ".join(
            f"{name} = {written(instance[name], 100)}" for name, _ in self.problem.given
        )

    def items(self, instance: Map) -> tuple[int, ...]:
        has_items = is_about_numbers(self.problem) or has_only_items(self.problem)
        return instance["items"] if has_items else ()

    def supply(
        self, seed: int = 0, max_size: int | None = None, max_magnitude: int | None = None
    ) -> Supply:
        from verifier.problems.general.number_lists import has_only_lists_of_numbers
        from verifier.problems.general.supply import FromLists, FromNumbers, FromTypes

        kind: type[FromNumbers | FromTypes] = FromTypes
        if is_about_numbers(self.problem):
            kind = FromNumbers
        elif has_only_lists_of_numbers(self.problem):
            kind = FromLists
        return kind(
            seed, max_size, max_magnitude, problem=self.problem, membership=self._membership
        )


@contextmanager
def _by_its_own_rules() -> Iterator[None]:
    """A rule that has no value is a fault of the problem's file, and refutes no reduction."""
    try:
        yield
    except PastLimit:
        raise
    except InputError as error:
        raise FaultyProblem(f"a rule has no value: {error}") from None
