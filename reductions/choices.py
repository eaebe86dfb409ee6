"""Words that a file may choose from."""

from enum import StrEnum
from typing import Self

from reductions.errors import InputError, quote, suggest


class Choice(StrEnum):
    """A string enumeration that answers a wrong word with the nearest right one."""

    @classmethod
    def _missing_(cls, value: object) -> Self:
        word = value.strip().lower().replace("_", "-") if isinstance(value, str) else ""
        for member in cls:
            if member.value == word:
                return member
        remedy = suggest(word, [member.value for member in cls])
        raise InputError(f"{quote(value)} is not a known {cls.__name__.lower()}. {remedy}")
