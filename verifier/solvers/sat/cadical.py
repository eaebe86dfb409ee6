"""CaDiCaL, from python-sat. It cannot be interrupted, so it runs in slices."""

import os
import tempfile
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import IO

import pysolvers
from pysat.solvers import Cadical195

from reductions.support.effort import require_memory, spend
from verifier.solvers.sat.proof import Lemma, trimmed

_FIRST_CONFLICTS = 100
_SLICE_STEPS = 10_000
# A byte of a proof takes about this many once it is read.
_BYTES_IN_MEMORY = 12


class Cadical:
    def __init__(self) -> None:
        self._solver = Cadical195()
        # Or else it keeps its last model, whatever is preferred.
        self._solver.configure({"ilb": 0})
        self._charged = 0
        spend(10)

    def add(self, clause: list[int]) -> None:
        self._solver.add_clause(clause)

    def solve(self, prefer: list[int], now_and_then: Callable[[], None]) -> Iterable[int] | None:
        if prefer:
            # It ignores the phase of a variable that is past those of its clauses.
            last = max(map(abs, prefer))
            self.add([last, -last])
            self._solver.set_phases(prefer)
        if not self._search(now_and_then):
            return None
        return [each for each in pysolvers.cadical195_model(self._solver.cadical) or () if each > 0]

    def close(self) -> None:
        self._solver.delete()

    def _search(self, between_slices: Callable[[], None]) -> bool:
        conflicts = _FIRST_CONFLICTS
        while True:
            self._solver.conf_budget(conflicts)
            # The public method takes over Ctrl-C, and leaves the solver broken when it strikes.
            status: int = pysolvers.cadical195_solve_lim(self._solver.cadical, [], 0)
            counts = self._solver.accum_stats()
            total = counts["conflicts"] + counts["propagations"] // 50
            steps, self._charged = total - self._charged, total
            spend(1 + steps)
            if status:
                return status > 0
            between_slices()
            conflicts = 2 * conflicts if steps < _SLICE_STEPS else 1 + conflicts * 3 // 4

    @classmethod
    def refutation(cls, clauses: dict[int, list[int]], count: int) -> list[Lemma] | None:
        # A unit would make it derive clauses while it reads, which shifts their numbers. So the
        # units hold only under a guard, which is asserted last.
        guard = 1 + max((abs(each) for clause in clauses.values() for each in clause), default=0)
        with tempfile.TemporaryFile() as file, closing(cls()) as engine:
            solver = engine._solver
            # The public `with_proof` gives no hints.
            solver.configure({"lrat": 1, "binary": 0})
            solver.prfile = file
            trace = pysolvers.cadical195_tracepr(solver.cadical, file)
            for clause in clauses.values():
                engine.add(clause if len(clause) > 1 else [*clause, -guard])
            engine.add([guard])
            if engine._search(lambda: _require_room(file)):
                return None
            _require_room(file)
            pysolvers.flushpr(trace)
            file.seek(0)
            lines = _lemma_lines(file)

        def lemma(number: int) -> Lemma:
            numbers = list(map(int, lines[number].split()))
            end = numbers.index(0)
            return Lemma(
                [literal for literal in numbers[:end] if literal != -guard],
                [hint for hint in numbers[end + 1 : -1] if hint != len(clauses) + 1],
            )

        last = next(number for number, line in lines.items() if line.startswith(b"0"))
        return trimmed(last, lemma, dict(enumerate(clauses, 1)), count)


def _require_room(file: IO[bytes]) -> None:
    require_memory(_BYTES_IN_MEMORY * os.fstat(file.fileno()).st_size)


def _lemma_lines(file: IO[bytes]) -> dict[int, bytes]:
    lines = {}
    while batch := file.readlines(2**20):
        spend(1 + len(batch) // 10)
        for line in batch:
            number, _, rest = line.partition(b" ")
            if not rest.startswith(b"d"):
                lines[int(number)] = rest
    return lines
