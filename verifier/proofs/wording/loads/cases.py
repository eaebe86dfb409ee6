"""One case of a proof about loads: what can be shown in it, and how that reads."""

from collections.abc import Sequence

import sympy

from reductions.numbers.formulas import plain_text
from reductions.support.effort import attempt
from reductions.support.errors import shorten
from verifier.proofs.lemmas.loads.few_enforcers import Walk, chosen
from verifier.proofs.moments import ALL, Load
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, equal, every, less
from verifier.proofs.symbolic.polynomials import Unknowns, simplified
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, call, substituted
from verifier.proofs.table import Job, Table
from verifier.proofs.wording.limits import due_date, in_time, limits
from verifier.proofs.wording.loads.runs import settled
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.shortest import in_factors
from verifier.proofs.wording.telling import listed

DETAIL_STEPS = 30_000
_MOST_TERMS = 8
_HALF = ONE / TWO


class Case:
    """A schedule of which a `claim` is known.

    `letters` has the parts of the items, which of them are marked, and what their load is called.
    """

    def __init__(
        self,
        read: Reader,
        table: Table,
        walk: Walk,
        claim: Claim,
        letters: tuple[Sequence[Load], Sequence[bool], Load] | None = None,
    ) -> None:
        self.table, self.read, self._loads, self._claim = table, read, walk.loads, claim
        self._values = _in_terms_of(*letters) if letters else {}
        self._meanings: dict[Term, Term] = {}
        if letters:
            pairs = zip(letters[2], chosen(*letters[:2]), strict=True)
            is_product = table.question.multiplies
            self._meanings = dict(list(pairs)[:: 1 if is_product else -1])
        self._all = walk.claims
        parts = (part for each in walk.claims for part in each.conjuncts())
        # Without the limits, so that nothing follows just because the schedule is impossible.
        self._run = [part for part in parts if not part.label]

    def text(self, term: Term) -> str:
        return self.read(substituted(term, self._values))

    def is_zero(self, term: Term) -> bool:
        return self.read.is_zero(substituted(term, self._values))

    def in_time(self, end: Term, job: Job) -> str:
        """A clause with the limits, and the due date, that this end keeps."""
        bounds = limits(self.table, job, self.read)
        measure = self.table.measure
        if measure.is_sum and "d" in measure.reads and not job["d"].has("h", "v"):
            bounds.append((job["d"], due_date(job, self.read)))
        kept = [each for each in bounds if self.holds(at_most(end, each[0]))]
        why = self.because(every(TRUE, *(at_most(end, limit) for limit, _ in kept)))
        exact = [(self._unrounded(limit), name) for limit, name in kept]
        gaps = (self.text(limit - end) for limit, _ in exact)
        reasons = [f"{gap} >= 0" for gap in dict.fromkeys(gaps) if "-" in gap]
        since = f", as {listed(reasons)}" if reasons else ""
        return in_time(self.read, substituted(end, self._values), exact) + since + why

    def late_by(self, end: Term, limit: Term) -> str:
        """A clause with the amount by which this end was shown to pass the limit."""
        gap, why = self._unrounded(end - limit), self.because(less(limit, end))
        if _is_rounded(gap):
            even, odd = (
                self._unrounded(gap, equal(H, call("floor", H) + x)) for x in (ZERO, _HALF)
            )
            if all(self.text(x) and not _is_rounded(x) for x in (even, odd)):
                return (
                    f", by {self.text(even)} > 0 if 2*H is even, and by {self.text(odd)} > 0 if it "
                    f"is odd{why}"
                )
        text = self.text(gap)
        return f", by {text} > 0{why.replace(', by', ', given', 1)}" if text else why

    def _unrounded(self, term: Term, *claims: Claim) -> Term:
        """Without each rounding that is shown to move its number by 0 or by 1/2."""
        values = {}
        for part in dict.fromkeys(x for x in term.walk() if x.head in ("floor", "ceil")):
            inner = part.parts[0]
            for value in (inner, inner + _HALF if part.head == "ceil" else inner - _HALF):
                with attempt(DETAIL_STEPS):
                    if self.table.show(equal(part, value), self._claim, *claims, loads=self._loads):
                        values[part] = value
        return substituted(term, values)

    def settled(self, term: Term) -> Term:
        return settled(self.table, term, [self._claim], self._loads)

    def holds(self, claim: Claim, *, assuming: bool = True) -> bool:
        """Of the loads alone."""
        with attempt(DETAIL_STEPS):
            return bool(self.table.show(claim, self._claim, loads=self._loads, assuming=assuming))
        return False

    def runs_so(self, claim: Claim) -> bool:
        """Of the schedule too. What is shown helps to show what comes later."""
        with attempt(DETAIL_STEPS):
            if self.table.show(claim, self._claim, *self._run, loads=self._loads):
                self._run.insert(0, claim)
                return True
        return False

    def must(self, claim: Claim) -> bool:
        """In any such schedule that keeps all limits, whether or not the case's claim holds."""
        with attempt(DETAIL_STEPS):
            return bool(self.table.show(claim, *self._all, loads=self._loads))
        return False

    def because(self, claim: Claim) -> str:
        """The table's assumptions that a claim which holds rests on."""
        if not self.table.assumed or self.holds(claim, assuming=False):
            return ""
        shown = self.table.show(claim, self._claim, loads=self._loads)
        used = {x.claim for check in (shown.by_cases if shown else ()) for x in check.hypotheses}
        pairs = zip(self.table.assumed, self.table.reduction.assume, strict=True)
        texts = [shorten(plain_text(text), 120) for each, text in pairs if each in used]
        return f", by the assumption {listed(texts)}" if texts else ""

    def not_negative(self, term: Term) -> str:
        """If possible, as a sum of products each of which is shown not to be negative."""
        plain = self.text(term)
        for way in self.read.ways(substituted(term, self._values)):
            unknowns = Unknowns(divides=True)
            total = unknowns.expr(simplified(way))
            is_long = total.is_Add and 4 <= len(total.args) <= _MOST_TERMS
            is_sum = is_long and not in_factors(total).is_Mul
            if is_sum and (parts := self._split(total, unknowns)):
                return " + ".join(self.read.in_factors(unknowns.term(part)) for part in parts)
        return plain

    def _split(self, total: sympy.Expr, unknowns: Unknowns) -> list[sympy.Expr]:
        def is_signed(expr: sympy.Expr) -> bool:
            meant = substituted(self.read.meant(unknowns.term(expr)), self._meanings)
            return self.holds(at_most(ZERO, meant))

        if not total.is_Add or in_factors(total).is_Mul:
            return [total] if is_signed(total) else []
        for name in sorted(total.free_symbols, key=str):
            rest, own = total.as_independent(name, as_Add=True)
            if own.is_Add and is_signed(own) and (others := self._split(rest, unknowns)):
                return [own, *others]
        return []


def _is_rounded(term: Term) -> bool:
    return any(part.head in ("floor", "ceil") for part in term.walk())


def _in_terms_of(parts: Sequence[Load], marks: Sequence[bool], load: Load) -> dict[Term, Term]:
    """Values for one marked and one other part, if the marked ones make up this load."""
    values: dict[Term, Term] = {}
    for field, (own, everything) in enumerate(zip(load, ALL, strict=True)):
        without = Term.__truediv__ if everything == ALL.multiplied else Term.__sub__
        own = call("total", Term("unknown")) if everything == ALL.number else own
        for is_marked, rest in ((True, own), (False, without(everything, own))):
            terms = [
                part[field] for part, mark in zip(parts, marks, strict=True) if mark == is_marked
            ]
            for term in terms[1:]:
                rest = without(rest, term)
            values |= dict.fromkeys(terms[:1], rest)
    return values
