"""Run a Python file, and take a reduction from it.

Each file has its own import path, helper modules and working folder, which are in force only while
its code runs. So two files with helpers of the same name never get each other's.
"""

import importlib
import inspect
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product, takewhile
from pathlib import Path
from types import ModuleType
from typing import Any

from reductions import Construction, Reduction
from reductions.construction import run_users_code
from reductions.support.effort import spend, time_limit
from reductions.support.errors import InputError, quote, suggest

_MODULE_NAME = "<run_path>"
_SHARED = {*sys.stdlib_module_names, "__main__", "reductions", "verifier"}
_ONE_AT_A_TIME = threading.RLock()

# The time that running a file may take.
LOADING_SECONDS: ContextVar[float | None] = ContextVar("loading_seconds", default=None)


def from_script(script: str, name: str) -> Reduction | Construction:
    if not os.path.isfile(script):
        raise InputError(f"there is no file {quote(script)}. Check the path.")
    try:
        source = Path(script).read_bytes()
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror}). Check the path.") from None
    with time_limit(LOADING_SECONDS.get()):
        loaded = Script(os.path.abspath(script), source, os.urandom(8))
    found = loaded.reductions
    if name not in found:
        remedy = suggest(name, found) if found else "Define a Reduction or a Construction."
        raise InputError(f"it has no reduction named {quote(name)}. {remedy}")
    reduction = found[name]
    if isinstance(reduction, Reduction):
        return reduction
    keys = [key for key in ("build", "forward", "backward") if getattr(reduction, key) is not None]
    functions: dict[str, Any] = {key: ScriptFunction(loaded, name, key) for key in keys}
    return replace(reduction, **functions)


class Script:
    """A file that has been run. It pickles as its text, which a worker runs once for itself."""

    def __init__(self, path: str, source: bytes, token: bytes) -> None:
        self.path, self.source, self._token = path, source, token
        self._folder = os.path.dirname(os.path.realpath(path))
        self._import_path = [self._folder]
        self._working_folder: str | None = None
        self._neighbours = _module_names(self._folder) - _SHARED
        self._module = module = ModuleType(_MODULE_NAME)
        module.__file__ = path
        self._modules = {_MODULE_NAME: module}
        importlib.invalidate_caches()
        with self.in_force():
            run_users_code("running it", lambda: exec(compile(source, path, "exec"), vars(module)))
        self.reductions = {
            name: value
            for name, value in vars(module).items()
            if isinstance(value, Reduction | Construction)
        }

    def __reduce__(self) -> tuple[Callable[..., "Script"], tuple[str, bytes, bytes]]:
        return _in_a_worker, (self.path, self.source, self._token)

    def helper_files(self) -> list[Path]:
        """The files that it has imported from beside it, or may yet."""
        loaded = (getattr(module, "__file__", None) for module in self._modules.values())
        files = {Path(file) for file in loaded if file}
        unread = list(files)
        while unread:
            for name, folder in product(_imported_names(unread.pop()), self._import_path):
                new = {Path(folder, f"{name}.py"), *Path(folder, name).rglob("*.py")} - files
                files |= new
                unread += new
        return sorted(file for file in files - {Path(self.path)} if file.is_file())

    @contextmanager
    def in_force(self) -> Iterator[None]:
        while not _ONE_AT_A_TIME.acquire(timeout=0.05):
            spend(0)
        try:
            with self._own_working_folder(), self._own_imports():
                yield
        finally:
            _ONE_AT_A_TIME.release()

    @contextmanager
    def _own_working_folder(self) -> Iterator[None]:
        outer = os.getcwd()
        if self._working_folder is not None:
            os.chdir(self._working_folder)
        try:
            yield
        finally:
            if os.getcwd() != outer:
                self._working_folder = os.getcwd()
                os.chdir(outer)

    @contextmanager
    def _own_imports(self) -> Iterator[None]:
        outer_path, outer_bytecode = list(sys.path), sys.dont_write_bytecode
        namesakes = {
            name
            for name in self._neighbours & sys.modules.keys()
            if _found_in(name) != self._folder
        }
        hidden = _take_modules(namesakes | (self._modules.keys() & sys.modules.keys()))
        # Modules are listed in the order of their coming, so all behind the file's own are new.
        sys.modules.update({_MODULE_NAME: self._module} | self._modules)
        sys.path[:0], sys.dont_write_bytecode = self._import_path, True
        try:
            yield
        finally:
            added = (os.path.realpath(entry) for entry in sys.path if entry not in outer_path)
            self._import_path = list(dict.fromkeys([*added, self._folder]))
            later = {_MODULE_NAME, *takewhile(_MODULE_NAME.__ne__, reversed(sys.modules))} - _SHARED
            new = [name for name in later if "." not in name and name in sys.modules]
            self._modules = _take_modules(
                {n for n in new if n in self._modules or _found_in(n) in self._import_path}
            )
            sys.modules.update(hidden)
            sys.path[:], sys.dont_write_bytecode = outer_path, outer_bytecode


@lru_cache(maxsize=4)
def _in_a_worker(path: str, source: bytes, token: bytes) -> Script:
    """The token tells two runs of a file apart, as a helper may have changed between them."""
    return Script(path, source, token)


@dataclass(frozen=True)
class ScriptFunction:
    """The function `key` of the construction `name`."""

    script: Script
    name: str
    key: str

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        with self.script.in_force():
            result = getattr(self.script.reductions[self.name], self.key)(*arguments, **keywords)
            return iter(list(result)) if isinstance(result, Iterator) else result


def _imported_names(file: Path) -> set[str]:
    import ast

    names = []
    with suppress(OSError, SyntaxError, ValueError):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.module:
                names.append(node.module)
    return {name.partition(".")[0] for name in names} - _SHARED


def _module_names(folder: str) -> set[str]:
    import pkgutil

    return {module.name for module in pkgutil.iter_modules([folder])}


def _found_in(name: str) -> str:
    """The folder from which this top-level module or package was imported."""
    names = getattr(sys.modules[name], "__dict__", {})
    place = next(iter(names.get("__path__") or ()), names.get("__file__"))
    return os.path.realpath(os.path.dirname(place)) if isinstance(place, str) else ""


def _take_modules(packages: set[str]) -> dict[str, ModuleType]:
    """Remove these, with their submodules, from those that Python has imported."""
    prefixes = tuple(f"{name}." for name in packages - {_MODULE_NAME})
    parts = [name for name in list(sys.modules) if name.startswith(prefixes)] if prefixes else []
    return {name: sys.modules.pop(name) for name in {*packages, *parts}}


def fingerprint(construction: Construction) -> list[str]:
    """Texts that change with any edit to the files that define it."""
    build = construction.build
    if isinstance(build, ScriptFunction):
        script = build.script
        files = script.source, *map(Path.read_bytes, script.helper_files())
        namesakes = sum(each.name == construction.name for each in script.reductions.values())
        return [*(text.hex() for text in files), *([build.name] if namesakes > 1 else [])]
    function = inspect.unwrap(getattr(build, "func", build))
    code = getattr(function if inspect.isroutine(function) else function.__call__, "__code__", None)
    file = Path(getattr(code, "co_filename", ""))
    return [file.read_bytes().hex() if file.is_file() else ""]
