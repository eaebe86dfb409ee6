"""What PARTITION and 3-PARTITION share: groups of equal sum, which the items imply."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Self

from reductions.numbers.rationals import Number, brief, to_fraction
from reductions.sources.source import (
    Groups,
    Prepared,
    Source,
    common_denominator,
    positive_items,
    refuse_others,
    whole_items,
)
from reductions.support.errors import InputError, counted
from reductions.support.limits import MAX_DIGITS, MAX_SCALED_DIGITS


class EvenSplit(Source):
    parts_name: ClassVar[str]
    # Where this is false, the target may be a Fraction.
    has_whole_target: ClassVar[bool] = True

    def __init__(self, items: Iterable[Number], target: Number | None = None) -> None:
        sizes = whole_items(items)
        share = self.implied_target(sizes, target)
        if share.denominator != 1 and self.has_whole_target:
            parts = self.group_count(len(sizes))
            raise InputError(
                f"the items add up to {brief(share * parts)}, but the total must be a multiple of "
                f"{parts:,}. Multiply every item by {parts:,}."
            )
        object.__setattr__(self, "items", sizes)
        object.__setattr__(self, "target", share if share.denominator > 1 else share.numerator)

    @classmethod
    def from_numbers(cls, numbers: Sequence[Any]) -> Self:
        return cls(numbers)

    @property
    def loads(self) -> list[int]:
        """The sum of each group of a solution, rounded down."""
        return [math.floor(self.target)] * self.group_count(len(self.items))

    @classmethod
    def group_count(cls, item_count: int) -> int:
        """Refuses a count of items that fits no solution."""
        return cls.fixed_groups or item_count // cls.items_per_m

    @classmethod
    def implied_target(cls, sizes: Sequence[Fraction | int], stated: object) -> Fraction:
        """The target that the items imply. A stated one has to match it."""
        parts = cls.group_count(len(sizes))
        total = Fraction(sum(sizes))
        if stated is not None:
            try:
                target = to_fraction(stated, MAX_SCALED_DIGITS + 10)
            except InputError as error:
                raise type(error)(f"the target: {error}") from None
            if target * parts != total:
                groups = cls.parts_name if cls.fixed_groups else counted(parts, cls.size_unit)
                raise InputError(
                    f"the {counted(len(sizes), 'item')} add up to {brief(total)}, but {groups} "
                    f"with target {brief(target)} {'needs' if parts == 1 else 'need'} "
                    f"{brief(target * parts)}.\n"
                    "Correct the target, or leave it out to have it derived."
                )
        return total / parts

    def is_solution(self, groups: Sequence[Sequence[int]]) -> bool:
        """Whether the groups use each position once, and each adds up to the target."""
        return self.is_partition_of_items(groups) and all(
            sum(self.items[position - 1] for position in group) == self.target for group in groups
        )

    def solution_among(self, runs: Sequence[Sequence[int]]) -> Groups | None:
        groups = tuple(tuple(sorted(run)) for run in runs if run)
        return groups if self.is_solution(groups) else None

    @classmethod
    def prepare(cls, items: Iterable[object], *, strict: bool = False, **others: Any) -> Prepared:
        target = others.pop("target", None)
        refuse_others(cls, others)
        given = positive_items(items, MAX_DIGITS)
        factor = common_denominator(given)
        share = cls.implied_target(given, target) * factor
        if strict:
            return Prepared(given, cls(given))

        notes = []
        if factor > 1:
            notes.append(f"Every item was multiplied by {brief(factor)} to make it a whole number.")
        is_uneven = share.denominator > 1 and cls.has_whole_target
        if is_uneven:
            parts = cls.group_count(len(given))
            factor, share = factor * parts, share * parts
            notes.append(
                f"The total is not a multiple of {parts:,}, so the answer is NO. "
                f"Every item was multiplied by {parts:,} to make H whole, which keeps that answer."
            )
        sizes = [size.numerator * (factor // size.denominator) for size in given]
        shift, note = cls.mending_shift(sizes, share.numerator)
        if shift:
            notes.append(note)
        if notes:
            notes[-1] += " The reduction was applied to these new items, and not to the given ones."
        return Prepared(
            given, cls(size + shift for size in sizes), factor, shift, tuple(notes), is_uneven
        )

    @staticmethod
    def mending_shift(sizes: list[int], target: int) -> tuple[int, str]:
        """What to add to every item to meet the preconditions, and a note that says so."""
        return 0, ""

    def plainer_lists(self) -> Iterator[Sequence[int]]:
        yield [item // math.gcd(*self.items) for item in self.items]
        yield sorted(self.items)
