"""Which direction of a reduction a counterexample breaks, and why."""

from contextlib import suppress
from typing import Any

from reductions import InputError, Reduction
from reductions.general.reduction import GeneralReduction
from reductions.support.effort import Stopped, attempt
from verifier.diagnosis import in_builds, in_tables
from verifier.results import Counterexample, Diagnosis, Failure

_STEPS = 150_000
_DIRECTIONS = {
    Failure.YES_BECAME_NO: "forward",
    Failure.FORWARD_MAP: "forward",
    Failure.NO_BECAME_YES: "backward",
    Failure.BACKWARD_MAP: "backward",
}


def diagnosed(reduction: Any, found: Counterexample) -> Diagnosis:
    """The other kinds of failure say why in their detail."""
    reason = ""
    if found.kind in (Failure.YES_BECAME_NO, Failure.NO_BECAME_YES):
        with suppress(InputError, Stopped), attempt(_STEPS):
            if isinstance(reduction, Reduction):
                reason = in_tables.reason(reduction, found)
            elif isinstance(reduction, GeneralReduction):
                reason = in_builds.reason(reduction, found)
    return Diagnosis(_DIRECTIONS.get(found.kind), reason)
