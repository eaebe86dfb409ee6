import random
import re
from itertools import islice, product

import pytest

from reductions.general import catalogue, library
from reductions.general.growth import growth_of
from reductions.language import Map, Set
from tests.reductions.general.definitions import SOLUTIONS, tiny
from tests.support import ROOT

KARP = """sat integer-programming clique set-packing vertex-cover set-cover feedback-vertex-set
    feedback-arc-set directed-hamiltonian-cycle hamiltonian-cycle 3-sat colouring clique-cover
    exact-cover hitting-set steiner-tree 3-dimensional-matching subset-sum job-sequencing partition
    weighted-max-cut"""
# Plain enumeration of their targets is slow beyond this size of the source.
SMALLER = {
    "set-cover-to-steiner-tree": 3,
    "nae-3-sat-to-max-cut": 3,
    "3-sat-to-integer-programming": 3,
    "3-sat-to-subset-sum": 3,
}
EVERY_CLAUSE = [tuple(zip((1, 2, 3), signs, strict=True)) for signs in product((1, -1), repeat=3)]


def sources(problem, seed, most=4):
    dice = random.Random(seed)
    while True:
        parts = tiny(problem.name, dice, most)
        instance = problem.instance({name: parts[name] for name, _ in problem.given})
        if problem.outside_source(instance) is None:
            yield instance


def solutions(problem, instance, most=6):
    found = islice(SOLUTIONS[problem.name](**instance), most)
    return [Map([(problem.find[0][0], value)]) for value in found]


def check(reduction, instance):
    """Whether the instance is a YES, after both answers and both maps have been checked."""
    source, target = reduction.source_problem, reduction.target_problem
    built = reduction.build(instance)
    assert target.outside_source(built) is None, instance
    ours, theirs = solutions(source, instance), solutions(target, built)
    assert bool(ours) == bool(theirs), instance
    for solution in ours:
        assert target.flaw(built, reduction.carry_forward(instance, solution)) is None, instance
    for solution in theirs:
        assert source.flaw(instance, reduction.carry_backward(instance, solution)) is None, instance
    return bool(ours)


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_each_reduction_against_plain_enumeration(name):
    reduction = catalogue.load(name)
    instances = sources(reduction.source_problem, name, SMALLER.get(name, 4))
    # No formula of four clauses or fewer is a NO of 3-SAT, and few are of not-all-equal 3-SAT.
    has_no = "3-sat-to" not in name
    answers = {check(reduction, instance) for instance in islice(instances, 24 if has_no else 4)}
    assert answers >= {True, not has_no}


@pytest.mark.parametrize("target", ["clique", "independent-set", "exact-cover", "nae-3-sat"])
def test_the_eight_clauses_stay_a_no(target):
    reduction = catalogue.load(f"3-sat-to-{target}")
    instance = reduction.source_problem.instance({"X": Set((1, 2, 3)), "clauses": (*EVERY_CLAUSE,)})
    assert not check(reduction, instance)


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_each_file_is_complete_and_polynomial(name):
    reduction = catalogue.load(name)
    assert catalogue.ends(name) == (reduction.source, reduction.target)
    assert all([reduction.forward, reduction.backward, catalogue.origin(name)])
    assert not reduction.assumptions
    growth = growth_of(reduction)
    assert (growth.kind, growth.in_unary) == ("polynomial", False)


def test_hardness_gets_from_sat_to_every_problem():
    assert len(KARP.split()) == 21
    assert set(KARP.split()) <= set(library.NAMES)
    for problem in library.NAMES:
        ends = [end for name in catalogue.chain("sat", problem) for end in catalogue.ends(name)]
        path = ["sat", *ends, problem]
        assert path[::2] == path[1::2]


def test_a_chain_is_shortest_or_missing():
    assert catalogue.chain("sat", "clique") == ("sat-to-3-sat", "3-sat-to-clique")
    assert catalogue.chain("clique", "clique") == ()
    assert catalogue.chain("knapsack", "clique") is None


def test_the_manual_has_every_reduction_and_every_problem():
    problems = (ROOT / "docs/general.md").read_text()
    reductions = (ROOT / "docs/catalogue.md").read_text()
    rows = re.findall(r"^\| `(.+)` \| `(.+)` \|$", reductions, re.MULTILINE)
    listed = [f"{source}-to-{end}" for source, ends in rows for end in ends.split("`, `")]
    assert sorted(listed) == list(catalogue.NAMES)
    assert all(f"`{name}`" in problems for name in library.NAMES)
