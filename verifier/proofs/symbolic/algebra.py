"""Formulas as sympy expressions, and identities between them.

sympy does only polynomial algebra and derivatives here. Powers, logarithms and floors are opaque
to it, so it never evaluates a tower, and every irrational constant is a symbol whose value is a
Real. No string is ever handed to sympy to parse.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError

from reductions.numbers import reals
from reductions.numbers.formulas import OPERATIONS
from reductions.numbers.reals import Real
from reductions.support.effort import spend

Expr = Any

_MAX_BITS, _MAX_TERMS = 4_000, 200
# A whole power up to this one is always multiplied out.
LOW_POWER = 8
# A ring needs at least one generator.
_SPARE = sympy.Dummy()


class Unsupported(Exception):
    """A formula is beyond what the algebra handles."""


class TooLarge(Unsupported):
    """It would be too long if it were multiplied out."""


# What the algebra raises for a formula that it cannot take.
TOO_HARD = (Unsupported, ArithmeticError, RecursionError, BasePolynomialError)


class Constant(sympy.Symbol):  # type: ignore[misc]
    """An irrational number, named by its formula."""


class Power(sympy.Function):  # type: ignore[misc]
    """base^exponent, for a positive base."""

    def fdiff(self, argindex: int = 1) -> Expr:
        base, exponent = self.args
        return self * exponent / base if argindex == 1 else self * ln(base)

    def _sympystr(self, printer: Any) -> str:
        base, exponent = (printer.doprint(arg) for arg in self.args)
        return f"{base if base.isdigit() else f'({base})'}^({exponent})"


class Ln(sympy.Function):  # type: ignore[misc]
    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / self.args[0]

    def _sympystr(self, printer: Any) -> str:
        return f"ln({printer.doprint(self.args[0])})"


class Floor(sympy.Function):  # type: ignore[misc]
    def _sympystr(self, printer: Any) -> str:
        return f"floor({printer.doprint(self.args[0])})"


# The operation of the formula language that each kind of expression stands for.
HEADS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "^", Power: "^", Ln: "ln", Floor: "floor"}
# A constant's name is its formula, so one name never has two values.
_values: dict[str, Real] = {}


def constant(value: Real) -> Expr:
    if (rational := value.as_fraction()) is not None:
        return number(rational)
    name = reals.formula(value)
    if name is None or len(name) > 2_000:
        raise Unsupported("a constant is too long")
    is_atom = name.startswith(("ln(", "exp(")) and name.count("(") == 1 and name.endswith(")")
    name = name if is_atom else f"({name})"
    _values[name] = value
    return Constant(name)


def number(value: Fraction) -> Expr:
    if max(abs(value.numerator), value.denominator).bit_length() > _MAX_BITS:
        raise Unsupported("a constant is too long")
    return sympy.Rational(value.numerator, value.denominator)


def variables(expr: Expr) -> list[Expr]:
    return sorted((s for s in expr.free_symbols if not isinstance(s, Constant)), key=str)


def value_of(expr: Expr) -> Real:
    """The value of an expression without variables. Raises ArithmeticError if it has none."""
    if expr.is_Rational:
        return Real(Fraction(int(expr.p), int(expr.q)))
    if isinstance(expr, Constant):
        return _values[expr.name]
    if expr.func not in HEADS:
        raise ZeroDivisionError("division by zero")
    operation, parts = OPERATIONS[HEADS[expr.func]], [value_of(part) for part in expr.args]
    return reduce(operation, parts) if parts[1:] else operation(*parts)


def ln(expr: Expr) -> Expr:
    return Ln(expr) if variables(expr) else constant(reals.ln(value_of(expr)))


def tidy(expr: Expr) -> Expr:
    """Work out each power, logarithm and floor whose value turns out not to vary."""
    if not expr.args:
        if expr in (sympy.zoo, sympy.nan):
            raise ZeroDivisionError("division by zero")
        return expr
    expr = expr.func(*map(tidy, expr.args))
    if not isinstance(expr, Power | Ln | Floor):
        return expr
    expr = expr.func(*map(_reduced, expr.args))
    if not variables(expr):
        return constant(value_of(expr))
    if isinstance(expr, Power):
        base, exponent = expr.args
        if exponent.is_Integer and abs(exponent) <= LOW_POWER:
            return base**exponent
        if base == 1:
            return base
    return expr


def _reduced(expr: Expr) -> Expr:
    """The expression in lowest terms, or its value if it has only one."""
    expr = sympy.cancel(expr)
    if variables(expr) and expr.has(Constant):
        # Constants are related in ways that sympy cannot see, as ln(4) is to ln(2).
        numerator, denominator = quotient(expr)
        terms = coefficients(denominator, generators(expr))
        monomial, leading = max(terms.items())
        ratio = coefficients(numerator, generators(expr)).get(monomial, reals.ZERO) / leading
        if not coefficients(numerator - constant(ratio) * denominator, generators(expr)):
            return constant(ratio)
    return expr


@lru_cache(maxsize=1024)
def quotient(expr: Expr) -> tuple[Expr, Expr]:
    numerator, denominator = sympy.fraction(sympy.together(expr))
    return numerator, denominator


def generators(expr: Expr) -> list[Expr]:
    """What a tidy expression is a rational function of: its variables and its opaque parts."""
    if isinstance(expr, Power | Ln | Floor) or (expr.is_Symbol and not isinstance(expr, Constant)):
        return [expr]
    found = {generator for part in expr.args for generator in generators(part)}
    return sorted(found, key=sympy.default_sort_key)


def coefficients(polynomial: Expr, of: Iterable[Expr]) -> dict[tuple[int, ...], Real]:
    """The coefficients that are not zero, by their exponents."""
    spend(100)
    if polynomial.has(sympy.zoo, sympy.nan):
        raise ZeroDivisionError("division by zero")
    totals: dict[tuple[int, ...], Real] = {}
    for monomial, rational, constants in monomials(polynomial, list(of)):
        spend()
        term = Real(Fraction(int(rational.p), int(rational.q)))
        for symbol, exponent in constants:
            term *= value_of(symbol) ** exponent
        totals[monomial] = totals.get(monomial, reals.ZERO) + term
    return {monomial: total for monomial, total in totals.items() if total != 0}


def monomials(
    polynomial: Expr, of: Sequence[Expr]
) -> Iterator[tuple[tuple[int, ...], Expr, list[tuple[Expr, int]]]]:
    """Each term's exponents, its rational factor, and each irrational constant with its power."""
    constants = sorted(polynomial.atoms(Constant), key=str)
    ring = sympy.ring([*of, *constants, _SPARE], sympy.QQ)[0]
    for exponents, rational in ring.from_expr(polynomial).terms():
        powers = list(zip(constants, exponents[len(of) : -1], strict=True))
        yield exponents[: len(of)], sympy.QQ.to_sympy(rational), powers


