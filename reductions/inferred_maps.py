"""Witness maps that the shape of a table suggests. They are guesses, which evaluation tests."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cmp_to_key
from itertools import chain, groupby, product
from typing import NamedTuple

from reductions.numbers.reals import ZERO, Real
from reductions.scheduling.features import SHOPS, WIDER_MODEL
from reductions.scheduling.job import Job, step_count
from reductions.scheduling.problem import Problem
from reductions.scheduling.sequences import Misordered, Placement
from reductions.sources import Groups, Source
from reductions.support.effort import spend, unless_undecidable

# These two guesses can take quadratic time.
_MOST_DISPATCHED = 3_000
_MOST_CUTS = 1_000


class Roles(NamedTuple):
    """The names of the jobs that stand for the items, in order, and of the others."""

    items: list[str]
    others: list[str]
    # Whether every solution has two groups, whatever the size.
    has_two_groups: bool = False


def layouts_for(
    problem: Problem, roles: Roles | None, groups: Sequence[Sequence[int]]
) -> Iterator[list[Placement]]:
    """Ways to lay out a solution, the likeliest first."""
    if roles is None:
        return
    runs = [[roles.items[k - 1] for k in group] for group in groups]
    orders = [runs, runs[::-1]] if len(runs) == 2 else [runs]
    has_steps = "several steps" in problem.features
    is_small = step_count(problem.jobs) <= _MOST_DISPATCHED
    rankings = (_ranked(problem, x, roles.others, place) for x in orders for place in (1, 0))
    in_lanes = () if has_steps else _in_lanes(problem, roles, orders)
    if not problem.features.isdisjoint(WIDER_MODEL - SHOPS):
        listed = map(_listed, rankings) if is_small else ()
        yield from (each for each in chain(in_lanes, listed) if _can_run(problem, each))
    elif not has_steps:
        yield from in_lanes
    elif is_small:
        yield from (_dispatched(problem, ranked) for ranked in rankings)


def _ranked(problem: Problem, runs: list[list[str]], others: list[str], place: int) -> list[Job]:
    jobs = {job.name: job for job in problem.jobs}
    return [jobs[name] for run in (*runs[:place], others, *runs[place:]) for name in run]


def _listed(ranked: Sequence[Job]) -> list[Placement]:
    """One job after another, each step on the machine that is free soonest."""
    return [Placement(job, k, x.pinned) for job in ranked for k, x in enumerate(job.steps, 1)]


def _can_run(problem: Problem, layout: list[Placement]) -> bool:
    for job, step, machine, _ in layout:
        if machine and machine not in job.steps[step - 1].machines(problem.machines):
            return False
    with suppress(Misordered), unless_undecidable():
        return bool(problem.run(layout))
    return False


def _in_lanes(
    problem: Problem, roles: Roles, orders: list[list[list[str]]]
) -> Iterator[list[Placement]]:
    runs, others, jobs = orders[0], roles.others, {job.name: job for job in problem.jobs}
    if problem.machines == 1:
        for order in orders:
            if len(others) in (0, len(runs) - 1, len(runs)):
                lanes = _paired(order, others)
            elif roles.has_two_groups and len(runs) == 2:
                lanes = [order[0], others, order[1]]
            else:
                return
            yield [Placement(jobs[name], 1, 1) for lane in lanes for name in lane]
    elif len(others) <= len(runs) == problem.machines and not any(
        job.steps[0].on for job in problem.jobs
    ):
        # A group for each machine, and any other job behind a group or in front of it.
        for order, side in product(orders, (1, -1) if others else (1,)):
            numbered = enumerate(_paired(order, others), 1)
            yield [Placement(jobs[name], 1, k) for k, lane in numbered for name in lane[::side]]


def _paired(runs: list[list[str]], others: list[str]) -> list[list[str]]:
    return [run + others[turn : turn + 1] for turn, run in enumerate(runs)]


def _dispatched(problem: Problem, ranked: Sequence[Job]) -> list[Placement]:
    """Again and again, the step that can start soonest. Of several, that of the first job."""
    ready, placements = [job.r for job in ranked], []
    free: dict[int, tuple[Real, int]] = defaultdict(lambda: (ZERO, 0))
    # For each machine, the steps that may come next on it, as their job's rank and their number.
    queues: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def machines_for(rank: int, number: int) -> Sequence[int]:
        on = ranked[rank].steps[number - 1].pinned
        return [on] if on else range(1, min(problem.machines, len(ranked)) + 1)

    def enqueue(rank: int, number: int) -> None:
        for machine in machines_for(rank, number):
            spend()
            insort(queues[machine], (rank, number))

    def candidates(machine: int) -> Iterator[tuple[Real, int, int, int]]:
        for rank, number in queues[machine]:
            spend()
            is_ready = ready[rank].compare(free[machine][0]) != 1
            yield free[machine][0] if is_ready else ready[rank], rank, number, machine
            if is_ready:
                return

    for rank, job in enumerate(ranked):
        for number in range(1, len(job.steps) + 1) if problem.open else [1]:
            enqueue(rank, number)
    while any(queues.values()):
        every = (each for machine in queues for each in candidates(machine))
        start, rank, number, machine = min(every, key=cmp_to_key(_by_start))
        for each in machines_for(rank, number):
            queues[each].remove((rank, number))
        placements.append(Placement(ranked[rank], number, machine))
        position = free[machine][1] + 1
        _, ready[rank] = problem.run_step(ranked[rank], number, start, position)
        free[machine] = ready[rank], position
        if not problem.open and number < len(ranked[rank].steps):
            enqueue(rank, number + 1)
    return placements


def _by_start(x: tuple[Real, int, int, int], y: tuple[Real, int, int, int]) -> int:
    return x[0].compare(y[0]) or (-1 if x[1:] < y[1:] else 1)


def read_off(
    instance: Source, roles: Roles | None, names: Sequence[str], machines: Sequence[int]
) -> Groups | None:
    """The solution that a schedule shows, given the job and the machine of each of its steps."""
    if roles is None:
        return None
    positions = {name: position for position, name in enumerate(roles.items, 1)}
    lanes = defaultdict(list)
    for name, machine in zip(names, machines, strict=True):
        lanes[machine].append(positions.get(name))
    groupings = _groupings(list(lanes.values()), has_others=bool(roles.others))
    return next(filter(None, map(instance.solution_among, groupings)), None)


def _groupings(lanes: list[list[int | None]], *, has_others: bool) -> Iterator[list[list[int]]]:
    """The items of each machine; or those of one, between the other jobs or cut in two."""
    items = [list(filter(None, lane)) for lane in lanes]
    if len(lanes) > 1:
        yield items
    for lane, own in zip(lanes, items, strict=True):
        spend(len(lane))
        # The empty run is a solution of SUBSET PRODUCT with target 1.
        yield [*(list(filter(None, run)) for is_item, run in groupby(lane, bool) if is_item), []]
        if not has_others and len(own) <= _MOST_CUTS:
            yield from ([own[:cut], own[cut:]] for cut in range(1, len(own)))
