"""List the reductions and the problems that any command takes by name, or find a chain."""

import argparse
from typing import Any

from reductions import BUILT_INS, InputError
from reductions.catalogue import origin
from reductions.general import catalogue, library
from reductions.support.errors import quote, suggest
from verifier.cli import options
from verifier.cli.console import Console, Status
from verifier.views import json_lines, text

EXAMPLE = "--to clique --from sat"

Row = dict[str, Any]


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--catalogue", action="store_true", help="only the reductions between library problems")
    add("--problems", action="store_true", help="only the problems of the library")
    add("--to", metavar="GOAL", help="find a chain to this problem, or to this built-in reduction")
    add("--from", dest="start", metavar="PROBLEM", help="where the chain starts (default: 3-sat)")
    options.add(parser, "--json")


def run(arguments: argparse.Namespace, console: Console) -> None:
    is_chosen = arguments.catalogue or arguments.problems
    if arguments.to is not None:
        if is_chosen:
            raise InputError("--to finds one chain. Leave out --catalogue and --problems.")
        _chain("3-sat" if arguments.start is None else arguments.start, arguments.to, console)
        return
    if arguments.start is not None:
        raise InputError("--from needs a goal. Add one, such as --to clique.")
    # A program that reads the plain list expects only reductions to scheduling.
    shows_all = not (is_chosen or console.as_json)
    if not is_chosen:
        _show("Reductions to scheduling", [_built_in(name) for name in BUILT_INS], console)
    if arguments.catalogue or shows_all:
        _show("Reductions between other problems", [*map(_reduction, catalogue.NAMES)], console)
    if arguments.problems or shows_all:
        _show("Problems", [*map(_problem, library.NAMES)], console)


def _built_in(name: str) -> Row:
    source, problem = BUILT_INS[name].source, BUILT_INS[name].outline.notation
    return {"name": name, "source": source, "problem": problem, "origin": origin(name)}


def _reduction(name: str) -> Row:
    source, target = catalogue.ends(name)
    return {"name": name, "source": source, "target": target, "origin": catalogue.origin(name)}


def _problem(name: str) -> Row:
    problem = library.load(name)
    given, find = problem.document["given"], problem.document["find"]
    return {"name": name, "question": problem.question, "given": given, "find": find}


def _show(heading: str, rows: list[Row], console: Console) -> None:
    if console.as_json:
        for row in rows:
            console.line(json_lines.dump(row))
        return
    if "question" in rows[0]:
        lines = [line for row in rows for line in _described(row)]
    else:
        # A name in the catalogue already says what its two problems are.
        cells = [
            [row["name"], row["origin"]] if "target" in row else [*row.values()] for row in rows
        ]
        lines = text.table(cells, 4)
    console.block("\n".join(lines), heading)


def _described(problem: Row) -> list[str]:
    given, find = (
        "; ".join(f"{name}: {kind}" for name, kind in problem[key].items())
        for key in ("given", "find")
    )
    return [f"{problem['name']}: {problem['question']}", f"  given {given}", f"  find  {find}"]


def _chain(start: str, goal: str, console: Console) -> None:
    last = [goal] if goal in BUILT_INS else []
    source = _spelled("--from", start)
    end = BUILT_INS[goal].source if last else _spelled("--to", goal, *BUILT_INS)
    if source == end and not last:
        raise InputError(f"the chain would start and end at {source}. Give another --from.")
    found = catalogue.chain(source, end)
    links = [] if found is None else [*found, *last]
    if not links:
        console.record(Status.UNDECIDED)
    if console.as_json:
        row = {"from": source, "to": goal if last else end, "links": links}
        console.line(json_lines.dump(row | {"chain": " + ".join(links) or None}))
    else:
        missing = f"The catalogue has no chain from {source} to {end}, though one may exist."
        console.line(" + ".join(links) or missing)


def _spelled(option: str, name: str, *others: str) -> str:
    if spelled := library.spelled(name):
        return spelled
    remedy = suggest(name, (*library.NAMES, *others))
    raise InputError(f"{option} is {quote(name)}, which is no problem of the library. {remedy}")
