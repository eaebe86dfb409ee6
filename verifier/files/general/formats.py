"""The formats of instances. A file's own marks say which it has; its name says which to write."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from reductions.general.numbers import has_only_items, is_about_numbers
from reductions.general.problem import GeneralProblem
from reductions.general.structure import Formula, Graph, formula_of, graph_of, integers
from reductions.language import Map
from reductions.sources import SOURCES
from reductions.support.errors import InputError
from verifier.files.general import cnf, dimacs_graphs, edge_lists, json_form
from verifier.files.general.given import Entry, FileInstance, Found, Wanted
from verifier.files.general.lines import Line, lines_of
from verifier.files.general.numbers import from_numbers, item_entries
from verifier.files.grids.sheets import Page, read_pages
from verifier.files.items.given import Expected
from verifier.files.items.scanning import BadInput, scan_instances
from verifier.files.readings import ReadingChoices
from verifier.files.text import FilePath, name_of


@dataclass(frozen=True)
class Format:
    """One of lines, for a problem in which `shape` finds its parts. `mark` is found in its text."""

    name: str
    endings: tuple[str, ...]
    mark: re.Pattern[str] | None
    shape: Callable[[GeneralProblem], Graph | Formula | None]
    read: Callable[[list[Line], GeneralProblem], Found]
    write: Callable[[GeneralProblem, Map], list[str]]

    def suits(self, problem: GeneralProblem) -> bool:
        shape = self.shape(problem)
        if isinstance(shape, Graph) and shape.vertex_weights and self.mark is None:
            return False
        # The comments of a file hold the whole numbers.
        return shape is not None and dict(problem.given).keys() <= {
            *shape.parts,
            *integers(problem),
        }


_edge_list = partial(Format, "an edge list", mark=None, shape=graph_of, read=edge_lists.read)
FORMATS = (
    Format("DIMACS CNF", (".cnf", ".dimacs"), cnf.MARK, formula_of, cnf.read, cnf.write),
    _edge_list((".edges", ".edgelist", ".txt"), write=edge_lists.write),
    _edge_list((".csv",), write=partial(edge_lists.write, mark=",")),
    Format(
        "a DIMACS graph",
        (".col", ".clq", ".gr", ".dimacs"),
        dimacs_graphs.MARK,
        graph_of,
        dimacs_graphs.read,
        dimacs_graphs.write,
    ),
)
_JSON_ENDINGS = (".json", ".jsonl")


def scan(
    path: FilePath, wanted: Wanted, choices: ReadingChoices
) -> Iterator[FileInstance | BadInput]:
    """Each instance in a file. A bad one does not hide the others."""
    name, problem = name_of(path), wanted.problem
    try:
        if is_about_numbers(problem):
            yield from _scan_numbers(path, wanted, choices)
            return
        for option in ("layout", "comma", "column"):
            if getattr(choices, option) is not None and not has_only_items(problem):
                raise InputError(f"--{option} is for a list of numbers. Leave it out.")
        for page in read_pages(path, choices):
            outer = f"{name}, {page.place}" if page.name else name
            for inner, read in _entries(page, problem, choices):
                place = f"{outer}, {inner}" if inner else outer
                try:
                    parts, notes = read()
                    yield FileInstance(wanted.completed(parts), (*page.text.notes, *notes), place)
                except InputError as error:
                    yield BadInput(place, str(error))
    except InputError as error:
        yield BadInput(name, str(error))


def _scan_numbers(
    path: FilePath, wanted: Wanted, choices: ReadingChoices
) -> Iterator[FileInstance | BadInput]:
    if wanted.k is not None:
        raise InputError(f"{wanted.problem.name} has no k. Leave out --k.")
    expected = Expected(SOURCES[wanted.problem.name], wanted.target, wanted.goal)
    for each in scan_instances(path, expected, choices):
        if isinstance(each, BadInput):
            yield each
            continue
        try:
            yield from_numbers(wanted.problem, each, strict=wanted.strict)
        except InputError as error:
            yield BadInput(each.place, str(error))


def _entries(page: Page, problem: GeneralProblem, choices: ReadingChoices) -> Iterator[Entry]:
    text = page.text.content
    if has_only_items(problem) and not (json_form.MARK.match(text) and '":' in text):
        yield from item_entries(page, choices)
        return
    if json_form.MARK.match(text):
        yield from json_form.entries(text, problem)
        return
    suited = [each for each in FORMATS if each.suits(problem)]
    marked = next((each for each in FORMATS if each.mark and each.mark.search(text)), None)
    if text.strip() and suited and marked in (None, *suited):
        yield "", partial((marked or suited[0]).read, lines_of(text), problem)
        return
    found = marked.name if marked else "not JSON" if text.strip() else "empty"
    keys = ", ".join(problem.key(name) for name, _ in problem.given)
    forms = dict.fromkeys([*(each.name for each in suited), f"JSON with the keys {keys}"])
    raise InputError(f"the file is {found}. For {problem.name}, give {', or '.join(forms)}.")


def writer(problem: GeneralProblem, path: FilePath) -> Callable[[Map], str]:
    """What gives an instance's text for a file of this name. Raises InputError if nothing does."""
    writers: dict[str, Callable[[GeneralProblem, Map], list[str]]]
    writers = dict.fromkeys(_JSON_ENDINGS, json_form.write)
    writers |= {end: each.write for each in FORMATS if each.suits(problem) for end in each.endings}
    if (write := writers.get(Path(path).suffix.lower() or ".json")) is None:
        raise InputError(
            f"{name_of(path)}: this is no kind of file for {problem.name}. End the name in "
            f"{', '.join(writers)}."
        )
    return lambda instance: "\n".join(write(problem, instance)) + "\n"
