"""The conditions that speak only of which machines a job visits."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from reductions.scheduling.named.rules import Rule
from reductions.scheduling.outline import ANY, CHOICE, SOME

OF_ROUTES = (
    *[Rule.ONE_STEP, Rule.COUNTED_ONCE, Rule.NO_WAIT, Rule.ORDERED, Rule.UNORDERED, Rule.FREE],
    *[Rule.PINNED, Rule.NO_RETURN, Rule.MOVES_ON, Rule.FLOW, Rule.COMPLETE],
)


class Routes(NamedTuple):
    """Each route, cut after two laps, with a job that takes it. `machines` is None if unknown."""

    jobs: Mapping[Sequence[int], str]
    machines: int | None
    is_open: bool

    def breach(self, rule: Rule) -> str | None:
        """What stands against the rule. Whatever is unknown counts against it."""
        if rule is Rule.FLOW:
            return self._crossing()
        found = ((job, self._breach_of(rule, route)) for route, job in self.jobs.items())
        return next((f"{job} {fault}" for job, fault in found if fault), None)

    def _breach_of(self, rule: Rule, route: Sequence[int]) -> str | None:
        is_alone, is_long = self.machines == 1, len(route) > 1
        known = {1} if is_alone else set(route) - {ANY, CHOICE, SOME}
        free = 0 if is_alone else route.count(ANY) + route.count(CHOICE)
        match rule:
            case Rule.ONE_STEP | Rule.COUNTED_ONCE:
                is_broken, fault = is_long, "has several steps"
            case Rule.NO_WAIT:
                is_broken, fault = is_long, "may pause between its steps"
            case Rule.ORDERED:
                is_broken, fault = is_long and self.is_open, "may run its steps in any order"
            case Rule.UNORDERED:
                is_broken, fault = is_long and not self.is_open, "has its steps in a fixed order"
            case Rule.FREE:
                is_broken, fault = not is_alone and set(route) != {ANY}, "is tied to a machine"
            case Rule.PINNED:
                is_broken, fault = free > 0, "may choose its machine"
            case Rule.NO_RETURN:
                visits = len(route) - free
                is_broken, fault = is_long and len(known) < visits, "visits a machine twice"
            case Rule.MOVES_ON:
                is_broken = any(is_alone or x == y or SOME in (x, y) for x, y in pairwise(route))
                fault = "has two steps in a row on one machine"
            case Rule.COMPLETE:
                is_broken, fault = len(known) != self.machines, "has no step on some machine"
            case _:
                raise AssertionError(rule)
        return fault if is_broken else None

    def _crossing(self) -> str | None:
        """The machines' numbers are only names, so any one order will do."""
        moves = {
            (x, y): job
            for route, job in self.jobs.items()
            for x, y in pairwise(route)
            if x != y and {ANY, CHOICE}.isdisjoint((x, y))
        }
        order = TopologicalSorter[int]()
        for (x, y), job in moves.items():
            if SOME in (x, y):
                return f"{job} has a machine that a formula gives"
            order.add(y, x)
        try:
            order.prepare()
        except CycleError as error:
            circle = list(pairwise(error.args[1]))
            said = [f"{moves[x, y]} goes from machine {x} to {y}" for x, y in circle[:3]]
            return " while ".join(said) + (" and so on in a circle" if circle[3:] else "")
        return None
