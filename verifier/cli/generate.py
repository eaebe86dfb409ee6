"""Make instances with a chosen answer, one JSON line each."""

import argparse

from reductions import planting
from verifier import generate
from verifier.cli import options
from verifier.cli.console import Console
from verifier.views import json_lines

EXAMPLE = "3-partition --size 4 --answer no --seed 1 > instance.json"


def configure(parser: argparse.ArgumentParser) -> None:
    add, positive = parser.add_argument, options.whole_number(1)
    add("source", choices=("partition", "3-partition"))
    add("--size", type=positive, metavar="M", help="items for partition (6), or triples (2)")
    add("--answer", choices=planting.ANSWERS, default="yes", help="a near miss is a NO by one")
    options.add_seed(parser)
    add("--count", type=positive, default=1, metavar="N", help="how many instances (default: 1)")
    add("--max-target", type=positive, metavar="H", help="the largest H, such as 1e30")
    add("--json", action="store_true", help="no effect: the output is always JSON")


def run(arguments: argparse.Namespace, console: Console) -> None:
    for instance in generate(
        arguments.source,
        size=arguments.size,
        answer=arguments.answer,
        seed=arguments.seed,
        count=arguments.count,
        max_target=arguments.max_target,
    ):
        fields = {"type": instance.kind, "items": instance.items, "target": instance.target}
        console.line(json_lines.dump(fields))
