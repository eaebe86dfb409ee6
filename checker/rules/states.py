"""The rule states: no schedule will do in the paper's model, at any size.

Here Decimal's operators round down, and `up` is for the rest.
"""

import decimal
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any, cast

from checker.arithmetic import INFINITY, ZERO, Number
from checker.reading import decimal_of, list_of, rational_of, require, table, typed
from checker.rules.anchors import Anchor, State
from checker.rules.prices import Prices
from checker.rules.splits import Splits
from checker.scheduling.problems import Problem


class Runs:
    """What can follow a state: a run of fillers, and then an anchor."""

    def __init__(
        self,
        problem: Problem,
        threshold: Number,
        fillers: list[str],
        unit: Fraction,
        prices: Sequence[Any] = (),
    ) -> None:
        self.do = do = problem.arithmetic
        self.up, self.is_sum = do.up, problem.is_sum
        self.threshold, self.unit = do.enclosed(threshold).high, do.enclosed(unit)
        self.anchors = {name: Anchor(job, problem) for name, job in problem.jobs.items()}
        last_release = max(job.release.high for job in self.anchors.values())
        horizon = reduce(self.up.add, (j.length.high for j in self.anchors.values()), last_release)

        is_known = len(set(fillers) & problem.jobs.keys()) == len(fillers)
        require(is_known, "a filler is repeated or unknown")
        sizes = []
        for job in map(problem.jobs.__getitem__, fillers):
            size = do.apply("truediv", cast(Number, job.a), unit)
            sizes.append(size.numerator if isinstance(size, Fraction) else 0)
            is_whole = sizes[-1] > 0 and sizes[-1] == size
            require(is_whole and not job.b, "a filler's time is not fixed and whole")
        self.splits, self.total = Splits(sizes, do), sum(sizes)
        require(self.total.bit_length() < 12_000, "the fillers' load is too long a number", 3)
        filling = [self.anchors.pop(name) for name in fillers]
        self.first_release = min((job.release.low for job in filling), default=ZERO)
        self.last_release = max((job.release.high for job in filling), default=ZERO)
        self.due = max((job.due for job in filling), default=ZERO)
        self.ratio = min((job.weight / job.length.high for job in filling), default=ZERO)
        squares = sum(job.length.low * job.length.low for job in filling) * self.ratio / 2
        self.start = State(frozenset(), (), ZERO, ZERO, squares if self.is_sum else ZERO)
        for anchor in self.anchors.values():
            deadline = self.up.add(self.threshold, anchor.due)
            anchor.end_by(horizon if self.is_sum else min(horizon, deadline))
        require(not prices or (self.is_sum and not fillers), "prices need a sum, and no fillers")
        self.prices = Prices(prices, self.anchors, do) if prices else None

    def before_run(self, state: State, job: Anchor, low: int) -> tuple[Decimal, Decimal, Decimal]:
        """When a run may begin, and the latest beginning that the job's bound has to allow for."""
        early = max(state.early, self.first_release if low else ZERO)
        late = max(state.late, self.last_release if low else ZERO)
        return early, late, early if job.is_monotone(early + low * self.unit.low) else late

    def after(self, begin: Decimal, load: int) -> Decimal:
        return self.up.fma(load, self.unit.high, begin)

    def successor(self, state: State, name: str, load: int) -> State:
        job, run = self.anchors[name], load * self.unit.low
        early, late, worst = self.before_run(state, job, load)
        length = job.time_below(early + run, self.after(worst, load))
        end, last_end = max(early + run, job.release.low) + length, INFINITY
        if not job.grows and late < INFINITY:
            last_start = max(self.after(late, load), job.release.high)
            last_end = self.up.add(last_start, job.time_above(early + run))
        cost = state.cost + self.ratio * run * (early + run / 2) + job.weight * end
        loads = tuple(sorted((*state.loads, load) if load else state.loads))
        return State(state.done | {name}, loads, end, last_end, cost if self.is_sum else ZERO)

    def misses(self, state: State, name: str, low: int, high: int) -> bool:
        """Whether the threshold is missed after a run with a load in this range and then this job.

        The range is [0, 0], or all of the load that is left, or lies strictly between.
        """
        if self.prices and self.prices.bound(self.successor(state, name, 0)) > self.threshold:
            return True
        others = [job for key, job in self.anchors.items() if key not in state.done and key != name]
        self.do.spend(20 + len(self.anchors) * (3 + self.up.prec // 50))
        bounds = sum_bounds if self.is_sum else max_bounds
        values = bounds(self, state, self.anchors[name], others, low, high)
        return any(value > self.threshold for value in values)

    def last_run_misses(self, state: State) -> bool:
        """Whether the threshold is missed once only fillers are left."""
        run = (self.total - sum(state.loads)) * self.unit.low
        early = max(state.early, self.first_release)
        if self.is_sum:
            return state.cost + self.ratio * run * (early + run / 2) > self.threshold
        return run > 0 and early + run - self.due > self.threshold

    def all_loads(self, state: State) -> list[int]:
        return [load for load in (*state.loads, self.total - sum(state.loads)) if load]


def max_bounds(
    runs: Runs, state: State, job: Anchor, others: list[Anchor], low: int, high: int
) -> Iterator[Decimal]:
    left, unit = runs.total - sum(state.loads), runs.unit.low
    early, _, worst = runs.before_run(state, job, low)
    length = job.time_below(early + low * unit, runs.after(worst, high))
    end = max(early + low * unit, job.release.low) + length
    yield end - job.due
    if low:
        yield early + low * unit - runs.due
    # `filled` is when the fillers would be done if the rest of them came next.
    filled = max(early + left * unit, job.release.low + (left - high) * unit) + length
    if high < left:
        yield max(filled, runs.first_release + (left - high) * unit) - runs.due
    work, lengths = ZERO, {}
    for other in sorted(others, key=lambda other: other.due):
        lengths[other] = other.shortest(end)
        work += lengths[other]
        yield end + work - other.due
        if high < left:
            yield filled + work - max(other.due, runs.due)
    work, due = ZERO, -INFINITY
    for other in sorted(others, key=lambda other: other.release.low, reverse=True):
        work, due = work + lengths[other], max(due, other.due)
        yield other.release.low + work - due
        # A power is dear, and a job that shrinks needs none if it is early at its full length.
        if other.grows or other.end_at_length(end) - other.due > runs.threshold:
            yield other.end_below(end) - other.due


def sum_bounds(
    runs: Runs, state: State, job: Anchor, others: list[Anchor], low: int, high: int
) -> Iterator[Decimal]:
    left, unit, ratio, up = runs.total - sum(state.loads), runs.unit.low, runs.ratio, runs.up
    early, _, worst = runs.before_run(state, job, low)
    weight = sum((other.weight for other in others), job.weight)
    end = max(early + low * unit, job.release.low)
    end += job.time_below(early + low * unit, runs.after(worst, high))
    fixed = state.cost + ratio * left * unit * (early + left * unit / 2)

    # Smith's order is the best one for fixed times.
    pairs = [(other.shortest(end), other.weight) for other in others if other.weight]
    work = among_others = ZERO
    for length, own in sorted(pairs, key=lambda pair: Fraction(pair[0]) / Fraction(pair[1])):
        work += length
        among_others += own * work

    if not job.grows and worst < INFINITY and early + low * unit >= job.release.high:
        # The bound is convex in the load here, so a slope can show which end is least.
        pull = job.rate.low * (weight + ratio * (left - high) * unit) + ratio
        push = up.fma(job.rate.high, up.fma(ratio, runs.after(ZERO, left - low), weight), ratio)
        if weight <= job.time_below(ZERO, runs.after(worst, high)) * pull:
            low = high
        elif weight >= up.multiply(job.time_above(worst + low * unit), push):
            high = low
    delay = max(ZERO, job.release.low - runs.after(early, high))
    delay += job.time_below(early + low * unit, runs.after(worst, high))
    delayed = weight + ratio * (left - high) * unit
    yield fixed + weight * (early + low * unit) + delay * delayed + among_others
    yield fixed + job.weight * end + sum(other.weight * other.end_below(end) for other in others)


def read_state(entry: Any, runs: Runs) -> State:
    table(entry, "a state", "done loads early", "late cost cuts split")
    done = frozenset(list_of(entry["done"], str, "done"))
    loads = tuple(sorted(list_of(entry["loads"], int, "loads")))
    early, cost = decimal_of(entry["early"]), decimal_of(entry.get("cost", "0"))
    is_possible = all(load > 0 for load in loads) and sum(loads) <= runs.total and early >= 0
    require(is_possible and done <= runs.anchors.keys(), "a state is impossible")
    late = decimal_of(entry["late"]) if "late" in entry else INFINITY
    return State(done, loads, early, late, cost)


def check_states(runs: Runs, entries: Any) -> None:
    """The empty schedule is in a state, and each state leads only to states or to misses."""
    states = [read_state(entry, runs) for entry in typed(entries, list, "states")]
    by_key: dict[object, list[State]] = {}
    for state in states:
        by_key.setdefault(state[:2], []).append(state)

    def is_listed(state: State) -> bool:
        runs.do.spend(len(by_key.get(state[:2], ())))
        return any(other.contains(state) for other in by_key.get(state[:2], ()))

    require(is_listed(runs.start), "no state contains the empty schedule")
    for number, (state, entry) in enumerate(zip(states, entries, strict=True), 1):
        left = runs.total - sum(state.loads)
        if "split" in entry:
            runs.splits.refute(runs.all_loads(state), entry["split"])
            continue
        names = [name for name in runs.anchors if name not in state.done]
        require(names or runs.last_run_misses(state), f"state {number} may meet the threshold")
        all_cuts = typed(entry.get("cuts", {}), dict, "cuts")
        require(all_cuts.keys() <= set(names), "there are cuts for a job that is not left")
        for name in names:
            cuts = list_of(all_cuts.get(name, []), int, "cuts")
            require(all(0 <= cut <= left for cut in cuts), "a cut is outside the load")
            for low, beyond in pairwise(sorted({0, 1, left, left + 1, *cuts})):
                is_closed = (
                    (beyond == low + 1 and is_listed(runs.successor(state, name, low)))
                    or runs.misses(state, name, low, beyond - 1)
                    or not runs.splits.reaches(low, beyond - 1)
                )
                require(is_closed, f"state {number} leaves job {name[:40]!a} open at load {low}")


def by_states(problem: Problem, threshold: Number, evidence: Any) -> None:
    table(evidence, "the rule states", "rule fillers unit states", "prices")
    fillers, unit = list_of(evidence["fillers"], str, "fillers"), rational_of(evidence["unit"])
    require(unit > 0, "the unit is not positive")
    prices = typed(evidence.get("prices", []), list, "prices")
    with decimal.localcontext(problem.arithmetic.down):
        check_states(Runs(problem, threshold, fillers, unit, prices), evidence["states"])
