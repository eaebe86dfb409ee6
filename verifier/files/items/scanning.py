"""Read a file of instances, whatever its form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from reductions.support.errors import InputError, quote
from verifier.files import json_values
from verifier.files.grids.sheets import Page, has_number, read_pages
from verifier.files.items.given import Entry, Expected, Instance
from verifier.files.items.json_form import json_entries
from verifier.files.readings import ReadingChoices
from verifier.files.text import FULL_WIDTH, FilePath, Text, name_of

_OBJECT_START = re.compile(r"""[\[\s]*+\{\s*+(?:\}|["'\u201c]?\w[^\n,:}]*+:|["\u201c]\s*+\D)""")

_LIST_AND_NUMBERS = re.compile(r"\[[^\[\]{}]*+\][\s,;]*+[0-9][0-9\s.,;]*+")


@dataclass(frozen=True)
class BadInput:
    place: str
    message: str


def scan_instances(
    path: FilePath, expected: Expected, choices: ReadingChoices
) -> Iterator[Instance | BadInput]:
    """Each instance in a file. A bad one does not hide the others."""
    name = name_of(path)
    try:
        pages = read_pages(path, choices)
    except InputError as error:
        yield BadInput(name, str(error))
        return
    numbered = [page for page in pages if has_number(page.text.content)] if pages[1:] else pages
    notes = [
        f"Sheet {quote(page.name)} has no numbers, and was not read."
        for page in pages
        if page not in numbered
    ]
    for page in numbered or pages[:1]:
        outer = f"{name}, {page.place}" if page.name else name
        try:
            for inner, read in page_entries(page, expected, choices):
                place = f"{outer}, {inner}" if inner else outer
                try:
                    instance = expected.completed(read())
                    yield replace(instance, place=place, notes=(*notes, *instance.notes))
                except InputError as error:
                    yield BadInput(place, str(error))
        except InputError as error:
            yield BadInput(outer, str(error))


def page_entries(page: Page, expected: Expected, choices: ReadingChoices) -> Iterator[Entry]:
    text = page.text.content
    start = json_values.skip_gap(text)
    if text.startswith(("[", "{"), start) and not _LIST_AND_NUMBERS.fullmatch(text, start):
        values = list(json_values.each_value(text))
        is_json = all(not isinstance(value, json_values.BrokenJson) for _, value in values)
        # "{4, 5, 6}" and "[4 5 6]" are not JSON, but are fine as text.
        has_json_lines = any(isinstance(value, list | dict) for _, value in values)
        if is_json or _OBJECT_START.match(text, start) or (has_json_lines and len(values) > 1):
            yield from json_entries(values, expected.source)
            return
    # JSON needs none of these, which take a tenth of a short run to load.
    from verifier.files.items.layouts import read_instance
    from verifier.files.items.or_library import is_or_library, or_library_entries

    sheet = page._replace(text=Text(text if text.isascii() else text.translate(FULL_WIDTH))).sheet()
    if choices.layout is None and is_or_library(sheet.lines):
        yield from or_library_entries(sheet.lines)
    else:
        yield "", partial(read_instance, sheet, expected, choices)
