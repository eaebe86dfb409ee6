"""Limits on work: a deadline, a count of steps, and a request to stop.

Long loops call `spend`, which raises once a limit is passed. Steps are counted, not timed, so a
step limit gives the same outcome on every machine.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from reductions.support.errors import InputError, UndecidedError, quote
from reductions.support.limits import SEARCH_MEMORY_BYTES

T = TypeVar("T")

_ENDLESS = 2**62
_TOO_LONG = "the search would be long"


class Stopped(UndecidedError):
    """The time limit passed, or the user asked to stop."""


class OutOfSteps(UndecidedError):
    """A `step_limit` was passed."""


@dataclass
class Effort:
    """The state of one piece of work. A display or a signal handler may hold on to it."""

    activity: str = ""
    share_done: float | None = None
    steps: int = 0
    interrupted: bool = False
    last_step: float = math.inf
    deadline: float = math.inf
    working: bool = False


_current: ContextVar[Effort | None] = ContextVar("effort", default=None)


@contextmanager
def tracked(own: Effort | None = None) -> Iterator[Effort]:
    """The effort in force, or a new one for the length of the block. `own` takes its place."""
    effort = own or _current.get() or Effort()
    token = _current.set(effort)
    try:
        yield effort
    finally:
        _current.reset(token)


def check_time_limit(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, int | float) and seconds >= 0):
        raise InputError(f"the time limit is {quote(seconds)}. Give a number of seconds from 0 up.")


def countdown(seconds: float | None) -> Callable[[float], float | None]:
    """What gives a share of the time that is left."""
    check_time_limit(seconds)
    started = time.monotonic()
    return lambda share: seconds and share * max(0, seconds - (time.monotonic() - started))


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Work that a deadline or an interruption may stop. Outside it, neither strikes."""
    check_time_limit(seconds)
    with tracked() as effort:
        outer = effort.deadline, effort.working
        if seconds is not None:
            effort.deadline = min(effort.deadline, time.monotonic() + seconds)
        effort.working = True
        try:
            yield
        finally:
            effort.deadline, effort.working = outer


@contextmanager
def step_limit(steps: int | None) -> Iterator[None]:
    with tracked() as effort:
        outer = effort.last_step
        if steps is not None:
            effort.last_step = min(outer, effort.steps + steps)
        try:
            yield
        finally:
            effort.last_step = outer


def steps_left() -> int:
    """Without a step limit, this is more than any work could take."""
    effort = _current.get() or Effort()
    return int(min(effort.last_step, _ENDLESS)) - effort.steps


def has_step_limit() -> bool:
    return (_current.get() or Effort()).last_step < math.inf


@contextmanager
def attempt(steps: int | None) -> Iterator[None]:
    """Work that may be left unfinished. Only the caller's own limits are passed on."""
    try:
        with step_limit(steps):
            yield
    except Stopped:
        raise
    except UndecidedError:
        if steps_left() < 0:
            raise OutOfSteps(_TOO_LONG) from None


@contextmanager
def unless_undecidable() -> Iterator[None]:
    """Work that a comparison may end. Every limit on steps or time is passed on."""
    try:
        yield
    except (Stopped, OutOfSteps):
        raise
    except UndecidedError:
        return


def spend(steps: int = 1) -> None:
    """Record work. One step is roughly ten microseconds; 0 only looks at the clock."""
    effort = _current.get()
    if effort is None:
        return
    effort.steps += steps
    if effort.interrupted and effort.working:
        raise Stopped("interrupted")
    if time.monotonic() >= effort.deadline:
        raise Stopped("the time limit was reached")
    if steps and effort.steps > effort.last_step:
        raise OutOfSteps(_TOO_LONG)


def paced(items: Iterable[T]) -> Iterator[T]:
    """The items, with a look at the clock now and then."""
    for index, item in enumerate(items, 1):
        if not index % 256:
            spend(0)
        yield item


def finishes_within(walk: Iterator[None], steps: float) -> bool:
    """Go on with a search that yields wherever it may pause, for about so many steps."""
    with tracked() as effort:
        pause = effort.steps + steps
        for _ in walk:
            if effort.steps >= pause:
                return False
    return True


@contextmanager
def announced(activity: str) -> Iterator[None]:
    """Say what is being done, for the progress display."""
    with tracked() as effort:
        outer, effort.activity = effort.activity, activity
        try:
            yield
        finally:
            effort.activity = outer


def report_share(share_done: float) -> None:
    """Say how much of the work is done, for the progress display."""
    if effort := _current.get():
        effort.share_done = share_done


def require_memory(size: int) -> None:
    if size > SEARCH_MEMORY_BYTES:
        limit = SEARCH_MEMORY_BYTES // 2**20
        raise UndecidedError(f"the search would need more than {limit:,} MiB of memory")


class Stages:
    """Work in stages, where a limit ends one stage with a note and keeps what is known."""

    def __init__(self, note: Callable[[str], None]) -> None:
        self._note = note
        self._is_stopped = False

    @contextmanager
    def __call__(self, activity: str) -> Iterator[None]:
        try:
            with announced(activity):
                yield
        except UndecidedError as error:
            # Once stopped, every later stage ends the same way.
            if not self._is_stopped:
                self._note(f"{activity} was not finished: {error}.")
            self._is_stopped |= isinstance(error, Stopped)
