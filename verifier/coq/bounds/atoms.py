"""The parts of an expression that Coq's `field` takes as unknowns, and how to write the rest."""

import operator
from functools import reduce
from typing import NamedTuple

import sympy

from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Constant, Expr
from verifier.proofs.symbolic.polynomials import as_term
from verifier.proofs.symbolic.terms import Term


class Atom(NamedTuple):
    """`meaning` is the same value for the algebra of `prove`.

    A logarithm or an exponential has an `argument`. A root's power of this `degree` is `radicand`.
    """

    term: Term
    meaning: Expr
    argument: Expr = None
    degree: int = 1
    radicand: Expr = None


class Atoms(dict[Expr, Atom]):
    """Each atom has a plain symbol, so that sympy never rewrites what is inside it."""

    def symbol(self, atom: Atom) -> Expr:
        symbol = sympy.Symbol(str(atom.term))
        if symbol not in self or atom.degree > 1:
            self[symbol] = atom
        return symbol

    def meaning(self, value: Expr) -> Expr:
        return algebra.tidy(value.xreplace({key: atom.meaning for key, atom in self.items()}))

    def varies(self, value: Expr) -> bool:
        return any(
            symbol not in self or algebra.variables(self[symbol].meaning)
            for symbol in value.free_symbols
        )

    def lowest_terms(self, value: Expr) -> Expr:
        value = sympy.cancel(value)
        for root in self.roots(value):
            relation = root ** self[root].degree - self[root].radicand
            above, below = (sympy.rem(part, relation, root) for part in sympy.fraction(value))
            value = sympy.cancel(above / below)
        return value

    def roots(self, *values: Expr) -> list[Expr]:
        used = sympy.Tuple(*values).free_symbols
        return [symbol for symbol, atom in self.items() if symbol in used and atom.degree > 1]

    def term(self, expr: Expr) -> Term:
        """An expression in these symbols, or one of the algebra's."""
        return as_term(expr, self._known)

    def _known(self, symbol: Expr) -> Term | None:
        if isinstance(symbol, Constant):
            return next((atom.term for atom in self.values() if atom.meaning == symbol), None)
        return self[symbol].term if symbol in self else None

    def factored(self, value: Expr) -> Term:
        """One way to write each quotient of polynomials."""
        (scale, above), (divisor, below) = map(factors, sympy.fraction(value))
        parts = [self.term(part) ** power for part, power in above]
        if scale != divisor or not parts:
            parts.insert(0, self.term(scale / divisor))
        quotient = reduce(operator.mul, parts)
        return reduce(operator.truediv, (self.term(f) ** power for f, power in below), quotient)


def factors(polynomial: Expr) -> tuple[Expr, list[tuple[Expr, int]]]:
    if polynomial.is_Rational:
        return polynomial, []
    scale, found = sympy.factor_list(polynomial, *sorted(polynomial.free_symbols, key=str))
    return scale, sorted(((part, int(power)) for part, power in found), key=str)
