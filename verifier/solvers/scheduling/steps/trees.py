"""The two ways to build a schedule step by step.

Which steps may come next depends only on a state, and not on the way to it. So if one state is as
good as another, searching the first is enough.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from reductions.numbers.reals import Real
from reductions.support.effort import spend
from verifier.solvers.scheduling.plain_numbers import Value, at_most, later
from verifier.solvers.scheduling.steps.bounds import Bounds, Left
from verifier.solvers.scheduling.steps.model import Model, Operation

T = TypeVar("T")


class Move(NamedTuple):
    """A step goes behind the others on a machine. It may start from `ready` on."""

    job: int
    operation: Operation
    machine: int
    ready: Value
    end: Value


class _Tree:
    def __init__(self, model: Model, bounds: Bounds) -> None:
        self._model, self._bounds = model, bounds
        self._later = max if model.is_rational else later

        def urgency(index: int) -> tuple[Any, ...]:
            task = model.tasks[index]
            due = task.deadline if task.d is None or "d" not in model.measure.reads else task.d
            length = sum(each.least for each in task.operations)
            by_due = (due is None, 0 if due is None else model.below(due), -length)
            return (bounds.ratio_ranks[index], *by_due) if model.measure.is_linear else by_due

        # The order in which jobs are tried, which affects only how soon a good schedule is found.
        self.by_urgency = sorted(range(len(model.tasks)), key=urgency)

    def _cost_after(self, cost: Value | None, move: Move) -> Value:
        return self._model.add(cost, self._model.term(self._model.tasks[move.job], move.end))

    def _is_in_time(self, move: Move) -> bool:
        model = self._model
        limit = self._bounds.limits[move.job] if model.may_prune else None
        if limit is not None and model.below(move.end) > limit:
            return False
        deadline = model.tasks[move.job].deadline
        return deadline is None or not move.end > deadline


class Lane(NamedTuple):
    """The machines before `machine` are full, and those after it are empty."""

    done: int = 0
    machine: int = 0
    free: Value = 0
    position: int = 1
    # A job that has to go on this machine, or -1.
    pivot: int = -1
    cost: Value | None = None


class Lanes(_Tree):
    """Where each job is one step, machines do not affect each other: fill one after another."""

    def root(self) -> Lane:
        return self._opened(Lane(), 0)

    def _opened(self, state: Lane, machine: int) -> Lane:
        """Interchangeable machines are taken in the order of the first job that each has."""
        is_choice = self._model.named_count <= machine < len(self._model.machines) - 1
        first = (~state.done & (state.done + 1)).bit_length() - 1
        return Lane(state.done, machine, 0, 1, first if is_choice else -1, state.cost)

    def is_complete(self, state: Lane) -> bool:
        return state.done.bit_count() == len(self._model.tasks)

    def key(self, state: Lane) -> tuple[Hashable, Sequence[Value]]:
        position = state.position * self._model.uses_position
        return (state.done, state.machine, state.pivot, position), (state.free,)

    def bound(self, state: Lane) -> Value | None:
        tasks = enumerate(self._model.tasks)
        left = [Left(j, task.r, task.operations) for j, task in tasks if not state.done >> j & 1]
        free = dict.fromkeys(range(state.machine, len(self._model.machines)), 0)
        return self._bounds.of(state.cost, left, free | {state.machine: state.free})

    def children(self, state: Lane) -> Iterator[tuple[Move | None, Lane]]:
        model, (done, machine, free, position, pivot, cost) = self._model, state
        moves, is_needed = [], pivot >= 0
        spend(1 + len(model.tasks) // 5)
        for job in self.by_urgency:
            task = model.tasks[job]
            (operation,) = task.operations
            if not done >> job & 1 and operation.machine in (None, machine):
                is_needed |= operation.machine is not None
                if task.twin is None or done >> task.twin & 1:
                    ready = self._later(free, task.r)
                    moves.append(
                        Move(job, operation, machine, ready, model.end(operation, ready, position))
                    )
        is_last = machine == len(model.machines) - 1
        if is_last and model.may_fill_gaps:
            # No job waits for its release while another fits into the wait.
            first = min(moves, key=lambda move: model.below(move.end))
            moves = [each for each in moves if each is first or not at_most(first.end, each.ready)]
        for move in sorted(moves, key=lambda move: model.below(move.ready)):
            if self._is_in_time(move):
                rest = (-1 if move.job == pivot else pivot), self._cost_after(cost, move)
                yield move, Lane(done | 1 << move.job, machine, move.end, position + 1, *rest)
        if not is_last and not is_needed:
            yield None, self._opened(state, machine + 1)


class ShopState(NamedTuple):
    """For each job its steps left and when it is free; for each machine that time and its count."""

    left: tuple[tuple[Operation, ...], ...]
    ready: tuple[Value, ...]
    free: tuple[Value, ...]
    counts: tuple[int, ...]
    cost: Value | None = None


class Shop(_Tree):
    """Add a step that may come next to a machine that may take it."""

    def __init__(self, model: Model, bounds: Bounds) -> None:
        super().__init__(model, bounds)
        self._kinds: list[int] = []
        for job, task in enumerate(model.tasks):
            self._kinds.append(job if task.twin is None else self._kinds[task.twin])

    def root(self) -> ShopState:
        tasks, zeros = self._model.tasks, (0,) * len(self._model.machines)
        return ShopState(
            tuple(t.operations for t in tasks), tuple(t.r for t in tasks), zeros, zeros
        )

    def is_complete(self, state: ShopState) -> bool:
        return not any(state.left)

    def _progress(self, operations: tuple[Operation, ...]) -> tuple[int, ...]:
        if self._model.problem.open:
            return tuple(each.step for each in operations)
        return (len(operations),)

    def key(self, state: ShopState) -> tuple[Hashable, Sequence[Value]]:
        """Equal jobs, and equal machines, are sorted, so that it does not matter which is which."""
        model, jobs = self._model, []
        for kind, operations, ready in zip(self._kinds, state.left, state.ready, strict=True):
            if operations:
                # A job that is free before its next machine is has no advantage from that.
                machine = None if model.problem.open else operations[0].machine
                ready = ready if machine is None else self._later(ready, state.free[machine])
                jobs.append(((kind, self._progress(operations)), ready))
        counts = state.counts if model.uses_position else (0,) * len(state.counts)
        machines = list(zip(counts, state.free, strict=True))
        parts: list[tuple[list[Any], int]] = [(jobs, 0), (machines, model.named_count)]
        for part, start in parts:
            part[start:] = sorted(part[start:], key=lambda pair: (pair[0], model.below(pair[1])))
        spend(1 + len(jobs) // 5)
        key, times = zip(*jobs, *machines, strict=True)
        return key, times

    def bound(self, state: ShopState) -> Value | None:
        jobs = enumerate(zip(state.ready, state.left, strict=True))
        left = [Left(job, ready, operations) for job, (ready, operations) in jobs if operations]
        return self._bounds.of(state.cost, left, dict(enumerate(state.free)))

    def children(self, state: ShopState) -> Iterator[tuple[Move | None, ShopState]]:
        model, moves = self._model, list(self._moves(state))
        if model.may_fill_gaps and model.is_rational:
            # Giffler and Thompson's rule. Take the step that can end first. Unless a rival for its
            # machine or its job starts before that end, it can go in front at no one's cost.
            first = min(moves, key=lambda move: move.end)
            moves = [
                move
                for move in moves
                if move is first
                or (
                    move.ready < first.end
                    and (move.machine == first.machine or move.job == first.job)
                )
            ]
        for move in sorted(moves, key=lambda move: model.below(move.ready)):
            if self._is_in_time(move):
                yield move, self._after(state, move)

    def _moves(self, state: ShopState) -> Iterator[Move]:
        model, named = self._model, self._model.named_count
        # Of equal jobs or machines in equal states, one stands for all. Reals are not compared.
        spare = {
            (_exact(state.free[k], k), state.counts[k] * model.uses_position): k
            for k in reversed(range(named, len(model.machines)))
        }
        anywhere, seen = [*range(named), *sorted(spare.values())], set()
        for job in self.by_urgency:
            left = state.left[job]
            likeness = self._kinds[job], self._progress(left), _exact(state.ready[job], job)
            if likeness in seen:
                continue
            seen.add(likeness)
            for operation in left if model.problem.open else left[:1]:
                for machine in anywhere if operation.machine is None else [operation.machine]:
                    spend()
                    ready = self._later(state.ready[job], state.free[machine])
                    end = model.end(operation, ready, state.counts[machine] + 1)
                    yield Move(job, operation, machine, ready, end)

    def _after(self, state: ShopState, move: Move) -> ShopState:
        job, operation, machine, _, end = move
        left = tuple(each for each in state.left[job] if each is not operation)
        return ShopState(
            _with(state.left, job, left),
            _with(state.ready, job, end),
            _with(state.free, machine, end),
            _with(state.counts, machine, state.counts[machine] + 1),
            state.cost if left else self._cost_after(state.cost, move),
        )


def _exact(value: Value, owner: int) -> Hashable:
    return ("irrational", owner) if isinstance(value, Real) else value


def _with(values: tuple[T, ...], index: int, value: T) -> tuple[T, ...]:
    return (*values[:index], value, *values[index + 1 :])
