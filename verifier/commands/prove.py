"""Prove a reduction for every size."""

from reductions import Construction, Reduction, effort
from verifier.files.reduction_files import load_reduction
from verifier.files.text import FilePath
from verifier.proofs.patterns import find_proof
from verifier.results import Proof, Step


def prove(
    reduction: Reduction | Construction | FilePath, *, time_limit: float | None = None
) -> Proof:
    """Check the hypotheses of a lemma on the reduction's formulas, for all m, H and i.

    A reduction that is not proved may still be right.
    """
    table = load_reduction(reduction)
    if isinstance(table, Construction):
        step = Step("The reduction is a table of formulas", "not shown: it is Python code", False)
        return Proof(reduction=table, pattern=None, steps=(step,), hardness=None)
    try:
        with effort.time_limit(time_limit), effort.announced("Checking the proof"):
            effort.spend(0)
            return find_proof(table)
    except effort.Stopped as stop:
        step = Step("Every obligation holds", f"not shown: {stop}", False)
        return Proof(reduction=table, pattern=None, steps=(step,), hardness=None)
