"""Turn a problem's rules, for one instance, into clauses.

A candidate on which every rule has a value is a model exactly if it meets them all. On any other
the clauses may say anything, and the plain evaluator reports the fault. So a Fault is raised here
only if every candidate that comes to that part of the rule meets it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, Self

from reductions.general.problem import GeneralProblem
from reductions.general.types import MapOf, Order, Several, Type, Typing
from reductions.language import Map, Set, Value
from reductions.language.costs import Meter
from reductions.language.evaluate import METER, Names, bind, runner
from reductions.language.tree import Loop, Node, Pattern, listed_turns, variables_of
from reductions.language.values import Fault, elements, too_many_parts
from reductions.support.effort import spend
from reductions.support.limits import MAX_PARTS
from verifier.solvers.general.operations import apply
from verifier.solvers.general.unknowns import (
    Bit,
    Chosen,
    Derived,
    Forms,
    Listing,
    Lookup,
    Subset,
    Sum,
    Unknown,
    Unsupported,
    bit,
    chosen,
    listing,
    row,
    row_of,
)
from verifier.solvers.sat.circuit import FALSE, TRUE, Circuit

# Gives a part of the solution from the unknowns that are true.
Reader = Callable[[set[int]], Value]

_UNKNOWN = frozenset({Bit, Chosen, Derived, Sum, Subset, Listing, Lookup})


class Compiled(NamedTuple):
    """`unknowns` determine a candidate. Unless `is_whole`, some rule was left out.

    A model of `undefined` breaks no rule, but some rule has no value for it.
    """

    clauses: list[list[int]]
    undefined: list[list[int]] | None
    unknowns: list[int]
    readers: dict[str, Reader]
    is_whole: bool

    def candidate(self, model: set[int]) -> Map:
        return Map((name, read(model)) for name, read in self.readers.items())


def compile_rules(problem: GeneralProblem, instance: Map) -> Compiled:
    names, circuit = problem.names(instance), Circuit()
    space, readers, found = _Space(circuit, Typing(names)), {}, {}
    for name, kind in problem.find:
        found[name], readers[name] = space.part(kind)
    holding, unbroken, faults = list(space.conditions), list(space.conditions), list[int]()
    is_whole = True
    for _, formula in problem.rules:
        if FALSE in unbroken:
            break
        rule = _Rule(Forms(circuit))
        try:
            holding.append(rule.truth(formula.tree, {**names, **found, METER: Meter()}))
        except (Unsupported, Fault):
            is_whole = False
        else:
            unbroken.append(
                circuit.any((holding[-1], *rule.faults)) if rule.faults else holding[-1]
            )
            faults += rule.faults
    clauses = circuit.clauses(circuit.all(holding))
    undefined = circuit.clauses(circuit.all((*unbroken, circuit.any(faults)))) if faults else None
    return Compiled(clauses, undefined, space.unknowns, readers, is_whole)


class _Space:
    """The unknowns for each type that can be found, and the conditions that make them a value."""

    def __init__(self, circuit: Circuit, typing: Typing) -> None:
        self._circuit, self._typing = circuit, typing
        self.unknowns: list[int] = []
        self.conditions: list[int] = []

    def _new(self, values: Sequence[Value]) -> dict[Value, int]:
        spend(1 + len(values) // 4)
        if len(self.unknowns) + len(values) > MAX_PARTS:
            raise too_many_parts()
        made = {value: self._circuit.unknown() for value in values}
        self.unknowns += made.values()
        return made

    def _one(self, values: Sequence[Value]) -> dict[Value, int]:
        made = self._new(values)
        self.conditions.append(self._circuit.one_of(list(made.values())))
        return made

    def part(self, kind: Type) -> tuple[Value, Reader]:
        listed = self._typing.all_values
        if isinstance(kind, Several) and kind.size is None:
            members = self._new(listed(kind.element))
            return Subset(members), lambda model: Set(x for x in members if members[x] in model)
        if isinstance(kind, MapOf):
            values = listed(kind.value)
            cells = {key: self._one(values) for key in Set(listed(kind.key)).ordered}
            unknown = Lookup({key: _choice(cell) for key, cell in cells.items()})
            return unknown, lambda model: Map((key, _read(cells[key], model)) for key in cells)
        if isinstance(kind, Order):
            values = listed(kind.element)
            places = [self._one(values) for _ in values]
            self.conditions += (self._circuit.one_of([at[x] for at in places]) for x in values)
            return row(map(_choice, places)), lambda model: tuple(_read(at, model) for at in places)
        cell = self._one(listed(kind))
        return _choice(cell), lambda model: _read(cell, model)


def _choice(cell: dict[Value, int]) -> Value:
    return chosen([(unknown, value) for value, unknown in cell.items()])


def _read(cell: dict[Value, int], model: set[int]) -> Value:
    return next(value for value, unknown in cell.items() if unknown in model)


class _Rule:
    """An evaluator for a formula in which some names are unknown."""

    def __init__(self, forms: Forms) -> None:
        self._forms, self._circuit = forms, forms.circuit
        self._path = _Path(forms.circuit)

    @property
    def faults(self) -> list[int]:
        return self._path.faults

    def truth(self, node: Node, names: Names) -> int:
        if _is_plain(node, names):
            return TRUE if runner(node)(names) else FALSE
        head, parts = node.head, node.parts
        if head == "not":
            return -self.truth(parts[0], names)
        if head in ("and", "or"):
            sign = 1 if head == "and" else -1
            return sign * self._circuit.all(self._in_turn(parts, names, sign))
        if head in ("all", "any") and (inner := parts[0]).head == "for":
            sign, found = 1 if head == "all" else -1, []
            for guards, own in self._turns(inner.loops, dict(names), ()):
                with self._path.where(guards):
                    if (holds := sign * self.truth(inner.parts[0], own)) != TRUE:
                        found.append(-self._circuit.all((*guards, -holds)))
            return sign * self._circuit.all(found)
        return self._forms.truth(self.value(node, names))

    def _in_turn(self, parts: Sequence[Node], names: Names, sign: int) -> list[int]:
        found: list[int] = []
        for part in parts:
            with self._path.where(found):
                if (holds := sign * self.truth(part, names)) == FALSE:
                    return [FALSE]
                if holds != TRUE:
                    found.append(holds)
        return found

    def value(self, node: Node, names: Names) -> Value:
        if _is_plain(node, names):
            return runner(node)(names)
        head, parts = node.head, node.parts
        if head == "name":
            return names[node.value]
        if head in ("not", "all", "any") and (head == "not" or parts[0].head == "for"):
            return bit(self.truth(node, names))
        if head == "if":
            return self._branches(self.truth(parts[0], names), parts[1], parts[2], names)
        if head in ("and", "or"):
            rest = Node(head, parts[1:], node.span) if parts[2:] else parts[1]
            branches = (rest, parts[0]) if head == "and" else (parts[0], rest)
            return self._branches(self.truth(parts[0], names), *branches, names)
        if head == "for":
            entries = []
            for guards, own in self._turns(node.loops, dict(names), ()):
                with self._path.where(guards):
                    entries.append((self._circuit.all(guards), self.value(parts[0], own)))
            return listing(entries)
        operands = [self.value(part, names) for part in parts]
        spend()
        return apply(self._forms, head, operands)

    def _branches(self, condition: int, then: Node, otherwise: Node, names: Names) -> Value:
        if abs(condition) == TRUE:
            return self.value(then if condition == TRUE else otherwise, names)
        options = []
        for case, branch in ((condition, then), (-condition, otherwise)):
            with self._path.where((case,)):
                options.append((case, self.value(branch, names)))
        if not options:
            raise Fault("neither branch has a value")
        return self._forms.select(options) if options[1:] else options[0][1]

    def _turns(
        self, loops: Sequence[Loop], names: Names, guards: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, ...], Names]]:
        """The names in each turn, and the conditions under which it is taken."""
        (pattern, over, conditions), entries = _sifted(loops[0], names), []
        with self._path.where(guards):
            entries = self._forms.entries(self.value(over, names))
        names = dict(names)
        names[METER].charge(len(entries))
        for present, element in entries:
            for case, value in self._unpackable(pattern, element):
                taken = (*guards, *(x for x in (present, case) if x != TRUE))
                is_taken = False
                with self._path.where(taken):
                    _bind(pattern, value, names)
                    is_taken = True
                for condition in conditions if is_taken else ():
                    holds = FALSE
                    with self._path.where(taken):
                        holds = self.truth(condition, names)
                    if not (is_taken := holds != FALSE):
                        break
                    taken += (holds,) if holds != TRUE else ()
                if is_taken:
                    yield from (
                        self._turns(loops[1:], names, taken) if loops[1:] else [(taken, names)]
                    )

    def _unpackable(self, pattern: Pattern, value: Value) -> list[tuple[int, Value]]:
        return [(TRUE, value)] if _has_shape(pattern, value) else self._forms.cases(value)


def _is_plain(node: Node, names: Names) -> bool:
    return _UNKNOWN.isdisjoint(map(type, map(names.__getitem__, node.names)))


def _sifted(loop: Loop, names: Names) -> Loop:
    """The same loop, in which the plain evaluator tries the first condition if it can."""
    if loop.conditions and _is_plain((sifted := _with_first_condition(loop)).over, names):
        return sifted
    return loop


@lru_cache(maxsize=256)
def _with_first_condition(loop: Loop) -> Loop:
    own = variables_of([loop])
    kept = listed_turns((loop._replace(conditions=loop.conditions[:1]),), own)
    return Loop(own, kept, loop.conditions[1:])


def _has_shape(pattern: Pattern, value: Value) -> bool:
    if isinstance(pattern, str) or not isinstance(value, Unknown):
        return True
    parts = row_of(value) or ()
    return len(parts) == len(pattern) and all(map(_has_shape, pattern, parts))


def _bind(pattern: Pattern, value: Value, names: Names) -> None:
    bind(pattern, value, names, lambda x: row_of(x) or elements(x))


class _Path:
    """The conditions under which a candidate comes to the part of a rule that is being compiled.

    A Fault under some condition is passed over, as the other candidates do not meet it.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._open: list[Sequence[int]] = []
        # Under each of these, the rule has no value.
        self.faults: list[int] = []

    def where(self, conditions: Sequence[int]) -> Self:
        self._open.append(conditions)
        return self

    def __enter__(self) -> None:
        return

    def __exit__(self, kind: type | None, *_: object) -> bool:
        if is_passed_over := kind is Fault and bool(self._open[-1]):
            self.faults.append(self._circuit.all(chain.from_iterable(self._open)))
        self._open.pop()
        return is_passed_over
