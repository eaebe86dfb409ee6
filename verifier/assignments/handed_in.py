"""Find the files that were handed in. None is parsed here, as that could take any time."""

import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from reductions import InputError

MOST_BYTES = 100_000
_LONGEST_NAME = 50
_OF_A_REDUCTION = re.compile(rb"^[ \t]*(source|threshold)[ \t]*=|\[\[jobs|\[build", re.MULTILINE)


class HandedIn(NamedTuple):
    """`fault` says why there is nothing to read, and `doubt` why it is not known what to read."""

    place: str
    student: str
    content: bytes = b""
    fault: str = ""
    doubt: str = ""


def from_file(path: Path, student: str) -> HandedIn:
    place = str(path)
    try:
        with open(path, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        return HandedIn(place, student, doubt=f"The file cannot be opened ({error.strerror}).")
    return of_content(place, student, content)


def of_content(place: str, student: str, content: bytes) -> HandedIn:
    if len(content) > MOST_BYTES:
        return HandedIn(place, student, fault=f"A submission may have {MOST_BYTES:,} bytes.")
    return HandedIn(place, student, content)


def of_a_class(folder: str, given: Collection[str]) -> list[HandedIn]:
    """Each file or folder in it is a student's. Copies of the `given` files are passed over."""
    found = []
    try:
        entries = _entries(Path(folder))
    except OSError as error:
        raise InputError(f"{folder}: it cannot be read ({error.strerror}). Name another.") from None
    for entry in entries:
        if _is_folder(entry):
            found.append(of_one_student(entry, given))
        elif _is_table(entry, given):
            found.append(_unless_special(entry, entry.stem))
    if not found:
        raise InputError(f"{folder}: this folder has no .toml file. Name a folder of submissions.")
    return found


def passed_over(folder: str) -> list[str]:
    others = (x for x in _entries(Path(folder)) if not (_is_folder(x) or _is_table(x, ())))
    return list(map(str, others))


def of_one_student(folder: Path, given: Collection[str]) -> HandedIn:
    """The one table in this folder or below it."""
    student = folder.name
    try:
        tables = [path for path in files_below(folder) if _is_table(path, given)]
    except OSError as error:
        return HandedIn(str(folder), student, doubt=f"A folder cannot be read ({error.strerror}).")
    if not tables:
        return HandedIn(str(folder), student, fault="No .toml file was handed in. Hand in one.")
    if len(tables) > 1:
        doubt = f"{len(tables):,} .toml files were handed in, so none was examined. Hand in one."
        return HandedIn(str(folder), student, doubt=doubt)
    return _unless_special(tables[0], student)


def files_below(folder: Path) -> list[Path]:
    files, folders = [], [folder]
    while folders:
        entries = _entries(folders.pop())
        folders += filter(_is_folder, entries)
        files += [path for path in entries if not _is_folder(path)]
    return sorted(files)


def _entries(folder: Path) -> list[Path]:
    """What archivers and file managers leave behind is hidden, or starts with two underscores."""
    return sorted(x for x in folder.iterdir() if not x.name.startswith((".", "__")))


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path) and not os.path.islink(path)


def _is_table(path: Path, given: Collection[str]) -> bool:
    """A student may give their own work the name of a file that was handed out."""
    if path.name in given:
        return _OF_A_REDUCTION.search(_unless_special(path, "").content) is not None
    return path.suffix.lower() == ".toml"


def _unless_special(path: Path, student: str) -> HandedIn:
    """A link could lead to another's work, and a pipe would never end."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            return from_file(path, student)
    return HandedIn(str(path), student, doubt="This is a link or a device, which is not opened.")


def page_names(students: Iterable[str]) -> Iterator[str]:
    """Names that any system takes for a file, and that differ in more than their case."""
    taken = set()
    for student in students:
        stem = re.sub(r"[^\w-]+", "-", student)[:_LONGEST_NAME].strip("-") or "student"
        name, number = stem, 1
        while name.casefold() in taken or re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name):
            number += 1
            name = f"{stem}-{number}"
        taken.add(name.casefold())
        yield f"{name}.html"
