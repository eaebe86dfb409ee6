"""A formula as a tree."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reductions.language.values import Value

# A name, or a tuple of patterns to unpack a value into.
Pattern = str | tuple["Pattern", ...]


class Loop(NamedTuple):
    """`for pattern in over`, and the conditions that follow it."""

    pattern: Pattern
    over: Node
    conditions: tuple[Node, ...] = ()


@dataclass(eq=False)
class Node:
    """`head` is a key of `functions.PLAIN`, or else one of these.

    "constant" and "name" have a `value`. "and", "or" and "if" leave out what they do not need.
    "for" is the list of its one part for each turn of the `loops`.
    """

    head: str
    parts: tuple[Node, ...] = ()
    span: tuple[int, int] = (0, 0)
    value: Value = None
    loops: tuple[Loop, ...] = ()
    # The names that it takes from outside.
    names: frozenset[str] = field(init=False)
    depth: int = field(init=False)
    size: int = field(init=False)
    # `evaluate.runner` keeps its function here.
    run: Callable[[Any], Value] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        names = {self.value} if self.head == "name" else set()
        names.update(*(part.names for part in self.parts))
        for loop in reversed(self.loops):
            names.update(*(condition.names for condition in loop.conditions))
            names = names - set(names_in(loop.pattern)) | loop.over.names
        self.names = frozenset(names)
        self.depth = 1 + len(self.loops) + max((part.depth for part in self.children), default=0)
        self.size = 1 + sum(part.size for part in self.children)

    @property
    def children(self) -> list[Node]:
        return [*(x for loop in self.loops for x in (loop.over, *loop.conditions)), *self.parts]

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def rebuilt(self, change: Callable[[Node, frozenset[str]], Node]) -> Node:
        """With each child changed. `change` is told what this node's loops have bound there."""
        bound, loops = frozenset[str](), []
        for pattern, over, conditions in self.loops:
            over, bound = change(over, bound), bound.union(names_in(pattern))
            loops.append(Loop(pattern, over, tuple(change(x, bound) for x in conditions)))
        parts = tuple(change(part, bound) for part in self.parts)
        return Node(self.head, parts, self.span, self.value, tuple(loops))


def with_names(node: Node, names: Mapping[str, str]) -> Node:
    """With these in place of names that it takes from outside."""
    if node.names.isdisjoint(names):
        return node
    if node.head == "name":
        return Node("name", span=node.span, value=names[node.value])
    return node.rebuilt(
        lambda child, bound: with_names(child, {x: names[x] for x in names.keys() - bound})
    )


def variables_of(loops: Iterable[Loop]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for loop in loops for name in names_in(loop.pattern)))


def listed_turns(loops: tuple[Loop, ...], names: Iterable[str]) -> Node:
    """A list that has, for each turn of the loops, a tuple with the values of these names."""
    row = Node("(,)", tuple(Node("name", value=name) for name in names))
    return Node("for", (row,), loops=loops)


def names_in(pattern: Pattern) -> list[str]:
    return [pattern] if isinstance(pattern, str) else [x for p in pattern for x in names_in(p)]
