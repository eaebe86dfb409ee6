"""From a solution to a schedule: each group of items runs each of its steps as one block.

The items of a group keep one order on all machines. So a block may begin before the one in front of
it has ended, if each item is through in time.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import combinations
from typing import NamedTuple

from reductions.support.effort import spend
from verifier.proofs.lemmas.shops.samples import Samples, Values, is_within, latest, plus
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.moments import ONE_ITEM, Load, load_of
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import Claim, at_most, equal, every
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import ZERO, Term, call, substituted
from verifier.proofs.table import Job

AHEAD, BEHIND = load_of(Term("ahead")), load_of(Term("behind"))


class Block(NamedTuple):
    """A task for a group of items, or else one step of an enforcer."""

    step: Step
    group: Load | None = None

    @property
    def length(self) -> Term:
        return self.step.time if self.group is None else self.step.lasts(self.group)

    def is_of_same_job(self, other: "Block") -> bool:
        return self.step.job is other.step.job and self.group == other.group


class Lag(NamedTuple):
    """How long after one block of a group the next may start.

    If they overlap, no item takes longer for the `quick` task than for the other one, and it takes
    at most `longest`.
    """

    term: Term
    quick: Step | None = None
    longest: Term = ZERO


@dataclass(frozen=True)
class Layout:
    """The blocks in the order of their starts. `waits` has what each is known to start after."""

    starts: Mapping[Block, Term]
    waits: Sequence[Claim]
    lags: Mapping[tuple[Block, Block], Lag]

    def end(self, block: Block) -> Term:
        return self.starts[block] + block.length

    def shifted(self, shift: Term, groups: Mapping[Load | None, Load | None]) -> "Layout":
        """Later, and for other groups of the same load."""
        starts = {Block(x, groups[group]): t + shift for (x, group), t in self.starts.items()}
        return Layout(starts, self.waits, self.lags)

    def in_turn(self, one: Block, later: "Layout", other: Block) -> Iterator[Claim]:
        """That they do not overlap, if they share a machine or are steps of one enforcer."""
        if one.step.machine == other.step.machine or (one.is_of_same_job(other) and not one.group):
            yield at_most(self.end(one), later.starts[other])

    def _of_job(self, shop: Shop, job: Job, group: Load | None = None) -> list[Block]:
        """In the order of its route, unless the shop is open."""
        blocks = [Block(step, group) for step in shop.route(job)]
        return sorted(blocks, key=list(self.starts).index) if shop.is_open else blocks

    def is_sound(self, shop: Shop) -> Claim:
        """All that the blocks have to meet, except between the steps of an item."""
        pairs = combinations(self.starts, 2)
        claims = [claim for one, other in pairs for claim in self.in_turn(one, self, other)]
        for job in shop.enforcers:
            pairs = combinations(self._of_job(shop, job), 2)
            claims += [at_most(self.end(one), self.starts[other]) for one, other in pairs]
        own = ((block, start) for block, start in self.starts.items() if not block.group)
        claims += [shop.keeps_limits(x.step.job, start, self.end(x)) for x, start in own]
        return every(*dict.fromkeys(claims))

    def serves(
        self, shop: Shop, job: Job, group: Load, *claims: Claim, loads: Claim
    ) -> Shown | None:
        """That this job of each item of the group runs its steps in turn and in time."""
        own = self._of_job(shop, job, group)
        starts = ((x.step, self.starts[x] + x.step.lasts(AHEAD)) for x in own)
        visits = [(start, start + task.takes) for task, start in starts]
        goal = every(
            *(at_most(end, start) for (_, end), (start, _) in combinations(visits, 2)),
            *(shop.keeps_limits(job, *visit) for visit in visits),
        )
        parts = map(equal, group[:2], AHEAD.plus(ONE_ITEM.plus(BEHIND))[:2])
        stands = every(AHEAD.facts, BEHIND.facts, *parts)
        return shop.for_item(goal, *claims, loads=(loads, stands))


class Planner:
    """`known` has the totals of the groups. All has to end the `reserve` before its limit."""

    def __init__(
        self, shop: Shop, samples: Samples, known: Mapping[Load, Term], reserve: Term = ZERO
    ) -> None:
        self._shop, self._samples = shop, samples
        self._totals = {group.total: total for group, total in known.items()}
        blocks = [Block(task, group) for group in known for task in shop.tasks]
        self._blocks = [
            *blocks[: len(shop.tasks)],
            *map(Block, shop.steps),
            *blocks[len(shop.tasks) :],
        ]
        self._lengths = {block: samples(block.length) for block in self._blocks}
        self._releases = {block: samples(block.step.job["r"]) for block in self._blocks}
        self._limits = {
            block: [samples(limit - reserve) for limit in shop.limits(block.step.job)]
            for block in self._blocks
        }
        self._lags: dict[tuple[Block, Block], Lag] = {}
        self._seen: set[object] = set()

    def orders(self) -> Iterator[list[Block]]:
        """Those in which the blocks, each started at once, are in time on the samples."""
        return self._completed({})

    def _completed(self, starts: dict[Block, Values]) -> Iterator[list[Block]]:
        spend(10 * len(self._blocks))
        if (state := frozenset(starts.items())) in self._seen:
            return
        self._seen.add(state)
        if not (left := [block for block in self._blocks if block not in starts]):
            yield list(starts)
        soonest = {block: self._soonest(block, starts) for block in left}
        if not all(self._has_room(block, soonest) for block in left):
            return
        # Each schedule is met in the order of its starts on the first sample.
        for block in sorted(left, key=lambda block: soonest[block][0]):
            earlier = (
                x for x in left if x.is_of_same_job(block) and x.step.number < block.step.number
            )
            is_next = self._shop.is_open or not any(earlier)
            if is_next and (not starts or soonest[block][0] >= starts[next(reversed(starts))][0]):
                yield from self._completed(starts | {block: soonest[block]})

    def _has_room(self, block: Block, soonest: Mapping[Block, Values]) -> bool:
        """For it alone, and for all that is left of its machine and of its enforcer."""
        machine = [x for x in soonest if x.step.machine == block.step.machine]
        job = [x for x in soonest if x.is_of_same_job(block) and not x.group]
        for rivals in filter(None, ([block], machine, job)):
            first = tuple(map(min, zip(*(soonest[x] for x in rivals), strict=True)))
            end = reduce(plus, (self._lengths[x] for x in rivals), first)
            limits = (tuple(map(min, zip(*self._limits[x], strict=True))) for x in rivals)
            if not is_within(end, latest(limits)):
                return False
        return True

    def _soonest(self, block: Block, starts: Mapping[Block, Values]) -> Values:
        waits = self._waits(block, list(starts))
        return latest(
            [self._releases[block], *(plus(starts[x], self._samples(lag)) for x, lag in waits)]
        )

    def _waits(self, block: Block, earlier: Sequence[Block]) -> Iterator[tuple[Block, Term]]:
        """The last block on its machine and the last of its job, each with the lag behind it."""
        for other in [x for x in earlier if x.step.machine == block.step.machine][-1:]:
            yield other, other.length
        for other in [x for x in earlier if x.is_of_same_job(block)][-1:]:
            yield other, self._lag(other, block).term

    def _lag(self, first: Block, second: Block) -> Lag:
        if (first, second) not in self._lags:
            options = [Lag(first.length), *(self._overlaps(first, second) if first.group else ())]
            self._lags[first, second] = min(options, key=lambda lag: sum(self._samples(lag.term)))
        return self._lags[first, second]

    def _overlaps(self, first: Block, second: Block) -> Iterator[Lag]:
        """The first item sets the pace if the first task is the quicker, and else the last item."""
        shop = self._shop
        sizes = [size for size in shop.extremes if size.parts[0].head == "highest"]
        for quick, slow, lead in (
            (first, second, ZERO),
            (second, first, first.length - second.length),
        ):
            task = quick.step
            bounds = (
                [task.time.replaced({"h": size}) for size in sizes]
                if task.time.has("h")
                else [task.time]
            )
            for longest in bounds:
                if shop.for_item(
                    every(at_most(task.takes, slow.step.takes), at_most(task.takes, longest))
                ):
                    yield Lag(lead + longest, task, longest)

    def layout(self, order: Sequence[Block], *claims: Claim, loads: Claim) -> Layout:
        """A start is the latest of those moments that it is not shown to come after anyway."""
        starts: dict[Block, Term] = {}
        waits = []
        for block in order:
            moments = [starts[x] + lag for x, lag in self._waits(block, list(starts))]
            plain = (
                simplified(substituted(x, self._totals)) for x in (*moments, block.step.job["r"])
            )
            last, *others = sorted(dict.fromkeys(plain), key=lambda x: -sum(self._samples(x)))
            kept = [last]
            for moment in others:
                is_likely = is_within(self._samples(moment), self._samples(last))
                if is_likely and self._shop.show(at_most(moment, last), *claims, loads=[loads]):
                    waits.append(at_most(moment, last))
                else:
                    kept.append(moment)
            starts[block] = reduce(partial(call, "max"), kept)
        return Layout(starts, waits, self._lags)
