"""A line of a report: our own words, a user's words, and the mathematics among them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reductions import InputError
from reductions.numbers.formulas import Formula, Scope, parse
from reductions.numbers.formulas.parse import FUNCTIONS, words_of

_LONGEST_TYPESET, _LONGEST_FRACTION = 200, 100

OBJECTIVE = r"[A-Z]max|sum (?:w[A-Z]|[CTU]\b)|(?:sum|max) f\(C\)"
_THREE_FIELDS = rf"\b(?:1|[A-Z]+\d*) \|[^|]*\| (?:{OBJECTIVE})(?: : (?:{OBJECTIVE}))*"
# A word goes on past a comma while a bracket is open, as in max(a, b).
_WORD = rf"(?:{OBJECTIVE}|, (?=(?:[^()]|\([^()]{{0,80}}\)){{0,80}}\))|\S)+"
# Our sentences quote a user's words.
_QUOTED = r"'.{0,200}?'(?!\w)"
_RUN = re.compile(rf"({_THREE_FIELDS})|{_QUOTED}|{_WORD}(?: (?:[-+*<>=]|[<>=!]=) {_WORD})*")
# One that no bracket closes behind, as it does in if(t < H, 2, 1).
_RELATION = re.compile(r"( (?:[<>=]|[<>=!]=) )(?!(?:[^()]|\([^()]{0,80}\)){0,80}\))")
_NUMBER = r"\d+(?:\.\d+)?(?:\.\.\.)?(?:e-?\d+|/\d+(?![\d.]))?"
# What needs no second line: letters, numbers, signs and brackets, as in F'(H - 1) or 2H.
_FLAT = re.compile(rf"(?:{OBJECTIVE}|{_NUMBER}|[A-Za-z](?![A-Za-z\d])'*|[-+() ])++")
# The starts, sizes and counts in a proof about a shop. They are set with an index.
_INDEXED = re.compile(r"\b[tVn]\d\b")


class Verbatim(str):
    """A user's words, which are never taken for mathematics."""

    __slots__ = ()


@dataclass(frozen=True)
class Symbols:
    """Mathematics that is no formula of the language, such as F'(V) or Cmax."""

    text: str


Inline = str | Formula | Symbols
Line = Sequence[Inline]


def math(text: str, *, is_comparison: bool = False) -> Inline:
    """The text as a formula, if it is one and is short enough to typeset. Names stay as typed."""
    if len(text) > _LONGEST_TYPESET or _has_long_fraction(text):
        return Verbatim(text)
    names = sorted(word for word in words_of(text) if word.isascii() and word not in FUNCTIONS)
    try:
        return parse(text, Scope(tuple(names), ("h", "i")), is_comparison=is_comparison)
    except InputError:
        return Verbatim(text)


def _has_long_fraction(text: str) -> bool:
    """No line breaks inside a fraction, so a long one could be set only in tiny type."""
    terms, depth = [""], 0
    for char in text:
        depth += {"(": 1, ")": -1}.get(char, 0)
        if depth == 0 and char in "+-":
            terms.append("")
        terms[-1] += char
    return any("/" in term and len(term) > _LONGEST_FRACTION for term in terms)


def with_formulas(*line: Inline) -> Iterator[Inline]:
    """The line, with the mathematics in our own words picked out."""
    for part in line:
        if isinstance(part, str) and not isinstance(part, Verbatim):
            yield from filter(None, _sentence(part))
        else:
            yield part


def _sentence(words: str) -> Iterator[Inline]:
    position = 0
    for match in _RUN.finditer(words):
        if match[1]:
            run, pieces = match[1], _three_fields(match[1])
        else:
            # The bracket that is open may be that of an aside, in front of the word.
            word = match[0] if "(" in match[0] else match[0].partition(", ")[0]
            run = _without_punctuation(word)
            pieces = _mathematics(run)
            # "a" and "A" are English where a word follows.
            if run in ("a", "A") and words.startswith(" ", match.end()) and match[0].endswith(run):
                continue
        if pieces:
            start = words.index(run, match.start())
            yield words[position:start]
            yield from pieces
            position = start + len(run)
    yield words[position:]


def _three_fields(notation: str) -> list[Inline]:
    """In pieces, between which a line may break."""
    return [Symbols(piece) for piece in re.split(r"(?<=\|) |(?<=,) (?!k\)|\w})", notation)]


def _without_punctuation(run: str) -> str:
    while True:
        unclosed = run.count("(") - run.count(")")
        if run.startswith("(") and unclosed > 0:
            run = run[1:]
        elif (run.endswith(")") and unclosed < 0) or re.search(r"[,;:?!]$|(?<!\d\.\.)\.$", run):
            run = run[:-1]
        else:
            return run


def _side(text: str) -> Inline:
    if _RELATION.fullmatch(text) or _FLAT.fullmatch(text):
        return Symbols(text)
    formula = math(text)
    is_product = isinstance(formula, str) and all(map(_FLAT.fullmatch, text.split("*")))
    return Symbols(text) if is_product else formula


def _mathematics(run: str) -> list[Inline]:
    """Nothing unless all of it is mathematics, as typesetting a part could regroup it."""
    if run.endswith(" ") or len(run) > 2 * _LONGEST_TYPESET or not re.search("[A-Za-z^=<>]", run):
        return []
    parts = _RELATION.split(run)
    is_word = re.search(r"[A-Za-z]\w", _INDEXED.sub("x", run)) and not re.search(r"[*^]|\w\(", run)
    if len(parts) == 1 and is_word:
        return [Symbols(run)] if _FLAT.fullmatch(run) else []
    # A setting, such as waiting = true.
    if re.fullmatch(r"[a-z_]{3,} = [a-z]{3,}", run):
        return []
    pieces = list(map(_side, parts))
    if any(isinstance(piece, str) for piece in pieces):
        return []
    return [Symbols(run)] if all(isinstance(piece, Symbols) for piece in pieces) else pieces
