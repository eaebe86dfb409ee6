"""The library's problems about a list of numbers are read from every file of items."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from reductions.general.problem import GeneralProblem
from reductions.language import Value
from reductions.numbers.rationals import whole_if_so
from reductions.sources import SOURCES
from verifier.files.general.given import Entry, FileInstance, Found
from verifier.files.grids.sheets import Page
from verifier.files.items.given import Expected, Instance
from verifier.files.items.scanning import page_entries
from verifier.files.readings import ReadingChoices


def from_numbers(problem: GeneralProblem, given: Instance, *, strict: bool) -> FileInstance:
    """Unless `strict`, numbers that are no source as they stand are scaled, with a note."""
    parts = _parts(problem, given.stated)
    flat = (x for part in parts.values() for x in (part if isinstance(part, tuple) else [part]))
    if strict or all(isinstance(x, int) for x in flat):
        instance = problem.instance(parts)
        if strict or problem.outside_source(instance) is None:
            return FileInstance(instance, given.notes, given.place)
    prepared = SOURCES[problem.name].prepare(**given.stated)
    instance = problem.instance(_parts(problem, prepared.instance.stated))
    return FileInstance(instance, (*given.notes, *prepared.notes), given.place)


def item_entries(page: Page, choices: ReadingChoices) -> Iterator[Entry]:
    """For another problem that has only items. They are read as for PARTITION, and never scaled."""
    for place, read in page_entries(page, Expected(SOURCES["partition"]), choices):
        yield place, partial(_items, read)


def _items(read: Callable[[], Instance]) -> Found:
    given = read()
    parts: dict[str, Value] = {"items": tuple(map(whole_if_so, given.items))}
    if given.target is not None:
        parts["H"] = whole_if_so(given.target)
    return parts, list(given.notes)


def _parts(problem: GeneralProblem, stated: dict[str, Value]) -> dict[str, Value]:
    values = {name: stated[problem.key(name)] for name, _ in problem.given}
    return {
        name: whole_if_so(x) if isinstance(x, int | Fraction) else tuple(map(whole_if_so, x))
        for name, x in values.items()
    }
