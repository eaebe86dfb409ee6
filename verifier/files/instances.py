"""Read a file of instances, whatever its form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from reductions.errors import InputError, quote, suggest
from reductions.sources import Source, source_named, target_of
from verifier.files import json_values
from verifier.files.bin_packing import is_or_library, or_library_entries
from verifier.files.given import COMMAS, LAYOUTS, Entry, Instance, ReadingChoices
from verifier.files.instance_json import json_entries
from verifier.files.instance_text import read_text_instance
from verifier.files.lines import Line, comment_notes, content_lines
from verifier.files.text import FilePath, name_of, read_text

_OBJECT_START = re.compile(r"""[\[\s]*+\{\s*+(?:\}|["'\u201c]?\w[^\n,:}]*+:|["\u201c]\s*+\D)""")

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


@dataclass(frozen=True)
class BadInput:
    place: str
    message: str


def read_instances(
    path: FilePath,
    source: str,
    *,
    layout: str | None = None,
    comma: str | None = None,
    column: str | None = None,
    encoding: str | None = None,
) -> list[Instance]:
    """The instances of "partition" or "3-partition" in a file.

    The keywords settle a file that has two readings, as the options of the same names do.
    """
    for value, allowed in ((layout, LAYOUTS), (comma, COMMAS)):
        if value is not None and value not in allowed:
            raise InputError(f"{quote(value)} is not a known choice. {suggest(value, allowed)}")
    choices = ReadingChoices(layout, comma, column, encoding)
    instances = []
    for entry in scan_instances(path, source_named(source), choices):
        if isinstance(entry, BadInput):
            raise InputError(f"{entry.place}: {entry.message}")
        instances.append(entry)
    return instances


def scan_instances(
    path: FilePath, source: type[Source], choices: ReadingChoices
) -> Iterator[Instance | BadInput]:
    """Each instance in a file. A bad one does not hide the others."""
    name = name_of(path)
    try:
        text = read_text(path, choices.encoding)
        for inner, read in _entries(text.content, source, choices):
            place = f"{name}, {inner}" if inner else name
            try:
                instance = read()
                target_of(source, instance.items, instance.target)
            except InputError as error:
                yield BadInput(place, str(error).removeprefix(f"{inner}, "))
            else:
                yield replace(instance, place=place)
    except InputError as error:
        yield BadInput(name, str(error))


def _entries(text: str, source: type[Source], choices: ReadingChoices) -> Iterator[Entry]:
    start = json_values.skip_gap(text)
    if text.startswith(("[", "{"), start):
        values = list(json_values.each_value(text))
        is_json = all(not isinstance(value, json_values.BrokenJson) for _, value in values)
        # "{4, 5, 6}" and "[4 5 6]" are not JSON, but are fine as text.
        has_json_lines = any(isinstance(value, list | dict) for _, value in values)
        if is_json or _OBJECT_START.match(text, start) or (has_json_lines and len(values) > 1):
            yield from json_entries(values, source)
            return
    lines = content_lines(text if text.isascii() else text.translate(_FULL_WIDTH))
    if choices.layout is None and is_or_library(lines):
        yield from or_library_entries(lines)
    else:
        yield "", partial(_noted, comment_notes(text), lines, source, choices)


def _noted(
    notes: list[str], lines: list[Line], source: type[Source], choices: ReadingChoices
) -> Instance:
    instance = read_text_instance(lines, source, choices)
    return replace(instance, notes=(*notes, *instance.notes))
