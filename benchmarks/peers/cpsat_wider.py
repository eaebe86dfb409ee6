"""CP-SAT's model of the wider scheduling model, for whole and fixed times."""

import math
from collections import defaultdict
from itertools import pairwise, permutations
from typing import Any

from benchmarks.peers.cpsat import decided, library
from reductions import Problem, Real
from reductions.scheduling.job import NO_KIND
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.wider.model import Model, Operation, Task
from verifier.solvers.scheduling.wider.segments import convex_runs


def cpsat_meets_wider(problem: Problem, seconds: float) -> bool | None:
    return decided(_Peer(problem).cp, seconds)


class _Peer:
    """Identical machines are a cumulative, set-ups a circuit, and interrupted steps unit pieces."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, Model(Goal(problem, problem.threshold))
        self.cp = cp = library().CpModel()
        model = self.model
        assert model.lengths is not None
        assert model.unit is not None
        assert model.unit.denominator == 1
        self.lengths = {x: {k: int(p) for k, p in own.items()} for x, own in model.lengths.items()}
        marks = [task.job.r for task in model.tasks]
        # Without waiting, the built-ins have one machine, which this horizon then keeps busy.
        idling = (task for task in model.tasks if task.may_fall and problem.waiting)
        marks += (x for task in idling for x in task.measure.bends(task.job) or ())
        self.horizon = math.ceil(max(marks)) + sum(max(x.values()) for x in self.lengths.values())
        self.is_pool = (
            len(set(model.classes.values())) == 1 < problem.machines and not model.has_kinds
        )
        self.starts, self.ends = dict[Operation, Any](), dict[Operation, Any]()
        self.on: dict[int, dict[Operation, Any]] = defaultdict(dict)
        self.sizes: dict[Operation, Any] = {}
        lanes, uses, costs = defaultdict(list), defaultdict(list), defaultdict(list)
        job_ends: dict[Task, Any] = {}
        for task in model.tasks:
            for step in task.steps:
                for interval, machine in self._intervals(step):
                    lanes[machine].append(interval)
                    for name, amount in task.job.uses or ():
                        uses[name].append((interval, math.floor(amount)))
            first, end = self.starts[task.steps[0]], self.ends[task.steps[-1]]
            if problem.open:
                first, end = self._span(task)
            for x, y in () if problem.open else pairwise(task.steps):
                gap = self.starts[y] - self.ends[x]
                cp.add(gap == 0 if problem.no_wait else gap >= 0)
            for other in task.before:
                cp.add(first >= job_ends[other])
            job_ends[task] = end
            if task.job.deadline is not None:
                cp.add(end <= math.floor(task.job.deadline))
            costs[task.job.agent].append((task, self._cost(task, end)))
        for machine, intervals in lanes.items():
            if self.is_pool:
                cp.add_cumulative(intervals, [1] * len(intervals), problem.machines)
            else:
                cp.add_no_overlap(intervals)
            if model.has_kinds:
                self._add_circuit(machine)
        for name, pairs in uses.items():
            cp.add_cumulative(*zip(*pairs, strict=True), math.floor(dict(problem.resources)[name]))
        for own in costs.values():
            (task, _), terms = own[0], [term for _, term in own]
            for total in [sum(terms)] if task.measure.is_sum else terms:
                cp.add(total <= math.floor(model.bound_of(task) or Real(0)))

    def _moment(self, step: Operation) -> Any:
        return self.cp.new_int_var(math.ceil(step.task.job.r), self.horizon, "")

    def _span(self, task: Task) -> tuple[Any, Any]:
        """Of an open job, whose steps may not overlap."""
        cp, steps = self.cp, task.steps
        first, end = self._moment(steps[0]), self._moment(steps[0])
        cp.add_min_equality(first, [self.starts[x] for x in steps])
        cp.add_max_equality(end, [self.ends[x] for x in steps])
        cp.add_no_overlap(
            cp.new_interval_var(self.starts[x], self.sizes[x], self.ends[x], "") for x in steps
        )
        return first, end

    def _intervals(self, step: Operation) -> list[tuple[Any, int]]:
        cp, cases = self.cp, self.lengths[step]
        self.starts[step], self.ends[step] = start, end = self._moment(step), self._moment(step)
        if self.problem.preemptive:
            units = [start, *(self._moment(step) for _ in range(max(cases.values()) - 1))]
            for x, y in pairwise(units):
                cp.add(x < y)
            cp.add(end == units[-1] + 1)
            return [(cp.new_fixed_size_interval_var(x, 1, ""), step.machines[0]) for x in units]
        self.sizes[step] = size = cp.new_int_var(min(cases.values()), max(cases.values()), "")
        if self.is_pool:
            return [(cp.new_interval_var(start, size, end, ""), 0)]
        for machine in step.machines:
            self.on[machine][step] = is_here = cp.new_bool_var("")
            if not self.model.has_kinds:
                cp.add(size == cases[machine, NO_KIND]).only_enforce_if(is_here)
        cp.add_exactly_one(self.on[machine][step] for machine in step.machines)
        return [
            (cp.new_optional_interval_var(start, size, end, self.on[x][step], ""), x)
            for x in step.machines
        ]

    def _add_circuit(self, machine: int) -> None:
        cp, steps = self.cp, self.on[machine]
        arcs = [(0, 0, cp.new_bool_var(""))]
        arcs += ((x.index + 1, x.index + 1, ~is_here) for x, is_here in steps.items())
        arcs += ((x.index + 1, 0, cp.new_bool_var("")) for x in steps)
        for x, y in permutations([None, *steps], 2):
            case = machine, x.task.job.seen_as if x else NO_KIND
            if y is not None and case in self.lengths[y]:
                arcs.append((x.index + 1 if x else 0, y.index + 1, follows := cp.new_bool_var("")))
                cp.add(self.sizes[y] == self.lengths[y][case]).only_enforce_if(follows)
                if x is not None:
                    cp.add(self.starts[y] >= self.ends[x]).only_enforce_if(follows)
        cp.add_circuit(arcs)

    def _cost(self, task: Task, end: Any) -> Any:
        """The highest line of one convex run."""
        cp, cost = self.cp, self.cp.new_int_var(-(2**40), 2**40, "")
        runs = [(run, cp.new_bool_var("")) for run in convex_runs(task)]
        cp.add_exactly_one(is_chosen for _, is_chosen in runs)
        for run, is_chosen in runs:
            high = self.horizon if run[-1].high is None else math.floor(run[-1].high)
            cp.add_linear_constraint(end, math.ceil(run[0].low), high).only_enforce_if(is_chosen)
            for line in run:
                cp.add(cost >= int(line.offset) + int(line.slope) * end).only_enforce_if(is_chosen)
        return cost
