"""Values that depend on the candidate, and what the operators and functions make of them.

Each stands for the true value wherever a rule, worked out for a solution, comes to it. Elsewhere it
may stand for anything, so a case that is `Undefined` is left out.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from checker.general.circuit import FALSE, TRUE, Circuit
from checker.language.evaluation import ON_SETS, ORDERS, Evaluator
from checker.language.values import (
    RATIONALS,
    Lookup,
    Undefined,
    Unsupported,
    defined,
    elements,
    pay_for,
    rank,
)
from checker.reading import Exact

MAX_CASES = 20_000
# Pairs of a literal and a value, which counts only where the literal is true.
Guarded = list[tuple[int, Any]]


class Unknown:
    """Any other value is plain in all its parts."""


@dataclass(eq=False)
class Cases(Unknown):
    """The plain value whose literal is true."""

    when: dict[Any, int]


@dataclass(eq=False)
class Linear(Unknown):
    """The sum of the weights of the true variables, among them TRUE."""

    weights: dict[int, Exact]


@dataclass(eq=False)
class Subset(Unknown):
    """The set of the plain values whose literals are true. They are in the fixed order."""

    when: dict[Any, int]


@dataclass(eq=False)
class Sublist(Unknown):
    members: Guarded


@dataclass(eq=False)
class Shaped(Unknown):
    """A tuple, or a map with plain keys, that has unknown parts."""

    parts: Any


# These only move the parts of their values about.
MOVING = {"[]", "[:]", "+", "*", "zip", "enumerate", "reversed", "list", "tuple", "unpack"}


def shaped(value: Any) -> Any:
    if type(value) not in (tuple, Lookup):
        return value
    parts = value.values() if type(value) is Lookup else value
    return Shaped(value) if any(isinstance(part, Unknown) for part in parts) else value


def is_of(value: Any, *kinds: type) -> bool:
    return all(type(x) in kinds for x in (value.when if type(value) is Cases else [value]))


def where_defined(guarded: Iterable[tuple[int, Any]], of: Callable[[Any], Any]) -> Guarded:
    found = []
    for guard, value in guarded:
        try:
            found += [(guard, of(value))] if guard != FALSE else []
        except Undefined:
            continue
    return found


class Operations:
    def __init__(self, evaluator: Evaluator) -> None:
        self.plain, self.do = evaluator, evaluator.do
        self.circuit = Circuit(self.do)
        self.every, self.some = self.circuit.every, self.circuit.some

    def truth(self, value: Any) -> int:
        if not isinstance(value, Unknown):
            return TRUE if value else FALSE
        if type(value) is Linear:
            return -self.compared("==", value, 0)
        if type(value) is Cases:
            return self.some(guard for x, guard in value.when.items() if x)
        return self.some(guard for guard, _ in self.members(value))

    def flag(self, literal: int) -> Any:
        return literal == TRUE if abs(literal) == TRUE else Cases({True: literal, False: -literal})

    def within(self, guarded: Guarded, of: Callable[[Any], Guarded]) -> Iterator[tuple[int, Any]]:
        for outer, inner in where_defined(guarded, of):
            yield from ((self.every((outer, guard)), value) for guard, value in inner)

    def grouped(self, guarded: Guarded) -> dict[Any, int]:
        """For each plain value, in the fixed order, whether one of these has it."""
        guards: dict[Any, list[int]] = {}
        for guard, value in self.within(guarded, self.cases):
            pay_for([value], self.do)
            guards.setdefault(value, []).append(guard)
        found = {value: self.some(guards[value]) for value in sorted(guards, key=rank)}
        return {value: guard for value, guard in found.items() if guard != FALSE}

    def merged(self, guarded: Guarded) -> Any:
        """The value whose guard is true, where no two can be."""
        defined(guarded, "no case that has one")
        if len(guarded) == 1:
            return guarded[0][1]
        values = [value for _, value in guarded]
        if Linear in map(type, values) and all(is_of(x, Linear, *RATIONALS) for x in values):
            return self.added(guarded)
        return Cases(self.grouped(guarded))

    def cases(self, value: Any) -> Guarded:
        """Every plain value that it may have."""
        if not isinstance(value, Unknown):
            return [(TRUE, value)]
        if type(value) is Cases:
            return [(guard, x) for x, guard in value.when.items()]
        if type(value) is Linear:
            terms = [(variable, weight) for variable, weight in value.weights.items() if weight]
            return self.cases(self.folded("+", 0, terms))
        is_map = type(value) is Shaped and type(value.parts) is Lookup
        members = self.members(value)
        if is_map:
            members = [(TRUE, shaped((key, value.parts[key]))) for _, key in members]  # type: ignore[attr-defined]
        rows = where_defined(members, lambda part: self.by_cases("(,)", [part]))
        whole = Lookup if is_map else frozenset if type(value) is Subset else tuple
        return [(guard, whole(row)) for guard, row in self.cases(self.folded("+", (), rows))]

    def folded(self, head: str, neutral: Any, guarded: Guarded) -> Any:
        terms = (Cases(self.grouped([(guard, x), (-guard, neutral)])) for guard, x in guarded)
        return reduce(lambda x, y: self.by_cases(head, [x, y]), terms, neutral)

    def by_cases(self, head: str, operands: list[Any]) -> Any:
        """The plain operation on each choice of cases."""
        rows: Guarded = [(TRUE, [])]
        for cases in map(self.cases, operands):
            if len(rows) * len(cases) > MAX_CASES:
                raise Unsupported("a value with so many cases")
            rows = [(self.every((g, h)), [*row, x]) for g, row in rows for h, x in cases]
        return self.merged(where_defined(rows, partial(self.plain.apply, head)))

    def members(self, value: Any) -> Guarded:
        """The elements that it may have, in their order."""
        if type(value) is Cases:
            return list(self.within(self.cases(value), self.members))
        if type(value) is Subset:
            found = [(guard, x) for x, guard in value.when.items()]
        elif type(value) is Sublist:
            found = value.members
        else:
            found = [(TRUE, x) for x in elements(value.parts if type(value) is Shaped else value)]
        self.do.spend(len(found))
        return found

    def added(self, guarded: Guarded, factor: Exact = 1) -> Linear:
        def terms(value: Any) -> Guarded:
            defined(type(value) in (Linear, Cases, *RATIONALS), "a term that is no number")
            found = value.weights.items() if type(value) is Linear else self.cases(value)
            return [(guard, x) for guard, x in found if type(x) in RATIONALS and x]

        weights: dict[int, Exact] = {}
        for literal, weight in self.within(guarded, terms):
            weight = self.plain.number("*", weight, factor)
            signs = [(literal, "+")] if literal > 0 else [(TRUE, "+"), (-literal, "-")]
            for variable, sign in signs:
                weights[variable] = self.plain.number(sign, weights.get(variable, 0), weight)
        return Linear(weights)

    def compared(self, head: str, x: Any, y: Any) -> int:
        x, y = (y, x) if head in ("<=", ">") else (x, y)
        weights = self.added([(TRUE, x), (TRUE, self.added([(TRUE, y)], -1))]).weights
        bound = -weights.pop(TRUE, 0)
        return self.circuit.total(weights, bound, head == "==") * (-1 if head in ("<", ">") else 1)

    def on_sets(self, head: str, x: Any, y: Any) -> Any:
        first, second = self.grouped(self.members(x)), self.grouped(self.members(y))
        keys = sorted(first | second, key=rank)
        pairs = [(first.get(key, FALSE), second.get(key, FALSE)) for key in keys]
        if head in ("|", "&", "-"):
            gate, sign = self.some if head == "|" else self.every, -1 if head == "-" else 1
            guards = [gate((p, sign * q)) for p, q in pairs]
            return Subset(
                {k: guard for k, guard in zip(keys, guards, strict=True) if guard != FALSE}
            )
        below = self.every([self.some((-p, q)) for p, q in pairs])
        above = self.every([self.some((p, -q)) for p, q in pairs])
        both = {"<=": (below,), ">=": (above,), "<": (below, -above), ">": (above, -below)}
        return self.flag(self.every(both.get(head, (below, above))))

    def closure(self, arcs: Any) -> Subset:
        after: dict[Any, dict[Any, int]] = {}
        for arc, guard in self.grouped(self.members(arcs)).items():
            if type(arc) is tuple and len(arc) == 2:
                after.setdefault(arc[0], {})[arc[1]] = guard
        for middle in after:
            pay_for([middle] * len(after), self.do)
            for reached in [row for u, row in after.items() if middle in row and u != middle]:
                pay_for(list(after[middle]), self.do)
                for v, guard in after[middle].items():
                    if v != middle:
                        through = self.every((reached[middle], guard))
                        reached[v] = self.some((reached.get(v, FALSE), through))
        return Subset(self.grouped([(g, (u, v)) for u in after for v, g in after[u].items()]))

    def extreme(self, head: str, collection: Any) -> Any:
        guards = list(self.grouped(self.members(collection)).items())
        found, earlier = [], FALSE
        for value, guard in guards if head == "min" else reversed(guards):
            found.append((self.every((guard, -earlier)), value))
            earlier = self.some((guard, earlier))
        return self.merged(found)

    def apply(self, head: str, operands: list[Any]) -> Any:
        unknown = [type(x) for x in operands if isinstance(x, Unknown)]
        if not unknown:
            return self.plain.apply(head, operands)
        if head == "(,)":
            return Shaped(tuple(operands))
        is_key_unknown = head == "[]" and isinstance(operands[1], Unknown)
        if head in MOVING and set(unknown) == {Shaped} and not is_key_unknown:
            moved = self.plain.apply(head, [x.parts if type(x) is Shaped else x for x in operands])
            return shaped(tuple(map(shaped, moved)) if head in ("zip", "enumerate") else moved)
        if head == "!=":
            return self.flag(-self.truth(self.apply("==", operands)))
        if head in (*ON_SETS, "==") and all(is_of(x, Subset, frozenset) for x in operands):
            return self.on_sets(head, *operands)
        is_linear = Linear in unknown and all(is_of(x, Linear, *RATIONALS) for x in operands)
        match head, operands:
            case "not", [x]:
                return self.flag(-self.truth(x))
            case "len", [x]:
                return self.added([(guard, 1) for guard, _ in self.members(x)])
            case "sum", [x]:
                return self.added(self.members(x))
            case "prod", [x]:
                return self.folded("*", 1, self.members(x))
            case "all" | "any", [x]:
                return self.flag(self.quantified(head, where_defined(self.members(x), self.truth)))
            case "min" | "max", [x, *more]:
                return self.extreme(head, Shaped(tuple(operands)) if more else x)
            case ("set", [x]) | ("{,}", [_, _, _, *_] as x):
                return Subset(self.grouped(self.members(x if head == "set" else Shaped(tuple(x)))))
            case ("list" | "tuple", [x]) | ("sorted", [Subset() as x]):
                return Sublist(self.members(x))
            case "closure", [x]:
                return self.closure(x)
            case "in", [x, Subset(when)]:
                cases = self.cases(x)
                pay_for(cases, self.do)
                return self.flag(self.some([self.every((g, when.get(y, FALSE))) for g, y in cases]))
            case "in", [x, Sublist() | Shaped() as row]:
                same = where_defined(self.members(row), lambda y: self.apply("==", [x, y]))
                return self.apply("any", [Sublist(same)])
            case "[]", [Shaped() as row, key]:
                parts = where_defined(self.cases(key), lambda k: self.apply("[]", [row, k]))
                return self.merged(parts)
            case _, [x, y] if is_linear and head in (*ORDERS, "=="):
                return self.flag(self.compared(head, x, y))
            case "==", [x, y]:
                first, second = self.grouped([(TRUE, x)]), self.grouped([(TRUE, y)])
                both = [self.every((first[z], second[z])) for z in first if z in second]
                return self.flag(self.some(both))
            case "+" | "-" | "negate", [*rest, y] if is_linear:
                last = self.added([(TRUE, y)], 1 if head == "+" else -1)
                return self.added([(TRUE, term) for term in (*rest, last)])
            case "/", [x, int() | Fraction() as y] if is_linear:
                return self.added([(TRUE, x)], self.plain.number("/", 1, y))
            case "*", [Linear() as x, y] | [y, Linear() as x] if is_linear:
                return self.added([(g, self.added([(TRUE, x)], z)) for g, z in self.cases(y)])
        return self.by_cases(head, operands)

    def quantified(self, head: str, guarded: Guarded) -> int:
        """Whether all or any of these literals are true, of those whose guards are."""
        sign = 1 if head == "any" else -1
        return sign * self.some([self.every((guard, sign * x)) for guard, x in guarded])
