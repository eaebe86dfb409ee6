"""Jobs as a CSV table: a row of column names, then a row for each job."""

import re
from collections.abc import Sequence

from reductions.errors import InputError, located
from reductions.job import PARAMETER_WORDS, PARAMETERS
from reductions.scheduling import check_job_count
from verifier.files import commas
from verifier.files.keys import known_key
from verifier.files.lines import (
    Line,
    comment_notes,
    content_lines,
    heading_notes,
    is_summary,
    split_cells,
    words,
)

JOB_KEYS = ("name", *PARAMETERS)
JOB_WORDS = PARAMETER_WORDS | {"job": "name", "id": "name", "no": "name"}

_WRITTEN_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*+(?:[eE][+-]?[0-9]++)?")


def table_rows(text: str, comma: str | None) -> tuple[list[tuple[int, dict[str, str]]], list[str]]:
    """Each job's line and its filled cells by key, and notes on how the table was read."""
    lines = content_lines(text, trailing_comments=False)
    start = _header_position(lines)
    header, body = lines[start], lines[start + 1 :]
    check_job_count(len(body))
    delimiter = next((mark for mark in ";\t|," if mark in header.text.strip(" ")), None)

    def cells(line: Line) -> list[str]:
        if delimiter == "|":
            line = Line(line.number, line.text.strip().strip("|"))
        return line.text.split() if delimiter is None else split_cells(line, delimiter)

    with located(f"line {header.number}"):
        keys = _keys(cells(header))
    rows = [(line.number, _by_key(line, cells(line), keys)) for line in body]
    if is_summary(rows[-1][1].get("name", "")):
        raise InputError(
            f"line {rows[-1][0]}: this row sums up the others, and is no job. Remove it."
        )
    notes = comment_notes(text) + heading_notes(lines[:start])
    return rows, notes + _settle_commas(rows, delimiter, comma)


def _header_position(lines: Sequence[Line]) -> int:
    """The first line that is mostly column names. Titles may stand above it, but no jobs."""
    for position, line in enumerate(lines):
        names = [word.lower() for word in words(line.text)]
        if 2 * sum(name in JOB_KEYS or name in JOB_WORDS for name in names) > len(names):
            return position
        if 2 * sum(name[0].isdigit() for name in names) > len(names):
            break
    if lines and not any(word[0].isdigit() for word in words(lines[0].text)):
        return 0
    raise InputError(
        "there is no row of column names. Start the table with one, such as name,a,b,r,d,w."
    )


def _keys(heads: list[str]) -> list[str]:
    keys = [head and known_key(head, JOB_KEYS, JOB_WORDS, "column") for head in heads]
    for key in filter(None, keys):
        if keys.count(key) > 1:
            raise InputError(f"two columns give {key}. Keep one.")
    if "a" not in keys:
        raise InputError("there is no column a, the normal processing time. Add it.")
    # Data frames write their row labels under an empty head.
    return ["name", *keys[1:]] if not keys[0] and "name" not in keys else keys


def _by_key(line: Line, cells: list[str], keys: list[str]) -> dict[str, str]:
    named = max(index for index, key in enumerate(keys) if key) + 1
    strays = [cell for k, cell in enumerate(cells) if cell and k and (k >= named or not keys[k])]
    if len(cells) < named or strays:
        raise InputError(
            f"line {line.number}: the row has {len(cells)} cells, which do not line up with the "
            f"{sum(map(bool, keys))} columns. Give one for each, and quote any that has a comma."
        )
    return {key: cell for key, cell in zip(keys, cells, strict=False) if key and cell}


def _settle_commas(
    rows: list[tuple[int, dict[str, str]]], delimiter: str | None, comma: str | None
) -> list[str]:
    """Rewrite numbers that have decimal commas or thousands marks."""
    places = []
    for line, row in rows:
        for key in row.keys() - {"name"}:
            row[key] = commas.ungroup(row[key])
            if _WRITTEN_NUMBER.fullmatch(row[key]):
                places.append((line, row, key))
    texts = [f"{row[key]}{delimiter or ''}" for _, row, key in sorted(places, key=lambda p: p[::2])]
    meanings, example = ([comma], "") if comma else commas.meanings(texts, enclosed=True)
    if len(meanings) > 1:
        raise commas.ambiguity(
            next(n for n, row, key in places if example in row[key]), example, meanings
        )
    for _, row, key in places:
        row[key] = commas.plain(row[key], meanings[0])
    return [commas.note(example, meanings[0])] if example else []
