import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

from benchmarks.measure import halves, triples
from reductions import BUILT_INS, InputError, Job, JobFamily, Problem, Reduction, UndecidedError
from reductions.catalogue import THEOREMS
from reductions.sources import source_named
from tests.support import (
    COUNTEREXAMPLES,
    EXAMPLES,
    SCHEDULING_CASES,
    THEOREM_CASES,
    WRONG,
    altered,
    enumerated_optimum,
    is_yes,
    problem_of,
    random_problem,
    with_threshold,
)
from tests.verifier.certificates.tampering import damaged
from verifier import certify, check, checker, solve, verify
from verifier.certificates.evidence import splits, states
from verifier.certificates.failures import Contradiction
from verifier.results import Answer


def claims_of(text):
    outcome = checker.check_bytes(text.encode())
    assert outcome.status == 0, outcome.reason
    return outcome.claims


@pytest.mark.parametrize("case", THEOREM_CASES, ids=lambda c: f"{c['theorem']}-{c['optimum'][:8]}")
def test_every_known_case(case):
    claims = claims_of(certify(verify(case["theorem"], case["items"])))
    assert (claims["given"], claims["built_in"]) == (case["items"], True)
    assert claims["source"] == claims["scheduling"] == case["answer"]


@pytest.mark.parametrize("case", SCHEDULING_CASES, ids=lambda case: case["optimum"][:6])
def test_every_known_optimum(case, file):
    lower, upper = check(file(certify(solve(problem_of(case["problem"]))))).optimum
    assert lower < Fraction(case["optimum"]) < upper < lower + Fraction(1, 10**28)


@pytest.mark.parametrize("path", WRONG, ids=lambda path: path.stem)
def test_a_disagreement(path, file):
    items, answer = COUNTEREXAMPLES[path.stem]
    result = check(file(certify(verify(path, items))))
    assert (result.valid, result.given, result.source) == (True, tuple(items), answer)
    assert result.scheduling != answer


@pytest.mark.parametrize("name", THEOREMS)
def test_near_misses_of_8_triples_and_of_30_items(name):
    generator = random.Random(32)
    is_partition = BUILT_INS[name].source == "partition"
    instance = (
        halves(30, 2**30, False, generator) if is_partition else triples(8, 1000, False, generator)
    )
    text = certify(verify(name, instance, independent=True))
    assert claims_of(text)["scheduling"] == "no"
    assert text == certify(verify(name, instance))


