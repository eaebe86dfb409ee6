"""The rules sums, weights and cases: the items have no split into groups of given loads."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

from checker.arithmetic import Arithmetic
from checker.instances import Instance
from checker.reading import list_of, require, table, typed


class Splits:
    def __init__(self, sizes: Sequence[int], arithmetic: Arithmetic) -> None:
        self.sizes, self.spend = sorted(sizes), arithmetic.spend
        self.counts, self.unit = Counter(sizes), math.gcd(*sizes) or 1
        self.halves: list[list[int]] = []
        known = arithmetic.of_sizes.setdefault(tuple(self.sizes), ({}, {}))
        self.known_sums: dict[tuple[int, int], bool] = known[0]
        self.known_groups: dict[int, list[tuple[int, ...]]] = known[1]

    def reaches(self, low: int, high: int) -> bool:
        """Whether some subset has a sum from low to high."""
        if (low, high) not in self.known_sums:
            self.known_sums[low, high] = self.has_sum(low, high)
        return self.known_sums[low, high]

    def has_sum(self, low: int, high: int) -> bool:
        unit = self.unit
        if high // unit * unit < low:
            return False
        half, longest = len(self.sizes) // 2, max([high, *self.sizes[-1:]]).bit_length()
        list_work = 2 ** min(len(self.sizes) - half, 99) * (2 + longest // 30)
        bit_work = len(self.sizes) * (high // unit) // 8_000 + (high // unit) // 300
        self.spend(min(list_work, bit_work) + len(self.sizes))
        if bit_work < list_work:
            # Bit k says whether k units are a sum.
            sums, mask = 1, (2 << high // unit) - 1
            for size in self.sizes:
                sums |= sums << size // unit & mask if size <= high else 0
            return sums >> -(-low // unit) != 0
        if not self.halves:
            for part in (self.sizes[:half], self.sizes[half:]):
                self.halves.append(reduce(lambda s, k: sorted(s + [x + k for x in s]), part, [0]))
        first, second = self.halves
        if low == high:
            return not set(second).isdisjoint([low - x for x in first])
        return any(bisect_left(second, low - x) < bisect_left(second, high - x + 1) for x in first)

    def groups(self, load: int) -> list[tuple[int, ...]]:
        """Every group of sizes with this sum, each written from its largest size down."""
        if load not in self.known_groups:
            self.known_groups[load] = sorted(self.completions((), load, sorted(self.counts)))
        return self.known_groups[load]

    def completions(
        self, group: tuple[int, ...], need: int, sizes: list[int]
    ) -> Iterator[tuple[int, ...]]:
        largest = group[-1] if group else need
        self.spend(2)
        if need <= largest and group.count(need) < self.counts[need]:
            yield (*group, need)
        for size in sizes:
            if size > largest or need - size < sizes[0]:
                break
            self.spend(1)
            if group.count(size) < self.counts[size]:
                yield from self.completions((*group, size), need - size, sizes)

    def refute(self, loads: Sequence[int], evidence: Any) -> None:
        """The loads are positive and add up to the sizes."""
        rule = typed(evidence, dict, "the evidence").get("rule")
        if rule == "sums":
            load = typed(table(evidence, "the rule sums", "rule load")["load"], int, "the load")
            require(
                load in loads and not self.reaches(load, load), "sums: that load is no obstacle"
            )
        elif rule == "weights":
            listed = list_of(
                table(evidence, "the rule weights", "rule weights")["weights"], int, "weights"
            )
            require(len(listed) == len(self.counts), "weights: there must be one for each size")
            self.spend(sum(map(len, (self.sizes, *self.all_groups(loads)))) // 8)
            weight = dict(zip(sorted(self.counts), listed, strict=True))
            most = {
                load: max((sum(map(weight.__getitem__, g)) for g in self.groups(load)), default=0)
                for load in set(loads)
            }
            is_heavier = sum(map(weight.__getitem__, self.sizes)) > sum(
                map(most.__getitem__, loads)
            )
            require(is_heavier, "weights: the groups can carry the weight of the items")
        else:
            require(rule == "cases", "the rule for a split is not known")
            sizes = iter(
                list_of(table(evidence, "the rule cases", "rule sizes")["sizes"], int, "sizes")
            )
            self.refute_by_cases(
                self.counts, Counter(loads), self.all_groups(loads), lambda *_: next(sizes, 0)
            )
            require(next(sizes, None) is None, "cases: there are sizes left over")

    def all_groups(self, loads: Sequence[int]) -> list[tuple[int, ...]]:
        return [group for load in sorted(set(loads)) for group in self.groups(load)]

    def refute_by_cases(
        self,
        left: Counter[int],
        loads: Counter[int],
        groups: list[tuple[int, ...]],
        choose: Callable[[Counter[int], list[tuple[int, ...]]], int],
    ) -> None:
        """An item of the chosen size is in some group. Each is tried, and then stays excluded."""
        size = choose(left, groups)
        require(left[size] > 0, "cases: a case is left open")
        self.spend(10 + len(groups) // 8)
        for group in [group for group in groups if size in group]:
            self.spend(len(left) + 2 * len(groups))
            rest, other_loads = left - Counter(group), loads - Counter([sum(group)])
            fitting = [
                g for g in groups if other_loads[sum(g)] and all(g.count(k) <= rest[k] for k in g)
            ]
            self.refute_by_cases(rest, other_loads, fitting, choose)
            groups = [other for other in groups if other != group]


def by_split(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    Splits(instance.items, do).refute([load for load in instance.loads if load > 0], evidence)
