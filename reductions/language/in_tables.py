"""A table of jobs may use the whole language. Its formulas are turned into steps all the same.

What has a spelling in plain arithmetic gets that, so it can be proved. Any other part becomes one
step that the evaluator of collections works out.

In the steps, a part of a general source has @ before its name, and a variable of `each` has $.
So neither can be taken for t or k, nor can the second be seen by a named formula.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from reductions.language.evaluate import Expression
from reductions.language.functions import ARITHMETIC
from reductions.language.tree import Loop, Node, variables_of, with_names
from reductions.language.values import NUMBERS, Value, described
from reductions.numbers.formulas.evaluate import LISTS, Unfinished
from reductions.numbers.formulas.parse import (
    AGGREGATES,
    COMPARISONS,
    OPEN_NAMES,
    STEP_NAMES,
    Aggregate,
    Apply,
    Collected,
    Formula,
    Scope,
    Step,
    Total,
)
from reductions.numbers.rationals import whole_if_so
from reductions.numbers.reals import Real
from reductions.support.errors import InputError, PastLimit, quote
from reductions.support.limits import MAX_FORMULA_LENGTH

_OF_NUMBERS = ARITHMETIC | {"min", "max"}
_COLUMNS = {name: own for own, name in LISTS.items()}
_ALIASES = {"position": "k"}
_ZERO, _ONE = Fraction(0), Fraction(1)

# The item's name that a comprehension's variable stands for.
_Bound = Mapping[str, str]


def lowered(text: str, scope: Scope, kind: str) -> Formula:
    """`kind` is "number", "truth" or "any"."""
    lowering = _Lowering(scope)
    names = (*scope.names, *scope.item_names, *scope.of_step)
    return lowering.whole(lowering.read(text, names, scope.bound), kind)


def lowered_loop(text: str, scope: Scope) -> tuple[Formula, tuple[str, ...]]:
    """For `u, v in E`: the variables, and a formula with a row for each turn.

    A row has the element, and then the value of each variable.
    """
    lowering = _Lowering(scope)
    formula = lowering.read(f"[0 for {text}\n]", (*scope.names, *scope.item_names))
    if formula.tree.head != "for":
        raise InputError(f'{quote(text)} is no loop. Write it like "u in V".')
    loops, elements = list[Loop](), list[Node]()
    for pattern, over, conditions in formula.tree.loops:
        elements.append(element := Node("name", value=f"#element {len(loops)}"))
        loops += [Loop(element.value, over), Loop(pattern, Node("(,)", (element,)), conditions)]
    own = variables_of(formula.tree.loops)
    element = Node("(,)", tuple(elements)) if elements[1:] else elements[0]
    row = Node("(,)", (element, *(Node("name", value=name) for name in own)))
    formula.tree = Node("for", (row,), formula.tree.span, loops=tuple(loops))
    return lowering.whole(formula, "any"), own


def _is_of_a_job(name: str) -> bool:
    return name in ("machine", "last") or name.startswith("$")


def _names(steps: list[Step]) -> set[str]:
    return {step for step in steps if isinstance(step, str)}


class _Lowering:
    def __init__(self, scope: Scope) -> None:
        self.aggregates: list[Aggregate] = []
        self._columns = [
            name for name, own in _COLUMNS.items() if own in (*scope.item_names, *scope.names)
        ]
        self._scope = scope
        self._named: dict[str, Expression] = {}
        self._size = 0
        # Where a named formula is used decides which of these it may have.
        anywhere = (x for x in (*sorted(OPEN_NAMES), *STEP_NAMES) if x not in dict(scope.named))
        names = (*scope.names, *scope.item_names, *anywhere)
        for name, text in scope.named:
            self._named[name] = self.read(text, names)

    def read(self, text: str, names: tuple[str, ...], bound: tuple[str, ...] = ()) -> Expression:
        given = self._scope.given
        formula = Expression(text, (*given, *bound, *names, *self._columns, *self._named))
        ours = {name: f"@{name}" for name in given if name not in self._named}
        formula.tree = with_names(formula.tree, ours | {name: f"${name}" for name in bound})
        return formula

    def whole(self, formula: Expression, kind: str) -> Formula:
        tree, scope = formula.tree, self._scope
        if kind == "any" and not self._is_number(tree):
            steps = self._collected(formula, tree, {}, kind)
        else:
            steps = (self.condition if kind == "truth" else self.number)(formula, tree, {})
        allowed = {*scope.names, *scope.of_step, *_COLUMNS}
        if stray := [name for name in _names(steps) - allowed if name[0] not in "@$"]:
            raise InputError(
                f"in {quote(str(formula))}: the name {quote(min(stray))} has no meaning here. Use "
                f"only {', '.join((*scope.given, *scope.bound, *scope.names))}, "
                "or put it in sum(...)."
            )
        return Formula(formula.text, tuple(steps), tuple(self.aggregates), is_plain=False)

    def _may_be_anything(self, node: Node) -> bool:
        """Whether it is a name, but not that of a number or a named formula."""
        if node.head != "name" or node.value in self._named:
            return False
        return node.value in (*self._columns, "last") or node.value[0] in "@$"

    def _is_open(self, node: Node) -> bool:
        """Whether it has t, k or C, which only arithmetic can leave without a value."""
        self._count()
        return any(
            self._is_open(self._named[name].tree)
            if name in self._named
            else _ALIASES.get(name, name) in OPEN_NAMES
            for name in node.names
        )

    def _is_number(self, node: Node) -> bool:
        """Whether it evidently is."""
        self._count()
        if node.head == "name":
            named = self._named.get(node.value)
            return self._is_number(named.tree) if named else not self._may_be_anything(node)
        if node.head in AGGREGATES and not node.parts[1:]:
            inner = node.parts[0]
            over_items = inner.head == "name" and inner.value in self._columns
            is_made = (
                inner.head == "for"
                and self._is_over_items(inner)
                and self._is_number(inner.parts[0])
            )
            return node.head in ("sum", "prod") or over_items or is_made or self._is_number(inner)
        if node.head in _OF_NUMBERS or node.head == "if":
            return all(map(self._is_number, node.parts[node.head == "if" :]))
        is_item = node.head == "[]" and self._column(node.parts[0]) is not None
        return is_item or node.head == "len" or type(node.value) in (int, Fraction)

    def _count(self) -> None:
        self._size += 1
        if self._size > 20 * MAX_FORMULA_LENGTH:
            raise PastLimit("with its named formulas written out it is too long. Nest them less.")

    def _column(self, node: Node) -> str | None:
        is_column = node.head == "name" and node.value in self._columns
        return _COLUMNS[node.value] if is_column and node.value not in self._named else None

    def _is_over_items(self, node: Node) -> bool:
        (pattern, over, _), *others = node.loops
        is_new = isinstance(pattern, str) and pattern not in (*self._named, *self._columns)
        return is_new and not others and self._column(over) is not None

    def number(self, formula: Expression, node: Node, bound: _Bound) -> list[Step]:
        head, parts = node.head, node.parts
        if head == "name" and node.value in self._named:
            return self.number(named := self._named[node.value], named.tree, {})
        if head == "[]" and parts[0].head == "(,)" and self._is_open(parts[0]):
            return self.number(formula, _by_cases(node), bound)
        is_arithmetic = head == "if" or (head in _OF_NUMBERS and head not in AGGREGATES)
        is_arithmetic |= head in AGGREGATES and bool(parts[1:])
        if self._is_number(node) or (is_arithmetic and self._is_open(node)):
            if head == "constant":
                return [Fraction(node.value)]
            if head == "name":
                return [{**_ALIASES, **bound}.get(node.value) or node.value]
            if head == "if":
                branches = (step for x in parts[1:] for step in self.number(formula, x, bound))
                return [*self.condition(formula, parts[0], bound), *branches, Apply("if", 3)]
            if head in (*AGGREGATES, "len") and not parts[1:]:
                if total := self._total(formula, node, bound):
                    return total
            elif head != "[]":
                operands = [step for part in parts for step in self.number(formula, part, bound)]
                if head == "//":
                    return [*operands, Apply("/", 2), Apply("floor", 1)]
                name = "mod" if head == "%" else head
                return operands + [Apply(name, min(2, len(parts)))] * max(1, len(parts) - 1)
        return self._collected(formula, node, bound, "number")

    def _total(self, formula: Expression, node: Node, bound: _Bound) -> list[Step]:
        """Nothing, unless it ranges over all the items and is the same for every job."""
        function, inner = node.head, node.parts[0]
        body: list[Step]
        if column := self._column(inner):
            body = [_ONE if function == "len" else column]
        elif inner.names & bound.keys() or function == "len" or not self._columns:
            return []
        elif self._is_number(inner):
            body = self.number(formula, inner, {})
        elif inner.head == "for" and self._is_over_items(inner):
            (name, over, conditions), term = inner.loops[0], inner.parts[0]
            if not self._is_number(term) or (conditions and function in ("min", "max")):
                return []
            own = {str(name): "#"}
            body = self.number(formula, term, own)
            for condition in reversed(conditions):
                neutral = Fraction(function == "prod")
                body = [*self.condition(formula, condition, own), *body, neutral, Apply("if", 3)]
            if _names(body) & {"h", "i", "v"} or any(map(_is_of_a_job, _names(body))):
                return []
            body = [self._column(over) or "" if step == "#" else step for step in body]
        else:
            return []
        _refuse_time(body)
        if own_names := sorted(filter(_is_of_a_job, _names(body))):
            raise InputError(
                f"{function} over the items cannot use {own_names[0].lstrip('$')}. "
                f"Write it as {function}(... for x in items)."
            )
        self.aggregates.append(Aggregate("sum" if function == "len" else function, tuple(body)))
        return [Total(len(self.aggregates) - 1)]

    def condition(self, formula: Expression, node: Node, bound: _Bound) -> list[Step]:
        """The steps end in a comparison."""
        head, parts = node.head, node.parts
        if head == "name" and node.value in self._named:
            return self.condition(named := self._named[node.value], named.tree, {})
        if head in COMPARISONS and (all(map(self._is_number, parts)) or self._is_open(node)):
            return [
                *(x for part in parts for x in self.number(formula, part, bound)),
                Apply(head, 2),
            ]
        if head in ("and", "or", "not"):
            steps: list[Step] = [_ONE if head != "or" else _ZERO]
            for part in reversed(parts):
                stop: list[Step] = [_ONE if head == "or" else _ZERO]
                branches = steps + stop if head == "and" else stop + steps
                steps = [*self.condition(formula, part, bound), *branches, Apply("if", 3)]
        else:
            steps = self._collected(formula, node, bound, "truth")
        return [*steps, _ZERO, Apply(">", 2)]

    def _collected(self, formula: Expression, node: Node, bound: _Bound, kind: str) -> list[Step]:
        """Its operands are its names, and its sums over the items."""
        operands: dict[str, list[Step]] = {}

        def hoisted(part: Node, inner: frozenset[str]) -> Node:
            self._count()
            is_total = part.head in AGGREGATES and not part.parts[1:] and part is not node
            is_total = is_total and self._is_number(part.parts[0])
            if (part.head == "name" or is_total) and part.names.isdisjoint(inner):
                named = self._named.get(part.value)
                if named and not self._is_number(part):
                    steps = self._collected(named, named.tree, {}, "any")
                else:
                    is_raw = self._may_be_anything(part)
                    steps = [part.value] if is_raw else self.number(formula, part, bound)
                operands[name := f"#operand {len(operands)}"] = steps
                return Node("name", span=part.span, value=name)
            return part.rebuilt(lambda child, own: hoisted(child, inner | own))

        tree = hoisted(node, frozenset())
        steps = [step for operand in operands.values() for step in operand]
        _refuse_time(steps)

        @lru_cache(maxsize=4)
        def work_out(*values: Value) -> Value:
            given = dict(zip(operands, values, strict=True))
            known = {name: exact(x) for name, x in given.items() if not isinstance(x, Unfinished)}
            try:
                value = formula.value(known, tree)
            except KeyError as missing:
                # An operand's fault counts only where its value is used.
                return given[missing.args[0]]
            if kind == "number" and not isinstance(value, NUMBERS):
                raise InputError(f"{quote(str(formula))} gives {described(value)}. Give a number.")
            value = bool(value) if kind == "truth" else value
            return Real(+value) if isinstance(value, int | Fraction) else value

        # A step needs an operand.
        return [*steps, _ZERO, Apply(Collected(lambda *x: work_out(*x[:-1])), len(operands) + 1)]


def _by_cases(node: Node) -> Node:
    """[x, y][j] as x if [0, 1][j] == 0 else y, so that x and y stand in no collection."""
    (row, index), span = node.parts, node.span
    places = tuple(Node("constant", value=place) for place in range(len(row.parts)))
    chosen = Node("[]", (Node("(,)", places, row.span), index), span)

    def among(low: int, high: int) -> Node:
        if high - low == 1:
            return row.parts[low]
        is_lower = Node("<", (chosen, places[middle := (low + high) // 2]), span)
        return Node("if", (is_lower, among(low, middle), among(middle, high)), span)

    # The index is checked even where there is no choice.
    whole = among(0, len(places))
    return whole if places[1:] else Node("if", (chosen, whole, whole), span)


def exact(value: Value) -> Value:
    if isinstance(value, Real) and (exact := value.as_fraction()) is not None:
        return whole_if_so(exact)
    return value


def _refuse_time(steps: list[Step]) -> None:
    if "C" in _names(steps):
        raise InputError("C cannot stand in a collection or a sum. Move it out of it.")
    if _names(steps) & OPEN_NAMES:
        raise InputError("t and k cannot stand in a collection or a sum. Move them out of it.")
