"""The checker confirms that the jobs lie inside the target, and a false target is never written."""

import json
import random
from dataclasses import replace

import pytest

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS, Construction, Partition, UndecidedError
from reductions.reduction import without_claim
from reductions.scheduling.job import Varying
from reductions.scheduling.named import narrowest, read_named_problem
from tests.reductions.test_named_inside import CASES, tables_with_problems
from tests.support import altered
from tests.verifier.certificates.tampering import tampered
from verifier import certify, checker, verify
from verifier.files.writing.documents import problem_file

KEYS = ("machines", "properties", "objective")


def is_confirmed(named, problem):
    stated = json.loads(json.dumps(problem_file(problem)))
    try:
        read = checker.Problem(stated, checker.Formulas(checker.Arithmetic(20), (), {}))
        target = dict(zip(KEYS, named.fields, strict=True))
        label = checker.check_target(target, read, read.formulas.value(stated.get("threshold", 1)))
    except checker.Rejected:
        return False
    return label == str(named)


def has_formulas(problem):
    return any(isinstance(step.p, Varying) for job in problem.jobs for step in job.steps)


@pytest.mark.parametrize(("problem", "name", "faults"), CASES)
def test_the_checker_knows_what_lies_inside(problem, name, faults):
    for label, features in {**faults, **({name: ""} if name else {})}.items():
        confirmed = is_confirmed(read_named_problem(label), problem)
        is_beyond_it = has_formulas(problem) or "sqrt" in str(problem_file(problem))
        assert confirmed == (not features) or (is_beyond_it and not confirmed), label


@pytest.mark.slow
def test_the_checker_and_the_tool_agree_on_random_problems():
    dice, problems = random.Random(4), [x for _, each in tables_with_problems(300) for x in each]
    names, confirmed = [narrowest([each]) for each in problems], 0
    for problem, own in zip(problems, names, strict=True):
        for other in dice.sample(names, 6):
            key = dice.choice(["shop", "machines", "traits", "objective", "exponent"])
            named = replace(own, **{key: getattr(other, key)})
            if named.exponent and any(word[0] == "p" for word in named.traits):
                continue
            is_inside, seen = named.fault_in(problem) is None, is_confirmed(named, problem)
            assert seen == is_inside or (is_inside and has_formulas(problem)), (named, problem)
            confirmed += seen
    assert confirmed > 500


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"reduction__jobs__0__r": "1"}, "the release times"),
        ({"reduction__base": "3"}, "the base"),
        ({"target__properties__1": "p = a*2^(-b(t-r))"}, "the law"),
        ({"target__properties": ["r"]}, "depends on t"),
        ({"target__objective": "sum C"}, "the objective"),
        ({"target__objective": "Tmax"}, "not known"),
        ({"target__machines": "P0"}, "not known"),
        ({"target__properties__0": "p = a*3^(bt)"}, "not known"),
        ({"target__properties__0": "r\nVALID"}, "not known"),
    ],
)
def test_a_false_target_is_rejected(changes, reason):
    data = tampered("target-two-releases", reduction__name="mine", **changes)
    status, said, _ = checker.check_bytes(data)
    assert (status, reason in said) == (1, True)


def test_the_checker_says_which_problem_it_confirmed():
    outcome = checker.check_bytes(tampered("target-two-due-dates"))
    label = "1 | p = a*2^(-bt), d in {d, D} | Lmax"
    assert f"This instance lies inside the problem {label}." in outcome.as_text()
    assert (outcome.as_json()["named_problem"], outcome.as_json()["built_in"]) == (label, True)


@pytest.mark.parametrize("name", BASIC)
def test_each_built_in_certifies_its_target(name):
    reduction = BUILT_INS[name]
    source = reduction.domain.source
    text = certify(verify(reduction, source.from_numbers(source.example)))
    assert checker.check_bytes(text.encode()).claims["named_problem"] == str(reduction.named_target)


def claiming(target, reduction, items):
    """The answers are found without the claim, so that only the certificate has to judge it."""
    result = verify(reduction, Partition(items))
    return replace(result, reduction=replace(reduction, target=target))


def test_answers_that_agree_outside_the_claim_get_no_certificate():
    table = without_claim(BUILT_INS["within-intervals"])
    for reduction in (table, Construction("x", source="partition", build=table.build)):
        with pytest.raises(UndecidedError, match="outside the claim: job v has a release time"):
            certify(claiming("1 || Lmax", reduction, [1, 1]))
    fixed = altered("theorem2", items={"a": None, "p": "h + 0*t"})
    with pytest.raises(UndecidedError, match="cannot state the target"):
        certify(claiming(BUILT_INS["theorem2"].target, fixed, [1, 1]))


def test_answers_that_disagree_are_certified_under_any_claim():
    loose = altered("theorem2", threshold="0")
    for target, version in (("1 || Cmax", 1), ("1 | r, p(t) | Cmax", 3)):
        certificate = json.loads(certify(claiming(target, loose, [1, 1])))
        assert (certificate["version"], "target" in certificate) == (version, version == 3)


def test_the_target_is_read_back(monkeypatch):
    result = verify("late-jobs", [1, 1])
    monkeypatch.setattr(checker, "check_target", lambda *_: "P || sum wU")
    with pytest.raises(UndecidedError, match="reads another problem"):
        certify(result)
