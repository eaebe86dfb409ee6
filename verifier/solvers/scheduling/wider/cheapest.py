"""The best values of unknown moments under linear rows, for piecewise linear costs."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

from verifier.solvers.scheduling.plain_numbers import Value, plain, real
from verifier.solvers.scheduling.wider.model import Model, Task
from verifier.solvers.scheduling.wider.segments import Segment, convex_runs, least_from
from verifier.solvers.scheduling.wider.simplex import Row, minimise


class Point(NamedTuple):
    value: Value
    moments: Mapping[Any, Value]


def cheapest(model: Model, rows: Sequence[Row], soonest: Mapping[Task, Value]) -> Point | None:
    """None if the goal admits none. The end of a job is the unknown that has the task as its name.

    No job ends before its entry in `soonest`. A cost that is not convex counts only as its least
    value, until a point shows that it matters. Then each convex run of it is tried.
    """
    leasts = {task: least_from(task, end) for task, end in soonest.items()}
    if any(least is None for least in leasts.values()):
        return None
    fixed, base = _objectives(model, leasts)
    fixed += [*rows, *(({task: 1}, end) for task, end in soonest.items())]
    runs = {task: convex_runs(task) for task in model.tasks}
    waiting, best = [{task: own[0] for task, own in runs.items() if not own[1:]}], None
    while waiting:
        chosen = waiting.pop()
        lines = (row for task, run in chosen.items() for row in _on_run(task, run, leasts[task]))
        if (moments := minimise([*fixed, *lines], {"value": 1})) is None:
            continue
        point = Point(base + moments.get("value", 0), moments)
        if model.goal.rules_out(real(point.value)) or (best and best.value <= point.value):
            continue
        loose = next(
            (x for x in runs if x not in chosen and _costs_more(x, point, leasts[x])), None
        )
        if loose is None:
            best = point
        else:
            waiting += (chosen | {loose: run} for run in reversed(runs[loose]))
    return best


def _objectives(model: Model, leasts: Mapping[Task, Any]) -> tuple[list[Row], Value]:
    """The unknowns say by how much each cost, and the value, pass their least."""
    rows, base = list[Row](), 0
    for agent, tasks in model.groups.items():
        parts = [tasks] if tasks[0].measure.is_sum else [[task] for task in tasks]
        totals = [sum(leasts[task] for task in part) for part in parts]
        most = base = reduce(max, totals) if agent is None else base
        if agent is not None:
            most = plain(model.thresholds[agent])
        for part, total in zip(parts, totals, strict=True):
            costs: dict[Any, int] = {("cost", task): -1 for task in part}
            rows.append((costs | {"value": int(agent is None)}, total - most))
    return rows, base


def _on_run(task: Task, run: Sequence[Segment], least: Value) -> Iterator[Row]:
    yield {task: 1}, run[0].low
    if run[-1].high is not None:
        yield {task: -1}, -run[-1].high
    yield from (({("cost", task): 1, task: -x.slope}, x.offset - least) for x in run)


def _costs_more(task: Task, point: Point, least: Value) -> bool:
    end, deadline = point.moments[task], task.job.deadline
    if deadline is not None and real(end) > deadline:
        return True
    return bool(task.term(end) > least + point.moments.get(("cost", task), 0))
