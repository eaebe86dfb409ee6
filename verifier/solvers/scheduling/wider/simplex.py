"""Linear programs in exact arithmetic, by the dual simplex method."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from reductions.support.effort import spend
from verifier.solvers.scheduling.plain_numbers import Value
from verifier.solvers.scheduling.wider.segments import ratio

# The sum of these multiples of the unknowns is at least the value.
Row = tuple[Mapping[Any, Value], Value]

# The key of the constant in a row of the dictionary.
_ONE = -1


def minimise(rows: Iterable[Row], prices: Mapping[Any, Value]) -> dict[Hashable, Value] | None:
    """The unknowns at a least total price, or None if no values meet the rows.

    Neither an unknown nor a price is negative, so all zeros are cheapest, and the rows are mended
    from there. Bland's rule makes that end.
    """
    numbers: dict[Hashable, int] = {}
    lines = [
        {numbers.setdefault(name, len(numbers)): x for name, x in factors.items() if x} | {_ONE: -y}
        for factors, y in rows
    ]
    costs = {numbers[name]: price for name, price in prices.items() if name in numbers}
    basic = dict(enumerate(lines, len(numbers)))
    spend(1 + len(lines))
    while short := [number for number, line in basic.items() if line.get(_ONE, 0) < 0]:
        line = basic.pop(leaving := min(short))
        if not (rising := sorted(key for key, x in line.items() if key != _ONE and x > 0)):
            return None
        entering = min(rising, key=lambda key: ratio(costs.get(key, 0), line[key]))
        lead = line.pop(entering)
        solved = {key: ratio(-x, lead) for key, x in line.items()} | {leaving: ratio(1, lead)}
        for other in (*basic.values(), costs):
            if factor := other.pop(entering, 0):
                spend(1 + len(solved) // 8)
                for key, x in solved.items():
                    if value := other.get(key, 0) + factor * x:
                        other[key] = value
                    else:
                        other.pop(key, None)
        basic[entering] = solved
    return {name: basic.get(number, {}).get(_ONE, 0) for name, number in numbers.items()}
