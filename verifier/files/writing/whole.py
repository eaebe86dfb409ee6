"""The one way to write a file: whole, or not at all."""

import os
import shutil
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from reductions.support.errors import InputError
from verifier.files.text import FilePath

REPORT_KINDS = ("html", "tex", "txt", "svg", "png", "pdf")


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


def report_kind(path: FilePath) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in REPORT_KINDS:
        endings = ", ".join(f".{known}" for known in REPORT_KINDS)
        raise InputError(
            f"{os.fspath(path)}: this is no kind of report. End the name in {endings}."
        )
    return kind


def check_new_folder(path: FilePath) -> None:
    if os.path.lexists(path):
        raise InputError(f"{os.fspath(path)}: this exists already. Name a new folder.")
    check_writable(path)


def write_folder(path: FilePath, contents: Mapping[str, str]) -> None:
    """Make a new folder of files. It appears with all of them, or not at all."""
    draft = Path(os.path.realpath(path)).with_name(f".{os.urandom(8).hex()}.part")
    try:
        draft.mkdir()
        for name, content in contents.items():
            (draft / name).write_text(content, encoding="utf-8")
        draft.rename(os.path.realpath(path))
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: it could not be made ({error.strerror}). Choose another place."
        ) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
