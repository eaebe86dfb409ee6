"""The checker's formulas and clauses, against the product's evaluator and plain enumeration."""

import random
from collections import Counter
from contextlib import suppress
from itertools import product

import pytest
from pysat.solvers import Minisat22

from reductions import InputError, UndecidedError
from reductions.general import library
from reductions.language import Expression, Map, Set
from tests.verifier.certificates.general_cases import (
    LEAVES,
    candidates,
    pins,
    problem_of,
    random_formula,
    random_instance,
    solves,
)
from verifier import checker
from verifier.certificates import general
from verifier.certificates.evidence.sums import hints_for
from verifier.certificates.failures import Contradiction

# At the sizes that are tried.
ALWAYS_YES = ("3-partition",)


def checkers_value(text, names):
    tree = checker.read_formula(text, frozenset(names))
    return checker.Evaluator(checker.Arithmetic(30)).value(tree, names)


def test_random_formulas_have_the_products_value_or_none_in_both():
    rng, names, seen = random.Random(1), {"x": 1, "y": 2}, Counter()
    for _ in range(2500):
        text = random_formula(rng, rng.choice("NBLSMAA"), rng.randint(1, 3))
        try:
            expected = Expression(text, names).value(names)
        except InputError:
            expected = None
        try:
            found = checkers_value(text, names)
        except checker.Unsupported:
            continue
        except (checker.Undefined, SyntaxError):
            assert expected is None, text
        else:
            assert expected is not None, text
            assert found == checker.read_value(general._stated(expected)), text
        seen[expected is None] += 1
    assert min(seen[True], seen[False]) > 300


@pytest.mark.parametrize(
    "text",
    [
        "sum(1) + prod(2*3) + max(1 + len(items)) + sum(sum(h))",
        "sum(max(h*x for x in (1, 2))) + sum(min([h, v, i]))",
        "sum([1]*2) + sum(items + values) + sum(h for h in range(max(h)))",
    ],
)
def test_sums_over_the_items_have_the_products_value(text):
    names = {"items": (3, 5, 9), "values": (2, 7, 4)}
    assert checkers_value(text, names) == Expression(text, names, "hiv").value(names)


def admitted(problem, instance):
    """For each candidate, whether it is a solution, and whether it extends to a model."""
    encoding = checker.Encoding(general.question_of(problem, instance))
    clauses = checker.clauses_of(encoding.circuit, hints_for(encoding.circuit))
    with Minisat22(bootstrap_with=clauses) as solver:
        for candidate in candidates(problem, instance):
            fixed = [x for name in candidate for x in pins(encoding.found[name], candidate[name])]
            yield candidate, solves(problem, instance, candidate), solver.solve(fixed)


@pytest.mark.parametrize("name", library.NAMES)
def test_the_clauses_of_each_library_problem_admit_exactly_its_solutions(name):
    rng, problem, seen = random.Random(2), library.load(name), set()
    for turn in range(200):
        if turn >= 6 and len(seen) == 2:
            break
        instance, is_yes = random_instance(rng, problem), False
        for candidate, is_solution, has_model in admitted(problem, instance):
            # A cycle is admitted only as it starts from the first vertex.
            tour = candidate["tour"] if name.endswith(("cycle", "salesman")) else ()
            is_turned = len(tour) > 2 and tour[0] != 0
            assert has_model == bool(is_solution and not is_turned), (instance, candidate)
            is_yes |= has_model
        seen.add(is_yes)
        if is_yes:
            with pytest.raises(Contradiction):
                general.confirm_no(problem, instance)
        else:
            general.confirm_no(problem, instance)
    assert seen == {False, True} or name in ALWAYS_YES


UNKNOWNS = [
    ({"S": "subset of V", "u": "V"}, {"S": "S; S", "N": "u; len(S)", "B": "x in S; u in S"}),
    ({"f": "map from range(2) to V"}, {"M": "f", "N": "f[0]; f[1]; f[x]", "B": "f[0] < f[1]"}),
    ({"t": "order of V"}, {"L": "t; t; t[1:]", "N": "t[0]; t[x]", "B": "t[0] < t[2]"}),
    ({"p": "pair of V", "r": "(V, {0, 1})"}, {"S": "p; p", "L": "r; r", "B": "r[1] in p"}),
]


