"""The one place where input files are opened and decoded."""

import codecs
import os
import re
import sys
from typing import NamedTuple

from reductions.support.errors import InputError, quote
from reductions.support.limits import MAX_FILE_BYTES

FilePath = str | os.PathLike[str]

FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}

# The UTF-32 marks come first, as one of them begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG")
_CONTROL = re.compile("[\x00-\x08]")
_WINDOWS_1252 = {0xDC00 + k: bytes([k]).decode("cp1252", "replace") for k in range(128, 256)}
# Text that was copied from a page or a chat often keeps its Markdown fence.
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_NOT_TEXT = "this is not a text file. Save it as plain text, CSV or JSON."


class Text(NamedTuple):
    """`content` ends its lines with \\n. `notes` says if the encoding had to be assumed."""

    content: str
    notes: tuple[str, ...] = ()


def name_of(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_text(path: FilePath, encoding: str | None = None) -> Text:
    return decode(read_bytes(path), encoding)


def read_bytes(path: FilePath) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read ({reason}). Check the path.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file passes the limit of {MAX_FILE_BYTES >> 20} MiB. Split it.")
    return data


def decode(data: bytes, encoding: str | None = None) -> Text:
    if data.startswith(_BINARY_STARTS):
        raise InputError(_NOT_TEXT)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(data)
    notes: tuple[str, ...] = ()
    try:
        content = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"{quote(chosen)} is not a known encoding. Try cp1252.") from None
    except UnicodeError:
        if chosen:
            raise InputError(f"the file is not valid {chosen}. Save it as UTF-8.") from None
        # Digits and separators are the same in every code page, so only names can be misread.
        content = data.decode(errors="surrogateescape").translate(_WINDOWS_1252)
        notes = _assumed("file")
    if _CONTROL.search(content):
        raise InputError(_NOT_TEXT)
    # Joined files have a mark in the middle, and DOS tools end a file with Ctrl-Z.
    content = content.replace("\ufeff", "").replace("\N{ZERO WIDTH SPACE}", "").rstrip("\x1a")
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Text(_FENCE.sub("", content) if "```" in content else content, notes)


def decode_reduction(data: bytes, encoding: str | None) -> Text:
    """The code page may be meant for an instance file, so it serves only where UTF-8 fails."""
    text = decode(data)
    if not text.notes:
        return text
    return decode(data, encoding) if encoding else Text(text.content, _assumed("reduction file"))


def _assumed(noun: str) -> tuple[str]:
    return (f"The {noun} is not UTF-8, so Windows-1252 was assumed. --encoding names another.",)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * max(even, odd) <= min(len(data), 400):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
