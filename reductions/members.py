"""Which jobs the rows of a table make for one instance, and the values of their formulas."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, count
from typing import Any, NamedTuple

from reductions.family import JobFamily
from reductions.numbers.formulas import Evaluator, Formula, Scope
from reductions.numbers.reals import Real
from reductions.scheduling.problem import check_job_count
from reductions.support.errors import InputError, located, quote, shorten
from reductions.support.limits import MAX_JOBS

_LONGEST_NAME = 40

_Rows = Sequence[tuple[Any, ...]]


class Member(NamedTuple):
    """A job to be: its family's number from 0, its place there, and a row of its `each`."""

    name: str
    family: int
    place: int
    row: tuple[Any, ...] = ()


class Members:
    def __init__(self, families: Sequence[JobFamily], scope: Scope, evaluator: Evaluator) -> None:
        self.families, self.evaluator = families, evaluator
        self.formulas = [family.formulas(scope) for family in families]
        self._variables = [family.variables(scope) for family in families]
        rows = []
        for number, family in enumerate(families):
            with located(f"[[jobs]] {number + 1}, {'each' if family.each else 'count'}"):
                rows.append(self._rows(family, self.formulas[number]))
        check_job_count(sum(map(len, rows)))
        self.all = [
            Member(name, number, place, row)
            for number, names in enumerate(_names(families, rows))
            for place, (name, row) in enumerate(zip(names, rows[number], strict=True))
        ]

    def _rows(self, family: JobFamily, formulas: dict[str, Formula]) -> _Rows:
        if family.loop:
            rows: Any = self.evaluator.partly(formulas["each"])
            return tuple(rows)
        if family.each:
            return [()] * self.evaluator.item_count
        return [()] * _count(formulas.get("count"), self.evaluator)

    def identity(self, member: Member) -> Any:
        """What `after` calls it."""
        family = self.families[member.family]
        if not family.each and family.count is None:
            return family.name
        return family.name or "", member.row[0] if family.loop else member.place + 1

    @cached_property
    def by_identity(self) -> dict[Any, list[str]]:
        """Equal elements of a list make several jobs of one identity."""
        names = defaultdict(list)
        for member in self.all:
            names[self.identity(member)].append(member.name)
        return dict(names)

    def value(self, member: Member, key: str, **more: Any) -> Any:
        if self.families[member.family].each == "item":
            own: dict[str, Any] = self.evaluator.item(member.place)
        else:
            variables = (f"${name}" for name in self._variables[member.family])
            own = dict(zip(variables, member.row[1:], strict=True), i=Real(member.place + 1))
        try:
            return self.evaluator.partly(self.formulas[member.family][key], **own, **more)
        except InputError as error:
            raise type(error)(f"job {quote(member.name)}, {key}: {error}") from None


def _count(formula: Formula | None, evaluator: Evaluator) -> int:
    if formula is None:
        return 1
    count = evaluator.value(formula)
    if count > MAX_JOBS:
        return MAX_JOBS + 1
    if count < 0 or count != math.floor(count):
        raise InputError(
            f"{quote(formula.text)} is {shorten(str(count))}, but a count must be a whole number "
            "from 0 up. Correct the formula."
        )
    return math.floor(count)


def _names(families: Sequence[JobFamily], rows: Sequence[_Rows]) -> list[list[str]]:
    """A loop's jobs take the first way of naming them that meets no other name."""
    names = [next(_namings(*pair)) for pair in zip(families, rows, strict=True)]
    taken = {
        name for family, own in zip(families, names, strict=True) if not family.loop for name in own
    }
    for number, family in enumerate(families):
        if family.loop:
            fitting = (x for x in _namings(family, rows[number]) if len({*x} - taken) == len(x))
            names[number] = next(fitting)
            taken.update(names[number])
    return names


def _namings(family: JobFamily, rows: _Rows) -> Iterator[list[str]]:
    """Such as edge-1-2 for the element {1, 2}, unless that is long or unclear. Then numbers."""
    stem = family.name or ""
    if not family.each and family.count is None:
        yield [stem]
    if family.loop:
        from reductions.language import written

        spelled = (re.findall(r"-?[\w.]+", written(row[0], 2 * _LONGEST_NAME)) for row in rows)
        names = ["-".join(filter(None, [stem, *words])) for words in spelled]
        if all(stem != x and len(x) <= _LONGEST_NAME and ".." not in x for x in names):
            yield names
    for mark in chain([""], (f"{number}." for number in count(2))):
        yield [f"{stem}{mark}{number}" for number in range(1, len(rows) + 1)]
