"""The keys of problem and reduction files. A default never hides a slip."""

from collections.abc import Mapping, Sequence
from typing import Any

from reductions.support.errors import InputError, quote, suggest
from reductions.support.foreign_keys import remedy_for_foreign


def known_key(key: str, allowed: Sequence[str], words: Mapping[str, str], noun: str = "key") -> str:
    """The allowed key that this spelling stands for."""
    word = key.strip().lower()
    if word not in allowed and word not in words:
        raise InputError(
            f"the {noun} {quote(key)} is not known. {suggest(word, [*allowed, *words])}"
        )
    return words.get(word, word)


def refuse_foreign(key: str, noun: str = "key") -> None:
    if remedy := remedy_for_foreign(key):
        raise InputError(f"the {noun} {quote(key)} is not supported. {remedy}")


def scheduling_table(
    table: object,
    allowed: Sequence[str],
    required: Sequence[str],
    words: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """As `checked_table`, where a key that we lack may be a notion of scheduling."""
    for key in table if isinstance(table, dict) else ():
        if key.strip().lower() not in (*allowed, *(words or ())):
            refuse_foreign(key)
    return checked_table(table, allowed, required, words)


def checked_table(
    table: object,
    allowed: Sequence[str],
    required: Sequence[str],
    words: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(
            f"found {quote(table)}. Give a table with {', '.join(required or allowed)}."
        )
    values: dict[str, Any] = {}
    spellings: dict[str, str] = {}
    for spelling, value in table.items():
        key = known_key(spelling, allowed, words or {})
        if key in values:
            raise InputError(
                f"{quote(spellings[key])} and {quote(spelling)} both give {key}. Keep one."
            )
        values[key], spellings[key] = value, spelling
    for key in required:
        if key not in values:
            raise InputError(f"{quote(key)} is missing. Add it.")
    return values
