"""Where in a table's text an error lies, read from the place that its message starts with."""

import re

Span = tuple[int, int]

_HEADING = re.compile(r"^[ \t]*\[\[?[ \t]*([\w.]+)[ \t]*\]\]?[ \t]*(?:#.*)?$", re.MULTILINE)
_KEY = re.compile(r"""^[ \t]*["']?([\w-]+)["']?[ \t]*=""", re.MULTILINE)
_QUOTED = re.compile(r"""(?<!\w)(['"])(.+?)\1(?!\w)""")


def span_of(message: str, text: str) -> Span:
    """The narrowest part that can be found, and at worst the first line."""
    if at := re.match(r"this is not valid TOML.*?\(at (?:line (\d+), column (\d+)|end)", message):
        return _at_line(text, int(at[1] or text.count("\n") + 1), int(at[2] or 1))
    span, rest = (0, len(text)), message
    if table := re.match(r"(?:\[\[(jobs)\]\] (\d+)|\[(\w+)\]):? ", message):
        span, rest = _table(text, table[1] or table[3], int(table[2] or 1)), message[table.end() :]
    if key := re.match(r"'?([\w-]+)'?(?::| is) ", rest):
        span = _entry(text, span, key[1]) or span
        rest = rest[key.end() :] if rest.startswith(": in ", key.end() - 2) else rest
    return _quoted(text, span, rest) or _first_line(text, span)


def _at_line(text: str, number: int, column: int) -> Span:
    lines = text.split("\n")[:number]
    start = sum(len(line) + 1 for line in lines[:-1])
    end = start + len(lines[-1])
    return start + column - 1 if column <= len(lines[-1]) else start, end


def _table(text: str, name: str, number: int) -> Span:
    headings = list(_HEADING.finditer(text))
    ends = [*(heading.start() for heading in headings[1:]), len(text)]
    spans = [(x.start(), end) for x, end in zip(headings, ends, strict=False) if x[1] == name]
    return spans[number - 1] if number <= len(spans) else (0, len(text))


def _entry(text: str, within: Span, key: str) -> Span | None:
    keys = _KEY.finditer(text, *within)
    found = next((each for each in keys if each[1] == key), None)
    following = next(keys, None)
    return found and (found.start(1), following.start() if following else within[1])


def _quoted(text: str, within: Span, message: str) -> Span | None:
    """The first value that the message quotes, or the part of it that the message counts to."""
    if (quoted := _QUOTED.search(message)) is None:
        return None
    # A long value is quoted without its middle, and a line break as two characters.
    start = re.split(r"\.\.\.|\\", quoted[2])[0]
    shown = re.compile(
        rf"#.*|(?<![\w-])({re.escape(start)})(?![\w-])"
        if start == quoted[2]
        else rf"#.*|({re.escape(start)})"
    )
    found = next((each for each in shown.finditer(text, *within) if each[1]), None)
    if found is None:
        return None
    at = re.search(r"(?:'([^']+)' )?at character (\d+)", message[quoted.end() :])
    if at and "taken as" not in message:
        place = found.start() + int(at[2]) - 1
        if text.startswith(at[1] or "", place) and place < within[1]:
            return place, place + len(at[1] or " ")
    return found.span()


def _first_line(text: str, within: Span) -> Span:
    line = re.compile(r"^[^#\n].*|\S.*", re.MULTILINE).search(text, *within)
    return line.span() if line else (0, 0)
