"""Options that several commands share, and how their values are checked."""

import argparse
import math
from collections.abc import Callable, Iterable
from dataclasses import fields
from fractions import Fraction
from typing import Any

from reductions.numbers.rationals import to_fraction
from reductions.support.errors import InputError, quote
from reductions.support.limits import MAX_DIGITS
from verifier.files.readings import ReadingChoices
from verifier.files.writing.whole import REPORT_KINDS

REDUCTION_HELP = 'a name from list, a .toml file, file.py:name, or a chain such as "a + b"'
INPUT_HELP = "a file, or - for standard input"
JSON_DIGITS = 30
TERMINAL_DIGITS = 10


def whole_number(least: int | None = None, most: int | None = None) -> Callable[[str], int]:
    def convert(text: str) -> int:
        try:
            value = to_fraction(text)
        except InputError:
            value = Fraction(1, 2)
        if value.denominator != 1:
            raise argparse.ArgumentTypeError(f"{quote(text)} is not a whole number")
        if least is not None and value < least:
            raise argparse.ArgumentTypeError(f"{quote(text)} is too small; give {least} or more")
        if most is not None and value > most:
            raise argparse.ArgumentTypeError(f"{quote(text)} is too large; give {most} or less")
        return value.numerator

    return convert


def _seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"{quote(text)} is not a number of seconds from 0 up")
    return value


def _claim(text: str) -> str:
    """A slip in it is refused once, and not for each reduction."""
    from verifier.links.claims import read_any_claim

    try:
        read_any_claim(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


_SHARED: dict[str, dict[str, Any]] = {
    "--claim": {
        "type": _claim,
        "metavar": "TEXT",
        "help": 'hold the reduction to a claim, such as "partition -> 1 || sum wU"',
    },
    "--strong": {"action": "store_true", "help": "claim strong NP-hardness"},
    "--seed": {
        "type": whole_number(),
        "default": 0,
        "metavar": "N",
        "help": "the same seed draws the same instances (default: 0)",
    },
    "--json": {"action": "store_true", "help": "print a line of JSON for each result"},
    "--digits": {
        "type": whole_number(1, MAX_DIGITS),
        "metavar": "N",
        "help": f"significant digits (default: {TERMINAL_DIGITS} in text, {JSON_DIGITS} in JSON)",
    },
    "--steps": {"action": "store_true", "help": "also list every check of the proof"},
    "--certificate": {"metavar": "FILE", "help": "write evidence that anyone can check"},
    "--report": {
        "metavar": "FILE",
        "help": f"write a page, a handout or the chart: .{', .'.join(REPORT_KINDS)}",
    },
    "--coq": {"metavar": "FILE.v", "help": "write the proof for Coq, and run Coq if installed"},
    "--encoding": {"metavar": "NAME", "help": "the code page if not UTF-8, such as cp1250"},
}


def add(group: argparse._ActionsContainer, *flags: str) -> None:
    for flag in flags:
        group.add_argument(flag, **_SHARED[flag])


def add_output(parser: argparse.ArgumentParser, *flags: str) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    add(group, "--json", *flags)
    return group


def add_time_limit(parser: argparse.ArgumentParser, scope: str) -> None:
    meaning = f"stop {scope} after this long, and report what is known (default: no limit)"
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=meaning)


def add_workers(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", type=whole_number(1, 256), metavar="N", help="processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def digits(arguments: argparse.Namespace) -> int:
    return int(arguments.digits or (JSON_DIGITS if arguments.json else TERMINAL_DIGITS))


def keywords(
    function: Callable[..., object], arguments: argparse.Namespace, **replaced: object
) -> dict[str, Any]:
    """Each keyword of a public function is an option of its command."""
    given = vars(arguments) | replaced
    return {key: given[key] for key in function.__kwdefaults__ or ()}


def reading_choices(arguments: argparse.Namespace) -> ReadingChoices:
    return ReadingChoices(**{x.name: vars(arguments).get(x.name) for x in fields(ReadingChoices)})


def refuse(arguments: argparse.Namespace, names: Iterable[str], reason: str) -> None:
    for name in names:
        if getattr(arguments, name):
            raise InputError(f"--{name.replace('_', '-')} {reason}")
