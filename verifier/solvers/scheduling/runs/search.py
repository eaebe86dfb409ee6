"""Search from one anchor to the next, by the load of the fillers between them.

Bounds over ranges of loads find the windows that suit the goal. The fillers are then packed into
all the chosen loads at once, so no filler is used twice.
"""

import heapq
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field

from reductions.numbers.reals import Real
from reductions.scheduling.features import PAPERS_MODEL
from reductions.support.effort import attempt, require_memory
from verifier.solvers.numbers.packing import Packer
from verifier.solvers.scheduling.fillers import Fillers
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.orders.bounds import Bounds
from verifier.solvers.scheduling.runs.bounds import RunBounds, Stage

_MAX_REMEMBERED = 200_000
_BYTES_A_WINDOW = 8_000
# Wide windows can make this slow. It gets a limit where a search over orders could finish: up to
# the first count of jobs, or up to the second if over a third of them are anchors.
_FEW_JOBS, _FEW_WITH_ANCHORS = 26, 62
_RUN_STEPS = 60_000
SUPPORTS = PAPERS_MODEL


def suits(goal: Goal) -> bool:
    return goal.fillers is not None


def search(goal: Goal) -> bool:
    assert goal.fillers is not None
    count = len(goal.problem.jobs)
    anchors = count - len(goal.fillers.positions)
    may_yield = anchors > 1 and count <= (_FEW_WITH_ANCHORS if 3 * anchors > count else _FEW_JOBS)
    with attempt(_RUN_STEPS) if may_yield else nullcontext():
        RunSearch(goal, goal.fillers).run()
        return True
    return False


@dataclass(order=True, slots=True)
class _Window:
    rank: Real
    width: int
    anchor: int
    low: int
    bound: Real = field(compare=False)


@dataclass(slots=True)
class _Frame:
    """A stage, the load and the anchor that led to it, and the choices not yet tried."""

    load: int
    anchor: int
    stage: Stage
    choices: Iterator[tuple[int, int]]
    tried: int = 0


class RunSearch:
    def __init__(self, goal: Goal, fillers: Fillers) -> None:
        self._goal = goal
        self._fillers = fillers
        self._bounds = Bounds(goal)
        self._run_bounds = RunBounds(goal.problem, fillers, self._bounds)
        self._packer = Packer(fillers.sizes)
        self._twins = goal.twins
        self._unpackable: set[tuple[int, ...]] = set()

    def run(self) -> None:
        """Offer the goal a schedule for every choice of loads that might suit it."""
        anchors = set(range(len(self._goal.problem.jobs))).difference(self._fillers.positions)
        first = self._run_bounds.first_stage(sorted(anchors))
        stack = [_Frame(0, -1, first, self._choices(first))]
        while stack and not self._goal.is_reached:
            frame = stack[-1]
            if not frame.stage.anchors:
                self._finish(stack)
            choice = next(frame.choices, None)
            frame.tried += 1
            # A forced chain is packed once, at its end. A fork is worth a look before going on.
            if choice is None or (frame.tried == 2 and self._pack(_loads(stack)) is None):
                stack.pop()
            else:
                stage = self._run_bounds.next_stage(frame.stage, *choice)
                stack.append(_Frame(*choice, stage, self._choices(stage)))

    def _choices(self, stage: Stage) -> Iterator[tuple[int, int]]:
        """Each (load, anchor) that might come next, the most promising first."""
        if not stage.anchors:
            return
        heap: list[_Window] = []
        most = self._run_bounds.most_load(stage, self._goal.bound)
        left = set(stage.anchors)
        ranges = sorted({(0, 0), (1, stage.load - 1), (stage.load, stage.load)})
        for anchor in stage.anchors:
            if self._twins[anchor] not in left:
                for low, high in ranges:
                    self._consider(heap, stage, anchor, low, min(high, most))
        is_first = True
        while heap:
            require_memory(len(heap) * _BYTES_A_WINDOW)
            window = heapq.heappop(heap)
            if self._goal.rules_out(window.bound):
                continue
            low, high = window.low, window.low + window.width
            if low < high:
                middle = (low + high) // 2
                self._consider(heap, stage, window.anchor, low, middle)
                self._consider(heap, stage, window.anchor, middle + 1, high)
            elif is_first or self._packer.sums.narrow(low, low, insist=True) == (low, low):
                is_first = False
                yield low, window.anchor

    def _consider(
        self, heap: list[_Window], stage: Stage, anchor: int, low: int, high: int
    ) -> None:
        low, high = self._packer.sums.narrow(low, high)
        if low <= high:
            bound = self._bounds.strongest(self._run_bounds.over(stage, anchor, low, high))
            if bound is not None:
                window = _Window(self._bounds.rank(bound), high - low, anchor, low, bound)
                heapq.heappush(heap, window)

    def _pack(self, loads: list[int]) -> list[list[int]] | None:
        key = tuple(sorted(load for load in loads if load))
        groups = None if key in self._unpackable else self._packer.pack(loads)
        if groups is None and len(self._unpackable) < _MAX_REMEMBERED:
            self._unpackable.add(key)
        return groups

    def _finish(self, stack: list[_Frame]) -> None:
        last = stack[-1].stage
        value = self._run_bounds.after_run(last.progress, last.load).cost
        assert value is not None
        groups = None if self._goal.rules_out(value) else self._pack(_loads(stack))
        if groups is None:
            return
        order = []
        for frame, group in zip(stack, groups, strict=True):
            order += [frame.anchor, *(self._fillers.positions[index] for index in group)]
        self._goal.offer(order[1:])


def _loads(stack: list[_Frame]) -> list[int]:
    """The load of each run so far, and then all that is left."""
    return [frame.load for frame in stack[1:]] + [stack[-1].stage.load]
