"""Sizes of certificates, and the time to check them beside the time to solve."""

import json
import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.built_ins import BASIC_CLASSIC
from benchmarks.measure import Settings, halves, heading, require, row, timed, triples
from benchmarks.optima import random_problems
from reductions import BUILT_INS, Job, Objective, Problem, Reduction
from reductions.catalogue import THEOREMS
from reductions.sources import Source
from reductions.sources.planting import plant
from verifier import Solution, Verification, certify, checker, read_instances, solve, verify

_CASES = Path(__file__).parent.parent / "tests" / "cases"

Work = Callable[[], Verification | Solution]


def _planted(
    reduction: Reduction, sizes: tuple[int, int], answer: str, generator: random.Random
) -> Source:
    """`sizes` are a count of items and one of triples."""
    source = reduction.domain.source
    while True:
        instance = plant(source, sizes[source.items_per_m > 1], answer, 10**7, generator.randint)
        if reduction.domain.admits(instance):
            return instance


def _sets(settings: Settings) -> Iterator[tuple[str, list[Work]]]:
    generator = random.Random(0)
    cases = json.loads((_CASES / "theorems.json").read_text())
    yield "The tests' theorem cases", [partial(verify, c["theorem"], c["items"]) for c in cases]
    stated = [case["problem"] for case in json.loads((_CASES / "scheduling.json").read_text())]
    problems = [Problem(**{**p, "jobs": [Job(**job) for job in p["jobs"]]}) for p in stated]
    yield "The tests' optima", [partial(solve, problem) for problem in problems]
    for label, source, make in (
        ("NO, 8 triples, H = 1000", "3-partition", partial(triples, 8, 1000)),
        ("NO, 50 triples, H = 10^9", "3-partition", partial(triples, 50, 10**9)),
        ("NO, 30 items of 30 bits", "partition", partial(halves, 30, 2**30)),
    ):
        names = [name for name, reduction in THEOREMS.items() if reduction.source == source]
        instances = [make(False, generator) for _ in range(settings.instances)]
        yield label, [partial(verify, name, each) for name in names for each in instances]
    for label, is_shop, sizes in (
        ("Classic, 12 items or 3 triples", False, (12, 3)),
        ("Classic shops, 6 items or 2 triples", True, (6, 2)),
    ):
        tables = (BUILT_INS[name] for name in BASIC_CLASSIC)
        chosen = [each for each in tables if any(job.route for job in each.jobs) == is_shop]
        yield (
            label,
            [
                partial(verify, each, _planted(each, sizes, answer, generator))
                for each in chosen
                for answer in ("yes", "near-miss")
            ],
        )
    sums = random_problems(Objective.WEIGHTED_COMPLETION, 25, settings.instances)
    yield "Optima of ΣwC, 25 random jobs", [partial(solve, problem) for problem in sums]
    if settings.falkenauer is not None:
        paths = sorted(settings.falkenauer.glob("*.txt"))
        every = [each for path in paths for each in read_instances(path, "3-partition")]
        lists = [generator.sample(each.items, len(each.items)) for each in every]
        yield (
            "Falkenauer",
            [partial(verify, f"theorem{k}", items) for k in (1, 3) for items in lists],
        )


def certificates(settings: Settings) -> None:
    heading("Set", "Certificates", "Largest, bytes", "Solving, s", "Making, s", "Checking, s")
    for label, works in _sets(settings):
        figures = []
        for work in works:
            solving, result = timed(work)
            making, text = timed(certify, result)
            checking, outcome = timed(checker.check_bytes, text.encode())
            require(outcome.status == 0, label)
            figures.append((len(text), solving, making, checking))
        row(label, len(works), *map(max, zip(*figures, strict=True)))
