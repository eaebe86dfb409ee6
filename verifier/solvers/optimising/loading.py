"""Load a compiled module. Its first import compiles, in a thread so that a limit can strike."""

from importlib import import_module
from threading import Event, Lock, Thread
from types import ModuleType

from reductions.support.effort import announced, spend


class CompiledModule:
    """A module of `fast/`, by its name there."""

    def __init__(self, name: str) -> None:
        self._name = f"verifier.solvers.optimising.fast.{name}"
        self._outcome: ModuleType | BaseException
        self._imported = Event()
        self._first_caller = Lock()

    def is_loaded(self) -> bool:
        return self._imported.is_set()

    def load(self) -> ModuleType:
        if self._first_caller.acquire(blocking=False):
            try:
                Thread(target=self._import, name="compiler").start()
            except RuntimeError:
                # There are no threads here, so a limit has to wait.
                self._import()
        with announced("Compiling the fast search, which happens once"):
            while not self._imported.wait(0.05):
                spend(0)
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        return self._outcome

    def _import(self) -> None:
        try:
            self._outcome = import_module(self._name)
        except BaseException as error:
            self._outcome = error
        self._imported.set()


_FLOATS = CompiledModule("floats")


def has_numba() -> bool:
    return bool(_FLOATS.load().IS_COMPILED)
