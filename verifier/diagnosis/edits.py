"""The reductions that are one small edit away from a given one, the likeliest slips first."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from reductions import InputError, JobFamily, Reduction
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction, read_reduction
from reductions.general.structure import graph_of
from reductions.general.types import Integer
from reductions.scheduling.problem import FLAGS
from verifier.diagnosis.rewording import grouped, off_by_one, reworded, shifted

_NUMBER_KEYS = ("count", "a", "b", "p", "r", "d", "deadline", "w", "repeat", "cost")


class Edit(NamedTuple):
    """`words` say what to do, as a clause."""

    words: str
    reduction: Any


class _Cell(NamedTuple):
    """A formula, under a heading or at the top, and what makes the reduction with another."""

    heading: str
    key: str
    text: str
    put: Callable[[str], Any]
    is_number: bool


# The words of an edit, and what makes its reduction. That may turn out to be no valid one.
_Draft = tuple[str, Callable[[], Any]]


def nearby(reduction: Any) -> Iterator[Edit]:
    """None for Python code or a chain. No two are the same."""
    if isinstance(reduction, Reduction):
        cells, missing = [*_cells_of_table(reduction)], _missing_in_table(reduction)
    elif isinstance(reduction, GeneralReduction):
        cells, missing = [*_cells_of_build(reduction)], _missing_in_build(reduction)
    else:
        return
    numbers = [cell for cell in cells if cell.is_number]
    drafts = chain(
        _changed(numbers, lambda text: (shifted(text, 1), shifted(text, -1))),
        _changed(numbers[:1], lambda _: ["0"] if isinstance(reduction, Reduction) else []),
        _changed(cells, off_by_one),
        missing,
        _changed(cells, reworded),
        _changed(numbers, lambda text: (f"2*{grouped(text)}", f"{grouped(text)}/2")),
    )
    yield from _made(drafts)


def assumptions(reduction: Any) -> Iterator[Edit]:
    return _made(
        _assumptions(reduction) if isinstance(reduction, Reduction | GeneralReduction) else ()
    )


def _made(drafts: Iterable[_Draft]) -> Iterator[Edit]:
    seen = set()
    for words, make in drafts:
        if words not in seen:
            seen.add(words)
            with suppress(InputError):
                yield Edit(words, make())


def line(key: str, text: object) -> str:
    return f"{key} = {json.dumps(text, ensure_ascii=False)}"


def called(family: JobFamily) -> str:
    if family.name is None:
        return "the items' jobs" if family.each == "item" else f"the jobs for {family.each}"
    return f"{'the jobs' if family.each or family.count else 'job'} {family.name}"


def _changed(cells: list[_Cell], changes: Callable[[str], Any]) -> Iterator[_Draft]:
    for heading, key, text, put, _ in cells:
        for new in changes(old := " ".join(text.split())) if "#" not in text else ():
            if new != old:
                place = f"{heading}, " if heading else ""
                yield f'{place}write {line(key, new)} in place of "{old}"', partial(put, new)


def _with_family(table: Reduction, number: int, **keys: Any) -> Reduction:
    jobs = [replace(x, **keys) if place == number else x for place, x in enumerate(table.jobs)]
    return replace(table, jobs=jobs)


def _cells_of_table(table: Reduction) -> Iterator[_Cell]:
    def on_top(key: str, text: Any) -> Reduction:
        return replace(table, **{key: text})

    def in_family(number: int, key: str, text: str) -> Reduction:
        return _with_family(table, number, **{key: text})

    def in_step(number: int, place: int, text: str) -> Reduction:
        steps = table.jobs[number].steps
        steps[place] = steps[place][0], text
        return _with_family(table, number, route=steps)

    def named(name: str, text: str) -> Reduction:
        return on_top("let", dict(table.let) | {name: text})

    def bound(name: str, text: str) -> Reduction:
        agents = dict(table.agents)
        return on_top("agents", agents | {name: agents[name]._replace(threshold=text)})

    yield _Cell("", "threshold", table.threshold, partial(on_top, "threshold"), True)
    for number, family in reversed(list(enumerate(table.jobs))):
        heading, given = f"for {called(family)}", {"count", "each", *family.given}
        for key in (*_NUMBER_KEYS, "after", "uses", "each", "on", "route"):
            text = family.loop if key == "each" else getattr(family, key)
            if key in given and isinstance(text, str):
                yield _Cell(
                    heading, key, text, partial(in_family, number, key), key in _NUMBER_KEYS
                )
        for place, (_, time) in enumerate(family.steps):
            where = f"in step {place + 1} of {called(family)}"
            yield _Cell(where, "p", time, partial(in_step, number, place), True)
    for key in ("machines", "resources"):
        if (text := getattr(table, key)) is not None:
            yield _Cell("", key, text, partial(on_top, key), key == "machines")
    for name, agent in dict(table.agents).items():
        yield _Cell(f"for agent {name}", "threshold", agent.threshold, partial(bound, name), True)
    for name, text in dict(table.let).items():
        yield _Cell("under [let]", name, text, partial(named, name), True)


def _missing_in_table(table: Reduction) -> Iterator[_Draft]:
    for flag in FLAGS:
        if getattr(table, flag) or (flag != "waiting" and any(x.route for x in table.jobs)):
            value: Any = not getattr(table, flag)
            yield f"write {line(flag, value)}", partial(replace, table, **{flag: value})
    for number, family in reversed(list(enumerate(table.jobs))):
        for key, text in _missing_keys(table, family):
            if key not in family.given:
                make = partial(_with_family, table, number, **{key: text})
                yield f"for {called(family)}, add {line(key, text)}", make


def _missing_keys(table: Reduction, family: JobFamily) -> Iterator[tuple[str, str]]:
    """What would pin a job down: to the moment that it has, or to where a solution leaves room."""
    time = family.p or family.a or " + ".join(grouped(p) for _, p in family.steps) or "0"
    amount = int(time) if time.isdecimal() and len(time) < 20 else None

    def moved(moment: str, sign: int) -> str:
        if amount is not None:
            return shifted(moment, sign * amount)
        return f"{moment} {'+' if sign > 0 else '-'} {grouped(time)}"

    yield from (("r", moved(end, -1)) for end in (family.deadline, family.d) if end is not None)
    yield from [("deadline", family.d)] if family.d is not None else ()
    yield from [("deadline", moved(family.r, 1))] if "r" in family.given else ()
    if table.source_problem is not None:
        return
    if family.each:
        yield "w", "h"
        return
    start = (
        "H"
        if family.count is None
        else f"i*H + (i - 1){'' if amount == 1 else f'*{grouped(time)}'}"
    )
    yield from (("r", start), ("deadline", moved(start, 1)), ("w", "H"), ("w", "0"))
    yield from (("b", rate) for rate in ("H", f"1/{grouped(start)}") if table.law and family.a)


def _with_keys(reduction: GeneralReduction, **keys: Any) -> GeneralReduction:
    document, ends = {**reduction.document, **keys}, dict[str, GeneralProblem]()
    ends[document["source"]] = reduction.source_problem
    ends[document["target"]] = reduction.target_problem
    return read_reduction(document, ends.__getitem__)


def _cells_of_build(reduction: GeneralReduction) -> Iterator[_Cell]:
    def put(heading: str, key: str, text: str) -> GeneralReduction:
        return _with_keys(reduction, **{heading: {**reduction.document[heading], key: text}})

    target = reduction.target_problem
    numbers = {
        x
        for name, kind in target.given
        if isinstance(kind, Integer)
        for x in (name, target.key(name))
    }
    for heading in ("build", "let", "forward", "backward"):
        for key, text in reduction.document.get(heading, {}).items():
            is_number = heading == "let" or (heading == "build" and key in numbers)
            yield _Cell(f"under [{heading}]", key, str(text), partial(put, heading, key), is_number)


def _missing_in_build(reduction: GeneralReduction) -> Iterator[_Draft]:
    """The edges within each gadget, which joins the vertices that agree in one place."""
    graph, build = graph_of(reduction.target_problem), reduction.document.get("build", {})
    if graph is None or graph.is_directed or not {graph.vertices, graph.edges} <= build.keys():
        return
    vertices, edges = (" ".join(str(build[x]).split()) for x in (graph.vertices, graph.edges))
    for place in range(3):
        pairs = f"{{x, y}} for x in {vertices} for y in {vertices}"
        more = f"{{{pairs} if x != y and x[{place}] == y[{place}]}}"
        make = partial(_with_keys, reduction, build={**build, graph.edges: f"({edges}) | {more}"})
        yield f'under [build], add "| {more}" to {graph.edges}', make


def _assumptions(reduction: Any) -> Iterator[_Draft]:
    """Each leaves out only instances that a textbook would deal with beforehand."""
    problem, texts = reduction.source_problem, list[str]()
    if problem is None or "items" in dict(problem.given):
        texts += "m > 1", "max(h) <= H", "H < sum(h)", "min(h) > 1", "len(set(items)) == len(items)"
    elif graph := graph_of(problem):
        vertices, edges = graph.vertices, graph.edges
        texts += f"len({vertices}) >= 2", f"len({vertices}) >= 3", f"len({edges}) >= 1"
        texts.append(f"all(any(u in e for e in {edges}) for u in {vertices})")
    if problem is not None and "k" in dict(problem.given):
        texts += "k >= 1", "k >= 2"
    is_table = isinstance(reduction, Reduction)
    change: Any = replace if is_table else _with_keys
    assumed = list(reduction.assume if is_table else map(str, reduction.assumptions))
    for text in texts:
        words = f'add "{text}" to assume, and show that the source stays hard with it'
        yield words, partial(change, reduction, assume=[*assumed, text])
    if is_table and reduction.totals == "any":
        yield 'leave out totals = "any"', partial(replace, reduction, totals="even")
