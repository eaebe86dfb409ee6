"""The soonest times at which steps can run in a given order, with no pause inside any job."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from reductions.numbers.reals import ZERO, Real
from reductions.scheduling.floor import Floor, Run
from reductions.scheduling.laws import Timing
from reductions.scheduling.sequences import Misordered, Placement
from reductions.support.errors import UndecidedError, quote

# A step's start and end, with its timing and its position.
_Link = tuple[Real, Real, Timing, int]


def without_pauses(problem: Any, placements: Sequence[Placement]) -> tuple[Floor, list[Run]]:
    """Run the steps, put off each job that had a pause, and run them again.

    With fixed times and no resources, this finds longest paths. Such a path meets each job once,
    so a pause that is left after a round for each job lies on a circle, and would never go.
    """
    if problem.preemptive:
        raise UndecidedError("no_wait is not defined for steps that may be interrupted")
    earliest: dict[str, Real] = {}
    for _ in range(len({at.job.name for at in placements}) + 1):
        floor, runs, chains = Floor(problem), [], defaultdict(list)
        for at in placements:
            lasts = [*floor.lasts]
            runs.append(run := floor.place(at, earliest.get(at.job.name, ZERO)))
            (job, step, machine, _), start, end = run
            assert machine is not None
            timing = problem.timing(job, step, machine, lasts[machine - 1])
            chains[job.name].append((start, end, timing, floor.counts[machine - 1]))
        paused = [name for name, chain in chains.items() if _has_pause(chain)]
        if not paused:
            return floor, runs
        if any(at.times for at in placements if at.job.name in paused):
            break
        placements = [at for at, _, _ in runs]
        earliest |= {name: _first_start(chains[name]) for name in paused}
    else:
        if problem.has_times_in_t and not _is_circular(runs, chains):
            raise UndecidedError(
                "with no_wait and times that depend on the start, jobs that put each other off "
                "in turn may never settle"
            )
    raise Misordered(
        f"in this sequence job {quote(paused[0])} has to pause, which no_wait forbids. "
        "Change the order, or state each start, as in x@1:7."
    )


def _has_pause(chain: Sequence[_Link]) -> bool:
    return any(before[1] != after[0] for before, after in pairwise(chain))


def _first_start(chain: Sequence[_Link]) -> Real:
    """That from which the last step is reached just in time."""
    moment = chain[-1][0]
    for start, end, timing, position in reversed(chain[:-1]):
        moment = start if moment == end else timing.start_for(moment, position)
    return moment


def _is_circular(runs: Sequence[Run], chains: Mapping[str, Sequence[_Link]]) -> bool:
    """Whether the order alone would have some step end before it starts, whatever the times.

    A moment is a job with the count of its steps that have ended.
    """
    counts, lasts = defaultdict[str, int](int), dict[int | None, tuple[str, int]]()
    gaps = []
    for (job, _, machine, _), _, _ in runs:
        start = job.name, counts[job.name]
        takes_time = bool(chains[job.name][start[1]][2].facts(len(runs), None).least)
        counts[job.name] += 1
        before = [(name, counts[name]) for name in job.after or ()]
        before += [lasts[machine]] if machine in lasts else []
        lasts[machine] = job.name, counts[job.name]
        gaps += [*((each, start, 0) for each in before), (start, lasts[machine], int(takes_time))]
    levels = defaultdict[tuple[str, int], int](int)
    for _ in range(2 * len(runs) + 1):
        if not (
            rising := [(y, levels[x] + gap) for x, y, gap in gaps if levels[y] < levels[x] + gap]
        ):
            return False
        levels.update(rising)
    return True
