"""What is known of every instance of a reduction, and how a claim is shown from that."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from reductions import Reduction
from reductions.numbers.formulas import Formula
from verifier.proofs.bounds.checks import Bounded
from verifier.proofs.cases.checks import Check, check
from verifier.proofs.moments import ALL, QUESTIONS, Load
from verifier.proofs.scope import require_in_scope
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim, at_most, equal, every, less, whole
from verifier.proofs.symbolic.terms import ONE, Term, h, is_extreme, of_formula

T = TypeVar("T")
METHOD = "arithmetic with cases"
_SOME_ITEMS = every(ALL.facts, at_most(ONE, ALL.total), at_most(ONE, ALL.worth))


class Shown(NamedTuple):
    """There is a check for each conjunct of the goal."""

    goal: Claim
    checks: tuple[Check | Bounded, ...]

    @property
    def by_cases(self) -> list[Check]:
        return [each for each in self.checks if isinstance(each, Check)]

    @property
    def methods(self) -> set[str]:
        return {METHOD if isinstance(each, Check) else each.method for each in self.checks}


def in_parts(goal: Claim, rule: Callable[[Claim], Check | Bounded | None]) -> Shown | None:
    checks = all_found(map(rule, goal.conjuncts()))
    return None if checks is None else Shown(goal, checks)


def all_found(searches: Iterable[T | None]) -> tuple[T, ...] | None:
    """None as soon as one of them is."""
    found = []
    for each in searches:
        if each is None:
            return None
        found.append(each)
    return tuple(found)


class Setting:
    """It decides a claim by cases. A `Table` adds the rule of bounds."""

    def __init__(self, reduction: Reduction) -> None:
        require_in_scope(reduction)
        source = reduction.domain.source
        self.reduction, self.question = reduction, QUESTIONS[source]
        self.item_names = " ".join(name for name in source.item_names if name != "i")
        self.assumed = [_comparison(self.term(each)) for each in reduction.domain.comparisons]
        self._checks: dict[tuple[Claim, ...], Check | None] = {}

    def term(self, formula: Formula) -> Term:
        return of_formula(formula, self.item_names)

    def show(
        self, goal: Claim, *claims: Claim, loads: Sequence[Claim] = (), assuming: bool = True
    ) -> Shown | None:
        """That the goal follows from the claims. None says nothing.

        Of the facts about `loads`, only those about sums that play a part are used.
        """
        known = [*claims, *(self.assumed if assuming else ())]
        return in_parts(goal, lambda part: self._by_cases(part, known, loads))

    def _by_cases(
        self, goal: Claim, claims: list[Claim], loads: Sequence[Claim] = ()
    ) -> Check | None:
        own = [*claims, *map(meaning_of, sums_in(every(goal, *claims).all_terms()))]
        facts = self._relevant([self.question.facts, _SOME_ITEMS, *loads], [goal, *own])
        if (key := (goal, *facts, *own)) not in self._checks:
            self._checks[key] = check(goal, key[1:])
        return self._checks[key]

    @property
    def size(self) -> int:
        """That of all the checks so far."""
        return sum(each.size for each in self._checks.values() if each)

    def _relevant(self, facts: Iterable[Claim], claims: Iterable[Claim]) -> list[Claim]:
        used = _heads(claims) | {"multiplied" if self.question.multiplies else "total"}
        unused = set(Load._fields) - used - ({"number"} if "m" in used else set())
        parts = (part for fact in facts for part in fact.conjuncts())
        return [part for part in parts if unused.isdisjoint(_heads([part]))]


def meaning_of(over: Term) -> Claim:
    """A sum or a product over the items, in terms of their load. An extreme is only bounded."""
    function, _, body = over.parts
    if is_extreme(over):
        sides = ALL.total, ALL.number * over
        mean = at_most(*sides) if function.head == "highest" else at_most(*sides[::-1])
        others = at_most(over + ALL.number - ONE, ALL.total)
        return every(whole(over), at_most(ONE, over), others, mean)
    if function.head == "sum":
        return equal(over, ALL.sum_of(body))
    if body != h:
        raise Unsupported("the only product over the items that is handled is prod(h)")
    return equal(over, ALL.multiplied)


def _heads(claims: Iterable[Claim]) -> set[str]:
    return {part.head for term in every(*claims).all_terms() for part in term.walk()}


def sums_in(terms: Iterable[Term]) -> list[Term]:
    return list(dict.fromkeys(x for term in terms for x in term.walk() if x.head == "over"))


def _comparison(term: Term) -> Claim:
    x, y = term.parts[:: -1 if term.head in (">", ">=") else 1]
    if term.head in ("==", "!="):
        return equal(x, y) if term.head == "==" else equal(x, y).opposite
    return less(x, y) if term.head in ("<", ">") else at_most(x, y)
