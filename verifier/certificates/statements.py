"""How a certificate states a scheduling problem: by its table and the source, or by its jobs."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from reductions import Problem, Reduction
from reductions.reduction import is_arithmetic, with_zero_steps_left_out, without_claim
from reductions.support.effort import unless_undecidable
from verifier import checker
from verifier.certificates import claims
from verifier.certificates.same_claim import require_known_problem, require_same_problem
from verifier.certificates.text import plain
from verifier.files.json_values import Json
from verifier.files.writing.documents import problem_file, reduction_file
from verifier.results import SourceSide, Verification

_WIDER_KEYS = {*checker.WIDER_SETTINGS.split(), *checker.WIDER_JOB_KEYS.split()}
_WIDER_FEATURES = {"machine sets", "machine times", "set-ups"}


class Statement(NamedTuple):
    """`source` gives the checker's copy of the instance, if the jobs are built from it."""

    problem: Problem
    stated: Json
    is_wider: bool
    source: Callable[[checker.Arithmetic], checker.Instance | checker.Question] | None = None

    def read(self, do: checker.Arithmetic) -> checker.Problem:
        instance = self.source(do) if self.source else None
        formulas = checker.formulas_for(instance, do, is_wider=self.is_wider)
        if self.source:
            formulas.define(self.stated.get("let", {}))
        return checker.Problem(self.stated, formulas)

    def rebuilt(self, do: checker.Arithmetic) -> checker.Problem:
        """The checker's copy of the problem. Raises Unwritable if the text gives it another."""
        require_known_problem(self.problem)
        require_same_problem(self.problem, read := self.read(do), self.stated)
        return read


def listing(problem: Problem) -> Statement:
    stated = plain(problem_file(problem))
    return Statement(problem, stated, _is_wider(stated, problem))


def statement_of(result: Verification) -> Statement:
    """The table where the checker builds the same jobs from it, as that links the two answers."""
    reduction, problem, side = result.reduction, result.scheduling.problem, result.source
    assert problem is not None
    if not isinstance(reduction, Reduction):
        return listing(problem)
    is_general = not isinstance(side, SourceSide)
    is_new = any(family.loop or isinstance(family.route, str) for family in reduction.jobs)
    stated = plain(reduction_file(with_zero_steps_left_out(without_claim(reduction))))
    is_wider = is_general or is_new or _is_wider(stated, problem)
    if not is_wider and not is_arithmetic(reduction):
        return listing(problem)
    if checker.built_in_named(stated["name"]) and (is_wider or not checker.is_built_in(stated)):
        stated["name"] += " (altered)"
    source: Any = (
        (lambda _: question_for(result)) if is_general else partial(claims.instance_of, side)
    )
    statement = Statement(problem, stated, is_wider, source)
    if not is_wider:
        return statement
    with suppress(checker.Rejected, ArithmeticError, SyntaxError), unless_undecidable():
        statement.rebuilt(claims.arithmetic_for(result))
        return statement
    return listing(problem)._replace(is_wider=True) if is_general else listing(problem)


def question_for(result: Verification) -> checker.Question:
    """The checker's copy of a source that is given by its rules."""
    assert isinstance(result.reduction, Reduction)
    from verifier.certificates import general

    assert result.reduction.source_problem
    side: Any = result.source
    return general.question_of(result.reduction.source_problem, side.instance)


def _is_wider(stated: Json, problem: Problem) -> bool:
    has_key = not _WIDER_KEYS.isdisjoint(set(stated).union(*stated["jobs"]))
    return has_key or not _WIDER_FEATURES.isdisjoint(problem.features)
