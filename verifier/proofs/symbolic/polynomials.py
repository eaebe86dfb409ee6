"""Rearrange terms. Each function's value is an unknown to sympy."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial, reduce

import sympy

from reductions.numbers.formulas import parse
from reductions.support.effort import spend
from verifier.proofs.cases.facts import MOST_DEGREE
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr, Unsupported
from verifier.proofs.symbolic.terms import (
    ARITHMETIC,
    CHOICES,
    FUNCTIONS,
    ONE,
    ZERO,
    Term,
    added,
    applied,
    call,
    number,
    of_formula,
)


class Unknowns(dict[Expr, Term]):
    """With `divides`, a quotient may cancel. Without, the inverse of a name is an unknown too."""

    def __init__(self, *, divides: bool) -> None:
        self._divides = divides

    def expr(self, term: Term) -> Expr:
        spend(5)
        head, parts = term.head, term.parts
        if head.isdecimal():
            return algebra.number(Fraction(int(head)))
        if head == "/" and not (self._divides or parts[1].head.isdecimal()):
            return self.expr(parts[0] * parts[1] ** -1)
        if head in ARITHMETIC and (self._divides or head != "inverse"):
            return algebra.manageable(applied(head, *map(self.expr, parts)), MOST_DEGREE)
        if head in (*FUNCTIONS, *CHOICES) and self._divides:
            term = call(head, *map(simplified, parts))
            if head == "^" and term.parts[1] == ZERO:
                return sympy.S.One
        symbol = sympy.Symbol(str(term))
        self[symbol] = term
        return symbol

    def term(self, expr: Expr) -> Term:
        return as_term(expr, self.get)


def as_term(expr: Expr, known: Callable[[Expr], Term | None] = lambda _: None) -> Term:
    """`known` gives the term that a symbol stands for, unless it is a plain name."""
    if expr.is_Rational:
        return number(Fraction(int(expr.p), int(expr.q)))
    if expr.is_Symbol:
        is_constant = isinstance(expr, algebra.Constant)
        return known(expr) or (of_formula(parse(expr.name)) if is_constant else Term(expr.name))
    if expr.is_Pow:
        return as_term(expr.base, known) ** int(expr.exp)
    if expr.is_Add or expr.is_Mul:
        parts = expr.as_ordered_terms() if expr.is_Add else expr.as_ordered_factors()
        return reduce(
            partial(call, algebra.HEADS[expr.func]), (as_term(part, known) for part in parts)
        )
    if expr.func not in algebra.HEADS:
        raise ZeroDivisionError("division by zero")
    return call(algebra.HEADS[expr.func], *(as_term(part, known) for part in expr.args))


@lru_cache(maxsize=4096)
def simplified(term: Term) -> Term:
    """Multiplied out and in lowest terms. That is for guesses, as a pole may cancel."""
    unknowns = Unknowns(divides=True)
    expr = unknowns.expr(term)
    # Cancelling is slow, and most terms have nothing to cancel.
    return unknowns.term(sympy.expand(expr if expr.is_polynomial() else sympy.cancel(expr)))


def is_zero(term: Term) -> bool:
    return simplified(term) == ZERO


@lru_cache(maxsize=1024)
def coefficients(term: Term) -> tuple[Term, ...]:
    """Those of 1, h, h^2 and v, of which the term is a combination by the laws of a ring alone."""
    unknowns, (h, v) = Unknowns(divides=False), sympy.symbols("h v")
    expr = unknowns.expr(term)
    if not any(part.parts and part.has("h", "v") for part in unknowns.values()):
        polynomial, monomials = sympy.Poly(expr, h, v), [(0, 0), (1, 0), (2, 0), (0, 1)]
        if set(polynomial.monoms()) <= set(monomials):
            return tuple(unknowns.term(polynomial.nth(*each)) for each in monomials)
    raise Unsupported("only sums of 1, h, h^2 and v over the items are handled")


def forget() -> None:
    simplified.cache_clear()
    coefficients.cache_clear()


def combination(weights: tuple[Term, ...], terms: tuple[Term, ...]) -> Term:
    parts = [x if c == ONE else c * x for c, x in zip(weights, terms, strict=True) if c != ZERO]
    return added(parts)
