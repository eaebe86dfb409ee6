"""Prove that an expression is positive, or not negative, on a whole domain.

The variables are first shifted so that each ranges from 0 up. A quotient of polynomials whose
coefficients all have one sign then has that sign. Powers, logarithms and floors are replaced by
bounds that hold everywhere. Points are sampled only to refute a claim early, never to accept one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product, takewhile
from math import factorial

import sympy

from reductions.support.effort import spend
from verifier.proofs.bounds.evidence import (
    Bound,
    Bounded,
    Cases,
    Evidence,
    PositiveTerms,
    Product,
    Quotient,
    Raised,
    Unfloored,
)
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr, Floor, Ln, Power

_SAMPLES = (0, 1, 1_000, 10**12)
# How many of the smallest values of a whole-number variable may be treated one by one.
_SPLITS = 6


Point = Mapping[Expr, Expr]


@dataclass(frozen=True)
class Domain:
    """A union of pieces. Each gives the variables in terms of new ones that range from 0 up.

    Those named in `whole` take whole values only. The pieces may hold points that no instance has,
    which can only make a proof harder.
    """

    pieces: Sequence[Point]
    whole: Sequence[Expr]

    def holds(self, expr: Expr, *, strictly: bool) -> bool:
        """Whether expr > 0, or expr >= 0, could be shown everywhere. False says nothing."""
        wrong = (-1, 0) if strictly else (-1,)
        try:
            if any(sign_at(expr, point) in wrong for point in self._samples(expr)):
                return False
            shifted = (expr.xreplace(piece) for piece in self.pieces)
            return all(evidence_for(part, self.whole, strictly=strictly) for part in shifted)
        except ArithmeticError:
            return False

    def _samples(self, expr: Expr) -> Iterator[Point]:
        for piece in self.pieces:
            used = {name: piece[name] for name in algebra.variables(expr)}
            free = algebra.variables(sympy.Tuple(*used.values()))
            for values in product(_SAMPLES if len(free) <= 3 else _SAMPLES[::2], repeat=len(free)):
                sample = dict(zip(free, map(sympy.Integer, values), strict=True))
                yield {name: value.xreplace(sample) for name, value in used.items()}


def sign_at(expr: Expr, point: Point) -> int | None:
    spend(10)
    return algebra.value_of(expr.xreplace(point)).compare(0)


def evidence_for(
    expr: Expr, whole: Sequence[Expr], *, strictly: bool, splits: int = _SPLITS
) -> Evidence | None:
    """Why expr > 0, or expr >= 0, where all variables range from 0 up. None says nothing."""
    expr = algebra.tidy(expr)
    if found := _positive(expr, strictly):
        return found
    splittable = [name for name in whole if expr.has(name)]
    if not splittable or splits <= 0:
        return None
    name = splittable[splits % len(splittable)]
    search = partial(evidence_for, whole=whole, strictly=strictly)
    at_zero = search(expr.xreplace({name: sympy.S.Zero}), splits=splits - 2)
    later = at_zero and search(expr.xreplace({name: name + 1}), splits=splits - 1)
    return Cases(expr, name, at_zero, later) if at_zero and later else None


def _positive(expr: Expr, strictly: bool) -> Evidence | None:
    """The same for a tidy expression, without cases."""
    numerator, denominator = algebra.quotient(expr)
    below: Evidence | None
    if _has_positive_terms(denominator, strictly=True):
        below = PositiveTerms(denominator)
    elif below := _positive_polynomial(-denominator, strictly=True):
        numerator = -numerator
    elif not (below := _positive_polynomial(denominator, strictly=True)):
        return None
    above = _positive_polynomial(numerator, strictly)
    return above and Quotient(expr, above, below)


def _has_positive_terms(polynomial: Expr, strictly: bool) -> bool:
    parts = algebra.generators(polynomial)
    if any(isinstance(part, Ln | Floor) for part in parts):
        return False
    terms = algebra.coefficients(polynomial, parts)
    if not all(coefficient > 0 for coefficient in terms.values()):
        return False
    # A variable may be 0, but a power never is.
    return not strictly or any(
        all(isinstance(part, Power) for part, used in zip(parts, exponents, strict=True) if used)
        for exponents in terms
    )


def _positive_polynomial(polynomial: Expr, strictly: bool) -> Evidence | None:
    if _has_positive_terms(polynomial, strictly):
        return PositiveTerms(polynomial)
    opaque = [part for part in algebra.generators(polynomial) if not part.is_Symbol]
    if not opaque:
        return None
    if polynomial.is_Mul:
        factors = takewhile(bool, (_positive(factor, strictly) for factor in polynomial.args))
        if len(found := tuple(filter(None, factors))) == len(polynomial.args):
            return Product(polynomial, found)
    if polynomial.is_Pow:
        if not (polynomial.exp % 2 or strictly):
            return Raised(polynomial, None)
        base = _positive(polynomial.base, strictly)
        return base and Raised(polynomial, base)
    part = max(opaque, key=lambda part: (isinstance(part, Floor), sympy.count_ops(part)))
    return _without(polynomial, part, strictly)


def _without(polynomial: Expr, part: Expr, strictly: bool) -> Evidence | None:
    """Evidence from a lower bound that does not have this opaque part as a generator."""
    stand_in = sympy.Dummy()
    general = polynomial.xreplace({part: stand_in})
    if isinstance(part, Floor):
        # Every fraction in [0, 1) is t/(1 + t) for some t from 0 up.
        unfloored = general.xreplace({stand_in: part.args[0] - stand_in / (1 + stand_in)})
        rest = _positive(unfloored, strictly)
        return rest and Unfloored(polynomial, part, stand_in, rest)
    slope = sympy.diff(general, stand_in)
    if any(other.has(stand_in) for other in algebra.generators(general) if other != stand_in):
        return None
    if slope.has(stand_in):
        return None
    for sign in (1, -1):
        if rises := _positive(sign * slope, strictly=False):
            bounds = _power_bounds if isinstance(part, Power) else _logarithm_bounds
            for bound in bounds(part, sign > 0):
                if rest := _positive(general.xreplace({stand_in: bound.value}), strictly):
                    return Bounded(polynomial, part, sign > 0, rises, bound, rest)
            break
    return None


def _logarithm_bounds(part: Expr, from_below: bool) -> Iterator[Bound]:
    (argument,) = part.args
    if not from_below:
        yield Bound(argument - 1, "ln_above")
        return
    yield Bound(1 - 1 / argument, "ln_below")
    least = algebra.tidy(
        argument.xreplace(dict.fromkeys(algebra.variables(argument), sympy.S.Zero))
    )
    if _positive(argument - least, strictly=False):
        yield Bound(algebra.ln(least), "ln_from", least)


def _power_bounds(part: Expr, from_below: bool) -> Iterator[Bound]:
    """Taylor polynomials of odd degree lie below exp. For x <= 0, those of even lie above."""
    base, exponent = part.args
    for centre in _centres(exponent):
        scale = algebra.tidy(Power(base, centre))
        if scale.has(Power):
            continue
        x = sympy.cancel(exponent - centre) * algebra.ln(base)
        if from_below:
            for degree in (1, 3):
                yield Bound(scale * _taylor(x, degree), "power_below", centre, degree)
        elif _positive(-x, strictly=False):
            for degree in (0, 2, 4):
                yield Bound(scale * _taylor(x, degree), "power_above", centre, degree)
        else:
            for degree in (1, 3):
                if _positive(_taylor(-x, degree), strictly=True):
                    yield Bound(scale / _taylor(-x, degree), "power_above_inverse", centre, degree)
    if from_below:
        yield Bound(sympy.S.Zero, "power_positive")


def _centres(exponent: Expr) -> list[Expr]:
    """Values to expand around: the one that the exponent tends to, and 0."""
    numerator, denominator = algebra.quotient(exponent)
    parts = algebra.generators(exponent)
    monomial, leading = max(
        algebra.coefficients(denominator, parts).items(), key=lambda term: (sum(term[0]), term[0])
    )
    shared = algebra.coefficients(numerator, parts).get(monomial)
    return [sympy.S.Zero] if shared is None else [algebra.constant(shared / leading), sympy.S.Zero]


def _taylor(x: Expr, degree: int) -> Expr:
    return sympy.Add(*(x**k / factorial(k) for k in range(degree + 1)))
