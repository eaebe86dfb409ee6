"""Evidence that no schedule meets a threshold in the paper's model: states, a run at a time."""

import decimal
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from reductions import Problem
from reductions.support.effort import spend
from verifier import checker
from verifier.certificates.evidence.splits import refute_split
from verifier.certificates.failures import Contradiction, TooLarge
from verifier.checker import INFINITY, Runs, State
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational
from verifier.solvers.numbers.packing import Packer
from verifier.solvers.scheduling.fillers import Fillers

_MAX_STATES = 60_000
# A table over runs that grows past this gives way to one over single jobs, if those are few.
_MAX_RUN_STATES = 3_000
_FEW_JOBS = 16
# Every checker reads a table without prices, so that is preferred while it is small.
_MAX_UNPRICED_STATES = 500
_MOST_PRICED_JOBS = 64


def refute_threshold(
    problem: Problem, fillers: Fillers | None, rebuilt: checker.Problem, threshold: checker.Number
) -> Json:
    """`rebuilt` is the checker's copy of the problem."""
    unit = None if fillers is None else fillers.unit.as_fraction()
    with decimal.localcontext(rebuilt.arithmetic.down):
        if fillers is not None and unit is not None:
            names = [problem.jobs[position].name for position in fillers.positions]
            is_few = len(problem.jobs) <= _FEW_JOBS
            try:
                return _derive(
                    rebuilt, threshold, names, unit, _MAX_RUN_STATES if is_few else _MAX_STATES
                )
            except TooLarge:
                if not is_few:
                    raise
        if not rebuilt.is_sum or len(problem.jobs) > _MOST_PRICED_JOBS:
            return _derive(rebuilt, threshold, [], Fraction(1), _MAX_STATES)
        if len(problem.jobs) <= _FEW_JOBS:
            with suppress(TooLarge):
                return _derive(rebuilt, threshold, [], Fraction(1), _MAX_UNPRICED_STATES)
        try:
            # Only this needs HiGHS, which is slow to import, and may be absent.
            from verifier.certificates.evidence.prices import find_prices
        except ImportError:
            return _derive(rebuilt, threshold, [], Fraction(1), _MAX_STATES)
        prices = find_prices(Runs(rebuilt, threshold, [], Fraction(1)))
        return _derive(rebuilt, threshold, [], Fraction(1), _MAX_STATES, prices)


def _derive(
    rebuilt: checker.Problem,
    threshold: checker.Number,
    fillers: list[str],
    unit: Fraction,
    most: int,
    prices: Sequence[list[str]] = (),
) -> Json:
    table = _StateSearch(Runs(rebuilt, threshold, fillers, unit, prices), most)
    return {
        "rule": "states",
        "fillers": fillers,
        "unit": rational(unit),
        **({"prices": prices} if prices else {}),
        "states": list(table.entries()),
    }


