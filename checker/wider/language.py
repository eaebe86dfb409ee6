"""The formulas of the wider model, which are those of the whole language."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from checker.arithmetic import Arithmetic, Irrational, Number
from checker.formulas import Formulas, calculate
from checker.general.evaluation import NUMERIC, Evaluator, Scope
from checker.general.syntax import TOKEN, Node, joined, parsed
from checker.general.values import RATIONALS, Unsupported, defined
from checker.reading import exact, require, typed

# The signs of x - y for which each comparison holds.
HOLDS_AT = {"<": [-1], "<=": [-1, 0], "==": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1]}


class WholeLanguage(Formulas):
    """`scope` has the source's names, and `rows` those of each of its items."""

    def __init__(self, do: Arithmetic, scope: Scope, rows: list[Scope]) -> None:
        super().__init__(do, rows, {})
        self.scope, self.evaluator, self.texts = scope, Evaluator(do), dict[str, str]()

    def spelled_out(self, text: Any) -> str:
        def spell(word: re.Match[str]) -> str:
            self.arithmetic.spend(1 + len(found := self.texts.get(word[0], word[0])))
            return found

        text = re.sub(
            TOKEN, spell, str(text) if type(text) is int else typed(text, str, "a formula")
        )
        require(len(text) <= 100_000, "a formula is too long", 3)
        return str(text)

    def tree(self, text: Any) -> Node:
        return parsed(self.spelled_out(text), frozenset(self.scope))

    def define(self, let: Any) -> None:
        for name, text in typed(let, dict, "let").items():
            require(name.isidentifier(), "a named formula has a name that is malformed")
            self.tree(text)
            self.texts[name] = f"({self.spelled_out(text)}\n)"

    def plain(self, node: Node, own: Scope, may_be_irrational: bool = False) -> Any:
        self.arithmetic.spend(len(names := self.scope | own) // 10)
        require(node.names <= names.keys(), "a formula uses a name that has no meaning")
        return self.evaluator.value(node, names, may_be_irrational)

    def value(self, text: Any, /, **own: Any) -> Number:
        return as_number(Curve(self, self.tree(text), own, "")(self.arithmetic, None))

    def holds(self, text: str) -> bool:
        return bool(self.plain(self.tree(text), {}))


def as_number(value: Any) -> Number:
    defined(type(value) in (*RATIONALS, Irrational), "something else where a number should be")
    return value if type(value) is Irrational else Fraction(value)


class Curve:
    """A formula as a function of one `variable`, whose values may be those of any arithmetic."""

    def __init__(self, language: WholeLanguage, tree: Node, own: Scope, variable: str) -> None:
        self.language, self.tree, self.own, self.variable = language, tree, own, variable
        self.known: dict[int, Number] = {}

    def __call__(self, do: Arithmetic, x: Any) -> Any:
        return self.walk(self.tree, do, x)

    def walk(self, node: Node, do: Arithmetic, x: Any) -> Any:
        do.spend(1)
        if self.variable in node.names:
            return x if node.head == "name" else self.operation(node, do, x)
        if id(node) not in self.known:
            self.known[id(node)] = self.operation(node, self.language.arithmetic, x)
        return self.known[id(node)]

    def operation(self, node: Node, do: Arithmetic, x: Any) -> Any:
        head, parts = node.head, node.parts
        if head == "if":
            then, otherwise = (
                (lambda: self.walk(parts[1], do, x)),
                (lambda: self.walk(parts[2], do, x)),
            )
            return self.branch(parts[0], do, x, then, otherwise)
        if head == "negate":
            return do.apply("sub", Fraction(0), self.walk(parts[0], do, x))
        if head in NUMERIC or (head in ("min", "max") and parts[1:]):
            return calculate(do, NUMERIC.get(head, head), [self.walk(p, do, x) for p in parts])
        return as_number(self.plain(node, x))

    def plain(self, node: Node, x: Any) -> Any:
        if self.variable not in node.names:
            return self.language.plain(node, self.own, True)
        if type(x) is not Fraction:
            raise Unsupported(f"{self.variable} inside more than arithmetic")
        return self.language.plain(node, self.own | {self.variable: exact(x)}, True)

    def branch(
        self, test: Node, do: Arithmetic, x: Any, then: Callable[[], Any], other: Callable[[], Any]
    ) -> Any:
        head, parts = test.head, test.parts
        if head == "not":
            return self.branch(parts[0], do, x, other, then)
        if head in ("and", "or"):
            rest = joined(head, *parts[1:]) if parts[2:] else parts[1]

            def onward() -> Any:
                return self.branch(rest, do, x, then, other)

            return self.branch(
                parts[0], do, x, *((onward, other) if head == "and" else (then, onward))
            )
        if head in HOLDS_AT and self.variable in test.names:
            gap = do.apply("sub", *(self.walk(part, do, x) for part in parts))
            return do.choose(gap, lambda sign: then() if sign in HOLDS_AT[head] else other())
        return then() if self.plain(joined("not", test), x) is False else other()
