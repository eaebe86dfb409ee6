import math
import random
import tomllib
from contextlib import suppress
from functools import partial

import pytest

from reductions import InputError
from reductions.general import catalogue, library
from reductions.general.growth import growth_of
from reductions.general.problem import read_problem
from reductions.general.reduction import read_reduction
from reductions.language import Map, Set
from reductions.language.functions import FUNCTIONS
from reductions.support.effort import OutOfSteps, step_limit
from tests.reductions.language.random_formulas import formula
from tests.support import EXAMPLES

ANYTHING = read_problem(
    {"name": "any", "given": {"V": "set"}, "find": {"S": "subset of V"}, "rules": {"r": "1"}}
)


def building(text, source="clique", **more):
    document = {"name": "x", "source": source, "target": "any.toml", "build": {"V": text}}
    return read_reduction(document | more, lambda _: ANYTHING)


def example(name):
    path = EXAMPLES / f"general/{name}.toml"
    return read_reduction(
        tomllib.loads(path.read_text()),
        lambda text: read_problem(tomllib.loads((path.parent / text).read_text())),
    )


@pytest.mark.parametrize(
    ("name", "degree"),
    [
        ("3-sat-3-colouring", 1),
        ("3-sat-independent-set", 2),
        ("3-sat-subset-sum", 2),
        ("clique-half-clique", 2),
        ("directed-hamiltonian-cycle", 1),
        ("subset-sum-partition", 1),
        ("vertex-cover-dominating-set", 1),
    ],
)
def test_the_textbook_degrees(name, degree):
    growth = growth_of(example(name))
    assert (growth.degree, growth.kind, growth.reason) == (degree, "polynomial", "")
    assert not growth.in_unary


@pytest.mark.parametrize(
    ("source", "text", "degree"),
    [
        ("clique", "{1, 2^100}", 0),
        ("clique", "range(k)", 1),
        ("clique", "range(len(V) - k)", 1),
        ("clique", "range(k^3)", 3),
        ("clique", "range(ceil(sqrt(k^4)))", 2),
        ("clique", "range(2^ceil(log2(len(V))))", 1),
        ("clique", "[V] * k", 2),
        ("clique", "{2^len(V)}", 1),
        ("clique", "{k^k}", 1),
        ("clique", "closure({(u, v) for u, v in E})", 2),
        ("clique", "{(u, v) for e in E for u in e for v in e}", 1),
        ("sat", "[l for c in clauses for l in c]", 1),
        ("sat", "[[x for x, s in c] for c in clauses]", 1),
        ("sat", "[(j, i) for j, c in enumerate(clauses) for i in range(len(c))]", 1),
        ("sat", "[(a, b) for c in clauses for a in c for b in c]", 2),
        ("sat", "[c for c in clauses for a in c]", 2),
        ("3-sat", "[(a, b) for c in clauses for a in c for b in c]", 1),
        ("subset-sum", "[2*h for h in items] + [prod(items)]", 1),
        ("subset-sum", "[h + H for h in items]", 2),
        ("subset-sum", "range(min(H, m))", 1),
        ("subset-sum", "range(mod(H, m))", 1),
        ("subset-sum", "range(H) if H <= m^2 else ()", 2),
        ("subset-sum", "range(-H)", 0),
    ],
)
def test_degrees_worked_out_by_hand(source, text, degree):
    growth = growth_of(building(text, source))
    assert (growth.degree, growth.kind, growth.in_unary) == (degree, "polynomial", False)


