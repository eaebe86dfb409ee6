"""What follows from the order of the enforcers' steps: those of a chain run one after another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from reductions.support.effort import spend
from verifier.proofs.lemmas.shops.samples import Samples, leading
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import FALSE, Claim, at_most
from verifier.proofs.symbolic.terms import Term, added

# The first of the two steps ends before the second starts.
Turn = tuple[Step, Step]


@dataclass(frozen=True)
class Chain:
    """It runs from the first step's start or `release` to the last step's start or `limit`."""

    steps: tuple[Step, ...]
    release: Term | None = None
    limit: Term | None = None

    @property
    def turns(self) -> list[Turn]:
        return list(pairwise(self.steps))

    @property
    def length(self) -> Term:
        return added([step.time for step in self.steps[: None if self.limit else -1]])

    @property
    def claim(self) -> Claim:
        first, last = self.release or self.steps[0].start, self.limit or self.steps[-1].start
        return at_most(first + self.length, last)

    def shown(self, shop: Shop, goal: Claim | None = None) -> Shown | None:
        first, last = self.steps[0], self.steps[-1]
        claims = [one.precedes(other) for one, other in self.turns]
        claims += [at_most(self.release, first.start)] if self.release else []
        claims += [shop.in_time(last.job, last.end)] if self.limit else []
        return shop.show(goal or self.claim, *claims)


class Order:
    """The routes of the enforcers, and some more `turns`."""

    def __init__(self, shop: Shop, samples: Samples, turns: Sequence[Turn] = ()) -> None:
        self._shop, self._samples, self._turns = shop, samples, turns
        routes = [] if shop.is_open else [x for x in pairwise(shop.steps) if x[0].job is x[1].job]
        self._paths: list[tuple[Step, ...]] = [(step,) for step in shop.steps]
        for path in self._paths:
            spend(len(shop.steps))
            self._paths += [(*path, other) for one, other in (*routes, *turns) if one is path[-1]]
        self._known = {(path[0], path[-1]) for path in self._paths}

    def also(self, turn: Turn) -> "Order":
        return Order(self._shop, self._samples, [*self._turns, turn])

    def open_turns(self) -> Iterator[Turn]:
        """The pairs that may not overlap, but whose order is not known."""
        for one, other in combinations(self._shop.steps, 2):
            conflict = one.machine == other.machine or one.job is other.job
            if conflict and self._known.isdisjoint({(one, other), (other, one)}):
                yield one, other

    def in_order(self, steps: Sequence[Step]) -> tuple[Step, ...]:
        return tuple(sorted(steps, key=lambda x: sum((y, x) in self._known for y in steps)))

    def too_long(self) -> tuple[Chain, Shown] | None:
        """A chain that cannot be run in time."""
        for path in self._paths:
            for limit in self._shop.limits(path[-1].job):
                chain = Chain(path, path[0].job["r"], limit)
                end, latest = map(self._samples, chain.claim.terms)
                if all(x > y for x, y in zip(end, latest, strict=True)) and (
                    shown := chain.shown(self._shop, FALSE)
                ):
                    return chain, shown
        return None

    def chains(self, steps: Sequence[Step]) -> Iterator[Chain]:
        """The tightest that bound the starts of these steps, alone or against each other."""
        for step in steps:
            ending = [path for path in self._paths if path[-1] is step]
            heads = [Chain(path, path[0].job["r"]) for path in ending]
            yield from self._longest(heads, [x.claim.terms[0] for x in heads])
            tails = [
                Chain(path, None, limit)
                for path in self._paths
                if path[0] is step
                for limit in self._shop.limits(path[-1].job)
            ]
            yield from self._longest(tails, [x.length - x.claim.terms[1] for x in tails])
            for first in steps:
                links = [Chain(path) for path in ending if path[0] is first is not step]
                yield from self._longest(links, [link.length for link in links])

    def _longest(self, chains: Sequence[Chain], lengths: Sequence[Term]) -> list[Chain]:
        return [chains[k] for k in leading([self._samples(length) for length in lengths])]
