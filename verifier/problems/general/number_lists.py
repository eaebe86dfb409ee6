"""Instances of a problem whose parts are all lists of numbers, such as a numerical matching.

Random numbers seldom meet its conditions, and large ones are almost never a YES. So a YES of small
numbers is scaled up and then stirred: two numbers move at once, if its solution stays one. A near
miss is a move by 1 after which there is no solution. That needs no knowledge of the problem.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, combinations, islice, product

from reductions.general.problem import GeneralProblem
from reductions.general.types import Integer, Several
from reductions.language import Map
from reductions.support.effort import attempt
from reductions.support.errors import InputError
from verifier.problems.dice import Dice
from verifier.problems.general.space import Parts, Space, total
from verifier.solvers.general.search import solve

_TRIES, _MISSES, _MOST_PAIRS, _STEPS = 120, 8, 120, 60_000
# They take turns. None is any that the magnitude allows.
_SCALES = (2, 10, 1, None, 3, 1, 100, 2, 5)
# What is built of large numbers is slow to decide, so there are only few of them.
_SMALL_SCALE, _FEW = 10, 6
# The least and the most by which a number is above the one before.
_RISES = ((0, 0), (0, 1), (1, 2), (1, 3))

# A list's name, and a place in it.
Place = tuple[str, int]


def has_only_lists_of_numbers(problem: GeneralProblem) -> bool:
    return all(
        isinstance(kind, Several) and not kind.is_set and isinstance(kind.element, Integer)
        for _, kind in problem.given
    )


class Stirring:
    def __init__(self, space: Space, dice: Dice, size: int, magnitude: int) -> None:
        self._space, self._dice, self._size, self._magnitude = space, dice, size, magnitude

    def instances(self, turn: int) -> list[Map]:
        """A near miss and its YES, and then two more. Fewer where none was found."""
        found: list[Map] = []
        scale, few = _SCALES[turn % len(_SCALES)], max(2, _FEW // len(self._space.kinds))
        size = self._size if scale and scale <= _SMALL_SCALE else min(self._size, few)
        with suppress(InputError), attempt(_STEPS):
            if start := self._small_yes(size):
                instance, solution = self._scaled(*start, scale), start[1]
                for _ in range(2):
                    instance = self._stirred(instance, solution)
                    found += map(self._shuffled, [*islice(self._misses(instance), 1), instance])
        return [x for x in dict.fromkeys(found) if max(map(total, x.values())) <= self._magnitude]

    def _small_yes(self, size: int) -> tuple[Map, Map] | None:
        """Of the size asked for, or else of one less, as a count may have to be even."""
        for turn in range(_TRIES):
            count = max(1, size - (turn % 4 == 3))
            # In the end all lists are level, which most often makes their sums fit.
            rises = _RISES if turn < _TRIES // 2 else _RISES[: 1 + 2 * (turn % 2)]
            instance = self._space.admitted({x: self._row(count, rises) for x in self._space.kinds})
            if instance and (solution := solve(self._space.problem, instance)) is not None:
                return instance, solution
        return None

    def _row(self, count: int, rises: Sequence[tuple[int, int]]) -> tuple[int, ...]:
        dice = self._dice
        low, high = dice.choice(rises)
        first = dice.between(1, 4)
        return tuple(accumulate([first, *(dice.between(low, high) for _ in range(count - 1))]))

    def _scaled(self, instance: Map, solution: Map, scale: int | None) -> Map:
        most = max(1, self._magnitude // (4 * total(tuple(instance.values()))))
        scale = min(most, scale or self._dice.between(1, most))
        parts = {name: tuple(scale * x for x in row) for name, row in instance.items()}
        return self._kept(parts, solution) or instance

    def _kept(self, parts: Parts, solution: Map) -> Map | None:
        instance = self._space.admitted(parts)
        return instance if instance and not self._space.problem.flaw(instance, solution) else None

    def _stirred(self, instance: Map, solution: Map) -> Map:
        dice, places = self._dice, _places(instance)
        usual = max(1, total(tuple(instance.values())) // len(places))
        for pair, sign in islice(self._moves(instance), 6 * len(places)):
            step = dice.choice((1, -1)) * dice.between(1, max(1, usual // dice.choice((1, 2, 8))))
            instance = self._kept(_moved(instance, pair, (step, sign * step)), solution) or instance
        return instance

    def _misses(self, instance: Map) -> Iterator[Map]:
        moved = (_moved(instance, pair, (1, sign)) for pair, sign in self._moves(instance))
        for near in islice(filter(None, map(self._space.admitted, moved)), _MISSES):
            if solve(self._space.problem, near) is None:
                yield near

    def _moves(self, instance: Map) -> Iterator[tuple[Sequence[Place], int]]:
        """Two places, and whether they move the same way."""
        dice, places = self._dice, _places(instance)
        for _ in range(_TRIES):
            yield (dice.choice(places), dice.choice(places)), dice.choice((1, -1, -1))

    def _shuffled(self, instance: Map) -> Map:
        parts = {name: tuple(self._dice.shuffled(row)) for name, row in instance.items()}
        return self._space.admitted(parts) or instance


def smaller_together(instance: Map) -> Iterator[Parts]:
    """Where one number cannot change alone, as the lists have one length or the total is even."""
    rows = dict(instance)
    each_once = product(*([(name, j) for j in range(len(row))] for name, row in rows.items()))
    pairs = list(islice(combinations(_places(instance), 2), _MOST_PAIRS))
    for gone in (*islice(each_once, _MOST_PAIRS), *pairs):
        yield {x: tuple(n for j, n in enumerate(rows[x]) if (x, j) not in gone) for x in rows}
    largest = max((x for row in rows.values() for x in row), default=0)
    for digits, up in product(range(largest.bit_length() - 1, 0, -1), (0, 1)):
        yield {name: tuple((x >> digits) + up for x in row) for name, row in rows.items()}
    for name, row in rows.items():
        least = min(row, default=1)
        yield from ({**rows, name: tuple(x - by for x in row)} for by in (least - 1, least // 2, 1))
    for pair in pairs:
        least = min(rows[name][j] for name, j in pair)
        yield from (_moved(instance, pair, (-by, -by)) for by in sorted({least // 2, 1})[::-1])


def _places(instance: Map) -> list[Place]:
    return [(name, j) for name, row in instance.items() for j in range(len(row))]


def _moved(instance: Map, places: Sequence[Place], steps: Sequence[int]) -> Parts:
    rows = {name: list(row) for name, row in instance.items()}
    for (name, j), step in zip(places, steps, strict=True):
        rows[name][j] += step
    return {name: tuple(row) for name, row in rows.items()}