@pytest.mark.parametrize(
    ("source", "text", "kind", "fault"),
    [
        ("subset-sum", "range(H)", "pseudo-polynomial", "range(H)"),
        ("subset-sum", "{1 + 2^H}", "pseudo-polynomial", "2^H"),
        ("subset-sum", "{floor(exp(H))}", "pseudo-polynomial", "exp(H)"),
        ("subset-sum", "{len([1] * H)}", "pseudo-polynomial", "[1] * H"),
        ("subset-sum", "range(max(H, m))", "pseudo-polynomial", "range(max(H, m))"),
        ("subset-sum", "range(0, -H, -1)", "pseudo-polynomial", "range(0, -H, -1)"),
        ("subset-sum", "() if H <= m else range(H)", "pseudo-polynomial", "range(H)"),
        ("subset-sum", "range(H) if H <= 'a' else ()", "pseudo-polynomial", "range(H)"),
        ("partition", "{any(h == 1 for h in range(H))}", "pseudo-polynomial", "range(H)"),
        ("subset-sum", "range(prod(items))", "not-shown", "range(prod(items))"),
        ("clique", "range(2^len(V))", "not-shown", "range(2^len(V))"),
        ("clique", "range(2^ceil(sqrt(k)))", "not-shown", "range(2^ceil(sqrt(k)))"),
        ("subset-sum", "range(2^floor(log2(H)))", "pseudo-polynomial", "range(2^floor(log2(H)))"),
        ("clique", "{2^2^k}", "not-shown", "2^2^k"),
        ("clique", "range(1/(1/2)^k)", "not-shown", "range(1/(1/2)^k)"),
        ("clique", "range((1/2)^-k)", "not-shown", "range((1/2)^-k)"),
        ("clique", "range(prod(2 for v in V))", "not-shown", "range(prod(2 for v in V))"),
        ("clique", "{floor(1/ln(k))}", "not-shown", "1/ln(k)"),
    ],
)
def test_what_is_not_polynomial_is_named(source, text, kind, fault):
    growth = growth_of(building(text, source))
    assert (growth.kind, growth.reason) == (kind, f"{fault} in [build] V")
    assert (growth.degree is None) == (kind == "not-shown")


def test_a_strongly_hard_source_may_count_in_unary():
    growth = growth_of(building("range(H)", "3-partition"))
    assert (growth.kind, growth.reason, growth.in_unary) == ("polynomial", "", True)
    namesake = read_problem(library.load("3-partition").document)
    document = {"name": "x", "source": "a.toml", "target": "b.toml", "build": {"V": "range(H)"}}
    own = read_reduction(document, {"a.toml": namesake, "b.toml": ANYTHING}.get)
    assert growth_of(own).kind == "pseudo-polynomial"


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"assume": ["H <= m^2"]}, ""),
        ({"assume": ["m >= H and H > 0", "len(R) > 1"], "let": {"R": "range(H)"}}, ""),
        ({"assume": ["len(R) > 1", "H <= m"], "let": {"R": "range(H)"}}, "range(H) in [let] R"),
        ({"assume": ["len(range(H)) > 1", "H <= m"]}, "range(H) in assume"),
        ({"assume": ["H <= m or m > 1"]}, "range(H) in [build] V"),
        ({"assume": ["H <= sum(items)"]}, "range(H) in [build] V"),
        ({"assume": ["H <= sum(items)", "all(h <= m for h in items)"]}, "range(H) in [build] V"),
        ({"assume": ["all(h <= m for h in items)", "H <= sum(items)"]}, ""),
        ({"assume": ["all(h <= m for h in items if h < 5)", "H <= sum(items)"]}, "range(H) in"),
    ],
)
def test_an_assumption_bounds_only_what_comes_after_it(more, reason):
    growth = growth_of(building("range(H)", "subset-sum", **more))
    assert growth.reason.startswith(reason)
    assert growth.kind == ("pseudo-polynomial" if reason else "polynomial")


def test_formulas_too_intricate_to_follow_are_not_shown():
    nested = {f"a{j + 1}": f"[[a{j} for v in V] for u in V]" for j in range(99)}
    assert growth_of(building("V", let={"a0": "V"} | nested)).kind == "not-shown"
    condition = "k"
    for _ in range(20):
        condition = f"(1 if {condition} < k else 2)"
    assert growth_of(building(f"range({condition})")).kind == "not-shown"
    doubled = {f"a{j + 1}": f"(a{j}, a{j})" for j in range(99)}
    assert growth_of(building("a99", let={"a0": "V"} | doubled)).degree in (1, None)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_has_a_rule(name):
    arguments = ", ".join(["k"] * max(1, FUNCTIONS[name][1]))
    assert growth_of(building(f"{{{name}({arguments})}}")).kind == "polynomial"


