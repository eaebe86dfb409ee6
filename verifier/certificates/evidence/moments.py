"""Evidence that no schedule will do, for fixed times: a refutation of the checker's clauses."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from reductions.support.effort import OutOfSteps, spend, step_limit, steps_left
from verifier import checker
from verifier.certificates.evidence.lemmas import lemmas_for
from verifier.certificates.evidence.schedules import require_miss
from verifier.certificates.failures import TooLarge, Uncovered
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational
from verifier.solvers.sat.solver import solver_for

_MOST_DATES = 6
# A longer search gives a proof that would not fit into a certificate.
_MOST_STEPS = 3_000_000


class _Placed(NamedTuple):
    """Where a model puts the step with this number, from 1."""

    start: int
    end: int
    number: int
    machine: int
    least: int


def refute_by_moments(problem: checker.Problem, threshold: checker.Number | None) -> Json:
    features = checker.features_of(problem, threshold)
    checker.rule_for(checker.NO_SCHEDULE, features, {"rule": "moments"}, checker.LATEST)
    try:
        with step_limit(_MOST_STEPS):
            # The checker charges for these at once, which would leave nothing for another rule.
            steps = sum(len(job.steps) for job in problem.jobs.values())
            if checker.Grid(problem).horizon * len(problem.jobs) + steps**2 // 20 > steps_left():
                raise TooLarge
            return _evidence(checker.Moments(problem, threshold), threshold)
    except OutOfSteps:
        spend(0)
        raise TooLarge from None


def _evidence(moments: checker.Moments, threshold: checker.Number | None) -> Json:
    loads = list(_loads(moments))
    for load in loads:
        moments.add_load(load)
    crowds = _crowds(moments, threshold) if moments.problem.preemptive else []
    lemmas = lemmas_for(
        moments.clauses(),
        lambda true: _why_there_is_a_model(moments, threshold, _placed(moments, true)),
    )
    return {"rule": "moments", "loads": loads, "crowds": crowds, "lemmas": lemmas}


def _loads(moments: checker.Moments) -> Iterator[list[int]]:
    """Counting is what clauses are worst at, so count the work before each date that matters."""
    dates = {end.last for end in moments.ends.values()}
    for costs in moments.costs.values():
        rises = [t for t, later in pairwise(costs) if costs[later] > costs[t]]
        dates.update(rises[:1] if rises[:1] != [min(costs)] else ())
    first = min(run.start.first for run in moments.runs)
    machines = sorted({machine + 1 for run in moments.runs for machine in run.on})
    groups = [[machine] for machine in machines]
    if any(len(run.on) > 1 for run in moments.runs):
        groups.append(machines)
    ranked = sorted(dates)
    for date in sorted({*ranked[: _MOST_DATES - 1], ranked[-1]}):
        yield from ([first, date, *group] for group in groups)


def _crowds(moments: checker.Moments, threshold: checker.Number | None) -> list[list[int]]:
    """With preemption only these keep steps apart. Each is added when a model breaks it."""
    crowds: list[list[int]] = []
    with solver_for(moments.clauses()) as solver:
        while (true := solver.solve()) is not None:
            placed, known = _placed(moments, true), len(moments.demands)
            if not (broken := sorted(set(_crowded(placed)))):
                raise _why_there_is_a_model(moments, threshold, placed)
            for crowd in broken:
                crowds.append(list(crowd))
                moments.add_crowd(crowds[-1])
            for clause in moments.demands[known:]:
                solver.add(clause)
    return crowds


def _crowded(placed: list[_Placed]) -> Iterator[tuple[int, ...]]:
    """From each start on a machine, the fewest steps that have too little time."""
    spend(len(placed) ** 2 // 10)
    by_end = sorted(placed, key=lambda step: step.end)
    for first, machine in {(step.start, step.machine) for step in placed}:
        crowd: list[_Placed] = []
        for step in by_end:
            if step.machine == machine and step.start >= first and step.least:
                crowd.append(step)
                if (excess := sum(each.least for each in crowd) - (step.end - first)) > 0:
                    crowd.sort(key=lambda each: -each.least)
                    while crowd[-1].least < excess:
                        excess -= crowd.pop().least
                    yield tuple(sorted(each.number for each in crowd))
                    break


def _placed(moments: checker.Moments, true: set[int]) -> list[_Placed]:
    def value(moment: checker.Moment) -> int:
        return moment.first + sum(x in true for x in moment.later)

    spend(sum(len(run.start.later) for run in moments.runs) // 50)
    return [
        _Placed(
            *(value(run.start), value(run.end), number),
            machine=next(machine for machine, x in run.on.items() if x in true),
            least=min(run.lengths.values()),
        )
        for number, run in enumerate(moments.runs, 1)
    ]


def _why_there_is_a_model(
    moments: checker.Moments, threshold: checker.Number | None, placed: list[_Placed]
) -> Exception:
    """The clauses allow a little more than the problem does, such as idle time."""
    problem, unit = moments.problem, moments.grid.unit
    steps = [(name, k) for name, runs in moments.steps.items() for k in range(1, len(runs) + 1)]
    pieces = _in_pieces(placed) if problem.preemptive else placed
    last = {piece.number: piece for piece in sorted(pieces)}
    rows, lanes = [], [0] * moments.lanes
    for piece in sorted(pieces):
        name, step = steps[piece.number - 1]
        lanes[lane := lanes.index(min(lanes))] = piece.end
        rows.append({"job": name, "step": step, "machine": piece.machine + lane + 1})
        if problem.waiting or "wider-model" in problem.features:
            rows[-1]["start"] = rational(piece.start * unit)
        if piece != last[piece.number]:
            rows[-1]["length"] = rational((piece.end - piece.start) * unit)
    require_miss(problem, threshold, rows)
    return Uncovered("the checker's clauses allow more schedules than the problem does")


def _in_pieces(placed: list[_Placed]) -> list[_Placed]:
    """Each machine gives each moment to the step that has to end first."""
    pieces = [step for step in placed if not step.least]
    for machine in {step.machine for step in placed}:
        own = [step for step in placed if step.machine == machine]
        units: list[tuple[int, _Placed]] = []
        for t in range(max(step.end for step in own)):
            spend(1)
            for step in own:
                for _ in range(step.least if step.start == t else 0):
                    heappush(units, (step.end, step))
            if units:
                pieces.append(heappop(units)[1]._replace(start=t, end=t + 1))
    return pieces
