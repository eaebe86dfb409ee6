"""Depth-first branch and bound, which remembers the states that it has searched."""

import math
import operator
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from reductions.numbers.reals import Real, float_bounds
from reductions.scheduling.features import SHOPS
from reductions.scheduling.sequences import Placement
from reductions.support.effort import finishes_within, require_memory, spend
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, at_most, real
from verifier.solvers.scheduling.steps.bounds import Bounds
from verifier.solvers.scheduling.steps.model import Model
from verifier.solvers.scheduling.steps.trees import Lanes, Move, Shop

# Past this much, states are no longer remembered. That costs time, but bounds the memory.
_REMEMBERED_BYTES = 600 * 2**20
_BYTES_A_CHOICE, _BYTES_A_REFERENCE = 200, 8
SUPPORTS = SHOPS


def suits(goal: Goal) -> bool:
    return True


def search(goal: Goal) -> bool:
    return StepSearch(goal).run()


@dataclass(slots=True)
class _Node:
    move: Move | None
    state: Any
    children: Iterator[tuple[Move | None, Any]]
    # The goal's best schedule when this node was last bounded.
    judged_against: object


class StepSearch:
    def __init__(self, goal: Goal, *, may_prune: bool = True) -> None:
        self._goal = goal
        self._model = model = Model(goal.problem, goal.twins, may_prune=may_prune)
        self._bounds = Bounds(model, goal)
        has_routes = model.step_count > len(model.tasks)
        self._tree: Any = (Shop if has_routes else Lanes)(model, self._bounds)
        self._at_most = operator.le if model.is_rational else at_most
        self._searched: dict[Hashable, list[tuple[Sequence[Value], Value | None]]] = {}
        self._room = _REMEMBERED_BYTES
        # A node keeps its choices and, in a shop, one job's route and two numbers for each machine.
        choices = model.step_count if model.problem.open else len(model.tasks)
        route = max(len(task.operations) for task in model.tasks)
        references = route + 2 * len(model.machines) if has_routes else 0
        self._node_bytes = choices * _BYTES_A_CHOICE + references * _BYTES_A_REFERENCE
        self._walk = self._nodes()

    def start(self) -> None:
        """Offer the goal a first schedule, and a lower bound."""
        goal, model = self._goal, self._model
        if model.may_prune and (floor := self._tree.bound(self._tree.root())) is not None:
            goal.raise_floor(real(floor))
            if model.measure.is_lateness and model.is_rational:
                goal.raise_floor(real(self._bounds.of_total_work()))
        jobs = (model.tasks[index].job for index in self._tree.by_urgency)
        self._offer(
            [Placement(job, k, s.pinned) for job in jobs for k, s in enumerate(job.steps, 1)]
        )

    def run(self, steps: float = math.inf) -> bool:
        """Offer the goal every schedule that might suit it.

        False if it has paused after so many steps. The next call goes on from there.
        """
        self._bounds.take_goal()
        return finishes_within(self._walk, steps)

    def _nodes(self) -> Iterator[None]:
        self.start()
        goal, tree, root = self._goal, self._tree, self._tree.root()
        stack = [_Node(None, root, tree.children(root), tree)]
        while stack and not goal.is_reached:
            yield
            node = stack[-1]
            is_open = node.judged_against is goal.best or self._is_promising(node.state)
            node.judged_against = goal.best
            child = next(node.children, None) if is_open else None
            if child is None:
                stack.pop()
                continue
            spend()
            move, state = child
            if tree.is_complete(state):
                if not self._bounds.rules_out(state.cost):
                    self._offer_moves([*(node.move for node in stack), move])
            elif self._is_new(state) and self._is_promising(state):
                require_memory(len(stack) * self._node_bytes)
                stack.append(_Node(move, state, tree.children(state), goal.best))

    def _offer_moves(self, moves: list[Move | None]) -> None:
        machines = self._model.machines
        steps = ((move.operation, machines[move.machine]) for move in moves if move is not None)
        self._offer([Placement(step.job, step.step, machine) for step, machine in steps])

    def _offer(self, placements: list[Placement]) -> None:
        self._goal.offer_schedule(self._goal.problem.run(placements))
        self._bounds.take_goal()

    def _is_promising(self, state: Any) -> bool:
        if not self._model.may_prune:
            return True
        bound = self._tree.bound(state)
        return bound is not None and not self._bounds.rules_out(bound)

    def _is_new(self, state: Any) -> bool:
        """Remember the state, unless one that is at least as good has been searched."""
        key, times = self._tree.key(state)
        if not self._model.sooner_is_better:
            # Only equal times will do. A float finds the candidates, which are then compared.
            key = key, *(f"{float_bounds(x)[0]:.9e}" if isinstance(x, Real) else x for x in times)
        others = self._searched.get(key, ())
        spend(len(others) // 8)
        for other_times, cost in others:
            if self._are_as_good(other_times, times) and self._costs_no_more(cost, state.cost):
                return False
        if self._room > 0:
            self._room -= 350 + 120 * len(times) + len(self._model.tasks) // 7
            self._searched.setdefault(key, []).append((times, state.cost))
        return True

    def _are_as_good(self, times: Sequence[Value], than: Sequence[Value]) -> bool:
        return all(map(self._at_most, times, than)) and (
            self._model.sooner_is_better or all(map(self._at_most, than, times))
        )

    def _costs_no_more(self, cost: Value | None, than: Value | None) -> bool:
        if cost is None or than is None or self._at_most(cost, than):
            return True
        # Below a threshold, a maximum so far has no bearing on the rest.
        is_settled = not self._model.measure.is_sum and self._goal.threshold is not None
        return is_settled and bool(self._goal.admits(real(cost)))
