"""The search by steps on what small random problems never have: long numbers and long routes."""

from fractions import Fraction

import pytest

from reductions import Job, Problem, UndecidedError
from reductions.scheduling.formula_timing import FormulaTiming
from reductions.support import effort
from verifier import solve
from verifier.solvers import search
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.steps.search import StepSearch


@pytest.mark.parametrize(("excess", "is_met"), [(1, True), (-1, False)])
def test_a_rational_time_that_outgrows_exact_arithmetic(excess, is_met):
    # Each end has twice the digits of the one before. The jobs are equal, so any order will do.
    scale, end, total = 10**30, Fraction(0), Fraction(0)
    for _ in range(20):
        end = Fraction(round((end + 1 / (1 + end)) * scale), scale)
        total += end
    jobs = [Job(str(k), p="1/(1 + t)") for k in range(20)]
    problem = Problem(jobs, "weighted-completion", threshold=total + Fraction(excess, 10**20))
    assert (search.meet_threshold(problem) is not None) == is_met


def test_a_shared_formula_is_analysed_once(monkeypatch):
    calls, facts = [], FormulaTiming.facts
    monkeypatch.setattr(FormulaTiming, "facts", lambda *args: calls.append(args) or facts(*args))
    StepSearch(Goal(Problem([Job("x", p="k + min(t, 5)", repeat=50)], "makespan")))
    # Without a horizon, and then with one.
    assert len(calls) == 2


@pytest.mark.parametrize(
    ("jobs", "machines"),
    [
        ([Job(str(k), p=Fraction(1, 10**200 + k)) for k in range(60)], 2),
        ([Job(str(k), p=1, deadline=9 + k) for k in range(800)], 800),
    ],
    ids=["unlike denominators", "many deadlines and machines"],
)
def test_a_slow_bound_counts_against_the_limit(jobs, machines):
    goal = Goal(Problem(jobs, "weighted-completion", machines=machines))
    by_steps = StepSearch(goal)
    with pytest.raises(effort.OutOfSteps), effort.step_limit(2_000):
        by_steps.start()
    assert goal.floor is None


@pytest.mark.parametrize(("repeat", "is_open"), [(100, True), (500, False)])
def test_a_long_route_counts_against_the_memory(monkeypatch, repeat, is_open):
    monkeypatch.setattr(effort, "SEARCH_MEMORY_BYTES", 2**20)
    # Nothing is known of this time's sign, so no bound ends the search early.
    jobs = [Job("x", p=1, repeat=repeat), Job("y", p="t*t - t + 1")]
    with pytest.raises(UndecidedError, match="memory"), effort.step_limit(50_000):
        search.find_optimum(Problem(jobs, "makespan", open=is_open))


@pytest.mark.parametrize("repeat", [1, 2])
def test_a_name_that_looks_like_a_place_in_an_open_shop(repeat):
    problem = Problem([Job("x", p=1, repeat=repeat), Job("x@1", p=2)], "makespan", open=True)
    assert problem.evaluate(solve(problem).schedule.sequence).value == repeat + 2


def test_such_names_among_interchangeable_jobs():
    jobs = [Job(name, p=2) for name in ("x", "x@1", "x@1@1", "y", "z")] + [Job("v", p=1, r=3)]
    assert solve(Problem(jobs, "makespan", open=True)).schedule.value == 11
