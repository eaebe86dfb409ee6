"""The lemma for a shop whose enforcers have a few steps: each of their orders is taken in turn."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from verifier.proofs.lemmas.shops.blocks import Layout, Planner
from verifier.proofs.lemmas.shops.chains import Chain, Order, Turn
from verifier.proofs.lemmas.shops.samples import Samples
from verifier.proofs.lemmas.shops.table import Shop, is_counted
from verifier.proofs.lemmas.shops.windows import Pinned, Window, pinned
from verifier.proofs.moments import ALL, HALVES, Load, shared_out
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim, every
from verifier.proofs.symbolic.terms import H
from verifier.proofs.table import Job

_MOST_LAYOUTS = 6
HALVED = every(shared_out(HALVES), *map(is_counted, HALVES))


class Plan(NamedTuple):
    """A schedule for every solution, with what was shown of each group's items."""

    layout: Layout
    is_sound: Shown
    serves: dict[tuple[Job, Load], Shown]


class Impossible(NamedTuple):
    chain: Chain
    shown: Shown


@dataclass(frozen=True)
class Solved:
    """With all that leads to it: each chain, each window's kinds, and each window that is a gap."""

    pinned: Pinned
    chains: list[Shown]
    inside: dict[Window, list[Shown]]
    gaps: dict[Window, Shown]


class Split(NamedTuple):
    """The first case has the turn, and the second its opposite."""

    turn: Turn
    first: "Cases"
    second: "Cases"


Cases = Impossible | Solved | Split


def plan(shop: Shop, samples: Samples) -> Plan | None:
    solved = shop.question.accepts(HALVES[0])
    planner = Planner(shop, samples, dict(zip(HALVES, (H, ALL.total - H), strict=True)))
    for order in islice(planner.orders(), _MOST_LAYOUTS):
        layout = planner.layout(order, solved, loads=HALVED)
        if is_sound := shop.show(layout.is_sound(shop), solved, loads=[HALVED]):
            serves = {
                (job, group): shown
                for job, group in product(shop.items, HALVES)
                if (shown := layout.serves(shop, job, group, solved, loads=HALVED))
            }
            if len(serves) == len(shop.items) * len(HALVES):
                return Plan(layout, is_sound, serves)
    return None


def cases(shop: Shop, order: Order) -> Cases | None:
    """That every schedule with this order, and more, gives a solution."""
    if too_long := order.too_long():
        return Impossible(*too_long)
    if not (turns := list(order.open_turns())):
        return _solved(shop, order)
    # A turn that is forced needs no cases of its own, so it is taken first.
    forced = (x for x in turns if order.also(x).too_long() or order.also(x[::-1]).too_long())
    turn, found = next(forced, turns[0]), []
    for each in (turn, turn[::-1]):
        case = cases(shop, order.also(each))
        # What does without the turn serves for its opposite too.
        if case is None or each not in _turns_in(case):
            return case
        found.append(case)
    return Split(turn, *found)


def _turns_in(case: Cases) -> Iterator[Turn]:
    if isinstance(case, Split):
        yield from (*_turns_in(case.first), *_turns_in(case.second))
        return
    for chain in [case.chain] if isinstance(case, Impossible) else case.pinned.chains:
        yield from chain.turns


def _solved(shop: Shop, order: Order) -> Solved | None:
    if (found := pinned(shop, order)) is None:
        return None
    sorting, gaps = found.sorting, {}
    used: set[Claim] = {chain.claim for chain in found.chains}
    for claim, window in found.windows.items():
        if claim == window.fits:
            gaps[window] = _sure(
                sorting.show(claim, [*(x.claim for x in sorting.chains), window.cases])
            )
            used |= {each.claim for check in gaps[window].by_cases for each in check.hypotheses}
    chains = [chain for chain in sorting.chains if chain.claim in used]
    inside = {
        window: [
            _sure(sorting.lies_in(window, kind))
            for kind, mark in zip(sorting.kinds, window.marks, strict=True)
            if mark
        ]
        for window in found.windows.values()
    }
    shown = [_sure(chain.shown(shop)) for chain in chains]
    return Solved(found._replace(chains=chains), shown, inside, gaps)


def _sure(shown: Shown | None) -> Shown:
    if shown is None:
        raise Unsupported("a bound on a step's start was not shown")
    return shown
