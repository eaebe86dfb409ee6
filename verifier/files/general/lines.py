"""What the formats of lines share: whole numbers, and the comments that hold k and the names."""

import re
from collections.abc import Iterable, Iterator, Sequence

from reductions.general.problem import GeneralProblem
from reductions.general.structure import integers
from reductions.language import Map, Set, Value, written
from reductions.language.values import too_many_parts
from reductions.support.errors import InputError, PastLimit, quote, shorten
from reductions.support.limits import MAX_PARTS, MAX_VALUE_DIGITS
from verifier.files.general.given import Found
from verifier.files.text import FULL_WIDTH

# A line's number, and its text without the blanks at its ends.
Line = tuple[int, str]

WHOLE = re.compile(r"([+-]?[0-9]+)(?:\.0*)?")
COMMENT = re.compile(r"#|%|//")
DIMACS_COMMENT = re.compile(r"[cC]|#|//")
_STATED = re.compile(r"(?:c\s|#|%|//)\s*(\w+)\s*[=:]\s*(\S+)")
_PLAIN = FULL_WIDTH | {0x2212: "-", 0x2013: "-", 0xA0: " "}


def lines_of(text: str) -> list[Line]:
    if text.count("\n") > 2 * MAX_PARTS:
        raise too_many_parts()
    rows = (text if text.isascii() else text.translate(_PLAIN)).split("\n")
    return [(number, row.strip()) for number, row in enumerate(rows, 1) if row.strip()]


def whole(word: str, line: int, noun: str) -> int:
    if not (match := WHOLE.fullmatch(word)):
        raise InputError(f"line {line}: {quote(word)} is no {noun}. Write a whole number.")
    if len(match[1]) > MAX_VALUE_DIGITS:
        raise PastLimit(
            f"line {line}: {shorten(word)} has over {MAX_VALUE_DIGITS:,} digits, which is the "
            "limit. Use a smaller number."
        )
    return int(match[1])


def numbered(first: int, last: int, line: int, noun: str) -> Set:
    if last - first >= MAX_PARTS:
        raise PastLimit(
            f"line {line}: this makes {quote(last - first + 1)} {noun}, and the limit is "
            f"{MAX_PARTS:,}. Correct the number, or use a smaller instance."
        )
    return Set(range(first, last + 1))


def counts(words: Sequence[str], line: int, example: str) -> tuple[int, int]:
    """The two numbers of a p line."""
    if len(words) != 4 or not all(word.isascii() and word.isdigit() for word in words[2:]):
        raise InputError(
            f"line {line}: {quote(' '.join(words))} does not have two counts. Write it like "
            f"'{example}'."
        )
    return whole(words[2], line, "count"), whole(words[3], line, "count")


def stated_numbers(lines: Iterable[Line], problem: GeneralProblem) -> Found:
    """From comments such as "c k = 3"."""
    names = {key: name for name in integers(problem) for key in (name, problem.key(name))}
    parts: dict[str, Value] = {}
    notes = []
    for line, text in lines:
        if (match := _STATED.fullmatch(text)) and (name := names.get(match[1])):
            number = whole(match[2], line, f"value of {name}")
            if parts.setdefault(name, number) != number:
                raise InputError(
                    f"line {line}: {name} is {quote(number)} here, and {quote(parts[name])} "
                    "above. Keep one."
                )
            notes.append(f"{name} = {quote(number)} was read from the comment in line {line}.")
    return parts, notes


def numbering(names: Set) -> dict[Value, int]:
    return {name: number for number, name in enumerate(names.ordered, 1)}


def comments(
    mark: str, problem: GeneralProblem, instance: Map, noun: str, numbers: dict[Value, int]
) -> Iterator[str]:
    yield from (f"{mark} {name} = {instance[name]}" for name in integers(problem))
    if any(name != number for name, number in numbers.items()):
        yield from (f"{mark} {noun} {k} is {written(name, 1000)}" for name, k in numbers.items())


def at_lines(lines: Sequence[int]) -> str:
    """Such as "line 4", or "line 4 and 2 more"."""
    return f"line {lines[0]}" + (f" and {len(lines) - 1:,} more" if lines[1:] else "")
