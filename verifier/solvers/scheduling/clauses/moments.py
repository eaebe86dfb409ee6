"""Unknown whole moments, each with a variable for "it is at most t", and clauses about them."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set
from typing import Any, NamedTuple

from reductions.support.effort import require_memory, spend
from verifier.solvers.sat.circuit import FALSE, TRUE, Circuit, Term

_BYTES_A_CLAUSE = 300


class Moment(NamedTuple):
    """It lies from `low` to `high`. Its variables are numbered from `first`."""

    low: int
    high: int
    first: int

    def by(self, t: int) -> int:
        return TRUE if t >= self.high else FALSE if t < self.low else self.first + t - self.low

    def plus(self, length: int) -> "Moment":
        return Moment(self.low + length, self.high + length, self.first)

    def value(self, true: Set[int]) -> int:
        moments = range(self.low, self.high)
        return self.low + bisect_left(moments, True, key=lambda t: self.by(t) in true)


class Clauses(Circuit):
    """`new` has those that the solver has not been given yet."""

    def __init__(self) -> None:
        super().__init__()
        self.new: list[Sequence[int]] = [[TRUE]]

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            self.new.append([literal for literal in literals if literal != FALSE])

    def require(self, condition: int) -> None:
        """For a gate, which `add` would leave undefined."""
        if condition != TRUE:
            self.new += self.clauses(condition)[1:]
            require_memory(_BYTES_A_CLAUSE * len(self.new))

    def require_sum(self, weights: Iterable[tuple[int, Any]], most: Any) -> None:
        """The weights of the conditions that hold add up to at most this."""
        terms: list[Term] = []
        for condition, weight in weights:
            if abs(condition) != TRUE:
                terms.append([(condition, weight), (-condition, 0)])
            most -= weight * (condition == TRUE)
        self.require(self.at_most(terms, most))

    def choice(self, count: int) -> list[int]:
        """So many conditions, of which exactly one holds."""
        if count < 3:
            return [TRUE][:count] if count < 2 else [first := self.unknown(), -first]
        self.require(self.one_of(literals := [self.unknown() for _ in range(count)]))
        return literals

    def moment(self, low: int, high: int) -> Moment:
        if high < low:
            self.add()
        spend(1 + max(0, high - low) // 8)
        variables = [self.unknown() for _ in range(low, high)]
        self.new += ([-variable, variable + 1] for variable in variables[:-1])
        return Moment(low, max(low, high), variables[0] if variables else 0)

    def in_order(self, first: Moment, second: Moment, *unless: int) -> None:
        """The first is no later than the second, unless one of these conditions holds."""
        if TRUE in unless or first.high <= second.low:
            return
        others = [literal for literal in unless if literal != FALSE]
        if second.high < first.low:
            self.add(*others)
            return
        low, high = max(first.low, second.low), min(first.high, second.high)
        self.add(-second.by(first.low - 1), *others)
        self.add(first.by(second.high), *others)
        x, y = first.first - first.low, second.first - second.low
        self.new += ([-y - t, x + t, *others] for t in range(low, high))
        spend(1 + (high - low) // 8)
        require_memory(_BYTES_A_CLAUSE * len(self.new))

    def at_once(self, first: Moment, second: Moment, *unless: int) -> None:
        self.in_order(first, second, *unless)
        self.in_order(second, first, *unless)
