"""The one way to write a file: whole, or not at all."""

import os
import stat
from contextlib import suppress
from pathlib import Path

from reductions.errors import InputError
from verifier.files.text import FilePath


def check_writable(path: FilePath) -> None:
    """Refuse, before any long work, a path that is evidently no place for a file."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise InputError(f"{os.fspath(path)}: this is a folder. Name a file.")
    if not target.parent.is_dir():
        raise InputError(f"{os.fspath(path)}: its folder does not exist. Make it first.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"{os.fspath(path)}: it may not be written. Choose another place.")


def write_whole(path: FilePath, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe cannot be replaced, and holds nothing to lose.
            Path(path).write_bytes(data)
            return
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: it could not be written ({error.strerror}). "
            "Choose another place; a file that was there is unchanged."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