@pytest.mark.parametrize(("find", "more"), UNKNOWNS, ids=["subset", "map", "order", "single"])
def test_the_clauses_of_random_rules_admit_every_solution_and_seldom_more(find, more):
    rng, seen = random.Random(3), Counter()
    leaves = {sort: "; ".join([text, *[more.get(sort, text)] * 2]) for sort, text in LEAVES.items()}
    instance = Map({"V": Set(range(3))}.items())
    for _ in range(150):
        text = random_formula(rng, rng.choice("BBBA"), rng.randint(1, 3), leaves)
        with suppress(InputError, UndecidedError):
            problem = problem_of(find, text, let={"x": "1", "y": "2"})
            for candidate, is_solution, has_model in admitted(problem, instance):
                assert has_model or not is_solution, (text, candidate)
                seen[is_solution, has_model] += 1
    assert min(seen[True, True], seen[False, False]) > 200
    assert seen[False, True] < seen[False, False] / 50


PAIRS, ROUND = "zip(t, t[1:])", "zip(t, t[1:] + t[:1])"


@pytest.mark.parametrize(
    "rules",
    [
        [f"all(u < v or v == 0 for u, v in {ROUND})", "t[0] == 2"],
        [f"sum(abs(u - v) for u, v in {PAIRS}) == 5", f"any(u == 3*v for u, v in {PAIRS})"],
        [f"max(u - v for u, v in {ROUND}) < 3", f"(1, 2) in {{e for e in {PAIRS}}}"],
        [f"[u - v for u, v in {PAIRS}][0] == 1", "sum(not t[k] for k in (0, 2))"],
        ["all(u < v for u, v in zip(t, t[2:]))"],
        ["(0, 1) in closure([(0, t[1]) if t[0] else 7])"],
    ],
)
def test_neighbours_in_an_order_agree_with_its_places(rules):
    problem, seen = problem_of({"t": "order of V"}, *rules), set()
    for _, is_solution, has_model in admitted(problem, Map({"V": Set(range(4))}.items())):
        assert has_model == bool(is_solution)
        seen.add(has_model)
    assert seen == {False, True}


def test_a_part_with_too_many_cases_is_left_free(monkeypatch):
    instance, find = Map({"V": Set(range(5))}.items()), {"S": "subset of V"}
    rule = "len(S) > 2 and sorted(S)[2] == 1"
    general.confirm_no(problem_of(find, rule), instance)
    monkeypatch.setattr(checker, "MAX_CASES", 8)
    general.confirm_no(problem_of(find, rule, "len(S) < 2"), instance)
    with pytest.raises(UndecidedError, match="cannot put all of the rules into clauses"):
        general.confirm_no(problem_of(find, rule), instance)


def test_a_sum_means_the_same_with_any_groups_and_any_base():
    rng = random.Random(4)
    for _ in range(150):
        circuit = checker.Circuit(checker.Arithmetic(30))
        weights = {circuit.fresh(): rng.choice([-1, 1]) * rng.randint(1, 30) for _ in range(5)}
        bound, is_equation = sum(rng.sample(list(weights.values()), 2)), rng.random() < 0.5
        result, sign = circuit.total(weights, bound, is_equation), rng.choice([1, -1])
        circuit.insist(sign * result)
        literals = [rng.choice([1, -1]) * x for x in rng.sample(list(weights), 5)]
        size = rng.randint(1, 3)
        groups = [literals[start : start + size] for start in range(0, 5, size)]
        hint = {"groups": groups} | rng.choice([{}, {"base": 2}, {"base": 3}, {"base": 10}])
        with Minisat22(bootstrap_with=checker.clauses_of(circuit, [hint])) as solver:
            for row in product(*((x, -x) for x in weights)):
                total = sum(weights.get(x, 0) for x in row)
                holds = (total == bound if is_equation else total >= bound) == (sign == 1)
                is_free = any(len(set(group) & set(row)) > 1 for group in groups)
                assert solver.solve(row) == (holds or is_free)
