"""The compiler to clauses and the special solvers, against plain enumeration by the rules."""

import random
from contextlib import suppress
from itertools import chain, combinations, islice, permutations, product

import pytest

from reductions import InputError, UndecidedError
from reductions.general import library
from reductions.general.problem import read_problem
from reductions.general.types import MapOf, Order, Several, Typing
from reductions.language import Map, Set
from reductions.support.effort import step_limit
from verifier.problems.general.problem import General
from verifier.solvers.general import search
from verifier.solvers.general.compiler import compile_rules
from verifier.solvers.general.search import by_rules, solutions, solve
from verifier.solvers.sat.circuit import columns
from verifier.solvers.sat.solver import solver_for


def values_of(kind, typing):
    if isinstance(kind, Several) and kind.size is None:
        pool = typing.all_values(kind.element)
        return map(Set, chain.from_iterable(combinations(pool, n) for n in range(len(pool) + 1)))
    if isinstance(kind, Order):
        return permutations(typing.all_values(kind.element))
    if isinstance(kind, MapOf):
        keys = typing.all_values(kind.key)
        rows = product(typing.all_values(kind.value), repeat=len(keys))
        return (Map(zip(keys, row, strict=True)) for row in rows)
    return typing.all_values(kind)


def candidates(problem, instance, most=300):
    """None if there are more."""
    typing, names = Typing(problem.names(instance)), [name for name, _ in problem.find]
    columns = [list(islice(values_of(kind, typing), most + 1)) for _, kind in problem.find]
    found = [Map(zip(names, row, strict=True)) for row in islice(product(*columns), most + 1)]
    return found if len(found) <= most else None


@pytest.mark.slow
@pytest.mark.parametrize("name", library.NAMES)
def test_each_problem_of_the_library_has_exactly_its_solutions(name):
    problem = library.load(name)
    supply = General(problem).supply()
    small = random.Random(1).sample(supply.small, min(20, len(supply.small)))
    answers = set()
    for instance in filter(None, [*small, *supply.planted((4, 30), 200, 8)]):
        if (each := candidates(problem, instance)) is not None:
            expected = {x for x in each if problem.flaw(instance, x) is None}
            found = list(by_rules(problem, instance, plain=len(answers) % 2))
            assert (set(found), len(found)) == (expected, len(expected)), instance
            assert set(solutions(problem, instance)) <= expected
            assert (solve(problem, instance) is None) == (not expected)
            answers.add(bool(expected))
    assert len(answers) == 2 or name in ("3-sat", "3-partition")


GRAMMAR = {
    "B": [
        *("not B", "(B and B)", "(B or B)", "(B) == (B)", "(B) != (B)", "(B if B else B)"),
        *("N < N", "N <= N", "N == N", "N != N", "N >= N", "N > N", "N in Z", "N not in L"),
        *("Z <= Z", "Z < Z", "Z == Z", "Z != Z", "Z >= Z", "Z > Z", "L == L", "L < L", "not Z"),
        *("all(B for x in Z)", "any(B for x in L if B)", "all(B for x, y in zip(L, L))"),
        *("any([B, B])", "all([N for x in Z])", "{N, N} in E", "not (N)", "(N, N) in closure(P)"),
        "any(B for x, y in P for y in Z if x != y)",
    ],
    "N": [
        *("(N + N)", "(N - N)", "(N*N)", "-N", "N/2", "3*N", "mod(N, 2)", "abs(N)", "(N or N)"),
        *("len(Z)", "len(L)", "sum(L)", "sum(Z)", "sum(N for x in Z if B)", "sum(B for x in V)"),
        *("min(Z)", "max(L)", "min(N, N)", "(N if B else N)", "L[N]", "f[N]", "prod(L)", "(B)"),
        *("{x: N for x in V}[N]", "6/N", "(N and N)", "sum(100*x for x in Z)", "[N, N][N]"),
    ],
    "Z": [
        *("(Z | Z)", "(Z & Z)", "(Z - Z)", "{N for x in Z if B}", "{N, N}", "set(L)", "set(f)"),
        *("(Z if B else Z)", "{y for x, y in P}", "[V, S][N]", "(Z or Z)"),
    ],
    "L": [
        *("sorted(Z)", "sorted(L)", "list(Z)", "(L + L)", "[N for x in L if B]", "[N, N]", "L[1:]"),
        *("reversed(L)", "[i for i, x in enumerate(L) if B]", "range(N)", "(L if B else L)"),
        *("[y for x in Z for y in L]", "L[:N]"),
    ],
    "P": ["{(N, N) for x in Z}", "zip(L, L)", "[(x, y) for x in Z for y in Z if B]"],
}
LEAVES = {
    "B": ["(x in S)", "(f[0] == f[1])", "(x < y)", "(2 in S)"],
    "N": ["x", "y", "0", "1", "2", "f[0]", "f[1]", "len(S)", "tour[1]"],
    "Z": ["S", "S", "V", "{1}"],
    "L": ["tour", "tour", "[1, 0]", "sorted(S)"],
    "P": ["zip(tour, tour[1:])"],
}
# Values of any kind (A), maps (M), and parts that have no value for some candidates or for all.
ODD_FORMS = {
    "B": ["(B or B or B)", "A == A", "A < A", "A in A", "all(A)", "any(B for x, y in A)"],
    "N": ["N//N", "N%N", "N/0", "N/-2", "N^N", "M[N]", "len(A)", "sum(A)", "sum(N for x in S)"],
    "L": ["L*N", "L[N:]", "list(M)", "[N for x in S]", "[N for x, y in [Z, L] for y in L]"],
    "M": ["{x: N for x in Z}", "{N: N, N: N}", "(M | M)", "(M if B else M)"],
    "A": [*"NZLPM", "[A, A]", "{A, A}", "(A if B else A)", "(A or A)", "(A + A)", "min(A)"],
}
ODD_LEAVES = {
    "N": ["-1", "(1/2)", "True", "(f[0]/0)"],
    "Z": ["{}"],
    "L": ["[]"],
    "M": ["f", "{0: 1}"],
    "A": ["'a'", "()", "S", "f", "tour", "f[0]"],
}
ODD = [
    {kind: plain.get(kind, []) + 2 * odd.get(kind, []) for kind in plain | odd}
    for plain, odd in ((GRAMMAR, ODD_FORMS), (LEAVES, ODD_LEAVES))
]


