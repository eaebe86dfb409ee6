"""The values of formulas about collections: rationals, text, tuples, sets and maps."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from operator import length_hint
from typing import Any

from checker.arithmetic import Arithmetic, bits
from checker.reading import Rejected, exact, list_of, require, table, typed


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
