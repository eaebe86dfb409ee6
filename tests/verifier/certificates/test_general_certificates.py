"""Making certificates for reductions between problems that are given by their rules."""

import json
import tomllib
from dataclasses import replace
from itertools import combinations, product

import pytest

from reductions import UndecidedError
from reductions.general import library
from reductions.general.reduction import read_reduction
from reductions.language import Map, Set
from reductions.support.effort import OutOfSteps, step_limit
from tests.support import EXAMPLES
from tests.verifier.certificates.general_cases import problem_of, result_of
from verifier import certify, check, checker, verify
from verifier.certificates import general
from verifier.certificates.evidence import clauses, lemmas
from verifier.certificates.failures import Contradiction, TooLarge
from verifier.results import Answer
from verifier.solvers.sat import solver

EIGHT = [[[1, a], [2, b], [3, c]] for a, b, c in product((1, -1), repeat=3)]
PATH = {"V": (1, 2, 3), "E": ((1, 2), (2, 3))}
COVER = EXAMPLES / "general/independent-set-vertex-cover.toml"


def cover(**changes):
    return read_reduction(tomllib.loads(COVER.read_text()) | changes)


def evidence(name, **parts):
    problem = library.load(name)
    return clauses.evidence_for_no(general.question_of(problem, problem.instance(parts)))


@pytest.mark.parametrize(
    ("file", "instance", "answers"),
    [
        ("general/3-sat-3-colouring", {"X": [1, 2, 3], "clauses": EIGHT}, "no no"),
        ("general/3-sat-3-colouring", {"X": [1, 2, 3], "clauses": EIGHT[1:]}, "yes yes"),
        ("general/3-sat-independent-set", {"X": [1, 2, 3], "clauses": EIGHT}, "no no"),
        ("general/3-sat-subset-sum", {"X": [1, 2, 3], "clauses": EIGHT[1:]}, "yes yes"),
        ("general/3-sat-subset-sum", {"X": [1, 2, 3, 4, 5], "clauses": EIGHT}, "no no"),
        ("general/clique-half-clique", PATH | {"k": 3}, "no no"),
        ("general/subset-sum-partition", {"items": [3, 5, 9], "target": 7}, "no no"),
        ("general/subset-sum-partition", {"items": [3, 5, 9], "target": 8}, "yes yes"),
        ("general/vertex-cover-dominating-set", PATH | {"k": 1}, "yes yes"),
        ("general/vertex-cover-set-cover", PATH | {"k": 0}, "no no"),
        ("general-wrong/no-triangles", {"X": [1, 2, 3], "clauses": EIGHT}, "no yes"),
    ],
)
def test_what_verify_finds_is_certified_the_same_each_time(file, instance, answers, tmp_path):
    result = verify(EXAMPLES / f"{file}.toml", instance)
    (path := tmp_path / "c.json").write_text(text := certify(result))
    checked = check(path)
    assert (checked.valid, checked.source, checked.target) == (True, *answers.split())
    assert (checked.reduction, checked.scheduling) == (result.reduction.name, None)
    assert certify(result) == text


def test_the_commands_write_and_check_one(cli, tmp_path):
    (given := tmp_path / "given.json").write_text(json.dumps(PATH | {"k": 3}))
    assert cli("verify", COVER, given, "--certificate", tmp_path / "c.json").status == 0
    outcome = cli("check", tmp_path / "c.json")
    assert outcome.status == 0
    assert "The target problem is the library's vertex-cover." in outcome.out


def test_a_chain_is_certified_link_by_link():
    result = verify(f"{COVER} + {COVER.with_name('vertex-cover-set-cover.toml')}", PATH | {"k": 2})
    with pytest.raises(UndecidedError, match="certify each link"):
        certify(result)
    statuses = [checker.check_bytes(certify(link).encode()).status for link in result.links]
    assert statuses == [0, 0]


def test_the_plain_engine_makes_certificates_too(monkeypatch):
    monkeypatch.setattr(solver, "_best_engine", lambda: solver.Plain)
    text = certify(result_of(cover(), PATH | {"k": 3}))
    assert checker.check_bytes(text.encode()).claims["source"] == "no"


def test_a_theorems_name_is_marked_and_every_kind_of_value_is_kept():
    result = result_of(
        cover(name="Theorem 1", build={"V": "{1/2, {1: 'a'}}", "E": "{}", "k": 0}), PATH | {"k": 1}
    )
    assert (
        checker.check_bytes(certify(result).encode()).claims["reduction"] == "Theorem 1 (altered)"
    )
    assert general._stated(result.target.instance["V"]) == {
        "set": [{"ratio": [1, 2]}, {"map": [[1, "a"]]}]
    }


