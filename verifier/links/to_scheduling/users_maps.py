"""Try the witness maps that a user wrote, on more than one witness.

A map that suits only the solver's own solution or schedule is a common fault.
"""

import random
from collections.abc import Iterator
from itertools import groupby, permutations

from reductions import Construction, InputError, Problem, Schedule
from reductions.construction import run_users_code
from reductions.scheduling.job import has_fixed_time
from reductions.scheduling.schedule import meets
from reductions.sources import Groups, Source
from reductions.support.errors import PastLimit, shorten
from verifier.remarks import missed_limit
from verifier.verification.link import MapFails

_VARIATIONS = 12
_ENUMERATED_JOBS = 5
_VARIED_JOBS = 200


def try_forward(
    construction: Construction, instance: Source, problem: Problem, groups: Groups
) -> Schedule:
    """The schedule that the map makes of this solution. Reorderings of it have to work too."""
    generator = random.Random(0)
    solutions = [groups]
    for _ in range(_VARIATIONS // 4 * (len(problem.jobs) <= _VARIED_JOBS)):
        shuffled = generator.sample(groups, len(groups))
        solutions.append(tuple(tuple(generator.sample(group, len(group))) for group in shuffled))
    # Where one group is the chosen one, not every order of the groups is a solution.
    solutions = list(filter(instance.is_solution, [*solutions, groups[::-1]]))
    schedules = [_forward(construction, instance, problem, each) for each in solutions]
    return schedules[0]


def _forward(
    construction: Construction, instance: Source, problem: Problem, groups: Groups
) -> Schedule:
    forward = construction.forward
    assert forward is not None
    assert problem.threshold is not None
    given = f"For the groups {shorten(str([list(group) for group in groups]), 200)}"
    try:
        schedule = problem.evaluate(
            run_users_code("it", lambda: list(map(str, forward(instance, groups))))
        )
    except PastLimit:
        raise
    except InputError as error:
        raise MapFails(f"{given}, {error}") from None
    if not meets(schedule, problem.threshold):
        what = missed_limit(schedule)
        raise MapFails(f"{given}, it gives a schedule that misses {what}.", schedule)
    return schedule


def try_backward(
    construction: Construction, instance: Source, problem: Problem, found: Schedule
) -> Groups:
    """The solution that the map reads off this schedule. Others as good have to work too."""
    groups = _backward(construction, instance, found)
    assert problem.threshold is not None
    for sequence in _variations(problem, found):
        try:
            schedule = problem.evaluate(sequence)
        except InputError:
            # This order does not follow the routes.
            continue
        if not schedule.missed and schedule.value.compare(problem.threshold) in (-1, 0):
            _backward(construction, instance, schedule)
    return groups


def _backward(construction: Construction, instance: Source, schedule: Schedule) -> Groups:
    backward = construction.backward
    assert backward is not None

    def solution() -> tuple[Groups, bool]:
        groups = tuple(map(tuple, backward(instance, schedule.sequence)))
        return groups, instance.is_solution(groups)

    try:
        groups, is_solution = run_users_code("it", solution)
    except PastLimit:
        raise
    except InputError as error:
        raise MapFails(f"For a schedule that meets the threshold, {error}", schedule) from None
    if not is_solution:
        shown = shorten(str([list(group) for group in groups]), 200)
        raise MapFails(
            f"For a schedule that meets the threshold it gives {shown}, no solution.", schedule
        )
    return instance.solution_among([list(map(int, group)) for group in groups]) or groups


def _variations(problem: Problem, found: Schedule) -> Iterator[list[str]]:
    """Every order of a few jobs. Of more, runs are shuffled or traded, or two jobs swapped."""
    sequence = found.sequence
    if len(sequence) <= _ENUMERATED_JOBS:
        yield from map(list, permutations(sequence))
        return
    generator = random.Random(0)
    fixed = {job.name for job in problem.jobs if has_fixed_time(job) and job.r == 0}
    is_fixed = {entry: name in fixed for entry, name in zip(sequence, found.names, strict=True)}
    for attempt in range(_VARIATIONS * (len(sequence) <= _VARIED_JOBS)):
        runs = [list(run) for _, run in groupby(sequence, is_fixed.__getitem__)]
        places = [k for k, run in enumerate(runs) if is_fixed[run[0]]]
        sources = generator.sample(places, len(places)) if attempt % 2 else places
        moved = {
            k: generator.sample(runs[source], len(runs[source]))
            for k, source in zip(places, sources, strict=True)
        }
        varied = [name for k, run in enumerate(runs) for name in moved.get(k, run)]
        if attempt % 3 == 2:
            first, second = generator.sample(range(len(varied)), 2)
            varied[first], varied[second] = varied[second], varied[first]
        yield varied
