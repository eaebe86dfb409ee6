"""Branch and bound over sequences, one job at a time, in exact arithmetic."""

from collections.abc import Iterator
from dataclasses import dataclass

from reductions.numbers.reals import ZERO, Real, at_most, maximum
from reductions.scheduling.features import PAPERS_MODEL
from reductions.scheduling.progress import Progress
from reductions.support.effort import spend
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.orders.bounds import Bounds

# Past this many, states are no longer remembered. That costs time, but bounds the memory.
_MAX_REMEMBERED = 300_000


@dataclass(frozen=True, slots=True)
class _Node:
    done: int
    progress: Progress
    last: int = -1
    is_guided: bool = False


@dataclass(frozen=True)
class Guide:
    """The routes that still need a look. Each entry takes a set of jobs to those that may follow.

    After a job in `follow` the guide still applies; after one in `release` anything may come.
    """

    follow: dict[int, int]
    release: dict[int, int]


SUPPORTS = PAPERS_MODEL


def suits(goal: Goal) -> bool:
    return True


def search(goal: Goal) -> bool:
    OrderSearch(goal).run()
    return True


class OrderSearch:
    def __init__(self, goal: Goal, guide: Guide | None = None) -> None:
        self._guide = guide
        self._goal = goal
        self._problem = goal.problem
        self._bounds = Bounds(goal)
        self._twins = goal.twins
        self._explored: dict[tuple[int, bool], list[Progress]] = {}
        self._remembered = 0

    def run(self) -> None:
        """Offer the goal every schedule that might suit it."""
        root = _Node(0, Progress(), is_guided=self._guide is not None)
        stack = [(root, self._children(root))]
        while stack and not self._goal.is_reached:
            node = next(stack[-1][1], None)
            if node is None:
                stack.pop()
            elif len(stack) == len(self._problem.jobs):
                self._goal.offer([parent.last for parent, _ in stack[1:]] + [node.last])
            else:
                stack.append((node, self._children(node)))

    def _left(self, done: int) -> list[int]:
        return [index for index in range(len(self._problem.jobs)) if not done >> index & 1]

    def _children(self, node: _Node) -> Iterator[_Node]:
        left = self._left(node.done)
        follow, release = 0, -1
        if node.is_guided and self._guide is not None:
            follow = self._guide.follow.get(node.done, 0)
            release = self._guide.release.get(node.done, 0)
        if release == -1 and self._bound(node.progress, left) is None:
            return
        ranked: list[tuple[Real, int, Real | None, _Node]] = []
        for index in left:
            twin = self._twins[index]
            is_next = twin is None or node.done >> twin & 1
            if not is_next or not (follow | release) >> index & 1:
                continue
            spend(3)
            progress = self._goal.advance(node.progress, node.done.bit_count(), index)
            child = _Node(node.done | 1 << index, progress, index, not release >> index & 1)
            others = [other for other in left if other != index]
            if self._is_dominated(child, others):
                continue
            if child.is_guided:
                # The guide has been through the bounds already.
                ranked.append((ZERO, index, None, child))
            elif (bound := self._bound(progress, others)) is not None:
                ranked.append((self._bounds.rank(bound), index, bound, child))
        for _, _, bound, child in sorted(ranked, key=lambda entry: entry[:2]):
            if bound is None or not self._goal.rules_out(bound):
                self._remember(child)
                yield child

    def _bound(self, progress: Progress, left: list[int]) -> Real | None:
        return self._bounds.strongest(self._bounds.of(progress, left))

    def _remember(self, node: _Node) -> None:
        if self._remembered < _MAX_REMEMBERED:
            self._remembered += 1
            self._explored.setdefault((node.done, node.is_guided), []).append(node.progress)

    def _is_dominated(self, node: _Node, left: list[int]) -> bool:
        """Whether another order of the same jobs, already explored, is at least as good."""
        others = self._explored.get((node.done, node.is_guided), ())
        if not others or not left:
            return False
        # Nothing can start before the next release, so all times up to it are alike.
        release = self._bounds.first_release(left)
        time = maximum(node.progress.time, release)
        for other in others:
            spend(2)
            other_time = maximum(other.time, release)
            sign = other_time.compare(time)
            if (
                sign in (-1, 0)
                and self._costs_no_more(other.cost, node.progress.cost)
                and (sign == 0 or self._bounds.earlier_is_better(other_time, left))
            ):
                return True
        return False

    def _costs_no_more(self, cost: Real | None, than: Real | None) -> bool:
        assert cost is not None
        assert than is not None
        # A maximum that suits the goal so far has no bearing on the rest.
        if not self._problem.measure.is_sum and self._goal.admits(cost):
            return True
        return at_most(cost, than)
