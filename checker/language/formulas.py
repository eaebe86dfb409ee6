"""The formulas of a table or a list of jobs, whose numbers may be irrational or unknown."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from checker.arithmetic import Arithmetic, Irrational, Number, bits, calculate
from checker.language.evaluation import NUMERIC, Evaluator, Scope
from checker.language.syntax import Node, Reader, formula_text, joined, name_node
from checker.language.values import RATIONALS, Unsupported, defined
from checker.reading import NUMBER, Exact, exact, rational_of, require, typed

WORD = "[A-Za-z][A-Za-z0-9_]*"
OVER_ITEMS = {"sum": "add", "prod": "mul", "min": "min", "max": "max"}
FUNCTIONS = {"ln", "log2", "exp", "sqrt", "floor", "ceil", "abs", "mod", "if", *OVER_ITEMS}
GIVING_LISTS = ("[:]", "range", "list", "tuple", "sorted", "reversed", "zip", "enumerate")
# The signs of x - y for which each comparison holds.
HOLDS_AT = {"<": [-1], "<=": [-1, 0], "==": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1]}
MEANINGLESS = "a formula uses a name that has no meaning, or an operation that means nothing there"


class TableReader(Reader):
    """A loop's variable gets a mark, so that it hides no name from a named formula."""

    mark = "$"

    def __init__(self, formulas: Formulas) -> None:
        super().__init__()
        self.formulas = formulas
        self.keywords = self.keywords.difference(formulas.named) if formulas.is_whole else set()

    def read(self, text: str, known: frozenset[str]) -> Node:
        if self.formulas.is_whole:
            require(len(text) <= 100_000, "a formula is too long", 3)
        else:
            symbols = set(re.sub(f"{NUMBER}|{WORD}", "", text))
            is_plain = len(text) <= 10_000 and symbols <= set("+-*/^(),<>=! ")
            require(is_plain, "a formula is too long or has a strange character")
        self.formulas.arithmetic.spend(5 * len(text))
        return super().read(text, known)

    def number(self, text: str) -> Exact:
        value = super().number(text) if self.formulas.is_whole else exact(rational_of(text))
        self.formulas.arithmetic.spend(10 + bits(value) // 10)
        return value

    def meaning(self, name: str, known: frozenset[str]) -> Node:
        if self.mark + name in known:
            return name_node(self.mark + name)
        return self.formulas.named.get(name) or name_node(name)

    def call(self, node: Node, known: frozenset[str]) -> Node:
        require(self.formulas.is_whole or node.head in FUNCTIONS, MEANINGLESS)
        is_total = node.head in OVER_ITEMS and len(node.parts) == 1
        self.formulas.functions.add(f"{node.head}-of-items" if is_total else node.head)
        return super().call(node, known)

    def term_of_items(self, operand: Node, own: frozenset[str]) -> Node | None:
        """A job has an h or an i too, so max(rows[i]) may be of its own row. Only numbers range."""
        if not self.formulas.is_whole:
            return operand
        if operand.head in GIVING_LISTS or not super().term_of_items(operand, own):
            return None
        return joined("+", joined("constant", value=0), operand)


class Formulas:
    """`names` may be used anywhere, and `items` has the names of each item.

    Unless they may use the whole language, they have only its arithmetic.
    """

    def __init__(
        self, do: Arithmetic, items: Sequence[Scope], names: Scope, *, is_whole: bool = False
    ) -> None:
        self.arithmetic, self.items, self.names, self.is_whole = do, items, names, is_whole
        self.known = frozenset(names).union(("items", "values") if items else ())
        self.evaluator = Evaluator(do)
        self.trees: dict[tuple[str, ...], Node] = {}
        self.named: dict[str, Node] = {}
        self.named_words: dict[str, set[str]] = {}
        # The value of each part of a tree that is the same for every job.
        self.shared: dict[int, Number] = {}
        self.functions: set[str] = set()

    def tree(self, text: Any, own: Scope) -> Node:
        """`own` has the names of one job."""
        if (key := (formula_text(text), *own)) not in self.trees:
            variables = (name for name in own if name.startswith(TableReader.mark))
            self.trees[key] = TableReader(self).read(key[0], self.known.union(variables))
        return self.trees[key]

    def words(self, text: Any) -> set[str]:
        """Those in a formula, or in the named formulas that it uses."""
        words = set(re.findall(f"{NUMBER}|{WORD}", formula_text(text)))
        inner = [self.named_words[word] for word in words if word in self.named_words]
        self.arithmetic.spend(sum(map(len, inner)))
        return words.union(*inner)

    def define(self, let: Any) -> None:
        """Each named formula may use the earlier ones. No other formula has been read yet."""
        taken = {*self.names, "t", "k", *FUNCTIONS}.union(*self.items[:1])
        for name, text in typed(let, dict, "let").items():
            tree = TableReader(self).read(formula_text(text), self.known)
            taken |= (words := self.words(text))
            is_new = re.fullmatch(WORD, name) and name not in taken
            is_fit = name.isidentifier() if self.is_whole else is_new
            require(is_fit, "a named formula has a name that is malformed or already in use")
            self.named[name], self.named_words[name] = tree, words

    def value(self, text: Any, /, **own: Any) -> Number:
        if type(text) is int:
            return Fraction(text)
        return as_number(Curve(self, self.tree(text, own), own)(self.arithmetic))

    def whole(self, text: Any, least: int, most: int, what: str, /, **own: Any) -> int:
        whole = self.arithmetic.floor(value := self.value(text, **own))
        require(whole == value and least <= whole <= most, f"{what} is not whole, or out of range")
        return int(whole)

    def holds(self, text: str) -> bool:
        curve = Curve(self, self.tree(text, {}), {})
        return bool(curve.branch(curve.tree, self.arithmetic, None, lambda: True, lambda: False))

    def plain(self, node: Node, own: Scope, may_be_irrational: bool = False) -> Any:
        """Any value, by the evaluator of collections."""
        self.arithmetic.spend(len(names := own | self.names) // 10)
        require(self.is_whole and node.names <= names.keys(), MEANINGLESS)
        return self.evaluator.value(node, names, may_be_irrational)


def item_names(parts: Scope) -> list[Scope]:
    """The i and the h of each of a source's `items`, and its v if there are `values`."""
    items, values = (x if type(x := parts.get(key)) is tuple else () for key in ("items", "values"))
    rows = [{"i": i, "h": h} for i, h in enumerate(items, 1)]
    for row, value in zip(rows, values, strict=False):
        row["v"] = value
    return rows


def as_number(value: Any) -> Number:
    if type(value) is Fraction or type(value) is Irrational:
        return value
    defined(type(value) in RATIONALS, "something else where a number should be")
    return Fraction(value)


class Curve:
    """A formula as a function of one `variable`, whose values may be those of any arithmetic."""

    def __init__(self, formulas: Formulas, tree: Node, own: Scope, variable: str = "") -> None:
        self.formulas, self.tree, self.own, self.variable = formulas, tree, own, variable
        self.constants: dict[int, Number] = {}

    def __call__(self, do: Arithmetic, x: Any = None) -> Any:
        return self.walk(self.tree, do, x)

    def walk(self, node: Node, do: Arithmetic, x: Any) -> Any:
        do.spend(1 + len(node.names) // 50)
        head, parts, formulas = node.head, node.parts, self.formulas
        constants = formulas.shared if node.names <= formulas.known else self.constants
        if id(node) in constants:
            return constants[id(node)]
        if is_constant := self.variable not in node.names:
            do = formulas.arithmetic
        if head in NUMERIC or head == "negate" or (head in ("min", "max") and parts[1:]):
            operands: list[Number] = []
            for part in parts:
                # A comprehension would halve the length of the longest sum that fits the stack.
                operands += [self.walk(part, do, x)]
            value = calculate(do, NUMERIC.get(head, head), operands)
        elif head == "if":
            test, *outcomes = parts
            value = self.branch(test, do, x, *(partial(self.walk, y, do, x) for y in outcomes))
        elif head in OVER_ITEMS and node.value and formulas.items:
            terms = (Curve(formulas, node.value, item)(do) for item in formulas.items)
            value = reduce(lambda p, q: calculate(do, OVER_ITEMS[head], [p, q]), terms)
        elif head == "name" and not is_constant:
            value = x
        else:
            value = as_number(self.plain(node, x))
        if is_constant:
            constants[id(node)] = value
        return value

    def plain(self, node: Node, x: Any) -> Any:
        names, own = self.formulas.names, self.own
        if node.head == "constant":
            return node.value
        if self.variable in node.names:
            if type(x) is not Fraction:
                raise Unsupported(f"{self.variable} inside more than arithmetic")
            own = own | {self.variable: exact(x)}
        elif node.head == "name" and (node.value in names or node.value in own):
            return names[node.value] if node.value in names else own[node.value]
        return self.formulas.plain(node, own, True)

    def branch(
        self, test: Node, do: Arithmetic, x: Any, then: Callable[[], Any], other: Callable[[], Any]
    ) -> Any:
        head, parts, is_whole = test.head, test.parts, self.formulas.is_whole
        require(is_whole or head in HOLDS_AT, "a condition is not one comparison")
        if head == "not":
            return self.branch(parts[0], do, x, other, then)
        if head in ("and", "or"):
            rest = joined(head, *parts[1:]) if parts[2:] else parts[1]
            onward = partial(self.branch, rest, do, x, then, other)
            outcomes = (onward, other) if head == "and" else (then, onward)
            return self.branch(parts[0], do, x, *outcomes)
        if head in HOLDS_AT and (self.variable in test.names or not is_whole):
            gap = do.apply("sub", *(self.walk(part, do, x) for part in parts))
            return do.choose(gap, lambda sign: then() if sign in HOLDS_AT[head] else other())
        return other() if self.plain(joined("not", test), x) else then()
