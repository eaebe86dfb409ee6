"""The shortest way to write a quotient of polynomials."""

from collections.abc import Iterable
from functools import lru_cache

import sympy

from verifier.proofs.symbolic import algebra

_MOST_GROUPED = 7
_LARGEST_FACTORED = 10**30


def bracketed(text: str) -> str:
    return text if text.isalnum() else f"({text})"


def as_sum(texts: Iterable[str]) -> str:
    return " + ".join(texts).replace("+ -", "- ")


def positive_first(texts: Iterable[str]) -> str:
    """Their sum, which starts with a minus only if all of them do."""
    return as_sum(sorted(texts, key=lambda text: text.startswith("-")))


@lru_cache(maxsize=1024)
def in_factors(expr: algebra.Expr) -> algebra.Expr:
    """To factor long numbers, sympy looks for larger primes, and no limit could stop it."""
    numbers = expr.atoms(sympy.Rational)
    is_long = any(max(abs(x.p), x.q) > _LARGEST_FACTORED for x in numbers)
    return expr if is_long or expr.is_Atom else sympy.factor(expr)


@lru_cache(maxsize=1024)
def shortest(expr: algebra.Expr, *, expands: bool = True) -> str:
    """Multiplied out or in factors, without a leading minus that a factor could take in."""
    factored = in_factors(expr)
    text = _turned(factored) or _written(factored)
    if not expands:
        return text
    total = sympy.expand(expr)
    return min(filter(None, [_written(total), text, _grouped(total)]), key=len)


def _grouped(total: algebra.Expr) -> str:
    """A sum with a name taken out of some of its terms, or empty."""
    texts = []
    for name in (
        sorted(total.free_symbols, key=str) if 4 <= len(total.args) <= _MOST_GROUPED else ()
    ):
        rest, own = total.as_independent(name, as_Add=True)
        if total.is_Add and own.is_Add and rest != 0:
            texts.append(positive_first([shortest(own, expands=False), shortest(rest)]))
    return min(texts, key=len, default="")


def _turned(product: algebra.Expr) -> str:
    """A negative product with one of its differences turned round, or empty if it has none."""
    if not product.is_Mul or not product.as_coeff_Mul()[0].is_negative:
        return ""
    powers = [factor.as_base_exp() for factor in product.args]
    odd = [base for base, power in powers if base.is_Add and power.is_odd and _minuses(base)]
    if not odd:
        return ""
    base = max(odd, key=_minuses)
    # As a symbol, the turned factor keeps its order and is not multiplied out.
    turned = sympy.Symbol(f"({_written(-base)})")
    rest = [(-turned if each == base else each) ** power for each, power in powers]
    return algebra.text(sympy.Mul(*rest))


def _minuses(total: algebra.Expr) -> int:
    return sum(term.could_extract_minus_sign() for term in total.args)


def _written(expr: algebra.Expr) -> str:
    terms = sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
    return as_sum(map(algebra.text, terms))
