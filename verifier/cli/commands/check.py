"""Check certificates, as verifier/checker.py does on its own; or mark the answers to exercises."""

import argparse

from reductions import InputError
from verifier import checker
from verifier.cli import options
from verifier.cli.console import Console, Status

EXAMPLE = "certificate.json"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="CERTIFICATE", nargs="+", help=options.INPUT_HELP)
    options.add(parser, "--json")
    add = parser.add_argument_group(
        "answers, as files or a folder in place of CERTIFICATE"
    ).add_argument
    add("--exercises", metavar="FOLDER", help="mark the answers to the exercises in this folder")
    add("--reduction", help="the one that the exercises were set on, to mark schedules too")
    add("--csv", metavar="FILE", help="write a row for each answer")


def run(arguments: argparse.Namespace, console: Console) -> None:
    if arguments.exercises is not None:
        from verifier.cli.classroom import answers

        answers.run(arguments, console)
        return
    if arguments.reduction is not None or arguments.csv is not None:
        raise InputError("--reduction and --csv are for answers. Add --exercises FOLDER.")
    console.record(Status(checker.report(arguments.files, arguments.json, console.line)))
