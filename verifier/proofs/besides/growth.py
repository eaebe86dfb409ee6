"""How large a formula's value can get, against the length of the instance."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from enum import IntEnum

from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import ARITHMETIC, CHOICES, ONE, Term, constant_value

_BOUNDED = (*ARITHMETIC, *CHOICES, "floor", "ceil", "min", "max", "abs")


class Growth(IntEnum):
    """What was shown of a value. The first two are rational, and take polynomial time to find."""

    # Its numerator and denominator are bounded by a polynomial in the instance's numbers.
    POLYNOMIAL = 0
    # They have polynomially many digits, as 2^m and prod(h) do.
    SHORT = 1
    UNKNOWN = 2


def growth_of(terms: Iterable[Term]) -> Growth:
    """A part that cancels does not count."""
    growths = (_growth(term) and min(_growth(term), _growth(_plain(term))) for term in terms)
    return max(growths, default=Growth.POLYNOMIAL)


def is_exponential(term: Term, growing: Collection[str]) -> bool:
    """Whether it evidently is: one large part is left, and no choice or rounding can hide it.

    The `growing` names are those of m and i that have no bound.
    """
    large = {part for part in _unknowns(_plain(term)) if _growth(part)}
    if len(large) != 1:
        return False
    (part,) = large
    if part.head == "over":
        return part.parts[0].head == "product" and part.parts[2] == Term("h")
    return part.head == "^" and not _growth(part.parts[0]) and part.parts[1].has(*growing)


def is_whole(term: Term) -> bool:
    """Whether it evidently is, for a term without H where that may be a half."""
    parts = [_plain(term)]
    while parts:
        part = parts.pop()
        if part.head in ("+", "-", "*", "negate", "pow", "over", "min", "max", "abs"):
            parts += part.parts
        elif part.parts and part.head not in ("floor", "ceil"):
            return False
    return True


def _plain(term: Term) -> Term:
    with suppress(Unsupported, ArithmeticError):
        return simplified(term)
    return term


def _unknowns(term: Term) -> Iterator[Term]:
    if term.head not in ARITHMETIC:
        yield term
    else:
        for part in term.parts:
            yield from _unknowns(part)


def _growth(term: Term) -> Growth:
    if term.head in ("floor", "ceil") and _has_one_logarithm(term.parts[0]):
        return Growth.POLYNOMIAL
    inside = max(map(_growth, term.parts), default=Growth.POLYNOMIAL)
    if not term.parts or term.head in _BOUNDED:
        return inside
    if term.head == "over":
        is_long = term.parts[0].head == "product" or _divides_by_item(term)
        return max(inside, Growth.SHORT) if is_long else inside
    if term.head == "^" and _is_whole_polynomial(exponent := _plain(term.parts[1])):
        base = term.parts[0]
        is_fixed = not exponent.has("m", "i") or _plain(base) == ONE
        return _growth(base) if is_fixed else max(_growth(base), Growth.SHORT)
    return Growth.POLYNOMIAL if _is_rational(term) else Growth.UNKNOWN


def _is_rational(term: Term) -> bool:
    with suppress(ArithmeticError):
        return (value := constant_value(term)) is not None and value.as_fraction() is not None
    return False


def _has_one_logarithm(term: Term) -> bool:
    """The floor of a quotient of polynomials in one logarithm of a rational is quick to find."""
    others = {part for part in _unknowns(term) if _growth(part)}
    return len(others) == 1 and all(x.head == "ln" and _is_rational(x.parts[0]) for x in others)


def _divides_by_item(over: Term) -> bool:
    """Then the denominators of a sum multiply. A power's exponent may be negative."""
    divisors = [x.parts[-1] for x in over.walk() if x.head in ("/", "inverse")]
    divisors += [x.parts[0] for x in over.walk() if x.head == "^"]
    return any(divisor.has("h", "v") for divisor in divisors)


def _is_whole_polynomial(exponent: Term) -> bool:
    """In m and i, which count jobs."""
    heads = ("m", "i", "+", "-", "*", "negate", "pow")
    return all(part.head in heads or part.head.isdecimal() for part in exponent.walk())
