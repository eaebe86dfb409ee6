"""Read a formula, in a subset of Python's expressions, into a tree. Nothing is executed."""

import re
from collections.abc import Callable, Collection
from itertools import pairwise
from typing import NamedTuple

from reductions.language.functions import ARITHMETIC, FUNCTIONS
from reductions.language.tree import Loop, Node, Pattern
from reductions.numbers.formulas.parse import AGGREGATES, COMPARISONS, LOOKALIKES, check_length
from reductions.numbers.rationals import DECIMAL, to_fraction
from reductions.support.errors import InputError, PastLimit, quote, suggest
from reductions.support.limits import MAX_DIGITS, MAX_FORMULA_LENGTH, MAX_NESTING

KEYWORDS = ("and", "or", "not", "in", "for", "if", "else", "True", "False")

_TOKEN = re.compile(
    rf"""(?:\s|#[^\n]*+)*+(?:({DECIMAL})|([^\W\d]\w*)|('[^'\n]*'|"[^"\n]*")|(\*\*|//|[<>=!]=|\S))"""
)
_SYMBOLS = LOOKALIKES | {"\N{ELEMENT OF}": "in", "\N{UNION}": "|", "\N{INTERSECTION}": "&"}
_LEVELS = {"|": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "//": 4, "%": 4, "^": 6}
_NEGATION = 5
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_OPENERS = (*_CLOSERS, "if", "True", "False")
_REMEDIES = {
    "=": "Write == to compare. A function takes no named values, such as key=.",
    ".": "A value has no methods. Write (x, f[x]) for x in f for the entries of a map f.",
    "'": "Close the text on the same line.",
    '"': "Close the text on the same line.",
    ":": "A slice has no step, and there is no lambda. reversed(...) turns a list round.",
    "*": "Write ^ for a power, and | or + to join collections.",
    "": "Close each bracket, and give each operator its values.",
    "!": "Write 'not'.",
    "\\": "Write - for the difference of two sets.",
}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int

    def __str__(self) -> str:
        return f"{quote(self.text)} at character {self.start + 1}" if self.text else "the end"


def parse(text: str, names: Collection[str], item_names: Collection[str] = ()) -> Node:
    """With `item_names`, sum(h) and the like range over `items`, as in a table of jobs."""
    check_length(text)
    try:
        tree = _over_items(_Parser(text).whole(), set(item_names) - set(names))
    except RecursionError:
        raise _too_deep() from None
    if unknown := tree.names - set(names):
        first = next(x for x in tree.walk() if x.head == "name" and x.value in unknown)
        remedy = f"{suggest(first.value, names)} A tag is text, in quotes: {first.value!r}."
        if first.value in FUNCTIONS:
            remedy = f"It is a function: write {first.value}(...)."
        raise InputError(
            f"the name {quote(first.value)} at character {first.span[0] + 1} has no meaning here. "
            + remedy
        )
    return tree


def _too_deep() -> PastLimit:
    return PastLimit(f"it is nested over {MAX_NESTING} deep, the limit. Name parts of it in [let].")


def _over_items(node: Node, free: set[str]) -> Node:
    if not (free and node.parts):
        return node
    node = node.rebuilt(lambda child, bound: _over_items(child, free - bound))
    term = node.parts[0]
    used = term.names & free
    is_term = _is_number(term) or (used and term.head not in ("for", "set", "(,)", "{,}"))
    if not (node.head in AGGREGATES and len(node.parts) == 1 and is_term):
        return node
    lists = ("items", "values" if "v" in used else "items")
    columns = Node("zip", tuple(Node("name", span=node.span, value=name) for name in lists))
    pattern = (("i" if "i" in used else "#"), tuple(x if x in used else "#" for x in "hv"))
    numbered = Node("enumerate", (columns, Node("constant", value=1)))
    terms = Node("for", (term,), node.span, loops=(Loop(pattern, numbered),))
    return Node(node.head, (terms,), node.span)


