"""Real expressions that keep the form in which they were typed, and print as Coq reads them.

No text of a user's gets into one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial, reduce
from typing import Any, cast

from reductions.numbers.formulas import OPERATIONS, Formula, fold
from reductions.numbers.formulas.evaluate import LISTS
from reductions.numbers.reals import Real
from verifier.proofs.symbolic.algebra import Unsupported

ARITHMETIC = ("+", "-", "*", "/", "negate", "pow", "inverse")
# Those whose meaning the lemmas know. In a term, "if" and "mod" are spelled otherwise.
FUNCTIONS = ("max", "min", "abs", "floor", "ceil", "sqrt", "exp", "ln", "log2", "^")
# Each compares its first two parts, and is its third if that holds, or else its fourth.
CHOICES = {"if_less": "<", "if_at_most": "<=", "if_equal": "=="}
_INFIX = {"+": 1, "-": 1, "*": 2, "/": 2}
_COQ_NAMES = {"min": "Rmin", "max": "Rmax", "abs": "Rabs", "^": "Rpower"}
_AGGREGATES = {"sum": "sum", "prod": "product", "max": "highest", "min": "lowest"}
EXTREMES = {"highest": "max(h)", "lowest": "min(h)"}
_IFS = dict.fromkeys(("<", ">"), "if_less") | dict.fromkeys(("<=", ">="), "if_at_most")
_IFS |= dict.fromkeys(("==", "!="), "if_equal")
_CALL, _ATOM = 5, 6
# Python does not write or read a number of over 4,300 digits.
_MOST_BITS = 14_000
_MOST_STEPS = 400


@dataclass(frozen=True)
class Term:
    """An operation of the formula language, or else a name or a natural number without `parts`.

    Also "pow" with a natural exponent, "inverse", and "defined", whose parts are a definition's
    meaning, its name and its arguments. "over" is a sum, product or extreme over the items: its
    parts are which, the names of an item, and the body. "high_pow" is a "pow" that the export to
    Coq does not multiply out.
    """

    head: str
    parts: tuple[Term, ...] = ()
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        # Terms are keys throughout, and deep ones share their parts.
        object.__setattr__(self, "_hash", hash((self.head, self.parts)))

    def __hash__(self) -> int:
        return self._hash

    def __add__(self, other: Term) -> Term:
        return Term("+", (self, other))

    def __sub__(self, other: Term) -> Term:
        return Term("-", (self, other))

    def __mul__(self, other: Term) -> Term:
        return Term("*", (self, other))

    def __truediv__(self, other: Term) -> Term:
        return Term("/", (self, other))

    def __neg__(self) -> Term:
        return Term("negate", (self,))

    def __pow__(self, exponent: int) -> Term:
        power = self if abs(exponent) == 1 else Term("pow", (self, number(abs(exponent))))
        return power if exponent >= 0 else Term("inverse", (power,))

    def __str__(self) -> str:
        return self._written[0]

    @property
    def tight(self) -> str:
        """As the argument of a function."""
        return self._within(_ATOM)

    def _within(self, level: int) -> str:
        text, own = self._written
        return text if own >= level else f"({text})"

    @cached_property
    def _written(self) -> tuple[str, int]:
        head, parts = self.head, self.parts
        if not parts:
            return head, _ATOM
        if level := _INFIX.get(head):
            return f"{parts[0]._within(level)} {head} {parts[1]._within(level + 1)}", level
        if head in ("negate", "inverse"):
            # In Coq "- 2" is one number, and not the negative of 2. The two are convertible.
            return f"{'-' if head == 'negate' else '/'} {parts[0]._within(_CALL)}", 0
        if head in ("pow", "high_pow"):
            return f"{parts[0]._within(_CALL)} ^ {parts[1]}", 4
        if head == "over":
            return f"{parts[0]} items (fun {parts[1]} => {parts[2]})", _CALL
        words = [_COQ_NAMES.get(head, head), *(part.tight for part in parts)]
        return " ".join(words[2:] if head == "defined" else words), _CALL

    def replaced(self, names: Mapping[str, Term]) -> Term:
        if not self.parts:
            return names.get(self.head, self)
        if self.head == "over":
            shared = {name: term for name, term in names.items() if name not in ("h", "v")}
            return Term("over", (*self.parts[:2], self.parts[2].replaced(shared)))
        return Term(self.head, tuple(part.replaced(names) for part in self.parts))

    @property
    def is_polynomial(self) -> bool:
        """Whether it evidently is."""
        if self.head == "/":
            return self.parts[1].head.isdecimal() and self.parts[0].is_polynomial
        is_plain = not self.parts or self.head in ("+", "-", "*", "negate", "pow")
        return is_plain and all(part.is_polynomial for part in self.parts)

    def has(self, *names: str) -> bool:
        """Whether one of these names is in it, outside any "over"."""
        if self.head == "over":
            return False
        return any(part.has(*names) for part in self.parts) if self.parts else self.head in names

    def walk(self) -> Iterator[Term]:
        yield self
        for part in self.parts:
            yield from part.walk()


def is_extreme(term: Term) -> bool:
    """Whether it is max(h) or min(h)."""
    return term.head == "over" and term.parts[0].head in EXTREMES


def call(head: str, *parts: Term) -> Term:
    return Term(head, parts)


def added(terms: Sequence[Term]) -> Term:
    return reduce(Term.__add__, terms) if terms else ZERO


def folded(terms: Sequence[Term]) -> Term:
    """Their sum as Coq's fold_right has it."""
    return reduce(lambda rest, term: term + rest, reversed(terms), ZERO)


