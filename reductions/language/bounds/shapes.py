"""What is known of a value without the instance: the bounds on it and on its parts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from reductions.language.bounds.magnitudes import CONSTANT, Bound, Number

# A tuple with more shapes than this inside it keeps one for all its places.
_MOST_DETAIL = 40


@dataclass(frozen=True)
class Shape:
    """The value is a number, a collection, a label or text. Shape() is that of no value at all.

    A label is an element of a given set. It counts as one part until a formula looks into it.
    """

    number: Number | None = None
    many: Many | None = None
    may_be_label: bool = False
    may_be_text: bool = False

    @property
    def size(self) -> Bound:
        words = self.number.words if self.number else CONSTANT
        return words | (self.many.size if self.many else CONSTANT)

    @property
    def certain_number(self) -> Number | None:
        return None if self.many or self.may_be_label or self.may_be_text else self.number

    @cached_property
    def detail(self) -> int:
        return 1 + (
            sum(x.detail for x in (*self.many.parts, *self.many.values)) if self.many else 0
        )

    def __or__(self, other: Shape) -> Shape:
        if self is other:
            return self
        x, y, u, v = self.number, other.number, self.many, other.many
        return Shape(
            x | y if x and y else x or y,
            u | v if u and v else u or v,
            self.may_be_label or other.may_be_label,
            self.may_be_text or other.may_be_text,
        )

    def within(self, size: Bound) -> Shape:
        """The same, if it has no more parts than this."""
        number, many = self.number, self.many
        if many:
            parts, values = (tuple(x.within(size) for x in xs) for xs in (many.parts, many.values))
            many = replace(
                many, count=many.count & size, size=many.size & size, parts=parts, values=values
            )
        return replace(
            self, number=number and replace(number, words=number.words & size), many=many
        )

    @cached_property
    def flat(self) -> Shape:
        """Without the averages, which hold only for the loops that they were taken over."""
        x, many = self.number, self.many
        if many:
            parts, values = (tuple(x.flat for x in xs) for xs in (many.parts, many.values))
            many = replace(
                many, count=many.count.flat, size=many.size.flat, parts=parts, values=values
            )
        number = x and replace(x, high=x.high.flat, low=x.low.flat, words=x.words.flat)
        return replace(self, number=number, many=many)


@dataclass(frozen=True)
class Many:
    """A row has a shape for each place, and any other collection one for all its elements.

    A map has the shape of its keys in `parts`, and one in `values`.
    """

    count: Bound
    size: Bound
    parts: tuple[Shape, ...]
    is_row: bool = False
    values: tuple[Shape, ...] = ()

    @property
    def element(self) -> Shape:
        return either(self.parts).within(self.size)

    @property
    def entry(self) -> Shape:
        """What an index gives."""
        return either(self.values or self.parts).within(self.size)

    @property
    def mixed(self) -> Many:
        """With its elements in any order."""
        return replace(self, parts=(either(self.parts),), is_row=False)

    def places(self, count: int) -> Sequence[Shape]:
        is_known = self.is_row and len(self.parts) == count
        return self.parts if is_known else [self.element] * count

    def __or__(self, other: Many) -> Many:
        count, size = self.count | other.count, self.size | other.size
        if self.is_row and other.is_row and len(self.parts) == len(other.parts):
            return Many(count, size, tuple(map(Shape.__or__, self.parts, other.parts)), True)
        values = (self.entry | other.entry,) if self.values or other.values else ()
        return Many(count, size, (either((*self.parts, *other.parts)),), values=values)


NO_ELEMENTS = Many(CONSTANT, CONSTANT, ())


def either(shapes: Iterable[Shape]) -> Shape:
    return reduce(Shape.__or__, shapes, Shape())


def row(parts: Sequence[Shape]) -> Shape:
    size = reduce(Bound.__or__, (part.size for part in parts), CONSTANT)
    many = Many(CONSTANT, size, tuple(parts), is_row=True)
    return Shape(many=many if sum(part.detail for part in parts) <= _MOST_DETAIL else many.mixed)


def listing(count: Bound, element: Shape, size: Bound | None = None) -> Shape:
    """`size` is a second bound on all its parts."""
    total = count * element.size
    return Shape(many=Many(count, total & (size or total), (element,)))


def mapping(pairs: Many) -> Shape:
    key, value = (pairs.element.many or NO_ELEMENTS).places(2)
    return Shape(many=Many(pairs.count, pairs.size, (key,), values=(value,)))
