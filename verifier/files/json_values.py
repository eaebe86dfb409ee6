"""JSON without its traps: numbers stay text, so no digit is lost, and no key may repeat."""

import json
import re
from collections.abc import Iterator
from typing import Any

from reductions.support.errors import InputError, quote, shorten

Json = dict[str, Any]

_GAP = re.compile(r"(?:\s++|(?:#|//)[^\n]*+)*+")


class BrokenJson(InputError):
    """The text is not JSON at all, as opposed to JSON that says something wrong."""

    # Where that was seen, and the message for a reader who has been told the line.
    line, within_line = 0, ""


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quote(key)} appears twice. Keep one.")
        table[key] = value
    return table


def decoder(numeral: type[str]) -> json.JSONDecoder:
    """A subclass of str as `numeral` tells a number from text."""
    return json.JSONDecoder(
        parse_int=numeral,
        parse_float=numeral,
        parse_constant=numeral,
        object_pairs_hook=_unique_keys,
    )


_DECODER = decoder(str)


def skip_gap(text: str, position: int = 0) -> int:
    """The next position that is not blank or in a comment."""
    match = _GAP.match(text, position)
    assert match is not None
    return match.end()


def value_at(text: str, position: int, reader: json.JSONDecoder = _DECODER) -> tuple[Any, int]:
    """The value that starts here, and where it ends."""
    try:
        return reader.raw_decode(text, position)
    except json.JSONDecodeError as error:
        found = shorten(text[error.pos : error.pos + 20].partition("\n")[0])
        within_line = (
            f"column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at')}, at {quote(found) if found else 'the end'}). "
            "Check the quotes, commas and brackets there."
        )
        broken = BrokenJson(f"line {error.lineno}, {within_line}")
        broken.line, broken.within_line = error.lineno, within_line
        raise broken from None
    except RecursionError:
        raise InputError("the brackets are nested too deeply. Use a flat list.") from None


def only_value(text: str, reader: json.JSONDecoder = _DECODER) -> Any:
    value, end = value_at(text, skip_gap(text), reader)
    end = skip_gap(text, end)
    if end < len(text):
        line = text.count("\n", 0, end) + 1
        raise BrokenJson(f"line {line}: there is more after the end of the JSON value. Remove it.")
    return value


def each_value(text: str, reader: json.JSONDecoder = _DECODER) -> Iterator[tuple[int, Any]]:
    """The line and value of each of a series of values, as in JSON Lines.

    A value that cannot be read is given as its InputError.
    """
    position, line, counted = skip_gap(text), 1, 0
    one_a_line = all(row[0] in "[{#/" for row in text.split("\n") if row.strip()) and text[
        position:
    ].partition("\n")[0].rstrip().endswith(("]", "}", '"', *"0123456789"))
    while position < len(text):
        line, counted = line + text.count("\n", counted, position), position
        line_end = text.find("\n", position) % (len(text) + 1)
        try:
            value, end = value_at(text, position, reader)
        except InputError as error:
            value, end = error, line_end if one_a_line else len(text)
        yield line, value
        position = skip_gap(text, end)
