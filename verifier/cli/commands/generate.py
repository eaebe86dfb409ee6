"""Make instances with a chosen answer, one JSON line each."""

import argparse
from typing import Any

from reductions import BUILT_INS, InputError
from reductions.general.names import spelled
from reductions.sources import SOURCES, Source, planting, source_named, source_spelled
from reductions.support.errors import quote
from verifier import generate, load_reduction
from verifier.cli import options
from verifier.cli.console import Console
from verifier.files.json_values import Json
from verifier.files.writing.documents import instance_file
from verifier.views import json_lines

EXAMPLE = "3-partition --size 4 --answer no --seed 1 > instance.json"


def configure(parser: argparse.ArgumentParser) -> None:
    add, positive = parser.add_argument, options.whole_number(1)
    add(
        "source",
        metavar="SOURCE",
        help=f"{', '.join(SOURCES)}, another problem, a reduction, or an assignment",
    )
    add("--size", type=positive, metavar="M", help="items (6), or triples (2)")
    add("--answer", choices=planting.ANSWERS, help="default: yes; a near miss is a NO by one")
    options.add_seed(parser)
    add("--count", type=positive, default=1, metavar="N", help="how many instances (default: 1)")
    add("--max-target", type=positive, metavar="H", help="the largest H, such as 1e30")
    add("--reduction", help="stay inside its assumptions, and set the exercises on it")
    add("--json", action="store_true", help="no effect: the output is always JSON")
    group = parser.add_argument_group("exercises for a class: by default half YES and half NO")
    group.add_argument("--exercises", metavar="FOLDER", help="a new folder, for --count sheets")
    group.add_argument("--flaws", action="store_true", help="alter the reduction, for each sheet")
    group.add_argument("--students", metavar="FILE", help="a list or a roster, for --count")
    group.add_argument(
        "--key", metavar="FILE", help="a new file for the answers (default: FOLDER-key.csv)"
    )


def run(arguments: argparse.Namespace, console: Console) -> None:
    if arguments.exercises is not None:
        from verifier.cli.classroom import exercises

        if exercises.names_assignment(arguments.source):
            exercises.write_assignment(arguments, console)
            return
        if arguments.flaws:
            exercises.write_flaws(arguments, console)
            return
    kind = source_spelled(arguments.source)
    source = kind.kind if kind else spelled(arguments.source)
    if source is None and (arguments.reduction or not _names_a_reduction(arguments.source)):
        source = source_named(arguments.source).kind
    if source is None:
        arguments.reduction = arguments.source
    arguments.source = source or load_reduction(arguments.reduction).source
    if arguments.exercises is not None:
        exercises.write_exercises(arguments, console)
        return
    if arguments.flaws:
        raise InputError("--flaws is for a class. Add --exercises FOLDER.")
    if arguments.students or arguments.key:
        raise InputError("--students and --key are for a class. Add --exercises FOLDER.")
    reduction = load_reduction(arguments.reduction) if arguments.reduction else None
    if reduction and reduction.source != arguments.source:
        raise InputError(f"{quote(reduction.name)} starts from {reduction.source}. Generate that.")
    for instance in generate(
        reduction or arguments.source,
        size=arguments.size,
        answer=arguments.answer or "yes",
        seed=arguments.seed,
        count=arguments.count,
        max_target=arguments.max_target,
    ):
        console.line(json_lines.dump(_stated(instance, reduction, arguments.source)))


def _stated(instance: Any, reduction: Any, source: str) -> Json:
    if isinstance(instance, Source):
        return instance_file(instance)
    from reductions.general import library

    problem = reduction.source_problem if reduction else library.load(source)
    return {"type": problem.name, **problem.stated(instance)}


def _names_a_reduction(word: str) -> bool:
    return word in BUILT_INS or "." in word
