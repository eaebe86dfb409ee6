"""Find what the README and the manual show: files, snippets, commands and options."""

import re
from dataclasses import dataclass

from reductions import BUILT_INS
from tests.support import ROOT
from verifier.cli.main import _COMMANDS

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
VERIFIER = "python -m verifier"

_BLOCK_OR_SPAN = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```|`([^`]+)`", re.MULTILINE | re.DOTALL)
_PROGRAMS = "python3?|reduction-verifier|make|pip|pytest|ruff|mypy|git|npm|sudo|apt-get|coqc|echo"
_WHOLE = re.compile(rf"([A-Z_]+=\S+ )*({_PROGRAMS}|source(?= \S*/)) \S")
# "list of T" is a type.
_SHORT = re.compile(rf"({'|'.join([*_COMMANDS, *BUILT_INS])}) (?!of )")


@dataclass(frozen=True)
class Block:
    """A fenced block that is no list of commands. It may name the file that it shows."""

    language: str
    name: str
    text: str


@dataclass(frozen=True)
class Command:
    """A line for a shell, with the output that is shown below it."""

    line: str
    shown: tuple[str, ...] = ()


def contents(page):
    """The page's blocks and commands, in order."""
    for language, name, text, span in _BLOCK_OR_SPAN.findall(page.read_text()):
        if span:
            yield from _in_prose(" ".join(span.replace("\\|", "|").split()))
        elif language == "console":
            yield from _in_session(text)
        elif text.startswith("#!"):
            yield Block("script", name, text)
        elif language in ("sh", "bash", "shell"):
            yield from (Command(line.split("  #")[0].strip()) for line in text.splitlines())
        else:
            yield Block(language, name, text)
            yield from (Command(line) for line in text.splitlines() if _WHOLE.match(line))


def _in_prose(span):
    if _SHORT.match(span):
        yield Command(f"{VERIFIER} {span}")
    elif _WHOLE.match(span) and span != VERIFIER:
        yield Command(span)


def _in_session(text):
    for exchange in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        line, *shown = exchange.splitlines()
        yield Command(line, tuple(shown))
        # The output may offer a command of its own, to reproduce a counterexample.
        yield from (Command(x.strip(), ("...",)) for x in shown if _WHOLE.match(x.strip()))


def blocks(page):
    return [piece for piece in contents(page) if isinstance(piece, Block)]


def commands(page):
    return [piece for piece in contents(page) if isinstance(piece, Command)]


def options(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))
