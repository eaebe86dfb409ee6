"""Values that depend on the solution, and how one kind is turned into another."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from operator import itemgetter

from reductions.language import Map, Set, Value
from reductions.language.values import Fault, elements
from reductions.numbers.rationals import whole_if_so
from reductions.support.effort import spend
from verifier.solvers.sat.circuit import FALSE, TRUE, Circuit, Term

# Each is a condition and a value.
Cases = list[tuple[int, Value]]

_MOST_CASES = 50_000
_MOST_LISTED = 2_048


class Unsupported(Exception):
    """The rule is left to the plain evaluator."""


class Unknown:
    __slots__ = ()


@dataclass(slots=True, eq=False)
class Bit(Unknown):
    holds: int


@dataclass(slots=True, eq=False)
class Choice:
    """Exactly one of the conditions holds."""

    cases: Cases


@dataclass(slots=True, eq=False)
class Derived(Unknown):
    """A function of a few choices. It is tabulated only when a condition is needed."""

    choices: tuple[Choice, ...]
    of: Callable[[dict[Choice, Value]], Value]

    def in_case(self, cases: Iterable[tuple[int, Value]]) -> Value:
        """With one case of each choice."""
        return self.of(dict(zip(self.choices, (x for _, x in cases), strict=True)))


class Chosen(Derived):
    """The value of one choice, as it is."""

    __slots__ = ()


@dataclass(slots=True, eq=False)
class Sum(Unknown):
    terms: list[Term]


@dataclass(slots=True, eq=False)
class Subset(Unknown):
    """The condition for each plain value that it may hold."""

    members: dict[Value, int]


@dataclass(slots=True, eq=False)
class Listing(Unknown):
    """A list of those values whose conditions hold."""

    entries: Cases


@dataclass(slots=True, eq=False)
class Lookup(Unknown):
    """A map with plain keys, in the fixed order."""

    entries: dict[Value, Value]


def chosen(cases: Cases) -> Value:
    if len(cases) == 1:
        return cases[0][1]
    choice = Choice(cases)
    return Chosen((choice,), itemgetter(choice))


def bit(condition: int) -> Value:
    return condition == TRUE if abs(condition) == TRUE else Bit(condition)


def listing(entries: Cases) -> Value:
    entries = [entry for entry in entries if entry[0] != FALSE]
    if all(condition == TRUE and not isinstance(x, Unknown) for condition, x in entries):
        return tuple(x for _, x in entries)
    return Listing(entries)


def row_of(value: Value) -> tuple[Value, ...] | None:
    """The parts of a list whose length is known."""
    if isinstance(value, Listing) and all(condition == TRUE for condition, _ in value.entries):
        return tuple(x for _, x in value.entries)
    return value if isinstance(value, tuple) else None


def row(parts: Iterable[Value]) -> Value:
    return listing([(TRUE, part) for part in parts])


class Forms:
    """Where a formula has no value, any will do: such a candidate is no solution."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit

    def truth(self, value: Value) -> int:
        match value:
            case Bit(holds):
                return holds
            case Derived():
                spend(_count(value.choices) // 4)
                return self._table(value, {})
            case Sum(terms):
                return -self.circuit.equal(terms, 0)
            case Unknown():
                return self.circuit.any(condition for condition, _ in self.entries(value))
        return TRUE if value else FALSE

    def _table(self, value: Derived, picked: dict[Choice, Value]) -> int:
        choice, outcomes = value.choices[len(picked)], []
        is_last = len(picked) + 1 == len(value.choices)
        for condition, case in choice.cases:
            picked[choice] = case
            try:
                if is_last:
                    holds = TRUE if value.of(picked) else FALSE
                else:
                    holds = self._table(value, picked)
            except Fault:
                holds = TRUE
            outcomes.append((condition, holds))
        del picked[choice]
        failing = [(condition, holds) for condition, holds in outcomes if holds != TRUE]
        # To list the cases that will do lets the solver draw more conclusions.
        if is_last and len(failing) > 1:
            return self.circuit.any(condition for condition, holds in outcomes if holds == TRUE)
        if is_last:
            return -failing[0][0] if failing else TRUE
        return self.circuit.all([-self.circuit.all((x, -holds)) for x, holds in failing])

    def entries(self, value: Value) -> Cases:
        """The elements of a collection in their order, each with its condition."""
        match value:
            case Subset(members):
                return [(members[x], x) for x in Set(members).ordered]
            case Listing(entries):
                return entries
            case Lookup(entries):
                return [(TRUE, key) for key in entries]
            case Unknown():
                inner = self.cases(self.derived(elements, value))
                return [(condition, x) for condition, each in inner for x in each]
        return [(TRUE, x) for x in elements(value)]

    def members(self, value: Value) -> dict[Value, int]:
        if isinstance(value, Subset):
            return value.members
        both = self.circuit.all
        cases = ((both((x, y)), z) for x, part in self.entries(value) for y, z in self.cases(part))
        return {member: condition for condition, member in self.merged(cases)}

    def merged(self, cases: Iterable[tuple[int, Value]]) -> Cases:
        conditions: dict[Value, list[int]] = {}
        for condition, value in cases:
            spend()
            if condition != FALSE:
                conditions.setdefault(value, []).append(condition)
        return [(self.circuit.any(each), value) for value, each in conditions.items()]

    def cases(self, value: Value) -> Cases:
        """Its plain values, of which it has exactly one."""
        match value:
            case Bit(holds):
                return [(holds, True), (-holds, False)]
            case Derived():
                return self._tabulated(value)
            case Sum(terms):
                return self._folded(terms, 0, lambda total, x: whole_if_so(total + x), _MOST_CASES)
            case Lookup(entries):
                rows = self.cases(row(entries.values()))
                return [(x, Map(zip(entries, each, strict=True))) for x, each in rows]
            case Subset():
                return [(x, Set(each)) for x, each in self.cases(listing(self.entries(value)))]
            case Listing(entries):
                steps = [
                    [(-x, ()), *((self.circuit.all((x, y)), (z,)) for y, z in self.cases(part))]
                    for x, part in entries
                ]
                return self._folded(steps, (), lambda done, more: done + more, _MOST_LISTED)
        return [(TRUE, value)]

    def _folded(
        self, steps: Sequence[Term | Cases], start: Value, add: Callable[..., Value], most: int
    ) -> Cases:
        cases = [(TRUE, start)]
        for step in steps:
            if len(cases) * len(step) > most:
                raise Unsupported
            pairs = product(cases, step)
            cases = self.merged((self.circuit.all((x, y)), add(u, v)) for (x, u), (y, v) in pairs)
        return cases

    def _tabulated(self, value: Derived) -> Cases:
        found, faulty = [], []
        for cases in product(*(choice.cases for choice in value.choices)):
            spend()
            condition = self.circuit.all(x for x, _ in cases)
            try:
                found.append((condition, value.in_case(cases)))
            except Fault:
                faulty.append(condition)
        return self.merged([*found, *((condition, found[0][1]) for condition in faulty)])

    def derived(self, function: Callable[..., Value], *operands: Value) -> Value:
        """The plain function, applied in every case. This serves any operation."""
        parts = [x if isinstance(x, Derived) else self._as_choice(x) for x in operands]
        if _count(choices := _choices(parts)) > _MOST_CASES:
            parts = list(map(self._as_choice, parts))
            if _count(choices := _choices(parts)) > _MOST_CASES:
                raise Unsupported
        if not choices:
            return function(*parts)
        getters = [x.of if isinstance(x, Derived) else lambda _, x=x: x for x in parts]
        if len(getters) == 2:
            first, second = getters
            value = Derived(choices, lambda picked: function(first(picked), second(picked)))
        else:
            value = Derived(choices, lambda picked: function(*[get(picked) for get in getters]))
        return _if_ever_defined(value)

    def _as_choice(self, value: Value) -> Value:
        return chosen(self.cases(value)) if isinstance(value, Unknown) else value

    def terms(self, value: Value, condition: int = TRUE) -> list[Term]:
        """A number as a sum, which is 0 unless the condition holds."""
        terms: Sequence[Term] = value.terms if isinstance(value, Sum) else [self.cases(value)]
        if not isinstance(value, Sum) and not all(
            isinstance(x, int | Fraction) for _, x in terms[0]
        ):
            raise Unsupported
        if condition == TRUE:
            return list(terms)
        both = self.circuit.all
        return [[*((both((condition, x)), y) for x, y in each), (-condition, 0)] for each in terms]

    def select(self, options: Cases) -> Value:
        """The value whose condition holds. These may be unknown too."""
        values = [value for _, value in options]
        if all(isinstance(value, Bit | bool) for value in values):
            return bit(self.circuit.any([self.circuit.all((x, self.truth(y))) for x, y in options]))
        if all(isinstance(value, Subset | Set) for value in values):
            inner = ((x, z, y) for x, each in options for z, y in self.members(each).items())
            merged = self.merged((self.circuit.all((x, y)), z) for x, z, y in inner)
            return Subset({member: condition for condition, member in merged})
        if any(isinstance(value, Sum) for value in values):
            return Sum([term for x, value in options for term in self.terms(value, x)])
        both = self.circuit.all
        return chosen(self.merged((both((x, y)), z) for x, v in options for y, z in self.cases(v)))


def _if_ever_defined(value: Derived) -> Derived:
    """A Fault has to arise here. Where it is tabulated, candidates that avoid it would be lost."""
    for cases in product(*(choice.cases for choice in value.choices)):
        try:
            value.in_case(cases)
            return value
        except Fault:
            spend()
    raise Fault("it has no value in any case")


def _choices(parts: Iterable[Value]) -> tuple[Choice, ...]:
    return tuple(dict.fromkeys(c for x in parts if isinstance(x, Derived) for c in x.choices))


def _count(choices: Iterable[Choice]) -> int:
    return math.prod(len(choice.cases) for choice in choices)
