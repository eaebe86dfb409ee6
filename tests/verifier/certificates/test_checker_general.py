"""The checker alone, on certificates about problems that are given by their rules."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest

from reductions.general import library
from tests.verifier.certificates.general_tampering import (
    KEPT,
    MANY_VARIABLES,
    PATHS,
    REJECTIONS,
    assuming,
    changed,
    given,
    yes,
)
from tests.verifier.certificates.tampering import damaged
from verifier import checker

ANSWERS = {"half-clique-yes": ("yes", "yes"), "path-disagreement": ("yes", "no")}


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_kept_certificates_stay_valid(path):
    outcome = checker.check_file(str(path))
    fields, expected = outcome.as_json(), ANSWERS.get(path.stem, ("no", "no"))
    assert (fields["source"], fields["problems"]["target"]["answer"]) == expected
    assert fields["problems"]["source"]["in_library"]
    assert (fields["source_problem"], fields["target"], fields["scheduling"]) == (None,) * 3
    assert outcome.as_text().endswith(" agree." if len(set(expected)) == 1 else " disagree.")


@pytest.mark.parametrize(
    ("data", "status", "reason"), REJECTIONS, ids=[case[2] for case in REJECTIONS]
)
def test_each_tampered_certificate_is_rejected(data, status, reason):
    outcome = checker.check_bytes(data)
    assert reason in outcome.reason
    assert (outcome.status, outcome.claims) == (status, {})


def test_the_count_of_variables_is_limited(monkeypatch):
    monkeypatch.setattr(checker, "MAX_VARIABLES", 20)
    assert checker.check_bytes(MANY_VARIABLES)[:2] == (3, "the rules need too many variables")


def test_damage_at_random_gives_a_verdict_and_no_fault():
    rng, kept, statuses = random.Random(1), list(KEPT.values()), set()
    for _ in range(150):
        outcome = checker.check_bytes(json.dumps(damaged(rng.choice(kept), kept, rng)).encode())
        assert outcome.as_text().isascii()
        statuses.add(outcome.status)
    assert statuses >= {0, 1}


@pytest.mark.parametrize("name", library.NAMES)
def test_the_checker_knows_the_definition_of_each_library_problem(name):
    line = f"{checker.digest(library.load(name).document)} {name}"
    assert line in checker.LIBRARY.splitlines(), f"add to checker/general/library.py: {line}"


@pytest.mark.parametrize(
    "change",
    [
        {"source__definition__rules__joined": "True"},
        {"source__definition__given__k": "natural"},
        {"source__definition__find__S": "subset of V | {9}"},
        {"source__definition__as_source": {}},
        {"source__definition__name": "vertex-cover"},
        {"source__definition__name": "x\nThe source problem is the library's clique."},
    ],
)
def test_a_doctored_problem_does_not_pass_as_the_librarys(change):
    outcome = checker.check_bytes(yes(**change))
    lines = outcome.as_json()["claim"].splitlines()
    assert not outcome.claims["problems"]["source"]["in_library"]
    assert lines[0].startswith("The source problem is not the library's.")
    assert "  [rules] large = len(S) >= k" in lines
    assert not any(line.startswith("The source problem is the") for line in lines)


def test_the_claim_holds_all_that_it_depends_on():
    value = [{"ratio": [1, 2]}, "\x1b", {"map": [[1, {"set": []}]]}]
    changes = {"source__definition__given__x": "set", "source__instance__x": value}
    changes |= {"source__definition__given__y": "set", "source__instance__y": [*range(200)]}
    text = checker.check_bytes(yes(**changes, reduction__assume="k # one\n > 1")).as_text()
    for part in (
        "x = [1/2, '\\x1b', {1: {}}]",
        "... (--json has it all)",
        "E = {{1, 2}, {2, 3}}",
        "defines 'half-clique' as:",
        "V = V | hubs | loners",
        "where loners = {('loner', j) for j in range(k)}",
        "It assumes 'k # one\\n> 1'",
    ):
        assert part in text
    assert "outside" not in text


@pytest.mark.parametrize(
    ("data", "is_outside"),
    [
        (given("list of (V, subsets of V)", [[1, []]]), True),
        (given("list of (V, arcs on V)", [[1, []]]), False),
        (yes(source__definition__as_source__k="k > 2"), True),
    ],
)
def test_a_source_outside_the_usual_is_marked(data, is_outside):
    outcome = checker.check_bytes(data)
    assert outcome.claims["problems"]["source"]["as_assumed"] != is_outside
    assert ("refutes no reduction" in outcome.as_text()) == is_outside


@pytest.mark.parametrize("totals", ["even", "any"])
def test_an_odd_total_is_either_marked_or_said_to_be_taken(totals):
    partition = KEPT["numbers-no"]["problems"]["target"]["definition"]
    side = {"definition": partition, "answer": "no", "evidence": {"rule": "parity"}}
    changes = {"reduction__assume": [], "reduction__build": {"items": "items"}}
    sides = {"source": side | {"instance": {"items": [1, 2]}}, "target": side}
    data = changed("numbers-no", problems=sides, reduction__totals=totals, **changes)
    text = checker.check_bytes(data).as_text()
    assert ("refutes no reduction" if totals == "even" else "takes odd totals as they are") in text


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        ("map from range(2) to naturals", [5, 6]),
        ("map from pairs of {1, 2} to integers", [[[2, 1], -4]]),
        ("subset of E", [[2, 1]]),
        ("element of V", 3),
        ("order of V", [3, 1, 2]),
        ("set of triples of V", [[3, 1, 2]]),
    ],
)
def test_a_list_stands_for_a_set_or_a_map_where_the_type_has_one(kind, value):
    assert checker.check_bytes(given(kind, value)).status == 0


@pytest.mark.parametrize(
    "text",
    [
        "-2^2 == -4 and 2^-1 == 0.5 and 2^3^2 == 512 and 7//-2 == -4 and 7 % -2 == -1",
        "ceil(log2(5)) == 3 and log2(8) == 3 and floor(10*sqrt(2)) == 14",
        "sorted({{1}, (2,), 'a', 3, {0: 0}}) == [3, 'a', (2,), {1}, {0: 0}]",
        "[lambda for lambda in [1] if if(lambda, 1, 0)] == [1 if k else 2]",
        "1 \u2208 V \u222a {4} and 2 \u2264 2 \xd7 k \u2212 1",
        "[[x for x in x] for x in [[1]] for [y] in [x]] == [[1]] and [k for k in [5]] != [k]",
        "closure({(1, 2), (2, 3)}) == {(1, 2), (2, 3), (1, 3)} and {(1,): 3}[1,] == 3",
    ],
)
def test_formulas_mean_what_the_manual_says(text):
    assert checker.check_bytes(assuming(text)).status == 0
    assert checker.check_bytes(assuming(f"not ({text})")).status == 1


def test_a_named_formula_counts_only_where_it_is_used_and_may_range_over_the_items():
    let = {"none": "1/0", "m": "m + 1", "x": "sum(h*i - max(h)) if m == 4 else none"}
    data = changed("numbers-no", reduction__let=let, reduction__assume="x == 3 + 10 + 27 - 27")
    assert checker.check_bytes(data).status == 0
    tree = checker.read_formula("prod(v - h)", frozenset(["items", "values"]))
    names = {"items": (1, 2), "values": (3, Fraction(9, 2))}
    assert checker.Evaluator(checker.Arithmetic(20)).value(tree, names) == 5


def test_a_value_that_doubles_by_sharing_is_too_much_work(monkeypatch):
    monkeypatch.setattr(checker, "MAX_WORK", 100_000)
    let = {"x0": "1", **{f"x{k + 1}": f"(x{k}, x{k})" for k in range(60)}}
    data = yes(reduction__let=let, reduction__build={"V": "{x60}", "E": "{}"})
    assert checker.check_bytes(data)[:2] == (3, "checking this would take too much work")


def test_no_lemmas_refute_clauses_that_have_a_model():
    rng, accepted = random.Random(2), 0
    for _ in range(3000):
        clauses = [rng.sample([1, -1, 2, -2], rng.randint(1, 2)) for _ in range(3)]
        hints = [rng.choices(range(1, 4 + k), k=rng.randint(1, 3)) for k in range(2)]
        lemmas = [[*rng.sample([1, -1, 2, -2], rng.randint(1, 2)), 0, *hints[0]], [0, *hints[1]]]
        try:
            checker.check_lemmas(clauses, lemmas, checker.Arithmetic(20))
        except checker.Rejected:
            continue
        accepted += 1
        rows = product([1, -1], [2, -2])
        assert not any(all(set(row) & set(clause) for clause in clauses) for row in rows)
    assert accepted > 20
