"""Write a list of exact values as a sum of multiples of some other lists."""

from collections.abc import Iterable, Sequence

from reductions.numbers.reals import Real, formula
from reductions.support.effort import spend
from verifier.diagnosis.rewording import grouped
from verifier.solvers.scheduling.plain_numbers import Value, real
from verifier.solvers.scheduling.wider.segments import ratio

# A fit counts only if it has so many more values than it had freedom.
_SPARE_VALUES = 6

_Combination = tuple[list[Value], dict[str, Value]]


def fitted(values: Sequence[Value], terms: Iterable[tuple[str, Sequence[Value]]]) -> str | None:
    """A formula in the first of the terms that will do, by Gauss's elimination."""
    basis: list[tuple[int, _Combination]] = []
    rest: _Combination = list(values), {}
    for text, column in terms:
        if not any(rest[0]) or len(basis) + _SPARE_VALUES >= len(values):
            break
        new: _Combination = list(column), {text: 1}
        for place, other in basis:
            new = _cleared(new, other, place)
        if (pivot := next((place for place, x in enumerate(new[0]) if x), None)) is not None:
            basis.append((pivot, new))
            rest = _cleared(rest, new, pivot)
    if any(rest[0]) or len(values) < _SPARE_VALUES:
        return None
    return _written({text: -real(factor) for text, factor in rest[1].items() if factor})


def _cleared(own: _Combination, other: _Combination, place: int) -> _Combination:
    if not own[0][place]:
        return own
    spend(1 + len(own[0]) // 3)
    factor = ratio(own[0][place], other[0][place])
    factors = {text: own[1].get(text, 0) - factor * x for text, x in other[1].items()}
    return [x - factor * y for x, y in zip(own[0], other[0], strict=True)], own[1] | factors


def _written(factors: dict[str, Real]) -> str | None:
    """The terms that are added come first, and of those the longer ones."""
    text = ""
    for term, factor in sorted(factors.items(), key=lambda x: (x[1] < 0, x[0] == "1", -len(x[0]))):
        size = -factor if factor < 0 else factor
        if (fraction := size.as_fraction()) is not None:
            above, below = str(fraction.numerator), f"/{fraction.denominator}"
        elif (spelled := formula(size)) is not None:
            above, below = f"({spelled})", ""
        else:
            return None
        product = "*".join(x for x in (above, grouped(term)) if x != "1") or "1"
        sign = (" - " if text else "-") if factor < 0 else " + " if text else ""
        text += f"{sign}{product}{'' if below == '/1' else below}"
    return text or "0"
