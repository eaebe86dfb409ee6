import pickle
import random
from fractions import Fraction

import pytest

from reductions import InputError, Job, Problem
from reductions.scheduling.problem import check_job_count
from tests.support import enumerate_values, is_close, random_problem

JOBS = [Job("x", 2, d=3, w=2), Job("y", 8, b="1/2", r=1, d=5), Job("z", 1, r=20, d=30)]


@pytest.mark.parametrize(
    ("objective", "value"), [("makespan", 21), ("max-lateness", 1), ("weighted-completion", 31)]
)
def test_a_worked_example(objective, value):
    # y starts at 2, one after its release, and takes 8 * 4^(-1/2) = 4. Then z is waited for.
    schedule = Problem(JOBS, objective, "decreasing", base=4).evaluate("xyz")
    assert (schedule.starts, schedule.completions) == ((0, 2, 20), (2, 6, 21))
    assert schedule.value == value
    assert pickle.loads(pickle.dumps(schedule)) == schedule


def test_evaluation_matches_mpmath():
    generator = random.Random(4)
    for _ in range(60):
        problem = random_problem(generator, 3)
        for sequence, value in enumerate_values(problem).items():
            assert is_close(problem.evaluate(sequence).value, value)


def test_a_tower_is_only_bounded():
    jobs = [Job(str(k), 1, b=1000) for k in range(2000)]
    value = Problem(jobs, "makespan", "increasing").evaluate(job.name for job in jobs).value
    assert value > 10**1000
    assert value.bounds()[1] is None


def test_a_long_chain_of_ties_is_settled_once_at_its_end():
    jobs = [Job(str(k), "sqrt(2)", d=f"{k}*sqrt(2)") for k in range(1, 1500)]
    value = Problem(jobs, "max-lateness", "increasing").evaluate(job.name for job in jobs).value
    assert value == 0


def test_the_limit_on_jobs_from_both_sides():
    check_job_count(400_000)
    with pytest.raises(InputError, match="more than 400,000 jobs"):
        check_job_count(400_001)


def test_the_turning_point():
    problem = Problem([Job("1", 8, b=1), Job("2", 1, b=1)], "makespan", "decreasing")
    steep, gentle = (problem.timing(job).turning_point() for job in problem.jobs)
    assert Fraction(247, 100) < steep < Fraction(248, 100)
    assert gentle is None


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Job("", 1), "name that is text"),
        (lambda: Job("1", 1, w=-1), "w = -1, but w may not be negative"),
        (lambda: Job("1", "1 +"), "job '1', a: in '1 \\+'"),
        (lambda: Problem([], "makespan", "increasing"), "no jobs"),
        (lambda: Problem(JOBS * 2, "makespan", "increasing"), "two jobs are named 'x'"),
        (lambda: Problem([Job("1", 1)], "max-lateness", "increasing"), "has no d"),
        (lambda: Problem(JOBS, "makespn", "increasing"), "Did you mean 'makespan'"),
        (lambda: Problem(JOBS, "makespan", 3), "increasing, decreasing"),
        (lambda: Problem(JOBS, "makespan", "increasing", base=1), "base above 1"),
        (lambda: Problem(JOBS, "makespan", "increasing").evaluate("xy"), "leaves out 'z'"),
        (lambda: Problem(JOBS, "makespan", "increasing").evaluate("xyzx"), "'x' 2 times"),
        (
            lambda: Problem(JOBS, "makespan", "increasing").evaluate("xyq"),
            "'q', which is not a job",
        ),
    ],
)
def test_invalid_problems(make, message):
    with pytest.raises(InputError, match=message):
        make()
