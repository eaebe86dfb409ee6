"""That every instance which the table builds is a valid problem."""

from collections.abc import Iterable
from functools import partial

from verifier.coq.besides.parts import Part, Prover, all_of, introduced, quantified
from verifier.coq.besides.shops import valid_jobs
from verifier.coq.script import NotExportable, block, conjunction
from verifier.proofs.besides.validity import have_values
from verifier.proofs.lemmas.shops.table import Shop
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, equal, every, less
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.ranges import ALWAYS
from verifier.proofs.symbolic.terms import ONE, ZERO, Term, m, number, t
from verifier.proofs.table import Job

_ABOUT = """\
(* The jobs are valid, the counts are whole, the base is above 1, no rate is negative,
   and each quotient, root, logarithm and power has a value. *)"""


def valid(prover: Prover) -> Part:
    table = prover.table
    if isinstance(table, Shop):
        claim, proof = valid_jobs(prover, table)
    else:
        claim = f"Forall is_valid {prover.jobs}"
        proof = prover.every_job("is_valid", partial(_is_valid, prover))
    claims, proofs = [claim], [proof]
    for count, least in [(table.machines, ONE), *((row.count, ZERO) for row in table.others)]:
        if not count.head.isdecimal():
            claims.append(f"whole {count.tight} /\\ {at_most(least, count)}")
            steps = _is_whole(prover, count), prover.shown(at_most(least, count))
            proofs.append("\n".join(["split.", *map(block, steps)]))
    shared = [table.base, table.y, table.machines, *(row.count for row in table.others)]
    needs = {row: _conditions(row.stated.values()) for row in table.rows}
    own = [less(ONE, table.base), *_conditions(shared)]
    # Inside a sum over the items, a formula has to have a value for each item.
    for conditions in (own, *(needs[row] for row in table.others)):
        needs[table.items[0]] += filter(_is_of_an_item, conditions)
        conditions[:] = [each for each in conditions if not _is_of_an_item(each)]
    claims.append(str(every(*own)))
    proofs.append(prover.shown(every(*own)))
    for row, conditions in needs.items():
        rate = [] if row["b"].head.isdecimal() else [at_most(ZERO, row["b"])]
        if (goal := every(*dict.fromkeys([*conditions, *rate]))) != TRUE:
            names, within, known = prover.of(row)
            if any(term.has("t") for term in goal.all_terms()):
                names, known = [*names, "t"], [*known, at_most(row["r"], t)]
            premises = [*within.claims, *known]
            claims.append(quantified(names, premises, goal))
            proofs.append(introduced(names, premises) + prover.shown(goal, *known, within=within))
    return Part("valid", _ABOUT, *all_of(claims, proofs))


def _conditions(terms: Iterable[Term]) -> list[Claim]:
    """Without those that only compare 0 with a positive numeral."""
    return [
        claim
        for claim in have_values(terms).conjuncts()
        if {*claim.all_terms()} == {ZERO} or not all(x.head.isdecimal() for x in claim.all_terms())
    ]


def _is_of_an_item(claim: Claim) -> bool:
    return any(term.has("h", "v") for term in claim.all_terms())


def _is_valid(prover: Prover, row: Job) -> str:
    release, weight = (prover.shown_of(row, at_most(ZERO, row[key])) for key in "rw")
    is_released = [at_most(row["r"], t)] if row["p"].has("t") else []
    steps = prover.shown_of(row, time := at_most(ZERO, row.normal), *is_released)
    use = "exact (with_rate _ _ _ timed)." if "b" in row.family.given else "exact timed."
    last = f"intros t ?. assert (timed : {time}).\n{block(steps)}\n{use}"
    return conjunction([release, weight, last])


def _is_whole(prover: Prover, count: Term) -> str:
    for value in (simplified(count), m, m - ONE, *map(number, range(6))):
        is_plain = all(
            x.head in ("m", "+", "-", "negate") or x.head.isdecimal() for x in value.walk()
        )
        if is_plain and prover.table.show_within(ALWAYS, equal(count, value)):
            steps = block(prover.shown(equal(count, value)))
            return f"apply (whole_if _ {value.tight}); [|is_whole].\n{steps}"
    raise NotExportable("a count was not shown to be whole")
