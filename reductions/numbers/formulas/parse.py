"""Parse arithmetic into postfix steps. Nothing is executed.

Unlike `language.syntax`, this does not recurse. A number or a time that was written out may be
nested thousands deep, and has to be read back.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from reductions.numbers.rationals import DECIMAL, to_fraction
from reductions.numbers.reals import Real
from reductions.support.errors import InputError, PastLimit, located, quote, suggest
from reductions.support.limits import MAX_FORMULA_LENGTH

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
PRECEDENCE = dict.fromkeys(COMPARISONS, 0) | {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4}
OF_ONE_NUMBER = ("ln", "log2", "exp", "sqrt", "floor", "ceil", "abs")
# With one value, these range over the items.
AGGREGATES = ("sum", "prod", "min", "max")
# How many values each function takes.
_ARITIES = dict.fromkeys((*OF_ONE_NUMBER, "sum", "prod"), 1)
_ARITIES |= {"mod": 2, "if": 3, "min": MAX_FORMULA_LENGTH, "max": MAX_FORMULA_LENGTH}
FUNCTIONS = tuple(_ARITIES)

_TOKEN = re.compile(rf"\s*(?:({DECIMAL})|([^\W\d]\w*)|(\*\*|[<>=!]=|\S))")
LOOKALIKES = {
    "**": "^",
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    "\N{NOT EQUAL TO}": "!=",
}
# Where each of the language's own names has a meaning.
PLACES = {
    "h": 'in a family with each = "item", or inside sum(...)',
    "i": "in a family with each or count, or inside sum(...)",
    "t": "in a processing time p, outside any sum",
    "k": "in a processing time p, outside any sum",
    "m": "in a reduction",
    "H": "in a reduction",
    "v": 'for KNAPSACK, in a family with each = "item" or inside sum(...)',
    "W": "in a reduction from KNAPSACK",
}
# What a time may use besides t and k. The position is k by another name.
STEP_NAMES = ("machine", "last", "position")
# These get their values only when a schedule is run. C is the completion, in a cost.
OPEN_NAMES = frozenset({"t", "k", "C"})


class Misspelt(InputError):
    """A formula in the notation of print. The message has its spelling in this language."""


class Collected(str):
    """The name of an operation that has no spelling in arithmetic, with its function."""

    function: Callable[..., Any]

    def __new__(cls, function: Callable[..., Any]) -> "Collected":
        name = super().__new__(cls, "collected")
        name.function = function
        return name


class Apply(NamedTuple):
    """Replace the last `arity` values by the result of an operator or a function."""

    name: str
    arity: int


class Total(NamedTuple):
    """The value of the formula's aggregate with this position."""

    position: int


Step = Fraction | Real | str | Apply | Total
Steps = tuple[Step, ...]


class Aggregate(NamedTuple):
    """The sum, product, least or largest of `body` over the items."""

    function: str
    body: Steps


