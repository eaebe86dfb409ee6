"""Signs of polynomials, and the only rules by which one follows from others.

Each rule has a lemma of its name in coq/lemmas/Rules.v.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

from flint import fmpq

from reductions.support.effort import spend
from verifier.proofs.symbolic.algebra import Unsupported

# python-flint's polynomials and numbers, with rational coefficients.
Polynomial = Any
Rational = Any

# That of a formula. A product of facts may have twice as much.
MOST_DEGREE = 64
_MOST_TERMS, _MOST_DEGREE, _MOST_BITS = 400, 2 * MOST_DEGREE, 4_000


class Sign(IntEnum):
    ZERO = 0
    WEAK = 1
    STRICT = 2
    ANY = 3


@dataclass(frozen=True, eq=False)
class Fact:
    """That `value` is 0, is not negative, is positive, or may be anything.

    It follows by `rule` from `parts`, and in the end from the hypotheses that it `uses`.
    """

    value: Polynomial
    sign: Sign
    rule: str
    parts: tuple[Fact, ...] = ()
    uses: frozenset[Any] = frozenset()

    # The cases of one check share most of their facts, and ask these of each many times.
    @cached_property
    def degrees(self) -> dict[int, int]:
        return degrees_of(self.value)

    @cached_property
    def shift(self) -> Rational:
        return constant_term(self.value)

    @cached_property
    def keys(self) -> tuple[str, str]:
        """What it shares with the facts that differ by a constant, and with their opposites."""
        rest = self.value - self.shift
        return str(rest), str(-rest)

    @cached_property
    def primitive(self) -> Fact:
        """Scaled so that the coefficients of its variables are whole, with no common factor."""
        require_short(self.value)
        return self.scaled(1 / content(self.value - self.shift))

    def __add__(self, other: Fact) -> Fact:
        spend()
        return _derived(self.value + other.value, max(self.sign, other.sign), "plus", self, other)

    def __mul__(self, other: Fact) -> Fact:
        signs = self.sign, other.sign
        sign = Sign.ANY if Sign.ANY in signs and Sign.ZERO not in signs else min(signs)
        return _derived(product(self.value, other.value), sign, "times", self, other)

    def scaled(self, factor: Rational) -> Fact:
        return self if factor == 1 else constant(self.value.context().constant(factor)) * self

    def weakened(self) -> Fact:
        _require(self.sign is Sign.ZERO)
        return _derived(self.value, Sign.WEAK, "weakened", self)

    def squeezed(self, opposite: Fact) -> Fact:
        _require(self.sign is opposite.sign is Sign.WEAK and self.value == -opposite.value)
        return _derived(self.value, Sign.ZERO, "squeezed", self, opposite)

    def divided(self, divisor: Fact) -> Fact:
        quotient, rest = divmod(self.value, divisor.value)
        _require(divisor.sign is Sign.STRICT and rest.is_zero())
        return _derived(quotient, self.sign, "divided", self, divisor)

    def rounded(self, wholes: Mapping[int, Hashable]) -> Fact:
        """A positive whole number is at least 1. `wholes` has why each variable is whole."""
        has_whole_terms = all(coefficient.q == 1 for coefficient in self.value.coeffs())
        _require(self.sign is Sign.STRICT and has_whole_terms)
        uses = self.uses | {wholes[k] for k in self.degrees}
        return Fact(self.value - 1, Sign.WEAK, "rounded", (self,), uses)

    @property
    def is_impossible(self) -> bool:
        return self.sign is Sign.STRICT and self.value.is_zero()


def given(value: Polynomial, relation: str, hypothesis: Hashable) -> Fact:
    sign = {"=": Sign.ZERO, "<=": Sign.WEAK, "<": Sign.STRICT}[relation]
    return Fact(value, sign, "given", uses=frozenset([hypothesis]))


def anything(value: Polynomial) -> Fact:
    return Fact(value, Sign.ANY, "any")


def constant(value: Polynomial) -> Fact:
    is_positive = value.is_constant() and not value.is_zero() and value.coeffs()[0] > 0
    return Fact(value, Sign.STRICT, "ratio") if is_positive else anything(value)


def product(x: Polynomial, y: Polynomial) -> Polynomial:
    spend(1 + len(x) * len(y) // 10)
    if len(result := x * y) > _MOST_TERMS or result.total_degree() > _MOST_DEGREE:
        raise Unsupported("multiplied out, a formula is too long for this program's limit")
    return result


def require_short(value: Polynomial) -> None:
    if any(coefficient.height_bits() > _MOST_BITS for coefficient in value.coeffs()):
        raise Unsupported("a constant is too long")


def degrees_of(value: Polynomial) -> dict[int, int]:
    """For each variable that it has."""
    return {k: int(degree) for k, degree in enumerate(value.degrees()) if degree and degree > 0}


def constant_term(value: Polynomial) -> Rational:
    return value[(0,) * value.context().nvars()]


def content(value: Polynomial) -> Rational:
    numbers = value.coeffs()
    return fmpq(math.gcd(*(int(x.p) for x in numbers)), math.lcm(*(int(x.q) for x in numbers)))


def _derived(value: Polynomial, sign: Sign, rule: str, *parts: Fact) -> Fact:
    return Fact(value, sign, rule, parts, parts[0].uses | parts[-1].uses)


def _require(condition: bool) -> None:
    if not condition:
        raise RuntimeError("a rule of arithmetic was applied where it does not hold")
