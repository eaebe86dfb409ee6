"""Arithmetic: exact where that is cheap, and otherwise rounded outward."""

import decimal
import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

from checker.reading import Exact, Rejected, exact, rational_of, require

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