@pytest.mark.parametrize(
    ("side", "changes", "error", "message"),
    [
        ("source", {"answer": Answer.NO}, Contradiction, "a solution of independent-set"),
        ("source", {"solution": None}, UndecidedError, "no solution of independent-set"),
        ("source", {"solution": Map([("S", Set([1, 2]))])}, UndecidedError, "breaks a rule"),
        (
            "scheduling",
            {"instance": library.load("vertex-cover").instance(PATH | {"k": 2})},
            UndecidedError,
            "reads another instance of vertex-cover",
        ),
    ],
)
def test_a_wrong_result_gets_no_certificate(side, changes, error, message):
    result = result_of(cover(), PATH | {"k": 2})
    with pytest.raises(error, match=message):
        certify(replace(result, **{side: replace(getattr(result, side), **changes)}))


def test_a_certificate_past_the_limit_on_size_is_not_written(monkeypatch):
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    with pytest.raises(TooLarge):
        certify(result_of(cover(), PATH | {"k": 2}))


def test_a_formula_that_the_checker_does_not_work_out_is_undecided():
    problem = problem_of({"S": "subset of V"}, "False", conditions={"real": "sqrt(2) > 1"})
    with pytest.raises(UndecidedError, match="an irrational number"):
        general.confirm_no(problem, Map([("V", Set([1]))]))


def test_a_formula_too_deep_for_pythons_parser_is_undecided(monkeypatch):
    def overflow(*_):
        raise RecursionError

    monkeypatch.setattr(checker, "parsed", overflow)
    with pytest.raises(UndecidedError, match="cannot read a formula"):
        general.confirm_no(problem_of({"S": "subset of V"}, "False"), Map([("V", Set([1]))]))


def test_a_proof_that_does_not_hold_confirms_nothing(monkeypatch):
    monkeypatch.setattr(lemmas, "refutation", lambda _: [([], [1])])
    problem = library.load("clique")
    with pytest.raises(UndecidedError, match="does not follow"):
        general.confirm_no(problem, problem.instance(PATH | {"k": 2}))


def test_a_no_out_of_reach_stops_at_the_callers_limit():
    problem = library.load("colouring")
    graph = problem.instance({"V": tuple(range(14)), "E": (*combinations(range(14), 2),), "k": 13})
    with pytest.raises(OutOfSteps), step_limit(10_000):
        general.confirm_no(problem, graph)


@pytest.mark.parametrize(
    ("name", "parts", "rule"),
    [
        ("partition", {"items": (10**300, 1)}, "parity"),
        ("partition", {"items": (10**300, 2)}, "sums"),
        ("subset-product", {"items": (1, 6, 10), "H": 15}, "products"),
        ("knapsack", {"items": (2, 3), "values": (4, 5), "H": 4, "W": 6}, "choices"),
        ("3-partition", {"items": (4, 4, 4, 6, 6, 6)}, "sums|weights|cases"),
        # These lie outside the conditions of the rules for sources.
        ("3-partition", {"items": (1, 1, 1, 1, 1, 7)}, "clauses"),
        ("knapsack", {"items": (2, 3), "values": (4, 5), "H": 0, "W": 1}, "clauses"),
    ],
)
def test_problems_about_numbers_use_their_own_rules_where_those_apply(name, parts, rule):
    assert evidence(name, **parts)["rule"] in rule.split("|")


def test_a_group_for_each_gadget_makes_counting_easy():
    # Each triangle needs two vertices. The names keep no triangle together.
    edges = tuple((j + 40 * a, j + 40 * b) for j in range(40) for a, b in combinations(range(3), 2))
    with step_limit(100_000):
        found = evidence("vertex-cover", V=tuple(range(120)), E=edges, k=79)
    assert found["sums"] == [{"groups": [[-2 - j, -42 - j, -82 - j] for j in range(40)]}]


def test_long_numbers_are_added_in_the_base_that_they_were_made_in():
    # The last digits, 0 or 2, cannot add up to 1 without a carry.
    items = (*(19**k for k in range(1, 40)), 2, 2)
    assert evidence("subset-sum", items=items, H=19**20 + 1)["sums"] == [{"base": 19}]