def random_rule(dice, kind, depth, forms=GRAMMAR, leaves=LEAVES):
    if depth == 0 or (depth < 3 and dice.random() < 0.25):
        return dice.choice(leaves[kind])
    text = "".join(
        random_rule(dice, x, depth - 1, forms, leaves) if x in forms else x
        for x in dice.choice(forms[kind])
    )
    return f"({text})" if kind in "BN" else text


def with_rules(*rules, **find):
    find = find or {"S": "subset of V", "f": "map from {0, 1} to {0, 1}", "tour": "order of {0, 1}"}
    given = {"V": "set", "E": "edges on V", "x": "integer", "y": "integer"}
    rules = {f"rule{number}": rule for number, rule in enumerate(rules)}
    problem = read_problem({"name": "mine", "given": given, "find": find, "rules": rules})
    return problem, problem.instance({"V": (0, 1, 2), "E": ((0, 1), (1, 2)), "x": 1, "y": 2})


def models_of(compiled, clauses):
    with solver_for(clauses) as solver:
        while (model := solver.solve()) is not None:
            yield compiled.candidate(model)
            solver.add([-x if x in model else x for x in compiled.unknowns])


def held_to_the_evaluator(rule):
    """Whether it was compiled, and whether it holds for some candidates and fails for others."""
    problem, instance = with_rules(rule)
    compiled, holds = compile_rules(problem, instance), {}
    for candidate in candidates(problem, instance):
        with suppress(InputError):
            holds[candidate] = problem.flaw(instance, candidate) is None
    models = set(models_of(compiled, compiled.clauses))
    assert all(x in models for x in holds if holds[x]), rule
    assert not compiled.is_whole or all(holds.get(x, True) for x in models), rule
    assert holds.keys().isdisjoint(models_of(compiled, compiled.undefined or [[]])), rule
    return compiled.is_whole, len(set(holds.values())) == 2


@pytest.mark.parametrize("seed", range(4))
def test_the_clauses_of_random_rules_have_exactly_the_solutions(seed):
    dice = random.Random(seed)
    outcomes = [held_to_the_evaluator(random_rule(dice, "B", 3)) for _ in range(60)]
    whole, mixed = map(sum, zip(*outcomes, strict=True))
    assert (whole > 45, mixed > 15) == (True, True)


def test_so_have_those_of_rules_that_often_have_no_value():
    dice = random.Random(0)
    assert sum(held_to_the_evaluator(random_rule(dice, "B", 3, *ODD))[1] for _ in range(40)) > 4


@pytest.mark.parametrize(
    "rule",
    [
        "1 in S or sum(f[0]/0 for x in S) == 0",
        "1 in S and (f[0]/0 if 2 in S else 0) == 1",
        "all(all(x in S for a, b in [{1}] for c in []) for x in S) if 1 in S else False",
    ],
)
def test_a_part_without_a_value_takes_nothing_from_the_candidates_that_avoid_it(rule):
    held_to_the_evaluator(rule)


