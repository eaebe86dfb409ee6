"""All that matters about some of the items, and what each source problem says in those terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from reductions.sources import Source
from reductions.sources.knapsack import Knapsack
from reductions.sources.partition import Partition, PartitionOfAnyTotal
from reductions.sources.subset_product import SubsetProduct
from reductions.sources.subset_sum import SubsetSum
from reductions.sources.three_partition import ThreePartition
from verifier.proofs.symbolic.claims import Claim, at_most, equal, every, whole
from verifier.proofs.symbolic.polynomials import coefficients, combination
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, W, call, m, number


class Load(NamedTuple):
    """How many items there are, the sums of h, of h^2 and of v, and the product of h."""

    number: Term
    total: Term
    squares: Term
    worth: Term
    multiplied: Term

    def plus(self, other: Load) -> Load:
        sums = [x + y for x, y in zip(self[:4], other[:4], strict=True)]
        return Load(*sums, self.multiplied * other.multiplied)  # type: ignore[call-arg]

    def sum_of(self, term: Term) -> Term:
        return combination(coefficients(term), self[:4])

    @property
    def facts(self) -> Claim:
        signs = (at_most(least, x) for least, x in zip(NOTHING, self, strict=True))
        return every(*map(whole, self), *signs, at_most(self.number, self.total))


def load_of(items: Term) -> Load:
    return Load(*(call(moment, items) for moment in Load._fields))


def together(loads: Sequence[Load]) -> Load:
    return reduce(lambda rest, load: load.plus(rest), reversed(loads), NOTHING)


def shared_out(parts: Sequence[Load]) -> Claim:
    """That these parts are all the items."""
    return every(*(part.facts for part in parts), *map(equal, ALL, together(parts)))


NOTHING = Load(ZERO, ZERO, ZERO, ZERO, ONE)
ALL = load_of(Term("items"))
# The items of a solution, and the others.
HALVES = load_of(Term("one")), load_of(Term("other"))
_SIZE, _VALUE = call("size", Term("x")), call("value", Term("x"))
ONE_ITEM = Load(ONE, _SIZE, _SIZE * _SIZE, _VALUE, _SIZE)


class Question(NamedTuple):
    """A source problem. `accepts` says that some items are a solution, or a group of one.

    `name` is that of its files for Coq, and `solution` says what a YES has.
    """

    name: str
    facts: Claim
    accepts: Callable[[Load], Claim]
    solution: str
    multiplies: bool = False
    has_whole_target: bool = True

    @property
    def least_size(self) -> Term:
        return TWO if self.multiplies else ONE

    @property
    def item_facts(self) -> Claim:
        sizes = at_most(self.least_size, _SIZE), at_most(ONE, _VALUE)
        return every(whole(_SIZE), whole(_VALUE), *sizes)

    def is_empty(self, load: Load) -> Claim:
        return at_most(load.multiplied, ONE) if self.multiplies else at_most(load.total, ZERO)


def _from(least: int, *names: Term) -> Claim:
    return every(*(every(whole(name), at_most(number(least), name)) for name in names))


def _adds_up(load: Load) -> Claim:
    return equal(load.total, H)


_COUNTED = every(_from(1, m), equal(ALL.number, m))
_HALVES = every(_COUNTED, equal(ALL.total, TWO * H))
_TARGET = every(_COUNTED, _from(1, H))
_TRIPLES = every(
    _from(1, m), _from(3, H), equal(ALL.number, number(3) * m), equal(ALL.total, m * H)
)
_SUM = "some of the items add up to H"
QUESTIONS: dict[type[Source], Question] = {
    Partition: Question("Partition", every(_HALVES, _from(1, H)), _adds_up, _SUM),
    PartitionOfAnyTotal: Question("AnyPartition", _HALVES, _adds_up, _SUM, has_whole_target=False),
    ThreePartition: Question(
        "ThreePartition", _TRIPLES, _adds_up, "the items split into m triples of sum H"
    ),
    SubsetSum: Question("SubsetSum", _TARGET, _adds_up, _SUM),
    SubsetProduct: Question(
        "SubsetProduct",
        _TARGET,
        lambda load: equal(load.multiplied, H),
        "some of the items multiply to H",
        multiplies=True,
    ),
    Knapsack: Question(
        "Knapsack",
        every(_TARGET, _from(1, W)),
        lambda load: every(at_most(load.total, H), at_most(W, load.worth)),
        "some of the items have a total size of at most H and a total value of at least W",
    ),
}
