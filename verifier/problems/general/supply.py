"""A hunt's instances of a general problem."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from reductions.general import numbers
from reductions.general.problem import GeneralProblem
from reductions.general.renaming import renumbered
from reductions.general.structure import role_of
from reductions.general.types import GRAPH_ROLES
from reductions.language import Map, Set
from reductions.language.values import COLLECTIONS
from reductions.sources import SOURCES, Source
from reductions.sources.domain import Domain
from reductions.sources.partition import PartitionOfAnyTotal
from reductions.support.errors import InputError
from verifier.files.general.from_python import instance_from
from verifier.problems.dice import Dice
from verifier.problems.general.known_traps import SHAPES, long_clauses
from verifier.problems.general.number_lists import Stirring, smaller_together
from verifier.problems.general.space import Space, TooMany, rank, total
from verifier.problems.general.walks import Walk
from verifier.problems.numbers.supply import NumberSupply
from verifier.problems.protocol import Extent, Supply
from verifier.solvers.general.search import solve

_MOST_SMALL, _LARGEST_SMALL = 1_200, 6
_AT_ONCE, _WIDEST = 240, 8


@dataclass(frozen=True, kw_only=True)
class _OfProblem(Supply):
    problem: GeneralProblem
    membership: Callable[[Map], bool | None] = field(compare=False)
    # Where an assumption is not settled, the instance is never tried, but may be in the domain.
    _unsettled: set[Map] = field(default_factory=set, init=False, compare=False)

    # What is built is often far larger than its source, and a review has hundreds to decide.
    steps_within_reach = 3_000

    def admits(self, instance: Map) -> bool:
        if (is_member := self.membership(instance)) is None:
            self._unsettled.add(instance)
        return bool(is_member)

    def to_numbers(self, instance: Map) -> list[int]:
        """The bytes of its JSON."""
        return list(json.dumps(self.problem.stated(instance)).encode())

    def from_numbers(self, numbers: Sequence[int]) -> Map:
        try:
            return Map(instance_from(json.loads(bytes(numbers)), self.problem, True).items())
        except ValueError:
            raise InputError("the campaign's counterexample is damaged. Remove the file.") from None


class _Level(NamedTuple):
    instances: list[Map]
    is_complete: bool


@dataclass(frozen=True, kw_only=True)
class FromTypes(_OfProblem):
    """The size is that of the first plain set, or else of the longest part."""

    least_size = 4

    @cached_property
    def _roles(self) -> set[str]:
        return {role_of(kind) for _, kind in self.problem.given}

    @property
    def usual_size(self) -> int:
        """A formula needs many clauses for a NO, so it is far larger than a graph of its size."""
        return 6 if "clauses" in self._roles else 8

    @cached_property
    def _space(self) -> Space:
        return Space(self.problem, self.admits)

    @cached_property
    def _levels(self) -> list[_Level]:
        """For each size from 0, all that are up to it."""
        levels = [_Level([], is_complete=True)]
        self._unsettled.clear()
        with suppress(TooMany, InputError):
            for size in range(1, _LARGEST_SMALL + 1):
                found = levels[-1].instances + self._space.up_to(size, _MOST_SMALL)
                levels.append(_Level(list(dict.fromkeys(found)), is_complete=not self._unsettled))
        return levels

    @property
    def small(self) -> Sequence[Map]:
        return self._levels[-1].instances

    def total_covered(self, done: int) -> int:
        sizes = (
            size
            for size, (instances, is_complete) in enumerate(self._levels)
            if is_complete and 0 < len(instances) <= done
        )
        return max(sizes, default=0) if done else 0

    @cached_property
    def _formulas(self) -> list[Map]:
        """A walk seldom makes a long clause matter."""
        (variables, _), *others = self.problem.given
        if [role_of(kind) for _, kind in others] != ["clauses"]:
            return []
        parts = (
            {variables: Set(range(1, width + 1)), others[0][0]: clauses}
            for width in range(3, 1 + min(_WIDEST, self.max_size or _WIDEST))
            for clauses in long_clauses(width)
        )
        return list(filter(None, map(self._space.admitted, parts)))

    def planted(self, largest: Extent, start: int, count: int) -> Sequence[Map | None]:
        if start < len(self._formulas):
            return self._formulas[start : start + count]
        each = 8 if "clauses" in self._roles else 4
        first, skipped = divmod(start - len(self._formulas), each)
        walks = range(first, first + 1 + (min(count, _AT_ONCE) + skipped - 1) // each)
        rows = ([*self._walked(largest, number), *[None] * each] for number in walks)
        return [instance for row in rows for instance in row[:each]][skipped:]

    def _walked(self, largest: Extent, number: int) -> list[Map]:
        dice, (size, magnitude) = Dice(self.seed, number), largest
        shapes = [x for x in SHAPES if x[0] <= (self.max_size or x[0])]
        has_shape = self._roles & {*GRAPH_ROLES} and number % 2 == 0 and number // 2 < len(shapes)
        size = dice.between(min(size, max(3, size - 3)), size)
        shape = shapes[number // 2] if has_shape and self._space.bases else None
        walk = Walk(self._space, dice, size, magnitude)
        return walk.instances(shape) or walk.instances(None)

    def near_misses(self, extent: Extent) -> Iterable[Map]:
        walk = Walk(self._space, Dice(*extent), *extent)
        return sorted(walk.instances(None)[:3], key=rank, reverse=True)

    def smaller(self, instance: Map) -> Iterator[Map]:
        yield from self._space.smaller(instance)
        with suppress(InputError):
            plain = self.problem.instance(renumbered(self.problem, instance)[0])
            if rank(plain) < rank(instance):
                yield plain

    def extent(self, instance: Map) -> Extent:
        parts = [instance[name] for name in self._space.bases[:1]] or instance.values()
        sizes = (len(part) for part in parts if isinstance(part, COLLECTIONS))
        return max(sizes, default=1), max(total(x) for x in instance.values())


@dataclass(frozen=True, kw_only=True)
class FromLists(FromTypes):
    """Every part is a list of numbers."""

    least_size = 3
    # There are fewer small instances than of a graph, which leaves more for each planted one.
    steps_within_reach = 10_000

    @property
    def _is_one(self) -> bool:
        return len(self.problem.given) == 1

    @property
    def usual_size(self) -> int:
        return 10 if self._is_one else 5

    def _walked(self, largest: Extent, number: int) -> list[Map]:
        dice, (size, magnitude) = Dice(self.seed, number), largest
        size = dice.between(min(size, 4 if self._is_one else 2), size)
        stirred = Stirring(self._space, dice, size, magnitude).instances(number)
        # Scaling and stirring suit sums. For other rules, a walk may still find the border.
        return stirred if stirred[1:] else super()._walked(largest, number) or stirred

    def near_misses(self, extent: Extent) -> Iterable[Map]:
        # The first two scales are small, and the second leaves more room for a miss.
        rounds = (Stirring(self._space, Dice(*extent), *extent).instances(turn) for turn in (0, 1))
        return (each for found in rounds for each in found if solve(self.problem, each) is None)

    def smaller(self, instance: Map) -> Iterator[Map]:
        together = filter(None, map(self._space.admitted, smaller_together(instance)))
        yield from (each for each in together if rank(each) < rank(instance))
        yield from super().smaller(instance)


@dataclass(frozen=True, kw_only=True)
class FromNumbers(_OfProblem):
    """The problems about a list of numbers have planting of their own."""

    @cached_property
    def _inner(self) -> NumberSupply:
        takes_any = self.problem.name == "partition" and not self.problem.as_source
        source = PartitionOfAnyTotal if takes_any else SOURCES[self.problem.name]
        return NumberSupply(self.seed, self.max_size, self.max_magnitude, domain=Domain(source))

    def _ours(self, source: Source | None) -> Map | None:
        instance = source and numbers.instance_of(self.problem, source)
        return instance if isinstance(instance, Map) and self.admits(instance) else None

    def _theirs(self, instance: Map) -> Source:
        stated = numbers.stated(self.problem, instance)
        return self._inner.domain.source.prepare(**stated, strict=True).instance

    @property
    def usual_size(self) -> int:
        return self._inner.usual_size

    def check_request(self, largest: Extent) -> None:
        self._inner.check_request(largest)

    @cached_property
    def small(self) -> Sequence[Map]:
        return list(filter(None, map(self._ours, self._inner.small)))

    def total_covered(self, done: int) -> int:
        if not done:
            return 0
        untried = [*self.small[done : done + 1], *self._unsettled]
        below = (sum(self._theirs(instance).numbers) - 1 for instance in untried)
        return min([self._inner.domain.source.small_total, *below])

    def planted(self, largest: Extent, start: int, count: int) -> Sequence[Map | None]:
        return list(map(self._ours, self._inner.planted(largest, start, count)))

    def near_misses(self, extent: Extent) -> Iterable[Map]:
        return filter(None, map(self._ours, self._inner.near_misses(extent)))

    def smaller(self, instance: Map) -> Iterator[Map]:
        return filter(None, map(self._ours, self._inner.smaller(self._theirs(instance))))

    def extent(self, instance: Map) -> Extent:
        return self._inner.extent(self._theirs(instance))
