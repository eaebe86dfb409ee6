"""Any instance of a source problem with a given m, as unknowns."""

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from reductions import Reduction
from reductions.reduction import depends_on_order
from reductions.sources import Groups, Source
from reductions.sources.knapsack import Knapsack
from reductions.sources.partition import Partition, PartitionOfAnyTotal
from reductions.sources.subset_product import SubsetProduct
from reductions.sources.subset_sum import SubsetSum
from reductions.sources.three_partition import ThreePartition
from reductions.support.effort import spend
from verifier.proofs.all_numbers.solver import Solver, both, either, product, total
from verifier.proofs.all_numbers.values import Value, Values
from verifier.proofs.symbolic.algebra import Unsupported


class Rules(NamedTuple):
    """`item` holds of each size h. In a solution, each pair of `accepts` is in rising order.

    The items may have to add up to `shares` times H. If so, H is no number of the instance.
    """

    accepts: tuple[tuple[str, str], ...]
    item: str = "(<= 1.0 {h})"
    shares: Callable[[int], int] | None = None
    whole_target: bool = True


_ADDS_UP = ("{total}", "{H}"), ("{H}", "{total}")
# A subclass of a source may ask another question, so only the class itself counts.
_RULES: dict[type[Source], Rules] = {
    Partition: Rules(_ADDS_UP, shares=lambda _: 2),
    PartitionOfAnyTotal: Rules(_ADDS_UP, shares=lambda _: 2, whole_target=False),
    ThreePartition: Rules(_ADDS_UP, "(< (* 2.0 {h}) {H} (* 4.0 {h}))", lambda m: m),
    SubsetSum: Rules(_ADDS_UP),
    SubsetProduct: Rules((("{product}", "{H}"), ("{H}", "{product}")), "(<= 2.0 {h})"),
    Knapsack: Rules((("{total}", "{H}"), ("{W}", "{worth}"))),
}


def require_known_source(source: type[Source]) -> None:
    if source not in _RULES:
        raise Unsupported(f"it does not cover this source problem, {source.kind.upper()}")


class AnyInstance:
    """The solver is told that it lies in the reduction's domain. Positions count from 1."""

    def __init__(self, reduction: Reduction, m: int, solver: Solver) -> None:
        self._source = source = reduction.domain.source
        self._rules, self._solver, self._m = _RULES[source], solver, m
        self._ignores_order = not depends_on_order(reduction)
        self._positions = tuple(range(1, m * source.items_per_m + 1))
        # In the order of `Source.numbers`.
        self._numbers: list[str] = []
        self.values = values = Values(solver)
        solver.is_linear &= source.combine is operator.add
        columns = {
            name: [self._positive() for _ in self._positions]
            for name in source.item_names
            if name != "i"
        }
        values.items = [
            {"i": values.number(k), **{name: column[k - 1] for name, column in columns.items()}}
            for k in self._positions
        ]
        values.shared = {"m": values.number(m), "H": self._target()}
        values.shared |= {name: self._positive() for name in source.formula_names[2:]}
        for size in columns["h"]:
            solver.know(self._rules.item.format(h=size.text, H=values.shared["H"].text))
        for assumed in map(values.of, reduction.domain.comparisons):
            solver.know(both(f"(not {assumed.fault})", assumed.text))

    def _positive(self) -> Value:
        self._numbers.append(name := self._solver.unknown("Int"))
        self._solver.know(f"(<= 1 {name})")
        return Value(f"(to_real {name})", denominator=1)

    def _target(self) -> Value:
        if self._rules.shares is None:
            return self._positive()
        solver, denominator = self._solver, 1 if self._rules.whole_target else 2
        target = f"(/ (to_real {solver.unknown('Int')}) {denominator}.0)"
        everything = total(self._column("h", self._positions))
        solver.know(f"(= (* {self._rules.shares(self._m)}.0 {target}) {everything})")
        return Value(target, denominator=denominator)

    def _column(self, name: str, group: Sequence[int]) -> list[str]:
        items = (self.values.items[k - 1] for k in group)
        return [item[name].text for item in items if name in item]

    def example(self, *claims: str) -> Source | None:
        numbers = self._solver.example(self._numbers, *claims)
        return None if numbers is None else self._source.from_numbers(numbers)

    def _demands(self, groups: Groups) -> Iterator[list[str]]:
        """Pairs of numbers, of which the first has to be at most the second."""
        spend(len(self._positions))
        shared = {name: value.text for name, value in self.values.shared.items()}
        for group in groups[:1] if self._source.fixed_groups else groups:
            sizes, worth = self._column("h", group), total(self._column("v", group))
            loads = {"total": total(sizes), "product": product(sizes), "worth": worth}
            yield from ([x.format(**shared, **loads) for x in pair] for pair in self._rules.accepts)

    def is_solved_by(self, groups: Groups) -> str:
        return both(*(f"(<= {low} {high})" for low, high in self._demands(groups)))

    @property
    def is_no(self) -> str:
        """A load that misses does so by a whole step. Told that, z3 seldom has to round."""
        step = "1.0" if self._rules.whole_target else "0.5"
        demands = map(self._demands, self._splits())
        return both(*(either(*(f"(<= (+ {y} {step}) {x})" for x, y in each)) for each in demands))

    def in_order(self, *groups: Sequence[int]) -> str:
        """That the sizes rise within each group, where that loses no generality."""
        if not self._ignores_order:
            return "true"
        columns = (self._column("h", group) for group in groups or [self._positions])
        return both(*(f"(<= {x} {y})" for column in columns for x, y in pairwise(column)))

    def solutions(self) -> Iterator[Groups]:
        """Every YES has one of these as a solution, if need be after its items are reordered."""
        for groups in self._splits():
            spend()
            if not self._ignores_order or sum(groups, ()) == self._positions:
                yield groups

    def _splits(self) -> Iterator[Groups]:
        if not self._source.fixed_groups:
            yield from _into_triples(self._positions)
            return
        for count in range(len(self._positions) + 1):
            for chosen in combinations(self._positions, count):
                yield chosen, tuple(k for k in self._positions if k not in chosen)


def _into_triples(positions: tuple[int, ...]) -> Iterator[Groups]:
    if not positions:
        yield ()
    for pair in combinations(positions[1:], 2):
        for others in _into_triples(tuple(k for k in positions[1:] if k not in pair)):
            yield (positions[0], *pair), *others
