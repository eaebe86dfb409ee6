"""The prices of the rule `states`: their bound against enumeration, and forgeries."""

import decimal
import json
import random
from fractions import Fraction

from reductions import Job, Problem
from tests.support import enumerated_optimum, random_problem
from tests.verifier.certificates.test_checker_rules import rebuilt, refutes
from verifier import certify, checker, solve
from verifier.certificates.evidence import prices, states
from verifier.experiments.recipes import draw
from verifier.files.writing.documents import problem_file


def stated(problem):
    return json.loads(json.dumps(problem_file(problem)))


def random_sum(generator):
    problem = random_problem(generator, generator.randint(1, 5))
    return Problem(problem.jobs, "weighted-completion", problem.law, base=problem.base)


def random_prices(generator):
    moments = sorted(generator.sample(range(1, 100), generator.choice([1, 3, 30])))
    return [[str(x / 4), str(generator.choice([0, 0.5, 1, 3, 20]))] for x in moments]


def runs_of(problem, listed):
    return checker.Runs(problem, Fraction(0), [], Fraction(1), listed)


def test_the_charges_of_the_manuals_example():
    jobs = [{"name": "x", "a": 1, "w": 2}]
    problem = rebuilt({"objective": "weighted-completion", "jobs": jobs})
    with decimal.localcontext(problem.arithmetic.down):
        assert runs_of(problem, [["1", "2"], ["3", "1"]]).prices.charges == {"x": [4, 5, 6]}


def test_no_prices_bound_a_partial_schedule_above_its_completion(monkeypatch):
    monkeypatch.setattr(prices, "_PIECES", 25)
    generator = random.Random(0)
    for number in range(120):
        problem = random_sum(generator)
        best, copy = solve(problem, method="enumerate").schedule, rebuilt(stated(problem), 25)
        with decimal.localcontext(copy.arithmetic.down):
            is_sharp = number % 2
            listed = prices.find_prices(runs_of(copy, [])) if is_sharp else random_prices(generator)
            runs = runs_of(copy, listed or [["1", "0"]])
            state = runs.start
            for name in best.names:
                assert Fraction(runs.prices.bound(state)) <= best.value, (problem, listed)
                state = runs.successor(state, name, 0)


def test_priced_evidence_refutes_just_what_is_below_the_optimum(monkeypatch):
    monkeypatch.setattr(prices, "_PIECES", 25)
    monkeypatch.setattr(states, "_FEW_JOBS", 0)
    generator = random.Random(1)
    for number in range(12):
        problem = draw("weighted-completion", 5, number % 3, 2, number).problem()
        optimum = Fraction(str(enumerated_optimum(problem)))
        below, above = (optimum + sign * Fraction(1, 10**10) for sign in (-1, 1))
        evidence = json.loads(
            json.dumps(states.refute_threshold(problem, None, rebuilt(stated(problem)), below))
        )
        assert evidence["prices"]
        assert refutes(stated(problem), below, evidence)
        for listed in (evidence["prices"], random_prices(generator)):
            for kept in (evidence["states"], evidence["states"][:1]):
                forgery = evidence | {"prices": listed, "states": kept}
                assert not refutes(stated(problem), above, forgery)


def test_an_optimum_of_25_jobs_is_certified(monkeypatch):
    monkeypatch.setattr(prices, "_PIECES", 100)
    text = certify(solve(draw("weighted-completion", 25, 1, 0, 0).problem()))
    assert json.loads(text)["version"] == 2
    assert checker.check_bytes(text.encode()).status == 0


def test_numbers_that_do_not_suit_floats_get_no_prices():
    problem = rebuilt(stated(Problem([Job("x", "10^200")], "weighted-completion")))
    with decimal.localcontext(problem.arithmetic.down):
        assert prices.find_prices(runs_of(problem, [])) == []
