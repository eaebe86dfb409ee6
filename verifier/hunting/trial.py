"""Try a reduction on one instance, with a limit of its own so that a hard one stalls nothing."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec

from reductions import InputError, UndecidedError
from reductions.support.effort import attempt, step_limit
from reductions.support.errors import FaultyProblem, PastLimit
from verifier.results import Answer, Counterexample, Failure, Verdict
from verifier.verification import answers
from verifier.verification.findings import Findings
from verifier.verification.link import Link
from verifier.verification.pipeline import verify_by_guesses, verify_quickly

P = ParamSpec("P")

_STEPS = 150_000
BUILDING_STEPS = 10_000
_PROBE_SEARCH_STEPS = 8_000


class Trial(NamedTuple):
    """The instance's answer if both sides were decided, and how the reduction failed if it did."""

    answer: Answer
    failure: Failure | None = None


Method = Callable[[Link, Any], Trial]


def _as_trial(
    attempted: Callable[Concatenate[Link, Any, P], Trial],
) -> Callable[Concatenate[Link, Any, P], Trial]:
    """Input that is refused was built by the reduction. A failure that is known is passed over."""

    @wraps(attempted)
    def method(link: Link, instance: Any, /, *others: P.args, **named: P.kwargs) -> Trial:
        try:
            trial = attempted(link, instance, *others, **named)
        except FaultyProblem:
            raise
        except InputError:
            trial = Trial(Answer.UNKNOWN, Failure.INVALID_CONSTRUCTION)
        return Trial(trial.answer) if trial.failure in link.overlooked else trial

    return method


def inquire(link: Link, instance: Any, steps: int | None = None) -> Findings:
    """Like `verify`, but a witness settles a YES at once, and no optimum or proof is sought."""
    known = Findings(link, instance, strict=True)
    # A problem that is too large for this program is undecided, and no fault of the reduction.
    with suppress(PastLimit), attempt(steps or _STEPS):
        verify_quickly(known)
    return known


def built(link: Link, instance: Any) -> Any:
    """The target's instance, or None if a few steps do not give a valid one."""
    known = Findings(link, instance, strict=True)
    with suppress(InputError, UndecidedError), step_limit(BUILDING_STEPS):
        answers.build(known)
    return known.built


@_as_trial
def try_instance(link: Link, instance: Any, steps: int | None = None) -> Trial:
    known = inquire(link, instance, steps)
    is_open = known.result.verdict is Verdict.UNDECIDED or known.has_open_claim
    return Trial(Answer.UNKNOWN if is_open else known.source.answer, known.result.failure)


def inquire_by_guesses(link: Link, instance: Any) -> tuple[Findings, bool]:
    known, is_tried = Findings(link, instance, strict=True), False
    with suppress(PastLimit), attempt(_STEPS):
        is_tried = verify_by_guesses(known, _PROBE_SEARCH_STEPS)
    return known, is_tried


@_as_trial
def try_probe(link: Link, instance: Any) -> Trial:
    """Here NO only means that no guess is a solution, and nothing went wrong."""
    known, is_tried = inquire_by_guesses(link, instance)
    answer = Answer.YES if known.source.answer is Answer.YES else Answer.NO
    is_open = not is_tried or known.has_open_claim
    return Trial(Answer.UNKNOWN if is_open else answer, known.result.failure)


@_as_trial
def try_building(link: Link, instance: Any) -> Trial:
    """Nothing is solved: this only asks whether the claim is kept."""
    known = Findings(link, instance, strict=True)
    with suppress(PastLimit), attempt(_STEPS):
        answers.build(known)
        answers.check_claim(known)
    return Trial(Answer.UNKNOWN, known.result.failure)


def confirmed(link: Link, instance: Any, *, is_smallest: bool) -> Counterexample | None:
    """Run the instance again, so that neither a worker nor a file is taken at its word."""
    if not link.source.admits(instance):
        return None
    items = link.source.items(instance)
    try:
        known = inquire(link, instance)
        if known.result.failure is None:
            known, _ = inquire_by_guesses(link, instance)
    except FaultyProblem:
        raise
    except InputError as error:
        kind = Failure.INVALID_CONSTRUCTION
        return Counterexample(items, kind, str(error), is_smallest, None, instance)
    failure, best = known.result.failure, None
    if failure is None:
        return None
    if known.result.verdict is Verdict.DISAGREE:
        link.confirm(known)
    if failure is Failure.YES_BECAME_NO:
        with suppress(InputError), attempt(_STEPS):
            best = link.best(known.built)
    detail = known.map_fault if failure in (Failure.FORWARD_MAP, Failure.BACKWARD_MAP) else ""
    if (claim := known.result.claim) and claim.fault:
        detail = claim.fault.text
    return Counterexample(items, failure, detail, is_smallest, known.result, instance, best)
