"""Whether the text of a cost shows that it never falls with C, whatever the instance."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reductions.numbers.formulas import Apply, Formula

_POSITIVE_NAMES = ("C", "h", "i", "m", "H", "v", "W")


class _Trend(NamedTuple):
    has_C: bool
    never_falls: bool
    is_never_negative: bool


def never_falls(cost: Formula) -> bool:
    stack: list[_Trend] = []
    for step in cost.steps:
        if isinstance(step, Apply):
            stack[-step.arity :] = [_applied(step.name, stack[-step.arity :])]
        else:
            is_positive = step >= 0 if isinstance(step, Fraction) else step in _POSITIVE_NAMES
            stack.append(_Trend(step == "C", True, is_positive))
    return stack[0].never_falls


def _applied(name: str, parts: Sequence[_Trend]) -> _Trend:
    first, last, signs = parts[0], parts[-1], [part.is_never_negative for part in parts]
    is_factor = [part.is_never_negative and not part.has_C for part in parts]
    keeps_trend = {
        **dict.fromkeys(("+", "min", "max"), True),
        "-": not last.has_C,
        "*": all(signs) or any(is_factor),
        "/": is_factor[-1],
        "^": first.is_never_negative and is_factor[-1],
    }.get(name, False)
    has_C = any(part.has_C for part in parts)
    rises = not has_C or (keeps_trend and all(part.never_falls for part in parts))
    is_positive = (
        any(signs) if name == "max" else name in ("+", "*", "/", "^", "min") and all(signs)
    )
    return _Trend(has_C, rises, is_positive)
