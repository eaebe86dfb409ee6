"""Rerun Tables 1 to 7 of the paper, and compare each cell with the published figure."""

import argparse
from dataclasses import asdict

from verifier import tables
from verifier.cli import options
from verifier.cli.console import Console, Status, warn
from verifier.cli.outputs import Outputs, add_report
from verifier.cli.progress import watched
from verifier.views import json_lines
from verifier.views.words import tables as view

EXAMPLE = "--seed 1 --csv cells.csv --report ratios.png"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    options.add_seed(parser)
    add(
        "--instances",
        type=options.whole_number(1),
        default=100,
        metavar="N",
        help="for each row (100)",
    )
    add(
        "--exact",
        type=options.whole_number(),
        default=10,
        metavar="N",
        help="also compare with true optima up to N jobs: 10, 50, 100 or 500 (10)",
    )
    options.add_workers(parser)
    add("--csv", metavar="FILE", help="write the cells as CSV")
    add_report(parser)
    options.add_json(parser)
    options.add_time_limit(parser, "the run")


def run(arguments: argparse.Namespace, console: Console) -> None:
    outputs = Outputs(console, (), arguments.csv, report=arguments.report)
    with watched("Running the experiments"):
        result = tables(
            seed=arguments.seed,
            instances=arguments.instances,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            time_limit=arguments.time_limit,
            exact=arguments.exact,
        )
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
