"""Certificates about a scheduling problem, and about a reduction to one."""

from collections.abc import Callable
from contextlib import nullcontext, suppress

from reductions import UndecidedError
from reductions.support.effort import unless_undecidable
from verifier import checker
from verifier.certificates import claims
from verifier.certificates.evidence.sources import refute_source
from verifier.certificates.failures import Unconfirmed, as_undecided
from verifier.certificates.metering import Metered
from verifier.certificates.same_claim import stated_target
from verifier.certificates.statements import Statement, listing, question_for, statement_of
from verifier.certificates.text import checked_text, plain
from verifier.files.json_values import Json
from verifier.files.writing.read_back import Unwritable
from verifier.results import Answer, SchedulingSide, SourceSide, Verification


def for_verification(result: Verification) -> str:
    source, scheduling = result.source, result.scheduling
    statement, problem = statement_of(result), scheduling.problem
    assert problem is not None
    stated, key = statement.stated, "reduction" if statement.source else "problem"

    def body(rebuilt: checker.Problem) -> Json:
        if isinstance(source, SourceSide):
            claim = claims.source_claim(source, rebuilt.arithmetic)
        else:
            from verifier.certificates import general

            claim = general.source_claim(question_for(result), source)
        return {
            key: stated,
            **_target(result, rebuilt, stated),
            "source": claim,
            "scheduling": claims.scheduling_claim(scheduling, stated["threshold"], rebuilt),
        }

    return _checked(statement, body, claims.digits_for(problem))


def for_problem(
    side: SchedulingSide, optimum_digits: int | None, *, is_infeasible: bool = False
) -> str:
    """A certificate that lists its jobs: for the answer if that is known, and for the optimum."""
    problem = side.problem
    assert problem is not None
    stated = (statement := listing(problem)).stated

    def body(rebuilt: checker.Problem) -> Json:
        parts = {"problem": stated}
        if side.answer is not Answer.UNKNOWN:
            parts["scheduling"] = claims.scheduling_claim(side, stated["threshold"], rebuilt)
        if optimum_digits is not None and side.schedule is not None:
            parts["optimum"] = claims.optimum_claim(problem, side.schedule, rebuilt, optimum_digits)
        if is_infeasible:
            parts["infeasible"] = claims.refutation(problem, rebuilt, None)
        return parts

    return _checked(statement, body, claims.digits_for(problem) + (optimum_digits or 0))


def _target(result: Verification, rebuilt: checker.Problem, stated: Json) -> Json:
    """Answers that agree outside the claim get no certificate, as it would seem to support it.

    Answers that disagree refute any claim, so theirs may go without.
    """
    named, problem = result.reduction.named_target, result.scheduling.problem
    if named is None or problem is None:
        return {}
    agree = result.source.answer == result.scheduling.answer
    with nullcontext() if agree else unless_undecidable():
        if fault := named.fault_in(problem):
            raise UndecidedError(f"the instance lies outside the claim: {fault.text}")
        # The checker does not know the named problems of the wider model.
        with suppress(Unwritable) if "wider-model" in rebuilt.features else nullcontext():
            return {"target": stated_target(named, rebuilt, stated)}
    return {}


def confirm_no(result: Verification, side: str, do: Metered | None = None) -> None:
    """Find the evidence for the NO of "source" or of "scheduling", and have the checker accept it.

    Raises UndecidedError if it does not, and Contradiction if its rules find a YES. With one
    arithmetic for both sides, the checker works out only once what they have in common.
    """
    do = do or claims.arithmetic_for(result)
    with as_undecided():
        if side == "source":
            instance = claims.instance_of(result.source, do)
            evidence = plain(refute_source(instance, do))
            with do.checking():
                checker.refute_source(instance, evidence, do)
            return
        statement = statement_of(result)
        rebuilt, threshold = statement.rebuilt(do), statement.stated["threshold"]
        evidence = plain(claims.scheduling_claim(result.scheduling, threshold, rebuilt)["evidence"])
        with do.checking():
            checker.refute_schedules(rebuilt, rebuilt.formulas.value(threshold), evidence)


def _checked(statement: Statement, body: Callable[[checker.Problem], Json], digits: int) -> str:
    """The certificate, at the first precision at which the checker accepts it."""

    def at(precision: int) -> str:
        with as_undecided():
            parts = body(rebuilt := statement.rebuilt(Metered(precision)))
            model = {"model": "wider"} if statement.is_wider else {}
            version = _first_version(parts, model, rebuilt.formulas)
            return checked_text(version, precision, model | parts)

    *lower, highest = dict.fromkeys(min(digits * k, checker.MAX_DIGITS) for k in (1, 3, 9))
    for precision in lower:
        with suppress(Unconfirmed):
            return at(precision)
    return at(highest)


def _first_version(parts: Json, model: Json, formulas: checker.Formulas) -> int:
    """The oldest version of the format that holds it, as its reader may lack a newer one."""
    rules = (part.get("evidence", part).get("rule") for part in parts.values())
    oldest = max(checker.RULES[rule].since for rule in rules if rule in checker.RULES)
    fitting = (
        k
        for k in range(oldest, checker.LATEST)
        if not checker.words_lacked(k, model | parts, formulas)
    )
    return next(fitting, checker.LATEST)
