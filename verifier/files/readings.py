"""How a file with several readings is settled: each is tried, and one is taken or asked for.

A reader that sees more than one reading raises a `Doubt`, which lists the options for each.
`settle` reads the file again under each of them, so it only ever advises options that work.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

from reductions.support.errors import InputError, quote, suggest

# What may stand before and after a list of items, by the name of the layout.
FRAMES: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "count": (("count",), ()),
    "bpplib": (("count", "target"), ()),
    "target-count-items": (("target", "count"), ()),
    "count-items-target": (("count",), ("target",)),
    "target-items-count": (("target",), ("count",)),
    "items-count-target": ((), ("count", "target")),
    "items-target-count": ((), ("target", "count")),
    "target-items": (("target",), ()),
    "items-target": ((), ("target",)),
}
LAYOUTS = ("list", "pairs", "transposed", *FRAMES)
COMMAS = ("separator", "decimal", "thousands")
# The two formats that a table with heads may have too.
JOBS_IN_ROWS, JOBS_IN_COLUMNS = "jobs-in-rows", "jobs-in-columns"
# How many readings, columns or sheets a message lists.
MOST_LISTED = 10

Value = TypeVar("Value")
# Gives a value and notes on it. Two readings that give the same value are one.
Reader = Callable[["ReadingChoices"], tuple[Value, Sequence[str]]]


@dataclass(frozen=True)
class ReadingChoices:
    """The options that settle a file."""

    layout: str | None = None
    comma: str | None = None
    column: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    format: str | None = None
    instance: str | None = None

    def __post_init__(self) -> None:
        for value, allowed in ((self.layout, LAYOUTS), (self.comma, COMMAS)):
            if value is not None and value not in allowed:
                raise InputError(f"{quote(value)} is not a known choice. {suggest(value, allowed)}")


class Support(Enum):
    """How far the file speaks for a reading that works."""

    CONFIRMED = auto()  # It could hardly work by chance, so it beats the others.
    PLAUSIBLE = auto()  # It is taken if no other works.
    POSSIBLE = auto()  # It is advised, and never taken unasked.


class Reading(NamedTuple):
    options: dict[str, str]
    support: Support = Support.PLAUSIBLE
    note: str = ""


def offered(**options: str) -> Reading:
    return Reading(options, Support.POSSIBLE)


class Doubt(Exception):
    """The readings come likeliest first, and each sets an option that was not set."""

    def __init__(self, question: str, readings: Iterable[Reading]) -> None:
        self.question, self.readings = question, list(readings)


@dataclass(frozen=True)
class _Trial(Generic[Value]):
    value: Value
    options: dict[str, str]
    support: Support
    notes: tuple[str, ...]
    # Whether a later doubt was settled by a confirmed reading.
    is_firm: bool = False


def settle(
    read: Reader[Value],
    choices: ReadingChoices,
    describe: Callable[[Value], str],
    described_for: str = "",
) -> tuple[Value, tuple[str, ...]]:
    """What the one reading gives, with its notes and those on how it was chosen.

    Advice has a description of each reading or, with `described_for`, of those with that option.
    """
    trials, question = _trials(read, choices)
    if not question:
        return trials[0].value, trials[0].notes
    advice = [
        " ".join(f"--{name} {_typed(value)}" for name, value in trial.options.items())
        + (
            f" ({describe(trial.value)})"
            if not described_for or described_for in trial.options
            else ""
        )
        for trial in trials[:MOST_LISTED]
    ]
    lead = "Say which with" if len(advice) > 1 else "Correct the file, or confirm this reading with"
    raise InputError(f"{question} {lead} {' or '.join(advice)}.")


def _trials(read: Reader[Value], choices: ReadingChoices) -> tuple[list[_Trial[Value]], str]:
    """The readings that work, and a question unless the first is the one to take."""
    try:
        value, notes = read(choices)
        return [_Trial(value, {}, Support.PLAUSIBLE, tuple(notes))], ""
    except Doubt as raised:
        doubt = raised
    trials: list[_Trial[Value]] = []
    objection = None
    for position, (options, support, note) in enumerate(doubt.readings):
        if support is not Support.CONFIRMED and any(t.support is Support.CONFIRMED for t in trials):
            continue
        try:
            found, question = _trials(read, replace(choices, **options))
        except InputError as error:
            objection = objection if position else error
            continue
        trials += [
            _Trial(
                trial.value,
                options | (trial.options if question else {}),
                Support.POSSIBLE if question else support,
                (*trial.notes, note) if note else trial.notes,
                not question
                and support is not Support.POSSIBLE
                and trial.support is Support.CONFIRMED,
            )
            for trial in found
            if all(trial.value != other.value for other in trials)
        ]
    if not trials:
        raise objection or InputError(f"{doubt.question} No reading works. Correct the file.")
    best = [trial for trial in trials if trial.support is Support.CONFIRMED] or trials
    if any(trial.is_firm for trial in best):
        best = [trial for trial in best if trial.support is not Support.POSSIBLE]
    if len(best) == 1 and best[0].support is not Support.POSSIBLE:
        return best, ""
    if objection and doubt.readings[0].support is Support.CONFIRMED:
        reason = str(objection).partition("\n")[0]
        return trials, f"{doubt.question} The likeliest reading fails: {reason}"
    return trials, doubt.question


def _typed(value: str) -> str:
    """The value as every shell takes it."""
    return value if re.fullmatch(r"\w[\w-]*+", value) else f'"{value}"'


def name_or_number(names: list[str], index: int) -> str:
    """How an option can name this column, so that `position_of` finds it."""
    name = names[index]
    is_plain = name.replace(" ", "").replace("_", "").isalnum() and not name.isdigit()
    return name if is_plain and len(name) < 40 and names.count(name) == 1 else str(index + 1)


def position_of(names: list[str], choice: str, noun: str) -> int:
    for fold in (str, str.lower):
        matches = [k for k, name in enumerate(names) if fold(name) == fold(choice.strip())]
        if len(matches) == 1:
            return matches[0]
    if choice in map(str, range(1, len(names) + 1)):
        return int(choice) - 1
    titles = ", ".join(title(names, k) for k in range(min(len(names), MOST_LISTED)))
    raise InputError(f"there is no single {noun} {quote(choice)}. The {noun}s are {titles}.")


def title(names: list[str], index: int) -> str:
    return quote(names[index]) if names[index] else str(index + 1)
