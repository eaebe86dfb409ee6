"""Rejections, and the types of a certificate's values."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any


class Rejected(Exception):
    def __init__(self, reason: str, status: int = 1) -> None:
        super().__init__(reason)
        self.status = status


def require(condition: object, reason: str, status: int = 1) -> None:
    if not condition:
        raise Rejected(reason, status)


NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def typed(value: Any, kind: type, what: str) -> Any:
    require(type(value) is kind, f"{what} must be of type {kind.__name__}")
    return value


def list_of(value: Any, kind: type, what: str) -> list[Any]:
    return [typed(entry, kind, f"each of {what}") for entry in typed(value, list, what)]


def table(value: Any, what: str, required: str, optional: str = "") -> dict[str, Any]:
    keys = set(typed(value, dict, what))
    is_complete = set(required.split()) <= keys <= set(f"{required} {optional}".split())
    require(is_complete, f"{what} must have the keys [{required}] and may have [{optional}]")
    return dict(value)


def decimal_of(text: Any) -> Decimal:
    is_decimal = len(typed(text, str, "a number")) <= 10_000 and re.fullmatch(f"-?{NUMBER}", text)
    require(is_decimal and abs(Decimal(text).adjusted()) <= 10_000, "a number is malformed or vast")
    return Decimal(text)


def rational_of(value: Any) -> Fraction:
    numerator, _, denominator = (
        str(value) if type(value) is int else typed(value, str, "a number")
    ).partition("/")
    return Fraction(decimal_of(numerator)) / Fraction(decimal_of(denominator or "1"))


# A whole number is kept as an int where speed matters.
Exact = int | Fraction


def exact(x: Fraction) -> Exact:
    return x.numerator if x.denominator == 1 else x


def is_yes(answer: Any) -> bool:
    require(answer in ("yes", "no"), "an answer is neither yes nor no")
    return bool(answer == "yes")
