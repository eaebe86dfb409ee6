"""Bin-packing files, whose capacity is the target: OR-Library's, and BPPLIB's leading lines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from reductions.errors import InputError, counted, located, quote, shorten
from reductions.limits import MAX_DIGITS
from reductions.rationals import brief, is_number
from reductions.sources import Source, check_item_count, positive_number, target_of
from verifier.files.given import Entry, Instance
from verifier.files.lines import Line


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
        raise InputError(
            f"line {lines[0].number} announces {shorten(stated)} instances, but the file has "
            f"{len(starts):,}. Restore the file, or correct that line."
        )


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


def settle_leading_lines(
    instance: Instance, per_line: Sequence[int], source: type[Source], layout: str | None
) -> Instance:
    """Decide whether the first numbers are a count and a capacity, or items like the rest.

    `per_line` says how many numbers each line has.
    """
    numbers = instance.items
    if layout is not None:
        return instance if layout == "list" else _without_header(instance, layout)
    is_alone = len(per_line) > 1 and per_line[0] == 1
    is_pair = len(per_line) > 1 and per_line[0] == 2 and set(per_line[1:-1] or per_line[1:]) != {2}
    if is_alone and numbers[0] == len(numbers) - 1:
        layout = "count"
    elif (is_alone or is_pair) and numbers[0] == len(numbers) - 2:
        layout = "bpplib"
    else:
        return instance

    headed = _without_header(instance, layout)
    fits_as_list, fits_headed = _fits(instance, source), _fits(headed, source)
    if layout == "count":
        is_header = fits_headed and (not fits_as_list or min(per_line[1:-1] or per_line[1:]) > 1)
        is_item = fits_as_list and not fits_headed
    else:
        # A count and a capacity that both match the items are no accident.
        is_header = fits_headed
        is_item = fits_as_list and numbers[1] < max(numbers[2:])
    if is_header or not fits_as_list:
        return headed
    if is_item or (layout == "bpplib" and source.kind == "3-partition"):
        note = f"The first number, {brief(numbers[0])}, was read as an item, not as a count."
        return replace(instance, notes=(*instance.notes, note))
    raise InputError(
        f"the first number, {brief(numbers[0])}, could be an item or the count of the items. "
        f"Say which with --layout list or --layout {layout}."
    )


def _without_header(instance: Instance, layout: str) -> Instance:
    length = 2 if layout == "bpplib" else 1
    count, items = instance.items[0], instance.items[length:]
    if count != len(items):
        raise InputError(
            f"the first number announces {brief(count)} items, but the file has "
            f"{counted(len(items), 'item')}. Correct it, or use another --layout."
        )
    target, note = instance.target, "The first number was read as the count of the items"
    if layout == "bpplib":
        if target not in (None, instance.items[1]):
            raise InputError("the capacity and the target differ. Keep one of them.")
        target, note = instance.items[1], f"{note}, and the second as the target"
    return Instance(items, target, (*instance.notes, f"{note}."))


def _fits(instance: Instance, source: type[Source]) -> bool:
    try:
        target_of(source, instance.items, instance.target)
    except InputError:
        return False
    return True
