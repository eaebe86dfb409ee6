"""Say whether each reduction is right: proved, refuted or unsettled."""

import argparse
from functools import partial

from verifier import review
from verifier.cli import judging
from verifier.cli.console import Console
from verifier.views import json_lines
from verifier.views.words import review as view

EXAMPLE = "mine.toml --report review.html"


def configure(parser: argparse.ArgumentParser) -> None:
    judging.configure(parser, "--steps", "--coq")
    parser.add_argument(
        "--no-hints", dest="hints", action="store_false", help="seek no edit that mends a fault"
    )
    add = parser.add_argument_group("marks, by an assignment or by --claim alone").add_argument
    add("--assignment", metavar="FILE", help="give marks as this file says")
    add("--gradescope", metavar="FILE", help="write Gradescope's results.json for one submission")
    add("--feedback", metavar="FOLDER", help="write a page for each submission to a new folder")


def run(arguments: argparse.Namespace, console: Console) -> None:
    if (arguments.assignment, arguments.gradescope, arguments.feedback) != (None,) * 3:
        from verifier.cli.classroom import grading

        grading.run(arguments, console)
        return
    render = partial(view.render, with_steps=arguments.steps)
    judging.Judge(review, render, json_lines.review, arguments, console).run()
