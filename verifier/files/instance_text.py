"""One instance in a text or CSV file. Where it has two readings, it settles them or is refused."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reductions.errors import InputError, quote
from reductions.limits import MAX_DIGITS, MAX_ITEMS
from reductions.rationals import brief, is_number
from reductions.sources import Source, check_item_count, positive_number, target_of
from verifier.files import commas
from verifier.files.bin_packing import settle_leading_lines
from verifier.files.given import Instance, ReadingChoices, check_count
from verifier.files.instance_labels import Parts, sort_lines
from verifier.files.instance_table import Cell, Columns, are_row_numbers, names_sizes, pick_columns
from verifier.files.lines import Line, heading_notes, split_cells

# Titles, counts and labelled values take a few lines beside the items.
_SPARE_LINES = 100
_LIST_GAP = re.compile(r"""[\s,;|"(){}\[\]]++""")
_BRACKETED = re.compile(r"\s*+[(\[{].*[)\]}][\s,;]*+")
_SPACED_THOUSANDS = re.compile(r"[1-9][0-9]?(?: [0-9]{3})++")
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))


def read_text_instance(
    lines: Sequence[Line], source: type[Source], choices: ReadingChoices
) -> Instance:
    _refuse_oversized(lines)
    _refuse_unclosed(lines)
    parts = sort_lines([Line(n, commas.ungroup(text)) for n, text in lines], source)
    check_item_count(min(len(parts.body), 1))
    delimiter, enclosed = _delimiter(parts)
    meanings, example = _comma_meanings(parts, delimiter, enclosed)
    if choices.comma:
        meanings, example = [choices.comma], ""

    readings: dict[str, Instance] = {}
    errors = []
    for meaning in meanings:
        try:
            reading = _read(parts, delimiter, meaning, source, choices)
            target_of(source, reading.items, reading.target)
        except InputError as error:
            errors.append(error)
        else:
            readings[meaning] = reading
    if not readings:
        raise errors[0]
    if len(readings) > 1:
        line = next(line.number for line in parts.body if example in line.text)
        raise commas.ambiguity(line, example, readings)
    ((meaning, reading),) = readings.items()
    if not example:
        return reading
    return replace(reading, notes=(*reading.notes, commas.note(example, meaning)))


