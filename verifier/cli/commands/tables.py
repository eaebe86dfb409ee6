"""Rerun Tables 1 to 7 of the paper, and compare each cell with the published figure."""

import argparse
from dataclasses import asdict

from verifier import tables
from verifier.cli import options
from verifier.cli.console import Console, Status, warn
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.views import json_lines
from verifier.views.words import tables as view

EXAMPLE = "--seed 1 --csv cells.csv --report ratios.png"


def configure(parser: argparse.ArgumentParser) -> None:
    add, whole = parser.add_argument, options.whole_number
    options.add(parser, "--seed")
    rows = "how many to draw for each row (default: 100)"
    add("--instances", type=whole(1), default=100, metavar="N", help=rows)
    optima = "also compare with true optima up to N jobs: 10, 50, 100 or 500 (default: 10)"
    add("--exact", type=whole(), default=10, metavar="N", help=optima)
    options.add_time_limit(parser, "the run")
    options.add_workers(parser)
    output = options.add_output(parser, "--report")
    output.add_argument("--csv", metavar="FILE", help="write a row for each cell")


def run(arguments: argparse.Namespace, console: Console) -> None:
    outputs = Outputs(console, (), arguments.csv, report=arguments.report)
    with watched("Running the experiments"):
        result = tables(**options.keywords(tables, arguments))
    if console.as_json:
        for cell in result.cells:
            console.line(json_lines.dump(asdict(cell)))
    else:
        console.block(view.render(result))
    if not result.is_complete:
        console.record(Status.UNDECIDED)
        warn("The run was stopped before every cell was known, so no file was written.")
        return
    outputs.write(arguments.csv, lambda: view.csv_text(result))
    outputs.write_report(result)
