"""Conflict-driven clause learning in plain Python: the second opinion, and the fallback."""

from collections.abc import Callable, Iterable
from heapq import heapify, heappop, heappush

from reductions.support.effort import require_memory, spend
from verifier.solvers.sat.proof import Lemma, trimmed, without_repeats

_RESTART_CONFLICTS = 64
_BYTES_PER_HINT = 40


class _Clause(list[int]):
    """The first two literals are watched. In a reason, the first is the one implied."""

    __slots__ = ("number",)
    number: int


class Plain:
    def __init__(self) -> None:
        self._true: set[int] = set()
        self._trail: list[int] = []
        self._decisions: list[int] = []
        self._propagated = 0
        self._watches: dict[int, list[_Clause]] = {}
        # Of each assigned variable: its level, its place on the trail, and its reason.
        self._origin: dict[int, tuple[int, int, _Clause | None]] = {}
        self._activity = [0.0]
        self._bump = 1.0
        self._queue: list[tuple[float, int]] = []
        self._saved = [0]
        self._preferred: dict[int, int] = {}
        self._pending: list[_Clause] = []
        self._learnt: list[tuple[int, _Clause]] = []
        self._room = 2000
        self._count = 0
        # Of each variable that is settled for good, the number of the unit clause that says so.
        self._units: dict[int, int] = {}
        self._lemmas: dict[int, Lemma] | None = None
        self._hints = 0
        self._is_refuted = False

    def add(self, clause: list[int]) -> None:
        self._make_room(clause)
        if literals := without_repeats(clause):
            self._pending.append(self._numbered(literals))

    def solve(self, prefer: list[int], now_and_then: Callable[[], None]) -> Iterable[int] | None:
        self._make_room(prefer)
        self._preferred.update((abs(literal), literal) for literal in prefer)
        self._undo(0)
        spend(1 + len(self._pending) // 3)
        while self._pending and not self._is_refuted:
            self._admit(self._pending.pop())
        restarts = 0
        while not self._is_refuted:
            restarts += 1
            if self._search(_RESTART_CONFLICTS * (restarts & -restarts)):
                return [literal for literal in self._trail if literal > 0]
            self._undo(0)
            self._forget()
            now_and_then()
        return None

    def close(self) -> None:
        self._watches.clear()

    @classmethod
    def refutation(cls, clauses: dict[int, list[int]], count: int) -> list[Lemma] | None:
        engine = cls()
        engine._lemmas = {}
        for clause in clauses.values():
            engine.add(clause)
        if engine.solve([], lambda: None) is not None:
            return None
        return trimmed(
            engine._count, engine._lemmas.__getitem__, dict(enumerate(clauses, 1)), count
        )

    def _make_room(self, literals: list[int]) -> None:
        for variable in range(len(self._saved), max(map(abs, literals), default=0) + 1):
            self._watches[variable], self._watches[-variable] = [], []
            self._activity.append(0.0)
            self._saved.append(-variable)
            heappush(self._queue, (0.0, variable))

    def _numbered(self, literals: Iterable[int]) -> _Clause:
        clause = _Clause(literals)
        self._count += 1
        clause.number = self._count
        return clause

    def _derived(self, literals: list[int], reasons: list[_Clause]) -> _Clause:
        """A clause that follows from `reasons`, in order, and from the settled variables."""
        clause = self._numbered(literals)
        if self._lemmas is not None:
            mentioned = {abs(literal) for reason in reasons for literal in reason}
            hints = [self._units[each] for each in sorted(mentioned) if each in self._units]
            hints += [reason.number for reason in reasons]
            self._lemmas[clause.number] = Lemma(literals, hints)
            self._hints += len(hints)
            require_memory(_BYTES_PER_HINT * self._hints)
        return clause

    def _refute(self, conflict: _Clause) -> None:
        self._derived([], [conflict])
        self._is_refuted = True

    def _admit(self, clause: _Clause) -> None:
        true = self._true
        if not true.isdisjoint(clause):
            return
        clause.sort(key=lambda literal: -literal in true)
        if -clause[0] in true:
            self._refute(clause)
        elif len(clause) == 1 or -clause[1] in true:
            self._assign(clause[0], clause)
        else:
            self._watch(clause)

    def _watch(self, clause: _Clause) -> None:
        self._watches[clause[0]].append(clause)
        self._watches[clause[1]].append(clause)

    def _assign(self, literal: int, reason: _Clause | None) -> None:
        if reason and not self._decisions:
            unit = self._derived([literal], [reason]) if len(reason) > 1 else reason
            self._units[abs(literal)] = unit.number
        self._origin[abs(literal)] = len(self._decisions), len(self._trail), reason
        self._true.add(literal)
        self._trail.append(literal)

    def _undo(self, level: int) -> None:
        if level < len(self._decisions):
            start = self._decisions[level]
            for literal in self._trail[start:]:
                self._true.remove(literal)
                self._saved[abs(literal)] = literal
                heappush(self._queue, (-self._activity[abs(literal)], abs(literal)))
            del self._trail[start:], self._decisions[level:]
            self._propagated = start
        if len(self._queue) > 4 * len(self._saved):
            self._requeue()

    def _requeue(self) -> None:
        self._queue = [(-score, variable) for variable, score in enumerate(self._activity)][1:]
        heapify(self._queue)

    def _search(self, conflicts: int) -> bool:
        """Whether a model is found within that many conflicts."""
        while conflicts:
            conflict, visits = self._propagate()
            if conflict and not self._decisions:
                self._refute(conflict)
                break
            if conflict:
                self._learn(conflict)
                conflicts -= 1
            elif not self._decide():
                return True
            # Only here is the state whole, so that a search that was stopped can go on.
            spend(1 + visits // 12)
        return False

    def _decide(self) -> bool:
        while self._queue:
            variable = heappop(self._queue)[1]
            if variable not in self._true and -variable not in self._true:
                self._decisions.append(len(self._trail))
                self._assign(self._preferred.get(variable, self._saved[variable]), None)
                return True
        return False

    def _propagate(self) -> tuple[_Clause | None, int]:
        """A false clause, if one is met, and a measure of the work."""
        true, watches, visits = self._true, self._watches, 0
        while self._propagated < len(self._trail):
            false = -self._trail[self._propagated]
            self._propagated += 1
            watching = iter(watches[false])
            visits += 4 + len(watches[false])
            kept = watches[false] = []
            for clause in watching:
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                if clause[0] in true:
                    kept.append(clause)
                    continue
                for place in range(2, len(clause)):
                    if -clause[place] not in true:
                        clause[1], clause[place] = clause[place], false
                        watches[clause[1]].append(clause)
                        break
                else:
                    kept.append(clause)
                    if -clause[0] in true:
                        kept += watching
                        return clause, visits
                    self._assign(clause[0], clause)
        return None, visits

    def _learn(self, conflict: _Clause) -> None:
        """Resolve back to the first literal that alone explains the conflict, and reverse it."""
        origin, level = self._origin, len(self._decisions)
        seen: set[int] = set()
        earlier: list[int] = []
        reasons, unresolved = [conflict], 0
        backwards = (literal for literal in reversed(self._trail) if abs(literal) in seen)
        while True:
            for literal in reasons[-1]:
                variable = abs(literal)
                if variable not in seen and origin[variable][0]:
                    seen.add(variable)
                    self._activity[variable] += self._bump
                    if origin[variable][0] == level:
                        unresolved += 1
                    else:
                        earlier.append(literal)
            pivot = next(backwards)
            unresolved -= 1
            reason = origin[abs(pivot)][2]
            if not (unresolved and reason):
                break
            reasons.append(reason)
        literals = [-pivot]
        for literal in sorted(earlier, key=lambda each: -origin[abs(each)][1]):
            reason = origin[abs(literal)][2]
            if reason and all(abs(each) in seen or abs(each) in self._units for each in reason):
                reasons.append(reason)
            else:
                literals.append(literal)
        clause = self._derived(literals, reasons[::-1])
        levels = [origin[abs(literal)][0] for literal in literals]
        self._undo(levels[1] if levels[1:] else 0)
        if levels[1:]:
            self._watch(clause)
            self._learnt.append((len(set(levels)), clause))
        self._assign(-pivot, clause)
        self._bump *= 1.05
        if self._bump > 1e100:
            self._activity = [score / self._bump for score in self._activity]
            self._bump = 1.0
            self._requeue()

    def _forget(self) -> None:
        """Drop the half of the learnt clauses that span the most levels."""
        if len(self._learnt) > self._room:
            self._learnt.sort(key=lambda each: (each[0], -each[1].number))
            dropped = {clause.number for _, clause in self._learnt[self._room // 2 :]}
            del self._learnt[self._room // 2 :]
            self._room += 300
            for clauses in self._watches.values():
                clauses[:] = [clause for clause in clauses if clause.number not in dropped]