def test_a_label_may_hide_a_number_or_a_collection():
    assert growth_of(building("[j for v in V for j in range(v)]")).in_unary
    reduction = building("[(u, v) for u in min(V) for v in min(V)]")
    built = reduction.build(Map({"V": Set([tuple(range(30))]), "E": Set(), "k": 0}.items()))
    assert (len(built["V"]), growth_of(reduction).degree) == (30**2, 2)


NUMBERS = read_problem(
    ANYTHING.document
    | {
        "given": {
            "L": "list of integers",
            "S": "set of naturals",
            "rows": "list of lists of integers",
            "k": "integer",
        },
        "as_source": {"k": "0 <= k <= len(L)", "S": "all(x <= len(L) for x in S)"},
        "find": {"T": "subset of S"},
    }
)


def parts(value, n):
    """A number is one part for each log n digits."""
    if isinstance(value, tuple | Set | Map):
        inside = value.items() if isinstance(value, Map) else value
        return 1 + sum(parts(part, n) for part in inside)
    return 1 + abs(value).bit_length() // (4 * n.bit_length()) if isinstance(value, int) else 1


def lopsided(n):
    """One long number among short ones, and one long row, is the worst for a sum over them."""
    numbers = (n ** (4 * n), *range(n))
    rows = (numbers, *[(1,)] * n)
    return NUMBERS.instance({"L": numbers, "S": Set(range(n)), "rows": rows, "k": n})


def measured_degree(reduction, instances, sizes):
    small, large = (parts(reduction.build(instances(n)), n) for n in sizes)
    return math.log(large / small, sizes[1] / sizes[0])


def test_no_random_build_outgrows_its_degree():
    dice, degrees = random.Random(4), []
    for _ in range(500):
        document = {"name": "x", "source": "a.toml", "target": "b.toml"}
        document["build"] = {"V": (text := f"[{formula(dice, 'list', 3)}]")}
        reduction = read_reduction(document, {"a.toml": NUMBERS, "b.toml": ANYTHING}.get)
        growth = growth_of(reduction)
        if growth.kind == "polynomial" and growth.degree <= 2:
            with suppress(InputError, OutOfSteps), step_limit(3000):
                degrees.append(measured_degree(reduction, lopsided, (10, 40)))
                assert degrees[-1] < growth.degree + 0.5, text
    assert {0, 1, 2} <= set(map(round, degrees))
    assert len(degrees) > 150


def of_size(problem, n):
    """An instance whose length is in proportion to n."""
    V = tuple(range(n))
    signs = [(x, 1 - 2 * (x % 2)) for x in V]
    known = dict.fromkeys("VUXYZ", V) | dict.fromkeys("EA", tuple((0, v) for v in V[1:]))
    known |= {"k": n // 2, "items": (2 * n ** (4 * n), *[2] * n), "H": n ** (4 * n)}
    known |= {"sets": (V, *((v,) for v in V)), "M": tuple((v, v, v) for v in V)}
    known["clauses"] = tuple(((0, (-1) ** j), *signs[j : j + 2]) for j in range(1, n - 1))
    if problem.name.startswith("numerical"):
        known |= dict.fromkeys("XYZ", (n ** (4 * n) * n + 2, *[2] * (n - 1)))
    return problem.instance({name: known[name] for name, _ in problem.given})


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_no_build_of_the_catalogue_outgrows_its_degree(name):
    reduction = catalogue.load(name)
    measured = measured_degree(reduction, partial(of_size, reduction.source_problem), (16, 48))
    assert 0.5 < measured < growth_of(reduction).degree + 0.3
