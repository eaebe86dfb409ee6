"""The classic reductions by search alone, beside CP-SAT with interval variables."""

import math
import random

from benchmarks.built_ins import BASIC_CLASSIC
from benchmarks.measure import Settings, cpu_timed, halves, heading, require, row, triples
from benchmarks.peers.cpsat import cpsat_meets
from reductions import BUILT_INS, Knapsack, Reduction, SubsetProduct, SubsetSum
from reductions.sources import Source
from verifier import verify
from verifier.solvers.search import meet_threshold
from verifier.solvers.source import solve_source

_PEER_SECONDS = 15
# Counts of items and of triples. CP-SAT climbs through these, and we take the last.
_SIZES = (8, 12, 16, 20, 24, 30), (2, 3, 4, 5, 6, 8, 10)
_SHOP_SIZES = (12,), (6,)


def instance_for(reduction: Reduction, size: int, is_yes: bool, generator: random.Random) -> Source:
    """Items have as many bits as there are items, and at least 20. A NO is a YES moved by one."""
    source, largest = reduction.domain.source, 2 ** max(20, size)
    if source.items_per_m > 1:
        return triples(size, 1000, is_yes, generator)
    if source not in (SubsetSum, SubsetProduct, Knapsack):
        return source(halves(size, largest, is_yes, generator).items)  # type: ignore[call-arg]
    while True:
        items, half = [generator.randint(2, largest) for _ in range(size)], size // 2
        instance: Source
        if source is SubsetProduct:
            # The target has to divide the product, so a factor k of it gives way to k + 1.
            factor = generator.randint(largest // 8, largest // 4)
            items[0], items[-1] = 2 * factor, 3 * (factor + 1)
            target = math.prod(items[:half]) // factor * (factor + (not is_yes))
            instance = SubsetProduct(generator.sample(items, size), target)
        elif source is SubsetSum:
            instance = SubsetSum(generator.sample(items, size), sum(items[:half]) + (not is_yes))
        else:
            # Values that nearly follow the sizes leave bounds little to work with.
            pairs = [(item, item + generator.randint(0, 1)) for item in items]
            room, goal = map(sum, zip(*pairs[:half], strict=True))
            sizes, values = zip(*generator.sample(pairs, size), strict=True)
            instance = Knapsack.from_numbers([*sizes, *values, room, goal + (not is_yes)])
        if is_yes or solve_source(instance) is None:
            return instance


def _ours(reduction: Reduction, size: int, is_yes: bool, count: int) -> tuple[float, float]:
    """The slowest whole verification, and the slowest scheduling search on its own."""
    generator, wholes, searches = random.Random(size), [], []
    for _ in range(count):
        instance = instance_for(reduction, size, is_yes, generator)
        seconds, result = cpu_timed(verify, reduction, instance, independent=True)
        answers = {result.source.answer, result.scheduling.answer}
        require(answers == {"yes" if is_yes else "no"}, reduction.name)
        wholes.append(seconds)
        searches.append(cpu_timed(meet_threshold, reduction.build(instance))[0])
    return max(wholes), max(searches)


def _peers_reach(reduction: Reduction, sizes: tuple[int, ...]) -> tuple[int | None, float]:
    """The last size before the first that CP-SAT does not decide, and its time there."""
    reached: tuple[int | None, float] = None, 0.0
    for size in sizes:
        problem = reduction.build(instance_for(reduction, size, False, random.Random(size)))
        seconds, is_met = cpu_timed(cpsat_meets, problem, _PEER_SECONDS)
        require(not is_met, f"CP-SAT on {reduction.name}")
        if is_met is None:
            return reached if reached[0] else (None, seconds)
        reached = size, seconds
    return reached


def classics(settings: Settings) -> None:
    warm_up = BUILT_INS["two-machines"]
    _ours(warm_up, 8, False, 1)
    _peers_reach(warm_up, (8,))
    ours = "Our size", "YES, s", "NO, s", "NO, search alone, s"
    heading("Reduction", *ours, "CP-SAT's size", "CP-SAT, s", "Times faster")
    for name in BASIC_CLASSIC:
        reduction = BUILT_INS[name]
        assert isinstance(reduction, Reduction)
        is_shop = any(job.route for job in reduction.jobs)
        sizes = (_SHOP_SIZES if is_shop else _SIZES)[reduction.domain.source.items_per_m > 1]
        yes, _ = _ours(reduction, sizes[-1], True, settings.instances)
        no, search = _ours(reduction, sizes[-1], False, settings.instances)
        size, seconds = _peers_reach(reduction, sizes)
        mark = "" if size else "> "
        peer = size or "none", f"{mark}{seconds:.3g}", f"{mark}{seconds / no:.3g}"
        is_stated = size or seconds > 1
        row(f"`{name}`", sizes[-1], yes, no, search, *peer if is_stated else ("no model", "", ""))
