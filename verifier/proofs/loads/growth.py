"""How large a formula's value can get, against the length of the instance."""

from collections.abc import Iterable
from enum import IntEnum

from verifier.proofs.terms import Term


class Growth(IntEnum):
    """The first two are rational, and can be worked out in polynomial time."""

    # Its numerator and denominator are bounded by a polynomial in the instance's numbers.
    POLYNOMIAL = 0
    # They have polynomially many digits, as 2^m and prod(h) do.
    EXPONENTIAL = 1
    UNKNOWN = 2


def growth_of(terms: Iterable[Term]) -> Growth:
    return max(map(_growth, terms), default=Growth.POLYNOMIAL)


def _growth(term: Term) -> Growth:
    if term.head in ("ln", "log2", "exp", "sqrt"):
        return Growth.UNKNOWN
    if term.head == "^":
        base, exponent = term.parts
        return max(_growth(base), Growth.EXPONENTIAL) if _counts_jobs(exponent) else Growth.UNKNOWN
    if term.head == "over" and (term.parts[0].head == "product" or _divides_by_item(term)):
        return max(growth_of(term.parts), Growth.EXPONENTIAL)
    return growth_of(term.parts)


def _divides_by_item(over: Term) -> bool:
    """Then the denominators of a sum multiply."""
    return any(x.head in ("/", "inverse") and x.parts[-1].has("h", "v") for x in over.walk())


def _counts_jobs(exponent: Term) -> bool:
    """Whether it is a whole polynomial in m and i."""
    heads = ("m", "i", "+", "-", "*", "negate", "pow")
    return all(part.head in heads or part.head.isdecimal() for part in exponent.walk())
