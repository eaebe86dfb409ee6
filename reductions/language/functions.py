"""What each operator and function gives for plain values."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce

from reductions.language.costs import Meter
from reductions.language.values import (
    COLLECTIONS,
    NUMBERS,
    Fault,
    Map,
    Set,
    Value,
    described,
    elements,
    key_of,
    rank,
    too_many_parts,
    weight,
    written,
)
from reductions.numbers.formulas.evaluate import OPERATIONS, ORDERS
from reductions.numbers.formulas.parse import OF_ONE_NUMBER
from reductions.numbers.rationals import whole_if_so
from reductions.numbers.reals import Real
from reductions.support.effort import spend
from reductions.support.errors import PastLimit
from reductions.support.limits import MAX_PARTS, MAX_VALUE_DIGITS

Function = Callable[..., Value]

_LIMIT = 10**MAX_VALUE_DIGITS
_BITS = 8 * MAX_VALUE_DIGITS
_ON_RATIONALS: dict[str, Function] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "//": operator.floordiv,
    "mod": operator.mod,
    "negate": operator.neg,
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
}
_REMEDIES = {
    "^": "It is the power of numbers. For sets, write (A - B) | (B - A).",
    "+": "Use | to join sets, and + to join lists or to add numbers.",
    "-": "Give two numbers or two sets. set(...) makes a set of a list.",
}


def _arithmetic(name: str, *operands: Value) -> Value:
    for operand in operands:
        if not isinstance(operand, NUMBERS):
            met = " and ".join(map(described, operands))
            raise Fault(f"{name} met {met}. {_REMEDIES.get(name, 'Give it numbers.')}")
    if name in _ON_RATIONALS and Real not in map(type, operands):
        if name in ("/", "//", "mod") and operands[1] == 0:
            raise Fault(f"it divides {described(operands[0])} by 0. Treat that case apart.")
        return _checked(_ON_RATIONALS[name](*operands))
    if name == "//":
        return _arithmetic("floor", _arithmetic("/", *operands))
    x, y = operands[0], operands[-1]
    if name == "^" and type(x) is int is type(y) and 0 <= y * max(1, x.bit_length()) < _BITS:
        return _checked(x**y)
    spend()
    try:
        real = OPERATIONS[name](*(x if isinstance(x, Real) else Real(+x) for x in operands))
    except ArithmeticError as error:
        met = " and ".join(map(described, operands))
        raise Fault(f"{name} met {met}, which leads to {error}. Treat that case apart.") from None
    if (exact := real.as_fraction()) is not None:
        return _checked(exact)
    is_rational = name == "^" and isinstance(operands[1], int) and Real not in map(type, operands)
    if is_rational or not -_LIMIT < real < _LIMIT:
        raise _too_long()
    return real


def _checked(exact: int | Fraction) -> Value:
    if not -_LIMIT < exact.numerator < _LIMIT or exact.denominator >= _LIMIT:
        raise _too_long()
    return whole_if_so(exact)


def _too_long() -> PastLimit:
    return PastLimit(f"a number has over {MAX_VALUE_DIGITS:,} digits, the limit. Make it smaller.")


def _add(x: Value, y: Value) -> Value:
    return x + y if isinstance(x, tuple) and isinstance(y, tuple) else _arithmetic("+", x, y)


def _subtract(x: Value, y: Value) -> Value:
    return Set(x - y) if isinstance(x, Set) and isinstance(y, Set) else _arithmetic("-", x, y)


def _multiply(x: Value, y: Value) -> Value:
    row, times = (y, x) if isinstance(y, tuple) else (x, y)
    if not (isinstance(row, tuple) and isinstance(times, int)):
        return _arithmetic("*", x, y)
    if row and (weight(row) - 1) * times > MAX_PARTS:
        raise too_many_parts()
    return row * times if row and times > 0 else ()


def _join(name: str, x: Value, y: Value) -> Value:
    if isinstance(x, Set) and isinstance(y, Set):
        return Set(x | y if name == "|" else x & y)
    if name == "|" and isinstance(x, Map) and isinstance(y, Map):
        return Map([*x.items(), *y.items()])
    raise Fault(
        f"{name} met {described(x)} and {described(y)}. Give it two sets. {{x}} is the set of x "
        "alone, set(...) makes a set of a list, and truth values are joined by 'and' and 'or'."
    )


def _comparison(holds: Callable[[Value, Value], bool], x: Value, y: Value) -> bool:
    """As in Python, one set is below another if it is a subset."""
    if isinstance(x, Set) and isinstance(y, Set):
        return holds(x, y)
    if isinstance(x, NUMBERS) != isinstance(y, NUMBERS) and Set in (type(x), type(y)):
        raise Fault(f"it compares {described(x)} with {described(y)}. len(...) gives a set's size.")
    return holds(rank(x), rank(y))


def _contains(element: Value, collection: Value) -> bool:
    if not isinstance(collection, COLLECTIONS):
        raise Fault(f"'in' met {described(collection)} on its right. Give it a collection.")
    return key_of(element) in collection


def _whole(value: Value, role: str) -> int:
    if not isinstance(value := key_of(value), int):
        raise Fault(f"{role} is {described(value)}. Give a whole number.")
    return value


def _index(collection: Value, key: Value) -> Value:
    if isinstance(collection, Map):
        if key_of(key) not in collection:
            raise Fault(f"{described(collection)} has no key {written(key)}. Give one of its keys.")
    elif not -len(_row(collection)) <= _whole(key, "the index") < len(collection):
        raise Fault(f"{described(collection)} has no place {written(key)}. Places count from 0.")
    return collection[key]


def _row(value: Value) -> tuple[Value, ...]:
    if not isinstance(value, tuple):
        remedy = "Write sorted(...) around it" if isinstance(value, Set) else "Give a list"
        raise Fault(f"{described(value)} has no places to index. {remedy}.")
    return value


def _slice(row: Value, start: Value, stop: Value) -> Value:
    return _row(row)[_whole(start, "the start") : _whole(stop, "the end")]


def _range(*limits: Value) -> Value:
    whole = [_whole(limit, "a limit of a range") for limit in limits]
    if whole[2:] == [0]:
        raise Fault("the step of a range is 0. Give another.")
    numbers = range(*whole)
    if numbers and numbers[MAX_PARTS // max(weight(numbers[0]), weight(numbers[-1])) :]:
        raise too_many_parts()
    return tuple(numbers)


def _enumerate(collection: Value, start: Value = 0) -> Value:
    return _zip(_range(_whole(start, "the start"), start + len(elements(collection))), collection)


def _zip(*collections: Value) -> Value:
    columns = [*map(elements, collections)]
    if len(columns) * min(map(len, columns)) > MAX_PARTS:
        raise too_many_parts()
    return tuple(zip(*columns, strict=False))


def _total(collection: Value) -> Value:
    terms = elements(collection)
    if all(isinstance(term, int) for term in terms):
        return _checked(sum(terms))
    return reduce(partial(_arithmetic, "+"), terms, 0)


def _extreme(name: str, *operands: Value) -> Value:
    values = operands if operands[1:] else elements(operands[0])
    if not values:
        raise Fault(f"{name} met an empty collection. Treat that case apart, with 'if' and 'else'.")
    if any(isinstance(x, Real) for x in operands):
        return reduce(partial(_arithmetic, name), values)
    return (min if name == "min" else max)(values, key=rank)


def _closure(arcs: Value) -> Value:
    """The pairs (u, v) for which a path of one arc or more leads from u to v."""
    after: dict[Value, set[Value]] = {}
    for arc in elements(arcs):
        if not isinstance(arc, tuple) or len(arc) != 2:
            raise Fault(f"closure met {described(arc)}. Give it pairs such as (u, v).")
        after.setdefault(arc[0], set()).add(arc[1])
    pairs, meter, heads = list[Value](), Meter(), len(set().union(*after.values()))
    for u in after:
        reached, waiting = set(after[u]), list(after[u])
        while waiting and len(reached) < heads:
            onward = after.get(waiting.pop(), set())
            meter.charge(1 + len(onward) // 16)
            waiting += (new := onward - reached)
            reached |= new
        pairs += ((u, v) for v in reached)
        if 3 * len(pairs) > MAX_PARTS:
            raise too_many_parts()
    return Set(pairs)


OPERATORS: dict[str, Function] = {
    "+": _add,
    "-": _subtract,
    "*": _multiply,
    **{name: partial(_arithmetic, name) for name in ("/", "//", "^", "negate")},
    "%": partial(_arithmetic, "mod"),
    **{name: partial(_join, name) for name in "|&"},
    **{name: partial(_comparison, holds) for name, holds in ORDERS.items()},
    "==": operator.eq,
    "!=": operator.ne,
    "in": _contains,
    "not": operator.not_,
    "[]": _index,
    "[:]": _slice,
    "(,)": lambda *parts: parts,
    "{,}": lambda *parts: Set(map(key_of, parts)),
    "{:}": lambda pairs: Map(pairs),
}
_ANY = 10**6
# Each with the least and the most values that it takes.
FUNCTIONS: dict[str, tuple[Function, int, int]] = {
    **{name: (partial(_arithmetic, name), 1, 1) for name in OF_ONE_NUMBER},
    "mod": (OPERATORS["%"], 2, 2),
    "len": (lambda x: len(x if isinstance(x, COLLECTIONS) else elements(x)), 1, 1),
    "sum": (_total, 1, 1),
    "prod": (lambda x: reduce(partial(_arithmetic, "*"), elements(x), 1), 1, 1),
    **{name: (partial(_extreme, name), 1, _ANY) for name in ("min", "max")},
    "all": (lambda x: all(elements(x)), 1, 1),
    "any": (lambda x: any(elements(x)), 1, 1),
    "range": (_range, 1, 3),
    "enumerate": (_enumerate, 1, 2),
    "zip": (_zip, 1, _ANY),
    "sorted": (lambda x: tuple(sorted(elements(x), key=rank)), 1, 1),
    "reversed": (lambda x: tuple(reversed(elements(x))), 1, 1),
    "set": (lambda x=(): Set(elements(x)), 0, 1),
    **dict.fromkeys(("list", "tuple"), (lambda x=(): tuple(elements(x)), 0, 1)),
    "closure": (_closure, 1, 1),
}
PLAIN: dict[str, Function] = OPERATORS | {name: entry[0] for name, entry in FUNCTIONS.items()}
ARITHMETIC = {"+", "-", "*", "/", "//", "%", "^", "negate", "mod", *OF_ONE_NUMBER}
# These may give a new collection.
BUILDING = {"+", "-", "*", "|", "&", "[:]", "(,)", "{,}", "{:}", "range", "enumerate", "zip"}
BUILDING |= {"sorted", "reversed", "set", "list", "tuple", "closure"}
