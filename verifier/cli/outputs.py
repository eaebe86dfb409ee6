"""Files that a command writes beside its result."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from reductions import InputError, UndecidedError
from verifier.cli.console import Console, Status, warn
from verifier.cli.progress import watched
from verifier.files.writing.whole import check_writable, report_kind, write_whole
from verifier.results import CoqStatus, Proof, Result


def coq_files(path: str | None, count: int) -> list[str | None]:
    """A file for each reduction. Coq allows no hyphen before the number."""
    if path is not None:
        from verifier.coq.running import check_name

        check_name(path)
    if path is None or count == 1:
        return [path] * count
    return [str(Path(path).with_stem(f"{Path(path).stem}_{k}")) for k in range(1, count + 1)]


def proof_status(proof: Proof) -> Status:
    """A Coq file that was asked for, and is missing or unfinished, leaves the work undone."""
    if proof.claim and proof.claim.fault:
        return Status.REFUTED
    is_undone = proof.coq in (CoqStatus.NO_FILE, CoqStatus.STOPPED)
    return Status.HOLDS if proof.status == "proved" and not is_undone else Status.UNDECIDED


class Outputs:
    def __init__(
        self, console: Console, inputs: Iterable[str], *paths: str | None, report: str | None = None
    ) -> None:
        """Refuse, before any work, the paths that cannot or should not be written."""
        self._console = console
        self._report = report
        self._report_kind = "" if report is None else report_kind(report)
        self._inputs = [path for path in inputs if os.path.isfile(path)]
        given = [path for path in (*paths, report) if path is not None]
        for path in given:
            self._check(path)
        if len({os.path.realpath(path) for path in given}) < len(given):
            raise InputError(f"{given[-1]}: two outputs would go to this file. Name one for each.")

    def _check(self, path: str) -> None:
        if path in ("", "-"):
            raise InputError(f"{path!r} is no name for an output file. Name a file.")
        check_writable(path)
        if os.path.exists(path) and any(os.path.samefile(path, other) for other in self._inputs):
            raise InputError(f"{path}: this is an input, and would be lost. Name another file.")

    def write_report(
        self, result: Result, number: int | None = None, *, with_steps: bool = False
    ) -> None:
        if self._report is not None:
            from verifier.api.report import render

            kind = self._report_kind
            self.write(self._report, lambda: render(result, kind, with_steps=with_steps), number)

    def write(
        self, path: str | None, make: Callable[[], str | bytes], number: int | None = None
    ) -> None:
        """Write what `make` gives. If that is beyond reach, say so and write nothing.

        For one of several results, its number goes before the path's suffix.
        """
        if path is None:
            return
        if number is not None:
            path = str(Path(path).with_stem(f"{Path(path).stem}-{number}"))
        try:
            with watched(f"Writing {path}") as effort:
                self._check(path)
                write_whole(path, make())
        except UndecidedError as error:
            warn(f"{path} was not written: {error}.")
            self._console.record(Status.UNDECIDED)
        except InputError as error:
            warn(str(error))
            self._console.record(Status.BAD_INPUT)
        if effort.interrupted:
            raise KeyboardInterrupt
