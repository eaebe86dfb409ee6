"""A hunt as one line of a test suite."""

from reductions import Construction, Reduction
from verifier.api.hunt import USUAL_INSTANCES, hunt
from verifier.files.text import FilePath
from verifier.hunting.hunter import USUAL_TARGET
from verifier.results import Hunt, HuntStatus
from verifier.views.words import hunt as view


def assert_survives(
    reduction: Reduction | Construction | FilePath,
    *,
    seed: int = 0,
    instances: int = USUAL_INSTANCES,
    max_size: int | None = None,
    max_target: int = USUAL_TARGET,
    time_limit: float | None = None,
    claim: str | None = None,
) -> Hunt:
    """Hunt in this process. Raise AssertionError, with any counterexample, unless it survives."""
    __tracebackhide__ = True
    result = hunt(
        reduction,
        seed=seed,
        instances=instances,
        max_size=max_size,
        max_target=max_target,
        jobs=1,
        time_limit=time_limit,
        claim=claim,
    )
    if result.status is not HuntStatus.SURVIVED:
        raise AssertionError(view.render(result, None, 10))
    return result
