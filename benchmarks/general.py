"""Reductions between general problems: deciding what they build, and reviewing them."""

import gc
import random
from pathlib import Path
from typing import Any

from benchmarks.measure import Settings, cpu_timed, heading, require, row
from benchmarks.peers.cpsat_graphs import cpsat_colouring, cpsat_independent_set
from reductions.general import catalogue, library
from reductions.language import Map
from reductions.support.effort import Stopped, time_limit
from verifier import review
from verifier.files.reductions.loading import load_with_notes
from verifier.results import HuntStatus
from verifier.solvers.general.search import solve

_EXAMPLES = Path(__file__).parent.parent / "examples"
_PEERS = {"independent-set": cpsat_independent_set, "3-colouring": cpsat_colouring}
# Only in the catalogue may a review run out of steps.
_EXPECTED = {
    "general": {"survived"},
    "general-wrong": {"refuted"},
    "catalogue": {"survived", "undecided"},
}
_SAT = library.load("3-sat")


def _formula(variables: int, clauses: int, is_yes: bool, generator: random.Random) -> Map:
    """Uniformly random, and drawn again until it has the answer."""
    while True:
        drawn = (generator.sample(range(1, variables + 1), 3) for _ in range(clauses))
        signed = tuple(tuple((x, generator.choice((1, -1))) for x in each) for each in drawn)
        formula = _SAT.instance({"X": tuple(range(1, variables + 1)), "clauses": signed})
        if (solve(_SAT, formula) is not None) == is_yes:
            return formula


def _decided(problem: Any, instance: Map, seconds: float) -> bool | None:
    try:
        with time_limit(seconds):
            return solve(problem, instance) is not None
    except Stopped:
        return None


def formulas(settings: Settings) -> None:
    """Each side's time covers making its model."""
    heading("Variables", "Through", "Building, s", "Ours, s", "CP-SAT, s", "Unfinished", "Ratio")
    generator, limit = random.Random(0), settings.peer_seconds
    cpsat_colouring(Map([("V", ()), ("E", ())]), limit)
    for scale, count in ((1, 2), (10, 1)):
        answers = [True, False] * count
        drawn = [_formula(20 * scale, 91 * scale, each, generator) for each in answers]
        for target, peer in _PEERS.items():
            reduction = load_with_notes(_EXAMPLES / f"general/3-sat-{target}.toml")[0]
            building, ours, theirs, unfinished = 0.0, 0.0, 0.0, [0, 0]
            for formula, expected in zip(drawn, answers, strict=True):
                seconds, built = cpu_timed(reduction.build, formula)
                gc.collect()
                own, answer = cpu_timed(_decided, reduction.target_problem, built, limit)
                gc.collect()
                other, peers = cpu_timed(peer, built, limit)
                require({answer, peers} <= {expected, None}, target)
                building, ours, theirs = building + seconds, ours + own, theirs + other
                unfinished = [unfinished[0] + (answer is None), unfinished[1] + (peers is None)]
            left = "{} of ours, {} of CP-SAT's".format(*unfinished)
            row(20 * scale, target, building, ours, theirs, left, ours / theirs)


def reviews(_: Settings) -> None:
    counted = "Fewest YES", "Fewest NO", "Undecided", "Out of steps"
    heading("Reductions", "Count", "Median, s", "Slowest, s", *counted)
    sets: dict[str, list[Any]] = {
        name: sorted((_EXAMPLES / name).glob("*.toml")) for name in ("general", "general-wrong")
    }
    for name, places in (sets | {"catalogue": list(catalogue.NAMES)}).items():
        timed = [cpu_timed(review, place, jobs=1) for place in places]
        statuses = [result.hunt.status for _, result in timed]
        for place, status in zip(places, statuses, strict=True):
            require(status in _EXPECTED[name], str(place))
        seconds, tried = sorted(s for s, _ in timed), [result.tried for _, result in timed]
        counts = (
            min(x.yes for x in tried),
            min(x.no for x in tried),
            sum(x.undecided for x in tried),
            statuses.count(HuntStatus.UNDECIDED),
        )
        row(name, len(places), seconds[len(seconds) // 2], seconds[-1], *counts)
