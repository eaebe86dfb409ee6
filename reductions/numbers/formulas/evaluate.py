"""Give a parsed formula its value."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any, NamedTuple, TypeVar

from reductions.numbers.formulas.parse import (
    OPEN_NAMES,
    Apply,
    Collected,
    Formula,
    Step,
    Steps,
    Total,
    parse,
)
from reductions.numbers.rationals import is_number, to_fraction
from reductions.numbers.reals import ONE, ZERO, Real, exp, ln, maximum, minimum
from reductions.support.effort import spend
from reductions.support.errors import InputError, PastLimit, quote
from reductions.support.limits import MAX_FORMULA_LENGTH

T = TypeVar("T")

# The list of all values that an item's name has.
LISTS = {"h": "items", "v": "values"}
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def _sqrt(x: Real) -> Real:
    if x < 0:
        raise ArithmeticError("the square root of a negative number")
    return x ** Fraction(1, 2)


def _comparison(holds: Callable[[Real, Real], bool]) -> Callable[[Real, Real], Real]:
    return lambda x, y: ONE if holds(x, y) else ZERO


OPERATIONS: Mapping[str, Callable[..., Real]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
    "ln": ln,
    "log2": lambda x: ln(x) / ln(Real(2)),
    "exp": exp,
    "sqrt": _sqrt,
    "floor": lambda x: Real(math.floor(x)),
    "ceil": lambda x: Real(math.ceil(x)),
    "min": minimum,
    "max": maximum,
    "abs": lambda x: maximum(x, -x),
    "mod": lambda x, y: x - y * math.floor(x / y),
    "if": lambda condition, then, otherwise: then if condition else otherwise,
    **{name: _comparison(holds) for name, holds in ORDERS.items()},
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
}
_COMBINING: Mapping[str, Callable[..., Real]] = {
    "sum": operator.add,
    "prod": operator.mul,
    "min": minimum,
    "max": maximum,
}


def fold(
    steps: Steps,
    number: Callable[[Any], T],
    operations: Mapping[str, Callable[..., T]],
    names: Mapping[str, T],
    totals: Sequence[T],
) -> T:
    """Interpret postfix steps over any kind of value: numbers, symbols or typeset text."""
    stack: list[T] = []
    for step in steps:
        if isinstance(step, str):
            stack.append(names[step])
        elif isinstance(step, Apply):
            own = (step.name.function,) if type(step.name) is Collected else ()
            stack[-step.arity :] = [operations[step.name](*own, *stack[-step.arity :])]
        elif isinstance(step, Total):
            stack.append(totals[step.position])
        else:
            stack.append(number(step))
    return stack[0]


class Unfinished(NamedTuple):
    """What is left of a formula that has names without values, or else has this `fault`.

    A fault is kept and not raised, as it may lie in a branch that `if` does not take.
    """

    steps: Steps
    fault: ArithmeticError | InputError | None = None


Partly = Real | Unfinished
# What is left of a fault divides by zero, in case a later t takes that branch.
_UNDEFINED = (ONE, ZERO, Apply("/", 2))


def _steps_of(value: Partly) -> Steps:
    return (value,) if isinstance(value, Real) else value.steps


def _apply(name: str, *operands: Partly) -> Partly:
    if name == "if" and isinstance(operands[0], Real):
        return operands[1] if operands[0] else operands[2]
    unfinished = [operand for operand in operands if isinstance(operand, Unfinished)]
    if unfinished:
        needed = unfinished[:1] if name == "if" else unfinished
        fault = next((operand.fault for operand in needed if operand.fault), None)
    else:
        try:
            return OPERATIONS[name](*operands)
        except ArithmeticError as error:
            fault = error
    steps: list[Step] = [step for operand in operands for step in _steps_of(operand)]
    return Unfinished((*steps, Apply(name, len(operands))), fault)


def _collected(function: Callable[..., Partly], *operands: Partly) -> Partly:
    try:
        value = function(*operands)
        return Unfinished(_UNDEFINED, value.fault) if isinstance(value, Unfinished) else value
    except PastLimit:
        raise
    except InputError as error:
        return Unfinished(_UNDEFINED, error)


_PARTLY: dict[str, Callable[..., Partly]] = {name: partial(_apply, name) for name in OPERATIONS}
_PARTLY["collected"] = _collected


def work_out(steps: Steps, names: Mapping[str, Partly], totals: Sequence[Partly] = ()) -> Partly:
    """As much of the value as the names allow."""
    spend(1 + len(steps) // 8)
    return fold(steps, lambda x: x if isinstance(x, Real) else Real(x), _PARTLY, names, totals)


def checked(text: str, value: Partly) -> Partly:
    if isinstance(value, Unfinished) and value.fault:
        if isinstance(value.fault, InputError):
            raise value.fault
        raise InputError(f"{quote(text)} leads to {value.fault}. Correct it.")
    return value


class Evaluator:
    """Evaluates formulas for one instance. What all jobs share is worked out once.

    `columns` has a value of h, and of any other name of an item, for each item.
    """

    def __init__(self, names: Mapping[str, Any], columns: Mapping[str, Sequence[int]]) -> None:
        self._names: dict[str, Any] = {
            **names,
            **{LISTS[name]: tuple(column) for name, column in columns.items() if name in LISTS},
            **{name: Unfinished((name,)) for name in OPEN_NAMES},
        }
        self._columns = columns
        self._totals: dict[object, list[Partly]] = {}
        self._shared: dict[object, Partly] = {}

    @property
    def item_count(self) -> int:
        return len(self._columns["h"])

    def item(self, index: int) -> dict[str, Real]:
        own = {name: Real(column[index]) for name, column in self._columns.items()}
        return {"i": Real(index + 1), **own}

    def value(self, formula: Formula, /, **job_names: Any) -> Real:
        value = self.partly(formula, **job_names)
        assert isinstance(value, Real)
        return value

    def partly(self, formula: Formula, /, **job_names: Any) -> Partly:
        """The value, or what is left of a formula in t, k or C."""
        if formula.key in self._shared:
            return self._shared[formula.key]
        totals = self._totals_of(formula)
        value = checked(formula.text, work_out(formula.steps, self._names | job_names, totals))
        if formula.names <= self._names.keys():
            self._shared[formula.key] = value
        return value

    def _totals_of(self, formula: Formula) -> list[Partly]:
        if formula.key not in self._totals:
            totals: list[Partly] = []
            for function, body in formula.aggregates:
                items = map(self.item, range(self.item_count))
                terms = [work_out(body, self._names | item, totals) for item in items]
                faulty = [term for term in terms if isinstance(term, Unfinished)]
                totals.append(faulty[0] if faulty else _total(function, terms))
            self._totals[formula.key] = totals
        return self._totals[formula.key]


def _total(function: str, terms: Sequence[Partly]) -> Partly:
    """There may be no items where an earlier link of a chain built the instance."""
    if terms:
        return reduce(_COMBINING[function], terms)
    if function in ("min", "max"):
        return Unfinished(_UNDEFINED, ArithmeticError(f"the {function} of no items"))
    return ONE if function == "prod" else ZERO


def to_real(value: object) -> Real:
    """A number, or a formula without names, as a Real."""
    if isinstance(value, Real):
        return value
    if isinstance(value, str) and (len(value) > MAX_FORMULA_LENGTH or not is_number(value)):
        return Evaluator({}, {}).value(parse(value))
    return Real(to_fraction(value, MAX_FORMULA_LENGTH))
