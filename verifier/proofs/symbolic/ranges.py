"""The instances, and the jobs in them, of which a claim speaks."""

from typing import NamedTuple

from verifier.proofs.symbolic.claims import Claim, at_most, whole
from verifier.proofs.symbolic.terms import ONE, Term, h, i, number


class Range(NamedTuple):
    """The instances in which the `premise`'s number is at most its term.

    With `indices`, i is any whole number from the first to the last. With `of_items`, h is any
    item and i its position.
    """

    premise: tuple[int, Term] | None = None
    indices: tuple[int, Term] | None = None
    of_items: bool = False

    @property
    def claims(self) -> list[Claim]:
        claims = [at_most(number(self.premise[0]), self.premise[1])] if self.premise else []
        if self.indices:
            first, last = self.indices
            claims += [whole(i), at_most(number(first), i), at_most(i, last)]
        if self.of_items:
            claims += [whole(h), at_most(ONE, h), whole(i), at_most(ONE, i)]
        return claims


ALWAYS, EACH_ITEM = Range(), Range(of_items=True)
