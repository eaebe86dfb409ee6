"""Bound a formula's value and its time for every input at once, by running it on shapes.

No formula can recurse, so it takes polynomial time if each value on the way has polynomial size.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

from reductions.language.bounds.magnitudes import (
    ARITHMETIC,
    ENDLESS,
    LINEAR,
    Bound,
    Field,
    Number,
    calculated,
    constant,
    counting,
)
from reductions.language.bounds.shapes import (
    NO_ELEMENTS,
    Many,
    Shape,
    either,
    listing,
    mapping,
    row,
)
from reductions.language.tree import Node, Pattern

Shapes = Mapping[str, Shape]

LABEL = Shape(may_be_label=True)
_TRUTHS = ("<", "<=", ">", ">=", "==", "!=", "in", "not", "all", "any")
_MOST_WORK = 30_000
_MOST_DETAIL = 150


class Unbounded(Exception):
    """This part of a formula may outgrow every polynomial, or is too intricate to tell."""

    def __init__(self, node: Node) -> None:
        self.node = node


class Analysis:
    def __init__(self, *, in_unary: bool) -> None:
        value = LINEAR if in_unary else ENDLESS
        self.given_number = Number(value, value, LINEAR)
        number = replace(self.given_number, field=Field.RATIONAL)
        self._inside_label = listing(LINEAR, LABEL) | Shape(number, may_be_text=True)
        self._work = 0

    def shape(self, node: Node, names: Shapes, turns: float = 0) -> Shape:
        """The loops around it take O(n^turns) turns. Raises Unbounded."""
        shape = self._shape(node, names, turns)
        self._work += shape.detail
        if not shape.size.is_polynomial or shape.detail > _MOST_DETAIL or self._work > _MOST_WORK:
            raise Unbounded(node)
        return shape

    def opened(self, shape: Shape) -> Shape:
        if not shape.may_be_label:
            return shape
        return replace(shape, may_be_label=False) | self._inside_label

    def many(self, shape: Shape) -> Many:
        return self.opened(shape).many or NO_ELEMENTS

    def _shape(self, node: Node, names: Shapes, turns: float) -> Shape:
        if node.head == "constant":
            is_text = isinstance(node.value, str)
            return Shape(may_be_text=True) if is_text else Shape(constant(node.value))
        if node.head == "name":
            return names[node.value]
        if node.head == "for":
            return self._listing(node, dict(names), turns)
        if node.head == "if":
            condition, then, otherwise = node.parts
            self.shape(condition, names, turns)
            known = self.assuming(condition, names, turns)
            return self.shape(then, known, turns) | self.shape(otherwise, names, turns)
        if near := _rounded_to_a_power_of_two(node):
            number = self.shape(near, names, turns).certain_number
            if number and number.field is Field.WHOLE:
                return Shape(replace(number, is_never_negative=True, most=2 * number.most))
        parts = [self.shape(part, names, turns) for part in node.parts]
        if node.head in _TRUTHS:
            return Shape(constant(1))
        if node.head in ARITHMETIC:
            return _arithmetic(node.head, [self.opened(part) for part in parts])
        return self._applied(node, parts)

    def _applied(self, node: Node, parts: Sequence[Shape]) -> Shape:
        first = self.many(parts[0]) if parts else NO_ELEMENTS
        match node.head:
            case "and" | "or":
                return either(parts)
            case "(,)":
                return row(parts)
            case "{,}":
                return Shape(many=self.many(row(parts)).mixed)
            case "{:}":
                return mapping(first)
            case "|":
                return Shape(many=first.mixed | self.many(parts[1]).mixed)
            case "&" | "[:]" | "sorted" | "reversed" | "set" | "list" | "tuple":
                return Shape(many=replace(first.mixed, values=()))
            case "[]":
                place = node.parts[1].value if node.parts[1].head == "constant" else None
                is_known = first.is_row and type(place) is int and 0 <= place < len(first.parts)
                return first.parts[int(place or 0)] if is_known else first.entry
            case "len":
                return Shape(counting(first.count))
            case "sum" | "prod":
                return self._total(node.head, first)
            case "min" | "max":
                return _extreme(node.head, parts) if parts[1:] else first.element
            case "range":
                return _range([self._whole(part) for part in parts])
            case "enumerate":
                start = self._whole(parts[1]) if parts[1:] else constant(0)
                place = Shape(calculated("+", start, counting(first.count)))
                size = first.size | first.count * place.size
                return listing(first.count, row([place, first.element]), size)
            case "zip":
                columns = [self.many(part) for part in parts]
                count = reduce(Bound.__and__, (column.count for column in columns))
                size = reduce(Bound.__or__, (column.size for column in columns))
                return listing(count, row([column.element for column in columns]), size)
            case "closure":
                end = self.many(first.element).element
                return listing(first.count * first.count, row([end, end]))
        raise Unbounded(node)

    def _whole(self, shape: Shape) -> Number:
        """Where any other value is a fault."""
        return replace(self.opened(shape).number or constant(0), field=Field.WHOLE)

    def _total(self, head: str, many: Many) -> Shape:
        term = (self.opened(many.element).number or constant(0)) | constant(0)
        words = many.count * term.words & (ENDLESS if many.element.may_be_label else many.size)
        if head == "prod":
            return Shape(Number(ENDLESS, ENDLESS, words, term.field, term.is_never_negative))
        words = term.words if term.field is Field.WHOLE else words
        high, low = many.count * term.high, many.count * term.low
        return Shape(Number(high, low, words, term.field, term.is_never_negative))

    def _listing(self, node: Node, names: dict[str, Shape], turns: float) -> Shape:
        peak = mean = 0.0
        for pattern, over, conditions in node.loops:
            many = self.many(self.shape(over, names, turns))
            count, element = many.count, many.element
            if count.mean < count.peak:
                # The long turns may be just those on which the other values are large.
                names, element = {name: shape.flat for name, shape in names.items()}, element.flat
            peak, mean, turns = peak + count.peak, mean + count.mean, turns + count.mean
            share = Bound(many.size.peak, max(0, many.size.mean - count.mean))
            self._bind(pattern, element.within(share), names)
            for condition in conditions:
                self.shape(condition, names, turns)
        element = self.shape(node.parts[0], names, turns)
        each = element.size
        size = Bound(min(peak + each.peak, turns + each.mean), mean + each.mean)
        return Shape(many=Many(Bound(min(peak, turns), mean), size, (element.flat,)))

    def _bind(self, pattern: Pattern, shape: Shape, names: dict[str, Shape]) -> None:
        if isinstance(pattern, str):
            names[pattern] = shape
            return
        for inner, part in zip(pattern, self.many(shape).places(len(pattern)), strict=True):
            self._bind(inner, part, names)

    def assuming(self, fact: Node, shapes: Shapes, turns: float = 0) -> dict[str, Shape]:
        """The shapes where this is true. It learns from k <= x, len(S) <= x and all(...)."""
        names, limits = dict(shapes), dict[Node, Number]()

        def known(side: Node) -> Number | None:
            return limits.get(side) or self.shape(side, names, turns).certain_number

        def learn(side: Node, number: Number) -> None:
            if side.head == "name":
                names[side.value] = Shape(number)
                return
            limits[side] = number
            if side.head == "len" and (name := _named(side.parts[0], names)):
                many = self.many(names[name])
                count = many.count & number.high
                size = many.size & count * (many.element | many.entry).size
                names[name] = Shape(many=replace(many, count=count, size=size))

        orders = list(_orders(fact))
        # A chain such as a <= b <= 3 passes its bounds on in both directions.
        for small, large in (*orders, *reversed(orders)):
            with suppress(Unbounded):
                if (x := known(small)) and (y := known(large)):
                    learn(small, replace(x, high=x.high & y.high))
                    is_never_negative = x.is_never_negative or y.is_never_negative
                    learn(large, replace(y, low=x.low & y.low, is_never_negative=is_never_negative))
        for part in _conjuncts(fact):
            if part.head == "all" and not turns:
                self._assume_of_each(part.parts[0], names)
        return names

    def _assume_of_each(self, node: Node, names: dict[str, Shape]) -> None:
        if len(node.loops) != 1:
            return
        pattern, over, conditions = node.loops[0]
        if isinstance(pattern, str) and not conditions and (name := _named(over, names)):
            many = self.many(names[name])
            inside = {x: shape.flat for x, shape in (names | {pattern: many.element}).items()}
            element = self.assuming(node.parts[0], inside)[pattern].flat
            names[name] = Shape(many=replace(many, parts=(element,), is_row=False))


def _rounded_to_a_power_of_two(node: Node) -> Node | None:
    """The x of 2^ceil(log2(x)), as in padding, whose exponent alone would look too large."""
    if node.head == "^" and node.parts[0].value == 2 and node.parts[1].head in ("floor", "ceil"):
        (inner,) = node.parts[1].parts
        return inner.parts[0] if inner.head == "log2" else None
    return None


def _named(node: Node, names: Shapes) -> str | None:
    """The name of a collection that is no label."""
    return node.value if node.head == "name" and not names[node.value].may_be_label else None


def _conjuncts(node: Node) -> Iterator[Node]:
    if node.head != "and":
        yield node
    for part in node.parts if node.head == "and" else ():
        yield from _conjuncts(part)


def _orders(fact: Node) -> Iterator[tuple[Node, Node]]:
    """Pairs of which the first is at most the second."""
    for part in _conjuncts(fact):
        if part.head in ("<", "<=", "=="):
            yield part.parts[0], part.parts[1]
        if part.head in (">", ">=", "=="):
            yield part.parts[1], part.parts[0]


def _arithmetic(head: str, parts: Sequence[Shape]) -> Shape:
    numbers = [part.number for part in parts if part.number]
    shape = Shape(calculated(head, *numbers) if len(numbers) == len(parts) else None)
    left, right = parts[0].many, parts[-1].many
    if left and right and head in ("+", "-"):
        shape |= Shape(many=left.mixed | right.mixed if head == "+" else left.mixed)
    for one, other in (parts, parts[::-1]) if head == "*" else ():
        if one.many and other.number:
            count, size = one.many.count * other.number.high, one.many.size * other.number.high
            shape |= Shape(many=replace(one.many.mixed, count=count, size=size))
    return shape


def _extreme(head: str, parts: Sequence[Shape]) -> Shape:
    shape = either(parts)
    numbers = [number for part in parts if (number := part.certain_number)]
    if not (shape.number and numbers):
        return shape
    if head == "min":
        number = replace(shape.number, high=reduce(Bound.__and__, (x.high for x in numbers)))
    else:
        low = reduce(Bound.__and__, (x.low for x in numbers))
        number = replace(
            shape.number, low=low, is_never_negative=any(x.is_never_negative for x in numbers)
        )
    return replace(shape, number=number)


def _range(limits: Sequence[Number]) -> Shape:
    start, stop, *step = limits if limits[1:] else (constant(0), *limits)
    if step and not step[0].is_never_negative:
        return listing(start.magnitude | stop.magnitude, Shape(start | stop))
    rising = replace(start | stop, low=start.low, is_never_negative=start.is_never_negative)
    return listing(start.low | stop.high, Shape(replace(rising, high=stop.high)))
