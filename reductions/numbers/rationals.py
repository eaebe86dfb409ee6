"""Read and write exact rational numbers."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from numbers import Integral, Rational

from reductions.support.errors import InputError, PastLimit, quote, shorten
from reductions.support.limits import MAX_DIGITS

Number = int | Fraction | Decimal | float | str

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_NUMBER = re.compile(
    r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]++))?(?:\s*/\s*([0-9]++))?"
)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def to_fraction(value: object, max_digits: int = MAX_DIGITS) -> Fraction:
    """A number, or its text, exactly. A float means the decimal that Python prints for it."""
    if type(value) is int and value.bit_length() < 3 * max_digits:
        return Fraction(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        number = Fraction(int(value) if isinstance(value, Integral) else value)
        height = max(abs(number.numerator), number.denominator)
        if height.bit_length() > 3 * max_digits and height >= 10**max_digits:
            raise _too_long(whole_text(height), max_digits)
        return number
    text = str(value).strip() if isinstance(value, str | float | Decimal) else ""
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise InputError(f"{quote(value)} is not a number. Write it like 12, 36.6, 1e3 or 1/3.")
    sign, whole, decimals, exponent, denominator = match.groups(default="")
    decimals = decimals.rstrip("0")
    digits = (whole + decimals).lstrip("0") or "0"
    if len(exponent) > 9 or len(denominator) > max_digits:
        raise _too_long(text, max_digits)
    shift = int(exponent or 0) - len(decimals)
    if max(len(digits) + max(shift, 0), -shift) > max_digits:
        raise _too_long(text, max_digits)
    if denominator and not denominator.strip("0"):
        raise InputError(f"{quote(text)} divides by zero. Correct the fraction.")
    # Through Decimal, as int() refuses long strings.
    numerator = int(Decimal(sign + digits)) * 10 ** max(shift, 0)
    return Fraction(numerator, int(Decimal(denominator or 1)) * 10 ** max(-shift, 0))


def _too_long(text: str, max_digits: int) -> InputError:
    return PastLimit(
        f"{shorten(text)} has more than {max_digits:,} digits, which is the limit. "
        "Use smaller numbers."
    )


def decimal_context(digits: int, rounding: str) -> Context:
    """Every setting is given, as the others would come from the program that imports this one."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=1, clamp=0, flags=[], traps=[])


def whole_text(number: int) -> str:
    """Like str(), which refuses numbers of more than 4,300 digits."""
    return str(number) if number.bit_length() < 2_000 else f"{Decimal(number):f}"


def number_text(number: Fraction | int) -> str:
    """A decimal if that is exact, else a fraction."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return whole_text(numerator)
    places = denominator.bit_length()
    scaled, remainder = divmod(abs(numerator) * 10**places, denominator)
    if remainder:
        return f"{whole_text(numerator)}/{whole_text(denominator)}"
    digits = whole_text(scaled).rjust(places + 1, "0")
    return f"{'-' if numerator < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def brief(number: Fraction | int) -> str:
    """A number for a message."""
    return shorten(number_text(number))


def whole_if_so(number: Fraction | int) -> Fraction | int:
    return number.numerator if number.denominator == 1 else number
