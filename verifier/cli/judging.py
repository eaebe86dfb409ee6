"""What `hunt` and `review` share: one reduction in full, or many as a gradebook."""

import argparse
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import verifier
from reductions import BUILT_INS, InputError, UndecidedError
from verifier.api.hunt import USUAL_INSTANCES
from verifier.cli import judging_apart, options
from verifier.cli.console import Console, Status, warn
from verifier.cli.outputs import Outputs, coq_files, proof_status
from verifier.cli.progress import watched
from verifier.files.json_values import Json
from verifier.files.reductions.loading import defines_problem, load_with_notes
from verifier.hunting.hunter import USUAL_TARGET
from verifier.results import Hunt, Review, Verdict
from verifier.views import text
from verifier.views.teaching import gradebook
from verifier.views.teaching.gradebook import Judged, Row

_STATUSES = {"survived": Status.HOLDS, "refuted": Status.REFUTED}


def configure(parser: argparse.ArgumentParser, *outputs: str) -> None:
    whole = options.whole_number
    places = f"{options.REDUCTION_HELP}; or a folder of .toml files"
    parser.add_argument("reductions", metavar="REDUCTION", nargs="+", help=places)
    options.add(parser, "--claim", "--strong", "--encoding")
    options.add_time_limit(parser, "the work on each reduction")
    options.add_workers(parser)
    search = parser.add_argument_group("the search for a counterexample")
    options.add(search, "--seed")
    add = search.add_argument
    planted = f"how many to plant of each answer (default: {USUAL_INSTANCES})"
    add("--instances", type=whole(0), default=USUAL_INSTANCES, metavar="N", help=planted)
    add("--max-size", type=whole(2), metavar="M", help="the most items, triples, vertices, ...")
    largest = "the largest target or number, such as 1e30"
    add("--max-target", type=whole(1), default=USUAL_TARGET, metavar="H", help=largest)
    add("--campaign", metavar="FILE", help="keep the progress here, and go on from it")
    output = options.add_output(parser, "--digits", "--certificate", "--report", *outputs)
    output.add_argument("--csv", metavar="FILE", help="write a row for each reduction")


class Judge:
    def __init__(
        self,
        function: Callable[..., Judged],
        as_text: Callable[[Any, str, int], str],
        as_json: Callable[[Any], Json],
        arguments: argparse.Namespace,
        console: Console,
    ) -> None:
        self._function, self._as_text, self._as_json = function, as_text, as_json
        self._arguments, self._console = arguments, console
        self._places = [place for word in arguments.reductions for place in _in_folder(word)]
        self._is_alone = self._places == arguments.reductions[:1]
        self._coq_files = coq_files(getattr(arguments, "coq", None), len(self._places))
        paths = arguments.csv, arguments.certificate, arguments.campaign, *self._coq_files
        self._outputs = Outputs(console, self._places, *paths, report=arguments.report)

    def run(self) -> None:
        rows: list[Row] = []
        faults: list[Exception] = []
        try:
            for number, place in enumerate(self._places, 1):
                try:
                    with watched(place) as effort:
                        rows.append((place, self._judge(place, self._coq_files[number - 1])))
                except InputError as error:
                    self._console.bad_input(place, str(error))
                    rows.append((place, str(error)))
                except Exception as error:
                    if self._is_alone:
                        raise
                    faults.append(error)
                    rows.append((place, f"internal error, which is no verdict: {error!r}"))
                    warn(": ".join(map(str, rows[-1])))
                self._show(*rows[-1])
                if not isinstance(result := rows[-1][1], str):
                    self._console.record(_status(result))
                    try:
                        self._write_files(result, number if len(self._places) > 1 else None)
                    except Exception as error:
                        faults.append(error)
                if effort.interrupted:
                    raise KeyboardInterrupt
        finally:
            rows += [
                (place, "not reached: the run was stopped") for place in self._places[len(rows) :]
            ]
            is_review = self._function is not verifier.hunt
            self._outputs.write(self._arguments.csv, lambda: gradebook.as_csv(rows, is_review))
        if faults:
            raise faults[0]

    def _judge(self, place: str, coq_file: str | None) -> Judged:
        settings = options.keywords(self._function, self._arguments, coq=coq_file)
        try:
            if not self._is_alone and place.rpartition(":")[0].endswith(".py"):
                return judging_apart.judge_apart(self._function, place, settings)
            reduction, notes = load_with_notes(place, self._arguments.encoding)
            return judging_apart.with_notes(self._function(reduction, **settings), notes)
        except (UndecidedError, MemoryError) as error:
            if self._is_alone:
                raise
            reason = str(error) or "the machine ran out of memory"
            return judging_apart.unfinished(self._function, place, reason)

    def _show(self, place: str, result: Judged | str) -> None:
        console = self._console
        if console.as_json:
            if not isinstance(result, str):
                console.json(place, self._as_json(result))
        elif not self._is_alone:
            console.line(gradebook.one_line(place, result, max(map(len, self._places))))
            if not isinstance(result, str) and result.notes:
                warn(f"{place}: {' '.join(result.notes)}")
        elif not isinstance(result, str):
            console.block(self._as_text(result, place, options.digits(self._arguments)))

    def _write_files(self, result: Judged, number: int | None) -> None:
        arguments, found = self._arguments, result.counterexample

        def certificate() -> str:
            verification = found.verification if found else None
            if verification is None or verification.verdict is not Verdict.DISAGREE:
                raise UndecidedError(
                    "a certificate shows two answers that differ, and these do not"
                )
            return verifier.certify(verification, time_limit=arguments.time_limit)

        if found is not None:
            self._outputs.write(arguments.certificate, certificate, number)
        elif arguments.certificate or (arguments.report and isinstance(result, Hunt)):
            warn(f"{result.reduction.name}: there is no counterexample to write a file about.")
        if found is not None or isinstance(result, Review):
            with_steps = isinstance(result, Review) and arguments.steps
            self._outputs.write_report(result, number, with_steps=with_steps)


def _status(result: Judged) -> Status:
    if isinstance(result, Review) and result.status == "proved":
        return proof_status(result.proof)
    return _STATUSES.get(result.status, Status.UNDECIDED)


def _in_folder(word: str) -> Iterator[str]:
    """Python files are never run unless they are named."""
    if not os.path.isdir(word) or word in BUILT_INS:
        yield word
        return
    files = [path for path in sorted(Path(word).rglob("*")) if _is_plain_file(path, word)]
    tables = [str(path) for path in files if path.suffix.lower() == ".toml"]
    if problems := list(filter(defines_problem, tables)):
        warn(f"{word}: these are problems, not reductions: {text.listed(problems, len(problems))}.")
        tables = [path for path in tables if path not in problems]
    if not tables:
        raise InputError(f"{word}: this folder has no .toml file. Name a folder of reductions.")
    if others := [str(path) for path in files if path.suffix.lower() != ".toml"]:
        warn(
            f"{word}: only .toml files are read, and not {text.listed(others, len(others), ', ')}."
        )
    yield from tables


def _is_plain_file(path: Path, folder: str) -> bool:
    is_hidden = any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
    return path.is_file() and not is_hidden
