"""The parts of a report. All strings in them are plain text, which each writer escapes."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from reductions import Problem, Schedule
from verifier.views.charts.drawing import Chart
from verifier.views.charts.models import Cast
from verifier.views.reports.prose import Inline, Line, Verbatim
from verifier.views.text import printable


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    parts: Line
    is_verdict: bool = False


@dataclass(frozen=True)
class Definition:
    term: str
    meaning: str


@dataclass(frozen=True)
class Tabular:
    """The first `key_columns` say what a row is about."""

    head: Sequence[str]
    rows: Sequence[Sequence[Inline]]
    key_columns: int = 1
    # Its cells are text, which stands flush left and is broken into lines.
    is_text: bool = False


@dataclass(frozen=True)
class Steps:
    """Numbered claims, each with how it was checked."""

    steps: Sequence[tuple[Line, str]]


@dataclass(frozen=True)
class Picture:
    chart: Chart
    caption: str


@dataclass(frozen=True)
class Playground:
    """Jobs that the reader of a page can reorder."""

    problem: Problem
    schedule: Schedule
    cast: Cast


@dataclass(frozen=True)
class Code:
    lines: Sequence[str]


@dataclass(frozen=True)
class Panel:
    """`in_words` says what its picture shows, for a reader who cannot see that."""

    title: str
    answer: str
    blocks: Sequence["Block"]
    in_words: Sequence["Block"] = ()

    @property
    def headline(self) -> str:
        return ": ".join(filter(None, [self.title, self.answer]))


@dataclass(frozen=True)
class Sides:
    """Side by side, where there is room."""

    panels: Sequence[Panel]


Block = Heading | Paragraph | Definition | Tabular | Steps | Picture | Playground | Code | Sides


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]


def code_lines(line: str, columns: int) -> list[str]:
    """A line of Code, broken to this width."""
    return textwrap.wrap(
        printable(line), columns, subsequent_indent=" " * 6, break_on_hyphens=False
    )


def say(*parts: Inline, is_verdict: bool = False) -> Paragraph:
    line = [part if type(part) is not str else without_fourth_dot(part) for part in parts]
    return Paragraph(line, is_verdict)


def plain(words: str, *, is_verdict: bool = False) -> Paragraph:
    """A sentence that may quote a user, so nothing in it is typeset."""
    return Paragraph([Verbatim(words)], is_verdict)


# `say` or `plain`.
Voice = Callable[..., Paragraph]


def facts(pairs: Iterable[tuple[str, str]], voice: Voice = say) -> list[Block]:
    return [voice(f"{label}: {fact.removesuffix('.')}.") for label, fact in pairs]


def notes(texts: Iterable[str], voice: Voice = say) -> list[Block]:
    return [voice(f"Note: {note}") for note in texts]


def without_fourth_dot(sentence: str) -> str:
    """A number that is cut off has its dots already."""
    return re.sub(r"(?<=\d)\.{4}", "...", sentence)
