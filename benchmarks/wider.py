"""The built-ins of the wider model, and three small shops, beside CP-SAT."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.built_ins import WIDER
from benchmarks.measure import Settings, cpu_timed, heading, require, row
from benchmarks.peers.cpsat import cpsat_makespan
from benchmarks.peers.cpsat_wider import cpsat_meets_wider
from reductions import BUILT_INS, Problem, UndecidedError
from reductions.support.effort import time_limit
from verifier import read_problem, solve
from verifier.links import link_of
from verifier.solvers.search import meet_threshold
from verifier.verification.link import Link

_SHOPS = Path(__file__).parents[1] / "tests/cases/shops"
# Sizes are those of `hunt --max-size`.
_SIZES = {"clique": 10, "directed-hamiltonian-path": 14, "3-dimensional-matching": 6}
_USUAL_SIZE, _MAGNITUDE, _DRAWN = 6, 60, 200


def _built(link: Link, count: int) -> Iterator[tuple[Problem, bool]]:
    """The largest of each answer among the instances that a hunt would plant."""
    size = _SIZES.get(link.reduction.source, _USUAL_SIZE)
    planted = link.source.supply(0, size, _MAGNITUDE).planted((size, _MAGNITUDE), 0, _DRAWN)
    left = {True: count, False: count}
    for instance in sorted(filter(None, planted), key=link.source.size, reverse=True):
        is_yes = link.source.decide(instance) is not None
        if left[is_yes]:
            left[is_yes] -= 1
            yield link.build(instance), is_yes


def _ours(problem: Problem, seconds: float) -> bool | None:
    try:
        with time_limit(seconds):
            return meet_threshold(problem) is not None
    except UndecidedError:
        return None


def built_ins(settings: Settings) -> None:
    heading("Reduction", "Most jobs", "Ours decides", "Slowest, s", "CP-SAT decides", "Slowest, s")
    for name in WIDER:
        link = link_of(BUILT_INS[name])
        cases, cells = list(_built(link, settings.instances)), list[object]()
        for decide in (_ours, cpsat_meets_wider):
            times = []
            for problem, is_yes in cases:
                seconds, answer = cpu_timed(decide, problem, settings.peer_seconds)
                require(answer in (None, is_yes), f"{decide.__name__} on {name}")
                times += [seconds] * (answer is not None)
            cells += f"{len(times)} of {len(cases)}", max(times, default="")
        row(f"`{name}`", max(len(problem.jobs) for problem, _ in cases), *cells)


def shops(settings: Settings) -> None:
    heading("Shop", "Optimum", "Ours, s", "CP-SAT, s", "Ours over CP-SAT")
    for path in sorted(_SHOPS.glob("*.csv")):
        problem = read_problem(path, objective="makespan", open="open" in path.stem)
        seconds, result = cpu_timed(solve, problem)
        peer_seconds, optimum = cpu_timed(cpsat_makespan, problem, settings.peer_seconds)
        require(result.status == "optimal", path.name)
        require(optimum in (None, result.lower_bound), f"optima of {path.name} differ")
        peer = (
            (f"> {peer_seconds:.3g}", "")
            if optimum is None
            else (peer_seconds, seconds / peer_seconds)
        )
        row(path.stem, str(result.lower_bound), seconds, *peer)
