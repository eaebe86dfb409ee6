"""Pick the command, and turn whatever happens into an exit status."""

import argparse
import gc
import io
import os
import sys
import textwrap
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from reductions import BUILT_INS, InputError, UndecidedError
from reductions.support.errors import quote, suggest
from verifier import __version__
from verifier.cli import interrupts
from verifier.cli.console import Console, OutputError, Status, warn
from verifier.cli.patterns import expand_patterns
from verifier.files.reductions.scripts import LOADING_SECONDS
from verifier.views.text import printable

_PROGRAM = "reduction-verifier"
_COMMANDS = {
    "review": "say whether a reduction is right: proved, refuted or unsettled",
    "verify": "apply a reduction to instances, and compare the two answers",
    "solve": "solve a scheduling problem, or evaluate a sequence",
    "check": "check certificates, or mark the answers to exercises",
    "prove": "prove a reduction for every size",
    "hunt": "search for a counterexample to a reduction",
    "list": "list the built-in reductions and problems, or find a chain",
    "tables": "rerun the paper's experiments",
    "generate": "make instances with a chosen answer, or exercises for a class",
    "workbench": "build a static site that runs all this in a browser",
}
_OVERVIEW = f"""usage: {_PROGRAM} COMMAND ...

Find out whether an NP-hardness reduction is right.

commands:
  theorem1 ... theorem5, theorem5-rational
              verify instances with that theorem of Janiak and Kovalyov;
              any built-in reduction to scheduling works likewise
{chr(10).join(f"  {name:10}  {job}" for name, job in _COMMANDS.items())}

example:
  {_PROGRAM} theorem3 instance.json

COMMAND --help lists a command's options; --version prints the version.
Exit status: 0 holds, 1 refuted, 2 bad input, 3 undecided, 70 internal error."""


class _Help(argparse.RawDescriptionHelpFormatter):
    def _split_lines(self, text: str, width: int) -> list[str]:
        """A name such as job-shop stays in one piece."""
        return textwrap.wrap(text, width, break_on_hyphens=False)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {printable(message)}.\nSee {self.prog} --help.")


def run() -> tuple[int, bool]:
    """The exit status, and whether the process should end without Python's own tidying up."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the console's code page lacks must not end the run.
            stream.reconfigure(errors="backslashreplace")
    # With a large problem in memory, it is slow to look for garbage as often as usual.
    gc.set_threshold(50_000)
    status = main(sys.argv[1:])
    is_compiling = any(thread.name == "compiler" for thread in threading.enumerate())
    return status, is_compiling or interrupts.was_pressed()


def main(words: Sequence[str]) -> int:
    console = Console()
    try:
        try:
            _dispatch(words, console)
        except InputError as error:
            console.bad_input("", str(error))
        finally:
            # A library may have swallowed it, or raised something else in its place.
            if interrupts.was_pressed():
                interrupts.ignore_from_now()
                raise KeyboardInterrupt
    except UndecidedError as error:
        warn(f"Undecided: {error}.")
        console.record(Status.UNDECIDED)
    except KeyboardInterrupt:
        warn("Interrupted. Anything not reported above is undecided.")
        console.record(Status.UNDECIDED)
    except MemoryError:
        warn("Undecided: the machine ran out of memory.")
        console.record(Status.UNDECIDED)
    except OutputError as error:
        # Otherwise Python would try to flush once more on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        warn(f"The output could not be written: {error}.")
        console.record(Status.BAD_INPUT)
    except Exception as error:
        if os.environ.get("REDUCTION_VERIFIER_DEBUG"):
            raise
        warn(
            f"Internal error, which is no verdict: {type(error).__name__}: {error}\n"
            "Please report it. Set REDUCTION_VERIFIER_DEBUG=1 to see where it arose."
        )
        return Status.INTERNAL_ERROR
    return console.status


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse would take the -1/2 in --threshold -1/2 for an option."""
    attached: list[str] = []
    for word in words:
        if attached[-1:] == ["--threshold"] and not word.startswith("--"):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached


def _dispatch(words: Sequence[str], console: Console) -> None:
    if not words:
        raise InputError(_OVERVIEW)
    name = words[0]
    if name in ("-h", "--help", "--version"):
        console.line(f"{_PROGRAM} {__version__}" if name == "--version" else _OVERVIEW)
        return
    if name not in _COMMANDS and name not in BUILT_INS:
        raise InputError(
            f"{quote(name)} is not a command. {suggest(name, [*BUILT_INS, *_COMMANDS])}"
        )
    # Each command is imported when it is asked for, so none pays for another's libraries.
    command = import_module(f"verifier.cli.commands.{'verify' if name in BUILT_INS else name}")
    example = command.EXAMPLE.removeprefix("theorem3 ") if name in BUILT_INS else command.EXAMPLE
    parser = _Parser(
        prog=f"{_PROGRAM} {name}",
        description=command.__doc__,
        epilog=f"example:\n  {_PROGRAM} {name} {example}",
        formatter_class=_Help,
        allow_abbrev=False,
    )
    if name in BUILT_INS:
        parser.set_defaults(reduction=name)
    command.configure(parser)
    try:
        arguments = parser.parse_intermixed_args(_attach_negative_values(words[1:]))
    except SystemExit:
        # Only --help gets here.
        return
    console.as_json = arguments.json
    expand_patterns(arguments)
    limit = getattr(arguments, "time_limit", None)
    # Even under a limit of 0, a Python file gets the time to say what its reduction is.
    token = LOADING_SECONDS.set(None if limit is None else max(limit, 1))
    try:
        command.run(arguments, console)
    finally:
        LOADING_SECONDS.reset(token)
