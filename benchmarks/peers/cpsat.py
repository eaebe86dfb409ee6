"""CP-SAT's models: of 3-PARTITION, of three optima, and of any threshold."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from typing import Any

from reductions import Objective, Problem
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.loads.figures import Figures, Jump, Line, rational


def library() -> Any:
    """Not imported at the top, as the tests use the benchmarks' instances without the peers."""
    return import_module("ortools.sat.python.cp_model")


def _solver(seconds: float = math.inf) -> Any:
    solver = library().CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    return solver


def _optimum(model: Any, seconds: float) -> int | None:
    solver = _solver(seconds)
    return round(solver.objective_value) if solver.solve(model) == library().OPTIMAL else None


def cpsat_triples(items: Sequence[int], target: int) -> bool:
    """3-PARTITION with equal sizes merged: how often each triple of sizes is used."""
    counts = Counter(items)
    sizes = sorted(counts)
    model = library().CpModel()
    uses: dict[int, list[Any]] = {size: [] for size in sizes}
    for index, first in enumerate(sizes):
        for second in sizes[index:]:
            triple = (first, second, target - first - second)
            if triple[2] >= second and triple[2] in counts:
                most = min(counts[size] // triple.count(size) for size in triple)
                times = model.new_int_var(0, most, "")
                for size in triple:
                    uses[size].append(times)
    for size in sizes:
        model.add(sum(uses[size]) == counts[size])
    return bool(_solver().solve(model) == library().OPTIMAL)


def cpsat_tardiness(rows: Sequence[tuple[int, int, int]], seconds: float) -> int | None:
    """The least weighted tardiness of jobs (time, weight, due date), or None at the time limit."""
    model = library().CpModel()
    total = sum(length for length, _, _ in rows)
    intervals, terms = [], []
    for length, weight, due in rows:
        start, tardiness = model.new_int_var(0, total - length, ""), model.new_int_var(0, total, "")
        intervals.append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(tardiness >= start + length - due)
        terms.append(weight * tardiness)
    model.add_no_overlap(intervals)
    model.minimize(sum(terms))
    return _optimum(model, seconds)


def cpsat_lateness(problem: Problem, seconds: float) -> int | None:
    """With an interval for each job, in whole numbers. None at the time limit."""
    rows = [[math.floor(x or 0) for x in (job.r, job.normal, job.d)] for job in problem.jobs]
    releases, lengths, dues = zip(*rows, strict=True)
    horizon = max(releases) + sum(lengths)
    model = library().CpModel()
    lateness, intervals = model.new_int_var(-max(dues), horizon - min(dues), ""), []
    for release, length, due in rows:
        start = model.new_int_var(release, horizon - length, "")
        intervals.append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(start + length - due <= lateness)
    model.add_no_overlap(intervals)
    model.minimize(lateness)
    return _optimum(model, seconds)


def cpsat_makespan(problem: Problem, seconds: float) -> int | None:
    """Of a shop with whole times. None at the time limit."""
    routes = [[(on, int(str(p))) for on, p in job.steps] for job in problem.jobs]
    model, lanes = library().CpModel(), defaultdict(list)
    horizon = sum(length for route in routes for _, length in route)
    makespan = model.new_int_var(0, horizon, "")
    for route in routes:
        steps: list[Any] = []
        for machine, length in route:
            start = model.new_int_var(0, horizon, "")
            if steps and not problem.open:
                model.add(start >= steps[-1].end_expr())
            model.add(start + length <= makespan)
            steps.append(model.new_fixed_size_interval_var(start, length, ""))
            lanes[machine].append(steps[-1])
        model.add_no_overlap(steps)
    for steps in lanes.values():
        model.add_no_overlap(steps)
    model.minimize(makespan)
    return _optimum(model, seconds)


def cpsat_meets(problem: Problem, seconds: float) -> bool | None:
    """Whether the threshold can be met. None at the limit, or if the numbers do not suit CP-SAT."""
    figures = Figures(Goal(problem))
    lengths = [length for task in figures.tasks for length in task.times]
    assert problem.threshold is not None
    if any(isinstance(length, Line) and length.slope for length in lengths):
        return None
    if figures.extreme_values()[1] >= 2**62:
        return None
    model = library().CpModel()
    threshold, objective = math.floor(problem.threshold), problem.objective
    lanes, costs = defaultdict(list), []
    for number, task in enumerate(figures.tasks):
        first, last = int(task.r), int(figures.latest_end(task, rational(problem.threshold)))
        steps: list[Any] = []
        for machine, length in zip(task.machines, task.times, strict=True):
            start, end = (model.new_int_var(first, max(first, last), "") for _ in range(2))
            size = int(length[0])
            if isinstance(length, Jump):
                is_early = model.new_bool_var("")
                moment = int(length.moment) + (not length.is_late)
                model.add(start < moment).only_enforce_if(is_early)
                model.add(start >= moment).only_enforce_if(~is_early)
                size = int(length.after) + int(length.before - length.after) * is_early
            if steps and not problem.open:
                model.add(start >= steps[-1].end_expr())
            steps.append(model.new_interval_var(start, size, end, ""))
            if machine is not None:
                lanes[machine].append(steps[-1])
                continue
            # Equal machines are taken in the order of their first jobs.
            choices = [model.new_bool_var("") for _ in range(min(problem.machines, number + 1))]
            model.add_exactly_one(choices)
            for place, is_here in enumerate(choices):
                lanes[place].append(model.new_optional_interval_var(start, size, end, is_here, ""))
        if problem.open:
            model.add_no_overlap(steps)
        if objective is Objective.WEIGHTED_LATE_JOBS:
            is_late = model.new_bool_var("")
            model.add(end <= int(task.d)).only_enforce_if(~is_late)
            costs.append(int(task.w) * is_late)
        elif objective is Objective.WEIGHTED_TARDINESS:
            tardiness = model.new_int_var(0, last, "")
            model.add(tardiness >= end - int(task.d))
            costs.append(int(task.w) * tardiness)
        elif objective is Objective.WEIGHTED_COMPLETION:
            costs.append(int(task.w) * end)
    if costs:
        model.add(sum(costs) <= threshold)
    for steps in lanes.values():
        model.add_no_overlap(steps)
    return decided(model, seconds)


def decided(model: Any, seconds: float) -> bool | None:
    solver = _solver()
    # CP-SAT's own limit is by the clock, which would shorten its turn on a busy machine.
    deadline = time.process_time() + seconds
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        while not wait([solving], timeout=0.1).done:
            if time.process_time() > deadline:
                solver.stop_search()
    return {library().OPTIMAL: True, library().INFEASIBLE: False}.get(solving.result())
