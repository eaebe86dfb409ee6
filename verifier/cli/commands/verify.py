"""Apply a reduction to each instance, settle both answers, and compare them."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice
from typing import Any

import verifier
from reductions import Construction, InputError, Reduction, UndecidedError
from reductions.reduction import links_of
from verifier import Verification, verify
from verifier.cli import options
from verifier.cli.console import Console, Status
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.files.instance_files import scan
from verifier.files.items.given import stated_number
from verifier.files.items.scanning import BadInput
from verifier.files.readings import COMMAS, LAYOUTS
from verifier.files.reductions.loading import load_with_notes
from verifier.files.writing.documents import problem_text
from verifier.links import link_of
from verifier.results import Membership, Verdict
from verifier.views import json_lines
from verifier.views.words import verification

EXAMPLE = "theorem3 instance.json --independent"

_STATUSES = {
    Verdict.AGREE: Status.HOLDS,
    Verdict.DISAGREE: Status.REFUTED,
    Verdict.UNDECIDED: Status.UNDECIDED,
}


def configure(parser: argparse.ArgumentParser) -> None:
    if parser.get_default("reduction") is None:
        parser.add_argument("reduction", metavar="REDUCTION", help=options.REDUCTION_HELP)
    parser.add_argument("instances", metavar="INSTANCE", nargs="+", help=options.INPUT_HELP)
    add = parser.add_argument
    add("--independent", action="store_true", help="settle what was built by search alone")
    add("--optimum", action="store_true", help="find the best schedule, however long that takes")
    add("--strict", action="store_true", help="refuse numbers that need scaling or shifting")
    options.add(parser, "--claim")
    options.add_time_limit(parser, "each instance")
    add = parser.add_argument_group("for an instance that lacks it").add_argument
    add("--target", type=_number, metavar="H", help="the target or the capacity")
    add("--goal", type=_number, metavar="W", help="the value to reach in KNAPSACK")
    add("--k", type=options.whole_number(), metavar="K", help="the bound, as in CLIQUE")
    add = options.add_output(parser, "--digits", "--certificate", "--report").add_argument
    add("--problem", dest="built", metavar="FILE", help="write what was built: .json, .cnf, ...")
    add("--explain", action="store_true", help="walk through the proof on these numbers")
    reading = parser.add_argument_group("where a file has several readings")
    add = reading.add_argument
    add("--layout", choices=LAYOUTS, metavar="NAME", help=f"one of {', '.join(LAYOUTS)}")
    add("--comma", choices=COMMAS, help="what a comma between digits is")
    add("--column", metavar="NAME", help="the column of sizes, by name or number")
    add("--sheet", metavar="NAME", help="a sheet of a workbook, by name or number (default: each)")
    options.add(reading, "--encoding")


def _number(text: str) -> Fraction | None:
    try:
        return stated_number("number", text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).removeprefix("the number: ")) from None


def run(arguments: argparse.Namespace, console: Console) -> None:
    try:
        reduction, notes = load_with_notes(arguments.reduction, arguments.encoding)
    except InputError as error:
        console.bad_input(arguments.reduction, str(error))
        return
    outputs = Outputs(
        console,
        [arguments.reduction, *arguments.instances],
        arguments.certificate,
        arguments.built,
        report=arguments.report,
    )
    built_text = _writer(reduction, arguments.built)
    entries = _entries(arguments, reduction)
    first = list(islice(entries, 2))
    tally = dict.fromkeys((*Verdict, "bad"), 0)
    for number, entry in enumerate(chain(first, entries), 1):
        try:
            if isinstance(entry, BadInput):
                raise InputError(entry.message)
            result = _verify_one(reduction, entry, notes, arguments, console, len(first) > 1)
        except InputError as error:
            console.bad_input(entry.place, str(error))
            tally["bad"] += 1
        else:
            tally[result.verdict] += 1
            _write_files(result, arguments, outputs, built_text, number if first[1:] else None)
    if len(first) > 1 and not console.as_json:
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in tally.items() if count)
        console.block(f"{sum(tally.values()):,} inputs: {counts}.")


def _entries(arguments: argparse.Namespace, reduction: Any) -> Iterator[Any]:
    choices = options.reading_choices(arguments)
    source = getattr(reduction, "source_problem", None) or reduction.source
    numbers = arguments.target, arguments.goal, arguments.k
    for path in arguments.instances:
        yield from scan(path, source, choices, *numbers, strict=arguments.strict)


def _verify_one(
    reduction: Any,
    instance: Any,
    notes: tuple[str, ...],
    arguments: argparse.Namespace,
    console: Console,
    is_one_of_many: bool,
) -> Verification:
    with watched(instance.place) as effort:
        result = verify(reduction, instance, **options.keywords(verify, arguments))
    notes = tuple(note for note in (*notes, *instance.notes) if note not in result.notes)
    result = replace(result, notes=(*notes, *result.notes))
    console.record(Status.REFUTED if result.failure else _STATUSES[result.verdict])
    if result.claim and result.claim.target and result.claim.membership is Membership.UNKNOWN:
        console.record(Status.UNDECIDED)
    if arguments.optimum and result.scheduling.optimum is None:
        console.record(Status.UNDECIDED)
    digits = options.digits(arguments)
    explanation = {}
    if arguments.explain and not effort.interrupted:
        from verifier.api.report import render

        explanation["explanation"] = str(render(result, "txt")).rstrip()
    if console.as_json:
        console.json(instance.place, {**json_lines.verification(result, digits), **explanation})
    else:
        shown = explanation.get("explanation") or verification.render(result, digits)
        console.block(shown, instance.place if is_one_of_many else "")
    if effort.interrupted:
        raise KeyboardInterrupt
    return result


def _write_files(
    result: Verification,
    arguments: argparse.Namespace,
    outputs: Outputs,
    built_text: Callable[[Any], str],
    number: int | None,
) -> None:
    limit = arguments.time_limit
    outputs.write(arguments.built, lambda: built_text(_built(result)), number)
    outputs.write(arguments.certificate, lambda: verifier.certify(result, time_limit=limit), number)
    outputs.write_report(result, number)


def _built(result: Verification) -> Any:
    if result.target.instance is None:
        name = link_of(result.reduction).target.name
        raise UndecidedError(f"the {name} problem was not built")
    return result.target.instance


def _writer(reduction: Any, path: str | None) -> Callable[[Any], str]:
    """Refuses, before any work, a kind of file that cannot hold what the last link builds."""
    last = links_of(reduction)[-1]
    if path is None or isinstance(last, Reduction | Construction):
        return problem_text
    from verifier.files.general.formats import writer

    return writer(last.target_problem, path)
