"""Larger instances, aimed at the places where faults hide.

A sweep visits every pairing of a size with a magnitude, as a fault may need both to be extreme.
Hypothesis adds instances with its own taste for boundary values.
"""

import random
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import cycle, islice, product
from typing import Any

from reductions import InputError, Partition, planting
from reductions.effort import attempt
from reductions.sources import Source, source_named
from verifier.solvers.source import solve_source

# Instances of each answer in a round, and how many of those Hypothesis draws.
ROUND = 120
_DRAWN = 40
_MOST_SIZES = 8
_MAGNITUDES = 10
_SOURCE_STEPS = 20_000


@lru_cache(maxsize=4)
def planted_round(
    kind: str, max_size: int, max_target: int, seed: int, number: int
) -> list[Source]:
    """YES and NO instances by turns."""
    source, generator = source_named(kind), random.Random(f"{seed} {number}")
    halves = []
    for answer in ("yes", "near-miss"):
        instances = _drawn(source, answer, max_size, max_target, generator.getrandbits(64))
        cells = islice(cycle(_cells(source, answer, max_size, max_target)), ROUND - len(instances))
        instances += [_swept(source, answer, *cell, generator) for cell in cells]
        halves.append(generator.sample(instances, len(instances)))
    return [instance for pair in zip(*halves, strict=True) for instance in pair]


def _cells(
    source: type[Source], answer: str, max_size: int, max_target: int
) -> Iterator[tuple[int, int]]:
    least = planting.smallest_size(source, answer)
    sizes = {max_size - (max_size - least) * k // (_MOST_SIZES - 1) for k in range(_MOST_SIZES)}
    # Magnitudes crowd toward the small end, where each one differs more from the next.
    shares = ((k / _MAGNITUDES) ** 1.7 for k in range(_MAGNITUDES, 0, -1))
    bounds = [min(max_target, 2 ** (4 + int(share * max_target.bit_length()))) for share in shares]
    for bound, size in product(bounds, sorted(sizes, reverse=True)):
        yield size, max(bound, planting.smallest_target(source, size, answer))


def _swept(
    source: type[Source], answer: str, size: int, bound: int, generator: random.Random
) -> Source:
    style = generator.choice(["even", "even", "ends", "middle"])

    def draw(low: int, high: int) -> int:
        near = min(high - low, generator.randint(0, 2))
        if style == "even" or generator.random() < 0.2:
            return generator.randint(low, high)
        if style == "ends":
            return generator.choice([low + near, high - near])
        return min(high, (low + high) // 2 + near)

    if answer != "yes" and size > 1 and generator.random() < 0.6:
        for _ in range(5):
            planted = planting.plant(source, size, "yes", bound, draw)
            if (nudged := _nudged(planted, generator)) is not None:
                return nudged
    kind = "no" if answer != "yes" and generator.random() < 0.2 else answer
    instance = planting.plant(source, size, kind, bound, draw)
    return source(generator.sample(instance.items, len(instance.items)))


def _nudged(instance: Source, generator: random.Random) -> Source | None:
    """A NO instance made from a YES by taking a little from some groups and giving it to others."""
    with suppress(InputError), attempt(_SOURCE_STEPS):
        groups = list(solve_source(instance) or ())
        generator.shuffle(groups)
        items, sign = list(instance.items), generator.choice([1, -1])
        amount = sign * generator.choice([1, 1, 1, 1, 2, 3, 1 + instance.target // 50])
        is_gathered = generator.random() < 0.5
        for k in range(1, generator.choice([2, 2, len(groups)])):
            if is_gathered or k % 2:
                items[generator.choice(groups[k]) - 1] += amount
                items[generator.choice(groups[0 if is_gathered else k - 1]) - 1] -= amount
        nudged = type(instance)(generator.sample(items, len(items)))
        return nudged if solve_source(nudged) is None else None
    return None


def _drawn(
    source: type[Source], answer: str, max_size: int, max_target: int, seed: int
) -> list[Source]:
    import hypothesis
    from hypothesis import configuration

    home: Any = configuration.storage_directory(intent_to_write=False)
    instances: list[Source] = []
    # Hypothesis writes to its home even without a database, and that must not be the user's folder.
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            from reductions.strategies import partitions, three_partitions

            strategy = partitions if source is Partition else three_partitions

            @hypothesis.seed(seed)
            @hypothesis.settings(
                max_examples=_DRAWN,
                database=None,
                deadline=None,
                derandomize=False,
                phases=[hypothesis.Phase.generate],
                suppress_health_check=list(hypothesis.HealthCheck),
                verbosity=hypothesis.Verbosity.quiet,
            )
            @hypothesis.given(strategy(answer, max_size=max_size, max_target=max_target))
            def collect(instance: Source) -> None:
                instances.append(instance)

            collect()
        finally:
            configuration.set_hypothesis_home_dir(getattr(home, "path", home))
    return instances[:_DRAWN]
