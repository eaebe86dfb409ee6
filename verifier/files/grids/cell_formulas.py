"""The value of a simple spreadsheet formula, to test the one that is saved with it."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import product
from typing import Any

# Saved values by row and column, both from 1.
Values = Mapping[tuple[int, int], Any]

_MOST_CELLS = 1_000
_LONGEST = 200
_REFERENCE = re.compile(r"\b[A-Z]{1,3}[0-9]{1,7}(?::[A-Z]{1,3}[0-9]{1,7})?\b(?!\()")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def _rounding(whole: Callable[[Fraction], int]) -> Callable[[Fraction, Fraction], Fraction]:
    def rounded(number: Fraction, digits: Fraction = Fraction()) -> Fraction:
        scale = Fraction(10) ** max(-20, min(20, int(digits)))
        return whole(abs(number) * scale) / scale * (1 if number > 0 else -1)

    return rounded


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "SUM": lambda *numbers: sum(numbers),
    "MIN": lambda *numbers: min(numbers),
    "MAX": lambda *numbers: max(numbers),
    "AVERAGE": lambda *numbers: sum(numbers) / len(numbers),
    "ABS": abs,
    "INT": math.floor,
    "MOD": operator.mod,
    "IF": lambda test, yes, no=0: yes if test else no,
    "ROUND": _rounding(lambda size: math.floor(size + Fraction(1, 2))),
    "ROUNDUP": _rounding(math.ceil),
    "ROUNDDOWN": _rounding(math.floor),
}


def recomputed(formula: str, values: Values) -> float | None:
    """None unless the formula uses only numbers of its own sheet, and functions known here."""
    text = re.sub(r"^=|[\s$]", "", formula.upper())
    # Python would warn of a number that is called, or that touches a word.
    is_odd = re.search(r"[^A-Z0-9.:+\-*/(),<>=]|[0-9.)][A-Z(]", text)
    if len(text) > _LONGEST or is_odd:
        return None
    text = re.sub("(?<![<>])=", "==", text).replace("<>", "!=")
    try:
        tree = ast.parse(_REFERENCE.sub(r"'\g<0>'", text), mode="eval")
        (value,) = _numbers(tree.body, values)
        return float(value)
    except (SyntaxError, ArithmeticError, KeyError, TypeError, ValueError):
        return None


def _numbers(node: ast.expr, values: Values) -> list[Fraction]:
    """One number, or those of a range."""
    match node:
        case ast.Constant(str(reference)):
            return [Fraction(f"{cell:.15g}") for cell in _cells(reference, values)]
        case ast.Constant(int(number) | float(number)):
            return [Fraction(str(number))]
        case ast.Call(ast.Name(name), arguments):
            function = _FUNCTIONS[name]
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            function, arguments = _OPERATORS[type(sign)], [left, right]
        case ast.UnaryOp(prefix, operand):
            function, arguments = _OPERATORS[type(prefix)], [operand]
        case _:
            raise ValueError(node)
    return [Fraction(function(*(x for each in arguments for x in _numbers(each, values))))]


def _cells(reference: str, values: Values) -> list[Any]:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = map(int, range_boundaries(reference))
    rows, columns = range(top, bottom + 1), range(left, right + 1)
    if len(rows) * len(columns) > _MOST_CELLS:
        raise ValueError(reference)
    cells = [values.get(place) for place in product(rows, columns)]
    if not all(type(cell) in (int, float) for cell in cells):
        raise ValueError(reference)
    return cells
