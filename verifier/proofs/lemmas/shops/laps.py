"""The lemma for a shop from 3-PARTITION, in which one enforcer runs the same lap m times."""

from itertools import islice, product
from typing import NamedTuple

from verifier.proofs.lemmas.shops.blocks import Layout, Planner
from verifier.proofs.lemmas.shops.samples import Samples
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.lemmas.shops.windows import least_time, lies_between
from verifier.proofs.moments import HALVES, Load
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import Claim, at_most, either, equal, every, whole
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, added, folded, m

k, later = Term("k"), Term("l")
ONE_GROUP, OTHER_GROUP = HALVES
_MOST_LAYOUTS = 12


class Rounds(NamedTuple):
    """Round k, from 0, has one lap and one group. It is the `first` one, k laps later."""

    first: Layout
    round: Layout
    serves: Shown
    is_sound: Shown
    in_turn: Shown


class Gaps(NamedTuple):
    """The items' `task` runs from `low` to `high`, around the laps' `step`.

    The enforcer ends by the `limit`. `rooms` has how long a gap may be between two laps, before the
    first, and after the last.
    """

    task: Step
    step: Step
    low: Term
    high: Term
    limit: Term
    spare: Term
    rooms: tuple[Term, Term, Term]
    shown: tuple[Shown, Shown, Shown, Shown]


def duration(steps: list[Step]) -> Term:
    return folded([step.time for step in steps])


def _is_round(index: Term, group: Load) -> Claim:
    return every(whole(index), at_most(ZERO, index), at_most(index + ONE, m), equal(group.total, H))


def rounds(shop: Shop, samples: Samples) -> Rounds | None:
    lap, loads = duration(shop.steps), every(ONE_GROUP.facts, OTHER_GROUP.facts)
    planner = Planner(shop, samples, {ONE_GROUP: H}, (m - ONE) * lap)
    known = _is_round(k, ONE_GROUP)
    for order in islice(planner.orders(), _MOST_LAYOUTS):
        first = planner.layout(order, known, loads=loads)
        own = first.shifted(k * lap, {None: None, ONE_GROUP: ONE_GROUP})
        other = first.shifted(later * lap, {None: None, ONE_GROUP: OTHER_GROUP})
        pairs = product(own.starts, other.starts)
        goal = every(*(claim for x, y in pairs for claim in own.in_turn(x, other, y)))
        both = known, _is_round(later, OTHER_GROUP), at_most(k + ONE, later)
        if (
            (in_turn := shop.show(goal, *both, loads=[loads]))
            and (is_sound := shop.show(own.is_sound(shop), known, loads=[loads]))
            and (serves := own.serves(shop, shop.items[0], ONE_GROUP, known, loads=loads))
        ):
            return Rounds(first, own, serves, is_sound, in_turn)
    return None


def gaps(shop: Shop) -> Gaps | None:
    """That no gap holds more than H, if the two outer ones count as one."""
    (job,), (item,) = shop.enforcers, shop.items
    pairs = ((x, y) for x, y in product(shop.tasks, shop.steps) if x.machine == y.machine)
    for margins, (task, step), limit, end in product(
        (False, True), pairs, shop.limits(job), shop.limits(item)
    ):
        least = [least_time(shop, each) if margins else ZERO for each in shop.tasks]
        low, high = item["r"] + added(least[: task.number - 1]), end - added(least[task.number :])
        spare = limit - job["r"] - m * duration(shop.steps)
        between, first, last = rooms = (
            duration(shop.steps) - step.time + spare,
            job["r"] + duration(shop.steps[: step.number - 1]) + spare - low,
            high - limit + duration(shop.steps[step.number :]) + spare,
        )
        holds = [
            either(at_most(group.total, ZERO), at_most(task.lasts(group), room))
            for group, room in ((ONE_GROUP, between), (ONE_GROUP, first), (OTHER_GROUP, last))
        ]
        loads, ending = [ONE_GROUP.facts, OTHER_GROUP.facts], Term("C")
        if (
            (inner := shop.show(at_most(ONE_GROUP.total, H), holds[0], loads=loads))
            and (
                outer := shop.show(
                    at_most(ONE_GROUP.total + OTHER_GROUP.total, H), *holds[1:], loads=loads
                )
            )
            and (in_time := shop.show(at_most(ending, limit), shop.in_time(job, ending)))
            and (inside := lies_between(shop, task, low, high))
        ):
            return Gaps(task, step, low, high, limit, spare, rooms, (in_time, inside, inner, outer))
    return None
