"""Prove reductions for every size. With no argument, prove the paper's theorems."""

import argparse
from dataclasses import replace
from functools import partial

from reductions import InputError
from reductions.catalogue import THEOREMS
from reductions.support.effort import time_limit
from verifier import prove
from verifier.api.prove import with_false_direction
from verifier.cli import options
from verifier.cli.console import Console
from verifier.cli.outputs import Outputs, coq_files, proof_status
from verifier.cli.progress import watched
from verifier.files.reductions.loading import load_with_notes
from verifier.results import Proof
from verifier.views import json_lines
from verifier.views.words import proof

EXAMPLE = "theorem3 mine.toml"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("reductions", metavar="REDUCTION", nargs="*", help=options.REDUCTION_HELP)
    options.add(parser, "--claim", "--strong", "--encoding")
    options.add_time_limit(parser, "each proof")
    options.add_output(parser, "--steps", "--report", "--coq").add_argument(
        "--fragment", metavar="FILE.tex", help="write the theorem and its proof, for amsthm"
    )


def run(arguments: argparse.Namespace, console: Console) -> None:
    names = arguments.reductions or list(THEOREMS)
    files = coq_files(arguments.coq, len(names))
    outputs = Outputs(console, names, *files, arguments.fragment, report=arguments.report)
    for number, name in enumerate(names, 1):
        try:
            with watched(name) as effort, time_limit(arguments.time_limit):
                reduction, notes = load_with_notes(name, arguments.encoding)
                settings = options.keywords(prove, arguments, coq=files[number - 1])
                result = with_false_direction(prove(reduction, **settings))
        except InputError as error:
            console.bad_input(name, str(error))
            continue
        result = replace(result, notes=(*notes, *result.notes))
        console.record(proof_status(result))
        if console.as_json:
            console.json(name, json_lines.proof(result))
        else:
            text = proof.render(result, with_steps=arguments.steps)
            console.block(text, name if len(names) > 1 else "")
        if effort.interrupted:
            raise KeyboardInterrupt
        place = number if len(names) > 1 else None
        outputs.write_report(result, place, with_steps=arguments.steps)
        outputs.write(arguments.fragment, partial(_fragment, result), place)


def _fragment(result: Proof) -> str:
    from verifier.views.reports.writers.amsthm import theorem_and_proof

    return theorem_and_proof(result)
