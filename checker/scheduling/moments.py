"""Clauses to which every schedule on the grid gives a model, once equal jobs are sorted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, groupby, pairwise, product
from typing import Any, NamedTuple

from checker.arithmetic import Number
from checker.general.circuit import FALSE, TRUE, Circuit
from checker.reading import Exact, list_of, require
from checker.scheduling.grid import Grid, Lengths
from checker.scheduling.model import NO_LABEL, Bound
from checker.scheduling.problems import Problem


class Moment(NamedTuple):
    """An unknown moment. `later` says for each one after `first` whether it is reached."""

    first: int
    later: list[int]

    @property
    def last(self) -> int:
        return self.first + len(self.later)

    def reaches(self, t: int) -> int:
        return (
            TRUE if t <= self.first else FALSE if t > self.last else self.later[t - self.first - 1]
        )


class Run(NamedTuple):
    """A step, with a literal for each machine, and for each label that may come before it."""

    name: str
    start: Moment
    end: Moment
    lengths: Lengths
    on: dict[int, int]
    behind: dict[Any, int]


class Moments(Circuit):
    """Where it does not matter which machine runs a step, they are one, with so many `lanes`."""

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        super().__init__(problem.arithmetic)
        self.problem, self.grid = problem, (grid := Grid(problem))
        self.do.spend(10 * (grid.horizon + 1) * len(problem.jobs))
        every = [ways for steps in grid.lengths.values() for ways in steps]
        is_alike = all(len(x) == problem.machines and len({*x.values()}) == 1 for x in every)
        is_pooled = is_alike and not grid.has_set_ups and all(all(x.values()) for x in every)
        self.lanes = problem.machines if is_pooled else 1
        bounds = list(problem.bounds(threshold))
        mosts = {name: x.most for x in bounds if not x.is_sum for name in x.names}
        # The cost of each job for each end that it may have.
        self.costs = {name: self.costs_of(name, mosts.get(name)) for name in problem.jobs}
        for bound in bounds:
            self.narrow(bound)
        self.steps = {name: self.steps_of(name) for name in problem.jobs}
        self.runs = [run for steps in self.steps.values() for run in steps]
        self.ends = {name: self.end_of(name) for name in problem.jobs}
        self.keep_apart()
        self.give_lengths()
        self.keep_orders()
        self.share_resources()
        for bound in bounds:
            self.meet(bound)
        self.sort_twins()

    def add(self, *literals: int) -> None:
        self.do.spend(2 + len(literals) // 4)
        if TRUE not in literals:
            self.demands.append([x for x in literals if x != FALSE] or [FALSE])

    def moment(self, first: int, last: int) -> Moment:
        later = [self.fresh() for _ in range(first, last)]
        for x, y in pairwise(later):
            self.add(x, -y)
        return Moment(first, later)

    def one_of(self, keys: Sequence[Any]) -> dict[Any, int]:
        literals = {key: self.fresh() if keys[1:] else TRUE for key in keys}
        self.insist_on_one(list(literals.values()))
        return literals

    def no_later(self, x: Moment, y: Moment, gap: int = 0, guard: int = TRUE) -> None:
        """With the guard, x + gap is at most y."""
        for t in range(x.first, x.last + 1):
            self.add(-guard, -x.reaches(t), y.reaches(t + gap))

    def at_most(self, terms: Iterable[list[tuple[Exact, int]]], most: Exact | float) -> None:
        """A term is the greatest of its weights whose literal is true, or 0. None is negative."""
        kept = list(filter(None, ([(w, x) for w, x in term if w and x != FALSE] for term in terms)))
        rest, reached = sum(max(term)[0] for term in kept), dict[Exact, int]({0: TRUE})
        self.add(TRUE if most >= 0 else FALSE)
        for term in kept:
            rest, onward = rest - max(term)[0], dict[Exact, int]()
            for (used, x), (weight, y) in product(reached.items(), [(0, TRUE), *term]):
                self.do.spend(1 if type(total := used + weight) is int else 10)
                if total > most:
                    self.add(-x, -y)
                elif total + rest > most:
                    self.add(-x, -y, onward.get(total) or onward.setdefault(total, self.fresh()))
            reached = dict(sorted(onward.items()))
            for x, y in pairwise(reached.values()):
                self.add(x, -y)

    def costs_of(self, name: str, most: Number | None) -> dict[int, Exact]:
        grid, job = self.grid, self.problem.jobs[name]
        first = grid.release(job) + sum(min(ways.values()) for ways in grid.lengths[name])
        self.add(TRUE if first <= (last := grid.deadline(job)) else FALSE)
        return {end: grid.cost(name, end, most) for end in range(first, max(first, last) + 1)}

    def room(self, bound: Bound) -> dict[str, Exact | float]:
        """The most that each job may cost, if the others cost their least."""
        most, least = (
            self.do.above(bound.most),
            {x: min(self.costs[x].values()) for x in bound.names},
        )
        spare = most - sum(least.values())
        return {name: spare + least[name] if bound.is_sum else most for name in least}

    def narrow(self, bound: Bound) -> None:
        for name, most in self.room(bound).items():
            costs = self.costs[name]
            last = max((end for end in costs if costs[end] <= most), default=min(costs))
            self.costs[name] = {end: cost for end, cost in costs.items() if end <= last}

    def steps_of(self, name: str) -> list[Run]:
        problem, every = self.problem, self.grid.lengths[name]
        head, tail = self.grid.release(problem.jobs[name]), sum(min(x.values()) for x in every)
        runs, limit = [], max(self.costs[name])
        for lengths in every:
            tail -= (least := min(lengths.values()))
            start = self.moment(head, limit - least - (0 if problem.open else tail))
            end = Moment(start.first + least, start.later)
            if least < max(lengths.values()) or (problem.preemptive and least):
                end = self.moment(end.first, end.last)
                self.no_later(start, end, least)
            head += 0 if problem.open else least
            if self.lanes > 1:
                lengths = {(0, NO_LABEL): least}
            on = self.one_of(sorted({machine for machine, _ in lengths}))
            runs.append(Run(name, start, end, lengths, on, {NO_LABEL: TRUE}))
        return runs

    def end_of(self, name: str) -> Moment:
        runs, first, last = self.steps[name], min(self.costs[name]), max(self.costs[name])
        ends = [run.end for run in (runs if self.problem.open else runs[-1:])]
        later = [self.some(end.reaches(t) for end in ends) for t in range(first + 1, last + 1)]
        return Moment(first, later)

    def share(self, x: Run, y: Run) -> int:
        return self.some([self.every((x.on[k], y.on[k])) for k in x.on if k in y.on])

    def keep_apart(self) -> None:
        """Of two steps of one machine or of one open job, one ends before the other starts."""
        # For two steps, by their numbers: that they share a machine, and that the first is first.
        ahead: dict[tuple[int, int], int] = {}
        problem = self.problem
        self.do.spend(len(self.runs) ** 2 // 4)
        for (i, x), (j, y) in combinations(enumerate([] if problem.preemptive else self.runs), 2):
            shared = self.share(x, y) if self.lanes == 1 else FALSE
            if (rivals := TRUE if problem.open and x.name == y.name else shared) != FALSE:
                order = self.fresh()
                self.no_later(x.end, y.start, 0, self.every((rivals, order)))
                self.no_later(y.end, x.start, 0, self.every((rivals, -order)))
                ahead[i, j], ahead[j, i] = self.every((shared, order)), self.every((shared, -order))
        if self.grid.has_set_ups:
            self.link_neighbours({pair: x for pair, x in ahead.items() if x != FALSE})

    def link_neighbours(self, ahead: dict[tuple[int, int], int]) -> None:
        """Each step is the first on its machine, or right behind another. No two are both."""
        takers: dict[tuple[str, int], list[int]] = {}
        for j, run in enumerate(self.runs):
            choices = self.one_of([None, *(i for i in range(len(self.runs)) if (i, j) in ahead)])
            labels = {NO_LABEL: [is_first := choices.pop(None)]}
            for machine, x in run.on.items():
                takers.setdefault(("machine", machine), []).append(self.every((is_first, x)))
            for i, x in choices.items():
                self.add(-x, ahead[i, j])
                takers.setdefault(("step", i), []).append(x)
                labels.setdefault(self.problem.jobs[self.runs[i].name].label, []).append(x)
            run.behind.update({label: self.some(each) for label, each in labels.items()})
        for literals in takers.values():
            self.insist(self.at_most_one(literals))

    def takes(self, run: Run, machines: Iterable[int]) -> dict[int, int]:
        """For each length, whether it runs on one of these machines and takes just so long."""
        ways: dict[int, list[int]] = {}
        self.do.spend(len(run.lengths) // 4)
        for (machine, last), length in run.lengths.items():
            if machine in machines:
                way = self.every((run.on[machine], run.behind.get(last, FALSE)))
                ways.setdefault(length, []).append(way)
        return {length: self.some(ways[length]) for length in sorted(ways)}

    def give_lengths(self) -> None:
        for run in self.runs:
            if len({*run.lengths.values()}) > 1:
                for length, x in self.takes(run, run.on).items():
                    self.no_later(run.start, run.end, length, x)
                    self.no_later(run.end, run.start, -length, x)

    def keep_orders(self) -> None:
        problem = self.problem
        for name, runs in self.steps.items():
            for other, run in product(problem.jobs[name].after, runs if problem.open else runs[:1]):
                self.no_later(self.ends[other], run.start)
            for x, y in pairwise([] if problem.open else runs):
                self.no_later(x.end, y.start)
                if problem.no_wait:
                    self.no_later(y.start, x.end)
            if problem.open and problem.no_wait and runs[1:]:
                for x in runs:
                    self.follow_at_once(x, runs)

    def follow_at_once(self, run: Run, runs: list[Run]) -> None:
        """It ends its job, or another of its job's steps starts as it ends."""
        for other, x in self.one_of(range(len(runs))).items():
            onward = self.ends[run.name] if runs[other] is run else runs[other].start
            self.no_later(run.end, onward, 0, x)
            self.no_later(onward, run.end, 0, x)

    def share_resources(self) -> None:
        jobs, do = self.problem.jobs, self.do
        do.spend(len(self.problem.resources) * len(self.runs))
        limits: list[tuple[list[Exact], Exact | float]] = [
            (
                [
                    do.below(jobs[x.name].uses[key]) if key in jobs[x.name].uses else 0
                    for x in self.runs
                ],
                do.above(size),
            )
            for key, size in self.problem.resources.items()
        ]
        limits += [([1] * len(self.runs), self.lanes)] if self.lanes > 1 else []
        for (amounts, size), t in product(limits, range(1, max(x.end.last for x in self.runs) + 1)):
            busy = [self.every((-x.start.reaches(t), x.end.reaches(t))) for x in self.runs]
            self.at_most([[term] for term in zip(amounts, busy, strict=True)], size)

    def ends_where(self, name: str, holds: Callable[[Exact], bool]) -> int:
        """Whether the job ends at a moment whose cost is such."""
        costs, end = self.costs[name], self.ends[name]
        self.do.spend(len(costs) // 2)
        spans = [list(each) for key, each in groupby(costs, lambda t: holds(costs[t])) if key]
        return self.some([self.every((end.reaches(x[0]), -end.reaches(x[-1] + 1))) for x in spans])

    def meet(self, bound: Bound) -> None:
        terms, spare = [], self.do.above(bound.most)
        for name, most in self.room(bound).items():
            self.add(-self.ends_where(name, lambda cost: cost > most))  # noqa: B023
            if bound.is_sum:
                least, *others = sorted({*self.costs[name].values()})
                spare -= least
                levels = [x for x in others if x <= most]
                terms.append([(x - least, self.ends_where(name, lambda y: y >= x)) for x in levels])  # noqa: B023
        if bound.is_sum:
            self.at_most(terms, spare)

    def sort_twins(self) -> None:
        """Jobs that can be swapped begin on rising machines, and on one machine in turn."""
        jobs, last = self.problem.jobs, dict[object, Run]()
        for name, job in jobs.items():
            self.do.spend(sum(1 + len(other.after) for other in jobs.values()) // 10)
            traits = (
                tuple(frozenset(ways.items()) for ways in self.grid.lengths[name]),
                tuple(self.costs[name].items()),
                frozenset((key, self.do.below(x)) for key, x in job.uses.items()),
                tuple(other for other in jobs if name in jobs[other].after),
                (job.after, job.agent, job.label if self.grid.has_set_ups else None),
            )
            run = self.steps[name][0]
            if (twin := last.get(traits)) is not None:
                for low, high in combinations(run.on, 2):
                    self.add(-twin.on[high], -run.on[low])
                self.no_later(twin.start, run.start, 0, self.share(twin, run))
            last[traits] = run

    def inside(self, run: Run, first: int, last: int) -> tuple[int, int]:
        return run.start.reaches(first), -run.end.reaches(last + 1)

    def add_load(self, hint: Any) -> None:
        """The work that some machines do between two moments fits there."""
        require(len(list_of(hint, int, "a load")) > 2, "a load is not two moments and machines")
        first, last, machines = hint[0], hint[1], {number - 1 for number in hint[2:]}
        is_fit = first <= last and all(
            0 <= x < self.problem.machines // self.lanes for x in machines
        )
        require(is_fit, "a load is not two moments and machines")
        terms: list[list[tuple[Exact, int]]] = []
        for run in self.runs:
            is_elsewhere = self.some([x for k, x in run.on.items() if k not in machines])
            counts = [*self.inside(run, first, last), -is_elsewhere]
            terms.append([])
            for length, x in self.takes(run, machines).items():
                terms[-1].append((length, self.every(counts)))
                counts.append(-x)
        self.at_most(terms, (last - first) * len(machines) * self.lanes)

    def add_crowd(self, hint: Any) -> None:
        """Some steps that need one machine are not all done in less than their lengths."""
        numbers = sorted(set(list_of(hint, int, "a crowd")))
        require(
            numbers and 0 < numbers[0] <= numbers[-1] <= len(self.runs), "a crowd names no step"
        )
        runs = [self.runs[number - 1] for number in numbers]
        is_tied = self.lanes == 1 and len({machine for run in runs for machine in run.on}) == 1
        require(is_tied, "the steps of a crowd do not all need one machine")
        work = sum(min(run.lengths.values()) for run in runs)
        for t in range(min(run.start.last for run in runs) + 1):
            self.add(*(-x for run in runs for x in self.inside(run, t, t + work - 1)))
