"""Turn a table's collections into what a problem file can hold: names, labels and plain formulas.

So a built problem keeps nothing of the source instance, and can be written down and checked.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from reductions.language import Map, Set, Value, written
from reductions.language.in_tables import exact
from reductions.language.values import COLLECTIONS, NUMBERS, described, elements
from reductions.members import Member, Members
from reductions.numbers.formulas.evaluate import Unfinished
from reductions.numbers.formulas.text import text_of
from reductions.numbers.reals import Real
from reductions.scheduling.job import NO_KIND, ByCase, Kind
from reductions.support.effort import spend
from reductions.support.errors import InputError, PastLimit, located, quote, suggest
from reductions.support.limits import MAX_CASES, MAX_FORMULA_LENGTH, MAX_MACHINES

_PLAIN_LABEL = re.compile(r"[\w.+-][\w .,(){}+-]{0,59}")
_LARGEST_LABEL = 10**50
# Up to so many different times are written as a chain of ifs.
_CHAINED = 3


class Flattening:
    def __init__(self, members: Members, machines: Real) -> None:
        self._members = members
        self._machines = math.floor(min(max(machines, Real(1)), Real(MAX_MACHINES)))
        self._cases_left = MAX_CASES

    def value(self, member: Member, key: str) -> Any:
        members, word = self._members, key.rpartition(" ")[2]
        if word == "p" and members.formulas[member.family][key].names & {"machine", "last"}:
            return self._by_case(member, key)
        if key == "kind":
            label = self._kinds[self._kind(member)]
            return None if label == member.name else label
        value = members.value(member, key)
        with located(f"job {quote(member.name)}, {key}"):
            if key == "after":
                return self._predecessors(value)
            if key == "route":
                return _route(value)
            return amounts(value) if key == "uses" else _machines(value) if word == "on" else value

    def _predecessors(self, value: Value) -> list[str]:
        known = self._members.by_identity
        listed = elements(value) if isinstance(value, COLLECTIONS) else [exact(value)]
        if value in known and not all(each in known for each in listed):
            listed = [value]
        for identity in listed:
            if identity not in known:
                some = list(map(written, known))
                example = f"Give a name, or a name with an element or a number, as in {some[-1]}."
                remedy = suggest(written(identity), some[:200], example)
                raise InputError(f"there is no job {written(identity)}. {remedy}")
        return [name for identity in listed for name in known[identity]]

    def _kind(self, member: Member) -> Value:
        members = self._members
        if "kind" in members.formulas[member.family]:
            return exact(members.value(member, "kind"))
        return members.identity(member)

    @cached_property
    def _kinds(self) -> dict[Value, Kind]:
        """The label of each kind. That of a job's identity is the job's name, if it can be."""
        labels: dict[Value, Kind] = {NO_KIND: NO_KIND}
        taken: set[Kind] = {NO_KIND}
        for member in self._members.all:
            if (kind := self._kind(member)) not in labels:
                is_own = kind == self._members.identity(member)
                label = member.name if is_own else _spelled(kind)
                number = len(labels)
                while label in taken or not _PLAIN_LABEL.fullmatch(str(label)):
                    label, number = f"kind {number}", number + 1
                labels[kind] = label
                taken.add(label)
        return labels

    def _by_case(self, member: Member, key: str) -> Any:
        """A case that has no value is left out. It is an error only if some schedule meets it."""
        formulas = self._members.formulas[member.family]
        names = [name for name in ("machine", "last") if name in formulas[key].names]
        machines: Iterable[int] = range(1, self._machines + 1) if "machine" in names else [1]
        if "machine" in names and (place := f"{key[:-1]}on") in formulas:
            on = self.value(member, place)
            machines = [x for x in machines if (x in on if isinstance(on, Set) else on == x)]
        kinds = self._kinds if "last" in names else {NO_KIND: NO_KIND}
        cases = [(machine, kind) for machine in machines for kind in kinds]
        self._cases_left -= len(cases)
        if self._cases_left < 0:
            raise PastLimit(
                f"the times have over {MAX_CASES:,} cases of machine and last, which is the "
                "limit. Use fewer jobs, machines or kinds."
            )
        times: dict[str, list[str]] = defaultdict(list)
        fault, is_rational = None, True
        for machine, kind in cases:
            spend(2)
            try:
                time = self._members.value(member, key, machine=Real(machine), last=kind)
            except PastLimit:
                raise
            except InputError as error:
                fault = fault or error
                continue
            parts = {"machine": str(machine), "last": repr(kinds[kind])}
            case = ", ".join(parts[name] for name in names)
            is_rational &= isinstance(time, Real) and time.as_fraction() is not None
            text = text_of(time.steps if isinstance(time, Unfinished) else (time,))
            times[text].append(f"({case})" if names[1:] else case)
        if fault and not times:
            raise fault
        if not fault and len(times) < 2:
            return next(iter(times), "0")
        subject = f"({', '.join(names)})" if names[1:] else names[0]
        text = _written_out(subject, times, is_whole=not fault, is_rational=is_rational)
        if len(text) > MAX_FORMULA_LENGTH:
            raise PastLimit(
                f"job {quote(member.name)}, {key}: with its cases written out, the time has over "
                f"{MAX_FORMULA_LENGTH:,} characters, the limit. Use fewer machines or kinds."
            )
        return ByCase(text)


def _written_out(
    subject: str, times: dict[str, list[str]], *, is_whole: bool, is_rational: bool
) -> str:
    """Only rational numbers may stand in a map."""
    if is_rational and not (is_whole and len(times) <= _CHAINED):
        entries = (f"{case}: {time}" for time, cases in times.items() for case in cases)
        return f"{{{', '.join(entries)}}}[{subject}]"
    order = sorted(times, key=lambda time: len(times[time])) + ([] if is_whole else ["1/0"])

    def among(some: list[str]) -> str:
        if not some[1:]:
            return some[0]
        first, others = some[: len(some) // 2], some[len(some) // 2 :]
        cases = ", ".join(case for time in first for case in times[time])
        then = f"({among(first)})" if first[1:] else first[0]
        return f"{then} if {subject} in {{{cases}}} else {among(others)}"

    return among(order)


def _spelled(value: Value) -> Kind:
    if isinstance(value, NUMBERS) and not -_LARGEST_LABEL < value < _LARGEST_LABEL:
        return ""
    return value if type(value) in (str, int) else written(value, 200).replace("'", "")


def amounts(value: Value) -> dict[str, Value]:
    """A resource may be any value. Text stays as it is, and another value is written out."""
    if value in ((), Set()):
        return {}
    if not isinstance(value, Map):
        raise InputError(f"it gives {described(value)}. Give a map, such as {{'crew': 2}}.")
    return {_resource(key): _number(amount, "an amount") for key, amount in value.items()}


def _resource(key: Value) -> str:
    """What is written out starts with no letter, so no two keys get one name."""
    is_word = isinstance(key, str) and key[:1].isalpha() and key not in ("True", "False")
    return key if is_word else written(key, MAX_FORMULA_LENGTH)


def _number(value: Value, what: str) -> Value:
    if not isinstance(value, NUMBERS):
        raise InputError(f"{what} is {described(value)}. Give a number.")
    return value if isinstance(value, Real) else +value


def _machines(value: Value) -> Value:
    if isinstance(value, tuple | Set):
        return Set(_number(each, "a machine") for each in value)
    return _number(value, "the machine")


def _route(value: Value) -> list[tuple[Value, Value]]:
    if not isinstance(value, tuple) or any(type(x) is not tuple or len(x) != 2 for x in value):
        raise InputError(
            f"it gives {described(value)}. Give a list of pairs (machine, time), in their order."
        )
    return [(_machines(on), _number(time, "a time")) for on, time in value]
