"""That the jobs are few, and their numbers rational and bounded by a polynomial."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from verifier.coq.besides.parts import Part, Prover, each_of, introduced, quantified
from verifier.coq.script import NotExportable, block, listed
from verifier.proofs.moments import ALL
from verifier.proofs.setting import meaning_of, sums_in
from verifier.proofs.symbolic.claims import at_most
from verifier.proofs.symbolic.terms import CHOICES, TWO, Term, added, call, constant_value, number
from verifier.proofs.table import Table

_ABOUT = """\
(* The table's numbers are rational, with numerators and denominators below a polynomial in n.
   No item, and no index of a job, is above n.{} *)"""
_WITH_PRODUCT = " With the product in it, only n's digits are few."
_MOST_DEGREE = 4_000
# No lemma allows a family of more jobs than there are items and this.
_MORE_JOBS = 4


class _Bound(NamedTuple):
    """A proof that a number is bounded by the scale to this power."""

    degree: int
    proof: str


def scale_of(table: Table) -> Term:
    source, names = table.reduction.domain.source, Term(table.item_names)
    parts = [TWO, *map(Term, source.formula_names)]
    parts += [call("over", Term("sum"), names, Term(x)) for x in table.item_names.split()]
    overs = sums_in(table.numbers)
    return added([*parts, *(over for over in overs if over.parts[0].head == "product")])


def few(prover: Prover) -> Part:
    table, most = prover.table, ALL.number + number(_MORE_JOBS)
    cases = []
    for row in table.rows:
        if row.family.each:
            cases.append(
                "unfold each_item; try unfold each_numbered_item.\n"
                "rewrite map_length, ?combine_length, ?seq_length, ?Nat.min_id, <- number_INR. lra."
                if prover.statement.has_positions
                else "unfold each_item. rewrite map_length, <- number_INR. lra."
            )
        elif "count" in row.stated and table.is_shop:
            raise NotExportable("a shop's numbered jobs are written out")
        elif "count" in row.stated:
            cases.append(f"apply few_numbered; [lra|].\n{prover.shown(at_most(row.count, most))}")
        else:
            cases.append("simpl. lra.")
    count = len(table.rows)
    proof = [
        "rewrite <- (number_INR items). eapply Rle_trans.",
        block(f"apply (few_families _ {most.tight}). {each_of(count)}", *map(block, cases)),
        "cbn [length INR]. lra.",
    ]
    claim = f"INR (length {prover.jobs}) <= {count} * (INR (length items) + {_MORE_JOBS})"
    return Part(
        "few_jobs",
        "(* The count of jobs is linear in that of the items. *)",
        claim,
        "\n".join(proof),
    )


def small(prover: Prover) -> Part:
    table = prover.table
    scale, sizes = scale_of(table), _Sizes(prover)
    numbers = list(dict.fromkeys(part for term in table.numbers for part in _without_t(term)))
    bounds = [sizes.small(term) for term in numbers]
    degree = max(bound.degree for bound in bounds)
    if degree > _MOST_DEGREE:
        raise NotExportable("the bound is too high")
    own = [name for name in "hvi" if any(term.has(name) for term in numbers)]
    premises = [f"whole {name} /\\ 0 <= {name} <= n" for name in own]
    claim = quantified(own, premises, f"Forall (is_small (n ^ {degree})) {listed(numbers)}")
    lines = [
        f"set (n := {scale}). assert (n = {scale}) by reflexivity. clearbody n. assert (two : 2 "
        "<= n) by lra."
    ]
    lines += [introduced(own, premises) + "unpack.", each_of(len(numbers))]
    lines += [block(f"refine (proj2 (small_up_to {degree} {x.proof} eq_refl)).") for x in bounds]
    is_long = any(part.head == "product" for part in scale.walk())
    about = _ABOUT.format(_WITH_PRODUCT if is_long else "")
    return Part("small_numbers", about, f"let n := {scale} in\n  {claim}", "\n".join(lines))


def _without_t(term: Term) -> Iterator[Term]:
    """A time that depends on its start is written down by the numbers in it."""
    if not term.has("t"):
        yield term
    for part in term.parts[: 1 if term.head == "pow" else None] if term.has("t") else ():
        yield from _without_t(part)


class _Sizes:
    def __init__(self, prover: Prover) -> None:
        self._prover = prover

    def small(self, term: Term) -> _Bound:
        head, parts = term.head, term.parts
        if head.isdecimal():
            degree = max(0, int(head) - 1).bit_length()
            return _Bound(degree, f"(small_constant {degree} {head} two eq_refl)")
        if head == "H" and not self._prover.table.question.has_whole_target:
            return self._same(term, ALL.total / TWO, "lra")
        if term == ALL.squares:
            return _Bound(2, "(small_squares n _ items fit two ltac:(lra))")
        if not parts or term in ALL:
            return _Bound(1, f"(small_name n {term.tight} two ltac:(assumption) ltac:(lra))")
        match head:
            case "over" if parts[0].head in ("sum", "product"):
                return self._same(term, meaning_of(term).terms[1], "assumption")
            case "-" | "/" | "ceil":
                return self.small(_unfolded(term))
            case "floor":
                inner = self._within(parts[0])
                return _Bound(inner.degree + 1, f"(small_floor {inner.proof})")
            case "pow":
                inner, power = self.small(parts[0]), int(parts[1].head)
                return _Bound(power * inner.degree, f"(small_pow {power} {inner.proof})")
            case "negate" | "inverse":
                inner = self.small(parts[0])
                return inner._replace(
                    proof=f"(small_{'opp' if head == 'negate' else 'inv'} {inner.proof})"
                )
            case "+" | "*":
                x, y = map(self.small, parts)
                rule = "plus" if head == "+" else "mult"
                return _Bound(
                    x.degree + y.degree + (head == "+"), f"(small_{rule} {x.proof} {y.proof})"
                )
        if head not in ("max", "min", "abs", *CHOICES):
            raise NotExportable("a number is not evidently rational and small")
        x, y = map(self.small, (parts[0], -parts[0]) if head == "abs" else parts[-2:])
        proof = f"(small_choice {term.tight} {x.proof} {y.proof} ltac:(chosen))"
        return _Bound(max(x.degree, y.degree), proof)

    def _same(self, term: Term, other: Term, tactic: str) -> _Bound:
        inner = self.small(other)
        return inner._replace(
            proof=f"(small_same (ltac:({tactic}) : {term} = {other}) {inner.proof})"
        )

    def _within(self, term: Term) -> _Bound:
        """What is rounded may have irrational constants."""
        if not any(part.head in ("ln", "log2", "exp", "sqrt", "^") for part in term.walk()):
            inner = self.small(term)
            return inner._replace(proof=f"(small_within {inner.proof})")
        if (value := constant_value(term)) is not None:
            self._prover.checks.uses_bounds = True
            degree = (abs(math.floor(value)) + 2).bit_length()
            tactic = "ltac:(clear; unfold log2, Rpower; interval)"
            return _Bound(degree, f"(within_constant {degree} {term.tight} two {tactic})")
        if term.head in ("-", "/"):
            return self._within(_unfolded(term))
        if term.head not in ("+", "*", "negate"):
            raise NotExportable("what is rounded is not evidently bounded")
        x, *others = map(self._within, term.parts)
        if not others:
            return x._replace(proof=f"(within_opp {x.proof})")
        (y,) = others
        if term.head == "*":
            return _Bound(x.degree + y.degree, f"(within_mult {x.proof} {y.proof})")
        return _Bound(max(x.degree, y.degree) + 1, f"(within_plus {x.proof} {y.proof})")


def _unfolded(term: Term) -> Term:
    """As Coq defines a difference, a quotient and a ceiling."""
    x, *others = term.parts
    if term.head == "ceil":
        return -call("floor", -x)
    return x + -others[0] if term.head == "-" else x * others[0] ** -1
