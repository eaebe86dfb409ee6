"""Choose the pattern that a reduction's mathematics calls for, and check it."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from reductions import Law, Objective, Reduction, UndecidedError, objectives
from reductions.effort import Stopped, step_limit
from verifier.proofs import algebra
from verifier.proofs.argument import Argument, Unproved
from verifier.proofs.convex_well import convex_well
from verifier.proofs.due_dates import pinned_by_due_dates
from verifier.proofs.frame import Frame, check_frame
from verifier.proofs.hardness import check_hardness
from verifier.proofs.no_idle_time import fixed_windows, pinned_by_release_times
from verifier.proofs.symbols import Table
from verifier.results import Pattern, Proof, Step

_PATTERNS: dict[Pattern, Callable[[Argument, Frame], None]] = {
    Pattern.RELEASE_TIMES: pinned_by_release_times,
    Pattern.FIXED_WINDOWS: fixed_windows,
    Pattern.DUE_DATES: pinned_by_due_dates,
    Pattern.CONVEX_WELL: convex_well,
}
_MAX_STEPS = 600_000


@lru_cache(maxsize=64)
def find_proof(reduction: Reduction) -> Proof:
    argument, pattern, hardness = Argument(), None, None
    try:
        with step_limit(_MAX_STEPS), suppress(Unproved):
            frame = check_frame(argument, Table(reduction))
            pattern = _pattern_for(frame)
            _PATTERNS[pattern](argument, frame)
            argument.lemma(pattern)
            hardness = check_hardness(argument, frame)
    except Stopped:
        raise
    except (algebra.Unsupported, UndecidedError, ArithmeticError, RecursionError) as error:
        claim = "The formulas are within reach of the algebra"
        argument.steps.append(Step(claim, f"not shown: {error}", False))
    return Proof(
        reduction=reduction, pattern=pattern, steps=tuple(argument.steps), hardness=hardness
    )


def _pattern_for(frame: Frame) -> Pattern:
    reduction = frame.table.reduction
    objective = Objective(reduction.objective)
    if objectives.is_sum(objective):
        return Pattern.CONVEX_WELL
    if objectives.needs_due_dates(objective) and algebra.is_zero(frame.enforcers.values["b"]):
        return Pattern.FIXED_WINDOWS
    return Pattern.RELEASE_TIMES if reduction.law == Law.INCREASING else Pattern.DUE_DATES