class _StateSearch:
    def __init__(self, rules: Runs, most: int) -> None:
        self._rules = rules
        self._room = most
        self._packer = Packer(rules.splits.sizes) if rules.total else None

    def entries(self) -> Iterator[Json]:
        layer = [self._widened(self._rules.start)]
        while layer:
            successors: dict[object, list[State]] = defaultdict(list)
            for state in layer:
                entry = self._entry(state)
                names = [name for name in self._rules.anchors if name not in state.done]
                is_open = bool(names) or not self._rules.last_run_misses(state)
                # A forced chain is refuted once, at its end.
                if is_open and (len(layer) > 1 or not names) and self._is_unpackable(state):
                    entry["split"] = self._split(state)
                elif is_open and not names:
                    raise checker.Rejected("a schedule is too close to the threshold")
                elif cuts := {
                    name: c for name in names if (c := self._cuts(state, name, successors))
                }:
                    entry["cuts"] = cuts
                yield entry
            layer = [state for states in successors.values() for state in states]

    def _is_unpackable(self, state: State) -> bool:
        return self._packer is not None and self._packer.pack(self._rules.all_loads(state)) is None

    def _split(self, state: State) -> Json:
        try:
            return refute_split(self._rules.splits, self._rules.all_loads(state))
        except Contradiction:
            # The packing is at fault, but that need not make a schedule.
            raise checker.Rejected("the fillers can be split after all") from None

    def _entry(self, state: State) -> Json:
        done = [name for name in self._rules.anchors if name in state.done]
        entry: Json = {"done": done, "loads": state.loads, "early": str(state.early)}
        if state.late < INFINITY:
            entry["late"] = str(state.late)
        if self._rules.is_sum:
            entry["cost"] = str(state.cost)
        return entry

    def _widened(self, state: State) -> State:
        """Drop the late end where no bound needs it, so that the state contains more."""
        jobs = (job for name, job in self._rules.anchors.items() if name not in state.done)
        is_monotone = all(job.is_monotone(state.early) for job in jobs)
        return state._replace(late=INFINITY) if is_monotone else state

    def _add(self, state: State, successors: dict[object, list[State]]) -> None:
        state, others = self._widened(state), successors[state[:2]]
        count = len(others)
        others[:] = [other for other in others if not state.contains(other)] + [state]
        self._room -= len(others) - count
        if self._room < 0:
            raise TooLarge

    def _cuts(self, state: State, name: str, successors: dict[object, list[State]]) -> list[int]:
        """Cut the loads into ranges that are closed, and add a state for each load that is not."""
        rules, left = self._rules, self._rules.total - sum(state.loads)
        pivots = self._pivots(state) if left > 1 else []
        stack = [
            (low, high)
            for low, high in sorted({(0, 0), (1, left - 1), (left, left)})
            if low <= high
        ][::-1]
        pieces: list[tuple[int, int, str]] = []
        has_successor = False
        while stack:
            spend(5)
            low, high = stack.pop()
            successor = rules.successor(state, name, low) if low == high else None
            if successor and any(s.contains(successor) for s in successors.get(successor[:2], ())):
                kind = "state"
            elif rules.misses(state, name, low, high):
                kind = "bound"
            else:
                first, last = low, high
                if self._packer is not None:
                    first, last = self._packer.sums.narrow(
                        low, high, insist=has_successor and low == high
                    )
                if first > last:
                    kind = "gap"
                elif successor:
                    kind, has_successor = "state", True
                    self._add(successor, successors)
                else:
                    inside = (cut for cut in (first, last + 1, *pivots) if low < cut <= high)
                    cut = next(inside, (low + high + 1) // 2)
                    stack += [(cut, high), (low, cut - 1)]
                    continue
            self._join(pieces, (low, high, kind), state, name, left)
        return [low for low, _, _ in pieces if 1 < low < left]

    def _join(
        self,
        pieces: list[tuple[int, int, str]],
        piece: tuple[int, int, str],
        state: State,
        name: str,
        left: int,
    ) -> None:
        """Append a closed range, as part of the one before if the two close together."""
        _, high, kind = piece
        low, _, kind_before = pieces[-1] if pieces else (0, 0, "")
        may_join = kind == kind_before != "state" and low > 0 and high < left
        if may_join and (kind == "gap" or self._rules.misses(state, name, low, high)):
            pieces[-1] = (low, high, kind)
        else:
            pieces.append(piece)

    def _pivots(self, state: State) -> list[int]:
        """Loads at which the next release or deadline falls. Cutting there saves halving."""
        rules = self._rules
        jobs = [job for name, job in rules.anchors.items() if name not in state.done]
        moments = [min(job.release.low for job in jobs)]
        if not rules.is_sum:
            moments.append(rules.threshold + min(job.due for job in jobs))
        loads = [
            int((moment - state.early) / rules.unit.low)
            for moment in moments
            if moment > state.early
        ]
        return [load + offset for load in loads for offset in (0, 1)]
