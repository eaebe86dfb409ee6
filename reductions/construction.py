"""A reduction written in Python, for what a table of formulas cannot state."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import KW_ONLY, dataclass
from itertools import count
from types import FrameType
from typing import Any, TypeVar

from reductions.effort import spend
from reductions.errors import InputError, UndecidedError, quote, shorten
from reductions.scheduling import Problem
from reductions.sources import Groups, source_named

T = TypeVar("T")

_LINES_A_STEP = 50
_LIBRARY_FOLDERS = (os.path.dirname(__file__) + os.sep, os.path.dirname(os.__file__), "<frozen")


@dataclass(frozen=True)
class Construction:
    """`build(instance)` returns a Problem with a threshold.

    `forward(instance, groups)` returns job names in order, and `backward(instance, sequence)`
    returns groups of positions from 1. Both are optional. One that fails refutes the reduction.
    """

    name: str
    _: KW_ONLY
    source: str
    build: Callable[[Any], Problem]
    forward: Callable[[Any, Groups], Iterable[str]] | None = None
    backward: Callable[[Any, tuple[str, ...]], Iterable[Iterable[int]]] | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip()):
            raise InputError(f"the name is {quote(self.name)}. Give a name that is text.")
        object.__setattr__(self, "source", source_named(self.source).kind)
        for key in ("build", "forward", "backward"):
            function = getattr(self, key)
            if not callable(function) and (key == "build" or function is not None):
                raise InputError(f"{key} is {quote(function)}. Give a function.")


def run_users_code(what: str, code: Callable[[], T]) -> T:
    """What goes wrong in it becomes an InputError, and what it prints goes to standard error."""
    try:
        with redirect_stdout(sys.stderr), _metered():
            return code()
    except (InputError, UndecidedError):
        raise
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{what} raised {type(error).__name__}: {shorten(str(error), 300)}"
        ) from None


@contextmanager
def _metered() -> Iterator[None]:
    """Count the lines that a user's code runs as steps, so that a limit can end an endless loop."""
    lines = count(1)

    def on_line(_frame: FrameType, _event: str, _argument: object) -> Any:
        if next(lines) % _LINES_A_STEP == 0:
            spend()
        return on_line

    def on_call(frame: FrameType, _event: str, _argument: object) -> Any:
        is_library = frame.f_code.co_filename.startswith(_LIBRARY_FOLDERS)
        return None if is_library else on_line

    # A debugger or a coverage tool keeps its place.
    outer = sys.gettrace()
    sys.settrace(outer or on_call)
    try:
        yield
    finally:
        sys.settrace(outer)


def checked_build(construction: Construction, instance: object) -> Problem:
    problem = run_users_code("build", lambda: construction.build(instance))
    if not isinstance(problem, Problem) or problem.threshold is None:
        raise InputError("build did not return a Problem with a threshold. Make it return one.")
    return problem