def _is_number(node: Node) -> bool:
    """Whether its form shows that it is one. So sum(1) counts the items."""
    if node.head in ("+", "-", "*"):
        return (all if node.head == "*" else any)(map(_is_number, node.parts))
    is_literal = node.head == "constant" and not isinstance(node.value, str)
    return is_literal or node.head in ARITHMETIC or node.head in ("sum", "prod")


class _Parser:
    """Recursive descent, with Python's precedence."""

    def __init__(self, text: str) -> None:
        self._tokens, self._place, start = [], 0, 0
        while match := _TOKEN.match(text, start):
            group, start = match.lastindex or 0, match.end()
            word = _SYMBOLS.get(match[group], match[group])
            kind = "symbol" if word in KEYWORDS else ("number", "name", "text", "symbol")[group - 1]
            self._tokens.append(_Token(kind, word, *match.span(group)))
        self._tokens.append(_Token("end", "", len(text), len(text)))

    @property
    def _next(self) -> _Token:
        return self._tokens[self._place]

    def _take(self, *words: str) -> str:
        """The next token if it is one of these, and otherwise nothing."""
        if self._next.text not in words:
            return ""
        self._place += 1
        return self._tokens[self._place - 1].text

    def _expect(self, word: str) -> None:
        if not self._take(word):
            raise self._unexpected(f"an operator or {word!r}")

    def _unexpected(self, wanted: str) -> InputError:
        remedy = _REMEDIES.get(self._next.text, "Add what is missing, such as * in a product.")
        return InputError(f"found {self._next} where {wanted} should be. {remedy}")

    def _node(self, head: str, start: int, *parts: Node, loops: tuple[Loop, ...] = ()) -> Node:
        node = Node(head, parts, (start, self._tokens[self._place - 1].end), loops=loops)
        if node.depth > MAX_NESTING or node.size > 2 * MAX_FORMULA_LENGTH:
            raise _too_deep()
        return node

    def whole(self) -> Node:
        tree = self._expression()
        if self._next.text in ("for", ","):
            raise InputError(f"found {self._next} outside any brackets. Add {{...}} or [...].")
        if self._next.kind != "end":
            raise self._unexpected("an operator")
        return tree

    def _expression(self) -> Node:
        start, value = self._next.start, self._either()
        if not self._take("if"):
            return value
        condition = self._either()
        self._expect("else")
        return self._node("if", start, condition, value, self._expression())

    def _either(self) -> Node:
        return self._joined("or", lambda: self._joined("and", self._negation))

    def _joined(self, word: str, read: Callable[[], Node]) -> Node:
        start, parts = self._next.start, [read()]
        while self._take(word):
            parts.append(read())
        return self._node(word, start, *parts) if parts[1:] else parts[0]

    def _negation(self) -> Node:
        start = self._next.start
        if self._take("not"):
            return self._node("not", start, self._negation())
        operands, words = [self._operation(0)], []
        while word := self._take(*COMPARISONS, "in", "not"):
            if word == "not":
                self._expect("in")
            words.append(word)
            operands.append(self._operation(0))
        links = [
            self._node(word, start, *([self._node("in", start, *pair)] if word == "not" else pair))
            for word, pair in zip(words, pairwise(operands), strict=True)
        ]
        return self._node("and", start, *links) if links[1:] else (links or operands)[0]

    def _operation(self, above: int) -> Node:
        start = self._next.start
        if sign := self._take("-", "+"):
            value = self._operation(_NEGATION)
            value = self._node("negate", start, value) if sign == "-" else value
        else:
            value = self._indexed()
        while (level := _LEVELS.get(self._next.text, 0)) > above:
            word = self._take(self._next.text)
            # Powers group to the right.
            value = self._node(word, start, value, self._operation(min(level, _NEGATION)))
        return value

    def _indexed(self) -> Node:
        start, value = self._next.start, self._simple()
        while self._take("["):
            first = Node("constant", value=0) if self._next.text == ":" else self._expression()
            if self._take(":"):
                is_open = self._next.text == "]"
                stop = Node("constant", value=10**9) if is_open else self._expression()
                self._expect("]")
                value = self._node("[:]", start, value, first, stop)
            else:
                is_tuple, keys = self._next.text == ",", self._rest([first], "]")
                key = self._node("(,)", start, *keys) if is_tuple else first
                value = self._node("[]", start, value, key)
        return value

    def _simple(self) -> Node:
        token = self._next
        if token.kind == "end" or (token.kind == "symbol" and token.text not in _OPENERS):
            raise self._unexpected("a value")
        self._place += 1
        span = token.start, token.end
        if token.text in _CLOSERS:
            return self._collection(token)
        if token.text == "if" or (token.kind == "name" and self._next.text == "("):
            return self._call(token)
        if token.kind == "number":
            number = to_fraction(token.text, MAX_DIGITS)
            return Node("constant", (), span, int(number) if number.denominator == 1 else number)
        if token.kind == "name":
            return Node("name", (), span, token.text)
        value = token.text[1:-1] if token.kind == "text" else token.text == "True"
        return Node("constant", (), span, value)

    def _call(self, name: _Token) -> Node:
        if name.text != "if" and name.text not in FUNCTIONS:
            raise InputError(f"{name} is no function. {suggest(name.text, FUNCTIONS)}")
        self._expect("(")
        operands = []
        if not self._take(")"):
            first = self._expression()
            operands = self._rest([self._element(first)], ")")
            if operands[0] is not first and operands[1:]:
                raise InputError(f"{name} has a loop beside another value. Put the loop in [...].")
        least, most = (3, 3) if name.text == "if" else FUNCTIONS[name.text][1:]
        if not least <= len(operands) <= most:
            wanted = f"at least {least}" if len(operands) < least else f"at most {most}"
            raise InputError(f"{name} is given {len(operands)} values. Give it {wanted}.")
        return self._node(name.text, name.start, *operands)

    def _collection(self, opening: _Token) -> Node:
        start, closer = opening.start, _CLOSERS[opening.text]
        head = "{,}" if closer == "}" else "(,)"
        if self._take(closer):
            return self._node(head, start)
        first = self._expression()
        is_map = closer == "}" and self._next.text == ":"
        read = (lambda: self._entry(self._expression())) if is_map else self._expression
        first = self._entry(first) if is_map else first
        if self._next.text == "for":
            listed = self._element(first)
            self._expect(closer)
        elif closer == ")" and self._take(")"):
            return first
        else:
            parts = self._rest([first], closer, read)
            if not is_map:
                return self._node(head, start, *parts)
            listed = self._node("(,)", start, *parts)
        return self._node("{:}" if is_map else "set", start, listed) if closer == "}" else listed

    def _entry(self, key: Node) -> Node:
        self._expect(":")
        return self._node("(,)", key.span[0], key, self._expression())

    def _rest(
        self, parts: list[Node], closer: str, read: Callable[[], Node] | None = None
    ) -> list[Node]:
        while self._take(",") and self._next.text != closer:
            parts.append((read or self._expression)())
        self._expect(closer)
        return parts

    def _element(self, first: Node) -> Node:
        """The comprehension that starts with this, if one does."""
        loops = []
        while self._take("for"):
            pattern = self._patterns()
            self._expect("in")
            over, conditions = self._either(), []
            while self._take("if"):
                conditions.append(self._either())
            loops.append(Loop(pattern, over, tuple(conditions)))
        return self._node("for", first.span[0], first, loops=tuple(loops)) if loops else first

    def _patterns(self, *, is_tuple: bool = False) -> Pattern:
        parts = [self._pattern()]
        while self._take(","):
            is_tuple = True
            if self._next.text not in ("in", ")", "]"):
                parts.append(self._pattern())
        return tuple(parts) if is_tuple else parts[0]

    def _pattern(self) -> Pattern:
        if opening := self._take("(", "["):
            pattern = self._patterns(is_tuple=opening == "[")
            self._expect(_CLOSERS[opening])
            return pattern
        if self._next.kind != "name":
            raise InputError(
                f"found {self._next} where a name should be. Write as in for u, v in E."
            )
        return self._take(self._next.text)
