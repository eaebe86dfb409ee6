"""The narrowest named problem that holds some built problems, or all that a table builds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reductions.numbers.reals import formula
from reductions.scheduling.laws import Law
from reductions.scheduling.named.built import Built
from reductions.scheduling.named.problem import (
    DUE_DATES,
    OBJECTIVES,
    PRECEDENCE,
    TIMES,
    TWO_RELEASES,
    NamedProblem,
)
from reductions.scheduling.named.rules import (
    ANY_BASE,
    FIXED_BASE,
    Condition,
    Exponent,
    Rule,
    Subject,
)
from reductions.scheduling.problem import Problem
from reductions.support.errors import InputError, UndecidedError

_MISSING = "missing steps"
_SHOPS = (
    *[(shop, *words) for shop in "PQR" for words in ((), ("M_j",))],
    *[("F",), ("F", _MISSING), ("J",), ("P", "chains"), ("FJ",)],
    *[("O",), ("O", _MISSING), ("O", "rcrc"), ("O", _MISSING, "rcrc"), ("FO",)],
)
_RESOURCES = ("res 111", "res 1.1", "res 1..", "res .11", "res")
_LONGEST_BASE = 40


def narrowest(problems: Iterable[Problem]) -> NamedProblem:
    """What cannot be settled makes it wider. Raises UndecidedError if no name covers them all."""
    built = list(map(Built, problems))
    if not built:
        raise InputError("there are no problems to name. Give at least one.")
    counts = {each.problem.machines for each in built}
    bases = {formula(each.problem.base) for each in built if each.has_rates} or {"2"}
    base = bases.pop() if len(bases) == 1 else None
    return narrowed(built, counts.pop() if len(counts) == 1 else None, base)


def narrowed(subjects: Sequence[Subject], machines: int | None, base: str | None) -> NamedProblem:
    """Settle one parameter after another. `machines` and `base` are what all subjects share."""
    own = max(([x.symbol for x in each.measures.values()] for each in subjects), key=len)
    named = NamedProblem("P", machines, frozenset(), own[0], agents=(*own[1:],))

    def first(features: str, choices: Iterable[NamedProblem]) -> NamedProblem:
        for choice in choices:
            asked = ((each, x) for each in subjects for x in choice.conditions(each))
            if all(each.meets(x) for each, x in asked if x.feature in features.split()):
                return choice
        raise UndecidedError(f"no named problem covers the {features.split()[0]} of all instances")

    def plus(*words: str) -> NamedProblem:
        return replace(named, traits=named.traits.union(filter(None, words)))

    def with_objectives(place: int) -> Iterator[NamedProblem]:
        goals, family = list(named.objectives), OBJECTIVES[named.objectives[place]][0]
        ranks = {x: (reads == "f", kin != family) for x, (kin, reads) in OBJECTIVES.items()}
        for goals[place] in sorted(ranks, key=ranks.__getitem__):
            choice = replace(named, objective=goals[0], agents=(*goals[1:],))
            if not choice.has_earliness or all(x.meets(Condition(Rule.WAITING)) for x in subjects):
                yield choice

    named = first("preemption", map(plus, ("", "pmtn")))
    named = first("no-wait", map(plus, ("", "no-wait")))
    named = first("set-ups", map(plus, ("", "s")))
    named = first("resources", map(plus, ("", *_RESOURCES)))
    named = first("precedence", map(plus, ("", *PRECEDENCE)))
    shops = [("P",), ("P", "chains"), *_SHOPS] if machines == 1 else _SHOPS
    if not named.traits.isdisjoint(PRECEDENCE):
        shops = [each for each in shops if "chains" not in each]
    choices = (replace(plus(*x[1:]), shop=x[0]) for x in shops)
    named = first("shop missing-steps notation", choices)
    for place in range(len(own)):
        named = first("objective weights notation", with_objectives(place))
    named = first("release-times", map(plus, ("", TWO_RELEASES, "r")))
    named = first("deadlines", map(plus, ("", "deadlines")))
    if "d" in OBJECTIVES[named.objective][1] and not named.agents:
        named = first("due-dates", map(plus, (*DUE_DATES, "")))
    base = ANY_BASE if base is None else base if len(base) <= _LONGEST_BASE else FIXED_BASE
    laws = (replace(named, exponent=Exponent(law, base, x)) for x in (False, True) for law in Law)
    # With set-ups, any times would count as equal ones.
    equal = TIMES[: 1 if "s" in named.traits else 2]
    named = first("times base shop", [*map(plus, equal), named, *laws, *map(plus, TIMES[2:])])
    return first("waiting costs", map(plus, ("", "nonregular", "waiting")))
