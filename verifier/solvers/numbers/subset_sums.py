"""Which sums a list of positive whole numbers can reach, and with which subset."""

import math
from collections import defaultdict
from collections.abc import Sequence

from reductions.support.effort import require_memory, spend
from reductions.support.limits import SEARCH_MEMORY_BYTES
from verifier.solvers.numbers.differencing import find_by_differencing
from verifier.solvers.numbers.sum_tables import SumTable, best_table

_QUICK_STEPS = 500
# Differencing stops at these lengths. The longer finds far more, at a cost of about 0.2 s.
_KEPT_LENGTHS = (22, 32, 42)
_MODULI = range(2, 1_025)
_MODULI_STEPS = 20_000


class SubsetSums:
    def __init__(self, sizes: Sequence[int]) -> None:
        self._unit = math.gcd(*sizes)
        self._bundles = _bundles(sizes)
        self._table = _table([sizes[b[0]] * len(b) // self._unit for b in self._bundles])
        self.is_quick = self._table.steps <= _QUICK_STEPS
        self._gaps: list[tuple[int, int]] = []
        self._found: dict[int, list[int] | None] = {}

    def find(self, total: int) -> list[int] | None:
        """Positions of sizes that add up to `total`, or None if there are none."""
        units, remainder = divmod(total, self._unit)
        if remainder or not 0 <= units <= self._table.total:
            return None
        if self._table.steps > _MODULI_STEPS and obstructing_modulus(self._table.sizes, units):
            return None
        chosen = self._find_quickly(units)
        if chosen is None:
            chosen = _find_exactly(self._table, units)
        if chosen is None:
            return None
        return sorted(position for index in chosen for position in self._bundles[index])

    def find_between(self, low: int, high: int) -> list[int] | None:
        """Positions of sizes whose sum is in this range, or None if there are none."""
        low, high = max(0, -(-low // self._unit)), min(high // self._unit, self._table.total)
        if low < high < self._table.total and self._find_quickly(high) is None:
            require_memory(self._table.memory)
            high = self._table.at_most(high)
        return self.find(high * self._unit) if low <= high else None

    def _find_quickly(self, units: int) -> list[int] | None:
        if units not in self._found:
            self._found[units] = None
            for kept in _KEPT_LENGTHS:
                worthwhile = self._table.steps > _QUICK_STEPS << (kept - _KEPT_LENGTHS[0]) // 2
                if worthwhile and len(self._table.sizes) > kept and self._found[units] is None:
                    self._found[units] = find_by_differencing(
                        self._table.sizes, units, kept, lambda s, t: _find_exactly(_table(s), t)
                    )
            if self._found[units] is None and self._table.memory > SEARCH_MEMORY_BYTES:
                self._found[units] = _find_among_many(self._table.sizes, units)
        return self._found[units]

    def narrow(self, low: int, high: int, *, insist: bool = False) -> tuple[int, int]:
        """Move the ends inward, past totals that no subset has. They cross if nothing is left.

        Where that is costly only known gaps are used, unless the caller insists.
        """
        low, high = -(-low // self._unit), high // self._unit
        for below, above in self._gaps:
            low = above if below < low < above else low
            high = below if below < high < above else high
        if low <= high and (self.is_quick or (insist and self._is_worth_asking(low))):
            below = self._table.at_most(high)
            # The subset that is left out mirrors the sums around half the total.
            above = self._table.total - self._table.at_most(self._table.total - low)
            if below < above and not self.is_quick:
                self._gaps.append((below, above))
            low, high = above, below
        return low * self._unit, high * self._unit

    def _is_worth_asking(self, units: int) -> bool:
        return self._table.memory <= SEARCH_MEMORY_BYTES and self._find_quickly(units) is None


def _table(sizes: Sequence[int]) -> SumTable:
    return best_table(sizes, SEARCH_MEMORY_BYTES)


def _find_among_many(sizes: Sequence[int], total: int) -> list[int] | None:
    from verifier.solvers.numbers.merging import MOST_ITEMS, find_by_merging

    if len(sizes) > MOST_ITEMS:
        return find_by_differencing(sizes, total, MOST_ITEMS, find_by_merging)
    return find_by_merging(sizes, total)


def obstructing_modulus(sizes: Sequence[int], total: int, moduli: range = _MODULI) -> int | None:
    """The first under which no subset leaves the remainder that the total does."""
    for modulus in moduli:
        spend(2)
        reached, every, wanted = 1, (1 << modulus) - 1, 1 << total % modulus
        for size in sizes:
            shifted = reached << size % modulus
            reached |= (shifted | shifted >> modulus) & every
            if reached & wanted:
                break
        else:
            return modulus
    return None


def _bundles(sizes: Sequence[int]) -> list[list[int]]:
    """Positions of equal sizes in bundles of 1, 2, 4, ..., from which any count can be made."""
    positions = defaultdict(list)
    for position, size in enumerate(sizes):
        positions[size].append(position)
    return [
        equal[2**k - 1 : 2 ** (k + 1) - 1]
        for equal in positions.values()
        for k in range(len(equal).bit_length())
    ]


def _find_exactly(table: SumTable, total: int) -> list[int] | None:
    sizes = table.sizes
    if total in (0, table.total):
        return list(range(len(sizes))) if total else []
    if len(sizes) == 1 or max(sizes) > max(total, table.total - total):
        return None
    require_memory(table.memory)
    share = table.first_share(total)
    if share is None:
        return None
    first = _find_exactly(_table(sizes[: table.half]), share)
    second = _find_exactly(_table(sizes[table.half :]), total - share)
    assert first is not None
    assert second is not None
    return first + [table.half + index for index in second]
