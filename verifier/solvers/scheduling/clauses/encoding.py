"""Clauses whose models are the schedules on a grid that suit the goal, up to symmetry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from reductions.numbers.reals import Real
from reductions.scheduling.job import NO_KIND
from reductions.scheduling.sequences import Placement
from reductions.support.effort import spend
from verifier.solvers.sat.circuit import FALSE, TRUE
from verifier.solvers.scheduling.clauses.grid import Grid, exact
from verifier.solvers.scheduling.clauses.moments import Clauses, Moment
from verifier.solvers.scheduling.plain_numbers import common_unit
from verifier.solvers.scheduling.reach import shortfall_of_orders
from verifier.solvers.scheduling.wider.model import Operation, Task

# So many due dates of one machine get a count of the work that ends by them.
_COUNTED_DUE_DATES = 3


class Encoding:
    def __init__(self, grid: Grid) -> None:
        self._grid, self._model, self.clauses = grid, grid.model, Clauses()
        model, machines = grid.model, grid.model.classes
        # Machines that no step can tell apart are one resource, and are given out afterwards.
        self._is_pool = len(set(machines.values())) == 1 and not model.has_kinds
        self._is_pool &= all(grid.least.values()) and (len(machines) > 1 or self._is_brief())
        self._starts, self._ends = dict[Operation, Moment](), dict[Operation, Moment]()
        # The condition for each machine that a step may take, and for each length that it may have.
        self._places: dict[Operation, dict[int, int]] = {}
        self._lengths: dict[Operation, dict[int, int]] = {}
        self._job_ends: dict[Task, Moment] = {}
        for task in model.tasks:
            self._add_job(task)
        self._break_symmetry()
        if self._is_pool:
            self._add_resource(dict.fromkeys(model.steps, 1), len(machines))
        else:
            self._add_machines()
        for name, size in model.problem.resources if len(machines) > 1 else ():
            amounts = {x: exact(dict(x.task.job.uses or ()).get(name, 0)) for x in model.steps}
            self._add_resource({x: amount for x, amount in amounts.items() if amount}, exact(size))
        for name, agent in model.problem.agents:
            self._add_sum(name)
            if name not in model.groups and not agent.accepts(None):
                self.clauses.add()
        self.tighten()

    def _is_brief(self) -> bool:
        """Then a count at each moment takes fewer clauses than an order for each pair."""
        return set(self._grid.least.values()) == {1}

    def _add_job(self, task: Task) -> None:
        clauses, problem = self.clauses, self._model.problem
        for step in task.steps:
            self._add_step(step)
        for step in task.steps if problem.open else task.steps[:1]:
            for other in task.before:
                clauses.in_order(self._job_ends[other], self._starts[step])
        if not problem.open or not task.steps[1:]:
            for first, second in pairwise(task.steps):
                follow = clauses.at_once if problem.no_wait else clauses.in_order
                follow(self._ends[first], self._starts[second])
            self._job_ends[task] = self._ends[task.steps[-1]]
            return
        self._job_ends[task] = end = clauses.moment(
            self._grid.soonest[task], self._grid.latest[task]
        )
        for step in task.steps:
            clauses.in_order(self._ends[step], end)
        for first, second in combinations(task.steps, 2):
            self._keep_apart(first, second, [()])

    def _add_step(self, step: Operation) -> None:
        clauses, cases = self.clauses, self._grid.lengths[step]
        (low, high), least = self._grid.window(step), self._grid.least[step]
        machines = [] if self._is_pool else [x for x in step.machines if x in self._model.classes]
        self._places[step] = dict(zip(machines, clauses.choice(len(machines)), strict=True))
        lengths = sorted(set(cases.values()))
        self._lengths[step] = dict(zip(lengths, clauses.choice(len(lengths)), strict=True))
        self._starts[step] = start = clauses.moment(low, high - least)
        self._ends[step] = clauses.moment(low + least, high) if lengths[1:] else start.plus(least)
        if lengths[1:]:
            for length, has_length in self._lengths[step].items():
                clauses.at_once(start.plus(length), self._ends[step], -has_length)
        for machine, is_there in self._places[step].items() if not self._model.has_kinds else ():
            clauses.add(-is_there, self._lengths[step][cases[machine, NO_KIND]])

    def _keep_apart(self, x: Operation, y: Operation, cases: Sequence[Sequence[int]]) -> None:
        """One ends before the other starts, wherever all the conditions of some case hold."""
        clauses, starts, ends = self.clauses, self._starts, self._ends
        spend(1 + len(cases) // 4)
        if ends[x].high <= starts[y].low or ends[y].high <= starts[x].low:
            return
        ahead = clauses.unknown()
        behind = -ahead if any(set(case) <= {TRUE} for case in cases) else clauses.unknown()
        clauses.in_order(ends[x], starts[y], -ahead)
        clauses.in_order(ends[y], starts[x], -behind)
        for case in cases if behind != -ahead else ():
            clauses.add(ahead, behind, *(-condition for condition in case))

    def _add_machines(self) -> None:
        model, places, users = self._model, self._places, defaultdict(list)
        for step in model.steps:
            for machine in places[step]:
                users[machine].append(step)
        pairs = defaultdict(list)
        for machine, steps in users.items():
            spend(len(steps) ** 2 // 10)
            for x, y in combinations(steps, 2):
                if x.task is not y.task and not model.precedes(x, y):
                    pairs[x, y].append((places[x][machine], places[y][machine]))
        for (x, y), cases in pairs.items():
            self._keep_apart(x, y, cases)
        self._add_loads(users)
        for machine, steps in users.items():
            if model.has_kinds:
                self._add_set_ups(machine, steps)
            self._add_due_work({x: 1 for x in steps if places[x][machine] == TRUE}, 1)

    def _add_set_ups(self, machine: int, steps: list[Operation]) -> None:
        """Each step there is first or right behind another. As all take time, that is one row."""
        clauses, followers = self.clauses, defaultdict(list)
        for step in steps:
            cases, links = self._grid.lengths[step], []
            for other in (None, *steps):
                case = machine, NO_KIND if other is None else other.task.job.seen_as
                if other is not step and case in cases:
                    links.append(link := clauses.unknown())
                    followers[other].append((link, 1))
                    clauses.add(-link, self._lengths[step][cases[case]])
                    clauses.add(-link, self._places[step][machine])
                    if other is not None:
                        clauses.add(-link, self._places[other][machine])
                        clauses.in_order(self._ends[other], self._starts[step], -link)
            clauses.add(-self._places[step][machine], *links)
        for own in followers.values():
            clauses.require_sum(own, 1)

    def _add_resource(self, amounts: dict[Operation, Any], size: Any) -> None:
        if sum(amounts.values()) <= size:
            return
        clauses, starts, ends = self.clauses, self._starts, self._ends
        moments = range(min(starts[x].low for x in amounts), max(ends[x].high for x in amounts))
        # All the work has to fit, so no moment may leave more than this unused.
        spare = size * len(moments) - sum(x * self._grid.least[k] for k, x in amounts.items())
        for t in moments:
            spend(1 + len(amounts) // 3)
            running = [
                (clauses.all((starts[k].by(t), -ends[k].by(t))), x) for k, x in amounts.items()
            ]
            clauses.require_sum(running, size)
            if spare < size:
                clauses.require_sum(((runs, -amount) for runs, amount in running), spare - size)
        self._add_due_work(amounts, size)

    # The loads and the due work follow from the rest, but the solver cannot count.

    def _add_loads(self, users: dict[int, list[Operation]]) -> None:
        """The work on each machine has to fit. If all are nearly full, none may be much emptier."""
        clauses, least = self.clauses, self._grid.least
        spans = {
            machine: max(self._ends[x].high for x in own) - min(self._starts[x].low for x in own)
            for machine, own in users.items()
        }
        spare = sum(spans.values()) - sum(least.values())
        for step, lengths in self._lengths.items():
            for length in (length for length in lengths if length - least[step] > spare):
                clauses.add(-lengths[length])
        for machine, steps in users.items():
            work = [case for step in steps for case in self._work(step, machine, spare)]
            clauses.require_sum(work, spans[machine])
            if spare < spans[machine]:
                clauses.require_sum(((x, -length) for x, length in work), spare - spans[machine])

    def _work(self, step: Operation, machine: int, spare: int) -> Iterator[tuple[int, int]]:
        is_there, cases = self._places[step][machine], self._grid.lengths[step].items()
        own = sorted({length for (place, _), length in cases if place == machine})
        for length in (x for x in own if x - self._grid.least[step] <= spare):
            has_length = self._lengths[step][length] if own[1:] else TRUE
            yield self.clauses.all((is_there, has_length)), length

    def _add_due_work(self, amounts: dict[Operation, Any], size: Any) -> None:
        """The work that ends by a due date has to fit before it."""
        grid, jobs = self._grid, (x.task.job for x in amounts if "d" in x.task.measure.reads)
        dates = sorted({math.floor(job.d / grid.unit) for job in jobs if job.d is not None})
        for date in dates if len(dates) <= _COUNTED_DUE_DATES else ():
            room = size * max(0, date - min(self._starts[x].low for x in amounts))
            work = ((self._ends[k].by(date), x * grid.least[k]) for k, x in amounts.items())
            self.clauses.require_sum(work, room)

    def _break_symmetry(self) -> None:
        """Of all schedules that differ by swaps, take one whose list of machines is the least.

        There, equal machines come into use in order, and equal jobs do not go back to lower ones.
        Among jobs that cannot differ in that, the first one starts first.
        """
        clauses, places = self.clauses, self._places
        alike = defaultdict(list)
        for machine, first in self._model.classes.items():
            alike[first].append(machine)
        for lower, higher in (
            x for own in alike.values() if not self._is_pool for x in pairwise(own)
        ):
            earlier: list[int] = []
            for step in (step for step in self._model.steps if lower in places[step]):
                clauses.add(-places[step][higher], *earlier)
                earlier.append(places[step][lower])
        for task in self._model.tasks:
            if task.twin is None:
                continue
            x, y = task.twin.steps[0], task.steps[0]
            if all(len(places[step]) < 2 for step in task.steps):
                clauses.in_order(self._starts[x], self._starts[y])
            elif not task.steps[1:]:
                for machine, is_there in places[y].items():
                    clauses.add(-is_there, *(z for k, z in places[x].items() if k <= machine))
                    clauses.in_order(
                        self._starts[x], self._starts[y], -is_there, -places[x][machine]
                    )

    def tighten(self) -> None:
        """Ask for what suits the goal as it is now."""
        self._grid.narrow()
        for task, end in self._job_ends.items():
            self.clauses.add(end.by(self._grid.latest[task]))
        self._add_sum(None)
        if None not in self._model.groups and self._model.rules_out(None, 0):
            self.clauses.add()

    def _add_sum(self, agent: str | None) -> None:
        tasks = self._model.groups.get(agent, [])
        if not tasks or not tasks[0].measure.is_sum:
            return
        if (bound := self._model.bound_of(tasks[0])) is None:
            return
        terms = [list(self._costs(task)) for task in tasks]
        unit = common_unit([Fraction(cost) for term in terms for _, cost in term])
        most = math.floor(bound / unit) * unit
        most -= unit if self._model.rules_out(agent, most) else 0
        self.clauses.require(self.clauses.at_most(terms, most) if all(terms) else FALSE)

    def _costs(self, task: Task) -> Iterator[tuple[int, Any]]:
        """It costs the most of these whose condition holds."""
        end, before = self._job_ends[task], None
        for t in range(end.low, min(end.high, self._grid.latest[task]) + 1):
            spend(2)
            cost = self._grid.term(task, t)
            if task.may_fall:
                yield self.clauses.all((end.by(t), -end.by(t - 1))), cost
            elif cost != before:
                yield -end.by(t - 1), (before := cost)

    def placements(self, true: Set[int]) -> Iterator[Placement]:
        model, unit = self._model, self._grid.unit
        times = {x: (self._starts[x].value(true), self._ends[x].value(true)) for x in model.steps}
        free = dict.fromkeys(model.classes, 0)
        is_stated = shortfall_of_orders(model.problem) is not None
        for step in sorted(model.steps, key=times.__getitem__):
            start, end = times[step]
            chosen = (k for k, x in self._places[step].items() if (abs(x) in true) == (x > 0))
            machine = min(free, key=free.__getitem__) if self._is_pool else next(chosen)
            free[machine] = end
            yield Placement(
                step.task.job, step.number, machine, (Real(start * unit),) if is_stated else ()
            )
