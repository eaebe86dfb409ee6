"""The types of a problem's parts, such as "edges on V"."""

from __future__ import annotations

import math
import re
from itertools import accumulate, combinations, product
from typing import Any, NamedTuple

from checker.language.evaluation import Evaluator, Scope
from checker.language.syntax import read_formula
from checker.language.values import COLLECTIONS, Lookup, elements, in_order, pay_for
from checker.reading import require, typed

LEAST = {"integer": None, "natural": 0, "natural number": 0, "positive integer": 1}


class Kind(NamedTuple):
    """`detail` is the least "integer", the formula of an "element", or the size of a "set"."""

    head: str
    parts: tuple[Kind, ...] = ()
    detail: Any = None
    may_be_empty: bool = False

    @property
    def is_finite(self) -> bool:
        is_sized = self.head in ("element", "row") or (self.head == "set" and self.detail)
        return bool(is_sized) and all(part.is_finite for part in self.parts)

    @property
    def can_be_found(self) -> bool:
        is_listed = self.head in ("map", "set", "order") and self.parts[-1].is_finite
        return is_listed or self.is_finite

    def has_empty(self, value: Any) -> bool:
        if self.head in ("set", "list") and not self.may_be_empty:
            return not value or any(map(self.parts[0].has_empty, value))
        return self.head == "row" and any(map(Kind.has_empty, self.parts, value))


def read_kind(text: Any, known: frozenset[str]) -> Kind:
    require(len(typed(text, str, "a type")) <= 300, "a type is too long")
    text = " ".join(text.split())
    if text == "set":
        return Kind("set", (Kind("any"),))
    if text.removesuffix("s") in LEAST:
        return Kind("integer", (), LEAST[text.removesuffix("s")])
    if match := re.fullmatch("maps? from (.+?) to (.+)", text):
        key, entry = (read_kind(part, known) for part in match.groups())
        require(key.is_finite, "the keys of a map are endless")
        return Kind("map", (key, entry))
    depths = list(accumulate((char in "([{") - (char in ")]}") for char in text))
    commas = [k for k, char in enumerate(text) if (char, depths[k]) == (",", 1)]
    if commas and text[0] + text[-1] == "()":
        pieces = (text[j + 1 : k] for j, k in zip([0, *commas], [*commas, -1], strict=True))
        return Kind("row", tuple(read_kind(piece, known) for piece in pieces))
    if not (match := re.fullmatch("([a-z]+?)s? (?:of|on) (.+)", text)):
        return Kind("element", (), read_formula(text, known))
    inner = read_kind(match[2], known)
    literal = Kind("row", (inner, read_kind("{1, -1}", known)))
    kinds = {
        "element": inner,
        "list": Kind("list", (inner,)),
        "set": Kind("set", (inner,)),
        "subset": Kind("set", (inner,)),
        "pair": Kind("set", (inner,), 2),
        "triple": Kind("set", (inner,), 3),
        "edge": Kind("set", (Kind("set", (inner,), 2),), may_be_empty=True),
        "arc": Kind("set", (Kind("row", (inner, inner)),), may_be_empty=True),
        "clause": Kind("list", (Kind("list", (literal,)),)),
    } | ({"order": Kind("order", (inner,))} if inner.head == "element" else {})
    require(match[1] in kinds, "a type is not known")
    return kinds[match[1]]


class Domains:
    """The types for one instance."""

    def __init__(self, evaluator: Evaluator, names: Scope) -> None:
        self.evaluator, self.names, self.known = evaluator, names, dict[int, frozenset[Any]]()

    def domain(self, kind: Kind) -> frozenset[Any]:
        if id(kind) not in self.known:
            value = self.evaluator.value(kind.detail, self.names)
            self.known[id(kind)] = self.evaluator.apply("set", [value])
        return self.known[id(kind)]

    def all_values(self, kind: Kind) -> tuple[Any, ...]:
        """Those of a finite type, in the fixed order."""
        if kind.head == "element":
            return in_order(self.domain(kind))
        columns, spend = list(map(self.all_values, kind.parts)), self.evaluator.do.spend
        if kind.head == "row":
            spend(math.prod(map(len, columns)) * (10 + len(columns)))
            return tuple(product(*columns))
        spend(math.comb(len(columns[0]), kind.detail) * 20)
        return tuple(map(frozenset, combinations(columns[0], kind.detail)))

    def fitted(self, kind: Kind, value: Any) -> Any:
        """The value, with a list as a set or a map where the type has one."""
        head, parts, detail, _ = kind
        pay_for([value], self.evaluator.do)
        if head == "any":
            return value
        if head == "integer":
            fits = isinstance(value, int) and (detail is None or value >= detail)
        elif head == "element":
            if value not in self.domain(kind) and type(value) is tuple:
                value = frozenset(value)
            fits = value in self.domain(kind)
        elif type(value) not in COLLECTIONS:
            fits = False
        elif head == "map":
            return self.fitted_map(parts[0], parts[1], value)
        elif head == "row":
            fits = type(value) is tuple and len(value) == len(parts)
            value = tuple(map(self.fitted, parts, elements(value)))
        else:
            row = tuple(self.fitted(parts[0], part) for part in elements(value))
            if head == "order":
                fits = len(row) == len(set(row)) == len(self.domain(parts[0]))
                fits &= type(value) is tuple or not value
            else:
                fits = detail in (None, len(set(row)))
            value = frozenset(row) if head == "set" else row
        require(fits, f"a value does not fit its type, which asks for: {head}")
        return value

    def fitted_map(self, key: Kind, entry: Kind, value: Any) -> Lookup:
        keys = self.all_values(key)
        pay_for(keys, self.evaluator.do)
        pairs = list(value.items() if type(value) is Lookup else elements(value))
        if not all(type(pair) is tuple and len(pair) == 2 for pair in pairs):
            is_row = type(value) is tuple and keys == tuple(range(len(keys)))
            require(is_row, "a value does not fit its type, which asks for: map")
            pairs = list(enumerate(value))
        entries = {(self.fitted(key, x), self.fitted(entry, y)) for x, y in pairs}
        require(len(entries) == len(dict(entries)) == len(keys), "a map has not one value a key")
        return Lookup(entries)
