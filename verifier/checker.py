# Generated from the modules in checker/. Edit those, and run `make checker`.
"""Check certificates of reduction-verifier: python checker.py FILE... [--json]

This file stands alone. It imports only the standard library, has its own arithmetic, and takes
nothing in a certificate on trust. docs/certificate-format.md gives the format and the reasons for
each rule. Exit status: 0 valid, 1 invalid, 2 not a certificate, 3 too much work, 70 internal error.

A certificate rests on the parts outside `rules`, on the table of rules, and on the rules that it
names. The head of each part says which others it uses.
"""

from __future__ import annotations

import argparse
import ast
import decimal
import hashlib
import json
import math
import operator
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, cmp_to_key, lru_cache, partial, reduce
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import accumulate, chain, combinations, groupby, pairwise, product
from operator import length_hint
from typing import Any, NamedTuple, cast


# ---- reading -------------------------------------------------------------------------------------
# Rejections, and the types of a certificate's values.


class Rejected(Exception):
    def __init__(self, reason: str, status: int = 1) -> None:
        super().__init__(reason)
        self.status = status


def require(condition: object, reason: str, status: int = 1) -> None:
    if not condition:
        raise Rejected(reason, status)


NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def typed(value: Any, kind: type, what: str) -> Any:
    require(type(value) is kind, f"{what} must be of type {kind.__name__}")
    return value


def list_of(value: Any, kind: type, what: str) -> list[Any]:
    return [typed(entry, kind, f"each of {what}") for entry in typed(value, list, what)]


def table(value: Any, what: str, required: str, optional: str = "") -> dict[str, Any]:
    keys = set(typed(value, dict, what))
    is_complete = set(required.split()) <= keys <= set(f"{required} {optional}".split())
    require(is_complete, f"{what} must have the keys [{required}] and may have [{optional}]")
    return dict(value)


def decimal_of(text: Any) -> Decimal:
    is_decimal = len(typed(text, str, "a number")) <= 10_000 and re.fullmatch(f"-?{NUMBER}", text)
    require(is_decimal and abs(Decimal(text).adjusted()) <= 10_000, "a number is malformed or vast")
    return Decimal(text)


def rational_of(value: Any) -> Fraction:
    numerator, _, denominator = (
        str(value) if type(value) is int else typed(value, str, "a number")
    ).partition("/")
    return Fraction(decimal_of(numerator)) / Fraction(decimal_of(denominator or "1"))


# A whole number is kept as an int where speed matters.
Exact = int | Fraction


def exact(x: Fraction) -> Exact:
    return x.numerator if x.denominator == 1 else x


def is_yes(answer: Any) -> bool:
    require(answer in ("yes", "no"), "an answer is neither yes nor no")
    return bool(answer == "yes")


# ---- arithmetic ----------------------------------------------------------------------------------
# Arithmetic: exact where that is cheap, and otherwise rounded outward.
# Uses reading.


MAX_DIGITS = 5_000
MAX_WORK = 60_000_000  # Roughly microseconds.
EXACT_BITS = 70_000
ZERO, INFINITY = Decimal(0), Decimal("Infinity")


# A sum of products of named irrational numbers, with rational coefficients.
Polynomial = dict[tuple[str, ...], Fraction]
ONE: Polynomial = {(): Fraction(1)}


class Irrational(NamedTuple):
    """A number from `low` to `high` that equals top/bottom. The second is what settles ties."""

    low: Decimal
    high: Decimal
    top: Polynomial
    bottom: Polynomial


Number = Fraction | Irrational


def plus(x: Polynomial, y: Polynomial) -> Polynomial:
    total = {term: x.get(term, Fraction(0)) + y.get(term, 0) for term in x.keys() | y.keys()}
    return {term: value for term, value in total.items() if value}


def times(x: Polynomial, y: Polynomial) -> Polynomial:
    products = ({tuple(sorted(s + t)): p * q} for s, p in x.items() for t, q in y.items())
    return reduce(plus, products, {})


def bits(x: Exact) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def between(down: decimal.Context, up: decimal.Context, top: int, bottom: int) -> Irrational:
    value: Polynomial = {(): Fraction(top, bottom)} if top else {}
    return Irrational(down.divide(top, bottom), up.divide(top, bottom), value, ONE)


