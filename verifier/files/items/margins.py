"""What stands around an instance's numbers: titles, a header, and values such as "H = 15"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reductions.numbers.rationals import is_number
from reductions.sources import Source, source_spelled
from reductions.support.errors import InputError, quote
from verifier.files.grids import commas
from verifier.files.grids.heads import names_sizes
from verifier.files.grids.sheets import Cell, Line, Position, has_number, words
from verifier.files.items.given import KIND_KEYS, check_kind, has_values, implies_target
from verifier.files.items.labels import ITEM_KEYS, list_role, number_role, settle_w

_LABELLED = re.compile(
    r'[\s,;]*+"?([^\W\d][\w .]{0,30}?(?:\([^\W\d]{1,9}\))?)"?'
    r"(?:\s*+(?=[=:,;])| *+)([=:,;\t]|(?<= )(?=[0-9]))(.*)"
)
_TRAILING_TARGET = re.compile(r"[\s,;](H|B|(?i:target|bound))\s*+[=:]\s*+([^\s;]++)[\s;]*+$")
_LEADING_TARGET = re.compile(r"\s*+(H|B|(?i:target|bound))\s*+[=:]\s*+([0-9./]++)[,;]?\s++(?=\S)")
_NOT_TITLES = {"nan", "inf", "-inf", "infinity", "null", "none", "true", "false", "n/a"}
_TOTALS = ("total", "grand total", "sum", "summe")
_COUNTS = {"m": "m", "n": "n", "count": "n"}
_NEXT_ASSIGNMENT = re.compile(r"(?<=[0-9\])}])[\s,;]++(?=[^\W\d][\w ]{0,30}+[=:])")


@dataclass
class Parts:
    """A file's lines sorted by what they do.

    `fields` has target, goal, total, m and n.
    `is_called_list`: a word such as "sizes" names the numbers.
    """

    head: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    fields: dict[str, Cell] = field(default_factory=dict)
    is_called_list: bool = False
    notes: list[str] = field(default_factory=list)

    def add_field(self, role: str, line: Position, text: str) -> None:
        if role in self.fields:
            raise InputError(
                f"lines {self.fields[role].line} and {line} both give the {role}. Keep one."
            )
        self.fields[role] = Cell(line, text.strip(" \t,;\"'"))

    def plain_fields(self, comma: str) -> dict[str, Cell]:
        return {role: Cell(n, commas.plain(text, comma)) for role, (n, text) in self.fields.items()}


def take_fields(lines: Sequence[Line], source: type[Source]) -> Parts:
    """The labelled values, with all other lines as the body."""
    parts = Parts()
    if not implies_target(source):
        lines = [Line(n, piece) for n, text in lines for piece in _assignments(text)]
    matches = [_LABELLED.fullmatch(line.text) for line in lines]
    labels = {match[1] for match in matches if match and _may_be_row(match, source)}
    for line, match in zip(lines, matches, strict=True):
        label, mark, value = match.groups() if match else ("", "", "")
        is_row = _is_lettered(label, labels)
        if label.lower() in KIND_KEYS and mark in ":=" and source_spelled(value):
            check_kind(value.strip(), source)
        elif match and not is_row and (role := _role(line.number, match, source)):
            parts.add_field(role, line.number, value)
        else:
            text = line.text if is_row and _is_one_number(value) else _without_target(line, parts)
            parts.body.append(Line(line.number, text))
            if not (has_values(source) or (is_row and mark not in (":", "="))):
                parts.body[-1] = Line(line.number, _without_list_label(text, source))
                parts.is_called_list |= parts.body[-1].text != text
    parts.notes += settle_w(parts.fields)
    return parts


def _assignments(text: str) -> list[str]:
    """Split "H = 10, goal = 7" in two."""
    return _NEXT_ASSIGNMENT.split(text) if "=" in text or ":" in text else [text]


def _may_be_row(match: re.Match[str], source: type[Source]) -> bool:
    """In "S = {3, 5}" above "T = 8", the letters follow each other but label no rows."""
    is_item = _is_one_number(match[3]) and not has_values(source)
    return implies_target(source) or match[2] not in ":=" or is_item


def _is_lettered(label: str, labels: set[str]) -> bool:
    """In a table labelled A, B, C, the row B is an item and not a bound."""
    return len(label) == 1 and chr(ord(label) - 1) in labels and (label != "n" or "l" in labels)


def _role(line: Position, match: re.Match[str], source: type[Source]) -> str | None:
    label, mark, value = match.groups()
    is_total = label.lower() in _TOTALS and not has_values(source)
    role = "total" if is_total else _COUNTS.get(label.lower()) or number_role(label, source)
    if role is None or label == "h" or not _is_one_number(value):
        return None
    if implies_target(source) or mark in ":=" or len(label) > 1:
        return role
    # No total would show that a row with such a short label was an item after all.
    if "," in value.strip(" \t,") and mark == ",":
        return None
    if label not in ("H", *_COUNTS):
        raise InputError(
            f"line {line}: {quote(label)} could label an item, or the target or the goal. "
            "Write 'target' or 'goal' for it, or give the item a longer label."
        )
    return role


def sort_lines(lines: Sequence[Line], source: type[Source]) -> Parts:
    if lines and re.fullmatch(r"[,;\t]0", lines[0].text):
        # A data frame calls a column 0 if it has no name.
        lines = [Line(lines[0].number, lines[0].text.replace("0", "size")), *lines[1:]]
    parts = take_fields(lines, source)
    rest = [line for line in parts.body if words(line.text)]
    start = _body_start(rest)
    parts.head, parts.body = rest[:start], rest[start:]
    parts.is_called_list |= bool(parts.head) and names_sizes(parts.head[-1].text)
    for line in parts.head:
        if source_spelled(line.text):
            check_kind(line.text.strip(" \t,;"), source)
    return parts


def _is_one_number(text: str) -> bool:
    return re.fullmatch(r"[+-]?[0-9][0-9.,/eE+-]*+", text.strip(" \t,;\"'")) is not None and (
        re.search(r",[0-9]{1,2},", text) is None
    )


def _without_target(line: Line, parts: Parts) -> str:
    if match := _LEADING_TARGET.match(line.text):
        parts.add_field("target", line.number, match[2])
        return line.text[match.end() :]
    if ("=" in line.text or ":" in line.text) and (match := _TRAILING_TARGET.search(line.text)):
        parts.add_field("target", line.number, match[2])
        return line.text[: match.start()]
    return line.text


def _without_list_label(text: str, source: type[Source]) -> str:
    """Turn "items: 4 5 6" and "S = {4, 5, 6}" into their numbers."""
    match = _LABELLED.fullmatch(text)
    if match is None or not all(map(is_number, words(match[3]))):
        return text
    is_set = match[2] in (":", "=") and match[3].lstrip().startswith(tuple("{[("))
    is_word = match[2] in ":=" and len(match[1]) > 1 and list_role(match[1], source) == "items"
    is_named = (is_word or match[1].lower() in ITEM_KEYS) and (
        len(match[1]) > 1 or len(words(match[3])) > 1
    )
    return match[3] if (is_set or is_named) and words(match[3]) else text


def _body_start(lines: Sequence[Line]) -> int:
    """How many lines come before the numbers. Only what cannot be a damaged row is skipped."""
    has_header = False
    for index, line in enumerate(lines[:-1]):
        tokens = words(line.text)
        numbers = sum(map(is_number, tokens))
        is_named = not numbers and any(map(names_sizes, tokens))
        if (has_header and not is_named) or _NOT_TITLES.intersection(map(str.lower, tokens)):
            return index
        if len(tokens) == 1 and _is_damaged(tokens[0]):
            return index
        if numbers and not _is_title(tokens, numbers, lines[index + 1], lines[-1]):
            return index
        has_header = not numbers and _is_header(line.text, lines[-1].text)
    if lines and not has_number(lines[-1].text):
        if any(map(names_sizes, words(lines[-1].text))):
            return len(lines)
        raise InputError(
            f"line {lines[-1].number}: {quote(lines[-1].text.strip())} is not a number, and the "
            "file has no items. List them, split by spaces, commas or lines."
        )
    return max(0, len(lines) - 1)


def _is_header(text: str, row: str) -> bool:
    """Whether the text names the columns of this row, so that only rows can follow it."""
    for delimiter in ";\t|,":
        if delimiter in row.strip():
            heads = text.strip(" |").split(delimiter)
            return len(heads) == len(row.strip(" |").split(delimiter)) and all(heads[1:])
    heads = words(text)
    return len(heads) == len(words(row)) and any(map(names_sizes, heads))


def _is_damaged(token: str) -> bool:
    """Whether a lone word looks like a mistyped number, such as 4O or $12, and not like a name."""
    return source_spelled(token) is None and bool(re.match(r"(\W*+|[lIOo])\d", token))


def _is_title(tokens: list[str], numbers: int, following: Line, last: Line) -> bool:
    if 2 * numbers > len(tokens):
        return False
    if not has_number(following.text):
        return any(map(names_sizes, words(following.text))) or len(tokens) > 3
    if all(map(is_number, words(last.text))) and all(map(is_number, words(following.text))):
        return not is_number(tokens[0]) or 2 * numbers < len(tokens) - 1
    return False
