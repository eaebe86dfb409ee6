"""Give a formula its value, within limits on its steps and its memory."""

import operator
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from reductions.language.costs import Meter, of_arithmetic, of_building, of_reading
from reductions.language.functions import ARITHMETIC, BUILDING, PLAIN
from reductions.language.syntax import parse
from reductions.language.tree import Loop, Node, Pattern, names_in, variables_of
from reductions.language.values import (
    COLLECTIONS,
    NUMBERS,
    Fault,
    Value,
    described,
    elements,
    too_many_parts,
    weight,
)
from reductions.numbers.formulas.evaluate import ORDERS
from reductions.numbers.reals import Real
from reductions.support.effort import spend
from reductions.support.errors import InputError, PastLimit, counted, located, quote
from reductions.support.limits import MAX_PARTS

Names = dict[str, Any]
Run = Callable[[Names], Value]
Step = Callable[[Names, list[Value]], None]

# No formula can spell a name with #. Each use has its own word, so that no two meet.
METER = "#meter"
# A loop that has taken this many turns is refused if, at its pace, it would take twice the limit.
_TURNS_BEFORE_A_FORECAST = 1_000_000
_STRETCH = 2_000
_PLAIN_TYPES = {int, str}
_SINGLE = (str, *NUMBERS)
# On numbers below this, these operators need no check and take no time.
_SMALL = 2**60
_ON_SMALL: dict[str, Callable[[int, int], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    **ORDERS,
}


class Expression:
    """A formula that may use these names."""

    def __init__(self, text: object, names: Collection[str], item_names: Collection[str] = ()):
        if not isinstance(text, str):
            raise InputError(f"{quote(text)} is not a formula. Write it as text, in quotes.")
        self.text, self._scope = text, (tuple(names), tuple(item_names))
        with located(f"in {quote(' '.join(text.split()))}"):
            self.tree = _parsed(text, *self._scope)

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, *self._scope)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return " ".join(self.text.split())

    def value(
        self, names: Mapping[str, Value], part: Node | None = None, meter: Meter | None = None
    ) -> Value:
        """That of the whole formula, or of this part. Formulas with one meter share its limit."""
        spend()
        with self.explaining():
            (meter := meter or Meter()).require(0)
            return runner(part or self.tree)({**names, METER: meter})

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            start, end = fault.span or self.tree.span
            place = quote(" ".join(self.text[start:end].split()))
            raise InputError(f"in {place}, at character {start + 1}: {fault}") from None
        except PastLimit as refusal:
            raise PastLimit(f"in {quote(str(self))}: {refusal}") from None


_parsed = lru_cache(maxsize=1024)(parse)


def runner(node: Node) -> Run:
    """The node as a function of the names. Closures are several times quicker than a walk."""
    if node.run is None:
        node.run = _runner(node)
    return node.run


def _runner(node: Node) -> Run:
    head, value, parts = node.head, node.value, [runner(part) for part in node.parts]
    if head == "constant":
        return lambda names: value
    if head == "name":
        return operator.itemgetter(value)
    if head == "if":
        return lambda names: parts[1](names) if parts[0](names) else parts[2](names)
    if head in ("and", "or"):
        return _until(head == "or", parts)
    return _listing(node, parts[0]) if head == "for" else _applying(node, parts)


def _until(truth: bool, parts: Sequence[Run]) -> Run:
    first, second = parts[0], parts[-1]
    if len(parts) == 2 and truth:
        return lambda names: first(names) or second(names)
    if len(parts) == 2:
        return lambda names: first(names) and second(names)

    def run(names: Names) -> Value:
        for part in parts:
            if bool(value := part(names)) is truth:
                break
        return value

    return run


def _applying(node: Node, parts: Sequence[Run]) -> Run:
    head, function = node.head, PLAIN[node.head]
    calculates, builds = head in ARITHMETIC, head in BUILDING

    def apply(names: Names, *operands: Value) -> Value:
        try:
            if turns := of_reading(head, operands):
                names[METER].charge(turns)
            value = function(*operands)
            if builds and isinstance(value, COLLECTIONS):
                names[METER].charge(of_building(value))
            elif calculates or (operands and Real in (type(operands[0]), type(operands[-1]))):
                names[METER].charge(of_arithmetic((*operands, value)))
        except Fault as fault:
            fault.span = fault.span or node.span
            raise
        return value

    if head == "[]" and type(place := node.parts[1].value) is int and place >= 0:
        return _at(parts[0], place, apply)
    if builds and len(parts) == 1 and node.parts[0].head == "name":
        return _remembering(parts[0], apply)
    if len(parts) == 2:
        return _on_two(head, parts[0], parts[1], apply)
    return lambda names: apply(names, *[part(names) for part in parts])


