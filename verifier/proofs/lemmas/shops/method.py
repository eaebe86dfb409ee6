"""The steps of the two lemmas for shops, and what they leave for the wording and for Coq."""

from dataclasses import dataclass

from verifier.proofs.argument import Argument
from verifier.proofs.lemmas.shops import few_steps, laps
from verifier.proofs.lemmas.shops.chains import Order
from verifier.proofs.lemmas.shops.samples import Samples
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.setting import METHOD, Shown
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import at_most, every, less
from verifier.proofs.symbolic.polynomials import coefficients
from verifier.proofs.symbolic.terms import ZERO
from verifier.proofs.table import Table
from verifier.results import Pattern

_FORWARD = "A solution gives a schedule that meets y, in which each group runs each step as a block"


@dataclass(frozen=True)
class ByShop:
    """`signs` has that no step takes a negative time."""

    table: Shop
    signs: dict[Step, Shown]


@dataclass(frozen=True)
class ByFewSteps(ByShop):
    plan: few_steps.Plan
    cases: few_steps.Cases


@dataclass(frozen=True)
class ByLaps(ByShop):
    rounds: laps.Rounds
    gaps: laps.Gaps


def check(argument: Argument, shop: Table) -> ByFewSteps | ByLaps:
    assert isinstance(shop, Shop)
    argument.pattern = Pattern.LAPS if shop.are_laps else Pattern.FEW_STEPS
    signs, samples = _check_times(argument, shop), Samples(shop)
    if not shop.are_laps:
        plan = argument.found(_FORWARD, METHOD, few_steps.plan(shop, samples))
        claim = "In every order of the other jobs' steps, the items in some windows add up to H"
        cases = argument.found(claim, METHOD, few_steps.cases(shop, Order(shop, samples)))
        return ByFewSteps(shop, signs, plan, cases)
    if any(coefficients(task.time)[0] != ZERO for task in shop.tasks):
        raise Unsupported("from 3-PARTITION, an item's times in a shop have to be multiples of h")
    rounds = argument.found(_FORWARD, METHOD, laps.rounds(shop, samples))
    claim = "On some machine, the laps leave m gaps, and none holds a load above H"
    return ByLaps(shop, signs, rounds, argument.found(claim, METHOD, laps.gaps(shop)))


def _check_times(argument: Argument, shop: Shop) -> dict[Step, Shown]:
    steps = [*shop.tasks, *shop.steps]
    if shop.reduction.skip_zero_steps:
        is_kept = shop.for_item(every(*(less(ZERO, step.takes) for step in steps)))
        argument.found("Only the steps that are written as 0 are skipped", METHOD, is_kept)
    signs = {step: shown for step in steps if (shown := shop.for_item(at_most(ZERO, step.takes)))}
    argument.require("No step takes a negative time", METHOD, len(signs) == len(steps))
    return signs
