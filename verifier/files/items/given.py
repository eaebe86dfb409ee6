"""An instance as a file gives it, and what it may say about itself."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from reductions.numbers.rationals import brief
from reductions.sources import Source, source_spelled
from reductions.sources.even_split import EvenSplit
from reductions.sources.source import positive_number
from reductions.support.errors import InputError, located, quote
from reductions.support.limits import MAX_DIGITS

KIND_KEYS = ("type", "problem", "source", "kind")
TARGET_DIGITS = MAX_DIGITS + 10


@dataclass(frozen=True)
class Instance:
    """Items and a target as they were written, with how the file was read."""

    items: tuple[Fraction, ...]
    target: Fraction | None = None
    notes: tuple[str, ...] = ()
    place: str = ""
    values: tuple[Fraction, ...] | None = None
    goal: Fraction | None = None

    @property
    def stated(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("items", "target", "values", "goal")}


# A place within a file, and a call that reads the instance there or raises InputError.
Entry = tuple[str, Callable[[], Instance]]


def check_kind(mark: object, source: type[Source]) -> None:
    """Refuse an instance that says it is of another problem."""
    marked = source_spelled(mark) if isinstance(mark, str) else None
    if marked is None or marked.kind != source.kind:
        remedy = f"Use a reduction from {marked.kind.upper()}" if marked else "Correct the mark"
        raise InputError(
            f"the instance is marked as {quote(mark)}, but this reduction starts from "
            f"{source.kind.upper()}. {remedy}, or remove the mark."
        )


def check_count(key: str, stated: Fraction, source: type[Source], items: int) -> None:
    """Refuse an `m` or an `n` that contradicts the items."""
    groups_of = source.items_per_m if key == "m" else 1
    if stated * groups_of != items:
        raise InputError(
            f"{key} is {quote(stated)}, but there are {items:,} items. Correct {key} or remove it."
        )


def implies_target(source: type[Source]) -> bool:
    """Whether the items fix the target, so that their total can test a reading."""
    return issubclass(source, EvenSplit)


def has_values(source: type[Source]) -> bool:
    return "v" in source.item_names


def stated_number(role: str, value: object) -> Fraction | None:
    with located(f"the {role}"):
        return None if value is None else positive_number(value, TARGET_DIGITS)


@dataclass(frozen=True)
class Expected:
    """What is known before a file is read: the source problem, and any --target and --goal."""

    source: type[Source]
    target: Fraction | None = None
    goal: Fraction | None = None

    def completed(self, instance: Instance) -> Instance:
        """The instance with the options' numbers. Refuses one that is not of the source problem."""
        for role in ("target", "goal"):
            given, own = getattr(self, role), getattr(instance, role)
            if given is not None and own not in (None, given):
                raise InputError(
                    f"the file gives the {role} as {brief(own)}, but --{role} is {brief(given)}. "
                    "Leave out one of them."
                )
        target, goal = instance.target or self.target, instance.goal or self.goal
        instance = replace(instance, target=target, goal=goal)
        if goal and not has_values(self.source):
            raise InputError(f"{self.source.kind.upper()} has no goal. Leave it out.")
        if issubclass(self.source, EvenSplit):
            self.source.implied_target(instance.items, target)
        else:
            self.source.prepare(**instance.stated)
        return instance
