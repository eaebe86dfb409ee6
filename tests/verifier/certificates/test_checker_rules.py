"""Try to make the checker's rules for the wider model say NO where enumeration says YES."""

import json
import math
import random
from fractions import Fraction
from itertools import product

import mpmath
import pytest

from tests import oracle
from tests.support import splits_into_triples
from tests.verifier.certificates.tampering import KEPT, damaged
from verifier import checker
from verifier.certificates.evidence.steps import refute_by_steps
from verifier.certificates.failures import Contradiction


def rebuilt(problem, digits=60):
    formulas = checker.Formulas(checker.Arithmetic(digits), (), {})
    return checker.Problem({"base": 2, **problem}, formulas)


def refutes(problem, threshold, evidence):
    try:
        checker.refute_schedules(rebuilt(problem), threshold, evidence)
    except checker.Rejected:
        return False
    return True


def forged(evidence, generator):
    """With some states dropped, or made to claim more than they may."""
    states = []
    for state in map(dict, evidence["states"]):
        choice = generator.randrange(12)
        if choice == 1:
            state["early"] = [str(Fraction(x) + generator.randint(0, 1)) for x in state["early"]]
        elif choice == 2:
            state["cost"] = str(Fraction(state.get("cost", 0)) + 1)
        elif choice == 3:
            state["late"] = state["early"]
        elif choice == 4:
            state.pop("late", None)
        states += [state] * (choice != 0)
    return {"rule": "steps", "states": states}


@pytest.mark.parametrize("seed", range(4))
def test_steps_refute_what_is_below_the_optimum_and_no_forgery_refutes_the_optimum(seed):
    generator = random.Random(seed)
    for _ in range(20):
        problem = oracle.random_problem(generator)
        optimum = oracle.optimum(problem)
        below = None if optimum is None else optimum - Fraction(1, 10**45)
        evidence = refute_by_steps(rebuilt(problem), below)
        assert refutes(problem, below, evidence), problem
        if optimum is not None:
            with pytest.raises((Contradiction, checker.Rejected)):
                refute_by_steps(rebuilt(problem), optimum)
            for forgery in (evidence, forged(evidence, generator), forged(evidence, generator)):
                assert not refutes(problem, optimum, forgery), problem
                assert not refutes(problem, None, forgery), problem


def timing_of(text, digits=30):
    problem = rebuilt({"objective": "makespan", "jobs": [{"name": "x", "p": text}]}, digits)
    return checker.Timing(problem.jobs["x"].steps[0].time, problem.arithmetic)


@pytest.mark.parametrize(
    "text",
    [
        "if(t < 7, 9, 1)",
        "if(t != 5, 9, 0)",
        "if(t <= 5, 1, 9)",
        "2 + 3*abs(t - 6)",
        "1 + 3*mod(t, 1/3)",
        "ceil(t/3) + ceil(20 - t/2)",
        "max(3*(8 - t), 1)/k",
        "max(9 - t, 0)",
    ],
)
def test_the_soonest_end_of_a_piecewise_linear_time_is_exact(text):
    timing = timing_of(text)
    for ready in (Fraction(k, 2) for k in range(25)):
        assert timing.soonest(ready, 2, math.inf) == oracle.soonest_end(text, ready, 2)


@pytest.mark.parametrize(
    ("text", "end", "start"),
    [
        ("8*exp(-t)", lambda t: t + 8 * mpmath.exp(-t), lambda: mpmath.log(8)),
        ("9/(1 + t)", lambda t: t + 9 / (1 + t), lambda: 2),
        ("(t - 3)^2", lambda t: t + (t - 3) ** 2, lambda: 2.5),
        ("t*t/(1 + t)", lambda t: t + t * t / (1 + t), lambda: 0),
        ("20 - 3*ln(1 + t)", lambda t: t + 20 - 3 * mpmath.log(1 + t), lambda: 2),
        ("1 + sqrt(t)", lambda t: t + 1 + mpmath.sqrt(t), lambda: 0),
        ("if(t < sqrt(2), 9, 1)", lambda t: t + 1, lambda: mpmath.sqrt(2)),
        ("if(ln(4) < 2*ln(2) + exp(-99), t, t)", lambda t: 2 * t, lambda: 0),
        ("1 + 2^(10^4*(t - 4))", lambda t: t + 1 + 2 ** (10**4 * (t - 4)), lambda: 0),
    ],
)
def test_the_soonest_end_of_a_curved_time_is_bounded_closely(text, end, start):
    """Each end falls until its `start`, which was found by hand, and rises from there."""
    timing = timing_of(text)
    with mpmath.workdps(60):
        for ready in (0, 1, 4):
            found = Fraction(timing.soonest(ready, 1, 100))
            gap = end(mpmath.mpf(max(ready, start()))) - found.numerator / mpmath.mpf(
                found.denominator
            )
            assert -1e-55 < gap < 1e-18, ready


