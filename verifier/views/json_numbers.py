"""Exact reals in JSON."""

from decimal import Decimal

from reductions import Real
from verifier.files.json_values import Json


def decimal_text(value: Decimal) -> str:
    """Without an exponent, unless that would take a long row of zeros."""
    _, digits, exponent = value.as_tuple()
    if not (value.adjusted() >= -40 and int(exponent) <= 40):
        mantissa = "".join(map(str, digits)).rstrip("0")
        sign = "-" if value < 0 else ""
        point = "." if len(mantissa) > 1 else ""
        return f"{sign}{mantissa[0]}{point}{mantissa[1:]}e{value.adjusted()}"
    text = f"{value:f}"
    return "0" if not value else text.rstrip("0").rstrip(".") if "." in text else text


def real(value: Real | None, digits: int) -> Json | None:
    if value is None:
        return None
    exact = value.exact
    if exact is not None and exact.isdigit() and len(exact) <= 40:
        return {"exact": exact, "lower": exact, "upper": exact}
    lower, upper = (None if end is None else decimal_text(end) for end in value.bounds(digits))
    return {"exact": exact, "lower": lower, "upper": upper}
