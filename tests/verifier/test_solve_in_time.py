"""`solve` under a time limit. The clock here moves one second each time that it is read."""

import time
from itertools import count

import pytest

from reductions import Job, Problem
from reductions.support import effort
from verifier import solve
from verifier.solvers import search
from verifier.solvers.scheduling.steps.search import StepSearch

# Each with its optimum.
SHAPES = {
    "long chains": (Problem([Job(f"{p}", p=p, repeat=400) for p in (1, 2)], "makespan"), 1200),
    "short chains": (Problem([Job(f"{p}", p=p, repeat=4) for p in (1, 2)], "makespan"), 12),
    "many jobs": (Problem([Job(f"{k}", 1, r=k) for k in range(300)][::-1], "makespan"), 300),
    "many machines": (Problem([Job(f"{k}", 2) for k in range(600)], "makespan", machines=300), 4),
}


@pytest.fixture
def clock(monkeypatch):
    ticks = count()
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks))
    return ticks


@pytest.mark.parametrize("options", [{}, {"optimum": True}, {"method": "enumerate"}], ids=str)
@pytest.mark.parametrize("threshold", [None, 3, 5000])
def test_a_bound_that_settles_it_leaves_no_word_of_unfinished_work(options, threshold):
    problem = Problem(SHAPES["short chains"][0].jobs, "makespan", threshold=threshold)
    result = solve(problem, time_limit=0, **options)
    is_exact = "method" not in options
    assert (result.status == "optimal", result.is_complete) == (is_exact, is_exact)
    assert any("not finished" in note for note in result.notes) != is_exact


@pytest.mark.parametrize("shape", SHAPES)
def test_wherever_the_limit_strikes_it_holds_and_the_result_is_one_of_the_two(clock, shape):
    problem, optimum = SHAPES[shape]
    statuses = set()
    for limit in (0, *(4**k for k in range(2, 10))):
        started = next(clock)
        result = solve(problem, time_limit=limit)
        assert next(clock) - started <= limit + 20
        is_unfinished = any("not finished" in note for note in result.notes)
        assert (result.status == "optimal") == result.is_complete != is_unfinished
        assert (result.lower_bound or 0) <= optimum
        assert result.schedule is None or result.schedule.value >= optimum
        statuses.add(result.status)
    assert {"unknown", "optimal"} <= statuses


@pytest.mark.parametrize("options", [{"method": "C1"}, {"sequence": map(str, range(300))}])
def test_a_heuristic_and_a_sequence_are_limited_too(clock, options):
    result = solve(SHAPES["many jobs"][0], time_limit=50, **options)
    assert (result.status, result.is_complete) == ("unknown", False)


def test_a_large_problem_has_a_schedule_before_any_analysis(monkeypatch):
    def stop(*_):
        raise effort.Stopped("the time limit was reached")

    monkeypatch.setattr(StepSearch, "__init__", stop)
    monkeypatch.setattr(search, "pursue", stop)
    result = solve(SHAPES["long chains"][0], time_limit=600)
    assert (result.status, result.schedule.value) == ("feasible", 1200)
