"""Verification beside general solvers, and how it grows."""

import random
import statistics
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.measure import Settings, halves, heading, require, row, timed, triples
from benchmarks.peers.cpsat import cpsat_triples
from benchmarks.peers.didp import didppy_optimum
from reductions import BUILT_INS, Objective, Partition, Problem, ThreePartition
from verifier import generate, read_instances, verify
from verifier.experiments.recipes import ROWS, draw


def start_up(_: Settings) -> None:
    def seconds(*words: str) -> float:
        return timed(subprocess.run, [sys.executable, *words], check=True, capture_output=True)[0]

    heading("Textbook run", "Ours, s", "`import sympy`, s", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        for number in (1, 2, 3, 4):
            path = Path(folder, "instance.json")
            path.write_text("[4, 5, 6, 4, 6, 5]" if number % 2 else "[3, 1, 1, 2, 2, 1]")
            # By turns, so that a busy moment slows both alike.
            command = "-m", "verifier", f"theorem{number}", str(path)
            pairs = [(seconds(*command), seconds("-c", "import sympy")) for _ in range(9)]
            ours, peer = map(statistics.median, zip(*pairs, strict=True))
            row(f"Theorem {number}", ours, peer, ours / peer)


def _independent(name: str, instance: Partition | ThreePartition, is_yes: bool) -> float:
    seconds, result = timed(verify, name, instance, independent=True)
    require(result.source.answer == result.scheduling.answer == ("yes" if is_yes else "no"), name)
    return seconds


def theorems(settings: Settings) -> None:
    generator = random.Random(0)
    verify("theorem5", [1, 1])
    heading(
        "Theorem",
        "Our size",
        "Answer",
        "Ours, slowest, s",
        "DIDPPy's size",
        "DIDPPy, median, s",
        "Times faster",
    )
    five, twelve = partial(triples, 5, 1000), partial(triples, 12, 1000)
    sixteen = partial(halves, 16, 10**5)
    forty, many = partial(halves, 40, 2**40), partial(halves, 200, 10**5)
    Maker = Callable[[bool, random.Random], Partition | ThreePartition]
    groups: list[tuple[str, str, Maker, list[tuple[str, str, Maker]]]] = [
        (name, "5 triples", five, [(name, "12 triples", twelve)])
        for name in ("theorem1", "theorem3")
    ]
    sizes = (("40 items of 40 bits", forty), ("200 items to 10^5", many))
    groups.append(
        (
            "theorem5",
            "Theorem 5, 16 items",
            sixteen,
            [(f"theorem{k}", *size) for k in (2, 4, 5) for size in sizes],
        )
    )
    for peer_name, peer_size, peer_maker, ours in groups:
        for is_yes in (True, False):
            problems = [BUILT_INS[peer_name].build(peer_maker(is_yes, generator)) for _ in range(3)]
            peer = statistics.median(
                timed(didppy_optimum, p, settings.peer_seconds)[0] for p in problems
            )
            mark = "> " if peer >= settings.peer_seconds else ""
            for name, size, maker in ours:
                slowest = max(
                    _independent(name, maker(is_yes, generator), is_yes)
                    for _ in range(settings.instances)
                )
                answer = "YES" if is_yes else "NO"
                row(
                    name[-1],
                    size,
                    answer,
                    slowest,
                    peer_size,
                    f"{mark}{peer:.3g}",
                    f"{mark}{peer / slowest:.3g}",
                )


def falkenauer(settings: Settings) -> None:
    if settings.falkenauer is None:
        print("\nFalkenauer's instances are skipped: --falkenauer names their folder.")
        return
    generator = random.Random(0)
    cpsat_triples([1, 1, 1], 3)
    heading(
        "Triples",
        "Instances",
        "Theorem 1, s",
        "Theorem 3, s",
        "CP-SAT, source alone, s",
        "Worse ratio",
    )
    for path in sorted(settings.falkenauer.glob("*.txt")):
        lists = [
            generator.sample(each.items, len(each.items))
            for each in read_instances(path, "3-partition")
        ]
        ours, peer = {"theorem1": 0.0, "theorem3": 0.0}, 0.0
        for items in lists:
            for name in ours:
                seconds, result = timed(verify, name, items)
                require(result.verdict == "agree", path.name)
                ours[name] += seconds
            whole = ThreePartition.prepare(items).instance
            seconds, is_yes = timed(cpsat_triples, whole.items, whole.target)
            require(is_yes, "CP-SAT")
            peer += seconds
        row(len(lists[0]) // 3, len(lists), *ours.values(), peer, max(ours.values()) / peer)


def _evaluate(problem: Problem) -> object:
    return problem.evaluate(job.name for job in problem.jobs).value.bounds()


def growth(_: Settings) -> None:
    def witness(name: str, count: int) -> Callable[[], object]:
        source = BUILT_INS[name].source
        (instance,) = generate(source, size=count - 1 if source == "partition" else count // 4)
        return partial(verify, name, instance)

    def evaluation(objective: Objective, count: int) -> Callable[[], object]:
        return partial(_evaluate, draw(objective, count, 2, 0, 0).problem())

    works = {f"Evaluating {objective}": partial(evaluation, objective) for objective in ROWS}
    works |= {f"Theorem {k} by witness": partial(witness, f"theorem{k}") for k in (1, 3, 5)}
    heading("Work", "1,000 jobs, s", "10,000 jobs, s", "Time ratio", "Memory ratio")
    for label, maker in works.items():
        seconds, peaks = [], []
        for work in (maker(1_000), maker(10_000)):
            seconds.append(min(timed(work)[0] for _ in range(3)))
            tracemalloc.start()
            work()
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        row(label, *seconds, seconds[1] / seconds[0], peaks[1] / peaks[0])
