"""Turn exact schedules into charts. Scaling comes before rounding, so long numbers survive."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce

from reductions import Job, Problem, Real
from reductions.numbers.reals import ZERO, float_bounds, is_zero, maximum, minimum
from verifier.explaining.layout import Load
from verifier.explaining.study import Study
from verifier.views.charts import relations
from verifier.views.charts.models import (
    DEADLINE,
    DUE,
    MOST_LANES,
    RELEASE,
    Bar,
    Cast,
    Curve,
    Gantt,
    Mark,
)
from verifier.views.steps import Run, by_machine, by_value, due_date, has_steps, in_pieces, set_ups

MOST_BARS = 96
_FAR, _UNSEEN = 1e12, 1e-6
_SAMPLES = 48
_MOST_DOTS = 40
# As a loop names its jobs.
_STEM_AND_TAIL = re.compile(r"([A-Za-z]{1,18})-([!-~]{1,18})")


class _Scale:
    """A power of ten that brings values near `typical` to a readable size."""

    def __init__(self, typical: Real) -> None:
        size = max((end.copy_abs() for end in typical.bounds(3) if end), default=Decimal(0))
        power = size.adjusted() if size else 0
        self._power = 0 if -3 <= power <= 5 else power
        self._unit = Real(Fraction(10) ** self._power)

    def __call__(self, value: Real) -> float:
        scaled = value / self._unit
        lower, upper = (max(-_FAR, min(_FAR, end)) for end in float_bounds(scaled))
        if upper - lower > _UNSEEN:
            # A close-up shows the small difference of two long numbers.
            lower = float(scaled)
        return max(-_FAR, min(_FAR, lower))

    def label(self, name: str) -> str:
        return f"{name}, in units of 1e{self._power}" if self._power else name


def latest_end(problem: Problem, job: Job) -> Real | None:
    """When the job has to end for the threshold or its agent's bound to be met, under a maximum."""
    measure = problem.measure_of(job)
    threshold = dict(problem.agents)[job.agent].threshold if job.agent else problem.threshold
    if threshold is None or not measure.is_lateness:
        return None
    return threshold + measure.due_date(job)


def in_time(problem: Problem, runs: Sequence[Run], moment: Callable[[Run], Real]) -> Sequence[Run]:
    if problem.machines == 1 and not problem.preemptive:
        return runs
    return sorted(runs, key=lambda run: by_value(moment(run)))


def gantt(problem: Problem, runs: Sequence[Run], cast: Cast) -> Gantt:
    """It has a bar for each piece of an interrupted step."""
    runs = in_pieces(runs)
    is_few = problem.machines <= MOST_LANES
    machines = list(range(1, problem.machines + 1) if is_few else by_machine(runs))[:MOST_LANES]
    ordered = in_time(problem, [r for r in runs if r.machine in machines], lambda run: run.start)
    shown = ordered[:MOST_BARS]
    end = reduce(maximum, (lane[-1].end for lane in by_machine(shown).values()))
    if problem.is_plain:
        # A job that is stretched enormously must not squeeze all the others into a sliver.
        normal = ZERO
        for run in shown:
            normal = maximum(normal, run.job.r) + run.job.normal
        end = minimum(end, maximum(4 * normal, shown[0].end) if problem.waiting else 4 * normal)
    is_whole = len(shown) == len(ordered)
    if not is_whole and not is_zero(ordered[MOST_BARS].start):
        # Past this moment a machine would seem idle that is not.
        end = minimum(end, ordered[MOST_BARS].start)
    scale = _Scale(end)
    bars = _bars(problem, shown, machines, scale, cast)
    firsts = {run.job.name: run for run in reversed(shown)}
    marks = {
        Mark(kind, bar.lane, scale(moment))
        for run, bar in zip(shown, bars, strict=True)
        for kind, moment, is_here in (
            (RELEASE, run.job.r, firsts[run.job.name] is run and not is_zero(run.job.r)),
            (DUE, due_date(problem, run.job), run.is_last),
            (DEADLINE, run.job.deadline, run.is_last),
        )
        if is_here and moment is not None
    }
    threshold = problem.threshold if problem.measure.is_last_end else None
    limit = None if threshold is None else scale(threshold)
    moments = [limit or 0, *(mark.moment for mark in marks)]
    last = max([scale(end), *(x for x in moments if is_whole and x <= 1.5 * scale(end))])
    right = (1.02 if is_whole else 1) * last or 1
    limit = limit if limit is not None and 0 <= limit <= right else None
    lanes, axis = _lanes(problem, machines), scale.label("time")
    ties, on_ties = relations.ties(problem, bars)
    users = [run for run in runs if run.job.uses and run.start.compare(end) == -1]
    used, on_resources = relations.resources(problem, users, scale)
    remarks = [*on_ties, *on_resources]
    return Gantt(bars, lanes, sorted(marks), limit, 0, right, axis, ties, used, remarks)


def _lanes(problem: Problem, machines: Iterable[int]) -> list[str]:
    return [f"M{machine}" if problem.machines > 1 else "" for machine in machines]


