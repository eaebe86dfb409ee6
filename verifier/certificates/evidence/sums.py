"""Hints that make the checker's counters small and their proofs short. None can make one wrong."""

import math
from collections import defaultdict

from reductions.support.effort import spend
from verifier import checker
from verifier.files.json_values import Json

_MOST_NODES = 60_000
_SMALL_BASES = range(2, 17)
_FEW_TERMS = 6
# Of a probe, so that all of them together take time in proportion to the count of terms.
_MOST_VISITS = 20_000


class _Propagation:
    """What unit clauses alone derive."""

    def __init__(self, clauses: list[list[int]]) -> None:
        self._having: dict[int, list[list[int]]] = defaultdict(list)
        for clause in clauses:
            for literal in clause:
                self._having[literal].append(clause)
        spend(len(clauses) // 10)
        self._true: set[int] = set()
        self._true |= self._extend([each[0] for each in clauses if len(each) == 1], math.inf)
        self._known: dict[int, set[int]] = {}

    def implied(self, literal: int) -> set[int]:
        if literal not in self._known:
            self._known[literal] = self._extend([literal], _MOST_VISITS)
        return self._known[literal]

    def _extend(self, waiting: list[int], most: float) -> set[int]:
        true, found, visits = self._true, set(waiting), 0
        for literal in waiting:
            clauses = self._having.get(-literal, ())
            if (visits := visits + len(clauses)) > most:
                break
            for clause in clauses:
                left = [x for x in clause if -x not in found and -x not in true]
                if len(left) == 1 and left[0] not in found and left[0] not in true:
                    found.add(left[0])
                    waiting.append(left[0])
        spend(1 + visits // 10)
        return found


def hints_for(circuit: checker.Circuit) -> list[Json]:
    """The sums have no gates yet, so the clauses show only what the other rules say."""
    is_needed = any(map(_may_gain_by_groups, circuit.totals))
    propagation = _Propagation(circuit.clauses() if is_needed else [])
    hints: list[Json] = []
    for total in circuit.totals:
        groups = [[variable] for variable in total.weights]
        if _may_gain_by_groups(total):
            groups = min((_groups(total, sign, propagation) for sign in (1, -1)), key=len)
        hints.append({"groups": groups} if len(groups) < len(total.weights) else {})
        if base := _base(total, len(groups)):
            hints[-1]["base"] = base
    return hints


def _may_gain_by_groups(total: checker.Total) -> bool:
    return len(total.weights) > _FEW_TERMS and abs(total.bound) > 1


def _groups(total: checker.Total, sign: int, propagation: _Propagation) -> list[list[int]]:
    """Few groups, in each of which every two literals exclude each other."""
    literals = [sign * variable for variable in total.weights]
    clashes: dict[int, set[int]] = {literal: set() for literal in literals}
    for literal in literals:
        for implied in propagation.implied(literal):
            if -implied in clashes:
                clashes[literal].add(-implied)
                clashes[-implied].add(literal)
    return min(_runs(literals, clashes), _cliques(literals, clashes), key=len)


def _runs(literals: list[int], clashes: dict[int, set[int]]) -> list[list[int]]:
    """The fixed order of the values tends to keep a gadget together."""
    groups: list[list[int]] = []
    for literal in literals:
        if groups and clashes[literal].issuperset(groups[-1]):
            groups[-1].append(literal)
        else:
            groups.append([literal])
    return groups


def _cliques(literals: list[int], clashes: dict[int, set[int]]) -> list[list[int]]:
    """Those with the fewest partners choose first."""
    left, groups = set(literals), []
    for first in sorted(literals, key=lambda literal: len(clashes[literal])):
        if first in left:
            group, partners = [first], clashes[first] & left
            while partners:
                spend(1 + len(partners) ** 2 // 200)
                best = max(sorted(partners), key=lambda x: len(clashes[x] & partners))
                group.append(best)
                partners &= clashes[best]
            left.difference_update(group)
            groups.append(sorted(group, key=abs))
    return sorted(groups, key=lambda group: abs(group[0]))


def _base(total: checker.Total, layers: int) -> int | None:
    """None if one counter is small enough, or else the base with the least sum of digits."""
    weights = sorted(map(abs, total.weights.values()))
    bound = total.bound - sum(min(0, weight) for weight in total.weights.values())
    width = min(bound, sum(weights) - bound, 2 ** len(weights))
    if weights[-1] == 1 or layers * width <= _MOST_NODES:
        return None
    return best_base(weights)[1]


def best_base(weights: list[int]) -> tuple[int, int]:
    """The least sum of all their digits, and the base that gives it."""

    def digit_sum(base: int) -> int:
        total = 0
        for weight in weights:
            spend(1 + weight.bit_length() // 100)
            while weight:
                weight, digit = divmod(weight, base)
                total += digit
        return total

    least = [weight for weight in sorted(set(weights))[:3] if weight > 1]
    return min((digit_sum(base), base) for base in {*_SMALL_BASES, *least})
