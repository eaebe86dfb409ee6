"""The kinds of precedence. An arc that other arcs imply plays no part."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from graphlib import TopologicalSorter

from reductions.support.effort import spend
from reductions.support.errors import UndecidedError

# The order that the arcs imply takes a bit for each pair of jobs.
_MOST_JOBS = 10_000


class Precedence:
    """`before` has each job's predecessors, with no circle. `called` words a job's name."""

    def __init__(self, before: Mapping[str, Sequence[str]], called: Callable[[str], str]) -> None:
        self._before, self._called = before, called

    def breach(self, kind: str) -> str | None:
        """What stands against this kind. The empty one allows no arc."""
        if not self._before or kind == "prec":
            return None
        if not kind:
            job, (first, *_) = next(iter(self._before.items()))
            return f"{self._called(job)} comes after {self._called(first)}"
        as_written = self._branching(self._before, "tree" if kind == "sp-graph" else kind)
        if as_written is None:
            return None
        return self._tangle() if kind == "sp-graph" else self._branching(self._direct, kind)

    def _branching(self, before: Mapping[str, Sequence[str]], kind: str) -> str | None:
        behind: dict[str, list[str]] = {}
        for job, earlier in before.items():
            for each in earlier:
                behind.setdefault(each, []).append(job)
        fork, join = self._two(behind, "before"), self._two(before, "after")
        both = fork and join and f"{fork}, while {join}"
        return {"chains": fork or join, "intree": fork, "outtree": join, "tree": both}[kind]

    def _two(self, others: Mapping[str, Sequence[str]], side: str) -> str | None:
        for job, found in others.items():
            if found[1:]:
                one, two = map(self._called, found[:2])
                return f"{self._called(job)} comes directly {side} both {one} and {two}"
        return None

    @cached_property
    def _places(self) -> dict[str, int]:
        order = list(TopologicalSorter(self._before).static_order())
        if len(order) > _MOST_JOBS:
            raise UndecidedError(f"the precedence of over {_MOST_JOBS:,} jobs is not analysed")
        return {job: place for place, job in enumerate(order)}

    def _closed(self, arcs: Sequence[tuple[str, str]]) -> list[int]:
        """For each job, a bit for all that it leads to. An arc's head has its own arcs first."""
        places, reached = self._places, [0] * len(self._places)
        for tail, head in arcs:
            spend(1)
            reached[places[tail]] |= reached[places[head]] | 1 << places[head]
        return reached

    @cached_property
    def _arcs(self) -> list[tuple[str, str]]:
        return [(job, each) for job in self._places for each in self._before.get(job, ())]

    @cached_property
    def _earlier(self) -> list[int]:
        return self._closed(self._arcs)

    @cached_property
    def _direct(self) -> dict[str, list[str]]:
        direct, places = {}, self._places
        for job, earlier in self._before.items():
            implied = 0
            for each in earlier:
                implied |= self._earlier[places[each]]
            direct[job] = [each for each in earlier if not implied >> places[each] & 1]
        return direct

    def _tangle(self) -> str | None:
        """Each part has to fall apart side by side, or else one behind the other."""
        later = self._closed([(first, job) for job, first in reversed(self._arcs)])
        related = [x | y for x, y in zip(self._earlier, later, strict=True)]
        unrelated, parts = [~each for each in related], [(1 << len(related)) - 1]
        while parts:
            part = parts.pop()
            if part & (part - 1):
                pieces = list(_components(part, related))
                pieces = pieces if pieces[1:] else list(_components(part, unrelated))
                if not pieces[1:]:
                    job = self._called(list(self._places)[part.bit_length() - 1])
                    return f"the precedence around {job} is not series-parallel"
                parts += pieces
        return None


def _components(left: int, neighbours: Sequence[int]) -> Iterator[int]:
    while left:
        found = waiting = left & -left
        while waiting:
            spend(1)
            place = waiting.bit_length() - 1
            new = neighbours[place] & left & ~found
            found, waiting = found | new, waiting ^ 1 << place | new
        left &= ~found
        yield found
