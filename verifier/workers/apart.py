"""One piece of work in a new process, so that it can harm nothing else and remembers nothing."""

import pickle
import sys
from collections.abc import Callable
from concurrent.futures import wait
from contextlib import suppress
from typing import Any, TypeVar

from reductions.support.effort import Stopped, spend, time_limit
from verifier.workers.processes import process_pool

Task = TypeVar("Task")
Result = TypeVar("Result")


def apart(
    work: Callable[[Task], Result], task: Task, seconds: float | None, memory: int | None = None
) -> Result:
    """Raises Stopped if the process dies, or passes so many seconds or bytes.

    `work` must not raise. Where no process can be started, it runs in this one.
    """
    with time_limit(seconds), process_pool(1, tries=1) as submit:
        reply = submit(pickle.dumps((_within, (work, task, memory))))
        while not wait([reply], 0.1).done:
            spend(0)
    outcomes: list[Result] = pickle.loads(reply.result()) if reply.result() else [work(task)]
    if not outcomes:
        raise Stopped("it needs too much memory")
    return outcomes[0]


def _within(order: tuple[Callable[[Any], Result], Any, int | None]) -> list[Result]:
    work, task, memory = order
    if memory is not None and sys.platform == "linux":
        import resource

        # A limit that is lower already stays.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    with suppress(MemoryError):
        return [work(task)]
    return []
