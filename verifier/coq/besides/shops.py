"""The further parts of the theorem that differ for a shop: validity, and the claimed problem."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

from reductions.scheduling.named.rules import OF_THE_WIDER_MODEL, Condition, Rule
from verifier.coq.besides.parts import Prover
from verifier.coq.script import NotExportable, block, listed
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.symbolic.claims import at_most, every
from verifier.proofs.symbolic.terms import ZERO
from verifier.proofs.table import Job

# The statement's steps have one machine and one time each, so no job gains by waiting.
_OF_THE_MODEL = {Rule.PINNED, Rule.NO_START, Rule.NO_POSITION, Rule.WAITING, Rule.NO_WAITING}
_OF_THE_MODEL |= set(OF_THE_WIDER_MODEL)
# These read the same as they do of a job of one step.
SHARED_RULES = {Rule.COUNT, Rule.NO_RELEASES, Rule.ONE_RELEASE, Rule.FEW_DUE_DATES}
SHARED_RULES |= {Rule.NO_DEADLINES}
_VISITED = "(map machine (route j))"


def valid_jobs(prover: Prover, shop: Shop) -> tuple[str, str]:
    def proof(row: Job) -> str:
        signs = (at_most(ZERO, x) for x in (row["r"], *(step.time for step in shop.route(row))))
        goal = every(*signs)
        laps = "apply each_lap. " if shop.are_laps and not row.family.each else ""
        return (
            f"assert ({goal}).\n{block(prover.shown_of(row, goal))}\n"
            f"unpack. split; [assumption|]. {laps}repeat split; (assumption || simpl; lia)."
        )

    predicate = f"is_valid {shop.machine_count}"
    return f"Forall ({predicate}) {prover.jobs}", prover.every_job(predicate, proof)


def is_in_the_statement(shop: Shop, condition: Condition) -> bool:
    if condition.rule is Rule.OBJECTIVE:
        return condition.value == shop.measure.symbol
    order = Rule.UNORDERED if shop.is_open else Rule.ORDERED
    return condition.rule in {order, *_OF_THE_MODEL}


def of_routes(prover: Prover, shop: Shop, rule: Rule) -> tuple[str, str]:
    """A claim about the machines that each job visits, and its proof."""
    routes, machines = list(map(shop.route, shop.rows)), range(1, shop.machine_count + 1)
    visits = [[step.machine for step in route] for route in routes]
    if shop.are_laps:
        raise NotExportable("the route is repeated")
    if rule is Rule.NO_RETURN and all(len(set(each)) == len(each) for each in visits):
        return prover.of_all_jobs(
            f"NoDup {_VISITED}", lambda _: "simpl. repeat constructor; simpl; lia."
        )
    if rule is Rule.COMPLETE and all(set(each) == set(machines) for each in visits):
        claim = f"incl (seq 1 {len(machines)}) {_VISITED}"
        return prover.of_all_jobs(claim, lambda _: "intros k. simpl. lia.")
    if rule is not Rule.FLOW:
        raise NotExportable("the condition has no form for Coq")
    order = _one_order(routes)
    ranks = listed([order.index(k) if k in order else 0 for k in range(len(machines) + 1)])
    rising = f"each_pair lt (map rank {_VISITED})"
    claim, proof = prover.of_all_jobs(rising, lambda _: "simpl. unfold rank. simpl. lia.")
    return (
        f"exists rank : nat -> nat, {claim}",
        f"pose (rank := fun k => nth k {ranks}%nat 0%nat). exists rank.\n{proof}",
    )


def _one_order(routes: Sequence[Sequence[Step]]) -> list[int]:
    order = TopologicalSorter[int]()
    for one, other in (pair for route in routes for pair in combinations(route, 2)):
        order.add(other.machine, one.machine)
    try:
        return list(order.static_order())
    except CycleError:
        raise NotExportable("the routes cross") from None
