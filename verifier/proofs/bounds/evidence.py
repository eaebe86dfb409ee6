"""Why an expression `expr` is positive, or not negative, where its variables range from 0 up."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import sympy

from verifier.proofs.symbolic.algebra import Expr


class PositiveTerms(NamedTuple):
    """It is a polynomial whose coefficients are all positive."""

    expr: Expr


class Quotient(NamedTuple):
    expr: Expr
    numerator: Evidence
    denominator: Evidence


class Product(NamedTuple):
    expr: Expr
    factors: tuple[Evidence, ...]


class Raised(NamedTuple):
    """A whole power. An even one is not negative, and needs no evidence for its base."""

    expr: Expr
    base: Evidence | None


class Cases(NamedTuple):
    """It holds where a whole variable is 0, and with the variable raised by 1."""

    expr: Expr
    variable: Expr
    at_zero: Evidence
    later: Evidence


class Unfloored(NamedTuple):
    """It holds with a floor of x replaced by x - t/(1 + t), where t is `fraction`."""

    expr: Expr
    floor: Expr
    fraction: Expr
    rest: Evidence


class Bound(NamedTuple):
    """A bound on a power or a logarithm. `rule` names the lemma in Coq that proves it."""

    value: Expr
    rule: str
    centre: Expr = None
    degree: int = 0


class Bounded(NamedTuple):
    """It is linear in `part`, with a slope of one sign, and holds with a bound in its place."""

    expr: Expr
    part: Expr
    is_from_below: bool
    slope: Evidence
    bound: Bound
    rest: Evidence


Evidence = PositiveTerms | Quotient | Product | Raised | Cases | Unfloored | Bounded


def renamed(found: Any, names: Mapping[Expr, Expr]) -> Any:
    """The same evidence, or part of it, about other variables."""
    if isinstance(found, tuple):
        parts = [renamed(part, names) for part in found]
        return type(found)(*parts) if hasattr(found, "_fields") else tuple(parts)
    return found.xreplace(names) if isinstance(found, sympy.Basic) else found
