"""One machine, waiting, and a sum of piecewise linear costs: a table over the sets of jobs.

For each set it keeps labels. A label says what the set costs if it has to be over by some moment.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from reductions.numbers.reals import ZERO
from reductions.scheduling.features import FIXED_TIMES
from reductions.scheduling.job import NO_KIND
from reductions.scheduling.sequences import Placement
from reductions.support.effort import require_memory, spend
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, plain, real
from verifier.solvers.scheduling.reach import Shortfall, shortfall_of_orders
from verifier.solvers.scheduling.wider.model import Model, Task
from verifier.solvers.scheduling.wider.segments import least_from, ratio, segments_of

SUPPORTS = FIXED_TIMES | {"waiting", "cost", "SumOfCosts", "deadline", "after", "set-ups", "kind"}

_BYTES_A_LABEL = 300


class _Label(NamedTuple):
    """The last job ends from `low` to `high`. The cost falls along a line to `least` at `high`."""

    low: Value
    high: Value
    least: Value
    slope: Value
    task: Task | None = None
    length: Value = 0
    before: Any = None

    def by(self, moment: Value) -> Value:
        return self.least + self.slope * (moment - self.high) if moment < self.high else self.least

    def cut(self, low: Value, high: Value) -> "_Label":
        return self._replace(low=low, high=high, least=self.by(high))

    def beside(self, other: "_Label") -> "_Label | None":
        """What is left of it, without the ends at which the other is as good.

        The other is convex, and this one is straight, so they form one stretch.
        """
        if other.low > self.high:
            return self
        first = max(self.low, other.low)
        left, right = other.by(first) - self.by(first), other.by(self.high) - self.least
        if left > 0 and right > 0:
            return self
        if left <= 0 and right <= 0:
            return None if first == self.low else self.cut(self.low, first)
        # The chord lies above the other, so it is as good up to where the chord crosses.
        crossing = first + ratio(left * (self.high - first), left - right)
        if right <= 0:
            return self.cut(self.low, min(self.high, math.ceil(crossing)))
        return self.cut(max(first, math.floor(crossing)), self.high) if first == self.low else self


def suits(goal: Goal) -> bool:
    return shortfall_of_orders(goal.problem) is Shortfall.IDLE_TIME


def search(goal: Goal) -> bool:
    model = Model(goal)
    if not model.may_prune:
        return False
    layer: dict[tuple[int, Any], list[_Label]] = {(0, NO_KIND): [_Label(0, 0, 0, 0)]}
    count = 0
    for _ in model.tasks:
        earlier, layer = layer, defaultdict(list)
        for (done, last), labels in earlier.items():
            for task in (task for task in model.tasks if _may_follow(task, done)):
                length = plain(goal.problem.timing(task.job, 1, 1, last).at(ZERO))
                key = done | task.mask, task.job.seen_as if model.has_kinds else NO_KIND
                for label in (x for each in labels for x in _extended(each, task, length)):
                    _keep(layer[key], label)
        for key, labels in list(layer.items()):
            layer[key] = [*filter(None, (_suiting(model, key[0], x) for x in labels))]
            count += len(layer[key])
        layer = {key: labels for key, labels in layer.items() if labels}
        require_memory(count * _BYTES_A_LABEL)
    if finished := [label for labels in layer.values() for label in labels]:
        best = min(finished, key=lambda label: label.least)
        goal.offer_schedule(goal.problem.run(reversed(list(_read_back(best)))))
    return True


def _may_follow(task: Task, done: int) -> bool:
    earlier = [*task.before, *filter(None, [task.twin])]
    return not done & task.mask and all(done & other.mask for other in earlier)


def _extended(label: _Label, task: Task, length: Value) -> Iterator[_Label]:
    """The job follows the label's last job at once, or after idle time from `high` on."""
    first, bend = max(label.low, plain(task.job.r)) + length, label.high + length
    for segment in segments_of(task):
        for low, high, slope in ((first, bend, label.slope), (max(first, bend), None, 0)):
            low = max(low, segment.low)
            high = min((x for x in (high, segment.high) if x is not None), default=None)
            if high is None or low <= high:
                slope += segment.slope
                high, slope = (high, slope) if slope < 0 else (low, 0)
                least = label.by(high - length) + segment.at(high)
                yield _Label(low, high, least, slope, task, length, label)


def _keep(labels: list[_Label], label: _Label) -> None:
    spend(1 + len(labels) // 4)
    for other in labels:
        if (rest := label.beside(other)) is None:
            return
        label = rest
    labels[:] = [*filter(None, (other.beside(label) for other in labels)), label]


def _suiting(model: Model, done: int, label: _Label) -> _Label | None:
    """The part of it that leaves enough for the other jobs.

    The k-th of those ends behind the k shortest, and costs at least what any of them would then.
    """
    left = [task for task in model.tasks if not done & task.mask]
    spend(1 + len(left) * (1 + len(left)) // 8)
    leasts: list[Value] = [least_from(task, label.low + task.steps[0].least) for task in left]
    if any(least is None for least in leasts):
        return None
    rest = sum(leasts)
    for end in accumulate(sorted(task.steps[0].least for task in left)):
        costs = (least_from(task, label.low + end) for task in left)
        rises = [max(0, x - y) for x, y in zip(costs, leasts, strict=True) if x is not None]
        if not rises:
            return None
        rest += min(rises)
    if model.goal.rules_out(real(rest + label.least)):
        return None
    if model.goal.bound is None or not label.slope:
        return label
    first = label.high + ratio(plain(model.goal.bound) - rest - label.least, label.slope)
    return label.cut(max(label.low, math.floor(first)), label.high)


def _read_back(label: _Label) -> Iterator[Placement]:
    moment = label.high
    while label.task is not None:
        moment = min(moment, label.high) - label.length
        yield Placement(label.task.job, 1, 1, (real(moment),))
        label = label.before
