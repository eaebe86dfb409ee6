"""Make instances with a chosen answer, a line of JSON for each; or exercises for a class."""

import argparse
from typing import Any

from reductions import BUILT_INS, InputError
from reductions.general.names import spelled
from reductions.sources import SOURCES, Source, planting, source_spelled
from reductions.support.errors import quote, suggest
from verifier import generate, load_reduction
from verifier.cli import options
from verifier.cli.console import Console
from verifier.files.json_values import Json
from verifier.files.writing.documents import instance_file
from verifier.views import json_lines

EXAMPLE = "3-partition --size 4 --answer no --seed 1 > instance.json"


def configure(parser: argparse.ArgumentParser) -> None:
    add, positive = parser.add_argument, options.whole_number(1)
    sources = f"a problem, such as {' or '.join([*SOURCES][:2])}; a reduction; or an assignment"
    add("source", metavar="SOURCE", help=sources)
    sizes = "how many items (default: 6), triples (default: 2), vertices, ..."
    add("--size", type=positive, metavar="M", help=sizes)
    add("--answer", choices=planting.ANSWERS, help="a near miss is a NO by one (default: yes)")
    options.add(parser, "--seed")
    add("--count", type=positive, default=1, metavar="N", help="how many to make (default: 1)")
    largest = "the largest target or number, such as 1e30"
    add("--max-target", type=positive, metavar="H", help=largest)
    add("--reduction", help="stay inside its assumptions, and set the exercises on it")
    add("--json", action="store_true", help="no effect: the output is always JSON")
    add = parser.add_argument_group("exercises for a class, by default half YES").add_argument
    add("--exercises", metavar="FOLDER", help="write --count sheets to a new folder")
    add("--flaws", action="store_true", help="set an altered reduction on each, to be refuted")
    add("--students", metavar="FILE", help="a list of names or a roster, in place of --count")
    add("--key", metavar="FILE", help="write the answers to a new file (default: FOLDER-key.csv)")


def run(arguments: argparse.Namespace, console: Console) -> None:
    if arguments.exercises is not None:
        _for_a_class(arguments, console)
        return
    source, reduction = _source_and_reduction(arguments)
    class_options = "flaws", "students", "key"
    options.refuse(arguments, class_options, "is for a class. Add --exercises FOLDER.")
    settings = options.keywords(generate, arguments, answer=arguments.answer or "yes")
    for instance in generate(reduction or source, **settings):
        console.line(json_lines.dump(_stated(instance, reduction, source)))


def _for_a_class(arguments: argparse.Namespace, console: Console) -> None:
    from verifier.cli.classroom import exercises

    if exercises.names_assignment(arguments.source):
        exercises.write_assignment(arguments, console)
    elif arguments.flaws:
        exercises.write_flaws(arguments, console)
    else:
        exercises.write_exercises(*_source_and_reduction(arguments), arguments, console)


def _source_and_reduction(arguments: argparse.Namespace) -> tuple[str, Any]:
    """The name of the source problem, and the reduction if SOURCE or --reduction names one."""
    word = arguments.source
    source = kind.kind if (kind := source_spelled(word)) else spelled(word)
    if source is None:
        from reductions.general import catalogue, library

        if arguments.reduction or not (word in (*BUILT_INS, *catalogue.NAMES) or "." in word):
            remedy = suggest(word, library.NAMES)
            raise InputError(f"{quote(word)} is not a known source problem. {remedy}")
        reduction = load_reduction(word)
        return reduction.source, reduction
    if not arguments.reduction:
        return source, None
    if (reduction := load_reduction(arguments.reduction)).source != source:
        raise InputError(f"{quote(reduction.name)} starts from {reduction.source}. Generate that.")
    return source, reduction


def _stated(instance: Any, reduction: Any, source: str) -> Json:
    if isinstance(instance, Source):
        return instance_file(instance)
    from reductions.general import library

    problem = reduction.source_problem if reduction else library.load(source)
    return {"type": problem.name, **problem.stated(instance)}
