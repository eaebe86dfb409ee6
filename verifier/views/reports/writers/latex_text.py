"""Any text as LaTeX that prints it, with pdflatex's default fonts."""

import unicodedata

_SPECIAL = {
    **{char: f"\\{char}" for char in "#$%&_"},
    **{char: f"{{\\ttfamily\\char{ord(char)}}}" for char in '\\{}^~"`'},
    **{char: f"${char}$" for char in "<>|"},
    **{"\N{NOT SIGN}": r"$\neg$", "\N{LOGICAL OR}": r"$\vee$", "\N{MIDDLE DOT}": r"$\cdot$"},
    "\N{MINUS SIGN}": "$-$",
    # Braces keep these from joining a neighbour, or from being taken as a command's option.
    **{char: f"{{{char}}}" for char in "[]*-"},
    **{
        "ß": r"{\ss}",
        "æ": r"{\ae}",
        "Æ": r"{\AE}",
        "ø": r"{\o}",
        "Ø": r"{\O}",
        "ł": r"{\l}",
        "Ł": r"{\L}",
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def is_printed(text: str) -> bool:
    """Whether the fonts have all its characters."""
    return "[}U+" not in escaped(text)


def _character(char: str) -> str:
    if char in _SPECIAL:
        return _SPECIAL[char]
    if char.isascii() and char.isprintable():
        return char
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"
