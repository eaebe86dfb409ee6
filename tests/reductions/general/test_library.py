import random
from itertools import combinations, permutations, product

import pytest

from reductions.general import library
from reductions.general.types import MapOf, Order, Typing
from reductions.language import Map, Set
from tests.reductions.general.definitions import SOLUTIONS, subsets, tiny


def candidates(problem, instance):
    ((_, kind),), listed = problem.find, Typing(problem.names(instance)).all_values
    if isinstance(kind, Order):
        return permutations(listed(kind.element))
    if isinstance(kind, MapOf):
        keys = listed(kind.key)
        rows = product(listed(kind.value), repeat=len(keys))
        return (Map(zip(keys, row, strict=True)) for row in rows)
    pool = listed(kind.element)
    if problem.name == "3-partition":
        return (Set(chosen) for size in range(3) for chosen in combinations(pool, size))
    return subsets(pool)


@pytest.mark.parametrize("name", library.NAMES)
def test_the_rules_have_exactly_the_solutions_of_the_definition(name):
    problem, dice, verdicts = library.load(name), random.Random(name), set()
    ((part, _),) = problem.find
    for _ in range(6 if name == "3-partition" else 16):
        parts = tiny(name, dice, 3 if name in ("feedback-arc-set", "bin-packing") else 4)
        instance = problem.instance({key: parts[key] for key, _ in problem.given})
        flaws = {x: problem.flaw(instance, {part: x}) for x in candidates(problem, instance)}
        assert {x for x in flaws if flaws[x] is None} == set(SOLUTIONS[name](**instance)), instance
        verdicts |= {flaw is None for flaw in flaws.values()}
    assert verdicts == {True, False}
    assert (problem.name, problem.is_in_library) == (name, True)


@pytest.mark.parametrize(
    ("names", "given", "find"),
    [
        ("sat 3-sat nae-3-sat", "X clauses", "T"),
        ("independent-set clique vertex-cover dominating-set", "V E k", "S"),
        ("3-colouring", "V E", "colour"),
        ("colouring", "V E k", "colour"),
        ("hamiltonian-cycle hamiltonian-path", "V E", "tour"),
        ("directed-hamiltonian-cycle directed-hamiltonian-path", "V A", "tour"),
        ("feedback-vertex-set", "V A k", "S"),
        ("travelling-salesman", "V distance k", "tour"),
        ("set-cover hitting-set", "U sets k", "S"),
        ("exact-cover", "U sets", "S"),
        ("3-dimensional-matching", "X Y Z M", "S"),
        ("partition 3-partition even-odd-partition equal-cardinality-partition", "items m H", "S"),
        ("numerical-3-dimensional-matching", "X Y Z m H", "S"),
        ("numerical-matching-with-target-sums", "X Y targets m", "S"),
        ("subset-sum subset-product", "items H m", "S"),
        ("knapsack", "items values H W m", "S"),
        ("bin-packing", "items H k", "bin"),
    ],
)
def test_the_names_that_files_depend_on(names, given, find):
    for problem in map(library.load, names.split()):
        assert (problem.formula_names, [*dict(problem.find)]) == ((*given.split(),), [find])


SPELLINGS = {
    "3-sat": "3SAT, 3-CNF-SAT, three sat, 3-Satisfiability",
    "sat": "SAT, CNF-SAT, Satisfiability",
    "nae-3-sat": "NAE3SAT, Not-All-Equal 3-SAT",
    "colouring": "coloring, Graph Coloring, Chromatic Number, k-colorability",
    "3-colouring": "3-coloring, 3COL, Graph 3-Colorability",
    "travelling-salesman": "TSP, Traveling Salesperson Problem",
    "vertex-cover": "Vertex Cover, vertex_cover, Node Cover, Minimum Vertex Cover",
    "hamiltonian-cycle": "Undirected Hamilton Circuit, HAM-CYCLE",
    "directed-hamiltonian-cycle": "Directed Hamilton Circuit",
    "feedback-vertex-set": "Feedback Node Set",
    "set-cover": "Set Covering",
    "integer-programming": "0-1 Integer Programming",
    "3-dimensional-matching": "3DM, Three-Dimensional Matching",
    "clique": "Max Clique",
    "clique-cover": "Partition into Cliques",
    "subset-sum": "SUBSET SUM",
    "even-odd-partition": "Even-Odd Partition, EVEN/ODD PARTITION, odd-even partition",
    "equal-cardinality-partition": "Equal Cardinality Partition, equal-size partition",
    "numerical-3-dimensional-matching": "N3DM, Numerical Three-Dimensional Matching",
    "numerical-matching-with-target-sums": "NMTS, Numerical Matching with Target Sums",
}


def test_other_spellings():
    for name, texts in SPELLINGS.items():
        assert {library.spelled(text) for text in texts.split(", ")} == {name}
    assert [library.spelled(name) for name in library.NAMES] == list(library.NAMES)
    assert not any(map(library.spelled, ("", "2-sat", "4-colouring", "edge cover", "min cut")))


@pytest.mark.parametrize(
    ("name", "parts", "broken"),
    [
        ("clique", {"V": (), "E": (), "k": 0}, "V is not empty"),
        ("clique", {"V": (1,), "E": (), "k": 2}, "0 <= k <= len(V)"),
        ("clique", {"V": (1,), "E": (), "k": -1}, "0 <= k <= len(V)"),
        ("sat", {"X": (1,), "clauses": ((),)}, "holds nothing empty"),
        ("exact-cover", {"U": (1,), "sets": ((1,), ())}, "holds nothing empty"),
        ("directed-hamiltonian-cycle", {"V": (1,), "A": ((1, 1),)}, "fails for u = 1, v = 1"),
        ("partition", {"items": (1, 2)}, "(even)"),
    ],
)
def test_a_target_may_be_what_a_source_may_not(name, parts, broken):
    problem = library.load(name)
    assert broken in problem.outside_source(problem.instance(parts))
