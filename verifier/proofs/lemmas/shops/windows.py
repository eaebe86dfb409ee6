"""From a schedule to a solution: some steps of the enforcers sort the items into kinds.

An item's step runs before or after each of those on its machine. So the steps of some kinds lie in
one window, and together they take no longer than it is.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from reductions.support.effort import attempt
from verifier.proofs.lemmas.shops.chains import Chain, Order
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.moments import Load, load_of, shared_out, together
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import Claim, at_most, either, every
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, added, folded

# For some tasks of one job of the items, some steps on the same machine, in their order.
Cuts = Mapping[Step, tuple[Step, ...]]
# For each task that is cut, how many of those steps an item's comes after.
Kind = tuple[int, ...]

_MOST_CUTS, _MOST_KINDS = 4, 8
_STEPS_FOR_A_TRY = 40_000


class Edge(NamedTuple):
    """A moment that a task cannot pass: its job's release or limit, or an enforcer's `step`.

    The tasks `between` lie between the two, and take at least the `margin`.
    """

    moment: Term
    step: Step | None = None
    between: tuple[Step, ...] = ()
    margin: Term = ZERO


@dataclass(frozen=True)
class Window:
    """The task of each marked kind lies between the two edges."""

    task: Step
    marks: tuple[bool, ...]
    low: Edge
    high: Edge
    parts: tuple[Load, ...]

    @property
    def ends(self) -> tuple[Term, Term]:
        return self.low.moment + self.low.margin, self.high.moment - self.high.margin

    @property
    def load(self) -> Load:
        return together(self.parts)

    @property
    def fits(self) -> Claim:
        return at_most(self._work, self.ends[1] - self.ends[0])

    @property
    def _work(self) -> Term:
        return folded([self.task.lasts(part) for part in self.parts])

    @property
    def cases(self) -> Claim:
        """It is empty, or else its steps fit."""
        is_empty = every(at_most(self.load.total, ZERO), at_most(self._work, ZERO))
        return either(is_empty, every(at_most(ONE, self.load.number), self.fits))


class Sorting:
    """With `margins`, a window also counts what an item has to do before and after its task."""

    def __init__(self, shop: Shop, order: Order, cuts: Cuts, *, margins: bool) -> None:
        self.shop, self.cuts, self._has_margins = shop, cuts, margins
        self.job = next(iter(cuts)).job
        self.chains = list(order.chains(list(dict.fromkeys(sum(cuts.values(), ())))))
        self.kinds: list[Kind] = list(product(*(range(len(steps) + 1) for steps in cuts.values())))
        self.loads = [load_of(Term(f"(map fst part{k})")) for k in range(len(self.kinds))]
        self.shared = shared_out(self.loads)

    def sides(self, kind: Kind) -> list[tuple[Step, Step]]:
        """Pairs of steps, of which the first comes before the second for such an item."""
        pairs = []
        for (task, steps), place in zip(self.cuts.items(), kind, strict=True):
            pairs += [(steps[place - 1], task)] if place else []
            pairs += [(task, step) for step in steps[place : place + 1]]
        return pairs

    def marked(self, marks: Sequence[bool]) -> tuple[Load, ...]:
        return tuple(load for load, mark in zip(self.loads, marks, strict=True) if mark)

    def _windows(self) -> Iterator[Window]:
        for task in self.shop.route(self.job) if self._has_margins else self.cuts:
            lows, highs = self._edges(task)
            found: dict[tuple[Edge, Edge], list[Kind]] = {}
            for kind in self.kinds:
                for edges in product(lows[kind], highs[kind]):
                    found.setdefault(edges, []).append(kind)
            for (low, high), kinds in found.items():
                marks = tuple(kind in kinds for kind in self.kinds)
                yield Window(task, marks, low, high, self.marked(marks))

    def _edges(self, task: Step) -> tuple[dict[Kind, list[Edge]], dict[Kind, list[Edge]]]:
        shop, place = self.shop, task.number - 1
        reaches = self._has_margins and not shop.is_open
        earlier = tuple(shop.route(self.job)[:place]) if reaches else ()
        later = tuple(shop.route(self.job)[place + 1 :]) if reaches else ()
        lows, highs = {}, {}
        for kind in self.kinds:
            low, high = [], []
            for one, other in self.sides(kind):
                if other is task or other in earlier:
                    low.append(self._edge(one.end, one, earlier[other.number - 1 :]))
                if one is task or one in later:
                    high.append(self._edge(other.start, other, later[: one.number - task.number]))
            if all(edge.between for edge in low):
                low.append(self._edge(self.job["r"], None, earlier))
            if all(edge.between for edge in high):
                high += [self._edge(limit, None, later) for limit in shop.limits(self.job)]
            lows[kind], highs[kind] = low, high
        return lows, highs

    def _edge(self, moment: Term, step: Step | None, between: tuple[Step, ...]) -> Edge:
        return Edge(moment, step, between, added([least_time(self.shop, x) for x in between]))

    @cached_property
    def claims(self) -> dict[Claim, Window]:
        """The steps fit into a gap on their own machine even if there are none."""
        bounds, claims = [chain.claim for chain in self.chains], {}
        for window in self._windows():
            is_gap = not (window.low.between or window.high.between)
            is_gap = is_gap and bool(self.shop.show(at_most(*window.ends), *bounds))
            claims[window.fits if is_gap else window.cases] = window
        return claims

    def selections(self) -> Iterator[tuple[bool, ...]]:
        """The items that run a task in some of its gaps."""
        for column, steps in enumerate(self.cuts.values()):
            places = range(len(steps) + 1)
            for some in (x for count in range(1, len(places)) for x in combinations(places, count)):
                yield tuple(kind[column] in some for kind in self.kinds)

    def show(self, goal: Claim, claims: Sequence[Claim] | None = None) -> Shown | None:
        if claims is None:
            claims = [*(chain.claim for chain in self.chains), *self.claims]
        with attempt(_STEPS_FOR_A_TRY):
            return self.shop.show(goal, *claims, loads=[self.shared])
        return None

    def lies_in(self, window: Window, kind: Kind) -> Shown | None:
        sides = (one.precedes(other) for one, other in self.sides(kind))
        return lies_between(self.shop, window.task, *window.ends, *sides)


def least_time(shop: Shop, task: Step) -> Term:
    least = task.time.replaced({"h": ONE})
    return least if shop.for_item(at_most(least, task.takes)) else ZERO


def lies_between(shop: Shop, task: Step, low: Term, high: Term, *claims: Claim) -> Shown | None:
    """In any schedule, for an item of which the claims hold."""
    route = shop.route(task.job)
    turns = () if shop.is_open else combinations(route, 2)
    known = [*(one.precedes(other) for one, other in turns), *claims]
    known += [shop.keeps_limits(task.job, each.start, each.end) for each in route]
    return shop.for_item(every(at_most(low, task.start), at_most(task.end, high)), *known)


class Pinned(NamedTuple):
    """The items of the marked kinds add up to H, by these chains and windows."""

    sorting: Sorting
    marks: tuple[bool, ...]
    shown: Shown
    chains: list[Chain]
    windows: dict[Claim, Window]


def pinned(shop: Shop, order: Order) -> Pinned | None:
    """By as few cuts as will do."""
    pairs = [
        (task, step) for task in shop.tasks for step in shop.steps if task.machine == step.machine
    ]
    for count, margins in product(range(1, _MOST_CUTS + 1), (False, True)):
        for some in combinations(pairs, count):
            tasks = dict.fromkeys(task for task, _ in some)
            if len({task.job for task in tasks}) > 1:
                continue
            cuts = {x: order.in_order([step for task, step in some if task is x]) for x in tasks}
            if (margins and shop.is_open) or (len(cuts) > 1 and not margins):
                # Only margins tie one task's windows to another's.
                continue
            sorting = Sorting(shop, order, cuts, margins=margins)
            if len(sorting.kinds) <= _MOST_KINDS and (found := _by(sorting)):
                return found
    return None


def _by(sorting: Sorting) -> Pinned | None:
    for marks in sorting.selections():
        total = together(sorting.marked(marks)).total
        if shown := sorting.show(every(at_most(total, H), at_most(H, total))):
            used = {each.claim for check in shown.by_cases for each in check.hypotheses}
            chains = [chain for chain in sorting.chains if chain.claim in used]
            windows = {claim: window for claim, window in sorting.claims.items() if claim in used}
            return Pinned(sorting, marks, shown, chains, windows)
    return None
