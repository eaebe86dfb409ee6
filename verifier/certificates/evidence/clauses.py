"""Evidence that a problem which is given by its rules has no solution."""

from contextlib import suppress
from functools import partial
from typing import Any

from reductions import UndecidedError
from verifier import checker
from verifier.certificates.evidence.lemmas import lemmas_for
from verifier.certificates.evidence.sources import refute_source
from verifier.certificates.evidence.sums import best_base, hints_for
from verifier.certificates.failures import Contradiction, TooLarge
from verifier.certificates.metering import Metered
from verifier.certificates.text import plain
from verifier.files.json_values import Json

# Past so many items, those with few digits other than 0 are left to the clauses.
_FEW_ITEMS, _FEW_DIGITS = 24, 8


def evidence_for_no(question: checker.Question) -> Json:
    """Evidence that the checker's rules have accepted."""
    if question.is_in_library and question.name in checker.SOURCES and not _is_sparse(question):
        with suppress(checker.Rejected, TooLarge):
            instance, digits = checker.as_numbers(question), question.evaluator.do.up.prec
            evidence = plain(refute_source(instance, Metered(digits)))
            checker.refute_source(instance, evidence, Metered(digits))
            return evidence
    encoding = checker.Encoding(question)
    hints = hints_for(encoding.circuit)
    clauses = checker.clauses_of(encoding.circuit, hints)
    lemmas = lemmas_for(clauses, partial(_why_there_is_a_model, question, encoding))
    checker.check_lemmas(clauses, lemmas, question.evaluator.do)
    return {"rule": "clauses", "sums": hints, "lemmas": lemmas}


def _is_sparse(question: checker.Question) -> bool:
    """Whether the numbers are long rows of mostly zeros, as a reduction from formulas makes."""
    items = question.names["items"]
    if question.name not in ("subset-sum", "partition") or len(items) <= _FEW_ITEMS:
        return False
    return max(items) > 10**9 and best_base(sorted(items)[:-2])[0] <= _FEW_DIGITS * len(items)


def _why_there_is_a_model(
    question: checker.Question, encoding: checker.Encoding, true: set[int]
) -> Exception:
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
