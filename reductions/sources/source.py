"""What a source problem has to say about itself, and the checks that all of them share."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import accumulate, takewhile
from typing import Any, ClassVar, NamedTuple, Self

from reductions.numbers.rationals import brief, to_fraction
from reductions.support.errors import InputError, PastLimit, quote
from reductions.support.limits import MAX_ITEMS, MAX_SCALED_DIGITS

# Positions of items, counted from 1.
Groups = tuple[tuple[int, ...], ...]
# Supplies each choice from low to high, so a seeded generator and Hypothesis can share the code.
Draw = Callable[[int, int], int]

_SCALED_LIMIT = 10 ** (MAX_SCALED_DIGITS - 10)


class Prepared(NamedTuple):
    """`instance` has the items given * factor + shift. `is_uneven`: the total makes it a NO."""

    given: tuple[Fraction, ...]
    instance: "Source"
    factor: int = 1
    shift: int = 0
    notes: tuple[str, ...] = ()
    is_uneven: bool = False


@dataclass(frozen=True, init=False)
class Source(ABC):
    """An instance. Its fields are the keys of its file."""

    kind: ClassVar[str]
    # The instances that a verdict on a whole reduction speaks of.
    domain: ClassVar[str]
    size_unit: ClassVar[str] = "item"
    items_per_m: ClassVar[int] = 1
    # How many groups a solution has; None if there are m.
    fixed_groups: ClassVar[int | None] = 2
    least_target: ClassVar[int] = 1
    is_strongly_hard: ClassVar[bool] = False
    # What makes the load of a group from its items.
    combine: ClassVar[Any] = operator.add
    # The names that a formula may use anywhere, and those of an item.
    formula_names: ClassVar[tuple[str, ...]] = ("m", "H")
    item_names: ClassVar[tuple[str, ...]] = ("h", "i")
    # The question, and its two answers, in words.
    question: ClassVar[str]
    findings: ClassVar[tuple[str, str]]
    # The `numbers` of a YES for a report; m for `generate` and for a hunt; and the total of the
    # numbers up to which a hunt tries every instance.
    example: ClassVar[tuple[int, ...]]
    usual_size: ClassVar[int] = 6
    hunted_size: ClassVar[int] = 12
    small_total: ClassVar[int]

    items: tuple[int, ...]
    target: int

    @property
    def m(self) -> int:
        """The paper's m."""
        return len(self.items) // self.items_per_m

    @property
    def stated(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def named_values(self) -> dict[str, int]:
        return {"m": self.m, "H": self.target}

    @property
    def columns(self) -> dict[str, tuple[int, ...]]:
        return {"h": self.items}

    @property
    def numbers(self) -> tuple[int, ...]:
        """All that defines it, as one list for `from_numbers`."""
        return self.items

    @classmethod
    @abstractmethod
    def from_numbers(cls, numbers: Sequence[Any]) -> Self: ...

    def reordered(self, order: Sequence[int]) -> Self:
        """With the items at these positions from 0, in that order."""
        columns = [column[k] for column in self.columns.values() for k in order]
        return self.from_numbers([*columns, *self.numbers[len(columns) :]])

    def is_partition_of_items(self, groups: Sequence[Sequence[int]]) -> bool:
        positions = sorted(position for group in groups for position in group)
        return positions == list(range(1, len(self.items) + 1))

    @abstractmethod
    def is_solution(self, groups: Sequence[Sequence[int]]) -> bool: ...

    @abstractmethod
    def solution_among(self, runs: Sequence[Sequence[int]]) -> Groups | None:
        """A solution that these runs of items make, if they make one."""

    def cuts_in_order(self) -> Iterator[Groups]:
        """The items, as they stand, cut into groups that come as near to a solution as they can.

        For `planted_numbers` and `plain_lists`, these are a solution or almost one.
        """
        loads = accumulate(self.items, self.combine)
        fitting = sum(1 for _ in takewhile(lambda load: load <= self.target, loads))
        positions = tuple(range(1, len(self.items) + 1))
        for cut in range(fitting, min(fitting + 1, len(positions)) + 1):
            yield positions[:cut], positions[cut:]

    @classmethod
    @abstractmethod
    def prepare(cls, items: Iterable[object], *, strict: bool = False, **others: Any) -> Prepared:
        """Bring an instance inside the preconditions, keeping its answer and its groups."""

    @staticmethod
    @abstractmethod
    def usual_target(size: int) -> int: ...

    @staticmethod
    def smallest_size(answer: str) -> int:
        return 1

    @staticmethod
    @abstractmethod
    def smallest_target(size: int, answer: str) -> int:
        """A target from which planting always succeeds."""

    @staticmethod
    @abstractmethod
    def planted_numbers(size: int, target: int, answer: str, draw: Draw) -> list[int]:
        """An instance whose answer is known from how it is built, with H near the target."""

    @staticmethod
    @abstractmethod
    def plain_lists(size: int, target: int) -> Iterator[Sequence[int]]:
        """Instances whose items are nearly all equal, with H near the target. Some may be invalid.

        A YES and a near miss come first, and then the cases at the edge of the domain.
        """

    @staticmethod
    @abstractmethod
    def lists_of(total: int, count: int) -> Iterator[tuple[int, ...]]:
        """The numbers of every instance with so many items, in rising order, and this total."""

    @abstractmethod
    def smaller_lists(self) -> Iterator[Sequence[int]]:
        """The numbers of relatives that may keep a fault, boldest first. Some may be invalid."""


def refuse_others(source: type[Source], others: dict[str, Any]) -> None:
    for key, value in others.items():
        if value is not None:
            raise InputError(f"{source.kind.upper()} has no {quote(key)}. Leave it out.")


def whole_items(items: Iterable[object], noun: str = "item") -> tuple[int, ...]:
    sizes = positive_items(items, MAX_SCALED_DIGITS, noun)
    for position, size in enumerate(sizes, 1):
        if size.denominator != 1:
            raise InputError(
                f"{noun} {position} is {brief(size)}, but the {noun}s must be whole numbers. "
                "Multiply them all by their common denominator."
            )
    return tuple(size.numerator for size in sizes)


def check_item_count(count: int) -> None:
    if count == 0:
        raise InputError("there are no items. Give at least one positive number.")
    if count > MAX_ITEMS:
        raise PastLimit(f"there are more than {MAX_ITEMS:,} items, which is the limit. Use fewer.")


def positive_items(
    items: Iterable[object], max_digits: int, noun: str = "item"
) -> tuple[Fraction, ...]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"the {noun}s are {quote(items)}. Give a list of numbers.")
    values = list(items)
    check_item_count(len(values))
    sizes = []
    for position, value in enumerate(values, 1):
        try:
            sizes.append(positive_number(value, max_digits))
        except InputError as error:
            raise type(error)(f"{noun} {position}: {error}") from None
    return tuple(sizes)


def positive_number(value: object, max_digits: int) -> Fraction:
    number = to_fraction(value, max_digits)
    if number.numerator <= 0:
        raise InputError(f"{brief(number)} is not a positive number. Correct it or leave it out.")
    return number


def common_denominator(sizes: tuple[Fraction, ...]) -> int:
    largest = math.ceil(max(sizes))
    factor = 1
    for denominator in {size.denominator for size in sizes}:
        factor = math.lcm(factor, denominator)
        if factor * largest >= _SCALED_LIMIT:
            raise PastLimit(
                f"over their common denominator the items would pass {MAX_SCALED_DIGITS - 10:,} "
                "digits, which is the limit. Use fewer different denominators."
            )
    return factor