def _refuse_oversized(lines: Sequence[Line]) -> None:
    if len(lines) > MAX_ITEMS + _SPARE_LINES:
        check_item_count(len(lines))
    for line in lines:
        if len(line.text) > 2 * MAX_ITEMS:
            pieces = re.split(r"[\s;]++|,(?![0-9]{3}\b)", line.text, maxsplit=4 * MAX_ITEMS)
            check_item_count(max(1, len(pieces) // 3))


def _refuse_unclosed(lines: Sequence[Line]) -> None:
    """A list that opens with a bracket and never closes it was probably cut short."""
    for left, right in _BRACKETS:
        opened = [line.number for line in lines if left in line.text]
        if sum(line.text.count(left) - line.text.count(right) for line in lines) > 0:
            raise InputError(
                f"line {opened[-1]}: a {left!r} is never closed, so the file may be cut short. "
                f"Restore it, or add {right!r}."
            )


def _delimiter(parts: Parts) -> tuple[str, bool]:
    """What separates the cells, and whether that leaves any other comma inside a number."""
    texts = [line.text for line in parts.body]
    header = parts.head[-1].text.strip() if parts.head else ""
    for delimiter in ";\t|":
        if any(delimiter in text.strip(" ") for text in texts):
            is_padding = delimiter == "\t" and not any("\t" in text.strip() for text in texts)
            if not is_padding:
                return delimiter, delimiter in header or commas.is_only_separator(delimiter, texts)
    if commas.quoted_numbers(parts.body):
        return ",", True
    is_one_column = names_sizes(header) and len(texts) > 1
    return ("," if any("," in text for text in texts) else " "), is_one_column


def _comma_meanings(parts: Parts, delimiter: str, enclosed: bool) -> tuple[list[str], str]:
    texts = [line.text for line in parts.body]
    if delimiter == "," and commas.quoted_numbers(parts.body):
        texts = [cell for line in parts.body for cell in split_cells(line, ",")]
    elif delimiter == "," and not enclosed and _commas_make_a_table(parts):
        return ["separator"], ""
    elif delimiter == "," and not enclosed and _commas_follow_row_numbers(texts):
        return ["separator"], texts[0].strip()
    return commas.meanings(texts, enclosed=enclosed)


def _commas_make_a_table(parts: Parts) -> bool:
    widths = {line.text.count(",") for line in parts.body}
    firsts = [line.text.partition(",")[0].strip() for line in parts.body]
    header = parts.head[-1].text if parts.head else ""
    has_labels = not any(re.search(r"(?<![\w.])[0-9][0-9.]*+$", first) for first in firsts)
    return len(widths) == 1 and (header.count(",") in widths or has_labels)


def _commas_follow_row_numbers(texts: list[str]) -> bool:
    """A few decimals such as 1,5 and 2,5 may count up by chance, but hardly five."""
    firsts = [text.partition(",")[0].strip() for text in texts]
    return len(firsts) >= 5 and are_row_numbers(firsts, len(firsts))


def _read(
    parts: Parts, delimiter: str, meaning: str, source: type[Source], choices: ReadingChoices
) -> Instance:
    if delimiter == "," and meaning != "separator" and not commas.quoted_numbers(parts.body):
        delimiter = " "
    rows = [
        [Cell(line.number, text) for text in _row(line, delimiter, meaning)] for line in parts.body
    ]
    header = _header(parts, delimiter, max(map(len, rows)))
    if not choices.layout:
        _refuse_spaced_thousands(parts, delimiter)
    is_set = _BRACKETED.fullmatch("".join(line.text for line in parts.body)) is not None
    columns = None if choices.layout or is_set else pick_columns(header, rows, choices.column)
    is_list = columns is None
    if columns is None:
        if delimiter in ",;":
            _refuse_holes(rows)
        columns = Columns(
            [piece for row in rows for cell in row for piece in _pieces(cell)], [], ""
        )
    check_item_count(max(1, len(columns.sizes) - 2))

    fields = {
        role: _number(Cell(cell.line, commas.plain(cell.text, meaning)), MAX_DIGITS + 10)
        for role, cell in parts.fields.items()
    }
    targets = {_number(cell, MAX_DIGITS + 10) for cell in columns.targets}
    targets |= {fields["target"]} if "target" in fields else set()
    if len(targets) > 1:
        raise InputError(
            f"the targets {brief(min(targets))} and {brief(max(targets))} differ. Keep one."
        )
    notes = heading_notes(parts.head)
    instance = Instance(
        tuple(_number(cell, MAX_DIGITS) for cell in columns.sizes),
        next(iter(targets), None),
        (*notes, columns.note) if columns.note else tuple(notes),
    )
    if is_list and (choices.layout or not (header and names_sizes(header[0]))):
        per_line = list(Counter(cell.line for cell in columns.sizes).values())
        instance = settle_leading_lines(instance, per_line, source, choices.layout)
    if is_set and len(parts.body) > 1:
        instance = replace(
            instance, notes=(*instance.notes, "All lines were read as one instance.")
        )
    _check_fields(fields, instance, source)
    return instance


def _row(line: Line, delimiter: str, meaning: str) -> list[str]:
    if delimiter != " ":
        cells = split_cells(line, delimiter)
        return [commas.plain(cell, meaning).removeprefix("'") for cell in cells]
    cells = []
    for word in re.split(r"[\s:=]++", commas.plain(line.text, meaning).strip()):
        # A label of several words is one cell.
        if cells and word[:1].isalpha() and cells[-1][:1].isalpha():
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells


def _header(parts: Parts, delimiter: str, width: int) -> list[str] | None:
    """The last line above the numbers, if it names the columns and is not just a title."""
    if not parts.head:
        return None
    line = parts.head[-1]
    heads = line.text.split() if delimiter == " " else split_cells(line, delimiter)
    is_named = any(map(names_sizes, heads)) and (len(heads) == width or delimiter != " ")
    if is_named and (len(heads) > 1 or width == 1):
        return heads
    return heads if delimiter != " " and len(heads) == width and all(heads[1:]) else None


def _refuse_spaced_thousands(parts: Parts, delimiter: str) -> None:
    """Where something else separates the numbers, 1 200 is probably one number."""
    if delimiter == " " and not (parts.head and names_sizes(parts.head[-1].text)):
        return
    for line in parts.body:
        for cell in [line.text.strip()] if delimiter == " " else split_cells(line, delimiter):
            if _SPACED_THOUSANDS.fullmatch(cell):
                raise InputError(
                    f"line {line.number}: {quote(cell)} could be one number or several. "
                    "Remove the spaces, or use --layout list to keep them apart."
                )


def _refuse_holes(rows: list[list[Cell]]) -> None:
    """An empty cell between two numbers has lost its value, unless its whole column is empty."""
    used = {index for row in rows for index, cell in enumerate(row) if cell.text}
    for row in rows:
        filled = [index for index, cell in enumerate(row) if cell.text] or [0]
        for index in range(filled[0], filled[-1]):
            if not row[index].text and (index in used or len(rows) == 1):
                raise InputError(
                    f"line {row[0].line}: cell {index + 1} is empty. Fill or remove it."
                )


def _pieces(cell: Cell) -> list[Cell]:
    if is_number(cell.text):
        return [cell]
    return [Cell(cell.line, piece) for piece in _LIST_GAP.split(cell.text) if piece]


def _number(cell: Cell, max_digits: int) -> Fraction:
    try:
        if not cell.text:
            raise InputError("the size is missing. Fill it in, or remove the row.")
        if re.match(r"0[0-9]{2}$", cell.text):
            raise InputError(
                f"{quote(cell.text)} looks like the end of a longer number. "
                "Write numbers without thousands marks or leading zeros."
            )
        return positive_number(cell.text, max_digits)
    except InputError as error:
        raise InputError(f"line {cell.line}: {error}") from None


def _check_fields(fields: dict[str, Fraction], instance: Instance, source: type[Source]) -> None:
    check_item_count(len(instance.items))
    for key in ("m", "n"):
        if key in fields:
            check_count(key, fields[key], source, len(instance.items))
    if "total" in fields and fields["total"] != sum(instance.items):
        raise InputError(
            f"the total is given as {brief(fields['total'])}, but the items add up to "
            f"{brief(sum(instance.items))}. Correct the total, or remove it."
        )
