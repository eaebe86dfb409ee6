"""Show that a claim follows from hypotheses: deny it, split into cases, and contradict each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

from flint import fmpq_mpoly_ctx

from reductions.support.effort import spend
from verifier.proofs.cases import facts
from verifier.proofs.cases.contradiction import contradiction
from verifier.proofs.cases.facts import Fact, Polynomial
from verifier.proofs.cases.laws import law_of
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.terms import TWO, ZERO, Term, call


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """`about` is the unknown whose law it is part of, if it is."""

    claim: Claim
    about: Term | None = None

    @cached_property
    def parts(self) -> tuple[Hypothesis, ...]:
        return tuple(Hypothesis(part) for part in self.claim.parts)

    def leaves(self) -> Iterator[Hypothesis]:
        """What it gives without a split into cases."""
        if self.claim.kind != "and":
            yield self
        for part in self.parts if self.claim.kind == "and" else ():
            yield from part.leaves()


@dataclass(frozen=True, eq=False)
class Split:
    """Each case of the hypothesis is impossible."""

    hypothesis: Hypothesis
    cases: tuple[Split | Fact, ...]
    uses: frozenset[Hypothesis]


@dataclass(frozen=True, eq=False)
class Check:
    """`goal` follows from `hypotheses`, as they contradict its `denial`.

    The polynomials of the `refutation` have a variable for each of the `unknowns`.
    """

    goal: Claim
    hypotheses: tuple[Hypothesis, ...]
    denial: Hypothesis
    refutation: Split | Fact
    unknowns: tuple[Term, ...]

    @property
    def size(self) -> int:
        """How many terms its facts have, which is about what it costs Coq."""
        seen, pending = set(), [self.refutation]
        while pending:
            if (part := pending.pop()) not in seen:
                seen.add(part)
                pending += part.cases if isinstance(part, Split) else part.parts
        return sum(len(part.value) for part in seen if isinstance(part, Fact))

    @property
    def needs_denial(self) -> bool:
        """False if the hypotheses contradict each other."""
        return not self.refutation.uses.isdisjoint(self.denial.leaves())


def check(goal: Claim, claims: Sequence[Claim]) -> Check | None:
    """None says nothing. Cases are split in the order of the claims, after the goal's own."""
    denial = Hypothesis(goal.opposite)
    unknowns = unknowns_in([*claims, goal])
    hypotheses = [Hypothesis(part) for claim in claims for part in claim.conjuncts()]
    laws = [Hypothesis(part, u) for u in unknowns for part in law_of(u).conjuncts()]
    # Most inverses have only one possible case, and nothing is known of them until it is taken.
    first = [law for law in laws if law.about and law.about.head == "inverse"]
    hypotheses = [*first, *hypotheses, *(law for law in laws if law not in first)]
    ordered = [*first, *denial.leaves(), *hypotheses[len(first) :]]
    refutation = _Search(unknowns, hypotheses).refute([], [], ordered)
    if refutation is None:
        return None
    used = tuple(each for each in hypotheses if each in refutation.uses)
    return Check(goal, used, denial, refutation, unknowns)


def unfolded(term: Term) -> Term:
    """The same, with its outermost operation written by those that have laws."""
    match term.head, term.parts:
        case "/", (x, y) if not y.head.isdecimal() or y == ZERO:
            return x * y**-1
        case "ceil", (x,):
            return -call("floor", -x)
        case "log2", (x,):
            return call("ln", x) * call("ln", TWO) ** -1
    return term


def is_arithmetic(term: Term) -> bool:
    return term.head in ("+", "-", "*", "/", "negate", "pow") or term.head.isdecimal()


def unknowns_in(claims: Iterable[Claim]) -> tuple[Term, ...]:
    """The names and the values of functions, with those that their laws speak of first."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        spend()
        term = unfolded(term)
        is_unknown = not is_arithmetic(term)
        if not (is_unknown and term in found):
            for part in term.parts if not is_unknown or law_of(term).parts else ():
                visit(part)
            if is_unknown:
                found[term] = None

    for claim in claims:
        for term in claim.all_terms():
            visit(term)
    return tuple(found)


class _Search:
    def __init__(self, unknowns: Sequence[Term], hypotheses: Sequence[Hypothesis]) -> None:
        self._ring = fmpq_mpoly_ctx.get(("x", len(unknowns) or 1), "degrevlex")
        self._values = dict(zip(unknowns, self._ring.gens(), strict=False))
        self._wholes = {
            unknowns.index(each.claim.terms[0]): each
            for each in hypotheses
            if each.claim.kind == "whole"
        }
        # The cases of a function's law are often not needed, so a search comes before them too.
        laws = (each for each in hypotheses if each.about and each.about.head != "inverse")
        self._first_law = next((law for law in laws if law.claim.kind == "or"), None)

    def refute(
        self, known: list[Fact], pending: list[Hypothesis], new: Sequence[Hypothesis]
    ) -> Split | Fact | None:
        comparisons = [each for each in new if len(each.claim.terms) == 2]
        known = known + [self._fact(each) for each in comparisons]
        pending = [each for each in new if each.claim.kind == "or"] + pending
        thorough = not pending or pending[0] is self._first_law
        if comparisons or thorough:
            found = contradiction(known, self._wholes, self._ring, thorough=thorough)
            if found or not pending:
                return found
        split, *later = pending
        cases, uses = [], {split}
        for case in split.parts:
            leaves = list(case.leaves())
            refutation = self.refute(known, later, leaves)
            # A refutation that does without the case serves for all of them.
            if refutation is None or refutation.uses.isdisjoint(leaves):
                return refutation
            cases.append(refutation)
            uses |= refutation.uses.difference(leaves)
        return Split(split, tuple(cases), frozenset(uses))

    def _fact(self, hypothesis: Hypothesis) -> Fact:
        x, y = map(self._value, hypothesis.claim.terms)
        return facts.given(y - x, hypothesis.claim.kind, hypothesis)

    def _value(self, term: Term) -> Polynomial:
        term = unfolded(term)
        if term not in self._values:
            value = self._values[term] = self._new_value(term)
            facts.require_short(value)
        return self._values[term]

    def _new_value(self, term: Term) -> Polynomial:
        if not term.parts:
            return self._ring.constant(int(term.head))
        x, *others = map(self._value, term.parts)
        match term.head, others:
            case "+", (y,):
                return x + y
            case "-", (y,):
                return x - y
            case "*", (y,):
                return facts.product(x, y)
            case "/", (y,):
                return x / y
            case "pow", _:
                factors = [x] * int(term.parts[1].head)
                return reduce(facts.product, factors, self._ring.constant(1))
        return -x
