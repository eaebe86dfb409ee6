"""Check certificates. verifier/checker.py does the same on its own."""

import argparse

from verifier import checker
from verifier.cli import options
from verifier.cli.console import Console, Status

EXAMPLE = "certificate.json"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="CERTIFICATE", nargs="+", help="a file, or - for input")
    options.add_json(parser)


def run(arguments: argparse.Namespace, console: Console) -> None:
    console.record(Status(checker.report(arguments.files, arguments.json, console.line)))
