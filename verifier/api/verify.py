"""The main job: build the target's instance, settle both answers, and compare."""

from reductions import Construction, Reduction
from reductions.support import effort
from verifier.api.linking import linked
from verifier.files.text import FilePath
from verifier.problems.numbers.problem import Given
from verifier.results import Verification
from verifier.verification.findings import Findings
from verifier.verification.pipeline import verify_in_full


def verify(
    reduction: Reduction | Construction | FilePath,
    instance: Given,
    *,
    independent: bool = False,
    optimum: bool = False,
    strict: bool = False,
    time_limit: float | None = None,
    claim: str | None = None,
) -> Verification:
    """Check that a reduction keeps the answer of one instance.

    `independent` settles the scheduling side by search alone. `optimum` finds the best value
    whatever the size. `strict` refuses an instance outside the paper's preconditions. A limit
    leaves answers unknown, with a note; bad input raises InputError. `claim` is as for `review`.
    """
    link, notes, time_left = linked(reduction, claim, time_limit, strong=False)
    known = Findings(link, instance, strict=strict)
    known.notes[:0] = notes
    with effort.time_limit(time_left):
        verify_in_full(known, independent=independent, optimum=optimum)
    return known.result
