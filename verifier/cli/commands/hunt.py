"""Search for a counterexample to each reduction."""

import argparse

from verifier import hunt
from verifier.cli import judging
from verifier.cli.console import Console
from verifier.views import json_lines
from verifier.views.words import hunt as view

EXAMPLE = "submissions/*.toml --csv grades.csv"

configure = judging.configure


def run(arguments: argparse.Namespace, console: Console) -> None:
    judging.Judge(hunt, view.render, json_lines.hunt, arguments, console).run()