def is_zero(expr: Expr) -> bool:
    """Whether the expression cancels to 0. False says nothing."""
    numerator, _ = quotient(tidy(expr))
    return not coefficients(numerator, generators(numerator))


def text(expr: Expr) -> str:
    """The expression in the formula language."""
    if any(max(abs(x.p), x.q).bit_length() > _MAX_BITS for x in expr.atoms(sympy.Rational)):
        return "a formula with very long numbers"
    return str(sympy.sstr(expr)).replace("**", "^")


def manageable(expr: Expr, degree: int) -> Expr:
    if _degree(expr) > degree or _terms(expr) > _MAX_TERMS:
        raise TooLarge(
            f"a formula passes this program's limit of degree {degree} and {_MAX_TERMS} terms"
        )
    return expr


@lru_cache(maxsize=4096)
def _degree(expr: Expr) -> int:
    """An estimate from above, as if it were put over one denominator."""
    degrees = [_degree(part) for part in expr.args]
    if expr.is_Pow:
        return degrees[0] * abs(int(expr.exp))
    if expr.is_Mul:
        return sum(degrees)
    if expr.is_Add:
        return max(degrees) + sum(_degree(sympy.denom(part)) for part in expr.args)
    return 0 if expr.is_Rational else 1 + sum(degrees) // 2


@lru_cache(maxsize=4096)
def _terms(expr: Expr) -> int:
    """About how many terms it has when multiplied out. sympy cannot be stopped while it does so."""
    counts = [_terms(part) for part in expr.args]
    if expr.is_Pow:
        return math.comb(counts[0] + abs(int(expr.exp)) - 1, counts[0] - 1)
    if expr.is_Add:
        return sum(counts) * math.prod(map(_terms, {sympy.denom(part) for part in expr.args}))
    return math.prod(counts)