def test_weights_are_used_where_cases_would_be_many(monkeypatch):
    monkeypatch.setattr(splits, "_QUICK_STEPS", 0)
    text = certify(verify("theorem1", [4, 4, 4, 4, 4, 4, 4, 5, 6]))
    assert json.loads(text)["source"]["evidence"]["rule"] == "weights"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_rules_refute_what_is_below_the_optimum_and_nothing_above(seed):
    generator = random.Random(seed)
    for _ in range(50):
        count = generator.randint(1, 5)
        problem = random_problem(
            generator, count, generator.choice([0, count - 1, (count + 1) // 2])
        )
        with mpmath.workdps(120):
            optimum = Fraction(mpmath.nstr(enumerated_optimum(problem), 100, min_fixed=-200))
        if optimum < 10**9:
            low, high = (round(optimum + sign * Fraction(1, 10**30), 32) for sign in (-1, 1))
            result = replace(solve(with_threshold(problem, low)), status="feasible")
            assert claims_of(certify(result))["scheduling"] == "no"
            with pytest.raises(Contradiction, match="a schedule that will do"):
                certify(replace(result, problem=with_threshold(problem, high), answer=Answer.NO))


def true_optimum_and_threshold(certificate):
    if "problem" in certificate:
        problem = with_threshold(
            problem_of(certificate["problem"]), certificate["problem"].get("threshold")
        )
    else:
        stated, side = certificate["reduction"], certificate["source"]
        families = [
            JobFamily(**{key: str(text) for key, text in job.items()}) for job in stated["jobs"]
        ]
        texts = {key: str(text) for key, text in stated.items() if key != "name"}
        items = [Fraction(item) * side["multiply"] + side["add"] for item in side["given"]]
        problem = Reduction("x", **{**texts, "jobs": families}).build(
            source_named(side["problem"])(items)
        )
    return solve(problem, optimum=True).schedule.value, problem.threshold


@pytest.mark.slow
def test_no_damaged_or_spliced_certificate_is_accepted_with_a_false_claim():
    real = [
        json.loads(path.read_text())
        for path in sorted(Path(__file__).with_name("version-1").iterdir())
    ]
    real += [json.loads(certify(verify(path, COUNTEREXAMPLES[path.stem][0]))) for path in WRONG[:3]]
    real += [
        json.loads(certify(verify("theorem4", items))) for items in ([4, 4], [3, 3, 2], [3, 4, 5])
    ]
    for certificate in real:
        certificate.get("reduction", {})["name"] = "mine"
    generator, accepted = random.Random(33), 0
    for _ in range(4000):
        certificate = damaged(generator.choice(real), real, generator)
        status, _, claims = checker.check_bytes(json.dumps(certificate).encode())
        if status or certificate in real:
            continue
        accepted += 1
        optimum, threshold = true_optimum_and_threshold(certificate)
        if "source" in claims:
            instance = source_named(claims["source_problem"]).prepare(claims["given"]).instance
            assert is_yes(instance) == (claims["source"] == "yes"), certificate
        if "scheduling" in claims:
            assert (optimum <= threshold) == (claims["scheduling"] == "yes"), certificate
        if "optimum" in claims:
            assert (
                Fraction(claims["optimum"]["lower"])
                < optimum
                <= Fraction(claims["optimum"]["upper"])
            )
    assert accepted > 100


def test_other_formulas_under_a_theorems_name_are_marked():
    reduction = altered("theorem2", threshold="2*H + 2")
    claims = claims_of(certify(verify(replace(reduction, name="Theorem 2"), [2])))
    assert (claims["reduction"], claims["built_in"]) == ("Theorem 2 (altered)", None)


def test_a_table_over_runs_gives_way_to_one_over_jobs(monkeypatch):
    monkeypatch.setattr(states, "_MAX_RUN_STATES", 0)
    text = certify(verify("theorem3", [4, 4, 4, 4, 4, 4, 4, 5, 6]))
    assert json.loads(text)["scheduling"]["evidence"]["fillers"] == []


def test_what_cannot_be_certified():
    problem = Problem([Job("1", "sqrt(2)*sqrt(2)")], "makespan", "increasing")
    for result, message in (
        (verify("theorem2", [1, 1], time_limit=0), "not both answers"),
        (solve(problem, method="C1"), "neither the optimum nor an answer"),
        (solve(with_threshold(problem, 2)), "cannot be told apart"),
    ):
        with pytest.raises(UndecidedError, match=message):
            certify(result)


def test_a_certificate_that_is_too_large_is_not_written(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(states, "_MAX_STATES", 0)
    outcome = cli("solve", EXAMPLES / "problem.json", "--certificate", tmp_path / "c.json")
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [])
    assert "optimal" in outcome.out
    assert "c.json was not written: the derivation would be too large" in outcome.err


def test_several_instances_get_numbered_files(cli, file, tmp_path):
    instances = file("[1, 1]\n[0]\n[1, 3]\n")
    assert cli("theorem2", instances, "--certificate", tmp_path / "c.json").status == 2
    assert sorted(path.name for path in tmp_path.glob("c*")) == ["c-1.json", "c-3.json"]
    outcome = cli("check", tmp_path / "c-1.json", tmp_path / "c-3.json", "--json")
    assert [line["scheduling"] for line in outcome.lines] == ["yes", "no"]
    with pytest.raises(InputError, match="not JSON"):
        check(instances)


def test_an_input_is_never_overwritten(cli, file):
    path = file("[1, 1]")
    outcome = cli("theorem2", path, "--certificate", path)
    assert (outcome.status, path.read_text()) == (2, "[1, 1]")
    assert cli("theorem2", path, "--certificate", "-").status == 2
