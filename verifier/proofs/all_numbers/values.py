"""The value of a formula whose names are unknowns."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from reductions import Real
from reductions.numbers.formulas import OPERATIONS, Formula, fold
from reductions.numbers.formulas.parse import Apply, Steps
from reductions.numbers.reals import formula as written
from reductions.numbers.reals import rational_bounds
from reductions.support.effort import spend
from verifier.proofs.all_numbers.solver import Solver, both, either
from verifier.proofs.cases.laws import law_of
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.terms import Term, call

_SPELLINGS = {
    **{name: f"({name} {{0}} {{1}})" for name in ("+", "-", "*", "/", "<", "<=", ">", ">=")},
    "==": "(= {0} {1})",
    "!=": "(not (= {0} {1}))",
    "negate": "(- {0})",
    "min": "(ite (<= {0} {1}) {0} {1})",
    "max": "(ite (<= {0} {1}) {1} {0})",
    "abs": "(ite (<= 0.0 {0}) {0} (- {0}))",
}
# Of these, z3 is told only the laws that the proofs use.
_BY_LAW = ("^", "exp", "ln", "sqrt")
_FAULTS = {"/": "(= {1} 0.0)", "ln": "(<= {0} 0.0)", "sqrt": "(< {0} 0.0)"}
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_KNOWN = {*_SPELLINGS, *_BY_LAW, "floor", "ceil", "mod", "log2", "if"}
_AGGREGATES = {"sum": "+", "prod": "*", "min": "min", "max": "max"}
_HIGHEST_POWER, _MOST_BITS, _PRECISION = 16, 4_000, 128
_MOST_REMAINDERS = 12


class Value(NamedTuple):
    """`text` is a number, or for a comparison a claim. Where `fault` holds, there is no value.

    If a `denominator` is known, the number is whole when multiplied by it.
    """

    text: str
    constant: Real | None = None
    fault: str = "false"
    denominator: int | None = None


Names = Mapping[str, Value]


class Values:
    """`items` has the names of each item, and `shared` those of the instance."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._named: dict[str, str] = {}
        self._operations = {name: partial(self.apply, name) for name in _KNOWN}
        self._totals: dict[str, list[Value]] = {}
        self.shared: Names = {}
        self.items: Sequence[Names] = ()

    def of(self, formula: Formula, own: Names | None = None) -> Value:
        if formula.text not in self._totals:
            totals: list[Value] = []
            for function, body in formula.aggregates:
                if function not in _AGGREGATES:
                    raise Unsupported(f"it does not cover this {function} over the items")
                terms = [self._folded(body, item, totals) for item in self.items]
                totals.append(reduce(self._operations[_AGGREGATES[function]], terms))
            self._totals[formula.text] = totals
        return self._folded(formula.steps, own or {}, self._totals[formula.text])

    def _folded(self, steps: Steps, own: Names, totals: Sequence[Value]) -> Value:
        names = {**self.shared, **own}
        for step in steps:
            if (isinstance(step, str) and step not in names) or (
                isinstance(step, Apply) and step.name not in _KNOWN
            ):
                raise Unsupported("it covers only formulas of arithmetic")
        return fold(steps, self.number, self._operations, names, totals)

    def number(self, value: Real | Fraction | int) -> Value:
        """An irrational one is an unknown between two close rationals."""
        real = value if isinstance(value, Real) else Real(value)
        if (rational := real.as_fraction()) is not None:
            if max(abs(rational.numerator), rational.denominator).bit_length() > _MOST_BITS:
                raise Unsupported("a constant is too long")
            size = f"{abs(rational.numerator)}.0"
            size = size if rational.denominator == 1 else f"(/ {size} {rational.denominator}.0)"
            return Value(
                size if rational >= 0 else f"(- {size})", real, "false", rational.denominator
            )
        (low, high), key = rational_bounds(real, _PRECISION), written(real)
        if low is None or high is None or key is None:
            raise Unsupported("a constant is too long")
        if key not in self._named:
            self._named[key] = name = self._solver.unknown()
            self._solver.know(f"(<= {self.number(low).text} {name} {self.number(high).text})")
        return Value(self._named[key], real)

    def apply(self, name: str, *operands: Value) -> Value:
        spend()
        if name == "if":
            return self._chosen(*operands)
        constants = [each.constant for each in operands if each.constant is not None]
        try:
            is_constant = len(constants) == len(operands)
            value = self._worked_out(name, constants) if is_constant else self._new(name, *operands)
        except ArithmeticError:
            value = Value("false" if name in _COMPARISONS else "0.0", fault="true")
        faults = dict.fromkeys(each.fault for each in (*operands, value))
        return value._replace(fault=either(*faults))

    def _worked_out(self, name: str, constants: Sequence[Real]) -> Value:
        value = OPERATIONS[name](*constants)
        return (
            Value(str(bool(value)).lower(), value) if name in _COMPARISONS else self.number(value)
        )

    def _chosen(self, test: Value, then: Value, otherwise: Value) -> Value:
        """A fault counts only in the branch that is taken."""
        if test.constant is not None:
            taken = then if test.constant else otherwise
            return taken._replace(fault=either(test.fault, taken.fault))
        fault = f"(ite {test.text} {then.fault} {otherwise.fault})"
        fault = then.fault if then.fault == otherwise.fault else fault
        text = self._short(f"(ite {test.text} {then.text} {otherwise.text})")
        return Value(text, None, either(test.fault, fault), _denominator("+", then, otherwise))

    def _new(self, name: str, *operands: Value) -> Value:
        apply, texts = self.apply, [each.text for each in operands]
        match name, operands:
            case "log2", (x,):
                return apply("/", apply("ln", x), apply("ln", self.number(2)))
            case "ceil", (x,):
                return apply("negate", apply("floor", apply("negate", x)))
            case "mod", (x, y):
                return apply("-", x, apply("*", y, apply("floor", apply("/", x, y))))
            case "floor", (x,):
                return self._floor(x)
            case "^", (x, y):
                return self._power(x, y)
            case "*" | "/", (x, y):
                self._solver.is_linear &= _is_rational(y) or (name == "*" and _is_rational(x))
        fault = _FAULTS.get(name, "false").format(*texts)
        if name in _BY_LAW:
            return Value(self._by_law(name, fault, *texts), fault=fault)
        text = _SPELLINGS[name].format(*texts)
        if name in _COMPARISONS:
            return Value(text)
        return Value(self._short(text), None, fault, _denominator(name, *operands))

    def _floor(self, x: Value) -> Value:
        whole = self._short(f"(to_real (to_int {x.text}))")
        # Left to find the remainders itself, z3 may try one size of the items after another.
        if (parts := x.denominator) and parts <= _MOST_REMAINDERS:
            remainders = (self.number(Fraction(k, parts)).text for k in range(parts))
            self._solver.know(either(*(f"(= {x.text} (+ {whole} {rest}))" for rest in remainders)))
        return Value(whole, denominator=1)

    def _power(self, base: Value, exponent: Value) -> Value:
        whole = None if exponent.constant is None else exponent.constant.as_fraction()
        if whole is not None and whole.denominator == 1 and abs(whole) <= _HIGHEST_POWER:
            power = reduce(self._operations["*"], [base] * abs(whole.numerator), self.number(1))
            return power if whole >= 0 else self.apply("/", self.number(1), power)
        # A base that is not positive may or may not give a value, so z3 is left to choose.
        outside = f"(<= {base.text} 0.0)"
        fault = both(outside, self._solver.unknown("Bool"))
        return Value(self._by_law("^", outside, base.text, exponent.text), fault=fault)

    def _short(self, text: str) -> str:
        if text not in self._named:
            self._named[text] = self._solver.named(text)
        return self._named[text]

    def _by_law(self, name: str, outside: str, *operands: str) -> str:
        if (key := f"({name} {' '.join(operands)})") not in self._named:
            self._named[key] = unknown = self._solver.unknown()
            self._solver.is_linear = False
            term = call(name, *map(Term, operands))
            self._solver.know(either(outside, _spelled(law_of(term), {term: unknown})))
        return self._named[key]


def _is_rational(x: Value) -> bool:
    return x.constant is not None and x.denominator is not None


def _denominator(name: str, *operands: Value) -> int | None:
    known = [each.denominator for each in operands if each.denominator]
    if len(known) < len(operands):
        return None
    if name == "/":
        divisor = None if (constant := operands[1].constant) is None else constant.as_fraction()
        return known[0] * abs(divisor.numerator) if divisor else None
    return math.prod(known) if name == "*" else math.lcm(*known)


def _spelled(law: Claim, names: Mapping[Term, str]) -> str:
    def text(term: Term) -> str:
        if term in names or not term.parts:
            return names.get(term, f"{term.head}.0" if term.head.isdecimal() else term.head)
        return _SPELLINGS[term.head].format(*map(text, term.parts))

    if law.terms:
        return f"({law.kind} {' '.join(map(text, law.terms))})"
    return {"and": both, "or": either}[law.kind](*(_spelled(part, names) for part in law.parts))
