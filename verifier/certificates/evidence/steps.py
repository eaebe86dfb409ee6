"""Evidence that no schedule meets a threshold, for any problem: states, one step at a time."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Context
from fractions import Fraction
from typing import Any, NamedTuple

from reductions.support.effort import steps_left
from verifier import checker
from verifier.certificates.evidence.schedules import require_miss
from verifier.certificates.failures import TooLarge
from verifier.checker import NEVER, Exact, Move, Partial, Rejected, Steps
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational

_MAX_STATES = 60_000
_STEEP = 2
# A time is written no larger than this, and with so many digits to spare for another checker.
_VAST = 10**3_000
_SPARE_DIGITS = 5


class _Detail(NamedTuple):
    """How much the states remember. With less there are fewer, but they may refute nothing."""

    keeps_late: bool
    keeps_every_job: bool


class _Path(NamedTuple):
    before: "_Path | None"
    move: Move | None


def refute_by_steps(problem: checker.Problem, threshold: checker.Number | None) -> Json:
    features = checker.features_of(problem, threshold)
    checker.rule_for(checker.NO_SCHEDULE, features, {"rule": "steps"}, checker.LATEST)
    rules = Steps(problem, threshold)
    details = [_Detail(False, True)]
    if rules.is_shop and problem.open:
        details.insert(0, _Detail(False, False))
    if not problem.waiting and not rules.has_lines:
        details.append(_Detail(True, True))
    for detail in details[:-1]:
        with suppress(_Open, TooLarge):
            return _StepSearch(rules, threshold, detail).evidence()
    return _StepSearch(rules, threshold, details[-1]).evidence()


class _Open(Rejected):
    def __init__(self) -> None:
        super().__init__("a schedule is too close to the threshold or to a deadline")


class _StepSearch:
    def __init__(self, rules: Steps, threshold: checker.Number | None, detail: _Detail) -> None:
        self._rules, self._threshold, self._detail = rules, threshold, detail
        self._digits = rules.do.up.prec - _SPARE_DIGITS
        self._room = _MAX_STATES
        self._routed = [task for task in rules.tasks if task.clock is not None]
        self._longest = max(
            rules.tasks, key=lambda task: sum(timing.least for _, _, timing in task.steps)
        )

    def evidence(self) -> Json:
        return {"rule": "steps", "states": list(map(self._entry, self._states()))}

    def _states(self) -> Iterator[Partial]:
        rules = self._rules
        found = iter([(rules.start, _Path(None, None))])
        width, room = 1, steps_left()
        while layer := self._kept(found):
            # Stop at once if the next two layers, growing as this one did, would pass a step limit.
            growth, cost = len(layer) / width, room - steps_left()
            width, room = len(layer), steps_left()
            if growth > _STEEP and cost * growth * (1 + growth / 2) > room:
                raise TooLarge
            yield from (state for state, _ in layer)
            found = (
                (successor, _Path(path, move))
                for state, path in layer
                for move, successor in rules.successors(state)
            )

    def _kept(self, found: Iterator[tuple[Partial, _Path]]) -> list[tuple[Partial, _Path]]:
        """Of these states, enough to contain all that no bound closes."""
        rules, seen = self._rules, set()
        groups: dict[object, list[tuple[Partial, _Path]]] = {}
        for exact, path in found:
            if exact in seen:
                continue
            seen.add(exact)
            state = self._widened(exact)
            # A state with late ends hardly ever contains one with other times.
            group = groups.setdefault(state[:5] if state.late else state[:3], [])
            rules.do.spend(8 + 2 * len(group))
            if any(other.contains(state) for other, _ in group):
                continue
            if checker.is_hopeless(rules, exact):
                continue
            if state.done == rules.all_done:
                self._judge(path)
            count = len(group)
            group[:] = [each for each in group if not state.contains(each[0])] + [(state, path)]
            self._room -= len(group) - count
            if self._room < 0:
                raise TooLarge
        return [each for group in groups.values() for each in group]

    def _judge(self, path: _Path | None) -> None:
        """A complete state is left. Its schedule may be a true one, or only a relaxation's."""
        rules, rows = self._rules, []
        names = {
            task.mask: name for task, name in zip(rules.tasks, rules.problem.jobs, strict=True)
        }
        while path is not None:
            if (move := path.move) is not None:
                step = (move.task.mask & (move.bit - 1)).bit_count() + 1
                rows.append(
                    {"job": names[move.task.mask], "step": step, "machine": move.machine + 1}
                )
            path = path.before
        require_miss(rules.problem, self._threshold, rows[::-1])
        raise _Open

    def _widened(self, state: Partial) -> Partial:
        rules, early = self._rules, [self._rounded(time, -1) for time in state.early]
        late = None
        if self._detail.keeps_late and state.late and max(state.late) < _VAST:
            late = tuple(self._rounded(time, 1) for time in state.late)
        for task in self._routed if late is None else ():
            assert task.clock is not None
            if early[task.clock] and (
                not (self._detail.keeps_every_job or task is self._longest)
                or early[task.clock] <= self._first_machine(state, task)
            ):
                early[task.clock] = 0
        cost = self._rounded(state.cost, -1) if rules.counts_cost else 0
        return Partial(*state[:3], tuple(early), late, cost)

    def _first_machine(self, state: Partial, task: checker.Task) -> Any:
        """Until a machine is free for its next step, it does not matter when a job is."""
        places = [on for bit, on, _ in task.steps if not state.done & bit]
        first_free = min(state.early[: self._rules.machines])
        times = [first_free if on is None else state.early[on] for on in places]
        return min(times if self._rules.problem.open else times[:1], default=NEVER)

    def _rounded(self, value: Exact, direction: int) -> Exact:
        """A short fraction stays exact, as a tie may rest on it."""
        if value.denominator.bit_length() > 3 * self._digits // 2:
            rounding = "ROUND_FLOOR" if direction < 0 else "ROUND_CEILING"
            context = Context(self._digits, rounding)
            value = checker.exact(Fraction(context.divide(value.numerator, value.denominator)))
            value = value if value * _VAST > 1 else 0 if direction < 0 else Fraction(1, _VAST)
        return min(value, _VAST) if direction < 0 else value

    def _entry(self, state: Partial) -> Json:
        entry = {
            "done": f"{state.done:0{self._rules.size}b}"[::-1],
            "closed": state.closed,
            "counts": list(state.counts),
            "early": list(map(rational, state.early)),
            "late": list(map(rational, state.late or ())),
            "cost": rational(state.cost),
        }
        return {key: value for key, value in entry.items() if value}
