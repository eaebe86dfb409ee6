"""Certificates for problems that are given by their rules, and for reductions between them."""

from fractions import Fraction
from typing import Any

from reductions import UndecidedError
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from reductions.language import Map, Set, Value
from verifier import checker
from verifier.certificates.evidence.clauses import evidence_for_no
from verifier.certificates.failures import as_undecided
from verifier.certificates.metering import Metered
from verifier.certificates.text import checked_text, plain
from verifier.files.json_values import Json
from verifier.results import Answer, Side, Verification

_VERSION, _DIGITS = 3, 60


def for_general(result: Verification) -> str:
    """The text of a certificate that the checker has accepted."""
    reduction: object = result.reduction
    sides: list[Any] = [result.source, result.target]
    assert isinstance(reduction, GeneralReduction)
    stated = plain(reduction.document)
    if checker.built_in_named(stated["name"]):
        stated["name"] += " (altered)"
    problems = reduction.source_problem, reduction.target_problem
    with as_undecided():
        source = question_of(problems[0], sides[0].instance)
        target = question_of(problems[1], sides[1].instance, checker.built_parts(stated, source))
        first = source_claim(source, sides[0])
        second = {"definition": target.definition, **_claim(target, sides[1])}
        both = {"source": first, "target": second}
        return checked_text(_VERSION, _DIGITS, {"reduction": stated, "problems": both})


def confirm_no(problem: GeneralProblem, instance: Map) -> None:
    """Find the evidence for a NO, and have the checker accept it.

    Raises UndecidedError if that is out of reach, and Contradiction if there is a solution.
    """
    with as_undecided():
        evidence_for_no(question_of(problem, instance))


def question_of(
    problem: GeneralProblem, instance: Map, built: checker.Scope | None = None
) -> checker.Question:
    """The checker's copy, or its reading of what it has `built`, which has to be the same."""
    parts = _parts(instance)
    question = checker.Question(plain(problem.document), built or parts, Metered(_DIGITS))
    if {name: question.names[name] for name in question.given} != parts:
        raise UndecidedError(f"the checker reads another instance of {problem.name}")
    return question


def source_claim(question: checker.Question, side: Side) -> Json:
    instance = {name: _stated(side.instance[name]) for name in question.given}
    return {"definition": question.definition, "instance": instance, **_claim(question, side)}


def _claim(question: checker.Question, side: Side) -> Json:
    if side.answer is Answer.NO:
        return {"answer": "no", "evidence": evidence_for_no(question)}
    if side.solution is None:
        raise UndecidedError(f"no solution of {question.name} is known")
    solution = _stated_parts(side.solution)
    return {"answer": "yes", "evidence": {"rule": "solution", "solution": solution}}


def _parts(parts: Map) -> checker.Scope:
    return checker.read_parts(_stated_parts(parts), "the parts")


def _stated_parts(parts: Map) -> Json:
    return {name: _stated(value) for name, value in parts.items()}


def _stated(value: Value) -> Any:
    if isinstance(value, Map):
        return {"map": list(map(_stated, value.items()))}
    if isinstance(value, Set):
        return {"set": _stated(value.ordered)}
    if isinstance(value, tuple):
        return list(map(_stated, value))
    if isinstance(value, Fraction):
        return {"ratio": [value.numerator, value.denominator]}
    return value if isinstance(value, str) else int(value)
