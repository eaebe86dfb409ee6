"""The formula language."""

import ast
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from checker.arithmetic import Arithmetic, Number, bits
from checker.reading import NUMBER, Rejected, rational_of, require, typed

WORD = "[A-Za-z][A-Za-z0-9_]*"
FUNCTIONS = {"ln", "log2", "exp", "sqrt", "floor", "ceil", "abs", "mod", "if"}
OVER_ITEMS = {"sum": "add", "prod": "mul", "min": "min", "max": "max"}
OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Pow: "pow"}
# The signs of x - y for which each comparison holds.
SIGNS = {ast.Lt: [-1], ast.LtE: [-1, 0], ast.Eq: [0], ast.NotEq: [-1, 1]}
SIGNS |= {ast.GtE: [0, 1], ast.Gt: [1]}

Names = dict[str, Number]


def calculate(do: Arithmetic, name: str, values: list[Number]) -> Number:
    zero = Fraction(0)
    match name, values:
        case "add" | "sub" | "mul" | "truediv", [x, y]:
            return do.apply(name, x, y)
        case "pow", [x, y]:
            return do.power(x, y)
        case "max", [_, _, *_]:
            return reduce(do.larger, values)
        case "min", [_, _, *_]:
            return reduce(do.smaller, values)
        case "ln", [x]:
            return do.ln(x)
        case "log2", [x]:
            return do.apply("truediv", do.ln(x), do.ln(Fraction(2)))
        case "exp", [x]:
            return do.exp(x)
        case "sqrt", [x]:
            return do.power(x, Fraction(1, 2))
        case "floor", [x]:
            return do.floor(x)
        case "ceil", [x]:
            return -do.floor(do.apply("sub", zero, x))
        case "abs", [x]:
            return do.larger(x, do.apply("sub", zero, x))
        case "mod", [x, y]:
            return do.apply("sub", x, do.apply("mul", y, do.floor(do.apply("truediv", x, y))))
    raise Rejected("a formula calls an unknown function")


