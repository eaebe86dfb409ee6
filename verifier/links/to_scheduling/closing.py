"""What `verify` shows beside the two answers."""

from dataclasses import replace

from reductions import BUILT_INS, Reduction
from reductions.reduction import is_same_table
from reductions.support.effort import OutOfSteps, step_limit
from verifier.remarks import hard_limits
from verifier.results import SchedulingSide
from verifier.solvers import search
from verifier.verification.answers import take_proof
from verifier.verification.findings import Findings

# The optimum is shown unasked only up to this size and this many steps.
_OPTIMISED_JOBS = 16
_OPTIMUM_STEPS = 200_000


def check_formulas(known: Findings) -> None:
    """Theorem 5's argument is about formulas and not about numbers, so it is always shown."""
    theorem, reduction = BUILT_INS["theorem5"], known.link.reduction
    if isinstance(reduction, Reduction) and is_same_table(reduction, theorem):
        take_proof(known)


def find_optimum(known: Findings, *, whatever_the_size: bool) -> None:
    side = known.target
    assert isinstance(side, SchedulingSide)
    if whatever_the_size or len(known.built.jobs) <= _OPTIMISED_JOBS:
        try:
            with step_limit(None if whatever_the_size else _OPTIMUM_STEPS):
                best = search.find_optimum(known.built, side.schedule)
        except OutOfSteps:
            known.notes.append("The optimum would take a long search. --optimum asks for it.")
            return
        if best is None:
            known.notes.append(f"No schedule meets {hard_limits(known.built)}, whatever it costs.")
        else:
            known.target = replace(side, optimum=best.value, schedule=side.schedule or best)
