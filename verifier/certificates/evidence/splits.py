"""Evidence that some sizes cannot be split into groups with given loads."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from reductions.support.effort import OutOfSteps, spend, step_limit
from verifier.certificates.failures import Contradiction
from verifier.checker import Splits
from verifier.files.json_values import Json
from verifier.solvers.numbers.cover import relaxation_of
from verifier.solvers.numbers.packing import Packer

_QUICK_STEPS = 50_000


def refute_split(splits: Splits, loads: Sequence[int]) -> Json:
    unit = math.gcd(*splits.sizes)
    for load in loads:
        if load % unit:
            return {"rule": "sums", "load": load}
    if len(loads) <= 2:
        if splits.reaches(min(loads), min(loads)):
            raise Contradiction("a split")
        return {"rule": "sums", "load": min(loads)}
    with suppress(OutOfSteps), step_limit(_QUICK_STEPS):
        return _by_cases(splits, loads)
    return _by_weights(splits, loads) or _by_cases(splits, loads)


def _by_cases(splits: Splits, loads: Sequence[int]) -> Json:
    chosen = []

    def size_with_fewest_groups(left: Counter[int], groups: list[tuple[int, ...]]) -> int:
        spend(1 + len(groups) // 4)
        if not left:
            raise Contradiction("a split")
        uses = Counter(size for group in groups for size in set(group))
        chosen.append(min(sorted(left), key=uses.__getitem__))
        return chosen[-1]

    groups = splits.all_groups(loads)
    splits.refute_by_cases(splits.counts, Counter(loads), groups, size_with_fewest_groups)
    return {"rule": "cases", "sizes": chosen}


def _by_weights(splits: Splits, loads: Sequence[int]) -> Json | None:
    relaxation = relaxation_of(*Packer(splits.sizes).as_cover(sorted(loads)))
    if relaxation is None:
        return None
    relaxation.dive()
    weights = relaxation.refuting_weights
    return (
        None if weights is None else {"rule": "weights", "weights": weights[: len(splits.counts)]}
    )
