"""Unpack the parts of the site. Those that few runs need are fetched when they are imported."""

import importlib
import io
import site
import sys
import zipfile
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from reductions import UndecidedError


class NotFetched(UndecidedError):
    """No ImportError, or else the product would go on as if the package did not exist."""


class OnDemand:
    """A finder that finds nothing itself. It puts the files where the next one looks."""

    def __init__(
        self, parts: Mapping[str, Sequence[str]], fetch: Callable[[str], bytes | None], folder: str
    ) -> None:
        self._missing = {module: name for name, modules in parts.items() for module in modules}
        self._fetch, self._folder = fetch, folder

    def find_spec(self, module: str, *_: Any) -> None:
        if (part := self._missing.get(module)) is None:
            return
        if (archive := self._fetch(part)) is None:
            raise NotFetched(f"{part} could not be fetched (are you online?)")
        zipfile.ZipFile(io.BytesIO(archive)).extractall(self._folder)
        self._missing = {other: name for other, name in self._missing.items() if name != part}
        importlib.invalidate_caches()


def install(parts: Mapping[str, Sequence[str]], fetch: Callable[[str], Any]) -> None:
    """`fetch` is the worker's, and gives an array of JavaScript or nothing."""

    def as_bytes(part: str) -> bytes | None:
        array = fetch(part)
        return None if array is None else bytes(array.to_bytes())

    sys.meta_path.insert(0, OnDemand(parts, as_bytes, site.getsitepackages()[0]))
