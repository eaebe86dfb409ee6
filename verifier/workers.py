"""The one way to spread work: over this machine's cores, or over a Dask cluster."""

import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import contextmanager
from typing import TypeVar

from reductions.effort import spend
from reductions.errors import InputError, quote

Task = TypeVar("Task")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {quote(jobs)}. Give 1 or more.")


def spread(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int | None, scheduler: str | None
) -> Generator[tuple[Task, Result]]:
    """Each task with its result, in the order in which they finish.

    `work` must depend on its task alone, so that it does not matter where or how often it runs.
    """
    check_jobs(jobs)
    processes = min(jobs or _cores(), len(tasks))
    if scheduler is None and processes <= 1:
        for task in tasks:
            spend(0)
            yield task, work(task)
        return
    with _processes(processes) if scheduler is None else _cluster(scheduler) as executor:
        pending = {executor.submit(work, task): task for task in tasks}
        while pending:
            spend(0)
            for future in wait(pending, 0.1, FIRST_COMPLETED).done:
                yield pending.pop(future), future.result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    from loky import ProcessPoolExecutor

    # Ctrl-C reaches the workers too. Only the parent should act on it.
    executor = ProcessPoolExecutor(
        count, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a scheduler needs Dask. Install it with: python -m pip install "distributed>=2024.8"'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {quote(address)} ({type(error).__name__}). "
            "Start one, or correct the address."
        ) from None
    with client:
        yield client.get_executor(pure=False)
