"""The rule `windows`: its least times, and its refutations against enumeration."""

import random
from fractions import Fraction

import pytest

from tests import oracle
from tests.verifier.certificates.tampering import KEPT
from tests.verifier.certificates.test_checker_rules import rebuilt, refutes
from tests.verifier.solvers.windowed import crowded_problem, least_lateness
from verifier import checker
from verifier.certificates.evidence import windows
from verifier.certificates.evidence.windows import refute_by_windows
from verifier.certificates.failures import Contradiction


@pytest.mark.parametrize(
    ("job", "least"),
    [
        ({"p": "2 + t", "r": 1}, 3),
        ({"p": "12/k"}, 6),
        # It starts by 8, so it takes 1 or more, so it starts by 7.
        ({"p": "5 - t/2"}, Fraction(3, 2)),
        ({"a": 8, "b": "1/4"}, 2 ** Fraction(3, 2)),
        ({"p": "if(t == 3, 1, 7)"}, 1),
        ({"p": "t - 5"}, 0),
        ({"p": "9 + 1/(t - 3)"}, 0),
    ],
)
def test_the_least_time_in_a_window(job, least):
    jobs = [{"name": "x"} | job, {"name": "y", "p": 1}]
    problem = rebuilt({"objective": "makespan", "law": "decreasing", "jobs": jobs})
    found = checker.least_time(problem, problem.jobs["x"], job.get("r", 0), 8)
    assert found == pytest.approx(least, abs=1e-12)
    assert found <= least + 1e-15


def forged(forks, count, generator):
    forks = [list(fork) for fork in forks if generator.random() < 0.9]
    for fork in forks:
        if generator.random() < 0.2:
            fork[:] = generator.sample(range(1, count + 1), generator.randint(1, count))
    return {"rule": "windows", "forks": forks}


def check_refutations(problem, optimum, generator):
    """The evidence for just below the optimum, if there is any."""
    below = None if optimum is None else optimum - Fraction(1, 10**45)
    evidence = refute_by_windows(rebuilt(problem), below)
    if evidence is not None:
        assert refutes(problem, below, evidence), problem
        forgeries = [forged(evidence["forks"], len(problem["jobs"]), generator) for _ in range(3)]
        for forgery in [evidence, *forgeries] * (optimum is not None):
            assert not refutes(problem, optimum, forgery), problem
            assert not refutes(problem, None, forgery), problem
    return evidence


def test_fixed_times_are_refuted_up_to_the_optimum_and_no_further(monkeypatch):
    monkeypatch.setattr(windows, "allowance", lambda *_, **__: None)
    generator, longest = random.Random(50), 0
    for _ in range(150):
        problem = crowded_problem(generator, generator.randint(1, 8))
        optimum = least_lateness(problem)
        longest = max(longest, len(check_refutations(problem, optimum, generator)["forks"]))
        if optimum is not None:
            with pytest.raises(Contradiction):
                refute_by_windows(rebuilt(problem), optimum)
    assert longest > 8


def test_times_that_vary_are_never_refuted_at_the_optimum():
    generator, refuted = random.Random(51), 0
    for _ in range(200):
        problem = oracle.random_problem(generator)
        if problem["machines"] == 1:
            refuted += bool(check_refutations(problem, oracle.optimum(problem), generator))
    assert refuted > 10


def test_a_derivation_that_is_too_large_is_given_up(monkeypatch):
    problem = rebuilt(KEPT["windows"]["problem"])
    assert refute_by_windows(problem, None)
    monkeypatch.setattr(windows, "_MOST_ENTRIES", 9)
    assert refute_by_windows(problem, None) is None
