"""What a schedule says about the items: the groups that it makes, and whether they solve."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from reductions import Problem, Real, Schedule
from reductions.inferred_maps import Roles, read_off
from reductions.sources import Source
from reductions.sources.selection import Selection
from reductions.support.errors import counted
from verifier.explaining.study import Study
from verifier.views import steps, text
from verifier.views.problems import numbers
from verifier.views.reports.cells import number, whole
from verifier.views.reports.document import Block, Heading, Tabular, say

_SHOWN_GROUPS = 8


class _Reading(NamedTuple):
    """The positions of the items in each group, by the number of its run or machine."""

    sentence: str
    noun: str
    groups: dict[int, list[int]]


def map_back(study: Study, problem: Problem, schedule: Schedule) -> Iterator[Block]:
    instance = study.result.source.instance
    if (reading := _reading(study, problem, schedule)) is None:
        return
    sentence, noun, groups = reading
    if isinstance(instance, Selection):
        first = [k for k, group in groups.items() if instance.accepts(group)]
        finding = f"{noun.title()} {first[0]} is a solution." if first else "None is a solution."
    else:
        first = [k for k, group in groups.items() if _load(instance, group) != instance.target]
        finding = (
            f"The sum is not H in {len(first):,} of them, so they are no solution."
            if first
            else "Each adds up to H, so they solve the instance."
        )
    if len(groups) == 1:
        sentence = "The items all stay together, in one run."
        finding = f"It is {'a' if _solves(instance, reading) else 'no'} solution."
    shown = sorted(list(dict.fromkeys([*first, *groups]))[:_SHOWN_GROUPS])
    more = f" Here are {len(shown)} of them." if len(shown) < len(groups) else ""
    totals = [_totals(instance, groups[k]) for k in shown]
    rows = [
        [str(k), numbers.combined(instance, groups[k], whole, " + ", 36), *total.values()]
        for k, total in zip(shown, totals, strict=True)
    ]
    yield Heading("The map back")
    yield say(f"{sentence} {finding}{more}")
    yield Tabular([noun, "items", *totals[0]], rows)


def uneven_loads(study: Study, problem: Problem, schedule: Schedule) -> str:
    """The loads of the schedule's groups, if these should all be H and are not."""
    instance, reading = study.result.source.instance, _reading(study, problem, schedule)
    if isinstance(instance, Selection) or reading is None or study.result.source.groups:
        return ""
    loads = [whole(_load(instance, group)) for group in reading.groups.values()]
    return text.listed(loads, len(loads), ", ", 60) if len(loads) > 1 else ""


def _solves(instance: Source, reading: _Reading) -> bool:
    return bool(instance.solution_among(list(reading.groups.values())))


def _reading(study: Study, problem: Problem, schedule: Schedule) -> _Reading | None:
    instance = study.result.source.instance
    # If choosing nothing is a solution, the schedule has nothing to add.
    if not study.item_sizes or (isinstance(instance, Selection) and instance.accepts(())):
        return None
    # An interrupted job stands in no one place.
    if any(pieces[1:] for pieces in schedule.pieces):
        return None
    readings = list(_readings(study, problem, schedule))
    # Groups that are no solution are worth showing only if there is one plain way to read them.
    is_plain = len(readings) == 1 and not any(map(steps.has_steps, problem.jobs))
    is_plain &= "uses" not in problem.features
    return next((each for each in readings if is_plain or _solves(instance, each)), None)


def _readings(study: Study, problem: Problem, schedule: Schedule) -> Iterator[_Reading]:
    instance = study.result.source.instance
    positions = {name: k for k, name in enumerate(study.item_sizes, 1)}
    lanes = {
        machine: [positions.get(run.job.name, 0) for run in runs]
        for machine, runs in steps.by_machine(steps.runs_of(problem, schedule)).items()
    }
    items = {machine: list(filter(None, lane)) for machine, lane in lanes.items() if any(lane)}
    if len(items) > 1 and sum(map(len, items.values())) == len(positions):
        sentence = f"The machines divide the items into {len(items):,} groups."
        yield _Reading(sentence, "machine", items)
        if isinstance(instance, Selection) or not study.enforcers:
            return
    named = Roles(list(positions), list(study.enforcers))
    solution = read_off(instance, named, schedule.names, schedule.machines) or ()
    for machine, own in items.items():
        if sorted(own) != list(positions.values()):
            continue
        where = f" on machine {machine}" if problem.machines > 1 else ""
        if study.enforcers and 0 in lanes[machine]:
            runs = [list(run) for is_item, run in groupby(lanes[machine], bool) if is_item]
            cut = "The enforcer cuts" if len(study.enforcers) == 1 else "The enforcers cut"
            sentence = f"{cut} the items{where} into {counted(len(runs), 'run')}."
            yield _Reading(sentence, "run", dict(enumerate(runs, 1)))
        elif len(solution) == 2:
            for count in map(len, solution):
                if 0 < count < len(own) and instance.solution_among([own[:count], own[count:]]):
                    sentence = f"Cut the order{where} behind {counted(count, 'item')}, in two runs."
                    yield _Reading(sentence, "run", {1: own[:count], 2: own[count:]})


def _load(instance: Source, group: Sequence[int]) -> int:
    return sum(instance.items[k - 1] for k in group)


def _totals(instance: Source, group: Sequence[int]) -> dict[str, str]:
    """Each total against what it should be, such as H - 1."""

    def against(total: int, name: str) -> str:
        miss = Real(total) - Real(instance.named_values[name])
        return (
            f"{name} - {number(-miss)}"
            if miss < 0
            else f"{name} + {number(miss)}"
            if miss
            else name
        )

    totals = numbers.totals(instance, group)
    return {noun: against(x, name) for (noun, x), name in zip(totals.items(), "HW", strict=False)}
