"""What a chart shows between its bars: routes, precedence, interruptions and resources."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

from reductions import Problem, Real
from reductions.numbers.reals import ZERO, is_zero
from verifier.views.charts.models import NEXT_STEP, PRECEDES, RESUMES, Bar, Level, Resource, Tie
from verifier.views.reports.cells import number
from verifier.views.steps import Run, by_value

_MOST_ARROWS, _MOST_RESOURCES = 16, 4


def ties(problem: Problem, bars: Sequence[Bar]) -> tuple[list[Tie], list[str]]:
    """For bars in the order of time, with a remark if some are left out."""
    found: list[Tie] = []
    first: dict[str, Bar] = {}
    last: dict[str, Bar] = {}
    pieces: dict[tuple[str, int], Bar] = {}
    for bar in bars:
        if before := pieces.get((bar.name, bar.step)):
            found.append(Tie(RESUMES, before, bar))
        elif last.get(bar.name, bar).lane != bar.lane:
            found.append(Tie(NEXT_STEP, last[bar.name], bar))
        first.setdefault(bar.name, bar)
        last[bar.name] = pieces[bar.name, bar.step] = bar
    arrows = [
        [Tie(PRECEDES, last[name], first[job.name]) for name in job.after if name in last]
        for job in problem.jobs
        if job.after and job.name in first
    ]
    if sum(map(len, arrows)) <= max(_MOST_ARROWS, sum(map(bool, arrows))):
        return [*found, *(tie for own in arrows for tie in own)], []
    latest = (max(own, key=lambda tie: tie.first.end) for own in arrows if own)
    return [*found, *latest], ["Of a job's predecessors, only the last to end has an arrow."]


def resources(
    problem: Problem, pieces: Sequence[Run], place: Callable[[Real], float]
) -> tuple[list[Resource], list[str]]:
    """Those that these pieces use, with a remark if some are left out."""
    changes: dict[str, list[tuple[Real, Real]]] = {}
    for piece in pieces:
        for name, amount in piece.job.uses or ():
            if not is_zero(amount):
                changes.setdefault(name, []).extend([(piece.start, amount), (piece.end, -amount)])
    used = [(name, size) for name, size in problem.resources if name in changes]
    shown = [
        Resource(
            name,
            number(size),
            [
                Level(place(start), place(end), float(amount / size), number(amount))
                for start, end, amount in _levels(changes[name])
            ],
        )
        for name, size in used[:_MOST_RESOURCES]
    ]
    remark = f"It shows {len(shown)} of the {len(used):,} resources in use."
    return shown, [remark] if len(shown) < len(used) else []


def _levels(changes: Sequence[tuple[Real, Real]]) -> Iterator[tuple[Real, Real, Real]]:
    """Each stretch in which some amount is in use."""
    level, levels = ZERO, []
    ordered = sorted(changes, key=lambda change: by_value(change[0]))
    for _, together in groupby(ordered, key=lambda change: by_value(change[0])):
        moments, amounts = zip(*together, strict=True)
        level = sum(amounts, level)
        levels.append((moments[0], level))
    for (start, amount), (end, _) in pairwise(levels):
        if amount.compare(ZERO) == 1:
            yield start, end, amount