@pytest.mark.parametrize(
    ("text", "line"),
    [("2 + 3*t", (4, 2)), ("9 - t/2", None), ("t - 1", None), ("abs(t)", None), ("k*t", None)],
)
def test_only_a_time_that_never_falls_and_makes_no_choice_is_a_line(text, line):
    timing = timing_of(text)
    assert (timing.is_line, timing.growth, timing.least) == (bool(line), *(line or (1, 0)))


def test_a_time_without_a_value_is_bounded_by_the_start_alone():
    assert 3 <= timing_of("ln(t - 50)", 10).soonest(3, 1, math.inf) < 50


def test_the_bound_holds_when_the_cuts_run_out():
    assert 3 < timing_of("9 + mod(t, 1/1000)", 10).soonest(3, 1, math.inf) < 12


def test_a_tower_is_bounded_from_below_only():
    low, high = timing_of("2^(10^9*t)").ends(1, 1, 1)
    assert (low > 10**1_000, high) == (True, math.inf)


def is_yes(instance):
    items, target = instance.items, instance.target
    if instance.problem == "3-partition":
        return splits_into_triples(items, target)
    for choice in product((False, True), repeat=len(items)):
        sizes = [item for item, is_chosen in zip(items, choice, strict=True) if is_chosen]
        worth = sum(
            value for value, is_chosen in zip(instance.values, choice, strict=False) if is_chosen
        )
        if instance.problem == "knapsack":
            if sum(sizes) <= target and worth >= instance.goal:
                return True
        elif (math.prod if instance.problem == "subset-product" else sum)(sizes) == target:
            return True
    return False


def holds(instance, **evidence):
    try:
        checker.refute_source(instance, evidence, checker.Arithmetic(20))
    except checker.Rejected:
        return False
    return True


def test_the_rules_for_products_and_choices_decide_as_enumeration_does():
    draw = random.Random(40).randint
    for _ in range(300):
        items = [draw(2, 9) for _ in range(draw(1, 6))]
        values, goal = [draw(1, 9) for _ in items], draw(1, 25)
        instance = checker.Instance("knapsack", items, Fraction(draw(1, 25)), values, goal)
        assert holds(instance, rule="choices", price=f"{draw(0, 9)}/4") != is_yes(instance)
        instance = checker.Instance(
            "subset-product", items, Fraction(draw(1, 12) * draw(1, 12)), [], 1
        )
        assert holds(instance, rule="products") != is_yes(instance)


def test_no_modulus_refutes_a_yes():
    draw, refuted = random.Random(41).randint, set()
    for _ in range(600):
        items, modulus = [draw(1, 20) for _ in range(draw(1, 5))], draw(1, 30)
        instance = checker.Instance("subset-sum", items, Fraction(draw(1, 50)), [], 1)
        if holds(instance, rule="remainders", modulus=modulus):
            assert not is_yes(instance)
            refuted.add(instance.problem)
        items, modulus = [draw(20, 26) for _ in range(6)], draw(1, 6)
        items[0] += sum(items) % 2
        instance = checker.Instance("3-partition", items, Fraction(sum(items), 2), [], 1)
        weights = [draw(-2, 2) for _ in {item % modulus for item in items}]
        if holds(instance, rule="remainders", modulus=modulus, weights=weights):
            assert not is_yes(instance)
            refuted.add(instance.problem)
    assert len(refuted) == 2


def test_no_damaged_or_spliced_problem_is_accepted_with_a_false_claim():
    real = [
        KEPT[name] for name in ("infeasible", "optimum-waiting", "optimum-positions", "windows")
    ]
    generator, accepted = random.Random(42), 0
    for _ in range(800):
        certificate = damaged(generator.choice(real), real, generator)
        status, _, claims = checker.check_bytes(json.dumps(certificate).encode())
        if status == 0 and certificate not in real:
            accepted += 1
            optimum = oracle.optimum(certificate["problem"])
            assert ("infeasible" in claims) == (optimum is None), certificate
            if "optimum" in claims:
                lower, upper = map(Fraction, claims["optimum"].values())
                assert lower < optimum <= upper, certificate
    assert accepted > 25
