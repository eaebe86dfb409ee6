"""Timing and reporting that the suites share."""

import math
import random
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from reductions import Partition, ThreePartition
from verifier.solvers.source import solve_source

T = TypeVar("T")


@dataclass(frozen=True)
class Settings:
    peer_seconds: float
    instances: int
    falkenauer: Path | None
    release_lateness: Path | None = None
    tardiness: Path | None = None
    release: Path | None = None


def timed(work: Callable[..., T], *arguments: object, **keywords: object) -> tuple[float, T]:
    start = time.perf_counter()
    result = work(*arguments, **keywords)
    return time.perf_counter() - start, result


def cpu_timed(work: Callable[..., T], *arguments: object, **keywords: object) -> tuple[float, T]:
    start = time.process_time()
    result = work(*arguments, **keywords)
    return time.process_time() - start, result


def geometric_mean(values: Iterable[float]) -> float:
    return math.exp(statistics.fmean(map(math.log, values)))


def require(condition: bool, what: str) -> None:
    if not condition:
        raise SystemExit(f"Wrong result: {what}")


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def row(*cells: object) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) and cell < 1000 else cell for cell in cells)
    print(
        f"| {' | '.join(f'{t:,.0f}' if isinstance(t, float) else str(t) for t in texts)} |",
        flush=True,
    )


def _moved_by_one(groups: Sequence[list[int]], miss: bool, generator: random.Random) -> list[int]:
    if miss:
        groups[0][0] += 1
        groups[1][0] -= 1
    items = [item for group in groups for item in group]
    generator.shuffle(items)
    return items


def triples(size: int, target: int, is_yes: bool, generator: random.Random) -> ThreePartition:
    """Random triples; for a NO, one unit is moved between two of them until no solution is left.

    Unlike `generate`, this plants no arithmetic obstacle that a solver could stumble on.
    """
    least, most = target // 4 + 2, (target - 1) // 2 - 1
    while True:
        groups: list[list[int]] = []
        while len(groups) < size:
            first, second = (generator.randint(least, most) for _ in range(2))
            if least <= target - first - second <= most:
                groups.append([first, second, target - first - second])
        instance = ThreePartition(_moved_by_one(groups, not is_yes, generator))
        if is_yes or solve_source(instance) is None:
            return instance


def halves(size: int, largest: int, is_yes: bool, generator: random.Random) -> Partition:
    """Random items, one of them adjusted so that a split is even or misses by one.

    Many small items always split evenly, so there a NO has even items and an odd half.
    """
    step = 2 if not is_yes and size > largest.bit_length() + 8 else 1
    while True:
        items = [step * generator.randint(1, largest // step) for _ in range(size - 1)]
        last = sum(items[: size // 2]) - sum(items[size // 2 :]) + (0 if is_yes else 2)
        if 0 < last <= largest:
            instance = Partition(generator.sample([*items, last], size))
            if is_yes or solve_source(instance) is None:
                return instance
