"""How far the proofs of NO reach, and the time to check one beside its size."""

import json
import random
import tomllib
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

from benchmarks.measure import Settings, heading, row, timed
from reductions import UndecidedError
from reductions.general import library
from reductions.general.reduction import read_reduction
from reductions.language import Map, Set
from reductions.support.effort import time_limit
from verifier import checker
from verifier.certificates.evidence.clauses import evidence_for_no
from verifier.certificates.failures import Contradiction
from verifier.certificates.general import question_of
from verifier.solvers.sat.solver import solver_for

_EXAMPLES = Path(__file__).parent.parent / "examples" / "general"
_SECONDS = 30

# The first instance that is no YES is the one that is measured.
Case = tuple[str, str, Iterable[dict[str, Any]]]


def _formula(size: int) -> Map:
    generator, variables = random.Random(1), tuple(range(1, size + 1))
    while True:
        triples = (generator.sample(variables, 3) for _ in range(round(4.55 * size)))
        clauses = tuple(tuple((x, generator.choice([1, -1])) for x in each) for each in triples)
        with solver_for([[x * sign for x, sign in clause] for clause in clauses]) as solver:
            if solver.solve() is None:
                return Map({"X": Set(variables), "clauses": clauses}.items())


def _from_formulas() -> Iterator[Case]:
    for size in (20, 100, 250):
        yield f"{size} variables", "3-sat", [_formula(size)]
    for name in ("independent-set", "3-colouring", "subset-sum"):
        reduction = read_reduction(tomllib.loads((_EXAMPLES / f"3-sat-{name}.toml").read_text()))
        for size in (20, 100):
            yield f"from 3-SAT, {size} variables", name, [reduction.build(_formula(size))]


def _tightest(name: str, size: int, key: str, count: int, bounds: range) -> Case:
    pairs = [(u, v) for u in range(size) for v in range(size) if u < v or (key == "A" and u > v)]
    graph = {"V": Set(range(size)), key: tuple(random.Random(size).sample(pairs, count))}
    label = f"{size} vertices, {count} {'arcs' if key == 'A' else 'edges'}"
    return label, name, (graph | {"k": k} for k in bounds)


def _graphs() -> Iterator[Case]:
    for n in (100, 150, 200):
        yield _tightest("independent-set", n, "E", 3 * n, range(n // 3, n))
    for n in (60, 90):
        yield _tightest("dominating-set", n, "E", 2 * n, range(n // 3, 0, -1))
    for n in (50, 80):
        yield _tightest("feedback-vertex-set", n, "A", 3 * n, range(n // 4, 0, -1))
    for n in (40, 60):
        yield _tightest("feedback-arc-set", n, "A", 3 * n, range(n // 2, 0, -1))
    for n in (11, 23, 35):
        spokes = (((i, (i + 1) % n), (i, n + i), (n + i, n + (i + 2) % n)) for i in range(n))
        graph = {"V": Set(range(2 * n)), "E": sum(spokes, ())}
        yield f"generalised Petersen, {2 * n} vertices", "hamiltonian-cycle", [graph]
    for n in (9, 10):
        edges = tuple(combinations(range(n), 2))
        yield f"K{n}, {n - 1} colours", "colouring", [{"V": Set(range(n)), "E": edges, "k": n - 1}]


def _figures(name: str, parts: dict[str, Any]) -> tuple[object, ...]:
    problem = library.load(name)
    instance = problem.instance(parts)
    try:
        with time_limit(_SECONDS):
            making, evidence = timed(lambda: evidence_for_no(question_of(problem, instance)))
    except UndecidedError:
        return "", "", "out of reach", ""
    text = json.dumps(evidence, separators=(",", ":"))

    def check() -> None:
        read = json.loads(text, parse_int=checker.short_integer)
        checker.check_answer(question_of(problem, instance), "no", read)

    return len(evidence["lemmas"]), len(text) / 10**6, making, timed(check)[0]


def refutations(settings: Settings) -> None:
    heading("Problem", "Instance", "Lemmas", "Proof, MB", "Making, s", "Checking, s")
    for label, name, instances in (*_from_formulas(), *_graphs()):
        for parts in instances:
            try:
                row(f"`{name}`", label, *_figures(name, parts))
            except Contradiction:
                continue
            break