@pytest.mark.parametrize(
    "rule",
    [
        "sum({0: 1, 1: 1, 2: 1}[{v}] for v in S) >= 1",
        "any(v + 'a' for v in S)",
        "sum(f[0]/0 for v in S) > 0",
        "0 in S and (1 in S and V[0])",
        "(V[0] if 1 in S else 0) > 0",
    ],
)
def test_a_slip_in_a_rule_is_not_taken_for_a_no(rule):
    with pytest.raises(InputError, match="'rule0': in "):
        solve(*with_rules(rule))
    # Another rule that keeps every candidate from the slip makes it harmless.
    assert solve(*with_rules(rule, "not S")) is None


def test_a_rule_that_cannot_be_compiled_is_left_to_the_evaluator():
    rule = "[x + 1 for x in sorted(S)][1:] == [3, 12]"
    problem, instance = with_rules(rule, "len(S) == 3", S="subset of range(13)")
    assert not compile_rules(problem, instance).is_whole
    assert {x["S"] for x in by_rules(problem, instance)} == {Set({0, 2, 11}), Set({1, 2, 11})}


@pytest.mark.parametrize("seed", range(30))
def test_columns_keep_an_equation(seed):
    dice = random.Random(seed)
    base = dice.choice([2, 3, 4, 10, 16])
    items = [sum(dice.choice([0, 0, 1]) * base**j for j in range(4)) for _ in range(5)]
    for chosen in product((0, 1), repeat=5):
        total = sum(dice.sample(items, 2))
        parts = columns([[(place, item)] for place, item in enumerate(items)], total)
        holds = all(sum(x for ((i, x),) in part if chosen[i]) == digit for part, digit in parts)
        assert holds == (sum(x for x, bit in zip(items, chosen, strict=True) if bit) == total)


def test_pigeons_in_triangles_take_no_search():
    problem = library.load("independent-set")
    edges = tuple((3 * j + a, 3 * j + b) for j in range(60) for a, b in combinations(range(3), 2))
    with step_limit(20_000):
        for k, is_yes in ((60, True), (61, False)):
            instance = problem.instance({"V": tuple(range(180)), "E": edges, "k": k})
            assert (solve(problem, instance) is not None) == is_yes


def test_many_long_items_in_columns_are_decided():
    problem = library.load("subset-sum")
    items = tuple(10**j + 10 ** ((j + 1) % 81) for j in range(81))
    with step_limit(200_000):
        # An odd cycle has no perfect matching, and each edge of it is an item.
        assert solve(problem, problem.instance({"items": items, "H": 10**81 // 9})) is None
        assert solve(problem, problem.instance({"items": items, "H": 10**80 // 9}))


@pytest.mark.parametrize("name", ["3-colouring", "hamiltonian-path", "partition"])
def test_a_solver_that_breaks_the_rules_is_an_internal_error(name, monkeypatch):
    problem = library.load(name)
    instance = problem.instance(
        {"items": (1, 1)} if name == "partition" else {"V": (1, 2, 3), "E": ((1, 2), (2, 3))}
    )
    monkeypatch.setattr(type(problem), "flaw", lambda *_: "is wrong")
    with pytest.raises(RuntimeError, match="is wrong"):
        search.solve(problem, instance)


def test_too_many_colours_are_undecided_and_not_no():
    problem = library.load("colouring")
    with pytest.raises(UndecidedError, match="limit"):
        solve(problem, problem.instance({"V": (1, 2), "E": (), "k": 10**12}))


@pytest.mark.parametrize(
    "given",
    [
        {"A": "arcs on range(3)", "V": "set"},
        {"k": "range(2)", "V": "set", "E": "edges on V"},
        {"V": "set", "E": "edges on integers"},
        {"share": "{1/2, 1/3}"},
    ],
)
def test_a_problem_of_any_types_has_instances_to_try(given):
    rules = {"find": {"b": "range(2)"}, "rules": {"any": "b == 0"}}
    problem = General(read_problem({"name": "mine", "given": given, **rules}))
    supply = problem.supply()
    found = [supply.planted((4, 30), start, 1)[0] for start in (0, 8)]
    assert all(x and problem.size(x) >= 0 and supply.extent(x)[0] >= 0 for x in found)


def test_long_collections_in_each_case_count_as_work():
    with step_limit(20_000), pytest.raises(UndecidedError, match="would be long"):
        solve(*with_rules("len(range(100*n)) < 0", n="range(10000)"))


def test_a_type_that_doubles_is_refused():
    with pytest.raises(InputError, match="nested over 10 deep"):
        with_rules("True", S="arcs on " * 30 + "V")
