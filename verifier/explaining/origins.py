"""Which part of the source made which part of the target, read off the loops of the build.

An element was made for a part of the source if a loop stood at that part in every turn that made
it. Where a formula is not understood, its elements have no origin.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from reductions import InputError
from reductions.general.reduction import GeneralReduction
from reductions.general.types import Several, Typing
from reductions.language import Map, Value
from reductions.language.costs import Meter
from reductions.language.evaluate import METER, bind, runner
from reductions.language.tree import Loop, Node, names_in
from reductions.language.values import COLLECTIONS, Fault, elements
from reductions.support.effort import attempt, spend

# A given part's name, and one of its elements or, for a list, a place in it.
Piece = tuple[str, Value]
Origin = frozenset[Piece]
# Elements, each with its origin.
_Traced = list[tuple[Value, Origin]]

_NONE: Origin = frozenset()
_STEPS = 100_000
_KEEPING = ("set", "list", "tuple", "sorted")


@dataclass(frozen=True)
class _Scope:
    """`lengths` has the names that count a list, as q = len(clauses) does."""

    values: dict[str, Value]
    traced: dict[str, _Traced] = field(default_factory=dict)
    lengths: dict[str, _Traced] = field(default_factory=dict)

    def value(self, node: Node) -> Value:
        return runner(node)({**self.values, METER: Meter()})

    def hiding(self, values: dict[str, Value]) -> "_Scope":
        traced, lengths = (
            {name: x for name, x in table.items() if name not in values}
            for table in (self.traced, self.lengths)
        )
        return _Scope(self.values | values, traced, lengths)


def keys_of(collection: Value) -> Sequence[Value]:
    """What a Piece calls its elements."""
    return range(len(collection)) if isinstance(collection, tuple) else elements(collection)


def origins(reduction: GeneralReduction, source: Map, built: Map, part: str) -> dict[Value, Origin]:
    """By the keys of this part of the target. Empty if tracing it would take long."""
    kinds = dict(reduction.target_problem.given)
    with suppress(InputError, Fault, KeyError), attempt(_STEPS):
        made = _trace(dict(reduction.parts)[part].tree, _scope(reduction, source))
        # The part's type may have turned a list into a set, there or in each element.
        typing, kind = Typing(reduction.target_problem.names(built)), kinds[part]
        if isinstance(kind, Several):
            made = [(typing.checked(kind.element, element), origin) for element, origin in made]
        made = _aligned(built[part], made)
        return {key: origin for key, (_, origin) in zip(keys_of(built[part]), made, strict=True)}
    return {}


def _scope(reduction: GeneralReduction, source: Map) -> _Scope:
    scope = _Scope(dict(source))
    for name, part in source.items():
        if isinstance(part, COLLECTIONS):
            own = (frozenset([(name, key)]) for key in keys_of(part))
            scope.traced[name] = list(zip(elements(part), own, strict=True))
    for name, formula in (*reduction.source_problem.let, *reduction.let):
        # The fault of a named formula counts only where its value is used.
        with suppress(InputError, Fault, KeyError):
            value, length = scope.value(formula.tree), _counted(formula.tree, scope)
            traced = _trace(formula.tree, scope) if isinstance(value, COLLECTIONS) else None
            scope = scope.hiding({name: value})
            scope.traced.update({} if traced is None else {name: traced})
            scope.lengths.update({} if length is None else {name: length})
    return scope


def _counted(node: Node, scope: _Scope) -> _Traced | None:
    if node.head == "len" and isinstance(scope.value(node.parts[0]), tuple):
        return _trace(node.parts[0], scope)
    return scope.lengths.get(node.value) if node.head == "name" else None


def _trace(node: Node, scope: _Scope) -> _Traced:
    """The elements of a collection, in the order in which a loop meets them."""
    head, parts = node.head, node.parts
    if head == "name" and node.value in scope.traced:
        return scope.traced[node.value]
    if head == "if":
        return _trace(parts[1] if scope.value(parts[0]) else parts[2], scope)
    if head == "for":
        return [(x.value(parts[0]), origin) for x, origin in _turns(node.loops, scope, _NONE)]
    value = scope.value(node)
    if head in ("|", "+"):
        return _aligned(value, [each for part in parts for each in _trace(part, scope)])
    if parts and head in ("-", "&", *_KEEPING):
        return _aligned(value, _trace(parts[0], scope))
    columns: list[_Traced] = []
    if head in ("enumerate", "zip"):
        columns = [_trace(part, scope) for part in (parts if head == "zip" else parts[:1])]
    elif head == "range" and len(parts) == 1 and (listed := _counted(parts[0], scope)):
        columns = [listed]
    return [
        (element, _NONE.union(*(column[place][1] for column in columns)))
        for place, element in enumerate(elements(value))
    ]


def _turns(loops: Sequence[Loop], scope: _Scope, origin: Origin) -> Iterator[tuple[_Scope, Origin]]:
    if not loops:
        yield scope, origin
        return
    pattern, over, conditions = loops[0]
    hidden = scope.hiding(dict.fromkeys(names_in(pattern)))
    for element, more in _trace(over, scope):
        spend()
        inner = replace(hidden, values=dict(hidden.values))
        bind(pattern, element, inner.values)
        if all(map(inner.value, conditions)):
            yield from _turns(loops[1:], inner, origin | more)


def _aligned(collection: Value, made: _Traced) -> _Traced:
    """An element that was made twice keeps only what both turns have in common."""
    if isinstance(collection, tuple) and collection == tuple(element for element, _ in made):
        return made
    common: dict[Value, Origin] = {}
    for element, origin in made:
        common[element] = common.get(element, origin) & origin
    return [(element, common.get(element, _NONE)) for element in elements(collection)]
