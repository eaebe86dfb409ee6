"""Branch and bound over sequences, one job at a time, in exact arithmetic. It suits any problem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reductions import objectives
from reductions.effort import spend
from reductions.job import PARAMETERS, Job
from reductions.reals import Real, at_most, formula
from reductions.scheduling import Progress, advance
from verifier.solvers.bounds import Bounds
from verifier.solvers.goal import Goal

# Past this many, states are no longer remembered. That costs time, but bounds the memory.
_MAX_REMEMBERED = 300_000


@dataclass(frozen=True, slots=True)
class _Node:
    done: int
    progress: Progress
    last: int = -1


def earlier_twins(jobs: Sequence[Job]) -> list[int | None]:
    """For each job, the last one before it with the same parameters. Twins keep their order."""
    last_seen: dict[object, int] = {}
    twins = []
    for index, job in enumerate(jobs):
        spend(0)
        values = (getattr(job, name) for name in PARAMETERS)
        key = tuple(None if value is None else formula(value) or index for value in values)
        twins.append(last_seen.get(key))
        last_seen[key] = index
    return twins


class OrderSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._problem = goal.problem
        self._bounds = Bounds(goal)
        self._twins = earlier_twins(goal.problem.jobs)
        self._explored: dict[int, list[Progress]] = {}
        self._remembered = 0

    def run(self) -> None:
        """Offer the goal every schedule that might suit it."""
        root = _Node(0, Progress())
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
        if self._bound(node.progress, left) is None:
            return
        ranked = []
        for index in left:
            twin = self._twins[index]
            if twin is not None and not node.done >> twin & 1:
                continue
            spend(3)
            progress = advance(self._problem, node.progress, self._problem.jobs[index])
            child = _Node(node.done | 1 << index, progress, index)
            others = [other for other in left if other != index]
            if not self._is_dominated(child, others):
                bound = self._bound(progress, others)
                if bound is not None:
                    ranked.append((self._bounds.rank(bound), index, bound, child))
        for _, _, bound, child in sorted(ranked, key=lambda entry: entry[:2]):
            if not self._goal.rules_out(bound):
                self._remember(child)
                yield child

    def _bound(self, progress: Progress, left: list[int]) -> Real | None:
        return self._bounds.strongest(self._bounds.of(progress, left))

    def _remember(self, node: _Node) -> None:
        if self._remembered < _MAX_REMEMBERED:
            self._remembered += 1
            self._explored.setdefault(node.done, []).append(node.progress)

    def _is_dominated(self, node: _Node, left: list[int]) -> bool:
        """Whether another order of the same jobs, already explored, is at least as good."""
        time, cost = node.progress
        for other in self._explored.get(node.done, ()):
            spend(2)
            sign = other.time.compare(time)
            if (
                sign in (-1, 0)
                and self._costs_no_more(other.cost, cost)
                and (sign == 0 or self._bounds.earlier_is_better(other.time, left))
            ):
                return True
        return False

    def _costs_no_more(self, cost: Real | None, than: Real | None) -> bool:
        assert cost is not None
        assert than is not None
        # A maximum that suits the goal so far has no bearing on the rest.
        if not objectives.is_sum(self._problem.objective) and self._goal.admits(cost):
            return True
        return at_most(cost, than)
