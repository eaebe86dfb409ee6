"""Conditions on true-or-false unknowns, as gates, and the clauses that they come to.

A condition is a literal: a whole number, whose negative is its opposite.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from reductions.support.effort import require_memory, spend

TRUE, FALSE = 1, -1
# A number that is one of some values. Exactly one of the conditions holds.
Term = Sequence[tuple[int, int | Fraction]]
_Whole = list[tuple[int, int]]

_SPLICED = 4
_LARGEST_BASE = 64
_BYTES_PER_CLAUSE = 300


class Circuit:
    def __init__(self) -> None:
        self._count = TRUE
        self._gates: dict[int, tuple[int, ...]] = {}
        self._known: dict[tuple[int, ...], int] = {}
        # Each says that the terms add up to at most the bound.
        self._sums: dict[int, tuple[list[_Whole], int]] = {}

    def unknown(self) -> int:
        self._count += 1
        return self._count

    def all(self, conditions: Iterable[int]) -> int:
        parts: dict[int, None] = {}
        for condition in conditions:
            inner = self._gates.get(condition, ())
            for part in inner if 0 < len(inner) <= _SPLICED else (condition,):
                if part == FALSE or -part in parts:
                    return FALSE
                if part != TRUE:
                    parts[part] = None
        if len(key := tuple(parts)) < 2:
            return key[0] if key else TRUE
        if key not in self._known:
            self._known[key] = gate = self.unknown()
            self._gates[gate] = key
        return self._known[key]

    def any(self, conditions: Iterable[int]) -> int:
        return -self.all(-condition for condition in conditions)

    def same(self, x: int, y: int) -> int:
        return self.all((self.any((-x, y)), self.any((x, -y))))

    def one_of(self, conditions: Sequence[int]) -> int:
        """Exactly one holds."""
        if len(conditions) > 8:
            most = self.at_most([[(x, 1), (-x, 0)] for x in conditions], 1)
        else:
            pairs = ((x, y) for place, x in enumerate(conditions) for y in conditions[:place])
            most = self.all([-self.all(pair) for pair in pairs])
        return self.all((self.any(conditions), most))

    def at_most(self, terms: Sequence[Term], bound: int | Fraction) -> int:
        whole, limit = _from_zero(terms, bound)
        if limit < 0 or sum(map(_largest, whole)) <= limit:
            return FALSE if limit < 0 else TRUE
        self._sums[gate := self.unknown()] = whole, math.floor(limit)
        return gate

    def equal(self, terms: Sequence[Term], total: int | Fraction) -> int:
        whole, rest = _from_zero(terms, total)
        if rest.denominator != 1:
            return FALSE
        bounds = []
        for column, digit in columns(whole, int(rest)):
            bounds += [self.at_most(column, digit), self.at_most(_negated(column), -digit)]
        return self.all(bounds)

    def clauses(self, condition: int) -> list[list[int]]:
        """Their models, cut down to the unknowns, are those in which the condition holds."""
        found, sums, pending, seen = [[TRUE]], [], [condition], set()
        while pending:
            if (part := pending.pop()) in seen:
                continue
            seen.add(part)
            if abs(part) in self._sums:
                sums.append(self._sum(part))
            elif part in self._gates:
                pending += reversed(self._gates[part])
            else:
                found.append([-x for x in self._gates.get(-part, (-part,))])
        either = defaultdict(set)
        for x, y in (clause for clause in found if len(clause) == 2) if sums else ():
            either[x].add(y)
            either[y].add(x)
        for terms, bound in sums:
            found += self._counter(TRUE, *self._grouped(terms, bound, either))
        return self._with_definitions(found)

    def _with_definitions(self, clauses: list[list[int]]) -> list[list[int]]:
        """A gate's literal only has to imply what it stands for, and only if a clause has it."""
        defined = set()
        for number, clause in enumerate(clauses):
            if not number % 1024:
                spend(min(len(clauses) - number, 1024) // 4)
                require_memory(_BYTES_PER_CLAUSE * len(clauses))
            # Past the first, which is the gate that a definition is of.
            for x in clause[isinstance(clause, _Definition) :]:
                if x not in defined:
                    defined.add(x)
                    if x in self._gates:
                        clauses += (_Definition((-x, part)) for part in self._gates[x])
                    elif -x in self._gates:
                        clauses.append(_Definition((-x, *(-part for part in self._gates[-x]))))
                    elif abs(x) in self._sums:
                        clauses += self._counter(x, *self._sum(x))
        return clauses

    def _sum(self, literal: int) -> tuple[list[_Whole], int]:
        terms, bound = self._sums[abs(literal)]
        if literal > 0:
            return terms, bound
        whole, limit = _from_zero(_negated(terms), -bound - 1)
        return whole, int(limit)

    def _grouped(
        self, terms: list[_Whole], bound: int, either: dict[int, set[int]]
    ) -> tuple[list[_Whole], int]:
        """Where all but one of some conditions have to hold, only "all hold" is left to count.

        A solver that learns clauses cannot see that for itself: it is the pigeonhole principle.
        """
        kept, single = [], dict[int, tuple[int, int]]()
        for place, term in enumerate(terms):
            paid = [case for case in term if case[1]]
            if len(paid) == 1 and paid[0][0] not in single:
                single[paid[0][0]] = place, paid[0][1]
            else:
                kept.append(term)
        for first in list(single):
            if first in single:
                group, (_, cost) = [first], single.pop(first)
                spend(1 + len(either[first]) // 20)
                for other in sorted(either[first] & single.keys(), key=single.__getitem__):
                    if single[other][1] == cost and either[other].issuperset(group):
                        group.append(other)
                        del single[other]
                kept.append([(whole := self.all(group), cost), (-whole, 0)])
                bound -= cost * (len(group) - 1)
        return kept, bound

    def _counter(self, literal: int, terms: list[_Whole], bound: int) -> Iterator[list[int]]:
        """An unknown for each term and each amount that may be left for it and those after it."""
        terms = sorted(terms, key=_largest, reverse=True)
        most, level = sum(map(_largest, terms)), {bound: literal}
        if not 0 <= bound < most:
            yield from [_Definition((-literal,))] if bound < 0 else ()
            return
        for term in terms:
            most, after = most - _largest(term), dict[int, int]()
            spend(1 + len(level) * len(term) // 4)
            require_memory(_BYTES_PER_CLAUSE * (self._count + len(level) * len(term)))
            for room, state in level.items():
                for condition, cost in term:
                    premises = (-state, -condition) if cost else (-state,)
                    if cost > room:
                        yield _Definition(premises)
                    elif room - cost < most:
                        if room - cost not in after:
                            after[room - cost] = self.unknown()
                        yield _Definition((*premises, after[room - cost]))
            level = after


class _Definition(list[int]):
    """A clause whose first literal is the opposite of what it defines."""


def _largest(term: _Whole) -> int:
    return max(cost for _, cost in term)


def _negated(terms: Sequence[_Whole]) -> list[_Whole]:
    return [[(condition, -cost) for condition, cost in term] for term in terms]


def _from_zero(terms: Sequence[Term], bound: int | Fraction) -> tuple[list[_Whole], int | Fraction]:
    """The same comparison, with whole values and a least value of 0 in each term."""
    scale = math.lcm(*(cost.denominator for term in terms for _, cost in term))
    whole = []
    spend(1 + sum(map(len, terms)) // 8)
    for term in terms:
        least = min(cost for _, cost in term)
        bound -= least
        if any(cost != least for _, cost in term):
            whole.append([(condition, int((cost - least) * scale)) for condition, cost in term])
    return whole, bound * scale


def columns(terms: list[_Whole], total: int) -> Iterator[tuple[list[_Whole], int]]:
    """An equation as one for each last digit that cannot carry, in any base, and the rest."""
    while terms and (top := max(map(_largest, terms))) > 1:
        spend(1 + len(terms))
        bases = range(2, min(top, max(_LARGEST_BASE, 2 * len(terms))) + 1)
        lasts = ((b, sum(max(cost % b for _, cost in term) for term in terms)) for b in bases)
        if (base := next((b for b, column in lasts if column < b), None)) is None:
            break
        yield [[(x, cost % base) for x, cost in term] for term in terms], total % base
        terms, total = [[(x, cost // base) for x, cost in term] for term in terms], total // base
    yield terms, total