def substituted(term: Term, values: Mapping[Term, Term]) -> Term:
    """With whole parts of it replaced, outside any "over"."""
    if term in values or term.head == "over":
        return values.get(term, term)
    return call(term.head, *(substituted(part, values) for part in term.parts))


def number(value: Fraction | int) -> Term:
    if value < 0:
        return -number(-value)
    if value.numerator.bit_length() > _MOST_BITS:
        raise Unsupported("a constant is too long")
    whole = Term(str(value.numerator))
    return whole if value.denominator == 1 else whole / number(value.denominator)


def of_formula(formula: Formula, item_names: str = "h") -> Term:
    """The formula as it was typed. Its sums and products are "over" the `item_names`."""
    if len(formula.steps) + sum(len(each.body) for each in formula.aggregates) > _MOST_STEPS:
        raise Unsupported("a formula is too long")
    names = {name: Term(name) for name in (*"mHWhivtk", *LISTS.values())}
    sums: list[Term] = []
    for function, steps in formula.aggregates:
        body = fold(steps, number, _OPERATIONS, names, sums)
        picks = _AGGREGATES.get(function) in EXTREMES
        if function not in _AGGREGATES or body.has("i") or (picks and body != names["h"]):
            raise Unsupported(f"this {function} over the items is not handled")
        sums.append(call("over", Term(_AGGREGATES[function]), Term(item_names), body))
    return fold(formula.steps, number, _OPERATIONS, names, sums)


def constant_value(term: Term) -> Real | None:
    """The value of a term without names."""
    if not term.parts:
        return Real(int(term.head)) if term.head.isdecimal() else None
    values = [value for part in term.parts if (value := constant_value(part)) is not None]
    if term.head == "over" or len(values) < len(term.parts):
        return None
    return cast(Real, applied(term.head, *values))


def applied(head: str, *values: Any) -> Any:
    """A term's operation, as the evaluator has it. `ARITHMETIC` takes sympy's values too."""
    if head == "inverse":
        return 1 / values[0]
    if head in CHOICES:
        return values[2] if applied(CHOICES[head], *values[:2]) else values[3]
    return OPERATIONS["^" if head == "pow" else head](*values)


def _power(base: Term, exponent: Term) -> Term:
    """A whole exponent allows any base, and Rpower only a positive one."""
    value = constant_value(exponent)
    rational = None if value is None else value.as_fraction()
    if rational is None or rational.denominator != 1 or abs(rational) > 5_000:
        return call("^", base, exponent)
    return base ** int(rational)


def _chosen(condition: Term, then: Term, otherwise: Term) -> Term:
    if (holds := constant_value(condition)) is not None:
        return then if holds else otherwise
    x, y = condition.parts[:: -1 if condition.head in (">", ">=") else 1]
    branches = (otherwise, then) if condition.head == "!=" else (then, otherwise)
    return call(_IFS[condition.head], x, y, *branches)


def _operation(name: str, *parts: Term) -> Term:
    if name not in (*ARITHMETIC, *FUNCTIONS, *_IFS):
        raise Unsupported(f"no lemma covers the function {name}")
    return call(name, *parts)


def _collected(*_: object) -> Term:
    raise Unsupported("no lemma covers this use of lists or sets")


_OPERATIONS: dict[str, Callable[..., Term]] = {x: partial(_operation, x) for x in OPERATIONS}
_OPERATIONS |= {"^": _power, "if": _chosen, "mod": lambda x, y: x - y * call("floor", x / y)}
_OPERATIONS["collected"] = _collected

ZERO, ONE, TWO = map(number, range(3))
# The names that a table's formulas use.
m, H, W, h, v, i, t = map(Term, "mHWhvit")
