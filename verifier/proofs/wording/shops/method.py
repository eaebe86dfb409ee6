"""A proof about a shop, in words."""

from verifier.proofs.argument import Told
from verifier.proofs.lemmas.shops.method import ByFewSteps, ByLaps
from verifier.proofs.moments import ALL
from verifier.proofs.wording.shops import laps
from verifier.proofs.wording.shops.blocks import Timetable
from verifier.proofs.wording.shops.cases import in_cases
from verifier.proofs.wording.shops.names import Names
from verifier.proofs.wording.telling import told

# The blocks may leave idle time, which the model does not allow.
_AT_ONCE = "If each step starts as soon as it can, in the same orders, none ends later."


def in_words(evidence: ByFewSteps | ByLaps) -> Told:
    shop, names = evidence.table, Names(evidence.table)
    if isinstance(evidence, ByLaps):
        forward, backward = laps.rounds(names, evidence.rounds), laps.gaps(names, evidence.gaps)
    else:
        forward = Timetable(names, evidence.plan.layout).of_halves()
        backward = in_cases(names, evidence.cases)
    total, shares = names(ALL.total), "m*H" if shop.are_laps else "2*H"
    is_shared = any(
        x.kind == "=" and x.terms[0] == ALL.total for x in shop.question.facts.conjuncts()
    )
    first = [f"Note that {total} = {shares}."] if is_shared and total != shares else []
    return told(shop, forward=[*forward, _AT_ONCE], backward=backward, first=first)
