"""Pack the fillers into the ranges of loads, and make schedules of such packings."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from reductions.scheduling.sequences import Placement
from reductions.support.effort import spend
from verifier.solvers.scheduling.loads.cast import Pool
from verifier.solvers.scheduling.loads.figures import ZERO, Rational
from verifier.solvers.scheduling.loads.ranges import LOAD, START, Ranges

# For each machine of a pool, the fillers in front of each of its steps and behind the last.
Packing = dict[int, tuple[tuple[int, ...], ...]]


def pack(ranges: Ranges, pool: Pool) -> Packing | None:
    """None only if the fillers fit the ranges in no way. A packing may still miss some of them.

    A range that is as wide as any filler is met by every order, so it parts no bins.
    """
    (nothing, _, less, *_), low, high = ranges.cast.scale, ranges.low, ranges.high
    bins, owners = [], []
    for machine in pool.machines:
        *inner, whole = ranges.cuts(machine)
        least = most = nothing
        for cut in [*(x for x in inner if less(high[x], low[x]) < pool.largest), whole]:
            bins.append((max(nothing, less(low[cut], most)), less(high[cut], least)))
            owners.append(machine)
            least, most = low[cut], high[cut]
    groups = pool.packer.pack(bins)
    if groups is None:
        return None
    orders: dict[int, list[int]] = {machine: [] for machine in pool.machines}
    for machine, group in zip(owners, groups, strict=True):
        orders[machine] += group
    return {machine: _runs(ranges, pool, machine, order) for machine, order in orders.items()}


def _runs(
    ranges: Ranges, pool: Pool, machine: int, order: list[int]
) -> tuple[tuple[int, ...], ...]:
    runs, first, place, load = [], 0, 0, ranges.cast.scale.nothing
    for cut in ranges.cuts(machine)[:-1]:
        while place < len(order) and load < ranges.low[cut]:
            load, place = ranges.cast.scale.join(load, pool.sizes[order[place]]), place + 1
        runs.append(tuple(order[first:place]))
        first = place
    return *runs, tuple(order[first:])


def schedules(ranges: Ranges, pool: Pool, packing: Packing) -> Iterator[list[Placement]]:
    cast, jobs = ranges.cast, ranges.cast.figures.problem.jobs
    if cast.is_shop:
        for sign in (1, -1) if len(cast.pools) > 1 else (1,):
            if placements := _Dispatcher(ranges, pool, packing, sign).run():
                yield placements
        return
    placements = []
    for machine, lane in enumerate(ranges.lanes):
        number = jobs[cast.fillers[0]].steps[0].pinned if machine == cast.reject else machine + 1
        for place, run in enumerate(packing.get(machine) or [()] * (len(lane) + 1)):
            anchor = [cast.steps[index].job for index in lane[place : place + 1]]
            order = [*(cast.fillers[filler] for filler in run), *anchor]
            placements += [Placement(jobs[job], 1, number) for job in order]
    yield placements


class _Move(NamedTuple):
    start: Rational
    rank: int
    job: int
    number: int
    machine: int


class _Dispatcher:
    """Again and again, the step that can start soonest, of those that the ranges allow.

    One pool follows its packing. In the others, ties go by that order, or with -1 by its reverse.
    """

    def __init__(self, ranges: Ranges, pool: Pool, packing: Packing, sign: int) -> None:
        self._ranges, self._cast, self._pool, self._sign = ranges, ranges.cast, pool, sign
        tasks, count = self._cast.figures.tasks, len(ranges.lanes)
        self._places = {
            self._cast.fillers[filler]: (machine, place)
            for machine, runs in packing.items()
            for place, run in enumerate(runs)
            for filler in run
        }
        self._waiting = {m: [len(run) for run in runs] for m, runs in packing.items()}
        self._left = {job: list(range(len(tasks[job].times))) for job in self._places}
        self._chains = {job: list(steps) for job, steps in ranges.chains.items()}
        self._ready = [task.r for task in tasks]
        self._free, self._loads, self._passed = [ZERO] * count, [ZERO] * count, [0] * count

    def run(self) -> list[Placement] | None:
        """None if the steps wait for each other."""
        figures, placements = self._cast.figures, []
        for _ in range(sum(len(task.times) for task in figures.tasks)):
            spend(1 + len(self._left) // 2)
            move = min(chain(self._anchors(), self._fillers()), default=None)
            if move is None:
                return None
            start, _, job, number, machine = move
            if job in self._chains:
                factor, offset, *_ = self._ranges.modes[self._chains[job].pop(0)]
                length = max(ZERO, (factor - 1) * (start - self._cast.origin) + offset)
                self._passed[machine] += 1
            else:
                offset, slope, *_ = figures.tasks[job].times[number]
                length = offset + slope * start
                self._left[job].remove(number)
                self._loads[machine] += length
                if number == self._pool.number:
                    self._waiting[machine][self._passed[machine]] -= 1
            self._ready[job] = self._free[machine] = start + length
            placements.append(Placement(figures.problem.jobs[job], number + 1, machine + 1))
        return placements

    def _next_on(self, machine: int) -> int | None:
        lane, passed = self._ranges.lanes[machine], self._passed[machine]
        return lane[passed] if passed < len(lane) else None

    def _anchors(self) -> Iterator[_Move]:
        for machine, free in enumerate(self._free):
            if (index := self._next_on(machine)) is None:
                continue
            job, number, *_ = self._cast.steps[index]
            if machine in self._waiting:
                is_due = not self._waiting[machine][self._passed[machine]]
            else:
                is_due = machine not in self._cast.pool_on or (
                    self._loads[machine] >= self._ranges.low[4 * index + LOAD]
                )
            if is_due and self._chains[job][0] == index:
                yield _Move(max(free, self._ready[job]), -len(self._left), job, number, machine)

    def _fillers(self) -> Iterator[_Move]:
        figures, low, high = self._cast.figures, self._ranges.low, self._ranges.high
        for rank, (job, left) in enumerate(self._left.items()):
            for number in left if figures.problem.open else left[:1]:
                machine, place = self._places[job]
                if number == self._pool.number:
                    if place == self._passed[machine]:
                        yield _Move(
                            max(self._free[machine], self._ready[job]), rank, job, number, machine
                        )
                    continue
                machine = figures.tasks[job].machines[number] or 0
                start, index = max(self._free[machine], self._ready[job]), self._next_on(machine)
                length = figures.tasks[job].times[number][0]
                if not length:
                    yield _Move(start, -2 * len(self._left), job, number, machine)
                elif (
                    index is None
                    or self._loads[machine] < low[4 * index + LOAD]
                    or start + length <= high[4 * index + START]
                ):
                    yield _Move(start, self._sign * rank, job, number, machine)
