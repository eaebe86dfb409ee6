"""The jobs that a table makes for one instance."""

from collections.abc import Callable, Iterator
from typing import Any

from reductions.family import COLLECTED
from reductions.members import Member, Members
from reductions.numbers.reals import Real
from reductions.scheduling.job import DEFAULTS, Job
from reductions.support.effort import spend
from reductions.support.errors import located


def jobs_of(members: Members, machines: Callable[[], Real]) -> Iterator[Job]:
    keys = [
        [key for key in formulas if key not in ("count", "each", *DEFAULTS.keys() - family.given)]
        for family, formulas in zip(members.families, members.formulas, strict=True)
    ]
    value: Callable[[Member, str], Any] = members.value
    formulas = (pair for each in members.formulas for pair in each.items())
    if any(key in COLLECTED or not formula.is_plain for key, formula in formulas):
        from reductions.flattening import Flattening

        value = Flattening(members, machines()).value
        if any("last" in x.names for each in members.formulas for x in each.values()):
            # A job's name need not be the label of its identity.
            keys = [[*dict.fromkeys([*own, "kind"])] for own in keys]
    for member in members.all:
        spend(5)
        family = members.families[member.family]
        with located(f"[[jobs]] {member.family + 1}"):
            values = {key: value(member, key) for key in keys[member.family]}
            if family.steps:
                steps = (f"step {number}" for number in range(1, len(family.steps) + 1))
                route = [(values.pop(f"{s}, on", None), values.pop(f"{s}, p")) for s in steps]
                values["route"] = route
            yield Job(member.name, agent=family.agent, **values)
