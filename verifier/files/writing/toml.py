"""A reduction as the text of a TOML file. What is written is read back, and compared."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from reductions import Reduction
from verifier.files.reductions.loading import reduction_in
from verifier.files.writing.documents import reduction_file
from verifier.files.writing.read_back import Unwritable


def reduction_text(reduction: Any) -> str:
    """Of a table of jobs or a general reduction, between problems of the library."""
    is_table = isinstance(reduction, Reduction)
    document = reduction_file(reduction) if is_table else reduction.document
    text = toml_text(document)
    read = reduction_in(text, _no_file)
    if (reduction_file(read) != document) if is_table else (read != reduction):
        raise Unwritable("the reduction, as another one is read back")
    return text


def _no_file(path: str) -> None:
    raise Unwritable("a problem that has a file of its own")


def toml_text(document: Mapping[str, Any]) -> str:
    return "\n".join(_lines(document)) + "\n"


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _lines(document: Mapping[str, Any]) -> Iterator[str]:
    tables = [(f"[{key}]", x) for key, x in document.items() if isinstance(x, Mapping)]
    tables += [("[[jobs]]", family) for family in document.get("jobs", ())]
    top = {key: x for key, x in document.items() if key != "jobs" and not isinstance(x, Mapping)}
    yield from _pairs(top)
    for heading, table in tables:
        yield from ("", heading, *_pairs(table))


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{_key(key)} = {_value(value)}" for key, value in table.items()]


def _key(key: str) -> str:
    return key if re.fullmatch(r"\w+", key, re.ASCII) else quoted(key)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(_pairs(value))}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if not isinstance(value, str):
        return str(value).lower()
    if "\n" in value and re.fullmatch(r"[\n !#-\[\]-~]*", value):
        return f'"""\n{value}"""'
    return quoted(value)
