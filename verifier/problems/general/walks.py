"""Larger instances, at the border between YES and NO.

A walk changes a random instance in one direction until its answer turns. That needs no knowledge of
the problem. A NO is then stripped of all that it does not need, which leaves a critical one.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import permutations

from reductions.general.structure import end_of, has_numbers
from reductions.general.types import (
    GRAPH_ROLES,
    Integer,
    MapOf,
    Order,
    Row,
    Several,
    Type,
    Typing,
    is_finite,
)
from reductions.language import Map, Set, Value
from reductions.language.values import Fault, elements, weight
from reductions.support.effort import attempt
from reductions.support.errors import InputError
from verifier.problems.dice import Dice
from verifier.problems.general.known_traps import Graph
from verifier.problems.general.space import Parts, Space, total
from verifier.solvers.general.search import solve

_TRIES, _LONGEST, _STEPS = 40, 80, 60_000


class Walk:
    def __init__(self, space: Space, dice: Dice, size: int, magnitude: int) -> None:
        self._space, self._dice, self._size = space, dice, size
        self._top = min(magnitude, dice.choice([2, 3, size, 10, 50]))
        self._answers: dict[Map, bool] = {}

    def instances(self, shape: Graph | None) -> list[Map]:
        """Where it started, both sides of a border, a critical NO, and others near by."""
        drawn = (self._drawn(shape, tight=number % 2 == 1) for number in range(_TRIES))
        if (start := next(filter(None, drawn), None)) is None:
            return []
        found = [start]
        with suppress(InputError), attempt(_STEPS):
            found += self._border(start)
            for no, yes in permutations(found[1:], 2):
                # Where more is easier, as for a cycle, the border's NO is critical already.
                if not self._is_yes(no) and weight(no) >= weight(yes) and self._dice.chance(50):
                    found.append(self._critical(no))
        # What lies far beyond the border costs the most to build, so it is left out.
        size, most = weight(found[-1]), max(map(weight, found))
        near = (instance for instance in self._answers if 10 * weight(instance) <= 11 * most)
        others = sorted(near, key=lambda instance: abs(weight(instance) - size))
        return list(dict.fromkeys([*found, *others]))

    def _is_yes(self, instance: Map) -> bool:
        if instance not in self._answers:
            self._answers[instance] = solve(self._space.problem, instance) is not None
        return self._answers[instance]

    def _drawn(self, shape: Graph | None, *, tight: bool) -> Map | None:
        """A `tight` one has sets of one size, and grows only as far as the conditions allow."""
        space, dice, parts = self._space, self._dice, Parts()
        size = shape[0] if shape else self._size
        with suppress(Fault, InputError):
            for name, kind in space.kinds.items():
                if name in space.bases:
                    parts[name] = space.atoms(
                        parts, size if tight or not parts else dice.between(1, size)
                    )
                elif shape and isinstance(kind, Several) and kind.role in GRAPH_ROLES:
                    pairs = shape[1] + [(v, u) for u, v in shape[1] if tight or dice.chance(30)]
                    parts[name] = _edges(kind, pairs, Typing(parts))
                elif isinstance(kind, Several) and kind.size is None:
                    count = dice.between(1, size if tight or has_numbers(kind) else 2 * size)
                    drawn = (self._element(name, parts) for _ in range(count))
                    parts[name] = (Set if kind.is_set else tuple)(x for x in drawn if x is not None)
                elif isinstance(kind, Integer):
                    most = space.largest(name, parts, max(size, self._numbers_in(parts) // 2))
                    parts[name] = dice.between(kind.least or 0, max(kind.least or 0, most))
                else:
                    parts[name] = self._value(kind, Typing(parts))
            return space.admitted(parts)
        return None

    def _numbers_in(self, parts: Parts) -> int:
        return sum(total(x) for name, x in parts.items() if has_numbers(self._space.kinds[name]))

    def _element(self, name: str, parts: Parts) -> Value:
        kind, typing = self._space.kinds[name], Typing(parts)
        assert isinstance(kind, Several)
        drawn = (self._value(kind.element, typing) for _ in range(2 * _TRIES))
        return next((x for x in drawn if self._space.suits(name, x, parts)), None)

    def _value(self, kind: Type, typing: Typing) -> Value:
        dice = self._dice
        match kind:
            case Row(parts):
                return tuple(self._value(part, typing) for part in parts)
            case MapOf(key, inner):
                return Map((x, self._value(inner, typing)) for x in typing.all_values(key))
            case Order(element):
                return tuple(dice.shuffled(typing.all_values(element)))
            case Several(inner, is_set, size):
                count = size or dice.between(1, dice.choice([3, 4, self._size]))
                if is_finite(inner):
                    pool = list(typing.all_values(inner))
                    count = min(count, len(pool))
                    values = [pool.pop(dice.between(0, len(pool) - 1)) for _ in range(count)]
                else:
                    values = [self._value(inner, typing) for _ in range(count)]
                return Set(values) if is_set else tuple(values)
        if not is_finite(kind):
            least = getattr(kind, "least", 1)
            return dice.between(-self._top // 2 if least is None else least, self._top)
        if not (choices := typing.all_values(kind)):
            raise Fault("there is nothing to choose from")
        return dice.choice(choices)

    def _border(self, start: Map) -> list[Map]:
        """Two neighbours with different answers. A number is changed first, which keeps a shape."""
        space, answer = self._space, self._is_yes(start)
        moves = [(name, rises) for name in space.kinds for rises in (True, False)]
        moves = [move for move in self._dice.shuffled(moves) if move[0] not in space.bases]
        for name, rises in sorted(moves, key=lambda move: not isinstance(start[move[0]], int)):
            count, at = self._way(start, name, rises)

            def has_turned(place: int, at: Callable[[int], Map | None] = at) -> bool:
                return (instance := at(place)) is None or self._is_yes(instance) != answer

            if count and has_turned(count):
                place = bisect_left(range(count), True, lo=1, key=has_turned)
                if (turned := at(place)) is not None:
                    return [at(place - 1) or start, turned]
        return []

    def _way(self, start: Map, name: str, rises: bool) -> tuple[int, Callable[[int], Map | None]]:
        """How far one part can move, and the instance at each distance."""
        space, kind, parts = self._space, self._space.kinds[name], dict(start)
        if isinstance(kind, Integer):
            most = space.largest(name, parts, self._size + 2 * self._numbers_in(parts))
            count, sign = (
                (most - start[name], 1) if rises else (start[name] - (kind.least or 0), -1)
            )
            return min(max(count, 0), 10**9), lambda x: space.admitted(
                {**parts, name: start[name] + sign * x}
            )
        if not isinstance(kind, Several) or kind.size is not None:
            return 0, lambda _: start
        row, join = list(elements(start[name])), type(start[name])
        if rises:
            more = self._additions(name, parts, row)
            return len(more), lambda x: space.mended({**parts, name: join(row + more[:x])})
        order = self._dice.shuffled(range(len(row)))
        kept = partial(_without, row, order)
        return len(row), lambda x: space.mended({**parts, name: join(kept(x))})

    def _additions(self, name: str, parts: Parts, row: list[Value]) -> list[Value]:
        more, misses = list[Value](), 0
        is_long = not has_numbers(self._space.kinds[name])
        # Conditions on the whole, such as a bound on degrees, are met one element at a time.
        is_checked = bool(self._space.problem.conditions and not self._space.problem.is_in_library)
        for _ in range(_LONGEST if is_long else self._size):
            element = self._element(name, parts)
            if element is None or element in (*row, *more):
                if (misses := misses + 1) > _TRIES:
                    break
            else:
                longer = type(parts[name])([*row, *more, element])
                if not is_checked or self._space.mended({**parts, name: longer}):
                    more.append(element)
        return more

    def _critical(self, instance: Map) -> Map:
        space = self._space
        for name, kind in space.kinds.items():
            if isinstance(kind, Several) and name not in space.bases:
                for element in self._dice.shuffled(elements(instance[name])):
                    rest = type(instance[name])(x for x in elements(instance[name]) if x != element)
                    smaller = space.mended({**instance, name: rest})
                    if smaller is not None and not self._is_yes(smaller):
                        instance = smaller
        return instance


def _edges(kind: Several, pairs: list[tuple[int, int]], typing: Typing) -> Set:
    """The edges or arcs between the vertices at these places."""
    end = end_of(kind.element)
    names = typing.all_values(end) if end and is_finite(end) else ()
    if len(names) <= max(map(max, pairs)):
        raise Fault("there are too few vertices")
    pair = Set if kind.role == "edges" else tuple
    return Set(pair((names[u], names[v])) for u, v in pairs)


def _without(row: Sequence[Value], order: Sequence[int], count: int) -> list[Value]:
    return [row[place] for place in sorted(order[count:])]
