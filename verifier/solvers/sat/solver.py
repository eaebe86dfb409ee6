"""One interface to the SAT engines: CaDiCaL where it is installed, or else the plain one."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import chain
from typing import Protocol

from reductions.support.effort import spend, tracked
from verifier.solvers.sat.plain import Plain
from verifier.solvers.sat.proof import Lemma, without_repeats

Clauses = Sequence[Sequence[int]]

_BATCH = 4096


class Paused(Exception):
    """The search has not ended, and the next call goes on with it."""


class Engine(Protocol):
    """Its variables are numbered from 1 without gaps, and no clause is empty."""

    def add(self, clause: list[int]) -> None: ...

    def solve(self, prefer: list[int], now_and_then: Callable[[], None]) -> Iterable[int] | None:
        """The true variables of a model. If `now_and_then` raises, a later call can go on."""

    def close(self) -> None: ...

    @classmethod
    def refutation(cls, clauses: dict[int, list[int]], count: int) -> list[Lemma] | None:
        """For some of `count` clauses, by their numbers. None has a variable twice."""


@cache
def _best_engine() -> type[Engine]:
    try:
        from verifier.solvers.sat.cadical import Cadical
    except ImportError:
        return Plain
    return Cadical


class _Numbering(dict[int, int]):
    """The engine's literal for each of the caller's, as gaps would cost it memory."""

    def __init__(self, clauses: Clauses) -> None:
        self.variables = [0]
        # The order of the variables guides the search, so it is kept.
        for variable in sorted(set(map(abs, chain.from_iterable(clauses)))):
            self.__missing__(variable)

    def __missing__(self, literal: int) -> int:
        if not literal:
            raise ValueError("0 is not a literal")
        variable, number = abs(literal), len(self.variables)
        self.variables.append(variable)
        self[variable], self[-variable] = number, -number
        return self[literal]

    def inward(self, literals: Iterable[int]) -> list[int]:
        return [self[literal] for literal in literals]

    def outward(self, literals: Iterable[int]) -> list[int]:
        names = self.variables
        return [names[literal] if literal > 0 else -names[-literal] for literal in literals]


class Solver:
    def __init__(self, engine: Engine, numbering: _Numbering) -> None:
        self._engine = engine
        self._numbering = numbering
        self._is_refuted = False

    def add(self, clause: Iterable[int]) -> None:
        if literals := self._numbering.inward(clause):
            self._engine.add(literals)
        else:
            self._is_refuted = True

    def solve(self, prefer: Iterable[int] = (), *, pause: float = math.inf) -> set[int] | None:
        """The true variables of a model, or None if there is no model.

        The search tries the literals of `prefer` first, and does so in later calls too. Raises
        Paused once the effort has come to `pause` steps.
        """

        def look() -> None:
            with tracked() as effort:
                if effort.steps >= pause:
                    raise Paused

        spend(1 + len(self._numbering.variables) // 50)
        preferred = self._numbering.inward(prefer)
        model = None if self._is_refuted else self._engine.solve(preferred, look)
        self._is_refuted = model is None
        return None if model is None else set(self._numbering.outward(model))


@contextmanager
def solver_for(clauses: Clauses, *, plain: bool = False) -> Iterator[Solver]:
    """`plain` asks for the second opinion."""
    numbering = _Numbering(clauses)
    engine = Plain() if plain else _best_engine()()
    try:
        solver = Solver(engine, numbering)
        for clause in _charged(clauses):
            solver.add(clause)
        yield solver
    finally:
        engine.close()


def refutation(clauses: Clauses, *, plain: bool = False) -> list[Lemma] | None:
    """A proof that ends in the empty clause, or None if there is a model."""
    numbering = _Numbering(clauses)
    kept = {}
    for number, clause in enumerate(_charged(clauses), 1):
        if not clause:
            return [Lemma([], [number])]
        if literals := without_repeats(numbering.inward(clause)):
            kept[number] = literals
    proof = (Plain if plain else _best_engine()).refutation(kept, len(clauses))
    return proof and [Lemma(numbering.outward(clause), hints) for clause, hints in proof]


def _charged(clauses: Clauses) -> Iterator[Sequence[int]]:
    for start in range(0, len(clauses), _BATCH):
        batch = clauses[start : start + _BATCH]
        spend(1 + sum(map(len, batch)) // 15)
        yield from batch
