"""Optima of the paper's random instances, its tables, and published tardiness optima."""

import math
import statistics

from benchmarks.measure import Settings, geometric_mean, heading, require, row, timed
from benchmarks.peers.cpsat import cpsat_tardiness
from benchmarks.peers.didp import didppy_optimum
from reductions import Job, Objective, Problem
from verifier import solve, tables
from verifier.experiments.recipes import ROWS, draw

_SECONDS = 60
_TARDINESS_JOBS = 40


def random_problems(objective: Objective, size: int, each_row: int) -> list[Problem]:
    return [
        draw(objective, size, k, 0, number).problem()
        for k in range(3)
        for number in range(each_row)
    ]


def _warm_up() -> None:
    solve(random_problems(Objective.WEIGHTED_COMPLETION, 30, 1)[0])


def random_optima(settings: Settings) -> None:
    _warm_up()
    heading(
        "Objective",
        "n",
        "Ours, s",
        "Ours, slowest, s",
        "DIDPPy, s",
        "DIDPPy unfinished",
        "Times faster",
    )
    for objective in ROWS:
        for size in (16, 20):
            ours, peers, unfinished = [], [], 0
            for problem in random_problems(objective, size, settings.instances):
                seconds, result = timed(solve, problem)
                require(result.status == "optimal", f"{objective}, n = {size}")
                peer_seconds, optimum = timed(didppy_optimum, problem, settings.peer_seconds)
                value = float(result.schedule.value) if result.schedule else math.nan
                require(
                    optimum is None or math.isclose(optimum, value, abs_tol=1e-7), "optima differ"
                )
                ours.append(seconds)
                peers.append(peer_seconds)
                unfinished += optimum is None
            mean, peer = geometric_mean(ours), geometric_mean(peers)
            faster = f"{'> ' * bool(unfinished)}{peer / mean:.3g}"
            row(objective, size, mean, max(ours), peer, f"{unfinished} of {len(ours)}", faster)


def priced_optima(settings: Settings) -> None:
    """The paper's larger sizes. At 500 jobs there is one instance of each interval."""
    _warm_up()
    heading("Objective", "n", "Proved", "Median, s", "Slowest, s", "Widest gap, %", "DIDPPy, s")
    for objective, size, each_row in (
        (Objective.WEIGHTED_COMPLETION, 50, settings.instances),
        (Objective.MAKESPAN, 100, settings.instances),
        (Objective.WEIGHTED_COMPLETION, 500, 1),
        (Objective.MAKESPAN, 500, 1),
    ):
        problems, times, gaps, proved = random_problems(objective, size, each_row), [], [], 0
        for problem in problems:
            seconds, result = timed(solve, problem, time_limit=_SECONDS)
            assert result.schedule is not None
            assert result.lower_bound is not None
            times.append(seconds)
            gaps.append(100 * (1 - float(result.lower_bound) / float(result.schedule.value)))
            proved += result.status == "optimal"
        peer = "not run"
        if size <= 100:
            seconds, optimum = timed(didppy_optimum, problems[-1], settings.peer_seconds)
            peer = f"{'> ' * (optimum is None)}{seconds:.3g}"
        figures = statistics.median(times), max(times), max(gaps)
        row(objective, size, f"{proved} of {len(problems)}", *figures, peer)


def tardiness(settings: Settings) -> None:
    """OR-Library's wt40. CP-SAT gets one instance in 25."""
    if settings.tardiness is None:
        return
    numbers, optima = (
        list(map(int, (settings.tardiness / name).read_text().split()))
        for name in ("wt40.txt", "wtopt40.txt")
    )
    columns = [numbers[k : k + _TARDINESS_JOBS] for k in range(0, len(numbers), _TARDINESS_JOBS)]
    instances = [list(zip(*columns[k : k + 3], strict=True)) for k in range(0, len(columns), 3)]
    problems = [
        Problem(
            [Job(str(k), a, w=w, d=d) for k, (a, w, d) in enumerate(rows)], "weighted-tardiness"
        )
        for rows in instances
    ]
    solve(problems[0])
    ours = []
    for number, (problem, optimum) in enumerate(zip(problems, optima, strict=True), 1):
        seconds, result = timed(solve, problem)
        require(result.status == "optimal" and result.lower_bound == optimum, f"wt40 {number}")
        ours.append(seconds)
    sample, peers, unfinished = range(12, len(instances), 25), [], 0
    for k in sample:
        seconds, found = timed(cpsat_tardiness, instances[k], settings.peer_seconds)
        require(found in (None, optima[k]), "optima differ")
        peers.append(seconds)
        unfinished += found is None
    heading(
        "Proved",
        "Mean, s",
        "Slowest, s",
        "Sample, s",
        "CP-SAT, s",
        "CP-SAT unfinished",
        "Times faster",
    )
    mine = sum(ours[k] for k in sample)
    figures = statistics.fmean(ours), max(ours), mine, sum(peers)
    faster = f"{'> ' * bool(unfinished)}{sum(peers) / mine:.3g}"
    row(len(ours), *figures, f"{unfinished} of {len(sample)}", faster)


def paper_tables(_: Settings) -> None:
    seconds, result = timed(tables, jobs=2)
    heading("Tables 1 to 7 on two cores, s", "Cells")
    row(seconds, len(result.cells))
