"""Serve a built site to this machine alone, as any static host would."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from reductions import InputError

ADDRESS = "127.0.0.1"


class _Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: Any) -> str:
        """Windows may have another type for scripts on record."""
        return "text/javascript" if str(path).endswith(".js") else super().guess_type(path)

    def log_message(self, *_: Any, **__: Any) -> None:
        """Nobody wants a line for each file."""


class _Server(ThreadingHTTPServer):
    def handle_error(self, *_: Any) -> None:
        """A browser that is reloaded hangs up in the middle of a file."""


def is_built(folder: Path) -> bool:
    return (folder / "index.html").is_file() and any(folder.glob("assets-*/runtime.bin"))


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    try:
        return _Server((ADDRESS, port), partial(_Handler, directory=folder))
    except OSError as error:
        raise InputError(
            f"the port {port} cannot be used ({error.strerror}). Give another with --port."
        ) from None