class Arithmetic:
    """Exact where that is cheap, and otherwise decimals that are rounded outward."""

    def __init__(self, digits: int) -> None:
        require(10 <= digits <= MAX_DIGITS, f"digits must be from 10 to {MAX_DIGITS}")
        # A setting that is left out would come from the program that imports this file.
        traps = [decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow]
        self.down, self.up = (
            decimal.Context(digits, rounding, -50_000, 50_000, 1, 0, [], traps)
            for rounding in (decimal.ROUND_FLOOR, decimal.ROUND_CEILING)
        )
        self.work = 0
        self.logarithms: dict[Fraction, Number] = {}
        # Jobs share most of their numbers, and the two answers often rest on one split.
        self.quotient = lru_cache(1_000)(partial(between, self.down, self.up))
        self.nearest_exp = lru_cache(1_000)(self.down.exp)
        self.of_sizes: dict[tuple[int, ...], tuple[dict[Any, Any], dict[Any, Any]]] = {}

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_WORK:
            raise Rejected("checking this would take too much work", 3)

    def read(self, value: Any) -> Exact:
        """A rational of a list. Its text may be far shorter than the number, as in 1e9999."""
        if type(value) is int:
            return value
        number = rational_of(value)
        self.spend(5 + bits(number) // 30)
        return exact(number)

    def exp_below(self, x: Decimal) -> Decimal:
        """Decimal's exp and ln are correctly rounded, so one step outward is a bound."""
        self.spend(25 + self.up.prec**2 // 60)
        if x == 0 or x < -10_000:
            return Decimal(x == 0)
        return self.down.next_minus(self.nearest_exp(min(x, Decimal(20_000))))

    def exp_above(self, x: Decimal) -> Decimal:
        self.spend(25 + self.up.prec**2 // 60)
        require(x <= 20_000, "a power is too large to bound")
        return self.up.next_plus(self.up.exp(max(x, Decimal(-10_000)))) if x else Decimal(1)

    def enclosed(self, x: Number) -> Irrational:
        if isinstance(x, Irrational):
            return x
        self.spend(bits(x) ** 2 // 200_000)
        return self.quotient(*x.as_integer_ratio())

    def paid_for(self, x: Fraction) -> Exact:
        """A long bound is dear to make and to compare, however cheap its formula was."""
        self.spend(bits(x) ** 2 // 2_000_000)
        return exact(x)

    def below(self, x: Number) -> Exact:
        return self.paid_for(x if isinstance(x, Fraction) else Fraction(x.low))

    def above(self, x: Number) -> Exact | float:
        if isinstance(x, Fraction):
            return self.paid_for(x)
        return math.inf if x.high == INFINITY else self.paid_for(Fraction(x.high))

    def named(self, low: Decimal, high: Decimal, name: str = "") -> Irrational:
        """Equal names mean equal numbers. Without a name, a number equals only itself."""
        self.spend(1)
        return Irrational(low, high, {(name or f"#{self.work}",): Fraction(1)}, ONE)

    def apply(self, name: str, x: Number, y: Number) -> Number:
        """x + y, x - y, x * y or x / y, by the names add, sub, mul and truediv."""
        require(name != "truediv" or self.sign(y), "a formula divides by zero")
        if isinstance(x, Fraction) and isinstance(y, Fraction):
            value: Fraction = getattr(operator, name)(x, y)
            self.spend(3 + bits(value) ** 2 // 500_000)
            return value if bits(value) <= EXACT_BITS else self.named(*self.enclosed(value)[:2])
        x, y = self.enclosed(x), self.enclosed(y)
        self.spend(30 + 20 * len(x.top) * len(y.top) + self.up.prec**2 // 2_000)
        method = {"add": "add", "sub": "subtract", "mul": "multiply", "truediv": "divide"}[name]
        low = min(getattr(self.down, method)(p, q) for p in x[:2] for q in y[:2])
        high = max(getattr(self.up, method)(p, q) for p in x[:2] for q in y[:2])
        if name in ("add", "sub"):
            other = y.top if name == "add" else times(y.top, {(): Fraction(-1)})
            top, bottom = plus(x.top, other), x.bottom
            if x.bottom != y.bottom:
                top = plus(times(x.top, y.bottom), times(other, x.bottom))
                bottom = times(x.bottom, y.bottom)
        else:
            above, below = (y.top, y.bottom) if name == "mul" else (y.bottom, y.top)
            top, bottom = times(x.top, above), times(x.bottom, below)
        terms = [*top.items(), *bottom.items()]
        if len(terms) > 12 or any(len(term) > 8 or bits(q) > EXACT_BITS for term, q in terms):
            return self.named(low, high)
        ratio = top.get(min(bottom), Fraction(0)) / bottom[min(bottom)]
        return ratio if top == times(bottom, {(): ratio}) else Irrational(low, high, top, bottom)

    def sign(self, x: Number) -> int:
        if isinstance(x, Fraction):
            return (x.numerator > 0) - (x.numerator < 0)
        require(x.low > 0 or x.high < 0, "two numbers cannot be told apart at this precision")
        return 1 if x.low > 0 else -1

    def compare(self, x: Number, y: Number) -> int:
        return self.sign(self.apply("sub", x, y))

    def choose(self, x: Number, by_sign: Callable[[int], Number]) -> Number:
        return by_sign(self.sign(x))

    def larger(self, x: Number, y: Number) -> Number:
        return self.choose(self.apply("sub", x, y), lambda sign: x if sign >= 0 else y)

    def smaller(self, x: Number, y: Number) -> Number:
        return self.choose(self.apply("sub", x, y), lambda sign: y if sign >= 0 else x)

    def floor(self, x: Number) -> Fraction:
        if isinstance(x, Fraction):
            return Fraction(math.floor(x))
        is_narrow = self.up.subtract(x.high, x.low) < 1
        require(is_narrow and math.floor(x.low) == math.floor(x.high), "a floor cannot be settled")
        return Fraction(math.floor(x.low))

    def ln(self, x: Number) -> Number:
        require(self.sign(x) > 0, "a formula takes the logarithm of a number that is not positive")
        if isinstance(x, Fraction) and x in self.logarithms:
            return self.logarithms[x]
        self.spend(60 + self.up.prec**2 // 25)
        low, high, _, _ = self.enclosed(x)
        low, high = self.down.next_minus(self.down.ln(low)), self.up.next_plus(self.up.ln(high))
        if isinstance(x, Irrational):
            return self.named(low, high)
        # Small primes are split off, so that ln(8) is known to be 3*ln(2).
        top: Polynomial = {}
        for whole, sign in ((x.numerator, 1), (x.denominator, -1)):
            for prime in (2, 3, 5, 7):
                while whole % prime == 0:
                    self.spend(10 + whole.bit_length() // 100)
                    whole, top = whole // prime, plus(top, {(f"ln {prime}",): Fraction(sign)})
            top = plus(top, {(f"ln {whole:#x}",): Fraction(sign if whole > 1 else 0)})
        return self.logarithms.setdefault(
            x, Irrational(low, high, top, ONE) if top else Fraction(0)
        )

    def exp(self, x: Number, name: str = "") -> Number:
        if isinstance(x, Fraction) and x.denominator == 1 and abs(x) <= 8 and x != 1:
            return self.power(self.exp(Fraction(1)), x)
        low, high, _, _ = self.enclosed(x)
        return self.named(self.exp_below(low), self.exp_above(high), "e" if x == 1 else name)

    def power(self, x: Number, y: Number) -> Number:
        if isinstance(y, Fraction):
            whole, part = divmod(y, 1)
            if isinstance(x, Fraction) and (bits(x) - 1) * abs(whole) <= EXACT_BITS:
                self.spend(bits(x) * min(abs(whole), EXACT_BITS) // 50)
                return self.apply("mul", x**whole, self.root(x, part) if part else Fraction(1))
            if not part and abs(whole) <= 8:
                one: Number = Fraction(1)
                name = "mul" if whole > 0 else "truediv"
                return reduce(lambda p, q: self.apply(name, p, q), [x] * abs(whole), one)
        return self.exp(self.apply("mul", y, self.ln(x)))

    def root(self, x: Fraction, part: Fraction) -> Number:
        """x^part, for a part between 0 and 1."""
        if x == 0:
            return x
        name = " ".join(map(hex, (*x.as_integer_ratio(), *part.as_integer_ratio())))
        value = self.enclosed(self.exp(self.apply("mul", part, self.ln(x)), name))
        if part.denominator * bits(x) <= EXACT_BITS:
            guess = Fraction(value.low).limit_denominator(x.denominator)
            if guess**part.denominator == x**part.numerator:
                return guess
        return value


def calculate(do: Arithmetic, name: str, values: list[Number]) -> Number:
    """The reader of a formula has checked the name and the count of values. The last is mod."""
    zero = Fraction(0)
    match name, values:
        case "add" | "sub" | "mul" | "truediv", [x, y]:
            return do.apply(name, x, y)
        case "negate", [x]:
            return do.apply("sub", zero, x)
        case "pow", [x, y]:
            return do.power(x, y)
        case "max", [_, _, *_]:
            return reduce(do.larger, values)
        case "min", [_, _, *_]:
            return reduce(do.smaller, values)
        case "ln", [x]:
            return do.ln(x)
        case "log2", [x]:
            return do.apply("truediv", do.ln(x), do.ln(Fraction(2)))
        case "exp", [x]:
            return do.exp(x)
        case "sqrt", [x]:
            return do.power(x, Fraction(1, 2))
        case "floor", [x]:
            return do.floor(x)
        case "ceil", [x]:
            return -do.floor(do.apply("sub", zero, x))
        case "abs", [x]:
            return do.larger(x, do.apply("sub", zero, x))
    x, y = values
    return do.apply("sub", x, do.apply("mul", y, do.floor(do.apply("truediv", x, y))))


# ---- language.values -----------------------------------------------------------------------------
# The values of formulas about collections: rationals, text, tuples, sets and maps.
# Uses arithmetic, reading.


class Undefined(Rejected):
    """The language gives the formula no value here."""


UNSUPPORTED = "this checker does not work out"


class Unsupported(Rejected):
    """The formula may have a value here, but this checker does not work it out."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{UNSUPPORTED} {what}", 3)


def defined(condition: object, what: str) -> None:
    if not condition:
        raise Undefined(f"a formula has no value, as it meets {what}")


class Lookup(dict[Any, Any]):
    """A map. It is never changed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


RATIONALS, COLLECTIONS = (bool, int, Fraction), (tuple, frozenset, Lookup)


def rank(value: Any) -> tuple[int, Any]:
    """The key of the one order that all values have."""
    if type(value) not in COLLECTIONS:
        return int(type(value) is str), value
    parts = [(key, value[key]) for key in elements(value)] if type(value) is Lookup else None
    return 2 + COLLECTIONS.index(type(value)), tuple(map(rank, parts or elements(value)))


@lru_cache(maxsize=4096)
def in_order(members: frozenset[Any]) -> tuple[Any, ...]:
    return tuple(sorted(members, key=rank))


def elements(value: Any) -> tuple[Any, ...]:
    """Those of a map are its keys."""
    defined(type(value) in COLLECTIONS, "a number or text where a collection should be")
    return tuple(value) if type(value) is tuple else in_order(frozenset(value))


def pay_for(values: Sequence[Any], do: Arithmetic) -> None:
    """Count every part, however often it is shared, as hashing and comparing meet them all."""
    waiting: list[Any] = [values]
    while waiting:
        work = 0
        for part in waiting.pop():
            if type(part) in COLLECTIONS:
                waiting.append(part.items() if type(part) is Lookup else part)
                work += 1
            else:
                work += 1 + (bits(part) if type(part) in RATIONALS else length_hint(part)) // 512
        do.spend(work)


def read_value(stated: Any, depth: int = 0) -> Any:
    require(depth <= 200, "a value is nested too deeply", 3)
    if type(stated) in (int, str):
        return stated
    if type(stated) is list:
        return tuple(read_value(part, depth + 1) for part in stated)
    require(len(table(stated, "a value", "", "set map ratio")) == 1, "a value has not one key")
    ((kind, parts),) = stated.items()
    if kind == "set":
        return frozenset(read_value(typed(parts, list, "a set"), depth))
    if kind == "ratio":
        require(len(list_of(parts, int, "a ratio")) == 2 and parts[1], "a ratio is malformed")
        return exact(Fraction(*parts))
    pairs = read_value(list_of(parts, list, "a map"), depth)
    is_map = all(len(pair) == 2 for pair in pairs) and len(dict(pairs)) == len(pairs)
    require(is_map, "a map is not pairs with different keys")
    return Lookup(pairs)


# ---- language.syntax -----------------------------------------------------------------------------
# Read a formula into a tree.
# Python's parser finds the structure, as the precedence is Python's. It sees only symbols and
# stand-ins for the words, and nothing is executed.
# Uses arithmetic, reading.


TOKEN = rf"""\s+|#.*|({NUMBER})|([^\W\d]\w*)|('[^'\n]*'|"[^"\n]*")|(\*\*|//|[<>=!]=|.)"""
SPELLINGS = {"^": "**", "\u2212": "-", "\u2013": "-", "\xd7": "*", "\u2264": "<=", "\u2265": ">="}
SPELLINGS |= {"\u2260": "!=", "\u2208": "in", "\u222a": "|", "\u2229": "&"}
PUNCTUATION = "( ) [ ] { } , : + - * / // % ** | & < <= > >= == != in"
KEYWORDS = "and or not in for if else True False"
HEADS = {"Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "FloorDiv": "//", "Mod": "mod"}
HEADS |= {"Pow": "^", "BitOr": "|", "BitAnd": "&", "And": "and", "Or": "or", "Not": "not"}
HEADS |= {"Lt": "<", "LtE": "<=", "Gt": ">", "GtE": ">=", "Eq": "==", "NotEq": "!=", "In": "in"}
HEADS |= {"USub": "negate", "Tuple": "(,)", "List": "(,)", "Set": "{,}"}
OF_ONE_VALUE = "ln log2 exp sqrt floor ceil abs len sum prod all any sorted reversed closure"
GIVING_NUMBERS = {"/", "//", "^", "mod", "negate", "ln", "log2", "exp", "sqrt", "floor", "ceil"}
GIVING_NUMBERS |= {"abs", "sum", "prod"}
# The least and the most values that each function takes.
ARITIES = dict.fromkeys(OF_ONE_VALUE.split(), (1, 1)) | {"mod": (2, 2), "if": (3, 3)}
ARITIES |= dict.fromkeys(("min", "max", "zip"), (1, 10_000)) | {"range": (1, 3)}
ARITIES |= dict.fromkeys(("set", "list", "tuple"), (0, 1)) | {"enumerate": (1, 2)}


class Node(NamedTuple):
    """`names` are those that it takes from outside.

    A "name" or a "constant" has its `value`. A comprehension is a chain of "for" nodes, with the
    pattern as `value` and the parts (collection, rest), and "where" nodes, with the parts
    (condition, rest). The chain ends in "yield". A total over the items has its term as `value`.
    `is_number` says whether the form shows that it is one.
    """

    head: str
    parts: tuple[Node, ...]
    names: frozenset[str]
    value: Any = None
    is_number: bool = False


def joined(head: str, *parts: Node, value: Any = None) -> Node:
    is_number = head in GIVING_NUMBERS or (head == "constant" and type(value) is not str)
    if head in ("+", "-", "*"):
        is_number = (all if head == "*" else any)(part.is_number for part in parts)
    return Node(head, parts, frozenset().union(*(part.names for part in parts)), value, is_number)


def name_node(name: str) -> Node:
    return Node("name", (), frozenset([name]), name)


def names_in(pattern: Any) -> frozenset[str]:
    return frozenset([pattern] if type(pattern) is str else set().union(*map(names_in, pattern)))


def looped(pattern: Any, over: Node, rest: Node) -> Node:
    return Node("for", (over, rest), over.names | (rest.names - names_in(pattern)), pattern)


def formula_text(stated: Any) -> str:
    return str(stated if type(stated) is int else typed(stated, str, "a formula"))


def read_formula(text: Any, known: frozenset[str]) -> Node:
    require(len(text := formula_text(text)) <= 10_000, "a formula is too long")
    tree = parsed(text, known)
    require(tree.names <= known, "a formula uses a name that has no meaning")
    return tree


@lru_cache(maxsize=1024)
def parsed(text: str, known: frozenset[str]) -> Node:
    return Reader().read(text, known)


class Reader:
    """It reads one formula. `mark` goes before the name of each variable of a loop."""

    mark = ""

    def __init__(self) -> None:
        self.keywords, self.leaves = set(KEYWORDS.split()), dict[str, Node]()

    def read(self, text: str, known: frozenset[str]) -> Node:
        words: list[str] = []
        for number, name, quoted, other in filter(any, re.findall(TOKEN, text)):
            word, stand_in = name or SPELLINGS.get(other, other), f"_{len(words)}"
            follows_value = words and words[-1][0] in "_)]}"
            if other:
                require(word in PUNCTUATION.split(), "a formula has an unknown symbol")
            elif not name:
                value = self.number(number) if number else quoted[1:-1]
                self.leaves[stand_in] = joined("constant", value=value)
            elif name not in self.keywords or (name == "if" and not follows_value):
                self.leaves[stand_in] = name_node(name)
            elif name in ("True", "False"):
                self.leaves[stand_in] = joined("constant", value=name == "True")
            words.append(stand_in if stand_in in self.leaves else word)
        return self.node(ast.parse(" ".join(words), mode="eval").body, known)

    def number(self, text: str) -> Exact:
        value = exact(rational_of(text))
        require(bits(value) < 14_000, "a number in a formula is too long", 3)
        return value

    def meaning(self, name: str, known: frozenset[str]) -> Node:
        return name_node(name)

    def node(self, tree: Any, known: frozenset[str]) -> Node:
        def of(head: str, *parts: Any) -> Node:
            return joined(head, *(self.node(part, known) for part in parts))

        match tree:
            case ast.Name(word):
                leaf = self.leaves[word]
                return self.meaning(leaf.value, known) if leaf.head == "name" else leaf
            case int():
                return joined("constant", value=tree)
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.node(operand, known)
            case ast.UnaryOp(sign, operand):
                return of(HEADS[type(sign).__name__], operand)
            case ast.BinOp(left, symbol, right):
                # A long sum is a deep tree, and `of` would fill the stack three times as fast.
                sides = self.node(left, known), self.node(right, known)
                return joined(HEADS[type(symbol).__name__], *sides)
            case ast.BoolOp(connective, parts):
                return of(HEADS[type(connective).__name__], *parts)
            case ast.Compare(left, symbols, rest):
                chain = of("", left, *rest).parts
                links = list(map(self.comparison, symbols, chain, chain[1:]))
                return joined("and", *links) if links[1:] else links[0]
            case ast.IfExp(condition, then, otherwise):
                return of("if", condition, then, otherwise)
            case ast.Tuple(parts) | ast.List(parts) | ast.Set(parts):
                return of(HEADS[type(tree).__name__], *parts)
            case ast.Dict(keys, values):
                pairs = [ast.Tuple(list(pair)) for pair in zip(keys, values, strict=True)]  # type: ignore[arg-type]
                return of("{:}" if pairs else "set", ast.Tuple(list(pairs)))
            case ast.Subscript(row, ast.Slice(start, stop, None)):
                return of("[:]", row, start or 0, stop or 10**9)
            case ast.Subscript(row, key):
                return of("[]", row, key)
            case ast.ListComp(element, loops) | ast.GeneratorExp(element, loops):
                return self.loops(element, loops, known)
            case ast.SetComp(element, loops):
                return joined("set", self.loops(element, loops, known))
            case ast.DictComp(key, entry, loops):
                return joined("{:}", self.loops(ast.Tuple([key, entry]), loops, known))
            case ast.Call(ast.Name() as function, parts, []):
                return self.call(of(self.name(function), *parts), known)
        raise Rejected("a formula has a form that is not known")

    def comparison(self, symbol: ast.cmpop, x: Node, y: Node) -> Node:
        if type(symbol) is ast.NotIn:
            return joined("not", joined("in", x, y))
        return joined(HEADS[type(symbol).__name__], x, y)

    def call(self, node: Node, known: frozenset[str]) -> Node:
        least, most = ARITIES.get(node.head, (1, 0))
        require(least <= len(node.parts) <= most, "a formula calls an unknown function")
        own = (node.names - known) & {"h", "i", "v"}
        if node.head not in ("sum", "prod", "min", "max") or node.parts[1:] or "items" not in known:
            return node
        if not (term := self.term_of_items(node.parts[0], own)):
            return node
        i, h, v = (name if name in own else "#" for name in "ihv")
        rows = joined("zip", name_node("items"), name_node("values" if v == "v" else "items"))
        numbered = joined("enumerate", rows, joined("constant", value=1))
        return joined(node.head, looped((i, (h, v)), numbered, joined("yield", term)), value=term)

    def term_of_items(self, operand: Node, own: frozenset[str]) -> Node | None:
        """As in sum(h^2), which ranges over the items. `own` has the names of an item in it."""
        may_be_number = own and operand.head not in ("for", "set", "(,)", "{,}")
        return operand if operand.is_number or may_be_number else None

    def loops(self, element: Any, loops: list[ast.comprehension], known: frozenset[str]) -> Node:
        if not loops:
            return joined("yield", self.node(element, known))
        pattern = self.pattern(loops[0].target)
        inner = known | names_in(pattern)
        rest = self.loops(element, loops[1:], inner)
        for condition in reversed(loops[0].ifs):
            rest = joined("where", self.node(condition, inner), rest)
        return looped(pattern, self.node(loops[0].iter, known), rest)

    def pattern(self, tree: ast.expr) -> Any:
        match tree:
            case ast.Tuple(parts) | ast.List([ast.Name()] | [_, _, *_] as parts):
                return tuple(map(self.pattern, parts))
        return self.mark + self.name(tree)

    def name(self, tree: ast.expr) -> str:
        if isinstance(tree, ast.Name) and self.leaves[tree.id].head == "name":
            return str(self.leaves[tree.id].value)
        raise Rejected("a formula has something else where a name should be")


# ---- language.evaluation -------------------------------------------------------------------------
# The value of a formula about collections.
# Uses arithmetic, language.syntax, language.values, reading.


# A name may stand for a function, which gives its value when that is first needed.
Scope = dict[str, Any]

NUMERIC = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "^": "pow"}
NUMERIC |= {name: name for name in ("ln", "log2", "exp", "sqrt", "floor", "ceil", "abs", "mod")}
ROUNDABLE = {*NUMERIC, "//", "negate"}
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ON_SETS = {"|": operator.or_, "&": operator.and_, "-": operator.sub, **ORDERS}
# These are given the elements of their one value, or of each of their values.
ON_ELEMENTS: dict[str, Callable[..., Any]] = {
    "all": all,
    "any": any,
    "set": frozenset,
    "list": tuple,
    "tuple": tuple,
    "sorted": lambda row: tuple(sorted(row, key=rank)),
    "reversed": lambda row: row[::-1],
    "zip": lambda *rows: tuple(zip(*rows, strict=False)),
}
ON_ANYTHING: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "(,)": lambda *parts: parts,
    "{,}": lambda *parts: frozenset(parts),
    "{:}": Lookup,
}


class Evaluator:
    def __init__(self, do: Arithmetic) -> None:
        self.do = do

    def value(self, node: Node, names: Scope, may_be_irrational: bool = False) -> Any:
        self.do.spend(1)
        head, parts = node.head, node.parts
        if head == "constant":
            return node.value
        if head == "name":
            return names[node.value]() if callable(names[node.value]) else names[node.value]
        if head == "if":
            return self.value(parts[1 if self.value(parts[0], names) else 2], names)
        if head in ("and", "or"):
            for part in parts[:-1]:
                if bool(found := self.value(part, names)) == (head == "or"):
                    return found
            return self.value(parts[-1], names)
        if head == "for":
            return tuple(self.turns(node, names))
        operands = [self.value(part, names, head in ROUNDABLE) for part in parts]
        return self.apply(head, operands, may_be_irrational)

    def turns(self, node: Node, names: Scope) -> Iterator[Any]:
        first = self.value(node.parts[0], names)
        if node.head == "for":
            inner = dict(names)
            self.do.spend(len(row := elements(first)) + len(names) // 20)
            for element in row:
                self.bind(node.value, element, inner)
                yield from self.turns(node.parts[1], inner)
        elif node.head == "yield":
            yield first
        elif first:
            yield from self.turns(node.parts[1], names)

    def bind(self, pattern: Any, value: Any, names: Scope) -> None:
        if type(pattern) is str:
            names[pattern] = value
            return
        self.do.spend(len(pattern))
        for inner, part in zip(pattern, self.apply("unpack", [value, len(pattern)]), strict=True):
            self.bind(inner, part, names)

    def apply(self, head: str, operands: list[Any], may_be_irrational: bool = False) -> Any:
        if head in ROUNDABLE and all(type(x) in (*RATIONALS, Irrational) for x in operands):
            number = self.number(head, *operands)
            if type(number) is Irrational and not may_be_irrational:
                raise Unsupported("an irrational number that is not rounded")
            return number
        match head, operands:
            case "len", [x] if type(x) in COLLECTIONS:
                return len(x)
            case "unpack", [x, count] if type(x) in COLLECTIONS and len(x) == count:
                return elements(x)
            case "[]", [tuple(row), int(place)] if -len(row) <= place < len(row):
                return row[place]
            case ("in", [key, frozenset() | Lookup() as x]) | ("[]", [Lookup() as x, key]):
                pay_for([key], self.do)
                defined(head == "in" or key in x, "a key that its map lacks")
                return key in x if head == "in" else operands[0][key]
        pay_for(operands, self.do)
        if head in ON_ANYTHING:
            return ON_ANYTHING[head](*operands)
        if head in ON_ELEMENTS:
            return ON_ELEMENTS[head](*map(elements, operands))
        return self.on_collections(head, operands)

    def on_collections(self, head: str, operands: list[Any]) -> Any:
        kinds = tuple(map(type, operands))
        match head, operands:
            case _ if head in ON_SETS and kinds == (frozenset, frozenset):
                return ON_SETS[head](*operands)
            case _, [x, y] if head in ORDERS:
                is_mixed = frozenset in kinds and not {*kinds}.isdisjoint(RATIONALS)
                defined(not is_mixed, "a set that is compared with a number")
                return ORDERS[head](rank(x), rank(y))
            case "|", [Lookup() as x, Lookup() as y]:
                return Lookup(x | y)
            case "+", [x, y] if kinds == (tuple, tuple):
                return x + y
            case "*", [row, int(count)] | [int(count), row] if type(row) is tuple:
                self.do.spend(len(row) * max(0, count))
                return row * count if row and count > 0 else ()
            case "in", [x, tuple(row)]:
                return x in row
            case "[:]", [tuple(row), int(start), int(stop)]:
                return row[start:stop]
            case "enumerate", [x, *start] if {*kinds[1:]} <= {bool, int}:
                return tuple(enumerate(elements(x), *start))
            case "range", limits if {*kinds} <= {bool, int} and limits[2:] != [0]:
                numbers = range(*limits)
                count = max(0, (numbers.stop - numbers.start) // numbers.step)
                self.do.spend(count * (4 + max(map(bits, limits)) // 50))
                return tuple(numbers)
            case "sum" | "prod", [x]:
                symbol, first = ("+", 0) if head == "sum" else ("*", 1)
                defined(all(type(y) in RATIONALS for y in elements(x)), "a term that is no number")
                return reduce(lambda p, q: self.number(symbol, p, q), elements(x), first)
            case "min" | "max", [x, *more] if more or elements(x):
                return (min if head == "min" else max)(operands if more else elements(x), key=rank)
            case "closure", [arcs]:
                return self.closure(elements(arcs))
        return defined(False, f"{head} with values that it does not take")

    def closure(self, arcs: tuple[Any, ...]) -> frozenset[Any]:
        after: dict[Any, set[Any]] = {}
        for arc in arcs:
            defined(type(arc) is tuple and len(arc) == 2, "an arc that is no pair")
            after.setdefault(arc[0], set()).add(arc[1])
        for middle, onward in after.items():
            pay_for([middle] * len(after), self.do)
            for reached in after.values():
                if middle in reached:
                    self.do.spend(len(onward) // 20)
                    reached |= onward
        for start, reached in after.items():
            pay_for([start] * len(reached) + list(reached), self.do)
        return frozenset((u, v) for u in after for v in after[u])

    def number(self, head: str, *operands: Any) -> Any:
        if head == "negate":
            return self.number("-", 0, *operands)
        if head == "//":
            return self.number("floor", self.number("/", *operands))
        defined(head not in ("/", "mod") or operands[1], "a division by zero")
        if head in ("+", "-", "*", "mod") and all(isinstance(x, int) for x in operands):
            found = getattr(operator, NUMERIC[head])(*operands)
        else:
            numbers = [x if type(x) is Irrational else Fraction(x) for x in operands]
            try:
                found = calculate(self.do, NUMERIC[head], numbers)
            except (Rejected, ArithmeticError):
                self.do.spend(0)
                raise Unsupported("a number that is undefined, vast or too close to call") from None
            if type(found) is Irrational:
                return found
        require(bits(found) < 14_000, "a number is too long", 3)
        self.do.spend(1 + sum(bits(x) for x in operands if type(x) is int) ** 2 // 2_000_000)
        return exact(found)


# ---- language.formulas ---------------------------------------------------------------------------
# The formulas of a table or a list of jobs, whose numbers may be irrational or unknown.
# Uses arithmetic, language.evaluation, language.syntax, language.values, reading.


WORD = "[A-Za-z][A-Za-z0-9_]*"
OVER_ITEMS = {"sum": "add", "prod": "mul", "min": "min", "max": "max"}
FUNCTIONS = {"ln", "log2", "exp", "sqrt", "floor", "ceil", "abs", "mod", "if", *OVER_ITEMS}
GIVING_LISTS = ("[:]", "range", "list", "tuple", "sorted", "reversed", "zip", "enumerate")
# The signs of x - y for which each comparison holds.
HOLDS_AT = {"<": [-1], "<=": [-1, 0], "==": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1]}
MEANINGLESS = "a formula uses a name that has no meaning, or an operation that means nothing there"


class TableReader(Reader):
    """A loop's variable gets a mark, so that it hides no name from a named formula."""

    mark = "$"

    def __init__(self, formulas: Formulas) -> None:
        super().__init__()
        self.formulas = formulas
        self.keywords = self.keywords.difference(formulas.named) if formulas.is_whole else set()

    def read(self, text: str, known: frozenset[str]) -> Node:
        if self.formulas.is_whole:
            require(len(text) <= 100_000, "a formula is too long", 3)
        else:
            symbols = set(re.sub(f"{NUMBER}|{WORD}", "", text))
            is_plain = len(text) <= 10_000 and symbols <= set("+-*/^(),<>=! ")
            require(is_plain, "a formula is too long or has a strange character")
        self.formulas.arithmetic.spend(5 * len(text))
        return super().read(text, known)

    def number(self, text: str) -> Exact:
        value = super().number(text) if self.formulas.is_whole else exact(rational_of(text))
        self.formulas.arithmetic.spend(10 + bits(value) // 10)
        return value

    def meaning(self, name: str, known: frozenset[str]) -> Node:
        if self.mark + name in known:
            return name_node(self.mark + name)
        return self.formulas.named.get(name) or name_node(name)

    def call(self, node: Node, known: frozenset[str]) -> Node:
        require(self.formulas.is_whole or node.head in FUNCTIONS, MEANINGLESS)
        is_total = node.head in OVER_ITEMS and len(node.parts) == 1
        self.formulas.functions.add(f"{node.head}-of-items" if is_total else node.head)
        return super().call(node, known)

    def term_of_items(self, operand: Node, own: frozenset[str]) -> Node | None:
        """A job has an h or an i too, so max(rows[i]) may be of its own row. Only numbers range."""
        if not self.formulas.is_whole:
            return operand
        if operand.head in GIVING_LISTS or not super().term_of_items(operand, own):
            return None
        return joined("+", joined("constant", value=0), operand)


class Formulas:
    """`names` may be used anywhere, and `items` has the names of each item.

    Unless they may use the whole language, they have only its arithmetic.
    """

    def __init__(
        self, do: Arithmetic, items: Sequence[Scope], names: Scope, *, is_whole: bool = False
    ) -> None:
        self.arithmetic, self.items, self.names, self.is_whole = do, items, names, is_whole
        self.known = frozenset(names).union(("items", "values") if items else ())
        self.evaluator = Evaluator(do)
        self.trees: dict[tuple[str, ...], Node] = {}
        self.named: dict[str, Node] = {}
        self.named_words: dict[str, set[str]] = {}
        # The value of each part of a tree that is the same for every job.
        self.shared: dict[int, Number] = {}
        self.functions: set[str] = set()

    def tree(self, text: Any, own: Scope) -> Node:
        """`own` has the names of one job."""
        if (key := (formula_text(text), *own)) not in self.trees:
            variables = (name for name in own if name.startswith(TableReader.mark))
            self.trees[key] = TableReader(self).read(key[0], self.known.union(variables))
        return self.trees[key]

    def words(self, text: Any) -> set[str]:
        """Those in a formula, or in the named formulas that it uses."""
        words = set(re.findall(f"{NUMBER}|{WORD}", formula_text(text)))
        inner = [self.named_words[word] for word in words if word in self.named_words]
        self.arithmetic.spend(sum(map(len, inner)))
        return words.union(*inner)

    def define(self, let: Any) -> None:
        """Each named formula may use the earlier ones. No other formula has been read yet."""
        taken = {*self.names, "t", "k", *FUNCTIONS}.union(*self.items[:1])
        for name, text in typed(let, dict, "let").items():
            tree = TableReader(self).read(formula_text(text), self.known)
            taken |= (words := self.words(text))
            is_new = re.fullmatch(WORD, name) and name not in taken
            is_fit = name.isidentifier() if self.is_whole else is_new
            require(is_fit, "a named formula has a name that is malformed or already in use")
            self.named[name], self.named_words[name] = tree, words

    def value(self, text: Any, /, **own: Any) -> Number:
        if type(text) is int:
            return Fraction(text)
        return as_number(Curve(self, self.tree(text, own), own)(self.arithmetic))

    def whole(self, text: Any, least: int, most: int, what: str, /, **own: Any) -> int:
        whole = self.arithmetic.floor(value := self.value(text, **own))
        require(whole == value and least <= whole <= most, f"{what} is not whole, or out of range")
        return int(whole)

    def holds(self, text: str) -> bool:
        curve = Curve(self, self.tree(text, {}), {})
        return bool(curve.branch(curve.tree, self.arithmetic, None, lambda: True, lambda: False))

    def plain(self, node: Node, own: Scope, may_be_irrational: bool = False) -> Any:
        """Any value, by the evaluator of collections."""
        self.arithmetic.spend(len(names := own | self.names) // 10)
        require(self.is_whole and node.names <= names.keys(), MEANINGLESS)
        return self.evaluator.value(node, names, may_be_irrational)


def item_names(parts: Scope) -> list[Scope]:
    """The i and the h of each of a source's `items`, and its v if there are `values`."""
    items, values = (x if type(x := parts.get(key)) is tuple else () for key in ("items", "values"))
    rows = [{"i": i, "h": h} for i, h in enumerate(items, 1)]
    for row, value in zip(rows, values, strict=False):
        row["v"] = value
    return rows


def as_number(value: Any) -> Number:
    if type(value) is Fraction or type(value) is Irrational:
        return value
    defined(type(value) in RATIONALS, "something else where a number should be")
    return Fraction(value)


class Curve:
    """A formula as a function of one `variable`, whose values may be those of any arithmetic."""

    def __init__(self, formulas: Formulas, tree: Node, own: Scope, variable: str = "") -> None:
        self.formulas, self.tree, self.own, self.variable = formulas, tree, own, variable
        self.constants: dict[int, Number] = {}

    def __call__(self, do: Arithmetic, x: Any = None) -> Any:
        return self.walk(self.tree, do, x)

    def walk(self, node: Node, do: Arithmetic, x: Any) -> Any:
        do.spend(1 + len(node.names) // 50)
        head, parts, formulas = node.head, node.parts, self.formulas
        constants = formulas.shared if node.names <= formulas.known else self.constants
        if id(node) in constants:
            return constants[id(node)]
        if is_constant := self.variable not in node.names:
            do = formulas.arithmetic
        if head in NUMERIC or head == "negate" or (head in ("min", "max") and parts[1:]):
            operands: list[Number] = []
            for part in parts:
                # A comprehension would halve the length of the longest sum that fits the stack.
                operands += [self.walk(part, do, x)]
            value = calculate(do, NUMERIC.get(head, head), operands)
        elif head == "if":
            test, *outcomes = parts
            value = self.branch(test, do, x, *(partial(self.walk, y, do, x) for y in outcomes))
        elif head in OVER_ITEMS and node.value and formulas.items:
            terms = (Curve(formulas, node.value, item)(do) for item in formulas.items)
            value = reduce(lambda p, q: calculate(do, OVER_ITEMS[head], [p, q]), terms)
        elif head == "name" and not is_constant:
            value = x
        else:
            value = as_number(self.plain(node, x))
        if is_constant:
            constants[id(node)] = value
        return value

    def plain(self, node: Node, x: Any) -> Any:
        names, own = self.formulas.names, self.own
        if node.head == "constant":
            return node.value
        if self.variable in node.names:
            if type(x) is not Fraction:
                raise Unsupported(f"{self.variable} inside more than arithmetic")
            own = own | {self.variable: exact(x)}
        elif node.head == "name" and (node.value in names or node.value in own):
            return names[node.value] if node.value in names else own[node.value]
        return self.formulas.plain(node, own, True)

    def branch(
        self, test: Node, do: Arithmetic, x: Any, then: Callable[[], Any], other: Callable[[], Any]
    ) -> Any:
        head, parts, is_whole = test.head, test.parts, self.formulas.is_whole
        require(is_whole or head in HOLDS_AT, "a condition is not one comparison")
        if head == "not":
            return self.branch(parts[0], do, x, other, then)
        if head in ("and", "or"):
            rest = joined(head, *parts[1:]) if parts[2:] else parts[1]
            onward = partial(self.branch, rest, do, x, then, other)
            outcomes = (onward, other) if head == "and" else (then, onward)
            return self.branch(parts[0], do, x, *outcomes)
        if head in HOLDS_AT and (self.variable in test.names or not is_whole):
            gap = do.apply("sub", *(self.walk(part, do, x) for part in parts))
            return do.choose(gap, lambda sign: then() if sign in HOLDS_AT[head] else other())
        return other() if self.plain(joined("not", test), x) else then()


# ---- instances -----------------------------------------------------------------------------------
# An instance of a source problem.
# Uses arithmetic, language.evaluation, language.formulas, reading.


class Instance(NamedTuple):
    """As it was used. Only KNAPSACK has `values` and a `goal`."""

    problem: str
    items: list[int]
    target: Fraction
    values: list[int]
    goal: int

    @property
    def loads(self) -> list[int]:
        """Where it asks for a split: the sums of the groups."""
        if self.problem == "3-partition":
            return [int(self.target)] * (len(self.items) // 3)
        return [int(self.target), sum(self.items) - int(self.target)]

    @property
    def features(self) -> set[str]:
        """KNAPSACK is SUBSET SUM if each value is its size, and the goal the capacity."""
        has = {
            self.problem: True,
            "odd-total": self.target.denominator != 1,
            "own-values": self.values and (self.values != self.items or self.target != self.goal),
            "no-rest": self.problem in ("subset-sum", "knapsack")
            and self.target >= sum(self.items),
        }
        return {feature for feature in has if has[feature]}

    @property
    def is_split(self) -> bool:
        return self.features.isdisjoint(("subset-product", "odd-total", "own-values"))

    def formulas(self, do: Arithmetic, *, is_whole: bool = False) -> Formulas:
        m = len(self.items) // (3 if self.problem == "3-partition" else 1)
        names: Scope = {"m": m, "H": exact(self.target)}
        lists = {"items": tuple(self.items)}
        if self.values:
            names["W"], lists["values"] = self.goal, tuple(self.values)
        return Formulas(
            do, item_names(lists), names | lists if is_whole else names, is_whole=is_whole
        )


# The keys that each source problem has beside its items.
SOURCES = {"partition": "", "3-partition": "", "subset-sum": "target", "subset-product": "target"}
SOURCES["knapsack"] = "target values goal"


def read_instance(side: Any, do: Arithmetic, totals: Any) -> Instance:
    def whole(number: Exact) -> int:
        do.spend(10 + bits(number) // 20)
        is_fit = number > 0 and number.denominator == 1 and bits(number) < 8_000
        require(is_fit, "a number of the instance is not whole, positive and short")
        return int(number)

    problem = typed(typed(side, dict, "source").get("problem"), str, "the source problem")
    require(problem in SOURCES, "the source problem is not known")
    table(side, "source", f"problem given multiply add answer evidence {SOURCES[problem]}")
    given = list(map(do.read, typed(side["given"], list, "given")))
    factor, shift = (typed(side[key], int, key) for key in ("multiply", "add"))
    keeps_answer = factor == 1 if problem == "subset-product" else factor > 0
    keeps_answer &= shift == 0 or problem == "3-partition"
    require(keeps_answer and all(x > 0 for x in given), "these steps do not keep the answer")
    items = [whole(item * factor + shift) for item in given]
    values = [whole(rational_of(x)) for x in typed(side.get("values", []), list, "values")]
    if "target" in side:
        target = Fraction(whole(rational_of(side["target"])))
    else:
        target = Fraction(sum(items), 2 if problem == "partition" else len(items) // 3 or 1)
    fits = {
        "partition": target.denominator == 1 or totals == "any",
        "3-partition": target.denominator == 1 and len(items) % 3 == 0,
        "subset-product": 1 not in items,
        "knapsack": len(values) == len(items),
    }
    require(items and fits.get(problem, True), "the items do not fit the source problem")
    is_inside = problem != "3-partition" or all(2 * h < target < 4 * h for h in items)
    require(is_inside, "an item is outside (H/4, H/2)")
    return Instance(problem, items, target, values, whole(rational_of(side.get("goal", 1))))


# ---- rules.groups --------------------------------------------------------------------------------
# The rule groups: a solution of the source problem.
# Uses arithmetic, instances, reading.


def by_groups(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    """Where the question is for some of the items, they are the first group."""
    listed = table(evidence, "the rule groups", "rule groups")["groups"]
    groups = [list_of(group, int, "a group") for group in typed(listed, list, "groups")]
    positions = sorted(position for group in groups for position in group)
    is_whole = positions == list(range(1, len(instance.items) + 1))
    require(is_whole, "the groups do not use each item once")
    sizes = [[instance.items[k - 1] for k in group] for group in groups]
    if instance.problem == "knapsack":
        worth = sum(instance.values[k - 1] for k in groups[0])
        is_solved = sum(sizes[0]) <= instance.target and worth >= instance.goal
    elif instance.problem == "subset-product":
        do.spend(sum(size.bit_length() for size in sizes[0]) ** 2 // 500_000)
        is_solved = math.prod(sizes[0]) == instance.target
    else:
        checked = sizes[:1] if instance.problem == "subset-sum" else sizes
        is_solved = all(sum(group) == instance.target for group in checked)
    require(is_solved, "a group misses H, or the goal")


# ---- rules.splits --------------------------------------------------------------------------------
# The rules sums, weights and cases: the items have no split into groups of given loads.
# Uses arithmetic, instances, reading.


class Splits:
    def __init__(self, sizes: Sequence[int], arithmetic: Arithmetic) -> None:
        self.sizes, self.spend = sorted(sizes), arithmetic.spend
        self.counts, self.unit = Counter(sizes), math.gcd(*sizes) or 1
        self.halves: list[list[int]] = []
        known = arithmetic.of_sizes.setdefault(tuple(self.sizes), ({}, {}))
        self.known_sums: dict[tuple[int, int], bool] = known[0]
        self.known_groups: dict[int, list[tuple[int, ...]]] = known[1]

    def reaches(self, low: int, high: int) -> bool:
        """Whether some subset has a sum from low to high."""
        if (low, high) not in self.known_sums:
            self.known_sums[low, high] = self.has_sum(low, high)
        return self.known_sums[low, high]

    def has_sum(self, low: int, high: int) -> bool:
        unit = self.unit
        if high // unit * unit < low:
            return False
        half, longest = len(self.sizes) // 2, max([high, *self.sizes[-1:]]).bit_length()
        list_work = 2 ** min(len(self.sizes) - half, 99) * (2 + longest // 30)
        bit_work = len(self.sizes) * (high // unit) // 8_000 + (high // unit) // 300
        self.spend(min(list_work, bit_work) + len(self.sizes))
        if bit_work < list_work:
            # Bit k says whether k units are a sum.
            sums, mask = 1, (2 << high // unit) - 1
            for size in self.sizes:
                sums |= sums << size // unit & mask if size <= high else 0
            return sums >> -(-low // unit) != 0
        if not self.halves:
            for part in (self.sizes[:half], self.sizes[half:]):
                self.halves.append(reduce(lambda s, k: sorted(s + [x + k for x in s]), part, [0]))
        first, second = self.halves
        if low == high:
            return not set(second).isdisjoint([low - x for x in first])
        return any(bisect_left(second, low - x) < bisect_left(second, high - x + 1) for x in first)

    def groups(self, load: int) -> list[tuple[int, ...]]:
        """Every group of sizes with this sum, each written from its largest size down."""
        if load not in self.known_groups:
            self.known_groups[load] = sorted(self.completions((), load, sorted(self.counts)))
        return self.known_groups[load]

    def completions(
        self, group: tuple[int, ...], need: int, sizes: list[int]
    ) -> Iterator[tuple[int, ...]]:
        largest = group[-1] if group else need
        self.spend(2)
        if need <= largest and group.count(need) < self.counts[need]:
            yield (*group, need)
        for size in sizes:
            if size > largest or need - size < sizes[0]:
                break
            self.spend(1)
            if group.count(size) < self.counts[size]:
                yield from self.completions((*group, size), need - size, sizes)

    def refute(self, loads: Sequence[int], evidence: Any) -> None:
        """The loads are positive and add up to the sizes."""
        rule = typed(evidence, dict, "the evidence").get("rule")
        if rule == "sums":
            load = typed(table(evidence, "the rule sums", "rule load")["load"], int, "the load")
            require(
                load in loads and not self.reaches(load, load), "sums: that load is no obstacle"
            )
        elif rule == "weights":
            listed = list_of(
                table(evidence, "the rule weights", "rule weights")["weights"], int, "weights"
            )
            require(len(listed) == len(self.counts), "weights: there must be one for each size")
            self.spend(sum(map(len, (self.sizes, *self.all_groups(loads)))) // 8)
            weight = dict(zip(sorted(self.counts), listed, strict=True))
            most = {
                load: max((sum(map(weight.__getitem__, g)) for g in self.groups(load)), default=0)
                for load in set(loads)
            }
            is_heavier = sum(map(weight.__getitem__, self.sizes)) > sum(
                map(most.__getitem__, loads)
            )
            require(is_heavier, "weights: the groups can carry the weight of the items")
        else:
            require(rule == "cases", "the rule for a split is not known")
            sizes = iter(
                list_of(table(evidence, "the rule cases", "rule sizes")["sizes"], int, "sizes")
            )
            self.refute_by_cases(
                self.counts, Counter(loads), self.all_groups(loads), lambda *_: next(sizes, 0)
            )
            require(next(sizes, None) is None, "cases: there are sizes left over")

    def all_groups(self, loads: Sequence[int]) -> list[tuple[int, ...]]:
        return [group for load in sorted(set(loads)) for group in self.groups(load)]

    def refute_by_cases(
        self,
        left: Counter[int],
        loads: Counter[int],
        groups: list[tuple[int, ...]],
        choose: Callable[[Counter[int], list[tuple[int, ...]]], int],
    ) -> None:
        """An item of the chosen size is in some group. Each is tried, and then stays excluded."""
        size = choose(left, groups)
        require(left[size] > 0, "cases: a case is left open")
        self.spend(10 + len(groups) // 8)
        for group in [group for group in groups if size in group]:
            self.spend(len(left) + 2 * len(groups))
            rest, other_loads = left - Counter(group), loads - Counter([sum(group)])
            fitting = [
                g for g in groups if other_loads[sum(g)] and all(g.count(k) <= rest[k] for k in g)
            ]
            self.refute_by_cases(rest, other_loads, fitting, choose)
            groups = [other for other in groups if other != group]


def by_split(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    Splits(instance.items, do).refute([load for load in instance.loads if load > 0], evidence)


# ---- rules.remainders ----------------------------------------------------------------------------
# The rules remainders and parity: no split leaves the right remainders.
# Uses arithmetic, instances, reading.


def reaches_remainder(items: list[int], target: int, modulus: int, do: Arithmetic) -> bool:
    """Whether some subset's sum leaves the target's remainder. Bit k says that of remainder k."""
    do.spend(1 + modulus // 30)
    sums, mask, wanted = 1, (1 << modulus) - 1, target % modulus
    for item in items:
        do.spend(2 + modulus // 2_000 + item.bit_length() // 1_000)
        shifted = sums << item % modulus
        sums |= (shifted & mask) | (shifted >> modulus)
        if sums >> wanted & 1:
            return True
    return False


def outweighs_triples(instance: Instance, modulus: int, weights: list[int], do: Arithmetic) -> bool:
    """Whether the items weigh more than m triples can whose sums leave the remainder of H."""
    counts = Counter(item % modulus for item in instance.items)
    require(len(weights) == len(counts), "remainders: there must be one weight for each")
    weight, target = dict(zip(sorted(counts), weights, strict=True)), int(instance.target)
    do.spend(len(instance.items) // 2 + len(counts) ** 2 * (1 + target.bit_length() // 500))
    triples = ((x, y, (target - x - y) % modulus) for x in weight for y in weight)
    most = max((weight[x] + weight[y] + weight[z] for x, y, z in triples if z in weight), default=0)
    return sum(weight[x] * counts[x] for x in counts) > most * len(instance.loads)


def by_remainders(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    is_triples = instance.problem == "3-partition"
    table(evidence, "the rule remainders", "rule modulus weights" if is_triples else "rule modulus")
    modulus = typed(evidence["modulus"], int, "the modulus")
    require(modulus > 0, "the modulus is not positive")
    if is_triples:
        weights = list_of(evidence["weights"], int, "weights")
        holds = outweighs_triples(instance, modulus, weights, do)
    else:
        holds = not reaches_remainder(instance.items, instance.loads[0], modulus, do)
    require(holds, "remainders: that modulus is no obstacle")


def by_parity(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    table(evidence, "the rule parity", "rule")
    require(instance.target.denominator == 2, "parity: H is whole")


# ---- rules.products ------------------------------------------------------------------------------
# The rule products: no items multiply to the target.
# Uses arithmetic, instances, reading.


def reaches_product(instance: Instance, do: Arithmetic) -> bool:
    """Follow what is still needed of H. It has to divide the product of the items that are left."""
    target = int(instance.target)
    price = 2 + target.bit_length() ** 2 // 200_000
    do.spend(len(instance.items) * price * 3)
    items = sorted(item for item in instance.items if target % item == 0)
    supplies = accumulate(items, lambda x, y: math.gcd(target, x * y), initial=1)
    needs = {target}
    for item, supply in reversed(list(zip(items, supplies, strict=False))):
        do.spend(len(needs) * price)
        needs |= {need // item for need in needs if need % item == 0}
        needs = {need for need in needs if supply % need == 0}
    return 1 in needs


def by_products(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    table(evidence, "the rule products", "rule")
    require(not reaches_product(instance, do), "products: some items multiply to H")


# ---- rules.choices -------------------------------------------------------------------------------
# The rule choices: no items fit the knapsack and are worth the goal.
# Uses arithmetic, instances, reading.


def reaches_goal(instance: Instance, price: Fraction, do: Arithmetic) -> bool:
    """List the choices from each half of the items that may reach the goal, and pair them.

    A choice that fits is worth at most price * H plus its items' gains, value - price * size.
    """
    (top, bottom), room = price.as_integer_ratio(), int(instance.target)
    pairs = list(zip(instance.items, instance.values, strict=True))
    work = 3 + (bits(price) + room.bit_length()) ** 2 // 500_000
    do.spend(len(pairs) * work)
    gains = [max(0, value * bottom - size * top) for size, value in pairs]
    halves = []
    for half in (0, 1):
        choices, hope = [(0, 0)], room * top + sum(gains) - instance.goal * bottom
        for (size, value), gain in zip(pairs[half::2], gains[half::2], strict=True):
            do.spend(len(choices) * work)
            more = [(x + size, y + value) for x, y in choices if x + size <= room]
            merged, choices, hope = sorted(choices + more), [], hope - gain
            for x, y in merged:
                if hope + y * bottom - x * top >= 0 and (not choices or y > choices[-1][1]):
                    choices.append((x, y))
        halves.append(choices)
    first, second = halves
    partners = ((y, bisect_left(second, (room - x + 1,))) for x, y in first)
    return any(k and y + second[k - 1][1] >= instance.goal for y, k in partners)


def by_choices(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    price = rational_of(table(evidence, "the rule choices", "rule price")["price"])
    require(price >= 0 and not reaches_goal(instance, price, do), "choices: one is left open")


# ---- general.kinds -------------------------------------------------------------------------------
# The types of a problem's parts, such as "edges on V".
# Uses language.evaluation, language.syntax, language.values, reading.


LEAST = {"integer": None, "natural": 0, "natural number": 0, "positive integer": 1}


class Kind(NamedTuple):
    """`detail` is the least "integer", the formula of an "element", or the size of a "set"."""

    head: str
    parts: tuple[Kind, ...] = ()
    detail: Any = None
    may_be_empty: bool = False

    @property
    def is_finite(self) -> bool:
        is_sized = self.head in ("element", "row") or (self.head == "set" and self.detail)
        return bool(is_sized) and all(part.is_finite for part in self.parts)

    @property
    def can_be_found(self) -> bool:
        is_listed = self.head in ("map", "set", "order") and self.parts[-1].is_finite
        return is_listed or self.is_finite

    def has_empty(self, value: Any) -> bool:
        if self.head in ("set", "list") and not self.may_be_empty:
            return not value or any(map(self.parts[0].has_empty, value))
        return self.head == "row" and any(map(Kind.has_empty, self.parts, value))


def read_kind(text: Any, known: frozenset[str]) -> Kind:
    require(len(typed(text, str, "a type")) <= 300, "a type is too long")
    text = " ".join(text.split())
    if text == "set":
        return Kind("set", (Kind("any"),))
    if text.removesuffix("s") in LEAST:
        return Kind("integer", (), LEAST[text.removesuffix("s")])
    if match := re.fullmatch("maps? from (.+?) to (.+)", text):
        key, entry = (read_kind(part, known) for part in match.groups())
        require(key.is_finite, "the keys of a map are endless")
        return Kind("map", (key, entry))
    depths = list(accumulate((char in "([{") - (char in ")]}") for char in text))
    commas = [k for k, char in enumerate(text) if (char, depths[k]) == (",", 1)]
    if commas and text[0] + text[-1] == "()":
        pieces = (text[j + 1 : k] for j, k in zip([0, *commas], [*commas, -1], strict=True))
        return Kind("row", tuple(read_kind(piece, known) for piece in pieces))
    if not (match := re.fullmatch("([a-z]+?)s? (?:of|on) (.+)", text)):
        return Kind("element", (), read_formula(text, known))
    inner = read_kind(match[2], known)
    literal = Kind("row", (inner, read_kind("{1, -1}", known)))
    kinds = {
        "element": inner,
        "list": Kind("list", (inner,)),
        "set": Kind("set", (inner,)),
        "subset": Kind("set", (inner,)),
        "pair": Kind("set", (inner,), 2),
        "triple": Kind("set", (inner,), 3),
        "edge": Kind("set", (Kind("set", (inner,), 2),), may_be_empty=True),
        "arc": Kind("set", (Kind("row", (inner, inner)),), may_be_empty=True),
        "clause": Kind("list", (Kind("list", (literal,)),)),
    } | ({"order": Kind("order", (inner,))} if inner.head == "element" else {})
    require(match[1] in kinds, "a type is not known")
    return kinds[match[1]]


class Domains:
    """The types for one instance."""

    def __init__(self, evaluator: Evaluator, names: Scope) -> None:
        self.evaluator, self.names, self.known = evaluator, names, dict[int, frozenset[Any]]()

    def domain(self, kind: Kind) -> frozenset[Any]:
        if id(kind) not in self.known:
            value = self.evaluator.value(kind.detail, self.names)
            self.known[id(kind)] = self.evaluator.apply("set", [value])
        return self.known[id(kind)]

    def all_values(self, kind: Kind) -> tuple[Any, ...]:
        """Those of a finite type, in the fixed order."""
        if kind.head == "element":
            return in_order(self.domain(kind))
        columns, spend = list(map(self.all_values, kind.parts)), self.evaluator.do.spend
        if kind.head == "row":
            spend(math.prod(map(len, columns)) * (10 + len(columns)))
            return tuple(product(*columns))
        spend(math.comb(len(columns[0]), kind.detail) * 20)
        return tuple(map(frozenset, combinations(columns[0], kind.detail)))

    def fitted(self, kind: Kind, value: Any) -> Any:
        """The value, with a list as a set or a map where the type has one."""
        head, parts, detail, _ = kind
        pay_for([value], self.evaluator.do)
        if head == "any":
            return value
        if head == "integer":
            fits = isinstance(value, int) and (detail is None or value >= detail)
        elif head == "element":
            if value not in self.domain(kind) and type(value) is tuple:
                value = frozenset(value)
            fits = value in self.domain(kind)
        elif type(value) not in COLLECTIONS:
            fits = False
        elif head == "map":
            return self.fitted_map(parts[0], parts[1], value)
        elif head == "row":
            fits = type(value) is tuple and len(value) == len(parts)
            value = tuple(map(self.fitted, parts, elements(value)))
        else:
            row = tuple(self.fitted(parts[0], part) for part in elements(value))
            if head == "order":
                fits = len(row) == len(set(row)) == len(self.domain(parts[0]))
                fits &= type(value) is tuple or not value
            else:
                fits = detail in (None, len(set(row)))
            value = frozenset(row) if head == "set" else row
        require(fits, f"a value does not fit its type, which asks for: {head}")
        return value

    def fitted_map(self, key: Kind, entry: Kind, value: Any) -> Lookup:
        keys = self.all_values(key)
        pay_for(keys, self.evaluator.do)
        pairs = list(value.items() if type(value) is Lookup else elements(value))
        if not all(type(pair) is tuple and len(pair) == 2 for pair in pairs):
            is_row = type(value) is tuple and keys == tuple(range(len(keys)))
            require(is_row, "a value does not fit its type, which asks for: map")
            pairs = list(enumerate(value))
        entries = {(self.fitted(key, x), self.fitted(entry, y)) for x, y in pairs}
        require(len(entries) == len(dict(entries)) == len(keys), "a map has not one value a key")
        return Lookup(entries)


# ---- general.library -----------------------------------------------------------------------------
# The digests of the library's definitions. No other definition passes under their names.


# A released line stays, as certificates hold the definition that it stands for.
LIBRARY = """
c6264560109fcaa5d471133c2add45a1195e8c6c74dbf0ec5802b2bab9627afb 3-colouring
d16177becc59cee2b9574b576d2e28507ad87318c98b1c01ea86357943d8184d 3-dimensional-matching
8874e73e4486db34adcc6a8f30539b88bd73e6b33fb69dcf881375e226a72c86 3-partition
4d0d146c2f57ca33225a07c301542290d1a698f47e2ea1c1a71d4763ca9dafea 3-sat
de178560f56ea5d47bd763c97e1f793bb437bd246dbbeba80552cccf7f46092c bin-packing
e4fe3ce066e76aa21ae17ceba0b20047301f157b47b6bb80fac4abf22b675585 clique
02162c60b10c55c5fbde16a3dcbe056fe87d02359658d6bb3441c015c799c7b2 clique-cover
3897d3a6a8c480775079fc3e0c48eafaf6980b43324fa5db1f836f1d009e92d1 colouring
017b047f88a998ad33c91417ca8ccd818a90dfba4155e62c071f7452296def75 directed-hamiltonian-cycle
aefddd2d7bfe40599b692c545495db340c0ddc7d1d0fc1119fe257e7c6098002 directed-hamiltonian-path
392ee3ef10ae14ba9cddce323e0642789769242431db12f3d6d2c6fa8ed81073 dominating-set
b30c3ee1cb68010cde4210e63530ee50d45b88d36983876d12d312b59f6b9d1f equal-cardinality-partition
ffdd9abf56560edc44c40ba68ff12ced1be2387566c8bb641163a6268dafd723 even-odd-partition
1060d1027df10791a13c5d228e233963ae34b8d3249caf9e7970919b266abc9d exact-cover
284ca964ffe7f7b95e818bb7d6c71180c4f9473f9acff58494d9936cd9165fc2 feedback-arc-set
320e9908163d98113afcc660b6de3828ae2ca3833cc52e1d3a9dd82243561176 feedback-vertex-set
e210dec6b02044dd8214b8acc9eb2f29111290ee4e3dc387d2b93489208aae80 hamiltonian-cycle
53c23cde0f746bda429dd87077489e3a4c65d57d7e4af18184e0998817ae1365 hamiltonian-path
6e392769e1056f6adc7f4bacacf6017103c00c0b077e0fb91d29631fd9056846 hitting-set
9105e82d802b69fdcfbcb76745977c7703e3c85731a93d62422e7a4ee57e93ec independent-set
b9496907b261c6fb3e906ad688fb506d4abd6c2a9c2605a040d0ddebeebcba7b integer-programming
1705c8453158f888fdcf2734b45498dccd85880e13b87b02d317d9ce180872bb job-sequencing
0f694b84e3d9c7a16115fa745635cfae84ebdfb23913ff284f1d76c8a8e4b4a1 knapsack
e0b9cadaff24182dc86e5210f5dddbb5a04e1b7a87c39f8a9deb83ddc4ac4542 max-cut
3065780c481fd954ecb533f7079a843a41041209933bf6f069503056261177dd nae-3-sat
8a4b629f752fa99c29de88665741fb97aa17998d3818da0f79620b8034577a7f numerical-3-dimensional-matching
19dc3241debc39fc6323bcc8b14445daf54faa0b6eda6dbc9fb7e80d6d1a9153 numerical-matching-with-target-sums
0c98e4cb0fcf080c51b3f7608b7253f7274ec5ec9e877d75ad102ec7eb3230b3 partition
1544814feb0c34cf4d35ba4d2161eabea79dd968815c220a6ce21d8e40b5b75b sat
3116ecad2472c4192450445fe3b1831908e46ff79eb2693a8a08e81bd7c65d4f set-cover
03a90420b28d11486127378a1613f3623daaa480bc6c19df5dd3f6c0726e9109 set-packing
fd10ad23127268696c7ed671417fef1025d7e4699a82eedd303bd5a70efb6eb8 steiner-tree
bdf3a63ac0ab97eeab54f6b31953b9968cdc96b272662352cb8d8a679c3dcc11 subset-product
1b1579daf18842ef7d28ec50c987ac980819f8e0f50c870fccffd728f00bed1b subset-sum
109a156ee9a80066afa889191182b02affd2d3376785eb80af825aa2e158e5e3 travelling-salesman
ed22d7487424b3cc66348c47097221c96da5555312058aef51a6b5c7d5ec2d56 vertex-cover
3345c29510e8a7436ca9746da0f4c94c1388dc51ad816dd9ea090efdc2993ec1 weighted-max-cut
"""


# ---- general.questions ---------------------------------------------------------------------------
# A problem as its tables define it, with one instance.
# Uses arithmetic, general.kinds, general.library, language.evaluation, language.syntax, reading.


MEANING = ("given", "let", "conditions", "as_source", "find", "rules", "keys")


def digest(definition: dict[str, Any]) -> str:
    tables = [list(definition.get(heading, {}).items()) for heading in MEANING]
    return hashlib.sha256(json.dumps([definition["name"], *tables]).encode()).hexdigest()


def entries(holder: dict[str, Any], heading: str) -> dict[str, Any]:
    found = dict(typed(holder.get(heading, {}), dict, heading))
    require(len(found) <= 100, f"{heading} has more than 100 entries")
    return found


class Question:
    """Has this instance a solution? `parts` may also state what the problem's `let` derives."""

    def __init__(self, stated: Any, parts: Scope, do: Arithmetic) -> None:
        optional = "question convention let conditions as_source keys"
        self.definition = table(stated, "a definition", "name given find rules", optional)
        self.name: str = typed(stated["name"], str, "the name")
        given, let, conditions, _, find, rules, keys = (entries(stated, key) for key in MEANING)
        self.is_in_library = digest(stated) in LIBRARY.split()
        self.evaluator, self.names = Evaluator(do), dict[str, Any]()
        self.domains, self.has_empty = Domains(self.evaluator, self.names), False
        names = [*given, *let, *find]
        require(len(set(names)) == len(names), "a problem gives a name two meanings")
        by_key = {str(key): name for name, key in keys.items()}
        parts, count = {by_key.get(key, key): value for key, value in parts.items()}, len(parts)
        is_whole = len(parts) == count and given.keys() <= parts.keys() <= {*given, *let}
        require(is_whole, "an instance has not the parts of its problem")
        self.given = {
            name: read_kind(text, frozenset(names[:k]))
            for k, (name, text) in enumerate(given.items())
        }
        for name, kind in self.given.items():
            self.names[name] = self.domains.fitted(kind, parts[name])
            self.has_empty |= kind.has_empty(self.names[name])
        for name, text in let.items():
            self.names[name] = value = self.value(text)
            require(parts.get(name, value) == value, "a part is not what the others make it")
        require(all(map(self.value, conditions.values())), "an instance breaks a condition")
        self.find = {name: read_kind(text, frozenset(self.names)) for name, text in find.items()}
        require(all(kind.can_be_found for kind in self.find.values()), "find has an endless type")
        self.rules: list[Node] = [read_formula(text, frozenset(names)) for text in rules.values()]

    def value(self, text: Any) -> Any:
        return self.evaluator.value(read_formula(text, frozenset(self.names)), self.names)

    def check_solution(self, candidate: Scope) -> None:
        require(candidate.keys() == self.find.keys(), "a solution has not the parts to be found")
        found = {x: self.domains.fitted(kind, candidate[x]) for x, kind in self.find.items()}
        holds = all(self.evaluator.value(rule, self.names | found) for rule in self.rules)
        require(holds, "the solution breaks a rule")


# ---- general.circuit -----------------------------------------------------------------------------
# Gates, sums, and the clauses that they become.
# A literal is a variable's number or its negative. Whatever values the plain variables have, each
# gate and each sum has a value that meets its clauses. So only `insist` can rule anything out.
# Uses arithmetic, reading.


TRUE, FALSE = 1, -1
MAX_VARIABLES = 2_000_000
# Pairs of a weight above 0 and a literal. At most one of the literals is true.
Choice = list[tuple[int, int]]


class Total(NamedTuple):
    """`variable` says whether the weights of the true variables reach the bound, or equal it."""

    variable: int
    weights: dict[int, int]
    bound: int
    is_equation: bool


class Circuit:
    def __init__(self, do: Arithmetic) -> None:
        self.do, self.count = do, TRUE
        self.gates: dict[int, tuple[int, ...]] = {}
        self.by_inputs: dict[tuple[int, ...], int] = {}
        self.totals: list[Total] = []
        self.insisted: set[int] = set()
        self.demands: list[list[int]] = []

    def fresh(self) -> int:
        self.do.spend(4)
        self.count += 1
        require(self.count <= MAX_VARIABLES, "the rules need too many variables", 3)
        return self.count

    def every(self, literals: Iterable[int]) -> int:
        inputs = set(literals) - {TRUE}
        self.do.spend(2 + len(inputs) // 2)
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        if len(inputs) < 2:
            return max(inputs, default=TRUE)
        if (key := tuple(sorted(inputs))) not in self.by_inputs:
            self.by_inputs[key] = self.fresh()
            self.gates[self.count] = key
        return self.by_inputs[key]

    def some(self, literals: Iterable[int]) -> int:
        return -self.every(-literal for literal in literals)

    def at_most_one(self, literals: Sequence[int]) -> int:
        seen, clashes = FALSE, []
        for literal in literals:
            clashes.append(self.every((seen, literal)))
            seen = self.some((seen, literal))
        return -self.some(clashes)

    def insist(self, literal: int) -> None:
        waiting = [literal]
        while waiting:
            if (literal := waiting.pop()) not in self.insisted:
                self.insisted.add(literal)
                if literal in self.gates:
                    waiting += reversed(self.gates[literal])
                else:
                    self.demands.append([-each for each in self.gates.get(-literal, [-literal])])

    def insist_on_one(self, literals: Sequence[int]) -> None:
        self.insist(self.some(literals))
        self.insist(self.at_most_one(literals))

    def total(self, weights: dict[int, Exact], bound: Exact, is_equation: bool) -> int:
        if not (weights := {variable: w for variable, w in sorted(weights.items()) if w}):
            return TRUE if (bound == 0 if is_equation else bound <= 0) else FALSE
        scale = 1
        for number in (bound, *weights.values()):
            scale = math.lcm(scale, number.denominator)
            self.do.spend(2 + (bits(number) + bits(scale)) ** 2 // 500_000)
        unit = math.gcd(*(int(number * scale) for number in (bound, *weights.values())))
        whole = {variable: weight * scale // unit for variable, weight in weights.items()}
        self.totals.append(Total(self.fresh(), whole, bound * scale // unit, is_equation))
        return self.count

    def count_up(self, total: Total, hint: Any) -> None:
        """Give a sum its gates. Where a group has two true literals, the sum is left free."""
        table(hint, "the hint for a sum", "", "groups base")
        groups = list_of(hint.get("groups", [[each] for each in total.weights]), list, "groups")
        named = sorted(abs(each) for group in groups for each in list_of(group, int, "a group"))
        require(named == list(total.weights), "the groups do not have each term of the sum once")
        base = typed(hint.get("base", 0), int, "the base")
        require(base > 1 or "base" not in hint, "the base is below 2")
        choices, bound, checks = [], total.bound, []
        for group in groups:
            pairs = [(total.weights[x] if x > 0 else -total.weights[-x], x) for x in group]
            bound += sum(weight for weight, literal in pairs if literal < 0)
            if (least := min([0, *(weight for weight, _ in pairs)])) < 0:
                pairs.append((0, -self.some(group)))
            choices.append([(weight - least, x) for weight, x in pairs if weight > least])
            bound -= least
        while base and any(weight >= base for choice in choices for weight, _ in choice):
            # Add what makes the bound a multiple of the base, and take off the last digits.
            bound, added = -(-bound // base), -bound % base
            digits = [[(w % base, x) for w, x in choice if w % base] for choice in choices]
            marks = range(-added, sum(max(choice)[0] for choice in digits if choice) + 1, base)
            reaches = self.counter(digits, {mark + k for mark in marks for k in (0, 1)})
            if total.is_equation:
                checks.append(self.some([self.every((reaches[k], -reaches[k + 1])) for k in marks]))
            choices = [[(w // base, x) for w, x in choice if w >= base] for choice in choices]
            choices = [*filter(None, choices), *([(1, reaches[mark])] for mark in marks[1:])]
            self.do.spend(sum(2 + bits(w) // 200 for choice in choices for w, _ in choice))
        reaches = self.counter(choices, {bound, bound + total.is_equation})
        holds = self.every(
            [*checks, reaches[bound], -reaches[bound + 1] if total.is_equation else TRUE]
        )
        apart = self.every([self.at_most_one(group) for group in groups])
        cases = self.every((apart, holds)), self.every((-apart, self.fresh()))
        self.gates[total.variable] = (self.some(cases),)

    def counter(self, choices: list[Choice], needs: set[int]) -> dict[int, int]:
        """For each need, a literal for whether the chosen weights add up to that or more."""
        most, layers, wanted = sum(max(choice)[0] for choice in choices if choice), [], needs
        for choice in filter(None, choices):
            unsettled = sorted(need for need in wanted if 0 < need <= most)
            self.do.spend(len(unsettled) * len(choice) * (10 + bits(most) // 100))
            layers.append((choice, unsettled))
            wanted = {need - weight for need in unsettled for weight, _ in [(0, 0), *choice]}
            most -= max(choice)[0]
        known: dict[int, int] = {}

        def reaches(need: int) -> int:
            return known.get(need, TRUE if need <= 0 else FALSE)

        for choice, unsettled in reversed(layers):
            alike: dict[int, list[int]] = {}
            for weight, literal in choice:
                alike.setdefault(weight, []).append(literal)
            ways = [(0, TRUE), *((weight, self.some(each)) for weight, each in alike.items())]
            known = {
                need: self.some([self.every((x, reaches(need - weight))) for weight, x in ways])
                for need in unsettled
            }
        return {need: reaches(need) for need in needs}

    def clauses(self) -> list[list[int]]:
        """The demands, and for each literal of a gate that a clause has, what that implies."""
        clauses, seen = [[TRUE], *self.demands], set()
        waiting = [literal for clause in clauses for literal in clause]
        for literal in waiting:
            if abs(literal) in self.gates and literal not in seen:
                seen.add(literal)
                inputs = [x if literal > 0 else -x for x in self.gates[abs(literal)]]
                self.do.spend(2 + len(inputs))
                clauses += [[-literal, x] for x in inputs] if literal > 0 else [[-literal, *inputs]]
                waiting += inputs
        return clauses


# ---- general.unknowns ----------------------------------------------------------------------------
# Values that depend on the candidate, and what the operators and functions make of them.
# Each stands for the true value wherever a rule, worked out for a solution, comes to it. Elsewhere
# it may stand for anything, so a case that is `Undefined` is left out.
# Uses general.circuit, language.evaluation, language.values, reading.


MAX_CASES = 20_000
# Pairs of a literal and a value, which counts only where the literal is true.
Guarded = list[tuple[int, Any]]


class Unknown:
    """Any other value is plain in all its parts."""


@dataclass(eq=False)
class Cases(Unknown):
    """The plain value whose literal is true."""

    when: dict[Any, int]


@dataclass(eq=False)
class Linear(Unknown):
    """The sum of the weights of the true variables, among them TRUE."""

    weights: dict[int, Exact]


@dataclass(eq=False)
class Subset(Unknown):
    """The set of the plain values whose literals are true. They are in the fixed order."""

    when: dict[Any, int]


@dataclass(eq=False)
class Sublist(Unknown):
    members: Guarded


@dataclass(eq=False)
class Shaped(Unknown):
    """A tuple, or a map with plain keys, that has unknown parts."""

    parts: Any


# These only move the parts of their values about.
MOVING = {"[]", "[:]", "+", "*", "zip", "enumerate", "reversed", "list", "tuple", "unpack"}


def shaped(value: Any) -> Any:
    if type(value) not in (tuple, Lookup):
        return value
    parts = value.values() if type(value) is Lookup else value
    return Shaped(value) if any(isinstance(part, Unknown) for part in parts) else value


def is_of(value: Any, *kinds: type) -> bool:
    return all(type(x) in kinds for x in (value.when if type(value) is Cases else [value]))


def where_defined(guarded: Iterable[tuple[int, Any]], of: Callable[[Any], Any]) -> Guarded:
    found = []
    for guard, value in guarded:
        try:
            found += [(guard, of(value))] if guard != FALSE else []
        except Undefined:
            continue
    return found


class Operations:
    def __init__(self, evaluator: Evaluator) -> None:
        self.plain, self.do = evaluator, evaluator.do
        self.circuit = Circuit(self.do)
        self.every, self.some = self.circuit.every, self.circuit.some

    def truth(self, value: Any) -> int:
        if not isinstance(value, Unknown):
            return TRUE if value else FALSE
        if type(value) is Linear:
            return -self.compared("==", value, 0)
        if type(value) is Cases:
            return self.some(guard for x, guard in value.when.items() if x)
        return self.some(guard for guard, _ in self.members(value))

    def flag(self, literal: int) -> Any:
        return literal == TRUE if abs(literal) == TRUE else Cases({True: literal, False: -literal})

    def within(self, guarded: Guarded, of: Callable[[Any], Guarded]) -> Iterator[tuple[int, Any]]:
        for outer, inner in where_defined(guarded, of):
            yield from ((self.every((outer, guard)), value) for guard, value in inner)

    def grouped(self, guarded: Guarded) -> dict[Any, int]:
        """For each plain value, in the fixed order, whether one of these has it."""
        guards: dict[Any, list[int]] = {}
        for guard, value in self.within(guarded, self.cases):
            pay_for([value], self.do)
            guards.setdefault(value, []).append(guard)
        found = {value: self.some(guards[value]) for value in sorted(guards, key=rank)}
        return {value: guard for value, guard in found.items() if guard != FALSE}

    def merged(self, guarded: Guarded) -> Any:
        """The value whose guard is true, where no two can be."""
        defined(guarded, "no case that has one")
        if len(guarded) == 1:
            return guarded[0][1]
        values = [value for _, value in guarded]
        if Linear in map(type, values) and all(is_of(x, Linear, *RATIONALS) for x in values):
            return self.added(guarded)
        return Cases(self.grouped(guarded))

    def cases(self, value: Any) -> Guarded:
        """Every plain value that it may have."""
        if not isinstance(value, Unknown):
            return [(TRUE, value)]
        if type(value) is Cases:
            return [(guard, x) for x, guard in value.when.items()]
        if type(value) is Linear:
            terms = [(variable, weight) for variable, weight in value.weights.items() if weight]
            return self.cases(self.folded("+", 0, terms))
        is_map = type(value) is Shaped and type(value.parts) is Lookup
        members = self.members(value)
        if is_map:
            members = [(TRUE, shaped((key, value.parts[key]))) for _, key in members]  # type: ignore[attr-defined]
        rows = where_defined(members, lambda part: self.by_cases("(,)", [part]))
        whole = Lookup if is_map else frozenset if type(value) is Subset else tuple
        return [(guard, whole(row)) for guard, row in self.cases(self.folded("+", (), rows))]

    def folded(self, head: str, neutral: Any, guarded: Guarded) -> Any:
        terms = (Cases(self.grouped([(guard, x), (-guard, neutral)])) for guard, x in guarded)
        return reduce(lambda x, y: self.by_cases(head, [x, y]), terms, neutral)

    def by_cases(self, head: str, operands: list[Any]) -> Any:
        """The plain operation on each choice of cases."""
        rows: Guarded = [(TRUE, [])]
        for cases in map(self.cases, operands):
            if len(rows) * len(cases) > MAX_CASES:
                raise Unsupported("a value with so many cases")
            rows = [(self.every((g, h)), [*row, x]) for g, row in rows for h, x in cases]
        return self.merged(where_defined(rows, partial(self.plain.apply, head)))

    def members(self, value: Any) -> Guarded:
        """The elements that it may have, in their order."""
        if type(value) is Cases:
            return list(self.within(self.cases(value), self.members))
        if type(value) is Subset:
            found = [(guard, x) for x, guard in value.when.items()]
        elif type(value) is Sublist:
            found = value.members
        else:
            found = [(TRUE, x) for x in elements(value.parts if type(value) is Shaped else value)]
        self.do.spend(len(found))
        return found

    def added(self, guarded: Guarded, factor: Exact = 1) -> Linear:
        def terms(value: Any) -> Guarded:
            defined(type(value) in (Linear, Cases, *RATIONALS), "a term that is no number")
            found = value.weights.items() if type(value) is Linear else self.cases(value)
            return [(guard, x) for guard, x in found if type(x) in RATIONALS and x]

        weights: dict[int, Exact] = {}
        for literal, weight in self.within(guarded, terms):
            weight = self.plain.number("*", weight, factor)
            signs = [(literal, "+")] if literal > 0 else [(TRUE, "+"), (-literal, "-")]
            for variable, sign in signs:
                weights[variable] = self.plain.number(sign, weights.get(variable, 0), weight)
        return Linear(weights)

    def compared(self, head: str, x: Any, y: Any) -> int:
        x, y = (y, x) if head in ("<=", ">") else (x, y)
        weights = self.added([(TRUE, x), (TRUE, self.added([(TRUE, y)], -1))]).weights
        bound = -weights.pop(TRUE, 0)
        return self.circuit.total(weights, bound, head == "==") * (-1 if head in ("<", ">") else 1)

    def on_sets(self, head: str, x: Any, y: Any) -> Any:
        first, second = self.grouped(self.members(x)), self.grouped(self.members(y))
        keys = sorted(first | second, key=rank)
        pairs = [(first.get(key, FALSE), second.get(key, FALSE)) for key in keys]
        if head in ("|", "&", "-"):
            gate, sign = self.some if head == "|" else self.every, -1 if head == "-" else 1
            guards = [gate((p, sign * q)) for p, q in pairs]
            return Subset(
                {k: guard for k, guard in zip(keys, guards, strict=True) if guard != FALSE}
            )
        below = self.every([self.some((-p, q)) for p, q in pairs])
        above = self.every([self.some((p, -q)) for p, q in pairs])
        both = {"<=": (below,), ">=": (above,), "<": (below, -above), ">": (above, -below)}
        return self.flag(self.every(both.get(head, (below, above))))

    def closure(self, arcs: Any) -> Subset:
        after: dict[Any, dict[Any, int]] = {}
        for arc, guard in self.grouped(self.members(arcs)).items():
            if type(arc) is tuple and len(arc) == 2:
                after.setdefault(arc[0], {})[arc[1]] = guard
        for middle in after:
            pay_for([middle] * len(after), self.do)
            for reached in [row for u, row in after.items() if middle in row and u != middle]:
                pay_for(list(after[middle]), self.do)
                for v, guard in after[middle].items():
                    if v != middle:
                        through = self.every((reached[middle], guard))
                        reached[v] = self.some((reached.get(v, FALSE), through))
        return Subset(self.grouped([(g, (u, v)) for u in after for v, g in after[u].items()]))

    def extreme(self, head: str, collection: Any) -> Any:
        guards = list(self.grouped(self.members(collection)).items())
        found, earlier = [], FALSE
        for value, guard in guards if head == "min" else reversed(guards):
            found.append((self.every((guard, -earlier)), value))
            earlier = self.some((guard, earlier))
        return self.merged(found)

    def apply(self, head: str, operands: list[Any]) -> Any:
        unknown = [type(x) for x in operands if isinstance(x, Unknown)]
        if not unknown:
            return self.plain.apply(head, operands)
        if head == "(,)":
            return Shaped(tuple(operands))
        is_key_unknown = head == "[]" and isinstance(operands[1], Unknown)
        if head in MOVING and set(unknown) == {Shaped} and not is_key_unknown:
            moved = self.plain.apply(head, [x.parts if type(x) is Shaped else x for x in operands])
            return shaped(tuple(map(shaped, moved)) if head in ("zip", "enumerate") else moved)
        if head == "!=":
            return self.flag(-self.truth(self.apply("==", operands)))
        if head in (*ON_SETS, "==") and all(is_of(x, Subset, frozenset) for x in operands):
            return self.on_sets(head, *operands)
        is_linear = Linear in unknown and all(is_of(x, Linear, *RATIONALS) for x in operands)
        match head, operands:
            case "not", [x]:
                return self.flag(-self.truth(x))
            case "len", [x]:
                return self.added([(guard, 1) for guard, _ in self.members(x)])
            case "sum", [x]:
                return self.added(self.members(x))
            case "prod", [x]:
                return self.folded("*", 1, self.members(x))
            case "all" | "any", [x]:
                return self.flag(self.quantified(head, where_defined(self.members(x), self.truth)))
            case "min" | "max", [x, *more]:
                return self.extreme(head, Shaped(tuple(operands)) if more else x)
            case ("set", [x]) | ("{,}", [_, _, _, *_] as x):
                return Subset(self.grouped(self.members(x if head == "set" else Shaped(tuple(x)))))
            case ("list" | "tuple", [x]) | ("sorted", [Subset() as x]):
                return Sublist(self.members(x))
            case "closure", [x]:
                return self.closure(x)
            case "in", [x, Subset(when)]:
                cases = self.cases(x)
                pay_for(cases, self.do)
                return self.flag(self.some([self.every((g, when.get(y, FALSE))) for g, y in cases]))
            case "in", [x, Sublist() | Shaped() as row]:
                same = where_defined(self.members(row), lambda y: self.apply("==", [x, y]))
                return self.apply("any", [Sublist(same)])
            case "[]", [Shaped() as row, key]:
                parts = where_defined(self.cases(key), lambda k: self.apply("[]", [row, k]))
                return self.merged(parts)
            case _, [x, y] if is_linear and head in (*ORDERS, "=="):
                return self.flag(self.compared(head, x, y))
            case "==", [x, y]:
                first, second = self.grouped([(TRUE, x)]), self.grouped([(TRUE, y)])
                both = [self.every((first[z], second[z])) for z in first if z in second]
                return self.flag(self.some(both))
            case "+" | "-" | "negate", [*rest, y] if is_linear:
                last = self.added([(TRUE, y)], 1 if head == "+" else -1)
                return self.added([(TRUE, term) for term in (*rest, last)])
            case "/", [x, int() | Fraction() as y] if is_linear:
                return self.added([(TRUE, x)], self.plain.number("/", 1, y))
            case "*", [Linear() as x, y] | [y, Linear() as x] if is_linear:
                return self.added([(g, self.added([(TRUE, x)], z)) for g, z in self.cases(y)])
        return self.by_cases(head, operands)

    def quantified(self, head: str, guarded: Guarded) -> int:
        """Whether all or any of these literals are true, of those whose guards are."""
        sign = 1 if head == "any" else -1
        return sign * self.some([self.every((guard, sign * x)) for guard, x in guarded])


# ---- general.encoding ----------------------------------------------------------------------------
# A problem's rules as a circuit, to which each solution gives values that meet every demand.
# Uses general.circuit, general.kinds, general.questions, general.unknowns, language.evaluation,
# language.syntax, language.values.


# Their values do not depend on the order of a list.
ORDERLESS = ("all", "any", "sum", "prod", "len", "min", "max", "set", "closure")


class Encoding(Operations):
    def __init__(self, question: Question) -> None:
        super().__init__(question.evaluator)
        self.domains = question.domains
        self.orders: list[list[Cases]] = []
        # By the number of an order, and whether it is closed to a cycle: what follows what.
        self.arcs: dict[tuple[int, bool], dict[Any, int]] = {}
        self.found = {name: self.variables(kind) for name, kind in question.find.items()}
        for rule in question.rules:
            self.circuit.insist(self.holds(rule, question.names | self.found))
        self.finish_orders()

    def variables(self, kind: Kind) -> Any:
        def of(inner: Kind) -> dict[Any, int]:
            return {value: self.circuit.fresh() for value in self.domains.all_values(inner)}

        if kind.is_finite:
            self.circuit.insist_on_one(list((when := of(kind)).values()))
            return Cases(when)
        if kind.head == "set":
            return Subset(of(kind.parts[0]))
        keys = self.domains.all_values(kind.parts[0])
        if kind.head == "map":
            return shaped(Lookup((key, self.variables(kind.parts[1])) for key in keys))
        self.orders.append([Cases(of(kind.parts[0])) for _ in keys])
        return shaped(tuple(self.orders[-1]))

    def is_plain(self, node: Node, names: Scope) -> bool:
        self.do.spend(2 + len(node.names) // 4)
        return not any(isinstance(names[name], Unknown) for name in node.names)

    def holds(self, node: Node, names: Scope) -> int:
        """A literal for whether the value is true. It is free if that is not worked out."""
        head, parts = node.head, node.parts
        try:
            if self.is_plain(node, names):
                return self.truth(self.plain.value(node, names))
            if head == "not":
                return -self.holds(parts[0], names)
            if head in ("and", "or"):
                sign, literals = 1 if head == "and" else -1, []
                for part in parts:
                    literals.append(sign * self.holds(part, names))
                    if literals[-1] == FALSE:
                        break
                return sign * self.every(literals)
            if head in ("all", "any") and parts[0].head == "for":
                turns = self.turns(parts[0], names, TRUE, is_orderless=True)
                return self.quantified(head, [(g, self.holds(*turn)) for g, turn in turns])
            return self.truth(self.value(node, names))
        except (Undefined, Unsupported):
            return self.circuit.fresh()

    def value(self, node: Node, names: Scope, is_orderless: bool = False) -> Any:
        head, parts = node.head, node.parts
        if head == "name":
            return names[node.value]
        if self.is_plain(node, names):
            return self.plain.value(node, names)
        if head == "if":
            condition = self.holds(parts[0], names)
            branches = [(condition, parts[1]), (-condition, parts[2])]
            return self.merged(where_defined(branches, lambda part: self.value(part, names)))
        if head in ("and", "or"):
            first = self.value(parts[0], names)
            stops = self.truth(first) * (1 if head == "or" else -1)
            rest = node._replace(parts=parts[1:]) if parts[2:] else parts[1]
            later = where_defined([(-stops, rest)], lambda part: self.value(part, names))
            return self.merged([(stops, first)] * (stops != FALSE) + later)
        if head == "for":
            turns = self.turns(node, names, TRUE, is_orderless)
            members = where_defined(turns, lambda turn: self.value(*turn))
            is_fixed = all(guard == TRUE for guard, _ in members)
            return shaped(tuple(x for _, x in members)) if is_fixed else Sublist(members)
        is_orderless = head in ORDERLESS and len(parts) == 1
        return self.apply(head, [self.value(part, names, is_orderless) for part in parts])

    def turns(
        self, node: Node, names: Scope, guard: int, is_orderless: bool
    ) -> Iterator[tuple[int, tuple[Node, Scope]]]:
        """Each turn that may be taken, with the formula of its element and its names."""
        if guard == FALSE:
            return
        if node.head == "yield":
            yield guard, (node.parts[0], names)
        elif node.head == "where":
            guard = self.every((guard, self.holds(node.parts[0], names)))
            yield from self.turns(node.parts[1], names, guard, is_orderless)
        else:

            def members(over: Node) -> Guarded:
                value = self.value(over, names)
                return (is_orderless and self.successors(value)) or self.members(value)

            guarded = self.within([(guard, node.parts[0])], members)
            for inner, bound in where_defined(guarded, lambda x: self.bound(node.value, x)):
                self.do.spend(3 + len(names) // 20)
                yield from self.turns(node.parts[1], names | bound, inner, is_orderless)

    def bound(self, pattern: Any, value: Any) -> Scope:
        if type(pattern) is str:
            return {pattern: value}
        row, names = self.apply("unpack", [value, len(pattern)]), Scope()
        for place, inner in enumerate(pattern):
            self.do.spend(2)
            names |= self.bound(inner, self.apply("[]", [row, place]))
        return names

    def successors(self, value: Any) -> Guarded:
        """The pairs of neighbours in an order get a variable for each pair of values."""
        is_row = type(value) is Shaped and type(value.parts) is tuple
        pairs = [x.parts if type(x) is Shaped else x for x in value.parts] if is_row else []
        for number, order in enumerate(self.orders):
            self.do.spend(len(order))
            cycle = list(zip(order, order[1:] + order[:1], strict=True))
            if len(order) >= 3 and pairs in (cycle, cycle[:-1]):
                if (key := (number, pairs == cycle)) not in self.arcs:
                    arcs = ((u, v) for u in order[0].when for v in order[0].when if u != v)
                    self.arcs[key] = {arc: self.circuit.fresh() for arc in arcs}
                return self.members(Subset(self.arcs[key]))
        return []

    def finish_orders(self) -> None:
        circuit = self.circuit
        uses = [*circuit.gates.values(), *circuit.demands, *(x.weights for x in circuit.totals)]
        used = set(map(abs, chain.from_iterable(uses))) if self.arcs else set()
        for number, order in enumerate(self.orders):
            rows = [list(place.when.values()) for place in order]
            for line in (*rows, *zip(*rows, strict=True)):
                circuit.insist_on_one(line)
            is_only_a_cycle = (number, True) in self.arcs and (number, False) not in self.arcs
            if is_only_a_cycle and used.isdisjoint(chain.from_iterable(rows)):
                # The rules see only the cycle, so it may as well start at the first value.
                circuit.insist(rows[0][0])
        for (number, is_cycle), arcs in self.arcs.items():
            self.link([place.when for place in self.orders[number]], arcs, is_cycle)

    def link(self, places: list[dict[Any, int]], arcs: dict[Any, int], is_cycle: bool) -> None:
        circuit = self.circuit
        leaving = {u: [] if is_cycle else [x] for u, x in places[-1].items()}
        entering = {v: [] if is_cycle else [x] for v, x in places[0].items()}
        for (u, v), arc in arcs.items():
            if -arc not in circuit.insisted:
                leaving[u].append(arc)
                entering[v].append(arc)
                self.do.spend(8 * len(places))
                for k in range(0 if is_cycle else 1, len(places)):
                    here, there = places[k - 1][u], places[k][v]
                    circuit.demands += [[-arc, -here, there], [-arc, here, -there]]
        for line in (*leaving.values(), *entering.values()):
            circuit.insist_on_one(line)


# ---- rules.clauses -------------------------------------------------------------------------------
# The rule clauses: the clauses of a problem's rules have no model.
# Uses arithmetic, general.circuit, general.encoding, general.questions, reading.


def clauses_of(circuit: Circuit, hints: Any) -> list[list[int]]:
    require(len(list_of(hints, dict, "sums")) == len(circuit.totals), "each sum needs one hint")
    for total, hint in zip(circuit.totals, hints, strict=True):
        circuit.count_up(total, hint)
    return circuit.clauses()


def check_lemmas(clauses: list[list[int]], lemmas: Any, do: Arithmetic) -> None:
    """With a lemma's literals false, each hinted clause is a unit, until one is false."""
    known = [frozenset(clause) for clause in clauses]
    for lemma in list_of(lemmas, list, "lemmas"):
        is_fit = set(map(type, lemma)) == {int} and lemma.count(0) == 1
        require(is_fit, "a lemma is not literals, 0 and hints")
        end = lemma.index(0)
        false, hints = set(lemma[:end]), lemma[end + 1 :]
        require(hints and 0 < min(hints) <= max(hints) <= len(known), "a hint names no clause")
        hinted = [known[hint - 1] for hint in hints]
        do.spend(3 + len(lemma) // 2 + sum(map(len, hinted)) // 20)
        for clause in hinted:
            if len(left := clause - false) != 1:
                break
            false.add(-min(left))
        require(not left, "a lemma does not follow from its hints")
        known.append(frozenset(lemma[:end]))
    require(lemmas and not known[-1], "the lemmas do not end in the empty clause")


def by_clauses(question: Question, evidence: Any) -> None:
    table(evidence, "the rule clauses", "rule sums lemmas")
    clauses = clauses_of(Encoding(question).circuit, evidence["sums"])
    check_lemmas(clauses, evidence["lemmas"], question.evaluator.do)


# ---- scheduling.model ----------------------------------------------------------------------------
# What a scheduling problem has: its settings, its jobs, and what they cost.
# Uses arithmetic, language.evaluation, language.formulas, language.values, reading.


SETTINGS, WIDER_SETTINGS = "law machines open waiting", "resources agents no_wait preemptive"
LAWS = ("increasing", "decreasing")
# The keys that every rule is written for, and those that are used up in making the jobs.
NO_FEATURES = {"objective", "law", "base", "threshold", "jobs"}
NO_FEATURES |= {"name", "each", "count", "source", "totals", "assume", "let"}
# The key that each objective needs of a job.
OBJECTIVES = {
    "makespan": "",
    "max-lateness": "d",
    "weighted-completion": "",
    "weighted-tardiness": "d",
    "weighted-late-jobs": "d",
    "sum": "cost",
    "max": "cost",
}
WEIGHTED = ("weighted-completion", "weighted-tardiness", "weighted-late-jobs")
SUMS = (*WEIGHTED, "sum")

# A time that varies, from an arithmetic, the start and the position on the machine. One of the
# wider model may also need the machine's number, and the label of the step before it there.
Varying = Callable[..., Any]
Cost = Callable[[Arithmetic, Any], Any]
NO_LABEL = "none"


class Step(NamedTuple):
    """`on` counts from 0, and is None if there is a choice of machines."""

    on: int | None
    time: Number | Varying


class Job(NamedTuple):
    """`a` is None unless its time is as in the paper. Jobs of one `kind` differ only in name.

    `places` has the machines of each step, or none for all.
    """

    steps: list[Step]
    a: Number | None
    b: Number
    r: Number
    d: Number
    w: Number
    deadline: Number | None
    kind: object
    places: Sequence[tuple[int, ...]]
    after: tuple[Any, ...]
    label: Any
    uses: Mapping[Any, Number]
    cost: Cost | None
    agent: str | None


class Bound(NamedTuple):
    """The sum or the largest of these jobs' terms may be at most `most`."""

    names: list[str]
    is_sum: bool
    most: Number


def objective_of(stated: dict[str, Any]) -> str:
    objective: str = typed(stated["objective"], str, "objective")
    require(objective in OBJECTIVES, "the objective is not known")
    return objective


class Model:
    """Its `features` are what a rule has to support: every key that it states, also a new one."""

    def __init__(self, stated: dict[str, Any], formulas: Formulas) -> None:
        self.formulas, self.arithmetic = formulas, (do := formulas.arithmetic)
        self.objective, self.law = objective_of(stated), stated.get("law")
        require("law" not in stated or self.law in LAWS, "the law is not known")
        self.is_sum, self.is_wider = self.objective in SUMS, formulas.is_whole
        self.base = formulas.value(stated["base"])
        require(do.compare(self.base, Fraction(1)) > 0, "the base is not above 1")
        self.machines = formulas.whole(stated.get("machines", 1), 1, 100_000, "machines")
        switches = ("open", "waiting", "no_wait", "preemptive")
        is_on = {key: typed(stated.get(key, False), bool, key) for key in switches}
        self.open, self.waiting, self.no_wait, self.preemptive = is_on.values()
        self.jobs: dict[str, Job] = {}
        self.resources = self.amounts(stated.get("resources", {}), {})
        # The objective and the threshold of each.
        self.agents: dict[str, tuple[str, Number]] = {}
        for name, entry in typed(stated.get("agents", {}), dict, "agents").items():
            table(entry, "an agent", "objective threshold")
            self.agents[name] = objective_of(entry), formulas.value(entry["threshold"])
        has = dict.fromkeys([self.objective, *stated.keys() - NO_FEATURES], True) | is_on
        has |= {"machines": self.machines > 1, "wider-model": self.is_wider}
        self.features = {key for key in has if has[key]} | ({self.law} if self.law else set())
        # Those of t, k, position, machine and last that some formula p mentions.
        self.step_names: set[str] = set()

    @property
    def uses_start(self) -> bool:
        return "t" in self.step_names

    @property
    def uses_position(self) -> bool:
        return "position" in self.features

    def plain(self, text: Any, own: Scope) -> Any:
        return self.formulas.plain(self.formulas.tree(text, own), own)

    def amounts(self, stated: Any, own: Scope) -> dict[Any, Number]:
        if type(stated) is dict:
            found = {key: self.formulas.value(x, **own) for key, x in stated.items()}
        else:
            pairs = self.plain(stated, own)
            require(type(pairs) is Lookup or not elements(pairs), "amounts are not a map")
            found = {key: as_number(pairs[key]) for key in pairs}
        require(all(self.arithmetic.sign(x) >= 0 for x in found.values()), "an amount is negative")
        return found

    def places(self, job: Job, step: int) -> Sequence[int]:
        """The machines that may run a step. Both count from 0."""
        self.arithmetic.spend(len(job.places[step]) // 20)
        return job.places[step] or range(self.machines)

    def objective_for(self, agent: str | None) -> str:
        return self.objective if agent is None else self.agents[agent][0]

    def term(self, job: Job, end: Number) -> Any:
        do, objective = self.arithmetic, self.objective_for(job.agent)
        if job.cost:
            return job.cost(do, end)
        lateness = do.apply("sub", end, job.d)
        if objective == "weighted-tardiness":
            lateness = do.larger(lateness, Fraction(0))
        if objective == "weighted-late-jobs":
            lateness = Fraction(do.sign(lateness) > 0)
        return do.apply("mul", job.w, lateness) if objective in SUMS else lateness

    def bounds(self, threshold: Number | None) -> Iterator[Bound]:
        """If every job has an agent, the objective is 0."""
        own = [] if threshold is None else [(None, (self.objective, threshold))]
        for agent, (objective, most) in [*own, *self.agents.items()]:
            self.arithmetic.spend(len(self.jobs) // 10)
            names = [name for name, job in self.jobs.items() if job.agent == agent]
            yield Bound(names, objective in SUMS or (agent is None and not names), most)


# ---- scheduling.problems -------------------------------------------------------------------------
# The jobs that the families of a reduction make, or those that a problem lists.
# Uses arithmetic, language.evaluation, language.formulas, language.syntax, language.values,
# reading, scheduling.model.


JOB_KEYS, WIDER_JOB_KEYS = "a b p on route repeat r d deadline w", "after kind uses cost agent"
# What stands for a parameter that a job leaves out.
ABSENT = dict.fromkeys("abrd", Fraction(0)) | {"w": Fraction(1)}
# The names that a time may use, and the features that each makes.
OF_STEP = {"t": "varying-time", "k": "varying-time position"}
OF_WIDER_STEP = OF_STEP | {"position": OF_STEP["k"], "machine": "machine-times", "last": "set-ups"}


class Problem(Model):
    """In a table, each key but `name` and `agent` is a formula. A list has some as plain values."""

    def __init__(self, stated: dict[str, Any], formulas: Formulas) -> None:
        super().__init__(stated, formulas)
        self.is_table = "source" in stated
        allowed = ["name", JOB_KEYS]
        allowed += ["each count"] if self.is_table else []
        allowed += [WIDER_JOB_KEYS] if self.is_wider else []
        names: dict[Any, list[str]] = {}
        for entry in typed(stated["jobs"], list, "jobs"):
            family = table(entry, "a job", "", " ".join(allowed))
            route = self.route_of(family)
            words, row = self.words_of(family, route), json.dumps(family | {"name": ""})
            for name, identity, own in self.members(family):
                self.arithmetic.spend(60 + len(name) // 4)
                require(name not in self.jobs, "two jobs have one name")
                names.setdefault(identity, []).append(name)
                kind = name if self.is_wider else (row, *(own[x] for x in own if x in words))
                self.jobs[name] = self.job(family, route, own, identity, kind)
        require(self.jobs, "there are no jobs")
        if "after" in self.features:
            self.name_predecessors(names)
        if self.preemptive:
            jobs = self.jobs.values()
            may_move = any(self.places(job, k)[1:] for job in jobs for k in range(len(job.steps)))
            if may_move or self.features & {"b", "varying-time", "set-ups", "no_wait"}:
                raise Unsupported("preemption with no_wait, or unless times and machines are fixed")

    def route_of(self, family: dict[str, Any]) -> Any:
        """The steps of one lap, or a formula for them."""
        shape = family.keys() & {"a", "b", "p", "on", "route"}
        is_clear = shape - {"on"} in ({"a"}, {"a", "b"}, {"p"}) or shape == {"route"}
        require(is_clear, "a job's time is not given by just one of a, p and route")
        if "route" not in family:
            return [family]
        if self.is_wider and type(family["route"]) is str:
            return family["route"]
        route = [table(s, "a step", "p", "on") for s in typed(family["route"], list, "a route")]
        require(route, "a route is empty")
        return route

    def words_of(self, family: dict[str, Any], route: Any) -> set[str]:
        """Every formula is read, as the claim shows also those that no job uses."""
        if not self.is_table:
            texts = [family.get("cost", 0)]
        else:
            parts = family, *([{"p": route}] if type(route) is str else route)
            others = ("name", "each", "agent", "route")
            texts = [text for part in parts for key, text in part.items() if key not in others]
        words: set[str] = set()
        for text in texts:
            self.formulas.tree(text, {})
            words |= self.formulas.words(text)
        return words

    def members(self, family: dict[str, Any]) -> Iterator[tuple[str, Any, Scope]]:
        """Each job's name in a schedule, its identity, and its own names."""
        formulas, name = self.formulas, typed(family.get("name", ""), str, "a name")
        require("each" not in family or "count" not in family, "each stands beside count")
        if "count" in family:
            count = formulas.whole(family["count"], 0, 400_000, "a count")
            yield from ((f"{name}{i}", (name, i), {"i": i}) for i in range(1, count + 1))
        elif "each" not in family:
            yield name, name, {}
        elif family["each"] == "item":
            require(formulas.items, "the source has no items")
            yield from ((f"{name}{x['i']}", (name, x["i"]), x) for x in formulas.items)
        else:
            require(self.is_wider, "each must be 'item'")
            loop = formulas.tree(f"[1 for {typed(family['each'], str, 'each')}\n]", {})
            require(loop.head == "for", "each is not a loop")
            for i, (row, own) in enumerate(self.turns(loop, (), {}), 1):
                yield f"{name}#{i}", (name, row if row[1:] else row[0]), own | {"i": i}

    def turns(self, node: Node, row: tuple[Any, ...], own: Scope) -> Iterator[tuple[Any, Scope]]:
        """For each turn, the element of each loop, and the names that they bind."""
        first = self.formulas.plain(node.parts[0], own)
        if node.head == "for":
            for element in elements(first):
                self.formulas.evaluator.bind(node.value, element, inner := dict(own))
                yield from self.turns(node.parts[1], (*row, element), inner)
        elif node.head == "yield":
            yield row, own
        elif first:
            yield from self.turns(node.parts[1], row, own)

    def job(self, family: dict[str, Any], route: Any, own: Scope, identity: Any, kind: Any) -> Job:
        formulas, agent = self.formulas, family.get("agent")
        self.features |= family.keys() - NO_FEATURES
        is_known = "agent" not in family or typed(agent, str, "agent") in self.agents
        require(is_known, "an agent has no bound")
        needed = OBJECTIVES[self.objective_for(agent)]
        require(not needed or needed in family, f"a job has no {needed}")
        a, b, r, d, w = (
            formulas.value(family[k], **own) if k in family else ABSENT[k] for k in "abrdw"
        )
        require(all(self.arithmetic.sign(x) >= 0 for x in (a, b, r, w)), "a parameter is negative")
        require(self.law or b == 0, "a job has a rate, but there is no law")
        deadline = formulas.value(family["deadline"], **own) if "deadline" in family else None
        lap, repeat = self.lap(route, own, self.law_time(a, b, r)), 1
        if "repeat" in family:
            repeat = formulas.whole(family["repeat"], 1, 100_000, "repeat", **own)
        self.arithmetic.spend(5 * len(lap) * repeat)
        steps = [Step(on[0] if len(on) == 1 else None, time) for on, time in lap] * repeat
        self.features |= {"several-steps"} if steps[1:] else set()
        time = None if steps[1:] or callable(steps[0].time) else steps[0].time
        normal = a if "a" in family else time
        uses = self.amounts(family["uses"], own) if "uses" in family else {}
        require(uses.keys() <= self.resources.keys(), "a job uses a resource that is not there")
        cost = None
        if needed == "cost":
            cost = Curve(formulas, formulas.tree(family["cost"], own), own, "C")
            require("C" not in cost.tree.names & formulas.known, "C is also a part of the source")
        # The makespan is the largest lateness when every job is due at 0.
        due, places = d if needed == "d" else ABSENT["d"], [on for on, _ in lap] * repeat
        after, label = self.relations(family, own, identity)
        return Job(
            steps, normal, b, r, due, w, deadline, kind, places, after, label, uses, cost, agent
        )

    def relations(self, family: dict[str, Any], own: Scope, identity: Any) -> tuple[Any, Any]:
        """The identities of the jobs before it, and what `last` is for the step behind it."""
        if self.is_table:
            after = self.plain(family["after"], own) if "after" in family else ()
            return after, self.plain(family["kind"], own) if "kind" in family else identity
        label = family.get("kind", identity)
        require(type(label) in (int, str), "a kind is neither text nor an integer")
        return tuple(list_of(family.get("after", []), str, "after")), label

    def name_predecessors(self, names: dict[Any, list[str]]) -> None:
        """One identity may stand alone. Equal elements of a list share theirs."""
        for name, job in self.jobs.items():
            listed = elements(job.after) if type(job.after) in COLLECTIONS else (job.after,)
            if not all(x in names for x in listed):
                require(job.after in names, "a job comes after one that is not there")
                listed = (job.after,)
            self.arithmetic.spend(sum(len(names[x]) for x in listed))
            after = tuple(sorted({other for x in listed for other in names[x]}))
            self.jobs[name] = job._replace(after=after)
        try:
            TopologicalSorter({name: job.after for name, job in self.jobs.items()}).prepare()
        except CycleError:
            raise Rejected("the precedence runs in a circle") from None

    def lap(self, route: Any, own: Scope, by_law: Any) -> list[tuple[tuple[int, ...], Any]]:
        """The machines and the time of each step."""
        if type(route) is str:
            pairs = elements(self.plain(route, own))
            is_fit = pairs and all(type(x) is tuple and len(x) == 2 for x in pairs)
            require(is_fit, "a route is not a list of pairs")
            return [(self.chosen(on), self.fixed(as_number(time))) for on, time in pairs]
        return [
            (
                self.chosen(self.machines_in(step["on"], own)) if "on" in step else (),
                self.formula_time(step["p"], own) if "p" in step else by_law,
            )
            for step in route
        ]

    def machines_in(self, on: Any, own: Scope) -> Any:
        if not self.is_wider:
            return self.formulas.whole(on, 1, self.machines, "on", **own)
        return self.plain(on, own) if type(on) is str else on

    def chosen(self, on: Any) -> tuple[int, ...]:
        """The machines from 0, or none if any will do."""
        if on is None:
            return ()
        numbers = tuple(on) if type(on) in (list, *COLLECTIONS) else (on,)
        self.arithmetic.spend(len(numbers) // 2)
        is_fit = all(type(x) is int and 1 <= x <= self.machines for x in numbers)
        require(numbers and is_fit, "on is not whole, or out of range")
        self.features |= {"machine-sets"} if len(set(numbers)) > 1 else set()
        return tuple(sorted({x - 1 for x in numbers}))

    def fixed(self, time: Number) -> Number:
        require(self.arithmetic.sign(time) >= 0, "a fixed time is negative")
        return time

    def law_time(self, a: Number, b: Number, r: Number) -> Number | Varying:
        def time(do: Arithmetic, start: Number, *_: Any) -> Number:
            ends = (start, r) if self.law == "increasing" else (r, start)
            exponent = do.apply("mul", b, do.apply("sub", *ends))
            return do.apply("mul", a, do.power(self.base, exponent))

        return a if a == 0 or b == 0 else time

    def formula_time(self, text: Any, own: Scope) -> Number | Varying:
        """A name of the source wins over one of the step."""
        formulas, of_step = self.formulas, OF_WIDER_STEP if self.is_wider else OF_STEP
        tree = formulas.tree(text, own)
        others = tree.names.difference(formulas.known, own)
        if others.isdisjoint(of_step):
            return self.fixed(formulas.value(text, **own))
        require(others <= of_step.keys(), "a time has an unknown name")
        self.features.update(*(of_step[name].split() for name in others))
        self.step_names |= others
        curves: dict[Any, Curve] = {}

        def time(do: Arithmetic, start: Any, position: int, *case: Any) -> Any:
            known: Scope = dict(zip(("machine", "last"), case, strict=False))
            known |= {"k": position, "position": position} if position else {}
            used = {name: value for name, value in known.items() if name in others}
            if (key := tuple(used.items())) not in curves:
                curves[key] = Curve(formulas, tree, own | used, "t" if "t" in others else "")
            return curves[key](do, start)

        return time


# ---- scheduling.timing ---------------------------------------------------------------------------
# Bounds on when a step ends, over a range of starts.
# Uses arithmetic, reading, scheduling.model, scheduling.problems.


NEVER = math.inf  # It is only ever compared, which is exact.
Limit = Exact | float


def limit_of(job: Job, problem: Problem, threshold: Number | None) -> Limit:
    do = problem.arithmetic
    limit = NEVER if job.deadline is None else do.above(job.deadline)
    if threshold is not None and not problem.is_sum:
        limit = min(limit, do.above(do.apply("add", threshold, job.d)))
    return limit


class Moving(NamedTuple):
    """value + slope * x, where x is how far the start is into a piece of time."""

    value: Number
    slope: Number


class Along(Arithmetic):
    """Arithmetic for all x with 0 < x < width at once. Without a width, x has no limit.

    It refuses a choice that is not the same throughout, and notes the x of a `turn` if it can.
    A slope that depends on x is an enclosure of all its values.
    """

    def __init__(self, parent: Arithmetic, width: Exact | None) -> None:
        vars(self).update(vars(parent))
        self.parent, self.width = parent, width
        self.turn: Fraction | None = None

    def spend(self, work: int) -> None:
        self.parent.spend(work)

    def named(self, low: Decimal, high: Decimal, name: str = "") -> Irrational:
        return self.parent.named(low, high, name)

    def exp_above(self, x: Decimal) -> Decimal:
        return super().exp_above(x) if x <= 20_000 else INFINITY

    def at(self, x: Moving, *, is_last: bool) -> Number:
        """The limit at the piece's end, or else an enclosure of the values up to there."""
        if self.width is None:
            raise Rejected("a time is not a line")
        width = Fraction(self.width)
        offset = width if is_last else self.named(ZERO, self.enclosed(width).high)
        return super().apply("add", x.value, self.apply("mul", x.slope, offset))

    def apply(self, name: str, x: Any, y: Any) -> Any:
        do = super().apply
        if not isinstance(x, Moving) and not isinstance(y, Moving):
            return Fraction(0) if name == "mul" and 0 in (x, y) else do(name, x, y)
        x, y = (z if isinstance(z, Moving) else Moving(z, Fraction(0)) for z in (x, y))
        value = do(name, x.value, y.value)
        if name in ("add", "sub"):
            slope = do(name, x.slope, y.slope)
        else:
            is_level = y.slope == 0 or (name == "mul" and x.slope == 0)
            factor = self.apply(name, x.slope, y.value if is_level else self.at(y, is_last=False))
            if name == "mul":
                slope = do("add", factor, self.apply("mul", x.value, y.slope))
            else:
                divisor = y.value if is_level else self.at(y, is_last=False)
                slope = do("sub", factor, do(name, self.apply("mul", value, y.slope), divisor))
        return value if slope == 0 else Moving(value, slope)

    def sign(self, x: Any) -> int:
        if not isinstance(x, Moving):
            return super().sign(x)
        first, last = self.sign(x.value), self.sign(self.at(x, is_last=True))
        if first * last >= 0:
            return first or last
        if isinstance(x.value, Fraction) and isinstance(x.slope, Fraction):
            self.turn = -x.value / x.slope
        raise Rejected("a choice changes within the piece")

    def choose(self, x: Any, by_sign: Callable[[int], Any]) -> Any:
        """Where an enclosure leaves the sign open, the result encloses every outcome."""
        if isinstance(x, Irrational) and x.low <= 0 <= x.high:
            outcomes = [by_sign(sign) for sign in (-1, 0, 1)]
            if not any(isinstance(outcome, Moving) for outcome in outcomes):
                lows, highs, _, _ = zip(*map(self.enclosed, outcomes), strict=True)
                return self.named(min(lows), max(highs))
        return super().choose(x, by_sign)

    def power(self, x: Any, y: Any) -> Any:
        if isinstance(x, Irrational) and x.low == 0 and isinstance(y, Fraction) and y > 0:
            return self.named(ZERO, self.enclosed(super().power(Fraction(x.high), y)).high)
        return super().power(x, y)

    def floor(self, x: Any) -> Fraction:
        if not isinstance(x, Moving):
            return super().floor(x)
        whole = self.floor(x.value)
        whole -= self.sign(self.apply("sub", x, whole)) < 0
        # Each of these refuses if x passes that number.
        for edge in (whole, whole + 1):
            self.sign(self.apply("sub", x, edge))
        return whole

    def ln(self, x: Any) -> Any:
        if not isinstance(x, Moving):
            return super().ln(x)
        return Moving(self.ln(x.value), self.apply("truediv", x.slope, self.at(x, is_last=False)))

    def exp(self, x: Any, name: str = "") -> Any:
        if not isinstance(x, Moving):
            return super().exp(x, name)
        slope = self.apply("mul", x.slope, self.exp(self.at(x, is_last=False)))
        return Moving(self.exp(x.value), slope)


class Piece(NamedTuple):
    """A start x into it ends at `value` + `slope` * x or later; without a slope, `value`."""

    value: Exact
    slope: Exact | None
    is_tight: bool
    turn: Exact | None = None


class Timing:
    """When a step ends. It ends at `growth` * start + `least` or later, and a line just then."""

    def __init__(self, time: Number | Varying, do: Arithmetic) -> None:
        self.time, self.do = time, do
        self.piece, self.ends = cache(self._piece), cache(self._ends)
        self.soonest = cache(self._soonest)
        self.growth: Exact = 1
        self.least: Exact = 0
        self.is_line = False
        with suppress(Rejected, ArithmeticError):
            value, slope = self.end(Along(do, None), Moving(Fraction(0), Fraction(1)), 0)
            if do.below(slope) >= 1 and do.below(value) >= 0:
                self.growth, self.least, self.is_line = do.below(slope), do.below(value), True

    def end(self, do: Along, start: Any, position: int) -> Moving:
        time = self.time(do, start, position) if callable(self.time) else self.time
        end = do.apply("add", start, time)
        return end if isinstance(end, Moving) else Moving(end, Fraction(0))

    def _ends(self, early: Exact, late: Exact, position: int) -> tuple[Exact, Limit]:
        """The earliest and the latest end, for a start from `early` to `late`."""
        do, start = self.do, Fraction(early)
        starts = do.named(do.enclosed(start).low, do.enclosed(Fraction(late)).high)
        end = self.end(Along(do, None), start if early == late else starts, position).value
        return max(early, do.below(end)), do.above(end)

    def _piece(self, low: Exact, high: Exact, position: int) -> Piece:
        """For the starts strictly between the two, or for the one start if they are equal."""
        do, along = self.do, Along(self.do, high - low)
        tolerance = Fraction(1 + low, 10 ** (do.up.prec - 8))
        do.spend(100)
        with suppress(Rejected, ArithmeticError):
            if low < high:
                value, slope = self.end(along, Moving(Fraction(low), Fraction(1)), position)
                is_tight = do.above(slope) <= do.below(slope) + tolerance / (high - low)
                return Piece(do.below(value), do.below(slope), is_tight)
        first, turn = low, None if along.turn is None else exact(low + along.turn)
        with suppress(Rejected, ArithmeticError):
            first = self.ends(low, high, position)[0]
        return Piece(first, None, high - low <= tolerance, turn)

    def _soonest(self, ready: Exact, position: int, limit: Limit) -> Exact:
        """At most the end for every start from `ready` on.

        The pieces always cover those starts, so the least of their bounds holds. Its piece is cut
        until that bound is tight, or above the limit.
        """
        heap: list[tuple[Exact, Exact, Limit, Piece]] = []

        def add(low: Exact, high: Any) -> None:
            if high > ready or low == ready:
                piece = (
                    Piece(low, None, False) if high == NEVER else self.piece(low, high, position)
                )
                first, bound = max(low, ready), piece.value
                if piece.slope is not None:
                    bound += piece.slope * ((first if piece.slope >= 0 else high) - low)
                bound = max(first, bound)
                heappush(heap, (bound, low, high, piece))

        add(0, 0)
        add(0, NEVER)
        for count in range(200 + 10 * self.do.up.prec):
            bound, low, high, (_, slope, is_tight, turn) = heap[0]
            rises = slope is not None and slope >= 0
            if is_tight or bound > limit or (rises and low >= ready):
                break
            self.do.spend(10)
            heappop(heap)
            if isinstance(high, float):
                cut = exact(Fraction(low * low or 256 << int(ready).bit_length()))
            elif low < ready and (rises or (turn is not None and count > 20)):
                cut = ready
            else:
                cut = exact(Fraction(low + high, 2)) if turn is None else turn
            for ends in ((low, cut), (cut, cut), (cut, high)):
                add(*ends)
        return heap[0][0]


# ---- scheduling.costs ----------------------------------------------------------------------------
# The shape of a cost, over all completions from 0 on.
# Uses arithmetic, language.values, scheduling.model.


LINEAR = ("x",)


class Onward(Arithmetic):
    """Arithmetic on polynomials in x, for every x above 0 and below the least of `turns`."""

    def __init__(self, parent: Arithmetic) -> None:
        self.parent, self.turns = parent, list[Fraction]()

    def spend(self, work: int) -> None:
        self.parent.spend(work)

    def refuse(self, *_: Any, **__: Any) -> Any:
        raise Unsupported("the shape of a cost that is not made of lines and rising polynomials")

    floor = ln = exp = enclosed = refuse

    def polynomial(self, x: Any) -> Polynomial:
        if type(x) is Fraction:
            return {(): x} if x else {}
        return x if type(x) is dict else self.refuse()

    def apply(self, name: str, x: Any, y: Any) -> Any:
        if name == "truediv":
            y = 1 / y if type(y) is Fraction else self.refuse()
        x, y = self.polynomial(x), self.polynomial(y)
        size = sum(len(term) + bits(q) // 100 + 1 for term, q in (*x.items(), *y.items()))
        self.spend(10 + size**2)
        if name == "sub":
            y = times(y, {(): Fraction(-1)})
        found = plus(x, y) if name in ("add", "sub") else times(x, y)
        return found if any(found) else found.get((), Fraction(0))

    def sign(self, x: Any) -> int:
        if not (x := self.polynomial(x)).keys() <= {(), LINEAR}:
            self.refuse()
        value, slope = x.get((), Fraction(0)), x.get(LINEAR, Fraction(0))
        if value * slope < 0:
            self.turns.append(-value / slope)
        return super().sign(value or slope)


class Stretch(NamedTuple):
    """Strictly between `start` and the next stretch's, the cost at start + x is `curve`."""

    start: Fraction
    curve: Polynomial

    @property
    def is_line(self) -> bool:
        return self.curve.keys() <= {(), LINEAR}

    @property
    def falls(self) -> bool:
        return any(term and factor < 0 for term, factor in self.curve.items())

    def at(self, moment: Fraction) -> Fraction:
        terms = (q * (moment - self.start) ** len(term) for term, q in self.curve.items())
        return sum(terms, Fraction(0))


def stretches(cost: Cost, do: Arithmetic) -> list[Stretch]:
    """Each is a line or never falls, and the last never falls."""
    found, start = list[Stretch](), Fraction(0)
    while True:
        onward = Onward(do)
        curve = cost(onward, plus({(): start}, {LINEAR: Fraction(1)}))
        found.append(last := Stretch(start, onward.polynomial(curve)))
        if last.falls and not (last.is_line and onward.turns):
            onward.refuse()
        if not onward.turns:
            return found
        start += min(onward.turns)


def never_falls(cost: Cost, do: Arithmetic) -> bool:
    found = stretches(cost, do)
    limits = [each.at(each.start) for each in found[:1]]
    for before, after in pairwise(found):
        limits += [before.at(after.start), cost(do, after.start), after.at(after.start)]
    limits.insert(0, cost(do, Fraction(0)))
    rises = all(do.compare(x, y) <= 0 for x, y in pairwise(limits))
    return rises and not any(each.falls for each in found)


# ---- rules.schedule ------------------------------------------------------------------------------
# The rules sequence and schedule: this schedule will do.
# Uses arithmetic, language.values, reading, scheduling.costs, scheduling.model,
# scheduling.problems, scheduling.timing.


class Floor:
    """The machines and the resources, as the rows of a schedule are run on them one by one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.do = problem, problem.arithmetic
        jobs = problem.jobs.items()
        self.left = {name: set(range(1, len(job.steps) + 1)) for name, job in jobs}
        self.ends: dict[str, Number] = {}
        self.free: dict[int, Number] = {}
        self.labels: dict[int, Any] = {}
        self.positions: Counter[int] = Counter()
        # What is still to do of each step that was interrupted.
        self.rests: dict[tuple[str, int], Number] = {}
        self.holders: list[tuple[Job, Number, Number]] = []

    @cached_property
    def may_idle(self) -> bool:
        """It may also where that cannot gain anything."""
        problem, jobs = self.problem, self.problem.jobs.values()
        if problem.waiting or problem.uses_start or any(job.b != 0 for job in jobs):
            return bool(problem.waiting)
        return all(never_falls(job.cost, self.do) for job in jobs if job.cost)

    def is_before(self, x: Number, y: Number) -> bool:
        return self.do.compare(x, y) < 0

    def run(self, entry: Any) -> None:
        problem, do, left = self.problem, self.do, self.left
        optional = "start" if problem.waiting or "wider-model" in problem.features else ""
        row = table(entry, "a row", "job step machine", optional + " length" * problem.preemptive)
        name = typed(row["job"], str, "job")
        number, machine = (typed(row[key], int, key) for key in ("step", "machine"))
        require(number in left.get(name, ()), "a step is unknown or repeated: list each job once")
        require(problem.open or number - 1 not in left[name], "a step comes out of its turn")
        job = problem.jobs[name]
        is_allowed = machine - 1 in problem.places(job, number - 1)
        require(is_allowed, "a step is on a machine that it may not use")
        require(not any(left[x] for x in job.after), "a job starts before one that it comes after")
        # A schedule in pieces is not one in which each step starts as soon as it can.
        is_placed = "start" in row or problem.preemptive
        require(not is_placed or self.may_idle, "a start is stated, but no job may wait")
        readies = [self.ends.get(name, job.r), *(self.ends[x] for x in job.after)]
        readies += [problem.formulas.value(row["start"])] if "start" in row else []
        self.positions[machine] += 1
        if problem.preemptive and self.length(job, number, machine, job.r) == 0:
            left[name].remove(number)
            self.ends[name] = reduce(do.larger, readies)
            return
        start = reduce(do.larger, readies, self.free.get(machine, Fraction(0)))
        while True:
            length = self.rests.get((name, number)) or self.length(job, number, machine, start)
            part = problem.formulas.value(row["length"]) if "length" in row else length
            end = do.apply("add", start, part)
            if (shortage := self.first_shortage(job, start, end)) is None:
                break
            if self.may_slip_in(job, number, machine, start, shortage):
                raise Unsupported("when a step whose time falls gets past a busy resource")
            start = shortage[1]
        pauses = problem.no_wait and name in self.ends and self.is_before(self.ends[name], start)
        require(not pauses, "a job pauses between two of its steps")
        if "length" in row:
            is_part = do.sign(part) > 0 and self.is_before(part, length)
            require(is_part, "a piece is not a part of its step")
            self.rests[name, number] = do.apply("sub", length, part)
        else:
            left[name].remove(number)
        self.holders += [(job, start, end)] if job.uses else []
        self.free[machine] = self.ends[name] = end
        self.labels[machine] = job.label

    def time(self, job: Job, number: int, machine: int) -> Varying:
        """That of the step if it comes next on the machine, from an arithmetic and its start."""
        time, last = job.steps[number - 1].time, self.labels.get(machine, NO_LABEL)
        case = self.positions[machine], machine, last
        return lambda do, start, *_: time(do, start, *case) if callable(time) else time

    def length(self, job: Job, number: int, machine: int, start: Number) -> Any:
        length = self.time(job, number, machine)(self.do, start)
        # The paper's laws are positive, also where an enclosure is too wide to show that.
        require(job.b != 0 or self.do.sign(length) >= 0, "a step's time is negative")
        return length

    def first_shortage(self, job: Job, start: Number, end: Number) -> tuple[Number, Number] | None:
        """When a resource first runs short, and the next end of a step that holds it then."""
        do, before = self.do, self.is_before
        if not (job.uses and before(start, end)):
            return None
        rivals = [run for run in self.holders if before(start, run[2])]
        moments = [start, *(s for _, s, _ in rivals if before(start, s) and before(s, end))]
        for moment in sorted(moments, key=cmp_to_key(do.compare)):
            running = [(x, e) for x, s, e in rivals if not before(moment, s) and before(moment, e)]
            do.spend(len(job.uses) * len(running))
            for key, used in job.uses.items():
                holding = [(x.uses[key], e) for x, e in running if x.uses.get(key, 0) != 0]
                for amount, _ in holding:
                    used = do.apply("add", used, amount)
                if before(self.problem.resources[key], used):
                    require(holding, "a job uses more of a resource than there is")
                    return moment, reduce(do.smaller, (e for _, e in holding))
        return None

    def may_slip_in(
        self, job: Job, number: int, machine: int, start: Number, shortage: tuple[Number, Number]
    ) -> bool:
        """Whether a step that may not wait could start before the shortage is over.

        It would have to end before the shortage begins, or take no time, which no law allows.
        """
        problem, do = self.problem, self.do
        is_fixed = not callable(job.steps[number - 1].time)
        if problem.waiting or is_fixed or not (problem.uses_start or job.b != 0):
            return False
        timing = Timing(self.time(job, number, machine), do)
        ready, (begin, until) = do.below(start), map(do.above, shortage)
        if job.b != 0:
            return self.is_before(start, shortage[0]) and timing.soonest(ready, 0, begin) <= begin
        while ready < until:
            do.spend(10)
            if (end := timing.soonest(ready, 0, until)) <= max(ready, begin):
                return True
            # Each start before that end takes some time, and so meets the shortage.
            ready = end
        return False


def completions(problem: Problem, rows: Any) -> dict[str, Number]:
    """Put each step behind the others on its machine, and return when each job ends."""
    floor = Floor(problem)
    for entry in typed(rows, list, "the schedule"):
        floor.run(entry)
    require(not any(floor.left.values()), "a step is missing: list each job once")
    return {name: floor.ends[name] for name in problem.jobs}


def by_schedule(problem: Problem, threshold: Number, evidence: Any) -> None:
    """It meets every deadline, the threshold and the bound of each agent."""
    do, rule = problem.arithmetic, evidence["rule"]
    listed = table(evidence, rule, f"rule {rule}")[rule]
    if rule == "sequence":
        listed = [{"job": name, "step": 1, "machine": 1} for name in typed(listed, list, rule)]
    ends = completions(problem, listed)
    for names, is_sum, most in problem.bounds(threshold):
        total: Number = Fraction(0)
        for name in names:
            job, end, which = problem.jobs[name], ends[name], f"job {name[:40]!a}"
            is_in_time = job.deadline is None or do.compare(end, job.deadline) <= 0
            require(is_in_time, f"{which} misses its deadline")
            term = problem.term(job, end)
            if is_sum:
                total = do.apply("add", total, term)
            else:
                require(do.compare(term, most) <= 0, f"{which} ends too late for the threshold")
        is_met = not is_sum or do.compare(total, most) <= 0
        require(is_met, f"the {rule} costs more than the threshold")


# ---- rules.steps ---------------------------------------------------------------------------------
# The rule steps: no schedule will do, by states that are one step apart.
# Uses arithmetic, reading, scheduling.problems, scheduling.timing.


class Task(NamedTuple):
    """A job with its numbers rounded in its favour. `limit` is its latest allowed end.

    Each of `steps` is a bit of a state's `done`, a machine or None, and a timing; `mask` has all
    those bits, and `twin` those of the last equal job before it. Only a job of several steps has a
    `clock`.
    """

    steps: list[tuple[int, int | None, Timing]]
    mask: int
    twin: int
    clock: int | None
    release: Exact
    late_release: Limit
    limit: Limit
    due: Exact
    weight: Exact


class Partial(NamedTuple):
    """A state: every partial schedule that has run the steps `done`, so many on each machine as
    `counts` says, and will use no more of the first `closed` machines.

    It has cost at least `cost`. A clock says when a machine or a job is free, and each is from
    `early` to `late`. Without `late`, steps may also wait.
    """

    done: int
    closed: int
    counts: tuple[int, ...]
    early: tuple[Exact, ...]
    late: tuple[Any, ...] | None
    cost: Exact

    def contains(self, other: Partial) -> bool:
        """For two states that agree in `done`, `closed` and `counts`."""
        if self.cost > other.cost or not all(map(operator.le, self.early, other.early)):
            return False
        return not self.late or bool(other.late and all(map(operator.ge, self.late, other.late)))


class Move(NamedTuple):
    task: Task
    bit: int
    machine: int
    timing: Timing


class Steps:
    """What can follow a state. Without a threshold, only the deadlines count."""

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        self.problem, self.machines, self.do = problem, problem.machines, (do := problem.arithmetic)
        self.counts_cost = problem.is_sum and threshold is not None
        self.threshold = NEVER if threshold is None else do.above(threshold)
        self.tasks: list[Task] = []
        self.size, clocks = 0, problem.machines
        twins: dict[object, int] = {}
        for job in problem.jobs.values():
            do.spend(len(job.steps) * (60 + self.size // 20 + len(job.steps) // 20))
            steps = [
                (1 << bit, on, Timing(time, do))
                for bit, (on, time) in enumerate(job.steps, self.size)
            ]
            mask, clock = sum(bit for bit, _, _ in steps), clocks if len(steps) > 1 else None
            numbers = (
                do.below(job.r),
                do.above(job.r),
                limit_of(job, problem, threshold),
                cast(Exact, do.above(job.d)),
                do.below(job.w),
            )
            self.tasks.append(Task(steps, mask, twins.get(job.kind, 0), clock, *numbers))
            twins[job.kind] = mask
            self.size, clocks = self.size + len(steps), clocks + (clock is not None)
        self.is_shop, self.all_done = clocks > problem.machines, (1 << self.size) - 1
        self.has_lines = all(step[2].is_line for task in self.tasks for step in task.steps)
        zeros, counts = (0,) * clocks, (0,) * problem.machines * problem.uses_position
        self.start = Partial(0, 0, counts, zeros, None if problem.waiting else zeros, 0)
        self.by_limit = sorted(self.tasks, key=lambda task: task.limit)
        # A bound adds up the numbers of all steps, and multiplies their growths.
        self.price, common, grown = 1, 1, 0
        for task in self.tasks:
            for _, _, timing in task.steps:
                parts = task.release, task.due, task.weight, timing.least
                common = math.lcm(common, *(part.denominator for part in parts))
                grown += bits(timing.growth) - 1
                self.allow_for(*parts, length=common.bit_length() + grown)
                self.spend(1)

    def allow_for(self, *numbers: Exact, length: int = 0) -> None:
        """Long numbers make each unit of work dearer, and long denominators much dearer."""
        length = max(length, *(number.denominator.bit_length() for number in numbers))
        self.price = max(self.price, 1 + length**2 // 2_000_000 + max(map(bits, numbers)) // 2_000)

    def spend(self, units: int) -> None:
        self.do.spend(units * self.price)

    def term(self, task: Task, end: Exact) -> Exact:
        """What a job adds to the cost. A maximum is in the jobs' limits instead."""
        if not self.counts_cost or end <= (due := task.due):
            return 0
        return task.weight * (1 if self.problem.objective == "weighted-late-jobs" else end - due)

    def moves(self, state: Partial) -> list[Move]:
        """The steps that may come next. Of equal jobs that have not begun, one will do."""
        # Without routes the machines are independent, so they are filled one after another.
        machines = range(self.machines) if self.is_shop else (state.closed,)
        options, done = [], state.done
        for task in self.tasks:
            if done & task.mask != task.mask and (done & (task.mask | task.twin) or not task.twin):
                for bit, on, timing in task.steps:
                    if not done & bit:
                        places = machines if on is None else {on}.intersection(machines)
                        options.append((task, bit, places, timing))
                        if not self.problem.open:
                            break
        count = sum(len(places) for _, _, places, _ in options)
        self.spend(self.size + count * (4 + len(state.early) // 2))
        moves = [Move(task, bit, k, time) for task, bit, places, time in options for k in places]
        if not self.is_shop or not self.has_lines or state.late:
            return moves
        # The step that can end first may as well come next, unless it would hold another up.
        starts = [self.ready(state.early, move, move.task.release) for move in moves]
        ends = [m.timing.growth * t + m.timing.least for m, t in zip(moves, starts, strict=True)]
        end = min(ends)
        first = moves[ends.index(end)]
        return [
            move
            for move, start in zip(moves, starts, strict=True)
            if move is first
            or (start < end and (move.machine == first.machine or move.task is first.task))
        ]

    def ready(self, clocks: tuple[Any, ...], move: Move, release: Limit) -> Any:
        own = move.task.clock
        return max(clocks[move.machine], release, 0 if own is None else clocks[own])

    def successors(self, state: Partial) -> Iterator[tuple[Move | None, Partial]]:
        """Each move that meets its job's limit, and the closing of a machine."""
        done, closed, counts, early, late, cost = state
        for move in self.moves(state):
            task, bit, machine, timing = move
            start, position = self.ready(early, move, task.release), counts and counts[machine] + 1
            if late:
                last_start = self.ready(late, move, task.late_release)
                end, last_end = timing.ends(start, last_start, position or 0)
            elif timing.is_line:
                end = timing.growth * start + timing.least
            else:
                end = timing.soonest(start, position or 0, task.limit)
            if end <= task.limit:
                # The bounds add this end to every step's numbers, and `price` has not seen it.
                self.do.spend(self.size * (end.denominator.bit_length() ** 2 // 1_000_000))
                is_last = (done | bit) & task.mask == task.mask
                yield (
                    move,
                    Partial(
                        done | bit,
                        closed,
                        counts and changed(counts, machine, position),
                        advanced(early, move, end, is_last),
                        late and advanced(late, move, last_end, is_last),
                        cost + self.term(task, end) if is_last else cost,
                    ),
                )
        if not self.is_shop and closed + 1 < self.machines:
            counts, early = counts and changed(counts, closed, 0), changed(early, closed, 0)
            late = late and changed(late, closed, 0)
            yield None, Partial(done, closed + 1, counts, early, late, cost)


def changed(values: tuple[Any, ...], place: int, value: Any) -> tuple[Any, ...]:
    return (*values[:place], value, *values[place + 1 :])


def advanced(clocks: tuple[Any, ...], move: Move, end: Limit, is_last: bool) -> tuple[Any, ...]:
    """The clock of a job that is complete has no more use, and goes back to 0."""
    clocks, own = changed(clocks, move.machine, end), move.task.clock
    return clocks if own is None else changed(clocks, own, 0 if is_last else end)


def is_hopeless(rules: Steps, state: Partial) -> bool:
    """Whether a bound shows that every way to go on misses a limit or the threshold."""
    done, closed, _, early, _, cost = state
    rules.spend(15 + 3 * rules.size + rules.machines)
    first_free, count = min(early[closed : rules.machines]), rules.machines - closed
    only = closed if count == 1 else None
    # For each machine, of the steps so far that need it: the first start, the growth and the work.
    queues: dict[int, tuple[Exact, Exact, Exact]] = {}
    works: list[tuple[Exact, Exact]] = []
    total: Exact = cost
    all_work: Exact = 0
    for task in rules.by_limit:
        if done & task.mask == task.mask:
            continue
        ready = task.release if task.clock is None else max(task.release, early[task.clock])
        work: Exact = 0
        end: Exact = ready
        first_start: Any = NEVER
        for bit, on, timing in task.steps:
            if done & bit:
                continue
            on = only if on is None else on
            start = max(
                ready if rules.problem.open else end, first_free if on is None else early[on]
            )
            work, first_start = work + timing.least, min(first_start, start)
            end = max(end, timing.growth * start + timing.least, first_start + work)
            if on is not None:
                begin, growth, load = queues.get(on, (start, 1, 0))
                begin, growth, load = min(begin, start), growth * timing.growth, load + timing.least
                queues[on] = begin, growth, load
                if on < closed or begin * growth + load > task.limit:
                    return True
        all_work, total = all_work + work, total + rules.term(task, end)
        if end > task.limit or first_free * count + all_work > task.limit * count:
            return True
        works.append((work, task.weight))
    if rules.counts_cost and rules.problem.objective == "weighted-completion":
        rules.spend(8 * len(works))
        total = max(total, cost + least_weighted_sum(works, first_free, count))
    return rules.counts_cost and total > rules.threshold


def least_weighted_sum(jobs: list[tuple[Exact, Exact]], start: Exact, machines: int) -> Exact:
    """Smith's order on one machine as fast as all of them bounds the middles of the jobs."""
    before: Exact = 0
    doubled: Exact = 0
    for work, weight in sorted((job for job in jobs if job[1]), key=lambda job: Fraction(*job)):
        doubled += weight * (2 * before + work + machines * (2 * start + work))
        before += work
    return Fraction(doubled, 2 * machines)


def read_partial(entry: Any, rules: Steps) -> Partial:
    start = rules.start
    keys = "done early counts" if start.counts else "done early"
    entry = table(entry, "a state", keys, "closed late cost")
    done, closed = typed(entry["done"], str, "done"), typed(entry.get("closed", 0), int, "closed")
    counts = tuple(list_of(entry.get("counts", []), int, "counts"))
    early, late = (
        tuple(map(rules.do.read, typed(entry.get(key, entry["early"]), list, key)))
        for key in ("early", "late")
    )
    shape = len(done), len(counts), len(early), len(late)
    is_possible = (
        shape == (rules.size, len(start.counts), len(start.early), len(start.early))
        and {"0"} <= set(done) <= {"0", "1"}
        and 0 <= closed < (1 if rules.is_shop else rules.machines)
        and min(early + counts) >= 0
    )
    require(is_possible, "a state is impossible, or complete")
    cost = rules.do.read(entry.get("cost", 0))
    rules.allow_for(cost, *early, *late)
    return Partial(
        int(done[::-1], 2), closed, counts, early, late if "late" in entry else None, cost
    )


def check_steps(rules: Steps, listed: Any) -> None:
    """The empty schedule is covered, and so is all that follows a listed state."""
    states = [read_partial(entry, rules) for entry in typed(listed, list, "states")]
    by_key: dict[object, list[Partial]] = {}
    for state in states:
        by_key.setdefault(state[:3], []).append(state)
    covered = set(states)

    def is_covered(state: Partial) -> bool:
        if state in covered:
            return True
        others = by_key.get(state[:3], ())
        rules.spend(len(others) * (1 + len(state.early) // 8))
        return any(other.contains(state) for other in others) or is_hopeless(rules, state)

    require(is_covered(rules.start), "steps: no state contains the empty schedule")
    for number, state in enumerate(states, 1):
        for _, successor in rules.successors(state):
            require(is_covered(successor), f"steps: state {number} leaves a way open")
            covered.add(successor)


def by_steps(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule steps", "rule states")
    check_steps(Steps(problem, threshold), evidence["states"])


# ---- rules.anchors -------------------------------------------------------------------------------
# The jobs and the states of the rule states.
# Here Decimal's operators round down, and `up` is for the rest.
# Uses arithmetic, scheduling.model, scheduling.problems.


class Anchor:
    """A job's numbers from below or from above, as the bounds need them. `rate` is b * ln(base)."""

    def __init__(self, job: Job, problem: Problem) -> None:
        self.do = do = problem.arithmetic
        self.up, self.grows = do.up, problem.law != "decreasing"
        rate = job.b and do.apply("mul", job.b, do.ln(problem.base))
        self.length, self.rate, self.release = map(do.enclosed, (cast(Number, job.a), rate, job.r))
        self.due, self.weight = do.enclosed(job.d).high, do.enclosed(job.w).low
        self.least = ZERO

    def end_by(self, deadline: Decimal) -> None:
        """A job that has to end by a deadline starts at least its least time before that."""
        for _ in range(4):
            self.least = self.time_below(ZERO, self.up.subtract(deadline, self.least))

    def time_below(self, early: Decimal, late: Decimal) -> Decimal:
        """At most the job's time, if the machine is free at some moment from early to late."""
        if self.grows or self.rate.high == 0:
            exponent = self.rate.low * max(ZERO, early - self.release.high)
        else:
            exponent = self.rate.high * min(ZERO, self.release.low - late)
        return self.length.low * self.do.exp_below(exponent)

    def time_above(self, early: Decimal) -> Decimal:
        """Under the decreasing law: at least the job's time, from this moment on."""
        wait = min(ZERO, self.up.subtract(self.release.high, early))
        factor = self.do.exp_above(self.up.multiply(self.rate.low, wait))
        return self.up.multiply(self.length.high, factor)

    def is_monotone(self, early: Decimal) -> bool:
        """Whether, from this moment on, a later start never ends the job sooner."""
        if self.grows or self.up.multiply(self.rate.high, self.length.high) <= 1:
            return True
        return self.up.multiply(self.rate.high, self.time_above(early)) <= 1

    def shortest(self, time: Decimal) -> Decimal:
        return self.time_below(time, time) if self.grows else self.least

    def end_at_length(self, time: Decimal) -> Decimal:
        return max(time, self.release.low) + self.length.low

    def end_below(self, time: Decimal) -> Decimal:
        length = self.time_below(time, time) if self.is_monotone(time) else self.least
        return max(time, self.release.low) + length


class State(NamedTuple):
    """Every partial schedule that has run these anchors, with runs of fillers of these loads
    before them, ends from `early` to `late`, and has cost at least `cost` so far.
    """

    done: frozenset[str]
    loads: tuple[int, ...]
    early: Decimal
    late: Decimal
    cost: Decimal

    def contains(self, other: State) -> bool:
        return self.early <= other.early and other.late <= self.late and self.cost <= other.cost


# ---- rules.prices --------------------------------------------------------------------------------
# A bound for the rule states, from prices for the machine's time.
# Here Decimal's operators round down, and `up` is for the rest.
# Uses arithmetic, reading, rules.anchors.


class Prices:
    """Prices for the machine's time. If each job paid for the time that it holds, together they
    would pay at most what all the time that is left is worth. That bounds a weighted sum.
    """

    def __init__(self, listed: Sequence[Any], anchors: dict[str, Anchor], do: Arithmetic) -> None:
        do.spend(len(listed) * (10 + do.up.prec // 10))
        rows = [list_of(row, str, "a price") for row in listed]
        require(all(len(row) == 2 for row in rows), "prices: each needs a moment and a price")
        self.do, self.up = do, do.up
        # Piece k begins at moments[k], and the time before it is worth[k]. The last one is free.
        self.moments = [ZERO, *(decimal_of(row[0]) for row in rows)]
        self.rates, self.worth = [*(decimal_of(row[1]) for row in rows), ZERO], [ZERO]
        is_rising = all(x < y for x, y in pairwise(self.moments))
        require(is_rising and min(self.rates) >= 0, "prices: a piece is empty or a price negative")
        for piece, moment in enumerate(self.moments[1:]):
            self.worth.append(self.worth_above(piece, moment))
        self.charges = {name: self.charges_of(job) for name, job in anchors.items()}

    def piece_of(self, moment: Decimal) -> int:
        return max(0, bisect_right(self.moments, moment) - 1)

    def worth_below(self, piece: int, moment: Decimal) -> Decimal:
        return self.worth[piece] + self.rates[piece] * (moment - self.moments[piece])

    def worth_above(self, piece: int, moment: Decimal) -> Decimal:
        within = self.up.subtract(moment, self.moments[piece])
        return self.up.fma(self.rates[piece], within, self.worth[piece])

    def corners(self, job: Anchor, piece: int) -> Iterator[tuple[Decimal, Decimal, int]]:
        """Starts in this piece, each with an end and a piece for it. One of them pays least."""
        first = max(self.moments[piece], job.release.low)
        if piece == len(self.moments) - 1:
            yield first, first, piece
        elif first < (last := self.moments[piece + 1]):
            # The time lies above its tangent, which is level if the release may be still to come.
            length = job.time_below(first, first)
            growth = job.rate.low * (last - first) * (first >= job.release.high)
            change = growth if job.grows else job.rate.high * (first - last)
            ends = first + length, last + length * (1 + change)
            for other in range(self.piece_of(min(ends)), self.piece_of(max(ends)) + 1):
                self.do.spend(20 + self.up.prec**2 // 2_000)
                yield from ((first, ends[0], other), (last, ends[1], other))

    def charges_of(self, job: Anchor) -> list[Decimal]:
        """The least that the job costs and pays, if it starts in each piece or later."""
        least, charges = INFINITY, []
        for piece in reversed(range(len(self.moments))):
            self.do.spend(3)
            for start, end, other in self.corners(job, piece):
                paid = self.worth_below(other, end) - self.worth_above(piece, start)
                least = min(least, job.weight * end + paid)
            charges.append(least)
        return charges[::-1]

    def bound(self, state: State) -> Decimal:
        self.do.spend(10 + len(self.charges) // 2)
        piece = self.piece_of(state.early)
        left = (charges[piece] for name, charges in self.charges.items() if name not in state.done)
        return sum(left, state.cost) + self.worth_below(piece, state.early) - self.worth[-1]


# ---- rules.states --------------------------------------------------------------------------------
# The rule states: no schedule will do in the paper's model, at any size.
# Here Decimal's operators round down, and `up` is for the rest.
# Uses arithmetic, reading, rules.anchors, rules.prices, rules.splits, scheduling.problems.


class Runs:
    """What can follow a state: a run of fillers, and then an anchor."""

    def __init__(
        self,
        problem: Problem,
        threshold: Number,
        fillers: list[str],
        unit: Fraction,
        prices: Sequence[Any] = (),
    ) -> None:
        self.do = do = problem.arithmetic
        self.up, self.is_sum = do.up, problem.is_sum
        self.threshold, self.unit = do.enclosed(threshold).high, do.enclosed(unit)
        self.anchors = {name: Anchor(job, problem) for name, job in problem.jobs.items()}
        last_release = max(job.release.high for job in self.anchors.values())
        horizon = reduce(self.up.add, (j.length.high for j in self.anchors.values()), last_release)

        is_known = len(set(fillers) & problem.jobs.keys()) == len(fillers)
        require(is_known, "a filler is repeated or unknown")
        sizes = []
        for job in map(problem.jobs.__getitem__, fillers):
            size = do.apply("truediv", cast(Number, job.a), unit)
            sizes.append(size.numerator if isinstance(size, Fraction) else 0)
            is_whole = sizes[-1] > 0 and sizes[-1] == size
            require(is_whole and not job.b, "a filler's time is not fixed and whole")
        self.splits, self.total = Splits(sizes, do), sum(sizes)
        require(self.total.bit_length() < 12_000, "the fillers' load is too long a number", 3)
        filling = [self.anchors.pop(name) for name in fillers]
        self.first_release = min((job.release.low for job in filling), default=ZERO)
        self.last_release = max((job.release.high for job in filling), default=ZERO)
        self.due = max((job.due for job in filling), default=ZERO)
        self.ratio = min((job.weight / job.length.high for job in filling), default=ZERO)
        squares = sum(job.length.low * job.length.low for job in filling) * self.ratio / 2
        self.start = State(frozenset(), (), ZERO, ZERO, squares if self.is_sum else ZERO)
        for anchor in self.anchors.values():
            deadline = self.up.add(self.threshold, anchor.due)
            anchor.end_by(horizon if self.is_sum else min(horizon, deadline))
        require(not prices or (self.is_sum and not fillers), "prices need a sum, and no fillers")
        self.prices = Prices(prices, self.anchors, do) if prices else None

    def before_run(self, state: State, job: Anchor, low: int) -> tuple[Decimal, Decimal, Decimal]:
        """When a run may begin, and the latest beginning that the job's bound has to allow for."""
        early = max(state.early, self.first_release if low else ZERO)
        late = max(state.late, self.last_release if low else ZERO)
        return early, late, early if job.is_monotone(early + low * self.unit.low) else late

    def after(self, begin: Decimal, load: int) -> Decimal:
        return self.up.fma(load, self.unit.high, begin)

    def successor(self, state: State, name: str, load: int) -> State:
        job, run = self.anchors[name], load * self.unit.low
        early, late, worst = self.before_run(state, job, load)
        length = job.time_below(early + run, self.after(worst, load))
        end, last_end = max(early + run, job.release.low) + length, INFINITY
        if not job.grows and late < INFINITY:
            last_start = max(self.after(late, load), job.release.high)
            last_end = self.up.add(last_start, job.time_above(early + run))
        cost = state.cost + self.ratio * run * (early + run / 2) + job.weight * end
        loads = tuple(sorted((*state.loads, load) if load else state.loads))
        return State(state.done | {name}, loads, end, last_end, cost if self.is_sum else ZERO)

    def misses(self, state: State, name: str, low: int, high: int) -> bool:
        """Whether the threshold is missed after a run with a load in this range and then this job.

        The range is [0, 0], or all of the load that is left, or lies strictly between.
        """
        if self.prices and self.prices.bound(self.successor(state, name, 0)) > self.threshold:
            return True
        others = [job for key, job in self.anchors.items() if key not in state.done and key != name]
        self.do.spend(20 + len(self.anchors) * (3 + self.up.prec // 50))
        bounds = sum_bounds if self.is_sum else max_bounds
        values = bounds(self, state, self.anchors[name], others, low, high)
        return any(value > self.threshold for value in values)

    def last_run_misses(self, state: State) -> bool:
        """Whether the threshold is missed once only fillers are left."""
        run = (self.total - sum(state.loads)) * self.unit.low
        early = max(state.early, self.first_release)
        if self.is_sum:
            return state.cost + self.ratio * run * (early + run / 2) > self.threshold
        return run > 0 and early + run - self.due > self.threshold

    def all_loads(self, state: State) -> list[int]:
        return [load for load in (*state.loads, self.total - sum(state.loads)) if load]


def max_bounds(
    runs: Runs, state: State, job: Anchor, others: list[Anchor], low: int, high: int
) -> Iterator[Decimal]:
    left, unit = runs.total - sum(state.loads), runs.unit.low
    early, _, worst = runs.before_run(state, job, low)
    length = job.time_below(early + low * unit, runs.after(worst, high))
    end = max(early + low * unit, job.release.low) + length
    yield end - job.due
    if low:
        yield early + low * unit - runs.due
    # `filled` is when the fillers would be done if the rest of them came next.
    filled = max(early + left * unit, job.release.low + (left - high) * unit) + length
    if high < left:
        yield max(filled, runs.first_release + (left - high) * unit) - runs.due
    work, lengths = ZERO, {}
    for other in sorted(others, key=lambda other: other.due):
        lengths[other] = other.shortest(end)
        work += lengths[other]
        yield end + work - other.due
        if high < left:
            yield filled + work - max(other.due, runs.due)
    work, due = ZERO, -INFINITY
    for other in sorted(others, key=lambda other: other.release.low, reverse=True):
        work, due = work + lengths[other], max(due, other.due)
        yield other.release.low + work - due
        # A power is dear, and a job that shrinks needs none if it is early at its full length.
        if other.grows or other.end_at_length(end) - other.due > runs.threshold:
            yield other.end_below(end) - other.due


def sum_bounds(
    runs: Runs, state: State, job: Anchor, others: list[Anchor], low: int, high: int
) -> Iterator[Decimal]:
    left, unit, ratio, up = runs.total - sum(state.loads), runs.unit.low, runs.ratio, runs.up
    early, _, worst = runs.before_run(state, job, low)
    weight = sum((other.weight for other in others), job.weight)
    end = max(early + low * unit, job.release.low)
    end += job.time_below(early + low * unit, runs.after(worst, high))
    fixed = state.cost + ratio * left * unit * (early + left * unit / 2)

    # Smith's order is the best one for fixed times.
    pairs = [(other.shortest(end), other.weight) for other in others if other.weight]
    work = among_others = ZERO
    for length, own in sorted(pairs, key=lambda pair: Fraction(pair[0]) / Fraction(pair[1])):
        work += length
        among_others += own * work

    if not job.grows and worst < INFINITY and early + low * unit >= job.release.high:
        # The bound is convex in the load here, so a slope can show which end is least.
        pull = job.rate.low * (weight + ratio * (left - high) * unit) + ratio
        push = up.fma(job.rate.high, up.fma(ratio, runs.after(ZERO, left - low), weight), ratio)
        if weight <= job.time_below(ZERO, runs.after(worst, high)) * pull:
            low = high
        elif weight >= up.multiply(job.time_above(worst + low * unit), push):
            high = low
    delay = max(ZERO, job.release.low - runs.after(early, high))
    delay += job.time_below(early + low * unit, runs.after(worst, high))
    delayed = weight + ratio * (left - high) * unit
    yield fixed + weight * (early + low * unit) + delay * delayed + among_others
    yield fixed + job.weight * end + sum(other.weight * other.end_below(end) for other in others)


def read_state(entry: Any, runs: Runs) -> State:
    table(entry, "a state", "done loads early", "late cost cuts split")
    done = frozenset(list_of(entry["done"], str, "done"))
    loads = tuple(sorted(list_of(entry["loads"], int, "loads")))
    early, cost = decimal_of(entry["early"]), decimal_of(entry.get("cost", "0"))
    is_possible = all(load > 0 for load in loads) and sum(loads) <= runs.total and early >= 0
    require(is_possible and done <= runs.anchors.keys(), "a state is impossible")
    late = decimal_of(entry["late"]) if "late" in entry else INFINITY
    return State(done, loads, early, late, cost)


def check_states(runs: Runs, entries: Any) -> None:
    """The empty schedule is in a state, and each state leads only to states or to misses."""
    states = [read_state(entry, runs) for entry in typed(entries, list, "states")]
    by_key: dict[object, list[State]] = {}
    for state in states:
        by_key.setdefault(state[:2], []).append(state)

    def is_listed(state: State) -> bool:
        runs.do.spend(len(by_key.get(state[:2], ())))
        return any(other.contains(state) for other in by_key.get(state[:2], ()))

    require(is_listed(runs.start), "no state contains the empty schedule")
    for number, (state, entry) in enumerate(zip(states, entries, strict=True), 1):
        left = runs.total - sum(state.loads)
        if "split" in entry:
            runs.splits.refute(runs.all_loads(state), entry["split"])
            continue
        names = [name for name in runs.anchors if name not in state.done]
        require(names or runs.last_run_misses(state), f"state {number} may meet the threshold")
        all_cuts = typed(entry.get("cuts", {}), dict, "cuts")
        require(all_cuts.keys() <= set(names), "there are cuts for a job that is not left")
        for name in names:
            cuts = list_of(all_cuts.get(name, []), int, "cuts")
            require(all(0 <= cut <= left for cut in cuts), "a cut is outside the load")
            for low, beyond in pairwise(sorted({0, 1, left, left + 1, *cuts})):
                is_closed = (
                    (beyond == low + 1 and is_listed(runs.successor(state, name, low)))
                    or runs.misses(state, name, low, beyond - 1)
                    or not runs.splits.reaches(low, beyond - 1)
                )
                require(is_closed, f"state {number} leaves job {name[:40]!a} open at load {low}")


def by_states(problem: Problem, threshold: Number, evidence: Any) -> None:
    table(evidence, "the rule states", "rule fillers unit states", "prices")
    fillers, unit = list_of(evidence["fillers"], str, "fillers"), rational_of(evidence["unit"])
    require(unit > 0, "the unit is not positive")
    prices = typed(evidence.get("prices", []), list, "prices")
    with decimal.localcontext(problem.arithmetic.down):
        check_states(Runs(problem, threshold, fillers, unit, prices), evidence["states"])


# ---- rules.windows -------------------------------------------------------------------------------
# The rule windows: the jobs of one machine do not fit their time windows.
# Uses arithmetic, reading, scheduling.model, scheduling.problems, scheduling.timing.


def least_time(problem: Problem, job: Job, release: Exact, limit: Exact) -> Exact:
    """At most the job's time at any start and position from which it ends by its limit."""
    do, time = problem.arithmetic, job.steps[0].time
    if not callable(time):
        return do.below(time)
    least: Exact = 0
    positions = range(1, len(problem.jobs) + 1 if problem.uses_position else 2)
    with suppress(Rejected, ArithmeticError):
        for _ in range(2):
            first, last = (do.enclosed(Fraction(x)) for x in (release, max(release, limit - least)))
            starts = do.named(first.low, last.high)
            least = max(least, min(do.below(time(Along(do, None), starts, k)) for k in positions))
    return least


class Windows:
    """For each job with a limit, by its number: a head, a length and a tail, in one whole unit.

    The head is its release. The tail is minus its limit, which is its head if time runs backwards.
    """

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        self.do = do = problem.arithmetic
        rows, unit = {}, 1
        for number, job in enumerate(problem.jobs.values(), 1):
            release, limit = do.below(job.r), limit_of(job, problem, threshold)
            if not isinstance(limit, float):
                rows[number] = release, least_time(problem, job, release, limit), -limit
                unit = math.lcm(unit, *(x.denominator for x in rows[number]))
                do.spend(10 + unit.bit_length() ** 2 // 500_000)
        longest = max((bits(x) for row in rows.values() for x in row), default=0)
        self.price = 1 + (unit.bit_length() + longest) // 500
        do.spend(len(rows) * 20 * self.price)
        self.heads, self.lengths, self.tails = (
            {number: int(row[k] * unit) for number, row in rows.items()} for k in range(3)
        )

    def cases(self, listed: Any) -> Iterator[tuple[dict[int, int], int, int]]:
        """A job runs after a set or before it. Each case raises its head or its tail, if it can."""
        jobs, lengths = list_of(listed, int, "a fork"), self.lengths
        self.do.spend((10 + 3 * len(jobs)) * self.price)
        is_known = 1 < len(jobs) == len({job for job in jobs if job in lengths})
        require(is_known, "windows: a fork needs two or more different jobs that have limits")
        job, *others = jobs
        head, tail = (min(side[other] for other in others) for side in (self.heads, self.tails))
        is_crowded = head + sum(lengths[each] for each in jobs) + tail > 0
        require(is_crowded, f"windows: job {job} may run among the others of its fork")
        for side, opposite in ((self.heads, self.tails), (self.tails, self.heads)):
            end = min(side[other] for other in others)
            for other in sorted(others, key=side.__getitem__):
                end = max(end, side[other]) + lengths[other]
            if end + lengths[job] + opposite[job] <= 0:
                yield side, job, max(end, side[job])


def check_windows(windows: Windows, forks: Any) -> None:
    """Each fork replaces the last case that is open by its own cases, until none is left."""
    heads, tails, lengths = windows.heads, windows.tails, windows.lengths
    # A case is a change to the windows, made after the first so many changes that are in force.
    changes: list[tuple[dict[int, int], int, int]] = []
    cases: list[tuple[int, dict[int, int], int, int]] = []
    if all(heads[job] + lengths[job] + tails[job] <= 0 for job in lengths):
        cases.append((0, {0: 0}, 0, 0))
    for fork in typed(forks, list, "forks"):
        require(cases, "windows: there are forks left over")
        count, side, job, value = cases.pop()
        while len(changes) > count:
            changed_side, changed_job, old = changes.pop()
            changed_side[changed_job] = old
        changes.append((side, job, side[job]))
        side[job] = value
        cases += [(len(changes), *case) for case in windows.cases(fork)]
    require(not cases, "windows: a case is left open")


def by_windows(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule windows", "rule forks")
    check_windows(Windows(problem, threshold), evidence["forks"])


# ---- scheduling.grid -----------------------------------------------------------------------------
# A problem with fixed times, in whole units of time.
# If some schedule will do, so does one whose steps start and end at whole moments up to `horizon`,
# where each job is charged as `costs` says. docs/certificate-format.md has the argument.
# Uses arithmetic, language.values, reading, scheduling.costs, scheduling.model,
# scheduling.problems.


# A step's length for each machine that it may use and each label that may come before it there.
Lengths = dict[tuple[int, Any], Any]


def rational(x: Number) -> Fraction:
    if not isinstance(x, Fraction):
        raise Unsupported("clauses for an irrational time")
    return x


class Grid:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.do, jobs = problem, problem.arithmetic, problem.jobs
        self.has_set_ups = "set-ups" in problem.features
        if problem.preemptive and (problem.open or problem.resources):
            raise Unsupported("clauses for preemption in an open shop or with resources")
        lengths = {x: [self.ways(x, k) for k in range(len(job.steps))] for x, job in jobs.items()}
        # Otherwise every schedule is on the grid as it is.
        is_rounded = problem.waiting or problem.preemptive
        self.shapes = {
            name: stretches(job.cost, self.do)
            for name, job in jobs.items()
            if job.cost and is_rounded
        }
        shapes = [each for found in self.shapes.values() for each in found]
        is_one_sum = problem.objective == "sum" and not problem.agents
        self.is_shifted = (
            is_one_sum and all(x.is_line for x in shapes) and any(x.falls for x in shapes)
        )
        marks = [*(rational(job.r) for job in jobs.values()), *(each.start for each in shapes)]
        deadlines = (job.deadline for job in jobs.values() if self.is_shifted)
        spans = [x for steps in lengths.values() for ways in steps for x in ways.values()]
        top, bottom = 0, 1
        for x in {*marks, *spans, *(rational(x) for x in deadlines if x is not None)}:
            top, bottom = math.gcd(top, x.numerator), math.lcm(bottom, x.denominator)
            self.do.spend(2 + (bits(top) + bits(bottom)) ** 2 // 500_000)
        self.unit = Fraction(top or 1, bottom)
        self.lengths = {
            name: [{way: x // self.unit for way, x in ways.items()} for ways in steps]
            for name, steps in lengths.items()
        }
        work = sum(max(ways.values()) for steps in self.lengths.values() for ways in steps)
        self.horizon: int = max(marks) // self.unit + work

    def ways(self, name: str, step: int) -> Lengths:
        problem, job = self.problem, self.problem.jobs[name]
        time, found = job.steps[step].time, {}
        for machine in problem.places(job, step):
            labels = [NO_LABEL]
            for other, rival in problem.jobs.items() if self.has_set_ups else ():
                self.do.spend(len(rival.steps))
                steps = (k for k in range(len(rival.steps)) if (other, k) != (name, step))
                labels += [rival.label] * any(machine in problem.places(rival, k) for k in steps)
            for last in labels:
                self.do.spend(10)
                length = time(self.do, None, 0, machine + 1, last) if callable(time) else time
                found[machine, last] = rational(length)
                require(found[machine, last] >= 0, "a step's time is negative")
        return found

    def release(self, job: Job) -> int:
        return rational(job.r) // self.unit

    def deadline(self, job: Job) -> int:
        late = math.inf if job.deadline is None else self.do.above(job.deadline)
        return int(min(late, self.horizon * self.unit) // self.unit)

    def cost(self, name: str, end: int, most: object) -> Exact:
        """`most` is the bound on the largest cost that counts this job, if there is one."""
        moment = end * self.unit
        found = [self.do.below(self.problem.term(self.problem.jobs[name], moment))]
        if shape := self.shapes.get(name):
            self.do.spend(40)
            ahead = shape[bisect_right(shape, moment, key=lambda each: each.start) - 1]
            behind = shape[max(0, bisect_left(shape, moment, key=lambda each: each.start) - 1)]
            other = behind.at(moment) if self.is_shifted else ahead.at(moment + self.unit)
            # A cost that falls to the bound only at the next moment is above it until then.
            others = [] if ahead.falls and other == most else [other]
            found += map(self.do.below, (ahead.at(moment), *others))
        return min(found)


# ---- scheduling.moments --------------------------------------------------------------------------
# Clauses to which every schedule on the grid gives a model, once equal jobs are sorted.
# Uses arithmetic, general.circuit, reading, scheduling.grid, scheduling.model, scheduling.problems.


class Moment(NamedTuple):
    """An unknown moment. `later` says for each one after `first` whether it is reached."""

    first: int
    later: list[int]

    @property
    def last(self) -> int:
        return self.first + len(self.later)

    def reaches(self, t: int) -> int:
        return (
            TRUE if t <= self.first else FALSE if t > self.last else self.later[t - self.first - 1]
        )


class Run(NamedTuple):
    """A step, with a literal for each machine, and for each label that may come before it."""

    name: str
    start: Moment
    end: Moment
    lengths: Lengths
    on: dict[int, int]
    behind: dict[Any, int]


class Moments(Circuit):
    """Where it does not matter which machine runs a step, they are one, with so many `lanes`."""

    def __init__(self, problem: Problem, threshold: Number | None) -> None:
        super().__init__(problem.arithmetic)
        self.problem, self.grid = problem, (grid := Grid(problem))
        self.do.spend(10 * (grid.horizon + 1) * len(problem.jobs))
        every = [ways for steps in grid.lengths.values() for ways in steps]
        is_alike = all(len(x) == problem.machines and len({*x.values()}) == 1 for x in every)
        is_pooled = is_alike and not grid.has_set_ups and all(all(x.values()) for x in every)
        self.lanes = problem.machines if is_pooled else 1
        bounds = list(problem.bounds(threshold))
        mosts = {name: x.most for x in bounds if not x.is_sum for name in x.names}
        # The cost of each job for each end that it may have.
        self.costs = {name: self.costs_of(name, mosts.get(name)) for name in problem.jobs}
        for bound in bounds:
            self.narrow(bound)
        self.steps = {name: self.steps_of(name) for name in problem.jobs}
        self.runs = [run for steps in self.steps.values() for run in steps]
        self.ends = {name: self.end_of(name) for name in problem.jobs}
        self.keep_apart()
        self.give_lengths()
        self.keep_orders()
        self.share_resources()
        for bound in bounds:
            self.meet(bound)
        self.sort_twins()

    def add(self, *literals: int) -> None:
        self.do.spend(2 + len(literals) // 4)
        if TRUE not in literals:
            self.demands.append([x for x in literals if x != FALSE] or [FALSE])

    def moment(self, first: int, last: int) -> Moment:
        later = [self.fresh() for _ in range(first, last)]
        for x, y in pairwise(later):
            self.add(x, -y)
        return Moment(first, later)

    def one_of(self, keys: Sequence[Any]) -> dict[Any, int]:
        literals = {key: self.fresh() if keys[1:] else TRUE for key in keys}
        self.insist_on_one(list(literals.values()))
        return literals

    def no_later(self, x: Moment, y: Moment, gap: int = 0, guard: int = TRUE) -> None:
        """With the guard, x + gap is at most y."""
        for t in range(x.first, x.last + 1):
            self.add(-guard, -x.reaches(t), y.reaches(t + gap))

    def at_most(self, terms: Iterable[list[tuple[Exact, int]]], most: Exact | float) -> None:
        """A term is the greatest of its weights whose literal is true, or 0. None is negative."""
        kept = list(filter(None, ([(w, x) for w, x in term if w and x != FALSE] for term in terms)))
        rest, reached = sum(max(term)[0] for term in kept), dict[Exact, int]({0: TRUE})
        self.add(TRUE if most >= 0 else FALSE)
        for term in kept:
            rest, onward = rest - max(term)[0], dict[Exact, int]()
            for (used, x), (weight, y) in product(reached.items(), [(0, TRUE), *term]):
                self.do.spend(1 if type(total := used + weight) is int else 10)
                if total > most:
                    self.add(-x, -y)
                elif total + rest > most:
                    self.add(-x, -y, onward.get(total) or onward.setdefault(total, self.fresh()))
            reached = dict(sorted(onward.items()))
            for x, y in pairwise(reached.values()):
                self.add(x, -y)

    def costs_of(self, name: str, most: Number | None) -> dict[int, Exact]:
        grid, job = self.grid, self.problem.jobs[name]
        first = grid.release(job) + sum(min(ways.values()) for ways in grid.lengths[name])
        self.add(TRUE if first <= (last := grid.deadline(job)) else FALSE)
        return {end: grid.cost(name, end, most) for end in range(first, max(first, last) + 1)}

    def room(self, bound: Bound) -> dict[str, Exact | float]:
        """The most that each job may cost, if the others cost their least."""
        most, least = (
            self.do.above(bound.most),
            {x: min(self.costs[x].values()) for x in bound.names},
        )
        spare = most - sum(least.values())
        return {name: spare + least[name] if bound.is_sum else most for name in least}

    def narrow(self, bound: Bound) -> None:
        for name, most in self.room(bound).items():
            costs = self.costs[name]
            last = max((end for end in costs if costs[end] <= most), default=min(costs))
            self.costs[name] = {end: cost for end, cost in costs.items() if end <= last}

    def steps_of(self, name: str) -> list[Run]:
        problem, every = self.problem, self.grid.lengths[name]
        head, tail = self.grid.release(problem.jobs[name]), sum(min(x.values()) for x in every)
        runs, limit = [], max(self.costs[name])
        for lengths in every:
            tail -= (least := min(lengths.values()))
            start = self.moment(head, limit - least - (0 if problem.open else tail))
            end = Moment(start.first + least, start.later)
            if least < max(lengths.values()) or (problem.preemptive and least):
                end = self.moment(end.first, end.last)
                self.no_later(start, end, least)
            head += 0 if problem.open else least
            if self.lanes > 1:
                lengths = {(0, NO_LABEL): least}
            on = self.one_of(sorted({machine for machine, _ in lengths}))
            runs.append(Run(name, start, end, lengths, on, {NO_LABEL: TRUE}))
        return runs

    def end_of(self, name: str) -> Moment:
        runs, first, last = self.steps[name], min(self.costs[name]), max(self.costs[name])
        ends = [run.end for run in (runs if self.problem.open else runs[-1:])]
        later = [self.some(end.reaches(t) for end in ends) for t in range(first + 1, last + 1)]
        return Moment(first, later)

    def share(self, x: Run, y: Run) -> int:
        return self.some([self.every((x.on[k], y.on[k])) for k in x.on if k in y.on])

    def keep_apart(self) -> None:
        """Of two steps of one machine or of one open job, one ends before the other starts."""
        # For two steps, by their numbers: that they share a machine, and that the first is first.
        ahead: dict[tuple[int, int], int] = {}
        problem = self.problem
        self.do.spend(len(self.runs) ** 2 // 4)
        for (i, x), (j, y) in combinations(enumerate([] if problem.preemptive else self.runs), 2):
            shared = self.share(x, y) if self.lanes == 1 else FALSE
            if (rivals := TRUE if problem.open and x.name == y.name else shared) != FALSE:
                order = self.fresh()
                self.no_later(x.end, y.start, 0, self.every((rivals, order)))
                self.no_later(y.end, x.start, 0, self.every((rivals, -order)))
                ahead[i, j], ahead[j, i] = self.every((shared, order)), self.every((shared, -order))
        if self.grid.has_set_ups:
            self.link_neighbours({pair: x for pair, x in ahead.items() if x != FALSE})

    def link_neighbours(self, ahead: dict[tuple[int, int], int]) -> None:
        """Each step is the first on its machine, or right behind another. No two are both."""
        takers: dict[tuple[str, int], list[int]] = {}
        for j, run in enumerate(self.runs):
            choices = self.one_of([None, *(i for i in range(len(self.runs)) if (i, j) in ahead)])
            labels = {NO_LABEL: [is_first := choices.pop(None)]}
            for machine, x in run.on.items():
                takers.setdefault(("machine", machine), []).append(self.every((is_first, x)))
            for i, x in choices.items():
                self.add(-x, ahead[i, j])
                takers.setdefault(("step", i), []).append(x)
                labels.setdefault(self.problem.jobs[self.runs[i].name].label, []).append(x)
            run.behind.update({label: self.some(each) for label, each in labels.items()})
        for literals in takers.values():
            self.insist(self.at_most_one(literals))

    def takes(self, run: Run, machines: Iterable[int]) -> dict[int, int]:
        """For each length, whether it runs on one of these machines and takes just so long."""
        ways: dict[int, list[int]] = {}
        self.do.spend(len(run.lengths) // 4)
        for (machine, last), length in run.lengths.items():
            if machine in machines:
                way = self.every((run.on[machine], run.behind.get(last, FALSE)))
                ways.setdefault(length, []).append(way)
        return {length: self.some(ways[length]) for length in sorted(ways)}

    def give_lengths(self) -> None:
        for run in self.runs:
            if len({*run.lengths.values()}) > 1:
                for length, x in self.takes(run, run.on).items():
                    self.no_later(run.start, run.end, length, x)
                    self.no_later(run.end, run.start, -length, x)

    def keep_orders(self) -> None:
        problem = self.problem
        for name, runs in self.steps.items():
            for other, run in product(problem.jobs[name].after, runs if problem.open else runs[:1]):
                self.no_later(self.ends[other], run.start)
            for x, y in pairwise([] if problem.open else runs):
                self.no_later(x.end, y.start)
                if problem.no_wait:
                    self.no_later(y.start, x.end)
            if problem.open and problem.no_wait and runs[1:]:
                for x in runs:
                    self.follow_at_once(x, runs)

    def follow_at_once(self, run: Run, runs: list[Run]) -> None:
        """It ends its job, or another of its job's steps starts as it ends."""
        for other, x in self.one_of(range(len(runs))).items():
            onward = self.ends[run.name] if runs[other] is run else runs[other].start
            self.no_later(run.end, onward, 0, x)
            self.no_later(onward, run.end, 0, x)

    def share_resources(self) -> None:
        jobs, do = self.problem.jobs, self.do
        do.spend(len(self.problem.resources) * len(self.runs))
        limits: list[tuple[list[Exact], Exact | float]] = [
            (
                [
                    do.below(jobs[x.name].uses[key]) if key in jobs[x.name].uses else 0
                    for x in self.runs
                ],
                do.above(size),
            )
            for key, size in self.problem.resources.items()
        ]
        limits += [([1] * len(self.runs), self.lanes)] if self.lanes > 1 else []
        for (amounts, size), t in product(limits, range(1, max(x.end.last for x in self.runs) + 1)):
            busy = [self.every((-x.start.reaches(t), x.end.reaches(t))) for x in self.runs]
            self.at_most([[term] for term in zip(amounts, busy, strict=True)], size)

    def ends_where(self, name: str, holds: Callable[[Exact], bool]) -> int:
        """Whether the job ends at a moment whose cost is such."""
        costs, end = self.costs[name], self.ends[name]
        self.do.spend(len(costs) // 2)
        spans = [list(each) for key, each in groupby(costs, lambda t: holds(costs[t])) if key]
        return self.some([self.every((end.reaches(x[0]), -end.reaches(x[-1] + 1))) for x in spans])

    def meet(self, bound: Bound) -> None:
        terms, spare = [], self.do.above(bound.most)
        for name, most in self.room(bound).items():
            self.add(-self.ends_where(name, lambda cost: cost > most))  # noqa: B023
            if bound.is_sum:
                least, *others = sorted({*self.costs[name].values()})
                spare -= least
                levels = [x for x in others if x <= most]
                terms.append([(x - least, self.ends_where(name, lambda y: y >= x)) for x in levels])  # noqa: B023
        if bound.is_sum:
            self.at_most(terms, spare)

    def sort_twins(self) -> None:
        """Jobs that can be swapped begin on rising machines, and on one machine in turn."""
        jobs, last = self.problem.jobs, dict[object, Run]()
        for name, job in jobs.items():
            self.do.spend(sum(1 + len(other.after) for other in jobs.values()) // 10)
            traits = (
                tuple(frozenset(ways.items()) for ways in self.grid.lengths[name]),
                tuple(self.costs[name].items()),
                frozenset((key, self.do.below(x)) for key, x in job.uses.items()),
                tuple(other for other in jobs if name in jobs[other].after),
                (job.after, job.agent, job.label if self.grid.has_set_ups else None),
            )
            run = self.steps[name][0]
            if (twin := last.get(traits)) is not None:
                for low, high in combinations(run.on, 2):
                    self.add(-twin.on[high], -run.on[low])
                self.no_later(twin.start, run.start, 0, self.share(twin, run))
            last[traits] = run

    def inside(self, run: Run, first: int, last: int) -> tuple[int, int]:
        return run.start.reaches(first), -run.end.reaches(last + 1)

    def add_load(self, hint: Any) -> None:
        """The work that some machines do between two moments fits there."""
        require(len(list_of(hint, int, "a load")) > 2, "a load is not two moments and machines")
        first, last, machines = hint[0], hint[1], {number - 1 for number in hint[2:]}
        is_fit = first <= last and all(
            0 <= x < self.problem.machines // self.lanes for x in machines
        )
        require(is_fit, "a load is not two moments and machines")
        terms: list[list[tuple[Exact, int]]] = []
        for run in self.runs:
            is_elsewhere = self.some([x for k, x in run.on.items() if k not in machines])
            counts = [*self.inside(run, first, last), -is_elsewhere]
            terms.append([])
            for length, x in self.takes(run, machines).items():
                terms[-1].append((length, self.every(counts)))
                counts.append(-x)
        self.at_most(terms, (last - first) * len(machines) * self.lanes)

    def add_crowd(self, hint: Any) -> None:
        """Some steps that need one machine are not all done in less than their lengths."""
        numbers = sorted(set(list_of(hint, int, "a crowd")))
        require(
            numbers and 0 < numbers[0] <= numbers[-1] <= len(self.runs), "a crowd names no step"
        )
        runs = [self.runs[number - 1] for number in numbers]
        is_tied = self.lanes == 1 and len({machine for run in runs for machine in run.on}) == 1
        require(is_tied, "the steps of a crowd do not all need one machine")
        work = sum(min(run.lengths.values()) for run in runs)
        for t in range(min(run.start.last for run in runs) + 1):
            self.add(*(-x for run in runs for x in self.inside(run, t, t + work - 1)))


# ---- rules.moments -------------------------------------------------------------------------------
# The rule moments: the clauses of a scheduling problem have no model.
# Uses arithmetic, reading, rules.clauses, scheduling.moments, scheduling.problems.


def by_moments(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule moments", "rule loads crowds lemmas")
    moments = Moments(problem, threshold)
    for hint in typed(evidence["loads"], list, "loads"):
        moments.add_load(hint)
    for hint in typed(evidence["crowds"], list, "crowds"):
        moments.add_crowd(hint)
    check_lemmas(moments.clauses(), evidence["lemmas"], problem.arithmetic)


# ---- versions ------------------------------------------------------------------------------------
# What each version of the format has.
# Uses language.formulas.


FORMAT = "reduction-verifier certificate"
# The keys of each place, and the values and functions, that each version adds. "problem" is also
# for a reduction. The table of rules dates the rules.
WORDS = {
    1: {
        "top": "format version digits reduction problem source scheduling optimum",
        "problem": "name source objective law base threshold jobs",
        "job": "name each count a b r d w",
        "claim": "problem given multiply add answer evidence lower upper sequence",
        "evidence": "rule groups sequence load weights sizes fillers unit states",
        "value": """partition 3-partition makespan max-lateness weighted-completion
            increasing decreasing""",
        "function": "ln log2 exp sqrt floor ceil min max sum-of-items",
    },
    2: {
        "top": "infeasible",
        "problem": "machines open waiting totals assume let",
        "job": "p on route repeat deadline",
        "claim": "target values goal schedule",
        "evidence": "schedule modulus price prices forks",
        "value": "subset-sum subset-product knapsack weighted-tardiness weighted-late-jobs no-law",
        "function": "abs mod if prod-of-items min-of-items max-of-items",
    },
    3: {"top": "target"},
    # A certificate with a `model` may have every key and formula that can be read.
    4: {"top": "model", "evidence": "loads crowds lemmas"},
}
LATEST = max(WORDS)


def words_lacked(version: int, top: dict[str, Any], formulas: Formulas) -> list[str]:
    """What this version does not have, of a certificate whose formulas have been read."""
    if "model" in top:
        return ["model"] if version < 4 else []
    stated = top.get("reduction") or top["problem"]
    claims = [top[key] for key in ("source", "scheduling", "optimum") if key in top]
    evidence = [top.get("infeasible", {}), *(claim["evidence"] for claim in claims)]
    sources = [top["source"]["problem"]] if "source" in top else []
    used = {
        "top": set(top),
        "problem": set(stated),
        "job": set().union(*stated["jobs"]),
        "claim": set().union(*claims),
        "evidence": set().union(*evidence),
        "value": {stated["objective"], stated.get("law", "no-law"), *sources},
        "function": set(formulas.functions),
    }
    for each in range(1, version + 1):
        for place, words in WORDS[each].items():
            used[place] -= set(words.split())
    return sorted(set().union(*used.values()))


# ---- rules.table ---------------------------------------------------------------------------------
# The table of rules, and the one way to reach a rule.
# Uses arithmetic, instances, reading, rules.choices, rules.groups, rules.moments, rules.products,
# rules.remainders, rules.schedule, rules.splits, rules.states, rules.steps, rules.windows,
# scheduling.problems, versions.


class Rule(NamedTuple):
    """The claim that it shows, the first version that has it, and the features that it supports."""

    shows: str
    since: int
    supports: str
    check: Callable[..., None]


SOURCE_YES, SOURCE_NO = "a source's YES", "a source's NO"
SOME_SCHEDULE, NO_SCHEDULE = "a scheduling YES", "a scheduling NO"

# These are spelled out, and not taken from the keys that can be read: a new key gets no support
# from a rule until someone has shown that the rule's argument still holds.
SPLITS = "partition 3-partition subset-sum knapsack"
PAPERS_MODEL = """makespan max-lateness weighted-completion increasing decreasing
    a b r d w p on route repeat open"""
ONE_MACHINE = f"""{PAPERS_MODEL} weighted-tardiness weighted-late-jobs
    deadline varying-time position waiting wider-model"""
SHOPS = f"{ONE_MACHINE} machines several-steps"
FIXED_TIMES = """makespan max-lateness weighted-completion weighted-tardiness weighted-late-jobs
    increasing decreasing a r d w p on route repeat open deadline waiting machines several-steps
    wider-model sum max after kind uses cost agent agents resources no_wait preemptive
    machine-sets machine-times set-ups"""

RULES = {
    "groups": Rule(
        SOURCE_YES, 1, f"{SPLITS} subset-product odd-total own-values no-rest", by_groups
    ),
    "sums": Rule(SOURCE_NO, 1, f"{SPLITS} no-rest", by_split),
    "weights": Rule(SOURCE_NO, 1, SPLITS, by_split),
    "cases": Rule(SOURCE_NO, 1, SPLITS, by_split),
    "remainders": Rule(SOURCE_NO, 2, f"{SPLITS} no-rest", by_remainders),
    "parity": Rule(SOURCE_NO, 2, "partition odd-total", by_parity),
    "products": Rule(SOURCE_NO, 2, "subset-product", by_products),
    "choices": Rule(SOURCE_NO, 2, "knapsack own-values no-rest", by_choices),
    "sequence": Rule(SOME_SCHEDULE, 1, f"{SHOPS} {FIXED_TIMES}", by_schedule),
    "schedule": Rule(SOME_SCHEDULE, 2, f"{SHOPS} {FIXED_TIMES}", by_schedule),
    "states": Rule(NO_SCHEDULE, 1, PAPERS_MODEL, by_states),
    "windows": Rule(NO_SCHEDULE, 2, f"{ONE_MACHINE} no-threshold", by_windows),
    "steps": Rule(NO_SCHEDULE, 2, f"{SHOPS} no-threshold", by_steps),
    "moments": Rule(NO_SCHEDULE, 4, f"{FIXED_TIMES} no-threshold", by_moments),
}


def lacking(name: str, features: set[str]) -> list[str]:
    return sorted(features.difference(RULES[name].supports.split()))


def rule_for(claim: str, features: set[str], evidence: Any, version: int) -> Callable[..., None]:
    """The check of the rule that the evidence names, if that rule may be used here."""
    name = typed(typed(evidence, dict, "the evidence").get("rule"), str, "the rule")
    require(name in RULES and RULES[name].shows == claim, f"that rule does not show {claim}")
    require(RULES[name].since <= version, f"version {version} lacks the rule {name}")
    unsupported = lacking(name, features)
    require(not unsupported, f"the rule {name} does not support: {', '.join(unsupported)}")
    return RULES[name].check


def features_of(problem: Problem, threshold: Number | None) -> set[str]:
    return problem.features | {"no-threshold"} if threshold is None else problem.features


def is_as_in_the_paper(problem: Problem) -> bool:
    return not lacking("states", problem.features)


def refute_source(instance: Instance, evidence: Any, do: Arithmetic, version: int = LATEST) -> None:
    rule_for(SOURCE_NO, instance.features, evidence, version)(instance, evidence, do)


def check_schedule(
    problem: Problem, threshold: Number, rule: str, listed: Any, version: int = LATEST
) -> None:
    evidence = {"rule": rule, rule: listed}
    rule_for(SOME_SCHEDULE, problem.features, evidence, version)(problem, threshold, evidence)


def refute_schedules(
    problem: Problem, threshold: Number | None, evidence: Any, version: int = LATEST
) -> None:
    """No schedule meets the deadlines and the threshold, if there is one."""
    check = rule_for(NO_SCHEDULE, features_of(problem, threshold), evidence, version)
    check(problem, threshold, evidence)


# ---- scheduling.theorems -------------------------------------------------------------------------
# The paper's theorems, whose names no other reduction may take.


DEFAULTS = {"b": "0", "r": "0", "w": "1", "repeat": "1"}
# Name: source, objective, law, threshold, and the families of jobs, without spaces.
THEOREM_5 = "partition weighted-completion decreasing"
RATIONAL = "floor(200*H^2/(2*ln(2)+1))"
BUILT_INS = {
    "theorem1": "3-partition makespan increasing m*H+m | a=h each=item"
    " | a=1 b=H count=m name=v r=i*H+i-1",
    "theorem2": "partition makespan increasing 2*H+1 | a=h each=item | a=1 b=H name=v r=H",
    "theorem3": "3-partition max-lateness decreasing 0 | a=h d=m*H+(m-1)/2 each=item"
    " | a=1 b=1/(i*H+(i-1)/2) count=m d=i*H+i/2 name=v",
    "theorem4": "partition max-lateness decreasing 0 | a=h d=2*H+1/2 each=item"
    " | a=1 b=1/H d=H+1/2 name=v",
    "theorem5": f"{THEOREM_5} sum(h^2)/2+H^2*(3+2/(2*ln(2)+1)) | a=h each=item w=h"
    " | a=2*H/(2*ln(2)+1) b=1/H name=v w=H",
    "theorem5rational": f"{THEOREM_5} sum(h^2)/2+3*H^2+{RATIONAL}/100 | a=h each=item w=h"
    f" | a={RATIONAL}/(100*H) b=1/H name=v w=H",
}
BUILT_INS["theorem5withrationalparameters"] = BUILT_INS["theorem5rational"]


def built_in_named(name: str) -> str | None:
    return BUILT_INS.get(re.sub(r"[^a-z0-9]", "", name.lower()))


def is_built_in(reduction: dict[str, Any]) -> bool | None:
    """Whether the formulas are the named theorem's; None if the name is no theorem's."""
    expected = built_in_named(reduction["name"])
    if expected is None:
        return None

    def plain(value: Any) -> str:
        return str(value).replace(" ", "")

    head = ("source", "objective", "law", "threshold")
    parts = [" ".join(plain(reduction.get(key)) for key in head)]
    for family in reduction["jobs"]:
        pairs = [(key, plain(family[key])) for key in sorted(family)]
        parts.append(" ".join(f"{key}={text}" for key, text in pairs if DEFAULTS.get(key) != text))
    has_no_more = reduction.keys() == {*head, "name", "base", "jobs"}
    return has_no_more and (" | ".join(parts), plain(reduction["base"])) == (expected, "2")


# ---- scheduling.targets --------------------------------------------------------------------------
# That the jobs are an instance of a named problem.
# Uses arithmetic, reading, rules.table, scheduling.model, scheduling.problems.


MACHINES = r"1|(FJ|FO|[PQRFJO])(m|[1-9][0-9]{0,19})?"
EXPONENT = r"p = a\*([0-9]+|\([0-9a-z .+*/^()-]+\))\^\((-?)b(t|\(t-r\))\)"
CHAINS = {"chains", "intree", "outtree", "tree", "sp-graph", "prec"}
PROPERTIES = """r|r in {0, R}|deadlines|d = d|d in {d, D}|p = 1|p = p|p(t)|p(k)|p(t, k)|waiting
|missing steps|rcrc|M_j|pmtn|no-wait|res|s"""
# Each is one of the objectives, perhaps with every due date 0 or every weight 1.
SYMBOLS = {"Cmax": "makespan", "Lmax": "max-lateness"}
SYMBOLS |= dict.fromkeys(("sum C", "sum wC"), "weighted-completion")
SYMBOLS |= dict.fromkeys(("sum T", "sum wT"), "weighted-tardiness")
SYMBOLS |= dict.fromkeys(("sum U", "sum wU"), "weighted-late-jobs")
WITH_DUE_DATES = {"makespan": "max-lateness", "weighted-completion": "weighted-tardiness"}


def check_target(stated: Any, problem: Problem, threshold: Number) -> str:
    """Raise Rejected, or return the problem's name."""
    target = table(stated, "target", "machines properties objective")
    first, last = (typed(target[key], str, key) for key in ("machines", "objective"))
    words = list_of(target["properties"], str, "properties")
    laws = [found for word in words if (found := re.fullmatch(EXPONENT, word))]
    known = {*PROPERTIES.replace("\n", "").split("|"), *CHAINS, *(law[0] for law in laws[:1])}
    is_known = all(word in known or re.fullmatch("res [1-9.]{3}", word) for word in words)
    machines = re.fullmatch(MACHINES, first)
    require(machines and is_known and last in SYMBOLS, "the target has a word that is not known")
    assert machines
    inside(not lacking("steps", problem.features), "a key of the wider model")
    shop, count = machines[1] or "P", machines[2] if machines[1] else "1"
    inside(count in (None, "m", str(problem.machines)), "the number of machines")
    check_routes(problem, shop, set(words))
    check_objective(problem, last, threshold, shop in "PQR")
    check_dates(problem, set(words), OBJECTIVES[SYMBOLS[last]] == "d")
    if "p = 1" in words and shop != "Q":
        releases = (job.r for job in problem.jobs.values())
        inside(
            all(isinstance(r, Fraction) and r % 1 == 0 for r in releases), "a fractional release"
        )
    check_times(problem, set(words), laws[0] if laws else None)
    return f"{first} | {', '.join(words)} | {last}" if words else f"{first} || {last}"


def inside(holds: object, feature: str) -> None:
    require(holds, f"the jobs are not shown to lie inside the target, because of {feature}")


def are_few(do: Arithmetic, values: Iterable[Number | None], most: int) -> bool:
    seen: list[Number | None] = []
    for x in values:
        if not any(x is y or not (x is None or y is None or do.compare(x, y)) for y in seen):
            seen.append(x)
        if len(seen) > most:
            return False
    return True


def check_routes(problem: Problem, shop: str, words: set[str]) -> None:
    is_alone, is_long = problem.machines == 1, "several-steps" in problem.features
    routes = {tuple(0 if is_alone else s.on for s in job.steps) for job in problem.jobs.values()}
    places = set().union(*routes)
    inside("pmtn" not in words, "preemption")
    inside(not is_long or "no-wait" not in words, "pauses between steps")
    inside(not is_long or problem.open == shop.endswith("O"), "the order of the steps")
    if shop in "PQR":
        inside(not is_long or words & CHAINS, "a job of several steps")
        may_tie = "M_j" in words or (shop == "R" and not words & {"p = 1", "p = p"})
        inside(is_alone or may_tie or places == {None}, "a job that is tied to a machine")
    inside(shop not in ("F", "J", "O") or None not in places, "a step that may use any machine")
    if shop in ("F", "O"):
        may_return = shop == "O" and "rcrc" in words
        inside(may_return or all(len(set(x)) == len(x) for x in routes), "a second visit")
        is_complete = all(len(set(route)) == problem.machines for route in routes)
        inside(is_complete or "missing steps" in words, "a missing step")
    if shop == "J" and words & {"p = 1", "p = p"} and "rcrc" not in words:
        moves = (move for route in routes for move in pairwise(route))
        inside(all(x != y for x, y in moves), "two steps in a row on one machine")
    inside(shop != "F" or has_one_order(routes), "the order of the machines")


def has_one_order(routes: Iterable[tuple[int | None, ...]]) -> bool:
    order: TopologicalSorter[int | None] = TopologicalSorter()
    for route in routes:
        for before, after in pairwise(route):
            order.add(after, before)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def check_objective(problem: Problem, symbol: str, threshold: Number, is_parallel: bool) -> None:
    do, jobs = problem.arithmetic, problem.jobs.values()
    own, claimed = problem.objective, SYMBOLS[symbol]
    loses_weights = problem.is_sum and "w" not in symbol
    if all(OBJECTIVES[each] == "d" for each in (own, claimed)) and threshold == 0:
        # Both then ask whether every job that counts can be on time.
        inside(not loses_weights or all(do.sign(job.w) for job in jobs), "a weight of 0")
        return
    inside(WITH_DUE_DATES.get(own, own) == WITH_DUE_DATES.get(claimed, claimed), "the objective")
    inside(claimed not in WITH_DUE_DATES or not any(do.sign(job.d) for job in jobs), "a due date")
    if loses_weights:
        inside(not any(do.compare(job.w, Fraction(1)) for job in jobs), "a weight")
        inside(not is_parallel or "several-steps" not in problem.features, "the ends in a chain")


def check_dates(problem: Problem, words: set[str], has_due_dates: bool) -> None:
    do, jobs = problem.arithmetic, problem.jobs.values()
    most = 1 if "r in {0, R}" in words else None if "r" in words else 0
    releases = (job.r for job in jobs if do.sign(job.r))
    inside(most is None or are_few(do, releases, most), "the release times")
    inside("deadlines" in words or all(job.deadline is None for job in jobs), "a deadline")
    for word, most in (("d = d", 1), ("d in {d, D}", 2)):
        dates = (job.d if has_due_dates else job.deadline for job in jobs)
        inside(word not in words or are_few(do, dates, most), "too many different dates")


def check_times(problem: Problem, words: set[str], law: re.Match[str] | None) -> None:
    """A formula counts as depending on each of t and k that it mentions."""
    do, jobs = problem.arithmetic, problem.jobs.values()
    times = [step.time for job in jobs for step in job.steps]
    if words & {"p = 1", "p = p"}:
        fixed = [time for time in times if not callable(time)]
        unit = [Fraction(1)] if "p = 1" in words else []
        inside(len(fixed) == len(times) and are_few(do, [*unit, *fixed], 1), "unequal times")
    inside(not problem.uses_position or words & {"p(k)", "p(t, k)"}, "a time that depends on k")
    rated = [(job, time) for job in jobs if callable(time := job.steps[0].time) and do.sign(job.b)]
    if not words & {"p(t)", "p(t, k)"}:
        inside(not problem.uses_start and (law or not rated), "a time that depends on t")
    if law and rated:
        is_timed = law[3] != "t" or not any(do.sign(job.r) for job, _ in rated)
        inside(is_timed and bool(law[2]) == (problem.law == "decreasing"), "the law")
        is_free = law[1] in ("(c)", "(x)")
        inside(is_free or not do.compare(problem.base, problem.formulas.value(law[1])), "the base")
    if problem.waiting != ("waiting" in words):
        # Waiting is of no use unless a time can fall faster than the clock runs.
        falling = rated if problem.law == "decreasing" else []
        slopes = (do.apply("mul", time(do, job.r, 1), job.b) for job, time in falling)
        steep = (do.apply("mul", slope, do.ln(problem.base)) for slope in slopes)
        is_gentle = all(do.compare(x, Fraction(1)) <= 0 for x in steep)
        inside(is_gentle and not problem.uses_start, "waiting")


# ---- general.answers -----------------------------------------------------------------------------
# The claims of a certificate about two problems that are given by their rules.
# Uses arithmetic, general.questions, instances, language.evaluation, language.syntax,
# language.values, reading, rules.clauses, rules.table, scheduling.theorems.


def read_parts(stated: Any, what: str) -> Scope:
    return {name: read_value(value) for name, value in typed(stated, dict, what).items()}


def as_numbers(question: Question) -> Instance:
    """The instance for the rules of the source problems, whose definitions these are."""
    is_known = question.is_in_library and question.name in SOURCES
    require(is_known, "that rule does not show a NO of this problem")
    names, is_product = question.names, question.name == "subset-product"
    items = [int(item) for item in names["items"] if item > 1 or not is_product]
    side = {"problem": question.name, "given": items, "multiply": 1, "add": 0}
    others = {"target": str(+names["H"]), "goal": str(+names.get("W", 0))}
    stated = others | {"values": list(map(int, names.get("values", ())))}
    more = {key: stated[key] for key in SOURCES[question.name].split()}
    return read_instance(
        side | more | {"answer": "no", "evidence": 0}, question.evaluator.do, "any"
    )


def check_answer(question: Question, answer: Any, evidence: Any) -> None:
    rule = typed(evidence, dict, "the evidence").get("rule")
    if is_yes(answer):
        require(rule == "solution", "that rule does not show a YES")
        solution = table(evidence, "the rule solution", "rule solution")["solution"]
        question.check_solution(read_parts(solution, "the solution"))
    elif rule == "clauses":
        by_clauses(question, evidence)
    else:
        refute_source(as_numbers(question), evidence, question.evaluator.do)


def answered(question: Question, side: dict[str, Any]) -> dict[str, Any]:
    check_answer(question, side["answer"], side["evidence"])
    claims = {"name": question.name, "in_library": question.is_in_library}
    return claims | {"definition": question.definition, "answer": side["answer"]}


def read_source(side: Any, do: Arithmetic) -> Question:
    table(side, "the source", "definition instance answer evidence")
    return Question(side["definition"], read_parts(side["instance"], "the instance"), do)


def answered_source(source: Question, side: dict[str, Any], totals: Any) -> dict[str, Any]:
    is_partition = source.is_in_library and source.name == "partition"
    require(totals == "even" or (totals == "any" and is_partition), "totals is not known")
    usual = entries(source.definition, "as_source").values() if totals == "even" else ()
    is_usual = not source.has_empty and all(map(source.value, usual))
    return answered(source, side) | {"instance": side["instance"], "as_assumed": is_usual}


def built_parts(reduction: dict[str, Any], source: Question) -> Scope:
    """A named formula is worked out only if its value is needed."""
    names, value = dict(source.names), source.evaluator.value
    for name, text in entries(reduction, "let").items():
        require(name not in source.given, "let gives a part another meaning")
        names[name] = cache(partial(value, read_formula(text, frozenset(names)), dict(names)))
    for text in assumptions(reduction):
        is_met = value(read_formula(text, frozenset(names)), names)
        require(is_met, "the instance does not meet an assumption")
    build = entries(reduction, "build").items()
    return {name: value(read_formula(text, frozenset(names)), names) for name, text in build}


def assumptions(reduction: dict[str, Any]) -> list[Any]:
    stated = reduction.get("assume", [])
    return [stated] if type(stated) is str else list(typed(stated, list, "assume"))


def general_claims(certificate: Any) -> dict[str, Any]:
    top = table(certificate, "the certificate", "format version digits reduction problems")
    require(top["version"] >= 3, f"version {top['version']} lacks: problems")
    optional = "assume let totals forward backward"
    reduction = table(top["reduction"], "reduction", "name source target build", optional)
    name = typed(reduction["name"], str, "the name")
    require(not built_in_named(name), "the name is a built-in's, but the formulas are not")
    sides = table(top["problems"], "problems", "source target")
    first = sides["source"]
    second = table(sides["target"], "the target", "definition answer evidence")
    do = Arithmetic(typed(top["digits"], int, "digits"))
    source = read_source(first, do)
    target = Question(second["definition"], built_parts(reduction, source), do)
    problems = {"source": answered_source(source, first, reduction.get("totals", "even"))}
    problems["target"] = answered(target, second) | {"build": reduction["build"]}
    claims = {"reduction": name, "built_in": False, "source": first["answer"], "problems": problems}
    claims |= {"totals": "any"} if reduction.get("totals") == "any" else {}
    return claims | {"let": entries(reduction, "let"), "assume": assumptions(reduction)}


# ---- claims --------------------------------------------------------------------------------------
# The claims of a certificate.
# Uses arithmetic, general.answers, general.questions, instances, language.formulas, reading,
# rules.table, scheduling.model, scheduling.problems, scheduling.targets, scheduling.theorems,
# versions.


def source_claims(
    side: dict[str, Any], instance: Instance, do: Arithmetic, version: int = LATEST
) -> dict[str, Any]:
    claim, evidence = SOURCE_YES if is_yes(side["answer"]) else SOURCE_NO, side["evidence"]
    rule_for(claim, instance.features, evidence, version)(instance, evidence, do)
    target = int(instance.target) if instance.target.denominator == 1 else str(instance.target)
    claims = {"source_problem": instance.problem, "given": side["given"], "items": instance.items}
    claims |= {"values": instance.values, "goal": instance.goal} if instance.values else {}
    return claims | {"target": target, "source": side["answer"]}


def formulas_for(source: Instance | Question | None, do: Arithmetic, *, is_wider: bool) -> Formulas:
    """Without a source, the jobs are listed."""
    if isinstance(source, Instance):
        return source.formulas(do, is_whole=is_wider)
    names = source.names if source else {}
    return Formulas(do, item_names(names), names, is_whole=is_wider)


def reduction_claims(stated: dict[str, Any], kind: str, formulas: Formulas) -> dict[str, Any]:
    """Give the named formulas their meaning, and see that the reduction speaks of the instance."""
    require(stated["source"] == kind, "the reduction is from the other problem")
    totals = stated.get("totals", "even")
    require(totals == "even" or (totals, kind) == ("any", "partition"), "totals is not known")
    let, assume = stated.get("let", {}), list_of(stated.get("assume", []), str, "assume")
    formulas.define(let)
    for text in assume:
        require(formulas.holds(text), f"the instance does not meet the assumption {text[:80]}")
    claims = {"reduction": typed(stated["name"], str, "the name"), "let": let, "assume": assume}
    return claims | {"totals": totals if kind == "partition" else None}


def scheduling_claims(top: dict[str, Any], stated: Any, problem: Problem) -> dict[str, Any]:
    claims: dict[str, Any] = {}
    version = top["version"]
    if "scheduling" in top:
        side = table(top["scheduling"], "a scheduling claim", "answer evidence")
        threshold, evidence = problem.formulas.value(stated["threshold"]), side["evidence"]
        claim = SOME_SCHEDULE if is_yes(side["answer"]) else NO_SCHEDULE
        rule_for(claim, problem.features, evidence, version)(problem, threshold, evidence)
        claims |= {"threshold": stated["threshold"], "scheduling": side["answer"]}
    if "optimum" in top:
        rule = "schedule" if "schedule" in typed(top["optimum"], dict, "optimum") else "sequence"
        optimum = table(top["optimum"], "optimum", f"lower upper {rule} evidence")
        check_schedule(problem, rational_of(optimum["upper"]), rule, optimum[rule], version)
        refute_schedules(problem, rational_of(optimum["lower"]), optimum["evidence"], version)
        claims["optimum"] = {"lower": optimum["lower"], "upper": optimum["upper"]}
    if "infeasible" in top:
        refute_schedules(problem, None, top["infeasible"], version)
        claims["infeasible"] = True
    require(claims, "nothing is claimed about the schedules")
    return claims


def check_claims(certificate: Any) -> dict[str, Any]:
    """Raise Rejected, or return what was checked."""
    is_ours = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    require(is_ours, "this is not a certificate of reduction-verifier", 2)
    version = certificate.get("version")
    require(type(version) is int and version in WORDS, "this checker lacks that version", 2)
    if "problems" in certificate:
        return general_claims(certificate)
    what, head, keys = "the certificate", "format version digits", "objective base jobs"
    settings = SETTINGS
    if is_wider := "model" in certificate:
        require(certificate["model"] == "wider", "the model is not known")
        head, settings = f"{head} model", f"{SETTINGS} {WIDER_SETTINGS}"
    if is_linked := "reduction" in certificate:
        top = table(certificate, what, f"{head} reduction source scheduling", "target")
        keys, optional = f"name source threshold {keys}", f"{settings} totals assume let"
        stated = table(top["reduction"], "reduction", keys, optional)
    else:
        # A target speaks of the question with its threshold, and of no other.
        if "target" in certificate:
            top = table(certificate, what, f"{head} problem target scheduling", "source")
        else:
            claimed = "source scheduling optimum infeasible"
            top = table(certificate, what, f"{head} problem", claimed)
        keys = f"{keys} threshold" if "scheduling" in top else keys
        stated = table(top["problem"], "problem", keys, f"{settings} threshold")
    arithmetic = Arithmetic(typed(top["digits"], int, "digits"))
    claims: dict[str, Any] = {}
    source: Instance | Question | None = None
    if is_wider and "definition" in typed(top.get("source", {}), dict, "source"):
        source = read_source(top["source"], arithmetic)
        claims["general_source"] = answered_source(source, top["source"], "even")
        claims["source"], kind = top["source"]["answer"], source.name
    elif "source" in top:
        totals = stated.get("totals") if is_linked else "any"
        source = read_instance(top["source"], arithmetic, totals)
        claims |= source_claims(top["source"], source, arithmetic, version)
        kind = source.problem
    formulas = formulas_for(source if is_linked else None, arithmetic, is_wider=is_wider)
    if is_linked:
        claims |= reduction_claims(stated, kind, formulas)
    problem = Problem(stated, formulas)
    if is_wider:
        claims["wider"] = {key: stated[key] for key in WIDER_SETTINGS.split() if stated.get(key)}
    if is_linked:
        claims["built_in"] = built_in = is_built_in(stated)
        is_honest = built_in is None or (built_in and not is_wider)
        require(is_honest, "the name is a built-in's, but the formulas are not")
    claims |= {key: stated.get(key) for key in ("objective", "law", "base")}
    claims |= {"machines": problem.machines, "open": problem.open, "waiting": problem.waiting}
    claims |= {"jobs": len(problem.jobs), "definition": stated["jobs"]}
    claims["of_step"] = sorted(problem.step_names)
    if "target" in top:
        threshold = formulas.value(stated["threshold"])
        claims["named_problem"] = check_target(top["target"], problem, threshold)
    claims |= scheduling_claims(top, stated, problem)
    lacked = words_lacked(version, top, formulas)
    require(not lacked, f"version {version} lacks: {', '.join(lacked)}")
    return claims


# ---- wording -------------------------------------------------------------------------------------
# A claim in words. No verdict rests on this.
# Uses general.questions, instances, reading, scheduling.model, scheduling.problems.


SHOWN_JOBS = 100
OF_COSTS = {"sum": "total cost", "max": "largest cost"}
STEP_NAMES = dict.fromkeys(("k", "position"), "its position on its machine")
STEP_NAMES |= {"t": "its start", "machine": "the number of its machine"}
STEP_NAMES["last"] = "the kind of the step before it on its machine, or 'none'"
ODD_TOTALS = "The reduction takes odd totals as they are."


def listed(numbers: Sequence[object]) -> str:
    text = ", ".join(map(str, numbers))
    if len(text) <= 400:
        return f"[{text}]"
    return f"[{text[:400]}... ({len(numbers)} numbers, which --json lists)]"


def source_lines(claims: dict[str, Any]) -> Iterator[str]:
    kind, given, items = claims["source_problem"], claims["given"], claims["items"]
    more = f" with H = {claims['target']}" if SOURCES[kind] else ""
    if "values" in claims:
        more += f", the values {listed(claims['values'])} and W = {claims['goal']}"
    yield f"{kind.upper()} of {listed(items)}{more} is {claims['source'].upper()}."
    if list(map(rational_of, given)) != items:
        how = "steps that keep the answer"
        if SOURCES[kind]:
            how = f"multiplying by {items[0] / rational_of(given[0])}, and H is in the new unit"
        yield f"Those items were made from {listed(given)} by {how}."
    if claims.get("totals") == "any":
        yield ODD_TOTALS


def as_name(value: Any) -> str:
    """Plain text keeps its quotes unless it is one word, so that it cannot pass for more keys."""
    return str(value) if re.fullmatch(r"[A-Za-z][\w-]*", str(value), re.ASCII) else ascii(value)


def as_formulas(value: Any) -> str:
    """A formula, a route, or amounts. The other lists are of names or of machines."""
    if type(value) is dict:
        return f"{{{', '.join(f'{as_name(key)}: {as_formulas(value[key])}' for key in value)}}}"
    if type(value) is list:
        return f"[{', '.join(as_formulas(x) if type(x) is dict else as_name(x) for x in value)}]"
    return on_one_line(value)


def job_line(family: dict[str, Any], *, is_table: bool, is_wider: bool) -> str:
    keys = (key for key in f"count {JOB_KEYS} {WIDER_JOB_KEYS}".split() if key in family)
    plain = ("agent",) if is_table else ("agent", "kind")
    values = [f"{key} = {(as_name if key in plain else as_formulas)(family[key])}" for key in keys]
    name = ascii(family.get("name", ""))
    if "each" in family:
        # An identity has the name, so that is shown wherever a formula could use one.
        is_short = family["each"] == "item" and not (is_wider and family.get("name"))
        name = "each item" if is_short else f"{name}, for each {on_one_line(family['each'])}"
    return f"  {name}: {', '.join(values)}"


def model_lines(claims: dict[str, Any]) -> Iterator[str]:
    keys = {key for family in claims["definition"] for key in family}
    run = "One machine runs" if claims["machines"] == 1 else f"{claims['machines']} machines run"
    waits = "a job may wait" if claims["waiting"] else "no job waits: each starts as soon as it can"
    yield f"{run} them, and {waits}."
    if keys & {"route", "repeat"}:
        order = "any" if claims["open"] else "the given"
        yield f"A job's steps run one at a time, in {order} order."
    if claims["law"]:
        law, sign = claims["law"], "-" if claims["law"] == "decreasing" else ""
        base = on_one_line(claims["base"])
        yield f"The law is {law}, with base c = {base}: p = a*c^({sign}b*(t - r))."
    if claims["of_step"] and "wider" not in claims:
        yield "t is a step's start, and k its position on its machine. No time may be negative."
    elif claims["of_step"]:
        meanings = "; ".join(f"{name} is {STEP_NAMES[name]}" for name in claims["of_step"])
        yield f"In a step's time, {meanings}. No time may be negative."
    if "wider" in claims:
        yield from wider_lines(claims["wider"], keys)
    objective = claims["objective"]
    for key, is_read in (("d", OBJECTIVES[objective] == "d"), ("w", objective in WEIGHTED)):
        if key in keys and "agent" not in keys and not is_read:
            yield f"The parameter {key} plays no part in {objective}."


def wider_lines(settings: dict[str, Any], keys: set[str]) -> Iterator[str]:
    if "after" in keys:
        yield "A job starts only when those in its after have ended."
    if "resources" in settings:
        amounts = as_formulas(settings["resources"])
        yield f"At no moment do the running steps use more than {amounts}."
    if "no_wait" in settings:
        yield "Each step of a job starts as the one before it ends."
    if "preemptive" in settings:
        yield "A step may be interrupted."
    for name, agent in settings.get("agents", {}).items():
        bound = f"{agent['objective']} at most {on_one_line(agent['threshold'])}"
        yield f"The jobs of agent {name!a} have to have {bound}. The objective does not count them."


def on_one_line(value: Any) -> str:
    """Text from a certificate can start no line of its own, and a comment shows where it ends."""
    lines = filter(None, map(str.strip, str(value).split("\n")))
    text = ("\n" if "#" in str(value) else " ").join(lines)
    return text if text.isascii() and text.isprintable() and "#" not in text else ascii(text)


def value_text(stated: Any) -> str:
    match stated:
        case {"set": parts}:
            return f"{{{', '.join(map(value_text, parts))}}}"
        case {"map": pairs}:
            return f"{{{', '.join(': '.join(map(value_text, pair)) for pair in pairs)}}}"
        case {"ratio": [top, bottom]}:
            return f"{top}/{bottom}"
        case [*parts]:
            return f"[{', '.join(map(value_text, parts))}]"
    return ascii(stated)


def formula_lines(before: str, formulas: dict[str, Any]) -> Iterator[str]:
    return (f"  {before}{on_one_line(x)} = {on_one_line(text)}" for x, text in formulas.items())


def problem_lines(role: str, side: dict[str, Any]) -> Iterator[str]:
    if side["in_library"]:
        yield f"The {role} problem is the library's {side['name']}."
        return
    yield f"The {role} problem is not the library's. This certificate defines {side['name']!a} as:"
    for heading in MEANING:
        yield from formula_lines(f"[{heading}] ", side["definition"].get(heading, {}))


def instance_lines(source: dict[str, Any]) -> Iterator[str]:
    yield from problem_lines("source", source)
    yield f"This instance of it is {source['answer'].upper()}:"
    for name, value in source["instance"].items():
        text = value_text(value)
        yield f"  {on_one_line(name)} = {text[:400]}{'... (--json has it all)' * (len(text) > 400)}"
    if not source["as_assumed"]:
        yield "It lies outside what a source is assumed to meet, so it refutes no reduction."


def general_lines(claims: dict[str, Any]) -> Iterator[str]:
    source, target = claims["problems"]["source"], claims["problems"]["target"]
    yield from instance_lines(source)
    if "totals" in claims:
        yield ODD_TOTALS
    yield from problem_lines("target", target)
    yield f"The certificate's own reduction {claims['reduction']!a} builds this instance of it:"
    yield from formula_lines("", target["build"])
    yield from formula_lines("where ", claims["let"])
    for text in claims["assume"]:
        yield f"It assumes {on_one_line(text)}, and the source meets that."
    yield f"What it builds is {target['answer'].upper()}."
    yield f"The answers {'agree' if source['answer'] == target['answer'] else 'disagree'}."


def claim_lines(claims: dict[str, Any]) -> Iterator[str]:
    """All that a valid certificate shows, and all that this depends on."""
    if "problems" in claims:
        yield from general_lines(claims)
        return
    families = claims["definition"]
    objective = OF_COSTS.get(claims["objective"], claims["objective"])
    if "general_source" in claims:
        yield from instance_lines(claims["general_source"])
    elif "source" in claims:
        yield from source_lines(claims)
    for text in claims.get("assume", ()):
        yield f"It assumes {on_one_line(text)}, and the instance meets that."
    if "reduction" in claims:
        whose = "the built-in theorem" if claims["built_in"] else "the certificate's own reduction"
        given = f"them, with H = {claims['target']}" if "target" in claims else "it"
        yield f"From {given}, {whose} {claims['reduction']!a} builds:"
    else:
        yield "These jobs are listed, and nothing says where they come from:"
    for family in families[:SHOWN_JOBS]:
        yield job_line(family, is_table="reduction" in claims, is_wider="wider" in claims)
    if len(families) > SHOWN_JOBS:
        yield f"  and {len(families) - SHOWN_JOBS} more, which --json lists"
    yield from formula_lines("where ", claims.get("let", {}))
    yield from model_lines(claims)
    if "named_problem" in claims:
        yield f"This instance lies inside the problem {claims['named_problem']}."
    schedule = f"schedule of the {claims['jobs']} jobs"
    has_deadlines = any("deadline" in family for family in families)
    if "scheduling" in claims:
        some = "Some" if claims["scheduling"] == "yes" else "No"
        meets = "meets every deadline and " if has_deadlines else ""
        most = on_one_line(claims["threshold"])
        yield f"{some} {schedule} {meets}has {objective} at most {most}."
    if "optimum" in claims:
        bounds = "above {lower} and at most {upper}".format(**claims["optimum"])
        within = " within the deadlines" if has_deadlines else ""
        yield f"The least {objective}{within} is {bounds}."
    if "infeasible" in claims:
        agents = " and the bound of every agent" if "agents" in claims.get("wider", ()) else ""
        yield f"No {schedule} meets every deadline{agents}."
    if "reduction" in claims:
        is_same = claims["source"] == claims["scheduling"]
        yield f"The answers {'agree' if is_same else 'disagree'}."
    elif "source" in claims:
        yield "Nothing links the two problems, so this shows nothing about a reduction."


# ---- command -------------------------------------------------------------------------------------
# Files and the command line.
# Uses claims, reading, wording.


MAX_BYTES = 20_000_000


FIELDS = """reduction built_in source_problem given items target source objective law base jobs
    definition threshold scheduling optimum values goal totals assume let machines open waiting
    infeasible named_problem problems wider general_source"""


class Outcome(NamedTuple):
    """`claims` is what was checked, and is empty unless the certificate is valid."""

    status: int
    reason: str
    claims: dict[str, Any]

    def as_json(self) -> dict[str, Any]:
        error = {"error": self.reason} if self.status == 2 else {}
        claims = {field: self.claims.get(field) for field in FIELDS.split()}
        claims["claim"] = "\n".join(claim_lines(self.claims)) if self.status == 0 else None
        return {"valid": self.status == 0, "reason": self.reason, **claims, **error}

    def as_text(self) -> str:
        if self.status:
            return f"{'INVALID' if self.status == 1 else 'NOT CHECKED'}: {self.reason}."
        return "\n  ".join(["VALID. This was checked:", *claim_lines(self.claims)])


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is repeated", 2)
    return dict(pairs)


def short_integer(text: str) -> int:
    require(len(text) <= 4_000, "an integer has more than 4,000 digits", 2)
    return int(text)


def check_bytes(data: bytes) -> Outcome:
    try:
        require(len(data) <= MAX_BYTES, f"the file has more than {MAX_BYTES:,} bytes", 2)
        try:
            certificate = json.loads(data, object_pairs_hook=unique_keys, parse_int=short_integer)
        except (ValueError, RecursionError):
            raise Rejected("the file is empty, cut short, or not JSON", 2) from None
        return Outcome(0, "every step holds", check_claims(certificate))
    except Rejected as rejection:
        return Outcome(rejection.status, str(rejection), {})
    except (ArithmeticError, SyntaxError):
        return Outcome(1, "a formula is malformed, or its value is undefined or vast", {})
    except (RecursionError, MemoryError):
        return Outcome(3, "a formula or a derivation is nested too deeply", {})


def check_file(path: str) -> Outcome:
    try:
        if path == "-":
            return check_bytes(sys.stdin.buffer.read(MAX_BYTES + 1))
        with open(path, "rb") as file:
            return check_bytes(file.read(MAX_BYTES + 1))
    except OSError as error:
        return Outcome(2, f"the file cannot be read ({error.strerror})", {})


def report(paths: Sequence[str], as_json: bool, write: Callable[[str], object]) -> int:
    statuses = [0]
    for path in paths:
        outcome = check_file(path)
        name = path if path.isprintable() else ascii(path)
        write(
            json.dumps({"input": path, **outcome.as_json()})
            if as_json
            else f"{name}: {outcome.as_text()}"
        )
        statuses.append(outcome.status)
    return max(statuses, key=(0, 3, 1, 2).index)


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description="Check certificates of reduction-verifier.")
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--json", action="store_true", help="write one JSON line for each file")
    arguments = parser.parse_intermixed_args(words)
    try:
        return report(arguments.files, arguments.json, print)
    except Exception as error:
        print(f"Internal error, which is no verdict: {error!a}", file=sys.stderr)
        return 70


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
