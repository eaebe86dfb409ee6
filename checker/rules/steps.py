"""The rule steps: no schedule will do, by states that are one step apart."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple, cast

from checker.arithmetic import Number, bits
from checker.reading import Exact, list_of, require, table, typed
from checker.scheduling.problems import Problem
from checker.scheduling.timing import NEVER, Limit, Timing, limit_of


class Task(NamedTuple):
    """A job with its numbers rounded in its favour. `limit` is its latest allowed end.

    Each of `steps` is a bit of a state's `done`, a machine or None, and a timing; `mask` has all
    those bits, and `twin` those of the last equal job before it. Only a job of several steps has a
    `clock`.
    """

    steps: list[tuple[int, int | None, Timing]]
    mask: int
    twin: int
    clock: int | None
    release: Exact
    late_release: Limit
    limit: Limit
    due: Exact
    weight: Exact


class Partial(NamedTuple):
    """A state: every partial schedule that has run the steps `done`, so many on each machine as
    `counts` says, and will use no more of the first `closed` machines.

    It has cost at least `cost`. A clock says when a machine or a job is free, and each is from
    `early` to `late`. Without `late`, steps may also wait.
    """

    done: int
    closed: int
    counts: tuple[int, ...]
    early: tuple[Exact, ...]
    late: tuple[Any, ...] | None
    cost: Exact

    def contains(self, other: Partial) -> bool:
        """For two states that agree in `done`, `closed` and `counts`."""
        if self.cost > other.cost or not all(map(operator.le, self.early, other.early)):
            return False
        return not self.late or bool(other.late and all(map(operator.ge, self.late, other.late)))


class Move(NamedTuple):
    task: Task
    bit: int
    machine: int
    timing: Timing


class Steps:
    """What can follow a state. Without a threshold, only the deadlines count."""

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        self.problem, self.machines, self.do = problem, problem.machines, (do := problem.arithmetic)
        self.counts_cost = problem.is_sum and threshold is not None
        self.threshold = NEVER if threshold is None else do.above(threshold)
        self.tasks: list[Task] = []
        self.size, clocks = 0, problem.machines
        twins: dict[object, int] = {}
        for job in problem.jobs.values():
            do.spend(len(job.steps) * (60 + self.size // 20 + len(job.steps) // 20))
            steps = [
                (1 << bit, on, Timing(time, do))
                for bit, (on, time) in enumerate(job.steps, self.size)
            ]
            mask, clock = sum(bit for bit, _, _ in steps), clocks if len(steps) > 1 else None
            numbers = (
                do.below(job.r),
                do.above(job.r),
                limit_of(job, problem, threshold),
                cast(Exact, do.above(job.d)),
                do.below(job.w),
            )
            self.tasks.append(Task(steps, mask, twins.get(job.kind, 0), clock, *numbers))
            twins[job.kind] = mask
            self.size, clocks = self.size + len(steps), clocks + (clock is not None)
        self.is_shop, self.all_done = clocks > problem.machines, (1 << self.size) - 1
        self.has_lines = all(step[2].is_line for task in self.tasks for step in task.steps)
        zeros, counts = (0,) * clocks, (0,) * problem.machines * problem.uses_position
        self.start = Partial(0, 0, counts, zeros, None if problem.waiting else zeros, 0)
        self.by_limit = sorted(self.tasks, key=lambda task: task.limit)
        # A bound adds up the numbers of all steps, and multiplies their growths.
        self.price, common, grown = 1, 1, 0
        for task in self.tasks:
            for _, _, timing in task.steps:
                parts = task.release, task.due, task.weight, timing.least
                common = math.lcm(common, *(part.denominator for part in parts))
                grown += bits(timing.growth) - 1
                self.allow_for(*parts, length=common.bit_length() + grown)
                self.spend(1)

    def allow_for(self, *numbers: Exact, length: int = 0) -> None:
        """Long numbers make each unit of work dearer, and long denominators much dearer."""
        length = max(length, *(number.denominator.bit_length() for number in numbers))
        self.price = max(self.price, 1 + length**2 // 2_000_000 + max(map(bits, numbers)) // 2_000)

    def spend(self, units: int) -> None:
        self.do.spend(units * self.price)

    def term(self, task: Task, end: Exact) -> Exact:
        """What a job adds to the cost. A maximum is in the jobs' limits instead."""
        if not self.counts_cost or end <= (due := task.due):
            return 0
        return task.weight * (1 if self.problem.objective == "weighted-late-jobs" else end - due)

    def moves(self, state: Partial) -> list[Move]:
        """The steps that may come next. Of equal jobs that have not begun, one will do."""
        # Without routes the machines are independent, so they are filled one after another.
        machines = range(self.machines) if self.is_shop else (state.closed,)
        options, done = [], state.done
        for task in self.tasks:
            if done & task.mask != task.mask and (done & (task.mask | task.twin) or not task.twin):
                for bit, on, timing in task.steps:
                    if not done & bit:
                        places = machines if on is None else {on}.intersection(machines)
                        options.append((task, bit, places, timing))
                        if not self.problem.open:
                            break
        count = sum(len(places) for _, _, places, _ in options)
        self.spend(self.size + count * (4 + len(state.early) // 2))
        moves = [Move(task, bit, k, time) for task, bit, places, time in options for k in places]
        if not self.is_shop or not self.has_lines or state.late:
            return moves
        # The step that can end first may as well come next, unless it would hold another up.
        starts = [self.ready(state.early, move, move.task.release) for move in moves]
        ends = [m.timing.growth * t + m.timing.least for m, t in zip(moves, starts, strict=True)]
        end = min(ends)
        first = moves[ends.index(end)]
        return [
            move
            for move, start in zip(moves, starts, strict=True)
            if move is first
            or (start < end and (move.machine == first.machine or move.task is first.task))
        ]

    def ready(self, clocks: tuple[Any, ...], move: Move, release: Limit) -> Any:
        own = move.task.clock
        return max(clocks[move.machine], release, 0 if own is None else clocks[own])

    def successors(self, state: Partial) -> Iterator[tuple[Move | None, Partial]]:
        """Each move that meets its job's limit, and the closing of a machine."""
        done, closed, counts, early, late, cost = state
        for move in self.moves(state):
            task, bit, machine, timing = move
            start, position = self.ready(early, move, task.release), counts and counts[machine] + 1
            if late:
                last_start = self.ready(late, move, task.late_release)
                end, last_end = timing.ends(start, last_start, position or 0)
            elif timing.is_line:
                end = timing.growth * start + timing.least
            else:
                end = timing.soonest(start, position or 0, task.limit)
            if end <= task.limit:
                # The bounds add this end to every step's numbers, and `price` has not seen it.
                self.do.spend(self.size * (end.denominator.bit_length() ** 2 // 1_000_000))
                is_last = (done | bit) & task.mask == task.mask
                yield (
                    move,
                    Partial(
                        done | bit,
                        closed,
                        counts and changed(counts, machine, position),
                        advanced(early, move, end, is_last),
                        late and advanced(late, move, last_end, is_last),
                        cost + self.term(task, end) if is_last else cost,
                    ),
                )
        if not self.is_shop and closed + 1 < self.machines:
            counts, early = counts and changed(counts, closed, 0), changed(early, closed, 0)
            late = late and changed(late, closed, 0)
            yield None, Partial(done, closed + 1, counts, early, late, cost)


def changed(values: tuple[Any, ...], place: int, value: Any) -> tuple[Any, ...]:
    return (*values[:place], value, *values[place + 1 :])


def advanced(clocks: tuple[Any, ...], move: Move, end: Limit, is_last: bool) -> tuple[Any, ...]:
    """The clock of a job that is complete has no more use, and goes back to 0."""
    clocks, own = changed(clocks, move.machine, end), move.task.clock
    return clocks if own is None else changed(clocks, own, 0 if is_last else end)


def is_hopeless(rules: Steps, state: Partial) -> bool:
    """Whether a bound shows that every way to go on misses a limit or the threshold."""
    done, closed, _, early, _, cost = state
    rules.spend(15 + 3 * rules.size + rules.machines)
    first_free, count = min(early[closed : rules.machines]), rules.machines - closed
    only = closed if count == 1 else None
    # For each machine, of the steps so far that need it: the first start, the growth and the work.
    queues: dict[int, tuple[Exact, Exact, Exact]] = {}
    works: list[tuple[Exact, Exact]] = []
    total: Exact = cost
    all_work: Exact = 0
    for task in rules.by_limit:
        if done & task.mask == task.mask:
            continue
        ready = task.release if task.clock is None else max(task.release, early[task.clock])
        work: Exact = 0
        end: Exact = ready
        first_start: Any = NEVER
        for bit, on, timing in task.steps:
            if done & bit:
                continue
            on = only if on is None else on
            start = max(
                ready if rules.problem.open else end, first_free if on is None else early[on]
            )
            work, first_start = work + timing.least, min(first_start, start)
            end = max(end, timing.growth * start + timing.least, first_start + work)
            if on is not None:
                begin, growth, load = queues.get(on, (start, 1, 0))
                begin, growth, load = min(begin, start), growth * timing.growth, load + timing.least
                queues[on] = begin, growth, load
                if on < closed or begin * growth + load > task.limit:
                    return True
        all_work, total = all_work + work, total + rules.term(task, end)
        if end > task.limit or first_free * count + all_work > task.limit * count:
            return True
        works.append((work, task.weight))
    if rules.counts_cost and rules.problem.objective == "weighted-completion":
        rules.spend(8 * len(works))
        total = max(total, cost + least_weighted_sum(works, first_free, count))
    return rules.counts_cost and total > rules.threshold


def least_weighted_sum(jobs: list[tuple[Exact, Exact]], start: Exact, machines: int) -> Exact:
    """Smith's order on one machine as fast as all of them bounds the middles of the jobs."""
    before: Exact = 0
    doubled: Exact = 0
    for work, weight in sorted((job for job in jobs if job[1]), key=lambda job: Fraction(*job)):
        doubled += weight * (2 * before + work + machines * (2 * start + work))
        before += work
    return Fraction(doubled, 2 * machines)


def read_partial(entry: Any, rules: Steps) -> Partial:
    start = rules.start
    keys = "done early counts" if start.counts else "done early"
    entry = table(entry, "a state", keys, "closed late cost")
    done, closed = typed(entry["done"], str, "done"), typed(entry.get("closed", 0), int, "closed")
    counts = tuple(list_of(entry.get("counts", []), int, "counts"))
    early, late = (
        tuple(map(rules.do.read, typed(entry.get(key, entry["early"]), list, key)))
        for key in ("early", "late")
    )
    shape = len(done), len(counts), len(early), len(late)
    is_possible = (
        shape == (rules.size, len(start.counts), len(start.early), len(start.early))
        and {"0"} <= set(done) <= {"0", "1"}
        and 0 <= closed < (1 if rules.is_shop else rules.machines)
        and min(early + counts) >= 0
    )
    require(is_possible, "a state is impossible, or complete")
    cost = rules.do.read(entry.get("cost", 0))
    rules.allow_for(cost, *early, *late)
    return Partial(
        int(done[::-1], 2), closed, counts, early, late if "late" in entry else None, cost
    )


def check_steps(rules: Steps, listed: Any) -> None:
    """The empty schedule is covered, and so is all that follows a listed state."""
    states = [read_partial(entry, rules) for entry in typed(listed, list, "states")]
    by_key: dict[object, list[Partial]] = {}
    for state in states:
        by_key.setdefault(state[:3], []).append(state)
    covered = set(states)

    def is_covered(state: Partial) -> bool:
        if state in covered:
            return True
        others = by_key.get(state[:3], ())
        rules.spend(len(others) * (1 + len(state.early) // 8))
        return any(other.contains(state) for other in others) or is_hopeless(rules, state)

    require(is_covered(rules.start), "steps: no state contains the empty schedule")
    for number, state in enumerate(states, 1):
        for _, successor in rules.successors(state):
            require(is_covered(successor), f"steps: state {number} leaves a way open")
            covered.add(successor)


def by_steps(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule steps", "rule states")
    check_steps(Steps(problem, threshold), evidence["states"])
