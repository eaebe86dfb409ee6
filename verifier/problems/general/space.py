"""The instances of a problem, from its types: all the small ones, and those near a given one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import (
    chain,
    combinations,
    combinations_with_replacement,
    islice,
    permutations,
    product,
)

from reductions.general.problem import GeneralProblem
from reductions.general.structure import has_numbers, plain_sets
from reductions.general.types import (
    Integer,
    MapOf,
    Order,
    Row,
    Several,
    Type,
    Typing,
    has_empty_collection,
    is_finite,
)
from reductions.language import Expression, Map, Set, Value
from reductions.language.values import COLLECTIONS, Fault, elements, weight
from reductions.support.effort import spend
from reductions.support.errors import InputError

Parts = dict[str, Value]

_MOST_POOLED = 3_000


class TooMany(Exception):
    """There are too many instances of this size to try them all."""


class Space:
    def __init__(self, problem: GeneralProblem, admits: Callable[[Map], bool]) -> None:
        self.problem, self._admits = problem, admits
        self.kinds = dict(problem.given)
        self.bases = plain_sets(problem)
        conditions = [condition for _, condition in (*problem.conditions, *problem.as_source)]
        self._on_elements = {x: [c for c in conditions if _ranges_over(c, x)] for x in self.kinds}
        self._suiting: dict[Value, bool] = {}

    def admitted(self, parts: Parts) -> Map | None:
        spend(2)
        with suppress(InputError):
            instance = self.problem.instance(parts)
            return instance if self._admits(instance) else None
        return None

    def suits(self, name: str, element: Value, parts: Parts) -> bool:
        """Whether the conditions of the form all(... for x in name) allow this element."""
        conditions = [x for x in self._on_elements[name] if x.tree.names <= {name, *parts}]
        key = name, element, *(parts[x] for each in conditions for x in each.tree.names - {name})
        if key not in self._suiting:
            kind = self.kinds[name]
            assert isinstance(kind, Several)
            self._suiting[key] = not has_empty_collection(kind.element, element)
            with suppress(InputError):
                self._suiting[key] &= all(x.value({**parts, name: (element,)}) for x in conditions)
        return self._suiting[key]

    def largest(self, name: str, parts: Parts, otherwise: int) -> int:
        """The bound that a source keeps this number under."""
        for _, condition in self.problem.as_source:
            for node in condition.tree.walk():
                is_bound = node.head == "<=" and node.parts[0].value == name
                if (
                    is_bound
                    and node.parts[0].head == "name"
                    and node.parts[1].names <= parts.keys()
                ):
                    with suppress(InputError):
                        if isinstance(bound := condition.value(parts, node.parts[1]), int):
                            return bound
        is_usual = name == "k" and "V" in self.bases and not self.problem.is_in_library
        return len(parts["V"]) if is_usual and "V" in parts else otherwise

    def up_to(self, size: int, most: int) -> list[Map]:
        """Apart from names, order and repeats. Numbers without a bound go up to the size."""
        candidates = list(islice(self._every(size, {}), 8 * most))
        if len(candidates) == 8 * most:
            raise TooMany
        found = list(islice(filter(None, map(self.admitted, candidates)), most))
        if len(found) == most:
            raise TooMany
        return sorted(found, key=rank)

    def _every(self, size: int, parts: Parts) -> Iterator[Parts]:
        if len(parts) == len(self.kinds):
            yield parts
            return
        name, kind = self.problem.given[len(parts)]
        if name in self.bases:
            values: Iterator[Value] = (self.atoms(parts, n) for n in range(1, size + 1))
        elif isinstance(kind, Integer):
            values = iter(range(kind.least or 0, self.largest(name, parts, size) + 1))
        else:
            values = _values(kind, Typing(parts), size, lambda x: self.suits(name, x, parts))
        for value in values:
            yield from self._every(size, {**parts, name: value})

    def atoms(self, parts: Parts, count: int) -> Set:
        """No two sets share one."""
        first = 1 + sum(len(parts[name]) for name in self.bases if name in parts)
        return Set(range(first, first + count))

    def mended(self, parts: Parts) -> Map | None:
        """Without whatever refers to an element that is gone, and with a value for each new key."""
        if instance := self.admitted(parts):
            return instance
        kept: Parts = {}
        with suppress(Fault, InputError):
            for name, kind in self.kinds.items():
                value = _mended(kind, parts[name], Typing(kept))
                if isinstance(kind, Several) and name not in self.bases:
                    value = type(value)(x for x in elements(value) if self.suits(name, x, kept))
                elif isinstance(kind, Integer):
                    value = min(value, self.largest(name, kept, value))
                kept[name] = value
            return self.admitted(kept)
        return None

    def smaller(self, instance: Map) -> Iterator[Map]:
        for name, kind in self.kinds.items():
            for value in _smaller(kind, instance[name]):
                found = self.mended({**instance, name: value})
                if found is not None and rank(found) < rank(instance):
                    yield found


def _ranges_over(condition: Expression, name: str) -> bool:
    tree = condition.tree
    uses = [node for node in tree.walk() if node.head == "name" and node.value == name]
    loops = tree.parts[0].loops if tree.head == "all" else ()
    return bool(loops) and uses == [loops[0].over]


def rank(instance: Map) -> tuple[int, int]:
    return weight(instance), total(tuple(instance.values()))


def total(value: Value) -> int:
    """Of all the numbers in it."""
    if isinstance(value, COLLECTIONS):
        return sum(map(total, value.values() if isinstance(value, Map) else value))
    return abs(value) if isinstance(value, int) else 0


def _values(
    kind: Type, typing: Typing, size: int, suits: Callable[[Value], bool] = lambda _: True
) -> Iterator[Value]:
    def pool(inner: Type) -> Sequence[Value]:
        found = list(islice(_values(inner, typing, size), _MOST_POOLED))
        if len(found) == _MOST_POOLED:
            raise TooMany
        return found

    if is_finite(kind):
        return iter(typing.all_values(kind))
    match kind:
        case Integer(least):
            return iter(range(-size if least is None else least, size + 1))
        case Row(parts):
            return product(*map(pool, parts))
        case MapOf(key, value):
            keys = typing.all_values(key)
            rows = product(pool(value), repeat=len(keys))
            return (Map(zip(keys, row, strict=True)) for row in rows)
        case Order(element):
            return permutations(typing.all_values(element))
        case Several(element, is_set):
            choices = list(filter(suits, pool(element)))
            pick: Callable[..., Iterator[Value]] = combinations
            most = len(choices)
            if has_numbers(element):
                pick, most = combinations if is_set else combinations_with_replacement, size
            counts = range(most + 1) if kind.size is None else [kind.size]
            return map(
                Set if is_set else tuple, chain.from_iterable(pick(choices, n) for n in counts)
            )
    return iter(range(1, size + 1))


def _mended(kind: Type, value: Value, typing: Typing) -> Value:
    """Raises Fault if it cannot be kept."""
    match kind:
        case Several(element, _, None):
            kept = []
            for part in elements(value):
                with suppress(Fault):
                    kept.append(_mended(element, part, typing))
            return type(value)(kept)
        case MapOf(key, Integer()):
            return Map((x, value.get(x, 1)) for x in typing.all_values(key))
        case MapOf(key, inner):
            kept = [x for x in typing.all_values(key) if x in value]
            value = Map((x, _mended(inner, value[x], typing)) for x in kept)
        case Order(element):
            value = tuple(x for x in value if x in typing.domain(element))
        case Row(parts):
            return tuple(_mended(*pair, typing) for pair in zip(parts, value, strict=True))
    return typing.checked(kind, value)


def _smaller(kind: Type, value: Value) -> Iterator[Value]:
    match kind:
        case Integer():
            yield from dict.fromkeys((0, 1, int(Fraction(value, 2)), value - (value > 0)))
        case Row(parts):
            for place, inner in enumerate(parts):
                yield from (_with(value, place, x) for x in _smaller(inner, value[place]))
        case MapOf(_, inner):
            for key in value:
                yield from (Map({**value, key: x}.items()) for x in _smaller(inner, value[key]))
        case Several(inner, _, None):
            row = tuple(elements(value))
            yield from (type(value)(_with(row, place)) for place in reversed(range(len(row))))
            for place, part in enumerate(row):
                yield from (type(value)(_with(row, place, x)) for x in _smaller(inner, part))


def _with(row: tuple[Value, ...], place: int, *instead: Value) -> tuple[Value, ...]:
    return (*row[:place], *instead, *row[place + 1 :])
