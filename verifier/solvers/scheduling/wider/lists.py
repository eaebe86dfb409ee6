"""Depth-first branch and bound over lists of steps, on exact reals, for any mix of features.

A list is timed by the same `Floor` that accepts a schedule.
"""

import math
import operator
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reductions.numbers.reals import ZERO, Real, at_most
from reductions.scheduling.floor import Floor, Run
from reductions.scheduling.no_wait import without_pauses
from reductions.scheduling.problem import Problem
from reductions.scheduling.sequences import Misordered, Placement
from reductions.support.effort import OutOfSteps, Stopped, finishes_within, require_memory, spend
from reductions.support.errors import UndecidedError
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, later, plain, real
from verifier.solvers.scheduling.reach import Shortfall, shortfall_of_orders
from verifier.solvers.scheduling.wider.bounds import Bounds, Outlook, add, latest_ends
from verifier.solvers.scheduling.wider.model import Model, Operation, below
from verifier.solvers.scheduling.wider.starts import Starts

# Past this much, states are no longer remembered. That costs time, but bounds the memory.
_REMEMBERED_BYTES = 600 * 2**20


class _State(NamedTuple):
    """`done` has a bit for each step in `runs`. No other step starts before `now`."""

    floor: Floor
    done: int
    runs: dict[Operation, Run]
    now: Real = ZERO

    @property
    def last(self) -> Run:
        return next(reversed(self.runs.values()))


class ListSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal, problem = goal, goal.problem
        self.model = model = Model(goal)
        self._no_wait = "no_wait" in problem.features
        reason = shortfall_of_orders(problem)
        # Then a list only settles the order on each machine, and `Starts` finds the times.
        self._has_free_starts = reason is not None
        _require_reach(model, reason)
        self._problem = _with_ample_resources(problem) if reason else problem
        self._are_final = not (self._no_wait or reason)
        # Then being free sooner never harms, so the steps may be listed by their starts.
        self._is_by_starts = model.may_prune and self._are_final and not problem.preemptive
        self._is_by_starts &= model.keeps_order and not model.has_falling_cost
        self._is_by_starts &= not (problem.waiting and problem.has_times_in_t)
        # Where one of two equal jobs overtakes the other, they can swap the rest of their routes.
        self._are_queued = (self._is_by_starts or problem.preemptive) and not problem.open
        on_grid = not (reason and model.has_falling_cost)
        self._bounds = Bounds(model, are_final=self._are_final, on_grid=on_grid)
        self._ranks = _ranks(model)
        self._searched: dict[Hashable, list[Sequence[Value]]] = {}
        self._room = _REMEMBERED_BYTES
        self._doubt: UndecidedError | None = None
        self._walk = self._nodes()

    def run(self, steps: float = math.inf) -> bool:
        """Offer the goal every schedule that might suit it.

        False if it has paused after so many steps. The next call goes on from there.
        """
        if not finishes_within(self._walk, steps):
            return False
        if self._doubt and not self._goal.is_reached:
            raise self._doubt
        return True

    def _nodes(self) -> Iterator[None]:
        goal, model = self._goal, self.model
        root = _State(Floor(self._problem), 0, {})
        if (outlook := self._outlook(root)) is None:
            return
        if outlook.value is not None:
            goal.raise_floor(real(outlook.value))
        stack = [(root, self._children(root), goal.best)]
        node_bytes = 100 * len(model.steps) * (len(model.steps) + model.problem.machines)
        while stack and not goal.is_reached:
            yield
            state, children, judged_against = stack[-1]
            stack[-1] = state, children, goal.best
            is_open = judged_against is goal.best or self._outlook(state) is not None
            if not is_open or (child := next(children, None)) is None:
                stack.pop()
            elif self._is_new(child) and (outlook := self._outlook(child)) is not None:
                starts = Starts(model, child.runs, outlook.ends) if self._has_free_starts else None
                if len(child.runs) < len(model.steps):
                    if starts is None or starts.may_suit():
                        require_memory(len(stack) * node_bytes)
                        stack.append((child, self._children(child), goal.best))
                elif starts is not None:
                    starts.offer_best()
                else:
                    listed = (Placement(*at[:3]) for at, _, _ in child.runs.values())
                    goal.offer_schedule(goal.problem.run(listed))

    def _outlook(self, state: _State) -> Outlook | None:
        if not self.model.may_prune:
            return Outlook({task: plain(task.job.r) for task in self.model.tasks}, None)
        least_end = below(state.last[2]) if self._problem.preemptive and state.runs else 0
        return self._bounds.of(state.floor, state.done, below(state.now), least_end)

    def _choices(self, state: _State) -> Iterator[tuple[Operation, int]]:
        """Equal jobs begin in one order. Of equal machines in equal states, one stands for all."""
        model, done = self.model, state.done
        likeness = {self._likeness(state, machine): machine for machine in reversed(model.classes)}
        machines = set(likeness.values())
        for task in model.tasks:
            waits = task.twin is not None and not done & (task.twin.mask | task.mask)
            if self._are_queued and task.twin and all(len(x.machines) == 1 for x in task.steps):
                waits = (done & task.mask).bit_count() >= (done & task.twin.mask).bit_count()
            if not waits and all(done & other.mask == other.mask for other in task.before):
                left = [step for step in task.steps if not done >> step.index & 1]
                for step in left if model.problem.open else left[:1]:
                    yield from ((step, x) for x in step.machines if x in machines)

    def _likeness(self, state: _State, machine: int) -> Hashable:
        floor, index, first = state.floor, machine - 1, self.model.classes[machine]
        if not floor.counts[index]:
            return first, None
        if not self._is_by_starts or not at_most(floor.free[index], state.now):
            return machine
        return first, self._history(floor, machine)

    def _history(self, floor: Floor, machine: int) -> Hashable:
        """What the next time on it may depend on."""
        count, last = floor.counts[machine - 1], floor.lasts[machine - 1]
        return count if self.model.uses_position else 0, repr(last) if self.model.has_kinds else ""

    def _children(self, state: _State) -> Iterator[_State]:
        model = self.model
        choices = list(self._choices(state))
        if self._problem.preemptive:
            # A plain end can take whatever time the others leave, and in any order.
            others = [each for each in choices if not model.plain_ends >> each[0].index & 1]
            choices, is_by_ends = others or choices[:1], bool(others and state.runs)
        found = [x for step, machine in choices if (x := self._after(state, step, machine))]
        if self._problem.preemptive and is_by_ends:
            # A best schedule can be listed by its ends.
            found = [x for x in found if x.last[2].compare(state.last[2]) != -1]
        if found and self._is_by_starts and not (model.has_kinds or model.uses_position):
            # No step waits while another fits entirely into the wait.
            first = min(found, key=lambda each: below(each.last[2]))
            found = [x for x in found if x is first or not at_most(first.last[2], x.last[1])]

        def promise(child: _State) -> tuple[Any, ...]:
            step, (_, start, end) = next(reversed(child.runs.items()))
            moment = below(end if self._problem.preemptive else start)
            return moment, below(end) - below(start) - step.least, self._ranks[step.task]

        yield from sorted(found, key=promise)

    def _after(self, state: _State, step: Operation, machine: int) -> _State | None:
        at, done = Placement(step.task.job, step.number, machine), state.done | 1 << step.index
        spend(3 + len(state.runs) // 20)
        try:
            if not self._no_wait:
                floor = state.floor.copy()
                run = floor.place(at, state.now)
                now = run[1] if self._is_by_starts else ZERO
                return _State(floor, done, state.runs | {step: run}, now)
            earlier = (each for each, _, _ in state.runs.values())
            floor, runs = without_pauses(self._problem, [*earlier, at])
        except Misordered:
            return None
        except (Stopped, OutOfSteps):
            raise
        except UndecidedError as doubt:
            self._doubt = doubt
            return None
        return _State(floor, done, dict(zip((*state.runs, step), runs, strict=True)))

    def _is_new(self, state: _State) -> bool:
        """Remember the state, unless one that is at least as good has been searched."""
        key, values = self._key(state)
        if any(isinstance(value, Real) for value in values):
            return True
        others = self._searched.get(key, ())
        spend(2 + len(self.model.tasks) // 3 + len(others) // 8)
        if any(all(map(operator.le, other, values)) for other in others):
            return False
        if self._room > 0:
            self._room -= 400 + 60 * (len(values) + len(self.model.steps))
            self._searched.setdefault(key, []).append(values)
        return True

    def _key(self, state: _State) -> tuple[Hashable, Sequence[Value]]:
        """Of two states with one key, that with no greater value is at least as good."""
        model, floor = self.model, state.floor
        if not self._are_final:
            places = [(at.machine, step.index) for step, (at, _, _) in state.runs.items()]
            of_jobs = [(step.task.mask, step.index) for step in state.runs if model.problem.open]
            return tuple(
                tuple(sorted(x, key=operator.itemgetter(0))) for x in (places, of_jobs)
            ), ()
        now = plain(state.now)
        if any(isinstance(x, Real) for x in (now, *map(plain, floor.ends.values()))):
            return None, [state.now]
        waiting = (
            x for x in model.tasks if state.done & x.mask != x.mask and (x.before or x.steps[1:])
        )
        readies = [later(now, plain(floor.ready(task.job))) for task in waiting]
        if self._is_by_starts:
            # From now on, a resource is held only by the last step of some machine.
            held = {at.machine: step.task.needs for step, (at, _, _) in state.runs.items()}
            machines = []
            for machine, first in model.classes.items():
                free = max(now, plain(floor.free[machine - 1]))
                uses = held[machine] if model.problem.resources and free > now else ""
                machines.append(((first, self._history(floor, machine), uses), free))
            traits, frees = zip(*sorted(machines), strict=True)
            return (state.done, traits), (*frees, *readies, *self._costs(state))
        histories = tuple(self._history(floor, machine) for machine in model.classes)
        usages = [
            (*x.moments, *x.levels)
            for x in map(floor.usages.__getitem__, sorted(floor.usages, key=repr))
        ]
        frees = (state.last[2],) if model.problem.preemptive else tuple(floor.free)
        times = [*readies, *map(plain, frees), *(plain(x) for usage in usages for x in usage)]
        if any(isinstance(time, Real) for time in times):
            return None, times
        shape = frozenset(floor.usages), *map(len, usages)
        return (state.done, histories, shape, *times), self._costs(state)

    def _costs(self, state: _State) -> list[Value]:
        """Those of the jobs that have ended. Within a threshold, a maximum has no bearing."""
        costs: dict[str | None, Value] = {}
        for task in self.model.tasks:
            if state.done & task.mask == task.mask:
                agent, end = task.job.agent, plain(state.floor.ends[task.job.name])
                term = task.term(end)
                costs[agent] = add(task, costs[agent], term) if agent in costs else term
                if task.job.deadline is not None and real(end) > task.job.deadline:
                    # It leads nowhere, and a Real keeps it from being remembered.
                    return [real(end)]
        for agent, cost in costs.items():
            measure, goal = self._problem.measures[agent], self._goal
            most = goal.threshold if agent is None else self.model.thresholds[agent]
            if not measure.is_sum and most is not None and at_most(real(cost), most):
                costs[agent] = plain(most)
        return list(costs.values())


def _require_reach(model: Model, reason: Shortfall | None) -> None:
    problem = model.problem
    if reason and problem.preemptive:
        raise UndecidedError(reason.value)
    if reason and problem.has_times_in_t:
        raise UndecidedError(f"{reason.value}, and they can be found only for times without t")
    if reason and model.has_falling_cost and not problem.waiting:
        raise UndecidedError(f"{reason.value}, and they are not defined for a cost that may fall")
    if "no_wait" in problem.features and not model.keeps_order:
        raise UndecidedError("no_wait is not defined where a later start may give a sooner end")


def _with_ample_resources(problem: Problem) -> Problem:
    return replace(
        problem, resources=tuple((x, y * problem.machines) for x, y in problem.resources)
    )


def _ranks(model: Model) -> dict[Any, int]:
    """The order in which jobs are tried, which affects only how soon a good schedule is found."""
    limits = latest_ends(model, on_grid=False)

    def urgency(task: Any) -> tuple[Any, ...]:
        length, job = sum(step.least for step in task.steps), task.job
        due = limits[task] if job.d is None else below(job.d)
        share = -below(job.w) / length if task.measure.is_linear and length else 0
        return job.agent is None, share, due is None, due or 0, -length

    return {task: rank for rank, task in enumerate(sorted(model.tasks, key=urgency))}
