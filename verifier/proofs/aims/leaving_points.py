"""Where a table may leave a named problem. Building is cheap, so a hunt can try them all."""

from collections.abc import Iterator
from itertools import product
from math import floor, isqrt

from reductions import Real, Reduction
from reductions.numbers.formulas import Apply
from reductions.numbers.formulas.evaluate import Unfinished, work_out
from reductions.reduction import all_formulas
from reductions.support.effort import attempt

_STEPS, _MOST_CONSTANTS, _MOST_PAIRS = 50_000, 12, 40
# The small instances of a hunt reach such numbers anyway.
_ENUMERATED = 6


def leaving_points(reduction: Reduction, max_size: int, max_target: int) -> list[tuple[int, int]]:
    """Pairs of m and H, the cheap ones first.

    A change that lasts shows at the largest m or H. One that passes lies near a constant.
    """
    constants: list[int] = []
    with attempt(_STEPS):
        constants += _constants(reduction, 3 * max(max_size, max_target))
    constants = sorted(set(constants))[-_MOST_CONSTANTS:]
    # A constant may be compared with m or H, or with the count or the total of the items.
    near = {x for c in constants for x in (c - 1, c, c + 1, 2 * c, c // 2, c // 3, isqrt(c))}
    sizes = sorted({x for x in near if 1 <= x <= max_size} | {max_size})
    targets = sorted({x for x in near if 1 <= x <= max_target} | {max_target})
    pairs = [(x, y) for x, y in product(constants, repeat=2) if x <= max_size and y <= max_target]
    points = [*product({min(2, max_size), min(3, max_size)}, targets), *pairs[-_MOST_PAIRS:]]
    return sorted({*points, *product(sizes, (1, max_target))})


def compared_points(reduction: Reduction, max_target: int) -> list[tuple[int, int]]:
    """For a table with cases: two items, or an H, at each of its constants."""
    formulas = all_formulas(reduction)
    bodies = (x for each in formulas for x in (each.steps, *(a.body for a in each.aggregates)))
    if not any(isinstance(step, Apply) and step.name == "if" for body in bodies for step in body):
        return []
    constants: set[int] = set()
    with attempt(_STEPS):
        constants.update(x for x in _constants(reduction, max_target - 2) if x > _ENUMERATED)
    return [(2, x + more) for x in sorted(constants)[-_MOST_CONSTANTS:] for more in (0, 1, 2)]


def _constants(reduction: Reduction, most: int) -> Iterator[int]:
    """With 10^20 worked out, and with the inverses of the small ones."""
    unknown = Unfinished(("?",))
    for formula in all_formulas(reduction):
        for steps in (formula.steps, *(each.body for each in formula.aggregates)):
            names = {step: unknown for step in steps if isinstance(step, str)}
            rest = work_out(steps, names, [unknown] * len(formula.aggregates))
            for step in rest.steps if isinstance(rest, Unfinished) else ():
                if isinstance(step, Real) and step:
                    forms = step, -step, 1 / step, -1 / step
                    yield from (floor(x) for x in forms if 2 <= x <= most)
