"""Certificates for problems that are given by their rules, and for reductions between them."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import Any

from reductions import UndecidedError
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from reductions.language import Map, Set, Value
from reductions.support.effort import spend
from verifier import checker
from verifier.certificates.claims import Metered
from verifier.certificates.failures import Contradiction, TooLarge
from verifier.certificates.sources import refute_source
from verifier.certificates.sums import best_base, hints_for
from verifier.files.json_values import Json
from verifier.results import Answer, Side, Verification
from verifier.solvers.sat.solver import refutation, solver_for

_VERSION, _DIGITS = 3, 60
# Past so many items, those with few digits other than 0 are left to the clauses.
_FEW_ITEMS, _FEW_DIGITS = 24, 8


def for_general(result: Verification) -> str:
    """The text of a certificate that the checker has accepted."""
    reduction: object = result.reduction
    sides: list[Any] = [result.source, result.target]
    assert isinstance(reduction, GeneralReduction)
    stated = _tables(reduction.document)
    if checker.built_in_named(stated["name"]):
        stated["name"] += " (altered)"
    problems = reduction.source_problem, reduction.target_problem
    with _as_undecided():
        source = question_of(problems[0], sides[0].instance)
        target = question_of(problems[1], sides[1].instance, checker.built_parts(stated, source))
        first = source_claim(source, sides[0])
        second = {"definition": target.definition, **_claim(target, sides[1])}
    both = {"source": first, "target": second}
    head = {"format": checker.FORMAT, "version": _VERSION, "digits": _DIGITS}
    text = _layout({**head, "reduction": stated, "problems": both}) + "\n"
    spend(0)
    outcome = checker.check_bytes(text.encode())
    if outcome.status > 1:
        raise TooLarge
    if outcome.status:
        raise UndecidedError(f"the checker cannot confirm the answer, as {outcome.reason}")
    return text


def confirm_no(problem: GeneralProblem, instance: Map) -> None:
    """Find the evidence for a NO, and have the checker accept it.

    Raises UndecidedError if that is out of reach, and Contradiction if there is a solution.
    """
    with _as_undecided():
        evidence_for_no(question_of(problem, instance))


@contextmanager
def _as_undecided() -> Iterator[None]:
    try:
        yield
    except checker.Rejected as rejection:
        raise UndecidedError(f"the checker cannot confirm the answer, as {rejection}") from None
    except (ArithmeticError, RecursionError, SyntaxError):
        raise UndecidedError("the checker cannot read a formula") from None


def question_of(
    problem: GeneralProblem, instance: Map, built: checker.Scope | None = None
) -> checker.Question:
    """The checker's copy, or its reading of what it has `built`, which has to be the same."""
    parts = _parts(instance)
    question = checker.Question(_tables(problem.document), built or parts, Metered(_DIGITS))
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


def evidence_for_no(question: checker.Question) -> Json:
    """Evidence that the checker's rules have accepted."""
    if question.is_in_library and question.name in checker.SOURCES and not _is_sparse(question):
        with suppress(checker.Rejected, TooLarge):
            instance = checker.as_numbers(question)
            evidence = json.loads(json.dumps(refute_source(instance, Metered(_DIGITS))))
            checker.refute_source(instance, evidence, Metered(_DIGITS))
            return dict(evidence)
    encoding = checker.Encoding(question)
    hints = hints_for(encoding.circuit)
    clauses = checker.clauses_of(encoding.circuit, hints)
    if (proof := refutation(clauses)) is None:
        raise _why_there_is_a_model(question, encoding, clauses)
    lemmas = [[*clause, 0, *reasons] for clause, reasons in proof]
    checker.check_lemmas(clauses, lemmas, question.evaluator.do)
    return {"rule": "clauses", "sums": hints, "lemmas": lemmas}


def _is_sparse(question: checker.Question) -> bool:
    """Whether the numbers are long rows of mostly zeros, as a reduction from formulas makes."""
    items = question.names["items"]
    if question.name not in ("subset-sum", "partition") or len(items) <= _FEW_ITEMS:
        return False
    return max(items) > 10**9 and best_base(sorted(items)[:-2])[0] <= _FEW_DIGITS * len(items)


def _why_there_is_a_model(
    question: checker.Question, encoding: checker.Encoding, clauses: list[list[int]]
) -> Exception:
    with solver_for(clauses) as solver:
        true = solver.solve() or set()

    def read(value: Any) -> Any:
        if isinstance(value, checker.Shaped):
            if isinstance(value.parts, tuple):
                return tuple(map(read, value.parts))
            return checker.Lookup((key, read(part)) for key, part in value.parts.items())
        if not isinstance(value, checker.Cases | checker.Subset):
            return value
        chosen = [x for x, variable in value.when.items() if variable in true]
        return chosen[0] if isinstance(value, checker.Cases) else frozenset(chosen)

    try:
        question.check_solution({name: read(value) for name, value in encoding.found.items()})
    except checker.Rejected:
        return UndecidedError("the checker cannot put all of the rules into clauses")
    return Contradiction(f"a solution of {question.name}")


def _tables(document: Mapping[str, Any]) -> Json:
    """As the checker will read them. A decimal stands for the formula that it spells."""
    return dict(json.loads(json.dumps(document, default=str)))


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


def _layout(value: Any, depth: int = 0, key: str = "") -> str:
    """JSON with a line for each key near the top, and for each lemma."""
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, dict) and value and depth < 4:
        parts = (f"{json.dumps(k)}: {_layout(inner, depth + 1, k)}" for k, inner in value.items())
        return f"{{{indent}{f',{indent}'.join(parts)}{indent[:-1]}}}"
    if (depth, key) == (4, "lemmas") and isinstance(value, list):
        return json.dumps(value, separators=(",", ":")).replace("],[", "],\n[")
    return json.dumps(value)
