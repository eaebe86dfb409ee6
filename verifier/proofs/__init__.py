"""Claims about a reduction for every size. sympy is imported only when one is checked."""

from functools import lru_cache

from reductions import BUILT_INS, Reduction
from verifier.results import Step


@lru_cache(maxsize=16)
def cost_curve_steps(reduction: Reduction) -> tuple[Step, ...]:
    """The paper's claims about F(V), for a reduction with Theorem 5's formulas."""
    theorem = BUILT_INS["theorem5"]
    if (reduction.jobs, reduction.threshold) != (theorem.jobs, theorem.threshold):
        return ()
    from verifier.proofs.cost_curve import check_cost_curve

    return check_cost_curve(reduction)
