"""A problem's rules as a circuit, to which each solution gives values that meet every demand."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from checker.general.circuit import FALSE, TRUE
from checker.general.kinds import Kind
from checker.general.questions import Question
from checker.general.unknowns import (
    Cases,
    Guarded,
    Operations,
    Shaped,
    Sublist,
    Subset,
    Unknown,
    shaped,
    where_defined,
)
from checker.language.evaluation import Scope
from checker.language.syntax import Node
from checker.language.values import Lookup, Undefined, Unsupported

# Their values do not depend on the order of a list.
ORDERLESS = ("all", "any", "sum", "prod", "len", "min", "max", "set", "closure")


class Encoding(Operations):
    def __init__(self, question: Question) -> None:
        super().__init__(question.evaluator)
        self.domains = question.domains
        self.orders: list[list[Cases]] = []
        # By the number of an order, and whether it is closed to a cycle: what follows what.
        self.arcs: dict[tuple[int, bool], dict[Any, int]] = {}
        self.found = {name: self.variables(kind) for name, kind in question.find.items()}
        for rule in question.rules:
            self.circuit.insist(self.holds(rule, question.names | self.found))
        self.finish_orders()

    def variables(self, kind: Kind) -> Any:
        def of(inner: Kind) -> dict[Any, int]:
            return {value: self.circuit.fresh() for value in self.domains.all_values(inner)}

        if kind.is_finite:
            self.circuit.insist_on_one(list((when := of(kind)).values()))
            return Cases(when)
        if kind.head == "set":
            return Subset(of(kind.parts[0]))
        keys = self.domains.all_values(kind.parts[0])
        if kind.head == "map":
            return shaped(Lookup((key, self.variables(kind.parts[1])) for key in keys))
        self.orders.append([Cases(of(kind.parts[0])) for _ in keys])
        return shaped(tuple(self.orders[-1]))

    def is_plain(self, node: Node, names: Scope) -> bool:
        self.do.spend(2 + len(node.names) // 4)
        return not any(isinstance(names[name], Unknown) for name in node.names)

    def holds(self, node: Node, names: Scope) -> int:
        """A literal for whether the value is true. It is free if that is not worked out."""
        head, parts = node.head, node.parts
        try:
            if self.is_plain(node, names):
                return self.truth(self.plain.value(node, names))
            if head == "not":
                return -self.holds(parts[0], names)
            if head in ("and", "or"):
                sign, literals = 1 if head == "and" else -1, []
                for part in parts:
                    literals.append(sign * self.holds(part, names))
                    if literals[-1] == FALSE:
                        break
                return sign * self.every(literals)
            if head in ("all", "any") and parts[0].head == "for":
                turns = self.turns(parts[0], names, TRUE, is_orderless=True)
                return self.quantified(head, [(g, self.holds(*turn)) for g, turn in turns])
            return self.truth(self.value(node, names))
        except (Undefined, Unsupported):
            return self.circuit.fresh()

    def value(self, node: Node, names: Scope, is_orderless: bool = False) -> Any:
        head, parts = node.head, node.parts
        if head == "name":
            return names[node.value]
        if self.is_plain(node, names):
            return self.plain.value(node, names)
        if head == "if":
            condition = self.holds(parts[0], names)
            branches = [(condition, parts[1]), (-condition, parts[2])]
            return self.merged(where_defined(branches, lambda part: self.value(part, names)))
        if head in ("and", "or"):
            first = self.value(parts[0], names)
            stops = self.truth(first) * (1 if head == "or" else -1)
            rest = node._replace(parts=parts[1:]) if parts[2:] else parts[1]
            later = where_defined([(-stops, rest)], lambda part: self.value(part, names))
            return self.merged([(stops, first)] * (stops != FALSE) + later)
        if head == "for":
            turns = self.turns(node, names, TRUE, is_orderless)
            members = where_defined(turns, lambda turn: self.value(*turn))
            is_fixed = all(guard == TRUE for guard, _ in members)
            return shaped(tuple(x for _, x in members)) if is_fixed else Sublist(members)
        is_orderless = head in ORDERLESS and len(parts) == 1
        return self.apply(head, [self.value(part, names, is_orderless) for part in parts])

    def turns(
        self, node: Node, names: Scope, guard: int, is_orderless: bool
    ) -> Iterator[tuple[int, tuple[Node, Scope]]]:
        """Each turn that may be taken, with the formula of its element and its names."""
        if guard == FALSE:
            return
        if node.head == "yield":
            yield guard, (node.parts[0], names)
        elif node.head == "where":
            guard = self.every((guard, self.holds(node.parts[0], names)))
            yield from self.turns(node.parts[1], names, guard, is_orderless)
        else:

            def members(over: Node) -> Guarded:
                value = self.value(over, names)
                return (is_orderless and self.successors(value)) or self.members(value)

            guarded = self.within([(guard, node.parts[0])], members)
            for inner, bound in where_defined(guarded, lambda x: self.bound(node.value, x)):
                self.do.spend(3 + len(names) // 20)
                yield from self.turns(node.parts[1], names | bound, inner, is_orderless)

    def bound(self, pattern: Any, value: Any) -> Scope:
        if type(pattern) is str:
            return {pattern: value}
        row, names = self.apply("unpack", [value, len(pattern)]), Scope()
        for place, inner in enumerate(pattern):
            self.do.spend(2)
            names |= self.bound(inner, self.apply("[]", [row, place]))
        return names

    def successors(self, value: Any) -> Guarded:
        """The pairs of neighbours in an order get a variable for each pair of values."""
        is_row = type(value) is Shaped and type(value.parts) is tuple
        pairs = [x.parts if type(x) is Shaped else x for x in value.parts] if is_row else []
        for number, order in enumerate(self.orders):
            self.do.spend(len(order))
            cycle = list(zip(order, order[1:] + order[:1], strict=True))
            if len(order) >= 3 and pairs in (cycle, cycle[:-1]):
                if (key := (number, pairs == cycle)) not in self.arcs:
                    arcs = ((u, v) for u in order[0].when for v in order[0].when if u != v)
                    self.arcs[key] = {arc: self.circuit.fresh() for arc in arcs}
                return self.members(Subset(self.arcs[key]))
        return []

    def finish_orders(self) -> None:
        circuit = self.circuit
        uses = [*circuit.gates.values(), *circuit.demands, *(x.weights for x in circuit.totals)]
        used = set(map(abs, chain.from_iterable(uses))) if self.arcs else set()
        for number, order in enumerate(self.orders):
            rows = [list(place.when.values()) for place in order]
            for line in (*rows, *zip(*rows, strict=True)):
                circuit.insist_on_one(line)
            is_only_a_cycle = (number, True) in self.arcs and (number, False) not in self.arcs
            if is_only_a_cycle and used.isdisjoint(chain.from_iterable(rows)):
                # The rules see only the cycle, so it may as well start at the first value.
                circuit.insist(rows[0][0])
        for (number, is_cycle), arcs in self.arcs.items():
            self.link([place.when for place in self.orders[number]], arcs, is_cycle)

    def link(self, places: list[dict[Any, int]], arcs: dict[Any, int], is_cycle: bool) -> None:
        circuit = self.circuit
        leaving = {u: [] if is_cycle else [x] for u, x in places[-1].items()}
        entering = {v: [] if is_cycle else [x] for v, x in places[0].items()}
        for (u, v), arc in arcs.items():
            if -arc not in circuit.insisted:
                leaving[u].append(arc)
                entering[v].append(arc)
                self.do.spend(8 * len(places))
                for k in range(0 if is_cycle else 1, len(places)):
                    here, there = places[k - 1][u], places[k][v]
                    circuit.demands += [[-arc, -here, there], [-arc, here, -there]]
        for line in (*leaving.values(), *entering.values()):
            circuit.insist_on_one(line)
