"""Three exact ways to hold all the subset sums of a list of positive whole numbers."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from reductions.support.effort import spend


class SumTable(ABC):
    """The sums of the first half of the list and of the second, kept apart."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.sizes = sizes
        self.total = sum(sizes)
        self.half = len(sizes) // 2

    @property
    @abstractmethod
    def steps(self) -> int:
        """An estimate of the work of one question."""

    @property
    @abstractmethod
    def memory(self) -> int:
        """An estimate of the bytes that one question needs."""

    @abstractmethod
    def at_most(self, total: int) -> int:
        """The largest subset sum up to `total`, which is 0 or more."""

    @abstractmethod
    def first_share(self, total: int) -> int | None:
        """What the first half adds to a subset with this sum, or None if there is no subset."""


class BitTable(SumTable):
    """Bit k of an integer says whether k is a sum. Best for many small numbers."""

    @property
    def steps(self) -> int:
        return len(self.sizes) * self.total // 200_000

    @property
    def memory(self) -> int:
        return self.total * 2 // 3

    @cached_property
    def _all(self) -> int:
        return self._bits(self.sizes)

    @staticmethod
    def _bits(sizes: Sequence[int]) -> int:
        bits = 1
        for size in sorted(sizes):
            spend(bits.bit_length() // 100_000)
            bits |= bits << size
        return bits

    def at_most(self, total: int) -> int:
        return (self._all & ((2 << total) - 1)).bit_length() - 1

    def first_share(self, total: int) -> int | None:
        second = self.sizes[self.half :]
        # The second half can add total - x exactly when it can leave out that much.
        offset = sum(second) - total
        shifted = self._bits(second) >> offset if offset >= 0 else self._bits(second) << -offset
        matches = self._bits(self.sizes[: self.half]) & shifted
        return matches.bit_length() - 1 if matches else None


class ListTable(SumTable):
    """Meet in the middle with sorted lists. Best for a few numbers, however long."""

    _CHUNK = 1_024

    @property
    def _entries(self) -> int:
        return 1 << min(len(self.sizes) - self.half, 64)

    @property
    def steps(self) -> int:
        return self._entries // 20

    @property
    def memory(self) -> int:
        return 2 * self._entries * (56 + self.total.bit_length() // 7)

    @cached_property
    def _halves(self) -> tuple[Any, Any]:
        return self._sums(self.sizes[: self.half]), self._sums(self.sizes[self.half :])

    def _sums(self, sizes: Sequence[int]) -> Any:
        sums = [0]
        for size in sizes:
            spend(len(sums) // 50)
            sums += [value + size for value in sums]
            sums.sort()
        return sums

    def _best_pair(self, total: int) -> tuple[int, int]:
        """The largest sum up to `total`, and the first half's share in it."""
        first, second = self._halves
        best, usable = (0, 0), bisect_right(first, total)
        for start in range(0, usable, self._CHUNK):
            shares = first[start : min(start + self._CHUNK, usable)]
            spend(2 + len(shares) // 40)
            reached = [x + second[bisect_right(second, total - x) - 1] for x in shares]
            best = max(best, (most := max(reached), shares[reached.index(most)]))
            if most == total:
                break
        return best

    def at_most(self, total: int) -> int:
        return self._best_pair(total)[0]

    def first_share(self, total: int) -> int | None:
        reached, share = self._best_pair(total)
        return share if reached == total else None


class ArrayTable(ListTable):
    """Meet in the middle in NumPy, for totals that fit 62 bits."""

    _CHUNK = 2**18
    _IMPORT_STEPS = 8_000

    @property
    def steps(self) -> int:
        return self._IMPORT_STEPS + self._entries // 200

    @property
    def memory(self) -> int:
        return 28 * self._entries

    def _sums(self, sizes: Sequence[int]) -> Any:
        import numpy

        sums = numpy.zeros(1, numpy.int64)
        for size in sizes:
            spend(len(sums) // 500)
            sums = numpy.concatenate((sums, sums + size))
            sums.sort(kind="stable")
        return sums

    def _best_pair(self, total: int) -> tuple[int, int]:
        first, second = self._halves
        usable = first[: first.searchsorted(total, "right")]
        best = (0, 0)
        for start in range(0, len(usable), self._CHUNK):
            # NumPy looks up rising keys far sooner than falling ones.
            shares = usable[start : start + self._CHUNK][::-1]
            spend(len(shares) // 400)
            reached = shares + second[second.searchsorted(total - shares, "right") - 1]
            index = reached.argmax()
            best = max(best, (int(reached[index]), int(shares[index])))
        return best


def best_table(sizes: Sequence[int], memory: int) -> SumTable:
    """The quickest table that fits the memory, or else the smallest."""
    tables = [ListTable(sizes), BitTable(sizes)]
    if tables[0].total.bit_length() <= 62:
        tables.append(ArrayTable(sizes))
    return min(tables, key=lambda table: (max(table.memory, memory), table.steps))
