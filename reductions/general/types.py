"""The types of a problem's parts, such as "edges on V"."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, product

from reductions.language import Expression, Map, Set, Value, written
from reductions.language.values import (
    COLLECTIONS,
    Fault,
    described,
    elements,
    too_many_parts,
)
from reductions.support.errors import InputError, PastLimit, counted, quote
from reductions.support.limits import MAX_PARTS

Names = Mapping[str, Value]


@dataclass(frozen=True)
class Atom:
    """Any value. A set of these is what the other parts refer to."""


@dataclass(frozen=True)
class Integer:
    least: int | None = None


@dataclass(frozen=True)
class Element:
    domain: Expression


@dataclass(frozen=True)
class Several:
    """A set or a list. `role` is "edges", "arcs" or "clauses" if the file spelled it so."""

    element: "Type"
    is_set: bool
    size: int | None = None
    role: str = field(default="", compare=False)


@dataclass(frozen=True)
class Row:
    parts: tuple["Type", ...]


@dataclass(frozen=True)
class MapOf:
    """It has a value for every key."""

    key: "Type"
    value: "Type"


@dataclass(frozen=True)
class Order:
    element: Element


Type = Atom | Integer | Element | Several | Row | MapOf | Order

GRAPH_ROLES = ("edges", "arcs")
_SIGNS = Element(Expression("{1, -1}", ()))
_INTEGERS = {"integer": None, "natural": 0, "natural number": 0, "positive integer": 1}
_EXAMPLES = '"set", "integer", "edges on V", "subset of V" or "map from V to range(1, 4)"'
_LONGEST, _MOST_ARCS = 300, 10


def read_type(text: object, names: Collection[str]) -> Type:
    if not isinstance(text, str) or len(text) > _LONGEST:
        raise InputError(f"{quote(text)} is no type. Write one such as {_EXAMPLES}.")
    text = " ".join(text.split())
    # Each of them doubles the size of the type.
    if len(re.findall(r"\barcs? o[nf] ", text)) > _MOST_ARCS:
        raise PastLimit(f"arcs are nested over {_MOST_ARCS} deep, the limit. Nest them less.")
    if text == "set":
        return Several(Atom(), is_set=True)
    if (word := text.removesuffix("s")) in _INTEGERS:
        return Integer(_INTEGERS[word])
    if match := re.fullmatch("maps? from (.+?) to (.+)", text):
        kind = MapOf(read_type(match[1], names), read_type(match[2], names))
        if not is_finite(kind.key):
            raise InputError(f"the keys {quote(match[1])} are endless. Name a set of keys.")
        return kind
    if text.startswith("(") and text.endswith(")") and (parts := _split(text[1:-1]))[1:]:
        return Row(tuple(read_type(part, names) for part in parts))
    if match := re.fullmatch(r"([a-z]+?)s? (?:of|on) (.+)", text):
        return _made_of(match[1], match[2], names)
    if re.fullmatch("[A-Za-z ]+", text) and text not in names:
        raise InputError(
            f"{quote(text)} is no type, and no part above it. Write a type such as {_EXAMPLES}."
        )
    return Element(Expression(text, names))


def _made_of(word: str, rest: str, names: Collection[str]) -> Type:
    inner = read_type(rest, names)
    kinds: dict[str, Type] = {
        "element": inner,
        "list": Several(inner, is_set=False),
        **dict.fromkeys(("set", "subset"), Several(inner, is_set=True)),
        "pair": Several(inner, True, 2),
        "triple": Several(inner, True, 3),
        "edge": Several(Several(inner, True, 2), True, role="edges"),
        "arc": Several(Row((inner, inner)), True, role="arcs"),
        "clause": Several(Several(Row((inner, _SIGNS)), False), False, role="clauses"),
    }
    if word == "order" and isinstance(inner, Element):
        return Order(inner)
    if word not in kinds:
        raise InputError(f"{quote(f'{word} of {rest}')} is no type. Write one such as {_EXAMPLES}.")
    return kinds[word]


def _split(text: str) -> list[str]:
    """At the commas outside brackets."""
    parts, depth = [""], 0
    for char in text:
        depth += (char in "([{") - (char in ")]}")
        if char == "," and not depth:
            parts.append("")
        else:
            parts[-1] += char
    return parts


def is_finite(kind: Type) -> bool:
    """Whether `all_values` can list it."""
    if isinstance(kind, Row):
        return all(map(is_finite, kind.parts))
    if isinstance(kind, Several):
        return kind.size is not None and is_finite(kind.element)
    return isinstance(kind, Element)


class Typing:
    """The types for one instance. Each domain is worked out once."""

    def __init__(self, names: Names) -> None:
        self._names, self._domains = names, dict[Element, Set]()

    def domain(self, kind: Element) -> Set:
        if kind not in self._domains:
            value = kind.domain.value(self._names)
            with kind.domain.explaining():
                self._domains[kind] = value if isinstance(value, Set) else Set(elements(value))
        return self._domains[kind]

    def all_values(self, kind: Type) -> Sequence[Value]:
        if isinstance(kind, Element):
            return self.domain(kind).ordered
        if isinstance(kind, Row):
            columns = [self.all_values(part) for part in kind.parts]
            _check_count(math.prod(map(len, columns)))
            return list(product(*columns))
        assert isinstance(kind, Several)
        assert kind.size is not None
        _check_count(math.comb(len(pool := self.all_values(kind.element)), kind.size))
        return list(map(Set, combinations(pool, kind.size)))

    def checked(self, kind: Type, value: Value) -> Value:
        """The value, with a list as a set or a map where the type has one. Raises Fault."""
        match kind:
            case Integer(least):
                if not isinstance(value, int) or (least is not None and value < least):
                    bound = "" if least is None else f" from {least} up"
                    raise Fault(f"it has {described(value)}. Give a whole number{bound}.")
                return int(value)
            case Element():
                return self._element(kind, value)
            case Atom():
                return value
        if not isinstance(value, COLLECTIONS):
            raise Fault(f"it has {described(value)} where a collection should be. Give one.")
        if isinstance(kind, MapOf):
            return self._map(kind, value)
        if isinstance(kind, Several):
            parts = [self._within(value, kind.element, x) for x in elements(value)]
            result = Set(parts) if kind.is_set else tuple(parts)
            if kind.size not in (None, len(result)):
                raise Fault(f"it has {written(value)}. Give {kind.size} different elements there.")
            return result
        if not isinstance(value, tuple) and value:
            raise Fault(f"it has {described(value)}, which has no order. Write (...) or [...].")
        if isinstance(kind, Order):
            listed = tuple(self._element(kind.element, x) for x in value)
            if not len(listed) == len(set(listed)) == len(self.domain(kind.element)):
                raise Fault(
                    f"it is {written(value)}. List all of {kind.element.domain}, each once."
                )
            return listed
        if len(value) != len(kind.parts):
            raise Fault(f"it has {written(value)}. Give {counted(len(kind.parts), 'part')} there.")
        return tuple(map(partial(self._within, value), kind.parts, value))

    def _within(self, whole: Value, kind: Type, part: Value) -> Value:
        """A small whole, such as an edge, is named with its faulty element."""
        if not isinstance(kind, Element):
            return self.checked(kind, part)
        return self._element(kind, part, whole if len(whole) <= 3 else None)

    def _element(self, kind: Element, value: Value, whole: Value = None) -> Value:
        domain = self.domain(kind)
        if value in domain:
            return value
        # A file has only lists, also where the element is a set.
        if isinstance(value, tuple) and Set(value) in domain:
            return Set(value)
        met = written(value) if whole is None else f"{written(whole)}, with {written(value)}"
        raise Fault(f"it has {met}, which is not in {kind.domain}. Add it there, or leave it out.")

    def _map(self, kind: MapOf, value: Value) -> Map:
        keys = self.all_values(kind.key)
        pairs: Sequence[Value] = list(value.items()) if isinstance(value, Map) else elements(value)
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
            if not isinstance(value, tuple) or list(keys) != list(range(len(keys))):
                raise Fault(f"it has {described(value)}. Give a map, or a list of pairs.")
            pairs = list(enumerate(value))
        found: dict[Value, Value] = {}
        for given, entry in pairs:
            key, entry = self.checked(kind.key, given), self.checked(kind.value, entry)
            if found.setdefault(key, entry) != entry:
                raise Fault(f"it has two values for {written(key)}. Keep one.")
        for key in keys:
            if key not in found:
                raise Fault(f"it has no value for {written(key)}. Add one.")
        return Map(found.items())


def _check_count(count: int) -> None:
    if count > MAX_PARTS:
        raise too_many_parts()


def has_empty_collection(kind: Type, value: Value) -> bool:
    """Edges and arcs do not count, as a graph may have none."""
    if isinstance(kind, Several) and kind.role not in GRAPH_ROLES:
        return not value or any(has_empty_collection(kind.element, part) for part in value)
    return isinstance(kind, Row) and any(map(has_empty_collection, kind.parts, value))
