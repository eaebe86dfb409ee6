"""The value of a formula about collections."""

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from typing import Any

from checker.arithmetic import Arithmetic, Irrational, bits, calculate
from checker.language.syntax import Node
from checker.language.values import (
    COLLECTIONS,
    RATIONALS,
    Lookup,
    Unsupported,
    defined,
    elements,
    pay_for,
    rank,
)
from checker.reading import Rejected, exact, require

# A name may stand for a function, which gives its value when that is first needed.
Scope = dict[str, Any]

NUMERIC = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "^": "pow"}
NUMERIC |= {name: name for name in ("ln", "log2", "exp", "sqrt", "floor", "ceil", "abs", "mod")}
ROUNDABLE = {*NUMERIC, "//", "negate"}
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ON_SETS = {"|": operator.or_, "&": operator.and_, "-": operator.sub, **ORDERS}
# These are given the elements of their one value, or of each of their values.
ON_ELEMENTS: dict[str, Callable[..., Any]] = {
    "all": all,
    "any": any,
    "set": frozenset,
    "list": tuple,
    "tuple": tuple,
    "sorted": lambda row: tuple(sorted(row, key=rank)),
    "reversed": lambda row: row[::-1],
    "zip": lambda *rows: tuple(zip(*rows, strict=False)),
}
ON_ANYTHING: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "(,)": lambda *parts: parts,
    "{,}": lambda *parts: frozenset(parts),
    "{:}": Lookup,
}