class Formulas:
    """Python's parser finds the structure, as the precedence is Python's. Nothing is executed.

    `names` may be used anywhere, and `items` has the names of each item.
    """

    def __init__(self, arithmetic: Arithmetic, items: Sequence[Names], names: Names) -> None:
        self.arithmetic, self.items, self.names = arithmetic, items, names
        self.parsed: dict[str, tuple[ast.expr, set[str]]] = {}
        self.named: dict[str, tuple[ast.expr, set[str]]] = {}
        self.literals: Names = {}
        self.shared: Names = {}
        self.totals: dict[ast.expr, Number] = {}
        self.functions: set[str] = set()

    def parse(self, text: Any) -> tuple[ast.expr, set[str]]:
        """A formula's tree, and the words in it or in the named formulas that it uses."""
        text = str(text) if type(text) is int else typed(text, str, "a formula")
        if text not in self.parsed:
            tokens: list[str] = []

            def disguise(match: re.Match[str]) -> str:
                # Python would round a decimal, and take a word such as "if" for its own.
                tokens.append(match[0])
                return f" x{len(tokens) - 1} "

            python = re.sub(f"{NUMBER}|{WORD}", disguise, text).replace("^", "**")
            is_plain = len(text) <= 10_000 and re.fullmatch(r"[x0-9+*/(),<>=! -]+", python)
            require(is_plain, "a formula is too long or has a strange character")
            tree = ast.parse(python.strip(), mode="eval").body
            for node in ast.walk(tree):
                match node:
                    case ast.Name():
                        node.id = tokens[int(node.id[1:])]
                    case ast.Call(ast.Name(disguised), arguments):
                        self.note_call(tokens[int(disguised[1:])], len(arguments))
            words = {token for token in tokens if token[0].isalpha()}
            for literal in set(tokens) - words:
                self.literals[literal] = value = rational_of(literal)
                self.arithmetic.spend(10 + bits(value) // 10)
            inner = [self.named[word][1] for word in words if word in self.named]
            self.arithmetic.spend(10 * len(tokens) + sum(map(len, inner)))
            self.parsed[text] = tree, words.union(*inner)
        return self.parsed[text]

    def note_call(self, name: str, count: int) -> None:
        if name in OVER_ITEMS and count == 1:
            self.functions.add(f"{name}-of-items")
        elif name in FUNCTIONS or name in ("min", "max"):
            self.functions.add(name)

    def define(self, let: Any) -> None:
        """Each named formula stands for its own text in brackets, and may use the earlier ones."""
        taken = {*self.names, *self.items[0], "t", "k", *FUNCTIONS, *OVER_ITEMS}
        for name, text in typed(let, dict, "let").items():
            tree, words = self.parse(text)
            taken |= words
            is_new = re.fullmatch(WORD, name) and name not in taken
            require(is_new, "a named formula has a name that is malformed or already in use")
            self.named[name] = tree, words

    def value(self, text: Any, /, **own: Number) -> Number:
        if type(text) is int:
            return Fraction(text)
        tree, words = self.parse(text)
        if not words.isdisjoint(own):
            return self.walk(tree, self.names | own, self.arithmetic)
        if text not in self.shared:
            self.shared[text] = self.walk(tree, self.names, self.arithmetic)
        return self.shared[text]

    def whole(self, text: Any, least: int, most: int, what: str, /, **own: Number) -> int:
        whole = self.arithmetic.floor(value := self.value(text, **own))
        require(whole == value and least <= whole <= most, f"{what} is not whole, or out of range")
        return int(whole)

    def holds(self, text: str) -> bool:
        difference, signs = self.compared(self.parse(text)[0], self.names, self.arithmetic)
        return self.arithmetic.sign(difference) in signs

    def compared(self, node: ast.expr, names: Names, do: Arithmetic) -> tuple[Number, list[int]]:
        """The difference of a comparison's sides, and the signs of it for which that holds."""
        match node:
            case ast.Compare(x, [sign], [y]):
                sides = self.walk(x, names, do), self.walk(y, names, do)
                return do.apply("sub", *sides), SIGNS[type(sign)]
        raise Rejected("a condition is not one comparison")

    def walk(self, node: ast.expr, names: Names, do: Arithmetic) -> Number:
        do.spend(1)
        match node:
            case ast.Name(name) if name in names or name in self.literals:
                return names[name] if name in names else self.literals[name]
            case ast.Name(name) if name in self.named:
                return self.walk(self.named[name][0], names, do)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, x):
                name = "sub" if isinstance(sign, ast.USub) else "add"
                return do.apply(name, Fraction(0), self.walk(x, names, do))
            case ast.BinOp(x, kind, y) if type(kind) in OPERATORS:
                values = [self.walk(x, names, do), self.walk(y, names, do)]
                return calculate(do, OPERATORS[type(kind)], values)
            case ast.Call(ast.Name("if"), [condition, then, otherwise], []):
                difference, signs = self.compared(condition, names, do)
                return do.choose(
                    difference, lambda s: self.walk(then if s in signs else otherwise, names, do)
                )
            case ast.Call(ast.Name(name), [body], []) if name in OVER_ITEMS and self.items:
                return self.total(OVER_ITEMS[name], body)
            case ast.Call(ast.Name(name), arguments, []) if name in {*FUNCTIONS, "min", "max"}:
                return calculate(do, name, [self.walk(each, names, do) for each in arguments])
        raise Rejected("a formula has a name or an operation that means nothing there")

    def total(self, operation: str, body: ast.expr) -> Number:
        if body not in self.totals:
            do = self.arithmetic
            terms = (self.walk(body, self.names | item, do) for item in self.items)
            self.totals[body] = reduce(lambda x, y: calculate(do, operation, [x, y]), terms)
        return self.totals[body]