def _remembering(operand: Run, apply: Callable[..., Value]) -> Run:
    """An inner loop over enumerate(sets) or the like need not make it again on each turn."""

    def run(names: Names) -> Value:
        x, last = operand(names), names[METER].last
        if apply not in last or last[apply][0] is not x:
            last[apply] = x, apply(names, x)
        return last[apply][1]

    return run


def _at(collection: Run, place: int, apply: Callable[..., Value]) -> Run:
    def run(names: Names) -> Value:
        x = collection(names)
        return x[place] if type(x) is tuple and place < len(x) else apply(names, x, place)

    return run


def _on_two(head: str, first: Run, second: Run, apply: Callable[..., Value]) -> Run:
    """With a short cut for the operands that most turns of most loops meet."""
    function, on_small = PLAIN[head], _ON_SMALL.get(head)

    def compare(names: Names) -> Value:
        x, y = first(names), second(names)
        if type(x) is int is type(y) or type(x) is str:
            return function(x, y)
        if type(x) is tuple and len(x) < 8 and _PLAIN_TYPES.issuperset(map(type, x)):
            return function(x, y)
        return apply(names, x, y)

    def calculate(names: Names) -> Value:
        x, y = first(names), second(names)
        if on_small and type(x) is int is type(y) and abs(x) < _SMALL > abs(y):
            return on_small(x, y)
        return apply(names, x, y)

    return compare if head in ("==", "!=") else calculate


def _listing(node: Node, element: Run) -> Run:
    def keep(names: Names, found: list[Value]) -> None:
        found.append(value := element(names))
        names["#parts"] += (parts := weight(value))
        if parts > 1:
            names[METER].charge(parts // 2)
        if names["#parts"] > MAX_PARTS:
            raise too_many_parts()

    # The collections of the first few loops are the same on every turn, so their turns are known.
    bound = set(variables_of(node.loops))
    certain: list[Run] = []
    for loop in node.loops:
        if certain and loop.over.names & bound:
            break
        certain.append(runner(loop.over))
        if loop.conditions:
            break
    step: Step = keep
    costs = [_cost(loop.conditions) for loop in node.loops[:-1]]
    costs.append(_cost((*node.loops[-1].conditions, *node.parts)))
    for place, loop in reversed(list(enumerate(node.loops))):
        over = operator.itemgetter(f"#loop {place}") if place < len(certain) else runner(loop.over)
        step = _looping(loop, over, step, costs[place])
    keyed = [(f"#loop {place}", over, costs[place]) for place, over in enumerate(certain)]

    def run(outer: Names) -> Value:
        names, found, turns = {**outer, "#parts": 0}, list[Value](), 1
        try:
            for key, over, cost in keyed:
                names[key] = elements(over(outer))
                if not (turns := turns * len(names[key])):
                    # The loops before it still run, as they may fail to unpack.
                    break
                names[METER].require(turns * cost)
            step(names, found)
        except Fault as fault:
            fault.span = fault.span or node.span
            raise
        names[METER].charge(2)
        return tuple(found)

    return run


def _cost(nodes: Sequence[Node]) -> int:
    return 1 + sum(bool(x.parts) for node in nodes for x in node.walk()) // 8


def _looping(loop: Loop, over: Run, inner: Step, cost: int) -> Step:
    pattern, conditions = loop.pattern, [*map(runner, loop.conditions)]
    is_name, own = isinstance(pattern, str), names_in(pattern)

    def run(names: Names, found: list[Value]) -> None:
        values, hidden = elements(over(names)), {x: names[x] for x in own if x in names}
        meter: Meter = names[METER]
        start = mark = meter.turns
        marked = pace = 0
        for done, value in enumerate(values, 1):
            meter.turns += cost
            if is_name:
                names[own[0]] = value
            else:
                bind(pattern, value, names)
            for condition in conditions:
                if not condition(names):
                    break
            else:
                inner(names, found)
            if meter.turns - mark > _STRETCH:
                meter.charge(0)
                # One long turn is no pace yet, and later turns may be shorter.
                before, pace = pace, (meter.turns - mark) // (done - marked)
                mark, marked = meter.turns, done
                if mark - start > _TURNS_BEFORE_A_FORECAST:
                    meter.require(min(before, pace) * (len(values) - done) // 2)
        names.update(hidden)

    return run


def bind(
    pattern: Pattern, value: Value, names: Names, parts_of: Callable[[Value], Any] = elements
) -> None:
    if isinstance(pattern, str):
        names[pattern] = value
        return
    if isinstance(value, _SINGLE) or len(parts := parts_of(value)) != len(pattern):
        raise Fault(
            f"{described(value)} cannot be unpacked into {counted(len(pattern), 'name')}. "
            "Give as many names as it has parts."
        )
    for inner, part in zip(pattern, parts, strict=True):
        if isinstance(inner, str):
            names[inner] = part
        else:
            bind(inner, part, names, parts_of)
