"""Read a formula into a tree.

Python's parser finds the structure, as the precedence is Python's. It sees only symbols and
stand-ins for the words, and nothing is executed.
"""

from __future__ import annotations

import ast
import re
from functools import lru_cache
from typing import Any, NamedTuple

from checker.arithmetic import bits
from checker.reading import NUMBER, Exact, Rejected, exact, rational_of, require, typed

TOKEN = rf"""\s+|#.*|({NUMBER})|([^\W\d]\w*)|('[^'\n]*'|"[^"\n]*")|(\*\*|//|[<>=!]=|.)"""
SPELLINGS = {"^": "**", "\u2212": "-", "\u2013": "-", "\xd7": "*", "\u2264": "<=", "\u2265": ">="}
SPELLINGS |= {"\u2260": "!=", "\u2208": "in", "\u222a": "|", "\u2229": "&"}
PUNCTUATION = "( ) [ ] { } , : + - * / // % ** | & < <= > >= == != in"
KEYWORDS = "and or not in for if else True False"
HEADS = {"Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "FloorDiv": "//", "Mod": "mod"}
HEADS |= {"Pow": "^", "BitOr": "|", "BitAnd": "&", "And": "and", "Or": "or", "Not": "not"}
HEADS |= {"Lt": "<", "LtE": "<=", "Gt": ">", "GtE": ">=", "Eq": "==", "NotEq": "!=", "In": "in"}
HEADS |= {"USub": "negate", "Tuple": "(,)", "List": "(,)", "Set": "{,}"}
OF_ONE_VALUE = "ln log2 exp sqrt floor ceil abs len sum prod all any sorted reversed closure"
GIVING_NUMBERS = {"/", "//", "^", "mod", "negate", "ln", "log2", "exp", "sqrt", "floor", "ceil"}
GIVING_NUMBERS |= {"abs", "sum", "prod"}
# The least and the most values that each function takes.
ARITIES = dict.fromkeys(OF_ONE_VALUE.split(), (1, 1)) | {"mod": (2, 2), "if": (3, 3)}
ARITIES |= dict.fromkeys(("min", "max", "zip"), (1, 10_000)) | {"range": (1, 3)}
ARITIES |= dict.fromkeys(("set", "list", "tuple"), (0, 1)) | {"enumerate": (1, 2)}


class Node(NamedTuple):
    """`names` are those that it takes from outside.

    A "name" or a "constant" has its `value`. A comprehension is a chain of "for" nodes, with the
    pattern as `value` and the parts (collection, rest), and "where" nodes, with the parts
    (condition, rest). The chain ends in "yield". A total over the items has its term as `value`.
    `is_number` says whether the form shows that it is one.
    """

    head: str
    parts: tuple[Node, ...]
    names: frozenset[str]
    value: Any = None
    is_number: bool = False


def joined(head: str, *parts: Node, value: Any = None) -> Node:
    is_number = head in GIVING_NUMBERS or (head == "constant" and type(value) is not str)
    if head in ("+", "-", "*"):
        is_number = (all if head == "*" else any)(part.is_number for part in parts)
    return Node(head, parts, frozenset().union(*(part.names for part in parts)), value, is_number)


def name_node(name: str) -> Node:
    return Node("name", (), frozenset([name]), name)


def names_in(pattern: Any) -> frozenset[str]:
    return frozenset([pattern] if type(pattern) is str else set().union(*map(names_in, pattern)))


def looped(pattern: Any, over: Node, rest: Node) -> Node:
    return Node("for", (over, rest), over.names | (rest.names - names_in(pattern)), pattern)


def formula_text(stated: Any) -> str:
    return str(stated if type(stated) is int else typed(stated, str, "a formula"))


def read_formula(text: Any, known: frozenset[str]) -> Node:
    require(len(text := formula_text(text)) <= 10_000, "a formula is too long")
    tree = parsed(text, known)
    require(tree.names <= known, "a formula uses a name that has no meaning")
    return tree


@lru_cache(maxsize=1024)
def parsed(text: str, known: frozenset[str]) -> Node:
    return Reader().read(text, known)


class Reader:
    """It reads one formula. `mark` goes before the name of each variable of a loop."""

    mark = ""

    def __init__(self) -> None:
        self.keywords, self.leaves = set(KEYWORDS.split()), dict[str, Node]()

    def read(self, text: str, known: frozenset[str]) -> Node:
        words: list[str] = []
        for number, name, quoted, other in filter(any, re.findall(TOKEN, text)):
            word, stand_in = name or SPELLINGS.get(other, other), f"_{len(words)}"
            follows_value = words and words[-1][0] in "_)]}"
            if other:
                require(word in PUNCTUATION.split(), "a formula has an unknown symbol")
            elif not name:
                value = self.number(number) if number else quoted[1:-1]
                self.leaves[stand_in] = joined("constant", value=value)
            elif name not in self.keywords or (name == "if" and not follows_value):
                self.leaves[stand_in] = name_node(name)
            elif name in ("True", "False"):
                self.leaves[stand_in] = joined("constant", value=name == "True")
            words.append(stand_in if stand_in in self.leaves else word)
        return self.node(ast.parse(" ".join(words), mode="eval").body, known)

    def number(self, text: str) -> Exact:
        value = exact(rational_of(text))
        require(bits(value) < 14_000, "a number in a formula is too long", 3)
        return value

    def meaning(self, name: str, known: frozenset[str]) -> Node:
        return name_node(name)

    def node(self, tree: Any, known: frozenset[str]) -> Node:
        def of(head: str, *parts: Any) -> Node:
            return joined(head, *(self.node(part, known) for part in parts))

        match tree:
            case ast.Name(word):
                leaf = self.leaves[word]
                return self.meaning(leaf.value, known) if leaf.head == "name" else leaf
            case int():
                return joined("constant", value=tree)
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.node(operand, known)
            case ast.UnaryOp(sign, operand):
                return of(HEADS[type(sign).__name__], operand)
            case ast.BinOp(left, symbol, right):
                # A long sum is a deep tree, and `of` would fill the stack three times as fast.
                sides = self.node(left, known), self.node(right, known)
                return joined(HEADS[type(symbol).__name__], *sides)
            case ast.BoolOp(connective, parts):
                return of(HEADS[type(connective).__name__], *parts)
            case ast.Compare(left, symbols, rest):
                chain = of("", left, *rest).parts
                links = list(map(self.comparison, symbols, chain, chain[1:]))
                return joined("and", *links) if links[1:] else links[0]
            case ast.IfExp(condition, then, otherwise):
                return of("if", condition, then, otherwise)
            case ast.Tuple(parts) | ast.List(parts) | ast.Set(parts):
                return of(HEADS[type(tree).__name__], *parts)
            case ast.Dict(keys, values):
                pairs = [ast.Tuple(list(pair)) for pair in zip(keys, values, strict=True)]  # type: ignore[arg-type]
                return of("{:}" if pairs else "set", ast.Tuple(list(pairs)))
            case ast.Subscript(row, ast.Slice(start, stop, None)):
                return of("[:]", row, start or 0, stop or 10**9)
            case ast.Subscript(row, key):
                return of("[]", row, key)
            case ast.ListComp(element, loops) | ast.GeneratorExp(element, loops):
                return self.loops(element, loops, known)
            case ast.SetComp(element, loops):
                return joined("set", self.loops(element, loops, known))
            case ast.DictComp(key, entry, loops):
                return joined("{:}", self.loops(ast.Tuple([key, entry]), loops, known))
            case ast.Call(ast.Name() as function, parts, []):
                return self.call(of(self.name(function), *parts), known)
        raise Rejected("a formula has a form that is not known")

    def comparison(self, symbol: ast.cmpop, x: Node, y: Node) -> Node:
        if type(symbol) is ast.NotIn:
            return joined("not", joined("in", x, y))
        return joined(HEADS[type(symbol).__name__], x, y)

    def call(self, node: Node, known: frozenset[str]) -> Node:
        least, most = ARITIES.get(node.head, (1, 0))
        require(least <= len(node.parts) <= most, "a formula calls an unknown function")
        own = (node.names - known) & {"h", "i", "v"}
        if node.head not in ("sum", "prod", "min", "max") or node.parts[1:] or "items" not in known:
            return node
        if not (term := self.term_of_items(node.parts[0], own)):
            return node
        i, h, v = (name if name in own else "#" for name in "ihv")
        rows = joined("zip", name_node("items"), name_node("values" if v == "v" else "items"))
        numbered = joined("enumerate", rows, joined("constant", value=1))
        return joined(node.head, looped((i, (h, v)), numbered, joined("yield", term)), value=term)

    def term_of_items(self, operand: Node, own: frozenset[str]) -> Node | None:
        """As in sum(h^2), which ranges over the items. `own` has the names of an item in it."""
        may_be_number = own and operand.head not in ("for", "set", "(,)", "{,}")
        return operand if operand.is_number or may_be_number else None

    def loops(self, element: Any, loops: list[ast.comprehension], known: frozenset[str]) -> Node:
        if not loops:
            return joined("yield", self.node(element, known))
        pattern = self.pattern(loops[0].target)
        inner = known | names_in(pattern)
        rest = self.loops(element, loops[1:], inner)
        for condition in reversed(loops[0].ifs):
            rest = joined("where", self.node(condition, inner), rest)
        return looped(pattern, self.node(loops[0].iter, known), rest)

    def pattern(self, tree: ast.expr) -> Any:
        match tree:
            case ast.Tuple(parts) | ast.List([ast.Name()] | [_, _, *_] as parts):
                return tuple(map(self.pattern, parts))
        return self.mark + self.name(tree)

    def name(self, tree: ast.expr) -> str:
        if isinstance(tree, ast.Name) and self.leaves[tree.id].head == "name":
            return str(self.leaves[tree.id].value)
        raise Rejected("a formula has something else where a name should be")
