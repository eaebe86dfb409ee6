"""OR-Library's bin-packing files of many instances. The capacity is the target."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from reductions.numbers.rationals import is_number
from reductions.sources.source import check_item_count, positive_number
from reductions.support.errors import InputError, located, quote, shorten
from reductions.support.limits import MAX_DIGITS
from verifier.files.grids.sheets import Line
from verifier.files.items.given import Entry, Instance
from verifier.files.items.numbers import miscount


def is_or_library(lines: Sequence[Line]) -> bool:
    """A count, then for each instance a name, "capacity items bins", and a size on each line."""
    has_count = bool(lines) and lines[0].text.strip().isdigit()
    if len(lines) < has_count + 3:
        return False
    name, header, first = (line.text.split() for line in lines[has_count : has_count + 3])
    return (
        _is_name(name)
        and len(header) == 3
        and all(map(is_number, header))
        and len(first) == 1
        and (has_count or header[1] == str(_block_length(lines[2:])))
    )


def _is_name(words: list[str]) -> bool:
    return len(words) == 1 and words[0][0].isalpha()


def _block_length(lines: Sequence[Line]) -> int:
    return next((k for k, line in enumerate(lines) if _is_name(line.text.split())), len(lines))


def or_library_entries(lines: Sequence[Line]) -> Iterator[Entry]:
    stated = lines[0].text.strip()
    starts = [
        k
        for k, line in enumerate(lines[:-1])
        if _is_name(line.text.split()) and len(lines[k + 1].text.split()) > 1
    ]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        yield shorten(lines[start].text.strip()), partial(_block, lines[start + 1 : end])
    if stated.isdigit() and stated.lstrip("0") != str(len(starts)):
        place = f"line {lines[0].number}"
        raise miscount(place, f"{shorten(stated)} instances", f"{len(starts):,}")


def _block(lines: Sequence[Line]) -> Instance:
    header = lines[0].text.split()
    check_item_count(len(lines) - 1)
    sizes = tuple(_number(line, line.text.strip()) for line in lines[1:])
    if _number(lines[0], header[1]) != len(sizes):
        raise InputError(
            f"line {lines[0].number} announces {quote(header[1])} items, but {len(sizes):,} "
            "follow. Restore the file, or correct that line."
        )
    return Instance(sizes, _number(lines[0], header[0]))


def _number(line: Line, text: str) -> Fraction:
    with located(f"line {line.number}"):
        return positive_number(text, MAX_DIGITS)