def _bars(
    problem: Problem,
    runs: Sequence[Run],
    machines: list[int],
    place: Callable[[Real], float],
    cast: Cast,
) -> list[Bar]:
    numbers = {job.name: k for k, job in enumerate(problem.jobs, 1)}
    parts = {name: match.groups() for name in numbers if (match := _STEM_AND_TAIL.fullmatch(name))}
    uses = Counter([*numbers, *(tail for _, tail in parts.values())])
    extra, bars = set_ups(problem, runs), []
    for run in runs:
        job, start = run.job, place(run.start)
        stem, tail = parts.get(job.name, ("", ""))
        set_up = extra.get((job.name, run.step), ZERO)
        bar = Bar(
            job.name,
            start,
            place(run.end),
            is_enforcer=job.name in cast.enforcers,
            lane=machines.index(run.machine),
            step=run.step * has_steps(job),
            is_late=run.ends_after(job.deadline) or run.ends_after(due_date(problem, job)),
            ready=place(run.ready) if run.has_waited else start,
            place=numbers[job.name],
            size=cast.sizes.get(job.name),
            agent=job.agent,
            stem=stem,
            tail=tail if uses[tail] == 1 else "",
            set_up_end=None if is_zero(set_up) else place(run.start + set_up),
        )
        bars.append(bar)
    return bars


def close_up(problem: Problem, runs: Sequence[Run], late: Run, limit: Real, cast: Cast) -> Gantt:
    """The moments around the limit that this step passes, on its machine."""
    scale = _Scale(late.end - limit)
    lane = by_machine(in_pieces(runs))[late.machine]
    place = next(k for k, run in enumerate(lane) if run.is_last and run.job is late.job)
    near = lane[max(0, place - 1) : place + 2]
    bars = _bars(problem, near, [late.machine], lambda x: scale(x - limit), cast)
    own = ((DEADLINE, late.job.deadline), (DUE, due_date(problem, late.job)))
    marks = [Mark(kind, 0, 0) for kind, x in own if x is not None and x.compare(limit) == 0][:1]
    width, label = scale(late.end - limit), scale.label("time past the limit")
    lanes = _lanes(problem, [late.machine])
    return Gantt(bars, lanes, marks, None if marks else 0.0, -2 * width, 2.5 * width, label)


def processing_curve(problem: Problem, job: Job, start: Real) -> Curve | None:
    """The job's time against its start, with the start that it is meant to have."""
    timing = problem.timing(job)
    if timing.is_fixed:
        return None
    # Over this span the time changes twenty-fold, or else the span is centred on the start.
    span = 3 / (timing.sign * timing.relative_slope())
    if not timing.never_shortens and start.compare(job.r) == 1:
        span = 2 * (start - job.r)
    waits = [span * Fraction(k, _SAMPLES) for k in range(_SAMPLES + 1)]
    across, up = _Scale(span), _Scale(job.normal)
    points = [(across(wait), up(timing.at(job.r + wait))) for wait in waits]
    dot = (across(start - job.r), up(timing.at(start)))
    x_label = across.label("start" if is_zero(job.r) else "start after its release")
    dots = [dot] if dot[0] <= points[-1][0] else []
    return Curve(x_label, up.label("processing time"), points, dots, "in a solution")


def cost_curves(study: Study, cost_at: Callable[[Load], Real], threshold: Real) -> list[Curve]:
    """F(V) over all loads, and close up around H, with the loads that some subset has."""
    total = sum(study.result.source.items)
    half = total // 2
    loads = [Fraction(total * k, _SAMPLES) for k in range(_SAMPLES + 1)]
    reachable = study.subset_sums_near([total * k // _MOST_DOTS for k in range(_MOST_DOTS + 1)])
    across, up = _Scale(Real(total)), _Scale(threshold)

    def whole(load: Load) -> tuple[float, float]:
        return across(Real(load)), up(cost_at(load))

    label = "subset sums" if len(reachable) < _MOST_DOTS // 2 else "some subset sums"
    curves = [
        Curve(
            across.label("load V"),
            up.label("F(V)"),
            list(map(whole, loads)),
            list(map(whole, reachable)),
            label,
            up(threshold),
            "threshold y",
        )
    ]
    nearest = min((abs(load - half) for load in study.subset_sums_near([half])), default=0)
    reach = min(half, max(3, nearest + nearest // 2))
    near = sorted(
        {half + reach * k // 12 for k in range(-12, 13)} | {half - nearest, half + nearest}
    )
    between = [half + Fraction(reach * k, 12) for k in range(-12, 13)]
    near_across, near_up = _Scale(Real(reach)), _Scale(cost_at(half + reach) - threshold)

    def close(load: Load) -> tuple[float, float]:
        return near_across(Real(load - half)), near_up(cost_at(load) - threshold)

    dots = [close(load) for load in study.subset_sums_near(near) if abs(load - half) <= reach]
    x_label, y_label = near_across.label("V - H"), near_up.label("F(V) - y")
    return [
        *curves,
        Curve(x_label, y_label, list(map(close, between)), dots, label, 0, "threshold y"),
    ]