class Evaluator:
    def __init__(self, do: Arithmetic) -> None:
        self.do = do

    def value(self, node: Node, names: Scope, may_be_irrational: bool = False) -> Any:
        self.do.spend(1)
        head, parts = node.head, node.parts
        if head == "constant":
            return node.value
        if head == "name":
            return names[node.value]() if callable(names[node.value]) else names[node.value]
        if head == "if":
            return self.value(parts[1 if self.value(parts[0], names) else 2], names)
        if head in ("and", "or"):
            for part in parts[:-1]:
                if bool(found := self.value(part, names)) == (head == "or"):
                    return found
            return self.value(parts[-1], names)
        if head == "for":
            return tuple(self.turns(node, names))
        operands = [self.value(part, names, head in ROUNDABLE) for part in parts]
        return self.apply(head, operands, may_be_irrational)

    def turns(self, node: Node, names: Scope) -> Iterator[Any]:
        first = self.value(node.parts[0], names)
        if node.head == "for":
            inner = dict(names)
            self.do.spend(len(row := elements(first)) + len(names) // 20)
            for element in row:
                self.bind(node.value, element, inner)
                yield from self.turns(node.parts[1], inner)
        elif node.head == "yield":
            yield first
        elif first:
            yield from self.turns(node.parts[1], names)

    def bind(self, pattern: Any, value: Any, names: Scope) -> None:
        if type(pattern) is str:
            names[pattern] = value
            return
        self.do.spend(len(pattern))
        for inner, part in zip(pattern, self.apply("unpack", [value, len(pattern)]), strict=True):
            self.bind(inner, part, names)

    def apply(self, head: str, operands: list[Any], may_be_irrational: bool = False) -> Any:
        if head in ROUNDABLE and all(type(x) in (*RATIONALS, Irrational) for x in operands):
            number = self.number(head, *operands)
            if type(number) is Irrational and not may_be_irrational:
                raise Unsupported("an irrational number that is not rounded")
            return number
        match head, operands:
            case "len", [x] if type(x) in COLLECTIONS:
                return len(x)
            case "unpack", [x, count] if type(x) in COLLECTIONS and len(x) == count:
                return elements(x)
            case "[]", [tuple(row), int(place)] if -len(row) <= place < len(row):
                return row[place]
            case ("in", [key, frozenset() | Lookup() as x]) | ("[]", [Lookup() as x, key]):
                pay_for([key], self.do)
                defined(head == "in" or key in x, "a key that its map lacks")
                return key in x if head == "in" else operands[0][key]
        pay_for(operands, self.do)
        if head in ON_ANYTHING:
            return ON_ANYTHING[head](*operands)
        if head in ON_ELEMENTS:
            return ON_ELEMENTS[head](*map(elements, operands))
        return self.on_collections(head, operands)

    def on_collections(self, head: str, operands: list[Any]) -> Any:
        kinds = tuple(map(type, operands))
        match head, operands:
            case _ if head in ON_SETS and kinds == (frozenset, frozenset):
                return ON_SETS[head](*operands)
            case _, [x, y] if head in ORDERS:
                is_mixed = frozenset in kinds and not {*kinds}.isdisjoint(RATIONALS)
                defined(not is_mixed, "a set that is compared with a number")
                return ORDERS[head](rank(x), rank(y))
            case "|", [Lookup() as x, Lookup() as y]:
                return Lookup(x | y)
            case "+", [x, y] if kinds == (tuple, tuple):
                return x + y
            case "*", [row, int(count)] | [int(count), row] if type(row) is tuple:
                self.do.spend(len(row) * max(0, count))
                return row * count if row and count > 0 else ()
            case "in", [x, tuple(row)]:
                return x in row
            case "[:]", [tuple(row), int(start), int(stop)]:
                return row[start:stop]
            case "enumerate", [x, *start] if {*kinds[1:]} <= {bool, int}:
                return tuple(enumerate(elements(x), *start))
            case "range", limits if {*kinds} <= {bool, int} and limits[2:] != [0]:
                numbers = range(*limits)
                count = max(0, (numbers.stop - numbers.start) // numbers.step)
                self.do.spend(count * (4 + max(map(bits, limits)) // 50))
                return tuple(numbers)
            case "sum" | "prod", [x]:
                symbol, first = ("+", 0) if head == "sum" else ("*", 1)
                defined(all(type(y) in RATIONALS for y in elements(x)), "a term that is no number")
                return reduce(lambda p, q: self.number(symbol, p, q), elements(x), first)
            case "min" | "max", [x, *more] if more or elements(x):
                return (min if head == "min" else max)(operands if more else elements(x), key=rank)
            case "closure", [arcs]:
                return self.closure(elements(arcs))
        return defined(False, f"{head} with values that it does not take")

    def closure(self, arcs: tuple[Any, ...]) -> frozenset[Any]:
        after: dict[Any, set[Any]] = {}
        for arc in arcs:
            defined(type(arc) is tuple and len(arc) == 2, "an arc that is no pair")
            after.setdefault(arc[0], set()).add(arc[1])
        for middle, onward in after.items():
            pay_for([middle] * len(after), self.do)
            for reached in after.values():
                if middle in reached:
                    self.do.spend(len(onward) // 20)
                    reached |= onward
        for start, reached in after.items():
            pay_for([start] * len(reached) + list(reached), self.do)
        return frozenset((u, v) for u in after for v in after[u])

    def number(self, head: str, *operands: Any) -> Any:
        if head == "negate":
            return self.number("-", 0, *operands)
        if head == "//":
            return self.number("floor", self.number("/", *operands))
        defined(head not in ("/", "mod") or operands[1], "a division by zero")
        if head in ("+", "-", "*", "mod") and all(isinstance(x, int) for x in operands):
            found = getattr(operator, NUMERIC[head])(*operands)
        else:
            numbers = [x if type(x) is Irrational else Fraction(x) for x in operands]
            try:
                found = calculate(self.do, NUMERIC[head], numbers)
            except (Rejected, ArithmeticError):
                self.do.spend(0)
                raise Unsupported("a number that is undefined, vast or too close to call") from None
            if type(found) is Irrational:
                return found
        require(bits(found) < 14_000, "a number is too long", 3)
        self.do.spend(1 + sum(bits(x) for x in operands if type(x) is int) ** 2 // 2_000_000)
        return exact(found)
