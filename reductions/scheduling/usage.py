"""How much of one resource is in use at each moment."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from reductions.numbers.reals import ZERO, Real
from reductions.support.effort import spend


class Usage(NamedTuple):
    """Each level holds from its moment up to the next. The last one is 0."""

    size: Real
    moments: tuple[Real, ...] = (ZERO,)
    levels: tuple[Real, ...] = (ZERO,)

    def first_lack(self, amount: Real, start: Real) -> tuple[Real, Real] | None:
        """The first stretch that ends after `start`, and has no room for this amount."""
        most, first = self.size - amount, bisect_right(self.moments, start) - 1
        for place in range(first, len(self.levels) - 1):
            if self.levels[place] > most:
                spend(1 + (place - first) // 4)
                return self.moments[place], self.moments[place + 1]
        spend(1 + (len(self.levels) - first) // 4)
        return None

    def with_use(self, amount: Real, start: Real, end: Real) -> "Usage":
        """From `start` up to a later `end`."""
        moments, levels = self.moments, self.levels
        low, high = bisect_left(moments, start), bisect_right(moments, end)
        first, last = bisect_right(moments, start), bisect_left(moments, end)
        inner = [
            (start, levels[first - 1]),
            *zip(moments[first:last], levels[first:last], strict=True),
        ]
        changes = [*((moment, level + amount) for moment, level in inner), (end, levels[high - 1])]
        # A moment at which nothing changes is left out, so that equal usages look equal.
        before = [levels[low - 1] if low else None, *(level for _, level in changes)]
        kept = [each for each, level in zip(changes, before, strict=False) if each[1] != level]
        spend(1 + len(moments) // 50)
        return Usage(
            self.size,
            (*moments[:low], *(moment for moment, _ in kept), *moments[high:]),
            (*levels[:low], *(level for _, level in kept), *levels[high:]),
        )