@dataclass(frozen=True)
class Formula:
    """`aggregates` lists inner ones first. Named formulas are written out in the steps."""

    text: str
    steps: Steps = field(compare=False)
    aggregates: tuple[Aggregate, ...] = field(compare=False)
    # Whether its text is arithmetic alone, which is all that a certificate's table may have.
    is_plain: bool = field(default=True, compare=False)

    @cached_property
    def key(self) -> object:
        """Beyond arithmetic, one text may mean different things in two families."""
        return self.text if self.is_plain else object()

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that it uses outside any aggregate."""
        return frozenset(step for step in self.steps if isinstance(step, str))


class Scope(NamedTuple):
    """What a formula may use: `names`, those of an item inside an aggregate, and named formulas.

    The others are beyond this parser. `given` has the parts of a general source, `bound` the
    variables of a family's `each`, and `of_step` those of STEP_NAMES that have a meaning.
    """

    names: tuple[str, ...] = ()
    item_names: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()
    given: tuple[str, ...] = ()
    bound: tuple[str, ...] = ()
    of_step: tuple[str, ...] = ()
    is_general: bool = False

    def plus(self, *names: str) -> "Scope":
        return self._replace(names=self.names + names)


NO_NAMES = Scope()


def check_length(text: str) -> None:
    if len(text) > MAX_FORMULA_LENGTH:
        raise PastLimit(
            f"the formula has {len(text):,} characters, and the limit is "
            f"{MAX_FORMULA_LENGTH:,}. Shorten it."
        )


@lru_cache(maxsize=1024)
def parse(text: str, scope: Scope = NO_NAMES, *, is_comparison: bool = False) -> Formula:
    check_length(text)
    with located(f"in {quote(text)}"):
        try:
            return _parsed(text, scope, is_comparison)
        except InputError:
            _refuse_if_misspelt(text, scope, is_comparison)
            raise


def _parsed(text: str, scope: Scope, is_comparison: bool) -> Formula:
    formula = _Parser(scope).parse(text)
    _check_comparisons(formula.steps, is_comparison)
    for aggregate in formula.aggregates:
        _check_comparisons(aggregate.body, False)
    return formula


def _refuse_if_misspelt(text: str, scope: Scope, is_comparison: bool) -> None:
    from reductions.numbers.formulas.spelling import respellings

    guesses = respellings(text, {*PLACES, *scope.names, *dict(scope.named)}, FUNCTIONS)
    sound, faults = [], []
    for guess in guesses:
        try:
            _parsed(guess, scope, is_comparison)
            sound.append(f'"{guess}"')
        except InputError as error:
            faults.append(f"taken as {quote(guess)}, {error}")
    if sound:
        choice = ", whichever is meant" if len(sound) > 1 else ""
        raise Misspelt(
            "a formula is plain text, with * for each product and ^ for each power. "
            f"Write it as {' or '.join(sound)}{choice}."
        )
    if faults and re.sub(r"[\s()]", "", guesses[0]) != re.sub(r"[\s()]", "", plain_text(text)):
        raise Misspelt(faults[0])


def plain_text(text: str) -> str:
    """The same formula on one line, in ASCII."""
    for lookalike, symbol in LOOKALIKES.items():
        text = text.replace(lookalike, symbol)
    return " ".join(text.split())


def words_of(text: str) -> set[str]:
    """The names and the functions that a text mentions."""
    return {match[2] for match in _TOKEN.finditer(text.rstrip()) if match[2]}


def _check_comparisons(steps: Steps, is_wanted: bool) -> None:
    """A comparison is true or false, and no number."""
    stack: list[bool] = []
    for step in steps:
        if isinstance(step, Apply):
            first, *others = stack[-step.arity :]
            del stack[-step.arity :]
            if step.name == "if" and not first:
                raise InputError("if needs a comparison first. Write it like if(t < 5, 9, 1).")
            if any(others) or (first and step.name != "if"):
                raise InputError("a comparison is used as a number. Compare two values at a time.")
        stack.append(isinstance(step, Apply) and step.name in COMPARISONS)
    if stack[0] != is_wanted:
        raise InputError(
            "this is no comparison. Write it like H < sum(h)."
            if is_wanted
            else "a comparison is used as a number. Put it in if(comparison, then, otherwise)."
        )


class _Token(NamedTuple):
    kind: str
    text: str
    place: str

    def __str__(self) -> str:
        return "the end" if self.kind == "end" else f"{quote(self.text)} {self.place}"


def _tokens(text: str, named: dict[str, str]) -> Iterator[_Token]:
    """A named formula stands for its own tokens, in brackets."""
    stack = [(_TOKEN.finditer(text.rstrip()), "")]
    for _ in range(2 * MAX_FORMULA_LENGTH):
        matches, origin = stack[-1]
        match = next(matches, None)
        if match is None:
            stack.pop()
            yield _Token("symbol", ")", origin) if stack else _Token("end", "", "")
            if not stack:
                return
            continue
        group = match.lastindex or 0
        place = origin or f"at character {match.start(group) + 1}"
        if group == 2 and match[2] in named:
            stack.append((_TOKEN.finditer(named[match[2]].rstrip()), f"in {quote(match[2])}"))
            yield _Token("symbol", "(", place)
        else:
            word = LOOKALIKES.get(match[group], match[group])
            yield _Token(("number", "name", "symbol")[group - 1], word, place)
    raise PastLimit("with its named formulas written out it is too long. Nest them less.")


@dataclass
class _Bracket:
    function: str
    opening: _Token
    first_step: int
    arguments: int = 1
    # A name that has a meaning only if this, or a bracket around it, ranges over the items.
    item_name: _Token | None = None


class _Parser:
    """Dijkstra's shunting yard."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._steps: list[Step] = []
        self._aggregates: list[Aggregate] = []
        self._pending: list[str | _Bracket] = []
        self._brackets: list[_Bracket] = []

    def parse(self, text: str) -> Formula:
        tokens = _tokens(text, dict(self._scope.named))
        wants_value = True
        for token in tokens:
            wants_value = self._take_value(token, tokens) if wants_value else self._follow(token)
        return Formula(text, tuple(self._steps), tuple(self._aggregates))

    def _take_value(self, token: _Token, rest: Iterator[_Token]) -> bool:
        """Read a token where a value is due. Return whether a value is still due."""
        if token.kind == "number":
            self._steps.append(to_fraction(token.text, MAX_FORMULA_LENGTH))
            return False
        if token.text in FUNCTIONS:
            opening = next(rest)
            if opening.text != "(":
                raise InputError(f"{token} is a function. Write {token.text}(...).")
            if token.text in ("sum", "prod") and not self._scope.item_names:
                raise InputError(f"{token} has no items to range over here. Write a number.")
            self._open(token.text, opening)
        elif token.kind == "name":
            if token.text not in self._scope.names:
                self._need_items(token)
            self._steps.append(token.text)
            return False
        elif token.text == "(":
            self._open("", token)
        elif token.text == "-":
            self._pending.append("negate")
        elif token.text == "\\":
            raise InputError(
                f"found {token}, but this LaTeX has no spelling here. Write a plain formula: "
                "sum(h) is over all items, and sum(if(i < m, h, 0)) over some."
            )
        elif token.text != "+":
            raise InputError(f"found {token} where a number, a name or '(' should be. Add one.")
        return True

    def _open(self, function: str, opening: _Token) -> None:
        self._brackets.append(_Bracket(function, opening, len(self._steps)))
        self._pending.append(self._brackets[-1])

    def _need_items(self, token: _Token) -> None:
        if token.text in self._scope.item_names and self._brackets:
            self._brackets[-1].item_name = self._brackets[-1].item_name or token
            return
        if token.text == "log":
            remedy = "Write ln or log2."
        elif base := re.fullmatch("log_?([0-9]{1,9})", token.text):
            remedy = f"Write ln(x)/ln({base[1]}) for the logarithm of x to that base."
        elif token.text in PLACES:
            names = ", ".join(self._scope.names)
            remedy = f"Use only {names} here" if names else "Write a number"
            remedy += f": {token.text} belongs {PLACES[token.text]}."
        else:
            remedy = suggest(token.text, (*self._scope.names, *dict(self._scope.named), *FUNCTIONS))
        raise InputError(f"the name {token} has no meaning here. {remedy}")

    def _follow(self, token: _Token) -> bool:
        """Read a token that follows a value. Return whether a value is due next."""
        if token.kind == "symbol" and token.text in PRECEDENCE:
            # Powers group to the right, so they do not close an earlier power.
            self._emit_operators(PRECEDENCE[token.text] + (token.text == "^"))
            self._pending.append(token.text)
            return True
        if token.text not in (",", ")", ""):
            remedy = "Write == to compare." if token.text == "=" else "Use + - * / or ^."
            if token.kind == "name" or token.text == "(":
                remedy = "Write * for each product, as in 2*H."
            if token.text in ("and", "&"):
                remedy = 'Give each comparison its own entry, as in ["m > 1", "H > 2"].'
            raise InputError(f"found {token} where an operator should be. {remedy}")
        self._emit_operators(0)
        bracket = self._brackets[-1] if self._brackets else None
        if token.kind == "end":
            if bracket:
                raise InputError(f"{bracket.opening} is never closed. Add ')'.")
        elif token.text == ",":
            if not bracket or bracket.arguments == _ARITIES.get(bracket.function, 1):
                raise InputError(
                    f"found {token}, but only min and max take any number of values. "
                    "Write decimals with a point, and thousands without a separator."
                )
            bracket.arguments += 1
        elif bracket:
            self._close()
        else:
            raise InputError(f"{token} closes nothing. Remove it, or add '('.")
        return token.text == ","

    def _emit_operators(self, least_precedence: int) -> None:
        while self._pending:
            operator = self._pending[-1]
            if isinstance(operator, _Bracket) or PRECEDENCE[operator] < least_precedence:
                return
            self._pending.pop()
            self._steps.append(Apply(operator, 1 if operator == "negate" else 2))

    def _close(self) -> None:
        self._pending.pop()
        bracket = self._brackets.pop()
        function, count = bracket.function, bracket.arguments
        if function in AGGREGATES and count == 1:
            body = tuple(self._steps[bracket.first_step :])
            names = {step for step in body if isinstance(step, str)}
            if not self._scope.item_names:
                raise InputError(f"{function} compares two or more values here. Add another.")
            if names & OPEN_NAMES:
                which = "C. Move it" if "C" in names else "t or k. Move them"
                raise InputError(f"{function} over the items cannot use {which} out.")
            self._aggregates.append(Aggregate(function, body))
            self._steps[bracket.first_step :] = [Total(len(self._aggregates) - 1)]
            return
        if bracket.item_name:
            self._need_items(bracket.item_name)
        if function in AGGREGATES:
            self._steps += [Apply(function, 2)] * (count - 1)
        elif function:
            if count != _ARITIES[function]:
                raise InputError(f"{function} takes {_ARITIES[function]} values. Add the rest.")
            self._steps.append(Apply(function, count))
