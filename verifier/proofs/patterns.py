"""Choose the pattern that a reduction's mathematics calls for, and check it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from typing import NamedTuple

from sympy.polys.polyerrors import BasePolynomialError

from reductions import Reduction, UndecidedError
from reductions.support.effort import Stopped, attempt, step_limit
from verifier.proofs import algebra
from verifier.proofs.argument import Argument, Unproved
from verifier.proofs.convex_well import convex_well
from verifier.proofs.due_dates import pinned_by_due_dates
from verifier.proofs.enforcer_wording import in_words
from verifier.proofs.frame import Frame, check_frame
from verifier.proofs.hardness import check_hardness, check_hardness_of_terms
from verifier.proofs.loads import jobs
from verifier.proofs.loads.method import ByFewStops, ByRow, by_loads, pattern_for
from verifier.proofs.no_idle_time import fixed_windows, pinned_by_release_times
from verifier.proofs.symbols import Table
from verifier.results import WITHIN_REACH, Hardness, Pattern, Proof, Step

_PATTERNS: dict[Pattern, Callable[[Argument, Frame], None]] = {
    Pattern.RELEASE_TIMES: pinned_by_release_times,
    Pattern.FIXED_WINDOWS: fixed_windows,
    Pattern.DUE_DATES: pinned_by_due_dates,
    Pattern.CONVEX_WELL: convex_well,
}
_MAX_STEPS, _MAX_STEPS_BY_LOADS = 600_000, 1_500_000
_WAITING = (
    "Waiting may help a job, as its time may fall. No job waits here, and the proof says nothing "
    "of the problem in which jobs may wait."
)
BEYOND_REACH = (
    algebra.Unsupported,
    UndecidedError,
    ArithmeticError,
    RecursionError,
    BasePolynomialError,
)


class Findings(NamedTuple):
    """A proof, with what its export to Coq needs. `Argument` explains the middle three."""

    proof: Proof
    frame: Frame | None
    witnesses: dict[str, algebra.Expr]
    way: str | None
    shortfall: algebra.Expr | None
    loads: ByFewStops | ByRow | None = None


def find_proof(reduction: Reduction) -> Proof:
    return examine(reduction).proof


def examine(reduction: Reduction) -> Findings:
    """The lemmas for a row of enforcers are tried first, as they are quicker and say more."""
    first = by_enforcers(reduction)
    if first.proof.status == "proved":
        return first
    second = by_slots(reduction)
    # The first lemmas say more of a failure, if it got to an inequality or the jobs have rates.
    has_rates = first.frame is not None and "b" in reduction.outline.given
    is_telling = first.shortfall is not None or has_rates
    return first if second.proof.status != "proved" and is_telling else second


@lru_cache(maxsize=64)
def by_enforcers(reduction: Reduction) -> Findings:
    argument, frame, pattern, hardness, notes = Argument(), None, None, None, []
    with _attempted(argument, _MAX_STEPS):
        frame = check_frame(argument, Table(reduction))
        pattern = _pattern_for(frame)
        _PATTERNS[pattern](argument, frame)
        waiting_notes = _waiting_notes(frame)
        if reduction.waiting:
            argument.aim = ""
            claim = "Waiting helps no job, as none ends sooner by starting later"
            argument.require(claim, "a*b*ln(base) is at most 1", not waiting_notes)
        argument.lemma(pattern)
        argument.tell(partial(in_words, pattern, frame, argument))
        hardness, notes = check_hardness(argument, frame), waiting_notes
    proof = _proof(reduction, argument, pattern, hardness, notes)
    return Findings(proof, frame, argument.witnesses, argument.way, argument.shortfall)


@lru_cache(maxsize=64)
def by_slots(reduction: Reduction) -> Findings:
    argument, pattern, hardness, evidence, notes = Argument(), None, None, None, []
    with _attempted(argument, _MAX_STEPS_BY_LOADS):
        table = jobs.Table(reduction).read()
        pattern = pattern_for(table)
        evidence = by_loads(argument, table)
        argument.lemma(pattern)
        hardness = check_hardness_of_terms(argument, table)
        notes = [_WAITING] * (evidence.runs.may_gain_by_waiting and not reduction.waiting)
    proof = _proof(reduction, argument, pattern, hardness, notes)
    return Findings(proof, None, {}, None, None, evidence)


@contextmanager
def _attempted(argument: Argument, steps: int) -> Iterator[None]:
    try:
        with step_limit(steps), suppress(Unproved):
            yield
    except Stopped:
        raise
    except BEYOND_REACH as error:
        argument.steps.append(Step(WITHIN_REACH, f"not shown: {error}", False))


def _proof(
    reduction: Reduction,
    argument: Argument,
    pattern: Pattern | None,
    hardness: Hardness | None,
    notes: list[str],
) -> Proof:
    paragraphs = argument.paragraphs
    if not argument.steps[-1].holds:
        paragraphs = (
            {"Not shown": f"It could not be shown that {argument.aim}."} if argument.aim else {}
        )
    return Proof(
        reduction=reduction,
        pattern=pattern,
        steps=tuple(argument.steps),
        hardness=hardness,
        notes=tuple(notes),
        paragraphs=tuple(paragraphs.items()),
    )


def _waiting_notes(frame: Frame) -> list[str]:
    """A note, unless it can be shown that no enforcer would end sooner by starting later."""
    values, table = frame.enforcers.values, frame.table
    steepness = values["a"] * values["b"] * algebra.ln(table.base)
    if table.law.never_shortens:
        return []
    with attempt(_MAX_STEPS // 10):
        if frame.each.holds(algebra.tidy(1 - steepness), strictly=False):
            return []
    return [
        "Waiting may help an enforcer, as a*b*ln(base) was not shown to be at most 1. As in the "
        "paper, no job waits here. The proof says nothing of the problem in which jobs may wait."
    ]


def _pattern_for(frame: Frame) -> Pattern:
    measure = frame.table.measure
    if measure.is_linear:
        return Pattern.CONVEX_WELL
    if not measure.is_lateness:
        raise algebra.Unsupported(f"no lemma covers {measure.symbol}")
    if "d" in measure.reads and algebra.is_zero(frame.enforcers.values["b"]):
        return Pattern.FIXED_WINDOWS
    return Pattern.RELEASE_TIMES if frame.table.law.never_shortens else Pattern.DUE_DATES
